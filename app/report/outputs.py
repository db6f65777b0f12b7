"""The sections on what the program shows: its outputs and its plots."""

from collections import Counter
from typing import NamedTuple

from ..lang import Output, tabulate
from ..lang.ranking import WORST_FIRST
from ..lang.values.core import Grade, List, Record, Value
from ..lang.values.words import text_of
from ..running import Run
from ..store.spreadsheet import file_name
from .pictures import embedded

ROWS_IN_FULL, ROWS_SHOWN = 200, 40
MOST_PLOTS = 40


class Table(NamedTuple):
    """`grades` counts the rows by `graded_by`, the first column of grades, if the table is cut."""

    headings: list[str]
    rows: list[list[str]]
    kinds: list[str]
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
    grade = text_of(cell.marked(row.marks) if row.marks else cell) if isinstance(cell, Grade) else None
    return grade or "inconclusive"


def _table(output: Output) -> Table | None:
    value = output.value
    if not isinstance(value, List) or tabulate(value, rows=ROWS_SHOWN) is None:
        return None
    rows = value.items or ()
    sample = next((row.fields for row in (*rows[:ROWS_SHOWN], value.sample) if isinstance(row, Record)), {})
    graded = [name for name, cell in sample.items() if isinstance(cell, Grade)]
    total, counts = len(rows), Counter[str]()
    if total > ROWS_IN_FULL and graded:
        grades = [_grade(row.marked(value.marks) if value.marks else row, graded[0]) for row in rows]
        counts.update(grades)
        ranks = list(map({grade: rank for rank, grade in enumerate(WORST_FIRST)}.__getitem__, grades))
        value = List([rows[at] for at in sorted(range(total), key=ranks.__getitem__)[:ROWS_SHOWN]], value.marks)
    headings, cells = tabulate(value, rows=ROWS_SHOWN if total > ROWS_IN_FULL else None) or ([], [])
    kinds = [
        "grade" if heading in graded else "number" if all(_is_number(row[index]) for row in cells) else ""
        for index, heading in enumerate(headings)
    ]
    by_grade = {grade: counts[grade] for grade in WORST_FIRST if counts[grade]}
    return Table(headings, cells, kinds, total, graded[0] if counts else None, by_grade)


def _is_number(cell: str) -> bool:
    return not cell or cell.lstrip("-")[:1].isdigit()


def outputs(run: Run) -> dict[str, object] | None:
    if not run.assessment or not run.assessment.outputs:
        return None
    found = [(output, _table(output)) for output in run.assessment.outputs.values()]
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
