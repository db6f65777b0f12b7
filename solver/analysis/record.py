"""Keeps the converged steps of an analysis."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from .. import ir
from ..ir.voxels import Voxels
from ..results import Arrays, Floats, Result
from . import notes
from .loads import StageLoads
from .stages import Stages
from .stepping import Run, Step
from .stops import Watch


class Seen(NamedTuple):
    """The readings of a step, and how the structure has collapsed, if it has. `of_run` are those of its whole run.

    While it is `cracking`, it may shed load and recover.
    """

    values: dict[str, float]
    collapse: str | None = None
    of_run: dict[str, Floats] | None = None
    cracking: bool = False


class Observer(Protocol):
    """Reads one kind of model. `loading` is of that kind."""

    has_bars: bool

    def begin(self, stage: ir.Stage, loading: Any, last: dict[str, float]) -> None: ...

    def see(self, step: Step, loading: Any, time: float) -> Seen: ...

    def gives_way(self, jump: Floats) -> str | None:
        """How the structure has collapsed, if it has, when its displacements jump by so much."""

    def arrays(self) -> Arrays: ...

    def notes(self, fields: Arrays) -> list[str]: ...


class Record:
    def __init__(self, analysis: ir.Analysis) -> None:
        self.analysis, self._units = analysis, ir.series_units(analysis)
        read = [name for probe in analysis.probes for name in ir.series_of(probe)]
        self._last = dict.fromkeys([*self._units, *read], 0.0)
        for probe in analysis.probes:
            self._last |= probe.at_rest() if isinstance(probe, Voxels) else {}
        self._rows, self._stages = [np.fromiter(self._last.values(), float)], [0]
        self._source: tuple[Observer, Stages[Any]] | None = None
        self._stage, self._progress, self._snaps = 0, 0.0, 0
        self._remarks: list[str] = []
        # The ground's acceleration ends with the shaking. The energies keep their last values.
        self._still = dict.fromkeys(ir.GROUND_SERIES if analysis.is_shaken else (), 0.0)
        self.collapsed: str | None = None

    @property
    def steps(self) -> int:
        return len(self._stages) - 1

    def watch(self, observer: Observer, stages: Stages[Any]) -> None:
        self._observer, self._source = observer, (observer, stages)

    def begin(self, index: int, loading: StageLoads, displacement: Floats) -> None:
        stage, columns = self.analysis.stages[index], list(self._last)
        self._stage, self._progress, self._began = index, 0.0, self._last["time"]
        self._observer.begin(stage, loading, self._last)
        self._displacement = displacement
        self._watches = [
            Watch(
                stop,
                np.vstack(self._rows)[:, columns.index(stop.probe)].tolist(),
                self._units[stop.probe] in ("N", "N*m"),
                loading.paths,
                self._observer.has_bars,
            )
            for stop in stage.until
        ]

    def add(self, step: Step, loading: StageLoads) -> bool:
        """Whether the stage is to end here."""
        if step.relaxed and self.collapses_to(step.balance.displacement):
            return True
        stage, self._displacement = self.analysis.stages[self._stage], step.balance.displacement
        time = self._began + step.progress * stage.duration
        read, collapse, of_run, cracking = self._observer.see(step, loading, time)
        values = self._last | read | (step.moving.series if step.moving else self._still)
        values["time"], values["residual"] = time, step.balance.residual
        row = np.fromiter(values.values(), float)
        of_run = (of_run or {}) | (step.moving.of_run if step.moving else {})
        self._rows.append(self._rows_of(step.run, row, of_run) if step.run else row)
        self._stages += [self._stage] * (len(step.run.progress) if step.run else 1)
        self._last, self._progress, self._snaps = values, step.progress, self._snaps + step.relaxed
        if collapse:
            self.collapsed = f"{step.progress * stage.duration:.2f} s into stage `{stage.name}`, {collapse}"
        met = [watch for watch in self._watches if watch.is_met(values[watch.stop.probe], step, cracking)]
        self._remarks += [f"stage `{stage.name}` ended because {watch.remark}" for watch in met if watch.remark]
        return bool(met or self.collapsed)

    def collapses_to(self, displacement: Floats) -> bool:
        """Whether a jump from the last step to there is a collapse, in a stage that was to stop at failure."""
        stage = self.analysis.stages[self._stage]
        if any(isinstance(stop, ir.Falls | ir.PastPeak) for stop in stage.until) and (
            how := self._observer.gives_way(displacement - self._displacement)
        ):
            self.collapsed = f"{self._progress:.1%} through stage `{stage.name}`, after step {self.steps}, {how}"
        return bool(self.collapsed)

    def _rows_of(self, run: Run, last: Floats, read: dict[str, Floats]) -> Floats:
        rows, columns = np.tile(last, (len(run.progress), 1)), list(self._last)
        times = self._began + run.progress * self.analysis.stages[self._stage].duration
        for name, values in (read | {"time": times, "residual": run.residual}).items():
            rows[:, columns.index(name)] = values
        return rows

    def where(self) -> str:
        name = self.analysis.stages[self._stage].name
        return f"stopped {self._progress:.1%} through stage `{name}`, after step {self.steps}"

    def result(self) -> Result:
        # Ctrl-C can fall between the two appends of a step.
        series = dict(zip(self._last, np.vstack(self._rows)[: len(self._stages)].T.copy(), strict=True))
        series = {name: series[name] for name in self._units}
        remarks, fields = [*notes.on_snaps(self._snaps), *notes.on_energy(series), *self._remarks], Arrays()
        if self._source:
            observer, stages = self._source
            fields = stages.fields | observer.arrays()
            remarks = [*observer.notes(fields), *remarks, *stages.notes]
        stage = np.array(self._stages, dtype=np.int64)
        return Result(
            series=series, stage=stage, seconds=0.0, collapsed=self.collapsed, notes=tuple(remarks), fields=fields
        )
