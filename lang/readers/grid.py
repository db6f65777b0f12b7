"""Delimited text as rows of cells."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from .dates import SERIAL_EPOCH
from .errors import ReadError
from .numbers import Mark

MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 3_000_000


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, with their cells trimmed.

    `decimal` is the decimal mark if the format fixes it. `usual_decimal` is the one that files like this mostly use.
    `epoch` is day 0 of the serial numbers of dates.
    """

    rows: list[Row]
    decimal: Mark | None = None
    usual_decimal: Mark = "."
    separator: str | None = None
    epoch: datetime = SERIAL_EPOCH


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise ReadError(f"the table has more than the limit of {limit:,} {what}", fix="split it")


def split_text(text: str, separator: str | None = None) -> Grid:
    """Splits CSV or TSV. With no separator given, it is found from the content."""
    text = re.sub(r"(?m)^```\w*$", "", text)
    # Excel reads a first line such as `sep=;` as the separator.
    if declared := re.match(r'"?sep=([^\n"])"?[ \t,;]*(?=\n)', text):
        separator, text = declared[1], text[declared.end() :]
    elif separator is None:
        separator = find_separator(text[:65536].split("\n")[:200])
    lines = text.count("\n")
    check_size(rows=lines, cells=lines + text.count(separator))

    if re.search(f"\n[^\n]{{{MAX_COLUMNS}}}", text):
        # Only a long line can be too wide. Looking for one is much quicker than keeping all the rows before it.
        deque(_rows(text, separator), maxlen=0)
    trimmed = (Row(line, list(map(str.strip, cells))) for line, cells in _rows(text, separator))
    rows = [row for row in trimmed if any(row.cells)]
    return Grid(rows, usual_decimal="," if separator == ";" else ".", separator=separator)


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS and any(map(str.strip, cells)):
                check_size(columns=len(cells))
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            cause = f"a cell is longer than {csv.field_size_limit():,} characters, or a quotation mark is not closed"
        else:
            cause = "a quotation mark is not closed, or has text after it"
        raise ReadError(cause, fix='quote whole cells only, and write a " inside one as ""', row=line) from None


def find_separator(lines: list[str]) -> str:
    """The one that splits most lines into equally many cells. A comma loses ties, as it may be a decimal mark."""
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(lines)).split("\n")

    def agreeing(separator: str) -> int:
        counts = Counter(line.count(separator) for line in unquoted if separator in line)
        return max(counts.values(), default=0)

    best = max("\t;,", key=agreeing)
    return best if agreeing(best) else ","
