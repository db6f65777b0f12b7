"""Materials, structures and ground."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import fields, replace
from math import pi
from typing import Any, Literal, TypeVar, cast

from rcm.solver import ir
from rcm.solver.ir import sizing

from ..kinds.bars import bar_size, layer_area, layer_depth
from ..kinds.materials import is_sand
from ..kinds.meshes import group_of
from ..kinds.shaking import SHAKES
from ..kinds.soil_curves import curves_of
from ..kinds.strips import outer_face, run_in
from ..values.core import Boolean
from ..values.groups import MeshGroup
from ..values.items import Item, Part
from .meshes import group_face, meshed_region
from .origins import Misfit, Origins

T = TypeVar("T", bound=ir.Part | ir.Bars | ir.Support | ir.Link)

_MATERIALS: dict[str, Any] = {"concrete": ir.Concrete, "steel": ir.Steel, "elastic": ir.Elastic, "soil": ir.Clay}
_REGIONS = {"rectangle": ir.Rectangle, "ring": ir.Ring, "haunch": ir.Haunch, "band": ir.Band, "beam": ir.Beam}
_LINKS = {"tie": ir.Tie, "spring": ir.Spring, "hinge": ir.Hinge, "bedding": ir.Bedding, "mass": ir.Mass}
_MATERIAL_FIELDS = {
    "sustained_strength": "sustained_strength_ratio",
    "residual_strength": "residual_strength_ratio",
    "band_width": "band_thickness",
}
"""The language's names for those fields of a material that the IR calls otherwise."""
GROUND_WIDTHS, GROUND_DEPTHS = 6, 2
_RACKED_WIDTHS = 200
"""Racking drives the mean of each level, of which the structure's own disturbance must be a small part."""
UNIT_BREADTH = 1.0


def flattened(container: Item, prefix: str = "") -> Iterator[tuple[Part, tuple[Item, ...]]]:
    """Every part, with the items that it lies in, innermost first. One of the container's own kind gives its parts."""
    for part in container.parts:
        if part.item.kind == container.kind:
            inner = f"{prefix}{part.name}." if part.name in container.members or "[" in part.name else prefix
            yield from ((each, (*owners, container)) for each, owners in flattened(part.item, inner))
        else:
            yield part._replace(name=prefix + part.name), (container,)


def breadth_givers(structure: Item) -> list[tuple[Part, Item | None]]:
    """Each region, with whatever gives it its breadth: itself, a structure around it, or nothing."""
    return [
        (part, next((giver for giver in (part.item, *owners) if "breadth" in giver.fields), None))
        for part, owners in flattened(structure)
        if part.item.family == "region"
    ]


def structure_of(model: Item) -> Item | None:
    if model.kind == "structure":
        return model
    buried = [part.item.fields.get("structure") for part in model.parts_in("bury")]
    return buried[0] if buried and isinstance(buried[0], Item) else None


def held_along(item: Item) -> tuple[float, ...]:
    return tuple(sorted({direction % pi for direction in item.numbers("directions")}))


def _shape(region: Item, breadth: float) -> dict[str, object]:
    if region.kind == "band":
        return {"inner": run_in(region, "inner"), "outer": outer_face(region)}
    if region.kind == "beam":
        profile, count = region.item("profile"), breadth / (region.optional("spacing") or breadth)
        member = {"along": run_in(region, "along"), "large_displacements": region.flag("large_displacements")}
        return {name: profile.number(name) for name in profile.fields} | member | {"count": count}
    return {name: region.number(name) for name in region.fields if name not in ("material", "breadth")}


def _in_order(pieces: Iterable[T]) -> tuple[T, ...]:
    """By content, so that the order of declarations changes nothing."""
    return tuple(sorted(pieces, key=lambda piece: (repr(replace(cast(Any, piece), name="")), piece.name)))


class ModelLowering(Origins):
    def __init__(self) -> None:
        super().__init__()
        self.names: dict[object, str] = {}
        """The IR's name for each region, bars, support and ground of the model, by identity."""
        self.breadths: dict[str, float] = {}
        self._owners: dict[int, str] = {}
        """The region of each element of an imported mesh."""

    def name_of(self, target: Item, user: Item, field: str) -> str:
        """Items are matched by identity: the `inner` bars of another structure are not these `inner` bars."""
        if target.identity not in self.names:
            site = user.site_of(field)
            written = site.node.span.text
            named = written.endswith(f".{target.name}") and not site.node.span.source.builtin
            cause = f"{f'`{written}`' if named else target.title} is not in this model"
            self.misfits.append(Misfit(site, cause, "use a part of the very structure or ground that is analysed"))
        return self.names.get(target.identity, "")

    def names_of(self, item: Item, field: str) -> tuple[str, ...]:
        return tuple(sorted({self.name_of(each, item, field) for each in item.items(field)}))

    def material(self, item: Item) -> Any:
        kind: Any = ir.Sand if item.kind == "soil" and is_sand(item) else _MATERIALS[item.kind]
        special = {"backbone": item.text("backbone"), "curves": curves_of(item)} if item.kind == "soil" else {}
        names = (field.name for field in fields(kind) if field.name not in special)
        numbers = {name: item.optional(_MATERIAL_FIELDS.get(name, name)) for name in names}
        return self.note(item, kind(**numbers, **special))

    def arc(self, item: Item) -> ir.Arc:
        about = next(((it.number("x"), it.number("y")) for it in item.items("about")), None)
        return ir.Arc(centre=item.number("centre") % (2 * pi), span=item.number("span"), about=about)

    def zones(self, item: Item) -> tuple[ir.Zone, ...]:
        return tuple(
            self.arc(zone) if zone.kind == "arc" else ir.Window(**{side: zone.number(side) for side in zone.fields})
            for zone in item.items("within")
        )

    def point(self, item: Item) -> ir.Point:
        region = self.name_of(item.item("of"), item, "of") if "of" in item.fields else None
        return ir.Point(x=item.number("x"), y=item.number("y"), region=region)

    def face(self, user: Item, field: str, item: Item | None = None) -> ir.Face:
        item = item or user.item(field)
        if item.kind == "part":
            return self.note(item, replace(self.face(user, field, item.item("of")), within=self.zones(item)))
        if isinstance(item, MeshGroup):
            owners = sorted({self._owners[element] for element in item.content.owners})
            if len({self.breadths[name] for name in owners}) > 1:
                cause = f"{item.title} runs along regions of different breadths"
                self.misfits.append(Misfit(user.site_of(field), cause, "make it a group for each"))
            return group_face(item, owners[0])
        return ir.Face(region=self.name_of(item.item("region"), user, field), side=item.text("side"))

    def place_given(self, user: Item, field: str, item: Item | None) -> Item:
        """The `item`, or else the user's field. A support, which must be of this model, stands for its place."""
        item = item or user.item(field)
        if item.family == "support":
            self.name_of(item, user, field)
            item = item.item("at")
        return item

    def place(self, user: Item, field: str = "at", item: Item | None = None) -> ir.Place:
        item = self.place_given(user, field, item)
        if isinstance(item, MeshGroup) and not item.content.faces:
            x, y, _ = item.file.nodes[item.content.nodes[0]]
            return ir.Point(x=x, y=y)
        return self.point(item) if item.kind == "point" else self.face(user, field, item)

    def name_parts(self, parts: Iterable[Part]) -> None:
        for part in parts:
            if part.item.identity in self.names:
                self.misfits.append(Misfit(part.site, f"{part.item.title} is in this structure twice"))
            elif part.name in self.names.values():
                fix = "give the structures that it is made of names of their own"
                self.misfits.append(Misfit(part.site, f"two parts of this structure are named `{part.name}`", fix))
            self.names[part.item.identity] = part.name

    def regions(self, item: Item) -> list[ir.Part]:
        givers = breadth_givers(item)
        regions = [self._region(part, giver.number("breadth") if giver else UNIT_BREADTH) for part, giver in givers]
        if regions and "breadth" in item.fields and item.number("breadth") not in self.breadths.values():
            cause = "this breadth would have no effect, since every region has its own"
            self.misfits.append(Misfit(item.site_of("breadth"), cause, "give it where the regions are declared"))
        return regions

    def plane(self, item: Item, buried: bool) -> Literal["stress", "strain"]:
        parts = [(part, owners) for part, owners in flattened(item) if part.item.family != "solid"]
        stated = ([each.text("plane") for each in owners if "plane" in each.fields] for _, owners in parts)
        planes = [inside_out[-1] for inside_out in stated if inside_out]
        if len(set(planes)) > 1:
            self.misfits.append(Misfit(item.site, "it mixes plane stress and plane strain", "give `plane` here"))
        return "strain" if (planes[0] == "strain" if planes else buried) else "stress"

    def structure(self, item: Item, buried: bool = False) -> ir.Structure:
        parts = list(flattened(item))
        self.name_parts(part for part, _ in parts)
        regions, bars = self.regions(item), [self._bars(part) for part, _ in parts if part.item.family == "bars"]
        plane = self.plane(item, buried)
        structure = ir.Structure(
            regions=_in_order(each for each in regions if not isinstance(each, ir.Beam)),
            beams=_in_order(each for each in regions if isinstance(each, ir.Beam)),
            links=_in_order(self._link(part) for part, _ in parts if part.item.family == "link"),
            bars=_in_order(each for each in bars if each),
            supports=_in_order(self._support(part) for part, _ in parts if part.item.family == "support"),
            plane=plane,
        )
        return self.note(item, structure)

    def _region(self, part: Part, breadth: float) -> ir.Part:
        item = part.item
        self.breadths[part.name] = breadth
        if item.kind == "mesh_area":
            self._owners |= dict.fromkeys(group_of(item).content.elements, part.name)
            return self.note(item, meshed_region(part.name, item, breadth, self.material(item.item("material"))))
        kind: Any = _REGIONS[item.kind]
        sizes = _shape(item, breadth)
        region: ir.Part = kind(name=part.name, breadth=breadth, material=self.material(item.item("material")), **sizes)
        return self.note(item, region)

    def _bars(self, part: Part) -> ir.Bars | None:
        item = part.item
        field = "along" if item.kind == "bars" else "region"
        if field not in item.fields:
            fix = f"give `{field}`, as in `{'along = slab.top' if field == 'along' else 'region = slab'}`"
            self.misfits.append(Misfit(part.site, "nothing says where these bars are", fix))
            return None
        if item.kind == "smeared_bars" and "direction" not in item.fields:
            self.misfits.append(Misfit(part.site, "nothing says which way these bars run", "give `direction`"))
            return None
        diameter, _ = bar_size(item)
        common: dict[str, Any] = {"name": part.name, "diameter": diameter, "steel": self.material(item.item("steel"))}
        if item.kind == "smeared_bars":
            region = self.name_of(item.item("region"), item, "region")
            direction, ratio = item.number("direction"), item.number("ratio")
            return self.note(item, ir.SmearedBars(region=region, direction=direction, ratio=ratio, **common))
        along = self.face(item, "along")
        layer = ir.BarLayer(
            along=along,
            depth=layer_depth(item),
            area=layer_area(item, self.breadths.get(along.region, 0)),
            anchorage=item.number("anchorage"),
            **common,
        )
        return self.note(item, layer)

    def _support(self, part: Part) -> ir.Support:
        item = part.item
        how: dict[str, Any] = {"guided": True} if item.kind == "guide" else {"pivots": item.flag("pivots")}
        if item.kind == "guide" and item.item("at").kind == "point":
            self.misfits.append(Misfit(item.site_of("at"), "a point of a solid cannot be guided", "name a face"))
        return self.note(item, ir.Support(name=part.name, at=self.place(item), directions=held_along(item), **how))

    def footing(self, item: Item, name: str = "") -> ir.Footing:
        concrete, at = self.material(item.item("concrete")), self.face(item, "at") if "at" in item.fields else None
        return self.note(
            item, ir.Footing(concrete=concrete, weakened=item.number("weakened_diameters"), name=name, at=at)
        )

    def _link(self, part: Part) -> ir.Link:
        if part.item.kind == "footing":
            return self.footing(part.item, part.name)
        item, values = part.item, dict[str, object]({"to": None} if part.item.kind == "spring" else {})
        for field, value in item.fields.items():
            if isinstance(value, Item):
                values[field] = self.place(item, field)
            elif isinstance(value, Boolean):
                values[field] = item.flag(field)
            else:
                values[field] = held_along(item) if field == "directions" else item.number(field)
        link: ir.Link = cast(Any, _LINKS[item.kind])(name=part.name, **values)
        return self.note(item, link)

    def model(self, item: Item, element_size: float | None = None, actions: Collection[str] = ()) -> ir.Model:
        """`actions` are the kinds of those in its history."""
        built = structure_of(item)
        structure = self.structure(built, buried=built is not item) if built else None
        ground = self._ground(item, structure, actions) if item.kind == "ground" else None
        return ir.Model(structure=structure, ground=ground, element_size=element_size)

    def _ground(self, item: Item, structure: ir.Structure | None, actions: Collection[str]) -> ir.Ground:
        self.names[item.identity] = ir.GROUND
        layers = tuple(
            self.note(layer, ir.Layer(soil=self.material(layer.item("soil")), thickness=layer.number("thickness")))
            for _, layer, _ in item.parts_in("layer")
        )
        burial = None
        for _, bury, site in item.parts_in("bury"):
            if burial:
                self.misfits.append(Misfit(site, "a ground holds only one structure"))
            bonded, angle = bury.text("contact") == "bonded", bury.number("friction_angle")
            burial = self.note(bury, ir.Burial(cover=bury.number("cover"), bonded=bonded, friction_angle=angle))
        span = sizing.structure_box(structure).width if structure else 0
        depth = sum(layer.thickness for layer in layers)
        widths, largest = _RACKED_WIDTHS if "rack" in actions else GROUND_WIDTHS, item.optional("largest_element")
        for_waves = sizing.wave_element(layers) if SHAKES.intersection(actions) else None
        ground = ir.Ground(
            layers=layers,
            width=item.optional("width") or max(widths * span, GROUND_DEPTHS * depth),
            sides="fixed" if item.text("sides") == "fixed" else "roller",
            burial=burial,
            bedrock=self.material(item.item("bedrock")) if "bedrock" in item.fields else None,
            far_field="tied" if item.text("far_field") == "tied" else "free_field",
            largest_element=(largest, largest) if largest else for_waves,
            coarse=for_waves is not None,
        )
        return self.note(item, ground)
