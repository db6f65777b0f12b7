"""Tables, ground motions and meshes from files. The readers are imported only when a program uses them."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ..files import path_from
from ..readers import ReadError
from ..units import ACCELERATION, RATIO, Unit, UnitError, parse_unit
from ..values.core import NAN, Fault, List, Missing, Quantity, Row, Text, Unknown, Value
from ..values.core import Record as RecordValue
from ..values.dates import Date
from ..values.expectations import OPTIONAL, RECORD, Between, Field, Number, Several, Words
from ..values.groups import MeshGroup
from ..values.motions import UNDECIDED, motion_of
from ..values.tables import records
from .registry import Context, builtin

if TYPE_CHECKING:
    from ..readers.columns import Column
    from ..readers.table import Table

T = TypeVar("T")
_PATH = Field("path", Words())


def _place(path: Text) -> Path:
    if not path.value:
        raise Fault("the file name is empty", "give the path of a file", content=True, argument="path")
    return path_from(path.folder, path.value)


def _read(context: Context, path: Text, options: Hashable, reader: Callable[[Path], T]) -> T:
    where = _place(path)
    try:
        return context.run.files.read(where, options, lambda: reader(where))
    except ReadError as error:
        raise Fault(str(error), error.fix, content=True, argument="path") from None


def _undecided(*values: Value | None) -> bool:
    return any(
        isinstance(value, Text | Quantity) and (value.value is None or value.value != value.value) for value in values
    )


def _unit(name: str, value: Value) -> Unit:
    try:
        if isinstance(value, Text):
            return parse_unit(value.value or "")
    except UnitError as error:
        raise Fault(error.cause, error.fix, argument="units") from None
    raise Fault(f"the unit of `{name}` must be text", f'write `{name} = "mm"`', argument="units")


@builtin(
    "read_table",
    _PATH,
    Field("units", RECORD, default=OPTIONAL),
    Field("sheet", Words(), default=OPTIONAL),
    Field("decimal", Words(".", ","), default=OPTIONAL),
    in_context=True,
)
def _read_table(
    context: Context, path: Text, units: RecordValue | None, sheet: Text | None, decimal: Text | None
) -> Value:
    """A CSV, TSV or Excel table. `units = { span = "mm" }` is for columns whose headings give none."""
    from ..readers.table import read_table

    if _undecided(path, sheet, decimal) or (units and any(isinstance(unit, Unknown) for unit in units.fields.values())):
        return List(None)
    given = {name: _unit(name, unit) for name, unit in units.fields.items()} if units else {}
    sheet_name = sheet.value if sheet else None
    mark = decimal and decimal.value
    options = tuple(given.items()), sheet_name, mark
    table = _read(
        context,
        path,
        options,
        lambda where: _rows(read_table(where, given, sheet_name, "," if mark == "," else "." if mark else None)),
    )
    context.run.allow(table, len(table.items or ()))
    return table


def _rows(table: Table) -> List:
    rows = records(Row, {column.name: _cells(column, table) for column in table.columns})
    for row, line in zip(rows, table.rows, strict=True):
        row.file, row.line = table.path, line
    blanks = {
        column.name: Unknown() if column.unit is None else Quantity(NAN, column.unit.dimension)
        for column in table.columns
    }
    return List(rows, sample=Row(blanks, table.path, 0))


def _cells(column: Column, table: Table) -> list[Value]:
    blank = all(cell is None for cell in column.values)
    dimension = column.unit.dimension if column.unit else RATIO if column.kind == "number" and not blank else None
    why, folder = str(column.why_text) if column.why_text else None, Path(table.path).parent
    cells: list[Value] = []
    for line, cell in zip(table.rows, column.values, strict=True):
        if cell is None:
            cells.append(Missing(f"`{column.name}` is blank in row {line} of {table.path}", dimension))
        elif isinstance(cell, float):
            cells.append(Quantity(cell, dimension or RATIO))
        else:
            cells.append(Text(cell, folder=folder, why=why) if isinstance(cell, str) else Date.of(cell))
    return cells


_OF_A_RECORD = (
    Field("component", Words(), default=OPTIONAL),
    Field("unit", Number(ACCELERATION), default=OPTIONAL),
    Field("dt", Between("0 s", "10 s", above=True), default=OPTIONAL),
)


def _record_options(
    component: Text | None, unit: Quantity | None, dt: Quantity | None
) -> tuple[str | None, float | None, float | None]:
    if unit and unit.value <= 0:
        raise Fault("the unit must be above zero", "write `1 g` or `1 gal`", content=True, argument="unit")
    return component.value if component else None, unit.value if unit else None, dt.value if dt else None


@builtin("read_motion", _PATH, *_OF_A_RECORD, in_context=True)
def _read_motion(
    context: Context, path: Text, component: Text | None, unit: Quantity | None, dt: Quantity | None
) -> Value:
    """A `motion` from a file: PEER AT2, K-NET, KiK-net, JMA CSV or plain columns.

    Give `component`, `unit` (such as `1 g`) and `dt` only where the file does not settle them.
    """
    from ..readers.motion import read_motion

    options = _record_options(component, unit, dt)
    if _undecided(path, component, unit, dt):
        return UNDECIDED
    motion = _read(context, path, options, lambda where: read_motion(where, *options))
    return motion_of(motion.samples, motion.dt, motion.component or "")


@builtin("read_motions", Field("path", Several(Words())), *_OF_A_RECORD, in_context=True)
def _read_motions(
    context: Context, paths: List, component: Text | None, unit: Quantity | None, dt: Quantity | None
) -> Value:
    """A table of `id` and `motion`, from a folder, a pattern such as `"records/*.AT2"`, a file, or a list of these.

    From a folder or a pattern it takes the files of the `component` or, with none, all that are not vertical. `unit`
    and `dt` are for those files that do not settle them.
    """
    from ..readers.motion.collection import read_motions

    options, texts = (
        _record_options(component, unit, dt),
        [each for each in paths.items or () if isinstance(each, Text)],
    )
    if not texts or len(texts) < len(paths.items or ()) or _undecided(*texts, component, unit, dt):
        return List(None, sample=RecordValue({"id": Text(None), "motion": UNDECIDED}))
    try:
        found = read_motions(list(map(_place, texts)), *options, context.run.files.read)
    except ReadError as error:
        raise Fault(str(error), error.fix, content=True, argument="path") from None
    motions = {name: motion_of(each.samples, each.dt, each.component or "") for name, each in found.items()}
    return List(RecordValue({"id": Text(name), "motion": each}) for name, each in motions.items())


@builtin("read_mesh", _PATH, Field("unit", Between("0.001 mm", "1000 m")), in_context=True)
def _read_mesh(context: Context, path: Text, unit: Quantity) -> Value:
    """The named groups of a mesh from Gmsh or Abaqus, as a record. `unit` is the file's, such as `1 mm`.

    A group of elements makes a `mesh_volume` or a `mesh_area`. A surface, a line or a set of nodes is a place.
    """
    if _undecided(path, unit):
        return Unknown()
    from ..readers.mesh import read_mesh

    file = _read(context, path, ("mesh", unit.value), lambda where: read_mesh(where, unit.value))
    return RecordValue({name: MeshGroup(file, name, context.site) for name in file.groups})
