"""What a field or an argument must be. Each expectation checks a value, and describes itself for help and messages."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..spelling import listing, suggest
from ..units import (
    ANGLE,
    RATIO,
    Dimension,
    Unit,
    describe_dimension,
    display_unit,
    format_quantity,
    parse_unit,
    si_unit,
)
from ..units.dimensions import ACCELERATION
from .comparison import order
from .core import ZERO, Boolean, Fault, List, Missing, Quantity, Record, Series, Text, Unknown, Value
from .dates import Date
from .items import Item
from .words import describe, mismatch, with_article


def amount(text: str) -> tuple[Quantity, Unit]:
    """The quantity that text such as `250 MPa` spells, and its unit."""
    number, _, unit_text = text.partition(" ")
    unit = parse_unit(unit_text)
    return Quantity(float(Fraction(number) * unit.size), unit.dimension), unit


class Expectation:
    """By itself, it accepts anything."""

    phrase = "any value"
    limits = ""

    def accept(self, value: Value, name: str) -> Value:
        """The value, perhaps put in a standard form, or a `Fault`."""
        return value if isinstance(value, Unknown) else self._accept(value, name)

    def absent(self, value: Missing) -> Missing:
        """For a missing value that is allowed here."""
        return value

    def _accept(self, value: Value, name: str) -> Value:
        return value

    def _refuse(self, value: Value, name: str, fix: str | None = None) -> Fault:
        return mismatch(value, f"`{name}` must be {self.phrase}, but this is {describe(value)}", fix)


class RangeFault(Fault):
    """A number outside what is physical."""


class Number(Expectation):
    def __init__(self, dimension: Dimension | None = None, *, whole: bool = False) -> None:
        self.dimension, self.whole = dimension, whole
        self.phrase = "a whole number" if whole else describe_dimension(dimension) if dimension else "a number"

    def absent(self, value: Missing) -> Missing:
        """It takes the dimension, so that a column with no values still has its unit."""
        return value if value.dimension else Missing(value.why, self.dimension, value.marks)

    def _accept(self, value: Value, name: str) -> Value:
        if not isinstance(value, Quantity):
            fix = "take one value from it, with `last`, `max` or `peak`" if isinstance(value, Series | List) else None
            if self.dimension == ANGLE and isinstance(value, Text) and value.value in ("up", "down", "left", "right"):
                fix = f"write `{value.value}` without quotes"
            raise self._refuse(value, name, fix)
        if value is ZERO and self.dimension:
            return Quantity(0.0, self.dimension)
        if self.dimension not in (None, value.dimension):
            raise self._refuse(value, name, self._unit_fix(value))
        if self.whole and value.known:
            if order(value.value, round(value.value)):
                raise RangeFault(f"`{name}` must be a whole number, but it is {value.value:g}", content=True)
            return Quantity(float(round(value.value)), RATIO, value.marks)
        return value

    def _usual_unit(self) -> str:
        return display_unit(self.dimension or RATIO, 0).text

    def _unit_fix(self, value: Quantity) -> str:
        if self.dimension is RATIO:
            return "write it without a unit, or in `%`"
        if value.dimension is RATIO:
            return f"add a unit such as `{self._usual_unit()}`"
        if value.dimension.powers[0] == 1 and value.dimension * ACCELERATION is self.dimension:
            return "`kg` and `t` are masses: for their weights, write `kgf` and `tf`"
        return f"this is in {si_unit(value.dimension)}, and needs to be in a unit such as `{self._usual_unit()}`"


class Between(Number):
    """A number in a physical range. `low` itself is left out if the range is `above` it."""

    def __init__(self, low: str, high: str, *, above: bool = False, or_zero: bool = False, whole: bool = False) -> None:
        (self.low, _), (self.high, self.unit) = amount(low), amount(high)
        super().__init__(self.high.dimension, whole=whole)
        self.above, self.or_zero = above, or_zero
        self.limits = f"above {low} and at most {high}" if above else f"{'0, or ' * or_zero}from {low} to {high}"

    def _usual_unit(self) -> str:
        return self.unit.text

    def _accept(self, value: Value, name: str) -> Value:
        # Most are plainly within the range, and a path may have 100,000 of them.
        plain = type(value) is Quantity and value.dimension is self.dimension and value.value
        if plain and self.low.value < plain < self.high.value and not (self.whole or self.above):
            return value
        number = super()._accept(value, name)
        assert isinstance(number, Quantity)
        if not number.known or (self.or_zero and number.value == 0):
            return number
        low, high = self.low.value, self.high.value
        if order(number.value, low) < int(self.above) or order(number.value, high) > 0:
            percent = self.unit.text == "%"
            shown = format_quantity(number.value, number.dimension, self.unit if percent else None)
            fix = None if number.value <= 0 or (self.dimension is RATIO and not percent) else "check the unit"
            if percent and 1 < number.value <= 100 * high and not number.value % 0.5:
                fix = f"did you mean `{number.value:g} %`?"
            raise RangeFault(f"`{name}` is {shown}, but must be {self.limits}", fix, content=True)
        inside = min(max(number.value, low), high) + 0.0
        return Quantity(inside, number.dimension, number.marks)


class Words(Expectation):
    def __init__(self, *choices: str) -> None:
        self.choices, self.phrase = choices, "text"
        self.limits = listing((f'"{choice}"' for choice in choices), "or")

    def _accept(self, value: Value, name: str) -> Value:
        if not isinstance(value, Text):
            raise self._refuse(value, name, f"write {self.limits}" if self.choices else None)
        if self.choices and value.value is not None and value.value not in self.choices:
            cause = f'`{name}` is "{value.value}", but must be {self.limits}'
            raise RangeFault(cause, suggest(value.value, self.choices), content=True)
        return value


class Typed(Expectation):
    def __init__(self, phrase: str, test: Callable[[Value], bool]) -> None:
        self.phrase, self._test = phrase, test

    def _accept(self, value: Value, name: str) -> Value:
        if not self._test(value):
            raise self._refuse(value, name)
        return value


class Made(Expectation):
    """An item of one of these kinds, or, unless `exact`, families of kinds."""

    def __init__(self, *kinds: str, fix: str | None = None, exact: bool = False) -> None:
        self.kinds, self._fix, self._families = kinds, fix, () if exact else kinds
        *others, last = map(with_article, kinds)
        self.phrase = f"{', '.join(others)} or {last}" if others else last

    def _accept(self, value: Value, name: str) -> Value:
        if not (isinstance(value, Item) and (value.kind in self.kinds or value.family in self._families)):
            quoted = isinstance(value, Text) and value.value and value.value.isidentifier()
            raise self._refuse(value, name, "write a name without quotes" if quoted else self._fix)
        return value


class Several(Expectation):
    """One value or a list of them. It always gives a list."""

    def __init__(self, each: Expectation) -> None:
        self.each, self.phrase, self.limits = each, f"{each.phrase}, or a list of them", each.limits

    def _accept(self, value: Value, name: str) -> Value:
        if not isinstance(value, List):
            return List([self.each.accept(value, name)])
        if value.items is None:
            return List(None, value.marks, self.each.accept(value.sample, name))
        if not value.items:
            raise Fault(f"`{name}` is an empty list", content=True)
        return List([self.each.accept(entry, name) for entry in value.items], value.marks)


class Numbers(Expectation):
    """A series, or a list of numbers with none missing."""

    phrase = "a series or a list of numbers"

    def _accept(self, value: Value, name: str) -> Value:
        if not isinstance(value, Series | List):
            raise self._refuse(value, name)
        for entry in value.items or (value.sample,) if isinstance(value, List) else ():
            if not isinstance(entry, Quantity | Unknown):
                raise mismatch(entry, f"`{name}` must hold numbers, but it holds {describe(entry)}")
        return value


ANYTHING = Expectation()
TRUTH = Typed("true or false", lambda value: isinstance(value, Boolean))
DATE = Typed("a date", lambda value: isinstance(value, Date))
LIST = Typed("a list", lambda value: isinstance(value, List))
TABLE = Typed("a table", lambda value: isinstance(value, List) and isinstance(value.sample, Record | Unknown))
RECORD = Typed("a record", lambda value: isinstance(value, Record))
SERIES = Typed("a series", lambda value: isinstance(value, Series))


class Derived(NamedTuple):
    """A default that follows from other fields, in SI. With no `rule`, or if it gives None, the field stays unset."""

    text: str
    rule: Callable[[Item], float | None] | None = None


OPTIONAL = Derived("")


class Field(NamedTuple):
    """A field of a kind, or a parameter of a built-in function. With no `default` it must be given."""

    name: str
    expects: Expectation
    help: str = ""
    default: Value | Derived | None = None


def by_name(*fields: Field) -> Mapping[str, Field]:
    return {field.name: field for field in fields}


CONFIDENCE = Field("confidence", Between("50 %", "99.99 %"), "Of the intervals and the bands.", Quantity(0.95))
"""Of every interval that rcm gives."""
