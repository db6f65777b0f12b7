"""Solving several analyses at once, each in a worker process that then takes the next.

Python's own pool is not used because it runs the caller's script again in each worker, loses every analysis when one
worker is killed for memory, and cannot ask a running job to stop and hand in its steps.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ..solver import ir
from ..solver.cache_folder import kernel_folder
from ..solver.ir.memory import AT_START, estimated_memory, machine_memory
from ..solver.results import Progress, Result
from ..solver.version import solver_version
from ..working.attempt import NOT_STARTED, Ending, NoResult
from ..working.worker import receive, send
from .backend import Backend, Tell

ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON")}
_USABLE = 0.85
"""Of the machine's memory. The rest is for the coordinator, the system, and the error of the estimates."""


class _Job(NamedTuple):
    analysis: bytes
    memory: float
    tell: Tell


class _Worker:
    """`hear` is given each message, on a thread of the worker's own, and then None."""

    def __init__(self, hear: "Callable[[_Worker, Progress | Ending | None], None]") -> None:
        self.job: _Job | None = None
        self.compiling = self.leaving = False
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", "from rcm.working.worker import main; main()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
            # Out of reach of the terminal's Ctrl-C, which the parent passes on once.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self.process.stdin and self.process.stdout
        self._inbox, self._outbox, self._hear = self.process.stdin, self.process.stdout, hear
        threading.Thread(target=self._relay, daemon=True).start()

    def _relay(self) -> None:
        try:
            with self._outbox:
                for message in receive(self._outbox):
                    self._hear(self, message)
                    del message
        finally:
            self._hear(self, None)

    def start(self, job: _Job) -> None:
        self.job = job
        send(self._inbox, (solver_version(), job.analysis))

    def ask_to_stop(self) -> None:
        self.leaving = True
        with suppress(OSError):
            self._inbox.close()

    def end(self) -> int:
        self.ask_to_stop()
        self.process.kill()
        return self.process.wait()


class Pool(Backend):
    """A worker is given its next job as soon as it ends one, whatever the caller is doing. Any thread may call.

    Jobs begin in order, and together take no more than `memory` bytes. One alone may take any.
    """

    def __init__(self, size: int, memory: float | None = None) -> None:
        self._memory = memory or _USABLE * machine_memory()
        self._size = max(int(min(size, self._memory / AT_START)), 1)
        self.depth = 2 * self._size
        self._lock = threading.Lock()
        self._waiting: deque[_Job] = deque()
        self._workers: list[_Worker] = []
        self._kernels_ready = os.path.isdir(kernel_folder())

    def start(self, analysis: ir.Analysis, tell: Tell) -> None:
        job = _Job(pickle.dumps(analysis), estimated_memory(analysis), tell)
        with self._lock:
            self._waiting.append(job)
            self._feed()

    def stop(self, only: Tell | None = None) -> None:
        """Every job, or `only` the one that was started with that."""
        with self._lock:
            for job in [job for job in self._waiting if only in (None, job.tell)]:
                self._waiting.remove(job)
                job.tell(NOT_STARTED)
            for worker in self._workers:
                if worker.job and only in (None, worker.job.tell):
                    worker.ask_to_stop()
            self._feed()

    def close(self) -> None:
        with self._lock:
            self._waiting.clear()
            while self._workers:
                self._workers.pop().end()

    def _hear(self, worker: _Worker, message: Progress | Ending | None) -> None:
        with self._lock:
            if worker not in self._workers:
                return
            if message is None:
                self._workers.remove(worker)
                why = f"its worker process died (status {worker.end()}). If memory ran out, use fewer workers"
                message = NoResult(why, died=True)
            job = worker.job
            if isinstance(message, Progress):
                worker.compiling = message.compiling
                self._kernels_ready |= message.steps > 0 and not message.compiling
            else:
                worker.job, worker.compiling = None, False
                self._kernels_ready |= isinstance(message, Result)
                # One that was sent a signal is about to exit.
                worker.leaving |= isinstance(message, Result | NoResult) and message.interrupted
            if job:
                job.tell(message)
            self._feed()

    def _feed(self) -> None:
        while self._waiting:
            self._hire()
            idle = [worker for worker in self._workers if not (worker.job or worker.leaving)]
            if not idle or not self._may_begin(self._waiting[0]):
                return
            idle[0].start(self._waiting.popleft())

    def _hire(self) -> None:
        jobs = len(self._waiting) + sum(1 for worker in self._workers if worker.job or worker.leaving)
        try:
            while len(self._workers) < min(self._size, jobs):
                self._workers.append(_Worker(self._hear))
        except OSError as error:
            self._size = max(len(self._workers), 1)
            while self._waiting and not self._workers:
                self._waiting.popleft().tell(NoResult(f"no worker process could be started: {error.strerror}"))

    def _may_begin(self, job: _Job) -> bool:
        if not any(worker.job for worker in self._workers):
            return True
        # With no kernels yet, the others wait until one analysis has made a step: they can then load what it compiled.
        if not self._kernels_ready or any(worker.compiling for worker in self._workers):
            return False
        taken = sum(worker.job.memory if worker.job else AT_START for worker in self._workers)
        return taken - AT_START + job.memory <= self._memory
