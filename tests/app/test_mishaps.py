"""The real command on a disk that fills up, beside a rival, and with users' text that looks like code."""

import csv
import json
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from pytest import approx

from rcm import open_results

COMMAND = [sys.executable, "-m", "rcm", "run"]
NAMES = ["<script>alert(1)</script>", "=1+1", '@SUM(A1)"&amp;', "]]><b onload=x>$\\frac{$", "../../\x1b[31m[bold]"]
NAMED = """
let rows = read_table("names.csv")
template trial(row) {
  history life { for each in [row] { stage { load(post.shaft.top, down, each.force) } } }
  analysis test { model = post; history = life; element_size = 0.5 m }
  let verdict = short(last(test.shortening))
}
let runs = [trial(row) for row in rows]
study sweep { of = trial; over = rows }
output sweep
output named = [{ id = run.row.id, shortening = last(run.test.shortening) } for run in runs]
assess sweep.verdict
plot { x = named.shortening; y = named.shortening; by = named.id; title = rows[1].id; x_label = rows[4].id }
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_disk_that_fills_up_keeps_the_answer_and_only_whole_files(post, tmp_path, monkeypatch):
    import resource

    # Under this limit Python would leave its own compiled modules cut short, and break every later run.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    room = 2000

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    words = [*COMMAND, post("light", "heavy"), "--json", "--vtu", "--workers=1"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, preexec_fn=fill, check=False)
    assert done.returncode == 0, done.stderr
    answer = json.loads(done.stdout)
    assert answer["outputs"]["heavy_shortening"]["value"] == approx(4e-3, rel=0.02)
    assert "not written" in str(answer["warnings"])
    left = [path for path in (tmp_path / "post.out").rglob("*") if path.is_file()]
    assert all(0 < path.stat().st_size < room and path.suffix != ".tmp" for path in left)


def test_two_runs_at_once_into_one_folder(post, tmp_path):
    """They share one analysis and differ in another."""
    words = [*COMMAND, post("light", "varied"), "--json", "--workers=1", "--out", tmp_path / "out"]
    runs = [subprocess.Popen([*words, f"--set=force={force}kN"], stdout=subprocess.PIPE) for force in (50, 150)]
    answers = [json.loads(run.communicate()[0]) for run in runs]
    assert [run.returncode for run in runs] == [0, 0] and not any(answer["warnings"] for answer in answers)
    shortenings = [answer["outputs"]["varied_shortening"]["value"] for answer in answers]
    assert shortenings == approx([1e-3, 3e-3], rel=0.02)
    stored = open_results(tmp_path / "out")
    assert (len(stored.analyses), len(stored.others)) == (2, 1) and not list((tmp_path / "out").rglob("*.tmp"))
    own = shortenings[stored.settings["force"] == "150kN"]
    assert stored.analyses["varied"].series["shortening"].to("m")[-1] == own


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.marks, self.text = set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.marks |= {tag, *dict(attributes)}

    def handle_data(self, data):
        self.text += data


def test_ids_that_look_like_markup_or_formulas_stay_text_everywhere(post, rcm, tmp_path):
    with open(tmp_path / "names.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "force [kN]"), *((name, 100) for name in NAMES)])
    done = rcm("run", post(more=NAMED), "--vtu", "--workers=1")
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    assert "\x1b" not in done.stdout + done.stderr and NAMES[0] in done.stdout and "[bold]" in done.stdout

    out = tmp_path / "post.out"
    assert {path.name for path in tmp_path.iterdir()} == {"post.rcm", "names.csv", "post.out"}
    page = Page((out / "report.html").read_text(encoding="utf-8"))
    assert not page.marks & {"script", "onload"} and all(name in page.text for name in NAMES[:4])
    assert len([ElementTree.parse(path) for path in out.glob("fields/*.vtu")]) == len(NAMES)
    cells = {
        cell
        for path in out.rglob("*.csv")
        for row in csv.reader(path.read_text("utf-8-sig").split("\n"))
        for cell in row
    }
    assert "'=1+1" in cells and not any(cell.startswith(("=", "@", "+")) or "\x1b" in cell for cell in cells)
    assert f"sweep[{NAMES[0]}].test" in open_results(out).case_analyses

    assert rcm("draw", "post.rcm", "model.svg", "--analysis", f"runs[{NAMES[0]}].test").returncode == 0
    assert not any(each.tag.endswith("script") for each in ElementTree.parse(tmp_path / "model.svg").iter())
