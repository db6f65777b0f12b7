import csv
import dataclasses
import errno
import json
import re

import numpy as np
import pytest

from rcm import lang
from rcm.running import run_program
from rcm.solver.results import Result
from rcm.status import Status
from rcm.store import OutputFolder
from rcm.store.curves import curves_csv
from rcm.store.spreadsheet import file_stem


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def folder(out, warnings):
    return OutputFolder(out, warnings.append)


@pytest.fixture
def analysis(post):
    return lang.load(post("light")).analyses["light"]


def made_up(steps=2, probe="shortening", **rest):
    ramp = np.arange(steps + 1) / 3
    series = {"time": ramp, "settlement": -ramp, "residual": ramp * 1e-9, probe: ramp}
    return Result(series=series, stage=np.zeros(steps + 1, dtype=np.int64), seconds=1.5, **rest)


def names(folder):
    return sorted(re.sub("[0-9a-f]{32}", "KEY", path.name) for path in folder.iterdir())


def test_a_result_comes_back_exactly_and_numpy_opens_it(folder, analysis, out):
    saved = made_up(notes=("注意",), fields={"quads": np.array([[0, 1, 2, 3]], dtype=np.int32)})
    folder.save_result("light", analysis, saved)
    np.testing.assert_equal(dataclasses.asdict(folder.finished_result(analysis)), dataclasses.asdict(saved))
    with np.load(next((out / "results").iterdir()), allow_pickle=False) as archive:
        header = json.loads(archive["header.json"])
        assert (header["format"], header["finished"]) == (1, True)
        assert header["series"][3] == {"name": "shortening", "unit": "m"}
        np.testing.assert_equal(archive["series/3"], saved.series["shortening"])


def test_only_a_change_to_the_model_or_the_solver_solves_again(post, out, monkeypatch):
    def reused(path, **settings):
        return run_program(path, settings, out=out).outcomes[0].reused

    assert not reused(post("varied"))
    assert reused(post("varied", more="assess short(varied_shortening, 1 mm)"), force="0.1 MN")
    assert not reused(post("varied"), force="101 kN")
    monkeypatch.setattr("rcm.store.format.solver_version", lambda: "another")
    assert not reused(post("varied"))


def test_kept_steps_are_never_read_as_finished(folder, analysis, out, warnings):
    folder.save_result("light", analysis, made_up(stopped="interrupted", interrupted=True))
    assert names(out / "results") == ["KEY.unfinished.npz"]
    assert folder.finished_result(analysis) is None
    [kept] = (out / "results").iterdir()
    kept.rename(str(kept).replace(".unfinished", ""))
    assert folder.finished_result(analysis) is None
    assert "did not finish" in warnings[0].cause


def test_the_longest_attempt_is_kept_until_one_finishes(folder, analysis, out):
    for steps in (5, 1):
        folder.save_result("light", analysis, made_up(steps, stopped="interrupted"))
    with np.load(next((out / "results").iterdir())) as archive:
        assert len(archive["stage"]) == 6
    folder.save_result("light", analysis, made_up(9))
    assert names(out / "results") == ["KEY.npz"]


def test_no_damaged_byte_changes_an_answer(folder, analysis, out):
    saved = made_up()
    folder.save_result("light", analysis, saved)
    [path] = (out / "results").iterdir()
    whole = path.read_bytes()
    for position in range(0, len(whole), 3):
        path.write_bytes(whole[:position] + bytes([whole[position] ^ 0x41]) + whole[position + 1 :])
        if (loaded := folder.finished_result(analysis)) is not None:
            np.testing.assert_equal(dataclasses.asdict(loaded), dataclasses.asdict(saved))
        path.write_bytes(whole[:position])
        assert folder.finished_result(analysis) is None


def test_a_damaged_result_is_set_aside_and_solved_again(post, out):
    run_program(post("light"), out=out)
    next((out / "results").iterdir()).write_bytes(b"ruined")
    run = run_program(post("light"), out=out)
    assert (run.status, run.outcomes[0].reused) == (Status.OK, False)
    assert "damaged" in run.warnings[0].cause
    assert names(out / "results") == ["KEY.damaged", "KEY.npz"]


def test_another_analysis_result_is_not_taken(folder, post, out, warnings):
    light, heavy = lang.load(post("light", "heavy")).analyses.values()
    folder.save_result("light", light, made_up())
    [lights] = (out / "results").iterdir()
    folder.save_result("light", heavy, made_up())
    [heavys] = set((out / "results").iterdir()) - {lights}
    lights.replace(heavys)
    assert folder.finished_result(heavy) is None
    assert "another analysis" in warnings[0].cause


def test_a_chosen_folder_that_cannot_be_written_is_refused_before_solving(post, out):
    out.write_text("mine")
    run = run_program(post("endless"), out=out)
    assert (run.status, run.outcomes) == (Status.WRONG_INPUT, ())
    assert run.errors[0].cause == "the output folder cannot be written: it is a file"
    assert out.read_text() == "mine"


def test_a_default_folder_that_cannot_be_written_loses_no_answer(post, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "post.out").touch()
    run = run_program(post("light"))
    assert (run.status, run.assessment.verdicts[0].grade) == (Status.OK, "pass")
    assert "cannot be written" in run.warnings[0].cause


def test_a_full_disk_loses_no_answer_and_leaves_no_part_of_a_file(post, out, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("rcm.store.atomic.os.fsync", full)
    run = run_program(post("light"), out=out)
    assert (run.status, run.outcomes[0].curves) == (Status.OK, None)
    assert ["No space left" in warning.cause for warning in run.warnings] == [True]
    assert not [path for path in out.rglob("*") if path.is_file()]


def test_file_names_are_safe_and_distinct():
    hostile = [
        "a",
        "A",
        "a/b",
        "a_b",
        "a.b",
        "../../a",
        "",
        "con",
        "NUL",
        "runs[S33].test",
        "常時",
        "x" * 300,
        "x" * 301,
    ]
    stems = [file_stem(name) for name in hostile]
    assert len({stem.lower() for stem in stems}) == len(hostile)
    assert all(re.fullmatch(r"\w[\w~-]{0,70}", stem) and stem.lower() not in ("con", "nul") for stem in stems)
    assert (file_stem("service"), file_stem("常時")) == ("service", "常時")


def test_users_text_is_no_formula_in_a_spreadsheet(analysis):
    stage, probe = dataclasses.replace(analysis.stages[0], name="=1+1"), analysis.probes[0]
    analysis = dataclasses.replace(analysis, stages=(stage,), probes=(dataclasses.replace(probe, name="@x"),))
    headings, _, row, _ = csv.reader(curves_csv(analysis, made_up(probe="@x")).decode("utf-8-sig").splitlines())
    assert (headings[-1], row[1], float(row[3])) == ("'@x [m]", "'=1+1", -1 / 3)
