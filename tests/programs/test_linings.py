from pathlib import Path

import pytest

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"


def test_the_segmental_lining_is_softer_than_its_segments(rcm):
    done = rcm("run", PROGRAMS / "segmental_lining.rcm", "--json", "--workers", "1")
    assert done.returncode == 0
    assert 0 < done.json["outputs"]["stiffness_ratio"]["value"] < 1
    assert 0 < done.json["outputs"]["moment_increase"]["value"] < 1


@pytest.mark.slow
def test_every_prop_helps_and_earlier_helps_more(rcm):
    done = rcm("run", PROGRAMS / "tunnel_prop.rcm", "--json")
    assert all(analysis["finished"] for analysis in done.json["analyses"])
    bare, *propped = done.json["outputs"]["cases"]["columns"]["ellipticity"]["values"]
    assert len(propped) == 4
    assert [*propped, bare] == sorted({*propped, bare})


@pytest.mark.slow
@pytest.mark.parametrize("invert", ["true", "false"])
def test_the_horseshoe_stands(rcm, invert):
    done = rcm("run", PROGRAMS / "horseshoe.rcm", "--json", "--set", f"invert={invert}")
    assert done.json["analyses"][0]["finished"]
    assert abs(done.json["outputs"]["wall_closure"]["value"]) < 0.04
    assert 0 <= done.json["outputs"]["sealed_depth"]["value"] < 0.3
