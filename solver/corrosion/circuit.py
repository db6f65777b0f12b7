"""The conductors of one stage: soil and concrete, the smeared steel, and the electrodes on either."""

import numpy as np
from scipy import sparse

from .. import ir
from ..ir import corrosion
from ..results import Floats, Ints
from .bar_sites import BarSites, Mask
from .links import Links, joined
from .network import Network, Terminal, far_field


class Circuit:
    """The unknowns are the potentials of the grid's nodes, then those of each cage at the mesh's nodes, then of rods.

    `held` is NaN where the potential is free, and `fed` is the current put in. `across` takes the unknowns to each
    site's half-cell potential: that of its steel, less that of the concrete at the bars' true place.
    """

    def __init__(
        self,
        grid: Network,
        sites: BarSites,
        built: Mask,
        actions: list[corrosion.Exposure],
        given: corrosion.Electrochemistry,
    ) -> None:
        self._sites, self.cells = sites, built[grid.parent] & (grid.conductivity > 0)
        self._links = [grid.conductors(self.cells)]
        self.size, self._steel = len(grid.nodes), grid.hosts[sites.element]
        concrete, corners = np.unique(grid.parent[self.cells & grid.in_concrete]), grid.hosts.shape[1]
        cages = [(~np.isin(sites.owner, given.insulated), concrete)]
        cages += [(own := sites.owner == name, sites.element[own]) for name in given.insulated]
        for own, elements in cages:
            (start, end, weight), count = grid.cage(elements, given.cage_resistivity)
            self._links.append(Links(start + self.size, end + self.size, weight))
            self._steel[own] += self.size
            self.size += count
        self.in_cage = slice(len(grid.nodes), self.size)

        electrodes = [action for action in actions if isinstance(action, corrosion.Electrode)]
        self.size += len(electrodes)
        self.held, self.fed = np.full(self.size, np.nan), np.zeros(self.size)
        if fields := [action for action in actions if isinstance(action, corrosion.StrayField)]:
            self._hold(*far_field(grid, fields), fields[0])
        for rod, action in enumerate(electrodes, start=self.in_cage.stop):
            self._connect(action, grid.terminal(action, self.cells) if action.at else self._on_bars(action, built), rod)
        self.links = joined(self._links)
        self.at_bars = grid.reading(sites.centre, self.cells & grid.in_concrete)
        entries = np.full(self._steel.size, 1 / corners), (np.arange(len(sites)).repeat(corners), self._steel.ravel())
        electrolyte = self.at_bars.copy()
        electrolyte.resize((len(sites), self.size))
        self.across = sparse.csr_array(entries, shape=electrolyte.shape) - electrolyte

    def _on_bars(self, action: corrosion.Electrode, built: Mask) -> Terminal:
        own = np.isin(self._sites.owner, action.bars) & built[self._sites.element]
        area = self._sites.area[own].repeat(self._steel.shape[1])
        return Terminal(self._steel[own].ravel(), area / area.sum())

    def _connect(self, action: corrosion.Electrode, to: Terminal, rod: int) -> None:
        if action.potential is None:
            np.add.at(self.fed, to.nodes, (action.current or 0.0) * to.shares)
        elif to.resistance > 1e-9:
            self._links.append(Links(np.full(len(to.nodes), rod), to.nodes, to.shares / to.resistance))
            self.held[rod] = action.potential
        else:
            self._hold(to.nodes, action.potential, action)

    def _hold(self, nodes: Ints, potential: Floats | float, user: object) -> None:
        if (abs(self.held[nodes] - potential) > 1e-9).any():
            message = "this electrode touches another, or the edge of a stray field, that has a different potential"
            raise ir.ModelError(ir.Problem(user, "potential", message, "move them apart, or give a `current`"))
        self.held[nodes] = potential
