"""What is recorded at every step."""

from math import pi, sin

from rcm.solver.ir.frames import IN_MEMBER, IN_STOREY
from rcm.solver.ir.joints import IN_JOINT
from rcm.solver.ir.voxels import IN_VOXELS

from ..units import ACCELERATION, FORCE, LENGTH, RATIO, Dimension, parse_unit
from ..values.core import Quantity, Text
from ..values.expectations import OPTIONAL, Between, Derived, Field, Made, Several, by_name
from ..values.items import Item
from .corrosion import PROBE_DIMENSIONS
from .footings import pull_out_dimension
from .places import ALONG, FACE, HEADING, PLACE, ZONES
from .schema import COORDINATE, DIRECTION, SIZE, Kind, refuse
from .strips import length_along

_DIMENSIONS = {
    "displacement": LENGTH,
    "acceleration": ACCELERATION,
    "closure": LENGTH,
    "reaction": FORCE,
    "crushed_width": LENGTH,
    "sealed_depth": LENGTH,
    "spring_force": FORCE,
} | PROBE_DIMENSIONS
_UNITS_OF_QUANTITIES = {"in_member": IN_MEMBER, "in_joint": IN_JOINT, "in_storey": IN_STOREY, "in_voxels": IN_VOXELS}
_INDEX = by_name(
    Field("of", Several(Made("region")), "Regions of concrete."),
    Field("radius", SIZE, "Of the circles over which it is averaged.", Quantity(0.15, LENGTH)),
)


def probe_dimension(probe: Item) -> Dimension:
    if probe.kind == "pull_out":
        return pull_out_dimension(probe)
    if (units := _UNITS_OF_QUANTITIES.get(probe.kind)) and isinstance(quantity := probe.fields.get("quantity"), Text):
        return parse_unit(units.get(quantity.value or "", "")).dimension
    return _DIMENSIONS.get(probe.kind, RATIO)


def is_upright(stations: Item) -> bool:
    """Whether the member runs along y."""
    if "direction" in stations.fields:
        return abs(sin(stations.number("direction"))) > 0.5
    region = stations.item("of")
    return region.kind == "rectangle" and region.number("height") > region.number("width")


def positions_of(stations: Item) -> tuple[float, ...]:
    """Coordinates or, in a ring, angles."""
    start, end = (
        (0.0, 2 * pi) if stations.item("of").kind == "ring" else (stations.number("from"), stations.number("to"))
    )
    count = int(stations.number("intervals"))
    return tuple(start + (end - start) * index / count for index in range(count + 1))


def _end(stations: Item, share: int) -> float | None:
    if (region := stations.item("of")).kind == "ring":
        return None
    if region.kind != "rectangle":
        return share * length_along(region)
    start, size = ("y", "height") if is_upright(stations) else ("x", "width")
    return region.number(start) + share * region.number(size)


def _check_stations(stations: Item) -> None:
    if stations.item("of").kind == "ring":
        for field in {"direction", "from", "to"} & set(stations.sites):
            raise refuse(field, f"stations go all the way round a ring, so they take no `{field}`")
    elif stations.item("of").kind != "rectangle" and "direction" in stations.sites:
        raise refuse("direction", f"stations follow a {stations.item('of').kind}, so they take no `direction`")
    elif abs(sin(2 * (stations.optional("direction") or 0))) > 1e-9:
        raise refuse("direction", "a member is `horizontal` or `vertical`")
    elif stations.number("to") - stations.number("from") < 1e-3:
        raise refuse("to", "`to` must be beyond `from`", "they are coordinates: x, or y in an upright member")


KINDS = (
    Kind(
        "displacement",
        "probe",
        "Records the mean displacement of a place.",
        by_name(
            Field("at", PLACE, "What is followed."),
            ALONG,
            Field("relative_to", PLACE, "A place whose own displacement is taken off.", OPTIONAL),
            HEADING,
        ),
    ),
    Kind(
        "reaction",
        "probe",
        "Records the force that supports and moves exert on a place.",
        by_name(
            Field("at", Several(PLACE), "A place that is held or moved. Of several, it takes the total."),
            ALONG,
            HEADING,
        ),
    ),
    Kind(
        "closure",
        "probe",
        "Records how much nearer two points have come.",
        by_name(Field("start", Made("point"), "One point."), Field("end", Made("point"), "The other.")),
    ),
    Kind(
        "racking",
        "probe",
        "Records how far a rectangle leans to the right, over its height, once any turning as a whole is taken off.",
        by_name(Field("start", Made("point"), "One corner."), Field("end", Made("point"), "The opposite corner.")),
    ),
    Kind(
        "ellipticity",
        "probe",
        "Records one less the shortest over the longest diameter, whatever their directions.",
        by_name(Field("of", FACE, "A face of a ring, or of a beam that is a whole circle.")),
    ),
    Kind(
        "stations",
        "probe",
        "Records evenly spaced sections of a member, with any haunches on it. It reads as a table with a row for each: "
        "its `position` from the first (its `angle`, in a ring), and series of `axial_force`, `shear_force`, `moment`, "
        "`thickness_growth` and `edge_strain`.",
        by_name(
            Field("of", Made("rectangle", "ring", "band", "beam"), "The member."),
            Field("direction", DIRECTION, "`horizontal` or `vertical`.", Derived("along its longer side")),
            Field(
                "from",
                COORDINATE,
                "x of the first, y if it is upright, or its distance along a band or a beam.",
                Derived("its start", lambda it: _end(it, 0)),
            ),
            Field("to", COORDINATE, "The same of the last.", Derived("its end", lambda it: _end(it, 1))),
            Field("intervals", Between("1", "360", whole=True), "Between the first and the last.", Quantity(24.0)),
        ),
        check=_check_stations,
    ),
    Kind(
        "bar_strain",
        "probe",
        "Records the greatest tensile strain of bars, as a mean over one element.",
        by_name(
            Field("of", Several(Made("bars")), "Bars of the structure."),
            Field("within", ZONES, "Where.", Derived("everywhere")),
        ),
    ),
    Kind(
        "crushed_width",
        "probe",
        "Records the length of a face beside which the principal compressive strain has ever reached a level.",
        by_name(
            Field("along", FACE, "A whole face of a rectangle, such as the base of a wall."),
            Field("strain", Between("0.01 %", "20 %"), "The level.", Quantity(0.01)),
            Field("gauge", SIZE, "Side of the squares over which strain is taken.", Derived("the region's breadth")),
        ),
    ),
    Kind(
        "sealed_depth",
        "probe",
        "Records the least depth, in any section square to a member, that is uncracked or in compression.",
        by_name(
            Field("of", Made("rectangle", "ring", "band"), "The member."),
            Field("direction", DIRECTION, "Of a rectangle: `horizontal` or `vertical`.", Derived("its longer side")),
        ),
    ),
    Kind("strain_index", "probe", "Records the greatest local mean of deviatoric strain (Miyagawa eq. 1-15).", _INDEX),
    Kind(
        "energy_index",
        "probe",
        "Records the greatest local mean of the work done on concrete, over its strength (Miyagawa eq. 1-16).",
        _INDEX,
    ),
)
