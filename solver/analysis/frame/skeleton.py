"""Finds the three lines of a section's moment against its curvature, from its fibres."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ... import ir
from ...elements.bundle import Bundle
from ...elements.cells import cells_of
from ...elements.fibres import concrete_fibres, steel_fibres
from ...ir.behaviours import Skeleton
from ...materials import kent_park
from ...on_demand import brentq
from ...results import Floats

EDGE_STRAIN = 0.003
"""The strength is taken at this strain, or at that of the concrete's peak if it is greater."""
CRACKING_SHARE = 0.05, 0.9
"""Bounds on the cracking moment over the strength, which keep three distinct lines."""
LEAST_SOFTENING = 1.2


class _Bent:
    """A section that is bent one way from new, about its elastic centroid. Its concrete neither pulls nor softens."""

    def __init__(self, section: ir.Section, force: float, sideways: bool, sign: int) -> None:
        cells = cells_of(section, 60 if sideways else 400, planar=not sideways)
        layers = [(each, np.ones(len(each.across))) for each in section.bars]
        heights = [cells.z if sideways else cells.y]
        heights += [np.array(it.across) if sideways else (section.depth / 2 - it.depth) * one for it, one in layers]
        areas = [cells.areas, *(it.area / len(one) * one for it, one in layers)]
        moduli = [section.concrete.modulus, *(it.steel.modulus for it, _ in layers)]
        springs = np.concatenate([area * modulus for area, modulus in zip(areas, moduli, strict=True)])
        self.axial = springs.sum()
        centroid = springs @ np.concatenate(heights) / self.axial
        self.rigidity = springs @ (np.concatenate(heights) - centroid) ** 2
        half = (section.flange[0] if section.flange else section.width) / 2 if sideways else section.depth / 2
        self.pushed, self.pulled, self._force = half - sign * centroid, half + sign * centroid, force

        rows = [np.stack([np.ones(len(each)), sign * (centroid - each)], axis=1) for each in heights]
        concrete = concrete_fibres(replace(section.concrete, tensile_strength=1.0), rows[0], areas[0], 1.0)
        concrete.constants[kent_park.CRUSHING] = 0.0
        bars = [
            steel_fibres(replace(it.steel, ultimate_strain=1e3), "bilinear", own, sizes, hardening_ratio=0.0)
            for it, own, sizes in zip(section.bars, rows[1:], areas[1:], strict=True)
        ]
        self._section = Bundle.alone([[concrete, *bars]])
        self._bars = self._section.strands[1]
        self._strains = self._bars.reader(np.arange(len(self._bars.point)))

    def _forces(self, axial: float, curvature: float) -> Floats:
        return self._section.at(np.array([[axial], [curvature]]))[:, 0]

    def at(self, curvature: float) -> tuple[float, float, float]:
        """The moment, the compression of the edge, and the greatest stretch of a bar over its yield strain."""
        reach = curvature * (self.pushed + self.pulled) + 0.05
        axial = brentq(lambda strain: self._forces(strain, curvature)[0] + self._force, -reach, reach, xtol=1e-11)
        moment = self._forces(axial, curvature)[1]
        yielding = self._bars.yielding_at(self._strains(self._section.strain[None]))
        return float(moment), curvature * self.pushed - axial, float(yielding.max())


@lru_cache(maxsize=256)
def skeleton_of(section: ir.Section, force: float, sideways: bool, sign: int) -> Skeleton | None:
    """Under a compressive `force`. None if the section has no strength that way.

    Its yield point is at its strength, on the secant through where a bar first yields or the concrete peaks.
    """
    if not section.bars:
        return None
    bent, concrete = _Bent(section, force, sideways, sign), section.concrete
    peak, most = 2 * concrete.strength / concrete.modulus, 5 / bent.pushed

    def past_yield(curvature: float) -> float:
        _, edge, bar = bent.at(curvature)
        return max(edge / peak, bar) - 1

    def past_strength(curvature: float) -> float:
        return bent.at(curvature)[1] - max(EDGE_STRAIN, peak)

    if past_yield(0.0) >= 0 or past_strength(most) <= 0:
        return None
    first, last = (brentq(each, 0.0, most, rtol=1e-6) for each in (past_yield, past_strength))
    first_moment, strength = bent.at(first)[0], bent.at(last)[0]
    if min(first_moment, strength) <= 0:
        return None
    cracking = (concrete.tensile_strength / concrete.modulus + force / bent.axial) * bent.rigidity / bent.pulled
    cracking = strength * float(np.clip(cracking / strength, *CRACKING_SHARE))
    return Skeleton(
        cracking_moment=cracking,
        cracking_curvature=cracking / bent.rigidity,
        yield_moment=strength,
        yield_curvature=strength * max(first / first_moment, LEAST_SOFTENING / bent.rigidity),
    )
