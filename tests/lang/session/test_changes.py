"""What runs again after a change, and that nothing which should is missed."""

import random
from dataclasses import replace

import pytest

from rcm.lang import ProgramError, Session, load, output_json, show
from rcm.lang.assessment import Output
from rcm.lang.functions import BUILTINS
from rcm.lang.session.saving import as_program

RULE = "rule small(x) { grade x { < 20 pass; else fail } }"


@pytest.fixture
def roots(monkeypatch):
    """Calls `on_call` for each `sqrt`, and keeps its argument."""

    class Roots(list):
        def on_call(self):
            pass

    seen, real = Roots(), BUILTINS["sqrt"]

    def compute(x):
        seen.append(x.value)
        seen.on_call()
        return real.compute(x)

    monkeypatch.setitem(BUILTINS, "sqrt", real._replace(compute=compute))
    return seen


def test_only_what_depends_on_a_change_is_evaluated(roots):
    session = Session()
    session.feed(
        "param a = 4; param b = 9; let rows = [{ r = sqrt(b) }]; output p = sqrt(a) + rows[1].r; output q = sqrt(16)"
    )
    roots.clear()
    reply = session.set({"a": "25"})
    assert (list(reply.assessment.outputs), reply.before, reply.unchanged) == (["p"], ("p was 5",), 1)
    assert show(session.feed("p + q").value) == "12"
    assert roots == [25]


def test_ctrl_c_while_evaluating_changes_nothing(roots):
    session = Session()
    session.feed("param a = 4; output p = sqrt(a)")

    def interrupt():
        raise KeyboardInterrupt

    roots.on_call = interrupt
    with pytest.raises(KeyboardInterrupt):
        session.feed("param a = 9; let b = 1")
    assert (show(session.feed("p").value), session.names()) == ("2", ["a", "p"])


def test_verdicts_that_a_shorter_loop_no_longer_gives_are_withdrawn():
    session = Session()
    session.feed(
        f"{RULE}; param n = 3; template check(x) {{ assess small(x) }}; let all = [check(10 * i) for i in range(1, n)]"
    )
    reply = session.set({"n": "2"})
    assert (reply.assessment.verdicts, reply.withdrawn) == ((), ("small (3) (fail)",))


def test_a_verdict_left_inconclusive_by_ctrl_c_is_renewed_once_its_analysis_finishes(tunnel, result):
    endings = [replace(result(stopped="interrupted"), interrupted=True), result()]
    session = Session(lambda analyses: {"service": endings.pop(0)})
    first = session.feed(tunnel + "assess tunnel.allowable_ellipticity(last(service.ellipticity))")
    second = session.feed("service.finished")
    assert [reply.assessment.verdicts[0].grade for reply in (first, second)] == ["inconclusive", "watch"]


def test_a_value_from_results_still_cannot_feed_an_analysis(tunnel, result):
    session = Session(lambda analyses: dict.fromkeys(analyses, result()))
    session.feed(tunnel + "output e = last(service.ellipticity)")
    with pytest.raises(ProgramError, match="cannot depend on the results"):
        session.feed("analysis other = service with { element_size = e * 10 m }")


@pytest.mark.parametrize("text", ["let d = 2", "fn max(x) = 1 s"])
def test_a_new_name_that_breaks_an_older_statement_is_refused(text):
    session = Session()
    session.feed("let rate = 10 mm/d; let most = max([1 m]) + 1 m")
    with pytest.raises(ProgramError):
        session.feed(text)


def test_a_value_by_itself_is_a_fault_in_a_loaded_file(tmp_path):
    (tmp_path / "a.rcm").write_text("output a = 1 m\n  + 2 m\n")
    with pytest.raises(ProgramError, match="nothing uses it"):
        Session().load(tmp_path / "a.rcm")


def test_after_any_edits_what_stands_is_what_a_fresh_run_of_the_saved_program_gives(tmp_path):
    chance, accepted = random.Random(1), 0

    def term():
        return chance.choice([*"abce", "f(2)", "mix.poisson", "sum(row.x)", str(chance.randint(1, 9))])

    for _ in range(3):
        session = Session()
        session.feed(f"{RULE}; param a = 1; param b = 2; let c = 3; let e = 4; fn f(x) = x")
        session.feed("concrete mix { strength = 30 MPa }; let row = [{ x = 1 }]")
        for _ in range(40):
            name, value = chance.choice("abce"), f"{term()} + {term()}"
            texts = [f"{word} {name} = {value}" for word in ("let", "param", "output")]
            texts += [
                f"fn f(x) = x + {term()}",
                f"assess small({value})",
                f"output {name}",
                f"let row = [{{ x = {value} }}]",
            ]
            texts += [f"concrete mix {{ strength = 30 MPa; poisson = 1 / (5 + {value}) }}", f"output z = {value}"]
            try:
                session.set({name: value}) if chance.random() < 0.3 else session.feed(chance.choice(texts))
            except ProgramError:
                continue
            accepted += 1
            (path := tmp_path / "saved.rcm").write_text(as_program(session.state, path).text)
            fresh = load(path).judge({})
            standing = [each for shares in session.state.findings.values() for each in shares]
            outputs = {each.name: output_json(each) for each in standing if isinstance(each, Output)}
            assert outputs == {name: output_json(each) for name, each in fresh.outputs.items()}
            measures = [each.measure.value for each in standing if not isinstance(each, Output)]
            assert measures == [each.measure.value for each in fresh.verdicts]
    assert accepted > 50


@pytest.mark.parametrize(
    ("default", "setting", "shown", "expected"),
    [
        ('date("2020-01-01")', "2021-03-04", "year(p)", 2021),
        ("motion([0 g, 1 g], 1 s)", "record.csv", "p.pga", 3),
        ('read_motion("record.csv")', 'read_motion("bare.csv", unit = 1 m/s^2, dt = 0.01 s)', "p.pga", 7),
    ],
)
def test_a_setting_is_saved_as_what_it_was_read_as(tmp_path, monkeypatch, default, setting, shown, expected):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "record.csv").write_text("time [s],acceleration [m/s^2]\n0,0\n0.01,3\n0.02,-3\n0.03,0\n")
    (tmp_path / "bare.csv").write_text("0\n7\n-7\n0\n")
    session = Session()
    session.feed(f"param p = {default}\noutput shown = {shown}")
    session.set({"p": setting})
    (path := tmp_path / "saved.rcm").write_text(as_program(session.state, path).text)
    assert load(path).judge({}).outputs["shown"].value.value == expected
