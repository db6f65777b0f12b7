"""Bricks that share their matrices act as those that do not."""

import numpy as np
from pytest import approx

from rcm.solver import ir
from rcm.solver.elements import brick
from rcm.solver.elements.block import Block
from rcm.solver.elements.congruent import CongruentBricks
from rcm.solver.materials import von_mises


def test_strains_and_forces_are_those_of_each_brick_alone():
    random = np.random.default_rng(0)
    kinds = brick.CORNERS + random.uniform(-0.2, 0.2, (3, 8, 3))
    corners = kinds[random.choice(3, 100, p=[0.8, 0.1, 0.1])] + random.uniform(-9, 9, (100, 1, 3))
    made, alone = brick.bricks(corners, 0.3, True), [brick.bricks(each[None], 0.3, True).matrix for each in corners]
    constants = von_mises.constants(ir.Elastic(modulus=1.0, poisson=0.3), 800)
    common = {"region": "", "dofs": random.integers(90, size=(100, 24)), "weights": made.volumes}
    common |= {"law": von_mises.LAW, "constants": constants}
    blocks = CongruentBricks(shapes=made.shapes, shape=made.shape, **common), Block(matrix=np.vstack(alone), **common)
    moved, forces = random.standard_normal(90), np.zeros((2, 2, 90))
    for block, (force, traffic) in zip(blocks, forces, strict=True):
        block.trial(moved, False)
        block.add_forces(block.stress, force, traffic)
    assert len(made.shapes) < 6
    assert blocks[0].strain == approx(blocks[1].strain) and forces[0] == approx(forces[1])
