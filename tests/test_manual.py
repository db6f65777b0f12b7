"""The tutorial, the quick start and the Python page are true: each is followed, and what it shows is compared."""

import ast
import io
import re
import shlex
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import openpyxl
import pytest

import rcm
from rcm import cli

DOCS = Path(__file__).parents[1] / "docs"
NUMBER = r"\d+\.\d+"


def blocks(page):
    """Each code block, after the line that introduces it."""
    return re.findall(r"([^\n]*)\n\n```(\w+)\n(.*?)(?=```)", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def assert_shown(shown, printed):
    """`...` stands for anything. The last figure of a solver's answer may differ from machine to machine."""
    pieces = re.split(rf"(\n?\.\.\.\n?|{NUMBER})", shown.strip())
    wild = [f"({NUMBER})" if re.fullmatch(NUMBER, each) else ".*?" for each in pieces]
    pattern = "".join(wild[index] if index % 2 else re.escape(each) for index, each in enumerate(pieces))
    found = re.fullmatch(pattern, printed.strip().replace("\\", "/"), re.DOTALL)
    assert found, f"The page shows:\n{shown}\nBut rcm prints:\n{printed}"
    expected = [float(each) for each in re.findall(NUMBER, shown)]
    assert [float(each) for each in found.groups()] == pytest.approx(expected, rel=5e-3)


def edit(instruction, text):
    verb, name = re.search(r"(Save|Add|Correct) [\w ]+ `(.+)`:$", instruction).groups()
    before = "" if verb == "Save" else Path(name).read_text(encoding="utf-8")
    if verb == "Correct":
        before, text = re.sub(rf"(?m)^{re.escape(text.partition('=')[0])}.*\n", text, before), ""
    Path(name).write_text(before + text, encoding="utf-8")


def command(words, typed=""):
    printed = io.StringIO()
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(printed), redirect_stderr(printed):
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
        cli.main(words)
    return printed.getvalue()


def converse(transcript):
    line, _, shown = transcript.partition("\n")
    words = shlex.split(line.removeprefix("$ rcm "))
    if typed := re.findall(r"(?m)^rcm> (.*\n)", shown):
        shown = "...\n" + re.sub(r"(?m)^rcm> .*\n", "", shown)
    assert_shown(shown, command(words, "".join(typed)))


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    """The folder that a reader is left with."""
    folder = tmp_path_factory.mktemp("tutorial")
    with chdir(folder):
        for instruction, language, text in blocks("tutorial.md"):
            if language == "console":
                converse(text)
            elif language != "sh":
                edit(instruction, text)
    return folder


def test_the_tutorial_and_then_the_python_page(tutorial, monkeypatch):
    assert "plan a repair" in (tutorial / "slab.out" / "report.html").read_text(encoding="utf-8")
    monkeypatch.chdir(tutorial)
    names = {}
    for _, _, code in blocks("python.md"):
        for statement in ast.parse(code).body:
            source = ast.unparse(statement)
            shown = code.splitlines()[statement.end_lineno - 1].partition("  # ")[2]
            if shown.startswith("rcm.Error: "):
                with pytest.raises(rcm.Error, match=re.escape(shown.removeprefix("rcm.Error: "))):
                    exec(source, names)
            elif shown:
                expected = ast.literal_eval(shown)
                rounded = source.startswith("round(")
                assert eval(source, names) == (pytest.approx(expected, abs=1) if rounded else expected), source
            else:
                exec(source, names)
    assert all(Path(name).stat().st_size for name in ("load.png", "cracks.svg", "model.pdf", "slab.html"))
    assert_listed([names[name] for name in ("run", "capacity", "rings", "push", "stored", "options", "fault")])
    assert_listed([names["run"].verdicts[0], rcm.check("slab.rcm")])


@pytest.mark.parametrize("solving", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_japanese_quick_start(tmp_path, monkeypatch, solving):
    """Unless it is `solving`, programs that have analyses are only checked."""
    monkeypatch.chdir(tmp_path)
    for instruction, language, text in blocks("quick-start.ja.md"):
        if language in ("rcm", "csv"):
            save(Path(re.search("`([^`]+)` として保存", instruction)[1]), text)
        elif not solving and (run := re.match(r"\$ rcm run ((tunnel|study)\.rcm( --set \S+)?)", text)):
            assert "no errors" in command(["check", *run[1].split()])
        elif language == "console":
            converse(text)
    assert Path("inspection.out/tables/rings.csv").is_file()


def save(path, text):
    if path.suffix != ".xlsx":
        path.write_text(text, encoding="utf-8")
        return
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(path)


def assert_listed(examples):
    """Whatever can be reached without an underscore is a promise, so the page must know of it."""
    page = (DOCS / "python.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"(?m)^\| `rcm\.(\w+)(.*)$", page))
    assert sorted(rows) == sorted(rcm.__all__)
    for example in examples:
        listed = set(re.findall(r"`(\w+)[`=]", rows[type(example).__name__]))
        assert {name for name in dir(example) if not name.startswith("_")} == listed
