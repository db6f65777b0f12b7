"""The workers of one run. None is started until there is something to solve."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..solver import ir
from ..working.interrupts import StopRequest

if TYPE_CHECKING:
    from ..lang.diagnostics import Diagnostic
    from .backend import Backend
    from .cluster.address import Address


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _is_slight(analysis: ir.Analysis) -> bool:
    """A small frame that is only put under its loads, as for its modes, is solved sooner than a worker starts."""
    frame = analysis.model.frame
    loaded = all(isinstance(it, ir.Gravity | ir.frames.NodeLoad) for it in analysis.actions)
    return frame is not None and len(frame.members) <= 500 and loaded and not analysis.is_shaken


def is_one_job(analyses: Sequence[ir.Analysis]) -> bool:
    return len(analyses) <= 3 and sum(not _is_slight(each) for each in analyses) <= 1


class Crew:
    def __init__(
        self,
        workers: int | None,
        cluster: Address | None,
        note: Callable[[str], None],
        warn: Callable[[Diagnostic], None],
    ) -> None:
        self.stop = StopRequest()
        self._workers, self._cluster, self._note, self._warn = workers, cluster, note, warn
        self._backend: Backend | None = None

    @property
    def lost(self) -> str | None:
        return self._backend.lost if self._backend else None

    def backend(self, *, for_one: bool = False) -> Backend:
        """A worker is not worth starting `for_one` job. Raises `ProgramError` if a cluster cannot be used."""
        from .backend import InProcess
        from .pool import Pool

        if self._backend is None and self._cluster:
            self._backend = self._connect(self._cluster)
        if self._backend is None:
            size = self._workers or available_cores()
            if for_one or size == 1:
                return InProcess(self.stop)
            self._backend = Pool(size)
        return self._backend

    def dismiss(self) -> None:
        if self._backend:
            self._backend.close()
        if self._cluster and self.lost:
            self._warn(self._cluster.warning(self.lost, "run it again, and it goes on from what is stored"))

    def _connect(self, address: Address) -> Backend:
        address.knock()
        from .cluster.client import Cluster

        cluster = Cluster(address, self._workers, self._note)
        try:
            for warning in cluster.connect():
                self._warn(warning)
        except BaseException:
            cluster.close()
            raise
        return cluster
