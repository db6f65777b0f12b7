"""Elastic linings and boxes in sheared ground: finite elements against the closed forms of std.racking."""

import pytest
from pytest import approx

from .solved import outputs

BONDED, SLIDING = 'contact = "bonded"', "friction_angle = 0 deg"
MIX = "use std.racking\nelastic mix { modulus = 24 GPa; poisson = 0.2; unit_weight = 0 }"
"""In plane strain its modulus is 25 GPa, which beams are given."""
RACKED = """
history life { stage { gravity() }; stage racked { rack(site, 0.01 %) } }
fn share(s) = (last(s) - first(during(s, life.racked))) / 0.01 %
"""
PULSE = (
    "motion([(1 - 2 * p) * exp(-p) for t in range(-2, 2, step = 0.05) for p in [(1.6 * t)^2]] * 0.1 m/s^2, dt = 0.05 s)"
)


def shaken(action):
    """A pulse of half a hertz, whose waves are fifty times as long as the structure is high."""
    return f"""
history life {{ stage {{ {action}(horizontal = {PULSE}, time_step = 0.02 s) }} }}
fn share(s) = peak(s) / peak(run.far)
"""


def beam(along, thickness):
    section = f"profile({thickness} m, {thickness} m^2, {thickness**3 / 12} m^4)"
    elastic = "material = elastic(25 GPa, 0, 0); large_displacements = false"
    return f"beam hoop {{ along = {along}; profile = {section}; {elastic} }}"


def buried(parts, shear_modulus, contact, history, depth, size):
    """The structure's middle is at the origin, and halfway down the ground."""
    is_racked = history == RACKED
    extent = "width = 800 m" if is_racked else "width = 120 m; largest_element = 5 m"
    return f"""{MIX}
let G = {shear_modulus} Pa
structure it {{ plane = "strain"; {parts} }}
ground site {{
  {extent}
  layer(elastic(2.6 * G, 0.3, 18 kN/m^3), {80 if is_racked else 40} m)
  bury {{ structure = it; cover = {(40 if is_racked else 20) - depth / 2} m; {contact} }}
}}
{history}
analysis run {{ model = site; history = life; element_size = {size}
  probe far = racking(point(50 m, -2 m), point(55 m, 2 m)) }}
"""


def ovaling(folder, kind, contact, flexibility, history=RACKED, thickness=0.15):
    """Each result over its closed form."""
    lining = f"ring hoop {{ outer_diameter = {6 + thickness} m; thickness = {thickness} m; material = mix }}"
    lining = lining if kind == "ring" else beam("curve(point(0 m, 0 m), 3 m, from = 0 deg, to = 360 deg)", thickness)
    lining += """
probe forces = stations(hoop, intervals = 8)
probe squeeze = closure(point(-sqrt(4.5) * 1 m, sqrt(4.5) * 1 m), point(sqrt(4.5) * 1 m, -sqrt(4.5) * 1 m))"""
    modulus = flexibility * 25e9 / 4 * (thickness / 3) ** 3
    checks = f"""
let form = racking.ovaling(1, G, 0.3, 3 m, {thickness} m, mix, bonded = {str(contact == BONDED).lower()})
output diameter_change = share(run.squeeze) / form.diameter_change
output thrust = peak([share(row.axial_force) for row in run.forces]) / 1 m / form.thrust
output moment = peak([share(row.moment) for row in run.forces]) / 1 m / form.moment"""
    size = "none" if kind == "ring" else "300 mm"
    return outputs(folder, buried(lining, modulus, contact, history, 6 + thickness, size) + checks)


def racking(folder, kind, flexibility, width=4, contact=BONDED, history=RACKED, thickness=0.2):
    """The drift over the ground's strain, and that over each closed form."""
    x, t = width / 2, thickness
    corners = [f"point({a} m, {b} m)" for a, b in [(-x, -2), (x, -2), (x, 2), (-x, 2)]]
    sides = [(-x, y, width + t, t) for y in (-2, 2)] + [(each, t - 2, t, 4 - t) for each in (-x, x)]
    frame = "\n".join(
        f"rectangle side_{i} {{ x = {a - t / 2:g} m; y = {b - t / 2:g} m; "
        f"width = {w:g} m; height = {h:g} m; material = mix }}"
        for i, (a, b, w, h) in enumerate(sides)
    )
    if kind == "beam":
        frame = beam(f"[{', '.join(f'line({corners[i - 1]}, {corners[i]})' for i in range(4))}]", t)
    frame += f"\nprobe drift = racking({corners[0]}, {corners[2]})"
    modulus = flexibility * 2 * 25e9 * t**3 / (4 * width * (4 + width))
    checks = f"""
let F = racking.box_flexibility(G, {width} m, 4 m, {t} m, {t} m, mix)
output ratio = share(run.drift)
output penzien = ratio / racking.box_ratio(F, 0.3)
output ring = ratio / racking.ring_ratio(F, 0.3)"""
    return outputs(folder, buried(frame, modulus, contact, history, 4 + t, "250 mm") + checks)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("kind", "contact", "flexibility"),
    [
        ("beam", BONDED, 5),
        ("beam", SLIDING, 5),
        *(slow("beam", contact, flexibility) for contact in (BONDED, SLIDING) for flexibility in (0.5, 50)),
        *(slow("ring", contact, flexibility) for contact in (BONDED, SLIDING) for flexibility in (0.5, 5, 50)),
    ],
)
def test_a_lining_ovals(tmp_path, kind, contact, flexibility):
    found = ovaling(tmp_path, kind, contact, flexibility)
    assert list(found.values()) == approx([1, 1, 1], abs=0.1)


@pytest.mark.parametrize(
    ("kind", "width", "flexibility"),
    [
        *(("beam", 4, flexibility) for flexibility in (0.1, 1, 10)),
        ("solid", 4, 0.3),
        *(slow("beam", 8, flexibility) for flexibility in (0.1, 1, 3, 30)),
        *(slow("solid", 4, flexibility) for flexibility in (3, 30)),
    ],
)
def test_a_box_racks(tmp_path, kind, width, flexibility):
    found = racking(tmp_path, kind, flexibility, width)
    assert found["ring"] == approx(1, abs=0.1)
    if flexibility <= 1:
        assert found["penzien"] == approx(1, abs=0.1)


def test_a_loop_of_beams_slides_as_a_solid_box_does(tmp_path):
    """There is no closed form for it."""
    solid, beams = (racking(tmp_path, kind, 1, contact=SLIDING)["ratio"] for kind in ("solid", "beam"))
    assert beams == approx(solid, rel=0.05)


@pytest.mark.parametrize("action", [slow("shake"), "equivalent_linear"])
def test_slow_waves_rack_a_box_as_even_shear_does(tmp_path, action):
    assert racking(tmp_path, "beam", 1, history=shaken(action), thickness=0.5)["penzien"] == approx(1, abs=0.1)


@pytest.mark.slow
def test_slow_waves_oval_a_lining_as_even_shear_does(tmp_path):
    found = ovaling(tmp_path, "beam", BONDED, 8, history=shaken("shake"), thickness=0.3)
    assert list(found.values()) == approx([1, 1, 1], abs=0.1)
