"""Takes an analysis through its stages, and records each converged step."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from .. import ir
from ..kernels import on_compile
from ..mesh.planning import in_order
from ..results import Listener, Progress, Result
from ..stall import RunawayError, StallError
from ..stopwatch import Stopwatch
from ..threads import one_blas_thread
from .record import Observer, Record
from .section import solve_section
from .stages import Stages

SetUp = Callable[[ir.Analysis], tuple[Observer, Stages[Any]]]


def _set_up_of(model: ir.Model) -> SetUp:
    """Only what the model needs is imported, and so loaded or compiled."""
    if model.frame:
        from .frame import set_up as set_up_frame

        return set_up_frame
    if model.solid:
        from .solid import set_up as set_up_solid

        return set_up_solid
    from .plane.setting_up import set_up

    return set_up


def _run(analysis: ir.Analysis, record: Record, listener: Listener, watch: Stopwatch) -> None:
    with watch.paused():
        set_up = _set_up_of(analysis.model)
    observer, stages = set_up(analysis)
    record.watch(observer, stages)
    for index, stage in enumerate(in_order(analysis).stages):
        try:
            loading = stages.begin(stage)
        except RunawayError:
            # It was coming to rest. In a plane model, what runs away may be the ground and not the structure.
            if not analysis.model.frame:
                raise
            record.collapsed = f"after stage `{analysis.stages[index - 1].name}`, it cannot stand under its weight"
            return
        record.begin(index, loading, stages.displacement)
        try:
            for step in stages.steps(stage, loading):
                stop, fraction = record.add(step, loading), (index + step.progress) / len(analysis.stages)
                listener(Progress(stage=stage.name, fraction=fraction, steps=record.steps))
                if stop:
                    break
        except RunawayError as runaway:
            if not record.collapses_to(runaway.displacement):
                raise
        if record.collapsed:
            return
        stages.end(loading)
    if analysis.modes:
        stages.fields |= stages.modes(int(analysis.modes))


def solve(analysis: ir.Analysis, listener: Listener | None = None) -> Result:
    """Raises `ModelError` if the model is at fault. A stall or Ctrl-C gives the steps done so far."""
    if problems := ir.validate(analysis):
        raise ir.ModelError(problems[0])
    watch, record, tell = Stopwatch(), Record(analysis), listener or (lambda progress: None)
    stopped, interrupted = None, False
    compiling = Progress(stage=analysis.stages[0].name, fraction=0.0, steps=0, compiling=True)
    try:
        with watch.without_loading(), one_blas_thread(), on_compile(lambda: tell(compiling)), np.errstate(all="ignore"):
            if analysis.model.section and isinstance(bend := analysis.stages[0].actions[0], ir.Bend):
                return replace(solve_section(analysis.model.section, bend), seconds=watch.seconds)
            _run(analysis, record, tell, watch)
    except StallError as stall:
        stopped = f"{record.where()}: {stall}"
    except KeyboardInterrupt:
        stopped, interrupted = f"{record.where()}: interrupted", True
    return replace(record.result(), seconds=watch.seconds, stopped=stopped, interrupted=interrupted)
