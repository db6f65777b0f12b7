"""What the report says."""

import hashlib
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from rcm.lang import ProgramError, load
from rcm.report import as_html, write_drawing, write_report
from rcm.running import run_program


@pytest.fixture(scope="module")
def page(read, report):
    return read(report)


def in_order(text, *parts):
    return re.search(".*".join(map(re.escape, parts)), text) is not None


def test_doubts_and_then_the_worst_verdicts_come_first(page):
    name, text = next(iter(page.sections.items()))
    assert name == "verdicts"
    assert in_order(text, "1 analysis did not finish", "crushed", "allowed holds for span <= 1 m, but span is 2 m")
    assert in_order(text, "1 fail 2 inconclusive 1 pass", "fail 照査 2.5 <b>不可</b>", "pass 照査 0.5 問題なし")
    assert "PARTIAL" in page.sections["outputs"] and "PARTIAL" in page.sections["analyses"]


def test_a_rule_is_worked_by_hand(page):
    steps = "ratio =abs(stretch) / allowed(span)", "abs(1 mm) / 0.4 mm", "2.5", "示方書 <i>3</i>", "400 mm / 1000"
    text = page.sections["calculations"]
    assert in_order(text, *steps, "400 mm <= 1 m holds", "2.5 < 1 pass", "otherwise fail <b>不可</b> ◀ applies")
    assert "2 m <= 1 m DOES NOT HOLD" in text


def test_inputs_defaults_and_convergence_are_on_record(page, everything):
    sections, path = page.sections, everything.program.path
    assert in_order(sections["parameters"], "stretch 0.2 mm set for this run", "has 0.1 mm", "remark", "the program")
    assert in_order(sections["assumptions"], "concrete", "poisson 0.2")
    assert "element size 200 mm" in sections["analyses"]
    assert in_order(sections["convergence"], "at most 0.0001", "crushed DID NOT FINISH", "常時 finished 腐食:")
    assert hashlib.sha256(path.read_bytes()).hexdigest() in sections["files"] and "std.rebar" in sections["files"]


def test_every_figure_is_there_with_its_text_as_text(page, report):
    assert b"could not be drawn" not in report
    titles = "Structure", "Deformed shape", "Cracks", "Tensile strain", "引張: move 0.2 mm, body.right", "400"
    users = "荷重 $x^2$ </svg>", "_first $5 or $6", r"\frac{ <b>"
    assert {*titles, *users, "corroded bars: mass loss up to 10 %"} <= set(page.labels)


def test_the_page_is_self_contained_and_no_users_text_becomes_markup(page):
    assert not {"script", "img", "link", "iframe", "i"} & {tag for tag, _ in page.elements}
    ids = [attributes["id"] for _, attributes in page.elements if "id" in attributes]
    assert len(ids) == len(set(ids))
    links = [link for _, found in page.elements for name, link in found.items() if name.endswith(("href", "src"))]
    assert all(link.startswith("data:image/png") or link.removeprefix("#") in ids for link in links)
    assert "<img src=x> & </td>" in page.sections["parameters"] and "</ol><script>" in page.sections["program"]


def test_many_analyses_have_one_figure_each_and_the_unfinished_lead(read, everything):
    finished, unfinished = sorted(everything.outcomes, key=lambda each: not each.finished)
    page = read(as_html(replace(everything, outcomes=(finished,) * 3 + (replace(unfinished, result=None),))))
    assert page.labels.count("Structure") == page.labels.count("Cracks") == 3 and "Deformed shape" not in page.labels
    assert in_order(page.sections["analyses"], "crushed", "There is no result to draw", "常時")


def test_a_long_survey_shows_the_worst_of_every_grade_without_matplotlib(read, write, tmp_path):
    text = """rule r(x) { grade x { > 900 pass ""; > 20 act ""; else fail "" } }
    let rings = [{ id = n, verdict = r(1001 - n) } for n in range(1, 1000)]
    output graded = [{ id = ring.id, grade = ring.verdict.grade } for ring in rings]
    for ring in rings { assess ring.verdict }"""
    command = [sys.executable, "-X", "importtime", "-m", "rcm", "run", write(text)]
    assert b"matplotlib" not in subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).stderr
    content = (tmp_path / "program.out" / "report.html").read_bytes()
    sections = read(content).sections
    assert in_order(
        sections["verdicts"], "20 fail 880 act 100 pass", "tables/graded.csv", "fail 1000 r 1", "act 980 r 21"
    )
    assert in_order(sections["outputs"], "Of 1,000 rows", "981 fail", "101 act", "1 pass")
    assert sections["calculations"].count("Verdict:") == 3 and len(content) < 40_000


def test_a_wide_table_is_set_in_blocks_that_lose_no_column(read, write):
    columns = ", ".join(f"c{index} = {100 + index}" for index in range(14))
    run = run_program(write(f'output wide = [{{ id = "A", {columns} }}]'), store=False)
    text = read(as_html(run)).sections["outputs"]
    assert text.count(" A ") == 3 and re.findall(r"\b1\d\d\b", text) == [str(100 + index) for index in range(14)]


def test_a_failed_run_replaces_an_older_report(read, write, report, tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(report)
    write_report(run_program(write("output x = 1 m + 1 s"), store=False), path)
    sections = read(path.read_bytes()).sections
    assert in_order(sections["verdicts"], "The run failed", "program.rcm:1:") and "calculations" not in sections


def test_a_model_is_drawn_without_numba(read, everything, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "rcm", "draw", everything.program.path, "a.html"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"numba" not in done.stderr
    labels = read((tmp_path / "a.html").read_bytes()).labels
    assert labels.count("Structure") == 2 and "Deformed shape" not in labels


@pytest.mark.parametrize(("suffix", "start"), [("svg", b"<?xml"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF")])
def test_a_drawing_is_of_the_kind_that_its_name_says(post, tmp_path, suffix, start):
    write_drawing(load(post("light", "heavy")), path := tmp_path / f"a.{suffix}", "heavy")
    assert path.read_bytes().startswith(start)


def test_a_drawing_that_cannot_be_made_says_why_and_writes_nothing(everything, write, tmp_path, monkeypatch):
    monkeypatch.setattr("rcm.figures.style.font_families", lambda: ["DejaVu Sans"])
    for program, name, analysis, cause in [
        (everything.program, "a.dwg", None, "this kind of file"),
        (everything.program, "a.svg", None, "an image holds one analysis"),
        (everything.program, "a.svg", "crushd", "`crushed`"),
        (everything.program, "a.png", "常時", "no font was found"),
        (load(write("let x = 1")), "a.html", None, "no analysis"),
    ]:
        with pytest.raises(ProgramError, match=cause):
            write_drawing(program, tmp_path / name, analysis)
        assert not (tmp_path / name).exists()


ODD = """
soil clay { shear_modulus = 30 MPa; shear_strength = 80 kPa; unit_weight = 16 kN/m^3 }
ground field { width = 4 m; layer { soil = clay; thickness = 2 m } }
history rest { stage { gravity() }; stage { settle(field, by = 0 mm); pressure(field.top, 0 kPa) } }
analysis soil_only { model = field; history = rest; element_size = 1 m }
structure mast {
  rectangle low { width = 50 mm; height = 5 m; material = elastic(modulus = 200 GPa, poisson = 0.3) }
  rectangle high = low with { y = 5 m }
  support { at = low.bottom }
}
history rise { stage { load(mast.low.top, right, 0 kN) }; stage 長い名前の段階です { add(mast.high) } }
analysis idle { model = mast; history = rise; element_size = 1 m }
plot { x = idle.time; y = idle.settlement }
plot { x = [1 m]; y = [1e30] }
"""


@pytest.mark.filterwarnings("error")
def test_models_that_do_nothing_and_flat_curves_are_drawn(read, write):
    run = run_program(write(ODD), store=False, workers=1)
    assert not run.errors and all(each.finished for each in run.outcomes)
    content = as_html(run)
    assert b"could not be drawn" not in content
    assert {"Shear strain in the ground", "displacements × 1; largest 0 mm"} <= set(read(content).labels)
