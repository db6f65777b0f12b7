"""Bars in concrete: the mean-stress skeleton and Kato's cyclic curves (Miyagawa 1.4(4), eq. 1-53 to 1-56)."""

from math import log10

import numpy as np

from .. import ir
from ..kernels import kernel
from ..results import Floats
from .law import Law, Triple, stack_constants

MODULUS, YIELD, MEAN_YIELD, ULTIMATE, ULTIMATE_STRAIN, REMAINING, MEAN_KNEE, MEAN_ULTIMATE, BREAKING = range(9)
KNEE_STRAIN, KNEE_STRESS = 12, 1.1
"""The skeleton's middle corner, over the strain and the stress at yield."""

PLASTIC, LONGEST = range(2)
SKELETON, BAUSCHINGER = 2, 4
"""Plastic strain spent on the skeleton, and on the present curve. Each has a slot for tension, then compression."""

BREAKING_RANGE = 0.5
"""A bar loses its strength over this share of the strain at which it starts to break."""
LEAST_STIFFNESS = 2e-3


def constants(steel: ir.Steel, points: int) -> Floats:
    """A sound, bare bar. Bond lowers the MEAN stresses, in tension, and rust REMAINING and BREAKING."""
    values: dict[int, float | Floats] = {
        MODULUS: steel.modulus,
        YIELD: steel.yield_strength,
        MEAN_YIELD: steel.yield_strength,
        ULTIMATE: steel.tensile_strength,
        ULTIMATE_STRAIN: steel.ultimate_strain,
        REMAINING: 1.0,
        MEAN_KNEE: min(KNEE_STRESS * steel.yield_strength, steel.tensile_strength),
        MEAN_ULTIMATE: steel.tensile_strength,
        BREAKING: steel.ultimate_strain,
    }
    return stack_constants(points, values)


@kernel
def _skeleton(plastic: float, es: float, fy: float, eu: float, corners: Triple) -> Triple:
    """Stress at a plastic strain, its slope against that strain, and the plastic strain where the slope next changes.

    `corners` are the stresses at first yield, at the knee, and at the ultimate strain `eu`.
    """
    first, middle, fu = corners
    end = max(eu - fu / es, 0.5 * eu)
    knee = min((KNEE_STRAIN * fy - middle) / es, 0.9 * end)
    if plastic < knee:
        slope = (middle - first) / knee
        return first + slope * plastic, slope, knee
    if plastic < end:
        slope = (fu - middle) / (end - knee)
        return middle + slope * (plastic - knee), slope, end
    return fu, 0.0, 1e30


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    for p in range(strain.shape[1]):
        for slot in range(old.shape[0]):
            new[slot, p] = old[slot, p]
        es, fy, fu = constants[MODULUS, p], constants[YIELD, p], constants[ULTIMATE, p]
        eu = constants[ULTIMATE_STRAIN, p]
        elastic = strain[0, p] - old[PLASTIC, p]
        side, sign = (0, 1.0) if elastic >= 0 else (1, -1.0)
        corners = fy, min(KNEE_STRESS * fy, fu), fu
        if side == 0:
            corners = constants[MEAN_YIELD, p], constants[MEAN_KNEE, p], constants[MEAN_ULTIMATE, p]
        spent, opposite = old[SKELETON + side, p], old[SKELETON + 1 - side, p]
        if spent == 0 and opposite == 0 and es * abs(elastic) < corners[0] and strain[0, p] < constants[BREAKING, p]:
            # Most bars never yield. This is here only for speed.
            new[LONGEST, p], share = max(old[LONGEST, p], strain[0, p]), constants[REMAINING, p]
            if old[LONGEST, p] < constants[BREAKING, p]:
                stress[0, p], stiffness[0, 0, p] = share * es * elastic, max(share, 1e-6) * es
                continue
        target, slope, corner = _skeleton(spent, es, fy, eu, corners)

        # The curve runs from zero stress to `target`, the highest stress so far on this side, with secant `eb`.
        eb = es if opposite < 1e-7 else es * min(max(-log10(10 * opposite) / 6, 0.02), 1.0)
        whole_curve = target / eb - target / es
        done = min(old[BAUSCHINGER + side, p], whole_curve)
        along = abs(elastic) + done
        if along < target / eb:
            spread = 1 + (es - eb) * along / target
            value, tangent = es * along / spread, es / (spread * spread)
        else:
            excess = along - target / eb
            while excess > (corner - spent) * (1 + slope / es):
                excess -= (corner - spent) * (1 + slope / es)
                spent = corner
                target, slope, corner = _skeleton(spent, es, fy, eu, corners)
            tangent = es * slope / (es + slope)
            value = target + tangent * excess
            new[SKELETON + side, p] = spent + excess / (1 + slope / es)
        flow = abs(elastic) - value / es
        if flow > 1e-14:
            new[PLASTIC, p] += sign * flow
            new[BAUSCHINGER + side, p] = min(done + flow, whole_curve)
            new[BAUSCHINGER + 1 - side, p] = max(old[BAUSCHINGER + 1 - side, p] - flow, 0.0)
            if along >= target / eb:
                new[BAUSCHINGER + side, p] = value / eb - value / es
        else:
            value, tangent = es * abs(elastic), es
            new[SKELETON + side, p] = old[SKELETON + side, p]

        new[LONGEST, p] = max(old[LONGEST, p], strain[0, p])
        breaking = constants[BREAKING, p]
        unbroken = min(max(1 - (new[LONGEST, p] - breaking) / (BREAKING_RANGE * breaking), 0.0), 1.0)
        share = constants[REMAINING, p] * unbroken
        stress[0, p] = sign * share * value
        stiffness[0, 0, p] = max(share, 1e-6) * max(tangent, LEAST_STIFFNESS * es)


LAW = Law(components=1, slots=6, update=_update, reads_estimate=False)


def unbroken(constants: Floats, state: Floats) -> Floats:
    """The share of its strength that each bar has not lost by breaking."""
    return np.asarray(np.clip(1 - (state[LONGEST] / constants[BREAKING] - 1) / BREAKING_RANGE, 0, 1))
