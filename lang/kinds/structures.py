"""What is built: regions, bars, supports, and the ground around them."""

from math import pi

from rcm.solver.ir import defaults

from ..units import ANGLE, LENGTH, format_quantity
from ..values.core import Boolean, List, Quantity, Text, Value
from ..values.expectations import OPTIONAL, TRUTH, Between, Derived, Expectation, Field, Made, Several, Words, by_name
from ..values.items import Item
from .places import ALONG, FACE
from .schema import COORDINATE, DIRECTION, SIZE, Kind, refuse

_NO_LENGTH = Quantity(0.0, LENGTH)
_DIAMETER = Between("0.5 mm", "100 mm")
_LEG = Between("-100 m", "100 m")
_MATERIAL = Field("material", Made("concrete", "elastic"), "What it is made of.")
_BREADTH = Field("breadth", SIZE, "Size out of the plane.", Derived("the structure's"))


class _BarSize(Expectation):
    phrase, limits = "a bar or a diameter", _DIAMETER.limits

    def _accept(self, value: Value, name: str) -> Value:
        if isinstance(value, Quantity):
            return _DIAMETER.accept(value, name)
        if isinstance(value, Item) and value.kind == "bar":
            return value
        by_text = isinstance(value, Text)
        fix = 'look it up by name, as in `rebar["D13"]`' if by_text else "the size comes first: `bars(D13, SD345, ...)`"
        raise self._refuse(value, name, fix)


_SIZE = Field("size", _BarSize(), "A size such as `D13`, or the diameter of a round bar.")
_STEEL = Field("steel", Made("steel"), "A grade such as `SD345`.")
HOLDING = (
    Field(
        "directions",
        Several(DIRECTION),
        "Along which it is held: `horizontal`, `vertical` or angles.",
        List([Quantity(0.0, ANGLE), Quantity(pi / 2, ANGLE)]),
    ),
    Field("pivots", TRUTH, "Whether only the mean is held, as by a bearing on a pin.", Boolean(False)),
)


def bar_size(bars: Item) -> tuple[float, float]:
    """The diameter and area of one of the bars."""
    size = bars.fields["size"]
    if isinstance(size, Item):
        return size.number("diameter"), size.number("area")
    return bars.number("size"), pi * bars.number("size") ** 2 / 4


def layer_area(bars: Item, breadth: float) -> float:
    return bars.optional("area") or bar_size(bars)[1] * (bars.optional("count") or breadth / bars.number("spacing"))


def layer_depth(bars: Item) -> float:
    """From the face to the bars' centres."""
    return bars.optional("depth") or bars.number("cover") + bar_size(bars)[0] / 2


def _check_haunch(haunch: Item) -> None:
    for field in ("width", "height"):
        if abs(haunch.number(field)) < 1e-3:
            raise refuse(field, f"the {field} of a haunch must be at least 1 mm either way")


def _check_bar(bar: Item) -> None:
    if not 0.5 < bar.number("area") / (pi * bar.number("diameter") ** 2 / 4) < 1.5:
        raise refuse("area", "the area is far from that of a circle of this diameter", "give the area of one bar")


def _check_bars(bars: Item) -> None:
    diameter, _ = bar_size(bars)
    if "spacing" in bars.fields and bars.number("spacing") < diameter:
        cause = f"bars {format_quantity(diameter, LENGTH)} thick would overlap at this spacing"
        raise refuse("spacing", cause, "spacing is from centre to centre")


def _check_bury(bury: Item) -> None:
    if bury.text("contact") == "bonded" and "friction_angle" in bury.sites:
        raise refuse("friction_angle", "a bonded contact does not slip, so it has no friction angle")


KINDS = (
    Kind(
        "structure",
        "structure",
        "Regions with their bars, supports and probes. A structure within it is taken in whole, in this one's `plane`.",
        by_name(
            Field(
                "plane",
                Words("stress", "strain"),
                "Strain for a slice of something long; stress for something thin with free sides.",
                Derived("strain if it is buried, otherwise stress"),
            ),
            Field("breadth", SIZE, "Size out of the plane, for regions that give none.", Derived("1 m")),
        ),
        holds=("region", "bars", "support", "probe", "structure"),
    ),
    Kind(
        "rectangle",
        "region",
        "A region of a structure. Rectangles that touch are joined.",
        by_name(
            Field("width", SIZE, "Size along x."),
            Field("height", SIZE, "Size along y."),
            _MATERIAL,
            Field("x", COORDINATE, "Of its left face.", _NO_LENGTH),
            Field("y", COORDINATE, "Of its bottom face.", _NO_LENGTH),
            _BREADTH,
        ),
        faces=("left", "right", "bottom", "top"),
    ),
    Kind(
        "haunch",
        "region",
        "A triangle that fills the corner between two rectangles.",
        by_name(
            Field("x", COORDINATE, "Of the corner."),
            Field("y", COORDINATE, "Of the corner."),
            Field("width", _LEG, "Its leg along x; negative to the left."),
            Field("height", _LEG, "Its leg along y; negative downward."),
            _MATERIAL,
            _BREADTH,
        ),
        faces=("slope",),
        check=_check_haunch,
    ),
    Kind(
        "ring",
        "region",
        "A circular region centred on the origin. It is the only region of its structure.",
        by_name(
            Field("outer_diameter", Between("20 mm", "100 m"), "Across the outer face."),
            Field("thickness", Between("1 mm", "20 m"), "From the inner face to the outer."),
            _MATERIAL,
            _BREADTH,
        ),
        faces=("inner", "outer"),
    ),
    Kind(
        "bar",
        "bar",
        "A size of bar.",
        by_name(
            Field("diameter", _DIAMETER, "Nominal diameter."),
            Field(
                "area",
                Between("0.1 mm^2", "10000 mm^2"),
                "Nominal area of one bar.",
                Derived("that of a circle", lambda it: pi * it.number("diameter") ** 2 / 4),
            ),
        ),
        check=_check_bar,
    ),
    Kind(
        "bars",
        "bars",
        "A layer of bars that follows a whole face.",
        by_name(
            _SIZE,
            _STEEL,
            Field("spacing", Between("2 mm", "5000 mm"), "From centre to centre, out of the plane.", OPTIONAL),
            Field("count", Between("1", "10000", whole=True), "How many there are in the region's breadth.", OPTIONAL),
            Field("area", Between("0.1 mm^2", "1000000 mm^2"), "Of all the bars in the region's breadth.", OPTIONAL),
            Field("cover", Between("1 mm", "2000 mm"), "Clear cover, from the face to the bars' surface.", OPTIONAL),
            Field("depth", Between("1 mm", "50 m"), "From the face to the bars' centres.", OPTIONAL),
            Field("along", FACE, "The face. A template fills this in.", OPTIONAL),
            Field(
                "anchorage",
                Between("0 m", "100 m"),
                "How far straight bars run on past each end of the face, as far as there is concrete.",
                _NO_LENGTH,
            ),
        ),
        one_of=(("spacing", "count", "area"), ("cover", "depth")),
        check=_check_bars,
    ),
    Kind(
        "smeared_bars",
        "bars",
        "Bars spread evenly through a region, such as stirrups or the mesh of a wall.",
        by_name(
            _SIZE,
            _STEEL,
            Field("ratio", Between("0 %", "20 %", above=True), "Area of steel over that of the concrete across it."),
            ALONG._replace(
                help="`horizontal`, `vertical` or an angle; in a ring, from the hoop. A template fills this in.",
                default=OPTIONAL,
            ),
            Field("region", Made("region"), "The region. A template fills this in.", OPTIONAL),
        ),
    ),
    Kind(
        "support",
        "support",
        "Holds a place.",
        by_name(
            Field("at", Made("face", "point", fix="name a face, as in `wall.bottom`"), "What is held."),
            *HOLDING,
        ),
    ),
    Kind(
        "guide",
        "support",
        "Keeps a face from turning as a whole, and leaves it free to move.",
        by_name(Field("at", FACE, "What is guided.")),
    ),
    Kind(
        "ground",
        "ground",
        "Level layers from the surface down, on a fixed base, with at most one buried structure.",
        by_name(
            Field(
                "width",
                Between("10 mm", "10000 m"),
                "From side to side, centred on the structure.",
                Derived("6 times the structure's width or twice the depth, whichever is more"),
            ),
            Field("sides", Words("roller", "fixed"), "Rollers let the sides move up and down.", Text("roller")),
        ),
        holds=("layer", "bury"),
        faces=("top",),
    ),
    Kind(
        "layer",
        "layer",
        "A layer of the ground.",
        by_name(
            Field("soil", Made("soil", "elastic"), "What it is made of."), Field("thickness", SIZE, "Top to base.")
        ),
    ),
    Kind(
        "bury",
        "bury",
        "Puts a structure in the ground.",
        by_name(
            Field("structure", Made("structure"), "What is buried."),
            Field("cover", Between("-100 m", "1000 m"), "Depth of its top; negative if it stands above the surface."),
            Field("contact", Words("sliding", "bonded"), "A sliding contact can open and slip.", Text("sliding")),
            Field(
                "friction_angle",
                Between("0 deg", "60 deg"),
                "Between soil and structure.",
                Quantity(defaults.CONTACT_FRICTION_ANGLE, ANGLE),
            ),
        ),
        check=_check_bury,
    ),
)
