"""Structures of walls, slabs and blocks."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from math import dist
from typing import Any

from rcm.solver import ir
from rcm.solver.ir import burial, frames, solids
from rcm.solver.ir.footings import Footing
from rcm.solver.ir.frames import AXES, Nodes, Vector, way
from rcm.solver.ir.solids import SIDES, Extent, Surface

from ..kinds.bars import bar_size, layer_area, layer_depth
from ..kinds.solids import position
from ..values.core import Text
from ..values.groups import MeshGroup
from ..values.items import Item, Part
from .face_bars import face_mats
from .frames import FrameLowering, held_ways
from .meshes import group_nodes, imported, meshed_part
from .model import GROUND_DEPTHS, GROUND_WIDTHS, flattened
from .origins import Misfit
from .solid_shapes import flush, shape_of

_PRECEDENCE = "block", "slab", "wall"


def is_solid(structure: Item | None) -> bool:
    return structure is not None and any(part.item.family == "solid" for part, _ in flattened(structure))


def _whole(face: Item) -> Item:
    return _whole(face.item("of")) if face.kind == "part" else face


class SolidLowering(FrameLowering):
    def node(self, point: Item) -> Vector:
        return position(point)

    def zones(self, item: Item) -> tuple[solids.SolidWindow, ...]:
        windows = (zone for zone in item.items("within") if zone.kind == "window")
        return tuple(solids.SolidWindow(**{side: it.number(side) for side in it.fields}) for it in windows)

    def _extent(self, zone: Item) -> Extent:
        return Extent(limits=tuple(map(zone.optional, SIDES)))

    def at_point(self, x: float, y: float, z: float | None) -> Nodes:
        return Nodes(at=((x, y, z or 0.0),), weights=(1.0,))

    def surface(self, user: Item, field: str, item: Item | None = None) -> Surface:
        item = item or user.item(field)
        if item.kind == "part":
            return replace(
                self.surface(user, field, item.item("of")), within=tuple(map(self._extent, item.items("within")))
            )
        if isinstance(item, MeshGroup):
            return Surface(region="", side=item.label)
        return Surface(region=self.name_of(item.item("region"), user, field), side=item.text("side"))

    def nodes(self, user: Item, field: str = "at", item: Item | None = None) -> Nodes:
        item = self.place_given(user, field, item)
        if isinstance(item, MeshGroup) and not item.content.faces:
            return group_nodes(item)
        return self.surface(user, field, item) if item.family == "face" else super().nodes(user, field, item)

    def solid(self, item: Item) -> solids.Solid:
        parts = sorted((part for part, _ in flattened(item) if part.item.family != "probe"), key=lambda it: it.name)
        self.name_parts(parts)
        cuboids = {it.name: self._cuboid(it) for kind in _PRECEDENCE for it in parts if it.item.kind == kind}
        meshed = [it for it in parts if it.item.kind == "mesh_volume"]
        for name, it, _ in meshed:
            cuboids[name] = self.note(it, meshed_part(name, it, self.material(it.item("material"))))
        solid = solids.Solid(
            imported=imported(meshed[0].item) if meshed else None,
            parts=tuple(cuboids.values()),
            footings=tuple(link for it in parts if it.item.kind == "footing" for link in self._footing(it)),
            junctions=tuple(self._junction(it) for it in parts if it.item.kind == "junction"),
            bars=tuple(bars for it in parts if it.item.family == "bars" for bars in self._solid_bars(it, cuboids)),
            supports=tuple(self._solid_support(it) for it in parts if it.item.family == "support"),
            masses=tuple(
                self.note(it, frames.NodeMass(name=name, at=self.nodes(it), mass=it.number("mass")))
                for name, it, _ in parts
                if it.kind == "mass"
            ),
            springs=tuple(self._spring(it) for it in parts if it.item.kind == "spring"),
        )
        return self.note(item, solid)

    def _cuboid(self, part: Part) -> solids.Cuboid:
        item, shape = part.item, shape_of(part.item)
        for wall in item.items("flush_with"):
            if isinstance(trimmed := flush(shape, shape_of(wall)), str):
                self.misfits.append(
                    Misfit(item.site_of("flush_with"), f"{item.title} cannot follow {wall.title}: {trimmed}")
                )
            else:
                shape = trimmed
        cuboid = solids.Cuboid(
            name=part.name,
            **shape._asdict(),
            material=self.material(item.item("material")),
            through=int(item.optional("elements_through") or 0) or None,
            openings=tuple(map(self._extent, item.items("openings"))),
        )
        return self.note(item, cuboid)

    def _solid_bars(self, part: Part, cuboids: dict[str, solids.Cuboid]) -> Iterator[solids.Mat | solids.SpreadBars]:
        item = part.item
        needed = ("along",) if item.kind == "bars" else ("region", "direction")
        if missing := [field for field in needed if field not in item.fields]:
            self.misfits.append(Misfit(part.site, "nothing says where these bars are", f"give `{missing[0]}`"))
            return
        common: dict[str, Any] = {"name": part.name, "diameter": bar_size(item)[0]}
        common["steel"] = self.material(item.item("steel"))
        if item.kind == "smeared_bars":
            region = self.name_of(item.item("region"), item, "region")
            direction = way(item.number("direction"), item.optional("heading") or 0.0)
            yield self.note(
                item, solids.SpreadBars(region=region, direction=direction, ratio=item.number("ratio"), **common)
            )
        elif isinstance(group := _whole(item.item("along")), MeshGroup):
            for each in face_mats(item, group, self.surface(item, "along"), **common):
                if isinstance(each, Misfit):
                    self.misfits.append(each)
                else:
                    yield self.note(item, each)
        elif host := cuboids.get((along := self.surface(item, "along")).region):
            square = SIDES.index(along.side) // 2
            given = {"xyz".index(each.value or "") for each in item.entries("runs") if isinstance(each, Text)}
            for runs in sorted(given or {0, 1, 2} - {square}):
                breadth = host.size[(3 - runs - square) % 3]
                sizes: dict[str, Any] = {"depth": layer_depth(item), "thickness": layer_area(item, breadth) / breadth}
                yield self.note(
                    item, solids.Mat(along=along, runs=runs, anchorage=item.number("anchorage"), **sizes, **common)
                )

    def _footing(self, part: Part) -> Iterator[solids.SolidFooting]:
        name, item, site = part
        if "at" not in item.fields:
            self.misfits.append(Misfit(site, "nothing says where this footing is", "give `at`, a face"))
            return
        footing = Footing(concrete=self.material(item.item("concrete")), weakened=item.number("weakened_diameters"))
        yield self.note(item, solids.SolidFooting(name=name, at=self.surface(item, "at"), footing=footing))

    def _junction(self, part: Part) -> solids.Junction:
        of, into = (self.names_of(part.item, field) for field in ("of", "into"))
        return self.note(
            part.item,
            solids.Junction(name=part.name, of=of, into=into, weakened=part.item.number("weakened_diameters")),
        )

    def _solid_support(self, part: Part) -> frames.NodeSupport:
        item, guide = part.item, part.item.kind == "guide"
        support = frames.NodeSupport(
            name=part.name,
            at=self.nodes(item),
            directions=() if guide else held_ways(item),
            rotations=AXES if guide else (),
            as_one=guide or item.flag("pivots"),
        )
        if guide and not isinstance(support.at, Surface):
            self.misfits.append(Misfit(item.site_of("at"), "a point of a solid cannot be guided", "name a face"))
        return self.note(item, support)

    def drift(self, name: str, item: Item) -> solids.DriftAngle:
        places = {field: self.nodes(item, field) for field in ("at", "relative_to")}
        return solids.DriftAngle(name=name, direction=way(0.0, item.optional("heading") or 0.0), **places)

    def _spring(self, part: Part) -> solids.NodeSpring:
        item = part.item
        spring = solids.NodeSpring(
            name=part.name,
            at=self.nodes(item),
            to=self.nodes(item, "to") if "to" in item.fields else None,
            direction=way(item.number("direction")),
            stiffness=item.number("stiffness"),
            compression_only=item.flag("compression_only"),
            strength=item.optional("strength"),
        )
        return self.note(item, spring)

    def between_points(self, name: str, item: Item) -> ir.Probe:
        """A `closure` or a `racking`."""
        start, end = (self.nodes(item, field) for field in ("start", "end"))
        (first,), (last,) = start.at, end.at
        if item.kind == "closure":
            if not (length := dist(first, last)):
                self.misfits.append(Misfit(item.site_of("end"), "closure needs two different points"))
            x, y, z = ((b - a) / (length or 1) for a, b in zip(first, last, strict=True))
            return frames.AtNodes(name=name, quantity="displacement", at=start, direction=(x, y, z), relative_to=end)
        if min(abs(first[0] - last[0]), abs(first[1] - last[1])) < 1e-3 or first[2] != last[2]:
            self.misfits.append(Misfit(item.site_of("end"), "opposite corners differ in both x and y, and not in z"))
        level = item.item("start").optional("z")
        corners = (self.at_point(a[0], b[1], level) for a in (first, last) for b in (first, last))
        return solids.NodeRacking(name=name, corners=tuple(corners))

    def solid_model(self, item: Item, structure: Item, analysis: Item | None, actions: Collection[str]) -> ir.Model:
        """`item` is the structure, or its ground. `actions` are the kinds of those in its history."""
        return self.buried(ir.Model(solid=self.solid(structure)), item, actions)

    def buried(self, model: ir.Model, item: Item, actions: Collection[str]) -> ir.Model:
        if item.kind != "ground":
            return model
        assert model.solid is not None
        ground, own = self._ground(item, burial.side_view(model).structure, actions), burial.breadth_of(model.solid)
        usual = max(GROUND_WIDTHS * own, GROUND_DEPTHS * sum(layer.thickness for layer in ground.layers))
        breadth = item.optional("breadth") or (own if model.extrusion else usual)
        return replace(model, ground=self.note(item, replace(ground, breadth=breadth)))

    def surface_pressure(self, item: Item) -> solids.SurfacePressure:
        growth = {name: item.optional(name) or 0.0 for name in ("gradient", "level")}
        return solids.SurfacePressure(on=self.surface(item, "on"), pressure=item.number("value"), **growth)
