"""Gives each probe its reader."""

from collections.abc import Callable

from .... import ir
from ....corrosion.plane import PlaneCorrosion
from ....results import Floats
from ...constraints import Constraint
from ..parts import Parts
from . import damage, places, rusting
from .sealing import sealed_depth
from .stations import StationReader
from .strips import StripReader


class Readers:
    """Call `begin` for each stage, and `read` once for each committed step: some readers keep a running total."""

    def __init__(self, parts: Parts, corrosion: PlaneCorrosion, probes: tuple[ir.Probe, ...]) -> None:
        self._mesh = parts.mesh
        self._reactions = [probe for probe in probes if isinstance(probe, ir.Reaction)]
        self._forces: dict[str, Callable[[Floats], float]] = {}
        self._stations = [_stations(parts, probe) for probe in probes if isinstance(probe, ir.Stations)]
        self._accelerations = {
            it.name: places.acceleration(parts.mesh, it) for it in probes if isinstance(it, ir.Acceleration)
        }
        self._rusting = {it.name: rusting.reader(corrosion, it) for it in probes if isinstance(it, ir.CorrosionProbe)}
        self._others = {
            probe.name: _reader(parts, probe)
            for probe in probes
            if not isinstance(probe, ir.Reaction | ir.Acceleration | ir.Stations | ir.CorrosionProbe)
        }

    def begin(self, constraints: list[Constraint]) -> None:
        self._forces = {probe.name: places.reaction(self._mesh, probe, constraints) for probe in self._reactions}

    def read(self, displacement: Floats, reaction: Floats, acceleration: Floats) -> dict[str, float]:
        """Each is (node, 2)."""
        values = {name: read(displacement) for name, read in self._others.items()}
        values |= {name: read(reaction) for name, read in self._forces.items()}
        values |= {name: read(acceleration) for name, read in self._accelerations.items()}
        values |= {name: read() for name, read in self._rusting.items()}
        for stations in self._stations:
            values |= stations.read(displacement)
        return values


def _stations(parts: Parts, probe: ir.Stations) -> StationReader | StripReader:
    part = parts.mesh.region(probe.region)
    return StripReader(parts, probe, part) if isinstance(part, ir.Band | ir.Beam) else StationReader(parts, probe)


def _reader(parts: Parts, probe: ir.Probe) -> places.Reader:
    match probe:
        case ir.Displacement():
            return places.displacement(parts.mesh, probe)
        case ir.Closure():
            return places.closure(parts.mesh, probe)
        case ir.Racking():
            return places.racking(parts.mesh, probe)
        case ir.Ellipticity():
            return places.ellipticity(parts.mesh, probe.of)
        case ir.BarStrain():
            return damage.bar_strain(parts, probe)
        case ir.CrushedWidth():
            return damage.crushed_width(parts, probe)
        case ir.SealedDepth():
            return sealed_depth(parts, probe)
        case ir.PullOut():
            footing = parts.links.footings[probe.of]
            return footing.rotation if probe.quantity == "rotation" else lambda _: footing.slip()
        case ir.SpringForce():
            return lambda _: parts.links.compression(probe.spring)
        case _:
            assert isinstance(probe, ir.DamageIndex)
            return damage.index(parts, probe)
