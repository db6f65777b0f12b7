"""How the base and sides of the ground are held: at rest, as it settles or is racked, and while it is shaken."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements.block import dofs_of
from ...ir import sizing
from ...ir.validate import SLACK
from ...mesh.mesh import Mesh
from ...results import Ints
from ..constraints import Constraint
from ..ground import settling
from .racking import level_means


class Edges(NamedTuple):
    """The ground's nodes along its base from the left, and up each side."""

    base: Ints
    left: Ints
    right: Ints


def edges_of(mesh: Mesh, ground: ir.Ground) -> Edges:
    box, nodes = sizing.ground_box(ground, mesh.model.structure), np.unique(mesh.quads[mesh.elements_of(ir.GROUND)])
    x, y = mesh.nodes[nodes].T
    chosen = (y < box.bottom + SLACK, x), (x < box.left + SLACK, y), (x > box.right - SLACK, y)
    return Edges(*(nodes[on][np.argsort(along[on])] for on, along in chosen))


def static_boundary(
    mesh: Mesh, settles: list[ir.Settle], drive: int, racking: int | None, racked: bool
) -> list[Constraint]:
    """`drive` is the number of the settlement's drive, and `racking` that of any shear strain."""
    model = mesh.model
    if model.ground is None:
        return []
    box, (x, y) = sizing.ground_box(model.ground, model.structure), mesh.nodes.T
    sides = (x < box.left + SLACK) | (x > box.right - SLACK)
    held = sides | (y < box.bottom + SLACK)
    constraints = [
        Constraint({2 * int(node): 1.0}, model.ground, racking, y[node] - box.bottom) for node in np.flatnonzero(held)
    ]
    constraints += level_means(mesh, racking) if racked else []
    drop = sum((action.by * settling(action, model, abs(x - box.middle[0])) for action in settles), 0 * x)
    for node in np.flatnonzero(held if model.ground.sides == "fixed" or racked else y < box.bottom + SLACK):
        source, its_drive = (settles[0], drive) if drop[node] else (model.ground, None)
        constraints.append(Constraint({2 * int(node) + 1: 1.0}, source, its_drive, -drop[node]))
    return constraints


def shaken_boundary(mesh: Mesh, closed: bool = False) -> list[Constraint]:
    """If `closed`, the base is rigid and the sides are tied, whatever the ground says. Natural modes need that."""
    if (ground := mesh.model.ground) is None:
        return []
    base, left, right = edges_of(mesh, ground)
    constraints = [Constraint({int(dof): 1.0}, ground) for dof in dofs_of(base) if closed or ground.bedrock is None]
    if closed or ground.far_field == "tied":
        heights = mesh.nodes[left, 1]
        for node in right.tolist():
            below = int(np.clip(np.searchsorted(heights, mesh.nodes[node, 1]) - 1, 0, len(left) - 2))
            share = (mesh.nodes[node, 1] - heights[below]) / (heights[below + 1] - heights[below])
            weights = {node: 1.0, int(left[below]): share - 1, int(left[below + 1]): -share}
            constraints += [Constraint({2 * at + i: it for at, it in weights.items()}, ground) for i in (0, 1)]
    return constraints
