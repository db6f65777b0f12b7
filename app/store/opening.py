"""Opening stored results, with no program and whichever release wrote them."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import refusal
from ..lang.diagnostics import printable
from ..lang.spelling import listing
from ..lang.units import parse_unit
from ..quantity import from_si
from .analysis import Analysis, analysis_of
from .archive import Archived, unpack
from .folder import reason
from .format import RECORD, Unreadable, check_format, result_path

_KEY = re.compile(r"\w+")


class _CaseAnalyses(Mapping[str, Analysis]):
    """There may be thousands, so each is read when it is asked for."""

    def __init__(self, found: Iterable[tuple[Mapping[str, Any], Path | None]], record: Path) -> None:
        self._found, self._record = {entry["name"]: (entry, file) for entry, file in found}, record

    def __getitem__(self, name: str) -> Analysis:
        entry, file = self._found[name]
        with _reading(self._record):
            return _analysis(entry, file)

    def __contains__(self, name: object) -> bool:
        return name in self._found

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def __repr__(self) -> str:
        return printable(f"<analyses of cases: {listing(list(self), most=4) if self else 'none'}>")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StoredResults:
    """The `analyses` of the latest run in a folder, or the one analysis of a file.

    `settings` are the parameters that the run was given, as text. `exit_status` is None if it was killed or is still
    going, or if no run is on record. `others` are the folder's other results, which `open_results` opens one by one.
    `case_analyses` are those of the latest run's studies.
    """

    path: Path
    analyses: Mapping[str, Analysis] = field(default_factory=dict)
    case_analyses: Mapping[str, Analysis] = field(default_factory=dict)
    program: str | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    exit_status: int | None = None
    others: tuple[Path, ...] = ()

    def __repr__(self) -> str:
        ending = "was killed or is still going" if self.exit_status is None else f"ended with {self.exit_status}"
        lines = [f"Stored results in {self.path}"]
        lines += [f"  The latest run, of {self.program}, {ending}"] if self.program else []
        lines += [f"  {name} = {value}" for name, value in self.parameters.items()]
        lines += [f"  {analysis!r}" for analysis in self.analyses.values()]
        lines += [f"  Analyses of cases, in .case_analyses: {len(self.case_analyses)}"] if self.case_analyses else []
        lines += [f"  Results of other runs, in .others: {len(self.others)}"] if self.others else []
        return "\n".join(map(printable, lines))


def open_results(path: str | PathLike[str]) -> StoredResults:
    """Opens an output folder, or one `.npz` file in it. Raises `rcm.Error` if any of it cannot be read."""
    path = Path(path)
    if not os.path.isdir(path):
        kept = _archived(path)
        return StoredResults(path=path, analyses={kept.name: analysis_of(kept.name, kept)})
    files = sorted(path.glob("results/*.npz"))
    if not os.path.exists(path / RECORD):
        if not files:
            raise refusal("the folder holds no stored results", "give an output folder, such as tunnel.out", path)
        return StoredResults(path=path, others=tuple(files))
    with _reading(path / RECORD):
        record = json.loads((path / RECORD).read_bytes())
        check_format(record["format"])
        found = [(entry, _file_of(path, entry)) for entry in record["analyses"]]
        of_cases = [(entry, _file_of(path, entry)) for entry in record.get("case_analyses", ())]
        return StoredResults(
            path=path,
            case_analyses=_CaseAnalyses(of_cases, path / RECORD),
            analyses={entry["name"]: _analysis(entry, file) for entry, file in found},
            program=record["program"],
            parameters={name: _parameter(data) for name, data in record["parameters"].items()},
            settings=dict(record["settings"]),
            exit_status=record["exit_status"],
            others=tuple(sorted(set(files) - {file for _, file in found + of_cases})),
        )


def _file_of(folder: Path, entry: Mapping[str, Any]) -> Path | None:
    if not _KEY.fullmatch(entry["key"]):
        raise Unreadable("it is damaged")
    finished, unfinished = (result_path(folder, entry["key"], state) for state in (True, False))
    # A run that was killed had no time to note what it had finished.
    if entry["finished"] or (entry["stopped"] is None and finished.exists()):
        return finished
    return unfinished if unfinished.exists() else None


def _analysis(entry: Mapping[str, Any], file: Path | None) -> Analysis:
    if file is None:
        return Analysis(name=entry["name"], stopped=entry["stopped"] or "the run left no result for it")
    kept = _archived(file)
    if kept.digest != entry["digest"]:
        raise refusal("the file cannot be opened: it belongs to another analysis", "run the program again", file)
    return analysis_of(entry["name"], kept)


def _archived(path: Path) -> Archived:
    with _reading(path):
        return unpack(path.read_bytes())


def _parameter(data: Mapping[str, Any]) -> Any:
    content = data.get("values", data.get("value", data["text"]))
    return from_si(content, parse_unit(data["unit"]).dimension) if "unit" in data else content


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise refusal("there is no such file or folder", None, path) from None
    except OSError as error:
        raise refusal(f"the file cannot be opened: {reason(error)}", None, path) from None
    except Unreadable as error:
        raise refusal(f"the file cannot be opened: {error}", error.fix, path) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise refusal("the file cannot be opened: it is damaged", "run the program again", path) from None
