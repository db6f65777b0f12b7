"""One schema for each kind of declaration. A new kind is added here, and lowered in `rcm.lang.lowering`."""

from . import history, materials, places, probes, sections, structures
from .schema import Kind

KINDS = {
    kind.name: kind for module in (materials, structures, sections, places, probes, history) for kind in module.KINDS
}
FAMILIES = {kind.family for kind in KINDS.values()}

__all__ = ["FAMILIES", "KINDS", "Kind"]
