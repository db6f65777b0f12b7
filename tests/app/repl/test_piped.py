import re
import subprocess
import sys

import pytest


def test_piped_input_has_no_prompts(rcm):
    done = rcm(stdin="let span = 3 m\n\n# a comment\nmax(\n  span,\n  200 cm,\n) * 2\n:quit\nspan\n")
    assert (done.returncode, done.stdout.splitlines(), done.stderr) == (0, ["6 m"], "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_piped_input_is_decoded_as_files_are(rcm, encoding):
    assert rcm("repl", stdin="let 幅 = ３ m\r\n幅 －＞ ｃｍ\r\n".encode(encoding)).stdout.splitlines() == ["300 cm"]


def test_another_program_can_hold_a_conversation_and_nothing_heavy_is_loaded(tmp_path):
    script = "import sys, rcm.cli, rcm.repl.editing; rcm.cli.main([]); print({'numpy', 'matplotlib'} & {*sys.modules})"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, text=True, **pipes) as child:
        print("2 m + 1 m", file=child.stdin, flush=True)
        assert child.stdout.readline() == "3 m\n"
        assert child.communicate("")[0] == "set()\n"


def test_bad_input_leaves_definitions_intact(piped):
    faults = [
        "let span = 1 m + 1 s",
        "let wall = rectangle(0 m, 1 m, concrete(30 MPa))",
        "let wall = rectangle(1 m, 1 m, granite)",
        "let lining = ring(4 m, -250 mm, concrete(30 MPa))",
        "structure stub { member(point(0 m, 0 m), point(0 m, 0 m), section(1 m, 1 m, concrete(30 MPa))) }",
        "span span",
    ]
    done = piped("\n".join(["let span = 3 m", *faults, ":lod", "span", "max(span,"]))
    assert (done.status, done.lines) == (2, ["3 m"])
    assert re.findall(r"<input>:(\d+):\d+: error", done.err) == ["2", "3", "4", "5", "6", "7", "10"]
    assert "did you mean `:load`?" in done.err


@pytest.mark.parametrize("at_once", [True, False])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let a = if 1 > 2\n  then 1 m\n  else 2 m\na", "2 m"),
        ("let a = if 1 > 2 then 1 m\nelse 2 m\na", "2 m"),
        ("let a = 1 < 2\n  and 2 < 1\na", "false"),
        ("if 1 > 2 {\n  require false\n}\nelse {\n  require true\n}\n:list", "}"),
        ('let a = ["(", # )\n  "b"]\ncount(a)', "2"),
    ],
)
def test_a_statement_may_take_several_lines(piped, text, expected, at_once):
    done = piped(*([text] if at_once else text.split("\n")))
    assert (done.status, done.lines[-1], done.err) == (0, expected, "")


def test_a_line_that_hangs_on_a_sign_is_not_silently_left_out(piped):
    done = piped("let a = 1 m\n  + 2 m\na\n-3 m")
    assert (done.status, done.lines) == (2, ["-3 m"])
    assert "end that line with the operator" in done.err


def test_analyses_are_solved_on_demand_and_reused(piped, post, tmp_path):
    program = re.sub(r"(?m)^(output|assess) .*\n", "", post("varied", "endless").read_text())
    ask = "last(varied.post.shortening)"
    done = piped(program, ask, ask, "param force = 200 kN", ask)
    assert done.status == 0
    assert re.findall(r"(?m)^\d+ mm", done.out) == ["2 mm", "2 mm", "4 mm"]
    assert done.out.count("varied  finished") == 2
    assert [path.name for path in tmp_path.iterdir()] == ["post.rcm"]


def test_a_mechanism_is_located(piped, post):
    done = piped("1 m + 1 m", words=[post("freed")])
    assert re.search(r"post\.rcm:\d+:\d+: error", done.err)
    assert (done.status, done.lines[-1]) == (2, "2 m")


def test_an_unfinished_analysis_gives_3_and_is_not_solved_twice(piped, post):
    done = piped("crushed_shortening", words=[post("crushed")])
    assert (done.status, done.out.count("DID NOT FINISH")) == (3, 1)
    assert "PARTIAL" in done.lines[-1]
