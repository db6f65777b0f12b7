"""`+ - * / ^` on numbers, and entry by entry on series and lists."""

import operator
from collections.abc import Callable
from fractions import Fraction
from math import isclose, isinf

from ..units import RATIO, Dimension, describe_dimension, display_unit, format_number, si_unit
from .core import NAN, Fault, List, Missing, Quantity, Series, Text, Unknown, Value
from .dates import Date, on_dates
from .words import describe, mismatch

_VERBS = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "^": "raise"}
_LISTED = Quantity, Date, List
_TOO_LARGE = "the result is too large to be a real number"


def _divide(top: float, bottom: float) -> float:
    if bottom == 0:
        raise Fault("division by zero", "guard it with `if`, or put a floor under the divisor with `max`", content=True)
    return top / bottom


def _raise(base: float, exponent: float) -> float:
    if base < 0 and exponent == exponent and not exponent.is_integer():
        cause = f"a negative number ({format_number(base)}) to the power {format_number(exponent)} is not a real number"
        raise Fault(cause, content=True)
    try:
        return float(base**exponent)
    except ZeroDivisionError:
        raise Fault("division by zero: zero has no negative power", content=True) from None
    except OverflowError:
        raise Fault(_TOO_LARGE, content=True) from None


NUMERIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "^": _raise,
}


def finite(number: float) -> float:
    if isinf(number):
        raise Fault(_TOO_LARGE, content=True)
    return number


def calculate(sign: str, left: Value, right: Value) -> Value:
    marks = left.marks | right.marks if left.marks or right.marks else left.marks
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        dimension = _dimension(sign, left, right)
        if dimension is None:
            return Unknown(marks)
        return Quantity(finite(NUMERIC[sign](left.value, right.value)), dimension, marks)
    if isinstance(left, Unknown) or isinstance(right, Unknown):
        return Unknown(left.all_marks | right.all_marks)
    if isinstance(left, Quantity | Series) and isinstance(right, Quantity | Series):
        return _on_series(sign, left, right).marked(marks)
    if (dated := on_dates(sign, left, right)) is not None:
        return dated.marked(marks)
    if List in (type(left), type(right)) and isinstance(left, _LISTED) and isinstance(right, _LISTED):
        return _on_lists(sign, left, right).marked(marks)
    if sign == "+" and isinstance(left, Text) and isinstance(right, Text) and not (left.why or right.why):
        if isinstance(left, Date) and isinstance(right, Date):
            raise Fault("cannot add two dates", "add a time, such as `30 d`")
        joined = None if left.value is None or right.value is None else left.value + right.value
        return Text(joined, marks, folder=left.folder)
    odd = right if isinstance(left, Quantity | Series | List | Date) or isinstance(right, Missing) else left
    joining = sign == "+" and isinstance(odd, Text)
    fix = "to join a number to text, write `text(...)` around it" if joining else None
    raise mismatch(odd, f"cannot {_VERBS[sign]} {describe(left)} and {describe(right)}", fix)


def both_dimensions(first: Dimension, second: Dimension) -> str:
    """How to mend two dimensions that should be the same."""
    if RATIO in (first, second):
        unit = si_unit(second if first is RATIO else first)
        return f"give the plain number a unit of the same kind as {unit}"
    return f"one is in {si_unit(first)} and the other in {si_unit(second)}; they must be of the same kind"


def _dimension(sign: str, left: Quantity | Series, right: Quantity | Series) -> Dimension | None:
    first, second = left.dimension, right.dimension
    if sign == "*":
        return first * second
    if sign == "/":
        return first / second
    if sign != "^":
        if first is second:
            return first
        a, b = describe_dimension(first), describe_dimension(second)
        cause = f"cannot add {a} and {b}" if sign == "+" else f"cannot subtract {b} from {a}"
        raise Fault(cause, both_dimensions(first, second))
    if second is not RATIO:
        fix = "write a power of ten as `1e3 kN`" if isinstance(left, Quantity) and left.value == 10 else None
        raise Fault(f"an exponent must be a plain number, but this one is {describe_dimension(second)}", fix)
    if first is RATIO:
        return RATIO
    strip = f"strip the unit first, as in `(x / 1 {display_unit(first, 0).text.removeprefix('1')})^n`"
    if isinstance(right, Series) or any(mark.kind == "pending" for mark in right.marks):
        raise Fault(f"the power of {describe_dimension(first)} may not depend on a result", strip)
    if not right.known:
        return None
    power = Fraction(right.value).limit_denominator(24)
    if not isclose(power, right.value, rel_tol=1e-12) or abs(power) > 24:
        raise Fault(f"{describe_dimension(first)} to the power {format_number(right.value)} has no unit", strip)
    return first**power


def same_steps(first: Series, second: Series) -> None:
    """Two series may be paired only if each entry of one was recorded together with that of the other."""
    if first.steps is None or second.steps is None:
        return
    if first.steps.analysis != second.steps.analysis:
        cause = f"these series come from different analyses, `{first.steps.analysis}` and `{second.steps.analysis}`"
        raise Fault(cause, "their steps do not match: compare single values, such as each one's `peak`")
    if first.steps.cuts != second.steps.cuts:
        raise Fault("these series cover different parts of the history", "cut both in the same way")
    if first.steps.entries != second.steps.entries:
        raise Fault("these series cover different steps", "cut both in the same way", content=True)


def _on_series(sign: str, left: Quantity | Series, right: Quantity | Series) -> Value:
    dimension = _dimension(sign, left, right)
    if dimension is None:
        return Unknown()
    series = [side for side in (left, right) if isinstance(side, Series)]
    same_steps(series[0], series[-1])
    count = len(series[0].values or ())
    sides = [side.values if isinstance(side, Series) else (side.value,) * count for side in (left, right)]
    if not sides[0] or not sides[1] or sides[0][0] != sides[0][0] or sides[1][0] != sides[1][0]:
        NUMERIC[sign](NAN, right.value if isinstance(right, Quantity) else NAN)
        return Series(None, dimension, series[0].steps)
    try:
        values = tuple([finite(NUMERIC[sign](a, b)) for a, b in zip(sides[0], sides[1], strict=True)])
    except Fault as fault:
        fix = "most series start at zero: take single values first, or cut the series with `during`"
        raise Fault(f"{fault.cause}, at one step of the series", fix, content=True) from None
    return Series(values, dimension, series[0].steps)


def _on_lists(sign: str, left: Value, right: Value) -> Value:
    lists = [side.items for side in (left, right) if isinstance(side, List)]
    if lists[0] is not None and lists[-1] is not None and len(lists[0]) != len(lists[-1]):
        raise Fault(f"the lists differ in length: {len(lists[0])} and {len(lists[-1])}", content=True)
    if not lists[0] or not lists[-1]:
        a, b = (side.sample if isinstance(side, List) else side for side in (left, right))
        return List(None if None in lists else (), sample=calculate(sign, a, b))
    sides = [side.items or () if isinstance(side, List) else (side,) * len(lists[0]) for side in (left, right)]
    return List([calculate(sign, a, b) for a, b in zip(*sides, strict=True)])


def negate(value: Value) -> Value:
    if isinstance(value, Quantity | Series | List | Unknown):
        return calculate("*", value, Quantity(-1.0))
    raise mismatch(value, f"only a number has a sign, and this is {describe(value)}")
