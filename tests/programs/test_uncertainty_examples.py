from pathlib import Path

import numpy as np
import pytest

import rcm

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"
pytestmark = pytest.mark.slow


def test_a_tunnels_settlement_is_recovered_from_noisy_closures(tmp_path):
    """The readings are made afresh, so that the truth stays known when the solver changes."""
    options, program = rcm.Options(out=tmp_path / "out"), PROGRAMS / "back_analysis.rcm"
    model = program.read_text(encoding="utf-8").partition("\nback_analysis fit")[0]
    outputs = "".join(f"output {name} = truth.{name}\n" for name in ("vertical", "horizontal", "ellipticity"))
    (tmp_path / "truth.rcm").write_text(f"{model}\nlet truth = predicted(18 cm)\n{outputs}", encoding="utf-8")
    truth = rcm.run(tmp_path / "truth.rcm", options, readings=str(program.with_suffix(".csv"))).outputs
    chance = np.random.default_rng(1)
    seen = [truth[name].to("mm") + chance.normal(0, 0.5, 6) for name in ("vertical", "horizontal")]
    table = np.column_stack([3 * np.arange(1, 7), *seen])
    np.savetxt(tmp_path / "seen.csv", table, "%.2f", ",", header="age,vertical,horizontal", comments="")

    run = rcm.run(program, options, readings=str(tmp_path / "seen.csv"))
    found, band = run.outputs["settlement"], run.outputs["ellipticity"]
    assert found["value"].to("cm") == pytest.approx(18, rel=0.05) and found["state"] == "determined"
    assert band["low"] < truth["ellipticity"] < band["high"]
    assert run.finished and run.studies["fit"].solved <= 20


def test_the_settlement_matters_most_to_a_tunnel(tmp_path):
    run = rcm.run(PROGRAMS / "tunnel_reliability.rcm", rcm.Options(out=tmp_path), count=16)
    repair, ranking = run.outputs["repair"], run.outputs["ranking"]
    assert run.finished and repair["failed"] + repair["safe"] == 16
    assert (ranking["input"][0], ranking["finding"][0]) == ("settlement", "raises it")
