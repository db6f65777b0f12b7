"""`read_table`: CSV, TSV and xlsx as named columns in SI."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike, fspath

from ..spelling import nearest
from ..units import Unit, describe_dimension
from .columns import Cells, Column, common_mark
from .errors import ReadError, blaming, quoted
from .grid import Grid, split_text
from .headings import Heading, column_name
from .layout import find_layout
from .numbers import Mark
from .text import decode, read_bytes

__all__ = ["Column", "Table", "read_table"]


@dataclass(frozen=True)
class Table:
    """`rows` gives the file's row for each entry of the columns."""

    path: str
    columns: tuple[Column, ...]
    rows: tuple[int, ...]


def read_table(
    path: str | PathLike[str],
    units: Mapping[str, Unit] | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
) -> Table:
    """Reads a table, whose format is known by its content.

    `units` are for columns whose headings have none. `sheet` chooses among a workbook's sheets, and `decimal` gives
    the decimal mark of a text file that does not show it.
    """
    with blaming(path):
        content = read_bytes(path)
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            from .workbook import split_workbook

            grid = split_workbook(content, sheet, units or ())
        else:
            grid = split_text(decode(content))
        layout = find_layout(grid)
        lines = tuple(row.line for row in layout.body)
        headings = list(layout.headings.values())
        written = [
            Cells(heading.text, [row.cells[index] for row in layout.body], lines, grid.epoch)
            for index, heading in layout.headings.items()
        ]
        try:
            stated = [_stated_unit(heading, cells) for heading, cells in zip(headings, written, strict=True)]
            names = _names(headings, stated)
            unit_of = _with_given_units(dict(zip(names, stated, strict=True)), units or {})
        except ReadError as error:
            error.row = layout.header_line
            raise

        cells_of = dict(zip(names, written, strict=True))
        mark, usual = _marks(grid, decimal, [cells for name, cells in cells_of.items() if not _is_id(name)])
        columns = tuple(_convert(name, cells, unit_of[name], mark, usual) for name, cells in cells_of.items())
        for column in columns:
            if column.why_text:
                column.why_text.path = fspath(path)
        return Table(fspath(path), columns, lines)


def _is_id(name: str) -> bool:
    return name == "id" or name.endswith("_id")


def _marks(grid: Grid, given: Mark | None, columns: list[Cells]) -> tuple[Mark | None, Mark]:
    """The file's decimal mark if it is known, and the one to expect if it is not."""
    if known := grid.decimal or given:
        return known, known
    shown = common_mark(columns)
    if shown == "," and grid.separator == ",":
        # A quoted "1,2" may be a list. That is too little on which to read 3.712 in another column as thousands.
        return None, ","
    return shown, grid.usual_decimal


def _convert(name: str, cells: Cells, unit: Unit | None, mark: Mark | None, usual: Mark) -> Column:
    if unit is not None:
        return cells.as_numbers(name, unit, mark, usual)
    return cells.as_text(name) if _is_id(name) else cells.as_found(name, mark, usual)


def _stated_unit(heading: Heading, cells: Cells) -> Unit | None:
    """Over a column of words, brackets hold a remark, as in `type (A)`; `[-]` is written over anything."""
    if _is_id(column_name(heading.stem)):
        return None
    if not (heading.square and heading.bracketed != "-") and not cells.has_numbers and not cells.is_blank:
        return None
    try:
        return heading.unit()
    except ReadError as error:
        error.column = heading.text
        raise


def _names(headings: list[Heading], units: list[Unit | None]) -> list[str]:
    """Case is dropped, except between headings that differ by nothing else, such as `D` and `d`."""
    stems = [
        heading.stem if heading.stem and (unit or heading.square) else heading.text
        for heading, unit in zip(headings, units, strict=True)
    ]
    folded = Counter(map(column_name, stems))
    names = [column_name(stem, keep_case=folded[column_name(stem)] > 1) for stem in stems]
    for index, name in enumerate(names):
        if (first := names.index(name)) != index:
            cause = f"columns {first + 1} and {index + 1} are both named {quoted(name)}"
            raise ReadError(cause, fix="give each column its own name", column=headings[index].text)
    return names


def _with_given_units(stated: dict[str, Unit | None], given: Mapping[str, Unit]) -> dict[str, Unit | None]:
    """The file knows best: a given unit only has to agree in kind with one in the heading."""
    units = dict(stated)
    for asked, unit in given.items():
        name = asked if asked in stated else column_name(asked)
        if name not in stated:
            guess = nearest(name, stated)
            fix = f"did you mean {quoted(guess)}?" if guess else f"the columns are {', '.join(stated)}"
            raise ReadError(f"the program expects {quoted(asked)}, but there is no such column", fix=fix)
        own = stated[name]
        if own is not None and own.dimension != unit.dimension:
            found, wanted = describe_dimension(own.dimension), describe_dimension(unit.dimension)
            raise ReadError(f"the heading makes this {found}, but the program expects {wanted}", column=name)
        units[name] = own or unit
    return units
