from pathlib import Path

import pytest
from pytest import approx

NETWORK = Path(__file__).resolve().parents[2] / "programs" / "network.rcm"
YEAR = 365.25 * 86400
HEADINGS = (
    "id,horizontal_diameter,vertical_diameter,outer_diameter,thickness,strength,bar,bar_spacing,bar_cover,"
    "cover,base_depth,shear_modulus,shear_strength,unit_weight,age,settlement_rate,rust_rate"
)
# One section, written without std.maintenance. It settles by `past` in 40 years, and then by 3 mm a year.
PLAIN = """
use std.prop
use std.rebar (D13, SD345)
use std.tunnel
param past = 0 m
param wait = 1 yr
param propped_for = 0 yr
let layer = bars(D13, SD345, spacing = 125 mm, cover = 40 mm)
structure bare = tunnel.ring(4.2 m, 250 mm, concrete(42 MPa), inner = layer, outer = layer)
structure propped = prop.central(bare, prop.pipe(114.3 mm, 4.5 mm), steel(235 MPa), 1.8 m)
soil clay { shear_modulus = 20 MPa; shear_strength = 100 kPa; unit_weight = 16 kN/m^3 }
ground site { layer(clay, 21 m); bury(if propped_for > 0 then propped else bare, cover = 10 m) }
corrosion_rate rust { bars = bare.inner; penetration_rate = 5 um/yr; within = arc(270 deg, 90 deg) }
history life {
  stage { gravity() }
  stage so_far { corrode(rust, over = 40 yr); settle(site, by = past) }
  stage { corrode(rust, over = wait); settle(site, by = 3 mm/yr * wait) }
  if propped_for > 0 {
    stage propping = prop.install(propped)
    stage { corrode(rust, over = propped_for); settle(site, by = 3 mm/yr * propped_for) }
  }
}
analysis service { model = site; history = life; element_size = 550 mm }
output today = last(during(service.ellipticity, life.so_far))
output growth = last(service.ellipticity) - today
"""


def row(name, horizontal, vertical, thickness=250, base=21):
    return f"{name},{horizontal},{vertical},4200,{thickness},42,D13,125,40,10,{base},20,100,16,40,3,5"


@pytest.fixture
def planned(rcm, tmp_path):
    """Gives the exit status, and the rows of the plan by their ids, in order."""

    def run(rows, *settings):
        (tmp_path / "line.csv").write_text("\n".join([HEADINGS, *rows]))
        words = [word for each in ("survey=line.csv", "element_size=550mm", *settings) for word in ("--set", each)]
        done = rcm("run", NETWORK, "--json", "--workers", "1", *words)
        columns = done.json["outputs"]["plan"]["columns"]
        assert [columns[name]["unit"] for name in ("act_year", "limit_year", "prop_year")] == ["s"] * 3
        assert columns["priority"]["values"] == list(range(1, len(columns["id"]["values"]) + 1))
        found = zip(*(column["values"] for column in columns.values()), strict=True)
        return done, {each[0]: dict(zip(columns, each, strict=True)) for each in found}

    return run


@pytest.fixture
def plain(rcm, tmp_path):
    def run(past, wait, propped_for=0):
        (tmp_path / "plain.rcm").write_text(PLAIN)
        settings = f"past={past}m", f"wait={wait}s", f"propped_for={propped_for}s"
        done = rcm("run", "plain.rcm", "--json", *(word for each in settings for word in ("--set", each)))
        return [done.json["outputs"][name]["value"] for name in ("today", "growth")]

    return run


def test_a_forecast_goes_on_from_the_measured_state_and_bad_rows_stop_no_other(planned, plain):
    rows = [
        row("sound", 3708, 3692),
        row("blank", 3700, ""),
        row("tall", 3680, 3720),
        row("thin", 3740, 3660, thickness=-250),
        row("zero", 3700, 0),
        row("unstudied", 3700, 3700),
    ]
    done, plan = planned(rows, "sections=5", "horizon=10yr")
    assert done.returncode == 3
    assert [(name, each["grade"], each["action"].split(":")[0], each["limit_year"]) for name, each in plan.items()] == [
        ("thin", "fail", "correct the row", 0),
        ("tall", "watch", "investigate", None),
        ("blank", "inconclusive", "measure", None),
        ("zero", "inconclusive", "correct the row", None),
        ("sound", "pass", "none", None),
    ]
    measured, sound = 1 - 3692 / 3708, plan["sound"]
    today, growth = plain(sound["past_settlement"], 10 * YEAR)
    assert today == approx(measured, abs=0.0005)
    assert sound["final_ellipticity"] - measured == approx(growth, rel=0.02)


@pytest.mark.slow
def test_the_limit_and_the_last_year_to_prop_are_those_of_a_plain_analysis(planned, plain):
    done, plan = planned([row("A", 3731, 3669)], "horizon=25yr")
    found, left = plan["A"], 0.02 - (1 - 3669 / 3731)
    assert (done.returncode, found["grade"], found["action"]) == (0, "watch", "prop")
    past, year = found["past_settlement"], found["prop_year"]
    assert plain(past, found["limit_year"])[1] == approx(left, rel=0.05)
    assert plain(past, year, 25 * YEAR - year)[1] < left < plain(past, year + YEAR, 24 * YEAR - year)[1]


@pytest.mark.slow
def test_no_year_is_made_up(planned):
    rows = [row("late", 3737, 3664), row("past", 3740, 3660), row("flat", 3730, 3670, base=40)]
    done, plan = planned(rows)
    assert done.returncode == 1
    assert [(name, each["action"], each["prop_year"]) for name, each in plan.items()] == [
        ("past", "rebuild or reroute", None),
        ("late", "no year will do: props do not hold it", None),
        ("flat", "investigate: too flat for the model", None),
    ]
    assert plan["past"]["limit_year"] == 0 < plan["late"]["limit_year"] < 5 * YEAR
    assert plan["flat"]["limit_year"] is None
