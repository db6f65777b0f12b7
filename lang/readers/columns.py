"""Deciding whether a column holds numbers, dates or text, and converting its cells."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Literal, TypeVar

from ..units import Unit, UnitError, describe_dimension
from .dates import SERIAL_EPOCH, of_serial, order_shown, written_date
from .errors import ReadError, quoted
from .headings import written_unit
from .numbers import Mark, are_simple, finite, is_missing, marks_shown, plain, split_number, to_float

_Written = TypeVar("_Written")
_Value = TypeVar("_Value")

_DATE_NAME = re.compile(r"(?:^|_)date(?:_|$)|日付?$")
_MEND_CELL = "write a number, or leave the cell blank if it is missing"


@dataclass(frozen=True)
class Column:
    """Numbers are in SI, and `unit` is the one they were written in: None for plain numbers. None is a missing value.

    `why_text` says which cell keeps a column that has some numbers or dates from being read as such.
    """

    name: str
    heading: str
    kind: Literal["number", "text", "date"]
    values: tuple[float | str | datetime | None, ...]
    unit: Unit | None = None
    why_text: ReadError | None = None


class Cells:
    """A column as written. `lines` are the file's rows, for messages."""

    def __init__(
        self, heading: str, cells: Sequence[str], lines: Sequence[int], epoch: datetime = SERIAL_EPOCH
    ) -> None:
        self.heading, self.cells, self.lines, self._epoch = heading, cells, lines, epoch

    @cached_property
    def are_simple(self) -> bool:
        """Whether each cell is blank, or digits with at most a sign and a point. Such a column is read in one go."""
        return are_simple(self.cells)

    @cached_property
    def present(self) -> list[str | None]:
        if self.are_simple:
            return [cell or None for cell in self.cells]
        return [None if is_missing(cell) else cell for cell in map(plain, self.cells)]

    @cached_property
    def numbers(self) -> list[tuple[str, str] | None]:
        if self.are_simple:
            return [(cell, "") if cell else None for cell in self.cells]
        return [None if cell is None else split_number(cell) for cell in self.present]

    @property
    def has_numbers(self) -> bool:
        return any(self.cells) if self.are_simple else any(self.numbers)

    @property
    def is_blank(self) -> bool:
        return not any(self.present)

    @cached_property
    def marks(self) -> set[Mark]:
        """What the column proves about the decimal mark. Text, such as a list `1,2`, proves nothing."""
        if self.are_simple:
            return {"."} if any(marks_shown([cell]) for cell in self.cells if "." in cell) else set()
        if self._first_without(self.numbers) is not None:
            return set()
        return marks_shown(parts[0] for parts in self.numbers if parts)

    def as_text(self, name: str, why: ReadError | None = None) -> Column:
        values = tuple([unicodedata.normalize("NFC", cell) or None for cell in self.cells])
        return Column(name, self.heading, "text", values, why_text=why)

    def as_numbers(self, name: str, unit: Unit | None, mark: Mark | None, usual: Mark) -> Column:
        """A unit beside a number outranks the column's, but must measure the same thing."""
        if mark is None and self.marks:
            mark = min(self.marks) if len(self.marks) == 1 else usual
        if self.are_simple and (mark or usual) == ".":
            above, below = (unit.size.numerator, unit.size.denominator) if unit else (1, 1)
            values = [float(cell) * above / below if cell else None for cell in self.cells]
            return Column(name, self.heading, "number", tuple(values), unit)
        if (index := self._first_without(self.numbers)) is not None:
            raise self._not_a_number(index)

        def convert(parts: tuple[str, str]) -> float:
            number, beside = parts
            value = to_float(number, mark, usual)
            own = _unit_beside(number, beside, unit) if beside else unit
            return value if own is None else finite(value * own.size.numerator / own.size.denominator, number)

        return Column(name, self.heading, "number", self._convert(self.numbers, convert), unit)

    def as_found(self, name: str, mark: Mark | None, usual: Mark) -> Column:
        """A column with no stated unit is whatever all of its cells are."""
        if self.is_blank:
            return Column(name, self.heading, "number", (None,) * len(self.cells))
        if dated := self._as_dates(name):
            return dated
        if not self.has_numbers:
            return self.as_text(name)
        besides = {parts[1] for parts in self.numbers if parts}
        if (index := self._first_without(self.numbers)) is not None:
            return self.as_text(name, self._not_a_number(index))
        if besides == {""}:
            if any(parts and re.fullmatch(r"0\d+", parts[0]) for parts in self.numbers):
                return self.as_text(name)
            return self.as_numbers(name, None, mark, usual)
        return self._as_quantities(name, besides, mark, usual)

    def _as_quantities(self, name: str, besides: set[str], mark: Mark | None, usual: Mark) -> Column:
        first, beside = next((index, parts[1]) for index, parts in enumerate(self.numbers) if parts and parts[1])
        try:
            dimensions = {written_unit(text).dimension for text in besides}
        except UnitError:
            return self.as_text(name, self._not_a_number(first))
        if "" in besides or len(dimensions) > 1:
            cause = f"{quoted(self.cells[first])} has a unit that the other cells do not share"
            return self.as_text(name, self._error(first, cause, "put the unit in the heading, as in `depth [mm]`"))
        return self.as_numbers(name, written_unit(beside), mark, usual)

    def _as_dates(self, name: str) -> Column | None:
        cells = self.present
        if _DATE_NAME.search(name):
            cells = [cell and self._spelt_out(cell) for cell in cells]
        if written_date(next(cell for cell in cells if cell)) is None:
            return None
        dates = [written_date(cell) if cell else None for cell in cells]
        if (index := self._first_without(dates)) is not None:
            cause = f"{quoted(self.cells[index])} is not a date"
            return self.as_text(name, self._error(index, cause, "write it as 2024-03-15, or leave the cell blank"))
        order = order_shown(date for date in dates if date)
        return Column(name, self.heading, "date", self._convert(dates, lambda date: date.to_datetime(order)))

    def _spelt_out(self, cell: str) -> str:
        """Under a date's heading, 20240315 is a date, and so is a spreadsheet's serial number for 1954 to 2118."""
        if re.fullmatch(r"[2-7]\d{4}(?:\.\d+)?", cell):
            return of_serial(float(cell), self._epoch)
        return re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", cell)

    def _convert(
        self, written: Iterable[_Written | None], convert: Callable[[_Written], _Value]
    ) -> tuple[_Value | None, ...]:
        values: list[_Value | None] = []
        try:
            for cell in written:
                values.append(None if cell is None else convert(cell))
        except ReadError as error:
            raise self._error(len(values), error.cause, error.fix) from None
        return tuple(values)

    def _first_without(self, readings: Sequence[object]) -> int | None:
        """The first cell that is not blank and yet has no reading."""
        return next((index for index, cell in enumerate(self.present) if cell and readings[index] is None), None)

    def _not_a_number(self, index: int) -> ReadError:
        return self._error(index, f"{quoted(self.cells[index])} is not a number", _MEND_CELL)

    def _error(self, index: int, cause: str, fix: str | None) -> ReadError:
        return ReadError(cause, fix=fix, row=self.lines[index], column=self.heading)


def _unit_beside(number: str, beside: str, expected: Unit | None) -> Unit:
    cell = quoted(f"{number} {beside}")
    try:
        unit = written_unit(beside)
    except UnitError:
        unit = None
    if unit is None or not unit.text or expected is None:
        raise ReadError(f"{cell} is not a number", fix=_MEND_CELL)
    if unit.dimension != expected.dimension:
        found, wanted = describe_dimension(unit.dimension), describe_dimension(expected.dimension)
        raise ReadError(f"{cell} is {found}, but the column holds {wanted}", fix="correct the unit")
    return unit


def common_mark(columns: Iterable[Cells]) -> Mark | None:
    """The decimal mark of the whole file, if its columns show one and agree."""
    shown = {mark for cells in columns for mark in cells.marks}
    return shown.pop() if len(shown) == 1 else None
