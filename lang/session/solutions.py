"""The results that a session has, kept by what was analysed and not by its name."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING

from rcm.solver import ir

from ..diagnostics import ProgramError
from ..program import Program

if TYPE_CHECKING:
    from rcm.solver.results import Result

Solve = Callable[[Mapping[str, ir.Analysis]], Mapping[str, "Result"]]


class Solutions:
    """An analysis that stopped by itself would stop again, so only one that was interrupted is solved twice."""

    def __init__(self, solve: Solve | None) -> None:
        self._solve = solve
        self._results: dict[ir.Analysis, Result] = {}
        self.batches = 0
        """How often the solver has been called."""

    def of(self, program: Program, to_solve: Collection[str]) -> dict[str, Result]:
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
