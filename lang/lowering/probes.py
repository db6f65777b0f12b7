"""Probes."""

from typing import Any

from rcm.solver import ir

from ..kinds.probes import is_upright, positions_of
from ..values.items import Item
from .corrosion import CORROSION_KINDS, CorrosionLowering
from .model import UNIT_BREADTH


class ProbeLowering(CorrosionLowering):
    def probe(self, name: str, item: Item) -> ir.Probe:
        if item.kind in CORROSION_KINDS:
            return self.corrosion_probe(name, item)
        match item.kind:
            case "closure" | "racking":
                between = ir.Closure if item.kind == "closure" else ir.Racking
                return between(name=name, start=self.point(item.item("start")), end=self.point(item.item("end")))
            case "reaction":
                first, *rest = dict.fromkeys(self.place(item, "at", each) for each in item.items("at"))
                return ir.Reaction(name=name, at=first, also_at=tuple(rest), direction=item.number("direction"))
            case "acceleration":
                return ir.Acceleration(name=name, at=self.place(item), direction=item.number("direction"))
            case "ellipticity":
                return ir.Ellipticity(name=name, of=self.face(item, "of"))
            case "stations":
                region = self.name_of(item.item("of"), item, "of")
                return ir.Stations(name=name, region=region, upright=is_upright(item), positions=positions_of(item))
            case "sealed_depth":
                return ir.SealedDepth(
                    name=name, region=self.name_of(item.item("of"), item, "of"), upright=is_upright(item)
                )
            case "spring_force":
                return ir.SpringForce(name=name, spring=self.name_of(item.item("of"), item, "of"))
            case "pull_out":
                of = self.name_of(item.item("of"), item, "of")
                return ir.PullOut(name=name, of=of, quantity=item.text("quantity"), sideways=item.flag("sideways"))
            case "bar_strain":
                return ir.BarStrain(name=name, bars=self.names_of(item, "of"), within=self.zones(item))
            case "crushed_width":
                along = self.face(item, "along")
                gauge = item.optional("gauge") or self.breadths.get(along.region, UNIT_BREADTH)
                return ir.CrushedWidth(name=name, along=along, strain=item.number("strain"), gauge=gauge)
            case "strain_index" | "energy_index":
                regions, radius = self.names_of(item, "of"), item.number("radius")
                measure: Any = item.kind.removesuffix("_index")
                return ir.DamageIndex(name=name, regions=regions, measure=measure, radius=radius)
        other = self.place(item, "relative_to") if "relative_to" in item.fields else None
        return ir.Displacement(name=name, at=self.place(item), direction=item.number("direction"), relative_to=other)
