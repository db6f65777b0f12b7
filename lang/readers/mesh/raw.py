"""A mesh as meshio gives it, and the errors that meshio raises."""

from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from io import StringIO
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import ReadError

Ints = NDArray[np.int64]
Cells = list[tuple[str, Ints]]
"""Blocks of elements: meshio's name of their type, and their nodes."""


MAX_ELEMENTS = 200_000


def check_elements(count: int) -> None:
    if count > MAX_ELEMENTS:
        raise ReadError(f"the file has more than the limit of {MAX_ELEMENTS:,} elements", fix="make a coarser mesh")


class Raw(NamedTuple):
    points: NDArray[np.float64]
    cells: Cells
    groups: dict[str, Cells]


@contextmanager
def parsing(program: str) -> Iterator[None]:
    """meshio meets a broken file with whatever error comes first, and prints its warnings."""
    try:
        with redirect_stderr(StringIO()), np.errstate(all="ignore"):
            yield
    except ReadError:
        raise
    except Exception:
        raise ReadError(f"this {program} mesh is damaged or cut short", fix="export it again") from None
