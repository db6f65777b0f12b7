"""Making and processing ground motions."""

from itertools import accumulate, chain
from math import ceil, cos, floor, pi

from .. import limits
from ..spelling import listing
from ..units import ACCELERATION, TIME, format_number
from ..values.core import NAN, Fault, List, Quantity, Record, Text, Value
from ..values.expectations import OPTIONAL, Between, Field, Number, Several, Words
from ..values.items import Motion
from ..values.motions import MOTION, UNDECIDED, history_of, motion_of
from .deciding import NumbersOf, Samples, floats, is_decided
from .registry import Context, builtin
from .seismic import DAMPING, PERIOD, STEP, THE_MOTION, array, check_same_step, remembered, seconds, spend
from .spectra import along, spectrum_of

_TIME = Between("0 s", "100000 s")
_LENGTH = Field("duration", Between("0 s", "100000 s", above=True))
_OF = Field("of", MOTION, default=OPTIONAL)
_TAPER, _GAP = (Field(name, _TIME, default=Quantity(0.0, TIME)) for name in ("taper", "gap"))
_PEAK = Between("0 m/s^2", "200 m/s^2", above=True)
_CORNER = Between("0.001 Hz", "5000 Hz")
_MOST_DRIFT = 0.1
"""Of its peak: a velocity whose mean is more than this is not the ground's."""
_MOST_THINNING = 100
_PASSES = 20
"""A pass over the samples in Python is worth this many in numpy."""


def _like(context: Context, motion: Motion, samples: Samples, dt: float | None = None) -> Motion:
    spend(context, len(samples), _PASSES)
    return motion_of(samples, dt or motion.dt, motion.component)


def _check_count(count: float, argument: str) -> None:
    if count > limits.MOTION_SAMPLES:
        cause = f"the motion would have {count:,.0f} samples, and the limit is {limits.MOTION_SAMPLES:,}"
        raise Fault(cause, content=True, argument=argument)
    if count < 2:
        raise Fault("the motion would have fewer than two samples", content=True, argument=argument)


@builtin(
    "motion",
    Field("values", NumbersOf(Number(ACCELERATION))),
    Field("dt", STEP),
    Field("component", Words(), default=Text("")),
    in_context=True,
)
def _motion(context: Context, values: Value, dt: Quantity, component: Text) -> Value:
    """A ground motion, from accelerations `dt` apart.

    It has `.pga`, `.pgv`, `.pgd`, `.dt`, `.count`, `.duration` and `.component`, and the series `.time`,
    `.acceleration`, `.velocity` and `.displacement`.
    """
    if not is_decided(context, values, dt, component):
        return UNDECIDED
    _check_count(len(samples := floats(values)), "values")
    return motion_of(samples, dt.value, component.value or "")


@builtin(
    "scale_motion",
    THE_MOTION,
    Field("by", Between("-1000", "1000"), default=OPTIONAL),
    Field("pga", _PEAK, default=OPTIONAL),
    Field("pgv", Between("0 m/s", "20 m/s", above=True), default=OPTIONAL),
    Field("sa", _PEAK, default=OPTIONAL),
    Field("period", PERIOD, default=OPTIONAL),
    DAMPING,
    _OF,
    in_context=True,
)
def _scale_motion(
    context: Context, motion: Motion, by: Quantity | None, pga: Quantity | None, pgv: Quantity | None,
    sa: Quantity | None, period: Quantity | None, damping: Quantity, of: Motion | None,
) -> Value:  # fmt: skip
    """Scaled `by` a factor, or to a `pga`, a `pgv`, or a spectral acceleration `sa` at a `period`.

    With `of`, the factor is the one that would bring that motion to the value, as for its other components.
    """
    aims = {name: aim for name, aim in {"by": by, "pga": pga, "pgv": pgv, "sa": sa}.items() if aim}
    if len(aims) != 1:
        cause = f"{listing(aims)} each set the scale" if aims else "nothing sets the scale"
        raise Fault(cause, "give one of `by`, `pga`, `pgv` and `sa`", argument=[None, *aims][-1])
    if bool(sa) != bool(period):
        raise Fault("`sa` and `period` go together", "give both or neither", argument="sa" if sa else "period")
    if by and of:
        raise Fault("a factor needs no other motion", "leave out `of`", argument="of")
    ((name, aim),), measured = aims.items(), of or motion
    if not is_decided(context, motion, aim, period, damping, of):
        return UNDECIDED
    if period:
        present = spectrum_of(context, measured, (period.value,), damping.value)["acceleration"][0]
    else:
        present = 1.0 if by else measured.number(name)
    if not present > 1e-12:
        raise Fault("the motion is still, so no factor will do", content=True, argument="of" if of else "motion")
    velocity = history_of(measured.samples, measured.dt, "velocity") if pgv else (0.0,)
    if (drift := abs(sum(velocity)) / len(velocity) / present) > _MOST_DRIFT:
        cause = f"the motion's velocity drifts: its mean is {100 * drift:.0f} % of its peak"
        fix = "scale it before trimming it, or use `correct_baseline` first"
        raise Fault(cause, fix, content=True, argument="of" if of else "motion")
    factor = aim.value / present
    return _like(context, motion, tuple([factor * sample for sample in motion.samples]))


def _cut(context: Context, motion: Motion, start: float, end: float, taper: float) -> Motion:
    first, last = ceil(start / motion.dt - 1e-6), floor(end / motion.dt + 1e-6)
    kept, ramp = list(motion.samples[first : last + 1]), round(taper / motion.dt)
    _check_count(len(kept), "to")
    if 2 * ramp > len(kept):
        raise Fault("the two tapers are longer than what is kept", content=True, argument="taper")
    for index in range(ramp):
        share = (1 - cos(pi * index / ramp)) / 2
        kept[index] *= share
        kept[-1 - index] *= share
    return _like(context, motion, tuple(kept))


@builtin(
    "trim_motion",
    THE_MOTION,
    Field("from", _TIME, default=Quantity(0.0, TIME)),
    Field("to", _TIME, default=OPTIONAL),
    _TAPER,
    in_context=True,
)
def _trim_motion(context: Context, motion: Motion, start: Quantity, end: Quantity | None, taper: Quantity) -> Value:
    """The part between two times, which then starts at 0 s. Each end fades over the time `taper`."""
    if not is_decided(context, motion, start, end, taper):
        return UNDECIDED
    duration = motion.number("duration")
    for name, time in (("from", start), ("to", end)):
        if time and time.value > duration + motion.dt * (1 + 1e-6):
            raise Fault(f"the motion ends at {seconds(duration)}", content=True, argument=name)
    if end and end.value <= start.value:
        raise Fault("`to` must be later than `from`", content=True, argument="to")
    return _cut(context, motion, start.value, end.value if end else duration, taper.value)


def _strongest(context: Context, motion: Motion, length: float) -> tuple[float, float]:
    spend(context, len(motion.samples), _PASSES)
    steps = min(round(length / motion.dt), len(motion.samples) - 1)
    _check_count(steps + 1, "length")
    energy = list(accumulate([sample * sample for sample in motion.samples], initial=0.0))
    within = [later - earlier for earlier, later in zip(energy, energy[steps + 1 :], strict=False)]
    first = within.index(max(within))
    return first * motion.dt, (first + steps) * motion.dt


@builtin("strong_window", THE_MOTION, _LENGTH, in_context=True)
def _strong_window(context: Context, motion: Motion, length: Quantity) -> Value:
    """`.from` and `.to` of the stretch of this duration with most Arias intensity, or of all of a shorter motion."""
    start, end = _strongest(context, motion, length.value) if is_decided(context, motion, length) else (NAN, NAN)
    return Record({"from": Quantity(start, TIME), "to": Quantity(end, TIME)})


@builtin("strong_part", THE_MOTION, _LENGTH, _OF, _TAPER, in_context=True)
def _strong_part(context: Context, motion: Motion, length: Quantity, of: Motion | None, taper: Quantity) -> Value:
    """The motion trimmed to its `strong_window` or, to keep components in step, to that `of` another."""
    if not is_decided(context, motion, length, of, taper):
        return UNDECIDED
    start, end = _strongest(context, of or motion, length.value)
    if (duration := motion.number("duration")) < start + 0.9 * (end - start):
        cause = f"the strong part runs from {seconds(start)} to {seconds(end)}, but this ends at {seconds(duration)}"
        raise Fault(cause, "give two components of one record", content=True, argument="motion")
    return _cut(context, motion, start, end, taper.value)


@remembered
def _processed(method: str, samples: Samples, *options: float | None) -> Samples:
    from rcm.solver.seismic import signals

    return tuple(getattr(signals, method)(array(samples), *options).tolist())


@builtin("resample_motion", THE_MOTION, Field("dt", STEP), in_context=True)
def _resample_motion(context: Context, motion: Motion, dt: Quantity) -> Value:
    """The motion with another time step. Frequencies that a longer step cannot hold are removed."""
    if not is_decided(context, motion, dt):
        return UNDECIDED
    _check_count(count := floor(motion.number("duration") / dt.value + 1e-9) + 1, "dt")
    if dt.value > _MOST_THINNING * motion.dt:
        raise Fault(f"this is over {_MOST_THINNING} times the motion's step", content=True, argument="dt")
    spend(context, max(count, len(motion.samples)), 100)
    return _like(context, motion, _processed("resampled", motion.samples, motion.dt, dt.value), dt.value)


@builtin(
    "filter_motion",
    THE_MOTION,
    Field("high_pass", _CORNER, default=OPTIONAL),
    Field("low_pass", _CORNER, default=OPTIONAL),
    Field("order", Between("1", "16", whole=True), default=Quantity(4.0)),
    in_context=True,
)
def _filter_motion(
    context: Context, motion: Motion, high_pass: Quantity | None, low_pass: Quantity | None, order: Quantity
) -> Value:
    """Keeps the frequencies above `high_pass` and below `low_pass`, with Butterworth's gain and no shift in time."""
    if not (high_pass or low_pass):
        raise Fault("the filter has no corner", "give `high_pass`, `low_pass` or both")
    if not is_decided(context, motion, high_pass, low_pass, order):
        return UNDECIDED
    corners = {"high_pass": high_pass.value if high_pass else None, "low_pass": low_pass.value if low_pass else None}
    for name, corner in corners.items():
        if corner and corner > 0.5 / motion.dt * (1 + 1e-9):
            cause = f"the motion holds nothing above {format_number(0.5 / motion.dt)} Hz, half its sampling rate"
            raise Fault(cause, content=True, argument=name)
    if high_pass and low_pass and high_pass.value >= low_pass.value:
        fix = "`high_pass` is the lower corner, and `low_pass` the upper"
        raise Fault("nothing would pass", fix, content=True, argument="high_pass")
    return _like(
        context, motion, _processed("filtered", motion.samples, motion.dt, *corners.values(), int(order.value))
    )


@builtin(
    "correct_baseline",
    THE_MOTION,
    Field("degree", Between("1", "10", whole=True), default=Quantity(2.0)),
    in_context=True,
)
def _correct_baseline(context: Context, motion: Motion, degree: Quantity) -> Value:
    """Takes a polynomial off the acceleration, so that the ground ends at rest where it began, with least drift."""
    if not is_decided(context, motion, degree):
        return UNDECIDED
    if len(motion.samples) <= 2 * (degree.value + 1):
        raise Fault("the motion has too few samples to tell a baseline from", content=True, argument="motion")
    return _like(context, motion, _processed("without_drift", motion.samples, int(degree.value)))


def _joined(context: Context, motions: list[Motion], gap: float, argument: str) -> Motion:
    first, quiet = motions[0], round(gap / motions[0].dt)
    for other in motions:
        check_same_step(first, other, argument)
    _check_count(sum(len(each.samples) + quiet for each in motions) - quiet, argument)
    return _like(context, first, tuple(chain(first.samples, *((0.0,) * quiet + each.samples for each in motions[1:]))))


@builtin("join_motions", Field("motions", Several(MOTION)), _GAP, in_context=True)
def _join_motions(context: Context, motions: List, gap: Quantity) -> Value:
    """A list of motions, one after another, with a quiet `gap` between them."""
    if not is_decided(context, motions, gap):
        return UNDECIDED
    return _joined(context, [each for each in motions.items or () if isinstance(each, Motion)], gap.value, "motions")


@builtin("repeat_motion", THE_MOTION, Field("repeats", Between("1", "1000", whole=True)), _GAP, in_context=True)
def _repeat_motion(context: Context, motion: Motion, repeats: Quantity, gap: Quantity) -> Value:
    """The motion `repeats` times in all, with a quiet `gap` between them."""
    if not is_decided(context, motion, repeats, gap):
        return UNDECIDED
    return _joined(context, [motion] * int(repeats.value), gap.value, "repeats")


@builtin(
    "rotate_motion",
    Field("x", MOTION),
    Field("y", MOTION),
    Field("angle", Between("-360 deg", "360 deg")),
    in_context=True,
)
def _rotate_motion(context: Context, x: Motion, y: Motion, angle: Quantity) -> Value:
    """Of two components at right angles, the motion along the direction at `angle` from `x` toward `y`."""
    if not is_decided(context, x, y, angle):
        return UNDECIDED
    spend(context, len(x.samples), _PASSES)
    return along(x, y, angle.value)
