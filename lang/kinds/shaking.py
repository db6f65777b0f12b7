"""Earthquakes, and the static forces that stand for them."""

from functools import partial
from math import ceil

from rcm.solver.ir import defaults

from ..units import RATIO, TIME
from ..values.core import Boolean, List, Quantity
from ..values.expectations import OPTIONAL, TRUTH, Between, Derived, Field, Made, Several, by_name
from ..values.items import Item, Motion
from ..values.motions import MOTION
from .places import ALONG, FACE, HEADING, PLACE
from .schema import COORDINATE, Kind, refuse

LONGEST_STEP = 0.01
USUAL_DAMPING = 0.02
_STRONGEST = 200.0
"""m/s². Ten times any recorded, and well under a record in gal that was read as m/s²."""
WAYS = "horizontal", "vertical", "sideways"
SHAKES = frozenset({"shake", "equivalent_linear"})
_PER_WAVE = 5


def motions_of(shake: Item) -> dict[str, Motion]:
    return {way: motion for way in WAYS if isinstance(motion := shake.fields.get(way), Motion)}


def duration_of_shake(shake: Item) -> float:
    return max((motion.number("duration") for motion in motions_of(shake).values()), default=0.0)


def _time_step(shake: Item) -> float | None:
    steps = [motion.number("dt") for motion in motions_of(shake).values()]
    longest = min(LONGEST_STEP, 1 / (_PER_WAVE * (shake.optional("highest_frequency") or 1.0)))
    return min(steps) / ceil(min(steps) / longest - 1e-9) if steps and min(steps) > 0 else None


def _check_shake(shake: Item) -> None:
    if not motions_of(shake):
        raise refuse(None, "there is no motion to shake with", "give `horizontal`, `vertical` or both")
    for way, motion in motions_of(shake).items():
        if (peak := motion.number("pga")) > _STRONGEST:
            raise refuse(way, f"this motion peaks at {peak / 9.80665:.0f} g", "check its unit and its scale")


def _check_damping(damping: Item) -> None:
    ratios, frequencies = damping.numbers("ratio"), damping.numbers("frequencies")
    if len(ratios) not in (1, 2):
        raise refuse("ratio", "give one ratio for both frequencies, or one for each")
    if "frequencies" not in damping.fields:
        if len(ratios) == 2:
            raise refuse("ratio", "two ratios need their two `frequencies`")
    elif len(frequencies) != 2 or frequencies[0] >= frequencies[1]:
        raise refuse("frequencies", "give two frequencies, the lower first")
    elif (
        not ratios[0] * frequencies[0] / frequencies[1]
        <= ratios[-1] * (1 + 1e-9)
        <= ratios[0] * frequencies[1] / frequencies[0] * (1 + 2e-9)
    ):
        raise refuse("ratio", "with these ratios, damping would be negative at some frequency", "bring them closer")


def _check_by_level(field: str, what: str, action: Item) -> None:
    levels = action.numbers("levels")
    if len(action.numbers(field)) != max(len(levels), 1):
        raise refuse(field, f"give one {what}, or one for each of `levels`")
    if len(set(levels)) < len(levels):
        raise refuse("levels", "a level is given twice")


_MOTIONS = (
    Field("horizontal", MOTION, "Acceleration to the right.", OPTIONAL),
    Field("vertical", MOTION, "Acceleration upward.", OPTIONAL),
)
_SNAPSHOTS = Field("snapshots_every", Between("0.001 s", "1000 s"), "How often the deformed shape is stored.", OPTIONAL)
_LEVELS = Field(
    "levels", Several(COORDINATE), "Values of y. It is straight between them, and constant beyond.", List([])
)

KINDS = (
    Kind(
        "shake",
        "action",
        "Shakes the supports and the base of the ground, with inertia, while the motions last. With `bedrock`, "
        "they are the motions of an outcrop of it. Displacements are measured against them.",
        by_name(
            *_MOTIONS,
            Field(
                "damping",
                Made("damping"),
                "Besides that of cracking and yielding.",
                Derived(f"{USUAL_DAMPING:.0%}, at the first natural frequency and five times it".replace("%", " %")),
            ),
            Field(
                "time_step",
                Between("0.00001 s", "1 s"),
                "It is cut further wherever equilibrium is hard to find.",
                Derived(f"the motion's, divided until it is at most {LONGEST_STEP} s", _time_step),
            ),
            _SNAPSHOTS,
            Field("sideways", MOTION, "In a frame or in solids, acceleration forward, along z.", OPTIONAL),
            HEADING._replace(help="In a frame or in solids, turns both level motions in plan, from x toward z."),
        ),
        check=_check_shake,
    ),
    Kind(
        "equivalent_linear",
        "action",
        "Shakes as `shake` does, but linearly about the state that the earlier stages left. Each element of soil takes "
        "the modulus and damping that suit its strain. It is the last stage, and follows no cracks.",
        by_name(
            *_MOTIONS,
            Field(
                "stiffness_ratio",
                Between("1 %", "100 %"),
                "Of the structure, to its uncracked stiffness. Half is a common allowance for cracking.",
                Quantity(1.0),
            ),
            Field("damping", Between("0.5 %", "45 %"), "Of the structure, at every frequency.", Quantity(0.05)),
            Field("strain_ratio", Between("0.1", "1"), "The soil's effective strain over its peak.", Quantity(0.65)),
            Field(
                "least_damping",
                Between("0 %", "45 %"),
                "Of elastic ground, and of soil without `curves` at small strain.",
                Quantity(defaults.SOIL_DAMPING),
            ),
            Field(
                "highest_frequency",
                Between("0.5 Hz", "500 Hz"),
                "Above it the motions fade, to nothing at 1.25 times it.",
                Quantity(20.0, RATIO / TIME),
            ),
            Field(
                "max_iterations",
                Between("1", "200", whole=True),
                "If the soil has not settled by then, the analysis is unfinished.",
                Quantity(40.0),
            ),
            Field(
                "strain_limit",
                Between("0.01 %", "20 %"),
                "If soil at the sides of the ground strains by more, the results are outside the range of validity.",
                Quantity(0.01),
            ),
            Field(
                "time_step",
                Between("0.00001 s", "1 s"),
                "Between the steps that are recorded. Their accuracy does not depend on it.",
                Derived(
                    f"the motion's, divided until it is at most {LONGEST_STEP} s and a fifth of a wave", _time_step
                ),
            ),
            _SNAPSHOTS,
        ),
        check=_check_shake,
    ),
    Kind(
        "damping",
        "damping",
        "Rayleigh damping, on mass and initial stiffness.",
        by_name(
            Field("ratio", Several(Between("0 %", "50 %")), "Of critical, at both frequencies or at each."),
            Field(
                "frequencies",
                Several(Between("0.01 Hz", "1000 Hz")),
                "Two. Between them the ratio is less, and outside them more.",
                Derived("the first natural frequency, and five times it"),
            ),
            Field(
                "persists",
                TRUTH,
                "Whether what has cracked or yielded keeps the part on stiffness, which then overstates the damping.",
                Boolean(False),
            ),
        ),
        check=_check_damping,
    ),
    Kind(
        "inertia",
        "action",
        "Adds a static force of the model's mass times an acceleration, as in the seismic coefficient method.",
        by_name(
            ALONG._replace(help="The way that the force acts."),
            Field("acceleration", Between("-10 g", "10 g"), "Such as `0.2 g`."),
            HEADING,
        ),
    ),
    Kind(
        "shift",
        "action",
        "Moves the ground behind bedding, as in the response-displacement method.",
        by_name(
            Field("bedding", Several(Made("bedding")), "Bedding of the structure."),
            ALONG,
            Field("by", Several(Between("-10 m", "10 m")), "How much further: everywhere, or at each of `levels`."),
            _LEVELS,
        ),
        check=partial(_check_by_level, "by", "displacement"),
    ),
    Kind(
        "shear_stress",
        "action",
        "Adds what the shear stress of swaying ground puts on a face of any slope. A positive one drags a top face to "
        "the right, a bottom face to the left, a right face up and a left face down.",
        by_name(
            Field("on", Several(FACE), "Where it acts."),
            Field("value", Several(Between("-100 MPa", "100 MPa")), "Everywhere, or at each of `levels`."),
            _LEVELS,
        ),
        check=partial(_check_by_level, "value", "stress"),
    ),
    Kind(
        "mass",
        "link",
        "A mass that the structure carries, spread evenly over a place. It has weight too.",
        by_name(
            Field("at", Made("face", "point", "points", "member"), "Where it is."),
            Field("mass", Between("0.001 kg", "1000000 t"), "The total, over the whole breadth."),
        ),
    ),
    Kind(
        "acceleration",
        "probe",
        "Records the mean acceleration of a place, that of the supports included.",
        by_name(Field("at", PLACE, "What is followed."), ALONG, HEADING),
    ),
)
