"""A worker process. It reads analyses from its standard input, and writes back their progress and endings.

The end of its input tells it to stop, so it also stops if its parent dies. The pipes carry pickles, which are safe
here because both ends are ours.
"""

import _thread
import gc
import os
import pickle
import queue
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import IO, Any

from ..garbage import collect_as_usual, collect_rarely
from ..solver.results import Listener, Progress
from ..solver.version import solver_version
from .attempt import NoResult, attempt
from .interrupts import StopRequest
from .loading import import_solver

_TELLING_SECONDS = 0.1
_CHANGED = NoResult("rcm's solver was changed on disk after the run began, and two versions are never mixed")


def send(pipe: IO[bytes], message: object) -> None:
    """If the other end has gone, that shows as the end of what `receive` gives."""
    with suppress(OSError):
        pipe.write(pickle.dumps(message))
        pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[Any]:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)


def thinned(listener: Listener, seconds: float) -> Listener:
    """Passes on the first step, each start and end of compiling, and otherwise one step in so many seconds."""
    due, compiling = 0.0, False

    def listen(progress: Progress) -> None:
        nonlocal due, compiling
        if progress.compiling != compiling or time.monotonic() >= due:
            due, compiling = time.monotonic() + seconds, progress.compiling
            listener(progress)

    return listen


def main() -> None:
    # The pipes move off the standard streams, where a library's stray print would corrupt them.
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[tuple[str, bytes] | None] = queue.SimpleQueue()
    stop, version, tell = StopRequest(), solver_version(), partial(send, outbox)

    def read_jobs() -> None:
        for job in receive(inbox):
            jobs.put(job)
        if not stop.made:
            _thread.interrupt_main()
        jobs.put(None)

    # A parent in the background passes on an ignored SIGINT, which would make interrupt_main do nothing.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with stop.listening():
        threading.Thread(target=read_jobs, daemon=True).start()
        collect_rarely()
        import_solver()
        collect_as_usual()
        while job := jobs.get():
            wanted, analysis = job
            listener = thinned(tell, _TELLING_SECONDS)
            tell(attempt(pickle.loads(analysis), listener, stop) if wanted == version else _CHANGED)
            if stop.made:
                break
            # The model's arrays are freed now. What survives is modules and kernels, which need no second look.
            gc.collect()
            gc.freeze()
        os._exit(0)
