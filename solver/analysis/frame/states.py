"""What a frame's probes and fields read."""

from collections.abc import Callable
from typing import NamedTuple

from ...results import Floats


class States(NamedTuple):
    """Of one or more committed steps, with a row for each. Strains and stresses are flat: see `Flat.of`."""

    displacement: Floats
    acceleration: Floats
    reaction: Floats
    strain: Floats
    stress: Floats


Reader = Callable[[States], Floats]
