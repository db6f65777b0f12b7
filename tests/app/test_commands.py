import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from rcm import cli
from rcm.starters import starter_names

ROOT = Path(__file__).resolve().parents[2]


def test_version(rcm):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert rcm("--version").stdout.strip() == f"rcm {version}"


@pytest.mark.parametrize("command", [[], ["run"], ["check"], ["ir"], ["new"], ["repl"], ["draw"], ["fmt"], ["lsp"]])
def test_help(command, capsys):
    with pytest.raises(SystemExit) as left:
        cli.main([*command, "--help"])
    assert left.value.code == 0
    assert capsys.readouterr().out.startswith(" ".join(["usage: rcm", *command]))


def test_importing_the_package_loads_nothing_else():
    code = "import sys, rcm; print([name for name in sys.modules if name.startswith(('rcm', 'lark', 'numpy'))])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "['rcm']"


def test_each_starter_is_its_example_program(rcm, tmp_path):
    assert starter_names() == ["culvert", "inspection", "joint", "tunnel"]
    for name in starter_names():
        assert rcm("new", name).returncode == 0
        for path in tmp_path.glob(f"{name}.*"):
            assert path.read_bytes() == (ROOT / "programs" / path.name).read_bytes()
        assert rcm("check", f"{name}.rcm").returncode == 0


@pytest.mark.parametrize(
    ("given", "written"), [("a/線 3.rcm", "a/線 3.rcm"), ("a/", "a/tunnel.rcm"), (".", "tunnel.rcm")]
)
def test_new_takes_a_file_or_a_folder(rcm, tmp_path, given, written):
    assert rcm("new", "tunnel", given).returncode == 0
    assert (tmp_path / written).is_file()


@pytest.mark.parametrize("name", ["tunnel.rcm", "inspection.csv"])
def test_new_never_overwrites(rcm, write, tmp_path, name):
    mine = write("# mine", name)
    done = rcm("new", mine.stem)
    assert done.returncode == 2
    assert f"{name}: error: the file already exists" in done.stderr
    assert (mine.read_text(), list(tmp_path.iterdir())) == ("# mine", [mine])


@pytest.mark.parametrize(("fault", "status"), [(ZeroDivisionError("planted"), 4), (KeyboardInterrupt(), 130)])
def test_a_fault_of_ours_never_reads_as_a_verdict(monkeypatch, capsys, fault, status):
    def fail(*arguments):
        print("a stray line")
        raise fault

    monkeypatch.delenv("RCM_TRACEBACK", raising=False)
    monkeypatch.setattr("rcm.lang.load", fail)
    assert cli.main(["run", "any.rcm", "--json"]) == status
    printed = capsys.readouterr()
    assert json.loads(printed.out)["exit_status"] == status
    assert str(fault) in printed.err
    assert "Traceback" not in printed.err


def test_a_broken_installation_never_reads_as_a_verdict(rcm, write):
    write("raise ImportError('planted')", "broken/lark.py")
    done = rcm("check", write("output a = 1\n"), PYTHONPATH="broken", RCM_TRACEBACK="")
    assert done.returncode == 4
    assert "planted" in done.stderr
