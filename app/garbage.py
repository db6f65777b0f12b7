"""When Python searches for garbage.

A large survey makes millions of small values that all stay alive, and searching them takes as long as the run itself.
The solver is the opposite case: its garbage is a few objects that hold large arrays.
"""

import atexit
import gc

_USUAL = gc.get_threshold()
_RARELY = 10_000_000


def collect_rarely() -> None:
    """Only for a process that ends with its command."""
    gc.set_threshold(_RARELY)
    atexit.register(gc.freeze)


def collects_rarely() -> bool:
    return gc.get_threshold()[0] == _RARELY


def collect_as_usual() -> None:
    """What has been made so far, which is mostly modules, is not searched again."""
    if collects_rarely():
        gc.freeze()
        gc.set_threshold(*_USUAL)
