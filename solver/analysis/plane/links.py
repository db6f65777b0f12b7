"""Turns ties and hinges into constraints, and springs, hinges, bedding and footings into blocks."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements.block import Block, dofs_of
from ...elements.interface import interfaces
from ...ir import sizing
from ...ir.curves import JOINED
from ...ir.links import linked_places
from ...ir.validate.links import regions_of
from ...materials import spring
from ...mesh.mesh import Mesh
from ...mesh.places import Patch, Terms, face_edges, face_lengths, locate, unit
from ...results import Floats, Ints
from ..constraints import Constraint
from .footing import PlaneFooting


class _Row(NamedTuple):
    """A lone spring. `terms` give its stretch."""

    name: str
    terms: Terms
    pulling: float
    pushing: float
    strength: float | None


def _sum(*parts: tuple[float, Terms]) -> Terms:
    total: Terms = {}
    for factor, terms in parts:
        total |= {dof: total.get(dof, 0.0) + factor * weight for dof, weight in terms.items()}
    return total


def _turning(mesh: Mesh, patch: Patch, link: ir.Link, field: str, why: str) -> Terms:
    place = linked_places(link)[field]
    assert mesh.model.structure is not None
    beams = {beam.name for beam in mesh.model.structure.beams}
    if isinstance(place, ir.Point) and not beams.intersection(regions_of(place, mesh.model.structure)):
        message = f"{why}, and a point of a solid cannot carry a moment"
        raise ir.ModelError(ir.Problem(link, field, message, "name a face, or a part of one"))
    return patch.turning(mesh.nodes)


def _gap(mesh: Mesh, link: ir.Tie | ir.Spring, direction: float) -> Terms:
    """How much further `to` moves than `at`. An arm carries `to` to the line of the force, so that moments balance."""
    own, way = locate(mesh, link.at, link), np.array(unit(direction))
    if link.to is None:
        return _sum((-1, own.along(way)))
    other = locate(mesh, link.to, link)
    arm = own.middle(mesh.nodes) - other.middle(mesh.nodes)
    lever = float(arm[0] * way[1] - arm[1] * way[0])
    needed = abs(lever) > (JOINED if len(other.nodes) == 1 or isinstance(link.to, ir.Point) else 0)
    turning = _turning(mesh, other, link, "to", "the two places are not in line") if needed else {}
    return _sum((-1, own.along(way)), (1, other.along(way)), (lever, turning))


def _sides(mesh: Mesh, hinge: ir.Hinge) -> list[Patch]:
    """The sections behind the hinge and ahead of it."""
    assert mesh.model.structure is not None
    ahead, behind = np.split(mesh.strips[regions_of(hinge.at, mesh.model.structure)[0]].sections(mesh.quads), 2)
    middle, halves = locate(mesh, hinge.at, hinge).middle(mesh.nodes), np.full(2, 0.5)
    nodes = [each[np.linalg.norm(mesh.nodes[each].mean(axis=1) - middle, axis=1).argmin()] for each in (behind, ahead)]
    return [Patch(each, halves, halves < 0, 0 * each) for each in nodes]


def _constraints(mesh: Mesh, link: ir.Link) -> list[Terms]:
    if isinstance(link, ir.Hinge):
        behind, ahead = _sides(mesh, link)
        return [_sum((1, ahead.along(way)), (-1, behind.along(way))) for way in np.eye(2)]
    if not isinstance(link, ir.Tie):
        return []
    rows = [_gap(mesh, link, direction) for direction in link.directions]
    if not link.pivots:
        why = "this tie does not pivot"
        own, other = (_turning(mesh, locate(mesh, at, link), link, it, why) for it, at in linked_places(link).items())
        rows.append(_sum((1, own), (-1, other)))
    return rows


def _row(mesh: Mesh, link: ir.Spring | ir.Hinge) -> _Row:
    if isinstance(link, ir.Spring):
        pulling = 0.0 if link.compression_only else link.stiffness
        return _Row(link.name, _gap(mesh, link, link.direction), pulling, link.stiffness, link.strength)
    behind, ahead = (side.turning(mesh.nodes) for side in _sides(mesh, link))
    return _Row(link.name, _sum((1, ahead), (-1, behind)), link.stiffness, link.negative_stiffness, link.strength)


def _springs(region: str, rows: list[_Row]) -> Block:
    width = max(len(row.terms) for row in rows)
    dofs, matrix = np.zeros((len(rows), width), dtype=np.int64), np.zeros((len(rows), 1, 1, width))
    for index, row in enumerate(rows):
        dofs[index], matrix[index, 0, 0, : len(row.terms)] = np.resize(list(row.terms), width), list(row.terms.values())
    constants = spring.constants(*np.array([(row.pulling, row.pushing, row.strength or np.inf) for row in rows]).T)
    weights = np.ones((len(rows), 1))
    return Block(region=region, dofs=dofs, matrix=matrix, weights=weights, law=spring.LAW, constants=constants)


def _bedding(mesh: Mesh, region: str, link: ir.Bedding) -> Block:
    """At each end of each edge, a spring across the face and, if there is any, one along it."""
    locate(mesh, link.on, link)
    edges = face_edges(mesh, link.on)
    matrix = interfaces(mesh.nodes, np.tile(edges, 2))[0][..., :4]
    breadth = mesh.region(link.on.region).breadth
    areas, ways = face_lengths(mesh, link.on, edges) * breadth, 2 if link.shear_stiffness else 1
    used = areas.any(axis=1)
    pulling = [0.0 if link.compression_only else link.stiffness, link.shear_stiffness][:ways]
    pushing = [link.stiffness, link.shear_stiffness][:ways]
    return Block(
        region=region,
        dofs=dofs_of(edges[used]),
        matrix=matrix[used, :, :ways].reshape(-1, 2 * ways, 1, 4),
        weights=areas[used].repeat(ways, axis=1),
        law=spring.LAW,
        constants=spring.constants(*np.tile([pulling, pushing], 2 * used.sum())),
    )


class Links:
    """A link comes into being with the last of the parts that it joins, and bedding no sooner than it is added itself.

    `last_built` names the last, given them all.
    """

    def __init__(self, mesh: Mesh, last_built: Callable[[list[str]], str]) -> None:
        self.blocks: list[Block] = []
        self.masses: list[tuple[str, Patch, float]] = []
        self.footings: dict[str, PlaneFooting] = {}
        self._mesh, self._beddings = mesh, dict[str, Block]()
        self._ties: list[tuple[str, Constraint]] = []
        self._springs: dict[str, tuple[Block, int]] = {}
        structure, lone = mesh.model.structure, dict[str, list[_Row]]()
        for link in structure.links if structure else ():
            assert structure is not None
            joined = [name for at in linked_places(link).values() for name in regions_of(at, structure)]
            region = last_built([*joined, link.name] if isinstance(link, ir.Bedding) else joined)
            self._ties += [(region, Constraint(terms, link)) for terms in _constraints(mesh, link)]
            if isinstance(link, ir.Bedding):
                self.blocks.append(_bedding(mesh, region, link))
                self._beddings[link.name] = self.blocks[-1]
            elif isinstance(link, ir.Footing):
                self.footings[link.name] = PlaneFooting(mesh, link, region)
                self.blocks += self.footings[link.name].blocks
            elif isinstance(link, ir.Mass):
                self.masses.append((region, locate(mesh, link.at, link), link.mass))
            elif isinstance(link, ir.Spring) or (isinstance(link, ir.Hinge) and link.stiffness):
                lone.setdefault(region, []).append(_row(mesh, link))
        if len(mesh.on_hull) and (hull := sizing.hull(structure)):
            midway = [
                {2 * own + i: 1.0, 2 * a + i: -0.5, 2 * b + i: -0.5}
                for own, a, b in mesh.on_hull.tolist()
                for i in (0, 1)
            ]
            self._ties += [(last_built([hull.name]), Constraint(terms, hull)) for terms in midway]
        for region, rows in lone.items():
            self.blocks.append(_springs(region, rows))
            self._springs |= {row.name: (self.blocks[-1], index) for index, row in enumerate(rows)}

    def constraints(self, absent: set[str]) -> list[Constraint]:
        return [constraint for region, constraint in self._ties if region not in absent]

    def tied_to(self, dofs: Ints) -> Ints:
        """These displacements, and all that ties pass force to from them."""
        found, count = set(dofs.tolist()), 0
        while len(found) > count:
            count = len(found)
            found.update(*(tie.terms for _, tie in self._ties if found.intersection(tie.terms)))
        return np.array(sorted(found))

    def compression(self, name: str) -> float:
        block, index = self._springs[name]
        return -float(block.committed_stress[0, index]) + 0.0

    def following(self, stage: ir.Stage) -> Callable[[float], None]:
        """Gives what sets the stage's jacks, and shifts its bedding, for some progress. It locks all other springs."""
        jacks = {it.spring: (self.compression(it.spring), it.force) for it in stage.actions if isinstance(it, ir.Jack)}
        nodes, shifts = self._mesh.nodes, dict[Block, Floats]()
        for shift in (action for action in stage.actions if isinstance(action, ir.Shift)):
            field = np.outer(np.interp(nodes[:, 1], shift.heights, shift.by), unit(shift.direction)).ravel()
            shifts[self._beddings[shift.bedding]] = shifts.get(self._beddings[shift.bedding], 0.0) + field
        origins = {
            block: np.zeros(nodes.size) if block.origin is None else block.origin[: nodes.size] for block in shifts
        }

        def follow(progress: float) -> None:
            for name, (block, index) in self._springs.items():
                start, end = jacks.get(name, (0.0, 0.0))
                block.constants[[spring.JACKED, spring.JACK_STRESS], index] = (
                    name in jacks,
                    -start - progress * (end - start),
                )
            for block, field in shifts.items():
                block.origin = origins[block] + progress * field

        return follow
