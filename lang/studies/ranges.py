"""The arguments that a back-analysis varies, each within its range."""

import math
from typing import NamedTuple

from .. import limits
from ..functions.maths import common_dimension
from ..units import Dimension, format_quantity
from ..values.core import NAN, Fault, List, Quantity, Record, Unknown, Value

_BY_RATIO = 4.0
"""A range whose ends are positive and at least this far apart, as a ratio, is gone through by its logarithm."""


class Range(NamedTuple):
    name: str
    low: float
    high: float
    dimension: Dimension

    def at(self, place: float) -> Quantity:
        """From 0 to 1. To twelve figures, so that another machine finds the same stored results."""
        if self.low > 0 and self.high >= _BY_RATIO * self.low:
            value = math.exp(math.log(self.low) * (1 - place) + math.log(self.high) * place)
        else:
            value = self.low * (1 - place) + self.high * place
        return Quantity(min(max(float(f"{value:.12g}"), self.low), self.high), self.dimension)

    def text(self, place: float) -> str:
        return format_quantity(value, self.dimension) if (value := self.at(place).value) else "zero"


def _range(name: str, value: Value) -> Range | None:
    entries = value.items or (value.sample,) if isinstance(value, List) else (value,)
    if any(isinstance(each, Unknown) for each in entries):
        return None
    ends = [each for each in entries if isinstance(each, Quantity)]
    if isinstance(value, List) and value.items is None and ends:
        return Range(name, NAN, NAN, ends[0].dimension)
    if len(ends) != 2 or len(entries) != 2:
        cause = f"`{name}` needs its least and its greatest value"
        raise Fault(cause, "write them as a list, as in `[0 cm, 60 cm]`", argument="vary")
    if ends[0].value >= ends[1].value:
        raise Fault(f"the range of `{name}` must run upwards", content=True, argument="vary")
    return Range(name, ends[0].value, ends[1].value, common_dimension(*ends))


def ranges_in(vary: Value | None) -> list[Range]:
    """None at all unless every one has a known dimension. They go by name, so that their order changes nothing."""
    if not isinstance(vary, Record):
        return []
    if not 0 < len(vary.fields) <= limits.FITTED:
        raise Fault(f"`vary` must name from 1 to {limits.FITTED} arguments", argument="vary")
    found = [_range(name, value) for name, value in sorted(vary.fields.items())]
    return [each for each in found if each] if all(found) else []
