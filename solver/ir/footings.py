"""Massive concrete that is not modelled, out of which the bars of a member pull."""

from dataclasses import dataclass
from math import dist, inf, pi

from .materials import Concrete
from .places import Face
from .sections import Section, SectionBars


@dataclass(frozen=True, kw_only=True)
class Footing:
    """Bond is weakened over `weakened` diameters. In a plane model it is a link, with a `name`, under the face `at`."""

    concrete: Concrete
    weakened: float
    name: str = ""
    at: Face | None = None


@dataclass(frozen=True, kw_only=True)
class PullOut:
    """The greatest slip of a bar, or the rotation, at the footing or junction named `of`, or under that member."""

    name: str
    of: str
    quantity: str
    sideways: bool = False


PULL_OUT = {"slip": "m", "rotation": ""}


def count_of(area: float, diameter: float) -> float:
    return max(area / (pi * diameter**2 / 4), 1.0)


def spacing_in(section: Section, bars: SectionBars) -> float:
    """From one of the bars to its nearest neighbour. Many bars may have been gathered at each place."""
    count, others = count_of(bars.area, bars.diameter), [each for each in section.bars if each is not bars]
    own = (bars.depth, bars.across[0])
    nearest = min((dist(own, (each.depth, z)) for each in others for z in each.across), default=inf)
    if section.round:
        return max(nearest / count, bars.diameter)
    in_row = (max(bars.across) - min(bars.across)) / (count - 1) if len(bars.across) > 1 and count > 1 else inf
    return max(min(nearest, in_row), bars.diameter)
