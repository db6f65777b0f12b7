"""The built-in functions. Design formulas are not among them: those are in the standard library."""

from . import data, instants, lists, maths, sampling, series
from .registry import BUILTINS, Builtin, Context

GROUPS = {
    "Numbers": maths,
    "Lists, tables and text": lists,
    "Series": series,
    "Samples": sampling,
    "Instants": instants,
    "Files": data,
}

__all__ = ["BUILTINS", "GROUPS", "Builtin", "Context"]
