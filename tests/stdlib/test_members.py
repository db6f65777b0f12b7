"""Members of fibres and of Takeda sections: their shapes, their softening and their rusting."""

from math import exp, pi
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from rcm.lang import ProgramError, load
from rcm.solver.analysis import solve
from rcm.solver.analysis.frame.confinement import core_of
from rcm.solver.elements.cells import cells_of

from .solved import loaded, outputs

BENCHMARKS = Path(__file__).parents[2] / "programs" / "benchmarks"
COMMON = """
use std.member as layout
concrete mix { strength = 30 MPa; modulus = 30 GPa; tensile_strength = 2 MPa }
steel grade { yield_strength = 400 MPa; tensile_strength = 560 MPa }
let size = bar(20 mm, 300 mm^2)
let layer = bars(size, grade, count = 4, depth = 50 mm)
let hoops = layout.stirrups(bar(10 mm), grade, 150 mm, 400 mm)
section plain { width = 400 mm; depth = 400 mm; concrete = mix }
let square = plain with { top = layer; bottom = layer }
let tee = t_section(plain with { bottom = layer }, 1200 mm, 100 mm, bars(size, grade, count = 2, depth = 50 mm))
let circle = round_section(500 mm, mix, bars(size, grade, count = 12, depth = 50 mm))
let head = point(0 m, 2 m)
template post(shape, behaviour, points = 5) -> structure {
  member shaft = member(point(0 m, 0 m), head, shape, behaviour, points, p_delta = false)
  support base { at = shaft.start }
  probe load = reaction(base, left)
  probe forward = reaction(base, left, heading = 90 deg)
  probe sway = displacement(head, right)
  probe yielding = in_member(shaft, "bar_yield")
}
"""
PULL = 1200e-6 * 400e6


def series(folder, model, stages, more=""):
    text = f"{COMMON}let it = {model}\nhistory life {{ {stages} }}\n"
    text += f"analysis test {{ model = it; history = life; {more} }}\n"
    result = solve(loaded(folder, text).analyses["test"])
    assert result.finished, result.stopped
    return result.series


def section_of(folder, shape):
    text = f"{COMMON}moment_curvature test {{ section = {shape}; curvature = 0.01 m^-1 }}"
    return loaded(folder, text).analyses["test"].model.section


@pytest.mark.parametrize("behaviour", ["fibres(20)", 'fibres(20, "menegotto_pinto", confined = false)'])
def test_the_falling_branch_does_not_follow_the_number_of_points(tmp_path, behaviour):
    stages, loads = "stage { load(head, down, 1800 kN) }; stage { move(head, right, 40 mm) }", [175e3, 165e3, 155e3]
    runs = [series(tmp_path, f"post(square with {{ stirrups = hoops }}, {behaviour}, {n})", stages) for n in (4, 5, 7)]
    four, five, seven = (
        np.interp(loads, *(it[x][: it["load"].argmax() : -1] for x in ("load", "sway"))) for it in runs
    )
    assert (np.diff(five) > 0).all() and four == approx(five, rel=0.05) and seven == approx(five, rel=0.05)


@pytest.mark.parametrize("points", [4, 7])
def test_bars_break_when_the_hinge_has_stretched_by_their_ultimate_strain(tmp_path, points):
    """With the top bars near the neutral axis, the lever is 300 to 350 mm. Yield takes about 11 mm of the sway."""
    model = f'post(square, fibres(40, "bilinear", hinge_length = 100 mm), {points})'
    found = series(tmp_path, model, "stage { move(head, right, 90 mm) }", "probe strain = bar_strain(layer)")
    breaking = found["load"].argmax()
    assert found["strain"][breaking] == approx(0.1, rel=0.1) and found["load"][-1] < 0.7 * found["load"][breaking]
    assert found["sway"][breaking] == approx(0.011 + 2 * 0.1 * 0.1 / 0.325, rel=0.1)


def test_a_plain_column_that_is_pulled_apart_is_named(tmp_path):
    program = loaded(tmp_path, COMMON + """
history life { stage { load(head, up, 400 kN) } }
analysis test { model = post(plain, fibres()); history = life }
""")  # fmt: skip
    result = solve(program.analyses["test"])
    assert "`shaft`" in result.stopped and "after step" in result.stopped
    assert float(result.stopped.split()[1][:-1]) == approx(100 * 2e6 * 0.16 / 400e3, abs=1.5)
    assert all(np.isfinite(each).all() for each in result.series.values())


def test_hoops_strengthen_the_core(tmp_path):
    """The core is 340 mm square, and each hoop has four legs of that length in every 150 mm."""
    gain = 1 + 4 * pi * 25 / (340 * 150) * 400 / 30
    assert core_of(section_of(tmp_path, "square with { stirrups = hoops }"))[:2] == approx((0.03, gain))
    model = 'post(square with { stirrups = hoops }, fibres(10, "bilinear", 0 %, crushing_range = 50 %))'
    found = series(tmp_path, model, "stage { move(head, down, 4.6 mm) }", "probe thrust = reaction(head, down)")
    assert found["thrust"].max() == approx(30e6 * (0.16 + (gain - 1) * 0.34**2) + 2 * PULL, rel=2e-3)


@pytest.mark.parametrize("cover", [0.0, 0.03])
@pytest.mark.parametrize("planar", [True, False])
@pytest.mark.parametrize(
    ("shape", "area", "first", "second", "sideways"),
    [
        ("circle", pi / 16, 0, pi / 1024, pi / 1024),
        ("tee", 0.24, 0.08 * 0.15, 0.4**4 / 12 + 0.8 * (0.2**3 - 0.1**3) / 3, (0.3 * 0.4**3 + 0.1 * 1.2**3) / 12),
    ],
)
def test_cells_have_the_moments_of_their_shape(tmp_path, shape, area, first, second, sideways, planar, cover):
    y, z, areas, core = cells_of(section_of(tmp_path, shape), 10, planar, cover)
    assert (areas.sum(), areas @ y, areas @ z) == approx((area, first, 0))
    assert (areas @ y**2, areas @ z**2) == approx((second, sideways * (not planar)), rel=0.02)
    assert areas @ core == approx(bool(cover) * (pi * 0.22**2 if shape == "circle" else 0.34**2))


@pytest.mark.parametrize(
    ("shape", "sway", "load"), [("tee", 30, 84.9e3), ("tee", -30, -139.3e3), ("circle", 30, 150.5e3)]
)
def test_a_tee_and_a_circle_agree_with_opensees(tmp_path, shape, sway, load):
    """Its finely cut sections of Concrete02 and Steel02, in a forceBeamColumn with five Lobatto points."""
    laws = "hinge_length = 0 m, crushing_range = 0.8 %, cracking_range = 0.2 %, rough_cracks = false"
    stages = f"stage {{ load(head, down, 500 kN) }}; stage {{ move(head, right, {sway} mm) }}"
    found = series(tmp_path, f'post({shape}, fibres(30, "menegotto_pinto", {laws}))', stages)
    assert found["load"][-1] == approx(load, rel=0.01)


def test_a_circle_is_as_strong_in_any_direction(tmp_path):
    runs = [
        series(tmp_path, "post(circle, fibres(20))", f"stage {{ move(head, right, 30 mm, heading = {heading} deg) }}")
        for heading in (0, 40)
    ]
    assert np.hypot(runs[1]["load"], runs[1]["forward"])[-1] == approx(runs[0]["load"][-1], rel=0.015)


def test_moment_curvature_bends_a_tee_and_a_circle(tmp_path):
    found = outputs(tmp_path, COMMON + """
let flat = layer with { steel = steel(400 MPa, 400 MPa) }
moment_curvature flanged { section = t_section(plain with { bottom = flat }, 1200 mm, 100 mm); curvature = 0.1 m^-1 }
moment_curvature round { section = round_section(500 mm, mix); curvature = 1e-4 m^-1 }
output moments = [last(flanged.moment), last(round.moment)]
""")  # fmt: skip
    assert found["moments"] == approx([PULL * (0.35 - PULL / (1.7 * 30e6 * 1.2)), 30e9 * pi / 1024 * 1e-4], rel=0.01)


@pytest.mark.parametrize("shape", ["tee", "circle"])
@pytest.mark.parametrize(
    "call",
    ["layout.beam(%s, 4 m)", "layout.column(%s, 2 m)", "flexure.strength(%s)", "shear.strength(%s, 1 m)"],
)
def test_what_is_written_for_a_rectangle_takes_nothing_else(tmp_path, call, shape):
    with pytest.raises(ProgramError, match="must be a section, but this is a"):
        loaded(tmp_path, f"use std.flexure\nuse std.shear\n{COMMON}let it = {call % shape}")


@pytest.mark.parametrize("per_side", [2, 4, 5])
def test_bars_all_round(tmp_path, per_side):
    section = section_of(tmp_path, f"layout.all_round(plain, layer, {per_side})")
    found = sorted((round(bars.depth, 6), round(z, 6)) for bars in section.bars for z in bars.across)
    faces = [(depth, z) for depth in (0.05, 0.35) for z in (-0.15, -0.05, 0.05, 0.15)]
    sides = [(round(depth, 6), z) for depth in np.linspace(0.05, 0.35, per_side)[1:-1] for z in (-0.15, 0.15)]
    assert found == sorted(faces + sides)


@pytest.mark.parametrize("points", [4, 7])
def test_a_given_skeleton_yields_over_the_hinge(tmp_path, points):
    """It is straight up to yield, where the sway is a third of the curvature times the length squared."""
    given = "skeleton(50 kNm, 0.001 m^-1, 200 kNm, 0.004 m^-1)"
    model = f"post(plain, takeda(positive = {given}, hardening_ratio = 1 %), {points})"
    sway = 1.08 * 0.004 * 4 / 3 + 0.08 * 99 * 0.004 * 0.2 * 2
    found = series(tmp_path, model, f"stage {{ move(head, right, {sway} m) }}")
    assert found["load"][-1] == approx(108e3, rel=1e-3) and found["yielding"][-1] == approx(9, rel=0.01)


@pytest.mark.parametrize(("shape", "heading"), [("square", 0), ("square", 90), ("tee", 0), ("tee", 180), ("circle", 0)])
def test_a_found_skeleton_is_as_stiff_and_as_strong_as_the_fibres(tmp_path, shape, heading):
    stages = f"stage {{ move(head, right, 0.1 mm, heading = {heading} deg) }}"
    stages += f"; stage {{ move(head, right, 30 mm, heading = {heading} deg) }}"
    edge = 'probe edge = in_member(it.shaft, "edge_strain")'
    runs = [
        series(tmp_path, f"post({shape}, takeda(hardening_ratio = 0 %))", stages),
        series(tmp_path, f'post({shape}, fibres(30, "bilinear", 0 %, crushing_range = 50 %))', stages, edge),
    ]
    takeda, fibres = (np.hypot(it["load"], it["forward"]) for it in runs)
    strength = np.interp(0.003, runs[1]["edge"], fibres)
    assert (takeda[1], takeda[-1]) == approx((fibres[1], strength), rel=0.02)
    assert runs[0]["yielding"][-1] > 2


def test_thrust_raises_a_skeleton(tmp_path):
    """Both layers yield, and the thrust stands on a block of concrete."""
    found = series(
        tmp_path, "post(square, takeda(1500 kN, hardening_ratio = 0 %))", "stage { move(head, right, 40 mm) }"
    )
    assert 2 * found["load"][-1] == approx(PULL * 0.3 + 1.5e6 * (0.2 - 1.5e6 / (1.9 * 30e6 * 0.4)), rel=0.02)


@pytest.mark.parametrize(
    ("cause", "loss"),
    [
        ("corrosion(layer, 30 %, window(top = 0.3 m))", 0.3),
        ("corrosion_rate(layer, penetration_rate = 0.1 mm/yr, from = 20 yr)", 1 - 0.7**2),
        ("measured_loss(layer, [10, 0, 20, 0] * 1 %, y = [0, 2, 0, 2] * 1 m, time = [10, 10, 30, 30] * 1 yr)", 0.3),
    ],
)
def test_rusted_bars_are_weaker(tmp_path, cause, loss):
    stages = f"stage {{ corrode({cause}, over = 50 yr) }}; stage {{ move(head, up, 6 mm) }}"
    more = "probe pull = reaction(head, up); probe lost = mass_loss(layer)"
    found = series(tmp_path, 'post(square, fibres(10, "bilinear", 0 %))', stages, more)
    assert (found["lost"][-1], found["pull"][-1]) == approx((loss, 2 * PULL * (1 - loss)), rel=2e-3)


def test_only_the_bars_in_a_window_rust_and_they_break_sooner(tmp_path):
    stages = "stage { corrode(corrosion(layer, 30 %, window(right = 0 m, top = 0.1 m))) }"
    stages += "; stage { move(head, right, 40 mm) }"
    more = "probe strain = bar_strain(layer); for at in [window(left = 0 m), window(bottom = 0.5 m), window(top = 1 m)]"
    more += " { probe lost = mass_loss(layer, at) }"
    found = series(tmp_path, 'post(square, fibres(20, "bilinear"))', stages, more)
    assert [found[name][-1] for name in sorted(found) if name.startswith("lost")] == approx([0, 0, 0.3])
    assert found["strain"][found["load"].argmax()] == approx(0.1 * exp(-5.5 * 0.3), rel=0.15)
    assert found["load"][-1] < found["load"].max() / 2


def test_the_bars_in_a_joint_rust_too(tmp_path):
    """The window holds the joint and none of its members."""
    found = outputs(tmp_path, COMMON + """
let beam_bars = bars(size, grade, count = 3, depth = 70 mm)
let girder = plain with { width = 300 mm; top = beam_bars; bottom = beam_bars }
let tip = point(2 m, 2 m)
structure it {
  member(point(0 m, 0 m), head, square)
  member(head, point(0 m, 4 m), square)
  member(head, tip, girder)
  joint(head)
  support(points([point(0 m, 0 m), point(0 m, 4 m)]))
  probe load = reaction(tip, down)
}
let rust = corrosion(beam_bars, 50 %, window(right = 0.15 m))
history sound { stage { move(tip, down, 20 mm) } }
history rusted { stage { corrode(rust) }; stage { move(tip, down, 20 mm) } }
analysis before { model = it; history = sound }
analysis after { model = it; history = rusted }
output ratio = last(after.load) / last(before.load)
""")  # fmt: skip
    assert 0.5 < found["ratio"] < 0.75


def test_a_takeda_member_loses_its_damping_on_yield(tmp_path):
    text = COMMON + """
structure it { post(square, takeda()); mass(head, 20 t) }
fn pulse(lasts) = shake(motion([0, 9, 9, 0, 0, 0, 0, 0] * 1 m/s^2, 0.1 s), damping = damping(5 %, persists = lasts))
history fading { stage { pulse(false) } }
history lasting { stage { pulse(true) } }
analysis first { model = it; history = fading }
analysis second { model = it; history = lasting }
output sways = [peak(first.sway), peak(second.sway)]
"""  # fmt: skip
    fading, lasting = outputs(tmp_path, text)["sways"]
    assert fading > 1.02 * lasting > 0.02


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pier", {"peak_load": 309.8e3}),
        pytest.param("frame", {"period": 0.5143, "roof_x": 0.1347, "roof_y": 0.1730}, marks=pytest.mark.slow),
    ],
)
def test_the_benchmarks_agree_with_opensees(name, expected):
    program = load(BENCHMARKS / f"{name}.rcm")
    found = program.judge({name: solve(analysis) for name, analysis in program.analyses.items()}).outputs
    assert {name: each.value.value for name, each in found.items()} == approx(expected, rel=0.01)
