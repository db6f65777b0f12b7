"""An analysis's series as a CSV that a spreadsheet, and `read_table`, can open."""

import csv
import hashlib
import io
import re
import unicodedata

from ..lang.diagnostics import printable
from ..solver import ir
from ..solver.results import Result

_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d")
_LONGEST_NAME = 50


def file_stem(name: str) -> str:
    """A file name that every system allows, and that no other analysis shares even where case is ignored."""
    stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:_LONGEST_NAME]
    if stem == unicodedata.normalize("NFKC", name).casefold() == name != "" and not _WINDOWS_DEVICE.fullmatch(stem):
        return stem
    return f"{stem or 'analysis'}~{hashlib.sha256(name.encode(errors='backslashreplace')).hexdigest()[:8]}"


def as_csv(analysis: ir.Analysis, result: Result) -> bytes:
    units = ir.series_units(analysis)
    headings = [_inert(f"{name} [{units[name]}]" if units[name] else name) for name in result.series]
    stages = [_inert(stage.name) for stage in analysis.stages]
    columns = [values.tolist() for values in result.series.values()]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["step", "stage", *headings])
    for step, (stage, *values) in enumerate(zip(result.stage.tolist(), *columns, strict=True)):
        writer.writerow([step, stages[stage] if step else "", *values])
    # Without the byte-order mark, Excel takes the file for the local code page.
    return text.getvalue().encode("utf-8-sig")


def _inert(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    text = printable(text)
    return f"'{text}" if unicodedata.normalize("NFKC", text).lstrip().startswith(("=", "+", "-", "@")) else text
