"""The entry point of the `rcm` command.

Python exits with 1 on an uncaught error, which here means that a rule failed. So the rest of rcm is imported under a
guard, and a broken installation cannot pass for a verdict.
"""

import atexit
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from .console.streams import tell, tolerate_any_encoding
from .faults import describe_fault
from .garbage import collect_rarely
from .status import Status


def main(words: Sequence[str] | None = None) -> int:
    if words is None and sys.argv[1:2] in (["run"], ["check"]):
        collect_rarely()
        # The solver holds it to one anyway, and its idle threads would spin while the rest is imported.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        tolerate_any_encoding()
        from .commands import dispatch

        return int(dispatch(sys.argv[1:] if words is None else words))
    except KeyboardInterrupt:
        return int(Status.INTERRUPTED)
    except Exception as error:
        tell(f"rcm: error: {describe_fault(error)}")
        return int(Status.INTERNAL_FAULT)


def command() -> int:
    """`main`, for a process that then ends. Python would spend a twentieth of a second taking numba and scipy apart."""
    status: int | None = None

    @atexit.register  # The first to be registered is the last to run.
    def leave() -> None:
        if status is not None and "numba" in sys.modules:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                with suppress(OSError, ValueError):
                    stream.flush()
            os._exit(status)

    status = main()
    return status
