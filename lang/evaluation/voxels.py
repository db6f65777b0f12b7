"""The table of damaged members, which is the same from an analysis as from a survey."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from rcm.solver.ir.voxels import IN_VOXELS, RETENTIONS, Voxels, member_series

from ..units import LENGTH, RATIO, Dimension, parse_unit
from ..values.core import CLEAN, NAN, List, Marks, Missing, Quantity, Record, Series, Text, Value

if TYPE_CHECKING:
    from rcm.solver.results import Result

_CONSTANTS = {"thickness": LENGTH, "width": LENGTH, "stirrup_ratio": RATIO}
_OF_LINES = "position", "width", "thickness_growth"
_STEP = "weakened_at_step"


def member_row(
    name: str | None, values: Mapping[str, float], lines: Iterable[Sequence[float]] | None, marks: Marks = CLEAN
) -> dict[str, Value]:
    """What `values` lacks is not known yet."""

    def line(numbers: Sequence[float]) -> Record:
        return Record({column: Quantity(it, LENGTH) for column, it in zip(_OF_LINES, numbers, strict=True)})

    dimensions = _CONSTANTS | {quantity: parse_unit(unit).dimension for quantity, unit in IN_VOXELS.items()}
    return {
        "id": Text(name),
        **{column: Quantity(values.get(column, NAN), dimension, marks) for column, dimension in dimensions.items()},
        "lines": List(None if lines is None else map(line, lines), marks, line([NAN] * 3)),
        _STEP: Missing("a survey has no steps", RATIO, marks),
    }


def member_table(
    probe: Voxels, result: Result | None, marks: Marks, series: Callable[[str, Dimension], Series]
) -> List:
    fields = result.fields if result and "plate_part" in result.fields else {}
    names, rows = fields["part_name"][fields["plate_part"]].tolist() if fields else [], []
    for name in probe.members:
        own = {
            it: series(member_series(probe.name, name, it), parse_unit(unit).dimension)
            for it, unit in IN_VOXELS.items()
        }
        if not fields:
            rows.append(Record(member_row(name, {}, None, marks) | own | {_STEP: Quantity(NAN, RATIO, marks)}))
            continue
        index = names.index(name)
        back, front = fields["plate_faces"][index].tolist()
        values = {"thickness": front - back} | {
            it: float(fields[f"plate_{it}"][index]) for it in ("width", "stirrup_ratio")
        }
        lines = zip(*(fields[f"scan_{it}"][fields["scan_plate"] == index].tolist() for it in _OF_LINES), strict=True)
        steps = [step for it in RETENTIONS for step, share in enumerate(own[it].values or ()) if share < 1]
        first = (
            Quantity(float(min(steps)), RATIO, marks) if steps else Missing(f"`{name}` lost no strength", RATIO, marks)
        )
        rows.append(Record(member_row(name, values, lines, marks) | own | {_STEP: first}))
    return List(rows)
