"""Many records at once: those of a folder as it was downloaded, or those whose names fit a pattern."""

from collections.abc import Callable, Hashable, Sequence
from fnmatch import fnmatchcase
from functools import partial
from itertools import product
from pathlib import Path

from ..errors import ReadError, blaming
from . import read_motion
from .record import Motion, same_direction

Keep = Callable[[Path, Hashable, Callable[[], Motion]], Motion]
"""Reads a file with these options, unless it has been read already."""
MOST_RECORDS = 1_000
_COMPANIONS = (
    ".*", "_*", "~*", "readme*", "licen[cs]e*", "desktop.ini", "thumbs.db",
    *(f"*.{ending}" for ending in ("vt2", "dt2", "md", "pdf", "ps", "png", "jpg", "gif", "html", "rcm", "xlsx")),
    *(f"*.{ending}" for ending in ("zip", "gz", "tgz", "tar")),
)  # fmt: skip
"""What comes with records, and is none: PEER's velocities, displacements and `_SearchResults.csv`; plots; archives."""


def read_motions(
    paths: Sequence[Path], component: str | None, unit: float | None, dt: float | None, keep: Keep
) -> dict[str, Motion]:
    """By the names of their files, or by their whole paths if two names are alike."""
    found: dict[Path, Motion] = {}
    for path in paths:
        files, count = _files_at(path), len(found)
        for file in files or [path]:
            try:
                motion = keep(file, ("among many", component, unit, dt), partial(_read_one, file, component, unit, dt))
            except ReadError as error:
                if files:
                    error.fix = "; ".join(filter(None, [error.fix, 'to leave it out, give a pattern such as "*.AT2"']))
                raise
            if _is_wanted(motion, component) or not (files or component):
                found[file] = motion
        if len(found) == count:
            with blaming(path):
                raise ReadError(f"there is no {'further ' * bool(found)}{component or 'horizontal'} record there")
    distinct = len({file.name for file in found}) == len(found)
    return {file.name if distinct else file.as_posix(): motion for file, motion in found.items()}


def _files_at(path: Path) -> list[Path] | None:
    """In the order of their names, or None if the path is neither a folder nor a pattern."""
    with blaming(path):
        try:
            if not (is_folder := path.is_dir()) and (path.exists() or not set(path.name) & set("*?")):
                return None
            folder, pattern = (path, "*") if is_folder else (path.parent, path.name.lower().replace("[", "[[]"))
            found = [each for each in folder.iterdir() if fnmatchcase(each.name.lower(), pattern) and not each.is_dir()]
        except (OSError, ValueError) as error:
            raise ReadError(f"the folder cannot be read: {getattr(error, 'strerror', error)}".lower()) from None
        kept = [each for each in found if not any(fnmatchcase(each.name.lower(), it) for it in _COMPANIONS)]
        if not kept:
            raise ReadError("there are no records there", fix="folders within it are not searched, nor archives")
        if len(kept) > MOST_RECORDS:
            raise ReadError(f"there are {len(kept):,} files, and the limit is {MOST_RECORDS:,} records")
        return sorted(kept, key=lambda each: (each.name.lower(), each.name))


def _read_one(path: Path, component: str | None, unit: float | None, dt: float | None) -> Motion:
    """Files of several kinds may lie together, so each takes only what it does not settle itself."""
    *fewer, _ = dict.fromkeys(product((None, dt), (None, unit), (None, component)))
    for step, size, direction in fewer:
        try:
            return read_motion(path, direction, size, step)
        except ReadError:
            continue
    return read_motion(path, component, unit, dt)


def _is_wanted(motion: Motion, component: str | None) -> bool:
    """With no `component`, any but a vertical one."""
    if not motion.component:
        return True
    if component:
        return same_direction(component, motion.component) is not False
    return not same_direction("UD", motion.component)
