"""A section's outline and bars, and their slip out of a footing."""

from math import isfinite

from rcm.solver import anchorage
from rcm.solver.ir.footings import spacing_in

from ..kinds.footings import WEAKENED
from ..lowering.sections import SectionLowering
from ..units import AREA, LENGTH, RATIO, STRESS
from ..values.core import NAN, Fault, Quantity, Record, Text, Value
from ..values.expectations import OPTIONAL, Between, Field, Made
from ..values.items import Item
from .deciding import is_decided, table_of
from .registry import Context, builtin

_COLUMNS = dict.fromkeys(("depth", "diameter", "spacing"), LENGTH) | {"area": AREA, "ultimate_strain": RATIO}
_COLUMNS |= dict.fromkeys(("yield_strength", "tensile_strength", "modulus"), STRESS)
_STEPS_OF_A_SLIP = 100


@builtin("section_outline", Field("section", Made("section")), in_context=True)
def _section_outline(context: Context, section: Item) -> Value:
    """A section's `shape` ("rectangle", "circle" or "tee"), `depth` and `area`, and the `width` of its web."""
    shape, sizes = None, (NAN, NAN, NAN)
    if is_decided(context, section):
        lowered = SectionLowering().section(section)
        shape = "circle" if lowered.round else "tee" if lowered.flange else "rectangle"
        sizes = lowered.depth, lowered.width, lowered.area
    depth, width, area = map(Quantity, sizes, (LENGTH, LENGTH, AREA))
    return Record({"shape": Text(shape), "depth": depth, "width": width, "area": area})


@builtin("bar_layers", Field("section", Made("section")), in_context=True)
def _bar_layers(context: Context, section: Item) -> Value:
    """A section's bars from its top down, as a table of `depth`, `area`, `diameter`, the `spacing` to the nearest bar,
    and the steel's `yield_strength`, `tensile_strength`, `modulus` and `ultimate_strain`."""
    if not is_decided(context, section):
        return table_of(_COLUMNS, None)
    lowered = SectionLowering().section(section)
    rows = [
        vars(bars) | vars(bars.steel) | {"spacing": apart if isfinite(apart) else lowered.width}
        for bars in sorted(lowered.bars, key=lambda each: each.depth)
        for apart in [spacing_in(lowered, bars)]
    ]
    return table_of(_COLUMNS, {name: tuple(row[name] for row in rows) for name in _COLUMNS})


@builtin(
    "bar_slip",
    Field("strain", Between("0 %", "50 %")),
    Field("diameter", Between("0.5 mm", "100 mm")),
    Field("steel", Made("steel")),
    Field("concrete", Made("concrete")),
    Field("spacing", Between("0.5 mm", "1000 m"), default=OPTIONAL),
    WEAKENED,
    Field("hardening_strain", Between("0.1 %", "10 %"), default=OPTIONAL),
    in_context=True,
)
def _bar_slip(
    context: Context, strain: Quantity, diameter: Quantity, steel: Item, concrete: Item,
    spacing: Quantity | None, weakened: Quantity, hardening: Quantity | None,
) -> Value:  # fmt: skip
    """How far a fully anchored bar pulls out of massive concrete, given its strain at the surface: the law of bond,
    slip and strain, integrated along it. Bond builds up over `weakened_diameters`. The steel has a plateau to the
    `hardening_strain`, 1.5 % unless given, and then rises along a parabola."""
    if not is_decided(context, strain, diameter, steel, concrete, spacing, weakened, hardening):
        return Quantity(NAN, LENGTH)
    grade = SectionLowering().material(steel)
    if strain.value > grade.ultimate_strain * (1 + 1e-9):
        raise Fault("the bar breaks before this strain", "see its `ultimate_strain`", content=True, argument="strain")
    if hardening and not grade.yield_strength / grade.modulus < hardening.value < grade.ultimate_strain:
        cause = "hardening starts between the steel's yield strain and its `ultimate_strain`"
        raise Fault(cause, content=True, argument="hardening_strain")
    if spacing and spacing.value < diameter.value * (1 - 1e-9):
        raise Fault("the bars would overlap", "spacing is from centre to centre", content=True, argument="spacing")
    context.run.spend(_STEPS_OF_A_SLIP, context.site)
    start = hardening.value if hardening else None
    bar = anchorage.Anchorage(diameter.value, grade, concrete.number("strength"), weakened.value, start)
    slip = anchorage.slip(bar, anchorage.stress_at(bar, strain.value), spacing.value if spacing else None)
    return Quantity(slip, LENGTH)
