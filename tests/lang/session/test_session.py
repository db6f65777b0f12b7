import pytest

from rcm.lang import ProgramError, Session, is_complete, show
from rcm.solver import ir


def test_a_new_definition_replaces_the_old_and_reaches_what_uses_it():
    session = Session()
    session.feed("let side = 2 m; let area = side^2")
    session.feed("let side = 3 m")
    assert show(session.feed("area").value) == "9 m²"


@pytest.mark.parametrize("bad", ["let side = 1 +", "let side = 3 s", "let side = 5 m; let b = c", "concrete side {}"])
def test_an_error_leaves_earlier_definitions(bad):
    session = Session()
    session.feed("let side = 2 m; let longer = side + 1 m")
    with pytest.raises(ProgramError):
        session.feed(bad)
    assert (show(session.feed("longer").value), session.names()) == ("3 m", ["longer", "side"])


def test_it_solves_only_when_needed_and_only_once(tunnel, result):
    asked = []
    session = Session(lambda analyses: asked.append(list(analyses)) or dict.fromkeys(analyses, result()))
    session.feed(tunnel + "let e = last(service.ellipticity); analysis other = service with { element_size = 1 m }")
    assert asked == []
    assert show(session.feed("e").value) == "0.012"
    assert session.feed("assess tunnel.allowable_ellipticity(e)").assessment.verdicts[0].grade == "watch"
    assert session.feed("1 + 1").assessment.verdicts == ()
    assert asked == [["service"]]
    session.feed("param settlement = 30 cm")
    session.feed("output e")
    assert asked == [["service"], ["service"]]


def test_a_fault_from_the_solver_is_located(tunnel):
    def solve(analyses):
        raise ir.ModelError(ir.Problem(analyses["service"].model.ground, None, "a mechanism"))

    with pytest.raises(ProgramError, match=r"a mechanism\n.*ground site"):
        Session(solve).feed(tunnel + "service.ellipticity")


def test_loading_a_file_with_settings(tmp_path):
    (tmp_path / "a.rcm").write_text("use std.rebar (D13, D16)\nparam n = 1\noutput area = n * D13.area")
    session = Session()
    assert show(session.load(tmp_path / "a.rcm", {"n": "2"}).assessment.outputs["area"].value) == "253.4 mm²"
    session.feed("bar D13 { diameter = 10 mm; area = 80 mm^2 }")
    assert show(session.feed("area + D16.area").value) == "358.6 mm²"


@pytest.mark.parametrize(
    ("text", "complete"),
    [
        ("let a = 1", True),
        ("let a = 1 +", False),
        ("concrete c {\n", False),
        ("f(1,", False),
        ("1 )", True),
        ("", True),
    ],
)
def test_is_complete(text, complete):
    assert is_complete(text) is complete
