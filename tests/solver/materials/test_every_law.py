"""What the stepping loop relies on, of every law."""

import importlib
import pkgutil

import numpy as np
import pytest

from rcm.solver import materials
from rcm.solver.materials.law import Law

from .specimens import EVERY_LAW

every_law = pytest.mark.parametrize("name", EVERY_LAW)
PLANE = [name for name, make in EVERY_LAW.items() if make().law.components == 3 and "contact" not in name]


def wander(seed, components, legs=5, steps=30):
    """Straight legs between random strains, from barely cracked to far past every peak."""
    random = np.random.default_rng(seed)
    corners = random.normal(size=(legs + 1, components)) * 10 ** random.uniform(-4, -1.7)
    corners[0] = 0
    return np.concatenate([np.linspace(corners[i], corners[i + 1], steps + 1)[1:] for i in range(legs)])


def test_no_law_is_left_out():
    modules = [
        importlib.import_module(f"{materials.__name__}.{m.name}") for m in pkgutil.iter_modules(materials.__path__)
    ]
    laws = {each for module in modules for each in vars(module).values() if isinstance(each, Law)}
    assert laws == {make().law for make in EVERY_LAW.values()}


@every_law
def test_a_rejected_trial_leaves_no_trace(name):
    plain, disturbed = EVERY_LAW[name](), EVERY_LAW[name]()
    for strain in wander(1, plain.law.components):
        disturbed.settled(-30 * strain)
        assert np.array_equal(plain.step(strain), disturbed.step(strain))
        assert np.array_equal(plain.state, disturbed.state)
    assert np.array_equal(plain.constants, disturbed.constants)


@every_law
def test_stress_is_finite_and_stiffness_symmetric_positive_definite(name):
    for seed in range(25):
        specimen = EVERY_LAW[name]()
        for strain in wander(seed, specimen.law.components):
            stress, stiffness, state = specimen.settled(strain)
            assert np.isfinite(stress).all() and np.isfinite(state).all(), seed
            assert abs(stiffness - stiffness.T).max() <= 1e-12 * abs(stiffness).max(), seed
            assert np.linalg.eigvalsh(stiffness).min() > 0, seed
            specimen.state = state


@every_law
def test_stress_is_continuous_in_strain(name):
    """Bisection closes in on the sharpest change along a line. A jump would stay as the interval vanishes."""
    modulus = abs(EVERY_LAW[name]().trial(np.zeros(EVERY_LAW[name]().law.components))[1]).max()
    for seed in range(25):
        specimen = EVERY_LAW[name]()
        path = wander(seed, specimen.law.components)
        for index, strain in enumerate(path):
            if index % 15 == 0:
                ends = [specimen.strain, path[(index + 40) % len(path)]]
                stresses = [specimen.trial(end)[0] for end in ends]
                for _ in range(32):
                    middle = (ends[0] + ends[1]) / 2
                    stress = specimen.trial(middle)[0]
                    calmer = int(abs(stress - stresses[0]).max() > abs(stress - stresses[1]).max())
                    ends[calmer], stresses[calmer] = middle, stress
                assert abs(stresses[1] - stresses[0]).max() < 1e-8 * modulus, (seed, index)
            specimen.step(strain)


@every_law
def test_elastic_stiffness_matches_finite_differences(name):
    specimen = EVERY_LAW[name]()
    size = specimen.law.components
    strain = {"rust": [1e-6], "contact": [-1e-6, 1e-7]}.get(name, [-1e-7, -3e-8, 2e-8, 1e-8, -2e-8, 3e-8][:size])
    _, stiffness, estimate = specimen.settled(strain)
    columns = [
        (specimen.trial(strain + nudge, estimate)[0] - specimen.trial(strain - nudge, estimate)[0]) / 2e-10
        for nudge in 1e-10 * np.eye(size)
    ]
    assert np.transpose(columns) == pytest.approx(stiffness, abs=1e-3 * stiffness.max())


def turned(vector, angle, shear_factor):
    cos, sin = np.cos(angle), np.sin(angle)
    rotation, shear = np.array([[cos, -sin], [sin, cos]]), vector[2] / shear_factor
    tensor = rotation @ np.array([[vector[0], shear], [shear, vector[1]]]) @ rotation.T
    return np.array([tensor[0, 0], tensor[1, 1], shear_factor * tensor[0, 1]])


@pytest.mark.parametrize("name", PLANE)
def test_turning_the_strains_turns_the_stresses(name):
    for seed in range(10):
        upright, tilted, angle = EVERY_LAW[name](), EVERY_LAW[name](), 0.3 + seed
        expected = np.array([turned(upright.step(strain), angle, 1) for strain in wander(seed, 3)])
        found = np.array([tilted.step(turned(strain, angle, 2)) for strain in wander(seed, 3)])
        assert abs(found - expected).max() < 1e-4 * abs(expected).max(), seed


@every_law
def test_a_closed_cycle_from_the_virgin_state_gives_out_no_energy(name):
    for seed in range(25):
        specimen = EVERY_LAW[name]()
        path = wander(seed, specimen.law.components, legs=3, steps=80)
        path = np.concatenate([[0 * path[0]], path, np.linspace(path[-1], 0, 81)[1:]])
        stresses = np.array([specimen.step(strain) for strain in path])
        work = ((stresses[1:] + stresses[:-1]) / 2 * np.diff(path, axis=0)).sum(axis=1)
        # The margin is for the trapezoidal rule.
        assert work.sum() >= -2e-3 * abs(work).sum(), seed


def respond(law, strain, constants, old, new):
    stress, stiffness = np.full(strain.shape, np.nan), np.full((len(strain), *strain.shape), np.nan)
    law.update(strain, constants, old, old.copy(), new, stress, stiffness, True)
    return stress, stiffness, new


@pytest.mark.parametrize("name", {make().law: name for name, make in EVERY_LAW.items()}.values())
def test_points_together_answer_as_each_does_alone(name):
    """Laws take several at once. These are of every material that has the law, and at every stage of damage."""
    law = EVERY_LAW[name]().law
    makers = [make for make in EVERY_LAW.values() if make().law is law]
    specimens, strains = [makers[seed % len(makers)]() for seed in range(19)], []
    for seed, specimen in enumerate(specimens):
        *before, last = wander(seed, law.components, steps=8)[: 1 + 2 * seed]
        for strain in before:
            specimen.step(strain)
        strains.append(last)
    given = np.array(strains).T.copy(), np.hstack([each.constants for each in specimens])
    old = np.hstack([each.state for each in specimens])
    together = respond(law, *given, old, np.full(old.shape, np.nan))
    for index, (specimen, strain) in enumerate(zip(specimens, strains, strict=True)):
        for found, alone in zip(together, specimen.trial(strain), strict=True):
            assert found[..., index].ravel() == pytest.approx(
                alone.ravel(), rel=1e-9, abs=1e-12 * abs(alone).max(initial=0)
            )
    if law.trial_slots:
        stress, _, first = respond(law, *given, old, np.full_like(old[: law.trial_slots], np.nan))
        assert np.array_equal(stress, together[0]) and np.array_equal(first, together[2][: law.trial_slots])
        assert np.array_equal(respond(law, *given, old, old)[2], together[2])
