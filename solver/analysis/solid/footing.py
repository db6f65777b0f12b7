"""A footing against a face of a solid: a spring of concrete at each node, and one for the bars wherever they cross."""

import numpy as np

from ... import ir
from ...elements import brick
from ...elements.block import Block
from ...ir.solids import SolidFooting
from ...materials import peak_oriented, spring
from ...mesh.solid.mesh import SolidMesh
from ...mesh.solid.places import Places
from ...mesh.solid.skin import areas_of
from ...results import Floats
from ..footing import of_bars, of_concrete, stretching_length
from .crossing import crossings


class Seated:
    def __init__(self, mesh: SolidMesh, places: Places, link: SolidFooting) -> None:
        patch, quads = places.patch(link.at, link), mesh.nodes[mesh.faces[link.at.region, link.at.side]]
        outward = areas_of(quads).sum(axis=0)
        area, inward = np.linalg.norm(outward), -outward / np.linalg.norm(outward)
        elements, sides = np.nonzero(np.isin(mesh.bricks, patch.nodes)[:, brick.FACES].all(axis=2))
        if not (found := crossings(mesh, elements, sides, np.tile(inward, (len(elements), 1)))):
            raise ir.ModelError(ir.Problem(link, "at", "no bars run into the footing through this face"))
        corners = mesh.bricks[elements[:, None], brick.FACES[sides]]
        self._bars = Block(
            region="",
            dofs=mesh.dofs_of(corners[np.concatenate([it.face for it in found])]),
            matrix=(np.concatenate([it.shares for it in found])[..., None] * inward).reshape(-1, 1, 1, 12),
            weights=np.concatenate([it.area for it in found])[:, None],
            law=peak_oriented.LAW,
            constants=np.hstack([of_bars(link.footing, it.bars, len(it.face)) for it in found]),
        )
        anchored = [it.bars for it in found]
        bearing = Block(
            region="",
            dofs=mesh.translations[patch.nodes],
            matrix=np.tile(inward, (len(patch.nodes), 1, 1, 1)),
            weights=area * patch.weights[:, None],
            law=spring.LAW,
            constants=of_concrete(link.footing, len(patch.nodes), stretching_length(link.footing, anchored)),
        )
        self.blocks, self._dofs, self._turning = [self._bars, bearing], bearing.dofs, places.turning(patch)

    def slip(self) -> float:
        """The greatest, in the last trial."""
        return float(self._bars.strain.max())

    def rotation(self, displacement: Floats, sideways: bool) -> float:
        """Of the face, as a column on it sways right, or forward."""
        return float(((self._turning[0] if sideways else -self._turning[2]) * displacement[self._dofs]).sum())
