"""What makes bars rust, and what is recorded of it."""

from collections.abc import Iterator
from typing import Any

from rcm.solver import ir
from rcm.solver.ir import corrosion
from rcm.solver.ir.frames import Nodes
from rcm.solver.ir.solids import Surface

from ..kinds.corrosion import KINDS
from ..values.items import Item
from .model import ModelLowering

CORROSION_KINDS = {kind.name for kind in KINDS}

_PROBES: dict[str, type[corrosion.OfBars]] = {
    "mass_loss": corrosion.MassLoss,
    "time_since_onset": corrosion.TimeSinceOnset,
    "cover_crack": corrosion.CoverCrack,
    "chloride_at_bars": corrosion.ChlorideAtBars,
    "ph_at_bars": corrosion.PhAtBars,
    "bar_potential": corrosion.BarPotential,
    "corrosion_current": corrosion.CorrosionCurrent,
    "anodic_share": corrosion.AnodicShare,
}


class CorrosionLowering(ModelLowering):
    def exposed(self, chloride: Item) -> ir.Face | Surface:
        return self.face(chloride, "on")

    def terminal(self, user: Item, field: str) -> ir.Place | Nodes:
        return self.place(user, field)

    def corrosion_actions(self, item: Item) -> Iterator[tuple[Item, ir.Action]]:
        """Each with the item to blame for its faults."""
        for cause in item.items("corrosion"):
            if cause.kind == "impressed_current":
                current = cause.number("current")
                yield cause, corrosion.Electrode(bars=self.names_of(cause, "bars"), current=current)
                yield cause, corrosion.Electrode(at=self.terminal(cause, "counter"), current=-current)
            else:
                yield cause, self._cause(cause)
        for given in item.items("electrochemistry"):
            numbers: dict[str, Any] = {name: given.number(name) for name in given.fields if name != "insulated"}
            yield given, corrosion.Electrochemistry(insulated=self.names_of(given, "insulated"), **numbers)

    def _cause(self, item: Item) -> ir.Action:
        match item.kind:
            case "chloride":
                on = self.exposed(item)
                return corrosion.Chloride(on=on, content=item.number("content"), level=item.optional("level"))
            case "initial_chloride":
                return corrosion.InitialChloride(content=item.number("content"), within=self.zones(item))
            case "stray_field":
                return corrosion.StrayField(gradient=item.number("gradient"), direction=item.number("direction"))
            case "electrode":
                return corrosion.Electrode(
                    at=self.terminal(item, "at") if "at" in item.fields else None,
                    bars=self.names_of(item, "bars"),
                    potential=item.optional("potential"),
                    current=item.optional("current"),
                    radius=item.number("radius"),
                )
        common: dict[str, Any] = {
            "bars": self.names_of(item, "bars"),
            "expansion": item.number("expansion"),
            "within": self.zones(item),
        }
        if item.kind == "corrosion_rate":
            rate = (
                item.optional("penetration_rate") or (item.optional("current_density") or 0) * corrosion.IRON_PER_CHARGE
            )
            return corrosion.CorrosionRate(penetration=rate, start=item.number("from"), **common)
        if item.kind == "measured_loss":
            along = next(field for field in ("angle", "x", "y") if field in item.fields)
            positions, losses, times = map(item.numbers, (along, "mass_loss", "time"))
            return corrosion.MeasuredLoss(along=along, positions=positions, losses=losses, times=times, **common)
        return ir.Corrode(mass_loss=item.number("mass_loss"), **common)

    def corrosion_probe(self, name: str, item: Item) -> ir.Probe:
        if item.kind == "current_imbalance":
            return corrosion.CurrentImbalance(name=name)
        bars, within = self.names_of(item, "of"), self.zones(item)
        if item.kind == "anodic_arc":
            share, rusting = item.number("share"), item.flag("rusting")
            return corrosion.AnodicArc(name=name, bars=bars, within=within, share=share, rusting=rusting)
        return _PROBES[item.kind](name=name, bars=bars, within=within)
