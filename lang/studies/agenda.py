"""The studies that a program, or one case, has met: those that have been run, and those that are waiting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from .. import limits
from ..assessment import StudyReport
from ..diagnostics import Diagnostic, ProgramError
from ..evaluation.passes import Outcome, room_to_recurse
from ..evaluation.planning import current_name
from ..evaluation.run import Mode, Run
from ..evaluation.verdicts import qualified
from ..lowering.analysis import Plan
from ..syntax.source import Span
from ..values.core import Fault, Mark, Marks, Unknown, Value, texts_of
from ..values.items import Item
from .cases import blank
from .content import content_of
from .method import Found, Method
from .methods import METHODS
from .scheduling import Solving, Task, complete
from .subjects import subject_of
from .trials import Trials

if TYPE_CHECKING:
    from rcm.solver import ir

Key = tuple[str, bytes]


class Ledger:
    """What all the studies of one run share. `analyses` are the program's own."""

    def __init__(self, solving: Solving, analyses: Mapping[str, ir.Analysis]) -> None:
        self.solving, self._analyses = solving, analyses
        self._begun = self.done = 0
        self.left: dict[Trials, int] = {}

    def is_the_programs(self, name: str, analysis: ir.Analysis) -> bool:
        return name in self._analyses and self._analyses[name] == analysis

    def refusal(self) -> str | None:
        """Why the next case may not begin."""
        self._begun += 1
        if self.solving.stopping:
            return "the run was stopped before this case began"
        return f"the studies are past the limit of {limits.CASES:,} cases" if self._begun > limits.CASES else None

    def report(self) -> None:
        self.solving.progressed(self.done, self.done + sum(self.left.values()))


class Done(NamedTuple):
    found: Found | Diagnostic
    report: StudyReport


class Memory:
    """What is known of studies from earlier runs, as at a prompt. This one knows nothing.

    A `key` covers a study's own fields, and not what its subject takes from the rest of the program. `statement` is the
    top-level one that declares it.
    """

    def recall(self, statement: Span | None, key: Key) -> Done | None:
        return None

    def keep(self, statement: Span | None, key: Key, done: Done) -> None:
        """The study has just been run."""


class Agenda:
    """`waiting`, `reports` and `plans` are of the latest pass. A study is `waiting` once all that it needs is known.

    `plans` are the analyses of the first case of each study that is still to be run.
    """

    def __init__(self, ledger: Ledger | None = None, depth: int = 0, memory: Memory | None = None) -> None:
        self._memory = memory or Memory()
        self.statements: dict[str, Span | None] = {}
        """The top-level statement that declares each study, by its name."""
        self.ledger, self.depth = ledger or Ledger(Solving(), {}), depth
        self._done: dict[Key, Done] = {}
        self.begin_pass()

    def begin_pass(self) -> Callable[[Run, Item], Value]:
        self.names: list[str] = []
        self.waiting: dict[Key, Method] = {}
        self.reports: list[StudyReport] = []
        self.plans: list[Plan] = []
        self.cases = 0
        """How many the studies still to be run will have, if the first case of each is like the others."""
        self._uses: Counter[str] = Counter()
        return self._declare

    def within(self) -> Agenda:
        """For one case of one of these studies."""
        return Agenda(self.ledger, self.depth + 1)

    def tasks(self) -> list[Task[None]]:
        return [self._conduct(key, method) for key, method in self.waiting.items()]

    def case_ended(self, trials: Trials) -> None:
        if not self.depth:
            self.ledger.done += 1
            self.ledger.left[trials] = max(self.ledger.left[trials] - 1, 1)
            self.ledger.report()

    def _declare(self, run: Run, item: Item) -> Value:
        name, live = current_name(run, item.kind), run.mode is Mode.LIVE
        if live:
            self._uses[name] += 1
            name += f"~{self._uses[name]}" * (self._uses[name] > 1)
            self.names.append(name)
            self.statements[name] = run.position
        marks = item.marks | run.control
        ready = live and item.sound and not texts_of(marks, "pending") and not texts_of(marks, "unfinished")
        key = name, content_of(item) if ready and run.results else b""
        if key[1] and key not in self._done and (known := self._memory.recall(run.position, key)):
            self._done[key] = known
        try:
            if key in self._done:
                return self._findings(run, item, self._done[key])
            return self._plan(run, item, key, ready)
        except Fault as fault:
            return run.fail(fault, item.site_of(fault.argument), item.marks, follow=False)

    def _plan(self, run: Run, item: Item, key: Key, ready: bool) -> Value:
        marks = item.marks | run.control
        if (subject := subject_of(run, item.fields.get("of"))) is None:
            return Unknown(marks)
        trials = Trials(self, run, key[0], item, subject)
        method = METHODS[item.kind](trials)
        mode = Mode.LIVE if ready and method.expected() else Mode.UNDECIDED if run.mode is Mode.LIVE else run.mode
        unchecked = trials.example
        run.spend(limits.WORK // limits.STUDIES, item.site)
        if faults := trials.check(method.examples(), mode):
            run.diagnostics += faults
        elif ready and trials.example is unchecked:
            raise Fault("this study has no cases", "give it a table with columns", content=True)
        if trials.example is unchecked:
            return Unknown(marks)
        self.plans += trials.plans
        self.cases += method.expected() * (1 + trials.cases_within) if ready else 0
        if self.cases > limits.CASES:
            cause = f"the studies would have about {self.cases:,} cases, and the limit is {limits.CASES:,}"
            raise run.abort(item.site, cause)
        awaited = _awaited_by(trials)
        if ready and (self.depth or not awaited):
            self.waiting[key] = method
        if ready or texts_of(marks, "pending"):
            marks |= awaited | {Mark("pending", trials.name)}
        if trials.example.verdicts and item.kind == "study":
            run.shown[run.position] |= marks
        return blank(method.shape(), marks)

    def _findings(self, run: Run, item: Item, done: Done) -> Value:
        found, marks = done.found, item.marks | run.control
        if isinstance(found, Diagnostic):
            run.diagnostics.append(found)
            return Unknown(marks)
        self.reports.append(done.report)
        run.allow(item.identity, sum(done.report.counts.values()))
        run.verdicts += [(run.position, qualified(verdict, marks)) for verdict in found.verdicts]
        return found.value.marked(marks)

    def _conduct(self, key: Key, method: Method) -> Task[None]:
        trials, item = method.trials, method.item
        found: Found | Diagnostic
        try:
            found = yield from method.conduct()
        except Fault as fault:
            found = Diagnostic(item.site_of(fault.argument).node.span.location, fault.cause, fault.fix)
        report = StudyReport(
            name=trials.name,
            kind=item.kind,
            subject=trials.subject.name,
            counts=trials.counts,
            troubles=tuple(sorted(trials.troubles, key=lambda each: (len(each.case), each.case, each.why))),
            location=item.site.node.span.location,
            specimens=trials.specimens,
        )
        if not trials.put_off:
            self._done[key] = Done(found, report)
            self._memory.keep(self.statements[trials.name], key, self._done[key])
        if self.ledger.left.pop(trials, None) is not None:
            self.ledger.report()


def _awaited_by(trials: Trials) -> Marks:
    """What its example rests on that is still to be found, and is not its own."""
    own = f"{trials.name}["
    return frozenset(mark for mark in trials.example.marks if mark.kind == "pending" and not mark.text.startswith(own))


def _together(tasks: list[Task[None]]) -> Task[None]:
    yield tasks


def conduct(
    evaluate: Callable[[Agenda], Outcome],
    analyses: Mapping[str, ir.Analysis],
    solving: Solving,
    wanted: Collection[str] | None = None,
    memory: Memory | None = None,
) -> Outcome:
    """Repeats a pass until it meets no study that is still to be run. With `wanted`, no others are run."""
    ledger = Ledger(solving, analyses)
    agenda, put_off = Agenda(ledger, memory=memory), set[Key]()
    while True:
        outcome = evaluate(agenda)
        waiting = {key: each for key, each in agenda.waiting.items() if wanted is None or key[0] in wanted}
        if not waiting:
            return outcome._replace(assessment=replace(outcome.assessment, studies=tuple(agenda.reports)))
        agenda.waiting = {key: each for key, each in waiting.items() if key not in put_off}
        if not agenda.waiting:
            where = next(iter(waiting.values())).item.site.node.span.location
            raise ProgramError([Diagnostic(where, "a case of this study needs the study's own findings")])
        ledger.left = {each.trials: each.expected() for each in agenda.waiting.values()}
        ledger.report()
        with room_to_recurse():
            complete(_together(agenda.tasks()), solving)
        late = {key for key, each in agenda.waiting.items() if each.trials.put_off}
        put_off = put_off | late if len(late) == len(agenda.waiting) else set()
