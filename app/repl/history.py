"""What was typed in earlier sittings. A history that cannot be read or written is only lost, and never in the way."""

import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path

from platformdirs import user_data_path
from prompt_toolkit.history import FileHistory

from ..console.streams import tell
from ..lang.diagnostics import printable

_RECALLED = 5000


class KeptHistory(FileHistory):
    def __init__(self) -> None:
        self.path = Path(os.environ.get("RCM_DATA_DIR") or user_data_path("rcm", appauthor=False)) / "history"
        super().__init__(self.path)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            # What is typed may be a client's data.
            os.close(os.open(self.path, os.O_CREAT | os.O_APPEND | os.O_WRONLY, 0o600))
        except OSError as error:
            tell(printable(f"note: history is not kept, since {self.path} cannot be written: {error.strerror}"))

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            yield from islice(super().load_history_strings(), _RECALLED)

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            super().store_string(string)
