"""Solves the analyses of studies' cases as the language asks for them, and keeps no more than a line on each."""

from __future__ import annotations

import gc
import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from ..garbage import collect_as_usual
from ..lang.studies import Solved, Solving
from ..lang.studies.scheduling import Job
from ..solver import ir
from .crew import Crew
from .outcomes import CaseAnalysis, in_brief, outcome_of
from .pace import Pace
from .watcher import Watcher

if TYPE_CHECKING:
    from ..solver.results import Progress, Result
    from ..store import OutputFolder
    from .stream import Stream

_GARBAGE_BYTES = 32e6
"""Of results that cases are done with. Python counts objects, and so does not hurry to free a few large arrays."""

_NUMBER = re.compile(r"((?:(?<!\w)-)?[0-9]+(?:\.[0-9]+)?)")


class CaseSolving(Solving):
    """While cases run, Ctrl-C stops them and raises nothing: see `interrupted`. `known` are results by digest."""

    def __init__(
        self, crew: Crew, folder: Callable[[], OutputFolder | None], known: Mapping[str, Result], watcher: Watcher
    ) -> None:
        self._crew, self._folder, self._known, self._watcher = crew, folder, known, watcher
        self._pace = Pace()
        self._stream: Stream | None = None
        self._running: ExitStack | None = None
        self._jobs: dict[int, tuple[Job, str]] = {}
        self._records: dict[tuple[str, str], CaseAnalysis] = {}
        self._solved: set[str] = set()
        self._garbage = 0

    @property
    def interrupted(self) -> bool:
        return self._crew.stop.made

    @property
    def stopping(self) -> bool:
        return self.interrupted or self._crew.lost is not None

    @property
    def analyses(self) -> tuple[CaseAnalysis, ...]:
        """In the order of their names, which are made distinct. Nothing here shows which ended first."""
        uses, met, found = Counter[str](), set[str](), []
        for each in sorted(self._records.values(), key=lambda each: (_in_order(each.name), each.name, each.digest)):
            uses[each.name] += 1
            name = each.name + f"~{uses[each.name]}" * (uses[each.name] > 1)
            answered = each.worst_residual is not None and not each.interrupted
            reused = answered and (each.digest in met or each.digest not in self._solved)
            found.append(replace(each, name=name, reused=reused))
            met.add(each.digest)
        return tuple(found)

    def has_room(self) -> bool:
        return self._stream is None or self._stream.has_room()

    def submit(self, ticket: int, job: Job) -> None:
        from .stream import Stream

        folder, digest = self._folder(), ir.digest(job.analysis)
        if self._stream is None:
            self._stream = Stream(self._crew.backend, self._crew.stop, folder, self._advanced, self._ended)
        self._jobs[ticket] = job, digest
        stored = None
        if not self._stream.is_solving(digest):
            stored = self._known.get(digest) or (folder.settled(digest) if folder else None)
        self._pace.submitted(to_solve=stored is None)
        if stored:
            self._stream.answer(ticket, stored)
        else:
            self._solved.add(digest)
            self._stream.submit(ticket, job.name, job.analysis, digest)

    def collect(self) -> tuple[int, Solved]:
        assert self._stream
        if self._garbage > _GARBAGE_BYTES:
            self._garbage = 0
            gc.collect()
        ticket, ending = self._stream.collect()
        job, digest = self._jobs.pop(ticket)
        outcome = outcome_of(job.name, job.analysis, ending)
        self._records[job.name, digest] = in_brief(outcome, digest)
        self._pace.answered(new=digest in self._solved)
        if result := outcome.result:
            self._garbage += sum(each.nbytes for each in (*result.series.values(), *result.fields.values()))
        return ticket, Solved(outcome.result, outcome.stopped, outcome.problem)

    def progressed(self, done: int, expected: int) -> None:
        if self._running is None and done < expected:
            self._running = ExitStack()
            self._running.enter_context(self._crew.stop.listening())
            self._running.callback(self._watcher.closed)
            self._pace.begin()
            collect_as_usual()
        self._pace.progressed(done, expected)
        if self._running:
            self._watcher.studied(self._pace)
        # After one Ctrl-C, a second must not cost the answers so far.
        if done == expected and not self.interrupted:
            self.close()

    def close(self) -> None:
        running, self._running = self._running, None
        if running:
            running.close()

    def _advanced(self, name: str, progress: Progress) -> None:
        if not progress.compiling:
            self._pace.stepped(name)
        self._watcher.advanced(name, progress)

    def _ended(self, name: str) -> None:
        self._pace.ended(name)
        self._watcher.ended(name)


def _in_order(name: str) -> list[str | float]:
    """Case 9 comes before case 10."""
    return [float(part) if index % 2 else part for index, part in enumerate(_NUMBER.split(name))]
