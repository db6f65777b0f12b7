"""Concrete, steel, soil and elastic material. The ranges are wide, but catch a slip of a thousand in a unit."""

from rcm.solver.ir import defaults

from ..units import LENGTH, STRESS, TIME
from ..units.dimensions import UNIT_WEIGHT
from ..values.core import Quantity, Text
from ..values.expectations import OPTIONAL, Between, Derived, Field, Words, by_name
from ..values.items import Item
from .schema import Kind, refuse
from .soil_curves import CurveTable

_POISSON = Between("0", "0.499")
_RESISTIVITY = Field(
    "resistivity", Between("0.01 ohm*m", "1e9 ohm*m"), "Electrical, for the corrosion solver.", OPTIONAL
)

CONCRETE = Kind(
    "concrete",
    "material",
    "Concrete that cracks, crushes and carries shear across its cracks.",
    by_name(
        Field("strength", Between("2 MPa", "250 MPa"), "Cylinder strength in compression, as a positive number."),
        Field(
            "tensile_strength",
            Between("0.05 MPa", "20 MPa"),
            "Stress at cracking.",
            Derived("from `strength`", lambda it: defaults.concrete_tensile_strength(it.number("strength"))),
        ),
        Field(
            "modulus",
            Between("1 GPa", "100 GPa"),
            "Initial Young's modulus.",
            Derived("from `strength`", lambda it: defaults.concrete_modulus(it.number("strength"))),
        ),
        Field("poisson", Between("0", "0.35"), "Poisson's ratio.", Quantity(defaults.CONCRETE_POISSON)),
        Field(
            "aggregate_size",
            Between("0.5 mm", "200 mm"),
            "Size of the largest aggregate.",
            Quantity(defaults.AGGREGATE_SIZE, LENGTH),
        ),
        Field(
            "fracture_energy",
            Between("5 N/m", "5000 N/m"),
            "Work to open a crack fully, over its area.",
            Derived(
                "from `strength` and `aggregate_size`",
                lambda it: defaults.fracture_energy(it.number("strength"), it.number("aggregate_size")),
            ),
        ),
        Field(
            "crushing_energy",
            Between("1 kN/m", "1000 kN/m"),
            "Work to crush a band, over its area.",
            Derived("from `strength`", lambda it: defaults.crushing_energy(it.number("strength"))),
        ),
        Field(
            "unit_weight",
            Between("5 kN/m^3", "60 kN/m^3", or_zero=True),
            "Weight for its volume, bars included.",
            Quantity(defaults.CONCRETE_UNIT_WEIGHT, UNIT_WEIGHT),
        ),
        _RESISTIVITY,
        Field(
            "chloride_diffusivity",
            Between("0.001 cm^2/yr", "1000 cm^2/yr"),
            "Apparent diffusion coefficient of chloride, for the corrosion solver.",
            OPTIONAL,
        ),
        Field(
            "creep_coefficient",
            Between("0", "10"),
            "Final creep over elastic strain, under compression from an age of 28 days. With 0, time has no effect.",
            Derived("from `strength`", lambda it: defaults.creep_coefficient(it.number("strength"))),
        ),
        Field(
            "sustained_strength_ratio",
            Between("50 %", "100 %"),
            "Share of `strength` that it can bear for ever.",
            Derived(
                f"{100 * defaults.SUSTAINED_STRENGTH:g} %, or 100 % with no creep",
                lambda it: defaults.SUSTAINED_STRENGTH if it.number("creep_coefficient") else 1.0,
            ),
        ),
        Field(
            "age",
            Between("1 day", "1000 yr"),
            "When the history starts, or when its region is added. Older concrete creeps less.",
            Quantity(defaults.CONCRETE_AGE, TIME),
        ),
    ),
)

STEEL = Kind(
    "steel",
    "material",
    "The steel of a reinforcing bar.",
    by_name(
        Field("yield_strength", Between("50 MPa", "2500 MPa"), "Yield stress of the bare bar."),
        Field(
            "tensile_strength",
            Between("50 MPa", "3500 MPa"),
            "Greatest stress of the bare bar.",
            Derived("from `yield_strength`", lambda it: defaults.steel_tensile_strength(it.number("yield_strength"))),
        ),
        Field("modulus", Between("20 GPa", "300 GPa"), "Young's modulus.", Quantity(defaults.STEEL_MODULUS, STRESS)),
        Field(
            "ultimate_strain",
            Between("0.2 %", "50 %"),
            "Mean strain at which the bar reaches its tensile strength and starts to break.",
            Quantity(defaults.STEEL_ULTIMATE_STRAIN),
        ),
    ),
)

ELASTIC = Kind(
    "elastic",
    "material",
    "A linear material, for a loading plate, a stiff beam or elastic ground.",
    by_name(
        Field("modulus", Between("10 kPa", "100000 GPa"), "Young's modulus."),
        Field("poisson", _POISSON, "Poisson's ratio."),
        Field(
            "unit_weight",
            Between("0.1 kN/m^3", "250 kN/m^3", or_zero=True),
            "Weight for its volume.",
            Quantity(0.0, UNIT_WEIGHT),
        ),
        _RESISTIVITY,
    ),
)


_SOFTENING = ("residual_strength_ratio", "residual_strain", "band_thickness")


def is_sand(soil: Item) -> bool:
    return "friction_angle" in soil.fields


def _at_rest(soil: Item) -> float:
    if is_sand(soil):
        return defaults.sand_at_rest(soil.number("friction_angle"))
    return defaults.elastic_at_rest(soil.number("poisson"))


def _check_soil(soil: Item) -> None:
    if not is_sand(soil):
        if "shear_strength" not in soil.fields:
            raise refuse(
                None, "a soil needs a strength", "give `shear_strength` for clay, or `friction_angle` for sand"
            )
        for field in ("cohesion", "reference_pressure"):
            if field in soil.fields:
                raise refuse(field, f"`{field}` is for sand, and this soil is clay", "give `friction_angle` as well")
    if (soil.optional("shear_strength") or 0) >= soil.number("shear_modulus"):
        raise refuse("shear_strength", "the shear strength is not below the shear modulus", "check both units")
    given = [field for field in _SOFTENING if field in soil.fields]
    if given and (lacking := [f"`{field}`" for field in _SOFTENING if field not in given]):
        raise refuse(
            given[0], "softening needs a strength, a strain and a thickness", f"give {' and '.join(lacking)} too"
        )
    if given and soil.number("residual_strain") <= (peak := soil.number("failure_strain")):
        raise refuse("residual_strain", f"softening would end before it starts, at a strain of {100 * peak:g} %")


SOIL = Kind(
    "soil",
    "material",
    "Clay or, if it has a friction angle, sand whose stiffness and strength follow its confinement.",
    by_name(
        Field("shear_modulus", Between("0.1 MPa", "20000 MPa"), "At small strain; for sand, at `reference_pressure`."),
        Field("unit_weight", Between("1 kN/m^3", "35 kN/m^3", or_zero=True), "Weight for its volume."),
        Field(
            "shear_strength", Between("0.5 kPa", "20000 kPa"), "Undrained strength of clay; for sand, a cap.", OPTIONAL
        ),
        Field("friction_angle", Between("5 deg", "60 deg"), "Makes the soil a sand.", OPTIONAL),
        Field(
            "cohesion",
            Between("0 kPa", "5000 kPa"),
            "Strength of sand with no confinement.",
            Derived("0 kPa", lambda it: 0.0 if is_sand(it) else None),
        ),
        Field(
            "reference_pressure",
            Between("0.5 kPa", "10000 kPa"),
            "Mean stress at which sand has `shear_modulus`.",
            Derived(
                f"{defaults.SAND_REFERENCE_PRESSURE / 1e3:g} kPa",
                lambda it: defaults.SAND_REFERENCE_PRESSURE if is_sand(it) else None,
            ),
        ),
        Field(
            "poisson",
            _POISSON,
            "Poisson's ratio.",
            Derived(
                f"{defaults.CLAY_POISSON} for clay, {defaults.SAND_POISSON} for sand",
                lambda it: defaults.SAND_POISSON if is_sand(it) else defaults.CLAY_POISSON,
            ),
        ),
        Field(
            "at_rest",
            Between("0", "3"),
            "Horizontal over vertical stress at rest.",
            Derived("ν/(1 − ν) for clay, about 1 − sin φ for sand", _at_rest),
        ),
        Field(
            "backbone", Words(*defaults.FAILURE_STRAINS), "The curve of shear stress against strain.", Text("ohsaki")
        ),
        Field(
            "failure_strain",
            Between("0.05 %", "50 %"),
            "Shear strain at which it reaches its strength.",
            Derived(
                ", ".join(f'{100 * strain:g} % for "{name}"' for name, strain in defaults.FAILURE_STRAINS.items()),
                lambda it: defaults.FAILURE_STRAINS[it.text("backbone")],
            ),
        ),
        Field("curves", CurveTable(), "From cyclic tests. Equivalent-linear methods use it, not `backbone`.", OPTIONAL),
        _RESISTIVITY,
        Field(
            "residual_strength_ratio", Between("5 %", "100 %"), "Makes it soften, to this share of its peak.", OPTIONAL
        ),
        Field(
            "residual_strain",
            Between("1 %", "2000 %", above=True),
            "Shear strain within a shear band at which the softening ends.",
            OPTIONAL,
        ),
        Field(
            "band_thickness",
            Between("0.01 mm", "1 m"),
            "Thickness of a shear band: in sand, 10 to 20 mean grain sizes.",
            OPTIONAL,
        ),
    ),
    check=_check_soil,
)

KINDS = (CONCRETE, STEEL, SOIL, ELASTIC)
