"""Evaluates the cases of one study, each apart from the program and from the others."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from rcm.solver import ir

from .. import limits
from ..assessment import Specimen, Trouble
from ..diagnostics import Diagnostic
from ..evaluation.locating import locate
from ..evaluation.run import Abort, Awaited, Mode, Results, Run
from ..evaluation.scope import Given, Scope, Site
from ..evaluation.verdicts import qualified
from ..functions import Context
from ..lowering.analysis import Plan
from ..spelling import listing, suggest
from ..values.comparison import difference
from ..values.core import Fault, Mark, Marks, Quantity, Record, Unknown, Value, marks_of, texts_of
from ..values.items import Item
from ..values.words import key_of
from .cases import (
    COLLAPSED,
    ERROR,
    FINISHED,
    OUTCOME,
    UNFINISHED,
    Case,
    blank,
    of_case,
    ungraded,
    without_partial,
)
from .scheduling import Job, Solved, Task
from .subjects import OfFunction, OfProgram, let_go

if TYPE_CHECKING:
    from rcm.solver.results import Result

    from .agenda import Agenda

_EXAMPLES = 20
"""Cases that are checked, in search of one without a fault, before the fault is taken to be the study's."""


class Inputs(NamedTuple):
    """The `arguments` of one case, which come from the study's field `source`.

    The case is named by its `key`, as the turn of a loop is. A key that says nothing gives way to the `position`.
    """

    arguments: Mapping[str, Value]
    source: str
    key: Value
    position: int = 1


class Trials:
    """`example` is a case as it is before solving, which shows the names and dimensions of the results.

    `plans` are the example's analyses, and `specimens` those of the first case that has any, with their results.
    """

    def __init__(self, agenda: Agenda, run: Run, name: str, item: Item, subject: OfFunction | OfProgram) -> None:
        self.name, self.item, self.subject = name, item, subject
        self.example = Case(name, {})
        self.plans: list[Plan] = []
        self.cases_within = 0
        """Those of the studies within the example."""
        self.specimens: tuple[Specimen, ...] = ()
        self._begun, self._rank = 0, (True, inf)
        self.counts = dict.fromkeys((FINISHED, COLLAPSED, UNFINISHED, ERROR), 0)
        self.troubles: list[Trouble] = []
        self.put_off = False
        """Whether a case turned out to need what another study has yet to find."""
        self._agenda, self._outer, self._calls = agenda, run, list(run.calls)
        self.context = Context(run, item.site)
        given = item.fields.get("given")
        self.given: Mapping[str, Value] = given.fields if isinstance(given, Record) else {}

    @property
    def gives_no_grade(self) -> bool:
        """For certain. Code that is only being checked assesses nothing, so there it cannot be told."""
        unknown = any(isinstance(each, Unknown) for each in self.example.results.values())
        return not (self.example.grades or unknown or self._outer.mode is Mode.UNTAKEN)

    def check_names(self, names: Iterable[str], source: str) -> None:
        """That these arguments and the `given` are the subject's own, and all that it needs."""
        subject, names = self.subject, list(names)
        for field, own in ((source, names), ("given", self.given)):
            for name in own:
                if name not in subject.parameters:
                    fix = suggest(name, subject.parameters, "it takes")
                    raise Fault(f"`{subject.name}` takes no `{name}`", fix, argument=field)
        if twice := [name for name in names if name in self.given]:
            raise Fault(f"`{twice[0]}` varies, and is also given", "remove one", argument="given")
        absent = [name for name in subject.required if name not in names and name not in self.given]
        if absent and not isinstance(self.item.fields.get("given"), Unknown):
            fix = f"vary it, or add `given = {{ {absent[0]} = ... }}`"
            raise Fault(f"`{subject.name}` needs {listing(absent)}", fix, argument="of")

    def check(self, examples: Iterable[Inputs], mode: Mode) -> list[Diagnostic]:
        """Sets the `example`, or gives the faults of the first."""
        faults: list[Diagnostic] = []
        judging = self._outer.results is not None
        for inputs in islice(examples, _EXAMPLES):
            agenda = self._agenda.within()
            run, results = self._attempt(inputs, self._shared if judging else None, agenda, mode)
            if not run.diagnostics:
                self.plans, self.cases_within = [*self._plans_in(run), *agenda.plans], agenda.cases
                verdicts = tuple(verdict for _, verdict in run.verdicts)
                marks = _marks_of_case(run, results)
                self.example = Case(self.name, results, marks=marks, verdicts=verdicts)
                return []
            faults = faults or run.diagnostics
        return faults

    def case(self, inputs: Inputs) -> Task[Case]:
        return self.count((yield from self.attempt(inputs, {})))

    def attempt(self, inputs: Inputs, solved: dict[ir.Analysis, Solved]) -> Task[Case]:
        """A case that is not counted yet. Its analyses are put into `solved`."""
        name = self._name_of(inputs)
        if why := "it is put off" if self.put_off else self._agenda.ledger.refusal():
            return self.unfinished(name, why)
        return (yield from self._evaluate(name, inputs, solved))

    def unfinished(self, name: str, why: str) -> Case:
        return self._failed(name, UNFINISHED, Trouble(case=name, why=why))

    def count(self, case: Case) -> Case:
        self.counts[case.outcome] += 1
        self.troubles += case.troubles
        self._agenda.case_ended(self)
        return case

    def _plans_in(self, run: Run) -> list[Plan]:
        return [plan for identity, plan in run.plans.items() if plan.analysis and identity not in self._outer.plans]

    def _keep_specimens(self, order: int, run: Run, agenda: Agenda, solved: Mapping[ir.Analysis, Solved]) -> None:
        """A case that has results comes before one that has none."""
        if self._rank < (False, order):
            return
        results: dict[object, Result | None] = {analysis: each.result for analysis, each in solved.items()}
        found = [Specimen(plan, results.get(plan.analysis)) for plan in self._plans_in(run)]
        found += [each for report in agenda.reports for each in report.specimens]
        if found and (rank := (not any(each.result for each in found), order)) < self._rank:
            self.specimens, self._rank = tuple(found), rank

    def _name_of(self, inputs: Inputs) -> str:
        return f"{self.name}[{key_of(inputs.key, inputs.position)}]"

    def _key_in(self, name: str) -> str:
        return name.removeprefix(self.name)[1:-1]

    def _shared(self, name: str, analysis: ir.Analysis) -> Result | None:
        """Only the program's own analyses have results already."""
        results = self._outer.root.results
        if results is None or not self._agenda.ledger.is_the_programs(name, analysis):
            raise Awaited
        return results(name, analysis)

    def _evaluate(self, name: str, inputs: Inputs, solved: dict[ir.Analysis, Solved]) -> Task[Case]:
        agenda = self._agenda.within()
        jobs: dict[ir.Analysis, Job] = {}

        def result_of(analysis_name: str, analysis: ir.Analysis) -> Result | None:
            if analysis in solved:
                return solved[analysis].result
            if not self._agenda.ledger.is_the_programs(analysis_name, analysis):
                jobs.setdefault(analysis, Job(analysis_name, analysis))
            return self._shared(analysis_name, analysis)

        troubles: list[Trouble] = []
        order = self._begun = self._begun + 1
        while True:
            jobs.clear()
            run, results = self._attempt(inputs, result_of, agenda, Mode.LIVE)
            if run.diagnostics or not (jobs or agenda.waiting):
                break
            answers = yield [*jobs.values(), *agenda.tasks()]
            for job, answer in zip(jobs.values(), answers, strict=False):
                solved[job.analysis] = answer
                if answer.problem:
                    run.diagnostics.append(locate(answer.problem, [_plan_of(run, job)]))
                elif answer.stopped:
                    troubles.append(Trouble(case=job.name, why=answer.stopped))
            self.put_off |= any(each.trials.put_off for each in agenda.waiting.values())
            if run.diagnostics or self.put_off:
                break
        troubles += [trouble for report in agenda.reports for trouble in report.troubles]
        if not run.diagnostics:
            self._keep_specimens(order, run, agenda, solved)
        case = self._conclude(name, run, results, troubles)
        if run.program and self._rank[1] != order:
            let_go(run.program)
        return case

    def _conclude(self, name: str, run: Run, results: dict[str, Value], troubles: list[Trouble]) -> Case:
        marks = _marks_of_case(run, results)
        if not run.diagnostics and texts_of(marks, "pending"):
            self.put_off = True
            return self._failed(name, UNFINISHED)
        if not run.diagnostics and (cause := self._misfit(results)):
            run.report(self.item.site_of("of"), cause)
        if run.diagnostics:
            fault = run.diagnostics[0]
            return self._failed(name, ERROR, *troubles, Trouble(case=name, why=fault.cause, fault=fault))
        troubles += [Trouble(case=f"{name}.{own}", why=why) for own, why in run.unsettled.items()]
        if troubles and not texts_of(marks, "unfinished"):
            marks |= {Mark("unfinished", name, error=all(each.fault for each in troubles))}
        errors = [mark.error for mark in marks if mark.kind == "unfinished"]
        outcome = FINISHED if not errors else ERROR if all(errors) else UNFINISHED
        outcome = COLLAPSED if outcome == FINISHED and texts_of(marks, "collapsed") else outcome
        kept = {key: of_case(without_partial(value), self._key_in(name)) for key, value in results.items()}
        return Case(name, kept, outcome, marks, tuple(verdict for _, verdict in run.verdicts), tuple(troubles))

    def _misfit(self, results: Mapping[str, Value]) -> str | None:
        """The rows of one table must be alike."""
        for key, value in results.items():
            if not value.marks and (isinstance(value, Unknown) or (isinstance(value, Quantity) and not value.known)):
                return f"`{key}` could not be worked out"
        found = difference(Record(self.example.results), Record(results))
        return found and f"every case must give results that are alike, but {found}"

    def _failed(self, name: str, outcome: str, *troubles: Trouble) -> Case:
        marks = frozenset({Mark("unfinished", name, error=outcome == ERROR)})
        key = self._key_in(name)
        results = {column: of_case(blank(value, marks), key) for column, value in self.example.results.items()}
        verdicts = (qualified(replace(ungraded(each), subject=key), marks) for each in self.example.verdicts)
        return Case(name, results, outcome, marks, tuple(verdicts), troubles)

    def _attempt(
        self, inputs: Inputs, results: Results | None, agenda: Agenda, mode: Mode
    ) -> tuple[Run, dict[str, Value]]:
        run = self._outer.of_case(results, agenda.begin_pass(), [self.name, (inputs.key, inputs.position)])
        run.mode, run.calls = mode, list(self._calls)
        scope = Scope(self.item.site.scope)
        scope.turn = "case", inputs.key, inputs.position

        def place(field: str) -> Site:
            return Site(self.item.site_of(field).node, scope)

        given = {name: Given(value, place("given")) for name, value in self.given.items()}
        given |= {name: Given(value, place(inputs.source)) for name, value in inputs.arguments.items()}
        try:
            if agenda.depth > limits.STUDY_DEPTH:
                raise Fault(f"studies are nested deeper than the limit of {limits.STUDY_DEPTH}")
            found = self.subject.evaluate(run, given, place("of"))
            if OUTCOME in found:
                raise Fault(f"a study has its own column `{OUTCOME}`", "give that result another name")
            return run, found
        except Fault as fault:
            run.report(place("of"), fault.cause, fault.fix)
        except RecursionError:
            run.report(place("of"), "calls and brackets together are nested too deeply", "simplify it")
        except Abort:
            pass
        return run, {}


def _marks_of_case(run: Run, results: Mapping[str, Value]) -> Marks:
    """Those of what it gives, and of what it assesses or plots."""
    return marks_of(results.values()).union(*run.shown.values())


def _plan_of(run: Run, job: Job) -> Plan:
    return next(plan for plan in run.plans.values() if plan.analysis is job.analysis)
