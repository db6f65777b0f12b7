"""The floors and storeys of a frame."""

from rcm.solver.ir.frames import IN_STOREY

from ..values.expectations import Field, Made, Words, by_name
from ..values.items import Item
from .places import HEADING
from .schema import COORDINATE, Kind, refuse


def _check_storey(probe: Item) -> None:
    if probe.number("top") - probe.number("bottom") < 0.01:
        raise refuse("top", "the top of a storey must be above its bottom")
    if probe.text("quantity") == "lean" and "heading" in probe.fields:
        raise refuse("heading", "the `lean` is the greatest in any direction, so it takes no heading")


def _check_diaphragm(floor: Item) -> None:
    levels = [point.number("y") for point in floor.item("at").items("at")]
    if max(levels) - min(levels) > 1e-3:
        raise refuse("at", "the points of a diaphragm must be level")


KINDS = (
    Kind(
        "diaphragm",
        "link",
        "A floor of a frame that keeps its shape in plan, but lets beams lengthen as they crack. Each row of its "
        "points, along x or z, moves along itself on average as a rigid floor would.",
        by_name(Field("at", Made("points"), "The points of the floor. Their weights play no part.")),
        check=_check_diaphragm,
    ),
    Kind(
        "in_storey",
        "probe",
        "Records a storey of a frame. `drift` is the mean sway of its columns over its height, and `lean` the greatest "
        "of any column in any direction. `shear_force` is the level force that it carries, so the effect of leaning "
        "thrust is taken off, and damping is left out.",
        by_name(
            Field("bottom", COORDINATE, "The y of the floor below."),
            Field("top", COORDINATE, "That of the floor above."),
            Field("quantity", Words(*IN_STOREY), "What is recorded."),
            HEADING._replace(help="The direction in plan, from x toward z. With none, it is x."),
        ),
        check=_check_storey,
    ),
)
