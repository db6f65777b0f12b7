"""What runs inside a Dask worker. It hands each analysis to a local pool, with a process for each of its threads.

In the Dask worker's own threads, analyses would share one GIL and one limit on BLAS, would starve its heartbeat while
compiling, and could not be stopped.
"""

import pickle
import queue
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from distributed import get_worker

from ...solver import ir
from ...solver.results import Progress
from ...working.attempt import NOT_STARTED, Ending, NoResult
from ...working.flaw import Flaw
from ...working.worker import thinned
from ..pool import Pool

TOPIC = "rcm-progress"
_LIBRARIES = ("distributed", "numba", "numpy", "rslab", "scipy")
_POLL_SECONDS, _TELLING_SECONDS, _IDLE_SECONDS = 0.1, 1.0, 60.0


class _Host:
    """One Dask worker's pool. Its processes end after a while with nothing to do, since the cluster may be shared."""

    def __init__(self, worker: Any) -> None:
        self.pool = Pool(worker.state.nthreads, worker.memory_manager.memory_limit)
        self.keys: set[str] = set()
        self.timer: threading.Timer | None = None

    def rest(self) -> None:
        with _lock:
            if not self.keys:
                self.pool.close()


_lock = threading.Lock()
_hosts: dict[str, _Host] = {}
_unwanted: deque[str] = deque(maxlen=10_000)


def libraries() -> dict[str, str]:
    found = dict.fromkeys(_LIBRARIES, "none")
    for name in found:
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found


def stop(keys: list[str]) -> list[str]:
    """Gives those that are under way here, and so have steps to hand in."""
    with _lock:
        _unwanted.extend(keys)
        return [key for key in keys if any(key in host.keys for host in _hosts.values())]


def solve(packed: bytes) -> bytes:
    """From an analysis to its ending. Both travel as bytes, so the scheduler needs no rcm."""
    worker: Any = get_worker()
    analysis = pickle.loads(packed)
    ending = _solve(analysis, worker, worker.get_current_task())
    # It was valid where it came from, so this machine is too small for it. That is no fault of the model.
    if isinstance(ending, Flaw) and ir.validate(analysis):
        ending = NoResult(f"on the worker {worker.address}, {ending.message}")
    return pickle.dumps(ending)


def _solve(analysis: ir.Analysis, worker: Any, key: str) -> Ending:
    messages: queue.SimpleQueue[Progress | Ending] = queue.SimpleQueue()
    tell = messages.put
    publish = thinned(lambda progress: worker.log_event(TOPIC, [key, asdict(progress)]), _TELLING_SECONDS)
    with _pool_of(worker, key) as pool:
        if not _is_wanted(worker, key):
            return NOT_STARTED
        pool.start(analysis, tell)
        while True:
            with suppress(queue.Empty):
                if not isinstance(message := messages.get(timeout=_POLL_SECONDS), Progress):
                    return message
                publish(message)
            if not _is_wanted(worker, key):
                pool.stop(tell)


def _is_wanted(worker: Any, key: str) -> bool:
    """Dask marks the tasks of a client that has gone as cancelled, but lets them run on."""
    task = worker.state.tasks.get(key)
    abandoned = task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed")
    with _lock:
        return not abandoned and key not in _unwanted


@contextmanager
def _pool_of(worker: Any, key: str) -> Iterator[Pool]:
    with _lock:
        host = _hosts[worker.id] = _hosts.get(worker.id) or _Host(worker)
        host.keys.add(key)
    try:
        yield host.pool
    finally:
        with _lock:
            host.keys.discard(key)
            if host.timer:
                host.timer.cancel()
            host.timer = threading.Timer(_IDLE_SECONDS, host.rest)
            host.timer.daemon = True
            host.timer.start()
