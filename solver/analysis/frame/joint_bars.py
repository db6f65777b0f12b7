"""Where the bars of a joint lie, which of them run on into which, and what their bond bears on (Kim 3.3.3)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements.joint import X, Y, Z
from ...ir import frames
from ...ir.joints import Joint
from ...on_demand import connected_components
from ...results import Floats

ALIKE = 1e-6
"""Distances that differ by less than this (m) are a tie."""
REACH = 0.25
"""A bar runs on into one of the opposite member that is no further aside than this share of the joint."""


class Bar(NamedTuple):
    """One of a layer, or in a plane frame all of it. It is `at` a place from the joint's middle."""

    layer: ir.SectionBars
    at: Floats
    area: float


class Half(NamedTuple):
    """A bar from a face to the middle of the joint. Its spring's `length` includes any pull-out from its member."""

    bar: Bar
    face: int
    length: float


class Run(NamedTuple):
    """Halves that meet at one inner node, whose bond bears on each face by its share in `bearing`."""

    axis: int
    halves: list[Half]
    bearing: Floats


class Tie(NamedTuple):
    """Steel without bond, from one end of an axis to the other."""

    axis: int
    bar: Bar
    length: float


class JointBars:
    def __init__(self, joint: Joint, members: list[frames.Member], planar: bool) -> None:
        self._joint, self._planar, self._size = joint, planar, np.array(joint.size)
        self.on: dict[int, frames.Member] = {}
        """The member on each face that has one."""
        for member in members:
            outward = np.array(member.axes[0]) * (1 if member.start == joint.at else -1)
            self.on[2 * int(abs(outward).argmax()) + int(outward.sum() > 0)] = member
        self.beam_axes = [axis for axis in (X, Z) if self._along(axis)]

    def _along(self, axis: int) -> list[frames.Member]:
        return [member for face, member in self.on.items() if face // 2 == axis]

    def depths(self) -> Floats:
        """Of the beams along x and along z. With none, that of the joint."""
        return np.array([max((it.extent(Y) for it in self._along(axis)), default=self._size[Y]) for axis in (X, Z)])

    def _bars(self, member: frames.Member, in_slab: bool = False) -> list[Bar]:
        found = []
        for layer in (layer for layer in member.section.bars if layer.in_slab == in_slab):
            across = (0.0,) if self._planar else layer.across
            found += [Bar(layer, np.array(member.place(layer, z)), layer.area / len(across)) for z in across]
        return found

    def _halves(self, face: int) -> list[Half]:
        """A beam's bars pull out over half its depth, and a column's over half its size along the beams."""
        if (member := self.on.get(face)) is None:
            return []
        depth = np.mean([member.extent(axis) for axis in (self.beam_axes if face // 2 == Y else [Y])])
        return [Half(bar, face, float(self._size[face // 2] + depth) / 2) for bar in self._bars(member)]

    def _bearing(self, half: Half) -> Floats:
        """The nearest face across the bar, in the planes that have beams."""
        gaps = np.full(6, np.inf)
        for axis in self.beam_axes if half.face // 2 == Y else [Y]:
            gaps[2 * axis : 2 * axis + 2] = self._size[axis] / 2 + half.bar.at[axis] * np.array([1, -1])
        nearest = gaps < gaps.min() + ALIKE
        return np.asarray(nearest / nearest.sum())

    def _meeting(self, halves: list[Half]) -> list[list[Half]]:
        """Each meets the nearest from the other side, so bars that differ are spliced at the middle."""
        places, faces = np.array([it.bar.at for it in halves]), np.array([it.face for it in halves])
        aside = abs(places[:, None] - places)
        near = (aside < REACH * self._size).all(axis=2) & (faces[:, None] != faces)
        gaps = np.where(near, np.linalg.norm(aside, axis=2), np.inf)
        count, labels = connected_components(gaps < gaps.min(axis=1, keepdims=True) + ALIKE, directed=False)
        return [[halves[index] for index in np.flatnonzero(labels == label)] for label in range(count)]

    def runs(self) -> Iterator[Run]:
        """A bar that meets none is anchored on the far face (Kim 5.3)."""
        for axis in (X, Y, Z):
            halves = self._halves(2 * axis) + self._halves(2 * axis + 1)
            for own in self._meeting(halves) if halves else []:
                bearing = np.average([self._bearing(it) for it in own], axis=0, weights=[it.bar.area for it in own])
                anchored = [Half(own[0].bar, own[0].face ^ 1, self._size[axis] / 2)] * (len(own) == 1)
                yield Run(axis, own + anchored, bearing)

    def slab_bars(self) -> Iterator[Tie]:
        """Between two beams they are the mean of the two slabs'."""
        for axis in self.beam_axes:
            for bar in (bar for beam in self._along(axis) for bar in self._bars(beam, in_slab=True)):
                yield Tie(axis, bar._replace(area=bar.area / len(self._along(axis))), self._size[axis])

    def hoops(self) -> Iterator[Tie]:
        """Closed, so that as many legs run each way. They are gathered at mid-height, beside the column's bars."""
        if (hoops := self._joint.hoops) is None:
            return
        levels = [bar.at[Y] for axis in self.beam_axes for beam in self._along(axis) for bar in self._bars(beam)]
        arm = np.ptp(levels) if levels and np.ptp(levels) > ALIKE else self._size[Y]
        column = max(self._along(Y), key=lambda each: (each.section.area, each.section.width))
        depths = [min(it.depth, column.section.depth - it.depth) for it in column.section.bars]
        spans = self._size - 2 * min([*depths, self._size.min() / 4])
        area = hoops.ratio * column.section.width * arm
        layer = ir.SectionBars(depth=0.0, area=area, steel=hoops.steel, diameter=hoops.diameter)
        for axis, sign in ((axis, sign) for axis in (X, Z) for sign in (-1, 1)):
            at = sign * spans / 2 * np.eye(3)[2 - axis]
            yield Tie(axis, Bar(layer, at, area / 2), spans[axis])
