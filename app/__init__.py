"""rcm: assess reinforced concrete from a short program, as in `rcm.run("tunnel.rcm", settlement="30 cm")`.

The names in `__all__` are the whole of the Python API. They load on first use, so that the command starts quickly.
"""

from typing import TYPE_CHECKING

__all__ = [
    "Analysis",
    "Checked",
    "Error",
    "Message",
    "Options",
    "Quantity",
    "Run",
    "StoredResults",
    "Study",
    "Table",
    "Trouble",
    "Verdict",
    "check",
    "open_results",
    "run",
]

if TYPE_CHECKING:
    from .api.calls import Options, check, run
    from .api.results import Checked, Run, Verdict
    from .api.studies import Study, Trouble
    from .api.values import Table
    from .errors import Error, Message
    from .quantity import Quantity
    from .store import Analysis, StoredResults, open_results
else:
    _HOMES = (".errors", ".quantity", ".store", ".api.values", ".api.studies", ".api.results", ".api.calls")

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module 'rcm' has no attribute {name!r}")
        homes = (import_module(home, __name__) for home in _HOMES)
        return next(getattr(home, name) for home in homes if hasattr(home, name))

    def __dir__() -> list[str]:
        return __all__
