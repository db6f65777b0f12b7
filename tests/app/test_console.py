"""What people read."""

import os
import re
import subprocess
import sys

import pytest

JAPANESE = 'output 内径 = 3.7 m\noutput 備考 = "漏水あり"\noutput moment = 5 kN * 2 m\n'


def test_a_run_shows_values_verdicts_and_sources(rcm, post):
    done = rcm("run", "--no-report", post("light"))
    lines = [line.strip() for line in done.stdout.splitlines()]
    assert "light_shortening = 2 mm" in lines
    assert "PASS  short: short enough" in lines
    assert "ratio = shortening / limit = 0.4" in lines
    assert "source: Hooke (1678)" in lines
    assert lines[-1] == "Result: 1 pass"
    assert "\x1b" not in done.stdout + done.stderr


def test_an_unfinished_run_says_where_it_stopped_and_marks_its_values(rcm, post):
    shown = rcm("run", "--no-report", post("crushed")).stdout
    assert re.search(r"crushed  DID NOT FINISH.*\n +stopped .* through stage `push`.*: .+", shown)
    assert re.search(r"crushed_shortening = .*PARTIAL", shown)
    assert "crushed.unfinished.csv" in shown
    assert shown.rstrip().endswith("Result: 1 inconclusive; 1 analysis did not finish")


def test_tables_line_up_in_japanese(rcm, write):
    write("id,d [m]\n北一,0.5\nB,0.025\n", "a.csv")
    shown = rcm("run", "--no-report", write('output rings = read_table("a.csv")\n')).stdout.splitlines()
    assert shown[2:5] == ["    id    d [mm]", "    北一     500", "    B         25"]


def test_many_verdicts_are_listed_worst_first(rcm, post):
    done = rcm("run", "--no-report", post(more="assess [short(size * 1 mm) for size in [1, 2, 3, 4, 9, 1, 2]]"))
    grades = re.findall(r"(?m)^  (pass|fail) +short", done.stdout)
    assert (done.returncode, grades) == (1, ["fail"] + ["pass"] * 6)
    assert "source of short: Hooke (1678)" in done.stdout


def test_a_declaration_with_no_effect_is_a_warning(rcm, post):
    done = rcm("check", post(more="stage forgotten { gravity() }"), "--json")
    assert done.returncode == 0
    assert "forgotten" in done.json["warnings"][0]["message"]
    assert "warning" in done.stderr


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("utf-8", "漏水あり"), ("cp932", "漏水あり"), ("cp932", "10 kN*m"), ("ascii", r"\u6f0f"), ("cp1252", "10 kN·m")],
)
def test_any_console_encoding(rcm, write, encoding, expected):
    done = rcm("run", "--no-report", write(JAPANESE), encoding=encoding)
    assert done.returncode == 0
    assert expected in done.stdout


def test_json_is_the_same_on_any_console(rcm, write):
    assert (
        rcm("run", "--no-report", write(JAPANESE), "--json", encoding="ascii").json["outputs"]["備考"]["value"]
        == "漏水あり"
    )


def test_users_text_cannot_steer_the_terminal(terminal, write):
    write("id,[/b]\x1b[2J note\n[red]A[/oops] :smile:,\x1b]0;title\x07\n", "a.csv")
    shown = terminal("run", "--no-report", write('output notes = read_table("a.csv")\n')).read()
    assert "[red]A[/oops] :smile:" in shown
    assert not re.search("\x1b\\[2J|\x1b\\]|\x07", shown)


def test_a_terminal_gets_the_top_of_a_long_table_and_a_pipe_all_of_it(terminal, rcm, write):
    write("id\n" + "".join(f"R{number}\n" for number in range(100)), "a.csv")
    path = write('output rings = read_table("a.csv")\n')
    assert "40 more rows" in terminal("run", "--no-report", path).read()
    assert "R99" in rcm("run", "--no-report", path).stdout


def run_into(stdout, path):
    command = [sys.executable, "-m", "rcm", "run", path]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)


@pytest.mark.parametrize(("shortening", "status"), [("1 mm", 0), ("9 mm", 1)])
def test_a_closed_pipe_is_quiet_and_keeps_the_status(post, shortening, status):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = run_into(pipe, post(more=f"assess short({shortening})"))
    assert (done.returncode, done.stderr) == (status, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_an_answer_lost_to_a_full_disk_is_not_a_success(write):
    with open("/dev/full", "wb") as full:
        done = run_into(full, write("output a = 1\n"))
    assert done.returncode == 4
    assert "could not be written" in done.stderr
