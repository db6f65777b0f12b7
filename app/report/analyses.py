"""The sections on the analyses: each model with its last state, and how the solver got there."""

from __future__ import annotations

from collections import Counter
from itertools import islice
from typing import TYPE_CHECKING

from ..console.summary import counted
from ..lang import Program, show
from ..lang.units import LENGTH, format_quantity
from ..running import Run
from ..solving import Outcome
from .pictures import embedded

if TYPE_CHECKING:
    from ..lang.lowering.analysis import Plan
    from ..solver.results import Arrays

IN_FULL = 3
"""With more analyses than this, each has one small figure instead of four, and only one has maps of corrosion."""
MOST_DRAWN = 40


def _unfinished_first(run: Run) -> list[Outcome]:
    return sorted(run.outcomes, key=lambda outcome: (outcome.finished, not outcome.collapsed))


def _frame_facts(fields: Arrays) -> dict[str, str]:
    members, joints = (Counter(fields[name].tolist()) for name in ("member_behaviour", "joint_model"))
    found = {"frame": f"{counted(members.total(), 'member', 'members')}, {len(fields['nodes']):,} nodes"}
    for label, counts in (("members", members), ("joints", joints)):
        if counts:
            found[label] = "; ".join(f"{kind}: {count:,}" for kind, count in counts.items())
    return found


def facts(plan: Plan, fields: Arrays) -> dict[str, str]:
    """The mesh or the frame, and every constant of the materials, whether it was given or assumed."""
    found = _frame_facts(fields) if "member_nodes" in fields else {}
    if "element_size" in fields:
        size = format_quantity(float(fields["element_size"]), LENGTH)
        found["mesh"] = f"{len(fields['part']):,} elements, {len(fields['nodes']):,} nodes, element size {size}"
    items = list(plan.item.within())
    soils = [item.item("soil").identity for item in items if item.kind == "layer"]
    for item in items:
        if item.family == "material":
            layers = ", ".join(str(count) for count, soil in enumerate(soils, start=1) if soil is item.identity)
            label = f"{item.kind} {item.name or ''}".strip() + f" (layer {layers})" * bool(layers)
            constants = "; ".join(f"{field} = {show(value)}" for field, value in item.fields.items())
            found[label if found.get(label, constants) == constants else f"{label} ({len(found)})"] = constants
    return found


def models_and_results(run: Run) -> dict[str, object] | None:
    if not run.program or not run.outcomes:
        return None
    from ..figures import corrosion, settled_ground, views
    from ..solver.results import is_frame, is_solid

    wanted = {views.deformed_shape: "displacement", views.member_forces: "member_moment", views.cracks: "crack_strain"}
    wanted |= {views.strain_contours: "strain", views.worst_instant: "worst_time", settled_ground: "settled_damping"}
    wanted |= {views.thickness_maps: "voxel_plate", views.compression_maps: "voxel_plate"}
    wanted |= {views.mode_shapes: "mode_period"}
    shown, mapped, kinds = [], False, set()
    for outcome in islice(_unfinished_first(run), MOST_DRAWN):
        fields = outcome.result.fields if outcome.result else {}
        drawing, states = None, []
        if "part" in fields or is_frame(fields):
            kinds.add("frame" if is_frame(fields) else "solid" if is_solid(fields) else "mesh")
            if len(run.outcomes) > IN_FULL:
                drawing = embedded(views.overview, fields, dpi=130)
            else:
                drawing = embedded(views.model, fields)
                states = [embedded(draw, fields) for draw, needed in wanted.items() if needed in fields]
        if drawing and corrosion.has_corroded(fields) and (len(run.outcomes) <= IN_FULL or not mapped):
            states.append(embedded(views.corrosion_maps, fields))
            mapped = True
        shown.append((outcome, facts(run.program.plans[outcome.name], fields), drawing, states))
    return {"shown": shown, "total": len(run.outcomes), "kinds": kinds}


def convergence(run: Run) -> dict[str, object] | None:
    if not run.program or not run.outcomes:
        return None
    from ..figures import convergence as residuals

    outcomes = _unfinished_first(run)
    results = {each.name: each.result for each in outcomes if each.result and each.result.steps}
    in_full = len(outcomes) <= IN_FULL
    drawn = dict(islice(results.items(), MOST_DRAWN))
    return {
        "rows": [(each, _stages(run.program, each)) for each in outcomes],
        "tolerances": sorted({float(it.fields["tolerance"]) for it in results.values() if "tolerance" in it.fields}),
        "charts": {name: embedded(residuals, result) for name, result in results.items()}
        if in_full or not drawn
        else {"": embedded(residuals, drawn)},
    }


def _stages(program: Program, outcome: Outcome) -> list[tuple[str, int]]:
    """Each stage with the steps made in it."""
    made = outcome.result.stage[1:].tolist() if outcome.result else []
    return [(stage.name, made.count(index)) for index, stage in enumerate(program.analyses[outcome.name].stages)]
