"""Where in the source a fault lies that the solver found."""

from collections.abc import Sequence

from rcm.solver import ir

from ..diagnostics import Diagnostic, Location
from ..lowering.analysis import Plan
from .blame import blame


def locate(problem: ir.Problem, plans: Sequence[Plan], file: str = "") -> Diagnostic:
    """It is in one of these plans. If nothing says which, it is put down to the whole `file`."""
    found = [(site, plan) for plan in plans if (site := plan.origins.locate(problem))]
    if not found and len(plans) != 1:
        return Diagnostic(Location(file=file), problem.message, problem.fix)
    site, plan = found[0] if found else (plans[0].item.site, plans[0])
    site, notes = blame(site, False)
    return Diagnostic(site.node.span.location, problem.message, problem.fix, (*notes, f"in the analysis `{plan.name}`"))
