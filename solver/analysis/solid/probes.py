"""Gives each probe of solids its reader."""

import numpy as np

from ... import ir
from ...ir import frames, solids
from ..probes.rusting import course_reader
from ..readings import Now, Reader
from .ageing import SolidCorrosion
from .parts import SolidParts
from .section_probes import SectionProbe, section_reader


def _at_nodes(parts: SolidParts, probe: frames.AtNodes) -> Reader:
    shares = parts.shares(probe.at, probe)
    if probe.quantity == "reaction":
        shares = np.sign(sum((parts.shares(place, probe) for place in probe.also_at), shares))
    elif probe.relative_to:
        shares = shares - parts.shares(probe.relative_to, probe)
    weights = parts.on_dofs(np.outer(shares, probe.direction))
    dofs = np.flatnonzero(weights)
    return lambda now: float(getattr(now, probe.quantity)[dofs] @ weights[dofs])


def _drift_angle(parts: SolidParts, probe: solids.DriftAngle) -> Reader:
    shares = parts.shares(probe.at, probe) - parts.shares(probe.relative_to, probe)
    if (rise := float(shares @ parts.mesh.nodes[:, 1])) < 1e-3:
        raise ir.ModelError(ir.Problem(probe, "at", "this place is not above the one that it is relative to"))
    weights = parts.on_dofs(np.outer(shares, probe.direction)) / rise
    return lambda now: float(now.displacement @ weights)


def _bar_strain(parts: SolidParts, probe: ir.BarStrain) -> Reader:
    """Of each element's mean, for each set of bars."""
    groups = []
    for each in parts.bars:
        if len(points := np.flatnonzero(each.named(parts.mesh, probe.bars))):
            keys = points // each.block.weights.shape[1] * len(parts.mesh.bars) + each.sets[points]
            groups.append((each.block, points, np.unique(keys, return_inverse=True)[1]))

    def read(_: Now) -> float:
        means = (np.bincount(group, block.strain[0, points]) / np.bincount(group) for block, points, group in groups)
        return max((float(each.max()) for each in means), default=0.0)

    return read


def reader(parts: SolidParts, probe: ir.Probe, corrosion: SolidCorrosion) -> Reader:
    if isinstance(probe, solids.DriftAngle):
        return _drift_angle(parts, probe)
    if isinstance(probe, frames.AtNodes):
        return _at_nodes(parts, probe)
    if isinstance(probe, ir.corrosion.CorrosionProbe):
        read = course_reader(corrosion, probe, corrosion.sites.split)
        return lambda _: read()
    if isinstance(probe, SectionProbe):
        return section_reader(parts, probe)
    if isinstance(probe, ir.PullOut) and (joined := parts.junctions.get(probe.of)):
        return lambda _: joined.slip()
    if isinstance(probe, ir.PullOut):
        seated, turns, sideways = parts.footings[probe.of], probe.quantity == "rotation", probe.sideways
        return lambda now: seated.rotation(now.displacement, sideways) if turns else seated.slip()
    assert isinstance(probe, ir.BarStrain)
    return _bar_strain(parts, probe)
