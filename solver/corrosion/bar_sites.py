"""What the sites of a plane model and of solids share. A site is one set of bars in one element."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .. import ir
from ..results import Floats, Ints

Mask = NDArray[np.bool_]
Zones = tuple[ir.Zone, ...]


class BarSites(ABC):
    """`volume` is that of the sound steel, and `area` its surface. `middle` is the structure's, in x and y.

    Sites with the same `slice` lie in one cross-section along z.
    """

    def __init__(
        self, owner: NDArray[np.str_], element: Ints, volume: Floats, diameter: Floats, middle: tuple[float, float]
    ) -> None:
        self.owner, self.element, self.volume, self.diameter, self.middle = owner, element, volume, diameter, middle
        self.area, self.slice = 4 * volume / diameter, np.zeros(len(owner), dtype=np.int64)

    def __len__(self) -> int:
        return len(self.owner)

    @property
    @abstractmethod
    def corners(self) -> Floats:
        """Those of each element, moved onto its bars if they are a layer."""

    @property
    @abstractmethod
    def pieces(self) -> tuple[Ints, int]:
        """The piece of the picture's bars that each site belongs to, and how many there are."""

    @property
    def spot(self) -> Ints:
        """The sites across a layer's strip all stand for one spot on its bars, and share this number."""
        return self.pieces[0]

    @abstractmethod
    def corrode(self, loss: Floats, swelling: Floats) -> None: ...

    @abstractmethod
    def _sampled(self, name: str) -> Callable[[Zones], Floats]:
        """Gives the share in any zones of each site of these bars."""

    @property
    def centre(self) -> Floats:
        """A mean of corners, so that a curved layer keeps its depth below the mesh's straight edges."""
        return np.asarray(self.corners.mean(axis=1))

    def bearing(self, points: Floats) -> Floats:
        """The direction of points from the middle of the structure."""
        return np.asarray(np.angle((points[..., :2] - self.middle) @ np.array([1, 1j])))

    def positions(self, along: str) -> Floats:
        return self.bearing(self.centre) if along == "angle" else self.centre[:, "xy".index(along)]

    def coverage(self, names: tuple[str, ...], within: Zones, user: object) -> Floats:
        """The share of each site that lies in the zones. `user` is blamed if none does.

        A zone narrower than an element still covers some site whole, since a bar is as strong as its worst section.
        """
        share = np.zeros(len(self))
        for name in names:
            named, sampled = self.owner == name, self._sampled(name)
            for chosen in (within, *((zone,) for zone in within)):
                if (inside := sampled(chosen)).any():
                    share[named] = np.maximum(share[named], inside / inside.max())
        if not share.any():
            where = "given range" if isinstance(user, ir.corrosion.OfBars) else "zone that corrodes"
            raise ir.ModelError(ir.Problem(user, "within", f"none of these bars lies in the {where}"))
        return share

    def probed(self, probe: ir.corrosion.OfBars) -> Mask:
        return self.coverage(probe.bars, probe.within, probe) >= 0.5
