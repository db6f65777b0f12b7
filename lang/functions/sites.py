"""The response of level ground to a motion, by multiple reflection of shear waves."""

from __future__ import annotations

from collections.abc import Mapping
from math import pi
from typing import TYPE_CHECKING, NamedTuple

from rcm.solver import ir
from rcm.solver.ir import defaults

from ..evaluation.planning import current_name
from ..lowering.model import ModelLowering
from ..units import ACCELERATION, ANGLE, LENGTH, RATIO, STRESS, TIME, format_number, format_quantity
from ..units.dimensions import FREQUENCY
from ..values.core import NAN, Boolean, Fault, Mark, Marks, Quantity, Record, Text, Value
from ..values.expectations import OPTIONAL, Between, Field, Made, Typed, Words
from ..values.items import Item, Motion
from ..values.motions import UNDECIDED, motion_of
from .deciding import NumbersOf, Samples, floats, is_decided, table_of
from .registry import Context, builtin
from .seismic import THE_MOTION, array, remembered, spend

if TYPE_CHECKING:
    from rcm.solver.seismic.column import Column
    from rcm.solver.seismic.response import Response

Columns = Mapping[str, Samples]
_AT_AN_INSTANT = {
    "depth": LENGTH,
    "displacement": LENGTH,
    "shear_stress": STRESS,
    "acceleration": ACCELERATION,
    "shear_modulus": STRESS,
}
_PEAKS = {"depth": LENGTH, "thickness": LENGTH, "layer": RATIO, "strain": RATIO, **_AT_AN_INSTANT}
_PEAKS |= {"modulus_ratio": RATIO, "damping": RATIO}
_TRANSFER = {"frequency": FREQUENCY, "amplification": RATIO, "phase": ANGLE}
_USUAL_FREQUENCIES = tuple(count / 50 for count in range(1, 751))
_MOST_DEPTHS, _MOST_FREQUENCIES = 2000, 10_000


class SiteResponse(Record):
    """What `site_response` gives. There is no `response` until it is known."""

    __slots__ = ("response",)

    def __init__(self, fields: Mapping[str, Value], marks: Marks, response: Response | None) -> None:
        super().__init__(fields, marks)
        self.response = response


_DEPTH, _WAVE = Between("0 m", "10000 m"), Words("within", "outcrop")
_RESPONSE = Field("response", Typed("a site response", lambda value: isinstance(value, SiteResponse)))
_GROUND = Field("ground", Made("ground"))


class _Method(NamedTuple):
    """With no `strain_ratio` it is linear."""

    damping: float
    highest_frequency: float | None
    strain_ratio: float | None
    iterations: int


@remembered
def _divided(layers: tuple[ir.Layer, ...], bedrock: ir.Elastic | None, thickest: float | None) -> Column:
    from rcm.solver.seismic.column import divided

    return divided(layers, bedrock, thickest)


def _column(ground: Item, sublayer: Quantity | None = None) -> Column:
    material = ModelLowering().material
    parts = [part.item for part in ground.parts_in("layer")]
    if not parts:
        raise Fault("the ground has no layer", content=True, argument="ground")
    layers = tuple(ir.Layer(soil=material(part.item("soil")), thickness=part.number("thickness")) for part in parts)
    bedrock = material(ground.item("bedrock")) if "bedrock" in ground.fields else None
    return _divided(layers, bedrock, sublayer.value if sublayer else None)


def _depth(column: Column, depth: float | None, argument: str) -> float:
    """With none, that of the base."""
    if depth is not None and depth > column.base * (1 + 1e-9):
        cause = f"{format_quantity(depth, LENGTH)} is below the base, at {format_quantity(column.base, LENGTH)}"
        raise Fault(cause, "add a layer to go deeper", content=True, argument=argument)
    return column.base if depth is None else min(depth, column.base)


def _level(column: Column, depth: Quantity | None, wave: Text, argument: str = "depth") -> tuple[float, bool]:
    return _depth(column, depth.value if depth else None, argument), wave.value == "outcrop"


def _solved(context: Context, site: SiteResponse, *others: Value | None) -> Response | None:
    return site.response if is_decided(context, site.fields["iterations"], *others) else None


@remembered
def _respond(
    column: Column, samples: Samples, dt: float, given: tuple[float, bool], method: _Method
) -> tuple[Response, Columns]:
    from rcm.solver.seismic import response
    from rcm.solver.seismic.column import Level

    found = response.linear(column, array(samples), dt, Level(*given), method.damping, method.highest_frequency)
    if method.strain_ratio:
        found = response.equivalent_linear(found, method.damping, method.strain_ratio, method.iterations)
    return found, {name: tuple(values.tolist()) for name, values in response.Histories(found).peaks().items()}


@remembered
def _motion_at(response: Response, depth: float, outcrop: bool) -> Motion:
    from rcm.solver.seismic.column import Level
    from rcm.solver.seismic.response import Histories

    samples = tuple(Histories(response).acceleration(Level(depth, outcrop)).tolist())
    return motion_of(samples, response.dt, f"{'outcrop' if outcrop else 'within'} at {format_number(depth)} m")


def _layer_name(ground: Item, index: int) -> str:
    soil = ground.parts_in("layer")[index].item.item("soil")
    return f"layer {index + 1}" + (f" ({soil.name})" if soil.name else "")


def _why_unsettled(ground: Item, response: Response) -> str:
    worst, count = int(response.changes.argmax()), response.iterations
    depth = format_quantity(float(response.column.middles[worst]), LENGTH, digits=3)
    return (
        f"{_layer_name(ground, response.column.layer[worst])} has not settled after {count} "
        f"iteration{'s' * (count != 1)}: at a depth of {depth}, its modulus or damping would still change by "
        f"{format_number(100 * response.changes[worst], 2)} %. Raise `max_iterations`, or use `shake`"
    )


def _beyond_range(ground: Item, column: Column, strains: Samples, ratio: float, limit: float) -> list[str]:
    found = []
    for index, layer in enumerate(column.layers):
        if isinstance(layer.soil, ir.Elastic):
            continue
        peak = max(strain for strain, own in zip(strains, column.layer, strict=True) if own == index)
        lead = f"{_layer_name(ground, index)} strains by {format_number(100 * peak, 3)} %"
        if peak > limit:
            found.append(f"{lead}, and the equivalent-linear method is trusted to {100 * limit:g} %")
        elif layer.soil.curves and ratio * peak > layer.soil.curves.strains[-1]:
            found.append(f"{lead}, which takes it beyond the end of its curves")
    return found


def _fields(response: Response | None, peaks: Columns | None) -> dict[str, Value]:
    surface = base = outcrop = UNDECIDED
    period = strain = iterations = NAN
    if response and peaks:
        levels = (0.0, False), (response.column.base, False), (response.column.base, True)
        surface, base, outcrop = (_motion_at(response, *level) for level in levels)
        period, strain = response.column.natural_period(response.moduli), max(peaks["strain"])
        iterations = float(response.iterations)
    return {
        "surface": surface,
        "base": base,
        "outcrop": outcrop,
        "period": Quantity(period, TIME),
        "peak_strain": Quantity(strain),
        "iterations": Quantity(iterations),
        "finished": Boolean(response.settled if response else None),
        "profile": table_of(_PEAKS, peaks),
    }


@builtin(
    "site_response",
    _GROUND,
    THE_MOTION,
    Field("depth", _DEPTH, default=OPTIONAL),
    Field("wave", _WAVE, default=OPTIONAL),
    Field("method", Words("equivalent_linear", "linear"), default=Text("equivalent_linear")),
    Field("least_damping", Between("0.1 %", "45 %"), default=Quantity(defaults.SOIL_DAMPING)),
    Field("highest_frequency", Between("0.1 Hz", "5000 Hz"), default=OPTIONAL),
    Field("max_iterations", Between("1", "500", whole=True), default=Quantity(100.0)),
    Field("strain_ratio", Between("0.1", "1"), default=Quantity(0.65)),
    Field("strain_limit", Between("0.01 %", "20 %"), default=Quantity(0.01)),
    Field("sublayer", Between("10 mm", "1000 m"), default=OPTIONAL),
    in_context=True,
)
def _site_response(
    context: Context, ground: Item, motion: Motion, depth: Quantity | None, wave: Text | None, method: Text,
    damping: Quantity, highest: Quantity | None, iterations: Quantity, ratio: Quantity, limit: Quantity,
    sublayer: Quantity | None,
) -> Value:  # fmt: skip
    """The layers of a ground under a motion of an outcrop of its bedrock, or one given at a `depth`.

    It has the motions `.surface`, `.base` and `.outcrop`, and `.period`, `.peak_strain`, `.iterations`, `.finished` and
    a table of peaks by depth, `.profile`.
    """
    if depth and not wave and depth.value > 0:
        fix = 'add `wave = "within"` for a motion in the ground, as from a borehole, or `wave = "outcrop"`'
        raise Fault("nothing says what kind of motion is given at this depth", fix, content=True, argument="depth")
    if not is_decided(
        context, ground, motion, depth, wave, method, damping, highest, iterations, ratio, limit, sublayer
    ):
        return SiteResponse(_fields(None, None), frozenset(), None)
    column, name = _column(ground, sublayer), current_name(context.run) if context.run.path else "site_response"
    share = None if method.value == "linear" else ratio.value
    how = _Method(damping.value, highest.value if highest else None, share, int(iterations.value))
    response, peaks = _respond(column, motion.samples, motion.dt, _level(column, depth, wave or Text("outcrop")), how)
    spend(context, response.length, len(column.layer) * (response.iterations + 5))
    left = _beyond_range(ground, column, peaks["strain"], share, limit.value) if share else []
    marks = {Mark("invalid", f"in `{name}`, {text}") for text in left}
    if not response.settled:
        marks.add(Mark("unfinished", context.run.leave_unsettled(name, _why_unsettled(ground, response))))
    return SiteResponse(_fields(response, peaks), frozenset(marks), response)


@builtin("motion_at", _RESPONSE, Field("depth", _DEPTH), Field("wave", _WAVE, default=Text("within")), in_context=True)
def _at_depth(context: Context, site: SiteResponse, depth: Quantity, wave: Text) -> Value:
    """The motion at a depth in a site response: within the ground, or as that of an outcrop there."""
    if not (response := _solved(context, site, depth, wave)):
        return UNDECIDED
    spend(context, response.length, len(response.moduli))
    return _motion_at(response, *_level(response.column, depth, wave))


@remembered
def _instant(response: Response, top: float, bottom: float, depths: Samples) -> tuple[float, float, Columns]:
    from rcm.solver.seismic.response import Histories

    histories = Histories(response)
    relative = histories.displacement(top, bottom)
    step = int(abs(relative).argmax())
    profile = {name: tuple(values.tolist()) for name, values in histories.instant(step, depths).items()}
    return step * response.dt, float(relative[step]), profile


@builtin(
    "worst_profile",
    _RESPONSE,
    Field("top", _DEPTH),
    Field("bottom", _DEPTH),
    Field("depths", NumbersOf(_DEPTH), default=OPTIONAL),
    in_context=True,
)
def _worst_profile(
    context: Context, site: SiteResponse, top: Quantity, bottom: Quantity, depths: Value | None
) -> Value:
    """The `.time` when the depth `top` has moved furthest against `bottom`, and that `.relative_displacement`.

    `.profile` is then the `displacement` against the base, `shear_stress`, `acceleration` and `shear_modulus` at each
    `depth`: by default those two, and the boundaries of the sublayers.
    """
    time, relative, profile = NAN, NAN, None
    if response := _solved(context, site, top, bottom, depths):
        column = response.column
        ends = _depth(column, top.value, "top"), _depth(column, bottom.value, "bottom")
        if ends[0] >= ends[1]:
            raise Fault("`bottom` must be deeper than `top`", content=True, argument="bottom")
        if depths:
            at = tuple(_depth(column, depth, "depths") for depth in floats(depths))
        else:
            at = tuple(sorted({round(depth, 9): depth for depth in (*column.depths.tolist(), *ends)}.values()))
        if not 0 < len(at) <= _MOST_DEPTHS:
            raise Fault(f"give from 1 to {_MOST_DEPTHS:,} depths", content=True, argument="depths")
        spend(context, response.length, 4 * len(at))
        time, relative, profile = _instant(response, *ends, at)
    table = table_of(_AT_AN_INSTANT, profile)
    return Record({"time": Quantity(time, TIME), "relative_displacement": Quantity(relative, LENGTH), "profile": table})


@builtin("natural_period", _GROUND, in_context=True)
def _natural_period(context: Context, ground: Item) -> Value:
    """Of the first mode of a ground's layers, at small strain, on a rigid base."""
    if not is_decided(context, ground):
        return Quantity(NAN, TIME)
    column = _column(ground)
    spend(context, len(column.layer), 5000)
    return Quantity(column.natural_period(column.modulus), TIME)


@remembered
def _transfer(
    column: Column, state: Response | float, frequencies: Samples, to: tuple[float, bool], given: tuple[float, bool]
) -> Columns:
    """The `state` is a response, or the damping at small strain."""
    import numpy as np

    from rcm.solver.seismic.column import Level, Waves

    own = column.secant(0 * column.modulus, state) if isinstance(state, float) else (state.moduli, state.dampings)
    with np.errstate(all="ignore"):
        ratios = Waves(column, *own, 2 * pi * array(frequencies), Level(*given)).motion(Level(*to))
    if not np.isfinite(sizes := np.abs(ratios)).all():
        cause = f"at {format_number(frequencies[np.isfinite(sizes).argmin()])} Hz the ratio is too large to be a number"
        raise Fault(cause, content=True, argument="frequencies")
    return {"frequency": frequencies, "amplification": tuple(sizes.tolist()), "phase": tuple(np.angle(ratios).tolist())}


@builtin(
    "transfer_function",
    Field(
        "ground",
        Typed(
            "a ground or a site response",
            lambda it: isinstance(it, SiteResponse) or getattr(it, "kind", "") == "ground",
        ),
    ),
    Field("frequencies", NumbersOf(Between("0 Hz", "1000 Hz")), default=OPTIONAL),
    Field("depth", _DEPTH, default=Quantity(0.0, LENGTH)),
    Field("wave", _WAVE, default=Text("within")),
    Field("from_depth", _DEPTH, default=OPTIONAL),
    Field("from_wave", _WAVE, default=Text("outcrop")),
    Field("least_damping", Between("0 %", "45 %"), default=OPTIONAL),
    in_context=True,
)
def _transfer_function(
    context: Context, site: Item | SiteResponse, frequencies: Value | None, depth: Quantity, wave: Text,
    from_depth: Quantity | None, from_wave: Text, damping: Quantity | None,
) -> Value:  # fmt: skip
    """A table of `frequency`, `amplification` and `phase`: by default of the surface over an outcrop of the bedrock.

    A ground is taken at small strain, with a `least_damping` of 2 % by default; a site response, as it settled.
    """
    if damping and isinstance(site, SiteResponse):
        raise Fault("a site response has its own damping", "leave this out", argument="least_damping")
    if not is_decided(context, site, frequencies, depth, wave, from_depth, from_wave, damping):
        return table_of(_TRANSFER, None)
    state: Response | float = damping.value if damping else defaults.SOIL_DAMPING
    if isinstance(site, SiteResponse):
        assert site.response
        column, state = site.response.column, site.response
    else:
        column = _column(site)
    at = floats(frequencies) if frequencies else _USUAL_FREQUENCIES
    if not 0 < len(at) <= _MOST_FREQUENCIES:
        raise Fault(f"give from 1 to {_MOST_FREQUENCIES:,} frequencies", content=True, argument="frequencies")
    spend(context, max(len(at), 2000), len(column.layer))
    levels = _level(column, depth, wave), _level(column, from_depth, from_wave, "from_depth")
    return table_of(_TRANSFER, _transfer(column, state, at, *levels))
