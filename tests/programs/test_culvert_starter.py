from pathlib import Path

import pytest

PROGRAM = Path(__file__).resolve().parents[2] / "programs" / "culvert.rcm"


def run_culvert(rcm, **settings):
    words = [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]
    done = rcm("run", PROGRAM, "--json", *words)
    (analysis,) = done.json["analyses"]
    assert analysis["finished"], analysis["stopped"]
    return done


def test_the_culvert_is_racked_and_judged(rcm):
    done = run_culvert(rcm, element_size="250mm")
    assert (done.returncode, [verdict["grade"] for verdict in done.json["verdicts"]]) == (0, ["pass", "pass"])
    # Cracked walls grow longer as they bend.
    assert done.json["outputs"]["crown_rise"]["value"] > 0


@pytest.mark.slow
def test_a_drift_beyond_the_limit_fails(rcm):
    done = run_culvert(rcm, drift="1.2%")
    assert (done.returncode, done.json["verdicts"][-1]["grade"]) == (1, "fail")


@pytest.mark.slow
def test_the_racking_load_hardly_depends_on_the_mesh(rcm):
    coarse, fine = (run_culvert(rcm, element_size=size).json["outputs"]["racking_load"] for size in ("250mm", "62.5mm"))
    assert coarse["value"] == pytest.approx(fine["value"], rel=0.02)
