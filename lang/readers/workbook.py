"""A sheet of an xlsx workbook as rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

from .errors import ReadError, quoted
from .grid import Grid, Row, check_size
from .headings import column_name, split_heading
from .layout import HEADER_WITHIN
from .sheet_cells import fill_merged, spell

MAX_UNPACKED_BYTES = 100_000_000
_MOST_STYLE_TAGS = 1_000_000
"""Excel keeps at most 65,490 formats, of a few tags each."""

_SAVE_AS = "save it as .xlsx without a password, or as CSV"
_SAVE_AS_CSV = "save the sheet as CSV"
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def split_workbook(content: bytes, sheet: str | None, wanted: Collection[str] = ()) -> Grid:
    """With no `sheet` named, it is the only one with a table, or with the `wanted` columns."""
    if not content.startswith(b"PK"):
        raise ReadError("this is an old .xls workbook, or one with a password", fix=_SAVE_AS)
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it would drop on saving, which does not concern a reader.
            warnings.simplefilter("ignore")
            return _read_sheet(content, sheet, wanted)
    except (ReadError, ImportError, MemoryError):
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each fail in many ways on a damaged file.
        raise ReadError("this is not an xlsx workbook, or it is damaged", fix=_SAVE_AS) from None


def _unpacked(content: bytes) -> Iterator[tuple[str, bytes]]:
    """Each part, and no more of it than the zip file owns up to. One that holds more fails its checksum."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            cause = f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB"
            raise ReadError(cause, fix=_SAVE_AS_CSV)
        for member in archive.infolist():
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(member) as part:
                yield member.filename, part.read(member.file_size + 1)


def _check_sheet(xml: bytes) -> None:
    """Counting tags takes a hundredth of the time that openpyxl would take to reach a limit."""
    found = re.search(rb"<(\w+:)?sheetData", xml)
    start = b"<" + ((found and found[1]) or b"")
    rows, cells = (sum(xml.count(start + tag + end) for end in (b" ", b">", b"/")) for tag in (b"row", b"c"))
    far = (int(found[1]) for found in re.finditer(rb'row r="(\d{7,12})', xml))
    check_size(max(rows, max(far, default=0)), -(-cells // max(rows, 1)), cells)


def _read_sheet(content: bytes, name: str | None, wanted: Collection[str]) -> Grid:
    maybe_uncalculated = False
    for part, xml in _unpacked(content):
        if part.startswith("xl/worksheets/"):
            _check_sheet(xml)
            maybe_uncalculated = maybe_uncalculated or bool(_FORMULA_WITHOUT_VALUE.search(xml))
        elif part == "xl/styles.xml" and xml.count(b"<") > _MOST_STYLE_TAGS:
            raise ReadError("the workbook has far more styles than a spreadsheet program allows", fix=_SAVE_AS_CSV)

    from openpyxl import load_workbook

    sheet = _choose_sheet(load_workbook(io.BytesIO(content), read_only=True, data_only=True), name, wanted)
    if maybe_uncalculated:
        _refuse_uncalculated(sheet, load_workbook(io.BytesIO(content), read_only=True)[sheet.title])
    epoch = sheet.parent.epoch
    spelt = (Row(line, [spell(it, epoch) for it in cells]) for line, cells in enumerate(_rows_of(sheet), 1) if cells)
    rows = [row for row in spelt if any(row.cells)]
    width = max((len(row.cells) for row in rows), default=0)
    check_size(cells=width * len(rows))
    rows = [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]
    # Reading a sheet as a stream, openpyxl passes over its merged cells.
    with sheet._get_source() as source:
        fill_merged(rows, source.read())
    return Grid(rows, decimal=".", epoch=epoch)


def _rows_of(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Many programs write a wrong size into the sheet, and trusting it would drop rows.
    sheet.reset_dimensions()
    total = 0
    for line, cells in enumerate(sheet.iter_rows(), start=1):
        total += len(cells)
        check_size(line, len(cells), total)
        yield cells


def _choose_sheet(workbook: Any, name: str | None, wanted: Collection[str]) -> Any:
    sheets = workbook.worksheets
    if name is not None:
        found = [sheet for sheet in sheets if sheet.title.strip().casefold() == name.strip().casefold()]
        if not found:
            raise ReadError(f"there is no sheet {quoted(name)}", fix=f"the sheets are {_titles(sheets)}")
        return found[0]
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    # A sheet of notes, with one cell to a row and no numbers, is no rival to a table.
    filled = [sheet for sheet in visible if any(map(_is_tabular, _rows_of(sheet)))]
    filled = filled or [sheet for sheet in visible if any(cell.value for row in _rows_of(sheet) for cell in row)]
    if len(filled) > 1:
        filled = [sheet for sheet in filled if _has_columns(sheet, wanted)] or filled
    if len(filled) > 1:
        fix = f"say which holds the table, as in sheet = {quoted(filled[0].title)}"
        raise ReadError(f"the workbook has several sheets: {_titles(filled)}", fix=fix)
    return (filled or sheets)[0]


def _has_columns(sheet: Any, wanted: Collection[str]) -> bool:
    texts = (cell.value for row in islice(_rows_of(sheet), HEADER_WITHIN) for cell in row)
    names = {column_name(split_heading(text).stem) for text in texts if isinstance(text, str)}
    return names.issuperset(map(column_name, wanted))


def _is_tabular(cells: tuple[Any, ...]) -> bool:
    values = [cell.value for cell in cells if cell.value is not None]
    return len(values) > 1 or any(
        not isinstance(value, str) or re.match(r"[\s+-]*\d[\d.,]*$", value) for value in values
    )


def _titles(sheets: list[Any]) -> str:
    return ", ".join(quoted(sheet.title) for sheet in sheets)


def _refuse_uncalculated(values: Any, formulas: Any) -> None:
    """A workbook that a script wrote has formulas but not their results, which would otherwise pass as blanks."""
    for value_row, formula_row in zip(_rows_of(values), _rows_of(formulas), strict=True):
        for value, formula in zip(value_row, formula_row, strict=True):
            if formula.data_type == "f" and value.value is None and value.data_type != "str":
                fix = "open the workbook in a spreadsheet program and save it"
                raise ReadError(
                    "the formula has no stored result", fix=fix, row=formula.row, column=formula.column_letter
                )
