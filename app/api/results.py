"""What `rcm.check` and `rcm.run` give back. Each part is made when it is first asked for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

from .. import lang, running
from ..accounts import accounts_of, cases_of
from ..console.summary import cases_in
from ..errors import Message, message_of, refusal
from ..publishing import save_report
from ..solving import Outcome
from ..store.analysis import Analysis, analysis_of
from ..store.archive import archived
from .display import PARTIAL, Grid, Shown
from .studies import Study, study_from
from .values import python_value

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Grade = Literal["fail", "inconclusive", "act", "watch", "pass"]
View = Literal[
    "model",
    "deformed_shape",
    "cracks",
    "strain_contours",
    "thickness_maps",
    "compression_maps",
    "member_forces",
    "corrosion",
    "worst_instant",
    "mode_shapes",
    "convergence",
]
_ENTRIES_SHOWN = 10


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What a rule concluded, with the same fields as in `--json`."""

    rule: str
    grade: Grade
    message: str
    subject: str | None
    source: str | None
    valid: bool
    inputs: Mapping[str, Any]
    workings: Mapping[str, Any]
    criterion: str
    location: str


class Checked(Shown):
    """A program in which checking found no fault. `analyses` and `studies` name those that a run would do."""

    def __init__(self, program: lang.Program) -> None:
        self._program = program
        self.analyses: tuple[str, ...] = tuple(program.analyses)
        self.studies: tuple[str, ...] = program.studies
        self.warnings: tuple[Message, ...] = tuple(map(message_of, program.warnings))

    @cached_property
    def parameters(self) -> Mapping[str, Any]:
        return _parameters(self._program)

    def draw(self, analysis: str | None = None) -> Figure:
        """The model of the named analysis, or of the only one. Those of each study's first case count too."""
        from .drawing import model_figure

        return model_figure(self._program, _chosen(analysis, self._program.models))

    def _grids(self) -> list[Grid]:
        parts = [
            _parameter_grid(self._program),
            _cut("Analyses to solve", [[name] for name in self.analyses]),
            _cut("Studies to run", [[name] for name in self.studies]),
            _cut("Warnings", [[each.message] for each in self.warnings]),
        ]
        return [Grid(f"{self._program.path}: no errors"), *(part for part in parts if part.rows)]


class Run(Shown):
    """A program's answers. `exit_status` is 0, 1 if a rule graded `fail`, or 3 if an analysis or a case gave no answer.

    `partial` names the outputs that such a one feeds. `outside` gives, for each output that was computed
    outside a range of validity, those ranges. `files` are what the run wrote. `collapsed` is whether a structure fell.
    """

    def __init__(self, run: running.Run) -> None:
        assert run.program and run.assessment
        self._run, self._program, self._assessment = run, run.program, run.assessment
        outputs, studies = run.assessment.outputs, run.assessment.studies
        self.exit_status: int = int(run.status)
        self.finished: bool = all(each.finished for each in run.reported) and all(each.finished for each in studies)
        self.collapsed: bool = any(each.collapsed for each in run.outcomes) or cases_of(studies)["collapsed"] > 0
        self.partial: tuple[str, ...] = tuple(name for name, output in outputs.items() if output.partial)
        self.outside: Mapping[str, tuple[str, ...]] = {name: to.outside for name, to in outputs.items() if to.outside}
        self.warnings: tuple[Message, ...] = tuple(map(message_of, run.warnings))
        self.files: tuple[Path, ...] = tuple(run.files.values())

    @cached_property
    def parameters(self) -> Mapping[str, Any]:
        return _parameters(self._program)

    @cached_property
    def outputs(self) -> Mapping[str, Any]:
        return {name: python_value(data, name in self.partial) for name, data in self._run.outputs.items()}

    @cached_property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(map(_verdict, self._assessment.verdicts))

    @cached_property
    def analyses(self) -> Mapping[str, Analysis]:
        return {
            each.name: analysis_of(each.name, archived(each.name, self._program.analyses[each.name], each.result))
            if each.result
            else Analysis(name=each.name, stopped=each.stopped)
            for each in self._run.reported
        }

    @cached_property
    def studies(self) -> Mapping[str, Study]:
        return {each.name: study_from(each) for each in accounts_of(self._run, together=False)}

    @cached_property
    def plots(self) -> tuple[Figure, ...]:
        """A matplotlib figure for each `plot` of the program."""
        from .. import figures

        return tuple(map(figures.plot, self._assessment.plots))

    def draw(self, view: View = "model", analysis: str | None = None) -> Figure:
        """A matplotlib figure of the named analysis, or of the only one, at its last step."""
        from .drawing import model_figure, result_figure

        if view not in get_args(View):
            raise refusal(f"there is no view `{view}`", f"choose from {', '.join(get_args(View))}")
        outcomes = {each.name: each for each in self._run.outcomes}
        for plan, result in (each for study in self._assessment.studies for each in study.specimens):
            outcomes[plan.name] = Outcome(name=plan.name, result=result)
        # An analysis of the program's own needs no naming just because there are studies too.
        names = self._program.analyses if analysis is None and self._program.analyses else outcomes
        name = _chosen(analysis, names)
        if view == "model" and name in self._program.plans:
            return model_figure(self._program, name)
        return result_figure(view, outcomes[name])

    def write_report(self, path: str | PathLike[str]) -> Path:
        """Writes the calculation report, as one HTML file."""
        save_report(self._run, Path(path))
        return Path(path)

    def _grids(self) -> list[Grid]:
        verdicts = sorted(self._assessment.verdicts, key=lambda each: get_args(Grade).index(each.grade))
        counts = [f"{count:,} {grade}" for grade, count in Counter(each.grade for each in verdicts).items()]
        state = (
            ""
            if self.finished
            else f"; {'A CASE' if all(it.finished for it in self._run.reported) else 'AN ANALYSIS'} DID NOT FINISH"
        )
        outputs = [
            [each.name, lang.show(each.value), PARTIAL * each.partial + "".join(f" outside {x}" for x in each.outside)]
            for each in self._assessment.outputs.values()
        ]
        analyses = [
            [
                each.name,
                "; ".join([each.stopped or _ending(each.collapsed), *(each.result.notes if each.result else ())]),
            ]
            for each in sorted(self._run.reported, key=lambda each: each.finished)
        ]
        parts = [
            _parameter_grid(self._program),
            _cut("Analyses", analyses),
            _cut("Studies", [[each.name, cases_in(each)] for each in accounts_of(self._run)]),
            Grid("Outputs", outputs),
            _cut("Verdicts", [[each.grade, each.rule, each.subject or "", each.message] for each in verdicts]),
        ]
        title = f"{self._program.path}: {', '.join(counts) or 'no rule was assessed'}{state}"
        return [Grid(title), *(part for part in parts if part.rows)]


def _parameters(program: lang.Program) -> dict[str, Any]:
    return {name: python_value(lang.to_json(value)) for name, value in program.parameters.items()}


def _ending(collapsed: str | None) -> str:
    return f"COLLAPSED: {collapsed}" if collapsed else "finished"


def _verdict(verdict: lang.Verdict) -> Verdict:
    data = lang.verdict_json(verdict)
    for key in ("inputs", "workings"):
        data[key] = {name: python_value(each, bool(verdict.unfinished)) for name, each in data[key].items()}
    return Verdict(**{name: data[name] for name in Verdict.__dataclass_fields__})


def _chosen(name: str | None, names: Collection[str]) -> str:
    if name is None and len(names) == 1:
        return next(iter(names))
    if name not in names:
        cause = "the analysis to draw is not named" if name is None else f"there is no analysis `{name}`"
        raise refusal(cause, f"the program has {', '.join(list(names)[:_ENTRIES_SHOWN]) or 'none'}")
    return str(name)


def _parameter_grid(program: lang.Program) -> Grid:
    return Grid("Parameters", [[name, lang.show(value)] for name, value in program.parameters.items()])


def _cut(title: str, rows: list[list[str]]) -> Grid:
    more = f", {_ENTRIES_SHOWN} of {len(rows):,}" if len(rows) > _ENTRIES_SHOWN else ""
    return Grid(title + more, rows[:_ENTRIES_SHOWN])
