"""`back_analysis`: the arguments with which a model gives what was measured, and what it then forecasts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isnan
from typing import TYPE_CHECKING

from ..values.core import (
    CLEAN,
    NAN,
    Boolean,
    Fault,
    List,
    Marks,
    Missing,
    Quantity,
    Record,
    Text,
    Unknown,
    Value,
    marks_of,
)
from ..values.subjects import Findings
from .cases import Case, blank, doubts, table_of
from .measurements import Measurements, dimension_in, number_of
from .method import Found, Method
from .ranges import ranges_in
from .scheduling import Task
from .trials import Inputs, Trials

if TYPE_CHECKING:
    from ..uncertainty.fitting import Fit
    from ..uncertainty.patches import Array, Point
    from .trust import Trust

_BAND = "value", "low", "high"
_LEADING = 1, 2 / 3, 1 / 3, 0
"""Shares of the way through a list."""


def _entries(value: Value) -> tuple[Value, ...]:
    return value.items or () if isinstance(value, List) else (value,)


class BackAnalysis(Method):
    def __init__(self, trials: Trials) -> None:
        super().__init__(trials)
        self._ranges = ranges_in(self.item.fields.get("vary"))
        if self._ranges:
            trials.check_names([each.name for each in self._ranges], "vary")
        self._measured = Measurements(self.item)
        self._tried: list[tuple[Sequence[float], Case]] = []
        self._cases: dict[bytes, Case] = {}
        """Those that predicted every reading, by their place."""
        self._lengths: dict[str, int] = {}
        """Of each forecast, in the first of those."""
        self._leading: list[int] = []
        """The targets that get cases of their own: each single forecast, and a few entries of each list."""

    def _arguments(self, place: Sequence[float]) -> dict[str, Value]:
        return {each.name: each.at(share) for each, share in zip(self._ranges, place, strict=True)}

    def _inputs(self, place: Sequence[float], position: int) -> Inputs:
        return Inputs(self._arguments(place), "vary", Unknown(), position)

    def _forecasts(self) -> dict[str, Value]:
        """An example of each result that is a number or a list of them, and is not fitted."""
        fitted = *self._measured.columns, *(each.name for each in self._ranges)
        results = {name: it for name, it in self.trials.example.results.items() if name not in fitted}
        entries = {name: it.sample if isinstance(it, List) else it for name, it in results.items()}
        return {name: results[name] for name, it in entries.items() if isinstance(it, Quantity | Missing | Unknown)}

    def examples(self) -> Iterator[Inputs]:
        return (self._inputs([share] * len(self._ranges), 1) for share in (0.5, 0.1, 0.9) if self._ranges)

    def shape(self) -> Value:
        self._measured.check(self.trials.subject.name, self.trials.example.results)
        estimates = {
            each.name: Record({**dict.fromkeys(_BAND, each.at(0)), "state": Text(None)}) for each in self._ranges
        }
        bands: dict[str, Value] = {}
        for name, example in self._forecasts().items():
            dimension = dimension_in(example)
            band = Record(dict.fromkeys(_BAND, Quantity(NAN, dimension) if dimension else Unknown()))
            bands[name] = List([band]) if isinstance(example, List) else band if dimension else Unknown()
        numbers = dict.fromkeys(("chi_square", "degrees_of_freedom"), Quantity(NAN))
        return Findings(
            {"summary": Text(None), "estimates": Record(estimates), "forecast": Record(bands)}
            | {"plausible": Boolean(None), **numbers, "residuals": self._measured.residuals(None)}
            | {"trials": self._trials()}
        )

    def _points(self) -> int:
        return int(self.item.optional("points") or 2 * len(self._ranges) + 3)

    def expected(self) -> int:
        return self._points() + 4 * len(self._ranges) + 6

    def conduct(self) -> Task[Found]:
        from ..uncertainty.fitting import fit

        asking = fit(len(self._ranges), self._points(), self.item.number("confidence"), self._leading)
        try:
            places = next(asking)
            while True:
                inputs = [self._inputs(it.tolist(), at) for at, it in enumerate(places, len(self._tried) + 1)]
                cases: list[Case] = yield map(self.trials.case, inputs)
                places = asking.send([self._point(*pair) for pair in zip(places, cases, strict=True)])
        except StopIteration as end:
            found: Fit | None = end.value
        marks = frozenset(mark for mark in doubts(case for _, case in self._tried) if mark.kind == "unfinished")
        if found:
            return Found(self._findings(found, marks))
        if not marks:
            raise Fault("no case predicted every reading", "see that none is missing from its results", argument="of")
        shape = self.shape()
        assert isinstance(shape, Record)
        return Found(
            Findings({name: blank(it, marks) for name, it in shape.fields.items()} | {"trials": self._trials()})
        )

    def _point(self, place: Array, case: Case) -> Point | None:
        import numpy as np

        from ..uncertainty.patches import Point

        self._tried.append((place.tolist(), case))
        if not case.ended or any(map(isnan, misfits := self._measured.misfits(case.results))):
            return None
        self._cases[place.tobytes()] = case
        targets = place.tolist()
        for name in self._forecasts():
            entries = _entries(case.results[name])
            if entries and name not in self._lengths:
                self._leading += dict.fromkeys(len(targets) + round(it * (len(entries) - 1)) for it in _LEADING)
            if self._lengths.setdefault(name, len(entries)) != len(entries):
                raise Fault(f"`{name}` is forecast, so it must be as long in every case", argument="of")
            targets += map(number_of, entries)
        return Point(place, np.clip(misfits, -1e50, 1e50), np.array(targets))

    def _trials(self) -> List:
        def row(place: Sequence[float], case: Case, ran: bool = True) -> Record:
            total = sum(each * each for each in self._measured.misfits(case.results)) if ran and case.ended else NAN
            own = Missing("it did not predict every reading", Quantity(0).dimension) if ran else Quantity(NAN)
            results = {"chi_square": Quantity(min(total, 1e100)) if total == total else own}
            return case._replace(results=results).row(self._arguments(place))

        return table_of([row(*each) for each in self._tried], row([0] * len(self._ranges), self.trials.example, False))

    def _of_predictions(self, cases: Sequence[Case]) -> Marks:
        return marks_of(case.results[column] for case in cases for column in self._measured.columns)

    def _findings(self, fit: Fit, marks: Marks) -> Value:
        from .trust import Trust

        best = self._cases[fit.best.point.place.tobytes()]
        fitting = [self._cases[point.place.tobytes()] for point in fit.fitting]
        trust = Trust(fit, self._ranges, len(self._measured.readings), *map(self._of_predictions, ([best], fitting)))
        own = marks | trust.of_all | doubts([best])
        estimates = {}
        for index, each in enumerate(self._ranges):
            values = (each.at(float(point.place[index])) for point in (fit.best.point, *fit.ends[index]))
            band = {
                name: it.marked(own | trust.of_estimate[index][name]) for name, it in zip(_BAND, values, strict=True)
            }
            estimates[each.name] = Record({**band, "state": Text(trust.states[index], marks)})
        statistics = {
            "plausible": Boolean(fit.plausible, marks),
            "chi_square": Quantity(fit.best.point.chi_square, marks=marks),
            "degrees_of_freedom": Quantity(float(fit.freedom), marks=marks),
        }
        return Findings(
            {"summary": Text(trust.summary, marks), "estimates": Record(estimates)}
            | {"forecast": self._forecast(fit, trust, marks | trust.of_all), **statistics}
            | {"residuals": self._measured.residuals(best.results).marked(marks), "trials": self._trials()}
        )

    def _forecast(self, fit: Fit, trust: Trust, marks: Marks) -> Record:
        """An end of a band bears the marks of every case that fits, so a collapse in any of them fails a rule on it."""
        places = dict.fromkeys(point.place.tobytes() for point in (fit.best.point, *fit.fitting))
        cases = [self._cases[place] for place in places]
        bands: dict[str, Value] = {}
        target = len(self._ranges)
        for name in self._forecasts():
            rows = []
            for entries in zip(*(_entries(case.results[name]) for case in cases), strict=True):
                shared = CLEAN.union(*(case.results[name].marks for case in cases), *(it.marks for it in entries))
                absent = len({isinstance(each, Missing) for each in entries}) > 1
                of_ends = marks | trust.of_band(target, name, absent, shared)
                value = entries[0].marked(marks | trust.of_best | cases[0].results[name].marks)
                dimension = dimension_in(List(entries))
                numbers = [float(end.targets[target]) for end in fit.ends[target]]
                ends = [Quantity(it, dimension) if dimension and not isnan(it) else entries[0] for it in numbers]
                rows.append(Record({"value": value, "low": ends[0].marked(of_ends), "high": ends[1].marked(of_ends)}))
                target += 1
            bands[name] = List(rows) if isinstance(cases[0].results[name], List) else rows[0]
        return Record(bands)
