"""Redraws the README's picture from programs/tunnel.rcm: `uv run python docs/picture.py`."""

import io
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image, ImageOps

import rcm

DOCS = Path(__file__).parent


def as_image(figure: Figure) -> Image.Image:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=130, bbox_inches="tight")
    return Image.open(content).convert("RGB")


def main() -> None:
    run = rcm.run(DOCS.parent / "programs" / "tunnel.rcm")
    lining = as_image(run.draw("cracks"))
    plot = run.plots[0]
    plot.set_size_inches(4, lining.height / 130 - 0.2)
    curve = as_image(plot)
    whole = ImageOps.expand(lining, (0, 0, curve.width, 0), "white")
    whole.paste(curve, (lining.width, (lining.height - curve.height) // 2))
    whole.quantize(128).save(DOCS / "tunnel.png", optimize=True)


if __name__ == "__main__":
    main()
