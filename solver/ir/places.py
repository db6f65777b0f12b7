"""Where things act and are measured. x runs right and y up; angles are radians, anticlockwise from +x."""

from dataclasses import dataclass
from typing import Literal

GROUND = "ground"
"""The region name of the ground, whose only face is `top`. No region of a structure may take it."""

Side = Literal["left", "right", "bottom", "top", "inner", "outer", "slope", "start", "end"]


@dataclass(frozen=True, kw_only=True)
class Arc:
    """The directions within `span / 2` of `centre`, seen from `about` or the middle of the structure's outline."""

    centre: float
    span: float
    about: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Window:
    """A range of coordinates. None leaves that side open."""

    left: float | None = None
    right: float | None = None
    bottom: float | None = None
    top: float | None = None


Zone = Arc | Window


@dataclass(frozen=True, kw_only=True)
class Face:
    """One side of a region or, with zones, the part of it that lies in any of them."""

    region: str
    side: str
    within: tuple[Zone, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MeshedFace(Face):
    """Edges of an imported mesh, which lies on their left. `side` names their group, and `region` is beside them."""

    edges: tuple[tuple[tuple[float, float], ...], ...]


@dataclass(frozen=True, kw_only=True)
class Point:
    """A material point, anywhere in or on the structure or the ground. It need not be a node.

    Where a beam overlaps another part, `region` says which is meant.
    """

    x: float
    y: float
    region: str | None = None


Place = Face | Point
