"""Knows when a structure has collapsed, as it is shaken or in one jump."""

from collections.abc import Callable

import numpy as np

from .. import ir
from ..ir import sizing
from ..mesh.mesh import Mesh
from ..results import Floats, Ints

COLLAPSE = 0.1
"""One part of a concrete member has moved against another by this share of the member's length."""
SLENDER = 2.0
"""Stubbier regions, such as haunches and joints, are not members, unless there is nothing else."""


class Core:
    """The nodes of a member that lie under its faces: a piece of cover that comes off is no collapse.

    If they do not reach along most of it, as in a member one element thick, all its nodes stand for it.
    """

    def __init__(self, nodes: Floats, elements: Ints, member: Ints) -> None:
        own = np.unique(elements[member])
        inner = own[np.bincount(elements.ravel())[own] >= elements.shape[1]]
        self.length = float(np.ptp(nodes[own], axis=0).max())
        self._nodes = inner if len(inner) and np.ptp(nodes[inner], axis=0).max() > self.length / 2 else own

    def deformation(self, moved: Floats) -> float:
        return float(np.ptp(moved[self._nodes], axis=0).max()) / self.length

    def travel(self, moved: Floats) -> float:
        return float(abs(moved[self._nodes]).max()) / self.length


class Collapse:
    def __init__(self, members: dict[str, Core]) -> None:
        self._members = members
        self._harmless = COLLAPSE / 2 * min((core.length for core in members.values()), default=np.inf)

    def of(self, moved: Floats) -> str | None:
        """What has happened, if the structure has collapsed at these displacements (node, axis)."""
        if abs(moved).max() < self._harmless:
            return None
        return self._worst(Core.deformation, moved, "has deformed by a tenth of its length")

    def in_jump(self, jump: Floats, buried: bool) -> str | None:
        """The same for a jump. A member crushed at a support drops whole, but a buried one may ride its ground."""
        return self._worst(Core.deformation if buried else Core.travel, jump, "gives way by over a tenth of its length")

    def _worst(self, measure: Callable[[Core, Floats], float], moved: Floats, how: str) -> str | None:
        shares = {name: measure(core, moved) for name, core in self._members.items()}
        if max(shares.values(), default=0.0) < COLLAPSE:
            return None
        return f"`{max(shares, key=shares.__getitem__)}` {how}"


def plane_members(mesh: Mesh, absent: set[str]) -> dict[str, Core]:
    regions = [it for it in mesh.regions if isinstance(it.material, ir.Concrete) and it.name not in absent]
    cores = {it.name: Core(mesh.nodes, mesh.quads, mesh.elements_of(it.name)) for it in regions}
    slender = [it.name for it in regions if cores[it.name].length >= SLENDER * sizing.thickness(it)]
    return {name: cores[name] for name in slender} or cores
