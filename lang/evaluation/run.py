"""The state of one pass over a program."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from enum import Enum
from itertools import chain, count
from typing import TYPE_CHECKING, Any

from .. import limits
from ..assessment import Plot, Verdict
from ..diagnostics import Diagnostic
from ..spelling import suggest
from ..syntax import nodes as n
from ..syntax.source import Span
from ..values.core import CLEAN, Fault, Marks, Unknown, Value, texts_of
from ..values.expectations import RangeFault
from ..values.items import Item, Judgement
from .blame import blame, is_name
from .scope import Binding, Function, Given, Module, Scope, Site

if TYPE_CHECKING:
    from rcm.solver import ir
    from rcm.solver.results import Result

    from ..files import Files
    from ..lowering.analysis import Plan

Handler = Callable[["Run", Any, Scope], Value]
Results = Callable[[str, "ir.Analysis"], "Result | None"]
Studies = Callable[["Run", Item], Value]
"""Gives what a study finds."""
Path = list[str | tuple[Value, int]]
_MOST_AT_ONE_PLACE = 3
_MOST_COMPARED = 50_000
"""Names that one pass compares with misspelt ones. Finding the nearest of very many, again and again, is slow."""


class Mode(Enum):
    """Code that does not run is evaluated all the same, for its names and dimensions."""

    LIVE = 0
    UNDECIDED = 1
    """It may run: that hangs on a value that is not known."""
    UNTAKEN = 2


class Abort(Exception):
    """A limit was passed, and going on would be slow. The reason is already among the diagnostics."""


class Awaited(Exception):
    """Raised by `Results` for an analysis that is still to be solved."""


class Run:
    """With no `results` it checks the program and finds its analyses. With them, it judges."""

    def __init__(
        self, handlers: Mapping[type, Handler], files: Files, settings: Mapping[str, str], results: Results | None
    ) -> None:
        self._handlers, self.files, self.settings, self.results = handlers, files, settings, results
        self.diagnostics: list[Diagnostic] = []
        self.modules: dict[str, Module | None] = {}
        self.plans: dict[object, Plan] = {}
        self.verdicts: list[tuple[Span | None, Verdict]] = []
        self.plots: list[tuple[Span | None, Plot]] = []
        self.work = limits.WORK
        self.list_length = limits.LIST_LENGTH
        self.mode = Mode.LIVE
        self.control: Marks = CLEAN
        """The marks on whatever decided that this code runs."""
        self.path: Path = []
        """The names and turns of loops that led here, from which an analysis takes its name."""
        self.shown: dict[Span | None, Marks] = defaultdict(frozenset)
        """The marks of what each top-level statement shows."""
        self.position: Span | None = None
        """The current top-level statement, by which verdicts and plots are put in order."""
        self.calls: list[Function] = []
        self.forcing: list[Binding] = []
        self.tried: set[object] = set()
        self.models: dict[n.Band, Judgement] = {}
        """One judgement in each band of a rule, which those made in batches follow."""
        self._allowances: set[object] = set()
        self.analysis_names: Counter[str] = Counter()
        self.unsettled: dict[str, str] = {}
        """Why each iteration that a built-in function made did not settle, by name."""
        self.studies: Studies = lambda run, item: Unknown(item.marks)
        self.outer: Run | None = None
        """If this is one case of a study, the pass that declared the study."""
        self.program: Scope | None = None
        """If the case is a whole program, its names."""
        self.arguments: Mapping[str, Given] = {}
        """What that program's parameters are given."""
        self._start: Path = []
        self._reported: set[object] = set()
        self._crowding: Counter[object] = Counter()
        self._compared = 0

    @property
    def root(self) -> Run:
        return self.outer.root if self.outer else self

    def of_case(self, results: Results | None, studies: Studies, path: Path) -> Run:
        """A pass that sees all that this one has defined, but has its own faults, analyses and limits."""
        run = Run(self._handlers, self.files, {}, results)
        run.outer, run.studies, run._start, run.path = self, studies, path, list(path)
        run.modules, run.plans, run.list_length = self.modules, dict(self.plans), self.list_length
        run.work += (self.list_length - limits.LIST_LENGTH) * limits.WORK_PER_ROW
        return run

    def evaluate(self, node: n.Spanned, scope: Scope) -> Value:
        """Never raises a `Fault`: it is reported, and the value is then unknown."""
        self.work -= 1
        if self.work < 0:
            self.spend(0, Site(node, scope))
        try:
            return self._handlers[type(node)](self, node, scope)
        except Fault as fault:
            return self.fail(fault, Site(node, scope))

    def spend(self, steps: int, site: Site) -> None:
        self.work -= steps
        if self.work < 0:
            cause = f"the program takes more than the limit of {limits.WORK:,} steps to evaluate"
            raise self.abort(site, cause, "look for a recursion that branches, or loops within loops")

    def allow(self, reason: object, rows: int) -> None:
        """Raises the limits on work and on lists, once for each reason."""
        if reason not in self._allowances:
            self._allowances.add(reason)
            self.work += rows * limits.WORK_PER_ROW
            self.list_length += rows

    def leave_unsettled(self, name: str, why: str) -> str:
        """Makes it count as an analysis that did not finish, under the name that is returned."""
        names = (f"{name}~{turn}" if turn > 1 else name for turn in count(1))
        return next(each for each in names if self.unsettled.setdefault(each, why) == why)

    def abort(self, site: Site, cause: str, fix: str | None = None) -> Abort:
        self.diagnostics.append(Diagnostic(blame(site, False)[0].node.span.location, cause, fix))
        return Abort()

    def fail(self, fault: Fault, site: Site, marks: Marks = CLEAN, *, follow: bool | None = None) -> Unknown:
        """Reports a fault, unless it lies in content that will not be used, or that an unfinished analysis gave."""
        marks |= self.control
        if fault.content:
            written_out = isinstance(fault, RangeFault) and not n.names_in(site.node)
            if not written_out and (self.mode is not Mode.LIVE or texts_of(marks, "unfinished")):
                return Unknown(marks)
        self.report(site, fault.cause, fault.fix, follow=is_name(site.node) if follow is None else follow)
        return Unknown(marks)

    def suggest(self, word: str, *known: Collection[str]) -> str | None:
        self._compared += sum(map(len, known))
        return suggest(word, chain(*known)) if self._compared <= _MOST_COMPARED else None

    def report(self, site: Site, cause: str, fix: str | None = None, *, follow: bool = False) -> Unknown:
        if self._crowding[site.node] < _MOST_AT_ONE_PLACE * limits.DIAGNOSTICS:
            self._crowding[site.node] += 1
            self._record(site, cause, fix, follow)
        elif self.diagnostics:
            # Every row of a long table has this fault, and going through the rest would only be slow.
            raise Abort
        return Unknown()

    def _record(self, site: Site, cause: str, fix: str | None, follow: bool) -> None:
        target, notes = blame(site, follow)
        span = target.node.span
        # One wrong argument may be used in many places, but it is one fault.
        keys = {(span, cause), target if target != site and not isinstance(target.node, n.Call) else (span, cause)}
        if keys & self._reported or (site.node.span, cause) in self._reported:
            return
        self._reported |= keys
        self._crowding[span] += 1
        if self._crowding[span] <= _MOST_AT_ONE_PLACE:
            self.diagnostics.append(Diagnostic(span.location, cause, fix, tuple(notes)))
        if len(self.diagnostics) >= limits.DIAGNOSTICS:
            raise self.abort(site, f"checking stops here, at the limit of {limits.DIAGNOSTICS} errors")

    @contextmanager
    def under(self, marks: Marks, mode: Mode = Mode.LIVE) -> Iterator[None]:
        """Evaluates code that a value with these marks has chosen, may choose, or has passed over."""
        before = self.mode, self.control
        self.mode, self.control = mode if mode.value > self.mode.value else self.mode, self.control | marks
        try:
            yield
        finally:
            self.mode, self.control = before

    def untried(self, node: n.Spanned, scope: Scope) -> bool:
        """Whether code that is passed over still needs checking: once for each place that it is called from."""
        if answer := self.is_untried(node, scope):
            self.tried.add(_trial(node, scope))
        return answer

    def is_untried(self, node: n.Spanned, scope: Scope) -> bool:
        """The same, for one who will not do the checking."""
        return self.results is None and _trial(node, scope) not in self.tried

    def value_of(self, binding: Binding, site: Site) -> Value:
        """Top-level names are evaluated when first needed, and not under the conditions of whatever needs them."""
        if binding.value is not None:
            return binding.value
        assert binding.statement is not None
        if self.outer and binding.statement.scope is not self.program:
            value = self.outer.value_of(binding, site)
            self.plans = self.outer.plans | self.plans
            return value
        if binding in self.forcing:
            cycle = [_name_of(other) for other in (*self.forcing[self.forcing.index(binding) :], binding)]
            return self.report(site, f"`{cycle[0]}` depends on itself: {' → '.join(cycle)}", "break the circle")
        node, scope = binding.statement
        before = self.mode, self.control, self.path, self.position, self.calls
        self.mode, self.control, self.position, self.calls = Mode.LIVE, CLEAN, node.span, []
        self.path = list(self._start)
        self.forcing.append(binding)
        binding.value = self.evaluate(node, scope)
        self.forcing.pop()
        self.mode, self.control, self.path, self.position, self.calls = before
        return binding.value


def _trial(node: n.Spanned, scope: Scope) -> object:
    return node, scope.frame.site.node if scope.frame and scope.frame.site else None


def _name_of(binding: Binding) -> str:
    label = n.defined_by(binding.statement.node) if binding.statement else None
    return label.name if label else "?"
