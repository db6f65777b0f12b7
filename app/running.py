"""Running a program from its text to its verdicts. The command line and the Python API are thin layers over it."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import lang
from .faults import describe_fault
from .lang.assessment import Assessment
from .lang.diagnostics import Diagnostic, Location, ProgramError
from .lang.values.core import List, Record
from .solving import CaseAnalysis, CaseSolving, Outcome, Solver, Watcher
from .status import Status

if TYPE_CHECKING:
    from .store.latest import LatestRun

_RECORDED = ("name", "key", "digest", "finished", "stopped")


@dataclass(frozen=True, kw_only=True)
class Run:
    """As far as a run got: there is no `program` if it did not load, and no `assessment` if there are `errors`.

    `outputs` are the assessment's, as JSON data. `files` are those written, by their names within the output folder.
    `case_analyses` are those of its studies. It is `interrupted` if its solving was stopped from outside.
    """

    program: lang.Program | None = None
    outcomes: tuple[Outcome, ...] = ()
    case_analyses: tuple[CaseAnalysis, ...] = ()
    interrupted: bool = False
    assessment: Assessment | None = None
    outputs: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    errors: tuple[Diagnostic, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    files: Mapping[str, Path] = field(default_factory=dict)

    @property
    def reported(self) -> tuple[Outcome, ...]:
        """The outcomes, and those of site responses that did not finish. These have no model and no steps."""
        unsettled = self.assessment.unsettled if self.assessment else {}
        return (*self.outcomes, *(Outcome(name=name, stopped=why) for name, why in unsettled.items()))

    @property
    def status(self) -> Status:
        if any(outcome.problem for outcome in self.outcomes):
            return Status.WRONG_INPUT
        # An error in judging steps that are missing is no evidence against the program.
        if not all(outcome.finished for outcome in self.reported):
            return Status.UNFINISHED
        if not all(each.finished for each in (self.assessment.studies if self.assessment else self.case_analyses)):
            return Status.UNFINISHED
        if self.errors:
            return Status.WRONG_INPUT
        verdicts = self.assessment.verdicts if self.assessment else ()
        return Status.RULE_FAILED if any(verdict.grade == "fail" for verdict in verdicts) else Status.OK


Export = Callable[[Run], Mapping[str, bytes]]
"""Makes files for the output folder, by their names within it."""


def default_folder(program: str | Path) -> Path:
    return Path(f"{Path(program).stem}.out")


def check_program(path: str | Path, settings: Mapping[str, str] | None = None) -> Run:
    """Finds every fault that shows without solving."""
    try:
        program = lang.load(path, settings)
    except ProgramError as error:
        return Run(errors=error.diagnostics)
    return Run(program=program, warnings=program.warnings)


def run_program(
    path: str | Path,
    settings: Mapping[str, str] | None = None,
    *,
    out: Path | None = None,
    store: bool = True,
    workers: int | None = None,
    cluster: str | None = None,
    watcher: Watcher | None = None,
    exports: Sequence[Export] = (),
) -> Run:
    """Checks, solves and judges a program. `settings` are parameters' values, written as for `--set`.

    Unless it is to `store` nothing, the output folder gets the results, the curves, the tables and the `exports`.
    """
    run = check_program(path, settings)
    place = out or default_folder(path)
    try:
        folder = place if store else None
        solver = Solver(folder, required=out is not None, workers=workers, cluster=cluster, watcher=watcher)
    except ProgramError as error:
        return replace(run, errors=run.errors + error.diagnostics)
    for warning in run.warnings:
        solver.warn(warning)
    latest = None
    with solver.studying() as solving:
        try:
            if run.program:
                solver.reach_cluster()
            if store and (os.path.isdir(place) or (run.program and (exports or _gives_files(run.program)))):
                latest = _begin(solver, Path(path), settings or {}, run.program)
            if program := run.program:
                run = replace(run, outcomes=solver.solve(program.analyses))
                assessment = _judge(program, run.outcomes, solving)
                outputs = {name: lang.output_json(output) for name, output in assessment.outputs.items()}
                run = replace(run, assessment=assessment, outputs=outputs)
        except ProgramError as error:
            run = replace(run, errors=run.errors + error.diagnostics)
    interrupted = solving.interrupted or any(outcome.interrupted for outcome in run.outcomes)
    run = replace(run, case_analyses=solving.analyses, interrupted=interrupted)
    if latest:
        run = _export(replace(run, warnings=tuple(solver.warnings)), exports, latest, solver.warn)
    return replace(run, warnings=tuple(solver.warnings))


def _gives_files(program: lang.Program) -> bool:
    lists = [each.value for each in program.checked.assessment.outputs.values() if isinstance(each.value, List)]
    rows = (row for entries in lists for row in entries.items or [entries.sample])
    return bool(program.analyses or program.studies) or any(isinstance(row, Record) for row in rows)


def _begin(solver: Solver, path: Path, settings: Mapping[str, str], program: lang.Program | None) -> LatestRun | None:
    from .store.latest import LatestRun

    if solver.folder is None or not solver.folder.prepare():
        return None
    latest = LatestRun(solver.folder, path, settings, program)
    latest.begin()
    return latest


def _judge(program: lang.Program, outcomes: Sequence[Outcome], solving: CaseSolving) -> Assessment:
    if problems := [program.locate(outcome.problem, outcome.name) for outcome in outcomes if outcome.problem]:
        raise ProgramError(dict.fromkeys(problems))
    return program.judge({outcome.name: outcome.result for outcome in outcomes if outcome.result}, solving)


def _export(run: Run, exports: Sequence[Export], latest: LatestRun, warn: Callable[[Diagnostic], None]) -> Run:
    """A fault in making one kind of file costs neither the others nor the verdicts."""
    from .store.curves import curves_csv
    from .store.spreadsheet import file_name
    from .store.tables import table_files

    analyses = run.program.analyses if run.program else {}
    names = {each.name: file_name("curves", each.name, each.finished) for each in run.outcomes}
    curves = {names[each.name]: curves_csv(analyses[each.name], each.result) for each in run.outcomes if each.result}
    files = latest.write(curves | table_files(run.outputs))
    outcomes = tuple(replace(each, curves=files.get(names[each.name])) for each in run.outcomes)
    run = replace(run, outcomes=outcomes, files=files)
    for export in exports:
        try:
            run = replace(run, files={**run.files, **latest.write(export(run))})
        except Exception as error:
            cause = f"not every file was written, because of {describe_fault(error)}"
            warn(Diagnostic(Location(file=str(latest.path)), cause, severity="warning"))
    cases = ({key: getattr(each, key) for key in _RECORDED} for each in run.case_analyses)
    latest.end(int(run.status), {each.name: each.stopped for each in run.outcomes}, cases)
    return run
