import pytest
from pytest import approx

SEARCH = 'search limit { of = prism; vary = "force"; from = 0.1 MN; to = 3 MN; within = 0.02 MN; %s }\noutput limit'


def test_every_change_of_grade_is_bracketed_from_the_safe_side(studied, bar):
    changes = studied(bar + SEARCH % "", room=2)["limit"]["changes"]
    assert (changes["before"], changes["after"]) == (["pass", "watch"], ["watch", "fail"])
    for exact, safe, worse in zip([1e6, 2e6], changes["value"], changes["worse_at"], strict=True):
        assert safe < exact <= worse <= safe + 0.02e6


def test_one_boundary_can_be_sought_and_from_either_end(studied, bar):
    run = studied(bar + (SEARCH % "reaches = fail").replace("from = 0.1 MN; to = 3 MN", "from = 3 MN; to = 0.1 MN"))
    assert 1.98e6 <= run["limit"]["value"] < 2e6
    assert len(run.solving.names) == run.solving.progress[0][1] == 10


def test_no_change_is_missing_and_says_why(studied, bar):
    run = studied(bar + (SEARCH % "").replace("3 MN", "0.5 MN") + "\noutput value = limit.value")
    assert run["value"] is None
    assert run.assessment.outputs["value"].value.why == "the grade is pass from 100 kN to 500 kN"


def test_a_trial_that_does_not_converge_is_stepped_round_and_marks_the_answer(studied, bar):
    run = studied(bar + SEARCH % "reaches = fail", spoilt=["1550 kN"])
    assert 1.98e6 <= run["limit"]["value"] < 2e6
    assert run["limit"]["trials"]["outcome"].count("unfinished") == 1
    assert run.assessment.outputs["limit"].partial


def test_searches_within_the_cases_of_a_study(studied, bar):
    text = """
    template capacity(height: Length) {
      search limit { of = prism; vary = "force"; from = 0.1 MN; to = 3 MN; reaches = fail; given = { height = height } }
      let force = limit.value
      let shortening = prism(force, height).shortening
    }
    output found = study(capacity, [{ height = 1 m }, { height = 2 m }])"""
    found = studied(bar + text, room=3)["found"]
    assert found["force"] == approx([2e6, 1e6], abs=0.03e6)
    assert all(1.9e-3 < each < 2e-3 for each in found["shortening"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('search s { of = prism; vary = "forse"; from = 1 MN; to = 2 MN }', "takes no `forse`"),
        ('search s { of = prism; vary = "force"; from = 1 MN; to = 2 m }', "must be alike"),
        ('search s { of = prism; vary = "force"; from = 1 MN; to = 1 MN }', "are the same"),
        ('search s { of = prism; vary = "force"; from = 1 MN; to = 2 MN; within = 0 }', "billionth"),
        ('fn f(x) = x\nsearch s { of = f; vary = "x"; from = 0; to = 1 }', "gives none"),
    ],
)
def test_faults_show_before_solving(program, bar, text, cause):
    with pytest.raises(Exception, match=cause):
        program(bar + text)


def test_a_search_in_a_template_may_follow_a_subject_that_only_assesses(program, bar):
    text = """
    template checked(force: Force) { assess prism(force).verdict }
    template capacity() { search limit { of = checked; vary = "force"; from = 1 MN; to = 3 MN } }
    output found = capacity().limit.value"""
    assert len(program(bar + text).studies) == 1
