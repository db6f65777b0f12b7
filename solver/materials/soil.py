"""Soil in plane strain: von Mises bodies in parallel that trace a backbone, and so obey Masing's rule.

Miyagawa eq. 1-60 to 1-73; Aoki appendix 1.2. A deviator is held as the vector (xx - yy, xy, √3 zz) of engineering
strain, or ((xx - yy) / 2, xy, √3 zz / 2) of stress, whose length is the shear stress of simple shear.
"""

from math import cos, sin, sqrt

import numpy as np

from .. import ir
from ..ir.defaults import CLAY_EXPONENT, LEAST_PRESSURE, LEAST_STRENGTH, SAND_EXPONENT
from ..kernels import kernel, kernel_part
from ..lanes import WIDTH, Lanes, Span, anywhere, lanes, load, other_than, read, store, where, write
from ..results import Floats
from .law import Law, fetch_ahead, stack_constants

CORNERS = np.array([0.0, 0.02, 0.045, 0.08, 0.13, 0.19, 0.27, 0.36, 0.47, 0.59, 0.72, 0.86, 1.0])
"""The shares of the strength at which the chords meet Ohsaki's curve. There is a body for each chord."""
BODIES = len(CORNERS) - 1
HYPERBOLIC_CORNERS = np.array([0.0, 0.02, 0.06, 0.12, 0.2, 0.3, 0.41, 0.53, 0.65, 0.769, 0.88, 0.96, 1.0])
"""Near sin² of equal angles, which gives each chord of a hyperbola the same relative error."""
_SECANT_LOSS = np.array([0.0, 0.0, 0.0563, 0.1156, 0.1949, 0.2941, 0.4039, 0.5231, 0.6428, 0.7605, 0.8691, 0.9481, 1.0])
"""The share of its whole fall that the secant modulus has lost at each. On the hyperbola it would equal the corner.
It is a little less, so that the chords lie as much above the curve as below, and the first has the full modulus."""
ROOT3 = sqrt(3.0)

SHEAR_MODULUS, BULK_MODULUS, REFERENCE, COHESION, FRICTION, CAP, EXPONENT, RESIDUAL, SOFTENING = range(9)
"""REFERENCE is the pressure at which the moduli hold, or 0 if they are constant. The strength falls to the share
RESIDUAL over the mean strain SOFTENING."""
INVERSE_FAILURE_STRAIN, HYPERBOLIC = 9, 10
INITIAL_PRESSURE, PRESSURE, FURTHEST, LAST_DEVIATOR, BODY_STRESS = 0, 1, 2, 3, 6
"""FURTHEST is the greatest shear strain so far, kept only for soil that softens."""

LEAST_STIFFNESS = 0.02
"""Of the secant stiffness at the strength. It serves the iteration only."""

OWN, LIMIT, _MADE_FROM, TABLE_ROWS = 0, BODIES, 2 * BODIES, 2 * BODIES + 4
"""Rows of the table of eight points' backbones: the bodies' moduli, their strengths, and what decided them."""


def _bends(exponent: float) -> Floats:
    """Along each chord, strain grows by (1 + A × bend) times what it would if elastic (eq. 1-61)."""
    return np.diff(CORNERS ** (1 + exponent)) / np.diff(CORNERS)


# The first chord keeps the full initial modulus. The second makes up the difference.
_BENDS = np.array([_bends(CLAY_EXPONENT), _bends(SAND_EXPONENT)])
_BENDS[:, 1] += _BENDS[:, 0] * CORNERS[1] / (CORNERS[2] - CORNERS[1])
_BENDS[:, 0] = 0.0


def _hyperbola() -> Floats:
    """For each body: the rise of its chord; and of the next chord, the loss at each end, and what else bends it."""
    rises, near, far = np.diff(HYPERBOLIC_CORNERS), _SECANT_LOSS[:-1], _SECANT_LOSS[1:]
    skew = (HYPERBOLIC_CORNERS[:-1] * far - HYPERBOLIC_CORNERS[1:] * near) / rises
    return np.column_stack([rises, *(np.append(each[1:], 0.0) for each in (near, far, skew))])


_HYPERBOLA = _hyperbola()


def constants(soil: ir.Clay | ir.Sand, points: int, size: Floats | None = None) -> Floats:
    """`size` is the tensor of the elements' squared lengths. Without it, each point is a shear band itself."""
    bulk = soil.shear_modulus * 2 * (1 + soil.poisson) / (3 * (1 - 2 * soil.poisson))
    values: dict[int, float | Floats] = {SHEAR_MODULUS: soil.shear_modulus, BULK_MODULUS: bulk}
    if isinstance(soil, ir.Clay):
        values |= {REFERENCE: 0.0, COHESION: soil.shear_strength, FRICTION: 0.0, CAP: np.inf, EXPONENT: 0}
    else:
        values |= {
            REFERENCE: soil.reference_pressure,
            COHESION: soil.cohesion * cos(soil.friction_angle),
            FRICTION: sin(soil.friction_angle),
            CAP: soil.shear_strength or np.inf,
            EXPONENT: 1,
        }
    values |= {RESIDUAL: 1.0, SOFTENING: np.inf}
    values |= {INVERSE_FAILURE_STRAIN: 1 / soil.failure_strain, HYPERBOLIC: float(soil.backbone == "hyperbolic")}
    if soil.residual_strength is not None:
        assert soil.residual_strain is not None and soil.band_width is not None
        # Aoki app. eq. 1-22. A band may run either of two ways, so the length is the root of the element's area.
        length = soil.band_width if size is None else (size[0] * size[1] - size[2] ** 2) ** 0.25
        falling = (soil.residual_strain - soil.failure_strain) * soil.band_width / length
        values |= {RESIDUAL: soil.residual_strength, SOFTENING: falling}
    return stack_constants(points, values)


@kernel_part
def _confined(constants: Floats, span: Span, pressure: Lanes) -> tuple[Lanes, Lanes]:
    """The initial shear modulus and the strength under a mean pressure."""
    modulus, reference = read(constants, SHEAR_MODULUS, span), read(constants, REFERENCE, span)
    if anywhere(reference > 0):
        modulus = where(reference > 0, modulus * sqrt(max(pressure / reference, LEAST_PRESSURE)), modulus)
    strength = read(constants, COHESION, span) + read(constants, FRICTION, span) * pressure
    return modulus, max(min(strength, read(constants, CAP, span)), LEAST_STRENGTH)


@kernel_part
def _pressure(constants: Floats, span: Span, initial: Lanes, compression: Lanes) -> tuple[Lanes, Lanes]:
    """Mean pressure and bulk modulus. In sand the modulus goes as √p, and tension ends where the strength does."""
    bulk, reference = read(constants, BULK_MODULUS, span), read(constants, REFERENCE, span)
    in_clay, sandy = initial + bulk * compression, reference > 0
    if not anywhere(sandy):
        return in_clay, bulk
    knee, softest = LEAST_PRESSURE * reference, bulk * sqrt(LEAST_PRESSURE)
    rate = bulk / (2 * sqrt(reference))
    past_knee = compression + where(initial > knee, (sqrt(initial) - sqrt(knee)) / rate, (initial - knee) / softest)
    root, loose = sqrt(knee) + rate * past_knee, knee + softest * past_knee
    least = -read(constants, COHESION, span) / max(read(constants, FRICTION, span), 1e-6)
    pressure = where(past_knee > 0, root * root, max(loose, least))
    slope = where(past_knee > 0, 2 * rate * root, where(loose >= least, softest, softest * 1e-2))
    return where(sandy, pressure, in_clay), where(sandy, slope, bulk)


@kernel_part
def _share_out(modulus: Lanes, strength: Lanes, ohsaki: Lanes, sandy: Lanes, hyperbolic: Lanes, table: Floats) -> None:
    """Gives each body the modulus that the backbone loses at one corner, and the strength to yield there."""
    slope, yield_strain, fall, chosen = modulus, lanes(0.0), ohsaki / (1 + ohsaki), hyperbolic > 0
    for body in range(BODIES):
        climb, near, far, skew = _HYPERBOLA[body, 0], _HYPERBOLA[body, 1], _HYPERBOLA[body, 2], _HYPERBOLA[body, 3]
        following = lanes(0.0)
        if body + 1 < BODIES:
            bent = ohsaki * (_BENDS[0, body + 1] + sandy * (_BENDS[1, body + 1] - _BENDS[0, body + 1]))
            stiff = where(chosen, modulus * (1 - fall * near) * (1 - fall * far), modulus)
            following = stiff / (1 + where(chosen, fall * skew, bent))
        yield_strain += where(chosen, climb, CORNERS[body + 1] - CORNERS[body]) * strength / slope
        store(table, WIDTH * (OWN + body), slope - following)
        store(table, WIDTH * (LIMIT + body), (slope - following) * yield_strain)
        slope = following


@kernel_part
def begin(
    constants: Floats, old: Floats, estimate: Floats, new: Floats, span: Span, volume: Lanes, squares: Lanes,
    table: Floats,
) -> tuple[Lanes, Lanes, Lanes]:  # fmt: skip
    """The pressure, the bulk modulus and the least shear modulus, from the change of volume and the deviator squared.

    It brings the `table` up to date. That starts as zeros, and in clay it serves for a whole layer.
    """
    for row in range(len(constants)):
        fetch_ahead(constants, row, span[0])
    for row in range(BODY_STRESS):
        fetch_ahead(old, row, span[0])
    initial, residual = read(old, INITIAL_PRESSURE, span), read(constants, RESIDUAL, span)
    pressure, bulk = _pressure(constants, span, initial, -volume)
    modulus, strength = _confined(constants, span, read(estimate, PRESSURE, span))
    furthest, inverse = lanes(0.0), read(constants, INVERSE_FAILURE_STRAIN, span)
    if anywhere(residual < 1):
        furthest = where(residual < 1, max(read(old, FURTHEST, span), sqrt(squares)), 0.0)
        past_peak = read(estimate, FURTHEST, span) - max(1 / inverse, strength / modulus)
        fallen = min(max(past_peak / read(constants, SOFTENING, span), 0.0), 1.0)
        strength = where(residual < 1, strength * (1 - (1 - residual) * fallen), strength)
    write(new, INITIAL_PRESSURE, span, initial)
    write(new, PRESSURE, span, pressure)
    write(new, FURTHEST, span, furthest)
    ohsaki = max(modulus / (inverse * strength) - 1, 0.0)
    sandy, hyperbolic = read(constants, EXPONENT, span), read(constants, HYPERBOLIC, span)
    changed = False
    for row, value in enumerate((modulus, strength, ohsaki, sandy + 2 * hyperbolic)):
        changed |= anywhere(other_than(load(table, WIDTH * (_MADE_FROM + row)) == value))
        store(table, WIDTH * (_MADE_FROM + row), value)
    if changed:
        _share_out(modulus, strength, ohsaki, sandy, hyperbolic, table)
    return pressure, bulk, LEAST_STIFFNESS * modulus / (1 + ohsaki)


@kernel_part
def share_kept(table: Floats, body: int, squares: Lanes) -> Lanes:
    """Of a body's trial stress, whose square is given."""
    limit = load(table, WIDTH * (LIMIT + body))
    return min(limit / sqrt(squares), 1.0) if anywhere(squares > limit * limit) else lanes(1.0)


@kernel
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    table, points, keeps = np.zeros(WIDTH * TABLE_ROWS), strain.shape[1], len(new) > LAST_DEVIATOR
    for start in range(0, points, WIDTH):
        span = start, points
        xx, yy = read(strain, 0, span), read(strain, 1, span)
        a, b, c = xx - yy, read(strain, 2, span), (xx + yy) * (-1 / ROOT3)
        pressure, bulk, least = begin(constants, old, estimate, new, span, xx + yy, a * a + b * b + c * c, table)
        da, db = a - read(old, LAST_DEVIATOR, span), b - read(old, LAST_DEVIATOR + 1, span)
        dc = c - read(old, LAST_DEVIATOR + 2, span)
        for row, value in enumerate((a, b, c)):
            if keeps:
                write(new, LAST_DEVIATOR + row, span, value)
        sa = sb = sc = kab = kac = kbc = lanes(0.0)
        kaa = kbb = kcc = least
        for body in range(BODIES):
            row, own = BODY_STRESS + 3 * body, load(table, WIDTH * (OWN + body))
            for each in range(row, row + 3):
                fetch_ahead(old, each, start)
            a, b = read(old, row, span) + own * da, read(old, row + 1, span) + own * db
            c = read(old, row + 2, span) + own * dc
            squares = a * a + b * b + c * c + 1e-30
            kept = share_kept(table, body, squares)
            if keeps:
                write(new, row, span, kept * a)
                write(new, row + 1, span, kept * b)
                write(new, row + 2, span, kept * c)
            sa, sb, sc = sa + kept * a, sb + kept * b, sc + kept * c
            if wants_stiffness:
                across = own * kept
                lost = where(kept < 1 - 1e-9, across / squares, 0.0)
                kaa, kbb, kcc = kaa + across - lost * a * a, kbb + across - lost * b * b, kcc + across - lost * c * c
                kab, kac, kbc = kab - lost * a * b, kac - lost * a * c, kbc - lost * b * c
        mean = -pressure - sc * (1 / ROOT3)
        for row, value in enumerate((mean + sa, mean - sa, sb)):
            write(stress, row, span, value)
        if wants_stiffness:
            swell, kac, kbc = bulk + kcc / 3, 2 * kac / ROOT3, kbc / ROOT3
            slopes = swell + kaa - kac, swell + kaa + kac, kbb, swell - kaa, kab - kbc, -kab - kbc
            for row, entry in enumerate((0, 3, 4, 3, 1, 5, 4, 5, 2)):
                write(stiffness, row, span, slopes[entry])


def estimated(constants: Floats) -> int:
    """Clay that does not soften reads no estimate."""
    coupled = constants[[REFERENCE, FRICTION]].any() or (constants[RESIDUAL] < 1).any()
    return FURTHEST + 1 if coupled else 0


LAW = Law(components=3, slots=BODY_STRESS + 3 * BODIES, update=_update, estimated=estimated, trial_slots=LAST_DEVIATOR)


def at_rest(constants: Floats, vertical: Floats, horizontal: Floats) -> tuple[Floats, Floats]:
    """The state under the given pressures, and the share of its strength that each point then uses.

    Every body carries the same share of its own strength, so the soil starts with its full initial stiffness.
    """
    points = len(vertical)
    state, failed = np.zeros((LAW.slots, points)), np.empty((LAW.slots, points))
    state[INITIAL_PRESSURE] = state[PRESSURE] = (vertical + 2 * horizontal) / 3
    far_past_yield = np.outer([0.0, 0.0, 1e3], np.ones(points))
    stress = np.empty((3, points))
    _update(
        far_past_yield, np.ascontiguousarray(constants), state, state, failed, stress, np.empty((3, 3, points)), False
    )
    shares, difference = failed[BODY_STRESS + 1 :: 3] / stress[2], vertical - horizontal
    state[BODY_STRESS::3] = shares * difference / 2
    state[BODY_STRESS + 2 :: 3] = shares * difference / (2 * ROOT3)
    return state, abs(difference) / ROOT3 / stress[2]
