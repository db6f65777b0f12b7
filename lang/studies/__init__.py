"""Studies: many cases of one function or program, with each case's analyses solved as it needs them.

A pass over the program only notes the studies that it meets, and gives their findings no content. They are then run,
and the pass is repeated. A case is evaluated in the same way, again after whatever it waited for, so studies nest.
"""

from .agenda import Agenda, Memory, conduct
from .scheduling import Solved, Solving

__all__ = ["Agenda", "Memory", "Solved", "Solving", "conduct"]
