"""The calculation report, and the drawing of a model. matplotlib is loaded only if there is a figure to make."""

from pathlib import Path

from ..running import Run
from ..store.atomic import write_atomically
from .drawing import write_drawing
from .page import as_html

__all__ = ["as_html", "write_drawing", "write_report"]


def write_report(run: Run, path: Path) -> None:
    """A run with errors gets a report that says so, which replaces any older one."""
    write_atomically(path, as_html(run))
