"""The ground's motions as sums of waves, with quiet time after them so that their end does not wrap on to the start."""

from math import pi

import numpy as np
import scipy

from .... import ir
from ....results import Floats
from ....seismic.signals import resampled, transform_length
from .reduced import Complexes

STILL = 0.002
"""rad/s. It stands for zero frequency, at which ground that rests on dashpots has no definite place."""


class Spectrum:
    """`amplitudes` are (way, frequency), for the `ways` that are shaken: 0 to the right and 1 upward."""

    def __init__(self, shake: ir.EquivalentLinear, quiet: float) -> None:
        self.quiet, self.step = quiet, shake.duration / shake.steps
        self.count = transform_length(shake.steps + 1 + quiet / self.step)
        motions = {way: motion for way, motion in enumerate((shake.horizontal, shake.vertical)) if motion}
        frequencies = scipy.fft.rfftfreq(self.count, self.step)[:-1]
        frequencies = frequencies[frequencies < shake.fades_by]
        fading = np.clip((frequencies - shake.highest_frequency) / (shake.fades_by - shake.highest_frequency), 0, 1)
        whole = np.array([scipy.fft.rfft(self._sampled(motion), self.count) for motion in motions.values()])
        self.ways, self.speeds = list(motions), np.maximum(2 * pi * frequencies, STILL)
        self.amplitudes = whole[:, : len(frequencies)] * np.cos(pi / 2 * fading) ** 2

    def _sampled(self, motion: ir.Motion) -> Floats:
        samples = np.array(motion.samples)
        return samples if abs(motion.dt / self.step - 1) < 1e-9 else resampled(samples, motion.dt, self.step)

    def in_time(self, amplitudes: Complexes) -> Complexes:
        """The real part is the history. The imaginary part lags it by a quarter cycle, as hysteretic damping needs."""
        return np.asarray(scipy.fft.ifft(amplitudes * np.where(np.arange(len(self.speeds)), 2, 1), self.count))

    def lost_velocity(self) -> Floats:
        """The ground's velocity from rest, less that which its waves add up to (way, time)."""
        at_start = 2 * (self.amplitudes[:, 1:] / (1j * self.speeds[1:])).real.sum(axis=1, keepdims=True)
        return np.asarray((self.amplitudes[:, :1].real * self.step * np.arange(self.count) - at_start) / self.count)
