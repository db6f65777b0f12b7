"""Exit statuses and JSON, through a real process."""

import csv

import pytest


def test_a_run_that_passes(rcm, post, tmp_path):
    done = rcm("run", post("light"), "--json")
    assert done.returncode == 0
    run = done.json
    assert (run["format"], run["exit_status"], run["errors"], run["warnings"]) == (1, 0, [], [])
    assert run["outputs"] == {"light_shortening": {"value": pytest.approx(0.002, rel=1e-6), "unit": "m"}}
    [verdict], [analysis] = run["verdicts"], run["analyses"]
    assert (verdict["rule"], verdict["grade"], verdict["message"]) == ("short", "pass", "short enough")
    assert (analysis["name"], analysis["finished"], analysis["reused"]) == ("light", True, False)
    assert 0 <= analysis["worst_residual"] < 1e-3
    assert analysis["seconds"] > 0

    assert tmp_path / analysis["curves"] == tmp_path / "post.out" / "curves" / "light.csv"
    rows = list(csv.DictReader((tmp_path / analysis["curves"]).read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == analysis["steps"] + 1
    assert float(rows[-1]["shortening [m]"]) == run["outputs"]["light_shortening"]["value"]


def test_a_failed_rule_exits_1(rcm, post):
    done = rcm("run", post("varied"), "--set", "force=300 kN", "--json")
    assert done.returncode == 1
    assert done.json["parameters"]["force"] == {"value": 300e3, "unit": "N"}
    assert done.json["outputs"]["varied_shortening"]["value"] == pytest.approx(0.006, rel=1e-6)
    assert done.json["verdicts"][0]["grade"] == "fail"


def test_an_unfinished_analysis_exits_3_even_beside_a_failed_rule(rcm, post):
    done = rcm("run", post("crushed", "varied"), "--set", "force=300kN", "--json", "--workers", "1")
    assert done.returncode == 3
    assert [verdict["grade"] for verdict in done.json["verdicts"]] == ["inconclusive", "fail"]
    crushed, varied = done.json["analyses"]
    assert (crushed["finished"], crushed["interrupted"], varied["finished"]) == (False, False, True)
    assert "stage `push`" in crushed["stopped"]
    assert done.json["outputs"]["crushed_shortening"]["partial"] is True
    assert "partial" not in done.json["outputs"]["varied_shortening"]


@pytest.mark.parametrize("workers", ["1", "2"])
def test_a_mechanism_is_located_and_exits_2(rcm, post, workers):
    path = post("freed", "endless")
    done = rcm("run", path, "--json", "--workers", workers)
    assert done.returncode == 2
    [error] = done.json["errors"]
    assert path.read_text().splitlines()[error["line"] - 1].startswith("structure post")
    assert error["message"] in done.stderr
    assert (done.json["outputs"], done.json["verdicts"]) == ({}, [])


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_wrong_program_exits_2_with_every_error(rcm, write, command):
    write("output a = 1 m + 1 s\noutput b = missing\n")
    done = rcm(command, "program.rcm", "--json")
    assert done.returncode == 2
    assert [(error["file"], error["line"]) for error in done.json["errors"]] == [("program.rcm", 1), ("program.rcm", 2)]
    assert "program.rcm:2:12: error" in done.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", "absent.rcm"], "no such file"),
        (["run", "."], "folder"),
        (["run"], "FILE"),
        (["program.rcm"], "a command must come before"),
        (["solve", "program.rcm"], "invalid choice"),
        (["run", "program.rcm", "--fast"], "--fast"),
        (["run", "program.rcm", "--workers", "0"], "1 or more"),
        (["run", "program.rcm", "--set", "span"], "NAME=VALUE"),
        (["run", "program.rcm", "--set", "spam=2m"], "spam"),
        (["run", "program.rcm", "--set", "span=2kN"], "length"),
        (["run", "program.rcm", "--set", "span=2m", "--set", "span=3m"], "two values"),
    ],
)
def test_a_wrong_command_line_exits_2_with_json(rcm, write, words, cause):
    write("param span = 1 m\n")
    done = rcm(*words, "--json")
    assert (done.returncode, done.json["exit_status"]) == (2, 2)
    assert cause in done.json["errors"][0]["message"]
    assert cause in done.stderr


def test_paths_follow_the_program_unless_they_are_set(rcm, write, tmp_path):
    write('param survey = "a.csv"\noutput rings = read_table(survey)\n', "models/survey.rcm")
    write("id,d [mm]\nbeside,1000\n", "models/a.csv")
    write("id,d [mm]\n001,\n002,500\n", "a.csv")
    assert rcm("run", "models/survey.rcm", "--json").json["outputs"]["rings"]["columns"]["id"] == {"values": ["beside"]}
    assert rcm("run", "models/survey.rcm", "--set", "survey=a.csv", "--json").json["outputs"]["rings"] == {
        "columns": {"id": {"values": ["001", "002"]}, "d": {"unit": "m", "values": [None, 0.5]}}
    }
    assert (tmp_path / "survey.out" / "tables" / "rings.csv").is_file()


def test_a_bad_table_is_located_in_the_program_and_in_the_table(rcm, write):
    write("id,d [mm]\nA,wide\n", "a.csv")
    done = rcm("check", write('\nlet survey = read_table("a.csv")\n').name)
    assert done.returncode == 2
    assert "program.rcm:2:" in done.stderr
    assert 'a.csv, row 2, column "d [mm]": "wide" is not a number' in done.stderr


def test_check_solves_nothing_and_loads_no_heavy_library(rcm, post, tmp_path):
    done = rcm("check", post("endless"), "--set", "force=1kN", PYTHONPROFILEIMPORTTIME="1")
    assert done.returncode == 0
    assert "no errors; 1 analysis" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "rcm.cli" in imported
    assert not imported & {"numpy", "scipy", "numba", "rich", "openpyxl"}
    assert not (tmp_path / "post.out").exists()


def test_ir_shows_each_analysis_in_si(rcm, post):
    light, twin, varied = rcm("ir", post("light", "twin", "varied"), "--set", "force=2kN").json["analyses"]
    assert light["digest"] == twin["digest"] != varied["digest"]
    assert (varied["name"], varied["ir"]["stages"][0]["actions"][0]["force"]) == ("varied", 2000.0)
