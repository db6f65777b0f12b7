"""The sections on what went in: parameters, assumed values, the program's text, and the files that were read."""

import platform
from importlib.metadata import version

from ..lang import show
from ..lang.assumed import assumed
from ..lang.values.core import Missing
from ..running import Run
from ..solver.version import solver_version
from .studies import specimens

_MOST_VALUES = 6


def parameters(run: Run) -> dict[str, object] | None:
    if not (program := run.program) or not (values := program.parameters):
        return None
    nodes = program.declared_parameters
    return {
        "rows": [
            (name, value, program.settings.get(name), nodes[name].value.span.text, nodes[name].span.doc)
            for name, value in values.items()
        ]
    }


def assumptions(run: Run) -> dict[str, object] | None:
    """Declarations share their rows if they assume the same, or have one name, as a template gives each specimen."""
    owners: dict[str, dict[tuple[str, str], dict[str, None]]] = {}
    plans = (run.program.plans if run.program else {}) | {each.plan.name: each.plan for each in specimens(run)}
    for each in assumed(list(plans.values())):
        if not isinstance(each.value, Missing):
            owners.setdefault(each.owner, {}).setdefault((each.field, each.basis), {})[show(each.value)] = None
    alike: dict[tuple[tuple[str, str, str], ...], list[str]] = {}
    for owner, fields in owners.items():
        rows = tuple((field, _listed(list(values)), basis) for (field, basis), values in fields.items())
        alike.setdefault(rows, []).append(owner)
    return (
        {
            "owners": {_listed(names): rows for rows, names in alike.items()},
            "of_cases": bool(run.program and plans.keys() - run.program.analyses.keys()),
        }
        if alike
        else None
    )


def _listed(values: list[str]) -> str:
    more = f", and {len(values) - _MOST_VALUES} more" if len(values) > _MOST_VALUES else ""
    return ", ".join(values[:_MOST_VALUES]) + more


def program(run: Run) -> dict[str, object] | None:
    return {"sources": run.program.sources} if run.program else None


def files(run: Run) -> dict[str, object]:
    software = {"rcm": version("rcm"), "Python": f"{platform.python_version()} on {platform.system()}"}
    if run.outcomes or run.case_analyses:
        software |= {"solver": solver_version(), **{name: version(name) for name in ("numpy", "scipy", "numba")}}
    return {"software": software, "fingerprints": run.program.fingerprints if run.program else ()}
