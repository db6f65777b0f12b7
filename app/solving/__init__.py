"""Getting results for analyses: from the output folder, in this process, from local workers or from a cluster."""

from .cases import CaseSolving
from .crew import available_cores
from .outcomes import CaseAnalysis, Outcome
from .pace import Pace
from .solver import Solver
from .watcher import Watcher

__all__ = ["CaseAnalysis", "CaseSolving", "Outcome", "Pace", "Solver", "Watcher", "available_cores"]
