"""Faults in a structure of solids, and in what acts on it."""

from collections.abc import Iterator
from itertools import pairwise
from math import hypot

from ..analysis import Analysis
from ..burial import model_counts
from ..cells import area_of, in_bricks, middle_of
from ..frames import Nodes, Vector
from ..materials import Concrete
from ..memory import memory_faults
from ..problems import ModelError, Problem
from ..solids import SIDES, Cuboid, Extent, FaceMat, Mat, MeshedPart, Solid, Surface, SurfacePressure
from ..splays import straightened
from ..voxels import Voxels
from .corrosion import solid_corrosion_faults
from .covering import holds, is_covered, is_hidden
from .frames import holding_faults, written
from .places import NEAR_MISS, SLACK, length
from .solid_footings import footing_history_faults, solid_footing_faults


def _meets(part: Cuboid, extent: Extent, side: int | None = None) -> bool:
    """Whether the extent takes in some of the part, or of one side of it."""
    for axis in range(3):
        (low, high), own = extent.span(axis), (part.low[axis], part.high[axis])
        if side is not None and side // 2 == axis and not (part.splay and part.splay.axis == axis):
            if not low - SLACK <= own[side % 2] <= high + SLACK:
                return False
        elif min(high, own[1]) - max(low, own[0]) <= SLACK:
            return False
    return True


def _is_in(solid: Solid, at: Vector) -> bool:
    if not (file := solid.imported):
        return any(holds(part, at) for part in solid.parts)
    near = (part for part in solid.parts if isinstance(part, MeshedPart) and holds(part, at))
    return any(in_bricks(file.nodes, part.bricks, at, 0.1 * file.mean_size) for part in near)


def _place_faults(subject: object, solid: Solid) -> Iterator[Problem]:
    for field in ("at", "on", "to", "relative_to"):
        place = getattr(subject, field, None)
        if isinstance(place, Surface) and place.region:
            part, side = solid.part(place.region), SIDES.index(place.side)
            if place.within and not any(_meets(part, extent, side) for extent in place.within):
                yield Problem(subject, field, f"no part of {place.title} lies in this range")
            elif isinstance(subject, SurfacePressure) and is_covered(solid, place):
                yield Problem(subject, field, f"nothing of {place.title} is bare here")
        elif isinstance(place, Nodes) and (len(place.at) == 1 or not solid.imported):
            for at in [at for at in place.at if not _is_in(solid, at)][:1]:
                yield Problem(subject, field, f"the point {written(at)} is not in the structure")


def _mat_faults(mat: Mat, part: Cuboid) -> Iterator[Problem]:
    axis = SIDES.index(mat.along.side) // 2
    if mat.along.within:
        yield Problem(mat, "along", "a layer of bars follows a whole face")
    elif mat.runs == axis:
        yield Problem(mat, "runs", f"bars under the {mat.along.side} of `{part.name}` cannot run along {'xyz'[axis]}")
    elif min(mat.depth, part.size[axis] - mat.depth) < mat.diameter / 2 - SLACK:
        message = f"bars centred {length(mat.depth)} deep do not fit in a thickness of {length(part.size[axis])}"
        yield Problem(mat, "depth", message, "reduce the cover")
    elif mat.thickness > mat.diameter:
        yield Problem(mat, "area", "these bars would overlap", "check the units")


def _face_mat_faults(mat: FaceMat, solid: Solid) -> Iterator[Problem]:
    """It tries a few places on the face."""
    assert solid.imported is not None
    nodes, quads = solid.imported.nodes, dict(solid.imported.surfaces)[mat.along.side]
    concrete = [it for it in solid.parts if isinstance(it, MeshedPart) and isinstance(it.material, Concrete)]

    def fits(quad: tuple[int, ...]) -> bool:
        area, middle = area_of(corners := [nodes[each] for each in quad]), middle_of(corners)
        x, y, z = (
            at - (mat.depth + mat.diameter / 2) * out / hypot(*area) for at, out in zip(middle, area, strict=True)
        )
        return any(in_bricks(nodes, part.bricks, (x, y, z), SLACK) for part in concrete)

    if mat.along.within:
        yield Problem(mat, "along", "a layer of bars follows a whole face")
    elif mat.depth < mat.diameter / 2 - SLACK or not any(map(fits, quads[:: len(quads) // 5 or 1])):
        message = f"bars centred {length(mat.depth)} under {mat.along.title} do not fit in concrete"
        yield Problem(mat, "depth", message, "check the cover, and the material")
    elif mat.thickness > mat.diameter:
        yield Problem(mat, "area", "these bars would overlap", "check the units")


def _grid_faults(solid: Solid) -> Iterator[Problem]:
    """One grid runs through all the parts, so edges that nearly line up anywhere would leave a sliver everywhere."""
    try:
        straight = straightened(solid)[0]
    except ModelError as error:
        yield error.problem
        return
    for axis in range(3):
        edges = sorted((at, part.name) for part in straight.parts for at in part.breaks(axis))
        for (low, one), (high, other) in pairwise(edges):
            if SLACK < high - low < NEAR_MISS - SLACK:
                message = f"an edge of `{other}` misses one of `{one}` by {length(high - low)} along {'xyz'[axis]}"
                yield Problem(
                    solid.part(other), None, message, f"line them up, or part them by {length(NEAR_MISS)} or more"
                )
                return


def validate_solid(solid: Solid) -> list[Problem]:
    found = [fault for each in (*solid.supports, *solid.masses, *solid.springs) for fault in _place_faults(each, solid)]
    for part in solid.parts:
        if not all(_meets(part, opening) for opening in part.openings):
            found.append(Problem(part, "openings", f"an opening misses `{part.name}`", "its sides are coordinates"))
    for bars in solid.bars:
        if isinstance(bars, FaceMat):
            found += [
                fault for fault in _face_mat_faults(bars, solid) if fault.message not in (it.message for it in found)
            ]
            continue
        part = solid.part(bars.along.region if isinstance(bars, Mat) else bars.region)
        if not isinstance(part.material, Concrete):
            found.append(Problem(bars, None, f"bars need concrete, and `{part.name}` is not of it"))
        elif isinstance(bars, Mat):
            found += _mat_faults(bars, part)
    found += solid_footing_faults(solid)
    return found if found or solid.imported else list(_grid_faults(solid))


def solid_history_faults(solid: Solid, analysis: Analysis) -> Iterator[Problem]:
    for subject in (*(action for stage in analysis.stages for action in stage.actions), *analysis.probes):
        yield from _place_faults(subject, solid)
    for probe in analysis.probes:
        if isinstance(probe, Voxels) and (fault := solid.fault_in_members(probe.members)):
            yield Problem(probe, "of", fault)
        elif isinstance(probe, Voxels) and (name := next((it for it in probe.members if is_hidden(solid, it)), None)):
            message = f"no voxels can be laid on `{name}`: other parts leave none of it clear"
            yield Problem(probe, "of", message, "give the other members as `of`")
    yield from holding_faults(solid.supports, analysis)
    yield from solid_corrosion_faults(analysis)
    yield from memory_faults(analysis.model, *model_counts(analysis.model), solid.imported is not None)
    yield from footing_history_faults(solid, analysis)
