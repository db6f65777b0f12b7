"""The version that every stored file carries, and the names of those files."""

import hashlib
from pathlib import Path

from ..solver import ir
from ..solver.version import solver_version

FORMAT = 1
RECORD = "latest-run.json"


class Unreadable(Exception):
    """The bytes are not a whole stored file of a format that this release knows."""

    def __init__(self, cause: str, fix: str = "run the program again") -> None:
        super().__init__(cause)
        self.fix = fix


def check_format(found: object) -> None:
    if type(found) is not int or found < 1:
        raise Unreadable("it is damaged: it does not state its format")
    if found > FORMAT:
        cause = f"it is in format {found}, from a newer rcm, and this one reads formats up to {FORMAT}"
        raise Unreadable(cause, "upgrade rcm")


def result_key(analysis: ir.Analysis) -> str:
    return key_of(ir.digest(analysis))


def key_of(digest: str) -> str:
    return hashlib.sha256(f"{FORMAT} {digest} {solver_version()}".encode()).hexdigest()[:32]


def flaw_path(folder: Path, key: str) -> Path:
    return folder / "results" / f"{key}.fault.json"


def result_path(folder: Path, key: str, finished: bool) -> Path:
    return folder / "results" / f"{key}{'' if finished else '.unfinished'}.npz"
