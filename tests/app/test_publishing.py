"""Which files each command writes."""

import meshio
import pytest

from rcm import cli

JUDGED = "output rows = [{ d = 1 mm }]\nassess short(force / 50 kN * 1 mm)"


def test_the_report_is_written_unless_declined_and_never_outlives_its_run(rcm, post, tmp_path):
    program, report = post(more=JUDGED), tmp_path / "post.out" / "report.html"
    for words, written in (([], True), (["--json"], False), (["--json", "--report"], True), (["--no-report"], False)):
        done = rcm("run", program, *words)
        assert (done.returncode, done.stderr) == (0, "")
        assert (report.exists(), "report.html" in done.stdout) == (written, written)
        assert not written or "short enough" in report.read_text(encoding="utf-8")


def test_json_with_nothing_to_store_makes_no_folder_and_loads_no_heavy_library(rcm, write, tmp_path):
    done = rcm("run", write("output a = 1"), "--json", PYTHONPROFILEIMPORTTIME="1")
    assert not {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()} & {"numpy", "jinja2"}
    assert (done.json["files"], list(tmp_path.glob("*.out"))) == ([], [])


def test_fields_are_exported_on_request(post, tmp_path):
    assert cli.main(["run", str(post("light", "crushed")), "--vtu", "--json", f"--out={tmp_path}", "--workers=1"]) == 3
    assert sorted(path.name for path in (tmp_path / "fields").iterdir()) == ["crushed.unfinished.vtu", "light.vtu"]
    moved = meshio.read(tmp_path / "fields" / "light.vtu").point_data["displacement"]
    assert moved[:, 1].min() == pytest.approx(-0.002)


def test_a_model_is_drawn_without_being_solved(post, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    post("endless")
    assert cli.main(["draw", "post.rcm"]) == cli.main(["draw", "post.rcm", "図.png"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["post.drawing.html", "post.rcm", "図.png"]
    for words, cause in (
        (["post.rcm"], "this kind of file"),
        (["図.png/a.svg"], "cannot be written"),
        (["--analysis", "other"], "no analysis `other`"),
    ):
        assert cli.main(["draw", "post.rcm", *words]) == 2
        assert cause in capsys.readouterr().err
