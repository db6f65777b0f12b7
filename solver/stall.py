"""How a solver says that it can go no further."""

from .results import Floats


class StallError(Exception):
    """No equilibrium was found past the last step. The message says why."""


class RunawayError(StallError):
    """The model cannot carry its load at all. `displacement` is where it had crept to."""

    def __init__(self, displacement: Floats) -> None:
        super().__init__("the model cannot carry the load, and its displacements run away")
        self.displacement = displacement
