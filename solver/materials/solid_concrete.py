"""Concrete in space, with fixed smeared cracks in up to six directions. It is `concrete` with three axes to a frame.

The first crack fixes only its own normal. The two axes in its plane follow the principal strains there until one of
them cracks too, because under plain tension nothing tells them apart. Until then the crack slides alike every way.
Afterwards each pair of axes transfers shear as the one pair of the plane law does.
"""

from math import exp, sqrt

import numpy as np

from .. import ir
from ..kernels import kernel, kernel_in_place
from ..results import Floats
from ..threads import in_turns, thread_count
from . import concrete as plane
from . import concrete_axis as axis
from . import crack_shear as shear
from . import solid_frames as frames
from .concrete import AGGREGATE, CRUSHING_LENGTH, FRACTURE_ENERGY, LEAST_STIFFNESS, MODULUS, POISSON, STRENGTH, TENSILE
from .law import Law, Triple
from .solid_frames import AXES, CRUSHED, FIRST, FRAMES, GLIDE, LOCKED, OPENED, PAIR, PAIRS, PLASTIC, SECOND, SLOTS
from .tensors import (
    Axes,
    Tensor,
    axes_at,
    between,
    cross,
    dot,
    dyad,
    is_within,
    mixed,
    normals,
    plus,
    principal_axes,
    put_axes,
    tensor_at,
    vector_at,
)

SIZE, BOND, RUST, DRIFT = range(plane.SIZE, plane.SIZE + 24, 6)
GAUGE, FINAL_CREEP, AGE, SUSTAINED, CREEP, SPAN, REPETITIONS, LINGERS, SLICE = range(DRIFT + 6, DRIFT + 15)
"""As in the plane. LINGERS is 1 if any stage takes time, for which every point must keep its shortening.
SLICE is 1 in an extrusion of plane strain. Like the plane model, that takes no strength from being held along z."""

LINEAR = 0.1
"""How far along the compression curve all concrete starts. Up to there, a fifth of its strength, it is exactly linear,
which spares most points the search for their axes. The curve is scaled to keep its first slope and its peak."""
WHOLE = exp(-0.73 * LINEAR * (1 - exp(-1.25 * LINEAR)))
LINEAR_STRESS = 2 * WHOLE * 20 / 7 * (1 - exp(-0.35 * LINEAR))
CONFINEMENT = 4.1
"""Strength gained for each unit of all-round pressure (Richart, Brandtzaeg and Brown; not checked against them)."""
NOTHING = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
BATCH, THREADED = 256, 8000
"""Points are taken this many at a time, and on several threads if there are this many."""


def constants(concrete: ir.Concrete, size: Floats, thickness: float = 0.0) -> Floats:
    """Plain concrete, with the size tensor (6, point). Bars raise the BOND and RUST rows."""
    flat = plane.constants(concrete, size, False, thickness)
    scalars = plane.GAUGE, plane.FINAL_CREEP, plane.AGE, plane.SUSTAINED, plane.CREEP, plane.SPAN, plane.REPETITIONS
    found = np.zeros((SLICE + 1, size.shape[1]))
    found[:SIZE], found[SIZE:BOND], found[GAUGE:LINGERS] = flat[:SIZE], size, flat[list(scalars)]
    return found


@kernel
def _held(tensor: Tensor, axes: Axes) -> Triple:
    """Its values along axes that may not have been found yet."""
    mean = (tensor[0] + tensor[1] + tensor[2]) / 3
    return normals(tensor, axes) if dot(axes[0], axes[0]) > 0 else (mean, mean, mean)


@kernel_in_place
def _add_square(stiffness: Floats, scale: float, row: Tensor) -> None:
    for i in range(6):
        at, part = 6 * i, scale * row[i]
        stiffness[at] += part * row[0]
        stiffness[at + 1] += part * row[1]
        stiffness[at + 2] += part * row[2]
        stiffness[at + 3] += part * row[3]
        stiffness[at + 4] += part * row[4]
        stiffness[at + 5] += part * row[5]


@kernel
def _gain(stresses: Triple, opened: Triple, cracking: float, fc: float) -> float:
    """Kupfer's gain between two axes that have not cracked, and Richart's for the pressure that all three share."""
    shared, most, gain = min(max(stresses), 0.0), min(stresses), 0.0
    for i in range(3):
        j = (i + 1) % 3
        lesser = max(stresses[i], stresses[j])
        if max(opened[i], opened[j]) < cracking and lesser < shared:
            gain = axis.biaxial_gain((lesser - shared) / most)
    return gain - CONFINEMENT * shared / fc


@kernel_in_place
def _slide(
    constants: Floats, old: Floats, estimate: Floats, new: Floats, pair: int, p: int,
    strain: float, gaps: tuple[float, float], bands: tuple[float, float, float, float], intact: float,
) -> tuple[float, float, float, float, float, float, float]:  # fmt: skip
    """Shear between two axes, whose lengths and shares of tension stiffening are `bands`. It writes the pair's history.

    Gives the shear stress, the pressure, and slip over opening; the slopes to iterate with, of riding up the crack and
    of plain sliding; and the slopes of the joint gap.
    """
    modulus, sheared = constants[MODULUS, p], abs(strain)
    rigidity = max(intact, 1e-9) * modulus / (2 * (1 + constants[POISSON, p]))
    gap, d1, d2 = shear.joint_gap(gaps[0], gaps[1])
    left = min(intact / axis.INTACT_AT_PEAK, 1.0) * (1 - estimate[pair + frames.SLACK, p])
    strength, (side, sign) = constants[plane.TRANSFER, p] * max(left, 1e-6), (0, 1.0) if strain >= 0 else (1, -1.0)
    stress, pressure, slope, beta = shear.transfer(sheared, gap, rigidity, modulus, strength)
    width, slip, mix = max(gap, 0.0), max(sheared - stress / rigidity, 0.0), d1 * d1
    least = plane.least_sliding(stress, sheared, width + slip, rigidity, strength)
    new[pair + frames.SLIPPED, p] = slip = max(slip, old[pair + frames.SLIPPED, p])
    length, bonded = bands[1] + mix * (bands[0] - bands[1]), bands[3] + mix * (bands[2] - bands[3])
    left = shear.in_contact(width, slip, length, constants[GAUGE, p], bonded, constants[AGGREGATE, p])
    furthest, travel = old[pair + frames.SHEARED + side, p], old[pair + frames.TRAVEL, p]
    new[pair + frames.SLACK, p] = 1 - left * shear.unworn(travel) * shear.engaged(sheared, furthest)
    new[pair + frames.SHEARED + side, p] = max(furthest, sheared)
    new[pair + frames.RIDE, p] = ride = sign * min(beta, shear.STEEPEST)
    passes = constants[REPETITIONS, p] - (1.0 if sheared >= furthest else 0.0)
    new[pair + frames.TRAVEL, p] = travel + passes * abs(ride - old[pair + frames.RIDE, p])
    least = max(least + LEAST_STIFFNESS * modulus - slope, 0.0)
    return sign * stress, pressure, sign * beta, slope, least, d1, d2


@kernel_in_place
def _linear(constants: Floats, p: int, strain: Tensor, stress: Floats, stiffness: Floats, wants: bool) -> bool:
    """Gives a sound point's stress, if it is within the linear range whichever way its axes lie."""
    modulus, nu = constants[MODULUS, p], constants[POISSON, p]
    twice = modulus / (1 + nu)
    lame = twice * nu / (1 - 2 * nu)
    mean = lame * (strain[0] + strain[1] + strain[2])
    found = plus((mean, mean, mean, 0.0, 0.0, 0.0), twice, strain)
    energy = constants[FRACTURE_ENERGY, p] / sqrt(constants[SIZE, p] + constants[SIZE + 1, p] + constants[SIZE + 2, p])
    if not is_within(found, 1.0, axis.band_strength(constants[TENSILE, p], modulus, energy)):
        return False
    if not is_within(found, -1.0, LINEAR_STRESS * constants[STRENGTH, p]):
        return False
    for i in range(6):
        stress[i, p] = found[i]
    for i in range(3 if wants else 0):
        stiffness[6 * i] = stiffness[6 * i + 1] = stiffness[6 * i + 2] = lame
        stiffness[7 * i], stiffness[7 * i + 21] = lame + twice, twice / 2
    return True


@kernel_in_place
def _batch(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffnesses: Floats, wants_stiffness: bool, start: int, by_axis: Floats,
) -> None:  # fmt: skip
    """Of the points from `start`, which have a row each in `stiffnesses`. `by_axis` is room to work in."""
    n, s, k, found, crushed = by_axis[0], by_axis[1], by_axis[2], by_axis[3], by_axis[4]
    flow, weakening, h, b, gaps = by_axis[5], by_axis[6], by_axis[7], by_axis[8], by_axis[9]
    shortest, longest, eased = by_axis[10], by_axis[11], by_axis[12]
    for p in range(start, start + len(stiffnesses)):
        stiffness = stiffnesses[p - start]
        pace = constants[CREEP, p], constants[SPAN, p], constants[SUSTAINED, p]
        for i in range(6 if pace[1] > 0 else 0):
            new[PLASTIC + i, p] += constants[DRIFT + i, p]
        e = plus(tensor_at(strain, 0, p), -1.0, tensor_at(new, PLASTIC, p))
        e, cracked = (e[0], e[1], e[2], e[3] / 2, e[4] / 2, e[5] / 2), old[FRAMES, p] > 0
        sound = not cracked and max(old[FIRST + CRUSHED, p], estimate[FIRST + CRUSHED + 2, p]) <= LINEAR
        if sound and constants[LINGERS, p] == 0 and _linear(constants, p, e, stress, stiffness, wants_stiffness):
            continue
        ft, modulus, nu = constants[TENSILE, p], constants[MODULUS, p], constants[POISSON, p]
        fc, compliance = WHOLE * constants[STRENGTH, p] * (1 + estimate[frames.CONFINED, p]), nu / modulus
        rust, total, shortening, gain = tensor_at(constants, RUST, p), NOTHING, NOTHING, 0.0
        unrusted, grain = plus(e, -1.0, rust), constants[AGGREGATE, p]
        for at in range(FIRST, SECOND + 1, SECOND - FIRST):
            share = estimate[frames.SECOND_SHARE, p] if at == SECOND else 1 - estimate[frames.SECOND_SHARE, p]
            if share == 0:
                continue
            axes = frames.frame_axes(old, at, p, e) if cracked else principal_axes(e)
            put_axes(new, at + AXES, p, axes)
            fixed = 0 if not cracked else 3 if old[at + LOCKED, p] > 0 else 1
            # What depends on direction must not turn with the trial strain, or the stress would have no potential.
            held, direct = axes_at(estimate, at + AXES, p), normals(e, axes)
            size, bond = tensor_at(constants, SIZE, p), tensor_at(constants, BOND, p)
            squares, bonds, packed = _held(size, held), _held(bond, held), _held(rust, held)
            shortened = min(direct[0], 0.0) + min(direct[1], 0.0) + min(direct[2], 0.0)
            for i in range(3):
                h[i], b[i] = sqrt(squares[i]), min(max(bonds[i], 0.0), 1.0)
                gaps[i] = estimate[at + OPENED + i, p] - plane.PACKED * packed[i]
                s[i] = min(max(modulus * (direct[i] + nu * (shortened - min(direct[i], 0.0))), -fc), 0.0)
            for i in range(3):
                j, m = (i + 1) % 3, (i + 2) % 3
                fitting = axis.loosening(gaps[i] * h[i] / grain, max(gaps[j] * h[j], gaps[m] * h[m]) / grain)
                weakening[i] = fitting * axis.transverse_weakening(max(gaps[j], gaps[m])) / WHOLE
            worst = max(vector_at(estimate, at + CRUSHED, p))
            intact = min(axis.intact(worst) / WHOLE, 1.0) if worst > LINEAR else 1.0
            cap, energy, prism = ft * intact**3, constants[FRACTURE_ENERGY, p], constants[CRUSHING_LENGTH, p]
            # Between these strains an axis that is still whole is linear, and needs no curve.
            for i in range(3):
                fresh = pace[1] == 0 and old[at + CRUSHED + i, p] <= LINEAR
                shortest[i] = LINEAR_STRESS / WHOLE * fc / modulus if fresh else -1e-300
                cracking = min(axis.band_strength(ft, modulus, energy / h[min(i, fixed)]), cap) / modulus
                longest[i] = cracking if old[at + OPENED + i, p] <= cracking else 0.0

            # Axes that follow the strain share one curve: the major's in tension, and the minor's in compression.
            # Otherwise the stress would jump as two principal strains passed one another.
            # Poisson's effect comes from the stress on the other axes, so an open crack strains nothing beside it.
            for attempt in range(40):
                pull, give, change, whole = 0.0, 1.0, 0.0, s[0] + s[1] + s[2]
                for i in range(3):
                    n[i] = direct[i] + compliance * (whole - s[i])
                    history = max(old[at + CRUSHED + i, p], LINEAR), old[at + OPENED + i, p], weakening[i]
                    if -shortest[i] <= n[i] <= longest[i]:
                        k[i] = modulus if n[i] > 0 else modulus * WHOLE * weakening[i]
                        found[i], crushed[i], flow[i] = k[i] * n[i], history[0], 0.0
                    else:
                        band = energy / h[min(i, fixed)], h[i if i < fixed else 2] / prism, b[min(i, fixed)]
                        response = axis.respond(n[i], history, band, pace, fc, ft, modulus, cap)
                        found[i], k[i], crushed[i], flow[i] = response
                    eased[i] = 1 / max(1 + compliance * k[i], 0.2)
                    pull, give = pull + (found[i] - s[i]) * eased[i], give - (1 - eased[i])
                for i in range(3):
                    step = (found[i] - s[i]) * eased[i] + (1 - eased[i]) * pull / give
                    # Newton's method can circle about a corner of the curve.
                    s[i], change = s[i] + (step if attempt < 6 else step / 2), max(change, abs(step))
                if change < 3e-6 * fc:
                    break

            rows = dyad(axes[0], axes[0]), dyad(axes[1], axes[1]), dyad(axes[2], axes[2])
            coupling, give = NOTHING, 1.0
            for i in range(3):
                total = plus(total, share * s[i], rows[i])
                shortening = plus(shortening, share * (min(n[i], 0.0) - flow[i]), rows[i])
                for c in range(6 if flow[i] != 0 else 0):
                    new[PLASTIC + c, p] += share * flow[i] * rows[i][c] * (1 if c < 3 else 2)
                before = max(old[at + CRUSHED + i, p], LINEAR)
                new[at + CRUSHED + i, p] = before + share * (crushed[i] - before)
                gaps[i] = n[i] - plane.PACKED * between(rust, axes[i], axes[i]) - ft / modulus
                if wants_stiffness:
                    slope = plane.to_iterate_with(k[i], s[i], n[i], modulus)
                    slope /= 1 + compliance * slope
                    coupling, give = plus(coupling, slope, rows[i]), give - compliance * slope
                    _add_square(stiffness, share * slope, rows[i])
            if wants_stiffness:
                _add_square(stiffness, share * compliance / give, coupling)

            for i in range(3):
                j, pair = (i + 1) % 3, at + PAIRS + PAIR * i
                along, ahead = rows[j], axes[j]
                if fixed == 0 or (fixed == 1 and i == 1):
                    if wants_stiffness:
                        apart = direct[i] - direct[j]
                        coaxial = (s[i] - s[j]) / (2 * apart) if abs(apart) > 1e-9 else intact * modulus / (2 + 2 * nu)
                        coaxial = min(max(coaxial, LEAST_STIFFNESS * modulus), modulus)
                        _add_square(stiffness, 4 * share * coaxial, dyad(axes[i], axes[j]))
                    continue
                if fixed == 1 and i == 2:
                    continue
                sheared, beside, length, bonded = 2 * between(unrusted, axes[i], axes[j]), gaps[j], h[j], b[j]
                if fixed == 1:
                    other = 2 * between(unrusted, axes[0], axes[2])
                    slid = sqrt(sheared * sheared + other * other)
                    if slid > 1e-12:
                        ahead = mixed(sheared / slid, axes[1], other / slid, axes[2])
                        sign = 1.0 if dot(ahead, vector_at(old, at + GLIDE, p)) >= 0 else -1.0
                        ahead, sheared = mixed(sign, ahead, 0.0, ahead), sign * slid
                        new[at + GLIDE, p], new[at + GLIDE + 1, p], new[at + GLIDE + 2, p] = ahead
                    # The crack's partner in the plane law is the axis along which it slides.
                    glide = vector_at(estimate, at + GLIDE, p)
                    along, part = dyad(glide, glide), dot(glide, axes[1]) ** 2
                    if dot(glide, glide) == 0:
                        along, part = plus(plus(NOTHING, 0.5, rows[1]), 0.5, rows[2]), 0.5
                    beside = gaps[2] + part * (gaps[1] - gaps[2])
                    part = dot(glide, held[1]) ** 2
                    length, bonded = h[2] + part * (h[1] - h[2]), b[2] + part * (b[1] - b[2])
                bands, slide = (h[i], length, b[i], bonded), plus(NOTHING, 2.0, dyad(axes[i], ahead))
                carried, pressure, beta, slope, least, d1, d2 = _slide(
                    constants, old, estimate, new, pair, p, sheared, (gaps[i], beside), bands, intact
                )
                opening = plus(plus(NOTHING, d1, rows[i]), d2, along)
                total = plus(plus(total, share * carried, slide), -share * pressure, opening)
                if wants_stiffness:
                    _add_square(stiffness, share * slope, plus(slide, -beta, opening))
                    _add_square(stiffness, share * least, slide)
                    if fixed == 1:
                        sideways = max(abs(carried) / (abs(sheared) + 1e-30), least + slope)
                        _add_square(stiffness, 4 * share * sideways, dyad(axes[0], cross(axes[0], ahead)))

            for i in range(fixed, 2):
                if n[i] * modulus <= max(min(cap, axis.band_strength(ft, modulus, energy / h[i])), 0.1 * ft):
                    break
                fixed = 1 + 2 * i
                if i == 0:
                    new[FRAMES, p] = 1
                else:
                    frames.lock(new, at, p, axes)
            for i in range(3):
                if i < fixed:
                    new[at + OPENED + i, p] = max(old[at + OPENED + i, p], n[i])
                else:
                    new[at + CRUSHED + i, p] = max(new[at + CRUSHED + i, p], new[at + CRUSHED + 2, p])
            for i in range(3):
                s[i] *= 1 - constants[SLICE, p] * axes[i][2] ** 2
            opened = vector_at(old, at + OPENED, p)
            gain += share * _gain((s[0], s[1], s[2]), opened, 0.1 * ft / modulus, constants[STRENGTH, p])

        new[frames.CONFINED, p] = gain
        for c in range(6):
            stress[c, p], new[frames.STRAIN + c, p] = total[c], unrusted[c]
            new[frames.SHORTENING + c, p] = shortening[c] * (1 if c < 3 else 2)
        if cracked:
            frames.choose_frame(old, new, p, unrusted, total, ft, ft / modulus)


@kernel_in_place
def _batches(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool, turn: int, turns: int, by_axis: Floats, room: Floats,
) -> None:  # fmt: skip
    """Takes every so many batches of points. The state of one stays in the processor's cache."""
    for start in range(turn * BATCH, strain.shape[1], turns * BATCH):
        end = min(start + BATCH, strain.shape[1])
        for slot in range(SLOTS):
            before, after = old[slot, start:end], new[slot, start:end]
            for p in range(len(after)):
                after[p] = before[p]
        if wants_stiffness:
            room[: end - start].fill(0.0)
        _batch(strain, constants, old, estimate, new, stress, room[: end - start], wants_stiffness, start, by_axis)
        for i in range(6 if wants_stiffness else 0):
            for j in range(6):
                row, at = stiffness[i, j, start:end], 6 * min(i, j) + max(i, j)
                for p in range(len(row)):
                    row[p] = room[p, at]


def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    def work(turn: int, turns: int) -> None:
        room = np.zeros((13, 3)), np.empty((BATCH, 36))
        _batches(strain, constants, old, estimate, new, stress, stiffness, wants_stiffness, turn, turns, *room)

    in_turns(work, thread_count() if strain.shape[1] >= THREADED else 1)


LAW = Law(components=6, slots=SLOTS, update=_update)


def crushing(state: Floats) -> Floats:
    """How far along the compression curve each point has been, on its worst axis. It peaks at `concrete_axis.PEAK`."""
    worst: Floats = state[[at + CRUSHED + i for at in (FIRST, SECOND) for i in range(3)]].max(axis=0)
    return worst
