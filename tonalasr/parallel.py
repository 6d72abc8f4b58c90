"""Doing one job for many items on several cores, with the results in order.

Threads share the loaded model and the compiled loops, start at once on every system, and are safe inside
the app. They overlap because decoding, resampling, matrix products and the compiled loops release the GIL.
"""

import os
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_MOST_THREADS = 4  # more would only wait for the GIL
_AHEAD = 4  # items under way or waiting to be taken, for each thread


def thread_count() -> int:
    """One a usable core, or fewer if OMP_NUM_THREADS says so, as it does in joblib's and Dask's workers."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(cores, _MOST_THREADS, int(asked) if asked.isdecimal() else cores))


def ordered_map(work: Callable[[T], R], items: Sequence[T]) -> Generator[R, None, None]:
    """`map` on several threads. Only a few results are held at a time, however many items there are.

    An exception is raised in its item's turn. That, Ctrl-C or closing the generator drops the items not yet
    begun and waits for the others, so no thread outlives the loop.
    """
    threads = min(thread_count(), len(items))
    if threads <= 1:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(threads, "tonalasr")
    pending: deque[Future[R]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) >= _AHEAD * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
