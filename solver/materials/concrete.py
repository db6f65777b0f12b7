"""Concrete in the plane, with fixed smeared cracks in up to four directions (Miyagawa 1.4(4); Aoki appendix 1.1).

Until it cracks, the axis law acts along the principal strains. The first crack fixes a frame of two axes. Tension
away from those axes starts a second frame, and the frame with the wider crack is the active one. A crack away from both
takes the place of the dormant one.

Points are taken eight at a time. A mask says which of them a branch of the law applies to.
"""

from math import cos, radians, sqrt

from .. import ir
from ..kernels import kernel_in_place, kernel_part
from ..lanes import WIDTH, Lanes, Span, anywhere, lanes, other_than, read, where, write
from ..results import Floats
from . import concrete_axis as axis
from . import crack_shear as shear
from .elastic import in_plane
from .law import Law, Triple, fetch_ahead, stack_constants

STRENGTH, TENSILE, MODULUS, POISSON, FRACTURE_ENERGY, CRUSHING_LENGTH, TRANSFER, AGGREGATE = range(8)
SIZE, BOND, RUST = 8, 11, 14
"""Tensors (xx, yy, xy). Along a direction they give the square of the element's length, the share of tension
stiffening, and the opening that is packed with rust, which neither loosens the faces nor weakens the struts."""
GAUGE = 17
GAUGES = 6
"""The least length over which a crack's movement is taken is the member's thickness over this."""
FINAL_CREEP, AGE, SUSTAINED, CREEP, SPAN, DRIFT = range(18, 24)
"""The last three describe the step, and are zero if it takes no time. Its creep is the strain DRIFT (xx, yy, xy), and
CREEP times the elastic shortening at its end. SPAN is its length, as `concrete_held` measures it."""
REPETITIONS = 26
"""How many times the loading is taken to happen, for the wear of cracks."""

PLASTIC, FRAMES, SECOND_SHARE, BIAXIAL, DISTORTION, SHORTENING = 0, 3, 4, 5, 6, 8
"""SHORTENING is the elastic strain (xx, yy, xy) of the axes that are in compression."""
FIRST, SECOND, SLOTS = 11, 23, 35
COS2, SIN2, CRUSHED, OPENED, SHEARED, SLIPPED, SLACK, RIDE, TRAVEL = 0, 1, 2, 4, 6, 8, 9, 10, 11
"""Within a frame: twice its angle; history by axis; shear strain by sign; the greatest slip, which wears the
faces; the share of shear transfer that is lost for now; and slip over opening, with how far it has gone to and fro."""

OFF_AXIS_STRAIN, OFF_AXIS_STRESS = cos(2 * radians(13)), cos(2 * radians(22.5))
"""How far from the first frame a principal strain past cracking, or a principal stress past ft, starts the second."""
HANDOVER = 0.1
"""The second frame has wholly taken over when its opening leads by this share of the sum of the two."""
PACKED = 2.0
"""A rust crack stays tight up to this many times the rust's opening. At 1, cover rests on the brink and chatters."""
SECANT_SHARE, LEAST_STIFFNESS = 0.2, 1e-5
"""Where the slope is flat or falling, iterate with this share of the secant, and no less than this share of E."""


def constants(concrete: ir.Concrete, size: Floats, plane_strain: bool, thickness: float = 0.0) -> Floats:
    """Plain concrete. Bars raise the BOND and RUST rows."""
    modulus, poisson = in_plane(concrete.modulus, concrete.poisson, plane_strain)
    values: dict[int, float | Floats] = {
        STRENGTH: concrete.strength,
        TENSILE: concrete.tensile_strength,
        MODULUS: modulus,
        POISSON: poisson,
        FRACTURE_ENERGY: concrete.fracture_energy,
        CRUSHING_LENGTH: concrete.crushing_energy * modulus / (2 * concrete.strength**2 * axis.CRUSHING_AREA),
        TRANSFER: shear.transfer_strength(concrete.strength),
        AGGREGATE: concrete.aggregate_size,
        GAUGE: thickness / GAUGES,
        FINAL_CREEP: concrete.creep_coefficient,
        AGE: concrete.age,
        SUSTAINED: concrete.sustained_strength,
        CREEP: 0.0,
        SPAN: 0.0,
        REPETITIONS: 1.0,
    }
    for i in range(3):
        values |= {SIZE + i: size[i], BOND + i: 0.0, RUST + i: 0.0, DRIFT + i: 0.0}
    return stack_constants(size.shape[1], values)


@kernel_part
def _on_axes(xx: Lanes, yy: Lanes, xy: Lanes, cos2: Lanes, sin2: Lanes) -> Triple:
    """A tensor's components in a frame. With `sin2` negated, the way back."""
    mean, radial = (xx + yy) / 2, (xx - yy) / 2 * cos2 + xy * sin2
    return mean + radial, mean - radial, xy * cos2 - (xx - yy) / 2 * sin2


@kernel_part
def _principal(xx: Lanes, yy: Lanes, xy: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The major and minor values, and the cosine and sine of twice the major direction."""
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    radius = sqrt(half * half + xy * xy)
    aimed = radius > 1e-30
    return mean + radius, mean - radius, where(aimed, half / radius, 1.0), where(aimed, xy / radius, 0.0)


@kernel_part
def _three(array: Floats, row: int, span: Span) -> Triple:
    return read(array, row, span), read(array, row + 1, span), read(array, row + 2, span)


@kernel_part
def _put(array: Floats, row: int, span: Span, mask: bool, value: Lanes) -> None:
    write(array, row, span, where(mask, value, read(array, row, span)))


@kernel_part
def _add(array: Floats, row: int, span: Span, mask: bool, share: Lanes, values: Triple) -> None:
    for i in range(3):
        write(array, row + i, span, read(array, row + i, span) + where(mask, share * values[i], 0.0))


@kernel_part
def _as_strain(first: Lanes, second: Lanes, cos2: Lanes, sin2: Lanes) -> Triple:
    """Strains along the axes of a frame, as engineering strains in x and y."""
    xx, yy, xy = _on_axes(first, second, lanes(0.0), cos2, -sin2)
    return xx, yy, 2 * xy


@kernel_part
def to_iterate_with(slope: Lanes, stress: Lanes, strain: Lanes, modulus: Lanes) -> Lanes:
    secant = where(abs(strain) > 1e-12, stress / strain, modulus)
    return max(max(slope, SECANT_SHARE * secant), LEAST_STIFFNESS * modulus)


@kernel_part
def least_sliding(stress: Lanes, strain: Lanes, movement: Lanes, rigidity: Lanes, strength: Lanes) -> Lanes:
    """The least shear slope to iterate with, across a crack that has opened and slipped by `movement`."""
    return max(1 / (1 / rigidity + movement / (0.05 * strength)), SECANT_SHARE * stress / (strain + 1e-30))


@kernel_part
def _add_stiffness(
    stiffness: Floats, span: Span, share: Lanes, cos2: Lanes, sin2: Lanes, direct: Triple, sliding: Triple, least: Lanes
) -> None:
    """`direct` is (k11, k22, k12). `sliding` is the shear slope, and how far opening each axis offsets the slip."""
    first = (1 + cos2) / 2, (1 - cos2) / 2, sin2 / 2
    other = (1 - cos2) / 2, (1 + cos2) / 2, -sin2 / 2
    slide = -sin2, sin2, cos2
    for i in range(3):
        for j in range(i + 1):
            value = direct[0] * first[i] * first[j] + direct[1] * other[i] * other[j]
            value += direct[2] * (first[i] * other[j] + other[i] * first[j]) + least * slide[i] * slide[j]
            ride_i = slide[i] + sliding[1] * first[i] + sliding[2] * other[i]
            ride_j = slide[j] + sliding[1] * first[j] + sliding[2] * other[j]
            value = where(share > 0, share * (value + sliding[0] * ride_i * ride_j), 0.0)
            value += read(stiffness, 3 * i + j, span)
            write(stiffness, 3 * i + j, span, value)
            write(stiffness, 3 * j + i, span, value)


@kernel_part
def _choose_frame(
    old: Floats, new: Floats, span: Span, strain: Triple, stress: Triple, ft: Lanes, cracking: Lanes
) -> None:
    """Starts a cracked point's second frame, moves its share in the stress, or gives a dormant frame to a new crack."""
    exx, eyy, exy = strain
    widest, narrowest, cos2, sin2 = _principal(exx, eyy, exy)
    first_cos2, first_sin2 = read(old, FIRST + COS2, span), read(old, FIRST + SIN2, span)
    frames, share = read(old, FRAMES, span), read(old, SECOND_SHARE, span)
    on_first, has_both = cos2 * first_cos2 + sin2 * first_sin2, frames == 2
    by_strain = (widest > 2 * cracking) & (abs(on_first) < OFF_AXIS_STRAIN)
    major, _, its_cos2, its_sin2 = _principal(stress[0], stress[1], stress[2])
    by_stress = (major > 1.001 * ft) & (abs(its_cos2 * first_cos2 + its_sin2 * first_sin2) < OFF_AXIS_STRESS)
    starts = (frames == 1) & (by_strain | by_stress)
    if not anywhere(starts | has_both):
        return
    _put(new, FRAMES, span, starts, lanes(2.0))
    _put(new, SECOND + COS2, span, starts, where(by_strain, cos2, its_cos2))
    _put(new, SECOND + SIN2, span, starts, where(by_strain, sin2, its_sin2))
    second_cos2, second_sin2 = read(new, SECOND + COS2, span), read(new, SECOND + SIN2, span)

    a1, a2, _ = _on_axes(exx, eyy, exy, first_cos2, first_sin2)
    b1, b2, _ = _on_axes(exx, eyy, exy, second_cos2, second_sin2)
    a, b = max(max(a1, a2), 0.0), max(max(b1, b2), 0.0)
    # The share moves only as fast as the point deforms. A sudden switch would make the stress chatter.
    along, across = (exx - eyy) / 2 - read(old, DISTORTION, span), exy - read(old, DISTORTION + 1, span)
    pace = min(2 * sqrt(along * along + across * across) / (widest - narrowest + 1e-12), 0.05)
    lead = (b - a) / (HANDOVER * (a + b) + 1e-12)
    moved = min(min(max(max(lead, share - 2 * pace), 0.0), share + 5 * pace), 1.0)
    _put(new, SECOND_SHARE, span, has_both & (widest > cracking), moved)

    on_second = cos2 * second_cos2 + sin2 * second_sin2
    astray = has_both & by_strain & (abs(on_second) < OFF_AXIS_STRAIN) & (read(new, SECOND_SHARE, span) == share)
    for active, dormant, alone, on_active in ((FIRST, SECOND, 0.0, on_first), (SECOND, FIRST, 1.0, on_second)):
        # The dormant frame shares in the crushing of the active one.
        resting = (starts | has_both) & (share == alone)
        aligned = (1 + where(astray, on_active, first_cos2 * second_cos2 + first_sin2 * second_sin2)) / 2
        if anywhere(resting & astray):
            for slot in range(TRAVEL + 1):
                fresh = cos2 if slot == COS2 else sin2 if slot == SIN2 else lanes(0.0)
                _put(new, dormant + slot, span, resting & astray, fresh)
        for i in range(2):
            shared = aligned * read(new, active + CRUSHED + i, span)
            shared += (1 - aligned) * read(new, active + CRUSHED + 1 - i, span)
            _put(new, dormant + CRUSHED + i, span, resting, max(read(new, dormant + CRUSHED + i, span), shared))


@kernel_part
def _uncracked_shear(s1: Lanes, s2: Lanes, e1: Lanes, e2: Lanes, rigidity: Lanes, modulus: Lanes) -> Lanes:
    """The stiffness that keeps the principal stresses along the principal strains."""
    coaxial = where(e1 - e2 > 1e-9, (s1 - s2) / (2 * (e1 - e2)), rigidity)
    return min(max(coaxial, LEAST_STIFFNESS * modulus), modulus)


@kernel_part
def _biaxial_gain(s1: Lanes, s2: Lanes) -> Lanes:
    return axis.biaxial_gain(where((s1 < 0) & (s2 < 0), min(s1 / s2, 1.0), 0.0))


@kernel_part
def _respond_elastically(
    strain: Triple, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool, span: Span,
) -> bool:  # fmt: skip
    """The law in closed form, for uncracked points with both axes on their straight lines. Gives which they are.

    It is here only for speed: most of a structure that is shaken is in this state.
    """
    done = (read(old, FRAMES, span) == 0) & (read(estimate, FRAMES, span) == 0) & (read(constants, SPAN, span) == 0)
    if not anywhere(done):
        return done
    crushed, estimated = read(old, FIRST + CRUSHED, span), read(estimate, FIRST + CRUSHED, span)
    modulus, nu, intact = read(constants, MODULUS, span), read(constants, POISSON, span), axis.intact(crushed)
    e1, e2, cos2, sin2 = _principal(strain[0], strain[1], strain[2])
    k2 = where(e2 + nu * e1 > 0, 1.0, intact)
    k1 = where(e1 + nu * k2 * e2 > 0, 1.0, intact)
    scale = 1 / (1 - nu * nu * k1 * k2)
    n1, n2 = scale * (e1 + nu * k2 * e2), scale * (e2 + nu * k1 * e1)
    s1, s2 = modulus * k1 * n1, modulus * k2 * n2
    fc = read(constants, STRENGTH, span) * (1 + read(estimate, BIAXIAL, span))
    if anywhere(abs(estimated - crushed) > 0):
        intact = axis.intact(estimated)
    energy = read(constants, FRACTURE_ENERGY, span) / sqrt(
        read(constants, SIZE, span) + read(constants, SIZE + 1, span)
    )
    cracks = s1 > axis.band_strength(read(constants, TENSILE, span) * intact * intact * intact, modulus, energy)
    done = done & other_than(cracks | (-n2 * modulus > 2 * fc * axis.elastic_limit(crushed)))
    whole, nothing = lanes(1.0), lanes(0.0)
    _add(stress, 0, span, done, whole, _on_axes(s1, s2, nothing, cos2, -sin2))
    _add(new, SHORTENING, span, done, whole, _as_strain(min(n1, 0.0), min(n2, 0.0), cos2, sin2))
    _put(new, FIRST + COS2, span, done, cos2)
    _put(new, FIRST + SIN2, span, done, sin2)
    _put(new, BIAXIAL, span, done, _biaxial_gain(s1, s2))
    if wants_stiffness:
        direct = scale * modulus * k1, scale * modulus * k2, scale * modulus * nu * k1 * k2
        least = _uncracked_shear(s1, s2, e1, e2, intact * modulus / (2 * (1 + nu)), modulus)
        _add_stiffness(stiffness, span, where(done, 1.0, 0.0), cos2, sin2, direct, (nothing, nothing, nothing), least)
    return done


@kernel_part
def _held_tensor(constants: Floats, row: int, estimate: Floats, at: int, span: Span) -> Triple:
    """What depends on direction must not turn with the trial strain, or the stress would have no potential."""
    xx, yy, xy = _three(constants, row, span)
    return _on_axes(xx, yy, xy, read(estimate, at + COS2, span), read(estimate, at + SIN2, span))


@kernel_part
def _respond_in_frame(
    strain: Triple, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool, span: Span, at: int, share: Lanes,
) -> None:  # fmt: skip
    """Adds the `share` of the frame whose slots start `at`. Where that is zero, nothing changes."""
    ft, modulus, nu = read(constants, TENSILE, span), read(constants, MODULUS, span), read(constants, POISSON, span)
    fc, compliance = read(constants, STRENGTH, span) * (1 + read(estimate, BIAXIAL, span)), nu / modulus
    pace = read(constants, CREEP, span), read(constants, SPAN, span), read(constants, SUSTAINED, span)
    active, nothing = share > 0, lanes(0.0)
    cracked, whole = active & (read(old, FRAMES, span) > 0), active & (read(old, FRAMES, span) == 0)
    if anywhere(whole):
        _, _, cos2, sin2 = _principal(strain[0], strain[1], strain[2])
        _put(new, at + COS2, span, whole, cos2)
        _put(new, at + SIN2, span, whole, sin2)
    cos2, sin2 = read(new, at + COS2, span), read(new, at + SIN2, span)
    e1, e2, e12 = _on_axes(strain[0], strain[1], strain[2], cos2, sin2)
    h1, h2, _ = _held_tensor(constants, SIZE, estimate, at, span)
    b1, b2, _ = _held_tensor(constants, BOND, estimate, at, span)
    r1, r2, r12 = _held_tensor(constants, RUST, estimate, at, span)
    h1, h2, b1, b2, r1, r2 = sqrt(h1), sqrt(h2), min(b1, 1.0), min(b2, 1.0), PACKED * r1, PACKED * r2
    energy, crushing_length = read(constants, FRACTURE_ENERGY, span), read(constants, CRUSHING_LENGTH, span)
    band1 = energy / h1, h1 / crushing_length, b1
    # Until it cracks, the axes swap where the principal strains are equal. Unlike laws in tension would jump there.
    band2 = energy / where(whole, h1, h2), h2 / crushing_length, where(whole, b1, b2)
    x1, x2, grain = read(old, at + CRUSHED, span), read(old, at + CRUSHED + 1, span), read(constants, AGGREGATE, span)
    opened1, opened2 = read(estimate, at + OPENED, span) - r1, read(estimate, at + OPENED + 1, span) - r2
    fitting = axis.loosening(opened1 * h1 / grain, opened2 * h2 / grain)
    history1 = x1, read(old, at + OPENED, span), fitting * axis.transverse_weakening(opened2)
    history2 = x2, read(old, at + OPENED + 1, span), fitting * axis.transverse_weakening(opened1)
    intact = axis.intact(max(read(estimate, at + CRUSHED, span), read(estimate, at + CRUSHED + 1, span)))
    cap, rigidity = ft * intact * intact * intact, max(intact, 1e-9) * modulus / (2 * (1 + nu))

    # Poisson's effect comes from the stress on the other axis, so an open crack strains nothing beside it.
    guess = min(max(modulus * (e2 + nu * min(e1, 0.0)), -fc), 0.0)
    s1 = s2 = k1 = k2 = n1 = n2 = crushed1 = crushed2 = flow1 = flow2 = nothing
    for _ in range(12):
        n1 = e1 + compliance * guess
        s1, k1, crushed1, flow1 = axis.respond(n1, history1, band1, pace, fc, ft, modulus, cap)
        n2 = e2 + compliance * s1
        found, k2, crushed2, flow2 = axis.respond(n2, history2, band2, pace, fc, ft, modulus, cap)
        change = (found - guess) / max(1 - compliance * compliance * k1 * k2, 0.3)
        s1, s2, going = s1 + k1 * compliance * change, guess + change, active & (abs(change) >= 1e-5 * fc)
        if not anywhere(going):
            break
        guess = where(going, s2, guess)
    x1, x2 = x1 + share * (crushed1 - x1), x2 + share * (crushed2 - x2)
    _add(new, PLASTIC, span, active, share, _as_strain(flow1, flow2, cos2, sin2))
    _add(new, SHORTENING, span, active, share, _as_strain(min(n1, 0.0) - flow1, min(n2, 0.0) - flow2, cos2, sin2))
    if wants_stiffness:
        k1, k2 = to_iterate_with(k1, s1, n1, modulus), to_iterate_with(k2, s2, n2, modulus)

    s12, least, sliding = nothing, nothing, (nothing, nothing, nothing)
    if anywhere(whole):
        least = _uncracked_shear(s1, s2, e1, e2, rigidity, modulus)
        _put(new, BIAXIAL, span, whole, _biaxial_gain(s1, s2))
        cracks = n1 * modulus > max(min(cap, axis.band_strength(ft, modulus, band1[0])), 0.1 * ft)
        _put(new, FRAMES, span, whole & cracks, lanes(1.0))
        worse = max(crushed1, crushed2)
        x1, x2 = where(whole & other_than(cracks), worse, x1), where(whole & other_than(cracks), worse, x2)
    if anywhere(cracked):
        gap, d1, d2 = shear.joint_gap(n1 - r1 - ft / modulus, n2 - r2 - ft / modulus)
        sheared, forward = where(cracked, 2 * abs(e12 - r12), 0.0), e12 >= r12
        left, sign = min(intact / axis.INTACT_AT_PEAK, 1.0), where(forward, 1.0, -1.0)
        strength = read(constants, TRANSFER, span) * max(left * (1 - read(estimate, at + SLACK, span)), 1e-6)
        s12, pressure, k12, beta = shear.transfer(sheared, gap, rigidity, modulus, strength)
        width, slip, mix = max(gap, 0.0), max(sheared - s12 / rigidity, 0.0), d1 * d1
        if wants_stiffness:
            floor = least_sliding(s12, sheared, width + slip, rigidity, strength) + LEAST_STIFFNESS * modulus
            least = where(cracked, max(floor - k12, 0.0), least)
            sliding = where(cracked, k12, 0.0), -sign * beta * d1, -sign * beta * d2
        pressure = where(cracked, pressure, 0.0)
        s1, s2, s12 = s1 - pressure * d1, s2 - pressure * d2, sign * s12
        slip, length, bonded = max(slip, read(old, at + SLIPPED, span)), h2 + mix * (h1 - h2), b2 + mix * (b1 - b2)
        left = shear.in_contact(width, slip, length, read(constants, GAUGE, span), bonded, grain)
        furthest = where(forward, read(old, at + SHEARED, span), read(old, at + SHEARED + 1, span))
        travel, ride = read(old, at + TRAVEL, span), sign * min(beta, shear.STEEPEST)
        passes = read(constants, REPETITIONS, span) - where(sheared >= furthest, 1.0, 0.0)
        _put(new, at + SLIPPED, span, cracked, slip)
        _put(new, at + SLACK, span, cracked, 1 - left * shear.unworn(travel) * shear.engaged(sheared, furthest))
        _put(new, at + SHEARED, span, cracked & forward, max(furthest, sheared))
        _put(new, at + SHEARED + 1, span, cracked & other_than(forward), max(furthest, sheared))
        _put(new, at + RIDE, span, cracked, ride)
        _put(new, at + TRAVEL, span, cracked, travel + passes * abs(ride - read(old, at + RIDE, span)))
    has_cracks = active & (read(new, FRAMES, span) > 0)
    _put(new, at + CRUSHED, span, active, x1)
    _put(new, at + CRUSHED + 1, span, active, x2)
    _put(new, at + OPENED, span, has_cracks, max(history1[1], n1))
    _put(new, at + OPENED + 1, span, has_cracks, max(history2[1], n2))
    _add(stress, 0, span, active, share, _on_axes(s1, s2, s12, cos2, -sin2))
    if wants_stiffness:
        scale = 1 / (1 - compliance * compliance * k1 * k2)
        direct = scale * k1, scale * k2, scale * compliance * k1 * k2
        _add_stiffness(stiffness, span, share, cos2, sin2, direct, sliding, least)


@kernel_in_place
def _update(
    strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
    stress: Floats, stiffness: Floats, wants_stiffness: bool,
) -> None:  # fmt: skip
    points, nothing = strain.shape[1], lanes(0.0)
    for start in range(0, points, WIDTH):
        span = start, points
        for row in range(len(constants)):
            fetch_ahead(constants, row, start)
        for slot in range(SLOTS):
            fetch_ahead(old, slot, start)
            fetch_ahead(new, slot, start)
            write(new, slot, span, read(old, slot, span))
        for row in range(3):
            write(stress, row, span, nothing)
            write(new, SHORTENING + row, span, nothing)
        for row in range(9 if wants_stiffness else 0):
            write(stiffness, row, span, nothing)
        lasting = read(constants, SPAN, span) > 0
        if anywhere(lasting):
            _add(new, PLASTIC, span, lasting, lanes(1.0), _three(constants, DRIFT, span))
        (xx, yy, xy), (pxx, pyy, pxy) = _three(strain, 0, span), _three(new, PLASTIC, span)
        elastic = xx - pxx, yy - pyy, (xy - pxy) / 2
        done = _respond_elastically(elastic, constants, old, estimate, new, stress, stiffness, wants_stiffness, span)
        # Past the last point, the constants read as zero.
        ft, modulus, second = (
            read(constants, TENSILE, span),
            read(constants, MODULUS, span),
            read(estimate, SECOND_SHARE, span),
        )
        for at in range(FIRST, SECOND + 1, SECOND - FIRST):
            share = where(other_than(done) & (modulus > 0), second if at == SECOND else 1 - second, 0.0)
            if anywhere(share > 0):
                _respond_in_frame(
                    elastic, constants, old, estimate, new, stress, stiffness, wants_stiffness, span, at, share
                )
        rxx, ryy, rxy = _three(constants, RUST, span)
        exx, eyy, exy = elastic[0] - rxx, elastic[1] - ryy, elastic[2] - rxy
        write(new, DISTORTION, span, (exx - eyy) / 2)
        write(new, DISTORTION + 1, span, exy)
        if anywhere(read(old, FRAMES, span) > 0):
            _choose_frame(old, new, span, (exx, eyy, exy), _three(stress, 0, span), ft, ft / modulus)


LAW = Law(components=3, slots=SLOTS, update=_update)


def crushing(state: Floats) -> Floats:
    """How far along the compression curve each point has been, on its worst axis."""
    worst: Floats = state[[at + CRUSHED + i for at in (FIRST, SECOND) for i in range(2)]].max(axis=0)
    return worst
