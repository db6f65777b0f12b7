"""Plane structures that are analysed as solids. Their breadth is centred on z = 0."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from rcm.solver import ir
from rcm.solver.ir import frames, sizing, solids
from rcm.solver.ir.frames import AXES, Nodes, cross
from rcm.solver.ir.model import Extrusion
from rcm.solver.ir.solids import SIDES, Surface

from ..values.core import Boolean
from ..values.items import Item, Part
from .corrosion import CORROSION_KINDS
from .model import flattened
from .origins import Misfit
from .solid_strays import strays_of
from .solids import SolidLowering, is_solid

_REGIONS = {"rectangle", "ring", "band", "haunch"}
_SWEPT_PROBES = {
    "displacement", "acceleration", "reaction", "bar_strain", "closure", "racking", "ellipticity", "spring_force",
    "drift", "voxels", "in_voxels", *CORROSION_KINDS,
}  # fmt: skip
_ENDS = "back", "front"
_SWEPT = "an extruded ring, band or haunched box"


def _kinds(structure: Item | None) -> set[str]:
    return {part.item.kind for part, _ in flattened(structure)} if structure else set()


def _is_swept(structure: Item | None) -> bool:
    return bool(_kinds(structure) & (_REGIONS - {"rectangle"}))


def needs_extruding(structure: Item | None) -> bool:
    """Whether, beside its regions, it has solids, junctions or springs that act at some z."""
    if structure is None or not _kinds(structure) & _REGIONS:
        return False
    springs = (item for part, _ in flattened(structure) if part.item.kind == "spring" for item in part.item.within())
    joined = "junction" in _kinds(structure)
    return joined or is_solid(structure) or any(item.sites.keys() & {"z", "back", "front"} for item in springs)


def is_extruded(analysis: Item, structure: Item | None) -> bool:
    given = analysis.fields.get("extruded")
    return bool(given.value) if isinstance(given, Boolean) else needs_extruding(structure)


def carries_over(probe: Item, structure: Item | None) -> bool:
    """A plane structure's other probes are left out of its extrusion, and so cannot be read."""
    return not any(_out_of_sweeps(probe) if _is_swept(structure) else strays_of(probe))


def unextruded(whole: Item, structure: Item | None) -> Iterator[Misfit]:
    """Of an analysis that is not extruded."""
    if whole.kind != "analysis":
        return
    if "elements_along" in whole.sites:
        yield Misfit(whole.sites["elements_along"], "only an extruded model has this", "add `extruded = true`")
    if (model := whole.item("model")).kind == "ground" and "breadth" in model.sites and not is_solid(structure):
        yield Misfit(model.sites["breadth"], "plane ground is as broad as its structure", "leave this out")


def _out_of_sweeps(item: Item) -> Iterator[Misfit]:
    if item.family == "solid":
        yield Misfit(item.site, f"a {item.kind} cannot be added to {_SWEPT}", "prop it with a `spring`")
    elif item.kind == "junction" or (item.family == "probe" and item.kind not in _SWEPT_PROBES):
        yield Misfit(item.site, f"`{item.kind}` does not apply to {_SWEPT}")
    elif item.family == "bars":
        for field in sorted(item.sites.keys() & {"runs", "heading"}):
            yield Misfit(item.sites[field], f"the bars of {_SWEPT} lie in its plane", "leave this out")
    elif item.kind not in ("arc", "ellipticity", "anodic_arc", "measured_loss"):
        yield from strays_of(item)


def out_of_extrusion(whole: Item, structure: Item | None) -> Iterator[Misfit]:
    if structure is None or not _kinds(structure) & _REGIONS:
        yield Misfit(whole.site_of("extruded"), "only a structure of rectangles, a ring or a band can be extruded")
        return
    own = [part.item for part, _ in flattened(structure) if part.item.family == "probe"]
    left_out = {probe.identity for probe in own if not carries_over(probe, structure)}
    left_out -= {it.identity for stop in whole.within() for until in stop.items("until") for it in until.items("probe")}
    left_out -= {part.item.identity for it in whole.within() if it.kind != "structure" for part in it.parts}
    for item in whole.within():
        if item.kind not in (*_REGIONS, "structure") and item.identity not in left_out:
            yield from _out_of_sweeps(item) if _is_swept(structure) else strays_of(item)


class ExtrudedLowering(SolidLowering):
    """Rectangles become walls and slabs. Other regions are swept from the plane mesh, and `parts` only enclose them."""

    def _extent(self, zone: Item) -> solids.Extent:
        if zone.kind != "arc":
            return super()._extent(zone)
        arc = self.arc(zone)
        middle = arc.about or sizing.structure_box(self._section).middle
        return solids.Wedge(middle=middle, centre=arc.centre, angle=arc.span)

    def zones(self, item: Item) -> tuple[Any, ...]:
        arcs = (zone for zone in item.items("within") if zone.kind == "arc")
        return *super().zones(item), *map(self.arc, arcs)

    def at_point(self, x: float, y: float, z: float | None) -> Nodes:
        return solids.Across(at=((x, y, 0.0),), weights=(1.0,)) if z is None else super().at_point(x, y, z)

    def nodes(self, user: Item, field: str = "at", item: Item | None = None) -> Nodes:
        found, item = super().nodes(user, field, item), item or user.item(field)
        point = item.item("at") if item.family == "support" else item
        return self.at_point(*found.at[0][:2], point.optional("z")) if point.kind == "point" else found

    def _solid_bars(self, part: Part, cuboids: dict[str, solids.Cuboid]) -> Iterator[solids.Mat | solids.SpreadBars]:
        item, face = part.item, part.item.fields.get("along")
        if not isinstance(face, Item) or "runs" in item.fields or self.face(item, "along").region in cuboids:
            yield from super()._solid_bars(part, cuboids | self._cuboids)
        elif isinstance(layer := self._bars(part), ir.BarLayer) and layer.along.region in self.breadths:
            sizes: dict[str, Any] = {
                it: getattr(layer, it) for it in ("name", "depth", "diameter", "steel", "anchorage")
            }
            runs, thickness = int(layer.along.side in SIDES[:2]), layer.area / self.breadths[layer.along.region]
            yield self.note(
                item, solids.Mat(along=self.surface(item, "along"), runs=runs, thickness=thickness, **sizes)
            )

    def _solid_support(self, part: Part) -> frames.NodeSupport:
        """What pivots does so only about z."""
        support = super()._solid_support(part)
        if not support.as_one or support.rotations:
            return support
        if isinstance(support.at, solids.Across):
            return self.note(part.item, replace(support, as_one=False))
        axes = [cross(AXES[2], way) for way in support.directions if not way[2] and isinstance(support.at, Surface)]
        return self.note(part.item, replace(support, rotations=tuple(axes)))

    def _enclosing(self, region: ir.Region, item: Item, along: int | None) -> solids.Cuboid:
        box, half = sizing.region_box(region), region.breadth / 2
        sizes = box.width, box.height, region.breadth
        across = sizes.index(min(sizes)) if isinstance(region, ir.Rectangle) else None
        cuboid = solids.Cuboid(
            name=region.name,
            low=(box.left, box.bottom, -half),
            high=(box.right, box.top, half),
            material=region.material,
            across=across,
            through=along if across == 2 else None,
            is_slice=across == 2,
            is_ring=isinstance(region, ir.Ring),
        )
        return self.note(item, cuboid)

    def solid_model(self, item: Item, structure: Item, analysis: Item | None, actions: Collection[str]) -> ir.Model:
        along = int((analysis and analysis.optional("elements_along")) or 0) or None
        regions = tuple(it for it in self.regions(structure) if not isinstance(it, ir.Beam))
        self._section = section = ir.Structure(regions=regions, plane=self.plane(structure, item is not structure))
        parts = {part.name: part for part, _ in flattened(structure)}
        self._cuboids = {it.name: self._enclosing(it, parts[it.name].item, along) for it in regions}
        solid = self.solid(structure)
        ends = [
            frames.NodeSupport(name="", at=Surface(region=it.name, side=side), directions=AXES[2:], rotations=())
            for it in (regions if section.plane == "strain" else ())
            for side in _ENDS
        ]
        solid = replace(solid, parts=(*self._cuboids.values(), *solid.parts), supports=(*solid.supports, *ends))
        model = ir.Model(
            solid=self.note(structure, solid), extrusion=Extrusion(plane=section.plane, elements_along=along)
        )
        if _is_swept(structure) and not self.misfits:
            bars = tuple(it for each in solid.bars if (it := self._bars(parts[each.name])))
            model = replace(model, structure=self.note(structure, replace(section, bars=bars)))
        return self.buried(model, item, actions)
