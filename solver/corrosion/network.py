"""What the corrosion solver needs of a mesh, in the plane or in space: nodes, and the links between them."""

from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse

from .. import ir
from ..ir import corrosion
from ..ir.validate import SLACK
from ..results import Floats, Ints
from .bar_sites import Mask, Zones
from .links import Links


class Terminal(NamedTuple):
    """`shares` of a current go to its `nodes`. A potential is applied through `resistance`."""

    nodes: Ints
    shares: Floats
    resistance: float = 0.0


class Network(Protocol):
    """Each cell is a slice of the element `parent`. `cells` has their corners, and `hosts` those of the elements.

    The arrays of materials are by cell, and zero where there is no current or no chloride.
    """

    nodes: Floats
    cells: Ints
    parent: Ints
    hosts: Ints
    in_concrete: Mask
    conductivity: Floats
    diffusivity: Floats

    def volumes(self, cells: Mask) -> Floats:
        """What each node stands for, of these cells."""

    def reading(self, points: Floats, cells: Mask) -> sparse.csr_array:
        """The matrix that takes values at the nodes to points in these cells, or as near as the cells come."""

    def conductors(self, cells: Mask) -> Links: ...

    def pores(self, cells: Mask, diffusivity: Floats) -> Links: ...

    def cage(self, elements: Ints, resistivity: float) -> tuple[Links, int]:
        """Steel that is smeared over these elements, and how many nodes the `hosts` have."""

    def inside(self, within: Zones, points: Floats) -> Mask: ...

    def wetted(self, action: corrosion.Chloride, built: Mask) -> Ints:
        """The nodes that it holds. Where a `built` element of the structure covers the face, it holds none."""

    def terminal(self, action: corrosion.Electrode, conducting: Mask) -> Terminal:
        """Of an electrode at a place, in the `conducting` cells."""

    def ground_nodes(self) -> Ints: ...


class Cover(NamedTuple):
    """The grid in which chloride moves. `potential` takes values to it from the nodes of the currents' grid.

    `surface` has the points where chloride may first meet the bars: one for every site, and then others in turn.
    `depth` is the least from an exposed face to those. If it `iterates`, its matrices are too costly to factorise.
    """

    grid: Network
    potential: sparse.csr_array
    surface: Floats
    depth: float
    iterates: bool = False


def conductivity_of(material: object, in_ground: bool) -> float:
    assumed = corrosion.CONCRETE_RESISTIVITY if isinstance(material, ir.Concrete) else np.inf
    return 1 / (getattr(material, "resistivity", None) or (corrosion.GROUND_RESISTIVITY if in_ground else assumed))


def diffusivity_of(material: object) -> float:
    if not isinstance(material, ir.Concrete):
        return 0.0
    return material.chloride_diffusivity or corrosion.CHLORIDE_DIFFUSIVITY


def far_field(grid: Network, fields: list[corrosion.StrayField]) -> tuple[Ints, Floats]:
    """The nodes on the outline of the ground, and their potentials. No current of a level field leaves the surface."""
    nodes = grid.ground_nodes()
    x, y = grid.nodes[nodes, :2].T
    fall = complex(sum(each.gradient * np.exp(1j * each.direction) for each in fields))
    gaps = [x - x.min(), x.max() - x, y - y.min(), *([y.max() - y] if abs(fall.imag) > 1e-9 * abs(fall) else [])]
    held = np.min(gaps, axis=0) < 2 * SLACK
    return nodes[held], -(x * fall.real + y * fall.imag)[held]


def under_water(action: corrosion.Chloride, points: Floats) -> Mask:
    return np.asarray(points[..., 1] <= (np.inf if action.level is None else action.level + SLACK))


def left_dry(action: corrosion.Chloride, face: str) -> ir.ModelError:
    where = "lies in the given range" if action.level is None else "lies below the level"
    field = "on" if action.level is None else "level"
    return ir.ModelError(ir.Problem(action, field, f"no bare part of {face} {where}"))


def insulated(action: corrosion.Electrode) -> ir.ModelError:
    message = "this electrode is on a part that carries no current"
    return ir.ModelError(ir.Problem(action, "at", message, "give its material a `resistivity`, or move it"))
