"""Opening stored results. The folders in stored/ were written by past releases, and must never be written again."""

import io
import json
import pickle
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

from rcm.errors import Error
from rcm.running import run_program
from rcm.store import open_results
from rcm.store.format import FORMAT

STORED = Path(__file__).parent / "stored"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(STORED / f"format-{FORMAT}", tmp_path / "copy"))


@pytest.fixture
def file(folder):
    """The result of the latest run's finished analysis."""
    key = json.loads((folder / "latest-run.json").read_text())["analyses"][0]["key"]
    return folder / "results" / f"{key}.npz"


def members(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(file, changes):
    content = members(file) | changes
    with zipfile.ZipFile(file, "w") as archive:
        for name, member in content.items():
            archive.writestr(name, member)


def with_header(file, **changes):
    rewrite(file, {"header.json": json.dumps(json.loads(members(file)["header.json"]) | changes)})


def assert_whole(stored):
    """The post shortens by F L / (E A), which is 2 mm for each 100 kN, under a stress of F / A."""
    assert (stored.program, stored.exit_status, stored.settings) == ("post.rcm", 3, {"force": "200kN"})
    force, label, limits, checked = stored.parameters.values()
    assert (force.to("kN"), label, list(limits.to("mm")), checked) == (200, "北の柱", [1, 5], True)
    assert list(stored.analyses) == ["常時", "crushed"]
    post, crushed = stored.analyses.values()
    assert (post.finished, post.stages, post.stage[-1]) == (True, ("first", "追加"), "追加")
    units = {name: series.unit for name, series in post.series.items()}
    assert units == {"time": "s", "settlement": "m", "residual": "", "shortening": "m"}
    shortening = post.series["shortening"]
    assert (len(shortening), shortening.partial) == (post.steps + 1, False)
    assert shortening[post.stage == "first"][-1].to("mm") == pytest.approx(4)
    assert shortening[-1].to("mm") == pytest.approx(5)
    assert post.fields["stress"][:, 1].to("MPa") == pytest.approx([-5, -5])
    assert post.fields["nodes"][post.fields["quads"]].max().to("m") == 1
    assert post.ir["stages"][1]["actions"][0]["force"] == 50e3
    assert (crushed.finished, crushed.series["shortening"].partial) == (False, True)
    assert "its displacements run away" in crushed.stopped
    [earlier] = stored.others
    assert open_results(earlier).analyses["常時"].series["shortening"][-1].to("mm") == pytest.approx(3)


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_every_format_ever_written_opens_whole(version):
    assert_whole(open_results(STORED / f"format-{version}"))


def test_what_is_written_today_has_the_keys_of_its_format_and_opens_whole(tmp_path, monkeypatch, folder, file):
    monkeypatch.chdir(STORED)
    for settings in ({}, {"force": "200kN"}):
        run_program("post.rcm", settings, out=tmp_path / "out", workers=1)
    assert_whole(open_results(tmp_path / "out"))
    then, now = (json.loads((each / "latest-run.json").read_text()) for each in (folder, tmp_path / "out"))
    assert then.keys() <= now.keys()
    with np.load(tmp_path / "out" / "results" / f"{now['analyses'][0]['key']}.npz", allow_pickle=False) as archive:
        assert json.loads(members(file)["header.json"]).keys() <= json.loads(archive["header.json"]).keys()
        assert not any(archive[name].dtype.hasobject for name in archive if name != "header.json")


def test_neither_the_solver_nor_its_ir_need_be_known(file):
    with_header(file, solver="long gone", analysis={"kind": "Unheard"}, notes=["注意"], added_later=1)
    [analysis] = open_results(file).analyses.values()
    assert (analysis.name, analysis.solver, analysis.notes) == ("常時", "long gone", ("注意",))
    assert analysis.series["shortening"][-1].to("mm") == pytest.approx(5)


def test_a_newer_format_is_refused_as_such(folder, file):
    with_header(file, format=FORMAT + 1, series="laid out in a new way")
    with pytest.raises(Error, match=f"(?s){file.name}.*in format {FORMAT + 1}, from a newer rcm.*upgrade rcm"):
        open_results(folder)
    (folder / "latest-run.json").write_text(json.dumps({"format": FORMAT + 1}))
    with pytest.raises(Error, match=r"latest-run\.json.*from a newer rcm"):
        open_results(folder)


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (lambda file: file.write_bytes(file.read_bytes()[:-30]), "damaged"),
        (lambda file: file.write_bytes(b""), "damaged"),
        (lambda file: with_header(file, finished=False), "damaged"),
        (lambda file: with_header(file, digest="0"), "another analysis"),
        (lambda file: file.unlink(), "no such file"),
        (lambda file: (file.parents[1] / "latest-run.json").write_text('{"format": 1'), "damaged"),
        (lambda file: (file.parents[1] / "latest-run.json").write_text('{"format": 1}'), "damaged"),
    ],
)
def test_a_damaged_folder_is_refused(folder, file, harm, cause):
    harm(file)
    with pytest.raises(Error, match=cause) as raised:
        open_results(folder)
    assert Path(raised.value.messages[0].file).is_relative_to(folder)


def test_a_pickle_in_a_file_is_never_loaded(file, monkeypatch):
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], dtype=object))
    rewrite(file, {"fields/0.npy": pickled.getvalue()})
    monkeypatch.setattr(pickle, "load", lambda *arguments, **options: pytest.fail("a pickle was loaded"))
    with pytest.raises(Error, match="damaged"):
        open_results(file)


def test_a_folder_with_no_run_on_record(folder, tmp_path):
    (folder / "latest-run.json").unlink()
    stored = open_results(folder)
    assert (stored.analyses, len(stored.others)) == ({}, 3)
    with pytest.raises(Error, match="holds no stored results"):
        open_results(tmp_path)
