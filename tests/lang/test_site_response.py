import json
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import rcm
from rcm import cli
from rcm.lang import Session
from rcm.lang.values.core import Mark

G = 9.80665
UNIFORM = """
elastic firm { modulus = 2.5 * 2000 kg/m^3 * (300 m/s)^2; poisson = 0.25; unit_weight = 2000 kgf/m^3 }
elastic rock { modulus = 2.5 * 2400 kg/m^3 * (1000 m/s)^2; poisson = 0.25; unit_weight = 2400 kgf/m^3 }
ground site { layer { soil = firm; thickness = 30 m } }
"""
WAVE = """
let hertz = [0.7, 1.3, 2.9, 5.3]
fn burst(t) = sin(t * 18 deg)^2 * sum([sin(360 deg * hertz[k] * t + (k - 1) * 1 rad) for k in range(1, 4)])
let wave = motion([burst(t) * 1 m/s^2 for t in range(0, 10, step = 0.01)], 0.01 s)
"""
LAYERED = """
use std.soil (shear_modulus)
let strains = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1]
fn tested(speed, weight, ratios, dampings) = soil(
  shear_modulus(speed, weight), weight, shear_strength = 100 kPa,
  curves = [{ strain = strains[k], modulus_ratio = ratios[k], damping = dampings[k] * 1 % } for k in range(1, 6)],
)
fn sandy(speed, weight) = tested(speed, weight, [1, 0.97, 0.78, 0.33, 0.08, 0.03], [1, 1.5, 5, 15, 24, 26])
soil mud = tested(150 m/s, 16 kN/m^3, [1, 1, 0.93, 0.58, 0.15, 0.04], [2, 2, 3, 9, 18, 22])
ground site {
  layer { soil = sandy(170 m/s, 18 kN/m^3); thickness = 6 m }
  layer { soil = mud; thickness = 10 m }
  layer { soil = sandy(300 m/s, 19 kN/m^3); thickness = 14 m }
  bedrock = elastic(2.6 * shear_modulus(700 m/s, 21 kN/m^3), 0.3, 21 kN/m^3)
}
"""
SOFT = """
elastic crust { modulus = 500 MPa; poisson = 0.3; unit_weight = 18 kN/m^3 }
soil mud { shear_modulus = 20 MPa; shear_strength = 60 kPa; unit_weight = 16 kN/m^3 }
ground site { layer { soil = crust; thickness = 3 m }; layer { soil = mud; thickness = 12 m } }
rule small(strain: Ratio) { grade strain { < 90 % pass "small"; else fail "large" } }
"""


def columns(table):
    return {name: np.array(column["values"]) for name, column in table["columns"].items()}


@pytest.mark.parametrize("damping", [0.01, 0.1])
@pytest.mark.parametrize("bedrock", ["none", "rock"])
def test_a_uniform_layer_has_the_transfer_function_of_the_closed_form(outputs, bedrock, damping):
    call = f"transfer_function(site with {{ bedrock = {bedrock} }}, least_damping = {damping})"
    found = columns(outputs(f"{UNIFORM}output h = {call}")["h"])
    speed = 300 * np.sqrt(sqrt(1 - 4 * damping**2) + 2j * damping)
    turn, contrast = 2 * pi * found["frequency"] * 30 / speed, 2000 * speed / (2400 * 1000) * (bedrock == "rock")
    expected = 1 / (np.cos(turn) + 1j * contrast * np.sin(turn))
    assert found["amplification"] * np.exp(1j * found["phase"]) == approx(expected, rel=1e-9)


def test_thirty_metres_at_300_metres_a_second_resonate_at_two_and_a_half_hertz(outputs):
    peak = "at_peak(transfer_function(site).frequency, transfer_function(site).amplification)"
    found = outputs(f"{UNIFORM}output period = natural_period(site)\noutput peak = {peak}")
    assert [found["period"]["value"], found["peak"]["value"]] == approx([0.4, 2.5])


def test_two_layers_have_the_period_of_their_frequency_equation(outputs):
    text = "ground two { layer { soil = firm; thickness = 10 m }; layer { soil = rock; thickness = 40 m } }"
    omega = brentq(lambda w: np.tan(w / 30) * np.tan(w / 25) - 4, 1, 39)
    assert outputs(f"{UNIFORM}{text}\noutput t = natural_period(two)")["t"]["value"] == approx(2 * pi / omega)


def test_sand_stiffens_with_depth(outputs):
    text = """soil sand { shear_modulus = 80 MPa; friction_angle = 30 deg; unit_weight = 18 kN/m^3 }
    ground site { layer { soil = sand; thickness = 5 m }; layer { soil = sand; thickness = 15 m } }
    output profile = site_response(site, wave, method = "linear").profile"""
    found = columns(outputs(WAVE + text)["profile"])
    assert found["shear_modulus"] == approx(80e6 * np.sqrt(18e3 * found["depth"] * 2 / 3 / 100e3))


# pystrata 0.5.4: EquivalentLinearCalculator(0.65, 1e-4, 300) on LAYERED in layers of 2 m, undamped rock, 2048 points.
@pytest.mark.parametrize(
    ("given", "wanted", "pga", "strains", "ratios", "dampings"),
    [
        (
            "scale_motion(wave, 0.6)", "surface", 2.9333, [5.793e-4, 2.225e-3, 3.252e-3, 1.753e-3],
            [0.5209, 0.5111, 0.4402, 0.3158], [0.1076, 0.1044, 0.1193, 0.1551],
        ),
        (
            "scale_motion(wave, 0.4), depth = 0 m", "outcrop", 0.9317, [1.798e-4, 6.605e-4, 9.001e-4, 3.099e-4],
            [0.7495, 0.7085, 0.6615, 0.6431], [0.0568, 0.068, 0.076, 0.0804],
        ),
    ],
    ids=["up", "down"],
)  # fmt: skip
def test_equivalent_linear_response_agrees_with_pystrata(outputs, given, wanted, pga, strains, ratios, dampings):
    text = f"let r = site_response(site, {given}, sublayer = 2 m)\noutput pga = r.{wanted}.pga\noutput p = r.profile"
    found = outputs(WAVE + LAYERED + text)
    profile = [columns(found["p"])[name][[1, 5, 7, 14]] for name in ("strain", "modulus_ratio", "damping")]
    assert [found["pga"]["value"], *np.ravel(profile)] == approx([pga, *strains, *ratios, *dampings], rel=0.005)


@pytest.mark.parametrize("level", ['0 m, "within"', '11.3 m, "within"', '16 m, "outcrop"', '30 m, "within"'])
def test_a_motion_taken_to_any_depth_and_back_is_the_same(outputs, level):
    text = f"""let input = join_motions([scale_motion(wave, 0.3), motion([0 gal, 0 gal], 0.01 s)], gap = 5 s)
    let there = motion_at(site_response(site, input), {level})
    output error = peak(site_response(site, there, {level}).outcrop.acceleration - input.acceleration) / input.pga"""
    assert outputs(WAVE + LAYERED + text)["error"]["value"] < 0.005


def test_at_the_worst_instant_stress_balances_inertia(outputs):
    text = """let r = site_response(site, wave, method = "linear")
    output worst = worst_profile(r, 5 m, 12 m, depths = range(0 m, 30 m, step = 0.25 m))
    output relative = motion_at(r, 5 m).displacement - motion_at(r, 12 m).displacement"""
    found = outputs(WAVE + UNIFORM + text)
    worst, relative = found["worst"]["fields"], np.array(found["relative"]["values"])
    at, moved = columns(worst["profile"]), worst["relative_displacement"]["value"]
    assert at["shear_stress"][-1] == approx(-2000 * np.trapezoid(at["acceleration"], at["depth"]), rel=1e-3)
    assert moved == approx(at["displacement"][20] - at["displacement"][48])
    assert moved == approx(np.trapezoid(at["shear_stress"][20:49] / 180e6, dx=0.25), rel=0.01)
    assert [moved, abs(moved)] == approx(
        [relative[round(worst["time"]["value"] / 0.01)], abs(relative).max()], rel=0.02
    )


@pytest.mark.parametrize(("iterations", "status", "grade"), [(2, 3, "inconclusive"), (100, 0, "pass")])
def test_an_iteration_that_does_not_settle_is_unfinished_and_names_the_layer(
    tmp_path, capsys, iterations, status, grade
):
    path = tmp_path / "soft.rcm"
    text = f"let free = site_response(site, scale_motion(wave, 0.4), max_iterations = {iterations})\n"
    path.write_text(WAVE + SOFT + text + "output pga = free.surface.pga\nassess small(free.peak_strain)")
    assert cli.main(["run", str(path), "--json", "--out", str(tmp_path / "out")]) == status
    found = json.loads(capsys.readouterr().out)
    assert found["verdicts"][0]["grade"] == grade
    assert found["outputs"]["pga"].get("partial", False) == bool(status)
    stopped = [(each["name"], each["stopped"].partition(":")[0]) for each in found["analyses"]]
    assert stopped == [("free", "layer 2 (mud) has not settled after 2 iterations")] * bool(status)
    if status:
        run = rcm.run(path, rcm.Options(out=tmp_path / "out"))
        assert not run.finished and "layer 2" in run.analyses["free"].stopped
        assert "layer 2 (mud)" in run.write_report(tmp_path / "report.html").read_text(encoding="utf-8")
        assert "layer 2" in Session().feed(WAVE + SOFT + text).assessment.unsettled["free"]


def test_an_analysis_shaken_by_an_unsettled_motion_is_in_doubt_too(program):
    text = """let free = site_response(site, wave, max_iterations = 2)
    history shaken { stage main { shake(free.base) } }
    analysis quake { model = site; history = shaken }
    output t = quake.time"""
    marks = program(WAVE + SOFT + text).checked.assessment.outputs["t"].value.marks
    assert Mark("unfinished", "free") in marks


def test_strains_beyond_the_method_cannot_pass(program):
    (verdict,) = program(WAVE + SOFT + "assess small(site_response(site, wave).peak_strain)").judge({}).verdicts
    assert verdict.grade == "inconclusive" and "layer 2 (mud) strains by" in verdict.message


def test_a_motion_that_blows_up_on_its_way_down_is_refused_until_it_is_limited(faults, outputs):
    noisy = "let noisy = motion(wave.acceleration / 9 + sin(wave.time * 14000 deg/s) * 1 gal, wave.dt)\n"
    call = 'output down = site_response(site, noisy, 0 m, method = "linear", least_damping = 20 %{}).base.pga'
    (fault,) = faults(WAVE + SOFT + noisy + call.format(""))
    assert "blows up" in fault.cause and "`highest_frequency = 15 Hz`" in fault.fix
    assert outputs(WAVE + SOFT + noisy + call.format(", highest_frequency = 15 Hz"))["down"]["value"] < 0.5


@pytest.mark.parametrize(
    ("call", "blamed", "cause"),
    [
        ('site_response(site, wave, 31 m, "within")', "31 m", "below the base, at 30 m"),
        ("site_response(site, wave, 10 m)", "10 m", "what kind of motion"),
        ("site_response(site, wave, sublayer = 1 cm)", "1 cm", "limit of 500 sublayers"),
        ("site_response(firm, wave)", "firm", "must be ground"),
        ("worst_profile(site_response(site, wave), 9 m, 4 m)", "4 m", "deeper"),
        ("motion_at(site, 3 m)", "site", "must be a site response"),
        ("natural_period(airy)", "airy", "layer 1 has no mass"),
        ("soil(9 MPa, 9 kN/m^3, 9 kPa, curves = [{ strain = 1 %, modulus_ratio = 1, damping = 5 }])", "[{", "in row 1"),
        ("soil(9 MPa, 9 kN/m^3, 9 kPa, curves = [{ strain = 1 % }])", "[{", "no column `modulus_ratio`"),
    ],
)
def test_bad_arguments_are_located(faults, call, blamed, cause):
    airy = "ground airy { layer { soil = elastic(1 GPa, 0.3); thickness = 1 m } }\n"
    (fault,) = faults(f"{UNIFORM}{airy}let wave = motion([0 gal, 1 gal, 0 gal], 0.01 s)\nlet x = {call}")
    assert cause in fault.cause
    assert f"let x = {call}"[fault.location.column - 1 :].startswith(blamed)


def test_curves_are_read_from_a_table(tmp_path, outputs):
    (tmp_path / "curves.csv").write_text("Strain [%],Modulus ratio,Damping [%]\n0.001,0.5,7\n1,0.5,7\n")
    text = """soil clay { shear_modulus = 40 MPa; shear_strength = 50 kPa; unit_weight = 16 kN/m^3
      curves = read_table("curves.csv") }
    ground site { layer { soil = clay; thickness = 10 m } }
    output period = site_response(site, scale_motion(wave, 0.1)).period"""
    assert outputs(WAVE + text)["period"]["value"] == approx(4 * 10 / sqrt(20e6 * G / 16e3))


def test_the_example_passes_and_its_ground_softens(tmp_path):
    run = rcm.run(Path(__file__).parents[2] / "programs" / "site_response.rcm", rcm.Options(store=False))
    assert [verdict.grade for verdict in run.verdicts] == ["pass"]
    assert run.outputs["settled_period"] > 1.2 * run.outputs["initial_period"]
