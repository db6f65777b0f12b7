"""What is told of a run while it goes on."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..lang.diagnostics import Diagnostic
    from ..solver.results import Progress
    from .pace import Pace


class Watcher:
    """Hears how a run goes, always on the thread that runs it. This one does nothing about it."""

    def began(self, count: int) -> None:
        """`count` of the program's own analyses are about to be solved."""

    def studied(self, pace: Pace) -> None:
        """Studies have begun, or one of their cases is over. `pace` stays up to date."""

    def advanced(self, name: str, progress: Progress) -> None:
        """An analysis made a step, or is compiling. Workers tell of a few steps a second at most."""

    def ended(self, name: str) -> None:
        """An analysis is over, finished or not."""

    def closed(self) -> None:
        """Nothing is being solved any more."""

    def noted(self, text: str) -> None:
        """Why nothing seems to happen."""

    def warned(self, warning: Diagnostic) -> None:
        """There is something to tell the user that does not stop the run."""
