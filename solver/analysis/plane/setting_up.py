"""Sets up the analysis of a plane model."""

import numpy as np

from ... import ir
from ...corrosion.course import corroding_bars
from ...corrosion.plane import PlaneCorrosion
from ...mesh.planning import in_order, mesh_for
from ..mechanism import may_be_loose, refuse_mechanism
from ..system import System
from .loading import Loading
from .observer import PlaneObserver
from .parts import Parts, build_parts
from .probes import is_held
from .stages import PlaneStages


def _rehearse(analysis: ir.Analysis, parts: Parts, added: list[str], blamed: object) -> None:
    """Sets up every stage without solving it, so that a fault in the last does not wait for all before it."""
    mesh = parts.mesh
    history = Loading(parts, set(added), PlaneCorrosion(analysis, mesh, parts.reinforcement))
    never_held = [probe for probe in analysis.probes if isinstance(probe, ir.Reaction)]
    for index, stage in enumerate(analysis.stages):
        loading = history.begin(stage, np.zeros(parts.dofs))
        never_held = [probe for probe in never_held if not is_held(mesh, probe, loading.constraints)]
        if may_be_loose(analysis, index):
            system = System(*history.vibrating()) if stage.shake else System(loading.blocks, loading.elimination)
            refuse_mechanism(system, mesh, history.absent, stage, blamed)
    if never_held:
        message = f"no support or move ever holds the place of `{never_held[0].name}`, so it would always be zero"
        raise ir.ModelError(ir.Problem(never_held[0], "at", message, "measure the reaction at a support"))


def set_up(given: ir.Analysis) -> tuple[PlaneObserver, PlaneStages]:
    analysis = in_order(given)
    mesh = mesh_for(analysis)
    added = [action.region for action in analysis.actions if isinstance(action, ir.Add)]
    parts = build_parts(mesh, added, corroding_bars(analysis))
    _rehearse(analysis, parts, added, given.model.structure or given.model)
    history = Loading(parts, set(added), PlaneCorrosion(analysis, mesh, parts.reinforcement))
    return PlaneObserver(analysis, history), PlaneStages(history)
