"""Where the earthquake's energy goes. Its balance is a check on the stepping that is independent of the residual."""

import numpy as np

from ...results import Floats
from .oscillator import State


class Energy:
    """Motion is relative to the supports. Each work is summed by the trapezoidal rule, over every stage that shakes."""

    def __init__(self) -> None:
        self._work, self._scale = np.zeros(3), 0.0
        self.forces: Floats | float = 0.0
        self._kinetic = 0.0

    def start_from_rest(self) -> None:
        """Whatever motion an earlier earthquake left has been damped out since."""
        self._work[1] += self._kinetic
        self.forces, self._kinetic = 0.0, 0.0

    def jolt(self, shaking: Floats) -> None:
        self.forces = self.forces + np.outer([1, 0, 0], shaking)

    def add(self, last: State, state: State, mass: Floats, shaking: Floats, strained: Floats) -> dict[str, float]:
        """`strained` is the elements' force, less the loads that stand."""
        forces = np.array([shaking, state.damping, strained])
        works = (forces + self.forces) @ (state.displacement - last.displacement) / 2
        found = self.add_run(np.array([[*works, mass @ state.velocity**2 / 2]]), forces)
        return {name: float(values[0]) for name, values in found.items()}

    def add_run(self, energies: Floats, forces: Floats) -> dict[str, Floats]:
        """Of several steps: each one's three works and its kinetic energy, and the last one's `forces`."""
        works, kinetic = self._work + energies[:, :3].cumsum(axis=0), energies[:, 3]
        put_in, damped, absorbed = works.T
        scales = np.maximum(np.maximum.accumulate(np.maximum(put_in, kinetic)), self._scale)
        self._work, self.forces, self._kinetic, self._scale = works[-1].copy(), forces, kinetic[-1], scales[-1]
        return {
            "input_energy": put_in,
            "kinetic_energy": kinetic,
            "damped_energy": damped,
            "absorbed_energy": absorbed,
            "energy_error": (put_in - kinetic - damped - absorbed) / np.where(scales > 0, scales, np.inf),
        }
