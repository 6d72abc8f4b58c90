"""Who may ask: the Host, the Origin and the token are checked before anything else."""

import asyncio
import hmac
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.h11_impl import H11Protocol

from tonalasr.server.settings import ServerSettings

_OPEN = ("/", "/health", "/practice.js", "/practice.css", "/texts.js")
"""These hold nothing of the user's, and a browser cannot send a token for a page."""
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "media-src blob:; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def _host_of(address: str) -> str:
    with suppress(ValueError):
        if "@" not in address:
            return (urlsplit(f"//{address}").hostname or "").rstrip(".")
    return ""


class Guard:
    def __init__(self, app: ASGIApp, settings: ServerSettings) -> None:
        self._app, self._settings = app, settings

    def _refusal(self, path: str, headers: Headers) -> tuple[int, str] | None:
        host, origin, token = headers.get("host", ""), headers.get("origin"), self._settings.token
        if _host_of(host) not in self._settings.hosts:
            return 400, "the server is not known by that name; start it with --allow-host NAME"
        if origin is not None and origin.partition("://")[2].lower() != host.lower():
            return 403, "pages from elsewhere may not use this server"
        scheme, _, given = headers.get("authorization", "").partition(" ")
        is_known = scheme.lower() == "bearer" and hmac.compare_digest(given.encode(), (token or "").encode())
        if token and path not in _OPEN and not is_known:
            return 401, "the token is missing or wrong; use the whole link that the server printed"
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http" and (refusal := self._refusal(scope["path"], Headers(scope=scope))):
            app = JSONResponse(
                {"error": refusal[1]}, refusal[0], {"WWW-Authenticate": "Bearer"} if refusal[0] == 401 else {}
            )
        await app(scope, receive, send_guarded)


class ImpatientProtocol(H11Protocol):
    """Uvicorn would wait for ever for a request's headers."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._watch = self.loop.call_later(self.timeout_keep_alive, self._check, self.cycle, True)

    def _check(self, cycle: object, was_idle: bool) -> None:
        is_idle = self.cycle is None or self.cycle.response_complete
        if is_idle and was_idle and cycle is self.cycle:
            self.transport.abort()
        else:
            self._watch = self.loop.call_later(self.timeout_keep_alive, self._check, self.cycle, is_idle)

    def connection_lost(self, exc: Exception | None) -> None:
        self._watch.cancel()
        super().connection_lost(exc)
