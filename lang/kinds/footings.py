"""Footings and junctions, out of which bars pull."""

from rcm.solver.ir.footings import PULL_OUT

from ..units import LENGTH, RATIO, Dimension
from ..values.core import Boolean, Quantity, Text
from ..values.expectations import OPTIONAL, TRUTH, Between, Field, Made, Several, Words, by_name
from ..values.items import Item
from .places import FACE
from .schema import Kind

WEAKENED = Field(
    "weakened_diameters",
    Between("0", "10"),
    "The depth over which bond builds up from nothing, in diameters.",
    Quantity(3.0),
)
_PARTS = Several(Made("solid", "rectangle"))


def pull_out_dimension(probe: Item) -> Dimension:
    quantity = probe.fields.get("quantity")
    return RATIO if isinstance(quantity, Text) and quantity.value == "rotation" else LENGTH


KINDS = (
    Kind(
        "footing",
        "link",
        "Massive concrete that is not modelled, in which bars are fully anchored. They pull out of it, and concrete "
        "bears on it. Give it to a `member`, or put it `at` a face that is supported only along itself.",
        by_name(
            Field("concrete", Made("concrete"), "What it is made of."),
            Field("at", FACE, "The face of a rectangle, a wall, a slab or a block that stands on it.", OPTIONAL),
            WEAKENED,
        ),
    ),
    Kind(
        "junction",
        "link",
        "A crack across the ends of walls, slabs or blocks, wherever they enter other parts. It opens as their bars "
        "pull out, as from a `footing`. It bears where it is shut, and does not slide.",
        by_name(
            Field("of", _PARTS, "The members, of reinforced concrete."),
            Field("into", _PARTS, "The parts in which their bars are anchored. Any overlap belongs to these."),
            WEAKENED,
        ),
    ),
    Kind(
        "pull_out",
        "probe",
        "Records the greatest `slip` of any bars at a footing or a junction, or the `rotation` at a footing, which "
        "is positive as a column sways right.",
        by_name(
            Field(
                "of",
                Made("member", "footing", "junction"),
                "A member with a footing, a footing at a face, or a junction.",
            ),
            Field("quantity", Words(*PULL_OUT), "What is recorded.", Text("slip")),
            Field(
                "sideways",
                TRUTH,
                "Whether the rotation is over the width of a frame's section, or about x in solids.",
                Boolean(False),
            ),
        ),
    ),
)
