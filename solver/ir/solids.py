"""Structures of solids: walls, slabs and blocks, with their bars. The axes are those of frames."""

from dataclasses import dataclass
from math import hypot, inf, prod, sqrt

from .footings import Footing
from .frames import NodeMass, Nodes, NodeSupport, Vector
from .materials import Concrete, Elastic, Steel
from .places import Window

SIDES = "left", "right", "bottom", "top", "back", "front"
"""The low and the high face along x, then y, then z."""
USUAL_BRICKS = 1000
SLACK = 1e-6
"""Lengths that differ by less than this (m) are the same."""


def with_entry(vector: Vector, axis: int, value: float) -> Vector:
    x, y, z = (value if index == axis else own for index, own in enumerate(vector))
    return x, y, z


@dataclass(frozen=True, kw_only=True)
class Extent:
    """Limits in the order of `SIDES`. None leaves one open."""

    limits: tuple[float | None, ...]

    def span(self, axis: int) -> tuple[float, float]:
        low, high = self.limits[2 * axis : 2 * axis + 2]
        return -inf if low is None else low, inf if high is None else high


@dataclass(frozen=True, kw_only=True)
class SolidWindow(Window):
    """Where bars rust."""

    back: float | None = None
    front: float | None = None


@dataclass(frozen=True, kw_only=True)
class Splay:
    """The `low` and the `high` face across `axis`, which is x or z, at a part's two ends along the other of those."""

    axis: int
    low: tuple[float, float]
    high: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Cuboid:
    """From the corner `low` to `high`, less its `openings`. Those that touch or overlap are joined.

    A wall or a slab has a thickness along the axis `across`, with `through` elements in it if that is given. With a
    `splay`, it is a trapezium in plan, which `low` and `high` only enclose.
    """

    name: str
    low: Vector
    high: Vector
    material: Concrete | Elastic | Steel
    across: int | None = None
    through: int | None = None
    is_slice: bool = False
    """It is an extruded rectangle that is thinnest along z, which may be no more than where the model was cut."""
    is_ring: bool = False
    """It only encloses an extruded ring."""
    openings: tuple[Extent, ...] = ()
    splay: Splay | None = None

    def span_at(self, axis: int, station: float) -> tuple[float, float]:
        """Where its faces across x or z are, at a station along the other."""
        if not self.splay or self.splay.axis != axis:
            return self.low[axis], self.high[axis]
        run, (low, high) = station - self.low[2 - axis], self.slopes
        return self.splay.low[0] + low * run, self.splay.high[0] + high * run

    @property
    def slopes(self) -> tuple[float, float]:
        """Of its two splayed faces, in plan."""
        if not (splay := self.splay):
            return 0.0, 0.0
        run = self.high[2 - splay.axis] - self.low[2 - splay.axis]
        return (splay.low[1] - splay.low[0]) / run, (splay.high[1] - splay.high[0]) / run

    @property
    def size(self) -> Vector:
        """Of a splayed wall, along it and square to it. Of a part that tapers, the mean."""
        size = self.high[0] - self.low[0], self.high[1] - self.low[1], self.high[2] - self.low[2]
        if not (splay := self.splay):
            return size
        stretch = hypot(1, self.slopes[0]) if self.across == splay.axis else 1.0
        size = with_entry(size, splay.axis, (sum(splay.high) - sum(splay.low)) / 2 / stretch)
        return with_entry(size, 2 - splay.axis, size[2 - splay.axis] * stretch)

    def breaks(self, axis: int) -> list[float]:
        """Where it and its openings start and end."""
        low, high = self.low[axis], self.high[axis]
        return [low, high, *(min(max(at, low), high) for opening in self.openings for at in opening.span(axis))]


Cells = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, kw_only=True)
class MeshedPart(Cuboid):
    """Bricks of an imported mesh, which `low` and `high` only enclose. A wall or a slab may be given a `thickness`."""

    bricks: Cells
    thickness: float | None = None


@dataclass(frozen=True, kw_only=True)
class Imported:
    """The nodes of an imported mesh, and its named `surfaces`, as quadrilaterals anticlockwise from outside."""

    nodes: tuple[Vector, ...]
    surfaces: tuple[tuple[str, Cells], ...]
    bare_faces: int
    mean_size: float


@dataclass(frozen=True, kw_only=True)
class Surface(Nodes):
    """The nodes of a face of a part, or of what lies in any of `within`. The mesh gives them, weighted by area.

    In an imported mesh there is no `region`, and `side` is the name of a group.
    """

    region: str
    side: str
    within: tuple[Extent, ...] = ()
    at: tuple[Vector, ...] = ()
    weights: tuple[float, ...] = ()

    @property
    def ranges(self) -> list[tuple[Extent, ...]]:
        """Each of `within` by itself. With none, the whole face is one."""
        return [(extent,) for extent in self.within] if self.within else [()]

    @property
    def title(self) -> str:
        return f"the {self.side} of `{self.region}`" if self.region else f"`{self.side}`"


@dataclass(frozen=True, kw_only=True)
class Wedge(Extent):
    """An `Arc` about the line along z through `middle`."""

    middle: tuple[float, float]
    centre: float
    angle: float
    limits: tuple[float | None, ...] = (None,) * 6


@dataclass(frozen=True, kw_only=True)
class Across(Nodes):
    """What a point of a plane model becomes: the line through it along z, as far as there is material."""


@dataclass(frozen=True, kw_only=True)
class NodeSpring:
    """As `Spring`. Its two places are in line."""

    name: str
    at: Nodes
    to: Nodes | None
    direction: Vector
    stiffness: float
    compression_only: bool = False
    strength: float | None = None


@dataclass(frozen=True, kw_only=True)
class NodeRacking:
    """As `Racking`, of four corners that each have one point."""

    name: str
    corners: tuple[Nodes, ...]


@dataclass(frozen=True, kw_only=True)
class Mat:
    """Bars along the axis `runs`, `depth` under a face. Spread evenly, they would be a sheet of that `thickness`.

    They run on by `anchorage` past each end, as far as there is concrete.
    """

    name: str
    along: Surface
    runs: int
    depth: float
    thickness: float
    diameter: float
    steel: Steel
    anchorage: float = 0.0


@dataclass(frozen=True, kw_only=True)
class FaceMat(Mat):
    """Under a surface of an imported mesh, which the bars follow: toward the axis `runs`, or `crosswise` to that.

    If it `is_counted`, its thickness is at the face, and not at the bars' depth. They differ where the face is curved.
    """

    crosswise: bool
    is_counted: bool


@dataclass(frozen=True, kw_only=True)
class SpreadBars:
    """Bars spread evenly through a part."""

    name: str
    region: str
    direction: Vector
    ratio: float
    diameter: float
    steel: Steel


@dataclass(frozen=True, kw_only=True)
class SolidFooting:
    name: str
    at: Surface
    footing: Footing


@dataclass(frozen=True, kw_only=True)
class Junction:
    """The faces at which the parts `of` enter the parts `into`, out of which their bars pull as from a `Footing`."""

    name: str
    of: tuple[str, ...]
    into: tuple[str, ...]
    weakened: float


@dataclass(frozen=True, kw_only=True)
class Solid:
    """Where parts overlap, the material is that of the first. The bars of all of them are there."""

    parts: tuple[Cuboid, ...]
    footings: tuple[SolidFooting, ...] = ()
    junctions: tuple[Junction, ...] = ()
    bars: tuple[Mat | SpreadBars, ...] = ()
    supports: tuple[NodeSupport, ...] = ()
    masses: tuple[NodeMass, ...] = ()
    springs: tuple[NodeSpring, ...] = ()
    imported: Imported | None = None

    def part(self, name: str) -> Cuboid:
        return next(each for each in self.parts if each.name == name)

    @property
    def concrete_members(self) -> tuple[str, ...]:
        plates = (
            it
            for it in self.parts
            if it.across is not None or it.is_ring or (isinstance(it, MeshedPart) and it.thickness)
        )
        return tuple(it.name for it in plates if isinstance(it.material, Concrete))

    def fault_in_members(self, members: tuple[str, ...]) -> str | None:
        """Why the damage of these cannot be judged, if it cannot."""
        if cut := next((it.name for it in self.parts if it.is_slice and it.name in members), None):
            return f"`{cut}` is thinnest along its breadth, so it is not known which way it is thick; make it a `wall`"
        others = (f"`{it}` is not a wall or a slab of concrete" for it in members if it not in self.concrete_members)
        return next(others, None) if members else "there is no wall or slab of concrete to judge"


@dataclass(frozen=True, kw_only=True)
class SurfacePressure:
    """As `Pressure`, square to the face."""

    on: Surface
    pressure: float
    gradient: float = 0.0
    level: float = 0.0


@dataclass(frozen=True, kw_only=True)
class DriftAngle:
    """The mean displacement of one place relative to another, over how far it is above it."""

    name: str
    at: Nodes
    relative_to: Nodes
    direction: Vector


def default_element_size(solid: Solid) -> float:
    """That of about `USUAL_BRICKS`, with two through each wall and slab."""
    if solid.imported:
        return solid.imported.mean_size
    area = sum(prod(part.size) / part.size[part.across] for part in solid.parts if part.across is not None)
    volume = sum(prod(part.size) for part in solid.parts if part.across is None)
    return float(max(sqrt(2 * area / USUAL_BRICKS), (volume / USUAL_BRICKS) ** (1 / 3)))
