"""The corrosion solver's last state, as named arrays. docs/results.md lists them."""

import numpy as np

from ..results import Arrays, Floats
from .bar_sites import BarSites
from .exposure import Exposure, State
from .grid import Grid


def grid_maps(grid: Grid, exposure: Exposure, state: State) -> Arrays:
    """Of a plane model."""
    assert state.currents is not None
    cells, potential = exposure.circuit.cells, state.currents.potential[: len(grid.nodes)].copy()
    potential[: len(grid.same)] = potential[grid.same]
    return {
        "electrolyte_nodes": grid.nodes,
        "electrolyte_quads": grid.cells[cells],
        "electrolyte_in_concrete": grid.in_concrete[cells],
        "potential": potential,
        "chloride": state.chloride,
        "ph": state.ph,
    }


def bar_maps(sites: BarSites, exposure: Exposure, state: State) -> Arrays:
    currents, (piece, count) = state.currents, sites.pieces
    assert currents is not None

    def mean(values: Floats, weights: Floats) -> Floats:
        return np.asarray(np.bincount(piece, values * weights, count) / (np.bincount(piece, weights, count) + 1e-300))

    return {
        "bar_reacts": mean(np.ones(len(sites)), currents.area) > 0,
        "bar_potential": mean(currents.half_cell, currents.area),
        "bar_anodic_share": mean(currents.share, currents.anodic + currents.cathodic),
        "bar_corrosion_current": mean(currents.density, currents.area),
        "bar_chloride": mean(exposure.on_bars(state.chloride), sites.area * exposure.there),
    }
