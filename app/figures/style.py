"""What every figure shares: its width, its fonts, and that a user's text is never read as markup."""

import base64
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from PIL import Image

WIDTH = 500.0
"""In points: the text width of an A4 page."""
FONT_SIZE = 8.0
INK, FAINT, ALARM = "#1d2329", "#8a939c", "#b3261e"
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#555555")
"""After Okabe and Ito, for readers with any kind of colour vision."""

NO_GLYPH = "Glyph .* missing from"
"""How matplotlib warns that no font has a character."""

_JAPANESE = (
    *("Yu Gothic", "Meiryo", "BIZ UDGothic", "MS Gothic"),  # Windows
    *("Hiragino Sans", "Hiragino Kaku Gothic ProN", "Hiragino Maru Gothic Pro", "Arial Unicode MS"),  # macOS
    *("Noto Sans CJK JP", "Noto Sans JP", "Source Han Sans JP", "IPAexGothic", "IPAPGothic", "IPAGothic"),
    *("TakaoPGothic", "VL PGothic", "Droid Sans Fallback"),
)


class Sheet(Figure):
    """A notebook shows a plain `Figure` only once pyplot has been imported."""

    def _repr_png_(self) -> bytes:
        return as_file(self, "png")


@cache
def font_families() -> list[str]:
    """matplotlib takes each character from the first of these that has it."""
    if not _japanese():
        # matplotlib lists the system's fonts only once, so it does not know of any that was installed since.
        listed = {font.fname for font in font_manager.fontManager.ttflist}
        for path in set(font_manager.findSystemFonts()) - listed:
            with suppress(OSError, RuntimeError, ValueError):
                font_manager.fontManager.addfont(path)
    return ["DejaVu Sans", *_japanese()[:1]]


def _japanese() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [name for name in _JAPANESE if name in installed]


@contextmanager
def styled() -> Iterator[None]:
    """Text takes these settings when it is made. The user's own matplotlibrc is set aside, as it may ask for TeX."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {"font.family": font_families(), "font.size": FONT_SIZE, "text.parse_math": False, "text.color": INK}
        )
        yield


def sheet(height: float) -> Figure:
    return Sheet(figsize=(WIDTH / 72, height / 72))


@styled()
def as_file(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """PNG, PDF or SVG. Text in an SVG stays text, so the viewer's fonts draw what matplotlib's lack."""
    content = io.BytesIO()
    with warnings.catch_warnings():
        if kind == "svg":
            warnings.filterwarnings("ignore", NO_GLYPH)
            matplotlib.rcParams["svg.fonttype"] = "none"
        figure.savefig(content, format=kind, dpi=dpi)
    return content.getvalue()


def inline_svg(figure: Figure, dpi: int = 200) -> str:
    """For an HTML page, where ids must not repeat. Those that are referred to are random, and the rest are dropped."""
    text = as_file(figure, "svg", dpi).decode()
    text = re.sub(r"<metadata>.*?</metadata>|<style.*?</style>", "", text[text.index("<svg") :], flags=re.DOTALL)
    text = re.sub(r'(<image xlink:href="data:image/png;base64,)([^"]*)', lambda it: it[1] + _paletted(it[2]), text)
    return re.sub(r"\n\s*", " ", re.sub(r'<g id="[^"]*"', "<g", text))


def _paletted(encoded: str) -> str:
    """A drawing has few colours, and as a PNG with a palette it is a quarter of the size."""
    content = io.BytesIO()
    Image.open(io.BytesIO(base64.b64decode(encoded))).quantize(method=Image.Quantize.FASTOCTREE).save(content, "png")
    return base64.b64encode(content.getvalue()).decode()
