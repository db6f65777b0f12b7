"""What makes bars rust, and what is recorded of it."""

from rcm.solver.ir import corrosion, defaults

from ..units import ANGLE, AREA, LENGTH, TIME, Dimension
from ..units.dimensions import CURRENT, DENSITY, VOLTAGE
from ..values.core import Boolean, Quantity
from ..values.expectations import OPTIONAL, TRUTH, Between, Derived, Field, Made, Several, by_name
from ..values.items import Item
from .places import ALONG, FACE, ZONES
from .schema import COORDINATE, DIRECTION, DURATION, OVER, Kind, refuse

PROBE_DIMENSIONS: dict[str, Dimension] = {
    "time_since_onset": TIME,
    "cover_crack": LENGTH,
    "chloride_at_bars": DENSITY,
    "bar_potential": VOLTAGE,
    "corrosion_current": CURRENT / AREA,
    "anodic_arc": ANGLE,
}
"""Of the probes that do not read a ratio."""

_SETS = Several(Made("bars", fix="name bars of a structure, as in `lining.inner`"))
_BARS = Field("bars", _SETS, "What rusts.")
_WITHIN = Field("within", ZONES, "Where.", Derived("everywhere"))
_EXPANSION = Field(
    "expansion", Between("1", "7"), "Volume of rust over its steel's.", Quantity(defaults.RUST_EXPANSION)
)
_LOSS, _CONTENT = Between("0 %", "100 %"), Between("0 kg/m^3", "200 kg/m^3")
_PLACE = Made("face", "point", fix="name a face, as in `wall.top`, or write `point(x, y)`")
_CURRENT = Between("-10000 A", "10000 A")
_HALF_CELL, _SLOPE = Between("-2 V", "2 V"), Between("10 mV", "1000 mV")
_DENSITY, _LIMIT = Between("1e-8 uA/cm^2", "10000 uA/cm^2"), Between("0.0001 uA/cm^2", "10000 uA/cm^2")
_PROBED = Field("of", Several(Made("bars")), "Bars of the structure."), _WITHIN


def _constant(name: str, expects: Between, text: str) -> Field:
    return Field(name, expects, text, Quantity(getattr(corrosion.Electrochemistry(), name), expects.high.dimension))


def _tafel_line(name: str, reaction: str) -> tuple[Field, ...]:
    return (
        _constant(f"{name}_potential", _HALF_CELL, f"Equilibrium potential of {reaction}."),
        _constant(f"{name}_exchange", _DENSITY, "Its exchange current density."),
        _constant(f"{name}_slope", _SLOPE, "Its Tafel slope, for a tenfold current."),
    )


def _check_measured(measured: Item) -> None:
    count = len(measured.numbers("mass_loss"))
    for field in ("angle", "x", "y", "time"):
        if field in measured.fields and (given := len(measured.numbers(field))) != count:
            raise refuse(field, f"`{field}` has {given} values, and `mass_loss` has {count}", "give one for each")
    if "time" in measured.fields and not any(measured.numbers("time")):
        raise refuse("time", "every reading is at time zero", "count the time from the start of the history")


def _check_electrode(electrode: Item) -> None:
    if "radius" in electrode.sites and ("at" not in electrode.fields or electrode.item("at").kind != "point"):
        raise refuse("radius", "only an electrode at a point has a radius")


def _probe(name: str, text: str, *more: Field) -> Kind:
    return Kind(name, "probe", text, by_name(*_PROBED, *more))


KINDS = (
    Kind(
        "corrosion",
        "corrosion",
        "A state of corrosion, which `corrode` brings about: less steel, rust that cracks the cover, weaker bond.",
        by_name(_BARS, Field("mass_loss", _LOSS, "Share of the original steel that is lost."), _WITHIN, _EXPANSION),
    ),
    Kind(
        "corrosion_rate",
        "corrosion",
        "Corrosion that eats evenly into the bars at a given rate.",
        by_name(
            _BARS,
            Field("penetration_rate", Between("0 mm/yr", "1000 mm/yr"), "Loss of radius.", OPTIONAL),
            Field("current_density", Between("0 uA/cm^2", "100000 uA/cm^2"), "The same, as a current.", OPTIONAL),
            Field("from", DURATION, "When it starts, from the start of the history.", Quantity(0.0, TIME)),
            _WITHIN,
            _EXPANSION,
        ),
        one_of=(("penetration_rate", "current_density"),),
    ),
    Kind(
        "measured_loss",
        "corrosion",
        "The losses that inspections found, as columns of a table. They are interpolated in place and in time.",
        by_name(
            _BARS,
            Field("mass_loss", Several(_LOSS), "Each reading."),
            Field("angle", Several(DIRECTION), "Its direction from the middle of the structure.", OPTIONAL),
            Field("x", Several(COORDINATE), "Or its x.", OPTIONAL),
            Field("y", Several(COORDINATE), "Or its y.", OPTIONAL),
            Field("time", Several(DURATION), "Its time from the start of the history.", Derived("the stage's end")),
            _WITHIN,
            _EXPANSION,
        ),
        one_of=(("angle", "x", "y"),),
        check=_check_measured,
    ),
    Kind(
        "chloride",
        "corrosion",
        "Chloride that enters the concrete through a face, from salt spray, groundwater or standing water.",
        by_name(
            Field("on", FACE, "The exposed face, or a part of one."),
            Field("content", _CONTENT, "At the surface, in a cubic metre of concrete."),
            Field("level", COORDINATE, "The y of standing water, above which the face is not exposed.", OPTIONAL),
        ),
    ),
    Kind(
        "initial_chloride",
        "corrosion",
        "Chloride that is already in the concrete as the stage begins, as from sea sand.",
        by_name(Field("content", _CONTENT, "The least, in a cubic metre of concrete."), _WITHIN),
    ),
    Kind(
        "electrode",
        "corrosion",
        "A terminal in the ground, on the concrete or on the bars, at a potential or fed with a current.",
        by_name(
            Field("at", _PLACE, "Its place.", OPTIONAL),
            Field("potential", Between("-10000 V", "10000 V"), "Only differences matter.", OPTIONAL),
            Field("current", _CURRENT, "Into the model, over the whole breadth.", OPTIONAL),
            Field("bars", _SETS, "Instead of a place, the bars that it is wired to.", OPTIONAL),
            Field(
                "radius",
                Between("0.1 mm", "100 m"),
                "Of the rod that a point stands for or, in solids, the ball.",
                Quantity(corrosion.ELECTRODE_RADIUS, LENGTH),
            ),
        ),
        one_of=(("at", "bars"), ("potential", "current")),
        check=_check_electrode,
    ),
    Kind(
        "impressed_current",
        "corrosion",
        "A current driven between the bars and a counter-electrode. A positive one corrodes them; a negative protects.",
        by_name(
            Field("bars", _SETS, "What it is wired to."),
            Field("counter", _PLACE, "The counter-electrode, over which the current is spread evenly."),
            Field("current", _CURRENT, "Over the whole breadth."),
        ),
    ),
    Kind(
        "stray_field",
        "corrosion",
        "An even electric field in the ground, as from a distant direct-current railway.",
        by_name(
            Field("gradient", Between("-1000 V/m", "1000 V/m"), "The fall of potential, far from the structure."),
            ALONG._replace(help="The way that the current flows: `right`, `down`, or an angle."),
        ),
    ),
    Kind(
        "electrochemistry",
        "electrochemistry",
        "The constants of the corrosion solver. Potentials are against the saturated calomel electrode.",
        by_name(
            _constant("threshold", Between("0.01 kg/m^3", "200 kg/m^3"), "Chloride at which steel loses passivity."),
            _constant("oxygen_limit", _LIMIT, "The cathodic current that the supply of oxygen allows."),
            _constant("passive_current", _LIMIT, "The anodic current of passive steel."),
            _constant("breakdown_potential", _HALF_CELL, "Above it, even passive steel dissolves."),
            *_tafel_line("iron", "the dissolving of iron"),
            *_tafel_line("oxygen", "the reduction of oxygen"),
            *_tafel_line("hydrogen", "the evolution of hydrogen"),
            _constant("cage_resistivity", Between("1e-6 ohm*m", "100 ohm*m"), "Of the steel, smeared over concrete."),
            _constant("ph", Between("11", "14"), "Of the pore water, at first."),
            _constant("porosity", Between("1 %", "100 %"), "Pore water's share of the volume. It affects only pH."),
            _EXPANSION,
            Field("insulated", _SETS, "Sets of bars that touch no others.", Derived("none: all bars are joined")),
        ),
    ),
    Kind(
        "corrode",
        "action",
        "Lets causes of corrosion act through the stage. Where they overlap the greatest loss holds. None is undone.",
        by_name(
            Field("corrosion", Several(Made("corrosion")), "A state, a rate, measured losses, chloride or currents."),
            OVER,
            Field("electrochemistry", Made("electrochemistry"), "Constants, from this stage on.", OPTIONAL),
        ),
    ),
    _probe("mass_loss", "Records the greatest share of their steel that bars have lost."),
    _probe("time_since_onset", "Records how long ago any of the bars began to rust. It is zero until they do."),
    _probe("cover_crack", "Records the greatest opening of the cracks that run along rusted bars."),
    _probe("chloride_at_bars", "Records the greatest content of chloride at the surface of bars."),
    _probe("ph_at_bars", "Records the lowest pH of the pore water at bars."),
    _probe("bar_potential", "Records the lowest half-cell potential of bars, against the saturated calomel electrode."),
    _probe("corrosion_current", "Records the greatest density of the current that dissolves bars."),
    _probe("anodic_share", "Records the bars' anodic current over the sum of that and their cathodic current."),
    _probe(
        "anodic_arc",
        "Records the angle, seen from the middle of the structure, over which any of the bars are anodic.",
        Field("share", Between("51 %", "100 %"), "The least anodic share that counts.", Quantity(0.8)),
        Field(
            "rusting", TRUTH, "Whether to leave out passive steel, which can be anodic and not rust.", Boolean(False)
        ),
    ),
    Kind(
        "current_imbalance",
        "probe",
        "Records by what share the anodic and cathodic currents, with any that is fed to the bars, fail to balance.",
        {},
    ),
)
