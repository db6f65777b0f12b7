"""Draws a program's models without solving them."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from ..lang import Program, ProgramError
from ..lang.diagnostics import file_error
from ..lang.spelling import listing, suggest
from ..running import Run
from ..solver import ir
from ..store.atomic import write_atomically
from .analyses import facts
from .page import ASSUMPTIONS, FILES, PARAMETERS, Section, as_html
from .pictures import embedded

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..solver.results import Arrays

_KINDS = (".html", ".svg", ".png", ".pdf")


def write_drawing(program: Program, path: Path, analysis: str | None = None) -> None:
    """A page of every analysis, or an image of one, as the suffix says. It may raise `ProgramError` or `OSError`."""
    suffix = path.suffix.lower()
    names = _chosen(program, path, analysis)
    from ..figures import model

    if suffix != ".html":
        write_atomically(path, _image(model(_picture(program, names[0])), path))
        return
    pictures = ((name, _picture(program, name)) for name in names)
    shown = [(name, facts(program.plans[name], fields), embedded(model, fields)) for name, fields in pictures]
    sections = Section("models", "Models", lambda run: {"shown": shown}), PARAMETERS, ASSUMPTIONS, FILES
    write_atomically(path, as_html(Run(program=program), sections, "Drawing"))


def _image(figure: Figure, path: Path) -> bytes:
    from ..figures.style import NO_GLYPH, as_file

    with warnings.catch_warnings():
        warnings.filterwarnings("error", NO_GLYPH, UserWarning)
        try:
            return as_file(figure, path.suffix.lower()[1:])
        except UserWarning:
            fix = "draw it as .html or .svg, which leave the fonts to the browser, or install a Japanese font"
            raise file_error(path, "no font was found for some character of a name in the drawing", fix) from None


def _chosen(program: Program, path: Path, analysis: str | None) -> list[str]:
    models = program.models
    names, suffix = [name for name, each in models.items() if not each.model.section], path.suffix.lower()
    if suffix not in _KINDS:
        raise file_error(
            path, "a drawing cannot be saved as this kind of file", f"end its name in {listing(_KINDS, 'or')}"
        )
    if not names:
        fix = "add `analysis NAME { model = ...; history = ... }`"
        raise file_error(
            program.path, "the program has no analysis of a structure or ground, so there is no model to draw", fix
        )
    if analysis is not None and analysis not in names:
        raise file_error(program.path, f"the program has no analysis `{analysis}`", suggest(analysis, names, "it has"))
    if analysis is None and suffix != ".html" and len({models[name] for name in names}) > 1:
        example = names[0] if names[0].isidentifier() else f'"{names[0]}"'
        fix = f"choose one, such as `--analysis {example}`, or draw them all in an .html file"
        raise file_error(path, f"an image holds one analysis, and the program has {len(names)}", fix)
    return names if analysis is None else [analysis]


def _picture(program: Program, name: str) -> Arrays:
    from ..solver.picture import picture

    try:
        return picture(program.models[name])
    except ir.ModelError as error:
        raise ProgramError([program.locate(error.problem, name)]) from None
