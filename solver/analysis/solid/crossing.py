"""The bars that run into faces of bricks, where they may pull out."""

from math import inf, pi, sqrt
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...elements import brick
from ...ir.solids import Mat, SpreadBars
from ...mesh.solid.mesh import SolidMesh
from ...results import Floats, Ints
from ..footing import Anchored


class Crossing(NamedTuple):
    """Of one set of bars, by point: its `face`, the `shares` of that face's corners in it, and its `area` of steel.

    The area is that which would hold as much if it ran square to the face.
    """

    bars: Anchored
    face: Ints
    shares: Floats
    area: Floats


def _spacing(mesh: SolidMesh, bars: Mat | SpreadBars) -> float:
    if not isinstance(bars, Mat):
        return bars.diameter * sqrt(pi / 4 / bars.ratio)
    mats = (each.bars for each in mesh.bars if isinstance(each.bars, Mat) and each.bars is not bars)
    apart = (abs(it.depth - bars.depth) for it in mats if (it.along, it.runs) == (bars.along, bars.runs))
    return max(min(pi * bars.diameter**2 / 4 / bars.thickness, min(apart, default=inf)), bars.diameter)


def crossings(mesh: SolidMesh, elements: Ints, sides: Ints, normals: Floats) -> list[Crossing]:
    """Each face is a side of an element, and has a unit normal. Its corners are in the order of `brick.FACES`."""
    count, found = len(elements), []
    faces_of = sparse.csr_array((np.ones(count), (elements, np.arange(count))), (len(mesh.bricks), count))
    for bars in mesh.bars:
        point, face = faces_of[bars.element].nonzero()
        square = (bars.direction[point] * normals[face]).sum(axis=1) ** 2
        point, face, square = (each[square > 1e-9] for each in (point, face, square))
        if not len(point):
            continue
        (axis, upper), local, rows = np.divmod(sides[face], 2), bars.local[point], np.arange(len(point))
        slopes = (brick.shape_slopes(local) @ mesh.nodes[mesh.bricks[elements[face]]])[rows, axis]
        area = bars.volume[point] * square / abs(2 * (slopes * normals[face]).sum(axis=1))
        local[rows, axis] = 2 * upper - 1
        shares = np.take_along_axis(brick.shape(local), brick.FACES[sides[face]], axis=1)
        anchored = Anchored(area.sum(), bars.bars.diameter, bars.bars.steel, _spacing(mesh, bars.bars))
        found.append(Crossing(anchored, face, shares, area))
    return found
