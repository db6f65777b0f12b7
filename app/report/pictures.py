"""Figures within the page."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from markupsafe import Markup

from ..faults import describe_fault

if TYPE_CHECKING:
    from matplotlib.figure import Figure

T = TypeVar("T")


def embedded(draw: Callable[[T], "Figure"], subject: T, dpi: int = 200) -> Markup:
    """A figure that cannot be drawn leaves a note in its place, and does not cost the reader the verdicts."""
    from ..figures.style import inline_svg

    try:
        return Markup(inline_svg(draw(subject), dpi))
    except Exception as error:
        return Markup('<p class="alert">This figure could not be drawn, because of {}</p>').format(
            describe_fault(error)
        )
