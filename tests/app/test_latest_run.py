"""The files of the output folder are the latest run's, however that run or the one before it ended."""

import csv
import json
import subprocess
import sys

import pytest

from rcm.lang.readers.table import read_table
from rcm.running import run_program
from rcm.status import Status
from rcm.store import open_results

TABLE = 'output cases = [{id = "a"; force = force}]'


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def listing(out):
    files = (path.relative_to(out).as_posix() for path in out.rglob("*") if path.is_file())
    return sorted(name for name in files if not name.startswith("results/") and name != "latest-run.json")


def report(run):
    return {"report.html": b"a page"}


def test_a_change_of_rules_or_plots_solves_nothing(post, out, monkeypatch):
    run_program(post("light"), out=out)
    monkeypatch.setattr("rcm.solver.analysis.solve", lambda *arguments: pytest.fail("it solved again"))
    more = "assess short(light_shortening, 1 mm)\nplot { x = light.time; y = light.post.shortening }"
    run = run_program(post("light", more=more), out=out)
    assert ([each.grade for each in run.assessment.verdicts], len(run.assessment.plots)) == (["pass", "fail"], 1)


def test_an_earlier_runs_files_go_and_the_users_own_stay(post, out):
    run_program(post("light", more=TABLE), out=out, exports=[report])
    assert listing(out) == ["curves/light.csv", "report.html", "tables/cases.csv"]
    assert read_table(out / "curves" / "light.csv").columns[-1].values[-1] == pytest.approx(0.002)
    (out / "tables" / "mine.csv").touch()
    run_program(post("crushed", more="output cases = [{d = crushed_shortening}]"), out=out)
    assert listing(out) == ["curves/crushed.unfinished.csv", "tables/cases.unfinished.csv", "tables/mine.csv"]
    assert run_program(post("light", more="output slip = 1 m + 1 s"), out=out).status == Status.WRONG_INPUT
    assert listing(out) == ["tables/mine.csv"]
    stored = open_results(out)
    assert (stored.exit_status, stored.analyses, len(stored.others)) == (2, {}, 2)


def test_a_record_cannot_have_other_files_removed(post, out, write):
    mine = [write("mine", "notes.txt"), write("mine", "out/notes.txt")]
    names = ["../notes.txt", "notes.txt", "tables/../notes.txt", str(mine[0])]
    write(json.dumps({"format": 1, "files": names}), "out/latest-run.json")
    run_program(post(), out=out)
    assert all(path.exists() for path in mine)


def test_an_input_is_never_replaced(write, tmp_path):
    survey = write("id,d [mm]\nA,5\n", "tables/rings.csv")
    run = run_program(write('output rings = read_table("tables/rings.csv")'), out=tmp_path)
    assert survey.read_text() == "id,d [mm]\nA,5\n"
    assert "the program reads this file" in run.warnings[0].cause


def test_an_earlier_file_that_cannot_be_removed_is_pointed_out(post, out):
    run_program(post(more=TABLE), out=out)
    (out / "tables" / "cases.csv").unlink()
    (out / "tables" / "cases.csv").mkdir()
    assert "an earlier run's" in run_program(post(), out=out).warnings[0].cause
    assert "an earlier run's" in run_program(post(), out=out).warnings[0].cause


def test_a_fault_in_one_export_costs_nothing_else(post, out):
    run = run_program(post("light"), out=out, exports=[lambda run: {}["planted"], report])
    assert (run.status, list(run.files)) == (Status.OK, ["curves/light.csv", "report.html"])
    assert "KeyError" in run.warnings[0].cause


def test_tables_open_in_a_spreadsheet_and_run_no_formula(write, out):
    write('id,径 [mm],note\n=1+1,-250,"a,""b"""\n＠北,,-\n', "a.csv")
    text = 'output 一覧 = [{id = row.id; 径 = row.径; ok = true; note = row.note} for row in read_table("a.csv")]'
    assert run_program(write(text), out=out).errors == ()
    content = (out / "tables" / "一覧.csv").read_bytes()
    assert content.startswith("\ufeffid,径 [mm],ok,note\r\n".encode())
    first, second = list(csv.reader(content.decode().splitlines()))[1:]
    assert first == ["'=1+1", "-250", "true", 'a,"b"']
    assert (second[0][0], second[1]) == ("'", "")


def test_tables_are_in_the_units_of_the_report_and_read_back_alike(write, out):
    cells = [
        "29.2 yr", "3", "3712.5 mm", "12 kNm", "40 mm^2", "9 m^4", "2 uA/cm^2", "50 ohm*m", "0.1 / 1 yr", "30 deg",
        "1 cm^2/yr", "0.1 mm/yr", "2 m/s^2", "2.4 t/m^3", "5 kNm/rad", "3 kN*m^2", "24 MPa", "8 t", "1 kg*m", "2 m^-1",
    ]  # fmt: skip
    row = "; ".join(f"c{index} = {cell}" for index, cell in enumerate(cells))
    written = run_program(write(f"output plan = [{{ {row} }}]"), out=out)
    headings, values = csv.reader((out / "tables" / "plan.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (headings[:4], values[:4]) == (["c0 [yr]", "c1", "c2 [m]", "c3 [kN·m]"], ["29.2", "3", "3.7125", "12"])
    read = run_program(write(f'output plan = read_table("{out / "tables" / "plan.csv"}")'), out=out.with_name("again"))
    assert read.errors == ()
    assert read.outputs["plan"]["columns"] == {
        name: {"unit": column["unit"], "values": pytest.approx(column["values"], rel=1e-14, abs=0)}
        for name, column in written.outputs["plan"]["columns"].items()
    }


KILLED = """
import os, signal, sys
from rcm import cli
from rcm.store import atomic

def fsync(descriptor, count=[]):
    with open(f"/proc/self/fd/{descriptor}", "rb") as draft:
        count += [1] * draft.read().startswith(b"PK")
    if len(count) == 2:
        os.ftruncate(descriptor, 500)
        os.kill(os.getpid(), signal.SIGKILL)

atomic.os.fsync = fsync
cli.main(sys.argv[1:])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the draft through /proc")
def test_a_run_killed_while_writing_a_result_leaves_nothing_that_reads_as_finished(post, out):
    run_program(post("varied", more=TABLE), {"force": "1 kN"}, out=out, exports=[report])
    words = ["run", post("light", "heavy"), "--out", out, "--workers", "1"]
    assert subprocess.run([sys.executable, "-c", KILLED, *words], check=False).returncode == -9
    stored = open_results(out)
    assert (stored.exit_status, listing(out)) == (None, [])
    assert [(each.finished, each.steps > 0) for each in stored.analyses.values()] == [(True, True), (False, False)]
    again = run_program(post("light", "heavy"), out=out)
    assert ([each.reused for each in again.outcomes], again.warnings) == ([True, False], ())
