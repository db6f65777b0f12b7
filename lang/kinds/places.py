"""Where things act and are measured."""

from ..values.expectations import OPTIONAL, Between, Derived, Field, Made, Several, by_name
from ..values.items import Item
from .schema import COORDINATE, DIRECTION, Kind, refuse

FACE = Made("face", fix="name a face, as in `wall.top`")
PLACE = Made("face", "point", "points", "support", fix="name a face, as in `wall.top`, or write `point(x, y)`")
ZONES = Several(Made("arc", "window"))
ALONG = Field("direction", DIRECTION, "`right`, `up`, `left`, `down`, or an angle anticlockwise from `right`.")
HEADING = Field("heading", DIRECTION, "In three dimensions, turns the direction in plan, from x toward z.", OPTIONAL)


def _check_window(window: Item) -> None:
    if not window.fields:
        raise refuse(None, "a window needs at least one side", "give `left`, `right`, `bottom` or `top`")
    for low, high in (("left", "right"), ("bottom", "top"), ("back", "front")):
        if low in window.fields and high in window.fields and window.number(low) >= window.number(high):
            raise refuse(high, f"the window is empty: its `{high}` must be beyond its `{low}`")


def _check_part(part: Item) -> None:
    if part.item("of").kind == "part":
        raise refuse("of", "this is already a part of a face", "take the part from the whole face")


KINDS = (
    Kind(
        "point",
        "point",
        "A point in or on the structure or the ground, or where members of a frame end. A ring's centre is the origin.",
        by_name(
            Field("x", COORDINATE, "To the right."),
            Field("y", COORDINATE, "Upward."),
            Field("z", COORDINATE, "Forward, out of the page. Frames and solids have it.", OPTIONAL),
            Field("of", Made("region"), "Which part it is in, where a beam overlaps another.", OPTIONAL),
        ),
    ),
    Kind(
        "arc",
        "zone",
        "A range of directions.",
        by_name(
            Field("centre", DIRECTION, "Anticlockwise from the right: 90 deg is the crown and 270 deg the invert."),
            Field("span", Between("0 deg", "360 deg", above=True), "The whole angle, half on each side of `centre`."),
            Field("about", Made("point"), "Where they are seen from.", Derived("the middle of the structure")),
        ),
    ),
    Kind(
        "window",
        "zone",
        "A range of coordinates. A side that is not given is open.",
        by_name(
            Field("left", COORDINATE, "Least x.", OPTIONAL),
            Field("right", COORDINATE, "Greatest x.", OPTIONAL),
            Field("bottom", COORDINATE, "Least y.", OPTIONAL),
            Field("top", COORDINATE, "Greatest y.", OPTIONAL),
            Field("back", COORDINATE, "Least z, of solids.", OPTIONAL),
            Field("front", COORDINATE, "Greatest z, of solids.", OPTIONAL),
        ),
        check=_check_window,
    ),
    Kind(
        "part",
        "face",
        "The part of a face that lies in any of the zones.",
        by_name(Field("of", FACE, "A whole face."), Field("within", ZONES, "Where the part is.")),
        check=_check_part,
    ),
)
