"""The stored results of an output folder, and what happens when the folder lets us down."""

import json
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from ..lang.diagnostics import Diagnostic, Location, ProgramError
from ..solver import ir
from ..solver.results import Result
from ..solver.version import solver_version
from ..working.flaw import Flaw
from .archive import archived, pack, unpack
from .atomic import write_atomically
from .format import FORMAT, Unreadable, flaw_path, key_of, result_key, result_path


class OutputFolder:
    """Once solving has begun, a fault of the disk never ends a run or hides its answer: it is passed to `warn`.

    If the folder cannot be written at all, that is an error when it is `required`, and otherwise a warning.
    """

    def __init__(self, path: Path, warn: Callable[[Diagnostic], None], required: bool = False) -> None:
        self.path = path
        self._tell, self._required = warn, required
        self._warned_of_writing = False

    def prepare(self) -> bool:
        """Makes the folder and says whether it can be written."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.path).close()
        except OSError as error:
            why = "it is a file" if os.path.isfile(self.path) else reason(error)
            cause = f"the output folder cannot be written: {why}"
            fix = "choose another with --out"
            if self._required:
                raise ProgramError([Diagnostic(Location(file=str(self.path)), cause, fix)]) from None
            if not self._warned_of_writing:
                self.warn(self.path, f"{cause}. Nothing will be stored", fix)
            self._warned_of_writing = True
            return False
        return True

    def finished_result(self, analysis: ir.Analysis) -> Result | None:
        return self._result(ir.digest(analysis), finished=True)

    def settled(self, digest: str) -> Result | Flaw | None:
        """What solving would only give again: a result that finished or did not converge, or the model's fault."""
        result = self._result(digest, finished=True) or self._result(digest, finished=False)
        return result if result and not result.interrupted else self._flaw(digest)

    def _flaw(self, digest: str) -> Flaw | None:
        """It is soon found again, so a damaged one is not worth a warning."""
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            kept = json.loads(flaw_path(self.path, key_of(digest)).read_bytes())
            flaw = Flaw(**kept["fault"])
            if kept["digest"] == digest and isinstance(flaw.message, str) and (flaw.part or 0) >= 0:
                return flaw
        return None

    def _result(self, digest: str, finished: bool) -> Result | None:
        path = result_path(self.path, key_of(digest), finished)
        try:
            kept = unpack(path.read_bytes())
            if (kept.digest, kept.solver) != (digest, solver_version()):
                raise Unreadable("it belongs to another analysis or another version of rcm")
            if finished and not kept.result.finished:
                raise Unreadable("its analysis did not finish")
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, Unreadable) as error:
            self.warn(path, f"the stored result cannot be used: {reason(error)}. It is solved again")
            if isinstance(error, Unreadable):
                with suppress(OSError):
                    path.replace(path.with_suffix(".damaged"))
            return None
        return kept.result

    def save_result(self, name: str, analysis: ir.Analysis, result: Result) -> None:
        key = result_key(analysis)
        unfinished = result_path(self.path, key, finished=False)
        if not result.finished and result.steps < _steps_kept(unfinished):
            return
        saved = self.write(result_path(self.path, key, result.finished), pack(archived(name, analysis, result)))
        if saved and result.finished:
            with suppress(OSError):
                unfinished.unlink()

    def save_flaw(self, digest: str, flaw: Flaw) -> None:
        kept = {"format": FORMAT, "digest": digest, "fault": asdict(flaw)}
        self.write(flaw_path(self.path, key_of(digest)), json.dumps(kept).encode())

    def write(self, path: Path, content: bytes) -> bool:
        try:
            write_atomically(path, content)
        except (OSError, UnicodeError) as error:
            if not self._warned_of_writing:
                self.warn(path, f"the file was not written: {reason(error)}. The answers given here are not affected")
            self._warned_of_writing = True
            return False
        return True

    def warn(self, path: Path, cause: str, fix: str | None = None) -> None:
        self._tell(Diagnostic(Location(file=str(path)), cause, fix, severity="warning"))


def _steps_kept(path: Path) -> int:
    try:
        return unpack(path.read_bytes()).result.steps
    except (OSError, Unreadable):
        return 0


def reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)
