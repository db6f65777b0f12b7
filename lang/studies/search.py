"""`search`: the values of one argument at which a grade changes, by a scan and then by halving."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, log2
from typing import NamedTuple

from ..functions.maths import common_dimension
from ..units import RATIO, format_quantity
from ..values.core import CLEAN, GRADES, NAN, Fault, Grade, List, Mark, Marks, Missing, Quantity, Record, Text, Value
from ..values.subjects import Findings
from .cases import Case, doubts, table_of, undecided
from .method import Found, Method
from .scheduling import Task
from .trials import Inputs, Trials

_FINEST = 1e-9
"""Of the range."""
_SHARES = 1 / 2, 1 / 4, 3 / 4
"""Where a bracket is cut. The later ones are for when the case before gives no grade."""


class _Point(NamedTuple):
    value: float
    case: Case


class Search(Method):
    def __init__(self, trials: Trials) -> None:
        super().__init__(trials)
        fields = self.item.fields
        name = fields.get("vary")
        self._name = name.value if isinstance(name, Text) else None
        if self._name is not None:
            trials.check_names([self._name], "vary")
        numbers = {key: it for key in ("from", "to", "within") if isinstance(it := fields.get(key), Quantity)}
        self._bounded = "from" in numbers and "to" in numbers
        try:
            self._dimension = common_dimension(*numbers.values()) if numbers else RATIO
        except Fault as fault:
            raise Fault(f"`from`, `to` and `within` must be alike: {fault.cause}", fault.fix) from None
        self._start, self._end = (numbers[key].value if key in numbers else NAN for key in ("from", "to"))
        span = abs(self._end - self._start)
        self._within = numbers["within"].value if "within" in numbers else span / 100
        if span == 0:
            raise Fault("`from` and `to` are the same", "give a range to search", content=True, argument="to")
        if self._within < _FINEST * span:
            raise Fault("`within` must be above a billionth of the range", content=True, argument="within")
        self._tried: list[_Point] = []

    def _quantity(self, value: float) -> Quantity:
        return Quantity(value, self._dimension)

    def _inputs(self, value: float) -> Inputs:
        return Inputs({self._name or "": self._quantity(value)}, "vary", self._quantity(value))

    def examples(self) -> Iterator[Inputs]:
        return map(self._inputs, (self._start, self._end) if self._bounded and self._name is not None else ())

    def shape(self) -> Value:
        if self.trials.gives_no_grade:
            cause = f"a search follows a grade, but `{self.trials.subject.name}` gives none"
            raise Fault(cause, "make it give or assess the verdict of a rule", argument="of")
        return self._findings([], CLEAN)

    def expected(self) -> int:
        points = int(self.item.number("points"))
        return points + max(ceil(log2(abs(self._end - self._start) / (points - 1) / self._within)), 0)

    def conduct(self) -> Task[Found]:
        gaps = int(self.item.number("points")) - 1
        values = [self._start + (self._end - self._start) * index / gaps for index in range(gaps)] + [self._end]
        scan: list[_Point] = yield map(self._try, values)
        graded = [point for point in scan if self._side(point) is not None]
        found = yield [self._narrow(*pair) for pair in pairwise(graded)]
        self._tried.sort(key=lambda point: abs(point.value - self._start))
        brackets = [bracket for each in found for bracket in each]
        cases = [point.case for point in self._tried]
        return Found(self._findings(brackets, doubts(cases) | undecided(self.trials.name, cases)))

    def _try(self, value: float) -> Task[_Point]:
        self._tried.append(point := _Point(value, (yield from self.trials.case(self._inputs(value)))))
        return point

    def _side(self, point: _Point) -> int | None:
        """Higher is worse."""
        if point.case.grade == "inconclusive":
            return None
        rank = GRADES.index(point.case.grade)
        return int(rank >= GRADES.index(self.item.text("reaches"))) if "reaches" in self.item.fields else rank

    def _is_beyond(self, point: _Point) -> bool:
        return self._side(point) == (1 if "reaches" in self.item.fields else GRADES.index("fail"))

    def _narrow(self, near: _Point, far: _Point) -> Task[list[tuple[_Point, _Point]]]:
        if self._side(near) == self._side(far):
            return []
        if abs(far.value - near.value) > self._within * (1 + _FINEST):
            for share in _SHARES:
                value = near.value + share * (far.value - near.value)
                known = next((point for point in self._tried if point.value == value), None)
                middle = known or (yield from self._try(value))
                if self._side(middle) is not None:
                    before, after = yield [self._narrow(near, middle), self._narrow(middle, far)]
                    return [*before, *after]
        return [(near, far)]

    def _change(self, near: _Point, far: _Point, marks: Marks) -> Record:
        """The value is on the safe side: the better grade was found there."""
        better, worse = sorted((near, far), key=lambda point: GRADES.index(point.case.grade))
        values = {"value": self._quantity(better.value), "worse_at": self._quantity(worse.value)}
        return Record({**values, "before": Grade(near.case.grade), "after": Grade(far.case.grade)}, marks)

    def _row(self, point: _Point) -> Record:
        grade = Grade(point.case.grade, point.case.marks)
        return point.case.row({self._name or "": self._quantity(point.value), "grade": grade})

    def _findings(self, brackets: list[tuple[_Point, _Point]], marks: Marks) -> Value:
        changes = [self._change(*bracket, marks) for bracket in brackets]
        ends = " to ".join(format_quantity(end, self._dimension) for end in (self._start, self._end) if end == end)
        grades = " or ".join(dict.fromkeys(point.case.grade for point in self._tried))
        why = f"the grade is {grades} from {ends}"
        value = changes[0].fields["value"] if changes else Missing(why, self._dimension)
        if not changes and any(self._is_beyond(point) for point in self._tried):
            # A limit that lies before the range must not be taken for one that is never reached.
            value = value.marked(frozenset({Mark("invalid", f"`{self.trials.name}` found no safe value: {why}")}))
        blank = (
            dict.fromkeys(("value", "worse_at"), self._quantity(NAN)),
            dict.fromkeys(("before", "after"), Grade(None)),
        )
        return Findings(
            {
                "value": value.marked(marks),
                "changes": List(changes, marks, Record({**blank[0], **blank[1]})),
                "trials": table_of(list(map(self._row, self._tried)), self._row(_Point(NAN, self.trials.example))),
            }
        )
