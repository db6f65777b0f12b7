"""Mass, lumped at the nodes."""

import numpy as np

from ...ir.sizing import GRAVITY
from ...results import Floats
from .parts import Parts


def weights(parts: Parts, regions: set[str]) -> Floats:
    """At each node, of what is built with these regions."""
    mesh, found = parts.mesh, np.zeros(len(parts.mesh.nodes))
    unit_weights = np.array([getattr(material, "unit_weight", 0.0) for material in mesh.materials])
    for beam in (beam for beam in parts.beams if beam.fibres.region in regions):
        np.add.at(found, mesh.quads[beam.elements], beam.weights[:, None] / 4)
    for solid in (solid for solid in parts.solids if solid.block.region in regions):
        np.add.at(found, mesh.quads[solid.elements], unit_weights[mesh.part[solid.elements], None] * solid.volumes)
    for region, patch, mass in parts.links.masses:
        found[patch.nodes] += (region in regions) * mass * GRAVITY * patch.weights
    return found


def masses(parts: Parts, regions: set[str]) -> Floats:
    """On each displacement."""
    return parts.on_dofs(weights(parts, regions).repeat(2) / GRAVITY)
