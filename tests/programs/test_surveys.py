"""The programs that judge from measurements alone, on tables whose answers are known by construction."""

import re
from datetime import date, timedelta
from math import cos, radians, sin
from pathlib import Path

import pytest

from rcm.lang import ProgramError, load, output_json, render

ROOT = Path(__file__).parents[2]
PROGRAMS = ROOT / "programs"
DIAMETERS = "horizontal_diameter [mm],vertical_diameter [mm]"
HEADINGS = {
    "inspection": ("survey", f"id,{DIAMETERS}"),
    "projection": ("readings", f"id,date,{DIAMETERS}"),
    "scanned_sections": ("scan", "id,x [m],y [m]"),
}


@pytest.fixture
def judge(tmp_path):
    """The columns of the program's first table, with the ranges that were left, and the verdicts."""

    def judge(name, lines, heading=None):
        parameter, usual = HEADINGS[name]
        (tmp_path / "table.csv").write_text("\n".join([heading or usual, *lines]), encoding="utf-8")
        assessment = load(PROGRAMS / f"{name}.rcm", {parameter: str(tmp_path / "table.csv")}).judge({})
        table = output_json(next(iter(assessment.outputs.values())))
        columns = {name: column["values"] for name, column in table["columns"].items()}
        return columns | {"outside": " ".join(table.get("outside", ()))}, assessment.verdicts

    return judge


def test_rings_are_ranked_and_each_is_assessed_by_name(judge):
    lines = ["007,3700,3700", "2,3700,", "3,3000,2970", "4,3430,3500", "5,3.7,3.7", "6,6000,5900"]
    rings, verdicts = judge("inspection", lines)
    assert rings["id"] == ["4", "6", "3", "007", "5", "2"]
    assert rings["grade"] == ["fail", "act", "watch", "pass", "inconclusive", "inconclusive"]
    assert rings["ellipticity"] == pytest.approx([0.02, 1 / 60, 0.01, 0, 0, None])
    assert rings["safety_factor"] == pytest.approx([1, 1.2, 2, 20000, 20000, None])
    assert [(each.subject, each.grade) for each in verdicts] == list(zip(rings["id"], rings["grade"], strict=True))
    assert "horizontal is 3.7 mm" in verdicts[4].message


def test_a_failed_ring_sets_the_exit_status(rcm, tmp_path):
    lines = [f"{ring},3700,{3600 if ring == 77 else 3690}" for ring in range(100)]
    (tmp_path / "s.csv").write_text("\n".join(["ID,Horizontal Diameter,Vertical Diameter", *lines]))
    done = rcm("run", PROGRAMS / "inspection.rcm", "--set", "survey=s.csv", "--json")
    assert (done.returncode, done.json["outputs"]["rings"]["columns"]["id"]["values"][0]) == (1, "77")


@pytest.mark.parametrize(
    ("name", "lines", "cause"),
    [
        ("inspection", ["A,3700,3690", "B,0,3690"], "above zero"),
        ("inspection", ["A,3700,3690", "B,3700,-3690"], "above zero"),
        ("inspection", ["A,3700,3690", ",3700,3690"], "`id` is blank"),
        ("projection", ["A,2020-01-01,3700,3690", "A,,3700,3690"], "`date` is blank"),
        ("projection", ["A,2020-01-01,3700,3690", "A,spring,3700,3690"], '"spring" is not a date'),
    ],
)
def test_an_impossible_row_is_named(judge, name, lines, cause):
    with pytest.raises(ProgramError) as raised:
        judge(name, lines)
    message = render(raised.value.diagnostics[0])
    assert cause in message and "row 3" in message


def day(count):
    return str(date(2010, 1, 1) + timedelta(days=count))


def readings(ring, *narrowings):
    """One each 1,000 days. Of a 6,000 mm bore, the grades start at narrowings of 60, 100 and 120 mm."""
    return [
        f"{ring},{day(1000 * turn)},{6000 + min(each, 0)},{6000 - max(each, 0)}" for turn, each in enumerate(narrowings)
    ]


def outlook(judge, lines):
    table, _ = judge("projection", lines)
    return [table[name][0] for name in ("trend", "watch_from", "act_from", "fail_from")], table


@pytest.mark.parametrize(
    ("narrowings", "expected", "outside"),
    [
        ((10, 30, 50), ["changing", day(2500), day(4500), day(5500)], ""),
        ((-10, -30, -50), ["changing", day(2500), day(4500), day(5500)], ""),
        ((-30, 10, 50), ["changing", day(2250), day(3250), day(3750)], ""),
        ((50, 70, 90), ["changing", day(1000), day(2500), day(3500)], ""),
        ((10, 20, 30), ["changing", day(5000), day(9000), day(11000)], "within_horizon is false"),
        ((20, 20, 20), ["steady", None, None, None], ""),
        ((20, 70), ["too few readings", day(1000), None, None], ""),
    ],
)
def test_dates_follow_the_line(judge, narrowings, expected, outside):
    found, table = outlook(judge, readings("A", *narrowings)[::-1])
    assert found == expected
    assert outside in table["outside"] and bool(outside) == bool(table["outside"])


@pytest.mark.parametrize(
    ("narrowings", "state"), [((10, 11, 12, 13, 30, 50), "speeding up"), ((20, 9, 30, 22), "steady")]
)
def test_a_line_that_the_readings_do_not_bear_out_is_marked(judge, narrowings, state):
    found, table = outlook(judge, readings("A", *narrowings))
    assert found[0] == state and found[1] and f'state is "{state}"' in table["outside"]


def test_a_blank_latest_reading_is_no_pass_and_hides_no_failure(judge):
    lines = [*readings("A", 10), *readings("B", 130), *(f"{ring},{day(9)},6000," for ring in "ABC")]
    assert judge("projection", lines)[0]["grade"] == ["inconclusive", "fail", "inconclusive"]


@pytest.mark.parametrize("spelling", ["{:%Y/%m/%d}", "{:%d.%m.%Y}", "{:%b %d %Y}", "{:%Y%m%d}", "era", "serial"])
def test_dates_however_spelt(judge, spelling):
    def spelt(match):
        when = date.fromisoformat(match[0])
        era = f"平成{when.year - 1988}年{when.month}月{when.day}日"
        return {"era": era, "serial": str((when - date(1899, 12, 30)).days)}.get(spelling) or spelling.format(when)

    lines = [re.sub(r"\d+-\d+-\d+", spelt, line) for line in readings("A", 10, 30, 50)]
    assert outlook(judge, lines)[0] == ["changing", day(2500), day(4500), day(5500)]


def scan(ring, degrees, radius=lambda degree: 2):
    return [f"{ring},{radius(d) * cos(radians(d))},{radius(d) * 0.995 * sin(radians(d))}" for d in degrees]


@pytest.mark.parametrize(
    ("lines", "outside"),
    [
        (scan("A", range(0, 180, 5)), "coverage"),
        (scan("A", range(0, 360, 40)), "points_kept"),
        (scan("A", range(0, 360, 5), lambda d: 2 + 0.2 * (60 <= d < 120)), "share_beyond"),
        (scan("A", range(0, 360, 5), lambda d: 2 - 0.3 * (d % 45 < 20)), "share_astray"),
        (scan("A", range(0, 360, 5), lambda d: 2 + 0.03 * cos(radians(6 * d))), "scatter"),
    ],
)
def test_a_scan_that_cannot_support_its_fit_does_not_pass(judge, lines, outside):
    rings, _ = judge("scanned_sections", [*lines, *scan("B", range(-40, 221, 5)), "B,0.5,0.5", "B,,"])
    assert outside in rings["outside"]
    assert rings["grade"][0] != "pass"
    assert (rings["grade"][1], rings["strays"][1], rings["ellipticity"][1]) == ("pass", 1, pytest.approx(0.005))


@pytest.mark.parametrize("name", HEADINGS)
def test_each_program_runs_on_its_own_table_within_its_ranges(name):
    assessment = load(PROGRAMS / f"{name}.rcm").judge({})
    assert assessment.verdicts and not any(output.outside for output in assessment.outputs.values())
