"""Puts sections together as one HTML page.

To add a section, write a function from a `Run` to what its template needs, add the template, and list both in `REPORT`.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import cache
from importlib.metadata import version
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from ..lang import render, show
from ..lang.diagnostics import printable
from ..lang.units import format_number
from ..running import Run
from . import analyses, inputs, model_error, outputs, studies, verdicts


class Section(NamedTuple):
    """`name` is that of its template and its anchor. It is left out if `gather` gives nothing."""

    name: str
    title: str
    gather: Callable[[Run], Mapping[str, object] | None]


ASSUMPTIONS = Section("assumptions", "Assumed values", inputs.assumptions)
PARAMETERS = Section("parameters", "Parameters", inputs.parameters)
FILES = Section("files", "Version and input files", inputs.files)
REPORT = (
    Section("verdicts", "Verdicts", verdicts.summary),
    Section("outputs", "Outputs", outputs.outputs),
    Section("studies", "Studies", studies.studies),
    Section("model_error", "Model error", model_error.model_error),
    PARAMETERS,
    ASSUMPTIONS,
    Section("analyses", "Models and results", analyses.models_and_results),
    Section("plots", "Plots", outputs.plots),
    Section("calculations", "Hand calculations", verdicts.calculations),
    Section("convergence", "Convergence", analyses.convergence),
    Section("program", "Program", inputs.program),
    FILES,
)


def as_html(run: Run, sections: Sequence[Section] = REPORT, heading: str = "Calculation report") -> bytes:
    """The page as UTF-8. Its links to CSV files hold if it is kept in the run's output folder."""
    gathered = [(section, data) for section in sections if (data := section.gather(run))]
    page = _environment().get_template("page.html")
    return page.render(
        heading=heading,
        name=run.program.path.name if run.program else "",
        version=version("rcm"),
        made=datetime.now().astimezone().strftime("%Y-%m-%d %H:%M UTC%z"),
        sections=gathered,
    ).encode()


def _plain(value: object) -> object:
    """Escaping leaves control characters, and those that turn text round, which could disguise a figure."""
    if isinstance(value, Markup) or not isinstance(value, str) or value.isprintable():
        return value
    return "\n".join(map(printable, value.split("\n")))


def _with_code(text: str) -> Markup:
    """Messages set names in backticks."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(_plain(text)))))


def _breakable(name: str) -> Markup:
    """A long heading may break after an underscore."""
    return escape(_plain(name)).replace("_", Markup("_<wbr>"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_plain,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(show=show, number=format_number, count="{:,}".format, diagnostic=render)
    environment.filters.update(code=_with_code, breakable=_breakable)
    return environment
