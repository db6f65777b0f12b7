"""Corrosion in bricks, against closed forms and plane models."""

from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.special import erf, erfc, erfcinv
from threadpoolctl import threadpool_limits

from rcm.lang import load
from rcm.lang.diagnostics import ProgramError
from rcm.solver import ir
from rcm.solver.analysis import solve
from rcm.solver.analysis.notes import UNBALANCED
from rcm.solver.analysis.plane.probes.rusting import course_reader
from rcm.solver.analysis.solid.ageing import SolidCorrosion
from rcm.solver.analysis.solid.parts import SolidParts
from rcm.solver.corrosion import brick_cover
from rcm.solver.corrosion.brick_links import brick_links
from rcm.solver.corrosion.brick_slices import HIGH, Slices, chords
from rcm.solver.mesh.solid.planning import solid_mesh_for

from .cells import DIFFUSIVITY, YEAR, aged

COVER = 0.04
MATERIALS = """
use std.rebar (D16, SD345)
use std.tunnel
concrete mix { strength = 30 MPa; chloride_diffusivity = 1 cm^2/yr; resistivity = 100 ohm*m }
elastic sand { modulus = 50 MPa; poisson = 0.3; resistivity = 50 ohm*m }
let layer_of = bars(D16, SD345, spacing = 125 mm, cover = 40 mm)
"""
WALL = """
structure it {
  wall body = wall(point(0 m, 0 m), point(600 mm, 0 m), 600 mm, 300 mm, mix)
  bars main = layer_of with { along = body.front; runs = "y" }
  support(body.back)
}
"""
RING = "structure it = tunnel.ring(2 m, 250 mm, mix, inner = layer_of, outer = layer_of)\n"
BURIED = RING + 'ground site { width = 5 m; layer(sand, 5 m); bury(it, cover = 1.5 m, contact = "CONTACT") }\n'


@pytest.fixture
def program(tmp_path):
    def analysis(structure, causes, probes="", size="300 mm", model="it", over="20 yr", more=""):
        lines = "".join(f"probe {each}\n" for each in probes.split(";") if each)
        (tmp_path / "main.rcm").write_text(
            f"{MATERIALS}{structure}history life {{ stage {{ corrode([{causes}], over = {over}) }} }}\n"
            f"analysis test {{ model = {model}; history = life; element_size = {size}\n{more}\n{lines}}}\n"
        )
        return load(tmp_path / "main.rcm").analyses["test"]

    return analysis


def course_of(analysis):
    """At the end of its stage, without solving the structure."""
    if not analysis.model.solid:
        return aged(analysis.model, *analysis.stages)
    course = SolidCorrosion(SolidParts(analysis, solid_mesh_for(analysis)))
    course.begin(analysis.stages[0], set())
    with threadpool_limits(1):
        course.advance(1.0)
    course.commit(1.0)
    return course


def readings(analysis):
    course = course_of(analysis)
    probes = (each for each in analysis.probes if isinstance(each, ir.CorrosionProbe))
    return {each.name: course_reader(course, each, None)() for each in probes} | {"onset": course.onset.min() / YEAR}


def onset_under(content):
    return (COVER / 2 / erfcinv(1.2 / content)) ** 2 / DIFFUSIVITY / YEAR


@pytest.mark.parametrize("end", ["600 mm, 0 m", "600 mm, 0 m, 350 mm"], ids=["straight", "splayed"])
def test_chloride_under_a_face_follows_erfc(program, end):
    wall = WALL.replace("600 mm, 0 m", end)
    found = readings(program(wall, "chloride(it.body.front, 4.5 kg/m^3)", "salt = chloride_at_bars(it.main)"))
    assert found["salt"] == approx(4.5 * erfc(COVER / 2 / sqrt(DIFFUSIVITY * 20 * YEAR)), rel=0.005)
    assert found["onset"] == approx(onset_under(4.5), rel=0.01)


@pytest.mark.parametrize("size", ["300 mm", pytest.param("30 mm", marks=pytest.mark.slow)])
def test_a_corner_bar_follows_the_product_of_two_faces(program, size):
    wall = WALL.replace("), 600 mm,", "), 30 mm,").replace("300 mm, mix", "300 mm, mix, elements_through = 4")
    causes = "chloride(it.body.front, 4.5 kg/m^3), chloride(it.body.left, 4.5 kg/m^3)"
    found = readings(program(wall, causes, "salt = chloride_at_bars(it.main)", size, over="10 yr"))

    def content(years):
        return 4.5 * (1 - erf(COVER / 2 / sqrt(DIFFUSIVITY * years * YEAR)) ** 2)

    assert found["onset"] == approx(brentq(lambda years: content(years) - 1.2, 1, 10), rel=0.01)
    passive = readings(program(wall, causes, "salt = chloride_at_bars(it.main)", size, over="3 yr"))
    assert passive["salt"] == approx(content(3), rel=0.015)


def test_a_patch_smaller_than_a_brick_still_reaches_the_bars(program):
    patch = "part(it.body.front, window(left = 100 mm, right = 200 mm, bottom = 100 mm, top = 200 mm))"
    found = readings(program(WALL, f"chloride({patch}, 4.5 kg/m^3)", over="8 yr"))
    assert found["onset"] == approx(onset_under(4.5), rel=0.03)


def test_an_impressed_current_dissolves_what_faraday_says(program):
    surface = pi * 0.0159 * 0.6 * 0.6 / 0.125
    causes = f"initial_chloride(5 kg/m^3), impressed_current(it.main, it.body.front, {surface} A)"
    found = readings(program(WALL, causes, "loss = mass_loss(it.main); off = current_imbalance()", over="30 d"))
    assert found["loss"] == approx(4 * 1.16e-3 * 30 / 365.25 / 0.0159, rel=0.02)
    assert found["off"] < 1e-6


def in_plane_and_extruded(program, *arguments, along=1, **fields):
    return [
        readings(program(*arguments, more=it, **fields)) for it in ("", f"extruded = true; elements_along = {along}")
    ]


def test_standing_water_rusts_an_extruded_ring_as_it_does_the_plane_one(program):
    probes = "salt = chloride_at_bars(it.inner); loss = mass_loss(it.inner); ph = ph_at_bars(it.outer)"
    plane, solid = in_plane_and_extruded(program, RING, "chloride(it.inner_face, 4.5 kg/m^3, level = -0.5 m)", probes)
    assert solid == approx(plane, rel=0.03)


STRAY = "arc = anodic_arc(it.outer); rate = corrosion_current(it.outer); low = bar_potential(it.outer)"


@pytest.mark.parametrize(
    ("contact", "causes"),
    [
        ("sliding", "stray_field(5 V/m, right)"),
        ("bonded", "electrode(point(-2.5 m, -2.5 m), 25 V), electrode(point(2.5 m, 2.5 m), -25 V, radius = 5 mm)"),
        ("bonded", "electrode(site.top, current = 0.5 A), electrode(point(0 m, -2 m), current = -0.5 A)"),
    ],
    ids=["field", "rods", "fed"],
)
def test_stray_current_in_an_extrusion_is_that_of_the_plane(program, contact, causes):
    model = BURIED.replace("CONTACT", contact)
    probes = STRAY + "; off = current_imbalance()"
    plane, solid = in_plane_and_extruded(program, model, causes, probes, model="site", over="1 h", along=2)
    assert solid.pop("off") < 1e-6 and plane.pop("off") < 1e-6
    assert solid == approx(plane, rel=0.03)


def test_current_crosses_to_coarser_ground_and_a_ball_has_its_own_resistance(program):
    """Structure and ground are alike, so they make one block, with a half ball in the middle of its top."""
    block = """
structure it {
  block body = block(1 m, 1 m, 1 m, mix with { resistivity = 50 ohm*m }, x = -0.5 m, z = -0.5 m)
  bars main = layer_of with { along = body.bottom; runs = "x" }
}
ground site { width = 8 m; breadth = 8 m; layer(sand, 4 m); bury(it, cover = 0 m) }
"""
    causes = "stray_field(0 V/m, right), electrode(point(0 m, 1 m, 0 m), 1 V, radius = 20 mm)"
    exposure, state = course_of(program(block, causes, size="250 mm", model="site", over="1 h")).solved
    current = exposure.circuit.links.outflow(state.currents.potential)[-1]
    # The held sides are about 4 m off. They change the resistance by 0.4 %, so only their rough effect matters.
    assert 1 / current == approx(50 / (2 * pi) * (1 / 0.02 - 0.75 / 4), rel=0.01)


def test_given_loss_on_a_swept_ring_keeps_to_its_zones(program):
    probes = (
        "invert = mass_loss(it.inner, within = arc(270 deg, 5 deg)); crown = mass_loss(it.inner, arc(90 deg, 90 deg));"
        "end = mass_loss(it.outer, window(back = 0.2 m)); rest = mass_loss(it.outer, window(front = 0.2 m))"
    )
    causes = (
        "corrosion(it.inner, 25 %, within = arc(270 deg, 2 deg)), corrosion(it.outer, 10 %, window(back = 0.2 m)),"
        "measured_loss(it.inner, [0 %, 5 %, 0 %], angle = [0 deg, 90 deg, 180 deg])"
    )
    analysis = program(RING, causes, probes, more="extruded = true")
    assert readings(analysis) == approx({"invert": 0.25, "crown": 0.05, "end": 0.1, "rest": 0, "onset": 0})
    course = course_of(analysis)
    outer = course.sites.owner == "outer"
    assert np.average(course.loss[outer], weights=course.sites.volume[outer]) == approx(0.3 * 0.1)


def test_a_window_finds_swept_bars_at_their_true_depth(program):
    causes, more = "corrosion(it.inner, 25 %, within = window(top = -0.6 m))", "extruded = true"
    plane, solid = (course_of(program(RING, causes, more=each)) for each in ("", more))
    assert solid.loss @ solid.sites.volume == approx(plane.loss @ plane.sites.volume, rel=0.02)


def test_the_cover_of_a_wall_cracks_after_onset_and_the_loss_is_stored(program):
    probes = "split = cover_crack(it.main); since = time_since_onset(it.main); loss = mass_loss(it.main)"
    result = solve(program(WALL, "chloride(it.body.front, 4.5 kg/m^3)", probes, "600 mm", over="12 yr"))
    series = {name: np.asarray(values) for name, values in result.series.items()}
    assert result.finished and 12 - series["since"][-1] / YEAR == approx(onset_under(4.5), rel=0.01)
    assert not series["split"][series["since"] == 0].any() and series["split"][-1] > 1e-5
    assert result.fields["bar_mass_loss"] == approx(series["loss"][-1], rel=1e-3)
    assert result.fields["bar_chloride"].min() > 1.2 and any("assumed" in note for note in result.notes)


@pytest.mark.parametrize(
    ("causes", "probes", "message"),
    [
        ("stray_field(1 V/m, right)", "", "the model has none"),
        ("electrode(it.body.top, 1 V)", "", "lone electrode"),
        ("electrode(it.body.top, 1 V), electrode(point(5 m, 0 m), 0 V)", "", "not in the structure"),
        ("corrosion(it.main, 5 %)", "salt = chloride_at_bars(it.main)", "nothing in this history starts"),
        ("initial_chloride(5 kg/m^3)", "arc = anodic_arc(it.main)", "does not apply"),
    ],
)
def test_faults_are_found_by_the_check(program, causes, probes, message):
    with pytest.raises(ProgramError, match=message):
        program(WALL, causes, probes)


def test_a_dry_face_and_too_many_slices_are_refused_before_solving(program, monkeypatch):
    with pytest.raises(ir.ModelError, match="below the level"):
        solve(program(WALL, "chloride(it.body.front, 4.5 kg/m^3, level = -1 m)"))
    monkeypatch.setattr(brick_cover, "USUAL_CELLS", 0)
    thickest = readings(program(WALL, "chloride(it.body.front, 4.5 kg/m^3)"))
    assert thickest["onset"] == approx(onset_under(4.5), rel=0.02)
    monkeypatch.setattr(brick_cover, "MOST_CELLS", 20)
    with pytest.raises(ir.ModelError, match="the limit is 20"):
        solve(program(WALL, "chloride(it.body.front, 4.5 kg/m^3)"))


def test_a_distorted_brick_conducts_an_even_field_exactly():
    way, nodes = np.array([1.0, -2.0, 0.5]), HIGH + np.outer(HIGH[:, 0] * HIGH[:, 1], [0.5, 0, 0])
    nodes = nodes @ np.array([[1.0, 0.2, 0.0], [0.0, 2.0, 0.1], [0.0, 0.0, 0.4]])
    links = brick_links(nodes, np.arange(8)[None], np.array([3.0]))
    assert links.outflow(nodes @ way) @ nodes == approx(3 * way * 1.25 * 0.8)


def test_slices_meet_however_the_bricks_are_turned():
    nodes = np.concatenate([HIGH, HIGH[4:] + HIGH[4]]).astype(float)
    bricks = np.array([range(8), [6, 7, 4, 5, 10, 11, 8, 9]])
    chord, mirror = chords(bricks)
    assert chord[1, 0] == mirror[chord[0, 0]] != chord[0, 0]
    cuts = [np.array([0, 0.2 if each < other else 0.8, 1]) for each, other in enumerate(mirror)]
    slices = Slices(nodes[bricks], np.zeros(2, dtype=int), chord, cuts)
    assert len(slices.nodes) == 3 * 3 * 5
    assert (slices.reading(np.array([1]), np.array([[0.5, -0.9, 0.0]])) @ slices.nodes)[0] == approx([0.25, 0.95, 1.5])


@pytest.mark.slow
def test_the_tunnel_extruded_is_as_oval_as_in_the_plane(tmp_path):
    text, found = (Path(__file__).parents[3] / "programs/tunnel.rcm").read_text(encoding="utf-8"), []
    for more in ("", "; extruded = true"):
        (tmp_path / "main.rcm").write_text(text.replace("= element_size }", f"= 250 mm{more} }}"), encoding="utf-8")
        found.append(solve(load(tmp_path / "main.rcm").analyses["service"]).series["ellipticity"][-1])
    assert found[1] != found[0] and found[1] == approx(found[0], rel=0.01)


@pytest.mark.slow
def test_loose_cover_does_not_spoil_the_energy_of_a_shaken_column(tmp_path):
    (tmp_path / "main.rcm").write_text(MATERIALS + """
structure it {
  block shaft = block(400 mm, 1600 mm, 400 mm, mix)
  for face in [shaft.left, shaft.right] { bars main = layer_of with { along = face; runs = "y" } }
  support { at = shaft.bottom }
  mass { at = shaft.top; mass = 10 t }
}
history life {
  stage { gravity() }
  stage { corrode(measured_loss(it.main, y = [0 m, 1.6 m], mass_loss = [10 %, 0 %]), over = 5 yr) }
  stage { shake(motion([3 m/s^2 * sin(i * 36 deg) for i in range(0, 30)], 0.02 s), time_step = 0.0025 s) }
}
analysis test { model = it; history = life; element_size = 200 mm }
""", encoding="utf-8")  # fmt: skip
    assert abs(solve(load(tmp_path / "main.rcm").analyses["test"]).series["energy_error"][-1]) < UNBALANCED


def test_a_pier_that_is_sprayed_on_two_faces_rusts_at_its_corner(tmp_path):
    """Under one face alone it would take 6.5 years."""
    (tmp_path / "main.rcm").write_text("""
use std.rebar (D16, SD345)
structure pier {
  block shaft = block(400 mm, 400 mm, 400 mm, concrete(30 MPa, chloride_diffusivity = 1 cm^2/yr))
  bars main = bars(D16, SD345, count = 4, cover = 40 mm, along = shaft.front, runs = "y")
  support { at = shaft.bottom }
  probe rusting = time_since_onset(main)
}
let spray = [chloride(face, 4.5 kg/m^3) for face in [pier.shaft.front, pier.shaft.left]]
history life { stage { corrode(spray, over = 4 yr) } }
analysis service { model = pier; history = life; element_size = 400 mm }
""", encoding="utf-8")  # fmt: skip
    assert readings(load(tmp_path / "main.rcm").analyses["service"])["onset"] == approx(3.75, rel=0.01)
