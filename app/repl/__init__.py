"""The prompt: takes statements and commands from a terminal or a pipe, and feeds them to the language's session."""

import os
import sys
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from ..console.streams import is_terminal
from ..status import Status
from .commands import obey
from .conversation import Conversation
from .piped import read_pipe


def converse(
    file: str | None, settings: Mapping[str, str], *, out: Path | None, workers: int | None, cluster: str | None
) -> Status:
    """On a terminal the status is 0. Piped input is a script, and ends with the gravest status of its statements."""
    talk = Conversation(out, workers, cluster, interactive=is_terminal(sys.stdin))
    if cluster is not None:
        talk.solver.reach_cluster()
    if file is not None:
        talk.attempt(partial(talk.load, Path(file), settings))
    elif settings:
        talk.attempt(partial(talk.session.set, settings))
    if not talk.interactive:
        return read_pipe(talk, partial(obey, talk))
    from .terminal import read_terminal

    # Line editing draws on the terminal, so it needs one that answers go to as well.
    editing = is_terminal(sys.stdout) and os.environ.get("TERM") not in ("dumb", "unknown")
    read_terminal(talk, partial(obey, talk), editing=editing)
    return Status.OK
