"""The back end that sends analyses to a Dask scheduler.

Dask's client lives on an event loop in a thread of its own, so no silence on the network can hold up Ctrl-C.
"""

import asyncio
import logging
import pickle
import threading
import uuid
import warnings
from collections.abc import AsyncIterator, Callable
from concurrent.futures import CancelledError, Future
from contextlib import asynccontextmanager, suppress
from functools import partial
from itertools import count
from typing import Any

import distributed
from distributed.versions import VersionMismatchWarning

from ...lang.diagnostics import Diagnostic
from ...solver import ir
from ...solver.results import Progress, Result
from ...working.attempt import NOT_STARTED, Ending, NoResult
from ..backend import Backend, Tell
from .address import Address
from .calls import FIX, Unfit, answer_in, check_pythons, guarded
from .remote import TOPIC, libraries

_CONNECTING_SECONDS, _SILENCE_SECONDS, _CENSUS_SECONDS, _CLOSING_SECONDS = 10.0, 60.0, 0.5, 2.0
_HANDING_IN_SECONDS, _ARRIVING_SECONDS = 30.0, 0.5
_TRIES = 3
_SPARE = 32
"""Jobs queued for workers that are yet to join, since no more are made until one ends."""
_GONE = "the connection to the scheduler was lost"
_KILLER = NoResult("every worker that took it died. It may need more memory than they have", died=True)


class _Job:
    def __init__(self, analysis: ir.Analysis, tell: Tell, number: int) -> None:
        self.packed, self.tell, self.number = pickle.dumps(analysis), tell, number
        self.key = ""
        self.wanted = True


class Cluster(Backend):
    """With `most`, it has no more than so many jobs at once. `note` is told why it waits."""

    def __init__(self, address: Address, most: int | None, note: Callable[[str], None]) -> None:
        self._address, self._most, self._note = address, most, note
        self._client: Any = None
        self._jobs: dict[_Job, asyncio.Task[Ending]] = {}
        self._chores: set[asyncio.Task[None]] = set()
        self._threads = self._running = self._suspects = 0
        self._numbers = count()
        self._told_of_waiting = False
        self._loop = asyncio.new_event_loop()
        self._closing = asyncio.Event()
        self._connected: Future[list[Diagnostic]] = Future()
        self._thread = threading.Thread(target=self._live, daemon=True)
        self._logs = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}

    def connect(self) -> list[Diagnostic]:
        """Gives warnings, or raises `ProgramError`. It is to be closed either way."""
        # What goes wrong is told in our own words, and not in Dask's tracebacks.
        for log in self._logs:
            log.setLevel(logging.CRITICAL + 1)
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            self._thread.start()
            return self._connected.result()

    def start(self, analysis: ir.Analysis, tell: Tell) -> None:
        self._loop.call_soon_threadsafe(self._begin, _Job(analysis, tell, next(self._numbers)))

    def attend(self) -> None:
        waits = not self._threads and not self.lost
        if waits and not self._told_of_waiting:
            self._note(f"The cluster has no workers. Waiting for one, as from `dask worker {self._address}`.")
        self._told_of_waiting = waits

    def stop(self) -> None:
        self._loop.call_soon_threadsafe(lambda: self._chores.add(self._loop.create_task(self._recall())))

    def close(self) -> None:
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._closing.set)
            self._thread.join(2 * _CLOSING_SECONDS)
        for log, level in self._logs.items():
            log.setLevel(level)

    def _live(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        keeper = asyncio.create_task(self._keep())
        await self._closing.wait()
        for task in (keeper, *self._jobs.values()):
            task.cancel()
        with suppress(Exception):
            await asyncio.wait_for(self._client.close(), _CLOSING_SECONDS)

    async def _keep(self) -> None:
        try:
            self._connected.set_result(await self._join())
        except Exception as error:
            return self._connected.set_exception(error)
        with suppress(Exception):
            while self._client.status == "running":
                await asyncio.sleep(_CENSUS_SECONDS)
                await self._count()
        self._lose(_GONE)

    async def _join(self) -> list[Diagnostic]:
        dask: Any = distributed
        try:
            self._client = dask.Client(str(self._address), asynchronous=True, set_as_default=False, name="rcm")
        except Exception as error:
            raise self._address.refusal(f"Dask cannot use this address: {error}", "see Dask's settings") from None
        try:
            async with asyncio.timeout(_CONNECTING_SECONDS):
                await self._client
                await self._count()
        except Exception:
            raise self._address.no_scheduler() from None
        self._client.subscribe_topic(TOPIC, self._stepped)
        try:
            async with asyncio.timeout(_SILENCE_SECONDS):
                return await self._vet()
        except Unfit as unfit:
            raise self._address.refusal(str(unfit), FIX) from None
        except OSError:
            # A worker that is slow to answer is still checked with each job.
            return []

    async def _vet(self) -> list[Diagnostic]:
        check_pythons(await self._client.get_versions())
        ours, differences = libraries(), set()
        for worker, reply in (await self._client.run(guarded("libraries"), on_error="ignore")).items():
            theirs = answer_in(reply, f"the worker {worker}")
            differences |= {f"{name} {theirs[name]} for {own}" for name, own in ours.items() if theirs[name] != own}
        cause = f"workers have {', '.join(sorted(differences))}, so results may differ from this machine's by rounding"
        return [self._address.warning(cause, "install the same versions everywhere")] if differences else []

    async def _count(self) -> None:
        self._threads = sum((await asyncio.wait_for(self._client.nthreads(), _SILENCE_SECONDS)).values())
        self.depth = self._most or 2 * self._threads + _SPARE

    def _stepped(self, event: tuple[float, Any]) -> None:
        key, progress = event[1]
        for job in self._jobs:
            if job.key == key:
                job.tell(Progress(**progress))

    def _begin(self, job: _Job) -> None:
        self._jobs[job] = task = self._loop.create_task(self._solve(job))
        task.add_done_callback(partial(self._end, job))
        if self.lost:
            task.cancel()

    def _end(self, job: _Job, task: asyncio.Task[Ending]) -> None:
        del self._jobs[job]
        error = None if task.cancelled() else task.exception()
        if not task.cancelled() and error is None:
            return job.tell(task.result())
        if isinstance(error, Unfit):
            self._lose(f"{error}: {FIX}")
        elif isinstance(error, CancelledError | OSError) or self._client.status != "running":
            self._lose(_GONE)
        elif error:
            self._lose(f"the cluster failed ({type(error).__name__}: {str(error)[:200]})")
        job.tell(NoResult(self.lost) if self.lost else NOT_STARTED)

    def _lose(self, why: str) -> None:
        if not self._closing.is_set():
            self.lost = self.lost or why
        for task in self._jobs.values():
            task.cancel()

    async def _solve(self, job: _Job) -> Ending:
        """Dask itself moves the jobs of a dead worker, but gives up on all that were with several as they died."""
        alone, ending = False, NOT_STARTED
        for _ in range(_TRIES):
            try:
                async with self._turn(alone):
                    answer = await self._send(job) if job.wanted else NOT_STARTED
            except distributed.KilledWorker:
                if alone:
                    return _KILLER
                alone, ending = True, _KILLER
                continue
            if not job.wanted or not isinstance(answer, Result | NoResult):
                return answer
            if not (answer.interrupted or (isinstance(answer, NoResult) and answer.died)):
                return answer
            ending = _KILLER
        return ending

    async def _send(self, job: _Job) -> Ending:
        job.key = f"rcm-{uuid.uuid4().hex}"
        # A Dask worker would take its latest job first, and could leave an early one until the study's end.
        future = self._client.submit(guarded("solve"), job.packed, key=job.key, priority=-job.number)
        try:
            ending: Ending = pickle.loads(answer_in(await future))
        finally:
            future.release()
        return ending

    @asynccontextmanager
    async def _turn(self, alone: bool) -> AsyncIterator[None]:
        """A job that is suspected of killing workers runs alone, so that it takes no other with it."""
        self._suspects += alone
        try:
            while self._running if alone else self._suspects:
                await asyncio.sleep(0.05)
            self._running += 1
            try:
                yield
            finally:
                self._running -= 1
        finally:
            self._suspects -= alone

    async def _recall(self) -> None:
        """Jobs that are under way get time to hand in their steps, and the others only time to arrive."""
        jobs, under_way = dict(self._jobs), set[str]()
        for job in jobs:
            job.wanted = False
        with suppress(Exception):
            async with asyncio.timeout(_CONNECTING_SECONDS):
                replies = await self._client.run(guarded("stop"), [job.key for job in jobs], on_error="ignore")
            under_way = {key for _, keys in replies.values() for key in keys or ()}
        for job, task in jobs.items():
            self._loop.call_later(_HANDING_IN_SECONDS if job.key in under_way else _ARRIVING_SECONDS, task.cancel)
