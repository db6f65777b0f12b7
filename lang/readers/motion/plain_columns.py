"""Records as plain columns: an optional column of times, then a column for each component."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...units import TIME
from ..columns import Cells, common_mark
from ..errors import ReadError, quoted
from ..grid import Row, check_size, find_separator, split_text
from ..headings import Heading, column_name, split_heading, unit_or_none
from ..numbers import Mark, is_number, plain
from .record import MAX_SAMPLES, Request, Trace, acceleration_unit, check_length, choose_component, refuse_cut_number

_PREAMBLE_WITHIN = 200
_TIME_NAME = re.compile(r"t|sec|seconds?|(?:elapsed_)?time(?:_\w+)?|(?:経過)?時[間刻]")
_FAILED_NUMBER = re.compile(r"(?i:|nan|n/a|[+-]?inf(?:inity)?)|#N/A|#[A-Z/0]+[!?]")
# No accelerogram is sampled this coarsely. Such a column counts the samples, or is in a unit that it does not state.
_LONGEST_STEP = 0.5
# Times are printed rounded. A dropped row puts some time at least a quarter of a step out.
_STEP_TOLERANCE = 0.2
_ONLY_NUMBERS = re.compile(r'[\s".+-]*+\d[\s\d".,;eE+-]*+')


def read(lines: list[str], request: Request) -> Trace:
    if len(lines) > MAX_SAMPLES:
        check_length(sum(map(bool, map(_ONLY_NUMBERS.fullmatch, lines))))
    rows, usual = _split(lines)
    start = next((index for index, row in enumerate(rows[:_PREAMBLE_WITHIN]) if _starts_with_number(row)), None)
    if start is None:
        cause = "this is not a record in a known format: PEER AT2, K-NET, KiK-net, JMA CSV or columns of numbers"
        raise ReadError(cause)
    body = rows[start:]
    _check_rectangular(body)
    refuse_cut_number(lines)
    header_row, headings = _headings(rows[:start], len(body[0].cells))
    lines_of_body = [row.line for row in body]
    columns = [
        Cells(heading.text, [row.cells[index] for row in body], lines_of_body) for index, heading in enumerate(headings)
    ]
    remarks = [index for index, cells in enumerate(columns) if index and not cells.has_numbers]
    for index in reversed(remarks):
        del headings[index], columns[index]
    mark = common_mark(columns)

    dt = None
    named_time = [index for index, heading in enumerate(headings) if _is_time(heading)]
    clock = named_time[0] if named_time else 0
    if named_time or len(columns) > 1:
        times = _numbers(columns[clock], mark, usual)
        if named_time or request.dt is None or _mostly_rises(times):
            dt = _time_step(times, headings[clock], lines_of_body, request)
            del headings[clock], columns[clock]
    if not columns:
        raise ReadError("the file holds times but no accelerations", row=header_row)
    if dt is None and header_row is None and len(columns) > 1 and request.component is None:
        cause = f"the {len(columns)} columns have no headings: they may be components, or one record folded into lines"
        raise ReadError(cause, fix='choose one, as in component = "column 1", or put one sample on each line')

    chosen = choose_component([heading.stem or heading.text for heading in headings], request.component, header_row)
    heading = headings[chosen]
    values = _numbers(columns[chosen], mark, usual)
    if len(columns) == 1 and dt is None and len(values) > 20 and values[0] == len(values) - 1:
        raise ReadError("the first number looks like the count of samples", fix="delete that line", row=body[0].line)
    unit = acceleration_unit(heading.bracketed, header_row or 1) if heading.bracketed else None
    return Trace(format="columns", values=values, unit=unit, dt=dt, component=heading.stem if header_row else None)


def _split(lines: list[str]) -> tuple[list[Row], Mark]:
    """The rows, and the decimal mark that is usual with their separator."""
    last = [plain(line).strip() for line in lines[-100:] if re.match(r'[\s"]*[+-]?[\d.]', line)][-20:]
    separator = find_separator(last)
    # In `0,02 0,0036` the commas are decimal marks. Tabs count as spaces, which often pad them.
    spaced = separator == "\t" or not any(separator in line for line in last)
    spaced = spaced or (separator == "," and all(re.search(r"\d +[+-]?\d", line) for line in last))
    if not spaced:
        grid = split_text("\n".join(lines), separator)
        return [Row(row.line, _without_padding(row.cells)) for row in grid.rows], grid.usual_decimal
    check_size(cells=sum(len(line.split(maxsplit=1001)) for line in lines))
    rows = [Row(number, _words(line)) for number, line in enumerate(lines, start=1)]
    return [row for row in rows if row.cells], "."


def _without_padding(cells: list[str]) -> list[str]:
    while not cells[-1]:
        cells.pop()
    return cells


def _words(line: str) -> list[str]:
    line = plain(line).replace('"', "").strip()
    if not re.search(r"[^\s0-9.,eE+-]", line):
        return line.split()
    line = line.lstrip("#% ")
    if "\t" in line:
        return [word.strip() for word in line.split("\t") if word.strip()]
    # A heading keeps the unit that follows it, as in `time (s)  acc (g)`.
    return re.findall(r"[^\s(\[]+\s*[(\[][^)\]]{0,40}[)\]]|\S+", line)


def _starts_with_number(row: Row) -> bool:
    """A title may start with a year, but has more words than numbers. A damaged first row must not pass for one."""
    cells = [plain(cell) for cell in row.cells]
    numbers = [is_number(cell) or bool(_FAILED_NUMBER.fullmatch(cell)) for cell in cells]
    starts_with_label = not numbers[0] and not re.search(r"\d[.,]\d+$", cells[0])
    return sum(numbers) * 2 >= len(numbers) and not starts_with_label


def _check_rectangular(body: list[Row]) -> None:
    width = len(body[0].cells)
    check_size(columns=width)
    for row in body:
        if len(row.cells) != width:
            cause = f"the row has {len(row.cells)} values, where row {body[0].line} has {width}"
            if row is body[-1] and len(row.cells) < width:
                cause = f"the record is cut short, or ends in a note: {cause}"
            raise ReadError(cause, fix="give every row the same columns, and nothing else after them", row=row.line)


def _headings(above: list[Row], width: int) -> tuple[int | None, list[Heading]]:
    """The names in the row above the numbers, or above a row of units."""
    rows = [row for row in above[-2:] if len(row.cells) == width]
    last = [plain(cell) for cell in rows[-1].cells] if rows and rows[-1] is above[-1] else []
    # Azimuths may follow `time`. Any other row with a number, such as `Kobe 1995`, is a title.
    if not last or (any(map(is_number, last)) and not _is_time(split_heading(last[0]))):
        return None, [split_heading(f"column {number}") for number in range(1, width + 1)]
    units = [unit_or_none(cell) for cell in rows[-1].cells]
    if len(rows) == 2 and all(units):
        names = zip(rows[0].cells, units, strict=True)
        return rows[0].line, [Heading(name, name, unit.text if unit else None) for name, unit in names]
    return rows[-1].line, [split_heading(cell.lstrip("#% ")) for cell in rows[-1].cells]


def _is_time(heading: Heading) -> bool:
    unit = unit_or_none(heading.bracketed or "")
    return bool(_TIME_NAME.fullmatch(column_name(heading.stem)) or (unit and unit.dimension == TIME))


def _numbers(cells: Cells, mark: Mark | None, usual: Mark) -> list[float]:
    read = cells.as_numbers("", None, mark, usual).values
    if None in read:
        index = read.index(None)
        cause = f"a value is missing: {quoted(cells.cells[index])}"
        raise ReadError(cause, fix="a record can have no gaps", row=cells.lines[index], column=cells.heading)
    return [value for value in read if isinstance(value, float)]


def _mostly_rises(values: Sequence[float]) -> bool:
    return sum(later > earlier for earlier, later in pairwise(values)) > 0.9 * (len(values) - 1)


def _time_step(times: list[float], heading: Heading, lines: Sequence[int], request: Request) -> float | None:
    """The step in seconds, or None if the column only counts the samples and the program gives the step."""
    if len(times) < 2:
        raise ReadError("the record has fewer than two samples")
    if not _mostly_rises(times):
        fix = "if the file has no column of times, give the step, as in dt = 0.01 s"
        raise ReadError("the times do not rise steadily", fix=fix, row=lines[0], column=heading.text)
    step = (times[-1] - times[0]) / (len(times) - 1)
    if not all(abs(time - times[0] - index * step) <= _STEP_TOLERANCE * step for index, time in enumerate(times)):
        worst = max(range(1, len(times)), key=lambda index: abs(times[index] - times[index - 1] - step))
        cause = f"the times are not evenly spaced: {times[worst]:g} follows {times[worst - 1]:g}"
        raise ReadError(
            cause, fix="restore missing rows, or resample the record", row=lines[worst], column=heading.text
        )
    unit = unit_or_none(heading.bracketed or "")
    if unit and unit.dimension == TIME:
        step *= unit.factor
    elif step > _LONGEST_STEP:
        if request.dt is not None:
            return None
        fix = "state the unit in the heading, as in `time [ms]`, or give the step, as in dt = 0.01 s"
        raise ReadError(f"the column rises by {step:g} a row, too much to be seconds", fix=fix, column=heading.text)
    return float(f"{step:.12g}")
