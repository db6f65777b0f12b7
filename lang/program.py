"""A checked program: its analyses, and what it concludes from their results."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from rcm.solver import ir

from .assessment import Assessment, Assumption
from .assumed import assumed
from .diagnostics import Diagnostic, file_error
from .evaluation.locating import locate
from .evaluation.passes import Outcome, Script
from .files import Files, Fingerprint
from .lowering.analysis import Plan
from .readers import ReadError
from .spelling import plain_name
from .studies import Agenda, Memory, Solving, conduct
from .syntax import nodes as n
from .syntax.parser import Parsed
from .syntax.source import Source
from .values.core import Value

if TYPE_CHECKING:
    from rcm.solver.results import Result

_MEANT_TO_BE_USED = ("corrosion", "stage", "support", "load", "pressure", "move", "cycles", "settle", "corrode")


def load(path: str | PathLike[str], settings: Mapping[str, str] | None = None) -> Program:
    """Reads and checks a program without solving anything. A `ProgramError` holds every fault found.

    `settings` replace the defaults of parameters. Each is text, as typed after `--set NAME=`.
    """
    files = Files()
    by_name = {plain_name(name): text for name, text in (settings or {}).items()}
    return Program(Script(Path(path), read_program(files, Path(path)), by_name, files))


def read_program(files: Files, path: Path) -> Parsed:
    try:
        parsed = files.program(path)
    except ReadError as error:
        raise file_error(path, error.cause, error.fix) from None
    if not parsed.statements and not parsed.diagnostics:
        raise file_error(path, "the program is empty", "`rcm new tunnel` writes one to start from")
    return parsed


class Program:
    def __init__(self, script: Script) -> None:
        self._script = script
        agenda = Agenda()
        self.checked: Outcome = script.evaluate(agenda.begin_pass())
        self.studies = tuple(agenda.names)
        """The names of those that are sure to be run."""
        self.study_statements = agenda.statements
        self.plans: dict[str, Plan] = self.checked.plans | {plan.name: plan for plan in agenda.plans}
        """Those of its analyses, and then those of the first case of each study, as far as they are known by now."""
        self.path = script.path
        self.analyses: dict[str, ir.Analysis] = {
            name: plan.analysis for name, plan in self.checked.plans.items() if plan.analysis
        }

    @property
    def models(self) -> dict[str, ir.Analysis]:
        """The analyses of its `plans`: all that can be shown without solving."""
        return {name: plan.analysis for name, plan in self.plans.items() if plan.analysis}

    @property
    def parameters(self) -> dict[str, Value]:
        names = self.checked.module.scope.names
        return {name: value for name in self.declared_parameters if (value := names[name].value)}

    @property
    def declared_parameters(self) -> dict[str, n.Param]:
        return {each.label.name: each for each in self._script.parsed.statements if isinstance(each, n.Param)}

    @property
    def settings(self) -> Mapping[str, str]:
        """What replaced the defaults of parameters, as it was typed."""
        return self._script.settings

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The program, its own modules and its data."""
        return self._script.files.paths

    @property
    def fingerprints(self) -> tuple[Fingerprint, ...]:
        """Every file as it was when read, the standard modules too."""
        return self._script.files.fingerprints

    @property
    def sources(self) -> tuple[Source, ...]:
        """The text of the program and of its own modules, as it was read."""
        return self._script.files.sources

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """Every default that an analysis rests on."""
        return assumed(list(self.plans.values()))

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """Declarations that have no effect, such as a corrosion that no stage brings about."""
        statements = self._script.parsed.statements
        mentioned = {name.name for statement in statements for name in n.names_in(statement)}
        return tuple(
            Diagnostic(
                each.label.span.location,
                f"nothing uses the {each.kind.name} `{each.label.name}`, so it has no effect",
                severity="warning",
            )
            for each in statements
            if isinstance(each, n.Declaration) and each.kind.name in _MEANT_TO_BE_USED
            if each.label and each.label.name not in mentioned
        )

    def judge(self, results: Mapping[str, Result], solving: Solving | None = None) -> Assessment:
        """Runs the studies, and gives the outputs, verdicts and plots. It may raise `ProgramError`.

        An analysis with no result counts as unfinished, and so do those of cases if there is no `solving`.
        """
        return self.conclude(results, solving).assessment

    def conclude(
        self,
        results: Mapping[str, Result],
        solving: Solving | None = None,
        studies: Collection[str] | None = None,
        memory: Memory | None = None,
    ) -> Outcome:
        """The whole outcome, of which `judge` gives the part that is shown. It may run only some `studies`."""
        if not self.analyses and not self.studies:
            return self.checked

        def result_of(name: str, analysis: ir.Analysis) -> Result | None:
            if self.analyses.get(name) != analysis:
                cause = f"the analysis `{name}` is not the one that was checked: it depends on results"
                raise file_error(self.path, cause)
            return results.get(name)

        def evaluate(agenda: Agenda) -> Outcome:
            return self._script.evaluate(agenda.begin_pass(), result_of)

        return conduct(evaluate, self.analyses, solving or Solving(), studies, memory)

    def locate(self, problem: ir.Problem, analysis: str | None = None) -> Diagnostic:
        """Where in the source a fault lies that the solver found in the named analysis, or in any."""
        plans = [plan for name, plan in self.plans.items() if analysis in (None, name)]
        return locate(problem, plans, str(self.path))
