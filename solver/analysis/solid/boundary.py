"""How the faces of the ground about solids are held: at rest, as it settles or is racked, and while it is shaken."""

import numpy as np

from ... import ir
from ...elements import brick
from ...ir import burial
from ...ir.validate import SLACK
from ...mesh.solid.mesh import SolidMesh
from ...results import Floats, Ints
from ..constraints import Constraint
from ..ground import settling


def _rows(keys: Floats, nodes: Ints) -> list[Ints]:
    """The nodes in groups that have the same keys (node, key)."""
    group = np.unique(keys.round(6), axis=0, return_inverse=True)[1].ravel()
    return np.split(nodes[np.argsort(group, kind="stable")], np.cumsum(np.bincount(group))[:-1])


class Boundary:
    def __init__(self, model: ir.Model, mesh: SolidMesh) -> None:
        assert model.ground is not None and mesh.ground is not None
        self._model, self._ground, self._nodes, self._bricks = model, model.ground, mesh.nodes, mesh.ground.bricks
        box, self._through = burial.ground_cuboid(model), burial.runs_through(model)
        self._low, self._high = (abs(mesh.nodes - limit).T < 2 * SLACK for limit in (box.low, box.high))
        self._height, self._middle = mesh.nodes[:, 1] - box.low[1], (box.low[0] + box.high[0]) / 2
        self._sides, self._ends = self._low[0] | self._high[0], self._low[2] | self._high[2]
        if model.extrusion and model.extrusion.plane == "stress":
            self._ends[mesh.bricks] = False
        self.rollers = self._held(2, self._ends & self._through)
        """Of the back and front, where the structure runs right through. They stay, whatever happens."""

    def _held(self, axis: int, which: np.typing.NDArray[np.bool_]) -> list[Constraint]:
        return [Constraint({3 * node + axis: 1.0}, self._ground) for node in np.flatnonzero(which).tolist()]

    def _level_means(self, drive: int | None) -> list[Constraint]:
        """As in the plane, for each row of nodes along x."""
        (x, y, z), corners = self._nodes.T, self._nodes[self._bricks]
        volumes = np.linalg.det(brick.shape_slopes(brick.POINTS) @ corners[:, None])
        masses, levels = np.bincount(self._bricks.ravel(), volumes.ravel(), len(x)), np.unique(y[self._low[0]])
        nearest = abs(y[:, None] - levels).argmin(axis=1)
        between, found = np.flatnonzero((masses > 0) & ~self._sides & (nearest > 0)), []
        for nodes in _rows(np.column_stack([nearest, z])[between], between):
            shares = masses[nodes] / masses[nodes].sum()
            terms = dict(zip((3 * nodes).tolist(), shares.tolist(), strict=True))
            found.append(Constraint(terms, self._ground, drive, float(shares @ self._height[nodes])))
        return found

    def static(self, settles: list[ir.Settle], drive: int, racking: int | None, racked: bool) -> list[Constraint]:
        """`drive` is the number of the settlement's drive, and `racking` that of any shear strain."""
        base, fixed = self._low[1], self._ground.sides == "fixed"
        ends = self._ends & (not self._through)
        sides = self._sides | (ends & fixed)
        found = [
            Constraint({3 * node: 1.0}, self._ground, racking, self._height[node])
            for node in np.flatnonzero(base | sides).tolist()
        ]
        found += self._held(2, base | ends | (sides & fixed)) + (self._level_means(racking) if racked else [])
        view, offset = burial.side_view(self._model), abs(self._nodes[:, 0] - self._middle)
        drop = sum((action.by * settling(action, view, offset) for action in settles), 0 * offset)
        for node in np.flatnonzero(base | (sides & (fixed or racked))).tolist():
            source, its_drive = (settles[0], drive) if drop[node] else (self._ground, None)
            found.append(Constraint({3 * node + 1: 1.0}, source, its_drive, -drop[node]))
        return found

    def _tied(self, axis: int) -> list[Constraint]:
        """Each node of the high face moves as the low face does at its height."""
        found, both = [], np.flatnonzero(self._low[axis] | self._high[axis])
        for upright in _rows(self._nodes[both, 2 - axis, None], both):
            low = upright[self._low[axis, upright]]
            low = low[np.argsort(self._height[low])]
            for node in upright[self._high[axis, upright]].tolist():
                below, share = divmod(
                    round(np.interp(self._height[node], self._height[low], np.arange(len(low))), 9), 1
                )
                weights = {node: 1.0, int(low[int(below)]): share - 1} | (
                    {int(low[int(below) + 1]): -share} if share else {}
                )
                found += [Constraint({3 * at + i: it for at, it in weights.items()}, self._ground) for i in range(3)]
        return found

    def shaken(self, closed: bool) -> list[Constraint]:
        """If `closed`, the base is rigid and the sides are tied, whatever the ground says. Natural modes need that."""
        base = self._low[1] & (closed or self._ground.bedrock is None)
        held = [each for axis in range(3) for each in self._held(axis, base)]
        if not closed and self._ground.far_field != "tied":
            return held
        return held + self._tied(0) + ([] if self._through else self._tied(2))
