"""Parts and places of imported meshes, and what does not apply to them."""

from collections import Counter
from collections.abc import Iterator
from math import dist, sqrt
from typing import Any

from rcm.solver.ir import frames, solids
from rcm.solver.ir.model import MeshedRegion
from rcm.solver.ir.places import MeshedFace

from ..kinds.meshes import group_of
from ..readers.mesh_model import MeshFile
from ..values.groups import MeshGroup
from ..values.items import Item
from .origins import Misfit

MESHED = "mesh_area", "mesh_volume"
_NOT_TAKEN = {"bury", "footing", "stations", "sealed_depth", "crushed_width", "ellipticity"}
_OF_FACES = {"pressure": "on", "shear_stress": "on", "bedding": "on", "guide": "at", "part": "of", "bars": "along"}


def _place_misfit(user: Item, field: str, group: MeshGroup, file: MeshFile | None) -> Misfit | None:
    site, content = user.site_of(field), group.content
    if group.file is not file:
        return Misfit(site, f"{group.title} is not of this structure's mesh")
    if not content.nodes:
        return Misfit(
            site, f"{group.title} holds elements, and is not a place", "name a surface, a line or a set of nodes"
        )
    if not content.faces and (_OF_FACES.get(user.kind) == field or (file.is_plane and len(content.nodes) > 1)):
        return Misfit(site, f"{group.title} is not a face on the outside of the mesh")
    return None


def _sharing_misfits(parts: list[Item], structure: Item) -> Iterator[Misfit]:
    """Each element has one material."""
    file, owner = group_of(parts[0]).file, dict[int, Item]()
    for part in parts:
        if (group := group_of(part)).file is not file:
            yield Misfit(part.site_of("group"), "the parts of a structure must come from one mesh")
            return
        if others := [owner[each] for each in group.content.elements if each in owner]:
            yield Misfit(part.site_of("group"), f"{group.title} shares elements with {group_of(others[0]).title}")
        owner |= dict.fromkeys(group.content.elements, part)
    if left := len(file.elements) - len(owner):
        unused = [
            f"`{name}`" for name, it in file.groups.items() if it.elements and owner.keys().isdisjoint(it.elements)
        ]
        fix = f"declare a part for {', '.join(unused[:6])}" if unused else "put them in a group, and declare its part"
        yield Misfit(structure.site, f"no part has {left:,} of the mesh's {len(file.elements):,} elements", fix)


def mesh_strays(whole: Item, structure: Item | None, own: list[Item]) -> Iterator[Misfit]:
    """`own` are the parts of the structure."""
    parts = [item for item in own if item.kind in MESHED]
    file = group_of(parts[0]).file if parts else None
    for item in whole.within():
        for field in item.fields if item.kind not in MESHED else ():
            found = (_place_misfit(item, field, it, file) for it in item.items(field) if isinstance(it, MeshGroup))
            yield from filter(None, found)
        if not file:
            continue
        if item.family in ("region", "solid") and item.kind not in (*MESHED, "beam"):
            yield Misfit(item.site, f"a `{item.kind}` cannot be joined to an imported mesh")
        elif item.kind in _NOT_TAKEN or (file.is_plane and item.family in ("corrosion", "electrochemistry")):
            yield Misfit(item.site, f"`{item.kind}` does not apply to an imported mesh")
        elif "extruded" in item.sites and item.flag("extruded"):
            yield Misfit(item.sites["extruded"], "an imported mesh cannot be extruded")
        elif "element_size" in item.sites:
            yield Misfit(item.sites["element_size"], "an imported mesh has its own elements", "leave it out")
    if parts and structure:
        yield from _sharing_misfits(parts, structure)


def meshed_part(name: str, item: Item, material: Any) -> solids.MeshedPart:
    group = group_of(item)
    bricks = tuple(group.file.elements[each] for each in group.content.elements)
    x, y, z = zip(*(group.file.nodes[node] for brick in bricks for node in brick), strict=True)
    return solids.MeshedPart(
        name=name,
        low=(min(x), min(y), min(z)),
        high=(max(x), max(y), max(z)),
        material=material,
        bricks=bricks,
        thickness=item.optional("thickness"),
    )


def imported(part: Item) -> solids.Imported:
    file = group_of(part).file
    surfaces = tuple((name, group.faces) for name, group in sorted(file.groups.items()) if group.faces)
    return solids.Imported(nodes=file.nodes, surfaces=surfaces, bare_faces=file.bare_faces, mean_size=file.mean_size)


def group_nodes(group: MeshGroup) -> frames.Nodes:
    return frames.Nodes(at=tuple(group.file.nodes[node] for node in group.content.nodes), weights=group.content.weights)


def _spots(file: MeshFile, cell: tuple[int, ...]) -> tuple[tuple[float, float], ...]:
    return tuple(file.nodes[node][:2] for node in cell)


def meshed_region(name: str, item: Item, breadth: float, material: Any) -> MeshedRegion:
    """Its thickness is that of the rectangle with the whole mesh's area and perimeter."""
    file = (group := group_of(item)).file
    edges = Counter(frozenset((quad[i - 1], quad[i])) for quad in file.elements for i in range(4))
    half = sum(dist(*(file.nodes[node] for node in edge)) for edge, uses in edges.items() if uses == 1) / 2
    area = file.mean_size**2 * len(file.elements)
    thickness = (half - sqrt(max(half**2 - 4 * area, 0))) / 2
    quads = tuple(_spots(file, file.elements[each]) for each in group.content.elements)
    return MeshedRegion(name=name, quads=quads, thickness=thickness, breadth=breadth, material=material)


def group_face(group: MeshGroup, region: str) -> MeshedFace:
    return MeshedFace(
        region=region, side=group.label, edges=tuple(_spots(group.file, it) for it in group.content.faces)
    )
