from pathlib import Path

import pytest

from rcm.lang import load
from rcm.solver.analysis import solve

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"


def outputs_of(done):
    assert all(analysis["finished"] for analysis in done.json["analyses"])
    return {name: output.get("value") for name, output in done.json["outputs"].items()}


@pytest.mark.slow
@pytest.mark.parametrize(("options", "expected"), [([], 79.01e6), (["--set=bricks=enhanced"], 76.49e6)])
def test_the_steel_block_agrees_with_opensees(rcm, options, expected):
    """These are its stdBrick, which locks as the steel flows, and its bbarBrick, which does not."""
    found = outputs_of(rcm("run", PROGRAMS / "benchmarks" / "solid.rcm", "--json", *options))
    assert found["reaction"] == pytest.approx(expected, rel=0.005)


@pytest.mark.slow
def test_the_pit_is_pushed_past_its_peak_and_names_a_wall(rcm):
    found = outputs_of(rcm("run", PROGRAMS / "intake_pit.rcm", "--json"))
    assert found["drift_reached"] < 0.015
    assert "wall" in found["first_to_fail"]


def test_the_pit_can_be_splayed(rcm):
    assert rcm("check", PROGRAMS / "intake_pit.rcm", "--set", "splay=1m").returncode == 0


@pytest.mark.slow
def test_short_caps_let_a_propped_tunnel_flatten_a_little_more(rcm):
    done = rcm("run", PROGRAMS / "tunnel_discrete_props.rcm", "--json")
    assert done.returncode == 0, done.stderr
    whole, short = done.json["outputs"]["cases"]["columns"]["ellipticity"]["values"]
    assert 0 < whole < short < 1.2 * whole


@pytest.mark.slow
def test_a_buried_ring_one_brick_thick_has_the_plane_peak(tmp_path):
    text = (PROGRAMS / "validation" / "rings.rcm").read_text(encoding="utf-8")
    flat = "analysis test { model = box; history = loading }"
    assert flat in text
    text = text.replace(flat, f"{flat}\n  analysis deep = test with {{ extruded = true; elements_along = 1 }}")
    (tmp_path / "rings.rcm").write_text(text.replace("param traced = 3", "param traced = 1.2"), encoding="utf-8")
    (tmp_path / "rings.csv").write_text("id,fc [MPa],inner_bar_loss [%],outer_bar_loss [%]\nsound,44.8,0,0\n")
    results = [solve(analysis) for analysis in load(tmp_path / "rings.rcm").analyses.values()]
    assert all(result.finished for result in results)
    plane, solid = (result.series["load"].max() for result in results)
    assert solid == pytest.approx(plane, rel=0.05)
