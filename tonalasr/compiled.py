"""Inner loops compiled by numba: cached on disk, and run with the GIL released.

The first run compiles every loop that it meets, so they are kept cheap to compile: a loop that is handed its
arrays compiles in a fraction of the time of one that allocates them, and each new mix of argument types
(float32 or float64, writable or not) is compiled anew. numba renews a cached loop only when its own file
changes, so a loop never calls one in another file.

Loops index with `np.uintp` where speed matters: a signed index might count from the end, and the test for
that keeps a loop from being vectorised.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from tonalasr.progress import note_compiling

F = TypeVar("F", bound=Callable[..., object])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

_is_cached: dict[object, bool] = {}


class _Announcer(event.Listener):
    """numba raises the event only for what it did not find in its cache."""

    def on_start(self, compiling: Any) -> None:
        if (loop := compiling.data["dispatcher"]) in _is_cached:
            note_compiling(_is_cached[loop])

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def _load_without_compiler(cache: Any) -> None:
    """Before it reads its cache, numba imports its whole compiler and SciPy's linear algebra.

    That is half of a short command's time, and cached code needs only numba's small runtime. These names
    are private to numba, so if they change, its own way is taken.
    """
    usual = cache.load_overload

    def load(signature: Any, context: Any) -> Any:
        try:
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
            return cache._load_overload(signature, context)
        except Exception:
            with suppress(Exception):  # a damaged file, as a power cut leaves, costs a compilation
                return usual(signature, context)
            return None

    cache.load_overload = load


def _save_if_possible(cache: Any) -> None:
    """numba reads its index before it adds to it, so a damaged one is emptied first."""
    usual = cache.save_overload

    def save(signature: Any, code: Any) -> None:
        for _ in range(2):
            with suppress(Exception):
                usual(signature, code)
                return
            with suppress(OSError):
                cache.flush()
        note_compiling(False)

    cache.save_overload = save


def _compiled(function: F, liberties: set[str]) -> F:
    try:
        loop, is_cached = numba.njit(cache=True, fastmath=liberties, **_OPTIONS)(function), True
    except RuntimeError:
        loop, is_cached = numba.njit(fastmath=liberties, **_OPTIONS)(function), False
    _is_cached[loop] = is_cached
    with suppress(AttributeError):
        _load_without_compiler(loop._cache)
        _save_if_possible(loop._cache)
    return cast(F, loop)


def compiled(function: F) -> F:
    """Compile on first call. Where no cache folder is writable, each process compiles anew.

    Sums may be reordered so that they vectorise. Infinities keep their meaning: the trellis needs them.
    """
    return _compiled(function, {"reassoc", "contract", "arcp"})


def compiled_in_order(function: F) -> F:
    """`compiled`, for a recursion whose sums are ordered so that each step waits least for the last."""
    return _compiled(function, {"contract"})


def inlined(function: F) -> F:
    """A part of the compiled loops of its file."""
    return cast(F, numba.njit(inline="always")(function))
