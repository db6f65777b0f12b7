"""The sections on what the program shows: its outputs and its plots."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from ..lang import Output, tabulate
from ..lang.ranking import WORST_FIRST
from ..lang.values.core import Grade, List, Record, Value
from ..lang.values.items import Judgement
from ..lang.values.subjects import Findings
from ..lang.values.words import text_of
from ..running import Run
from ..store.spreadsheet import file_name
from .pictures import embedded

ROWS_IN_FULL, ROWS_SHOWN = 200, 40
OF_EACH_GRADE = 12
"""A long list shows this many of every grade, so that a thousand of one cannot crowd out the next."""
MOST_PLOTS = 40
_MOST_COLUMNS = 7


class Table(NamedTuple):
    """`grades` counts the rows by `graded_by`, the first column of grades, if the table is cut."""

    headings: list[str]
    rows: list[list[str]]
    kinds: list[str]
    blocks: list[list[int]]
    total: int
    graded_by: str | None
    grades: dict[str, int]


def table_links(run: Run) -> dict[str, str]:
    """The CSV file of each table, within the output folder."""
    declared = run.assessment.outputs.values() if run.assessment else ()
    names = {each.name: file_name("tables", each.name, not each.partial) for each in declared}
    return {output: name for output, name in names.items() if name in run.files}


def _grade(row: Value, column: str) -> str:
    cell = row.fields.get(column) if isinstance(row, Record) else None
    cell = cell.fields["grade"].marked(cell.marks) if isinstance(cell, Judgement) else cell
    grade = text_of(cell.marked(row.marks) if row.marks else cell) if isinstance(cell, Grade) else None
    return grade or "inconclusive"


def _table(output: Output) -> Table | None:
    value = output.value
    if not isinstance(value, List) or tabulate(value, rows=ROWS_SHOWN) is None:
        return None
    rows = value.items or ()
    sample = next((row.fields for row in (*rows[:ROWS_SHOWN], value.sample) if isinstance(row, Record)), {})
    graded = [name for name, cell in sample.items() if isinstance(cell, Grade | Judgement)]
    by_grade: dict[str, list[Value]] = {}
    if len(rows) > ROWS_IN_FULL and graded:
        by_grade = {grade: [] for grade in WORST_FIRST}
        for row in rows:
            by_grade[_grade(row.marked(value.marks) if value.marks else row, graded[0])].append(row)
        value = List([row for group in by_grade.values() for row in group[:OF_EACH_GRADE]], value.marks)
    cut = len(rows) > ROWS_IN_FULL and not graded
    headings, cells = tabulate(value, rows=ROWS_SHOWN if cut else None) or ([], [])
    kinds = [
        "grade" if heading in graded else "number" if all(_is_number(row[index]) for row in cells) else ""
        for index, heading in enumerate(headings)
    ]
    counts = {grade: len(group) for grade, group in by_grade.items() if group}
    return Table(headings, cells, kinds, _blocks(len(headings)), len(rows), graded[0] if counts else None, counts)


def _blocks(columns: int) -> list[list[int]]:
    """Paper cannot scroll, so a wide table is set as several, each led by the first column."""
    count = max(ceil((columns - 1) / (_MOST_COLUMNS - 1)), 1)
    step = max(ceil((columns - 1) / count), 1)
    return [[0, *range(start, min(start + step, columns))] for start in range(1, max(columns, 2), step) if columns]


def _is_number(cell: str) -> bool:
    return cell in ("", "not known") or cell.lstrip("-")[:1].isdigit()


def _parts(output: Output) -> Iterator[Output]:
    """Findings are shown part by part, each with its own doubts."""
    if not isinstance(output.value, Findings):
        yield output
        return
    for index, (name, value) in enumerate(output.value.parts().items()):
        yield Output.of(f"{output.name}.{name}", value, output.doc * (not index), output.location)


def outputs(run: Run) -> dict[str, object] | None:
    if not run.assessment or not run.assessment.outputs:
        return None
    found = [(part, _table(part)) for output in run.assessment.outputs.values() for part in _parts(output)]
    return {
        "scalars": [output for output, table in found if table is None],
        "tables": [(output, table) for output, table in found if table is not None],
        "links": table_links(run),
    }


def plots(run: Run) -> dict[str, object] | None:
    if not run.assessment or not (declared := run.assessment.plots):
        return None
    from ..figures import plot

    return {"plots": [(each, embedded(plot, each)) for each in declared[:MOST_PLOTS]], "total": len(declared)}
