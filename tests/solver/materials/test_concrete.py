"""Equation numbers are Miyagawa's, section 1.4(4)."""

from dataclasses import replace
from math import atan, exp

import numpy as np
import pytest
from pytest import approx

from rcm.solver import lanes
from rcm.solver.materials import concrete, crack_shear

from ..models import CONCRETE, FC, FT, GF, E
from .specimens import of_concrete

UNIAXIAL = replace(CONCRETE, poisson=0.0)
PEAK_STRAIN, CRACKING = 2 * FC / E, FT / E


@pytest.mark.parametrize(("strain", "stress"), [(1.05, 1.004), (2, 0.753), (3, 0.438)])
def test_compression_follows_eq_1_44(strain, stress):
    assert of_concrete(UNIAXIAL, length=None).go([-strain * PEAK_STRAIN, 0, 0])[0] == approx(-stress * FC, rel=1e-3)


def test_the_stress_in_a_long_element_does_not_jump_where_the_principal_strains_swap():
    """Rust lifts cover that bending has nearly cracked. A jump there leaves a step with no equilibrium."""
    specimen = of_concrete(UNIAXIAL)
    specimen.constants[concrete.SIZE] = 0.7**2
    estimate = specimen.trial([0, CRACKING / 2, 0])[2]
    one, other = (specimen.trial(CRACKING * np.array([1.2 + by, 1.2 - by, 0]), estimate)[0] for by in (1e-6, -1e-6))
    assert one == approx(other, abs=1e-4 * FT)


def test_a_prism_with_free_sides_peaks_at_its_strength():
    specimen = of_concrete(length=None)
    stresses = [specimen.step_under(-x * PEAK_STRAIN, 0.0, 3e-5)[0] for x in np.linspace(0.01, 1.3, 130)]
    assert min(stresses) == approx(-1.004 * FC, rel=2e-3)


def test_equal_biaxial_compression_gives_kupfers_gain():
    specimen = of_concrete(length=None)
    stresses = [specimen.step([-x, -x, 0])[0] for x in np.linspace(0, 0.003, 200)]
    assert min(stresses) == approx(-1.16 * FC, rel=0.01)


def test_the_energy_of_crushing_does_not_depend_on_the_length():
    def energy(length):
        specimen, strains = of_concrete(UNIAXIAL, length), 1.05 * PEAK_STRAIN + np.linspace(0, 0.02 / length, 1000)
        return length * np.trapezoid([-specimen.step([-x, 0, 0])[0] for x in strains], strains)

    assert [energy(0.02), energy(0.3)] == approx([CONCRETE.crushing_energy] * 2, rel=0.01)


@pytest.mark.parametrize(("opened", "factor"), [(0.001, 1.0), (0.0028, 0.8), (0.006, 0.6)])
def test_cracks_weaken_the_concrete_along_them_by_eq_1_45(opened, factor):
    specimen = of_concrete(UNIAXIAL, bonded=1.0)
    specimen.go([0, opened, 0])
    assert specimen.go([-1.05 * PEAK_STRAIN, opened, 0])[0] == approx(-1.004 * factor * FC, rel=1e-3)


def test_unloading_heads_for_the_plastic_strain_and_reloading_rejoins_the_curve():
    plastic = (2 - 20 / 7 * (1 - exp(-0.35 * 2))) * PEAK_STRAIN  # eq. 1-44: what is not elastic
    specimen = of_concrete(UNIAXIAL, length=None)
    specimen.go([-2 * PEAK_STRAIN, 0, 0])
    assert specimen.go([-(plastic + 2 * PEAK_STRAIN) / 2, 0, 0])[0] == approx(-0.753 / 2 * FC, rel=1e-3)
    assert specimen.go([-plastic, 0, 0])[0] == approx(0, abs=1e-6 * FC)
    assert specimen.go([-3 * PEAK_STRAIN, 0, 0])[0] == approx(-0.438 * FC, rel=1e-3)


@pytest.mark.parametrize(("strain", "stress"), [(0.5, 0.5), (1.5, 1), (4, 0.5**0.4), (20, 0.1**0.4)])
def test_tension_stiffening_follows_eq_1_46(strain, stress):
    assert of_concrete(UNIAXIAL, 0.2, bonded=1.0).go([strain * CRACKING, 0, 0])[0] == approx(stress * FT, rel=1e-6)


@pytest.mark.parametrize("length", [0.005, 0.05, 0.25, 2.0])
def test_a_plain_crack_spends_the_fracture_energy(length):
    specimen, strains = of_concrete(UNIAXIAL, length), np.linspace(0, 1, 1000) ** 2 * (6 * GF / FT / length + 2e-4)
    stresses = [specimen.step([x, 0, 0])[0] for x in strains]
    assert length * np.trapezoid(stresses, strains) == approx(GF, rel=0.01)


def test_a_crack_closes_and_carries_compression_again():
    specimen = of_concrete(UNIAXIAL)
    assert specimen.go([0.003, 0, 0])[0] == approx(0, abs=1)
    assert specimen.go([-1e-5, 0, 0])[0] == approx(-1e-5 * E, rel=0.01)
    assert specimen.go([CRACKING / 2, 0, 0])[0] == approx(0, abs=1)


def test_a_crack_keeps_its_direction_and_the_concrete_along_it_its_strength():
    specimen = of_concrete(UNIAXIAL)
    specimen.go([0.003, 0, 0])
    assert specimen.go([0.003, 0.99 * CRACKING, 0])[1] == approx(0.99 * FT)
    specimen.go([0.003, 0, 0.0005])
    assert specimen.state[[concrete.FRAMES, concrete.FIRST + concrete.COS2], 0] == approx([1, 1])


def test_tension_askew_of_a_closed_crack_starts_a_second_frame():
    specimen = of_concrete(UNIAXIAL)
    specimen.go([3 * CRACKING, 0, 0])
    specimen.go([0, 0, 0])
    stresses = np.array([specimen.step([x / 2, x / 2, x]) for x in np.linspace(0, 0.004, 400)])
    pull = stresses @ [0.5, 0.5, 1]
    assert specimen.state[concrete.FRAMES, 0] == 2
    # The new crack follows the principal stress, which the old crack turns; it lies nearer the pull than either axis.
    assert specimen.state[concrete.SECOND + concrete.SIN2, 0] > np.sin(np.pi / 4)
    assert pull.max() < 1.1 * FT
    assert abs(pull[-1]) < 0.1 * FT


@pytest.mark.parametrize("beta", [0.1, 0.5, 1.0, 3.0])
def test_a_crack_between_rigid_blocks_follows_the_contact_density_model(beta):
    """Eq. 1-47 and 1-49; the pressure is that of Li, Maekawa and Okamura (1989)."""
    strength = 3.83e6 * 30 ** (1 / 3)
    assert crack_shear.transfer_strength(30e6) == approx(strength)
    shear, pressure, _, _ = crack_shear.transfer(beta * 1e-3, 1e-3, 1e18, 1e18, strength)
    assert shear == approx(strength * beta**2 / (1 + beta**2), rel=1e-4)
    assert pressure == approx(strength * (atan(beta) - beta / (1 + beta**2)), rel=1e-4)


def test_a_sheared_crack_pushes_its_faces_apart_and_a_wider_one_carries_less():
    def sheared(opening, sign=1):
        specimen = of_concrete(UNIAXIAL)
        specimen.go([opening, 0, 0])
        return specimen.go([opening, 0, sign * 5e-4])

    narrow, wide, parted = sheared(0.002), sheared(0.005), sheared(0.2)
    assert narrow[2] > wide[2] > 0
    assert narrow[0] < wide[0] < 0
    assert parted == approx([0, 0, 0], abs=1)
    assert sheared(0.002, -1) == approx(narrow * [1, 1, -1])


def test_a_crack_that_closes_without_sliding_grips_again():
    def shear_after(widest):
        specimen = of_concrete(UNIAXIAL)
        specimen.go([widest, 0, 0])
        specimen.go([5e-4, 0, 0])
        return specimen.go([5e-4, 0, 2e-4])[2]

    assert shear_after(0.02) == approx(shear_after(0.003), rel=1e-3)


def test_a_strut_is_loosened_only_once_cracks_have_gaped_both_ways():
    def strength(along, across):
        specimen = of_concrete(UNIAXIAL)
        specimen.go([along, 0, 0])
        specimen.go([0, 0, 0])
        specimen.go([0, across, 0])
        return -min(specimen.step([-x, across, 0])[0] for x in np.linspace(0, 3 * PEAK_STRAIN, 200))

    assert strength(0, 0.02) == approx(0.6 * FC, rel=0.01)  # Eq. 1-45 alone.
    assert strength(0.02, 0.02) < 0.5 * strength(0, 0.02)


def test_stress_is_in_proportion_to_the_least_strains():
    assert of_concrete(UNIAXIAL).step([1e-13, 0, 0])[0] == approx(1e-13 * E)


def worn(cycles, repetitions=1):
    """The shear on a crack after one-sided cycles of slip, over that on first loading."""
    specimen = of_concrete(UNIAXIAL, bonded=1.0)
    specimen.go([0.003, 0, 0])
    first = specimen.go([0.003, 0, 0.0006], 5)[2]
    specimen.constants[concrete.REPETITIONS] = repetitions
    for _ in range(cycles):
        specimen.go([0.003, 0, 0], 5)
        specimen.go([0.003, 0, 0.0006], 5)
    return specimen.step([0.003, 0, 0.0006])[2] / first


def test_shear_transfer_decays_with_cycles_by_aokis_eq_1_32():
    """Slip over opening goes to about 0.2 and back in each cycle. The concrete in series takes a little of the loss."""
    assert worn(0) == approx(1, abs=1e-3)
    assert worn(250) == approx(1 - np.log10(1 + 250 * 0.4) / 10, abs=0.025)
    assert crack_shear.unworn(1e6) == approx(0.4)
    assert crack_shear.unworn(1e12) == 0.1


def test_a_few_cycles_can_stand_for_many():
    assert worn(5, repetitions=50) == approx(worn(250), abs=0.01)


def test_a_first_loading_wears_nothing():
    specimen = of_concrete(UNIAXIAL, bonded=1.0)
    specimen.go([0.003, 0, 0])
    specimen.go([0.004, 0, 0.01])
    assert not specimen.state[[concrete.FIRST + concrete.TRAVEL, concrete.SECOND + concrete.TRAVEL]].any()


def test_the_closed_form_for_elastic_points_agrees_with_the_whole_law():
    random, quick = np.random.default_rng(0), 0
    for _ in range(200):
        specimen = of_concrete()
        specimen.step(-abs(random.normal(size=3)) * [5e-4, 5e-4, 0])
        strain = specimen.state[:3, 0] + random.normal(size=3) * 5e-5
        # An estimate that has cracked, but not opened, changes nothing except the way taken.
        cracked = specimen.state.copy()
        cracked[concrete.FRAMES] = 1
        found, expected = specimen.trial(strain), specimen.trial(strain, cracked)
        for each, whole, noise in zip(found, expected, (1e-6 * FC, 1e-6 * E, 1e-8), strict=True):
            assert each == approx(whole, rel=1e-6, abs=noise)
        quick += np.array_equal(found[2][: concrete.SECOND_SHARE], specimen.state[: concrete.SECOND_SHARE])
    assert 50 < quick < 200


def test_the_series_for_angles_agree_with_the_library():
    for angle in np.linspace(0, np.pi / 2, 101):
        assert lanes.sine(angle) == approx(np.sin(angle), rel=1e-14)
        assert lanes.angle_of(3e-4 * np.sin(angle), 3e-4 * np.cos(angle)) == approx(angle, rel=1e-13)
