"""Studies in a session and in an editor."""

import os
from contextlib import nullcontext

import pytest
from pytest import approx

from rcm.lang import Session, show
from rcm.lang.editing import complete
from rcm.lang.editing.document import Document
from rcm.lang.editing.highlighting import source_of
from rcm.lang.editing.lookup import symbol_at, value_text
from rcm.lang.studies import Solving
from rcm.solver.analysis import solve

SPRING = """
param stiffness = 2 kN/mm
## Hooke's law.
fn spring(force: Force, gap: Length = 0 mm) {
  let stretch = force / stiffness
  { sag = stretch + gap }
}
study sweep { of = spring; over = [{ force = f } for f in [2, 4, 6] * 1 kN] }
"""


class Patient(Solving):
    """It is interrupted after so many cases."""

    def __init__(self, patience):
        super().__init__()
        self.patience, self.done = patience, 0

    @property
    def stopping(self):
        return self.done >= self.patience

    def progressed(self, done, expected):
        self.done = done


def ran(reply):
    return [each.name for each in reply.assessment.studies]


def test_a_study_runs_when_it_is_needed_and_again_only_if_what_it_rests_on_changes():
    session = Session()
    assert ran(session.feed(SPRING + "param other = 1")) == []
    reply = session.feed("output most = max(sweep.sag)")
    assert (ran(reply), show(reply.assessment.outputs["most"].value)) == (["sweep"], "3 mm")
    assert ran(session.set({"other": "2"})) == ran(session.show_all()) == []
    reply = session.feed("min(sweep.sag) * other")
    assert (ran(reply), show(reply.value)) == ([], "2 mm")
    reply = session.set({"stiffness": "1 kN/mm"})
    assert (ran(reply), show(reply.assessment.outputs["most"].value)) == (["sweep"], "6 mm")
    reply = session.set({"stiffness": None})
    assert (ran(reply), show(reply.assessment.outputs["most"].value)) == ([], "3 mm")
    reply = session.feed("let stiffness = 3 kN/mm")
    assert (ran(reply), show(reply.assessment.outputs["most"].value)) == (["sweep"], "2 mm")


def test_studies_that_only_the_findings_of_another_bring_about():
    session = Session()
    session.feed(SPRING + "let more = [study(spring, [{ force = row.force, gap = row.sag }]) for row in sweep]")
    assert show(session.feed("sum([first(each).sag for each in more])").value) == "12 mm"


def test_an_interrupted_study_is_partial_until_it_is_asked_for_again():
    patience = iter([1, 9])
    session = Session(studying=lambda: nullcontext(Patient(next(patience))))
    assert session.feed(SPRING + "output table = sweep").assessment.outputs["table"].partial
    reply = session.feed("max(sweep.sag)")
    assert (show(reply.value), reply.assessment.outputs["table"].partial) == ("3 mm", False)


def test_a_change_to_a_studied_program_is_noticed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "one.rcm").write_text("param a = 1\noutput b = 2 * a\n")
    session = Session()
    session.feed('study s { of = "one.rcm"; over = [{ a = 5 }] }\noutput total = sum(s.b)')
    path.write_text("param a = 1\noutput b = 30 * a\n")
    os.utime(path, (1, 1))
    assert show(session.refresh()[0].assessment.outputs["total"].value) == "150"


def test_a_change_to_the_loaded_program_is_noticed_by_a_study_of_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "one.rcm").write_text("param a = 1\noutput b = 2 * a\n")
    session = Session()
    session.load("one.rcm")
    assert show(session.feed('study s { of = "one.rcm"; over = [{ a = 5 }] }\nsum(s.b)').value) == "10"
    path.write_text("param a = 1\noutput b = 30 * a\n")
    session.load("one.rcm")
    assert show(session.feed("sum(s.b)").value) == "150"


def test_a_change_to_a_table_that_a_setting_names_is_noticed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "rows.csv").write_text("a\n2\n")
    session = Session()
    session.feed("param rows = [{ a = 1 }]\nfn f(x) = x * sum(rows.a)\nlet s = study(f, [{ x = 5 }])")
    session.set({"rows": "rows.csv"})
    assert show(session.feed("sum(s.f)").value) == "10"
    path.write_text("a\n30\n")
    assert show(session.feed("sum(s.f)").value) == "150"


def test_a_later_case_may_read_a_study_that_the_first_does_not():
    session = Session()
    session.feed(SPRING + "fn f(n) = if n > 0 then max(sweep.sag) else 0 mm\nlet s = study(f, [{ n = 0 }, { n = 1 }])")
    assert show(session.feed("s.f").value) == "[0 mm, 3 mm]"


LATE = """
study late { of = share; over = [{ n = 0 }, { n = 2 }] }
fn share(n: Ratio) { if n > 0 then last(base.test.shortening) / n else 0 mm }
let base = prism(1 MN)
"""


def test_a_case_may_read_an_analysis_that_is_declared_after_its_study(studied, bar):
    assert studied(bar + LATE + "output shares = late.share")["shares"] == approx([0, 0.5e-3])
    session = Session(lambda analyses: {name: solve(each) for name, each in analyses.items()})
    session.feed(bar + LATE)
    assert show(session.feed("late.share").value) == "[0 mm, 0.5 mm]"


def test_a_message_names_only_a_few_of_many_unfinished_cases(studied, bar):
    text = "study s { of = prism; over = [{ force = n * 1 kN } for n in [1, 2, 3, 4, 5, 6, 7, 8, 9]] }\n"
    (verdict,) = studied(bar + text + "assess shortening_limit(max(s.shortening))", spoilt=["s["]).assessment.verdicts
    assert verdict.message == "`s[1].test`, `s[2].test`, `s[3].test` and 6 more did not finish"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("study b { of = s| }", ["spring", "stiffness", "sweep"]),
        ("let b = search(spr|", ["spring"]),
        ("let b = sweep.|", ["force", "sag", "outcome"]),
        ("for row in sweep { let b = row.s| }", ["sag"]),
        ("study b { given = { | }; of = spring }", ["force = ", "gap = "]),
        ("search b { of = spring; vary = ga| }", ['"gap"']),
    ],
)
def test_completion(typed, offered):
    text = SPRING + typed
    found = [each.text for each in complete(text.replace("|", ""), text.index("|")).candidates]
    assert found[: len(offered)] == offered


@pytest.mark.parametrize(
    ("word", "line", "value"),
    [("spring;", 4, ""), ("sag +", 6, "a length"), ("force * 1", 4, "a force")],
)
def test_hover_and_definition(word, line, value):
    text = SPRING + "let b = max(sweep.sag + 0 m)\nlet c = sweep.force * 1"
    _, symbol = symbol_at(Document(source_of(text)), text.index(word) + 1)
    assert (symbol.span.location.line, value_text(symbol).partition(",")[0]) == (line, value)
