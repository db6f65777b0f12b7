"""The damage of walls and slabs, from measured movements."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from rcm.solver import ir
from rcm.solver.ir.solids import Solid

from ..evaluation.voxels import member_row
from ..kinds.voxels import MEMBERS
from ..lowering.extrusion import needs_extruding
from ..lowering.solids import SolidLowering, is_solid
from ..units import LENGTH
from ..values.core import Boolean, Fault, List, Missing, Quantity, Record, Row, Unknown, Value
from ..values.expectations import OPTIONAL, TABLE, TRUTH, Between, Field, Made, Number
from ..values.items import Item
from .deciding import is_decided
from .registry import Context, builtin

if TYPE_CHECKING:
    from rcm.solver.survey import Surveyed

_COLUMNS = "x", "y", "z", "dx", "dy", "dz"


def _lengths(row: Value) -> tuple[float, ...]:
    found = []
    for column in _COLUMNS if isinstance(row, Record) else ():
        assert isinstance(row, Record)
        if (cell := row.fields.get(column)) is None:
            raise Fault(f"there is no column `{column}`", "give x, y, z, dx, dy and dz", argument="points")
        if isinstance(cell, Missing):
            fix = "leave out the points that were not measured"
            raise Fault(cell.why or f"a point has no `{column}`", fix, content=True, argument="points")
        try:
            length = cell if isinstance(cell, Unknown) else Number(LENGTH).accept(cell, column)
        except Fault as fault:
            where = f", in line {row.line} of {row.file}" if isinstance(row, Row) else ""
            raise Fault(fault.cause + where, fault.fix, argument="points") from None
        found += [length.value] if isinstance(length, Quantity) else []
    return tuple(found)


@lru_cache(maxsize=8)
def _surveyed(
    solid: Solid, members: tuple[str, ...], rows: tuple[tuple[float, ...], ...], axial_ratio: float, large: bool
) -> list[Surveyed]:
    import numpy as np

    from rcm.solver.survey import SurveyError, surveyed

    try:
        return surveyed(solid, members, np.array(rows).reshape(-1, len(_COLUMNS)), axial_ratio, large)
    except SurveyError as error:
        raise Fault(*error.args, content=True, argument="points") from None
    except ir.ModelError as error:
        raise Fault(error.problem.message, content=True, argument="structure") from None


@builtin(
    "surveyed_voxels",
    Field("structure", Made("structure")),
    Field("points", TABLE),
    Field("of", MEMBERS, default=OPTIONAL),
    Field("axial_ratio", Between("0", "1"), default=Quantity(0.1)),
    Field("large_displacements", TRUTH, default=Boolean(True)),
    in_context=True,
)
def _surveyed_voxels(
    context: Context, structure: Item, points: List, of: List | None, axial_ratio: Quantity, large: Boolean
) -> Value:
    """The table that the probe `voxels` gives, with a number in place of each series, from a table of points `x`, `y`,
    `z` on both faces of the members and their movements `dx`, `dy`, `dz`.
    """
    if structure.sound and (not is_solid(structure) or needs_extruding(structure)):
        raise Fault("a surveyed structure must be made of walls, slabs and blocks", argument="structure")
    rows = tuple(map(_lengths, (points.sample,) if points.items is None else points.items))
    sample = Record(member_row(None, {}, None))
    if not is_decided(context, structure, points, of, axial_ratio) or large.value is None:
        return List(None, sample=sample)
    lowering = SolidLowering()
    solid, chosen = lowering.solid(structure), [each for each in (of and of.items) or () if isinstance(each, Item)]
    if any(each.identity not in lowering.names for each in chosen):
        raise Fault("this member is not in the structure", argument="of")
    members = tuple(dict.fromkeys(lowering.names[it.identity] for it in chosen)) if of else solid.concrete_members
    if fault := solid.fault_in_members(members):
        raise Fault(fault, content=True, argument="of" if of else "structure")
    found = _surveyed(solid, members, rows, axial_ratio.value, large.value)
    return List(Record(member_row(name, it.values, it.lines.tolist())) for name, it in zip(members, found, strict=True))
