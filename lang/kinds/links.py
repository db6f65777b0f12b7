"""What joins the parts of a structure to one another, or to ground that is not modelled."""

from ..units.dimensions import UNIT_WEIGHT
from ..values.core import Boolean, Quantity
from ..values.expectations import OPTIONAL, TRUTH, Between, Derived, Field, Made, by_name
from ..values.items import Item
from .places import FACE
from .schema import DIRECTION, Kind, refuse
from .structures import HOLDING

_PLACE = Made("face", "point", "points", fix="name a face, as in `post.end`, or write `point(x, y)`")
_TURNING = Between("0.001 kNm/rad", "1e12 kNm/rad", or_zero=True)
_SUBGRADE = Between("1 kN/m^3", "1e10 kN/m^3")
_SPRING = Field("spring", Made("spring"), "A spring of the structure.")


def _check_hinge(hinge: Item) -> None:
    if (hinge.number("stiffness") == 0) != (hinge.number("negative_stiffness") == 0):
        raise refuse("negative_stiffness", "a hinge that is free one way must be free both ways", "give a small value")


KINDS = (
    Kind(
        "tie",
        "link",
        "Makes the middle of one place move with another, as if on a stiff arm from it. In a frame there is no arm.",
        by_name(
            Field("at", _PLACE, "What follows, such as the end of a beam."),
            Field("to", _PLACE, "What it follows."),
            HOLDING[0],
            Field("pivots", TRUTH, "Whether the two may turn against each other, as on a pin.", Boolean(False)),
        ),
    ),
    Kind(
        "spring",
        "link",
        "Between the middle of one place and another, or fixed ground.",
        by_name(
            Field("at", _PLACE, "Where it acts."),
            Field("direction", DIRECTION, "The way that `at` moves to compress it."),
            Field("stiffness", Between("0.001 kN/m", "1e12 kN/m"), "The total, over the whole breadth."),
            Field("to", _PLACE, "What it bears on.", Derived("fixed ground")),
            Field("compression_only", TRUTH, "Whether it lifts off instead of pulling.", Boolean(False)),
            Field("strength", Between("1 N", "10000000 kN"), "The force at which it slides.", OPTIONAL),
        ),
    ),
    Kind(
        "hinge",
        "link",
        "Cuts a beam, and joins it again with a pin and a rotational spring.",
        by_name(
            Field("at", Made("point"), "A point of the beam."),
            Field("stiffness", _TURNING, "Over the whole breadth, under positive moment. With 0 it is free."),
            Field(
                "negative_stiffness",
                _TURNING,
                "Under negative moment.",
                Derived("`stiffness`", lambda it: it.number("stiffness")),
            ),
            Field("strength", Between("0.001 kNm", "10000000 kNm"), "The moment at which it turns freely.", OPTIONAL),
        ),
        check=_check_hinge,
    ),
    Kind(
        "bedding",
        "link",
        "Springs all along a face, which stand for ground that is not modelled.",
        by_name(
            Field("on", FACE, "What bears on the ground."),
            Field("stiffness", _SUBGRADE, "The coefficient of subgrade reaction: pressure over displacement."),
            Field(
                "shear_stiffness",
                Between("1 kN/m^3", "1e10 kN/m^3", or_zero=True),
                "Along the face. It acts also where the face has lifted off.",
                Quantity(0.0, UNIT_WEIGHT),
            ),
            Field("compression_only", TRUTH, "Whether the face lifts off instead of pulling.", Boolean(True)),
        ),
    ),
    Kind(
        "jack",
        "action",
        "Lengthens or shortens a spring until it has a force, as a screw preloads a prop. It is then locked.",
        by_name(
            _SPRING, Field("force", Between("-10000000 kN", "10000000 kN"), "Compression, over the whole breadth.")
        ),
    ),
    Kind(
        "spring_force",
        "probe",
        "Records the compression in a spring.",
        by_name(Field("of", _SPRING.expects, _SPRING.help)),
    ),
)
