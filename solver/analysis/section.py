"""Moment and axial strain against curvature, for a section of fibres under a constant axial force (Miyagawa 2.2)."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .. import ir
from ..elements.cells import cells_of
from ..materials import concrete_fibre, steel
from ..materials.law import Law
from ..on_demand import brentq
from ..results import Floats, Result

LAYERS = 400
FINEST, COARSEST, GROWTH = 2e-6, 2e-4, 0.04
"""A step strains the faces by this share of their strain so far, within these bounds."""
REACH = 0.01
"""If no axial strain within this much of the last one balances the force, the section has collapsed."""


class _Fibres:
    """`heights` are above the middle of the section."""

    def __init__(self, law: Law, constants: Floats, heights: Floats, areas: Floats) -> None:
        self.law, self.constants, self.heights, self.areas = law, constants, heights, areas
        self.old, self.new = np.zeros((2, law.slots, len(heights)))
        self._stress, self._stiffness = np.zeros((1, len(heights))), np.zeros((1, 1, len(heights)))

    def compression(self, axial_strain: float, curvature: float) -> Floats:
        """The force in each, in a trial state."""
        strain = (axial_strain - curvature * self.heights)[None]
        self.law.update(strain, self.constants, self.old, self.old, self.new, self._stress, self._stiffness, False)
        return np.asarray(-self._stress[0] * self.areas)


def _fibres(section: ir.Section) -> list[_Fibres]:
    heights, _, areas, _ = cells_of(section, LAYERS, planar=True)
    return [
        _Fibres(concrete_fibre.LAW, concrete_fibre.constants(section.concrete, len(areas)), heights, areas),
        *(
            _Fibres(
                steel.LAW,
                steel.constants(bars.steel, 1),
                np.array([section.depth / 2 - bars.depth]),
                np.array([bars.area]),
            )
            for bars in section.bars
        ),
    ]


def _curvatures(path: tuple[float, ...], depth: float) -> Iterator[float]:
    yield 0.0
    for here, end in pairwise((0.0, *path)):
        while here != end:
            step = 2 / depth * min(max(GROWTH * abs(here) * depth / 2, FINEST), COARSEST)
            yield (here := end if abs(end - here) <= step else here + float(np.copysign(step, end - here)))


def _balance(fibres: list[_Fibres], force: float, curvature: float, start: float) -> float | None:
    """The nearest axial strain, the way that the unbalanced force drives it, at which the section carries `force`."""

    def excess(strain: float) -> float:
        return sum(float(each.compression(strain, curvature).sum()) for each in fibres) - force

    way, near = float(np.sign(excess(start))), start
    if way == 0:
        return start
    for distance in np.geomspace(1e-7, REACH, 80):
        if way * excess(far := start + way * distance) <= 0:
            return float(brentq(excess, near, far, xtol=1e-15))
        near = far
    return None


def solve_section(section: ir.Section, bend: ir.Bend) -> Result:
    fibres, strain, rows = _fibres(section), 0.0, [dict.fromkeys(ir.BUILT_IN_SERIES | ir.SECTION_SERIES, 0.0)]
    squash, stopped = section.concrete.strength * section.area, None
    for curvature in _curvatures(bend.path, section.depth):
        if (found := _balance(fibres, bend.axial_force, curvature, strain)) is None:
            if len(rows) == 1:
                raise ir.ModelError(ir.Problem(bend, "axial_force", "the section cannot carry this force"))
            where = f"stopped at a curvature of {rows[-1]['curvature']:.4g} /m, after step {len(rows) - 1}"
            stopped = f"{where}: the section can no longer carry its axial force"
            break
        strain, forces = found, [each.compression(found, curvature) for each in fibres]
        carried = float(sum(map(np.sum, forces)))
        rows.append({
            **rows[0],
            "residual": abs(carried - bend.axial_force) / squash,
            "curvature": curvature,
            "moment": sum(float(force @ each.heights) for force, each in zip(forces, fibres, strict=True)),
            "axial_force": carried,
            "axial_strain": strain,
            "edge_strain": abs(curvature) * section.depth / 2 - strain,
            "bar_strain": max((strain - curvature * float(each.heights[0]) for each in fibres[1:]), default=0.0),
        })  # fmt: skip
        if bend.until_edge_strain is not None and rows[-1]["edge_strain"] >= bend.until_edge_strain:
            break
        for each in fibres:
            each.old[:] = each.new
    series = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    return Result(series=series, stage=np.zeros(len(rows), dtype=np.int64), seconds=0.0, stopped=stopped)
