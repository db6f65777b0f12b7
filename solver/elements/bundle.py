"""A block whose every point is a bundle of fibres: a member's section, or the springs between two faces of a joint."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ..addresses import UPDATE, address_of, aligned, start_of
from ..kernels import kernel_in_place
from ..lanes import WIDTH, lanes, one, read, whole_lanes, write
from ..materials.law import Law
from ..results import Floats, Ints
from . import tiles
from .block import Block


class Fibres(NamedTuple):
    """Fibres of one uniaxial law. A fibre's strain is its row (fibre, component) times the strains of its point.

    `sizes` are areas in a section, and volumes or surfaces for springs. `name` is that of the bars that they stand for,
    and `yield_strain` theirs. Past yield, a fibre strains `stretch` times as much as they do. `yield_back` is for a
    spring that stands for other bars when it is strained the other way.
    """

    law: Law
    constants: Floats
    rows: Floats
    sizes: Floats
    name: str = ""
    yield_strain: float = np.inf
    stretch: float = 1.0
    yield_back: float = np.inf


MANY = 24
"""With this many fibres of concrete at a point, each point is a tile, and points that are alike share constants."""


@kernel_in_place
def _strains(of_points: Floats, starts: Ints, rows: Floats, every: Floats, extremes: Floats) -> None:
    """Writes the fibres' strains at every step, if there is room for them, and otherwise widens their extremes."""
    steps, components, points = of_points.shape
    for step in range(steps):
        for p in range(points):
            for f in range(starts[p], starts[p + 1], WIDTH):
                span, found = (f, starts[p + 1]), lanes(0.0)
                for c in range(components):
                    found += read(rows, c, span) * one(of_points, (step * components + c) * points + p)
                if len(every):
                    write(every, step, span, found)
                else:
                    write(extremes, 0, span, max(read(extremes, 0, span), found))
                    write(extremes, 1, span, min(read(extremes, 1, span), found))


_NONE = np.zeros((0, 0))


class _Tile(NamedTuple):
    constants: Floats
    rows: Floats
    weighted: Floats
    starts: Ints

    @classmethod
    def of(cls, sets: list[Fibres], starts: Ints) -> Self:
        """If `starts` count more fibres than there are, the last is repeated, with no size."""
        constants = np.concatenate([each.constants for each in sets], axis=1)
        rows = np.concatenate([each.rows for each in sets])
        sizes, which = np.zeros(starts[-1]), np.minimum(np.arange(starts[-1]), len(rows) - 1)
        sizes[: len(rows)] = np.concatenate([each.sizes for each in sets])
        own = rows.T[:, which]
        return cls(aligned(constants[:, which]), aligned(own), aligned(own * sizes), starts)


class Strand:
    """All of a bundle's fibres that follow one law, in the order of their points. `tiles` are its rows of the table."""

    def __init__(self, law: Law, at_points: list[list[Fibres]]) -> None:
        own = [[each for each in sets if each.law is law] for sets in at_points]
        self.law, self._sets = law, [each for sets in own for each in sets]
        self._counts = [len(each.sizes) for each in self._sets]
        self.point = np.repeat([point for point, sets in enumerate(own) for _ in sets], self._counts)
        self.yields = any(each.yield_strain < np.inf for each in self._sets)
        self._starts = starts = self.point.searchsorted(np.arange(len(own) + 1))
        self._tiles: dict[int, _Tile] = {}
        """By their first points."""
        if self.yields or len(self.point) < MANY * sum(map(bool, own)):
            self._tiles[0] = _Tile.of(self._sets, starts)
        else:
            alike: dict[tuple[int, ...], _Tile] = {}
            for point, sets in ((point, sets) for point, sets in enumerate(own) if sets):
                if (key := tuple(map(id, sets))) not in alike:
                    alike[key] = _Tile.of(sets, whole_lanes(starts[point : point + 2] - starts[point]))
                self._tiles[point] = alike[key]
        counts = np.array([tile.starts[-1] for tile in self._tiles.values()])
        self._states = [aligned(np.zeros(law.slots * counts.sum())) for _ in range(2)]
        self._work = aligned(np.zeros(3 * counts.max()))
        distinct = {id(tile): tile for tile in self._tiles.values()}
        rows = {key: self._row(tile, len(own)) for key, tile in distinct.items()}
        self.tiles = np.array([[*rows[id(tile)], first, first] for first, tile in self._tiles.items()], dtype=np.int64)
        self.tiles[:, [tiles.OLD, tiles.NEW]] += 8 * law.slots * (counts.cumsum() - counts)[:, None]

    def _row(self, tile: _Tile, stride: int) -> list[int]:
        arrays = tile.constants, *self._states, tile.rows, tile.weighted, self._work, tile.starts
        sizes = len(tile.constants), self.law.slots, len(tile.starts) - 1, len(tile.rows), stride
        return [address_of(self.law.update, *UPDATE), *map(start_of, arrays), *sizes]

    @property
    def constants(self) -> Floats:
        """To be changed in place. Fibres of concrete share theirs, so they have none to give."""
        (tile,) = self._tiles.values()
        return tile.constants

    @cached_property
    def rows(self) -> Floats:
        return np.ascontiguousarray(np.concatenate([each.rows for each in self._sets]).T, dtype=float)

    @cached_property
    def sizes(self) -> Floats:
        return np.concatenate([each.sizes for each in self._sets])

    @cached_property
    def names(self) -> NDArray[np.str_]:
        return np.repeat([each.name for each in self._sets], self._counts)

    @cached_property
    def yield_strain(self) -> Floats:
        return np.repeat([each.yield_strain for each in self._sets], self._counts)

    @cached_property
    def stretch(self) -> Floats:
        return np.repeat([each.stretch for each in self._sets], self._counts)

    @cached_property
    def per_yield(self) -> Floats:
        """For a stretch and for a shortening, and what is added for each unit past yield."""
        back = np.repeat([each.yield_back for each in self._sets], self._counts)
        ways = 1 / np.array([self.yield_strain, np.where(back < np.inf, -back, self.yield_strain)])
        return np.vstack([ways, 1 / self.stretch - 1])

    def shrink(self, fibres: Ints, remaining: Floats) -> None:
        """Leaves these bars that share of their first sizes."""
        if len(fibres):
            (tile,) = self._tiles.values()
            tile.weighted[:, fibres] = tile.rows[:, fibres] * (self.sizes[fibres] * remaining)

    def reader(self, fibres: Ints) -> Callable[[Floats], Floats]:
        """Of the strains (step, fibre) of these, in order, from those (step, component, point) of the bundle."""
        starts, rows = fibres.searchsorted(self._starts), np.ascontiguousarray(self.rows[:, fibres])

        def strains(of_points: Floats) -> Floats:
            found = np.empty((len(of_points), len(fibres)))
            _strains(np.ascontiguousarray(of_points), starts, rows, found, _NONE)
            return found

        return strains

    def widened(self, extremes: Floats, of_points: Floats) -> Floats:
        """Each fibre's greatest and least strain, once it has also been through these steps."""
        _strains(np.ascontiguousarray(of_points), self._starts, self.rows, _NONE, found := extremes.copy())
        return found

    def yielding_at(self, strain: Floats, fibres: Ints | slice = slice(None)) -> Floats:
        """The strain of the bars that each fibre stands for, over their yield strain."""
        forward, back, further = self.per_yield[:, fibres]
        ratio = np.where(strain < 0, back, forward) * strain
        return np.asarray(ratio + (ratio - np.minimum(np.maximum(ratio, -1), 1)) * further)


class Bundle(Block):
    """`fibres` are those of each point of each element in turn. Their laws get the committed state as an estimate."""

    def __init__(self, *, dofs: Ints, matrix: Floats, weights: Floats, fibres: Sequence[list[Fibres]]) -> None:
        at_points = list(fibres)
        self.strands = [Strand(law, at_points) for law in dict.fromkeys(each.law for own in at_points for each in own)]
        self.tiles = np.concatenate([strand.tiles for strand in self.strands])
        assert (self.tiles[:, [tiles.COMPONENTS, tiles.STRIDE]] == (matrix.shape[2], weights.size)).all()
        self._flat: tuple[Floats, Floats, Floats] | None = None
        law = Law(components=matrix.shape[2], slots=0, update=self._sum, reads_estimate=False)
        super().__init__(region="", dofs=dofs, matrix=matrix, weights=weights, law=law, constants=np.empty((0, 0)))

    @classmethod
    def alone(cls, fibres: Sequence[list[Fibres]]) -> Self:
        """Of points that are in no element, and are strained by `at`."""
        shape = 1, len(fibres), fibres[0][0].rows.shape[1], 1
        return cls(dofs=np.zeros((1, 1), np.int64), matrix=np.zeros(shape), weights=np.ones(shape[:2]), fibres=fibres)

    def at(self, strain: Floats) -> Floats:
        """The trial stress."""
        self.strain[:] = strain
        self._respond(wants_stiffness=False)
        return self.stress

    def _sum(
        self, strain: Floats, constants: Floats, old: Floats, estimate: Floats, new: Floats,
        stress: Floats, stiffness: Floats, wants_stiffness: bool,
    ) -> None:  # fmt: skip
        stress.fill(0.0)
        stiffness.fill(0.0)
        tiles.respond(self.tiles, *(self._flat or (strain.ravel(), stress.ravel(), stiffness.ravel())))

    def move_into(self, table: Ints, values: Floats, stiffness: Floats, first: int, first_stiffness: int) -> None:
        """Keeps its tiles, and its points' values, in arrays that other bundles share.

        The rows of `values` are the flat strains, stresses and committed stresses.
        """
        table[:] = self.tiles
        table[:, [tiles.FIRST, tiles.FIRST_STIFFNESS]] += first, first_stiffness
        own = [each[first : first + self.strain.size].reshape(self.strain.shape) for each in values]
        own.append(stiffness[first_stiffness : first_stiffness + self.stiffness.size].reshape(self.stiffness.shape))
        for view, now in zip(own, (self.strain, self.stress, self.committed_stress, self.stiffness), strict=True):
            view[:] = now
        self.strain, self.stress, self.committed_stress, self.stiffness = own
        self.tiles, self._flat = table, (values[0], values[1], stiffness)

    def commit(self) -> None:
        tiles.commit(self.tiles)
        super().commit()


def padded(dofs: Sequence[Ints], matrices: Sequence[Floats]) -> tuple[Ints, Floats]:
    """Brings elements with different numbers of points and unknowns to one shape, by rows and columns of zeros."""
    points, components, width = np.max([each.shape for each in matrices], axis=0)
    matrix = np.zeros((len(matrices), points, components, width))
    for index, each in enumerate(matrices):
        matrix[index, : each.shape[0], : each.shape[1], : each.shape[2]] = each
    return np.array([np.resize(each, width) for each in dofs]), matrix
