"""Reading curves: pairs of series, or of lists."""

from collections.abc import Sequence
from itertools import pairwise
from math import isnan

from ..spelling import suggest
from ..units import Dimension, format_quantity
from ..values.arithmetic import finite, same_steps
from ..values.comparison import order
from ..values.core import NAN, Fault, List, Missing, Quantity, Series, Text, Unknown, Value, blurred
from ..values.expectations import SERIES, Field, Number, Numbers, Typed
from ..values.items import Item
from .lists import numbers_in
from .registry import builtin

_LEAST_TURN = 1e-3
_VALUES, _OF = Field("values", Numbers()), Field("of", Numbers())
STAGE = Typed("a stage", lambda value: isinstance(value, Text) or (isinstance(value, Item) and value.kind == "stage"))


class _Curve:
    """`x` and `y` are empty until they are known."""

    def __init__(self, y: Value, x: Value) -> None:
        if isinstance(x, Series) and isinstance(y, Series):
            same_steps(y, x)
        (ys, self.y_dimension), (xs, self.x_dimension) = numbers_in(y), numbers_in(x)
        self.x: Sequence[float] = ()
        self.y: Sequence[float] = ()
        if xs is not None and ys is not None:
            if len(xs) != len(ys) or not xs:
                raise Fault(
                    f"a curve needs as many of each, and some, but there are {len(ys)} and {len(xs)}", content=True
                )
            self.x, self.y = xs, ys

    def level(self, level: Quantity, name: str) -> float:
        try:
            Number(self.x_dimension).accept(level, name)
        except Fault as fault:
            raise Fault(fault.cause, fault.fix, argument=name) from None
        return level.value

    def answer(self, number: float) -> Value:
        return Quantity(finite(number), self.y_dimension) if self.y_dimension else Unknown()

    def crossing(self, level: float) -> float | None:
        """`y` where `x` first meets the level, on straight lines between the points."""
        sides = [order(number, level) for number in self.x]
        for index, side in enumerate(sides):
            if side == 0:
                return self.y[index]
            if side != sides[0]:
                share = (level - self.x[index - 1]) / (self.x[index] - self.x[index - 1])
                return self.y[index - 1] + share * (self.y[index] - self.y[index - 1])
        return None

    def reach(self, dimension: Dimension) -> str:
        return f"from {format_quantity(min(self.x), dimension)} to {format_quantity(max(self.x), dimension)}"


def _peak_index(numbers: Sequence[float]) -> int:
    return max(range(len(numbers)), key=lambda index: abs(numbers[index]))


@builtin("at_peak", _VALUES, _OF)
def at_peak(values: Value, of: Value) -> Value:
    """The entry of `values` at the first step where `of` is greatest in size."""
    curve = _Curve(values, of)
    return curve.answer(curve.y[_peak_index(curve.x)] if curve.x else NAN)


@builtin("at_crossing", _VALUES, _OF, Field("level", Number()))
def _at_crossing(values: Value, of: Value, level: Quantity) -> Value:
    """`values` where `of` first meets the level, from either side, between steps. Missing if it never does."""
    curve = _Curve(values, of)
    target = curve.level(level, "level")
    found = curve.crossing(target) if curve.x and level.known else NAN
    if found is not None:
        return curve.answer(found)
    dimension = curve.x_dimension or level.dimension
    why = f"{format_quantity(target, dimension)} is never reached: the values run {curve.reach(dimension)}"
    return Missing(why, curve.y_dimension)


@builtin("interpolate", Field("x", Numbers()), Field("y", Numbers()), Field("at", Number()))
def _interpolate(x: Value, y: Value, at: Quantity) -> Value:
    """`y` on straight lines between the points, where `x` is `at`. `x` must never turn back, and must cover `at`."""
    curve = _Curve(y, x)
    target = curve.level(at, "at")
    if not curve.x or not at.known:
        return curve.answer(NAN)
    if {order(a, b) for a, b in pairwise(curve.x)} >= {-1, 1}:
        fix = "use `at_crossing` for the first time that it gets there"
        raise Fault("`x` both rises and falls, so there may be several answers", fix, content=True, argument="x")
    if (found := curve.crossing(target)) is None:
        dimension = curve.x_dimension or at.dimension
        cause = f"{format_quantity(target, dimension)} is outside the points, which run {curve.reach(dimension)}"
        raise Fault(cause, content=True, argument="at")
    return curve.answer(found)


def _cut(series: Series, keep: range | None, how: str) -> Series:
    """`keep` counts the entries of the whole analysis."""
    if series.steps is None:
        return series
    held = series.steps.entries
    steps = series.steps._replace(cuts=(*series.steps.cuts, how))
    if series.values is None or keep is None:
        return Series(None, series.dimension, steps._replace(entries=range(0)))
    entries = range(max(held.start, keep.start), min(held.stop, keep.stop))
    if not entries:
        raise Fault(f"the series has no step {how}", content=True)
    values = series.values[entries.start - held.start : entries.stop - held.start]
    return Series(values, series.dimension, steps._replace(entries=entries))


@builtin("during", Field("series", SERIES), Field("stage", STAGE))
def during(series: Series, stage: Item | Text) -> Value:
    """The part of a series in a stage, such as `life.sinking` or its name, from the state that the stage found."""
    if series.steps is None or (isinstance(stage, Text) and stage.value is None):
        return Series(None, series.dimension, None)
    steps = series.steps
    name = stage.value if isinstance(stage, Text) else steps.stage_names.get(stage.identity)
    if not steps.stages:
        return Series(None, series.dimension, None)
    if name is None or name not in steps.stages:
        title = stage.title if isinstance(stage, Item) else f"`{name}`"
        fix = suggest(name or "", steps.stages, "its stages are")
        raise Fault(f"{title} is not a stage of the history that `{steps.analysis}` follows", fix, argument="stage")
    return _cut(series, steps.stages[name], f"during `{name}`")


@builtin("after_peak", Field("series", SERIES), Field("of", SERIES))
def _after_peak(series: Series, of: Series) -> Value:
    """The part of a series from the step where `of` is greatest in size."""
    same_steps(series, of)
    held = of.steps.entries if of.steps else range(0)
    return _cut(series, held[_peak_index(of.values) :] if of.values else None, "after the peak")


def _turns(numbers: Sequence[float]) -> list[int]:
    """The first entry, each from which the numbers go back by over a thousandth of their range, and the last."""
    least = _LEAST_TURN * (max(numbers) - min(numbers))
    turns, furthest, way = [0], 0, 0
    for index, number in enumerate(numbers):
        if way * (number - numbers[furthest]) > 0:
            furthest = index
        elif abs(number - numbers[furthest]) > least:
            turns += [furthest] * bool(way)
            furthest, way = index, 1 if number > numbers[furthest] else -1
    return [*turns, len(numbers) - 1]


@builtin("half_cycles", _VALUES, _OF)
def _half_cycles(values: Series | List, of: Value) -> Value:
    """A list of the parts of `values` from each turn of `of` to the next."""
    curve = _Curve(values, of)
    if not curve.x or any(map(isnan, curve.x)):
        return List(None, sample=blurred(values))
    spans = [slice(start, end + 1) for start, end in pairwise(_turns(curve.x))]
    if isinstance(values, List):
        return List(List((values.items or ())[span]) for span in spans)
    held = values.steps.entries if values.steps else range(0)
    return List(_cut(values, held[span], f"in half cycle {count}") for count, span in enumerate(spans, start=1))
