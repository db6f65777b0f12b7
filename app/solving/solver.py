"""Deciding what needs solving. numpy is loaded only once there is an analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..lang.diagnostics import Diagnostic
from ..solver import ir
from .cases import CaseSolving
from .cluster.address import Address
from .crew import Crew, is_one_job
from .outcomes import Outcome, outcome_of
from .watcher import Watcher

if TYPE_CHECKING:
    from ..solver.results import Result
    from ..store import OutputFolder
    from ..working.attempt import Ending


class Solver:
    """Solves each distinct analysis once. Those given to `solve` it remembers, if they finished.

    If `folder` cannot be written, that is an error before solving when it is `required`, and otherwise a warning.
    `cluster` is the address of a Dask scheduler. A fault in it, or in reaching it, raises `ProgramError`.
    """

    def __init__(
        self,
        folder: Path | None,
        *,
        required: bool = False,
        workers: int | None = None,
        cluster: str | None = None,
        watcher: Watcher | None = None,
    ) -> None:
        self._cluster = None if cluster is None else Address(cluster)
        self.warnings: list[Diagnostic] = []
        self._path, self._required, self._workers = folder, required, workers
        self._watcher = watcher or Watcher()
        self._finished: dict[str, Result] = {}
        self._crew: Crew | None = None

    @cached_property
    def folder(self) -> OutputFolder | None:
        from ..store import OutputFolder

        return None if self._path is None else OutputFolder(self._path, self.warn, self._required)

    def solve(self, analyses: Mapping[str, ir.Analysis]) -> tuple[Outcome, ...]:
        """An outcome for each analysis, in order. Ctrl-C ends the solving, and not this call."""
        if not analyses:
            return ()
        with self._working() as crew, crew.stop.listening():
            return self._solve(analyses, crew)

    @contextmanager
    def studying(self) -> Iterator[CaseSolving]:
        """Gives what solves the cases of studies. It costs nothing until one runs.

        Within, `solve` shares its workers, and one Ctrl-C stops both.
        """
        with self._working() as crew:
            solving = CaseSolving(crew, lambda: self.folder, self._finished, self._watcher)
            with closing(solving):
                yield solving

    def reach_cluster(self) -> None:
        """Finds out before the first analysis whether it can be used. Within `studying` it stays connected."""
        if self._cluster:
            with self._working() as crew:
                crew.backend()

    def warn(self, warning: Diagnostic) -> None:
        self.warnings.append(warning)
        self._watcher.warned(warning)

    @contextmanager
    def _working(self) -> Iterator[Crew]:
        with ExitStack() as ending:
            if self._crew is None:
                self._crew = Crew(self._workers, self._cluster, self._watcher.noted, self.warn)
                ending.callback(self._crew.dismiss)
                ending.callback(setattr, self, "_crew", None)
            yield self._crew

    def _solve(self, analyses: Mapping[str, ir.Analysis], crew: Crew) -> tuple[Outcome, ...]:
        digests = {name: ir.digest(analysis) for name, analysis in analyses.items()}
        first_with: dict[str, str] = {}
        for name, digest in digests.items():
            first_with.setdefault(digest, name)
        for digest, name in first_with.items():
            if self.folder and digest not in self._finished and (stored := self.folder.finished_result(analyses[name])):
                self._finished[digest] = stored
        to_solve = {name: digest for digest, name in first_with.items() if digest not in self._finished}
        endings = {**self._finished, **self._run(to_solve, analyses, crew)}
        outcomes = []
        for name, digest in digests.items():
            outcome = outcome_of(name, analyses[name], endings[digest])
            if outcome.result and outcome.finished:
                self._finished[digest] = outcome.result
            problem = outcome.problem if name in to_solve else None
            reused = outcome.finished and name not in to_solve
            outcomes.append(replace(outcome, problem=problem, reused=reused))
        return tuple(outcomes)

    def _run(self, digests: Mapping[str, str], analyses: Mapping[str, ir.Analysis], crew: Crew) -> dict[str, Ending]:
        """The endings of those that `digests` names, by their digests. A fault in a model stops them all."""
        from ..working.flaw import Flaw
        from .stream import Stream

        if not digests:
            return {}
        hire = partial(crew.backend, for_one=is_one_job([analyses[name] for name in digests]))
        stream = Stream(hire, crew.stop, self.folder, self._watcher.advanced, self._watcher.ended)
        names = list(digests)
        endings: dict[str, Ending] = {}
        self._watcher.began(len(names))
        try:
            while len(endings) < len(names):
                if (ticket := len(endings) + stream.open) < len(names) and stream.has_room():
                    stream.submit(ticket, names[ticket], analyses[names[ticket]], digests[names[ticket]])
                    continue
                ticket, ending = stream.collect()
                endings[digests[names[ticket]]] = ending
                if isinstance(ending, Flaw):
                    stream.halt()
        finally:
            self._watcher.closed()
        return endings
