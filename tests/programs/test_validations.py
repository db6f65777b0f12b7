"""The validation programs, run on tables that hold no measurements. The aims are those of docs/validation.md."""

import csv
from pathlib import Path

import numpy as np
import pytest

VALIDATION = Path(__file__).resolve().parents[2] / "programs" / "validation"


def predict(rcm, tmp_path, table, only=None):
    """The predicted columns as arrays, and the measured ones."""
    with table.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if only is None or row["id"] in only]
    with (tmp_path / "blind.csv").open("w", newline="") as file:
        writer = csv.DictWriter(
            file, [name for name in rows[0] if not name.startswith(("measured_", "paper_"))], extrasaction="ignore"
        )
        writer.writeheader()
        writer.writerows(rows)
    done = rcm("run", VALIDATION / f"{table.stem}.rcm", "--json", "--set", "specimens=blind.csv")
    assert done.returncode == 0, done.stderr
    columns = done.json["outputs"]["predicted"]["columns"]
    measured = {name.split(" ")[0]: np.array([row[name] for row in rows]) for name in rows[0]}
    return {name: np.array(column["values"]) for name, column in columns.items()}, measured


def ratios(predicted, measured):
    assert (predicted["last_load"] < 0.9 * predicted["peak_load"]).all()
    return 1e3 * measured["measured_peak_load"].astype(float) / predicted["peak_load"]


@pytest.mark.parametrize("program", sorted(VALIDATION.glob("*.rcm")), ids=lambda path: path.stem)
def test_each_checks_with_its_own_table(rcm, program):
    assert rcm("check", program).returncode == 0


def test_larger_slender_beams_fail_at_lower_stress_and_near_niwas_formula(rcm, tmp_path):
    predicted, described = predict(rcm, tmp_path, VALIDATION / "slender_beams.csv")
    small, medium, large = predicted["peak_load"] / described["effective_depth"].astype(float)
    assert small > medium > large
    # Tests average 1.1 times the formula.
    assert predicted["peak_load"] == pytest.approx(1.1 * predicted["formula_load"], rel=0.2)


def test_a_column_yields_and_then_fails_in_shear_under_cycles(rcm, tmp_path):
    predicted, measured = predict(rcm, tmp_path, VALIDATION / "shear_columns.csv", only=["I-12"])
    assert ratios(predicted, measured) == pytest.approx(1, abs=0.15)
    assert 1 / 1.5 < predicted["limit_drift"][0] / 0.0058 < 1.5
    assert predicted["yields_first"].tolist() == ["yes"]


def test_bending_first_weakens_aokis_beam_in_shear(rcm):
    outputs = rcm("run", VALIDATION / "bent_beam.rcm", "--json").json["outputs"]
    assert outputs["peak_load"]["value"] == pytest.approx(129e3, rel=0.15)
    assert outputs["peak_load"]["value"] < 0.95 * outputs["peak_load_unbent"]["value"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "cov"), [("slender_beams", 0.15), ("deep_beams", 0.18)])
def test_beams(rcm, tmp_path, shared_data, name, cov):
    found = ratios(*predict(rcm, tmp_path, shared_data / "tests" / f"{name}.csv"))
    assert 0.9 <= found.mean() <= 1.15 and found.std(ddof=1) <= cov * found.mean()


def test_a_rusted_beam_is_about_as_strong_as_the_steel_that_is_left(rcm, tmp_path):
    predicted, _ = predict(rcm, tmp_path, VALIDATION / "corroded_beams.csv", only=["heavy"])
    pull = 0.7 * 400e-6 * 400e6
    by_hand = pull * (0.215 - pull / (1.7 * 35e6 * 0.15)) / 0.8
    assert predicted["formula_load"] == pytest.approx([by_hand])
    assert by_hand < predicted["peak_load"][0] < 1.15 * by_hand


@pytest.mark.slow
def test_corroded_beams(rcm, tmp_path, shared_data):
    found = ratios(*predict(rcm, tmp_path, shared_data / "tests" / "corroded_beams.csv"))
    assert 0.95 <= found.mean() <= 1.15 and found.std(ddof=1) <= 0.16 * found.mean()


@pytest.mark.slow
def test_columns(rcm, tmp_path):
    predicted, measured = predict(rcm, tmp_path, VALIDATION / "shear_columns.csv")
    found = ratios(predicted, measured)
    assert 0.9 <= found.mean() <= 1.15 and found.std(ddof=1) <= 0.15 * found.mean()
    drifts = 100 * predicted["limit_drift"].astype(float) / measured["measured_limit_drift"].astype(float)
    if (close := (abs(np.log(drifts)) <= np.log(1.5)).mean()) < 2 / 3:
        pytest.xfail(f"{close:.0%} of the limit drifts are close, not two thirds, as docs/validation.md records")


@pytest.mark.slow
def test_culverts_with_side_loads(rcm, tmp_path):
    """R07, with none, comes out too strong, which docs/validation.md records."""
    predicted, measured = predict(rcm, tmp_path, VALIDATION / "culverts.csv", only=["M02", "M03", "R03", "R05"])
    assert ratios(predicted, measured) == pytest.approx(1, abs=0.15)
    assert predicted["yields_first"].tolist() == measured["measured_yields_first"].tolist()
    assert predicted["limit_displacement"][2] < predicted["limit_displacement"][0]


@pytest.mark.parametrize(
    "only", [["No1", "No8", "a5"], pytest.param(None, marks=pytest.mark.slow)], ids=["some", "all"]
)
def test_piers(rcm, tmp_path, only):
    predicted, measured = predict(rcm, tmp_path, VALIDATION / "piers.csv", only)
    found = 1e3 * measured["measured_peak_load"].astype(float) / predicted["peak_load"]
    assert 0.95 <= found.mean() <= 1.1 and found.std(ddof=1) <= 0.06 * found.mean()
    yielding = 1e-3 * measured["measured_yield_displacement"].astype(float) / predicted["yield_displacement"]
    assert yielding.mean() == pytest.approx(1, abs=0.2)
    printed = predicted["id"] != "a4"
    assert predicted["formula_yield_load"] == pytest.approx(1e3 * measured["paper_yield_load"].astype(float), rel=0.03)
    peaks = 1e3 * measured["paper_peak_load"].astype(float)
    assert predicted["formula_load"][printed] == pytest.approx(peaks[printed], rel=0.03)


@pytest.mark.slow
def test_the_example_pier_survives_both_shocks(rcm):
    done = rcm("run", VALIDATION.parent / "pier.rcm", "--json")
    assert done.returncode == 0 and [each["grade"] for each in done.json["verdicts"]] == ["pass", "pass"]
