"""Reads the probes of corrosion at the last committed step."""

from collections.abc import Callable
from itertools import product

import numpy as np

from .... import ir
from ....corrosion.bar_sites import BarSites, Mask
from ....corrosion.course import Course
from ....corrosion.exposure import Exposure, State
from ....corrosion.plane import PlaneCorrosion
from ....corrosion.sites import POINTS, Sites
from ....ir import corrosion
from ....results import Floats
from ..cracks import cracks
from ..parts import Solid

ALONG_THE_BARS = np.radians(30)
_DIRECTIONS = (np.arange(3600) + 0.5) * np.pi / 1800


def reader(course: PlaneCorrosion, probe: ir.CorrosionProbe) -> Callable[[], float]:
    """In a plane model."""
    return course_reader(course, probe, lambda: _split(course.sites))


def course_reader(
    course: Course[BarSites], probe: ir.CorrosionProbe, split: Callable[[], Floats]
) -> Callable[[], float]:
    """Those of the corrosion solver read zero until it has started. `split` gives the cracks' opening at each site."""
    sites = course.sites
    chosen = sites.probed(probe) if isinstance(probe, corrosion.OfBars) else np.ones(len(sites), dtype=bool)
    match probe:
        case corrosion.MassLoss():
            return lambda: float(course.loss[chosen].max())
        case corrosion.TimeSinceOnset():
            return lambda: max(course.time - float(course.onset[chosen].min()), 0.0)
        case corrosion.CoverCrack():
            return lambda: float(np.bincount(sites.spot, split() * chosen * (course.loss > 0)).max())
    return lambda: float(_solved(probe, sites, chosen, *course.solved)) if course.solved else 0.0


def _solved(probe: ir.CorrosionProbe, sites: BarSites, chosen: Mask, exposure: Exposure, state: State) -> float:
    currents = state.currents
    assert currents is not None
    there, left = chosen & exposure.there, chosen & (currents.area > 0)
    match probe:
        case corrosion.ChlorideAtBars():
            return float(exposure.on_bars(state.chloride)[there].max(initial=0))
        case corrosion.PhAtBars() if there.any():
            return float((exposure.circuit.at_bars @ state.ph)[there].min())
        case corrosion.BarPotential() if left.any():
            return float(currents.half_cell[left].min())
        case corrosion.CorrosionCurrent():
            return float(currents.density[chosen].max())
        case corrosion.AnodicShare() if left.any():
            return float(currents.anodic[left].sum() / (currents.anodic + currents.cathodic)[left].sum())
        case corrosion.AnodicArc():
            dissolving = currents.dissolving / np.maximum(currents.anodic, 1e-300) if probe.rusting else 1
            return _arc(sites, chosen, currents.share * dissolving, probe)
        case corrosion.CurrentImbalance():
            return currents.imbalance
    return 0.0


def _arc(sites: BarSites, chosen: Mask, share: Floats, probe: corrosion.AnodicArc) -> float:
    """A direction counts if any set of bars is anodic there, at any z. The share is interpolated between sites."""
    anodic, bearing = np.zeros(len(_DIRECTIONS), dtype=bool), sites.bearing(sites.centre)
    reach = abs(np.angle(np.exp(1j * (sites.bearing(sites.corners) - bearing[:, None])))).max(axis=1)
    for name, section in product(probe.bars, np.unique(sites.slice)):
        if len(own := np.flatnonzero(chosen & (sites.owner == name) & (sites.slice == section))):
            first = np.searchsorted(_DIRECTIONS, (bearing - reach)[own] % (2 * np.pi))
            steps = np.arange(int(reach[own].max() / _DIRECTIONS[0]) + 1)
            on_bars = np.zeros_like(anodic)
            on_bars[(first[:, None] + steps)[steps <= reach[own, None] / _DIRECTIONS[0]] % len(anodic)] = True
            anodic |= on_bars & (np.interp(_DIRECTIONS, bearing[own], share[own], period=2 * np.pi) >= probe.share)
    return float(2 * np.pi * anodic.mean())


def _split(sites: Sites) -> Floats:
    """At each site, the mean opening of the cracks that run along its bars."""
    found = []
    for group in sites.groups:
        block, row, angle = group.concrete, group.host[::POINTS] // POINTS, group.angle[::POINTS]
        rows = Solid(block, np.arange(len(block.weights)), np.zeros((block.weights.size, 2)))
        formed = cracks(rows, block.strain, block.committed_stress, block.old)
        opening = np.zeros(len(row))
        for name in np.unique(group.owner):
            site = np.full(len(block.weights), -1)
            own = np.flatnonzero(group.owner[::POINTS] == name)
            site[row[own]] = own
            at = site[formed["crack_element"]]
            along = (at >= 0) & (abs(np.cos(formed["crack_direction"] - angle[at])) > np.cos(ALONG_THE_BARS))
            opening += np.bincount(at[along], formed["crack_opening"][along], len(row)) / POINTS
        found.append(opening)
    return np.concatenate(found)
