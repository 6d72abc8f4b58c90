"""Where tasks run: in this process, on this computer's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Protocol

from tonalasr.errors import TonalasrError
from tonalasr.progress import Progress, step_of

_CONNECT_S = 10
_CARRY_ON = "run the same command again to carry on"


class Task(Protocol):
    def __call__(self, progress: Progress = ...) -> None: ...


Workers = Callable[[Sequence[Task], str, Progress], None]
"""Does all the tasks, and reports them as the named stage."""


def _here(tasks: Sequence[Task], stage: str, progress: Progress) -> None:
    for number, task in enumerate(tasks):
        task(step_of(progress, stage, number, len(tasks)))
    if tasks:
        progress(stage, len(tasks), len(tasks))


def _on_cores(jobs: int | None, tasks: Sequence[Task], stage: str, progress: Progress) -> None:
    import joblib

    if (count := min(jobs or joblib.cpu_count(), len(tasks))) <= 1:
        return _here(tasks, stage, progress)
    progress(stage, 0, len(tasks))
    parallel = joblib.Parallel(count, return_as="generator_unordered", batch_size=1)
    try:
        for done, _ in enumerate(parallel(joblib.delayed(task.__call__)() for task in tasks), 1):
            progress(stage, done, len(tasks))
    except BrokenExecutor as error:
        raise TonalasrError(
            f"a worker died, perhaps for lack of memory; {_CARRY_ON}, with fewer jobs"
        ) from error


def _on_cluster(client: Any, tasks: Sequence[Task], stage: str, progress: Progress) -> None:
    from concurrent.futures import CancelledError

    from distributed import KilledWorker, as_completed

    futures = [
        client.submit(task.__call__, pure=False, priority=-number) for number, task in enumerate(tasks)
    ]
    try:
        for done, future in enumerate(as_completed(futures, loop=client.loop), 1):
            future.result()
            progress(stage, done, len(tasks))
    except (KilledWorker, CancelledError) as error:
        raise TonalasrError(f"the cluster lost a task; {_CARRY_ON}") from error


@contextmanager
def workers(jobs: int | None, scheduler: str | None) -> Iterator[Workers]:
    """The Dask cluster whose scheduler has that address; or else `jobs` processes, by default one a core."""
    if scheduler is None:
        yield partial(_on_cores, jobs)
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise TonalasrError("a cluster needs Dask; install it with: pip install '.[dask]'") from error
    client = Client.__new__(Client)  # one that fails to connect must be closed too, or it hangs at exit
    try:
        Client.__init__(client, scheduler, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        with suppress(AttributeError):  # it failed before it had anything to close
            client.close()
        raise TonalasrError(f"{scheduler}: no Dask scheduler answers at this address") from error
    with client:
        yield partial(_on_cluster, client)
