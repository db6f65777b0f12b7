"""The entry point of the `rcm` command.

Python exits with 1 on an uncaught error, which here means that a rule failed. So the rest of rcm is imported under a
guard, and a broken installation cannot pass for a verdict.
"""

import atexit
import gc
import sys
from collections.abc import Sequence

from .console.streams import tell, tolerate_any_encoding
from .faults import describe_fault
from .status import Status

_ALLOCATIONS_PER_COLLECTION = 500_000
"""A large survey makes millions of small values that all stay alive. At Python's 700, searching them for garbage takes
as long as the run itself."""


def main(words: Sequence[str] | None = None) -> int:
    """Without `words` it takes the process's own, and treats the process as its own too."""
    if words is None:
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION, 50, 50)
        atexit.register(gc.freeze)
    try:
        tolerate_any_encoding()
        from .commands import dispatch

        return int(dispatch(sys.argv[1:] if words is None else words))
    except KeyboardInterrupt:
        return int(Status.INTERRUPTED)
    except Exception as error:
        tell(f"rcm: error: {describe_fault(error)}")
        return int(Status.INTERNAL_FAULT)
