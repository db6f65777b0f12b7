"""What does not apply to walls, slabs and blocks. It is refused, and never passed over."""

from collections.abc import Iterator

from ..values.items import Item
from .corrosion import CORROSION_KINDS
from .frames import FRAME_ACTIONS
from .origins import Misfit

_SORTED = {"action", "probe", "link", "region", "member", "joint", "bury", "zone", "corrosion", "electrochemistry"}
"""The families of which solids take only some kinds."""
_TAKEN = {
    "footing", "junction", "pull_out",
    *FRAME_ACTIONS, "gravity", "pressure", "inertia", "shake",
    "displacement", "acceleration", "reaction", "bar_strain", "drift",
    "voxels", "in_voxels",
    "mass", "window", "add", "jack",
    *(CORROSION_KINDS - {"anodic_arc"}),
    "bury", "rack", "settle", "spring", "spring_force", "closure", "racking",
}  # fmt: skip
_FIELDS_NOT_TAKEN = {
    "structure": ("plane", "breadth"),
    "measured_loss": ("angle",),
    "pressure": ("direction",),
    "bar_strain": ("within",),
    "point": ("of",),
}


def bears_on_solids(kind: str, field: str) -> bool:
    return field not in _FIELDS_NOT_TAKEN.get(kind, ())


def strays_of(item: Item) -> Iterator[Misfit]:
    if item.family in _SORTED and item.kind not in _TAKEN:
        yield Misfit(item.site, f"`{item.kind}` does not apply to walls, slabs and blocks")
    for field in (field for field in _FIELDS_NOT_TAKEN.get(item.kind, ()) if field in item.sites):
        yield Misfit(item.sites[field], f"`{field}` does not apply to walls, slabs and blocks", "leave it out")


def out_of_solids(whole: Item) -> Iterator[Misfit]:
    return (misfit for item in whole.within() for misfit in strays_of(item))
