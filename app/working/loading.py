"""Importing the solver, which is most of the time that a short analysis takes."""

import sys
from importlib import import_module, util

from ..garbage import collects_rarely

_UNUSED = "f2py", "testing"
"""Parts of numpy that scipy imports only because it copies every name in numpy."""


def _defer(name: str) -> None:
    """It is imported once anything in it is read."""
    if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
        spec.loader = util.LazyLoader(spec.loader)
        sys.modules[spec.name] = module = util.module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(sys.modules["numpy"], name, module)


def import_solver() -> None:
    """Call it before `collect_as_usual`: to search for garbage meanwhile would take a fifth as long again."""
    # Only a process of rcm's own collects rarely, and a user's numpy is left as it is.
    for name in _UNUSED if collects_rarely() else ():
        _defer(name)
    import_module("rcm.solver.analysis")
