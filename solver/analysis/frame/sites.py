"""A frame's bars as corrosion sees them: one site for each fibre that stands for named bars, in any bundle."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...corrosion.effects import bond_left, breaking_strain
from ...elements.bundle import Bundle, Strand
from ...elements.force_based import lobatto
from ...materials import bare_bar, menegotto_pinto, multilinear_steel
from ...mesh.places import in_zones
from ...results import Floats, Ints
from .members import Placed
from .parts import FrameParts

_TICKS = (np.arange(64) + 0.5) / 64


class _Own(NamedTuple):
    """The fibres of a strand that are sites, and their strains at breaking if they can break."""

    strand: Strand
    fibres: Ints
    breaking: Floats | None


def _in_member(placed: Placed, station: int, row: Floats) -> Floats:
    """Where a fibre is, and the two ends of the length that it stands for. A spring in series has no length."""
    count, at = placed.member.points, placed.shape.stations[station].at
    at = 0.5 if at is None else at
    bounds = np.cumsum([0.0, *lobatto(count)[1]])[station : station + 2] if station < count else (at, at)
    offset = -(row / placed.shape.scale)[1:] / row[0] @ np.array(placed.member.axes[1:]) if row[0] else 0.0
    return np.asarray(placed.ends[0] + np.outer([at, *bounds], placed.ends[1] - placed.ends[0]) + offset)


def _places(parts: FrameParts, block: Bundle, strand: Strand, fibres: Ints) -> list[Floats]:
    """As `_in_member`. Any other spring is at the middle of the bodies that it joins."""
    elements, points = np.divmod(strand.point[fibres], block.weights.shape[1])
    if block is parts.members.sections:
        each = zip(elements, points, strand.rows.T[fibres], strict=True)
        return [_in_member(parts.members.placed[element], point, row) for element, point, row in each]
    bodies = {dof: index for index, body in enumerate(parts.layout.bodies) for dof in body.dofs.tolist()}
    joined = [{bodies[dof] for dof in block.dofs[element].tolist() if dof in bodies} for element in elements]
    return [np.tile(np.mean([parts.layout.bodies[it].at for it in own], axis=0), (3, 1)) for own in joined]


class FrameSites:
    def __init__(self, parts: FrameParts) -> None:
        self._model, self._own, places, elements = ir.Model(frame=parts.frame), list[_Own](), list[Floats](), []
        for number, block in enumerate(parts.blocks):
            for strand in block.strands:
                fibres = np.flatnonzero((strand.names != "") & np.isfinite(strand.yield_strain))
                breaks = strand.law in (multilinear_steel.LAW, menegotto_pinto.LAW)
                self._own.append(_Own(strand, fibres, strand.constants[bare_bar.BREAKING, fibres] if breaks else None))
                places += _places(parts, block, strand, fibres)
                elements.append(strand.point[fibres] // block.weights.shape[1] * len(parts.blocks) + number)
        self._joints = parts.joints
        self._places, self._element = np.array(places), np.concatenate(elements)
        self.owner = np.concatenate([own.strand.names[own.fibres] for own in self._own])
        diameters = {bars.name: bars.diameter for member in parts.frame.members for bars in member.section.bars}
        self.diameter = np.array([diameters.get(name, np.inf) for name in self.owner])

    def positions(self, along: str) -> Floats:
        return self._places[:, 0, "xy".index(along)]

    def coverage(self, names: tuple[str, ...], within: tuple[ir.Zone, ...], user: object) -> Floats:
        """All of a site that lies in a zone, and otherwise the share of its length that does.

        A zone that reaches into a member covers some section whole, since a bar is as strong as its worst section.
        """
        named, share = np.flatnonzero(np.isin(self.owner, names)), np.zeros(len(self.owner))
        at, start, end = self._places[named].transpose(1, 0, 2)
        samples, element = start + _TICKS[:, None, None] * (end - start), self._element[named]
        for zones in [within[index : index + 1] for index in range(max(len(within), 1))]:
            inside = in_zones(self._model, zones, samples).mean(axis=0)
            inside[(inside > 0) & in_zones(self._model, zones, at)] = 1.0
            most = np.full(self._element.max() + 1, 1e-9)
            np.maximum.at(most, element, inside)
            share[named] = np.maximum(share[named], inside / most[element])
        if not share.any():
            raise ir.ModelError(ir.Problem(user, "within", "none of these bars lies in this range"))
        return share

    def by_strand(self, loss: Floats) -> dict[Strand, Floats]:
        """The loss of every fibre."""
        found, first = {}, 0
        for strand, fibres, _ in self._own:
            found[strand] = np.zeros(len(strand.sizes))
            found[strand][fibres], first = loss[first : first + len(fibres)], first + len(fibres)
        return found

    def corrode(self, loss: Floats, swelling: Floats) -> None:
        """Leaves less steel, which breaks sooner, and less bond in joints."""
        cuts = np.cumsum([len(own.fibres) for own in self._own[:-1]], dtype=int)
        for (strand, fibres, breaking), (lost, swollen) in zip(
            self._own, np.split(np.array([loss, swelling]), cuts, axis=1), strict=True
        ):
            strand.shrink(fibres, 1 - lost)
            self._joints.weaken_bond(strand, fibres, bond_left(swollen))
            if breaking is not None:
                yielding, stretch = strand.yield_strain[fibres], strand.stretch[fibres]
                rusted = breaking_strain(yielding + (breaking - yielding) / stretch, yielding, lost)
                strand.constants[bare_bar.BREAKING, fibres] = np.minimum(
                    yielding + stretch * (rusted - yielding), breaking
                )
