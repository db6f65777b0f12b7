"""Dates, and their arithmetic."""

from __future__ import annotations

from datetime import datetime, timedelta

from ..units import TIME
from .core import NAN, Fault, Quantity, Text, Value


class Date(Text):
    """A day, or a moment in one. It is held as ISO text, which is how it shows and is exported, and sorts by time."""

    __slots__ = ()

    @classmethod
    def of(cls, moment: datetime) -> Date:
        return cls(moment.isoformat(" ").removesuffix(" 00:00:00"))

    @property
    def moment(self) -> datetime | None:
        return None if self.value is None else datetime.fromisoformat(self.value)


def on_dates(sign: str, left: Value, right: Value) -> Value | None:
    """The time between two dates, or a date moved by a time, to the second. None for any other operation."""
    if sign == "-" and isinstance(left, Date) and isinstance(right, Date):
        later, earlier = left.moment, right.moment
        return Quantity((later - earlier).total_seconds() if later and earlier else NAN, TIME)
    date, time = (right, left) if sign == "+" and isinstance(right, Date) else (left, right)
    if not (sign in "+-" and isinstance(date, Date) and isinstance(time, Quantity)):
        return None
    if time.dimension is not TIME:
        raise Fault("only a time can move a date", "give it a unit such as `d` or `yr`")
    if date.moment is None or not time.known:
        return Date(None)
    try:
        return Date.of(date.moment + timedelta(seconds=round(time.value if sign == "+" else -time.value)))
    except OverflowError:
        raise Fault("the date would lie outside the years 1 to 9999", content=True) from None
