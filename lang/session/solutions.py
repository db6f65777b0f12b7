"""The results that a session has, kept by what was analysed and not by its name, and how it comes by more."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from rcm.solver import ir

from ..assessment import StudyReport
from ..diagnostics import ProgramError
from ..evaluation.passes import Outcome
from ..program import Program
from ..studies import Solving
from ..values.core import texts_of
from .studies import Grounds, Recollection, Remembered, Stopped

if TYPE_CHECKING:
    from rcm.solver.results import Result

Solve = Callable[[Mapping[str, ir.Analysis]], Mapping[str, "Result"]]
Studying = Callable[[], AbstractContextManager[Solving]]


class Solutions:
    """An analysis that stopped by itself would stop again, so only one that was interrupted is solved twice."""

    def __init__(self, solve: Solve | None, studying: Studying | None = None) -> None:
        self._solve, self._studying = solve, studying or (lambda: nullcontext(Solving()))
        self.studies = Remembered()
        self._results: dict[ir.Analysis, Result] = {}
        self.batches = 0
        """How often the solver has been called, or studies have been run."""

    def conclude(self, program: Program, grounds: Grounds, solving: bool) -> Outcome:
        """Solves and runs what is needed for all that is shown, if it is `solving`. `studies` are those just run."""
        outcome, wanted, fresh = program.checked, set[str](), list[StudyReport]()
        # One study's findings may decide which others there are.
        while pending := set(texts_of(outcome.shown, "pending")) - wanted:
            wanted |= pending
            studies = wanted - program.analyses.keys()
            statements = [program.study_statements.get(name) for name in studies]
            needed = wanted | grounds.behind(statements, program.analyses)
            studies |= grounds.behind(statements, program.studies)
            results = self._of(program, needed if solving else ())
            again = studies - {each.name for each in fresh} if solving else set()
            with self._studying() if again else nullcontext(Stopped()) as cases:
                memory = Recollection(self.studies, grounds, cases, again)
                outcome = program.conclude(results, cases, studies, memory)
            fresh += memory.fresh
        self.batches += bool(fresh)
        return outcome._replace(assessment=replace(outcome.assessment, studies=tuple(fresh)))

    def _of(self, program: Program, to_solve: Collection[str]) -> dict[str, Result]:
        """All that there are for a program, once the named analyses have been solved if they need it."""
        known = {name: self._results[each] for name, each in program.analyses.items() if each in self._results}
        wanted = {
            name: analysis
            for name, analysis in program.analyses.items()
            if name in to_solve and (name not in known or known[name].interrupted)
        }
        if not (wanted and self._solve):
            return known
        try:
            solved = self._solve(wanted)
        except ir.ModelError as error:
            raise ProgramError([program.locate(error.problem)]) from None
        self.batches += 1
        self._results |= {wanted[name]: result for name, result in solved.items() if name in wanted}
        return {**known, **solved}
