"""Faces of walls, slabs and blocks that other parts cover, found without meshing."""

from collections.abc import Iterator
from itertools import pairwise, product

from ..frames import Vector
from ..places import GROUND
from ..solids import SIDES, SLACK, Cuboid, Extent, Solid, Surface, with_entry

_OFF = 1e-4
"""Well within the least step between the edges of parts."""


def holds(part: Cuboid, at: Vector) -> bool:
    spans = (part.span_at(axis, at[2 - axis]) for axis in range(3))
    inside = all(low - SLACK <= x <= high + SLACK for (low, high), x in zip(spans, at, strict=True))
    cut = (all(it.span(i)[0] + SLACK < at[i] < it.span(i)[1] - SLACK for i in range(3)) for it in part.openings)
    return inside and not any(cut)


def _bare_spots(solid: Solid, part: Cuboid, sides: tuple[int, ...], within: tuple[Extent, ...]) -> Iterator[Vector]:
    """The middles of the cells, between all edges, at which each of these sides across one axis is bare."""
    across, built = sides[0] // 2, [each for each in solid.parts if each.name != GROUND]
    middles = []
    for axis in range(3):
        edges = [*(at for it in built for at in it.breaks(axis)), *(at for it in within for at in it.span(axis))]
        edges = sorted({at for at in edges if part.low[axis] <= at <= part.high[axis]})
        middles.append([(a + b) / 2 for a, b in pairwise(edges) if b - a > SLACK] if axis != across else [0.0])
    for x, y, z in product(*middles):
        levels = [((part.low, part.high)[side % 2][across], _OFF if side % 2 else -_OFF) for side in sides]
        if not any(holds(it, with_entry((x, y, z), across, at + out)) for at, out in levels for it in built):
            yield with_entry((x, y, z), across, levels[0][0])


def _is_square(solid: Solid) -> bool:
    return not solid.imported and not any(part.splay for part in solid.parts)


def is_covered(solid: Solid, face: Surface) -> bool:
    """False if only the mesh can tell."""
    if not _is_square(solid) or face.region in ("", GROUND):
        return False
    return not any(
        not face.within
        or any(all(it.span(i)[0] - SLACK <= at[i] <= it.span(i)[1] + SLACK for i in range(3)) for it in face.within)
        for at in _bare_spots(solid, solid.part(face.region), (SIDES.index(face.side),), face.within)
    )


def is_hidden(solid: Solid, name: str) -> bool:
    """Whether a wall or a slab is nowhere bare on both faces. False if only the mesh can tell."""
    if (axis := (part := solid.part(name)).across) is None or not _is_square(solid):
        return False
    return not any(_bare_spots(solid, part, (2 * axis, 2 * axis + 1), ()))
