"""Dates in the usual spellings, Japanese eras among them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from .errors import ReadError, quoted

Order = Literal["day first", "month first"]

SERIAL_EPOCH = datetime(1899, 12, 30)
"""From which spreadsheets count days."""

_WRITE_ISO = "write dates as year-month-day, such as 2024-03-15"
_FIRST_YEAR_OF_ERA = {
    **dict.fromkeys(("明治", "明", "m"), 1868),
    **dict.fromkeys(("大正", "大", "t"), 1912),
    **dict.fromkeys(("昭和", "昭", "s"), 1926),
    **dict.fromkeys(("平成", "平", "h"), 1989),
    **dict.fromkeys(("令和", "令", "r"), 2019),
}
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBER = {
    name[:length]: number for number, name in enumerate(_MONTHS.split(), start=1) for length in (3, 4, len(name))
}

_MONTH_NAME = rf"(?P<month>{'|'.join(_MONTH_NUMBER)})\.?"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_ERA = rf"(?P<era>{'|'.join(_FIRST_YEAR_OF_ERA)})\.? ?(?P<year>\d{{1,2}}|元)"
_KANJI = r" ?年 ?(?P<month>\d{1,2}) ?月 ?(?P<day>\d{1,2}) ?日"
_CLOCK = (
    r"(?: ?\([月火水木金土日]\))?"
    r"(?:,?[ t]?(?<!\d)(?P<hour>\d{1,2})[:時](?P<minute>\d\d?)分?(?::?(?P<second>\d\d(?:\.\d+)?)秒?)?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|(?P<offset>[+-]\d\d:?\d\d))?)?"
)
_SPELLINGS = [
    spelling + _CLOCK
    for spelling in (
        r"(?P<year>\d{4})(?P<gap>[-/.])(?P<month>\d{1,2})(?P=gap)(?P<day>\d{1,2})",
        r"(?P<year>\d{4})" + _KANJI,
        _ERA + _KANJI,
        # No hyphens here: R1-2-3 and S2-1-4 are far more often labels than dates.
        _ERA + r"(?P<gap>[/.])(?P<month>\d{1,2})(?P=gap)(?P<day>\d{1,2})",
        r"(?P<day>\d{1,2})\.(?P<month>\d{1,2})\.(?P<year>\d{4})",
        r"(?P<first>\d{1,2})/(?P<next>\d{1,2})/" + _YEAR,
        r"(?P<first>\d{1,2})-(?P<next>\d{1,2})-(?P<year>\d{4})",
        rf"{_DAY}[- ]?{_MONTH_NAME},?[- ]?{_YEAR}",
        rf"{_MONTH_NAME} {_DAY},? {_YEAR}",
    )
]


@dataclass(frozen=True)
class WrittenDate:
    """The parts of a date, before the order of day and month is settled."""

    text: str
    parts: dict[str, str]

    def to_datetime(self, order: Order | None) -> datetime:
        """A time with an offset from UTC becomes UTC."""
        parts = self.parts
        year, (month, day) = self._year(), self._month_and_day(order)
        hour = int(parts.get("hour", 0))
        if "half" in parts and hour <= 12:
            hour = hour % 12 + (12 if parts["half"] == "pm" else 0)
        offset = parts.get("offset", "+0000")
        ahead = timedelta(hours=int(offset[:3]), minutes=int(offset[0] + offset[-2:]))
        try:
            minute = datetime(year, month, day, hour, int(parts.get("minute", 0)))
            return minute + timedelta(seconds=float(parts.get("second", 0))) - ahead
        except (ValueError, OverflowError):
            raise ReadError(f"there is no such date as {quoted(self.text)}", fix=_WRITE_ISO) from None

    def _year(self) -> int:
        year = self.parts["year"]
        if "era" in self.parts:
            return _FIRST_YEAR_OF_ERA[self.parts["era"]] + (1 if year == "元" else int(year)) - 1
        if len(year) < 4:
            raise ReadError(f"the date {quoted(self.text)} is ambiguous: its year has two digits", fix=_WRITE_ISO)
        return int(year)

    def _month_and_day(self, order: Order | None) -> tuple[int, int]:
        if "month" in self.parts:
            month = self.parts["month"]
            return _MONTH_NUMBER.get(month) or int(month), int(self.parts["day"])
        first, second = int(self.parts["first"]), int(self.parts["next"])
        if order is None and first != second:
            raise ReadError(
                f"the date {quoted(self.text)} is ambiguous: the column does not settle whether day or month is first",
                fix=_WRITE_ISO,
            )
        return (second, first) if order == "day first" else (first, second)


def written_date(text: str) -> WrittenDate | None:
    if len(text) < 6 or len(text) > 60:
        return None
    lowered = text.lower()
    for spelling in _SPELLINGS:
        if found := re.fullmatch(spelling, lowered, re.ASCII):
            return WrittenDate(text, {name: part for name, part in found.groupdict().items() if part})
    return None


def of_serial(days: float, epoch: datetime) -> str:
    return (epoch + timedelta(seconds=round(days * 86400))).isoformat()


def order_shown(dates: Iterable[WrittenDate]) -> Order | None:
    """Only a number over 12 shows which of 03/04/2024's parts is the day."""
    pairs = [(int(date.parts["first"]), int(date.parts["next"])) for date in dates if "first" in date.parts]
    day_first, month_first = any(first > 12 for first, _ in pairs), any(second > 12 for _, second in pairs)
    if day_first == month_first:
        return None
    return "day first" if day_first else "month first"
