"""What people see of studies: the summary, the JSON, the report, the drawing and Python."""

import json
import re

import pytest

import rcm
from rcm.cli import main
from rcm.console.summary import Summary
from rcm.lang import Assessment, Location, StudyReport, Trouble
from rcm.running import Run
from rcm.solving import CaseAnalysis

SWEEP = """
template pushed(force: Force, width: Length = 0.5 m) {
  structure pier {
    breadth = 0.1 m
    rectangle shaft { width = width; height = 1 m; material = elastic(modulus = 1 GPa, poisson = 0) }
    support { at = shaft.bottom }
    probe shortening = displacement(shaft.top, down)
  }
  history life { stage { load(pier.shaft.top, down, force) } }
  analysis test { model = pier; history = life; element_size = 0.5 m }
  let verdict = short(last(test.shortening))
}
let rows = [
  { id = "<b>北", force = 100 kN, width = 0.5 m }, { id = "bad", force = 100 kN, width = -1 m },
  { id = "=heavy", force = 300 kN, width = 0.5 m }, { id = "twin", force = 0.1 MN, width = 0.5 m },
]
study sweep { of = pushed; over = rows }
output table = sweep
assess sweep.verdict
"""


@pytest.fixture
def command(post, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    post(more=SWEEP)

    def run(name, *words):
        status = main([name, "post.rcm", *words, *["--workers", "1"] * (name == "run")])
        return status, capsys.readouterr().out

    return run


def test_the_summary_the_table_and_the_report(command, tmp_path):
    status, text = command("run")
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert status == 3
    assert "sweep 4 cases: 3 finished, 1 with an ERROR" in lines
    assert any(line.startswith("sweep[bad]: post.rcm:") and "`width` is -1 m" in line for line in lines)
    assert "=heavy 300 0.5 fail: too far finished" in lines
    assert "FAIL short (=heavy): too far" in lines
    assert "Result: 1 fail, 1 inconclusive, 2 pass; 1 of 4 cases gave no answer" in lines

    rows = (tmp_path / "post.out/tables/table.unfinished.csv").read_text(encoding="utf-8-sig").splitlines()
    assert rows[1].endswith(",pass: short enough,finished")
    assert rows[2].endswith(",inconclusive: `sweep[bad]` ended in an error,error")

    page = (tmp_path / "post.out/report.html").read_text(encoding="utf-8")
    for part in (
        "Incomplete: 1 of 4 cases gave no answer",
        "The model of sweep[&lt;b&gt;北].test",
        "sweep[&lt;b&gt;北].test: no member has failed in shear",
        "For a study, the values are those of its first case",
        "<code>6 mm / 5 mm</code>",
        "There are no numbers to work with",
    ):
        assert part in page
    assert "<b>北" not in page
    assert "could not be drawn" not in page
    assert "table: (PARTIAL: from a case with an error)" in lines and "PARTIAL: from a case with an error" in page
    assert not re.search("not finish", text + page, re.IGNORECASE)


def test_findings_are_shown_part_by_part(write, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write("""rule low(x) { grade x { < 5 pass ""; else fail "" } }
    fn line(rate) = { y = rate * [1, 2]; later = 10 * rate; curve = rate * [20, 30] }
    output limit = search(low, "x", from = 0, to = 8, within = 2)
    output fit = back_analysis(line, { rate = [0, 5] }, [{ y = 2 }, { y = 4 }], { y = 0.1 })""")
    main(["run", "program.rcm"])
    text = " ".join(capsys.readouterr().out.split())
    assert "limit: value = 4 changes: value worse_at before after 4 6 pass fail trials: x grade" in text
    rate = re.search(r'estimates.rate = { value = (.*?); low = (.*?); high = (.*?); state = "determined" }', text)
    half = 1.96 * 0.1 / 5**0.5
    assert list(map(float, rate.groups())) == pytest.approx([2, 2 - half, 2 + half], abs=0.03 * half)
    assert "forecast.curve: value low high" in text
    page = (tmp_path / "program.out/report.html").read_text(encoding="utf-8")
    assert "<th>fit.forecast.later</th>" in page and "<h3>limit.trials</h3>" in page


def test_the_json(command):
    first, second = (json.loads(command("run", "--json")[1]) for _ in range(2))
    (study,) = first["studies"]
    assert study["cases"] == {"finished": 3, "collapsed": 0, "unfinished": 0, "error": 1}
    assert (study["of"], study["finished"], study["solved"], study["reused"]) == ("pushed", False, 2, 1)
    assert (second["studies"][0]["solved"], second["studies"][0]["reused"]) == (0, 3)
    assert [(each["case"], each["error"]["line"] > 0) for each in study["troubles"]] == [("sweep[bad]", True)]
    assert [(each["study"], each["finished"], each["steps"] > 0) for each in first["analyses"]] == [
        ("sweep", True, True)
    ] * 3
    assert [each["subject"] for each in first["verdicts"]] == ["<b>北", "bad", "=heavy", "twin"]


def test_the_first_case_is_shown_without_solving(command, tmp_path):
    assert command("check") == (0, "post.rcm: no errors; 1 study to run\n")
    (analysis,) = json.loads(command("ir")[1])["analyses"]
    assert (analysis["name"], analysis["study"]) == ("sweep[<b>北].test", "sweep")
    assert command("draw")[0] == 0
    assert "Analysis sweep[&lt;b&gt;北].test" in (tmp_path / "post.drawing.html").read_text(encoding="utf-8")


def test_python(post):
    with pytest.warns(RuntimeWarning, match=r"the study `sweep` is partial.*sweep\[bad\]"):
        run = rcm.run(post(more=SWEEP), rcm.Options(store=False, workers=1, quiet=True))
    study = run.studies["sweep"]
    assert (run.finished, run.exit_status, study.cases["error"]) == (False, 3, 1)
    assert isinstance(study.troubles[0].error, rcm.Message)
    assert run.outputs["table"][2]["verdict"]["ratio"].to("") == pytest.approx(1.2)
    assert "fail: too far" in repr(run.outputs["table"])
    assert "4 cases: 3 finished, 1 with an ERROR" in repr(run)
    assert run.draw("deformed_shape").axes


def test_an_interrupted_study_raises_in_python(post, monkeypatch):
    monkeypatch.setattr("rcm.solving.CaseSolving.interrupted", True)
    with pytest.raises(KeyboardInterrupt):
        rcm.run(post(more=SWEEP), rcm.Options(store=False, workers=1, quiet=True))


def test_hundreds_of_troubles_notes_and_studies_take_a_few_lines():
    def study(index):
        troubles = (Trouble(case=f"s[{index}][1]", why=f"stopped at step {index}"),)
        counts = {"finished": 1, "collapsed": 1, "unfinished": 1, "error": 0}
        where = Location(file="a.rcm", line=3)
        return StudyReport(
            name=f"s[{index}]", kind="search", subject="f", counts=counts, troubles=troubles, location=where
        )

    analyses = tuple(
        CaseAnalysis(name=f"s[{index}][2]", key="", digest="", worst_residual=index * 1e-7, notes=(f"{index} % lost",))
        for index in range(200)
    )
    assessment = Assessment(outputs={}, verdicts=(), plots=(), studies=tuple(map(study, range(200))))
    assert Summary().of_run(Run(assessment=assessment, case_analyses=analyses)).splitlines()[1:] == [
        "  s[0] and 199 more  600 cases: 200 finished, 200 COLLAPSED, 200 DID NOT FINISH",
        "    200 analyses: 200 solved in 0.0 s, worst residual 2e-5",
        "    s[0][1]: stopped at step 0",
        "      likewise s[1][1], s[2][1], s[3][1] and 196 more",
        "    note on s[0][2]: 0 % lost",
        "      likewise s[1][2], s[2][2], s[3][2] and 196 more",
        "",
        "Result: no rule was assessed; 200 of 600 cases gave no answer; the structure collapsed in 200 of 600 cases",
    ]


def test_python_and_the_prompt_refuse_a_bad_cluster_at_once(post, capsys):
    with pytest.raises(rcm.Error, match="not an address"):
        rcm.run(post(more=SWEEP), rcm.Options(cluster="nowhere", store=False))
    with pytest.raises(rcm.Error, match="as text"):
        rcm.Options(cluster=8786)
    assert main(["repl", "--cluster", "nowhere"]) == 2
    assert "not an address" in capsys.readouterr().err
