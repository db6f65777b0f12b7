"""Follows the damage of every concrete wall and slab through an analysis, in its evaluation voxels."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...elements import brick
from ...ir.voxels import RETENTIONS, Voxels
from ...mesh.solid.plates import Plate, Plates
from ...results import Arrays, Floats
from ...voxels import RingVoxels
from .parts import SolidParts


class Worst(NamedTuple):
    """Of one member, so far: growth by node, compressive strain by voxel, and what follows from them."""

    growth: Floats
    strain: Floats
    values: dict[str, float]


class PlateDamage:
    def __init__(self, analysis: ir.Analysis, parts: SolidParts) -> None:
        self._parts, self._large = parts, analysis.model.large_displacements
        self._plates, lacking = Plates(parts.mesh, parts.solid.parts).of_concrete()
        probes = [each for each in analysis.probes if isinstance(each, Voxels)]
        for probe in probes:
            if cause := next((lacking[name] for name in probe.members if name in lacking), None):
                raise ir.ModelError(ir.Problem(probe, "of", cause, "give the other members as `of`"))
        self._sources = {name: source for probe in probes for name, source in probe.sources().items()}
        self._volumes = np.zeros(len(parts.mesh.bricks))
        for each in parts.bricks:
            self._volumes[each.elements] = each.block.weights.sum(axis=1)
        self._worst = {
            name: Worst(np.zeros(len(it.voxels.spots)), np.zeros(len(it.voxels.cells)), {"axial_ratio": 0.0})
            for name, it in self._plates.items()
        }
        self._middles, self._seen = parts.mesh.nodes[parts.mesh.bricks].mean(axis=1), False

    def _carried(self) -> Floats:
        """Each element's stress times its volume, of concrete and bars together."""
        found = np.zeros((len(self._volumes), 6))
        for each in self._parts.bricks:
            weights = each.block.weights
            found[each.elements] = np.einsum(
                "cep,ep->ec", each.block.committed_stress.reshape(6, *weights.shape), weights
            )
        for bars in self._parts.bars:
            forces = bars.block.committed_stress.reshape(bars.block.weights.shape) * bars.block.weights
            found[bars.elements] += np.einsum(
                "ep,epc->ec", forces, brick.along(bars.direction).reshape(*forces.shape, 6)
            )
        return found

    def _axial_ratio(self, plate: Plate, carried: Floats) -> float:
        """The mean compression up a wall or round a ring, or the greater along a slab, over the strength."""
        mix = self._parts.mesh.parts[plate.part].material
        assert isinstance(mix, ir.Concrete)
        own = plate.elements if len(plate.elements) else self._parts.mesh.parts[plate.part].elements
        spans = brick.along(plate.voxels.spans(self._middles[own])) * [1, 1, 1, 2, 2, 2]
        return float(-np.einsum("wec,ec->w", spans, carried[own]).min() / self._volumes[own].sum() / mix.strength)

    def see(self, moved: Floats) -> dict[str, float]:
        """The series of the probes, at a committed step with these displacements (node, 3)."""
        if not self._plates:
            return {}
        carried, now = self._carried(), {}
        for name, plate in self._plates.items():
            before, voxels = self._worst[name], plate.voxels
            growth, strain = voxels.strains((plate.reading @ moved).reshape(2, -1, 3), self._large)
            growth, strain = np.maximum(growth, before.growth), np.maximum(strain, before.strain)
            # Equilibrium is no closer than this, and a load of just a tenth of the strength must not read as more.
            axial_ratio = max(round(self._axial_ratio(plate, carried), 3), before.values["axial_ratio"])
            now[name] = Worst(growth, strain, voxels.damage(growth, strain, axial_ratio))
        self._worst, self._seen = now, True
        return {
            series: (min if quantity in RETENTIONS else max)(now[name].values[quantity] for name in members)
            for series, (quantity, members) in self._sources.items()
        }

    def notes(self) -> list[str]:
        return [
            f"the retentions of `{name}` come from tests of flat members, and no ring has been tested against them"
            for name, plate in self._plates.items()
            if isinstance(plate.voxels, RingVoxels) and any(name in members for _, members in self._sources.values())
        ]

    def arrays(self) -> Arrays:
        if not self._seen:
            return {}
        rows = [_arrays(index, self._plates[name], worst) for index, (name, worst) in enumerate(self._worst.items())]
        return {name: np.concatenate([each[name] for each in rows]) for name in rows[0]}


def _arrays(index: int, plate: Plate, worst: Worst) -> Arrays:
    voxels, lines = plate.voxels, plate.voxels.scan(worst.growth)[1]
    return {
        "plate_part": np.array([plate.part]),
        "plate_is_ring": np.array([isinstance(voxels, RingVoxels)]),
        "plate_axes": voxels.axes[None],
        "plate_faces": np.array([voxels.faces]),
        "plate_stirrup_ratio": np.array([plate.stirrup_ratio], dtype=float),
        **{f"plate_{name}": np.array([worst.values[name]]) for name in ("width", *RETENTIONS)},
        "voxel_plate": np.full(len(voxels.cells), index),
        "voxel_corners": voxels.spots[voxels.corners],
        "voxel_thickness_strain": worst.growth[voxels.corners] / voxels.thickness,
        "voxel_compressive_strain": worst.strain,
        "scan_plate": np.full(len(lines), index),
        **dict(zip(("scan_position", "scan_width", "scan_thickness_growth"), lines.T, strict=True)),
    }
