"""Files, parameters, modules and tables."""

import subprocess
import sys

import pytest

from rcm.lang import ProgramError, load, render, tabulate, to_json
from rcm.lang.diagnostics import width
from rcm.lang.syntax.tables import load_parser

JAPANESE = '# 覆工\nlet 厚さ = 250 mm\noutput 名前 = "東区間"\noutput 倍 = 2 * 厚さ\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize(
    "text", [JAPANESE, JAPANESE.replace("\n", "\r\n"), JAPANESE.replace("= 250 mm", "＝　２５０ｍｍ")]
)
def test_japanese_windows_files(tmp_path, encoding, text):
    path = tmp_path / "トンネル 1.rcm"
    path.write_bytes(text.encode(encoding))
    found = {name: to_json(output.value) for name, output in load(path).judge({}).outputs.items()}
    assert found == {"名前": {"value": "東区間"}, "倍": {"value": 0.5, "unit": "m"}}


def test_underline_sits_under_wide_characters(faults):
    _, line, marks, *_ = render(faults("output\t内径 = 1 m + 外径")[0]).splitlines()
    assert marks.endswith(" ^^^^")
    assert width(marks) == width(line)


def test_a_message_holds_no_control_characters(faults):
    assert "\x1b" not in render(faults('let a = read_table("\x1b[2J.csv")')[0])


def test_missing_file(tmp_path):
    with pytest.raises(ProgramError, match=r"absent\.rcm: error: there is no such file"):
        load(tmp_path / "absent.rcm")


@pytest.mark.parametrize("text", ["", " \n", "# nothing\n"])
def test_an_empty_program_is_refused(faults, text):
    assert "empty" in faults(text)[0].cause


@pytest.mark.parametrize(
    ("default", "setting", "expected"),
    [
        ("20 cm", "30cm", {"value": 0.3, "unit": "m"}),
        ("20 cm", "３０　ｃｍ", {"value": 0.3, "unit": "m"}),
        ("20 cm", "0", {"value": 0, "unit": "m"}),
        ("25 %", "0.5", {"value": 0.5, "unit": ""}),
        ("1 kN*m", "-2kNm", {"value": -2000, "unit": "N*m"}),
        ("false", "True", {"value": True}),
        ('"a"', "1 + b/c.csv", {"value": "1 + b/c.csv"}),
        ("[1 m]", "[2 m, 3 m]", {"values": [2, 3], "unit": "m"}),
    ],
)
def test_settings(outputs, default, setting, expected):
    assert outputs(f"param x = {default}\noutput x", x=setting)["x"] == expected


def test_a_setting_may_name_a_declaration(outputs):
    text = "use std.rebar\nparam grade = rebar.SD345\noutput fy = grade.yield_strength"
    assert outputs(text, grade="rebar.SD390")["fy"]["value"] == 390e6


@pytest.mark.parametrize(
    "text",
    [
        'param rows = read_table("t.csv")\noutput x = sum(rows.x)',
        'param rows = "t.csv"\noutput x = sum(read_table(rows).x)',
    ],
)
def test_paths_start_at_the_program_and_settings_at_the_working_folder(outputs, tmp_path, monkeypatch, text):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    (tmp_path / "work/t.csv").write_text("id,x [m]\na,2\n")
    assert outputs(text, rows="t.csv")["x"]["value"] == 2
    (tmp_path / "t.csv").write_text("id,x [m]\na,1\n")
    assert outputs(text)["x"]["value"] == 1


def test_a_file_replaces_a_table_written_in_the_program(outputs, tmp_path):
    (tmp_path / "t.csv").write_text("id,Es [GPa]\na,200\n")
    text = 'param rows = [{ id = "z", Es = 1 GPa }]\noutput x = first(rows).Es'
    assert outputs(text, rows=str(tmp_path / "t.csv"))["x"]["value"] == 200e9


def test_a_table_as_json_and_as_text(program, tmp_path):
    (tmp_path / "t.csv").write_text("id,load [kN]\n007,291\nB,\n")
    table = program('output t = read_table("t.csv")').judge({}).outputs["t"].value
    assert to_json(table) == {
        "columns": {"id": {"values": ["007", "B"]}, "load": {"unit": "N", "values": [291000, None]}}
    }
    assert tabulate(table) == (["id", "load [kN]"], [["007", "291"], ["B", ""]])


def test_a_table_with_no_rows_keeps_its_columns(outputs):
    found = outputs("output t = [{ span = x } for x in [1 m] if x > 2 m]")
    assert found["t"] == {"columns": {"span": {"unit": "m", "values": []}}}


def test_a_column_of_mixed_dimensions_keeps_each_unit(outputs):
    found = outputs("output t = [{ x = none }, { x = 1 m }, { x = 2 kN }]")["t"]["columns"]["x"]
    assert found == {"values": [{"value": None}, {"value": 1, "unit": "m"}, {"value": 2000, "unit": "N"}]}


def test_a_blank_cell_never_takes_a_default(faults, tmp_path):
    (tmp_path / "t.csv").write_text("id,fc [MPa],ft [MPa]\na,30,\n")
    (fault,) = faults('let c = [concrete(row.fc, tensile_strength = row.ft) for row in read_table("t.csv")]')
    assert "`ft` is blank in row 2" in fault.cause


def test_a_motion(outputs, tmp_path):
    (tmp_path / "m.dat").write_text("0.00 0.0\n0.02 -0.5\n0.04 0.25\n0.06 0.0\n")
    found = outputs(
        'let m = read_motion("m.dat", unit = 1 g)\noutput pga = m.pga\noutput dt = m.dt\noutput n = m.count'
    )
    assert found["pga"] == {"value": pytest.approx(4.903325), "unit": "m/s^2"}
    assert (found["dt"]["value"], found["n"]["value"]) == (pytest.approx(0.02), 4)


def test_own_modules_read_from_their_own_folder(program, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/t.csv").write_text("id,x [m]\na,3\n")
    (tmp_path / "lib/site.rcm").write_text('let depth = sum(read_table("t.csv").x)\nfn twice(x) = 2 * x\n')
    loaded = program('use "lib/site.rcm"\nuse "lib/site.rcm" (twice) as s\noutput x = twice(site.depth) + s.depth')
    assert to_json(loaded.judge({}).outputs["x"].value)["value"] == 9
    assert [path.name for path in loaded.inputs] == ["main.rcm", "site.rcm", "t.csv"]


def test_a_long_chain_of_names_in_reverse(outputs):
    lines = [f"let x{index} = x{index + 1} + 1" for index in range(3000)]
    assert outputs("\n".join(["output y = x0", *lines, "let x3000 = 0"]))["y"]["value"] == 3000


def test_doc_comments(program):
    loaded = program("## Of the bore,\n## as built.\noutput x = 1\n# Not this.\noutput y = 2")
    assert [output.doc for output in loaded.judge({}).outputs.values()] == ["Of the bore, as built.", ""]


def test_a_corrosion_that_nothing_uses_is_a_warning(program, tunnel):
    assert program(tunnel).warnings == ()
    (warning,) = program(tunnel.replace("corrode(invert, over = 30 yr)", "")).warnings
    assert "warning: nothing uses the corrosion `invert`" in render(warning)


@pytest.mark.parametrize("damage", [None, b"", b"0\n{}", "cut", "blocked"])
def test_the_parser_cache_never_matters(tmp_path, damage):
    expected = load_parser(tmp_path).parse("let a = 1 m", start="statement")
    (cache,) = tmp_path.iterdir()
    if isinstance(damage, bytes):
        cache.write_bytes(damage)
    elif damage == "cut":
        cache.write_bytes(cache.read_bytes()[:-50])
    folder = cache / "under a file" if damage == "blocked" else tmp_path
    assert load_parser(folder).parse("let a = 1 m", start="statement") == expected


def test_checking_imports_no_numerical_library(program, tunnel):
    path = program(tunnel + "output e = max(service.lining.ellipticity)").path
    script = "import sys, rcm.lang; rcm.lang.load(sys.argv[1]); print({'numpy', 'scipy', 'numba'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True).stdout == "set()\n"
