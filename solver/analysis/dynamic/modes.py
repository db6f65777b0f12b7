"""Natural modes of small vibration about the committed state."""

import numpy as np
from scipy import sparse

from ...results import Arrays, Floats, Ints
from ..system import System

DENSE = 300


def present_stiffnesses(system: System, displacement: Floats) -> list[Floats]:
    system.trial(displacement, wants_stiffness=True)
    for block in system.blocks:
        block.revert()
    return [block.stiffness for block in system.blocks]


def natural_modes(system: System, mass: Floats, stiffnesses: list[Floats], count: int) -> tuple[Floats, Floats]:
    """The longest periods, and the shapes (mode, displacement), of unit modal mass. There may be fewer than `count`."""
    from scipy import linalg
    from scipy.sparse.linalg import LinearOperator, eigsh

    values = system.matrix(stiffnesses)
    stiffness, masses = system.whole(values), system.gather @ sparse.diags_array(mass) @ system.free
    # Some unknowns have no mass, so it is the inverse problem that is solved.
    if system.unknowns <= max(DENSE, 2 * count):
        inverses, shapes = linalg.eigh(masses.toarray(), stiffness.toarray())
    else:
        solve = LinearOperator(stiffness.shape, system.factorise(values), dtype=float)
        start = np.random.default_rng(0).standard_normal(system.unknowns)
        inverses, shapes = eigsh(masses, count, stiffness, Minv=solve, which="LA", v0=start, tol=1e-10)
    order = np.argsort(-inverses)[:count]
    order = order[inverses[order] > 1e-14 * inverses.max(initial=0)]
    return 2 * np.pi * np.sqrt(inverses[order]), (system.free @ (shapes[:, order] / np.sqrt(inverses[order]))).T


def mode_fields(periods: Floats, shapes: Floats, mass: Floats, translations: Ints) -> Arrays:
    """`translations` are (node, axis). Each shape is scaled so that its largest displacement is 1 m."""
    shapes, mass = shapes[:, translations], mass[translations]
    flat = shapes.reshape(len(periods), translations.size)
    largest = flat[np.arange(len(periods)), abs(flat).argmax(axis=1)]
    return {
        "mode_period": periods,
        "mode_mass_share": (shapes * mass).sum(axis=1) ** 2 / mass.sum(axis=0),
        "mode_shape": shapes / largest[:, None, None],
    }
