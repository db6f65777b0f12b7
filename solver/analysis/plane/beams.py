"""Builds the blocks of a beam."""

from dataclasses import dataclass

import numpy as np

from ... import ir
from ...elements import beam as element
from ...elements.block import Block, dofs_of
from ...ir.defaults import STEEL_UNIT_WEIGHT
from ...materials import spring, steel
from ...mesh.mesh import Mesh
from ...results import Floats, Ints


@dataclass(frozen=True)
class Beam:
    """`across` keeps its depth. `weights` are those of its `elements`, and `offsets` those of its fibres."""

    fibres: Block
    across: Block
    elements: Ints
    weights: Floats
    offsets: Floats
    part: ir.Beam

    @property
    def blocks(self) -> list[Block]:
        return [self.fibres, self.across]

    def strain_at(self, strain: Floats, offsets: Floats) -> Floats:
        """From the fibres' strains, those at (element, section, offset)."""
        outermost = strain.reshape(len(self.elements), len(element.SECTIONS), -1)[..., [0, -1]]
        share = (offsets - self.offsets[0]) / np.ptp(self.offsets)
        return np.asarray(outermost @ np.array([1 - share, share]))


def build_beam(mesh: Mesh, part: ir.Beam, region: str) -> Beam:
    """`region` is what it is built with."""
    elements, material = mesh.elements_of(part.name), part.material
    corners, dofs = mesh.nodes[mesh.quads[elements]], dofs_of(mesh.quads[elements])
    offsets, areas = element.fibres(part.depth, part.area, part.second_moment)
    matrix, lengths = element.bending(corners, offsets)
    volumes = np.outer(lengths * part.count / 2, np.tile(areas, 2))
    moduli = np.full(volumes.size, material.modulus)
    if isinstance(material, ir.Steel):
        law, constants, unit_weight = steel.LAW, steel.constants(material, volumes.size), STEEL_UNIT_WEIGHT
    else:
        law, constants, unit_weight = spring.LAW, spring.constants(moduli, moduli), material.unit_weight
    fibres = Block(region=region, dofs=dofs, matrix=matrix, weights=volumes, law=law, constants=constants)
    # However short the element, the tie across it is as stiff as a length of beam of its own depth.
    ties, moduli = np.full((len(elements), 2), part.area * part.count * part.depth), moduli[: 2 * len(elements)]
    across = Block(
        region=region,
        dofs=dofs,
        matrix=element.depth_strain(corners),
        weights=ties,
        law=spring.LAW,
        constants=spring.constants(moduli, moduli),
    )
    return Beam(fibres, across, elements, unit_weight * volumes.sum(axis=1), offsets, part)
