"""A verdict as a hand calculation: each formula, the same with its numbers put in, and its result."""

from .replay import hand_calculation
from .steps import Band, Calculation, Input, Line

__all__ = ["Band", "Calculation", "Input", "Line", "hand_calculation"]
