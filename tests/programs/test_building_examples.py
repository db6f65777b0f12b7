"""Kim's frames of chapters 6 and 7, against what the thesis prints and states."""

from math import sqrt
from pathlib import Path

import pytest
from pytest import approx

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"
KIM = f"""use std.frame; use std.frame_analysis
use std.interaction
use "{(PROGRAMS / "lib" / "kim_frames.rcm").as_posix()}"
"""


def solved(rcm, program, *settings):
    done = rcm("run", program, "--json", "--workers", "1", *(f"--set={each}" for each in settings))
    assert done.json["analyses"] and all(analysis["finished"] for analysis in done.json["analyses"]), done.stdout
    return {
        name: {column: it["values"] for column, it in each["columns"].items()}
        if "columns" in each
        else each.get("value")
        for name, each in done.json["outputs"].items()
    }


@pytest.mark.slow
def test_the_periods_need_floors_ten_times_as_heavy_as_printed_and_the_feet_are_as_designed(rcm, tmp_path):
    (tmp_path / "frames.rcm").write_text(KIM + """
template study(storeys) {
  let rows = kim_frames.plane_storeys(storeys, 1.3)
  let period = frame_analysis.vibration(kim_frames.plane_frame(rows)).period
  let lighter = [it with { weight = it.weight / 10 } for it in rows]
  let printed = frame_analysis.vibration(kim_frames.plane_frame(lighter)).period
  structure it = kim_frames.plane_frame(rows, "rigid", "uncracked")
  let forces = frame_analysis.ai_distribution(rows.weight, frame_analysis.design_period(it.height), 0.3)
  history life { stage { for row in forces { load(it.floors[row.storey + 1], right, row.force) } } }
  analysis design { model = it; history = life; probe foot = in_member(it.column[1], "moment") }
  let margin = interaction.strength(rows[1].column, it.weight) / peak(design.foot)
}
output found = [{ period = it.period, printed = it.printed, margin = it.margin } for it in [study(4), study(8)]]
""", encoding="utf-8")  # fmt: skip
    found = solved(rcm, "frames.rcm")["found"]
    assert found["period"] == approx([0.45, 0.68], rel=0.1) and max(found["printed"]) < 0.25
    assert found["margin"] == approx([1, 1], abs=0.03)


@pytest.mark.slow
def test_strength_in_plan_is_nearly_round_with_weak_columns_and_greatest_on_the_diagonal_with_strong_ones(rcm):
    found = solved(rcm, PROGRAMS / "building_directions.rcm")["strengths"]["over_first"]
    weak, strong = found[:4], found[4:]
    # Section 7.4: a third of the strength is from columns, which is round. The beams' part grows by √2.
    assert strong == sorted(strong) and strong[3] == approx(0.33 + 0.67 * sqrt(2), rel=0.05)
    assert weak == approx([1] * 4, abs=0.12) and weak[3] > 1


@pytest.mark.slow
@pytest.mark.parametrize(("storeys", "scale"), [(4, 1.8), (8, 2.5)])
def test_joints_that_yield_bring_collapse_where_elastic_ones_do_not(rcm, storeys, scale):
    def drift(joints, scale):
        settings = f"--set=storeys={storeys}", f"--set=joints={joints}", f"--set=scale={scale}"
        return rcm("run", PROGRAMS / "building_earthquake.rcm", "--json", *settings).json["outputs"]["peak_drift"]

    assert drift("yielding", scale).get("collapsed") and drift("elastic", scale).keys() == {"value", "unit"}
    assert drift("yielding", 1)["value"] > drift("elastic", 1)["value"]


@pytest.mark.slow
def test_the_same_motion_drifts_further_the_second_time(rcm):
    first, second = solved(rcm, PROGRAMS / "building_earthquake.rcm", "aftershock=1")["events"]["peak_drift"]
    assert 0.015 < first < second


@pytest.mark.slow
def test_a_two_way_frame_answers_alike_along_x_and_along_z(rcm):
    x, z = (solved(rcm, PROGRAMS / "building_two_way.rcm", f"heading={it}deg")["by_storey"] for it in (30, 120))
    assert x["drift_x"] + x["drift_z"] == approx(z["drift_z"] + z["drift_x"], rel=0.03)


@pytest.mark.slow
def test_the_kobe_record_on_its_principal_axes(rcm, shared_data):
    kobe = shared_data / "motions" / "RSN1106_KOBE_KJM"
    found = solved(rcm, PROGRAMS / "building_two_way.rcm", f"record={kobe}090.AT2", f"cross_record={kobe}000.AT2")
    # Section 7.5.1 puts the axis between -90 and -45 deg from east, at periods from 0.5 to 1 s.
    assert -1.57 < found["strong_axis"] < -0.78 and 0.01 < found["peak_drift"] < 0.05


@pytest.mark.slow
def test_the_building_of_several_bays_finishes(rcm):
    found = solved(rcm, PROGRAMS / "building.rcm")
    main, aftershock = found["events"]["peak_drift"]
    assert main > aftershock > 0
