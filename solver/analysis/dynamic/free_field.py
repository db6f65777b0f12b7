"""The level ground beyond each side, as a column that moves by itself and drives the side through dashpots."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements.block import Block, dofs_of
from ...ir.sizing import GRAVITY
from ...results import Floats, Ints
from ..constraints import Constraint, eliminate
from ..equilibrium import STRICTNESS, Balance, Equilibrium
from ..plane.boundary import edges_of
from ..plane.parts import Parts, materials
from ..system import System, internal_force
from .damping import Rayleigh, base_dashpots, side_dashpots
from .oscillator import Oscillator, State


class Twins(NamedTuple):
    """Of the elements along the sides, in their present state. `dashpots` are those of their base."""

    blocks: list[Block]
    ties: list[Constraint]
    mass: Floats
    dashpots: Floats
    height: float


class Columns:
    """The force in their ties is what the ground beyond would put on the side, so level ground does not feel it."""

    def __init__(self, twins: Twins, side: Ints, dashpots: Floats, rayleigh: Rayleigh, displacement: Floats) -> None:
        """`side` are the displacements of the sides, and `dashpots` join those to the columns."""
        self._side, self.dashpots, blocks, dofs = side, dashpots, twins.blocks, len(displacement)
        unused = [Constraint({int(dof): 1.0}, None) for dof in np.flatnonzero(twins.mass == 0)]
        system = System(blocks, eliminate(twins.ties + unused, dofs, 0))
        equilibrium = Equilibrium(system, np.ones(dofs, dtype=np.int64), np.zeros(len(STRICTNESS)), twins.height)
        self.columns = Oscillator(equilibrium, twins.mass, twins.dashpots, rayleigh, displacement)
        self._standing = internal_force(blocks, [block.committed_stress for block in blocks], dofs)[0]

    def attempt(self, step: float, acceleration: Floats) -> tuple[Balance, State, Floats]:
        """Also gives the force on the model's sides."""
        force = self._standing - self.columns.mass * acceleration
        balance, state = self.columns.attempt(step, force)
        driving = self.dashpots * state.velocity
        driving[self._side] += (balance.internal + state.resisting - force)[self._side]
        return balance, state, driving


class FreeField(Columns):
    """Of a plane model. Each column has its two edges tied."""

    def __init__(self, parts: Parts, ground: ir.Ground, rayleigh: Rayleigh, displacement: Floats) -> None:
        mesh, dofs = parts.mesh, parts.dofs
        base, *sides = edges_of(mesh, ground)
        on_sides = np.zeros(dofs)
        blocks, mass, moduli = list[Block](), np.zeros(dofs), np.zeros((len(mesh.quads), 2))
        densities = np.array([getattr(each, "unit_weight", 0.0) for each in materials(mesh)])[mesh.part] / GRAVITY
        for solid in (solid for solid in parts.solids if solid.block.region == ir.GROUND):
            rows = np.flatnonzero(np.isin(mesh.quads[solid.elements], np.concatenate(sides)).any(axis=1))
            blocks += [solid.block.twin(rows)] if len(rows) else []
            moduli[solid.elements] = solid.block.elastic[[0, 2], [0, 2]].reshape(2, -1, 4).mean(axis=2).T
            own = (densities[solid.elements, None] * solid.volumes)[rows]
            np.add.at(mass, solid.block.dofs[rows], own.repeat(2, axis=1))
        constraints: list[Constraint] = []
        dashpots = np.zeros(dofs)
        for side, foot in zip(sides, (base[:2], base[-2:]), strict=True):
            elements = np.flatnonzero(np.isin(mesh.quads, side).any(axis=1))
            elements = elements[np.argsort(mesh.nodes[mesh.quads[elements], 1].mean(axis=1))]
            inner = self._beside(parts, ground, side, elements)
            on_sides += side_dashpots(mesh, side, moduli[elements], densities[elements], dofs)
            constraints += [
                Constraint({int(a): 1.0, int(b): -1.0}, None)
                for a, b in zip(dofs_of(inner), dofs_of(side), strict=True)
            ]
            if ground.bedrock:
                dashpots += base_dashpots(mesh, foot, ground.bedrock, dofs)
            else:
                constraints += [Constraint({int(dof): 1.0}, None) for dof in dofs_of(side[:1])]
        twins = Twins(blocks, constraints, mass, dashpots, np.ptp(mesh.nodes[:, 1]))
        super().__init__(twins, dofs_of(np.concatenate(sides)), on_sides, rayleigh, displacement)

    @staticmethod
    def _beside(parts: Parts, ground: ir.Ground, side: Ints, elements: Ints) -> Ints:
        """The nodes along the other edge of the side's elements, level with its own."""
        nodes = parts.mesh.nodes
        inner = np.setdiff1d(parts.mesh.quads[elements], side)
        inner = inner[np.argsort(nodes[inner, 1])]
        own = np.isin(elements, parts.mesh.elements_of(ir.GROUND)).all()
        if not own or len(inner) != len(side) or abs(nodes[inner, 1] - nodes[side, 1]).max() > 1e-6:
            message = "the sides are too near the structure to stand for the free field"
            raise ir.ModelError(ir.Problem(ground, "width", message, "widen the ground"))
        return inner
