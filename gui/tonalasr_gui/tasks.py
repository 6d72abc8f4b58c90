"""Work off the interface thread. Each lane is one thread that does its tasks in order."""

import threading
import time
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

Lane = Literal["hear", "phrase", "disk", "view", "table", "long"]
"""Recognition, long recordings, writes, pictures, sorting and long jobs: none of them waits for another."""

Failed = Callable[[BaseException], object]
T = TypeVar("T")


class Tasks(QObject):
    _posted = Signal(object)

    def __init__(self, failed: Failed) -> None:
        super().__init__()
        self._failed = failed
        self._lanes: dict[Lane, tuple[SimpleQueue[Callable[[], None] | None], threading.Thread]] = {}
        self._latest: dict[str, object] = {}
        self._open: dict[object, Lane] = {}
        self._closed = False
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def is_idle(self, lane: Lane | None = None) -> bool:
        return not self._open if lane is None else lane not in self._open.values()

    def run(
        self,
        lane: Lane,
        work: Callable[[], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
        *,
        replacing: str | None = None,
    ) -> None:
        """Do `work` in a lane, then call `done` or `failed` on the interface thread.

        Of the tasks that are `replacing` under one name, only the latest is heard from.
        """
        if self._closed:
            return
        ticket = object()
        self._open[ticket] = lane
        if replacing:
            self._latest[replacing] = ticket

        def is_wanted() -> bool:
            return replacing is None or self._latest[replacing] is ticket

        def deliver(callback: Callable[[Any], object] | None, outcome: object) -> None:
            del self._open[ticket]
            if callback and is_wanted():
                callback(outcome)

        def perform() -> None:
            try:
                outcome = work() if is_wanted() and (lane == "disk" or not self._closed) else None
            except Exception as error:
                self.post(partial(deliver, failed or self._failed, error))
            else:
                self.post(partial(deliver, done, outcome))

        self._queue(lane).put(perform)

    def drop(self, replacing: str) -> None:
        """Lose interest in the tasks under a name."""
        self._latest[replacing] = None

    def post(self, call: Callable[[], object]) -> None:
        """From any thread, have `call` made on the interface thread."""
        if not self._closed:
            self._posted.emit(call)

    def close(self, grace_s: float) -> bool:
        """Finish every write, give other work `grace_s` to stop, and say whether all of it has."""
        self._closed = True
        for queue, _ in self._lanes.values():
            queue.put(None)
        deadline = time.monotonic() + grace_s
        for lane, (_, thread) in self._lanes.items():
            thread.join(None if lane == "disk" else max(0.0, deadline - time.monotonic()))
        return not any(thread.is_alive() for _, thread in self._lanes.values())

    def _call(self, call: Callable[[], object]) -> None:
        if not self._closed:
            call()

    def _queue(self, lane: Lane) -> SimpleQueue[Callable[[], None] | None]:
        if lane not in self._lanes:
            queue: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
            self._lanes[lane] = queue, threading.Thread(target=_serve, args=(queue,), name=lane, daemon=True)
            self._lanes[lane][1].start()
        return self._lanes[lane][0]


def _serve(queue: SimpleQueue[Callable[[], None] | None]) -> None:
    while perform := queue.get():
        perform()
