"""What a program concludes, as data for a terminal, a report or a file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from .diagnostics import Diagnostic, Location
from .units import Dimension
from .values.core import Value, texts_of, why_partial

if TYPE_CHECKING:
    from rcm.solver.results import Result

    from .evaluation.run import Run
    from .evaluation.scope import Function
    from .lowering.analysis import Plan


@dataclass(frozen=True, kw_only=True)
class Output:
    """`why_partial` is whatever feeds it and gave no answer. It is `collapsed` if an analysis that feeds it is.

    `outside` lists the ranges of validity that were left.
    """

    name: str
    value: Value
    why_partial: str
    outside: tuple[str, ...]
    doc: str
    location: Location
    collapsed: bool = False

    @property
    def partial(self) -> bool:
        return bool(self.why_partial)

    @classmethod
    def of(cls, name: str, value: Value, doc: str, location: Location) -> Output:
        marks = value.all_marks
        return cls(
            name=name,
            value=value,
            why_partial=why_partial(marks),
            collapsed=bool(texts_of(marks, "collapsed")),
            outside=texts_of(marks, "invalid"),
            doc=doc,
            location=location,
        )


@dataclass(frozen=True, kw_only=True)
class Working:
    """One `let` of a rule: a line of its hand calculation."""

    name: str
    formula: str
    value: Value


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """`message` is complete: it says so if an analysis is `unfinished` or `collapsed`, or a range is left.
    `unfinished` also names the cases that ended in an error, and `why_partial` tells them apart.

    `subject` says which turn of a loop was assessed, such as a row's id. `measure` is the value that was graded, and
    `criterion` the band that it fell in. `validity` is each `valid` condition as written. `origin` is the rule and the
    pass that called it, from which `calculation.hand_calculation` works it out again.
    """

    rule: str
    grade: str
    message: str
    subject: str | None
    source: str | None
    doc: str
    inputs: Mapping[str, Value]
    workings: tuple[Working, ...]
    measure: Value
    criterion: str
    validity: tuple[str, ...]
    outside: tuple[str, ...]
    unfinished: tuple[str, ...]
    location: Location
    collapsed: tuple[str, ...] = ()
    why_partial: str = ""
    origin: tuple[Function, Run] = field(compare=False, repr=False)

    @property
    def valid(self) -> bool:
        return not self.outside


@dataclass(frozen=True, kw_only=True)
class Curve:
    """Points in SI, with NaN for a gap. `low` and `high` are the edges of any band.

    `collapsed` are the places of points from cases that collapsed. Curves of one `colour` differ in `variant`.
    """

    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: str = "lines"
    low: tuple[float, ...] = ()
    high: tuple[float, ...] = ()
    collapsed: tuple[int, ...] = ()
    colour: int = 0
    variant: int = 0


@dataclass(frozen=True, kw_only=True)
class Plot:
    """`left_out` says in words what could not be drawn."""

    title: str
    x_label: str
    y_label: str
    x_dimension: Dimension
    y_dimension: Dimension
    curves: tuple[Curve, ...]
    location: Location
    why_partial: str = ""
    x_log: bool = False
    y_log: bool = False
    left_out: tuple[str, ...] = ()

    @property
    def partial(self) -> bool:
        return bool(self.why_partial)

    def values(self, axis: str) -> list[float]:
        """All that the axis "x" or "y" must cover."""
        log = self.x_log if axis == "x" else self.y_log
        columns = (each for it in self.curves for each in ((it.x,) if axis == "x" else (it.y, it.low, it.high)))
        return [value for column in columns for value in column if (value > 0 if log else value == value)]


@dataclass(frozen=True, kw_only=True)
class Assumption:
    """A field of a model that the program left to its default. `basis` says how one that varies is worked out."""

    owner: str
    field: str
    value: Value
    basis: str = ""


@dataclass(frozen=True, kw_only=True)
class Trouble:
    """Why a case, or an analysis in it, gave no answer. It has a `fault` if its input was wrong."""

    case: str
    why: str
    fault: Diagnostic | None = None


class Specimen(NamedTuple):
    """An analysis of a study's first case, which stands for those of the others in a report."""

    plan: Plan
    result: Result | None = None


@dataclass(frozen=True, kw_only=True)
class StudyReport:
    """`counts` are of its cases, by their outcome. `troubles` and `specimens` include those of studies within it."""

    name: str
    kind: str
    subject: str
    counts: Mapping[str, int]
    troubles: tuple[Trouble, ...]
    location: Location
    specimens: tuple[Specimen, ...] = field(default=(), compare=False, repr=False)

    @property
    def finished(self) -> bool:
        return not (self.troubles or self.counts["unfinished"] or self.counts["error"])


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """Each part is in the order of the source. `unsettled` says, by name, why site responses did not finish."""

    outputs: Mapping[str, Output]
    verdicts: tuple[Verdict, ...]
    plots: tuple[Plot, ...]
    unsettled: Mapping[str, str] = field(default_factory=dict)
    studies: tuple[StudyReport, ...] = ()
