"""The slip of a straight layer of bars, which is linear between the grid lines that cross it and zero at its ends."""

from dataclasses import dataclass

import numpy as np

from ..results import Floats, Ints


@dataclass(frozen=True)
class Slip:
    """For each element of the layer, the slips at its two `ends`, and the `slope` that gives the bars' extra strain.

    An anchored end has no slope, and names any slip. `lengths` are those of bar that each slip stands for.
    """

    ends: Ints
    slope: Floats
    lengths: Floats


def slip(corners: Floats) -> Slip:
    """`corners` are the coordinates along the bars of each element's corners. Where the concrete ends, so do they."""
    lines, index = np.unique(np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1), return_inverse=True)
    index = index.reshape(-1, 2)
    inner = np.intersect1d(index[:, 0], index[:, 1])
    free = np.isin(index, inner)
    return Slip(
        ends=np.searchsorted(inner, index) * free,
        slope=free * np.array([-1, 1]) / np.ptp(corners, axis=1, keepdims=True),
        lengths=(lines[inner + 1] - lines[inner - 1]) / 2,
    )
