"""Probes of the damage of walls and slabs."""

from rcm.solver.ir.voxels import IN_VOXELS

from ..values.expectations import Derived, Field, Made, Several, Words, by_name
from .schema import Kind

MEMBERS = Several(Made("wall", "slab", "rectangle", "ring", "mesh_volume", exact=True))


KINDS = (
    Kind(
        "voxels",
        "probe",
        "Records the damage of walls and slabs, in voxels as deep as they are thick. It reads as a table with a row "
        "for each: its `id`, `thickness` and `stirrup_ratio`, a series for each quantity of `in_voxels`, and what "
        "`damage.check` needs.",
        by_name(Field("of", MEMBERS, "Members of concrete.", Derived("every wall, slab and ring of concrete"))),
    ),
    Kind(
        "in_voxels",
        "probe",
        "Records one measure of the damage of a wall or a slab: the worst so far, in voxels as deep as it is thick.",
        by_name(
            Field("of", MEMBERS, "A member of concrete. Of several, it takes the worst."),
            Field("quantity", Words(*IN_VOXELS), "What is recorded."),
        ),
    ),
)
