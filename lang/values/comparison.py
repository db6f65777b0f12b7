"""Comparing values, and checking that two are of one type."""

from collections.abc import Sequence
from math import isclose

from ..spelling import listing
from .arithmetic import both_dimensions
from .core import ZERO, Boolean, Fault, List, Missing, Quantity, Record, Row, Series, Text, Unknown, Value, texts_of
from .dates import Date
from .items import Item
from .tables import plainly_alike
from .words import describe, mismatch, text_of

TOLERANCE = 1e-10
"""Numbers this close are equal, so that rounding never decides which side of a limit a value is on."""

_FEW = 8
HOLDS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


def order(first: float, second: float) -> int:
    return 0 if isclose(first, second, rel_tol=TOLERANCE) else -1 if first < second else 1


def compare(sign: str, left: Value, right: Value) -> bool | None:
    """None if the answer is not known yet."""
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        if left.dimension is not right.dimension and left is not ZERO and right is not ZERO:
            cause = f"cannot compare {describe(left)} with {describe(right)}"
            raise Fault(cause, both_dimensions(left.dimension, right.dimension))
        return order(left.value, right.value) in HOLDS[sign] if left.known and right.known else None
    if isinstance(left, Unknown) or isinstance(right, Unknown):
        return None
    if isinstance(left, Date) and isinstance(right, Date):
        first, second = left.moment, right.moment
        return (first > second) - (first < second) in HOLDS[sign] if first and second else None
    if sign in ("==", "!="):
        same = _equal(left, right)
        return None if same is None else same == (sign == "==")
    raise _incomparable(left, right)


def _incomparable(left: Value, right: Value) -> Fault:
    odd = right if isinstance(left, Quantity | Date) or isinstance(right, Missing) else left
    fix = "take one value from it first, with `last`, `max` or `peak`" if isinstance(odd, Series | List) else None
    if {type(left), type(right)} == {Date, Text}:
        fix = "write `date(...)` around the text"
    return mismatch(odd, f"cannot compare {describe(left)} with {describe(right)}", fix)


def is_missing(value: Value) -> bool | None:
    unknown = isinstance(value, Unknown) or (isinstance(value, Quantity) and not value.known)
    return None if unknown or texts_of(value.marks, "pending") else isinstance(value, Missing)


def _equal(left: Value, right: Value) -> bool | None:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Missing) and one.why is None:
            return is_missing(other)
    if isinstance(left, Text) and isinstance(right, Text):
        return None if left.value is None or right.value is None else text_of(left) == text_of(right)
    if isinstance(left, Boolean) and isinstance(right, Boolean):
        return None if left.value is None or right.value is None else left.value == right.value
    if isinstance(left, Item) and isinstance(right, Item):
        return left.identity is right.identity if left.sound and right.sound else None
    if isinstance(left, List) and isinstance(right, List):
        if left.items is None or right.items is None:
            return None
        if len(left.items) != len(right.items):
            return False
        answers = {compare("==", a, b) for a, b in zip(left.items, right.items, strict=True)}
        return False if False in answers else None if None in answers else True
    raise _incomparable(left, right)


def contains(entries: Value, wanted: Value) -> bool | None:
    if isinstance(entries, Unknown):
        return None
    if not isinstance(entries, List):
        raise mismatch(entries, f"`in` looks in a list, but this is {describe(entries)}")
    answers = {compare("==", wanted, entry) for entry in entries.items or ()}
    return True if True in answers else None if None in answers or entries.items is None else False


def difference(first: Value, second: Value) -> str | None:
    """How two values differ in type or dimension, as `a length ... a force`, or None if they could be one column."""
    if isinstance(first, Quantity) and isinstance(second, Quantity) and first.dimension is second.dimension:
        return None
    if isinstance(first, Unknown | Missing) or isinstance(second, Unknown | Missing):
        return None
    if type(first) in (Record, Row) and type(second) in (Record, Row):
        assert isinstance(first, Record) and isinstance(second, Record)
        if first.fields.keys() != second.fields.keys():
            return f"only one has {listing(sorted(first.fields.keys() ^ second.fields.keys()))}"
        for name, field in first.fields.items():
            if found := difference(field, second.fields[name]):
                return f"in `{name}`, {found}"
        return None
    if isinstance(first, List) and isinstance(second, List):
        found = difference(first.sample, second.sample)
        return found and f"in their entries, {found}"
    if any(isinstance(first, family) and isinstance(second, family) for family in (Text, Item, Record)):
        return None
    if any(isinstance(one, Item) and isinstance(other, List) for one, other in ((first, second), (second, first))):
        return None
    a, b = describe(first), describe(second)
    return None if a == b else f"one is {a} and another is {b}"


def alike(entries: Sequence[Value]) -> list[Value]:
    """The entries of a list, which must be of one type. A bare 0 takes the dimension of the others."""
    if len(entries) > _FEW and plainly_alike(entries):
        return list(entries)
    model = next((entry for entry in entries if entry is not ZERO and not isinstance(entry, Missing | Unknown)), ZERO)
    zero = Quantity(0.0, model.dimension) if isinstance(model, Quantity) else ZERO
    fitted = [zero if entry is ZERO else entry for entry in entries]
    for entry in fitted:
        if found := difference(model, entry):
            raise Fault(f"the entries of a list must be alike, but {found}", "each number needs its own unit")
    return fitted
