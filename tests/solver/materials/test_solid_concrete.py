"""Concrete in space: against the plane law, against published envelopes, and turned."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

from rcm.solver.elements.brick import PAIRS
from rcm.solver.materials import solid_concrete, solid_frames, tensors

from ..models import CONCRETE
from .specimens import Specimen, of_concrete, of_solid_concrete
from .test_every_law import wander

FC, FT, E, NU = CONCRETE.strength, CONCRETE.tensile_strength, CONCRETE.modulus, CONCRETE.poisson


def square(vector, shear_factor=1):
    tensor = np.zeros((3, 3))
    tensor[PAIRS[:, 0], PAIRS[:, 1]] = tensor[PAIRS[:, 1], PAIRS[:, 0]] = vector / np.repeat([1, shear_factor], 3)
    return tensor


def turned(vector, rotation, shear_factor):
    tensor = rotation @ square(vector, shear_factor) @ rotation.T
    return tensor[PAIRS[:, 0], PAIRS[:, 1]] * np.repeat([1, shear_factor], 3)


def step_under(specimen, strain, free, pressure=0.0):
    """The axes `free` take the one strain that puts them under the pressure."""
    strain, last = np.array(strain, dtype=float), specimen.strain[free[0]]

    def excess(value):
        strain[free] = value
        return specimen.settled(strain)[0][free[0]] + pressure

    reach = 1e-6
    while excess(last - reach) > 0 or excess(last + reach) < 0:
        reach *= 2
    strain[free] = brentq(excess, last - reach, last + reach, xtol=1e-11)
    return specimen.step(strain)


@pytest.mark.parametrize("values", [(3, 1, -2), (1, 1, -2), (2, -1, -1), (1, 1, 1), (1 + 1e-9, 1, 0), (0, 0, 0)])
def test_principal_axes_are_found_where_values_are_equal(values):
    for rotation in (np.eye(3), *Rotation.random(10, 1).as_matrix()):
        tensor = turned(np.array([*values, 0, 0, 0.0]), rotation, 1)
        axes = np.array(tensors.principal_axes(tuple(tensor)))
        assert axes @ square(tensor) @ axes.T == approx(np.diag(values), abs=1e-12)
        assert axes @ axes.T == approx(np.eye(3), abs=1e-12)


PLANE_PATHS = {
    "crushed": [(-6e-3, 1.2e-3, 0)],
    "biaxial": [(-3e-3, -1.5e-3, 1e-3)],
    "pulled, then sheared": [(1e-3, -1e-5, 0), (1e-3, -2e-4, 3e-3)],
    "a web": [(1e-3, 2e-4, 3e-3), (4e-3, 2e-3, 1e-2)],
    "a web, to and fro": [(1e-3, 5e-4, 3e-3), (1e-4, 0, 0), (1e-3, 5e-4, -3e-3), (1e-4, 0, 0), (2e-3, 1e-3, 5e-3)],
}


@pytest.mark.parametrize("bonded", [0.0, 1.0])
@pytest.mark.parametrize("name", PLANE_PATHS)
def test_in_plane_stress_it_follows_the_plane_law(name, bonded):
    corners = np.array([(0, 0, 0), *PLANE_PATHS[name]])
    path = np.concatenate([np.linspace(*corners[i : i + 2], 41)[1:] for i in range(len(corners) - 1)])
    flat, solid = of_concrete(bonded=bonded), of_solid_concrete(bonded=bonded)
    expected = np.array([flat.step(strain) for strain in path])
    found = np.array([step_under(solid, [xx, yy, 0, xy, 0, 0], [2])[[0, 1, 3]] for xx, yy, xy in path])
    assert abs(found - expected).max() < 0.03 * abs(expected).max()


@pytest.mark.parametrize("start", [np.zeros(6), np.array([1e-3, 0, 0, 0, 0, 0])])
def test_turning_the_strains_turns_the_stresses(start):
    """After plain tension, nothing tells the axes in the crack's plane apart."""
    for seed, rotation in enumerate(Rotation.random(10, 2).as_matrix()):
        upright, tilted = of_solid_concrete(bonded=seed % 2), of_solid_concrete(bonded=seed % 2)
        path = np.concatenate([np.linspace(0 * start, start, 10), start + wander(seed, 6, legs=3)])
        expected = np.array([turned(upright.step(strain), rotation, 1) for strain in path])
        found = np.array([tilted.step(turned(strain, rotation, 2)) for strain in path])
        assert abs(found - expected).max() < 1e-4 * abs(expected).max(), seed


@pytest.mark.parametrize("pressure", [0.0, 0.1 * FC, 0.3 * FC])
def test_strength_rises_with_confinement(pressure):
    specimen = of_solid_concrete()
    found = [step_under(specimen, [x, 0, 0, 0, 0, 0], [1, 2], pressure)[0] for x in np.linspace(-2e-4, -7e-3, 70)]
    assert -min(found) == approx(FC + 4.1 * pressure, rel=0.01)


def test_it_cracks_three_ways_and_each_crack_spends_the_fracture_energy():
    specimen, work = of_solid_concrete(), []
    for axis in range(3):
        path = np.outer(np.append(0, np.geomspace(1e-5, 1e-2, 300)), np.eye(6)[axis]) + specimen.strain
        work.append(np.trapezoid([specimen.step(strain)[axis] for strain in path], path[:, axis]) * 0.1)
    assert work == approx([CONCRETE.fracture_energy] * 3, rel=0.03)
    assert specimen.state[solid_frames.FRAMES] == 1


def test_with_the_estimate_held_the_stress_is_nearly_a_gradient():
    skews = []
    for seed in range(10):
        specimen = of_solid_concrete(bonded=1.0)
        for strain in wander(seed, 6, legs=2, steps=20):
            estimate = specimen.settled(strain)[2]
            slopes = np.array([
                specimen.trial(strain + nudge, estimate)[0] - specimen.trial(strain - nudge, estimate)[0]
                for nudge in 1e-7 * np.eye(6)
            ])  # fmt: skip
            skews.append(abs(slopes - slopes.T).max() / 2e-7 / E)
            specimen.step(strain)
    assert np.quantile(skews, 0.9) < 0.05


def test_stress_does_not_jump_as_equal_strains_pass_in_a_long_brick():
    """Along x it is so long that it cracks early that way. The estimate still has y as the major axis."""
    specimen = Specimen(solid_concrete.LAW, solid_concrete.constants(CONCRETE, np.array([[25, 0.01, 0.01, 0, 0, 0]]).T))
    even, apart = 0.7 * FT / E * np.array([1, 1, -0.4, 0, 0, 0]), 1e-10 * np.array([1, -1, 0, 0, 0, 0])
    estimate = specimen.trial(even - apart)[2]
    assert specimen.trial(even + apart, estimate)[0] == approx(specimen.trial(even - apart, estimate)[0], abs=1e-4 * FT)
