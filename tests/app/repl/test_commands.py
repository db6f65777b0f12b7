import json
import os
from dataclasses import replace

import numpy as np
import pytest

from rcm.cli import main
from rcm.repl.commands import COMMANDS
from rcm.solver.analysis import solve

SURVEY = "id,gap [mm],load [kN]\n北一,5,9.80665\nB,25,\n"


def run_json(capsys, *words):
    main(["run", *map(str, words), "--json", "--workers", "1"])
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("30 kN / 150 cm^2 -> kgf/cm^2", "20.39 kgf/cm^2"),
        ("1 tf → kN  # an arrow", "9.807 kN"),
        ("[1, 2.5] * 1 m -> cm", "[100 cm, 250 cm]"),
        ("{ a = 1 inch, b = 2 kN } -> mm, N", "{ a = 25.4 mm; b = 2000 N }"),
        ("0.0125 -> %", "1.25 %"),
        ("0.1 mm/yr", "0.1 mm/yr"),
        ("20 kine", "200 mm/s"),
        ("fn f(x: Length) -> Length = x; f(2 m) -> cm", "200 cm"),
    ],
)
def test_units(piped, typed, expected):
    assert piped(typed, "2 m").lines == [expected, "2 m"]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("30 kN -> mm", "<input>:1:10: error: `mm` measures a length, but this is a force"),
        ("[1 m] -> cm, kN", "<input>:1:14: error: `kN` measures a force"),
        ("1 Hz -> rad/s", "<input>:1:9: error"),
        ('"a" -> m', "but this is text"),
        ("1 m -> mmm", "did you mean `mm`?"),
        ("1 m -> cm, mm", "a second unit"),
        ("1 m ->", "a unit should follow"),
        ("let a = 1 m -> cm", "only an expression or a plot"),
        (":set nothing = 1", "no parameter `nothing`"),
        (":load", "write `:load FILE`"),
        (":load absent.rcm", "absent.rcm: error"),
        (":reload", "no program has been loaded"),
        (":save a", "nothing to save"),
        (":open .", "no stored results"),
        (":table let a = 1", "expected one expression"),
        (":help concreet", "did you mean `concrete`?"),
        (":help concret", "did you mean `concrete`?"),
        (":help surcharge", "`culvert.earth_pressure`"),
        (":help crack", "see `cover_crack`"),
        (":source sqrt", "built in"),
        (":re", "`:reload`, `:reset` or `:report`"),
    ],
)
def test_refusals(piped, typed, message):
    done = piped(typed)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_table_converts_by_column_and_lines_up(piped, write):
    write(SURVEY, "a.csv")
    assert piped('read_table("a.csv") -> cm, tf').out.splitlines() == [
        "id    gap [cm]  load [tf]",
        "北一       0.5          1",
        "B          2.5",
    ]


def test_help_lists_every_command(piped):
    shown = piped("help").out
    assert all(f"  :{name} " in shown for name in COMMANDS)


def test_a_setting_solves_and_shows_only_what_rests_on_it(piped, post):
    path = post("light", "varied", more="plot { x = varied.time; y = varied.shortening }")
    done = piped('"====="', ":set force 300 kN", '"====="', ":unset force", words=[path])
    _, changed, back = done.out.split("=====")
    assert "varied_shortening = 6 mm" in changed
    assert "FAIL  short: too far" in changed
    assert "varied.shortening [mm]" in changed
    assert "Before: varied_shortening was 2 mm; short was pass" in changed
    assert "light" not in changed
    assert "PASS" in back
    assert "Analyses" not in back
    assert done.status == 1


def test_a_loaded_program_shares_its_output_folder(piped, post, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_json(capsys, post("varied"), "--set", "force=300kN")
    done = piped("varied_shortening / 2", words=["post.rcm", "--set", "force=300kN"])
    assert "reused" in done.out
    assert (done.status, done.lines[-1]) == (1, "3 mm")


def test_reloading_keeps_settings_and_withdraws_what_is_gone(piped, write):
    write("param a = 1 m\noutput b = 2 * a\noutput c = 5\noutput d = 6\n", "p.rcm")
    edit = lambda: write("param a = 1 m\noutput b = 30 * a\noutput d = 6\n", "p.rcm")  # noqa: E731
    done = piped(":load p.rcm", ":set a = 2 m", edit, '"====="', ":load slip.rcm", ":reload")
    after = done.out.split("=====")[1]
    assert "b = 60 m" in after
    assert "No longer standing: c (5)" in after
    assert "d = " not in after
    assert "p.rcm has changed" in done.err
    assert "`a` is still set to 2 m" in done.err


def test_a_program_that_did_not_load_is_reloaded_with_its_settings(piped, write):
    write("param a = 1 m\noutput b = a +\n", "p.rcm")
    done = piped(lambda: write("param a = 1 m\noutput b = a\n", "p.rcm"), ":reload", words=["p.rcm", "--set", "a=7m"])
    assert done.lines[-1] == "b = 7 m"


def test_a_changed_or_lost_table_leaves_no_stale_output(piped, write, tmp_path):
    write(SURVEY, "a.csv")
    start = 'let rows = read_table("a.csv"); let gaps = rows.gap; output worst = max(gaps)'
    done = piped(start, lambda: write(SURVEY + "C,40,1\n", "a.csv"), "1", (tmp_path / "a.csv").unlink, "2", "worst")
    assert done.lines[3:] == [
        "worst = 40 mm",
        "",
        "Before: worst was 25 mm",
        "1",
        "No longer standing: worst (40 mm)",
        "2",
    ]
    assert done.err.count("error") == 2


def test_what_is_saved_runs_to_the_same_answers_from_another_folder(piped, write, capsys):
    write(SURVEY, "現場/a.csv")
    write("id,gap [mm]\nC,70\n", "b.csv")
    write("let factor = 3\n", "現場/lib.rcm")
    program = """# Heading

use "lib.rcm"
## The survey.
param rows = read_table("a.csv")  # as sent
param name = "a.csv"
param strict = false
param offset = 1 m where offset >= 0
output worst = max(rows.gap) * lib.factor + offset
output more = count(read_table(name)) + count(read_table("a" + ".csv"))
# The end
"""
    write(program, "現場/p.rcm")
    typed = [
        ":set rows b.csv; strict = yes; offset = 0",
        "let x = 1",
        "# Second thoughts",
        "let x = 2",
        "x",
        "output x",
    ]
    done = piped(*typed, ":save 'out dir/q'", ":save 'out dir/q'", words=["現場/p.rcm"])
    assert "the file exists" in done.err
    with open("out dir/q.rcm", encoding="utf-8") as file:
        text = file.read()
    assert all(comment in text for comment in ("# Heading", "## The survey.", "# as sent", "# The end", "# Second"))
    assert "x = 1" not in text
    assert "strict = true" in text
    outputs = run_json(capsys, "out dir/q.rcm")["outputs"]
    assert {name: each["value"] for name, each in outputs.items()} == pytest.approx({"worst": 0.21, "more": 4, "x": 2})
    assert piped("let y = 1", ":save! 'out dir/q'").status == 0
    assert os.path.getsize("out dir/q.rcm") == len("let y = 1\n")


def test_a_path_that_cannot_be_moved_is_refused(piped, write, tmp_path):
    write(SURVEY, "ring1.csv")
    write(SURVEY, "sub/ring1.csv")
    done = piped('let stem = "ring"', 'output n = count(read_table(stem + "1.csv"))', ":save sub/a", ":save a")
    assert "would read other files" in done.err
    assert [path.name for path in tmp_path.rglob("*.rcm")] == ["a.rcm"]
    assert (tmp_path / "a.rcm").exists()


def test_a_path_that_is_also_a_label_is_not_silently_rewritten(piped, write):
    write(SURVEY, "north/a.csv")
    done = piped('let site = "north"', 'let rows = read_table(site + "/a.csv")', "output site", ":save sub/a")
    assert "would give other answers" in done.err


def test_dropping_listing_and_resetting(piped):
    done = piped("let a = 1; let b = a; require a > 0", ":drop a", ":drop req", ":drop b", ":list", ":reset", "a")
    assert done.lines == ["let a = 1"]
    assert "`a` was not dropped" in done.err
    assert "unknown name `a`" in done.err


def test_stored_results_need_no_program_and_stay_doubtful_if_unfinished(piped, post, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = post("light", "crushed")
    run_json(capsys, path)
    path.unlink()
    done = piped(
        ":open post.out",
        'last(during(light.shortening, "push")) -> cm',
        "light.shortening",
        "rule small(x) { grade x { < 1 m pass; else fail } }",
        "assess small(last(light.shortening))",
        "assess small(last(crushed.shortening))",
        ":open post.out as old",
        "old.light.shortening - light.shortening",
        ":save kept",
    )
    assert {"0.2 cm", "value [mm]", "PASS  small:", "INCONCLUSIVE  small: `crushed` did not finish"} <= {*done.lines}
    assert "different analyses" in done.err
    assert "# assess small(last(light.shortening))" in (tmp_path / "kept.rcm").read_text()


def test_stored_results_stay_doubtful_if_beyond_their_range(piped, post, capsys, tmp_path, monkeypatch):
    def beyond(*arguments):
        result = solve(*arguments)
        return replace(result, fields={**result.fields, "beyond_range": np.array(["the soil strains by 3 %"])})

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("rcm.solver.analysis.solve", beyond)
    run_json(capsys, post("light"))
    rule = "rule small(x) { grade x { < 1 m pass; else fail } }"
    done = piped(":open post.out", rule, "assess small(last(light.shortening))")
    assert "INCONCLUSIVE  small: outside the range of validity: in `light`, the soil strains by 3 %" in done.lines


def test_a_report_quotes_the_program_as_it_now_stands(piped, write, tmp_path):
    write("param a = 1 m\noutput b = 2 * a\n", "p.rcm")
    done = piped(":set a = 4 m", ":report", "output b = 317 * a", ":report", ":report second", words=["p.rcm"])
    assert "p.html: error: the file exists" in done.err
    assert "8 m" in (tmp_path / "p.html").read_text(encoding="utf-8")
    second = (tmp_path / "second.html").read_text(encoding="utf-8")
    assert "1268 m" in second
    assert "second.report.rcm" in second
