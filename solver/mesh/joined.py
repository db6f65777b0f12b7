"""Finds what hangs together. scipy can, but takes longer to import than a plane mesh takes to make."""

import numpy as np

from ..results import Ints


def lowest_joined(pairs: Ints, count: int) -> Ints:
    """For each of `count` things, the lowest that a chain of `pairs` joins it to."""
    lowest = np.arange(count)
    while ((ends := lowest[pairs])[:, 0] != ends[:, 1]).any():
        np.minimum.at(lowest, ends, ends.min(axis=1, keepdims=True))
        while ((further := lowest[lowest]) != lowest).any():
            lowest = further
    return lowest
