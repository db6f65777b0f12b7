"""The record of the latest run in an output folder, and the files that belong to that run alone.

A run first removes the files that the record lists, and lists each of its own before writing it. So whenever it ends
or is killed, no file of an earlier run is left to pass for its own, and a file that rcm did not write is never removed.
"""

import json
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import lang
from ..lang.values.core import Boolean, List, Quantity, Text
from ..solver import ir
from .folder import OutputFolder, reason
from .format import FORMAT, RECORD, result_key

_OURS = re.compile(r"report\.html|(curves|tables|fields)/[\w~-]+(\.\w+)+")


class LatestRun:
    """`program` is None if it did not load."""

    def __init__(
        self, folder: OutputFolder, path: Path, settings: Mapping[str, str], program: lang.Program | None
    ) -> None:
        self.path, self._folder = folder.path, folder
        self._inputs = {os.path.realpath(each) for each in (program.inputs if program else ())}
        self._files: list[str] = []
        self._analyses: dict[str, dict[str, Any]] = {
            name: {
                "name": name,
                "key": result_key(analysis),
                "digest": ir.digest(analysis),
                "finished": False,
                "stopped": None,
            }
            for name, analysis in (program.analyses if program else {}).items()
        }
        self._cases: list[Mapping[str, Any]] = []
        parameters = program.parameters if program else {}
        self._facts = {
            "program": str(path),
            "settings": dict(settings),
            "parameters": {name: _parameter(value) for name, value in parameters.items()},
        }

    def begin(self) -> None:
        self._files = [name for name in self._earlier_files() if not self._remove(self.path / name)]
        self._save()

    def write(self, files: Mapping[str, bytes]) -> dict[str, Path]:
        """Takes files by their names within the folder, and gives the paths of those that were written."""
        if not files:
            return {}
        paths = {name: self.path / name for name in files}
        paths = {name: path for name, path in paths.items() if not self._is_input(path)}
        self._files += [name for name in paths if name not in self._files]
        self._save()
        return {name: path for name, path in paths.items() if self._folder.write(path, files[name])}

    def end(self, exit_status: int, stopped: Mapping[str, str | None], cases: Iterable[Mapping[str, Any]]) -> None:
        """`stopped` says why each analysis did not finish, or is None. `cases` are entries like those of analyses."""
        self._cases = list(cases)
        for name, why in stopped.items():
            self._analyses[name] |= {"finished": why is None, "stopped": why}
        self._save(exit_status)

    def _save(self, exit_status: int | None = None) -> None:
        analyses = {"analyses": list(self._analyses.values()), "case_analyses": self._cases}
        progress = {"exit_status": exit_status, **analyses, "files": self._files}
        record = json.dumps({"format": FORMAT, **self._facts, **progress}, indent=1, allow_nan=False)
        if not self._folder.write(self.path / RECORD, record.encode()):
            # On a full disk, no record is better than the last run's.
            with suppress(OSError):
                (self.path / RECORD).unlink()

    def _earlier_files(self) -> Iterable[str]:
        try:
            return list(filter(_OURS.fullmatch, json.loads((self.path / RECORD).read_bytes())["files"]))
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            return ()

    def _is_input(self, path: Path) -> bool:
        if found := os.path.realpath(path) in self._inputs:
            self._folder.warn(path, "the program reads this file, so it is not replaced", "choose another --out")
        return found

    def _remove(self, path: Path) -> bool:
        if os.path.realpath(path) in self._inputs:
            return False
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            cause = f"this file is an earlier run's, and cannot be removed: {reason(error)}"
            self._folder.warn(path, cause, "close it if it is open in another program, and run again")
            return False
        return True


def _parameter(value: lang.Value) -> dict[str, Any]:
    """Anything larger than a list of plain values, such as a survey, is only described."""
    entry = value.sample if isinstance(value, List) else value
    content = lang.to_json(value) if isinstance(entry, Quantity | Text | Boolean) else {}
    return {"text": lang.show(value), **content}
