"""Analyses go in one at a time, and come out as they end. Equal ones are solved once, and each is stored at once."""

from __future__ import annotations

import queue
import threading
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..garbage import collect_as_usual
from ..solver import ir
from ..solver.results import Progress, Result
from ..store import OutputFolder
from ..working.attempt import NOT_STARTED, Ending, NoResult
from ..working.flaw import Flaw
from ..working.interrupts import StopRequest
from .backend import Backend

_POLL_SECONDS = 0.05
_TWINS = 32
"""For each job in hand, how many others may wait for its result."""

_GIVEN_UP = NoResult("interrupted, and its steps were given up", interrupted=True)


class _Flight(NamedTuple):
    name: str
    analysis: ir.Analysis
    tickets: list[int]


class Stream:
    """All but the solving is done on the caller's thread, whenever it calls. `hire` gives the back end."""

    def __init__(
        self,
        hire: Callable[[], Backend],
        stop: StopRequest,
        folder: OutputFolder | None,
        advanced: Callable[[str, Progress], None],
        ended: Callable[[str], None],
    ) -> None:
        self._hire, self._stop, self._folder = hire, stop, folder
        self._advanced, self._ended = advanced, ended
        self._backend: Backend | None = None
        self._halted = False
        self._thread = threading.get_ident()
        self._flights: dict[str, _Flight] = {}
        self._events: queue.SimpleQueue[tuple[str, Progress | Ending]] = queue.SimpleQueue()
        self._answers: deque[tuple[int, Ending]] = deque()
        self.open = 0
        """Tickets that have not been collected."""

    def has_room(self) -> bool:
        self.catch_up()
        depth = self._backend.depth if self._backend else 1
        return len(self._flights) + len(self._answers) < depth and self.open < _TWINS * depth

    def is_solving(self, digest: str) -> bool:
        return digest in self._flights

    def answer(self, ticket: int, ending: Ending) -> None:
        """For an analysis that needs no solving."""
        self.open += 1
        self._answers.append((ticket, ending))

    def submit(self, ticket: int, name: str, analysis: ir.Analysis, digest: str) -> None:
        if digest not in self._flights:
            if self._halted or self._stop.made:
                return self.answer(ticket, NOT_STARTED)
            if self._backend is None:
                if self._folder and not self._folder.prepare():
                    self._folder = None
                self._backend = self._hire()
                collect_as_usual()
            self._flights[digest] = _Flight(name, analysis, [])
            self._backend.start(analysis, partial(self._hear, digest))
        self.open += 1
        self._flights[digest].tickets.append(ticket)

    def collect(self) -> tuple[int, Ending]:
        self.catch_up()
        while not self._answers:
            assert self._backend and self._flights
            self._backend.attend()
            self.catch_up(_POLL_SECONDS)
        self.open -= 1
        return self._answers.popleft()

    def halt(self) -> None:
        """Those under way hand in their steps, and no more begin."""
        if self._backend and not self._halted:
            self._backend.stop()
        self._halted = True

    def catch_up(self, patience: float = 0.0) -> None:
        """Stores what has ended, and passes on a request to stop."""
        if self._stop.made:
            self.halt()
        while patience or not self._events.empty():
            try:
                digest, message = self._events.get(timeout=patience)
            except queue.Empty:
                break
            patience = 0.0
            if digest in self._flights:
                self._handle(digest, message)
        if self._stop.insisted and self._backend:
            for digest in list(self._flights):
                self._handle(digest, _GIVEN_UP)

    def _hear(self, digest: str, message: Progress | Ending) -> None:
        if isinstance(message, Progress) and threading.get_ident() == self._thread:
            self._handle(digest, message)
        else:
            self._events.put((digest, message))

    def _handle(self, digest: str, message: Progress | Ending) -> None:
        if isinstance(message, Progress):
            return self._advanced(self._flights[digest].name, message)
        name, analysis, tickets = self._flights.pop(digest)
        if self._folder and isinstance(message, Result):
            self._folder.save_result(name, analysis, message)
        elif self._folder and isinstance(message, Flaw):
            self._folder.save_flaw(digest, message)
        self._answers += [(ticket, message) for ticket in tickets]
        self._ended(name)
