from math import cos, sin

import numpy as np
import pytest


def readings(*rows):
    return "[" + ", ".join(f"{{ position = {x} m, thickness_growth = {growth} mm }}" for x, growth in rows) + "]"


def test_retention_is_whole_up_to_the_threshold_and_then_the_lower_bound(formula):
    growths = "for x in [-1, 0, 1.5, 1.6, 20, 35, 60] * 1 mm"
    assert formula(f"[damage.out_of_plane_retention(x, 400 mm) {growths}]") == pytest.approx(
        [1, 1, 1, 0.668, 0.3, 0, 0]
    )
    band = formula(f"[damage.retention_band(x, 400 mm) {growths}]")
    assert band["low"] == pytest.approx([0.7, 0.7, 0.67, 0.668, 0.3, 0, 0])
    assert band["high"] == pytest.approx([1, 1, 0.97, 0.968, 0.6, 0.3, 0])


def test_the_printed_slope_is_only_by_name(formula):
    assert formula('damage.out_of_plane_retention(40 mm, 400 mm, slope = "printed")') == pytest.approx(0.698)


@pytest.mark.parametrize(
    ("arguments", "grade"),
    [
        ("1 mm, 400 mm", "pass"),
        ("2 mm, 400 mm", "act"),
        ("10 mm, 400 mm", "fail"),
        ("-10 mm, 400 mm", "inconclusive"),
        ("1 mm, 400 mm, stirrup_ratio = 0.2 %", "inconclusive"),
        ("1 mm, 400 mm, axial_ratio = 0.3", "inconclusive"),
    ],
)
def test_grades_of_retention(formula, arguments, grade):
    assert formula(f"damage.retained_strength(damage.out_of_plane_retention({arguments})).grade") == grade


def test_a_turn_is_no_growth_by_5_3_and_a_shear_is_none_by_5_4(formula):
    points = "[0, 0, 0.4] * 1 m, [0, 0, 0] * 1 m"
    turned = f"{points}, [{0.4 * sin(0.3) + 1}, 0, {0.4 * cos(0.3) - 0.4}] * 1 m, [1, 0, 0] * 1 m"
    assert formula(f"damage.growth_from_points({turned})") == pytest.approx(0, abs=1e-12)
    sheared = f"{points}, [30, 20, 5] * 1 mm, [0, 0, 1] * 1 mm"
    assert formula(f"damage.growth_along_normal({sheared})") == pytest.approx(0.004)


def test_a_wall_takes_the_worst_of_each_line_by_its_width(formula):
    """The lines stand for 0.1, 0.3 and 0.2 m, and retain 0.5, 1 and 0.3."""
    rows = readings((10.6, 20), (10, 0), (10.2, 1), (10, 10), (10.6, 3), (10.2, 0))
    assert formula(f"damage.wall_retention({rows}, 400 mm)") == pytest.approx((0.05 + 0.3 + 0.06) / 0.6)
    assert formula(f"damage.wall_retention({readings((3, 0), (3, 10))}, 400 mm)") == pytest.approx(0.5)


def test_lines_further_apart_than_the_thickness_cannot_pass(formula):
    verdict = f"damage.retained_strength(damage.wall_retention({readings((0, 0), (1, 0))}, 400 mm)).grade"
    assert formula(verdict) == "inconclusive"


def test_a_members_retention_knows_its_stirrups(formula):
    given = """
        let rows = [{ thickness_growth = x, axial_force = 100 kN } for x in [0 mm, 1 mm]]
        let plain = section(1 m, 400 mm, concrete(24 MPa))
        let tied = plain with { stirrups = smeared_bars(10 mm, steel(345 MPa), 0.2 %) }
    """
    grades = "[damage.retained_strength(damage.member_retention({ section = s, diagram = rows })).grade for s in [plain, tied]]"  # noqa: E501
    assert formula(grades, given) == ["pass", "inconclusive"]


def test_in_plane_retention(formula):
    found = formula("[damage.in_plane_retention(x, 1 m, n) for x in [0 m, 0.5 m, 1 m] for n in [0, 0.1, 0.2]]")
    assert found == pytest.approx([1, 1, 1, 0.698, 0.5, 0.302, 0.396, 0, 0])


def test_growth_rates_and_their_grades(formula):
    rates = "damage.growth_rates([0, 3.3, 13.3, 28.6] * 1 mm, [0, 10, -10, 20] * 1 mm)"
    assert formula(rates) == pytest.approx([0.33, 0.5, 0.51])
    assert formula(f"[damage.swelling(x).grade for x in {rates}]") == ["pass", "watch", "act"]


def test_the_strain_index_is_half_the_difference_of_the_principal_strains(formula):
    low, high = np.linalg.eigvalsh([[0.0012, 0.00035], [0.00035, -0.0004]])
    assert formula("damage.deviatoric_strain(0.0012, -0.0004, 0.0007)") == pytest.approx((high - low) / 2)


def test_elastic_work_is_stored_and_given_back(formula):
    given = """fn path(shares) = [{
      stress_x = s * 20 MPa, stress_y = s * 5 MPa, shear_stress = s * 3 MPa,
      strain_x = s * 0.001, strain_y = s * 0.0002, shear_strain = s * 0.0003,
    } for s in shares]"""
    found = formula("[damage.normalised_work(path(s), 30 MPa) for s in [[0.2, 0.5, 1], [0, 1, 0.3, 0]]]", given)
    assert found == pytest.approx([(0.02 + 0.001 + 0.0009) / 2 / 30, 0], abs=1e-12)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("out_of_plane_retention(1 mm, 0)", "thickness must be above zero"),
        ('out_of_plane_retention(1 mm, 1 m, slope = "steep")', '"corrected" or "printed"'),
        ("in_plane_retention(2 m, 1 m)", "from 0 to the wall's width"),
        ("retained_strength(70)", "from 0 to 1"),
        ("crushed_width_from_gauges([{ width = 90 mm, strain = -2 % }])", "is positive here"),
        ("growth_rates([0 mm, 1 mm], [5 mm, 5 mm])", "sway must change"),
        ("growth_from_points([1 m], [1 m], [0 m], [0 m])", "must differ"),
        ("allowable_energy_index(-0.002)", "same sense"),
        ("wall_retention([], 400 mm)", "no readings"),
    ],
)
def test_refusals(refusal, expression, cause):
    assert cause in refusal(f"damage.{expression}")
