"""The stiffness of a plane law, eight points at a time."""

from ..kernels import kernel_part
from ..lanes import Lanes, Span, write
from ..results import Floats

Symmetric = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]
"""The diagonal, and then the entries 01, 02 and 12."""


@kernel_part
def write_symmetric(stiffness: Floats, span: Span, slopes: Symmetric) -> None:
    for row, entry in enumerate((0, 3, 4, 3, 1, 5, 4, 5, 2)):
        write(stiffness, row, span, slopes[entry])
