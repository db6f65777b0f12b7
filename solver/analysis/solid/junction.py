"""A crack across the end of a member. It opens as the bars pull out, bears where it is shut, and does not slide."""

import numpy as np

from ... import ir
from ...elements.block import Block
from ...ir.solids import Junction
from ...materials import peak_oriented, spring
from ...mesh.solid.mesh import Cut, SolidMesh
from ...mesh.solid.skin import areas_of
from ...results import Floats
from ..footing import breaking_slip, of_bars
from .crossing import Crossing, crossings

BROKEN = 1.5
"""Bars have lost their strength at this many times the slip at which they reach it."""
_REMNANT = 1e-3


def _concretes(mesh: SolidMesh, cut: Cut) -> list[ir.Concrete]:
    """By face, that in which the bars are anchored. Where that is no concrete, the member's stands for it."""
    both = ([mesh.parts[it].material for it in pair] for pair in mesh.part[np.stack([cut.beyond, cut.element], axis=1)])
    return [next(it for it in pair if isinstance(it, ir.Concrete)) for pair in both]


def _contact(mesh: SolidMesh, cut: Cut, areas: Floats, inward: Floats, stiffness: Floats) -> Block:
    """Three springs at each pair of nodes that can part: one that only bears, and two along the face."""
    along = mesh.nodes[cut.own[:, 1]] - mesh.nodes[cut.own[:, 0]]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    face, corner = np.nonzero(cut.own != cut.facing)
    axes = np.stack([inward, along, np.cross(inward, along)], axis=1)[face]
    return Block(
        region="",
        dofs=mesh.dofs_of(np.stack([cut.own[face, corner], cut.facing[face, corner]], axis=1)),
        matrix=np.concatenate([axes, -axes], axis=2)[:, :, None],
        weights=np.outer(areas[face] / 4, np.ones(3)),
        law=spring.LAW,
        constants=spring.constants(np.outer(stiffness[face], [0, 1, 1]).ravel(), stiffness[face].repeat(3)),
    )


def _curves(link: Junction, bars: Crossing, concretes: list[ir.Concrete]) -> Floats:
    """By point, the constants of the law, and then the slip at which the bars break."""
    curves = {}
    for mix in {concretes[face] for face in bars.face.tolist()}:
        footing = ir.Footing(concrete=mix, weakened=link.weakened)
        curves[mix] = np.append(of_bars(footing, bars.bars, 1), breaking_slip(footing, bars.bars))
    return np.array([curves[concretes[face]] for face in bars.face.tolist()])


class Joined:
    """The bricks on both sides give way under the bearing, so its own springs need only be stiff.

    They are as stiff as one bar's diameter of concrete.
    """

    def __init__(self, mesh: SolidMesh, link: Junction) -> None:
        cut = mesh.cuts[link.name]
        outward = areas_of(mesh.nodes[cut.own])
        areas = np.linalg.norm(outward, axis=1)
        inward = -outward / areas[:, None]
        if not all(isinstance(mesh.parts[it].material, ir.Concrete) for it in np.unique(mesh.part[cut.element])):
            raise ir.ModelError(ir.Problem(link, "of", "a part that is not of concrete overlaps this junction"))
        if not (found := crossings(mesh, cut.element, cut.side, inward)):
            raise ir.ModelError(ir.Problem(link, "of", "no bars run into this junction, so nothing would hold it"))
        concretes = _concretes(mesh, cut)
        face, shares, area = (np.concatenate([getattr(it, name) for it in found]) for name in Crossing._fields[1:])
        # The points of a face share an element, which is padded with points of no weight.
        order = np.argsort(face, kind="stable")
        faces, starts, counts = np.unique(face[order], return_index=True, return_counts=True)
        slots = np.arange(counts.max())
        points = order[starts[:, None] + np.minimum(slots, counts[:, None] - 1)]
        rows = np.concatenate([shares, -shares], axis=1)[points][..., None] * inward[faces, None, None]
        curves = np.concatenate([_curves(link, it, concretes) for it in found])[points.ravel()].T
        self._bars = Block(
            region="",
            dofs=mesh.dofs_of(np.hstack([cut.own, cut.facing])[faces]),
            matrix=rows.reshape(*points.shape, 1, -1),
            weights=area[points] * (slots < counts[:, None]),
            law=peak_oriented.LAW,
            constants=curves[:-1].copy(),
        )
        self._whole, self._breaking = curves[peak_oriented.STRESSES : -1], curves[-1]
        self._bars.after_commit = self._break
        diameter = np.average([it.bars.diameter for it in found], weights=[it.bars.area for it in found])
        stiffness = np.array([mix.modulus for mix in concretes]) / diameter
        self.contact = _contact(mesh, cut, areas, inward, stiffness)
        self.blocks = [self._bars, self.contact]

    def _break(self) -> None:
        left = (BROKEN - self._bars.old[peak_oriented.FURTHEST] / self._breaking) / (BROKEN - 1)
        self._bars.constants[peak_oriented.STRESSES :] = self._whole * np.clip(left, _REMNANT, 1)

    def slip(self) -> float:
        """The greatest, in the last trial."""
        return float(self._bars.strain.max())
