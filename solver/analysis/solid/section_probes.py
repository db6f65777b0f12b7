"""The probes that solids take over from plane models: of how a section deforms, and of the springs that prop it."""

import numpy as np

from ... import ir
from ...ir.solids import NodeRacking
from ...mesh.solid.points import lengths_along
from ..plane.probes.places import ellipticity
from ..readings import Reader
from .parts import SolidParts

SectionProbe = NodeRacking | ir.Ellipticity | ir.SpringForce


def section_reader(parts: SolidParts, probe: SectionProbe) -> Reader:
    if isinstance(probe, ir.SpringForce):
        return lambda _: -float(parts.springs[probe.spring].committed_stress[0, 0]) + 0.0
    if isinstance(probe, ir.Ellipticity):
        swept = parts.mesh.swept
        assert swept is not None
        read, shares = ellipticity(swept.plane, probe.of), lengths_along(swept.planes)
        dofs = parts.mesh.translations[swept.columns, :2]
        return lambda now: read(shares @ now.displacement[dofs])
    arms = np.array([corner.at[0][:2] for corner in probe.corners])
    ways = np.pad(1 / (4 * (arms - arms.mean(axis=0))[:, ::-1]), ((0, 0), (0, 1)))
    weights = parts.on_dofs(np.array([parts.shares(corner, probe) for corner in probe.corners]).T @ ways)
    return lambda now: float(weights @ now.displacement)
