"""What belongs only to frames, or only to plane models. In the other it is refused, and never passed over."""

from collections.abc import Iterator

from ..values.items import Item
from .frames import FRAME_ACTIONS, FRAME_PROBES
from .origins import Misfit

_SORTED = {"action", "probe", "link", "region", "bury"}
"""The families of which a frame takes only some kinds."""
_IN_FRAMES = {
    *FRAME_ACTIONS, *FRAME_PROBES, "tie", "diaphragm", "mass", "footing",
    "gravity", "shake", "inertia", "corrode", "bar_strain", "mass_loss", "pull_out",
}  # fmt: skip
_GIVEN_CORROSION = {"corrosion", "corrosion_rate", "measured_loss"}
_ONLY_IN_FRAMES = {"member", "joint", "points", "orbit", "in_member", "in_joint", "in_storey", "diaphragm"}
_FIELDS_OF_FRAMES = {"heading", "sideways", "z"}
_FIELDS_OF_SOLIDS = {"back", "front", "runs", "bricks"}
_FIELDS_OF_PLANES = {
    "analysis": ("element_size", "large_displacements"),
    "structure": ("plane", "breadth"),
    "footing": ("at",),
    "stage": ("repetitions",),
    "bar_strain": ("within",),
    "corrosion": ("expansion",),
    "corrosion_rate": ("expansion",),
    "measured_loss": ("expansion", "angle"),
}
_UNUSED_IN_FRAMES = {"concrete": ("creep_coefficient", "sustained_strength_ratio", "age"), "bars": ("anchorage",)}


def bears_on_frames(kind: str, field: str) -> bool:
    return field == "expansion" or field not in (_FIELDS_OF_PLANES | _UNUSED_IN_FRAMES).get(kind, ())


def _of_corrosion(item: Item) -> Iterator[Misfit]:
    """In a frame."""
    if item.family in ("corrosion", "electrochemistry") and item.kind not in _GIVEN_CORROSION:
        fix = "give the loss with `corrosion`, `corrosion_rate` or `measured_loss`, perhaps from a plane model"
        yield Misfit(item.site, f"`{item.kind}` needs a mesh, which a frame of members does not have", fix)
    elif item.kind in (*_GIVEN_CORROSION, "mass_loss"):
        if any(zone.kind == "arc" for zone in item.items("within")):
            yield Misfit(item.site_of("within"), "an `arc` does not apply to a frame of members", "use a `window`")
        for field in ("bars", "of"):
            if any(bars.kind == "smeared_bars" for bars in item.items(field)):
                yield Misfit(item.site_of(field), "stirrups do not rust in a frame", "name the bars along its members")


def out_of_place(whole: Item, is_frame: bool) -> Iterator[Misfit]:
    # Rust's expansion weakens bond, which in a frame only joints have.
    felt = {"expansion"} if any(item.kind == "joint" for item in whole.within()) else set()
    for item in whole.within():
        name = f"`{item.kind}`"
        for field in sorted(_FIELDS_OF_SOLIDS.intersection(item.sites)):
            yield Misfit(item.sites[field], f"`{field}` applies only to walls, slabs and blocks")
        if item.kind == "drift":
            yield Misfit(item.site, f"{name} applies only to walls, slabs and blocks", "use `racking` or `in_storey`")
        elif item.kind == "junction":
            yield Misfit(item.site, f"{name} applies only to solids", "use a `footing`, or extrude the analysis")
        elif item.kind in ("voxels", "in_voxels"):
            yield Misfit(item.site, f"{name} applies only to walls and slabs")
        elif is_frame:
            yield from _of_corrosion(item)
            loose = [part for part in item.parts if part.item.family == "bars"]
            yield from (Misfit(part.site, "the bars of a frame belong in its members' sections") for part in loose)
            for part in (part for part in item.parts if part.item.kind == "footing"):
                yield Misfit(
                    part.site, "the footing of a frame belongs to a member", "give it as the member's `footing`"
                )
            if item.family in _SORTED and item.kind not in _IN_FRAMES:
                yield Misfit(item.site, f"{name} does not apply to a frame of members")
            for field in (field for field in _FIELDS_OF_PLANES.get(item.kind, ()) if field in item.sites.keys() - felt):
                yield Misfit(item.sites[field], f"`{field}` does not apply to a frame of members", "leave it out")
        elif item.kind == "add" and any(each.kind == "spring" for each in item.items("region")):
            yield Misfit(item.site, "in a plane model, a spring comes with what it bears on", "add that instead")
        elif item.kind in _ONLY_IN_FRAMES:
            yield Misfit(item.site, f"{name} applies only to a structure that is made of members")
        else:
            for field in sorted(_FIELDS_OF_FRAMES.intersection(item.sites)):
                yield Misfit(item.sites[field], f"a plane model has no `{field}`", "only frames and solids do")
