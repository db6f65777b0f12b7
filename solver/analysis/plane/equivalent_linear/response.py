"""The whole response of a linear model to the ground's motions, to a stated residual."""

from dataclasses import dataclass
from math import pi

import numpy as np
from scipy import sparse

from .... import ir
from ....results import Floats, Ints
from ....stall import StallError
from ...equilibrium import STRICTNESS
from ...system import System, internal_force
from .moduli import Moduli
from .reduced import Basis, Complexes, Equations
from .spectrum import STILL, Spectrum

DIED_AWAY = 7.0
"""The quiet time lets every free vibration fall by e to this power."""
LEAST_QUIET, MOST_QUIET_STEPS = 4.0, 100_000
FIRST_SHARES = 0.08, 0.25, 0.5
"""Of the highest frequency, the shares at which the first shapes are exact."""
MOST_SHAPES, AT_ONCE = 800, 3
SUMS = 32
"""The size of an unbalanced force is estimated from this many sums of its entries, with random signs."""


@dataclass(frozen=True)
class Response:
    """`amplitudes` are the shares of the `shapes` by frequency, and `history` by time. `scales` are as `Balance`'s."""

    spectrum: Spectrum
    shapes: Complexes
    amplitudes: Complexes
    history: Complexes
    energy: Floats
    scales: Floats


class Shaker:
    """`mass` and `dashpots` are on each displacement. `groups` say which entry of `STRICTNESS` applies to it."""

    def __init__(
        self, system: System, moduli: Moduli, mass: Floats, dashpots: Floats, groups: Ints, shake: ir.EquivalentLinear
    ) -> None:
        self._system, self._moduli, self._groups, self._shake = system, moduli, groups, shake
        self._mass, self._dashpots = system.on_diagonal(mass), system.on_diagonal(dashpots)
        self._spectrum, self._fastest = Spectrum(shake, LEAST_QUIET), 2 * pi * shake.fades_by
        self._weights = np.array([mass * (np.arange(len(mass)) % 2 == way) for way in self._spectrum.ways]).T
        random, unknowns = np.random.default_rng(0), np.arange(system.unknowns)
        rows = groups[system.kept] * SUMS + random.integers(SUMS, size=system.unknowns)
        signs = random.choice([-1.0, 1.0], system.unknowns)
        self._mix = sparse.csr_array((signs, (rows, unknowns)), shape=(len(STRICTNESS) * SUMS, system.unknowns))
        self._exact_at = [STILL, *(share * self._fastest for share in FIRST_SHARES)]
        self.dies_away = True

    def renew(self) -> None:
        """Call it whenever the moduli have changed."""
        system, stiffnesses = self._system, self._moduli.stiffnesses()
        real, imaginary = ([np.ascontiguousarray(part(each)) for each in stiffnesses] for part in (np.real, np.imag))
        values = system.matrix(real) + 1j * system.matrix(imaginary)
        equations = Equations(
            stiffness=system.whole(values),
            dashpots=system.whole(self._dashpots),
            mass=system.whole(self._mass),
            loads=-(system.gather @ self._weights),
            factorised=lambda speed: system.factorise_complex(
                values + 1j * speed * self._dashpots - speed**2 * self._mass
            ),
        )
        self._basis = Basis(equations, self._fastest)
        self._basis.enrich(self._exact_at)

    def response(self, tolerance: float) -> Response:
        """Adds shapes where most force is left unbalanced, until the residual is within `tolerance` at every step."""
        basis = self._basis
        while True:
            spectrum = self._padded()
            amplitudes = basis.response(spectrum.speeds, spectrum.amplitudes)
            history = spectrum.in_time(amplitudes)
            energy = np.einsum("st,st->t", history.conj(), basis.stiffness @ history).real
            scales = self._scales(self._system.free @ (basis.shapes @ history[:, energy.argmax()]))
            left = basis.unbalanced(spectrum.speeds, spectrum.amplitudes, amplitudes, self._mix)
            left *= (STRICTNESS / scales).repeat(SUMS)[:, None]
            in_time = spectrum.in_time(left).real.reshape(len(STRICTNESS), SUMS, -1)
            if np.linalg.norm(in_time, axis=1).max() <= tolerance:
                self._exact_at = basis.exact_at.copy()
                return Response(spectrum, self._system.free @ basis.shapes, amplitudes, history, energy, scales)
            if basis.shapes.shape[1] > MOST_SHAPES or len(basis.exact_at) > MOST_SHAPES // 4:
                raise StallError("the model vibrates in too many ways to follow: lower `highest_frequency`")
            basis.enrich(self._worst(spectrum.speeds, np.linalg.norm(left, axis=0)))

    def _worst(self, speeds: Floats, sizes: Floats) -> list[float]:
        """The worst frequency in each of the worst gaps between those that are exact."""
        gaps = np.searchsorted(np.sort(self._basis.exact_at), speeds)
        order = np.argsort(-sizes)
        firsts = order[np.sort(np.unique(gaps[order], return_index=True)[1])][:AT_ONCE]
        return [float(speeds[index]) for index in firsts if sizes[index] >= 0.3 * sizes.max()]

    def _padded(self) -> Spectrum:
        poles, spectrum = self._basis.poles, self._spectrum
        slowest = poles.imag[(poles.real > 20 * STILL) & (poles.real < self._fastest)].min(initial=np.inf)
        wanted, longest = DIED_AWAY / max(slowest, 1e-9), MOST_QUIET_STEPS * spectrum.step
        self.dies_away, quiet = bool(wanted <= longest), min(max(wanted, LEAST_QUIET), longest)
        if not quiet <= spectrum.quiet <= 1.5 * quiet:
            self._spectrum = Spectrum(self._shake, 1.1 * quiet)
        return self._spectrum

    def _scales(self, displacement: Complexes) -> Floats:
        """At the crest of the swing that this instant is part of."""
        system, squares = self._system, np.zeros(len(STRICTNESS))
        for phase in (1, 1j):
            traffic = internal_force(system.blocks, self._moduli.respond(phase * displacement)[1], system.dofs)[1]
            squares = np.maximum(squares, np.bincount(self._groups, traffic**2, len(STRICTNESS)))
        return np.asarray(np.maximum(np.sqrt(squares), 1e-4 * np.sqrt(squares.max()) + 1e-30) / 2)

    def give(self) -> Floats:
        """How far the model lags behind the ground for each unit of the ground's velocity, if it rests on dashpots."""
        ways, basis = np.eye(self._weights.shape[1], dtype=complex), self._basis
        moved = self._system.free @ (basis.shapes @ basis.response(np.full(len(ways), STILL), ways))
        return np.asarray(STILL * (self._weights * moved).sum(axis=0).imag / self._weights.sum(axis=0))
