"""How long work reports to its caller."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

Progress = Callable[[str, int, int], None]
"""Called with (stage, steps done, steps in all). It may raise `Cancelled` to stop the work."""

T = TypeVar("T")

_compiling_listeners: list[Callable[[bool], None]] = []


def silent(stage: str, done: int, total: int) -> None:
    """The default: report nothing."""


def tracked(items: Sequence[T], stage: str, progress: Progress) -> Iterator[T]:
    """Yield `items`, reporting before each one and after the last."""
    for done, item in enumerate(items):
        progress(stage, done, len(items))
        yield item
    progress(stage, len(items), len(items))


@contextmanager
def on_compiling(listener: Callable[[bool], None]) -> Iterator[None]:
    """Meanwhile, tell `listener` of each loop that has to be compiled, and whether it can be cached."""
    _compiling_listeners.append(listener)
    try:
        yield
    finally:
        _compiling_listeners.remove(listener)


def note_compiling(is_cached: bool) -> None:
    for listener in tuple(_compiling_listeners):
        listener(is_cached)
