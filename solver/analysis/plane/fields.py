"""The picture of a model and its last committed state, as named arrays. docs/results.md lists them."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements.block import Block
from ...materials import concrete
from ...picture import picture
from ...picture.bars import pieces_of
from ...results import Arrays, Floats
from ..equilibrium import TOLERANCE
from .cracks import cracks
from .parts import Parts
from .shear_spans import ShearSpans

SLOTS = {concrete.LAW: concrete.LAW.slots}
"""Only cracks are read from a law's state."""


class _State(NamedTuple):
    strain: Floats
    stress: Floats
    slots: Floats


class Instant(NamedTuple):
    displacement: Floats
    blocks: dict[Block, _State]
    mass_loss: list[Floats]


class Fields:
    """Each step is only copied, since the next may fail after changing the blocks. The last is worked up."""

    def __init__(self, analysis: ir.Analysis, parts: Parts) -> None:
        self._parts, self._follows_cracks = parts, not analysis.is_equivalent_linear
        self._picture = picture(analysis, parts.mesh)
        self._spans = ShearSpans(parts)
        self._step: Instant | None = None

    def keep(self, displacement: Floats, force_scale: float) -> Instant:
        self._spans.keep(displacement, force_scale)
        solids, groups = self._parts.solids, self._parts.reinforcement
        blocks = [*(solid.block for solid in solids), *(group.steel for group in groups)]
        blocks += [beam.fibres for beam in self._parts.beams]
        states = {
            each: _State(each.strain.copy(), each.committed_stress.copy(), each.old[: SLOTS.get(each.law, 0)].copy())
            for each in blocks
        }
        self._step = Instant(displacement, states, [group.mass_loss for group in groups])
        return self._step

    def arrays(self) -> Arrays:
        """Before the first step there is only the picture."""
        found = {**self._picture, "tolerance": np.array(TOLERANCE)}
        if (step := self._step) is None:
            return found
        return found | self._spans.arrays(step.displacement) | self.state(step)

    def state(self, step: Instant) -> Arrays:
        found = {"displacement": step.displacement} | self.solids(step)
        return found | self._cracks(step) | self._bars(step) if self._follows_cracks else found

    def glimpse(self, step: Instant) -> Arrays:
        state = self.solids(step)
        return {"displacement": step.displacement, "strain": state["strain"], "stress": state["stress"]}

    def solids(self, step: Instant) -> Arrays:
        """Means over each element, and the strain at its points. `stress` is that of the concrete or soil alone."""
        at_points = np.zeros((*self._parts.mesh.quads.shape, 3))
        strain, stress = np.zeros((2, len(self._parts.mesh.quads), 3))
        for solid in self._parts.solids:
            weights, state = solid.block.weights, step.blocks[solid.block]
            shares = weights / weights.sum(axis=1, keepdims=True)
            for means, values in ((strain, state.strain), (stress, state.stress)):
                means[solid.elements] = np.einsum("cep,ep->ec", values.reshape(3, *shares.shape), shares)
            at_points[solid.elements] = state.strain.T.reshape(*shares.shape, 3)
        for beam in self._parts.beams:
            state, corners = step.blocks[beam.fibres], self._parts.mesh.nodes[self._parts.mesh.quads[beam.elements]]
            way = np.exp(1j * np.angle((corners[:, 2:] - corners[:, :2]).sum(axis=1) @ np.array([1, 1j])))
            along = np.stack([way.real**2, way.imag**2, way.real * way.imag], axis=1)
            faces = beam.strain_at(state.strain, np.array([0.5, -0.5]) * beam.part.depth).reshape(-1, 4)
            at_points[beam.elements] = faces[:, [0, 1, 3, 2], None] * (along * [1, 1, 2])[:, None]
            strain[beam.elements] = at_points[beam.elements].mean(axis=1)
            weights = beam.fibres.weights
            stress[beam.elements] = np.average(state.stress.reshape(weights.shape), 1, weights)[:, None] * along
        return {"strain": strain, "point_strain": at_points, "stress": stress}

    def _cracks(self, step: Instant) -> Arrays:
        solids = [solid for solid in self._parts.solids if solid.block.law is concrete.LAW]
        found = [cracks(solid, *step.blocks[solid.block]) for solid in solids]
        return {name: np.concatenate([each[name] for each in found]) for name in found[0]} if found else {}

    def _bars(self, step: Instant) -> Arrays:
        """Means over the steel that each piece of the picture stands for. Stress is over the steel that is left."""
        sums, first = np.zeros((4, len(self._picture["bar_ends"]))), 0
        for pieces in pieces_of(self._parts.mesh):
            for group, loss in zip(self._parts.reinforcement, step.mass_loss, strict=True):
                own, state = group.owner == pieces.bars.name, step.blocks[group.steel]
                piece = first + pieces.piece[np.searchsorted(pieces.elements, group.element[own])]
                values = np.array([np.ones_like(loss), loss, state.strain[0], state.stress[0]])
                np.add.at(sums.T, piece, (values * group.steel.weights.ravel())[:, own].T)
            first += len(pieces.ends)
        loss, strain, stress = sums[1:] / np.maximum(sums[0], 1e-300)
        return {"bar_mass_loss": loss, "bar_strain": strain, "bar_stress": stress / np.maximum(1 - loss, 1e-9)}
