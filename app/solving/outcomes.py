"""What came of an analysis: whole for a program's own, and in brief for those of cases."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..solver import ir

if TYPE_CHECKING:
    from ..solver.results import Result
    from ..working.attempt import Ending


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What came of one analysis. It has no `result` if it never made a step, as when its model has a `problem`.

    `stopped` says why it did not finish. `curves` is the CSV file of its series, once a whole run has written it.
    """

    name: str
    result: Result | None = None
    stopped: str | None = None
    interrupted: bool = False
    problem: ir.Problem | None = None
    reused: bool = False
    curves: Path | None = None

    @property
    def finished(self) -> bool:
        return self.stopped is None

    @property
    def collapsed(self) -> str | None:
        return self.result.collapsed if self.result else None


@dataclass(frozen=True, kw_only=True, slots=True)
class CaseAnalysis:
    """One analysis of a study's case, without its arrays. Those are in the output folder, under its `key`.

    It has no `worst_residual` if it has no result. It is `reused` if it was not solved in this run, or if an equal one
    comes before it in the list.
    """

    name: str
    key: str
    digest: str
    stopped: str | None = None
    collapsed: str | None = None
    interrupted: bool = False
    steps: int = 0
    worst_residual: float | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    reused: bool = False

    @property
    def finished(self) -> bool:
        return self.stopped is None


def outcome_of(name: str, analysis: ir.Analysis, ending: Ending) -> Outcome:
    from ..working.attempt import NoResult
    from ..working.flaw import Flaw

    if isinstance(ending, Flaw):
        return Outcome(name=name, stopped=ending.message, problem=ending.problem_in(analysis))
    if isinstance(ending, NoResult):
        return Outcome(name=name, stopped=ending.why, interrupted=ending.interrupted)
    return Outcome(name=name, result=ending, stopped=ending.stopped, interrupted=ending.interrupted)


def in_brief(outcome: Outcome, digest: str) -> CaseAnalysis:
    from ..store.format import key_of

    result = outcome.result
    return CaseAnalysis(
        name=outcome.name,
        key=key_of(digest),
        digest=digest,
        stopped=outcome.stopped,
        collapsed=outcome.collapsed,
        interrupted=outcome.interrupted,
        steps=result.steps if result else 0,
        worst_residual=result.worst_residual if result else None,
        seconds=result.seconds if result else 0.0,
        notes=result.notes if result else (),
    )
