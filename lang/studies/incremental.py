"""`incremental`: each record is scaled up until the structure fails, and its capacity is bracketed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ..evaluation.run import Mode
from ..spelling import listing
from ..units import RATIO, format_quantity
from ..values.core import GRADES, NAN, Boolean, Fault, Grade, List, Missing, Quantity, Record, Text, Value
from ..values.expectations import Number
from ..values.items import Motion
from ..values.subjects import Findings
from .cases import COLLAPSED, FINISHED, Case, doubts, table_of, undecided
from .hunting import Hunt, Ladder
from .method import Found, Method
from .scheduling import Solved, Task
from .settling import has_settled, motions_in
from .shocks import AFTERSHOCK, MEASURES, MOTION, Earthquake, records_of
from .trials import Inputs, Trials

if TYPE_CHECKING:
    from rcm.solver import ir

_TAILS = 1, 3, 9
"""Multiples of `quiet` that follow the last shock, each tried if the one before left the structure on its way."""
_OWN = "record", "intensity", "scale", "failed"
_LONGEST_NAME = 36


class _Run(NamedTuple):
    intensity: float
    case: Case
    failed: bool | None


class _Course(NamedTuple):
    """The runs of one record, from the weakest, and three intensities among them."""

    record: Earthquake
    runs: list[_Run]
    safe: float | None = None
    failed: float | None = None
    safe_again: float | None = None


class Incremental(Method):
    def __init__(self, trials: Trials) -> None:
        super().__init__(trials)
        fields = self.item.fields
        self._read_intensities()
        if AFTERSHOCK in fields and "main_shock" in fields:
            fix = "with `aftershock` both shocks grow, and with `main_shock` only the second: give one"
            raise Fault("`aftershock` and `main_shock` each say how strong the shocks are", fix, argument="main_shock")
        self._records = records_of(trials.context, self.item) if self._dimension else []
        if self._records:
            if MOTION not in trials.subject.parameters:
                cause = f"`{trials.subject.name}` takes no `{MOTION}`"
                raise Fault(cause, f"give it a parameter `{MOTION}: Motion`, for the scaled record", argument="of")
            trials.check_names([*self._records[0].main.components, *self._records[0].others], "records")
        held = len(self.item.entries("main_shock"))
        if self._records and self._records[0].known and held not in (0, 1, len(self._records)):
            cause = f"there are {held} main shocks for {len(self._records)} records"
            raise Fault(cause, "give one, or one for each", content=True, argument="main_shock")

    def _read_intensities(self) -> None:
        fields, measure = self.item.fields, self.item.fields.get("intensity")
        name = measure.value if isinstance(measure, Text) else None
        self._dimension = MEASURES.get(name or "")
        if name == "sa" and "period" not in fields:
            raise Fault('"sa" needs a `period`', "give the structure's first natural period", argument="intensity")
        for field in ("period", "damping"):
            if name not in ("sa", None) and field in self.item.sites:
                raise Fault(f'`{field}` is only for an intensity of "sa"', "leave it out", argument=field)
        for field in ("from", "to", "main_shock"):
            for value in self.item.entries(field):
                try:
                    number = Number(self._dimension).accept(value, field)
                except Fault as fault:
                    raise Fault(f'for "{name}", {fault.cause}', fault.fix, argument=field) from None
                if isinstance(number, Quantity) and number.value <= 0:
                    raise Fault(f"`{field}` must be above zero", content=True, argument=field)
        if self._number("to") <= self._number("from"):
            raise Fault("`to` must be above `from`", content=True, argument="to")
        if self._number("to") > 1e4 * self._number("from"):
            raise Fault("`to` is over 10,000 times `from`", "check their units", content=True, argument="to")

    def _number(self, field: str, index: int = 0) -> float:
        values = self.item.entries(field)
        value = values[index % len(values)] if values else None
        return value.value if isinstance(value, Quantity) else NAN

    def _ladder(self) -> Ladder:
        return Ladder(*map(self._number, ("from", "to", "within", "growth")))

    def _quantity(self, intensity: float) -> Quantity:
        return Quantity(intensity, self._dimension or RATIO)

    def _words(self, intensity: float) -> str:
        return format_quantity(intensity, self._dimension or RATIO, digits=5)

    def _inputs(self, index: int, intensity: float, tail: int = 1) -> Inputs:
        record, quiet = self._records[index], self._number("quiet")
        if "main_shock" in self.item.fields:
            first, second = self._number("main_shock", index), intensity
        else:
            first, second = intensity, intensity * self._number(AFTERSHOCK) if AFTERSHOCK in self.item.fields else 0.0
        name = record.name if len(record.name) <= _LONGEST_NAME else f"{index + 1}: {record.name[:_LONGEST_NAME]}"
        key = Text(f"{name}, {self._words(intensity)}" if intensity == intensity else name)
        return Inputs({**record.motions(first, second, quiet, tail * quiet), **record.others}, "records", key)

    def examples(self) -> Iterator[Inputs]:
        return (self._inputs(index, self._number("from")) for index in range(len(self._records)))

    def shape(self) -> Value:
        example, subject = self.trials.example, self.trials.subject.name
        if taken := [name for name in _OWN if name in example.results]:
            cause = f"this study has its own column {listing(taken)}"
            raise Fault(cause, f"give that result of `{subject}` another name", argument="of")
        if "reaches" in self.item.fields and self.trials.gives_no_grade:
            cause = f"`reaches` follows a grade, but `{subject}` gives none"
            raise Fault(cause, "make it give or assess the verdict of a rule", argument="of")
        decided = self.item.sound and not self.item.marks and self.trials.context.run.mode is Mode.LIVE
        if decided and not example.marks:
            self._check_can_collapse(example)
        blank = _Course(self._records[0], [_Run(NAN, example, None)], NAN, NAN, NAN)
        return self._findings([blank])

    def _check_can_collapse(self, case: Case) -> None:
        """Of a case that rests on no analysis in time."""
        if "reaches" not in self.item.fields and not isinstance(case.results.get(COLLAPSED), Boolean):
            cause = f"`{self.trials.subject.name}` can never collapse: its results rest on no analysis with a `shake`"
            raise Fault(cause, "give `reaches = fail` to follow its grade, or a result `collapsed`", argument="of")

    def expected(self) -> int:
        extra = self._number("beyond") + self._number("fill") + ("main_shock" in self.item.fields)
        return len(self._records) * (self._ladder().usual_runs + int(extra))

    def conduct(self) -> Task[Found]:
        courses: list[_Course] = yield map(self._follow, range(len(self._records)))
        return Found(self._findings(courses))

    def _follow(self, index: int) -> Task[_Course]:
        record, ladder, runs = self._records[index], self._ladder(), list[_Run]()
        if "main_shock" in self.item.fields:
            runs.append(alone := (yield from self._run(index, 0.0)))
            if alone.failed is not False:
                return _Course(record, runs, failed=0.0 if alone.failed else None)
        hunt = Hunt(ladder)
        for rung in hunt.rungs(int(self._number("fill")), int(self._number("beyond"))):
            runs.append(run := (yield from self._run(index, ladder.intensity(rung))))
            hunt.failures[rung] = run.failed
        ends = (None if rung is None else ladder.intensity(rung) for rung in (hunt.safe, hunt.failed, hunt.safe_again))
        return _Course(record, sorted(runs, key=lambda run: run.intensity), *ends)

    def _run(self, index: int, intensity: float) -> Task[_Run]:
        for tail in _TAILS:
            inputs, solved = self._inputs(index, intensity, tail), dict["ir.Analysis", Solved]()
            case = yield from self.trials.attempt(inputs, solved)
            if case.outcome == FINISHED and not any(any(motions_in(each)) for each in solved):
                self._check_can_collapse(case)
            if (failed := self._has_failed(case)) is not False or _stands(inputs, solved):
                return _Run(intensity, self.trials.count(case), failed)
        spell = f"{_TAILS[-1] * self._number('quiet'):g} s"
        why = f"it may still be falling: in {spell} of quiet, it was not seen to stop or swing back"
        return _Run(intensity, self.trials.count(self.trials.unfinished(case.name, why)), None)

    def _has_failed(self, case: Case) -> bool | None:
        said = case.results.get(COLLAPSED)
        if not case.ended:
            return None
        if case.outcome == COLLAPSED or (isinstance(said, Boolean) and said.value):
            return True
        if "reaches" not in self.item.fields:
            return False
        if case.grade == "inconclusive":
            return None
        return GRADES.index(case.grade) >= GRADES.index(self.item.text("reaches"))

    def _row(self, record: Earthquake, run: _Run) -> Record:
        shock = record.aftershock if "main_shock" in self.item.fields else record.main
        own: dict[str, Value] = {
            "record": Text(record.name),
            "intensity": self._quantity(run.intensity),
            "scale": Quantity(run.intensity / shock.intensity),
            "failed": Boolean(run.failed, doubts([run.case])),
        }
        if not self.trials.gives_no_grade:
            own["grade"] = Grade(run.case.grade, run.case.marks)
        return run.case.row(own)

    def _capacity(self, course: _Course) -> Record:
        marks = doubts(run.case for run in course.runs)
        if "reaches" in self.item.fields:
            marks |= undecided(f"{self.trials.name}[{course.record.name}]", [run.case for run in course.runs])

        def bound(intensity: float | None, why: str) -> Value:
            return (Missing(why, self._dimension) if intensity is None else self._quantity(intensity)).marked(marks)

        name = course.record.name
        return Record(
            {
                "record": Text(name),
                "safe_at": bound(course.safe, f"no run of record {name} was safe below its first failure"),
                "failed_at": bound(course.failed, f"no run of record {name} failed"),
                "safe_again_at": bound(course.safe_again, f"no run of record {name} was safe above a failure"),
                "runs": Quantity(float(len(course.runs))),
                "unfinished": Quantity(float(sum(run.failed is None for run in course.runs))),
                "remark": Text("; ".join(self._remarks(course))),
            }
        )

    def _remarks(self, course: _Course) -> Iterator[str]:
        if course.failed == 0:
            yield "it fails in the main shock alone"
        elif course.failed is None and course.safe is not None:
            yield "it never failed"
        elif course.failed is not None and course.safe is None:
            yield "it was never safe"
        if course.safe_again is not None:
            yield "it is safe again above a failure"
        if silent := sum(run.failed is None for run in course.runs):
            yield f"{silent} of its runs gave no answer"

    def _findings(self, courses: list[_Course]) -> Value:
        rows = [self._row(course.record, run) for course in courses for run in course.runs]
        sample = self._row(self._records[0], _Run(NAN, self.trials.example, None))
        return Findings(
            {
                "runs": table_of(rows, sample),
                "capacities": List(map(self._capacity, courses)),
                "reaches": self.item.fields.get("reaches", Text("collapse")),
            }
        )


def _stands(inputs: Inputs, solved: Mapping[ir.Analysis, Solved]) -> bool:
    """In the analyses that have the run's own motion or, if the subject changed it on the way, in all."""
    motion = inputs.arguments[MOTION]
    assert isinstance(motion, Motion)
    own = [each for each in solved if any(it.samples == motion.samples for it in motions_in(each))]
    return all(has_settled(each, result) for each in own or solved if (result := solved[each].result))
