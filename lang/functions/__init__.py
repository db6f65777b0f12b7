"""The built-in functions. Design formulas are not among them: those are in the standard library."""

from . import (
    anchorage,
    data,
    dates,
    designs,
    fits,
    fragility,
    instants,
    lists,
    maths,
    motions,
    resampling,
    series,
    sites,
    spectra,
    statistics,
    surveys,
    tables,
)
from .registry import BUILTINS, Builtin, Context

GROUPS = {
    "Numbers": maths,
    "Lists and text": lists,
    "Tables": tables,
    "Cases": designs,
    "Statistics": statistics,
    "Dates": dates,
    "Fits": fits,
    "Series": series,
    "Samples": resampling,
    "Instants": instants,
    "Files": data,
    "Sections and bars": anchorage,
    "Surveys": surveys,
    "Motions": motions,
    "Spectra": spectra,
    "Ground response": sites,
    "Fragility": fragility,
}

__all__ = ["BUILTINS", "GROUPS", "Builtin", "Context"]
