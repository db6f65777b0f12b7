"""The two design routes, from the language."""

from pathlib import Path

import pytest
from pytest import approx

from ..stdlib.solved import outputs

PROGRAMS = Path(__file__).parents[2] / "programs"
LEVEL_GROUND = """
use std.earthquake
use std.soil (medium_clay, medium_sand, dense_sand)
ground site {{
  width = 1 m
  layer(medium_clay, 4 m); layer(medium_sand, 6 m); layer(dense_sand, 6 m)
  {bedrock}
}}
let wave = scale_motion(earthquake.notification_motion(duration = 10 s), pga = 200 gal)
history life {{ stage {{ gravity() }}; stage shaking {{ equivalent_linear(filter_motion(wave, low_pass = 12 Hz)) }} }}
analysis quake {{
  model = site; history = life; element_size = 0.5 m
  probe top = acceleration(site.top, right)
  probe sway = displacement(site.top, right, relative_to = point(0 m, -16 m))
}}
let column = site_response(site, filter_motion(wave, low_pass = 12 Hz), sublayer = 0.5 m)
output acceleration = peak(quake.top) / column.surface.pga
output sway = peak(quake.sway) / abs(worst_profile(column, 0 m, 16 m).relative_displacement)
"""


@pytest.mark.parametrize("bedrock", ["", "bedrock = elastic(2.8 GPa, 0.33, 21 kN/m^3)"])
def test_level_ground_settles_as_a_column_of_layers_does(tmp_path, bedrock):
    found = outputs(tmp_path, LEVEL_GROUND.format(bedrock=bedrock))
    assert found == approx({"acceleration": 1, "sway": 1}, abs=0.02)


def solved(rcm, program, *settings):
    done = rcm("run", PROGRAMS / f"{program}.rcm", "--json", *(word for each in settings for word in ("--set", each)))
    assert all(each["finished"] and each["worst_residual"] <= 1e-4 for each in done.json["analyses"])
    return {name: output.get("value") for name, output in done.json["outputs"].items()}


@pytest.mark.slow
@pytest.mark.parametrize("slenderness", [7, 3])
def test_in_yamayas_culvert_the_standard_check_is_lowest_and_the_other_two_lie_close(rcm, slenderness):
    """In the paper those two are 5 % and 2 % apart, and the standard check is 0.71 and 0.48 of the lower."""
    found = solved(rcm, "culvert_equivalent_linear", f"slenderness={slenderness}")
    assert found["equivalent_span"] == approx(found["interval"], rel=0.05)
    assert found["standard"] < 0.8 * min(found["equivalent_span"], found["interval"])


@pytest.mark.slow
def test_the_static_route_ranks_the_checks_alike(rcm):
    found = solved(rcm, "culvert_response_displacement")
    assert found["standard"] < 0.8 * min(found["equivalent_span"], found["interval"])


def test_the_report_and_the_fields_show_the_settled_ground_and_too_much_strain_cannot_pass(rcm, tmp_path):
    (program := tmp_path / "column.rcm").write_text(
        "use std.soil (stiff_clay); use std.flexure\n"
        "let pulse = motion([0, 1, 0, -2, 0, 2, 0, -1, 0] * 1 m/s^2, dt = 0.05 s)\n"
        "ground site { width = 2 m; layer(stiff_clay, 6 m) }\n"
        "history life { stage { equivalent_linear(pulse, strain_limit = 0.01 %) } }\n"
        "analysis quake { model = site; history = life; element_size = 1 m\n"
        "  probe sway = displacement(site.top, right) }\n"
        "assess flexure.allowable_drift(peak(quake.sway) / 6 m)\n"
    )
    (verdict,) = rcm("run", program, "--json", "--out", out := tmp_path / "out").json["verdicts"]
    assert verdict["grade"] == "inconclusive" and "in `quake`, layer 1 strains by" in verdict["message"]
    assert rcm("run", program, "--vtu", "--out", out).returncode == 0
    assert "Settled damping" in (out / "report.html").read_text(encoding="utf-8")
    assert b"settled_modulus_ratio" in (out / "fields" / "quake.vtu").read_bytes()
