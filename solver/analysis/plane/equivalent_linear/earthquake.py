"""Takes a model through a stage of equivalent-linear shaking. Each step is the static state plus the response."""

from collections.abc import Iterator

import numpy as np

from .... import ir
from ....results import Arrays, Floats, Ints
from ....stall import StallError
from ...dynamic.damping import base_dashpots
from ...equilibrium import STRICTNESS, TOLERANCE, Balance
from ...stepping import Moving, Step
from ...system import System, internal_force
from ..boundary import edges_of
from ..loading import StageLoading
from ..mass import masses
from .moduli import Moduli
from .reduced import Complexes
from .response import Response, Shaker
from .settling import settle

MARGIN = 2.0
"""The estimate of the residual is held to the tolerance over this."""
BATCH = 50
SHAVED = 0.9
"""It is worth a note if leaving out the quick waves takes a motion's peak below this share."""


class LinearEarthquake:
    """The laws' own state stays as the static stages left it, and so does `displacement`."""

    def __init__(
        self,
        loading: StageLoading,
        system: System,
        groups: Ints,
        displacement: Floats,
        notes: list[str],
        fields: Arrays,
    ) -> None:
        """It adds to `notes` and `fields`."""
        self._loading, self._system, self._groups, self._notes, self._fields = loading, system, groups, notes, fields
        self.displacement, self.progress = displacement, 0.0
        parts, self._ground = loading.parts, loading.parts.mesh.model.ground
        self._mass, self._dashpots = masses(parts, {block.region for block in loading.blocks}), np.zeros(parts.dofs)
        if self._ground and (rock := self._ground.bedrock):
            self._dashpots = base_dashpots(parts.mesh, edges_of(parts.mesh, self._ground).base, rock, parts.dofs)

    def steps(self, shake: ir.EquivalentLinear, scales: Floats) -> Iterator[Step]:
        """`scales` are the force scales of earlier stages."""
        system = self._system
        self.moduli = moduli = Moduli(self._loading.parts, system.blocks, shake)
        shaker = Shaker(system, moduli, self._mass, self._dashpots, self._groups, shake)
        self._keep(*settle(moduli, shaker, shake), shake)
        response = shaker.response(TOLERANCE / MARGIN)
        if not shaker.dies_away:
            raise StallError("the model goes on vibrating for too long after the motion: give it more damping")
        at_rest = [(block.strain.copy(), block.committed_stress.copy()) for block in system.blocks]
        carried = internal_force(system.blocks, [stress for _, stress in at_rest], system.dofs)[0]
        give = shaker.give() * self._dashpots.any()
        for index, (moved, slid, acceleration, damping, ground) in enumerate(self._instants(response, shake, give), 1):
            strains, stresses = moduli.respond(moved)
            internal, resisting = (
                internal_force(system.blocks, stresses, system.dofs)[0],
                self._mass * acceleration + damping,
            )
            unbalanced = -(system.gather @ (internal + resisting))
            sizes = np.sqrt(np.bincount(self._groups[system.kept], unbalanced**2, len(STRICTNESS)))
            residual = float((STRICTNESS * sizes / response.scales).max())
            if not residual <= TOLERANCE:
                raise StallError(f"the response leaves a residual of {residual:.2g}, which is over the tolerance")
            for block, (strain, stress), *more in zip(system.blocks, at_rest, strains, stresses, strict=True):
                block.strain[:], block.committed_stress[:] = strain + more[0], stress + more[1]
            displacement, self.progress = self.displacement + moved.real + slid, index / shake.steps
            balance = Balance(
                displacement, carried + internal, unbalanced, residual, np.maximum(scales, response.scales)
            )
            series = dict(zip(ir.GROUND_SERIES, ground.tolist(), strict=True))
            yield Step(self.progress, balance, True, False, Moving(acceleration, resisting, series))

    def _instants(
        self, response: Response, shake: ir.EquivalentLinear, give: Floats
    ) -> Iterator[tuple[Complexes, Floats, Floats, Floats, Floats]]:
        """Displacement, and a further rigid one; absolute acceleration; dashpots' force; ground acceleration."""
        spectrum, parts, shapes = response.spectrum, self._loading.parts, response.shapes.T
        velocity, acceleration = (spectrum.in_time((1j * spectrum.speeds) ** n * response.amplitudes) for n in (1, 2))
        ground, slid = np.zeros((2, spectrum.count, 2))
        ground[:, spectrum.ways] = spectrum.in_time(spectrum.amplitudes).real.T
        slid[:, spectrum.ways] = -give * spectrum.lost_velocity().T
        self._note_what_is_lost(shake, abs(ground).max(axis=0))
        rigid = np.array([parts.on_dofs(np.tile(way, (len(parts.mesh.nodes), 1))) for way in np.eye(2)])
        base = np.flatnonzero(self._dashpots)
        for start in range(1, shake.steps + 1, BATCH):
            now = slice(start, min(start + BATCH, shake.steps + 1))
            absolute = (acceleration[:, now].T @ shapes).real + ground[now] @ rigid
            damping = np.zeros_like(absolute)
            damping[:, base] = (velocity[:, now].T @ shapes[:, base]).real * self._dashpots[base]
            moved = response.history[:, now].T @ shapes
            yield from zip(moved, slid[now] @ rigid, absolute, damping, ground[now], strict=True)

    def _note_what_is_lost(self, shake: ir.EquivalentLinear, peaks: Floats) -> None:
        for name, motion, peak in zip(
            ("horizontal", "vertical"), (shake.horizontal, shake.vertical), peaks, strict=True
        ):
            if motion and peak < SHAVED * (whole := max(map(abs, motion.samples))):
                self._notes.append(
                    f"without its waves above {shake.highest_frequency:g} Hz, the {name} motion keeps only "
                    f"{peak / whole:.0%} of its peak: raise `highest_frequency` if the model answers to them"
                )

    def _keep(self, peaks: Floats, iterations: int, shake: ir.EquivalentLinear) -> None:
        if self._ground is None:
            return
        moduli, order = self.moduli, np.argsort(self.moduli.elements)
        settled = {"modulus_ratio": moduli.ratio, "damping": moduli.damping, "peak_strain": peaks}
        self._fields |= {f"settled_{name}": values[order] for name, values in settled.items()}
        self._notes.append(
            f"the ground settled in {iterations} iteration(s), at modulus ratios down to {moduli.ratio.min():.2g} "
            f"and damping up to {moduli.damping.max():.0%}"
        )
        self._check_range(self._ground, peaks, shake)
        if self._ground.burial and not self._ground.burial.bonded:
            self._notes.append(
                "the ground neither slips on the structure nor parts from it in equivalent-linear shaking"
            )

    def _check_range(self, ground: ir.Ground, peaks: Floats, shake: ir.EquivalentLinear) -> None:
        """It is judged at the sides, since strain at the corners of a structure grows as the mesh is refined."""
        mesh, beyond = self._loading.parts.mesh, []
        at_sides = np.isin(mesh.quads[self.moduli.elements], np.concatenate(edges_of(mesh, ground)[1:])).any(axis=1)
        for index, layer in enumerate(ground.layers):
            if isinstance(layer.soil, ir.Elastic):
                continue
            peak = peaks[at_sides & (self.moduli.layer == index)].max(initial=0)
            lead = f"layer {index + 1} strains by {100 * peak:.3g} %"
            if peak > shake.strain_limit:
                beyond.append(f"{lead}, and the equivalent-linear method is trusted to {100 * shake.strain_limit:g} %")
            elif layer.soil.curves and shake.strain_ratio * peak > layer.soil.curves.strains[-1]:
                beyond.append(f"{lead}, which takes it beyond the end of its curves")
        self._fields |= {"beyond_range": np.array(beyond)} if beyond else {}
        self._notes += beyond
