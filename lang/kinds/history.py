"""What happens to a model, and the analysis that follows it."""

from .. import limits
from ..units import RATIO, TIME, describe_dimension, format_quantity
from ..values.core import Boolean, List, Quantity
from ..values.expectations import (
    OPTIONAL,
    TRUTH,
    Between,
    Derived,
    Field,
    Made,
    Number,
    Several,
    Words,
    by_name,
)
from ..values.items import Item
from .places import ALONG, FACE, HEADING, PLACE
from .probes import probe_dimension
from .schema import COORDINATE, DIRECTION, DURATION, OVER, TRAVEL, Kind, refuse
from .shaking import SHAKES, duration_of_shake
from .structures import HELD_HEADING, HOLDING

_PIVOTS = Field("pivots", TRUTH, "Whether only the mean is driven, as through a spreader beam.", Boolean(False))
_MOVED = Field("at", PLACE, "What is driven. It stays held afterwards, until it is released.")
_PROBE = Field("probe", Made("probe", fix="name a probe itself, not its results"), "What is watched.")
_MOST_CYCLES = 10_000


def duration_of(stage: Item) -> float:
    """The actions of a stage advance together, so they must agree on how long it takes."""
    durations = {part.item.number("over") for part in stage.parts if "over" in part.item.fields}
    durations |= {duration_of_shake(part.item) for part in stage.parts if part.item.kind in SHAKES}
    durations |= {stage.number("duration")} if "duration" in stage.sites else set()
    if len(durations) > 1:
        spans = " and ".join(format_quantity(duration, TIME) for duration in sorted(durations))
        raise refuse("duration", f"the actions of a stage advance together, but these take {spans}", "use two stages")
    return durations.pop() if durations else 0.0


def _check_reaches(stop: Item) -> None:
    wanted, value = probe_dimension(stop.item("probe")), stop.fields["value"]
    assert isinstance(value, Quantity)
    if value.dimension is not wanted:
        cause = f"the probe reads {describe_dimension(wanted)}, but this is {describe_dimension(value.dimension)}"
        raise refuse("value", cause, None if wanted is RATIO else "give it the probe's kind of unit")
    if value.value <= 0:
        raise refuse("value", "the value must be above zero", "it is compared with the size of the reading")


def _check_pressure(pressure: Item) -> None:
    if ("gradient" in pressure.fields) != ("level" in pressure.fields):
        raise refuse("gradient", "`gradient` and `level` go together", "give both, or neither")


def _check_stage(stage: Item) -> None:
    duration_of(stage)
    if any(stop.item("probe").kind == "stations" for stop in stage.items("until")):
        raise refuse("until", "a stop watches one reading, and stations give many")
    if any(stop.item("probe").kind == "voxels" for stop in stage.items("until")):
        raise refuse("until", "a stop watches one reading, and `voxels` gives many", "watch `in_voxels`")


def _check_cycles(cycles: Item) -> None:
    if (count := len(cycles.numbers("amplitudes")) * cycles.number("repeats")) > _MOST_CYCLES:
        raise refuse("repeats", f"that makes {count:,.0f} cycles, and the limit is {_MOST_CYCLES:,}")


def _turns(item: Item) -> float:
    """Of all the paths that it holds."""
    if item.kind == "cycles":
        return 2 * len(item.entries("amplitudes")) * item.number("repeats")
    own = max(len(item.entries(field)) for field in ("path", "strain", "x"))
    return own + sum(_turns(part.item) for part in item.parts)


def _check_history(history: Item) -> None:
    if (count := _turns(history)) > limits.TURNS:
        raise refuse(None, f"its paths and cycles make {count:,.0f} turns, and the limit is {limits.TURNS:,}")


KINDS = (
    Kind(
        "history",
        "history",
        "Stages, in order, and any probes that they watch. A history within it is taken in whole.",
        {},
        holds=("stage", "probe", "history"),
        check=_check_history,
    ),
    Kind(
        "stage",
        "stage",
        "Actions that advance together. Their effects stay in later stages.",
        by_name(
            Field(
                "duration",
                DURATION,
                "How long it takes. Concrete creeps meanwhile.",
                Derived("the `over` of its actions, or 0", duration_of),
            ),
            Field(
                "until",
                Several(Made("reaches", "falls", "past_peak")),
                "Ends it early, which counts as finished. With `falls` or `past_peak`, so does a collapse.",
                OPTIONAL,
            ),
            Field(
                "repetitions",
                Between("1", "1e10"),
                "How many times its loading is taken to happen. Only shear transfer across cracks wears: "
                "this is no check of fatigue.",
                Quantity(1.0),
            ),
        ),
        holds=("action",),
        check=_check_stage,
    ),
    Kind("gravity", "action", "Self-weight, and the ground's stress at rest. With ground, it comes first.", {}),
    Kind(
        "load",
        "action",
        "Adds a force, spread evenly over a place.",
        by_name(
            Field("at", Made(*PLACE.kinds, "member", fix="name a face, or write `point(x, y)`"), "Where it acts."),
            ALONG,
            Field("force", Between("-10000000 kN", "10000000 kN"), "The total, over the whole breadth."),
            Field(
                "path",
                Several(Between("-1000", "1000")),
                "Multiples of `force` that it passes through in turn.",
                List([Quantity(1.0)]),
            ),
            HEADING,
        ),
    ),
    Kind(
        "pressure",
        "action",
        "Adds a pressure that pushes on a face.",
        by_name(
            Field("on", FACE, "Where it acts."),
            Field("value", Between("-1000 MPa", "1000 MPa"), "How hard; with a `gradient`, at and above `level`."),
            Field(
                "gradient", Between("-10000 kN/m^3", "10000 kN/m^3"), "Its growth with depth below `level`.", OPTIONAL
            ),
            Field("level", COORDINATE, "The y at which it starts to grow, such as a water table.", OPTIONAL),
            Field(
                "direction",
                DIRECTION,
                "`vertical` or `horizontal`: it acts only so, on the face's projection.",
                Derived("square to the face"),
            ),
            Field("replaces_ground", TRUTH, "It stands for the soil, so a ground refuses it.", OPTIONAL),
        ),
        check=_check_pressure,
    ),
    Kind(
        "move",
        "action",
        "Drives a place, from where the stage finds it.",
        by_name(
            _MOVED,
            ALONG,
            Field("by", TRAVEL, "How far.", OPTIONAL),
            Field("path", Several(TRAVEL), "Displacements that it passes through in turn.", OPTIONAL),
            _PIVOTS,
            HEADING,
        ),
        one_of=(("by", "path"),),
    ),
    Kind(
        "cycles",
        "action",
        "Drives a place to and fro, and back to where the stage found it.",
        by_name(
            _MOVED,
            ALONG,
            Field("amplitudes", Several(Between("0 m", "10 m", above=True)), "How far each way, in turn."),
            Field("repeats", Between("1", "10000", whole=True), "Cycles at each amplitude.", Quantity(1.0)),
            Field("both_ways", TRUTH, "If false, each cycle returns to zero and does not reverse.", Boolean(True)),
            _PIVOTS,
            HEADING,
        ),
        check=_check_cycles,
    ),
    Kind(
        "hold",
        "action",
        "Holds a place where the stage finds it, until it is released.",
        by_name(Field("at", PLACE, "What is held."), *HOLDING, HELD_HEADING),
    ),
    Kind(
        "release",
        "action",
        "Gradually frees a place that a support, or an earlier move or hold, holds.",
        by_name(Field("at", PLACE, "What is freed.")),
    ),
    Kind(
        "settle",
        "action",
        "Lowers the base of the ground, apart from a strip under the structure.",
        by_name(
            Field("ground", Made("ground"), "The ground of the analysis."),
            Field("by", Between("0 m", "10 m"), "How much further."),
            Field("held_width", Between("0 m", "10000 m"), "The strip that stays.", Derived("the structure's width")),
            Field(
                "transition",
                Between("0 m", "10000 m"),
                "Width on each side of the strip over which the settlement builds up.",
                Derived("half of `held_width`"),
            ),
            OVER,
        ),
    ),
    Kind(
        "rack",
        "action",
        "Shears the ground evenly over its depth, by sideways forces on the soil like those of an earthquake. It stays "
        "held so, and its sides can no longer move up or down.",
        by_name(
            Field("ground", Made("ground"), "The ground of the analysis."),
            Field(
                "strain",
                Several(Between("-20 %", "20 %")),
                "The surface's movement to the right over the ground's depth, or those that it passes through in turn.",
            ),
        ),
    ),
    Kind(
        "add",
        "action",
        "Builds a region and its bars, bedding or a spring, free of stress. It is absent from the stages before.",
        by_name(Field("region", Made("region", "bedding", "spring"), "A region or bedding or, in solids, a spring.")),
    ),
    Kind(
        "reaches",
        "stop",
        "Stops a stage when the size of a reading reaches a value.",
        by_name(_PROBE, Field("value", Number(), "In the probe's kind of unit.")),
        check=_check_reaches,
    ),
    Kind(
        "falls",
        "stop",
        "Stops a stage when the size of a reading falls from its peak in that stage.",
        by_name(_PROBE, Field("to", Between("1 %", "99 %"), "Share of the peak.")),
    ),
    Kind(
        "past_peak",
        "stop",
        "Stops a stage once it has gone well beyond the peak of a reading, however little that has fallen.",
        by_name(
            _PROBE, Field("times", Between("1.1", "100"), "How far the stage goes, over how far it was at the peak.")
        ),
    ),
    Kind(
        "analysis",
        "analysis",
        "Follows a model through a history, with any further probes.",
        by_name(
            Field("model", Made("structure", "ground"), "A structure, or a ground with whatever is buried in it."),
            Field("history", Made("history"), "What happens to it."),
            Field(
                "element_size",
                Between("0.5 mm", "100 m"),
                "In and near the structure.",
                Derived("about 200 elements over the structure"),
            ),
            Field(
                "large_displacements",
                TRUTH,
                "Whether the structure's regions are in equilibrium in their deformed shape (P-Δ).",
                Boolean(False),
            ),
            Field(
                "modes",
                Between("0", "100", whole=True),
                "How many natural modes to find at the end of the history.",
                Quantity(0.0),
            ),
            Field(
                "extruded",
                TRUTH,
                "Whether a plane model is analysed as solids over its breadth, which is centred on z = 0.",
                Derived("only if walls, slabs, blocks or springs at some z have been added to it"),
            ),
            Field(
                "elements_along",
                Between("1", "500", whole=True),
                "The breadth of an extruded model.",
                Derived("by the element size"),
            ),
            Field(
                "bricks",
                Words("enhanced", "plain"),
                "The elements of a solid structure. Plain ones lock in bending and in plastic flow, so they are too "
                "stiff and too strong: they are for comparisons with programs that use them.",
                Derived("enhanced"),
            ),
        ),
        holds=("probe",),
    ),
)
