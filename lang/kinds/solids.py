"""The parts of a structure in three dimensions."""

from math import atan2, degrees

from rcm.solver.ir.solids import SIDES

from ..units import LENGTH
from ..values.core import Quantity
from ..values.expectations import OPTIONAL, Between, Derived, Field, Made, Several, by_name
from ..values.items import Item
from .places import HEADING, PLACE
from .schema import COORDINATE, SIZE, Kind, refuse

_MATERIAL = Field("material", Made("concrete", "elastic", "steel"), "What it is made of.")
_OPENINGS = Field("openings", Several(Made("window")), "What is cut out of it.", OPTIONAL)
_THROUGH = Field(
    "elements_through", Between("1", "50", whole=True), "Its thickness.", Derived("by the element size, and at least 2")
)
_FLUSH = Field(
    "flush_with",
    Several(Made("wall")),
    "Splayed walls. The nearer side of this part is cut or drawn out to follow the far face of each.",
    OPTIONAL,
)
STEEPEST_SPLAY = 35
"""Degrees from x or z. Beyond it, bricks would be too skewed."""
_CORNER = [
    Field(axis, COORDINATE, f"Of its {side} face.", Quantity(0.0, LENGTH))
    for axis, side in zip("xyz", SIDES[::2], strict=True)
]


def position(point: Item) -> tuple[float, float, float]:
    return point.number("x"), point.number("y"), point.optional("z") or 0.0


def _check_wall(wall: Item) -> None:
    start, end = position(wall.item("start")), position(wall.item("end"))
    apart = [abs(b - a) >= 1e-3 for a, b in zip(start, end, strict=True)]
    if apart[1]:
        raise refuse("end", "the two ends of a wall's foot must be level", "y is upward, and x and z are in plan")
    if not any(apart):
        raise refuse("end", "this wall has no length")
    if (angle := degrees(atan2(*sorted(abs(end[axis] - start[axis]) for axis in (0, 2))))) > STEEPEST_SPLAY + 1e-6:
        cause = (
            f"this wall is splayed by {angle:.3g} deg from the nearer of x and z, and the limit is {STEEPEST_SPLAY} deg"
        )
        raise refuse("end", cause, "mesh such a structure elsewhere, and use `read_mesh`")


KINDS = (
    Kind(
        "wall",
        "solid",
        "An upright plate in three dimensions. Walls, slabs and blocks that touch or overlap are joined.",
        by_name(
            Field("start", Made("point"), "One end of the centre line of its foot."),
            Field("end", Made("point"), "The other."),
            Field("height", SIZE, "Above its foot."),
            Field("thickness", SIZE, "From face to face."),
            _MATERIAL,
            _OPENINGS,
            _THROUGH,
            _FLUSH,
        ),
        faces=SIDES,
        check=_check_wall,
    ),
    Kind(
        "slab",
        "solid",
        "A level plate of a structure in three dimensions.",
        by_name(
            Field("width", SIZE, "Size along x."),
            Field("breadth", SIZE, "Size along z."),
            Field("thickness", SIZE, "From face to face."),
            _MATERIAL,
            *_CORNER,
            _OPENINGS,
            _THROUGH,
            _FLUSH,
        ),
        faces=SIDES,
    ),
    Kind(
        "block",
        "solid",
        "Any other part of a structure in three dimensions, such as a footing or a loading head.",
        by_name(
            Field("width", SIZE, "Size along x."),
            Field("height", SIZE, "Size along y."),
            Field("breadth", SIZE, "Size along z."),
            _MATERIAL,
            *_CORNER,
            _OPENINGS,
            _FLUSH,
        ),
        faces=SIDES,
    ),
    Kind(
        "drift",
        "probe",
        "Records how far one place of a solid moves to the right of another, over how far it is above it. Any "
        "turning of the whole is part of it.",
        by_name(Field("at", PLACE, "The upper place."), Field("relative_to", PLACE, "The lower one."), HEADING),
    ),
)
