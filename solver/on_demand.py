"""The parts of scipy that few analyses need. Each is imported when first called: together they take half a second."""

from importlib import import_module
from typing import Any


def _later(module: str, name: str) -> Any:
    return lambda *given, **named: getattr(import_module(f"scipy.{module}"), name)(*given, **named)


KDTree: Any = _later("spatial", "KDTree")
bicgstab: Any = _later("sparse.linalg", "bicgstab")
brentq: Any = _later("optimize", "brentq")
connected_components: Any = _later("sparse.csgraph", "connected_components")
exprel: Any = _later("special", "exprel")
i0e: Any = _later("special", "i0e")
label: Any = _later("ndimage", "label")
spilu: Any = _later("sparse.linalg", "spilu")
splu: Any = _later("sparse.linalg", "splu")
trapezoid: Any = _later("integrate", "trapezoid")
