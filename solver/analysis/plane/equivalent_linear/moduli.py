"""The linear material that stands for each block while the model is shaken."""

import numpy as np

from .... import ir
from ....elements.block import Block
from ....materials import bond, soil, spring, steel
from ....results import Floats
from ....seismic import curves
from ..parts import Parts
from .reduced import Complexes


def _plane_strain(shear: Floats, poisson: Floats) -> Floats:
    lame, zero = 2 * shear * poisson / (1 - 2 * poisson), 0 * shear
    return np.array([[lame + 2 * shear, lame, zero], [lame, lame + 2 * shear, zero], [zero, zero, shear]])


def _sound(block: Block) -> Floats:
    """The stiffness before any cracking or yielding, of what rust has left. A spring that has lifted off has none."""
    if block.law is spring.LAW:
        pulling, pushing = block.constants[[spring.PULLING, spring.PUSHING]]
        slope = np.where(block.strain[0] > block.old[spring.SLACK], pulling, pushing)
        return np.asarray(np.maximum(slope, spring.LEAST_STIFFNESS * pushing)[None, None])
    if block.law in (steel.LAW, bond.LAW):
        left = block.constants[steel.REMAINING if block.law is steel.LAW else bond.REMAINING]
        return np.asarray(block.elastic * np.maximum(left, spring.LEAST_STIFFNESS))
    return block.elastic


class Moduli:
    """A block's stiffness is its real `slopes` times its complex `factors`, point by point.

    The `elements` of the ground each have a `layer`, counted from 0, and a modulus `ratio` and `damping`.
    """

    def __init__(self, parts: Parts, blocks: list[Block], shake: ir.EquivalentLinear) -> None:
        mesh, self._least_damping = parts.mesh, shake.least_damping
        members = {block for block, _ in parts.in_elements()}
        members |= {bars.bond.block for bars in parts.reinforcement if bars.bond}
        self.slopes = {block: _sound(block) for block in blocks}
        self.factors = {
            block: curves.complex_modulus(shake.stiffness_ratio if block in members else 1.0, shake.damping)
            for block in blocks
        }
        self._soils = [layer.soil for layer in mesh.model.ground.layers] if mesh.model.ground else []
        self._solids = [solid for solid in parts.solids if solid.block.region == ir.GROUND]
        self.elements = np.concatenate([np.empty(0, dtype=np.int64), *(solid.elements for solid in self._solids)])
        self.layer = mesh.part[self.elements] - len(mesh.regions)
        self._ends = np.cumsum([0, *(len(solid.elements) for solid in self._solids)])
        self._pressure, shear, poisson = np.zeros((3, len(self.elements)))
        for block, own in self._ground():
            if block.law is soil.LAW:
                self._pressure[own] = block.old[soil.PRESSURE].reshape(block.weights.shape).mean(axis=1)
        for index, each in enumerate(self._soils):
            within = self.layer == index
            shear[within], poisson[within] = curves.initial_modulus(each, self._pressure[within]), each.poisson
        for block, own in self._ground():
            self.slopes[block] = _plane_strain(shear[own], poisson[own]).repeat(block.weights.shape[1], axis=2)
        self.soften(np.zeros(len(self.elements)))

    def _ground(self) -> list[tuple[Block, slice]]:
        return [(solid.block, slice(*self._ends[i : i + 2])) for i, solid in enumerate(self._solids)]

    def at(self, strains: Floats) -> tuple[Floats, Floats]:
        """The modulus ratio and the damping that suit these effective strains."""
        ratio, damping = np.empty((2, len(strains)))
        for index, each in enumerate(self._soils):
            own = self.layer == index
            ratio[own], damping[own] = curves.secant(each, strains[own], self._pressure[own], self._least_damping)
        return ratio, damping

    def soften(self, strains: Floats) -> None:
        """Poisson's ratio stays as it is."""
        self.ratio, self.damping = self.at(strains)
        for block, own in self._ground():
            self.factors[block] = curves.complex_modulus(self.ratio, self.damping)[own].repeat(block.weights.shape[1])

    def stiffnesses(self) -> list[Complexes]:
        return [slope * self.factors[block] for block, slope in self.slopes.items()]

    def secants(self) -> list[Floats]:
        return [np.ascontiguousarray(slope * abs(self.factors[block])) for block, slope in self.slopes.items()]

    def respond(self, displacement: Complexes) -> tuple[list[Floats], list[Floats]]:
        """Each block's strain, and its stress with that of damping."""
        now, lagging = displacement.real.copy(), displacement.imag.copy()
        strains, stresses = [], []
        for block, slope in self.slopes.items():
            strains.append(block.strains(now))
            felt = self.factors[block].real * strains[-1] - self.factors[block].imag * block.strains(lagging)
            stresses.append(np.einsum("ijp,jp->ip", slope, felt, order="C"))
        return strains, stresses

    def peak_strains(self, shapes: Complexes, shares: Complexes) -> Floats:
        """The greatest shear strain, in any direction, of each element of the ground, as shapes come and go."""
        peaks, history = np.zeros(len(self.elements)), np.vstack([shares.real, -shares.imag]).astype(np.float32)
        columns = np.hstack([shapes.real, shapes.imag])
        for block, own in self._ground():
            mean = np.einsum("ep,epck->eck", block.weights / block.weights.sum(axis=1, keepdims=True), block.matrix)
            distortion = np.stack([mean[:, 0] - mean[:, 1], mean[:, 2]], axis=1)
            for rows in np.array_split(np.arange(len(mean)), len(mean) * history.shape[1] // 200_000 + 1):
                of_shapes = (distortion[rows] @ columns[block.dofs[rows]]).astype(np.float32)
                squares = np.square(of_shapes.reshape(-1, len(history)) @ history)
                peaks[own][rows] = np.sqrt((squares[0::2] + squares[1::2]).max(axis=1, initial=0))
        return peaks
