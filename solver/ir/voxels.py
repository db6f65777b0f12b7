"""Probes of the evaluation voxels of walls and slabs (Miyagawa 5.2)."""

from dataclasses import dataclass
from math import pi

from .model import Ring

IN_VOXELS = {
    "out_of_plane_retention": "", "in_plane_retention": "", "thickness_growth": "m", "compressive_strain": "",
    "crushed_width": "m", "axial_ratio": "",
}  # fmt: skip
"""What is recorded of each member: the worst so far."""
RETENTIONS = "out_of_plane_retention", "in_plane_retention"
"""These start at 1 and fall. The rest start at 0 and rise."""
MOST_VOXELS = 50_000
THICKEST_RING = 1 / 8
"""As a share of the outer diameter. A voxel then spans 16°, and its faces differ in length by a third."""


@dataclass(frozen=True, kw_only=True)
class Voxels:
    """One of `IN_VOXELS`, of the worst of these parts; or, with no `quantity`, all of them for each part."""

    name: str
    members: tuple[str, ...]
    quantity: str | None = None

    def sources(self) -> dict[str, tuple[str, tuple[str, ...]]]:
        """The quantity and the members of each of its series."""
        if self.quantity:
            return {self.name: (self.quantity, self.members)}
        return {member_series(self.name, each, it): (it, (each,)) for each in self.members for it in IN_VOXELS}

    def at_rest(self) -> dict[str, float]:
        return {name: float(quantity in RETENTIONS) for name, (quantity, _) in self.sources().items()}


def fault_in_ring(ring: Ring) -> str | None:
    """Why it can have no voxels, if it cannot."""
    if ring.thickness > THICKEST_RING * ring.outer_diameter * (1 + 1e-9):
        return "it is thicker than an eighth of its diameter, which is too curved to be judged as a wall"
    if pi * ring.outer_diameter * max(ring.breadth, ring.thickness) > MOST_VOXELS * ring.thickness**2:
        return f"it is so thin that it would need over {MOST_VOXELS:,}"
    return None


def member_series(probe: str, member: str, quantity: str) -> str:
    return f"{probe}[{member}].{quantity}"
