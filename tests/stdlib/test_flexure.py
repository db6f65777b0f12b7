import pytest

from rcm.lang import load, to_json
from rcm.solver.analysis import solve

from .specimens import TABLE_2_5, culvert_wall

WALL = f"let wall = {culvert_wall('M02')}"


@pytest.mark.parametrize("name", TABLE_2_5)
def test_strengths_of_miyagawa_table_2_5(formula, name):
    found = formula(f"flexure.strength({culvert_wall(name)}, 200 kN) / 1 kNm")
    assert found == pytest.approx(TABLE_2_5[name].moment, rel=0.005)


def test_tension_is_shared_by_the_faces_until_it_yields_them(formula):
    """633.5 mm² at 367 MPa is 232.5 kN a face, on an arm of 200 mm."""
    found = formula("[flexure.strength(wall, n) / 1 kNm for n in [0, -200, -465, -900] * 1 kN]", WALL)
    assert found == pytest.approx([46.5, 26.5, 0, 0], abs=0.01)


def test_the_face_chooses_the_bars_and_the_arm_stays_within_their_depth(formula, refusal):
    given = "let s = section(1 m, 400 mm, concrete(24 MPa), top = bars(16 mm, steel(300 MPa), area = 10 cm^2, depth = 200 mm))"  # noqa: E501
    assert formula('flexure.strength(s, face = "top")', given) == pytest.approx(300e3 * 0.96 * 0.2)
    assert "the bottom is in tension, but has no bars" in refusal("flexure.strength(s)", given)
    assert '"top" or "bottom"' in refusal('flexure.strength(s, face = "left")', given)


def test_a_section_that_crushes_first_is_out_of_range(worked):
    assert not worked("flexure.strength(wall, 1500 kN)", WALL).outside
    assert worked("flexure.strength(wall, 1600 kN)", WALL).outside


@pytest.mark.parametrize(
    ("rule", "grade"),
    [
        ("allowable_edge_strain(0)", "pass"),
        ("allowable_edge_strain(0.99 %)", "pass"),
        ("allowable_edge_strain(-1.2 %)", "fail"),
        ("allowable_edge_strain(1.2 %, limit = 2 %)", "inconclusive"),
        ("allowable_drift(29 mm / 3 m)", "pass"),
        ("allowable_drift(30 mm / 3 m)", "fail"),
        ("allowable_drift(-2 %)", "fail"),
        ("allowable_drift(1.2 %, limit = 2 %)", "inconclusive"),
        ("allowable_curvature(0, 0.05 m^-1)", "pass"),
        ("allowable_curvature(0.05 m^-1, 0.05 m^-1)", "fail"),
    ],
)
def test_grades(formula, rule, grade):
    assert formula(f"flexure.{rule}.grade") == grade


def test_a_section_that_is_not_bent_far_enough_has_no_limit(refusal):
    assert "bend the section further" in refusal("flexure.limit_curvature([0, 0.04] / 1 m, [0, 0.8 %])")


def test_limit_curvatures_of_miyagawa_table_2_1(tmp_path):
    """The thesis has another law for concrete past its peak, which decides the depth of the compressed zone."""
    (tmp_path / "main.rcm").write_text("""
        use std.flexure
        let layer = bars(25 mm, steel(350 MPa), area = 45 cm^2, depth = 100 mm)
        section square { width = 1 m; depth = 1 m; concrete = concrete(30 MPa); top = layer; bottom = layer }
        let runs = [moment_curvature(square, -0.1 m^-1, ratio * 30 MN) for ratio in [0.1, 0.2, 0.3]]
        output limits = [flexure.limit_curvature(run.curvature, run.edge_strain) for run in runs]
    """)
    program = load(tmp_path / "main.rcm")
    limits = program.judge({name: solve(each) for name, each in program.analyses.items()}).outputs["limits"]
    assert to_json(limits.value)["values"] == pytest.approx([0.0467, 0.0248, 0.0171], rel=0.3)
