"""A mesh of bricks, however it was made."""

from dataclasses import dataclass, field

import numpy as np

from ... import ir
from ...ir import solids
from ...results import Floats, Ints
from ..mesh import Mesh

Material = ir.Concrete | ir.Steel | ir.Soil


@dataclass(frozen=True)
class BarPoints:
    """Where a set of bars is sampled: in which elements, at what local coordinates, which way, and for what volume.

    In an imported mesh, `strip` goes from each point of a layer to an edge of the concrete that it holds.
    """

    bars: solids.Mat | solids.SpreadBars
    element: Ints
    local: Floats
    direction: Floats
    volume: Floats
    strip: Floats | None = None


@dataclass(frozen=True)
class MeshPart:
    """`thickness` is that of a wall or a slab. `elements` are all that lie within it, though others may own some."""

    name: str
    material: Material
    elements: Ints
    thickness: float | None = None


@dataclass(frozen=True)
class GroundMesh:
    """A row of `contact` is a face of the structure, then the face of the brick `behind` that it lies on.

    There is none if the two are bonded, and share nodes. The ground's own nodes come after the structure's.
    """

    bricks: Ints
    layer: Ints
    contact: Ints
    behind: Ints


@dataclass(frozen=True)
class Swept:
    """`columns` has, for each node of the plane mesh, the node that it became in each of the `planes` along z."""

    plane: Mesh
    columns: Ints
    planes: Floats


@dataclass(frozen=True)
class Cut:
    """The faces of a junction. Each is a `side` of an `element` of the member, against the element `beyond`.

    `own` are its corners, and `facing` the nodes at the same places beyond. Where the cut ends, the two are one.
    """

    element: Ints
    side: Ints
    beyond: Ints
    own: Ints
    facing: Ints


@dataclass(frozen=True)
class SolidMesh:
    """`part` is, by element, the index of the part whose material it has.

    `faces` has the corners (quadrilateral, 4) of each side of each part, anticlockwise from outside.
    """

    nodes: Floats
    bricks: Ints
    part: Ints
    parts: tuple[MeshPart, ...]
    faces: dict[tuple[str, str], Ints]
    bars: tuple[BarPoints, ...]
    element_size: float
    ground: GroundMesh | None = None
    swept: Swept | None = None
    cuts: dict[str, Cut] = field(default_factory=dict)

    @property
    def translations(self) -> Ints:
        """Node n moves by unknowns 3n to 3n + 2."""
        return np.arange(self.nodes.size).reshape(-1, 3)

    def dofs_of(self, nodes: Ints) -> Ints:
        return self.translations[nodes].reshape(*nodes.shape[:-1], -1)
