"""What the app has to tell the user. Notices wait at the foot of the window and never interrupt."""

import platform
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, QTimer, QUrl, Signal
from PySide6.QtGui import QDesktopServices

from tonalasr import __version__
from tonalasr.errors import Cancelled, TonalasrError
from tonalasr_gui.translation import tr

Kind = Literal["info", "warning", "error"]
Offer = tuple[str, Callable[[], object]]

_INFO_MS = 9000
_LOG_BYTES = 1_000_000


def write_log(path: Path, error: BaseException) -> bool:
    """Add an unexpected error's traceback to the log, and say whether that could be done."""
    heading = (
        f"{time.strftime('%Y-%m-%d %H:%M:%S')} tonalasr {__version__}, Python {platform.python_version()}"
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LOG_BYTES:
            path.replace(path.with_stem(f"{path.stem}-earlier"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{heading}, {platform.platform()}\n{''.join(traceback.format_exception(error))}\n")
    except OSError:
        return False
    return True


@dataclass(frozen=True, eq=False)
class Notice:
    kind: Kind
    text: str
    details: Sequence[str] = ()
    """The library's own lines, each naming a file and a cause."""
    offers: Sequence[Offer] = ()
    topic: str = ""
    """A notice replaces an earlier one on its topic."""


class Notices(QObject):
    changed = Signal()

    def __init__(self, log: Path) -> None:
        super().__init__()
        self._log = log
        self.current: list[Notice] = []

    def tell(
        self,
        kind: Kind,
        text: str,
        details: Sequence[str] = (),
        *,
        offers: Sequence[Offer] = (),
        topic: str = "",
    ) -> None:
        notice = Notice(kind, text, details, offers, topic or text)
        self.current = [n for n in self.current if n.topic != notice.topic and n.kind != "info"] + [notice]
        if kind == "info":
            QTimer.singleShot(_INFO_MS, self, lambda: self.dismiss(notice))
        self.changed.emit()

    def done(
        self,
        text: str,
        problems: Sequence[str] = (),
        *,
        warnings: Sequence[str] = (),
        offers: Sequence[Offer] = (),
    ) -> None:
        """Work has ended. If some of it was left out or guessed, the notice stays."""
        if problems:
            text += " " + tr("Left out: {count}.", count=len(problems))
        self.tell("warning" if problems or warnings else "info", text, [*problems, *warnings], offers=offers)

    def failed(
        self, text: str, error: BaseException, *, offers: Sequence[Offer] = (), topic: str = ""
    ) -> None:
        if isinstance(error, Cancelled):
            self.tell("info", tr("Cancelled."))
            return
        cause, lines = str(error), []
        if not isinstance(error, TonalasrError):
            cause = f"{type(error).__name__}: {error}"
            if write_log(self._log, error):
                show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(self._log))
                offers, lines = [*offers, (tr("Open the log"), show)], [str(self._log)]
        self.tell("error", text or tr("Something went wrong."), [cause, *lines], offers=offers, topic=topic)

    def dismiss(self, notice: Notice) -> None:
        self._keep([other for other in self.current if other is not notice])

    def clear(self, topic: str) -> None:
        self._keep([notice for notice in self.current if notice.topic != topic])

    def _keep(self, notices: list[Notice]) -> None:
        if notices != self.current:
            self.current = notices
            self.changed.emit()
