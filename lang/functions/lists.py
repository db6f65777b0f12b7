"""Functions of lists, missing values and text. Those that give one value from many take a series too."""

import math
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any

from ..units import RATIO, Dimension, UnitError, describe_dimension, format_quantity, parse_unit
from ..values.arithmetic import finite, same_steps
from ..values.comparison import alike, difference, is_missing
from ..values.core import (
    NAN,
    ZERO,
    Boolean,
    Fault,
    List,
    Missing,
    Quantity,
    Series,
    Text,
    Unknown,
    Value,
    blurred,
)
from ..values.dates import Date
from ..values.expectations import ANYTHING, DATE, LIST, OPTIONAL, TRUTH, Between, Field, Number, Numbers, Typed, Words
from ..values.words import describe, show
from .maths import common_dimension, whole_steps
from .registry import Context, builtin

_MANY = Field("values", Typed("a series or a list", lambda value: isinstance(value, Series | List)))


class _NumbersOrSeries(Numbers):
    def _accept(self, value: Value, name: str) -> Value:
        of_series = isinstance(value, List) and value.items and isinstance(value.sample, Series)
        return value if of_series else super()._accept(value, name)


def numbers_in(values: Value) -> tuple[Sequence[float] | None, Dimension | None]:
    """The numbers of a series or list and their dimension, each None if it is not known."""
    if isinstance(values, Series):
        return values.values, values.dimension
    assert isinstance(values, List)
    entries = [entry for entry in values.items or (values.sample,) if isinstance(entry, Quantity)]
    if any(isinstance(entry, Unknown) for entry in values.items or ()) and all(entry is ZERO for entry in entries):
        return None, None
    dimension = common_dimension(*entries) if entries else None
    if values.items == ():
        return (), dimension
    known = values.items is not None and len(entries) == len(values.items) and all(entry.known for entry in entries)
    return [entry.value for entry in entries] if known else None, dimension


def reduce(name: str, values: Value, rule: Callable[[Sequence[float]], float]) -> Value:
    numbers, dimension = numbers_in(values)
    if numbers is not None and not numbers:
        if name != "sum":
            raise Fault(f"an empty list has no `{name}`", "guard it with `if count(...) > 0`", content=True)
        return Quantity(0.0, dimension) if dimension else ZERO
    if dimension is None:
        return Unknown()
    try:
        return Quantity(NAN if numbers is None else finite(rule(numbers)), dimension)
    except OverflowError:
        return Quantity(finite(math.inf))


def _combine(name: str, values: Value, rule: Callable[[Sequence[float]], float]) -> Value:
    """Series in a list are combined step by step."""
    entries = values.items or () if isinstance(values, List) else ()
    if not (series := [entry for entry in entries if isinstance(entry, Series)]):
        return reduce(name, Numbers().accept(values, "values"), rule)
    if any(isinstance(entry, Unknown) for entry in entries):
        return Unknown()
    sides = [entry if isinstance(entry, Series) else Number().accept(entry, "values") for entry in entries]
    dimension = common_dimension(*(side for side in sides if isinstance(side, Quantity | Series)))
    for other in series:
        same_steps(series[0], other)
    fixed = [side.value for side in sides if isinstance(side, Quantity)]
    if any(each.values is None for each in series) or any(map(math.isnan, fixed)):
        return Series(None, dimension, series[0].steps)
    rows = zip(*(each.values or () for each in series), strict=True)
    return Series(tuple(rule([*row, *fixed]) for row in rows), dimension, series[0].steps)


def _reduction(name: str, help: str, rule: Callable[[Sequence[float]], float]) -> None:
    declare = builtin(name, Field("values", _NumbersOrSeries()), help=f"{help} Of several series, a series.")
    declare(lambda values: _combine(name, values, rule))


def _extreme(name: str, word: str, rule: Callable[..., Any]) -> None:
    help = f"The {word} of several numbers or dates, of a list or of a series. Of a series and a number, a series."

    @builtin(name, _MANY, help=help, gathers=True)
    def compute(values: Series | List) -> Value:
        entries = values.items or () if isinstance(values, List) else ()
        if isinstance(values, List) and isinstance(values.sample, Date) and values.items != ():
            days = [day.value if isinstance(day, Date) else None for day in map(DATE.accept, entries, repeat("values"))]
            return Date(rule(filter(None, days)) if days and all(days) else None)
        return _combine(name, values, rule)


_extreme("max", "greatest", max)
_extreme("min", "least", min)
builtin("peak", Field("values", Numbers()), help="The greatest size, whatever its sign. It is never negative.")(
    lambda values: reduce("peak", values, lambda numbers: max(map(abs, numbers)))
)
_reduction("sum", "The total.", math.fsum)
_reduction("mean", "The plain average of the entries.", lambda numbers: math.fsum(numbers) / len(numbers))


@builtin("standard_deviation", Field("values", Numbers()))
def _standard_deviation(values: Value) -> Value:
    """That of a sample, with n - 1 under the line."""

    def rule(numbers: Sequence[float]) -> float:
        if len(numbers) < 2:
            raise Fault("a standard deviation needs at least two values", content=True)
        mean = math.fsum(numbers) / len(numbers)
        return math.sqrt(math.fsum((number - mean) ** 2 for number in numbers) / (len(numbers) - 1))

    return reduce("standard_deviation", values, rule)


def _end(name: str, index: int) -> None:
    @builtin(name, _MANY, help=f"The {name} entry.", keeps_marks=True, thorough=False)
    def compute(values: Series | List) -> Value:
        if isinstance(values, Series):
            return Quantity(values.values[index] if values.values else NAN, values.dimension, values.marks)
        if values.items == ():
            raise Fault(f"an empty list has no `{name}`", "guard it with `if count(...) > 0`", content=True)
        return values.items[index].marked(values.marks) if values.items else blurred(values.sample, values.all_marks)


_end("first", 0)
_end("last", -1)


@builtin("count", _MANY, keeps_marks=True, thorough=False)
def _count(values: Series | List) -> Value:
    """How many entries there are."""
    entries = values.values if isinstance(values, Series) else values.items
    return (
        Quantity(NAN, RATIO, values.all_marks)
        if entries is None
        else Quantity(float(len(entries)), RATIO, values.marks)
    )


@builtin(
    "range", Field("from", Number()), Field("to", Number()), Field("step", Number(), default=OPTIONAL), in_context=True
)
def _range(context: Context, start: Quantity, end: Quantity, step: Quantity | None) -> Value:
    """From one number up to another, both included, by 1 or by `step`."""
    dimension = common_dimension(start, end, *([step] if step else []))
    if step is None and dimension is not RATIO:
        raise Fault(f"a range of {describe_dimension(dimension)} needs a step", "add one, as in `step = 10 mm`")
    size = step.value if step else 1.0
    steps = whole_steps(end.value - start.value, size)
    if math.isnan(steps):
        return List(None, sample=Quantity(NAN, dimension))
    _check_length(context, steps + 1)
    context.run.spend(max(int(steps), 0) // 2, context.site)
    # Fifteen figures drop the rounding error of the product, so that three steps of 0.1 are the same as 0.3.
    entries = [
        Quantity(float(f"{start.value + count * size:.15g}"), dimension) for count in range(math.floor(steps) + 1)
    ]
    return List(entries, sample=Quantity(NAN, dimension))


def _check_length(context: Context, length: float) -> None:
    if length >= context.run.list_length + 1:
        raise Fault(f"the list would be longer than the limit of {context.run.list_length:,}", content=True)


@builtin("join", Field("lists", LIST), gathers=True, keeps_marks=True, in_context=True)
def _join(context: Context, lists: List) -> Value:
    """Several lists, or a list of lists, end to end."""
    pieces = [LIST.accept(piece, "lists") for piece in lists.items or (lists.sample,)]
    known = [piece for piece in pieces if isinstance(piece, List) and piece.items is not None]
    sample = next(
        (piece.sample for piece in pieces if isinstance(piece, List) and not isinstance(piece.sample, Unknown)), None
    )
    if lists.items != () and (lists.items is None or len(known) < len(pieces)):
        return List(None, lists.all_marks, sample and blurred(sample))
    _check_length(context, sum(len(piece.items or ()) for piece in known))
    marks = lists.marks.union(*(piece.marks for piece in known))
    return List(alike([entry for piece in known for entry in piece.items or ()]), marks, sample)


@builtin("reverse", Field("values", LIST), keeps_marks=True)
def _reverse(values: List) -> Value:
    """The list backwards."""
    return List(values.items and values.items[::-1], values.marks, values.sample)


def _quantifier(name: str, help: str, decisive: bool) -> None:
    @builtin(name, Field("conditions", LIST), help=help)
    def compute(conditions: List) -> Value:
        checked = [TRUTH.accept(entry, "conditions") for entry in conditions.items or ()]
        answers = {entry.value if isinstance(entry, Boolean) else None for entry in checked}
        return Boolean(None if conditions.items is None or None in answers else (decisive in answers) == decisive)


_quantifier("all", "Whether every entry is true.", False)
_quantifier("any", "Whether some entry is true.", True)


@builtin("is_missing", Field("x", ANYTHING), tolerant=True, thorough=False)
def _is_missing(x: Value) -> Value:
    """Whether `x` is a blank cell, a level never reached, or `none`."""
    return Boolean(is_missing(x))


@builtin("or_else", Field("x", ANYTHING), Field("fallback", ANYTHING), keeps_marks=True, thorough=False)
def _or_else(x: Value, fallback: Value) -> Value:
    """`x`, or the fallback if `x` is missing."""
    if isinstance(x, Quantity | Missing) and x.dimension:
        fallback = fallback if isinstance(fallback, Missing) else Number(x.dimension).accept(fallback, "fallback")
    elif found := difference(x, fallback):
        raise Fault(f"a value and its fallback must be alike, but {found}", argument="fallback")
    if is_missing(x) is None:
        return x.marked(fallback.all_marks)
    return fallback.marked(x.marks) if isinstance(x, Missing) else x


@builtin(
    "text",
    Field("x", ANYTHING),
    Field("unit", Words(), default=OPTIONAL),
    Field("digits", Between("1", "15", whole=True), default=Quantity(4.0)),
)
def _text(x: Value, unit: Text | None, digits: Quantity) -> Value:
    """A value as text, to be joined to other text with `+`."""
    if not isinstance(x, Quantity):
        return Text(None if any(mark.kind == "pending" for mark in x.all_marks) else show(x))
    try:
        chosen = parse_unit(unit.value) if unit and unit.value is not None else None
    except UnitError as error:
        raise Fault(error.cause, error.fix, argument="unit") from None
    if chosen and chosen.dimension is not x.dimension:
        raise Fault(f"{describe(x)} cannot be written in `{chosen.text}`", argument="unit")
    return Text(format_quantity(x.value, x.dimension, chosen, int(digits.value)) if x.known and digits.known else None)
