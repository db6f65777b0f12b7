"""Reads the IR's probes from a committed state."""

from .places import is_held
from .readers import Readers

__all__ = ["Readers", "is_held"]
