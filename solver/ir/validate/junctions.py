"""Faults in the junctions of solids, and in what reads them."""

from collections.abc import Iterator
from itertools import product

from ..analysis import Analysis
from ..footings import PullOut
from ..materials import Concrete
from ..problems import Problem
from ..solids import SLACK, Cuboid, Mat, Solid


def _touch(one: Cuboid, other: Cuboid) -> bool:
    """Over an area. Splayed parts may seem to when they do not, which shows once they are meshed."""
    shared = sorted(min(one.high[axis], other.high[axis]) - max(one.low[axis], other.low[axis]) for axis in range(3))
    return shared[0] > -SLACK and shared[1] > SLACK


def junction_faults(solid: Solid) -> Iterator[Problem]:
    reinforced = {bars.along.region if isinstance(bars, Mat) else bars.region for bars in solid.bars}
    taken: set[frozenset[str]] = set()
    for link in solid.junctions:
        pairs = {frozenset(it) for it in product(link.of, link.into) if _touch(*map(solid.part, it))}
        met = frozenset[str]().union(*pairs)
        if solid.imported:
            yield Problem(link, None, "an imported mesh cannot be parted at a junction")
        elif both := set(link.of) & set(link.into):
            yield Problem(link, "into", f"`{min(both)}` is on both sides of this junction")
        elif other := [it for it in link.of if not isinstance(solid.part(it).material, Concrete)]:
            yield Problem(link, "of", f"`{other[0]}` is not of concrete", "name it in `into`, and the member in `of`")
        elif apart := [it for it in (*link.of, *link.into) if it not in met]:
            field = "of" if apart[0] in link.of else "into"
            yield Problem(link, field, f"`{apart[0]}` meets no part on the other side of this junction")
        elif bare := [it for it in link.of if it not in reinforced]:
            yield Problem(link, "of", f"`{bare[0]}` has no bars, so nothing would hold it at this junction")
        elif again := sorted(map(sorted, pairs & taken)):
            yield Problem(link, None, f"`{again[0][0]}` and `{again[0][1]}` already have a junction")
        taken |= pairs


def junction_reading_faults(solid: Solid, analysis: Analysis) -> Iterator[Problem]:
    names = {link.name for link in solid.junctions}
    for probe in analysis.probes:
        if isinstance(probe, PullOut) and probe.of in names and probe.quantity != "slip":
            message = "a junction may have many faces, so it has no one rotation"
            yield Problem(probe, "quantity", message, "read its slip, or the displacements on each side")
