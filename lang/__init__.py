"""The language: parse, check, evaluate, lower to the IR and judge results. It prints nothing."""

from .assessment import Assessment, Assumption, Curve, Output, Plot, StudyReport, Trouble, Verdict, Working
from .diagnostics import Diagnostic, Location, ProgramError, render
from .program import Program, load
from .session import Reply, Session
from .syntax.parser import is_complete
from .values.core import Value
from .values.export import output_json, tabulate, to_json, verdict_json
from .values.words import show

__all__ = [
    "Assessment",
    "Assumption",
    "Curve",
    "Diagnostic",
    "Location",
    "Output",
    "Plot",
    "Program",
    "ProgramError",
    "Reply",
    "Session",
    "StudyReport",
    "Trouble",
    "Value",
    "Verdict",
    "Working",
    "is_complete",
    "load",
    "output_json",
    "render",
    "show",
    "tabulate",
    "to_json",
    "verdict_json",
]
