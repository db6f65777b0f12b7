"""Frames: members between points in space, and what drives and reads them."""

from math import pi

from rcm.solver.ir.frames import IN_MEMBER

from ..units import ANGLE
from ..values.core import Boolean, Quantity
from ..values.expectations import OPTIONAL, TRUTH, Between, Derived, Field, Made, Several, Words, by_name
from ..values.items import Item
from .places import HEADING, PLACE
from .schema import DIRECTION, TRAVEL, Kind, refuse

_END = Made("point", fix="write `point(x, y)` or `point(x, y, z)`")
_CRACKED_TWIST = 0.1
"""The share of its torsional stiffness that a cracked member is taken to keep."""


def _torsion(member: Item) -> float:
    section = member.item("section")
    web = section.item("web") if section.kind == "t_section" else section
    concrete = web.item("concrete")
    if web.kind == "round_section":
        constant = pi * web.number("diameter") ** 4 / 32
    else:
        short, long = sorted([web.number("width"), web.number("depth")])
        constant = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    cracks = "behaviour" not in member.fields or member.item("behaviour").kind != "uncracked"
    return constant * concrete.number("modulus") / (2 + 2 * concrete.number("poisson")) * _CRACKED_TWIST**cracks


def _check_points(points: Item) -> None:
    if "weights" in points.fields and len(points.numbers("weights")) != len(points.items("at")):
        raise refuse("weights", f"give one weight for each of the {len(points.items('at'))} points")
    if "weights" in points.fields and not sum(points.numbers("weights")):
        raise refuse("weights", "the weights are all zero")


def _check_orbit(orbit: Item) -> None:
    if len(orbit.numbers("x")) != len(orbit.numbers("z")):
        raise refuse("z", f"there are {len(orbit.numbers('x'))} of `x` and {len(orbit.numbers('z'))} of `z`")


KINDS = (
    Kind(
        "member",
        "member",
        "A beam, column or pier of a frame in space, whose sections stay plane. Members that end at the same point are "
        "joined rigidly. The top of its section faces up or, if it is upright, to the left.",
        by_name(
            Field("start", _END, "One end of its centre line."),
            Field("end", _END, "The other."),
            Field("section", Made("section"), "A `section`, `t_section` or `round_section`."),
            Field("behaviour", Made("behaviour"), "How the section responds.", Derived("`fibres()`")),
            Field("points", Between("3", "10", whole=True), "Lobatto points along it.", Quantity(5.0)),
            Field(
                "turn", DIRECTION, "Of the section about the member, its top going to its right.", Quantity(0.0, ANGLE)
            ),
            Field("p_delta", TRUTH, "Whether its thrust adds to its sway.", Boolean(True)),
            Field("self_weight", TRUTH, "Whether it has weight and mass. If not, give them by `mass`.", Boolean(True)),
            Field(
                "torsion",
                Between("0.001 kN*m^2", "1e14 kN*m^2"),
                "Its torsional rigidity, GJ, which stays elastic.",
                Derived("that of its web: a tenth of it, unless it is `uncracked`", _torsion),
            ),
            Field("footing", Made("footing"), "At its start, for its bars to pull out of.", OPTIONAL),
            Field(
                "shear_deformation",
                TRUTH,
                "Whether it deforms in shear, and more once its web cracks. It never fails in shear.",
                Boolean(False),
            ),
        ),
    ),
    Kind(
        "points",
        "points",
        "Several ends of members as one place, such as a floor. A load or a mass is shared by weight, a probe "
        "takes their weighted mean, and a move that `pivots` drives that mean by forces in proportion to the weights.",
        by_name(
            Field("at", Several(_END), "Where members end."),
            Field(
                "weights", Several(Between("0", "1e15")), "One for each. Only their ratios matter.", Derived("equal")
            ),
        ),
        check=_check_points,
    ),
    Kind(
        "orbit",
        "action",
        "Drives a place of a frame through points in plan, from where the stage finds it. It stays held afterwards.",
        by_name(
            Field("at", PLACE, "What is driven."),
            Field("x", Several(TRAVEL), "Displacements to the right."),
            Field("z", Several(TRAVEL), "Displacements forward, one for each `x`."),
            Field("pivots", TRUTH, "Whether only the mean is driven.", Boolean(False)),
            HEADING._replace(help="Turns the whole orbit in plan, from x toward z."),
        ),
        check=_check_orbit,
    ),
    Kind(
        "in_member",
        "probe",
        "Records a force or a deformation of a member. Thrust and `edge_strain` are positive in compression, and a "
        "positive moment stretches the bottom. `rotation` is that of the nearer end against the line between the ends. "
        "`bar_yield` is the greatest strain of a bar anywhere in the member, over its yield strain.",
        by_name(
            Field("of", Made("member"), "The member."),
            Field("quantity", Words(*IN_MEMBER), "What is recorded."),
            Field("at", Between("0", "1"), "The share of the way from its start.", Quantity(0.0)),
            Field("sideways", TRUTH, "Whether it is of bending over the width, not the depth.", Boolean(False)),
        ),
    ),
)
