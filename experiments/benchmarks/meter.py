"""Runs Python with the given arguments, and prints its elapsed seconds, CPU seconds and peak megabytes.

It is a process of its own because a child's peak memory starts from its parent's, and the benchmark is large.
"""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

_LOOK_EVERY_S = 0.25


def _watch_forks(pid: int, sizes: list[int]) -> None:
    """On Linux, keep noting the bytes that the forks of a process do not share with it."""
    while True:
        time.sleep(_LOOK_EVERY_S)
        with suppress(OSError):
            forks = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
            lines = "".join(Path(f"/proc/{fork}/smaps_rollup").read_text() for fork in forks).splitlines()
            sizes.append(sum(1024 * int(line.split()[1]) for line in lines if line.startswith("Private_")))


def main() -> None:
    start_s, sizes = time.perf_counter(), [0]
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    pid = os.posix_spawn(sys.executable, [sys.executable, *sys.argv[1:]], os.environ, file_actions=quiet)
    threading.Thread(target=_watch_forks, args=(pid, sizes), daemon=True).start()
    _, status, used = os.wait4(pid, 0)
    peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) + max(sizes)
    print(time.perf_counter() - start_s, used.ru_utime + used.ru_stime, peak / 1e6)
    sys.exit(bool(status))


if __name__ == "__main__":
    main()
