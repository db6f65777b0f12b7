"""Section forces against statics and the textbook solutions, with their signs."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir

from ...models import (
    CONCRETE,
    DOWN,
    LEFT,
    RIGHT,
    STEEL,
    UP,
    E,
    along,
    bar_layer,
    box,
    face,
    finish,
    guide,
    haunch,
    load,
    model,
    move,
    point,
    reaction,
    rectangle,
    ring,
    stage,
    stations,
    support,
)

X = np.linspace(0, 4, 17)
BEAM = stations("beam", "beam", X)
START, END = face("beam", "left"), face("beam", "right")
PINS = [support(START, pivots=True), support(END, UP, pivots=True)]
UNIFORM = ir.Pressure(on=face("beam", "top"), pressure=10e3)


def forces(result, probe):
    return [np.array(along(result, probe, name)) for name in ("axial_force", "shear_force", "moment")]


def beam(supports, *actions, size=0.125):
    return finish(model([rectangle("beam", 0, 0, 4, 0.25)], supports, size=size), [stage(*actions)], [BEAM])


def test_a_simple_beam_sags_under_a_uniform_load_and_a_thrust():
    axial, shear, moment = forces(beam(PINS, UNIFORM, load(END, LEFT, 7e3)), BEAM)
    assert axial == approx(np.full(17, 7e3))
    assert shear == approx(10e3 * (2 - X), abs=1e-3)
    assert moment == approx(10e3 * X * (4 - X) / 2, abs=1e-3)


def test_self_weight_counts():
    _, shear, moment = forces(beam(PINS, ir.Gravity()), BEAM)
    assert (shear[0], moment[8]) == approx((6e3 * 2, 6e3 * 2))


def test_a_fixed_beam_hogs_at_its_ends():
    _, shear, moment = forces(beam([support(START), support(END)], UNIFORM), BEAM)
    assert shear == approx(10e3 * (2 - X), abs=1e-3)
    assert moment == approx(10e3 * (X * (4 - X) / 2 - 16 / 12), abs=40)


def test_a_cantilever_is_pulled_and_hogged():
    axial, shear, moment = forces(beam([support(START)], load(END, DOWN, 5e3), load(END, RIGHT, 2e3)), BEAM)
    assert (axial, shear) == (approx(np.full(17, -2e3)), approx(np.full(17, 5e3)))
    assert moment == approx(-5e3 * (4 - X), abs=1e-3)


def test_edge_strain_is_that_of_the_compressed_face_and_thickness_follows_poisson():
    soft = ir.Elastic(modulus=E, poisson=0.25, unit_weight=0.0)
    bent = beam([support(START)], load(END, DOWN, 5e3))
    assert along(bent, BEAM, "edge_strain")[1:-1] == approx((5e3 * (4 - X) / (E * 0.25**2 / 6))[1:-1], rel=0.01)
    squeezed = finish(model([rectangle("beam", 0, 0, 4, 0.25, soft)], PINS), [stage(load(END, LEFT, 1e6))], [BEAM])
    assert along(squeezed, BEAM, "edge_strain") == approx([4e6 / E] * 17)
    assert along(squeezed, BEAM, "thickness_growth") == approx([0.25 * 4e6 / E * 0.25] * 17)


@pytest.mark.parametrize(("guided", "zero_at"), [(False, 4), (True, 2)], ids=["cantilever", "guided"])
def test_a_column_pushed_right_is_stretched_on_the_left_of_its_base(guided, zero_at):
    top, probe = face("post", "top"), stations("post", "post", X + 1, upright=True)
    supports = [support(face("post", "bottom")), *[guide(top)] * guided]
    soft = ir.Elastic(modulus=E, poisson=0.0 if guided else 0.25, unit_weight=0.0)
    actions = stage(load(top, RIGHT, 5e3), load(top, DOWN, 9e3))
    result = finish(model([rectangle("post", 3, 1, 0.25, 4, soft)], supports), [actions], [probe])
    axial, shear, moment = forces(result, probe)
    assert (axial, shear) == (approx(np.full(17, 9e3)), approx(np.full(17, 5e3)))
    assert moment == approx(5e3 * (X - zero_at), abs=10)
    assert along(result, probe, "thickness_growth")[8] == approx(soft.poisson * 9e3 / E, abs=1e-10)


def test_a_square_box_under_pressure_on_its_slabs():
    """On centre lines, each corner takes w l² / 24 and the walls bend evenly."""
    slab, wall = np.linspace(-1.95, 1.95, 3), np.linspace(0.1, 4, 3)
    probes = [
        stations("roof", "roof", slab), stations("floor", "floor", slab),
        stations("west", "west", wall, upright=True), stations("east", "east", wall, upright=True),
    ]  # fmt: skip
    supports = [support(face("floor", "bottom"), pivots=True), guide(face("floor", "bottom"))]
    pressed = stage(ir.Pressure(on=face("roof", "top"), pressure=1e3))
    result = finish(model(box(4.1, 4.1, 0.1), supports), [pressed], probes)
    roof, floor, west, east = (forces(result, probe) for probe in probes)
    corner = 1e3 * 16 / 24
    assert (roof[2][1], floor[2][1]) == approx((2 * corner, -2 * corner), rel=0.03)
    assert (west[2], east[2]) == (approx([-corner] * 3, rel=0.04), approx([corner] * 3, rel=0.04))
    assert (roof[1], floor[1]) == (approx(-1e3 * slab, abs=0.01), approx(1e3 * slab, abs=0.01))
    assert (west[0], east[0]) == (approx([2050] * 3), approx([2050] * 3))


def test_a_haunch_is_part_of_the_section():
    regions = [
        rectangle("stub", -1, -1, 1, 2), rectangle("beam", 0, 0, 4, 0.25),
        haunch("under", 0, 0, 0.9, -0.4), haunch("over", 0, 0.25, 0.3, 0.5),
    ]  # fmt: skip
    pushed = stage(load(END, DOWN, 5e3), load(END, LEFT, 3e3))
    result = finish(model(regions, [support(face("stub", "left"))]), [pushed], [BEAM])
    axial, shear, moment = forces(result, BEAM)
    assert (axial, shear) == (approx(np.full(17, 3e3)), approx(np.full(17, 5e3)))
    assert moment == approx(-5e3 * (4 - X), abs=1e-2)


def test_a_ring_squeezed_between_two_points():
    """Timoshenko's thin ring: M = P R (1/π - |cos θ| / 2), with θ from the springing."""
    angles = np.linspace(0, 2 * pi, 25)
    probe = stations("ring", "ring", angles)
    supports = [support(point(0, -2)), support(point(0, 2), RIGHT)]
    result = finish(model([ring(4.1, 0.1)], supports), [stage(load(point(0, 2), DOWN, 1e3))], [probe])
    axial, shear, moment = forces(result, probe)
    away = abs(np.cos(angles)) > 0.1
    assert moment == approx(2e3 * (1 / pi - abs(np.cos(angles)) / 2), abs=3)
    assert axial[away] == approx(500 * abs(np.cos(angles))[away], abs=1)
    assert shear[away] == approx(-500 * (np.sin(angles) * np.sign(np.cos(angles)))[away], abs=1)
    winkler = 1 + 0.1 / (3 * 2)
    assert along(result, probe, "edge_strain")[0] == approx((-moment[0] * 600 * winkler + 5e3) / E, rel=0.02)


def test_a_ring_under_pressure_is_in_plain_compression():
    probe, thick = (
        stations("ring", "ring", np.linspace(0, 2 * pi, 8)),
        ir.Elastic(modulus=E, poisson=0.25, unit_weight=0),
    )
    supports = [support(point(0, -2)), support(point(0, 2), RIGHT)]
    pressed = stage(ir.Pressure(on=face("ring", "outer"), pressure=1e5))
    result = finish(model([ring(4.1, 0.1, thick)], supports), [pressed], [probe])
    assert forces(result, probe)[0] == approx(np.full(8, 2.05e5), rel=1e-3)
    # Half of the pressure also squeezes the wall across its thickness.
    assert along(result, probe, "thickness_growth") == approx([(0.25 * 2.05e6 - 5e4) / E * 0.1] * 8, rel=0.01)


def test_statics_still_holds_with_cracks_yielding_bars_and_rust():
    bars = [
        bar_layer("main", face("beam", "bottom"), 0.05, 6e-4),
        ir.SmearedBars(name="links", region="beam", direction=UP, ratio=0.004, diameter=0.01, steel=STEEL),
    ]  # fmt: skip
    plate = face("beam", "top", ir.Window(left=1.8, right=2.2))
    stages = [
        stage(ir.Corrode(bars=("main",), mass_loss=0.02, expansion=2.0, within=(ir.Window(left=1, right=3),))),
        stage(load(END, LEFT, 50e3)),
        stage(move(plate, DOWN, 0.02, pivots=True)),
    ]
    probes = [BEAM, reaction("load", plate, DOWN), ir.BarStrain(name="strain", bars=("main",))]
    result = finish(model([rectangle("beam", 0, 0, 4, 0.4, CONCRETE, 0.3)], PINS, bars, size=0.2), stages, probes)
    force, (axial, shear, moment), away = result.series["load"][-1], forces(result, BEAM), abs(X - 2) > 0.4
    assert result.series["strain"][-1] > 0.002
    assert axial == approx(np.full(17, 50e3), rel=2e-3)
    assert shear[away] == approx(force / 2 * np.sign(2 - X)[away], rel=2e-3)
    assert moment[away] == approx(force / 2 * (2 - abs(X - 2))[away], abs=100)
