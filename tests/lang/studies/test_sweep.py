import pytest
from pytest import approx

from rcm.lang.calculation import hand_calculation

SWEEP = "study sweep { of = prism; over = [{ force = n * 0.7 MN } for n in [1, 2, 3]] }\noutput sweep\n"


def test_a_study_is_a_table_of_its_inputs_and_results(studied, bar):
    run = studied(bar + SWEEP + "assess sweep.verdict\nplot { x = sweep.force; y = sweep.shortening }")
    assert list(run["sweep"]) == ["force", "shortening", "verdict", "outcome"]
    assert run["sweep"]["shortening"] == approx([0.7e-3, 1.4e-3, 2.1e-3])
    assert [each.grade for each in run.assessment.verdicts] == ["pass", "watch", "fail"]
    assert run.assessment.plots[0].curves[0].y == approx([0.7e-3, 1.4e-3, 2.1e-3])
    assert run.solving.names == ["sweep[1].test", "sweep[2].test", "sweep[3].test"]
    assert run.solving.progress[0] == (0, 3) and run.solving.progress[-1] == (3, 3)


@pytest.mark.parametrize("seed", range(3))
def test_the_order_in_which_analyses_end_changes_nothing(studied, bar, seed):
    assert studied(bar + SWEEP, room=3, seed=seed)["sweep"] == studied(bar + SWEEP)["sweep"]


def test_a_case_that_does_not_converge_is_neither_safe_nor_failed(studied, bar):
    text = """
    assess shortening_limit(min(sweep.shortening))
    assess shortening_limit(min([row.shortening for row in sweep if row.outcome == "finished"]))
    assess sweep.verdict"""
    run = studied(bar + SWEEP + text, spoilt=["[2]"])
    assert run["sweep"]["outcome"] == ["finished", "unfinished", "finished"]
    assert run["sweep"]["shortening"][1] is None
    assert [each.grade for each in run.assessment.verdicts] == ["inconclusive", "pass", "pass", "inconclusive", "fail"]
    (report,) = run.assessment.studies
    assert not report.finished and [(it.case, it.why) for it in report.troubles] == [
        ("sweep[2].test", "it did not converge")
    ]


def test_a_bad_row_is_located_and_stops_no_other(studied, bar, tmp_path):
    (tmp_path / "posts.csv").write_text("id,force [kN],height [m]\nA,500,-1\nB,500,1\nC,,1\nD,500,3\n")
    text = """
    template checked(force: Force, height: Length) { assess prism(force, height).verdict }
    study line { of = checked; over = read_table("posts.csv") }
    output line"""
    run = studied(bar + text)
    assert run["line"]["outcome"] == ["error", "finished", "error", "finished"]
    assert [(it.subject, it.grade) for it in run.assessment.verdicts] == [
        ("A", "inconclusive"), ("B", "pass"), ("C", "inconclusive"), ("D", "watch")
    ]  # fmt: skip
    first = run.assessment.studies[0].troubles[0].fault
    assert "`height` is -1 m" in first.cause and any("row 2 of" in note for note in first.notes)


def test_a_fault_that_only_the_solver_finds_is_one_cases_own(studied, bar):
    text = bar.replace("support { at = body.bottom }", "if force < 1 MN { support { at = body.bottom } }")
    text = text.replace("probe short", "support { at = body.left; directions = horizontal }; probe short")
    run = studied(text + SWEEP)
    assert run["sweep"]["outcome"] == ["finished", "error", "error"]
    assert run.assessment.studies[0].troubles[0].fault.location.line


def test_a_whole_row_and_given_arguments(studied):
    run = studied("""
    fn area(row, depth: Length) = row.width * depth
    output found = study(area, [{ id = "a", width = 2 m, remark = "x" }], given = { depth = 3 m })""")
    assert run["found"] == {"id": ["a"], "width": [2], "remark": ["x"], "area": [6], "outcome": ["finished"]}


def test_a_program_is_studied_through_its_parameters(studied, bar, tmp_path):
    own = "param force = 1 MN where force > 0\nlet it = prism(force)\noutput sunk = it.shortening\nassess it.verdict"
    (tmp_path / "post.rcm").write_text(bar + own)
    run = studied('output sweep = study("post.rcm", [{ force = f } for f in [0.5 MN, -1 MN, 3 MN]])')
    assert run["sweep"]["sunk"] == [approx(0.5e-3), None, approx(3e-3)]
    assert [each.grade for each in run.assessment.verdicts] == ["pass", "inconclusive", "fail"]
    assert run.solving.names == ["sweep[1].it.test", "sweep[3].it.test"]


def test_studies_and_analyses_can_rest_on_one_another(studied, bar):
    text = """
    let reference = prism(1 MN)
    fn twice(height: Length) {
      let first = prism(1 MN, height).shortening
      { again = prism(1 MN * first / reference.shortening, height).shortening }
    }
    study heights { of = twice; over = [{ height = 2 m }, { height = 3 m }] }
    fn share(x: Length) = if x > 5 mm then x / max(heights.again) else 0
    output shares = study(share, [{ x = 1 mm }, { x = 18 mm }]).share
    output last_of_all = study(prism, [{ force = max(shares) * 1 MN }]).shortening"""
    run = studied(bar + text, room=2)
    assert run["shares"] == approx([0, 2]) and run["last_of_all"] == approx([2e-3])
    assert len(run.solving.names) == 5


def test_a_study_of_no_rows_is_an_empty_table(studied, bar):
    run = studied(bar + "output sweep = study(prism, [row for row in [{ force = 1 MN }] if row.force < 0])")
    assert run["sweep"]["shortening"] == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("study s { of = prism; over = [{ force = 1 MN, hieght = 2 m }] }", "`prism` takes no `hieght`"),
        ("study s { of = prism; over = [{ height = 2 m }] }", "`prism` needs `force`"),
        ("study s { of = prism; over = [{ force = 2 m }] }", "`force` must be a force"),
        ("study s { of = prisms; over = [{ force = 2 MN }] }", "unknown function `prisms`"),
        ('study s { of = "prism"; over = [{ force = 2 MN }] }', "prism"),
        ("study s { of = prism; over = [slip, { force = 2 MN }] }", "unknown name `slip`"),
        ("study s { of = prism; over = [] }", "has no cases"),
        ("study s { of = prism; over = [{ force = 1 MN }]; given = { force = 1 MN } }", "also given"),
        (SWEEP + "output x = max(sweep.shortening) + 1 kN", "cannot add"),
        (SWEEP + "output x = sweep.shortning", "no `shortning`"),
        ("fn f(x) = { it = stone }\nstudy s { of = f; over = [{ x = 1 }] }", "cannot be kept"),
        ("fn f(x) = study(f, [{ x = x }])[1].x\noutput y = f(1)", "nested deeper"),
        ("fn f(x) = if x > 1 then count(s) else 1\nstudy s { of = f; over = [{ x = 1 }, { x = 2 }] }", "itself"),
    ],
)
def test_faults_show_before_solving(program, bar, text, cause):
    with pytest.raises(Exception, match=cause) as caught:
        program(bar + text)
    assert caught.value.diagnostics[0].location.line


def test_a_programs_own_rule_keeps_what_it_needs_of_its_case_and_no_more(studied, tmp_path):
    (tmp_path / "case.rcm").write_text("""
    param x = 1
    let limit = 2 * x
    let long = range(1, 100) * x
    fn allowed() = limit + 1
    rule small(size) { grade size / allowed() { < 40 pass "small"; else fail "large" } }
    assess small(last(long))""")
    verdicts = studied('study sweep { of = "case.rcm"; over = grid({ x = [1, 3] }) }').assessment.verdicts
    assert [(each.grade, list(each.origin[0].scope.names)) for each in verdicts][1] == ("fail", ["limit"])
    assert "300 / 7" in str(hand_calculation(verdicts[1]))
