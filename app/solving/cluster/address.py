"""The address of a scheduler, and what can be found wrong with it before Dask is loaded."""

import re
import socket
import time
from importlib.util import find_spec

from ...lang.diagnostics import Diagnostic, Location, ProgramError, printable

_FORM = re.compile(r"(?:(?P<scheme>\w+)://)?(?P<host>[\w.-]+|\[[0-9a-f:.]+\]):(?P<port>[0-9]{1,5})/?", re.IGNORECASE)
_FIX = "give the address that `dask scheduler` prints, such as tcp://HOST:8786"
_STARTING_SECONDS = 2.0
"""A job script may have started the scheduler only a moment ago."""
_ANSWER_SECONDS = 5.0


class Address:
    """Raises `ProgramError` if it is not one, or if the extra is not installed."""

    def __init__(self, text: str) -> None:
        self._place = Location(file=printable(f"--cluster {text}".strip()))
        parts = _FORM.fullmatch(text.strip())
        if not parts or not 0 < int(parts["port"]) < 65536:
            raise self.refusal("this is not an address with a host and a port", _FIX)
        self._scheme = (parts["scheme"] or "tcp").lower()
        self._host, self._port = parts["host"], int(parts["port"])
        if self._scheme not in ("tcp", "tls"):
            raise self.refusal(f"a scheduler is reached by tcp:// or tls://, and not by {self._scheme}://", _FIX)
        if find_spec("distributed") is None:
            fix = 'install rcm with its extra `cluster`, as in: pip install ".[cluster]"'
            raise self.refusal("a cluster needs Dask `distributed`, which is not installed", fix)

    def __str__(self) -> str:
        return f"{self._scheme}://{self._host}:{self._port}"

    def knock(self) -> None:
        """Dask would try in silence until its time was up, and not say why it had failed."""
        deadline = time.monotonic() + _STARTING_SECONDS
        while True:
            try:
                return socket.create_connection((self._host.strip("[]"), self._port), _ANSWER_SECONDS).close()
            except (OSError, UnicodeError) as error:
                if not isinstance(error, ConnectionRefusedError) or time.monotonic() > deadline:
                    why = getattr(error, "strerror", None) or error
                    raise self.refusal(f"the scheduler cannot be reached: {why}", _FIX) from None
            time.sleep(0.2)

    def no_scheduler(self) -> ProgramError:
        return self.refusal("something is at this address, but it does not answer as a Dask scheduler", _FIX)

    def refusal(self, cause: str, fix: str) -> ProgramError:
        return ProgramError([Diagnostic(self._place, cause, fix)])

    def warning(self, cause: str, fix: str) -> Diagnostic:
        return Diagnostic(self._place, cause, fix, severity="warning")
