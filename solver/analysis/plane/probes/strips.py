"""Stations along a band or a beam, from the nodal forces of each row of elements. Points are complex numbers here."""

import numpy as np

from .... import ir
from ....elements.beam import SECTIONS
from ....ir import curves
from ....ir.model import turns
from ....ir.validate import run_of
from ....results import Floats
from ..parts import Parts
from .births import since_built
from .stations import GAUGE, Complexes, along, by_station, nodal_forces, stretch


class StripReader:
    """Each row gives N and V at its middle and M at its ends. A beam's are those of one of its number."""

    def __init__(self, parts: Parts, probe: ir.Stations, part: ir.Band | ir.Beam) -> None:
        mesh, self._probe, self._at = parts.mesh, probe, np.array(probe.positions)
        self._strip = strip = mesh.strips[part.name]
        self._spots, self._sections = mesh.nodes @ np.array([1, 1j]), strip.sections(mesh.quads)
        self._period = strip.positions[-1] if curves.is_loop(run_of(part)) else None
        self._turns, self._own = turns(mesh.model, part), since_built(parts, part.name)
        self._count = part.count if isinstance(part, ir.Beam) else 1.0
        row = np.full(len(mesh.quads), -1)
        row[strip.elements] = np.arange(len(strip.elements))[:, None]
        self._blocks = [(block, np.flatnonzero(row[own] >= 0)) for block, own in parts.in_elements()]
        elements = np.concatenate([own[row[own] >= 0] for _, own in parts.in_elements()])
        self._row, self._ahead = row[elements], mesh.quads[elements, 2:]
        self._beam = next((beam for beam in parts.beams if beam.part == part), None)
        self._bounds = np.cumsum([0.0, *map(curves.length_of, run_of(part))])

    def _between(self, values: Floats) -> Floats:
        """From values at the rows' middles. They jump at a corner, so each stretch is read by itself."""
        middles, found = (self._strip.positions[1:] + self._strip.positions[:-1]) / 2, np.empty_like(self._at)
        for index in range(len(self._bounds) - 1, 0, -1):
            own = (self._bounds[index - 1] < middles) & (middles < self._bounds[index])
            wanted = self._at <= self._bounds[index] + curves.JOINED
            found[wanted] = along(middles[own], values[own], self._at[wanted], None)
        return found

    def read(self, displacement: Floats) -> dict[str, float]:
        moved, lines = self._own(displacement) @ np.array([1, 1j]), self._strip.positions
        spots = self._spots + moved * self._turns
        forces = nodal_forces(self._blocks).reshape(-1, 4)[:, 2:] / self._count
        starts, ends = np.split(spots[self._sections].mean(axis=1), 2)
        total = np.bincount(self._row, forces.sum(axis=1).real) + 1j * np.bincount(self._row, forces.sum(axis=1).imag)
        about_origin = np.bincount(self._row, (spots[self._ahead].conj() * forces).imag.sum(axis=1))
        local, sign = -total * abs(ends - starts) / (ends - starts), -1 if self._strip.left == "inner" else 1
        first, last = (about_origin - (each.conj() * total).imag for each in (starts, ends))
        moments = np.concatenate([first[:1], (first[1:] + last[:-1]) / 2, last[-1:]])
        found = {
            "axial_force": self._between(local.real),
            "shear_force": sign * self._between(local.imag),
            "moment": sign * np.interp(self._at, lines, moments),
        }
        return by_station(self._probe, found | self._strains(moved))

    def _strains(self, moved: Complexes) -> dict[str, Floats]:
        lines, count = self._strip.positions, len(self._strip.elements)
        if self._beam:
            faces = np.array([-0.5, 0.5]) * self._beam.part.depth
            shortening = -self._beam.strain_at(self._beam.fibres.strain, faces).min(axis=2).ravel()
            known = (lines[:-1, None] + np.diff(lines)[:, None] * SECTIONS).ravel()
            return {"thickness_growth": 0 * self._at, "edge_strain": along(known, shortening, self._at, self._period)}
        nodes = self._sections[[*range(count), -1]]
        first, moved = self._spots[nodes], moved[nodes]
        across, spans = np.diff(first)[:, 0], np.diff(first, axis=0)
        growth = abs(across) * stretch(across, np.diff(moved)[:, 0], self._turns)
        reach = GAUGE * np.interp(self._at, lines, abs(across)) / 2
        longer = abs(spans) * stretch(spans, np.diff(moved, axis=0), self._turns)

        def over_gauge(values: Floats) -> Floats:
            running = np.concatenate([[0], np.cumsum(values)])
            return np.asarray(np.interp(self._at + reach, lines, running) - np.interp(self._at - reach, lines, running))

        edges = [-over_gauge(longer[:, i]) / over_gauge(abs(spans[:, i])) for i in (0, 1)]
        return {"thickness_growth": np.interp(self._at, lines, growth), "edge_strain": np.maximum(*edges)}
