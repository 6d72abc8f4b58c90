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


def step_of(progress: Progress, stage: str, step: int, steps: int) -> Progress:
    """Reports any work as step number `step`, from 0, of a whole that never runs backwards.

    How many stages the work has is not known, so each takes half of what is left of the step.
    """
    seen: list[str] = []
    reached = 0

    def report(inner: str, done: int, total: int) -> None:
        nonlocal reached
        if inner not in seen:
            seen.append(inner)
        left = 0.5 ** seen.index(inner) * (1 - 0.5 * done / max(total, 1))
        reached = max(reached, int(100 * (1 - left)))
        progress(stage, 100 * step + reached, 100 * steps)

    return report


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
