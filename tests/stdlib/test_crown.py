from math import pi, sqrt

import pytest

from .specimens import culvert_wall

WALL = f"let wall = {culvert_wall('R03')}\n"
PUSHOVER = "let sways = [1, -9, -19, -39] * 1 mm; let rises = [-2, -1, 1, 0] * 1 mm"
RELATION = "let relation = [{ settlement = 6 mm, strength = 1 MPa }, { settlement = 0 mm, strength = 4 MPa }]"


def test_line_a_by_equation_2_8(formula, worked):
    slope = (0.73 - 28.7 * 633.5 / (500 * 210)) / (800 / 250)
    found = formula("[crown.line_a(x, wall, 800 mm, 200 kN) for x in [-20 mm, 0 mm, 20 mm]]", WALL)
    assert found == pytest.approx([slope * 0.02, 0, slope * 0.02])
    assert not worked("crown.line_a(20 mm, wall, 800 mm, 200 kN)", WALL).outside


def test_line_a_away_from_the_axial_ratio_of_its_tests_cannot_pass(formula):
    assert formula("crown.region(9 mm, crown.line_a(20 mm, wall, 800 mm, 40 kN), 5 mm).grade", WALL) == "inconclusive"


def test_line_a_from_a_pushover_counts_from_its_start_in_either_direction(formula):
    found = formula("[crown.line_a_from_pushover(x * 1 mm, sways, rises) for x in [0, 5, -15, 20]]", PUSHOVER)
    assert found == pytest.approx([0, 0.0005, 0.002, 0.003])


def test_past_the_summit_of_a_pushover_nothing_passes(formula, refusal):
    verdict = "crown.region(9 mm, crown.line_a_from_pushover(30 mm, sways, rises), 5 mm).grade"
    assert formula(verdict, PUSHOVER) == "inconclusive"
    assert "stops short" in refusal("crown.line_a_from_pushover(41 mm, sways, rises)", PUSHOVER)


def test_buckling_stress_by_equation_2_9(formula):
    """Over 0.3 m these bars would yield before they buckled."""
    given = "let layer = bars(10 mm, steel(345 MPa), count = 5, depth = 40 mm)\n"
    given += "let wall = section(1 m, 250 mm, concrete(30 MPa), layer, layer)"
    euler = 4 * pi**2 * 200e9 * 10 * (pi * 0.01**4 / 64) / 2**2
    squash = 10 * pi * 0.005**2 * 345e6
    found = formula("[crown.buckling_stress(wall, h, 400 kN) for h in [2 m, 0.3 m]]", given)
    assert found == pytest.approx([(400e3 - euler) / 0.25, (400e3 - squash) / 0.25])


def test_line_b_never_goes_beyond_the_relation(formula):
    found = formula("[crown.line_b(x * 1 MPa, relation) for x in [5, 4, 2, 1, 0.5, -1]]", RELATION)
    assert found == pytest.approx([0, 0, 0.004, 0.006, 0.006, 0.006])


@pytest.mark.parametrize(
    ("rule", "grade"),
    [
        ("region(1 mm, 1 mm, 5 mm)", "pass"),
        ("region(0, 0, 5 mm)", "pass"),
        ("region(0.9 mm, 1 mm, 5 mm)", "act"),
        ("region(0.9 mm, 1 mm, 5 mm, tolerance = 0.2 mm)", "pass"),
        ("region(-4.9 mm, 1 mm, 5 mm)", "act"),
        ("region(-5 mm, 1 mm, 5 mm, tolerance = 9 mm)", "fail"),
        ("settlement_per_cycle(0, -0.3 mm, 90 mm, cycles = 10)", "pass"),
        ("settlement_per_cycle(2.52 mm, -0.48 mm, 90 mm)", "act"),
        ("settlement_per_cycle(0, -0.25 mm, 250 mm)", "act"),
        ("settlement_per_cycle(0, 3 mm, 250 mm)", "pass"),
        ("two_way_strength(0, 0, 500 kN, 50 kN)", "pass"),
        ("two_way_strength(-500 kN, 0, 500 kN, 50 kN)", "fail"),
    ],
)
def test_grades(formula, rule, grade):
    """The first two settlements are those of Miyagawa's walls XR and YR."""
    assert formula(f"crown.{rule}.grade") == grade


def test_a_rocking_wall_keeps_the_length_of_its_diagonal(formula):
    sways = [0, 0.001, 0.054, -0.054, 0.2]
    found = formula(f"[crown.geometric_rise(x, 700 mm, 90 mm, 0.6) for x in {sways} * 1 m]")
    diagonal = sqrt(0.7**2 + 0.054**2)
    assert found == pytest.approx([sqrt(diagonal**2 - (0.054 - abs(x)) ** 2) - 0.7 for x in sways], abs=1e-12)


def test_the_two_way_factor_scales_both_forces_to_equation_4_1(formula):
    factor = formula("crown.two_way_strength(300 kN, -20 kN, 500 kN, 50 kN).safety_factor")
    assert (0.6 * factor) ** 3.31 + (0.4 * factor) ** 3.31 == pytest.approx(1)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("region(0, 0, line_b = -5 mm)", "is positive"),
        ("line_b(2 MPa, [row with { settlement = -row.settlement } for row in relation])", "a settlement is positive"),
        ("line_b(2 MPa, [relation[1]])", "at least two rows"),
        ("line_a(1 mm, wall, 0, 200 kN)", "higher than it is thick"),
        ("geometric_rise(800 mm, 700 mm, 90 mm, 0.6)", "more than its height"),
        ("settlement_per_cycle(0, 0, 250 mm, cycles = 0)", "at least one cycle"),
        ("two_way_strength(1 kN, 1 kN, 0, 1 kN)", "above zero"),
    ],
)
def test_refusals(refusal, expression, cause):
    assert cause in refusal(f"crown.{expression}", WALL + RELATION)
