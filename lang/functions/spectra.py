"""Response spectra, what is measured from them, and motions made to fit them."""

from itertools import pairwise
from math import cos, degrees, pi, sin

from ..units import ACCELERATION, ANGLE, LENGTH, TIME
from ..units.dimensions import VELOCITY
from ..values.core import NAN, Fault, Quantity, Record, Value
from ..values.expectations import OPTIONAL, Between, Field
from ..values.items import Motion
from ..values.motions import MOTION, UNDECIDED, motion_of
from .deciding import NumbersOf, Samples, floats, is_decided, table_of
from .registry import Context, builtin
from .seismic import DAMPING, PERIOD, THE_MOTION, array, paired, remembered, spend

_COLUMNS = {
    "period": TIME,
    "acceleration": ACCELERATION,
    "pseudo_velocity": VELOCITY,
    "displacement": LENGTH,
    "relative_velocity": VELOCITY,
    "absolute_acceleration": ACCELERATION,
}
_USUAL_PERIODS = tuple(float(f"{0.02 * 500 ** (index / 99):.3g}") for index in range(100))
_MOST_WORK = 100_000_000
"""Samples times periods, in one call."""
_INTENSITY_PASSES = 121
_MOST_FITTED = 40_000
_USUAL_DURATION, _USUAL_STEP = 60.0, 0.01
_SPAN = Between("0 s", "1000 s", above=True)


def _afford(context: Context, motion: Motion, periods: int, longest: float) -> None:
    samples = len(motion.samples) + round(longest / motion.dt)
    if samples * periods > _MOST_WORK:
        cause = f"{periods:,} oscillators through {samples:,} samples are over the limit of {_MOST_WORK:,} in all"
        raise Fault(cause, "trim or resample the motion, or take fewer periods", content=True)
    spend(context, max(samples, 2000), periods)


@remembered
def _spectrum(samples: Samples, dt: float, periods: Samples, damping: float) -> tuple[Samples, ...]:
    from rcm.solver.seismic.spectra import response_spectrum

    return periods, *(tuple(each.tolist()) for each in response_spectrum(array(samples), dt, periods, damping))


def spectrum_of(context: Context, motion: Motion, periods: Samples, damping: float) -> dict[str, Samples]:
    _afford(context, motion, len(periods), max(periods))
    return dict(zip(_COLUMNS, _spectrum(motion.samples, motion.dt, periods, damping), strict=True))


@builtin(
    "response_spectrum", THE_MOTION, Field("periods", NumbersOf(PERIOD), default=OPTIONAL), DAMPING, in_context=True
)
def _response_spectrum(context: Context, motion: Motion, periods: Value | None, damping: Quantity) -> Value:
    """A table of the peaks of oscillators, by default at 100 periods from 0.02 to 10 s.

    Its columns are `period`, `acceleration` (ω² times `displacement`), `pseudo_velocity`, `displacement`,
    `relative_velocity` and `absolute_acceleration`.
    """
    if not is_decided(context, motion, periods, damping):
        return table_of(_COLUMNS, None)
    if not (chosen := floats(periods) if periods else _USUAL_PERIODS):
        raise Fault("there are no periods", content=True, argument="periods")
    return table_of(_COLUMNS, spectrum_of(context, motion, chosen, damping.value))


@builtin("spectral_acceleration", THE_MOTION, Field("period", PERIOD), DAMPING, in_context=True)
def _spectral_acceleration(context: Context, motion: Motion, period: Quantity, damping: Quantity) -> Value:
    """The `acceleration` of the response spectrum at one period."""
    if not is_decided(context, motion, period, damping):
        return Quantity(NAN, ACCELERATION)
    return Quantity(spectrum_of(context, motion, (period.value,), damping.value)["acceleration"][0], ACCELERATION)


@remembered
def _intensity(samples: Samples, dt: float, damping: float) -> float:
    from rcm.solver.seismic.spectra import spectrum_intensity

    return spectrum_intensity(array(samples), dt, damping)


@builtin("spectrum_intensity", THE_MOTION, DAMPING, in_context=True)
def _spectrum_intensity(context: Context, motion: Motion, damping: Quantity) -> Value:
    """The area under the spectrum of relative velocity from 0.1 to 2.5 s, which is a length (Kim eq. 7.1)."""
    if not is_decided(context, motion, damping):
        return Quantity(NAN, LENGTH)
    _afford(context, motion, _INTENSITY_PASSES, 2.5)
    return Quantity(_intensity(motion.samples, motion.dt, damping.value), LENGTH)


def along(x: Motion, y: Motion, angle: float) -> Motion:
    first, second = cos(angle), sin(angle)
    samples = tuple([first * a + second * b for a, b in zip(*paired(x, y), strict=True)])
    return motion_of(samples, x.dt, f"{degrees(angle):.4g} deg from {x.component or 'x'}")


@remembered
def _strong_axis(x: Samples, y: Samples, dt: float, damping: float) -> float:
    from rcm.solver.seismic.spectra import strong_axis

    return strong_axis(array(x), array(y), dt, damping)


@builtin("principal_axes", Field("x", MOTION), Field("y", MOTION), DAMPING, in_context=True)
def _principal_axes(context: Context, x: Motion, y: Motion, damping: Quantity) -> Value:
    """Of two components at right angles: the `.angle` from `x` toward `y` with the greatest spectrum intensity, the
    `.strong` motion along it, and the `.weak` one 90 deg further on (Kim 7.5.1).
    """
    angle, strong, weak = NAN, UNDECIDED, UNDECIDED
    if is_decided(context, x, y, damping):
        for each in (x, y):
            _afford(context, each, _INTENSITY_PASSES, 2.5)
        angle = _strong_axis(*paired(x, y), x.dt, damping.value)
        strong, weak = along(x, y, angle), along(x, y, angle + pi / 2)
    return Record({"angle": Quantity(angle, ANGLE), "strong": strong, "weak": weak})


@remembered
def _fitted(target: tuple[Samples, Samples, float], dt: float, record: Samples, *random: float) -> Samples:
    from rcm.solver.seismic import artificial

    spectrum = artificial.Target(*target)
    if record:
        return tuple(artificial.with_phases_of(spectrum, array(record), dt).tolist())
    seed, count, rise, decay_from = random
    return tuple(artificial.with_random_phases(spectrum, int(seed), int(count), dt, rise, decay_from).tolist())


def _target(periods: Value, accelerations: Value, damping: float) -> tuple[Samples, Samples, float]:
    at, wanted = floats(periods), floats(accelerations)
    if len(at) != len(wanted) or len(at) < 2:
        cause = f"a spectrum needs as many of each, and two or more, but there are {len(at)} and {len(wanted)}"
        raise Fault(cause, content=True, argument="accelerations")
    if any(later <= earlier for earlier, later in pairwise(at)):
        raise Fault("the periods must rise", "sort the points", content=True, argument="periods")
    return at, wanted, damping


@builtin(
    "artificial_motion",
    Field("periods", NumbersOf(PERIOD)),
    Field("accelerations", NumbersOf(Between("0.000001 m/s^2", "500 m/s^2"))),
    Field("seed", Between("0", "1000000000", whole=True), default=OPTIONAL),
    Field("duration", Between("1 s", "1000 s"), default=OPTIONAL),
    Field("dt", Between("0.001 s", "0.05 s"), default=OPTIONAL),
    Field("rise", _SPAN, default=OPTIONAL),
    Field("decay_from", _SPAN, default=OPTIONAL),
    Field("phases_of", MOTION, default=OPTIONAL),
    DAMPING._replace(expects=Between("1 %", "30 %")),
    in_context=True,
)
def _artificial_motion(
    context: Context, periods: Value, accelerations: Value, seed: Quantity | None, duration: Quantity | None,
    dt: Quantity | None, rise: Quantity | None, decay_from: Quantity | None, record: Motion | None, damping: Quantity,
) -> Value:  # fmt: skip
    """A motion whose response spectrum fits these points, with random phases from a `seed` or the `phases_of` a record.

    By default it lasts 60 s at 0.01 s, grows until a twelfth of that (`rise`) and fades from five (`decay_from`).
    """
    shape = {"seed": seed, "duration": duration, "dt": dt, "rise": rise, "decay_from": decay_from}
    if record and (given := [name for name, value in shape.items() if value]):
        raise Fault(f"the record gives the phases and the times, so `{given[0]}` has no effect", argument=given[0])
    if not (record or seed):
        raise Fault("nothing gives the phases", "add `seed = 1`, or `phases_of` and a record")
    if not is_decided(context, periods, accelerations, record, damping, *shape.values()):
        return UNDECIDED
    target, length = _target(periods, accelerations, damping.value), duration.value if duration else _USUAL_DURATION
    step = record.dt if record else dt.value if dt else _USUAL_STEP
    count = len(record.samples) if record else round(length / step) + 1
    if count > _MOST_FITTED:
        cause = f"the motion would have {count:,} samples, and the limit for fitting is {_MOST_FITTED:,}"
        raise Fault(cause, "make it shorter, or its step longer", content=True)
    spend(context, count, 2000)
    if record:
        if not record.number("pga"):
            raise Fault("the record is still, so it has no phases", content=True, argument="phases_of")
        return motion_of(_fitted(target, step, record.samples), step, "artificial")
    grown, fading = rise.value if rise else length / 12, decay_from.value if decay_from else length * 5 / 12
    if not grown <= fading <= length:
        cause = f"it would grow until {grown:.4g} s, fade from {fading:.4g} s and end at {length:.4g} s"
        fix = "put `rise`, `decay_from` and `duration` in that order"
        raise Fault(cause, fix, content=True, argument="decay_from" if decay_from else "rise")
    assert seed
    return motion_of(_fitted(target, step, (), seed.value, count, grown, fading), step, "artificial")
