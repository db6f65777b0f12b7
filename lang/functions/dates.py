"""Functions of dates."""

from datetime import datetime

from ..readers import ReadError
from ..values.core import NAN, Fault, Quantity, Text, Value
from ..values.dates import Date
from ..values.expectations import DATE, Field, Typed
from .registry import builtin

_WRITTEN = Typed("text or a date", lambda value: isinstance(value, Text))


@builtin("date", Field("x", _WRITTEN))
def _date(x: Text) -> Value:
    """The date that text such as `"2024-03-15"` or `"令和6年3月15日"` spells. Of a date, its day without the time."""
    from ..readers.dates import written_date
    from ..readers.numbers import plain

    if x.value is None:
        return Date(None)
    if isinstance(x, Date) and x.moment:
        return Date.of(datetime.combine(x.moment, datetime.min.time()))
    if (written := written_date(plain(x.value).strip())) is None:
        raise Fault(x.why or f'"{x.value}" is not a date', 'write it as "2024-03-15"', content=True, argument="x")
    try:
        return Date.of(written.to_datetime(None))
    except ReadError as error:
        raise Fault(error.cause, error.fix, content=True, argument="x") from None


@builtin("year", Field("x", DATE))
def _year(x: Date) -> Value:
    """The calendar year of a date, as a plain number."""
    return Quantity(float(x.moment.year) if x.moment else NAN)
