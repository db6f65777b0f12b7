"""Gives each probe of a frame its reader."""

from functools import reduce

import numpy as np
from numpy.polynomial import polynomial

from ... import ir
from ...elements.bundle import Bundle, Strand
from ...elements.force_based import lobatto
from ...ir import frames
from ...ir.joints import InJoint
from ...results import Floats, Ints
from ..constraints import Constraint
from ..reactions import own_reaction
from .joint_probes import in_joint
from .layout import difference
from .parts import FrameParts
from .rusting import FrameRusting
from .states import Reader, States
from .storeys import storey_reader


def _at_nodes(parts: FrameParts, probe: frames.AtNodes) -> Reader:
    layout = parts.layout
    terms = layout.along(probe.at, probe.direction)
    if probe.relative_to:
        terms = difference(terms, layout.along(probe.relative_to, probe.direction))
    dofs, weights = np.array(list(terms), dtype=np.int64), np.array(list(terms.values()))
    return lambda now: getattr(now, probe.quantity)[:, dofs] @ weights


def reaction(parts: FrameParts, probe: frames.AtNodes, constraints: list[Constraint]) -> Reader:
    """Under these constraints. The force of ties and floors is left out."""
    layout, (weights, way) = parts.layout, np.zeros((2, parts.layout.dofs))
    own = [body.dofs[:3] for place in (probe.at, *probe.also_at) for node in place.at for body in layout.middle(node)]
    weights[np.array(own)] = way[layout.translations] = probe.direction

    def is_own(each: Constraint) -> bool:
        holds = isinstance(each.source, frames.NodeSupport | frames.NodeMove)
        return holds and bool(weights[list(each.terms)].any())

    counted = own_reaction(weights, way, constraints, is_own)
    dofs = np.flatnonzero(counted)
    return lambda now: now.reaction[:, dofs] @ counted[dofs]


def _greatest(parts: FrameParts, chosen: list[tuple[Bundle, Strand, Ints]], as_strain: bool) -> Reader:
    """The stretch of some bars: as a strain, or over that at yield."""

    readers = {strand: strand.reader(own) for _, strand, own in chosen}

    def of_strand(now: States, block: Bundle, strand: Strand, own: Ints) -> Floats:
        ratios = strand.yielding_at(readers[strand](parts.flat.of(block, now.strain)), own)
        return np.asarray((ratios * strand.yield_strain[own] if as_strain else np.maximum(ratios, 0.0)).max(axis=1))

    return lambda now: reduce(np.maximum, [of_strand(now, *each) for each in chosen] or [np.zeros(len(now.strain))])


def _in_member(parts: FrameParts, probe: frames.InMember) -> Reader:
    members = parts.members
    placed, sections, bending = members.named[probe.member], members.sections, 1 + probe.sideways
    points, scale = lobatto(placed.member.points)[0], placed.shape.scale
    # Forces are exactly quadratic along a member. Strains are not, so they are taken straight between its sections.
    fit = np.linalg.pinv(polynomial.polyvander(points, 2))
    value, slope = [1, probe.at, probe.at**2] @ fit, [0, 1, 2 * probe.at] @ fit / placed.length
    between = np.array([np.interp(probe.at, points, unit) for unit in np.eye(len(points))])

    def own(values: Floats) -> Floats:
        return members.at_sections(placed, parts.flat.of(sections, values))

    of_forces = {"axial_force": (0, -value), "moment": (bending, value), "shear_force": (bending, slope)}
    if probe.quantity in of_forces:
        component, weights = of_forces[probe.quantity]
        return lambda now: own(now.stress)[:, component] @ weights / scale[component]
    if probe.quantity == "curvature":
        return lambda now: own(now.strain)[:, bending] @ between * scale[bending]
    if probe.quantity == "edge_strain":
        section = placed.member.section
        reach = scale[1:] * [section.depth / 2, section.width / 2]

        def edge_strain(now: States) -> Floats:
            strain = own(now.strain) @ between
            return np.asarray(np.linalg.norm(reach * strain[:, 1:], 2 if section.round else 1, axis=1) - strain[:, 0])

        return edge_strain
    if probe.quantity == "bar_yield":
        first, bars = placed.index * members.points, [strand for strand in sections.strands if strand.yields]
        chosen = [(sections, it, np.arange(*it.point.searchsorted([first, first + len(points)]))) for it in bars]
        return _greatest(parts, [each for each in chosen if len(each[2])], as_strain=False)
    rows = {"lengthening": 0, "rotation": 2 * bending - (probe.at <= 0.5), "torque": 5}
    row = placed.basic[rows[probe.quantity]] * (
        placed.member.torsion / placed.length if probe.quantity == "torque" else 1
    )
    return lambda now: now.displacement[:, placed.dofs[:12]] @ row


def _pull_out(parts: FrameParts, probe: ir.PullOut) -> Reader:
    members = parts.members
    placed = members.named[probe.of]
    station, point = placed.shape.stations[placed.member.points], placed.index * members.points + placed.member.points
    if probe.quantity == "rotation":
        rows = np.diag(placed.shape.scale)[[1 + probe.sideways]] * (1 if probe.sideways else -1)
    else:
        rows = np.concatenate([fibres.rows for fibres in station.fibres if fibres.name])
    return lambda now: station.length * (parts.flat.of(members.sections, now.strain)[..., point] @ rows.T).max(axis=1)


def _bar_strain(parts: FrameParts, probe: ir.BarStrain) -> Reader:
    bars = [(block, strand) for block in parts.blocks for strand in block.strands if strand.yields]
    chosen = [
        (block, it, np.flatnonzero(np.isin(it.names, probe.bars) & (it.yield_strain < np.inf))) for block, it in bars
    ]
    if not (chosen := [each for each in chosen if len(each[2])]):
        raise ir.ModelError(ir.Problem(probe, "of", "only members of `fibres` follow the strain of their bars"))
    return _greatest(parts, chosen, as_strain=True)


def reader(parts: FrameParts, probe: ir.Probe, rusting: FrameRusting | None = None) -> Reader:
    match probe:
        case ir.corrosion.MassLoss() if rusting:
            probed = rusting.sites.coverage(probe.bars, probe.within, probe) >= 0.5
            return lambda now: np.full(len(now.strain), rusting.loss[probed].max())
        case frames.AtNodes():
            return _at_nodes(parts, probe)
        case InJoint():
            return in_joint(parts, probe)
        case ir.PullOut():
            return _pull_out(parts, probe)
        case frames.InMember():
            return _in_member(parts, probe)
        case frames.InStorey():
            return storey_reader(parts, probe)
        case _:
            assert isinstance(probe, ir.BarStrain)
            return _bar_strain(parts, probe)
