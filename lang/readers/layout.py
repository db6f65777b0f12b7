"""Finding the table among a file's rows: titles above it, a row of units, totals below."""

import re
from dataclasses import dataclass

from .dates import written_date
from .errors import ReadError, quoted
from .grid import Grid, Row
from .headings import Heading, column_name, split_heading, unit_or_none
from .numbers import is_missing, is_number, plain, split_number

HEADER_WITHIN = 100
_TOTAL = re.compile(r"(?i)(?:(?:grand |sub-? ?)?totals?|sum|合\s*計|小\s*計|総\s*計|計)[:：]?")
_AVERAGE = re.compile(r"(?i)(?:average|mean|平\s*均値?)[:：]?")
_UNITS_LABEL = ("unit", "units", "単位")


@dataclass(frozen=True)
class Layout:
    """`headings` is keyed by position in the row. Every row of the `body` has a cell at each of those positions."""

    header_line: int
    headings: dict[int, Heading]
    body: list[Row]


def find_layout(grid: Grid) -> Layout:
    if not grid.rows:
        raise ReadError("the file is empty", fix="a table needs a row of headings, and rows of values under it")
    start = _find_header(grid.rows[:HEADER_WITHIN])
    _refuse_table_above(grid.rows[:start], grid.rows[start])
    header = grid.rows[start]
    # Joined exports repeat their header.
    body = [row for row in grid.rows[start + 1 :] if row.cells != header.cells]
    headings = {index: split_heading(cell) for index, cell in enumerate(header.cells) if cell}
    if 0 not in headings and any(row.cells[0] for row in body):
        # Data frames write their row numbers in a first column with no heading.
        headings = {0: split_heading("column 1"), **headings}
    _check_cells(header, headings, body, grid.separator)
    if body and _is_units_row(body[0], headings, body[1:HEADER_WITHIN]):
        headings = _with_units(headings, body.pop(0))
    if not body:
        raise ReadError("the table has no rows under its headings", fix="add a row of values", row=header.line)
    _refuse_summaries(body)
    return Layout(header.line, headings, body)


def _is_value(cell: str) -> bool:
    text = plain(cell)
    parts = split_number(text)
    return bool(parts and (not parts[1] or unit_or_none(parts[1]))) or written_date(text) is not None


def _has_values(row: Row) -> bool:
    return any(map(_is_value, row.cells))


def _find_header(rows: list[Row]) -> int:
    """The fullest row of words, so that titles, notes and group names above it are passed over."""

    def merit(index: int) -> tuple[int, int, bool]:
        row = rows[index]
        words = {cell for cell in row.cells if not is_missing(cell)}
        with_units = sum(bool(heading.stem and heading.bracketed) for heading in map(split_heading, words))
        after_gap = index > 0 and row.line > rows[index - 1].line + 1
        return len(words), with_units, after_gap and any(map(_has_values, rows[index + 1 : index + 2]))

    best = max((index for index, row in enumerate(rows) if not _has_values(row)), key=merit, default=None)
    if best is None:
        cause = "the table has no row of headings: every row holds a number or a date"
        raise ReadError(cause, fix="put a name above each column, starting with a letter", row=rows[0].line)
    return best


def _refuse_table_above(above: list[Row], header: Row) -> None:
    """Passing over a title is safe. Passing over rows of values would lose them."""
    width = sum(map(bool, header.cells))
    with_values = [row for row in above if _has_values(row)]
    full = [row for row in with_values if sum(map(bool, row.cells)) >= max(width, 3) or _count_numbers(row) > 1]
    if len(full) > 1 or (full and full[-1].line == header.line - 1 and sum(map(bool, full[-1].cells)) >= width):
        raise ReadError(
            f"there are rows of values above what look like the headings, in row {header.line}",
            fix="keep one table in the file, with its headings on top",
            row=full[0].line,
        )


def _count_numbers(row: Row) -> int:
    return sum(is_number(plain(cell)) for cell in row.cells)


def _check_cells(header: Row, headings: dict[int, Heading], body: list[Row], separator: str | None) -> None:
    width = max(headings) + 1
    gaps = [index for index in range(width) if index not in headings]
    for row in body:
        if len(row.cells) == width and not gaps:
            continue
        if len(row.cells) < width:
            raise ReadError(
                f"the row has {len(row.cells)} of the {width} cells that the headings in row {header.line} call for",
                fix="give every column a cell, blank if need be, or delete the row if it is a note",
                row=row.line,
            )
        for index in (*gaps, *range(width, len(row.cells))):
            if row.cells[index]:
                fix = "give the column a heading"
                if separator:
                    fix += f", or put quotation marks round a value that holds {separator!r}"
                cause = f"cell {index + 1}, {quoted(row.cells[index])}, has no heading in row {header.line}"
                raise ReadError(cause, fix=fix, row=row.line)


def _is_units_row(row: Row, headings: dict[int, Heading], below: list[Row]) -> bool:
    """Units stand over numbers. That tells them from a row of values such as `A,,`."""
    found = False
    for index, heading in headings.items():
        cell = row.cells[index]
        if is_missing(cell) or column_name(cell) in _UNITS_LABEL or cell in ("[-]", "(-)", heading.text):
            continue
        over_numbers = all(is_missing(other.cells[index]) or _is_value(other.cells[index]) for other in below)
        if _is_value(cell) or not below or not over_numbers or column_name(heading.text) == "id":
            return False
        if unit_or_none(cell) is None:
            return False
        found = True
    return found


def _with_units(headings: dict[int, Heading], units: Row) -> dict[int, Heading]:
    merged = dict(headings)
    for index, heading in headings.items():
        cell = units.cells[index]
        unit = unit_or_none(cell)
        if unit is None or not unit.text or cell == heading.text:
            continue
        stated = unit_or_none(heading.bracketed or "?")
        if stated and (stated.size, stated.dimension) != (unit.size, unit.dimension):
            cause = f"the unit {quoted(cell)} differs from the one in the heading"
            raise ReadError(cause, fix="keep the right one", row=units.line, column=heading.text)
        if not stated:
            merged[index] = Heading(heading.text, heading.text, unit.text, square=True)
    return merged


def _refuse_summaries(body: list[Row]) -> None:
    for row in body:
        label = row.cells[0] or next(cell for cell in row.cells if cell)
        if _TOTAL.fullmatch(label) or (row is body[-1] and len(body) > 1 and _AVERAGE.fullmatch(label)):
            raise ReadError(
                f"the row {quoted(label)} looks like a summary of the others, and would be judged as one of them",
                fix="delete the row, or rename it if it is an entry of its own",
                row=row.line,
            )
