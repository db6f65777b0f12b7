"""What a workbook's cells show, spelt so that they read as a CSV's cells do."""

import re
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from .dates import of_serial
from .grid import Row
from .headings import unit_or_none
from .numbers import plain, split_number

_JAPANESE_DATE_FORMATS = frozenset([27, 28, 29, 30, 31, *range(34, 37), *range(50, 59)])
"""Built into Excel, such as R6.3.15. A workbook gives only their numbers, which openpyxl does not know."""
_MERGED_DOWN = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"')


def spell(cell: Any, epoch: datetime) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, date):
        return value.isoformat()
    if not isinstance(value, int | float):
        return str(value).strip()
    if cell.style_array.numFmtId in _JAPANESE_DATE_FORMATS and 60 < value < 1e6:
        return of_serial(value, epoch)
    digits, unit = _parts_of(cell.number_format or "")
    if "%" in digits:
        # The cell that shows 25% holds 0.25. Under a heading in %, the bare number would be a hundred times too small.
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    if value == int(value) and abs(value) < 1e15:
        return str(int(value)).zfill(len(digits) if re.fullmatch("0+", digits) else 0) + unit
    return repr(value) + unit


@lru_cache(maxsize=256)
def _parts_of(number_format: str) -> tuple[str, str]:
    """A format without its literal text, and the unit that one such as `0.000" m"` shows after the number."""
    after = re.fullmatch(r'[#0,.]*[#0]((?:"[^"]*"|\\.| )+)', number_format)
    unit = plain(re.sub(r'["\\]', "", after[1])).strip() if after else ""
    is_unit = unit.isascii() and unit[:1].isalpha() and unit_or_none(unit)
    return re.sub(r'"[^"]*"|\\.', "", number_format), f" {unit}" if is_unit else ""


def fill_merged(rows: list[Row], sheet_xml: bytes) -> None:
    """A label or date that is merged down belongs to each row beside it. A measurement is not so repeated.

    A number is taken for a label only in the first column.
    """
    from openpyxl.utils import column_index_from_string

    cells_in = dict(rows)
    first = min((next(index for index, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    for letters, top, bottom in _MERGED_DOWN.findall(sheet_xml):
        index, cells = column_index_from_string(letters.decode()) - 1, cells_in.get(int(top), [])
        label = cells[index] if index < len(cells) else ""
        number = split_number(plain(label))
        if index == first or not number or (number[1] and not unit_or_none(number[1])):
            for line in range(int(top) + 1, min(int(bottom), rows[-1].line) + 1 if label else 0):
                if line in cells_in:
                    cells_in[line][index] = label
