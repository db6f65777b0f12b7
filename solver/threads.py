"""Shares the work of a kernel among the cores, where there is enough of it."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from importlib import import_module
from typing import cast

from threadpoolctl import threadpool_limits

MOST = 4
"""More would only wait for memory."""


def thread_count() -> int:
    """OMP_NUM_THREADS sets it. A worker process is given 1."""
    given = os.environ.get("OMP_NUM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(min(int(given) if given.isdecimal() else MOST, cores), 1)


def one_blas_thread() -> AbstractContextManager[object]:
    """Only a library that is loaded can be limited, and scipy brings its own OpenBLAS, which may be wanted later."""
    if os.environ.get("OPENBLAS_NUM_THREADS") != "1":
        import_module("scipy.linalg")
    return cast(AbstractContextManager[object], threadpool_limits(1))


def in_turns(work: Callable[[int, int], None], threads: int) -> None:
    """Calls `work(turn, threads)` for every turn at once. It must let go of the interpreter's lock to gain by that."""
    if threads == 1:
        work(0, 1)
        return
    with ThreadPoolExecutor(threads - 1) as pool:
        others = [pool.submit(work, turn, threads) for turn in range(1, threads)]
        work(0, threads)
        for each in others:
            each.result()
