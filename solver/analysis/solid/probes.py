"""Gives each probe of solids its reader."""

import numpy as np

from ... import ir
from ...ir import frames, solids
from ...mesh.solid.places import in_extents
from ...results import Floats
from ..constraints import Constraint
from ..plane.probes.rusting import course_reader
from ..reactions import own_reaction
from ..readings import Now, Reader
from .ageing import SolidCorrosion
from .parts import SolidParts
from .section_probes import SectionProbe, section_reader


def _weighted(quantity: str, weights: Floats) -> Reader:
    dofs = np.flatnonzero(weights)
    return lambda now: float(getattr(now, quantity)[dofs] @ weights[dofs])


def _at_nodes(parts: SolidParts, probe: frames.AtNodes) -> Reader:
    shares = parts.shares(probe.at, probe) - (parts.shares(probe.relative_to, probe) if probe.relative_to else 0)
    return _weighted(probe.quantity, parts.on_dofs(np.outer(shares, probe.direction)))


def _lies_in(parts: SolidParts, place: frames.Nodes, outer: frames.Nodes) -> bool:
    if place == outer or not isinstance(outer, solids.Surface):
        return place == outer
    inner, whole = (parts.places.patch(each, None) for each in (place, outer))
    middle = inner.weights @ parts.mesh.nodes[inner.nodes]
    return bool(np.isin(inner.nodes, whole.nodes).all() and in_extents(outer.within, middle))


def reaction_probes(analysis: ir.Analysis) -> list[frames.AtNodes]:
    return [each for each in analysis.probes if isinstance(each, frames.AtNodes) and each.quantity == "reaction"]


def reaction(parts: SolidParts, probe: frames.AtNodes, constraints: list[Constraint]) -> Reader:
    """Under these constraints. If its places are supports or are moved, their neighbours' force is left out."""
    places = probe.at, *probe.also_at
    on = np.any([parts.shares(place, probe) for place in places], axis=0)
    weights, way = (parts.on_dofs(np.outer(each, probe.direction)) for each in (on, np.ones_like(on)))
    sources = {id(each.source): each.source for each in constraints}
    held = {key: it.at for key, it in sources.items() if isinstance(it, frames.NodeSupport | frames.NodeMove)}
    if all(place in held.values() for place in places):
        own = {key for key, at in held.items() if any(_lies_in(parts, at, place) for place in places)}
        weights = own_reaction(weights, way, constraints, lambda each: id(each.source) in own)
    return _weighted("reaction", weights)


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
    """Of any probe but a reaction, whose reader changes with the stage, and voxels."""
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
