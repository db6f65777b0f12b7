"""The geometry of imported bricks that checking needs, without numpy."""

from collections.abc import Iterable, Sequence
from math import hypot

from .frames import Vector, cross

_FACES = (0, 4, 7, 3), (1, 2, 6, 5), (0, 1, 5, 4), (3, 7, 6, 2), (0, 3, 2, 1), (4, 5, 6, 7)


def _from(start: Vector, end: Vector) -> Vector:
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


def area_of(corners: Sequence[Vector]) -> Vector:
    """Of a quadrilateral that is anticlockwise from outside, as an outward vector."""
    x, y, z = cross(_from(corners[0], corners[2]), _from(corners[1], corners[3]))
    return x / 2, y / 2, z / 2


def middle_of(corners: Sequence[Vector]) -> Vector:
    x, y, z = (sum(each) / len(corners) for each in zip(*corners, strict=True))
    return x, y, z


def _beyond(face: Sequence[Vector], at: Vector, slack: float) -> bool:
    area = area_of(face)
    return all(sum(a * b for a, b in zip(_from(it, at), area, strict=True)) > slack * hypot(*area) for it in face)


def in_bricks(nodes: Sequence[Vector], bricks: Iterable[Sequence[int]], at: Vector, slack: float) -> bool:
    """Whether the point may be within `slack` of any. Where a face is warped, it errs toward yes."""
    for brick in bricks:
        corners = [nodes[each] for each in brick]
        spans = zip(at, zip(*corners, strict=True), strict=True)
        if all(min(span) - slack <= x <= max(span) + slack for x, span in spans) and not any(
            _beyond([corners[each] for each in face], at, slack) for face in _FACES
        ):
            return True
    return False
