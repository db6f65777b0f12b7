"""How each straight member was loaded and how it gave way, which says what tests it can be compared with."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import ir
from ...ir import sizing
from ...mesh import zones
from ...results import Arrays, Floats
from .parts import Parts
from .probes.stations import StationReader

STATIONS = 49


class _Member(NamedTuple):
    name: str
    depth: float
    has_stirrups: bool
    stations: StationReader


def _members(parts: Parts, structure: ir.Structure) -> Iterator[_Member]:
    """The rectangles that have a layer of bars along their longer side."""
    for region in (each for each in structure.regions if isinstance(each, ir.Rectangle)):
        name, box = region.name, sizing.region_box(region)
        upright = box.height > box.width
        if any(it.along.region == name and zones.is_upright(it) == upright for it in zones.layers(structure)):
            positions = tuple(np.linspace(*box.span(upright), STATIONS).tolist())
            stations = StationReader(parts, ir.Stations(name="", region=name, upright=upright, positions=positions))
            stirrups = any(isinstance(it, ir.SmearedBars) and it.region == name for it in structure.bars)
            yield _Member(name, sizing.thickness(region), stirrups, stations)


class ShearSpans:
    def __init__(self, parts: Parts) -> None:
        structure = parts.mesh.model.structure
        self._found = list(_members(parts, structure)) if structure else []
        self._spans, self._force_scale = np.zeros(len(self._found)), 0.0

    def keep(self, displacement: Floats, force_scale: float) -> None:
        """Call it after each step. The shear spans kept are those under the greatest forces."""
        if force_scale > 1.02 * self._force_scale:
            self._force_scale = force_scale
            for index, (_, depth, _, reader) in enumerate(self._found):
                forces = reader.forces(displacement)
                self._spans[index] = abs(forces["moment"]).max() / max(abs(forces["shear_force"]).max() * depth, 1e-9)

    def arrays(self, displacement: Floats) -> Arrays:
        if not self._found:
            return {}
        names, depths, stirrups, readers = zip(*self._found, strict=True)
        growth = np.array([reader.strains(displacement)["thickness_growth"].max() for reader in readers])
        return {
            "member_name": np.array(names),
            "member_stirrups": np.array(stirrups),
            "member_shear_span_ratio": self._spans,
            "member_thickness_strain": growth / depths,
        }
