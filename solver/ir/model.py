"""What is built: regions, bars, supports and the ground. Coordinates are the structure's own."""

from dataclasses import dataclass
from typing import Literal

from .curves import Run
from .frames import Frame
from .links import Link
from .materials import Concrete, Elastic, Soil, Steel
from .places import Face, Place
from .sections import Section
from .solids import Solid


@dataclass(frozen=True, kw_only=True)
class Rectangle:
    """A region with its lower left corner at (x, y). Rectangles that touch are joined.

    `breadth` is the size out of the plane. The faces are left, right, bottom and top.
    """

    name: str
    x: float
    y: float
    width: float
    height: float
    breadth: float
    material: Concrete | Elastic


@dataclass(frozen=True, kw_only=True)
class Ring:
    """A circular region centred on the origin, with faces inner and outer. It is its structure's only solid region."""

    name: str
    outer_diameter: float
    thickness: float
    breadth: float
    material: Concrete | Elastic


@dataclass(frozen=True, kw_only=True)
class Haunch:
    """A right-angled triangle that fills the corner at (x, y) between two rectangles. Its only face is slope.

    Its legs run `width` along x and `height` along y; either may be negative.
    """

    name: str
    x: float
    y: float
    width: float
    height: float
    breadth: float
    material: Concrete | Elastic


@dataclass(frozen=True, kw_only=True)
class Band:
    """The region between two runs, whose stretches face each other in turn. It is its structure's only solid region.

    Its faces are inner and outer and, unless it is a loop, start and end.
    """

    name: str
    inner: Run
    outer: Run
    breadth: float
    material: Concrete | Elastic


@dataclass(frozen=True, kw_only=True)
class Beam:
    """A slender member along a centre line. Its sections stay plane and normal, and it joins only what it is linked to.

    `area` and `second_moment` are of one of the `count` that stand side by side in the `breadth`. Its faces are left
    and right, as seen from its start, and, unless it is a loop, start and end.
    """

    name: str
    along: Run
    depth: float
    area: float
    second_moment: float
    breadth: float
    material: Elastic | Steel
    count: float = 1.0
    large_displacements: bool = True


@dataclass(frozen=True, kw_only=True)
class MeshedRegion:
    """Quadrilaterals of an imported mesh, by their corners, anticlockwise. It joins only other such regions."""

    name: str
    quads: tuple[tuple[tuple[float, float], ...], ...]
    thickness: float
    breadth: float
    material: Concrete | Elastic


Region = Rectangle | Ring | Haunch | Band | MeshedRegion
Part = Region | Beam


@dataclass(frozen=True, kw_only=True)
class BarLayer:
    """Bars that follow a whole face, with their centres at `depth` below it.

    `area` is the total over the region's breadth. Straight bars run on by `anchorage` past each end of the face, as
    far as there is concrete.
    """

    name: str
    along: Face
    depth: float
    area: float
    diameter: float
    steel: Steel
    anchorage: float = 0.0


@dataclass(frozen=True, kw_only=True)
class SmearedBars:
    """Bars spread evenly through a region. In a ring or a band, `direction` is measured from its centre line."""

    name: str
    region: str
    direction: float
    ratio: float
    diameter: float
    steel: Steel


Bars = BarLayer | SmearedBars


def host_of(bars: Bars) -> str:
    """The name of the region that the bars are declared in."""
    return bars.along.region if isinstance(bars, BarLayer) else bars.region


@dataclass(frozen=True, kw_only=True)
class Support:
    """Holds a place along each of `directions`. With `pivots`, only its mean is held, as by a bearing on a pin.

    If `guided`, the face is also kept from turning as a whole.
    """

    name: str
    at: Place
    directions: tuple[float, ...]
    pivots: bool = False
    guided: bool = False


@dataclass(frozen=True, kw_only=True)
class Structure:
    """`plane` is "strain" for a slice of something long, and "stress" for something thin with free sides."""

    regions: tuple[Region, ...]
    bars: tuple[Bars, ...] = ()
    supports: tuple[Support, ...] = ()
    plane: Literal["stress", "strain"] = "stress"
    beams: tuple[Beam, ...] = ()
    links: tuple[Link, ...] = ()

    @property
    def parts(self) -> tuple[Part, ...]:
        return *self.regions, *self.beams


@dataclass(frozen=True, kw_only=True)
class Layer:
    soil: Soil
    thickness: float


@dataclass(frozen=True, kw_only=True)
class Burial:
    """`cover` is the depth of the structure's top, negative if it stands proud of the surface.

    Unless `bonded`, the contact opens under tension and slips at `friction_angle`.
    """

    cover: float
    bonded: bool
    friction_angle: float


@dataclass(frozen=True, kw_only=True)
class Ground:
    """Level layers, from the surface down, in plane strain on a fixed base, centred on the structure.

    It is as broad as the structure. With no structure it is 1 m broad and the middle of its surface is the origin.

    While it is shaken, it rests on `bedrock` if there is any, and its sides meet the `far_field`: each other, or level
    ground. Its elements grow no wider or taller than `largest_element`. If `coarse`, they need not match those of
    rectangles on which they slide.

    About solids, and only then, it has a `breadth` of its own, centred on theirs.
    """

    layers: tuple[Layer, ...]
    width: float
    sides: Literal["roller", "fixed"] = "roller"
    burial: Burial | None = None
    bedrock: Elastic | None = None
    far_field: Literal["tied", "free_field"] = "tied"
    largest_element: tuple[float, float] | None = None
    coarse: bool = False
    breadth: float | None = None


@dataclass(frozen=True, kw_only=True)
class Extrusion:
    """How solids were made from a plane structure. With no `elements_along` its breadth, the element size decides."""

    plane: Literal["stress", "strain"]
    elements_along: int | None = None


@dataclass(frozen=True, kw_only=True)
class Model:
    """A structure, a ground, a structure buried in a ground, a lone section, a frame, or solids.

    With no `element_size`, `sizing` chooses one. With `large_displacements`, the structure's regions are in
    equilibrium in their deformed shape.

    Solids may be buried too. With a `structure` as well, its mesh is swept along z, and their parts only enclose it.
    With `plain_bricks`, the structure's elements have neither bending modes nor a mean volume, so they lock.
    """

    structure: Structure | None = None
    ground: Ground | None = None
    element_size: float | None = None
    section: Section | None = None
    large_displacements: bool = False
    frame: Frame | None = None
    solid: Solid | None = None
    extrusion: Extrusion | None = None
    plain_bricks: bool = False


def turns(model: Model, part: Part) -> bool:
    """Whether the part is in equilibrium in its deformed shape."""
    return part.large_displacements if isinstance(part, Beam) else model.large_displacements
