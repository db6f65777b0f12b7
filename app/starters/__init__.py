"""The programs that `rcm new` writes. Each `.rcm` file in this folder is one, and a `.csv` of its name is its data."""

import os
from pathlib import Path

from ..lang.diagnostics import Diagnostic, Location, ProgramError, file_error

_FOLDER = Path(__file__).parent


def starter_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.rcm"))


def write_starter(name: str, destination: str | None = None) -> list[Path]:
    """Writes the starter to a new file, or under its own name into a folder. Gives its path, then that of its data."""
    program = Path(destination or "")
    if os.path.isdir(program) or (destination or "").endswith(("/", os.sep)):
        program /= f"{name}.rcm"
    files = {program: (_FOLDER / f"{name}.rcm").read_bytes()}
    files |= {program.with_name(data.name): data.read_bytes() for data in _FOLDER.glob(f"{name}.csv")}
    fix = f"give another path, as in `rcm new {name} my_{name}/`"
    # Data that is there already may be anything, and must not pass for the starter's.
    if taken := [path for path in files if os.path.lexists(path)]:
        raise ProgramError(Diagnostic(Location(file=str(path)), "the file already exists", fix) for path in taken)
    for path, content in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                file.write(content)
        except OSError as error:
            cause = f"the file cannot be written: {error.strerror}"
            raise file_error(path, cause, fix) from None
    return list(files)
