"""An input past each limit. `test_limits.py` checks that they are refused, and `benchmarks/limits.py` how quickly."""

import io
import re
import struct
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rcm.lang import limits
from rcm.lang.readers.grid import MAX_ROWS
from rcm.lang.readers.text import MAX_BYTES


class Case(NamedTuple):
    """`cause` is a pattern. `files` gives the content of any others, by name. A `heavy` one takes the tests long."""

    name: str
    cause: str
    program: str
    files: Callable[[], dict[str, str | bytes]] = dict
    heavy: bool = False

    def write(self, folder: Path) -> Path:
        for name, content in {"main.rcm": self.program, **self.files()}.items():
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / "main.rcm"

    def explains(self, message: str) -> bool:
        return bool(re.search(self.cause, message))


def chain(first, step, count):
    return first + "\n" + "".join(step.replace("@", str(n)).replace("$", str(n + 1)) + "\n" for n in range(count))


def workbook(rows, styles=b""):
    """With this XML for the rows of its sheet, and this among its styles."""
    import openpyxl

    empty, changed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(empty)
    with zipfile.ZipFile(empty) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name in source.namelist():
            part = re.sub(rb"<sheetData ?/>", b"<sheetData></sheetData>", source.read(name))
            book.writestr(
                name, part.replace(b"<sheetData>", b"<sheetData>" + rows).replace(b"</cellXfs>", styles + b"</cellXfs>")
            )
    return changed.getvalue()


def understated():
    """Its directory says that 600 MB are 100 bytes."""
    packed = io.BytesIO()
    book = zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with book, book.open("xl/worksheets/sheet1.xml", "w") as part:
        for _ in range(600):
            part.write(bytes(10**6))
    return packed.getvalue().replace(struct.pack("<I", 600 * 10**6), struct.pack("<I", 100))


def entities():
    """Each entity of its XML is ten of the one before."""
    ladder = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    plain, packed = io.BytesIO(workbook(b"<row><c><v>&e10;</v></c></row>")), io.BytesIO()
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(packed, "w") as book:
        for name in source.namelist():
            head = f'<!DOCTYPE a [<!ENTITY e0 "1234567890">{ladder}]>'.encode() * ("sheet1" in name)
            book.writestr(name, head + source.read(name))
    return packed.getvalue()


def strip_of_quadrilaterals(count):
    nodes = "".join(f"{2 * n + 1},{n},0\n{2 * n + 2},{n},1\n" for n in range(count + 1))
    elements = "".join(f"{n + 1},{2 * n + 1},{2 * n + 3},{2 * n + 4},{2 * n + 2}\n" for n in range(count))
    return f"*NODE\n{nodes}*ELEMENT,TYPE=CPS4,ELSET=all\n{elements}"


def gmsh(nodes="4", last="4"):
    return (
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "all"\n$EndPhysicalNames\n'
        f"$Nodes\n{nodes}\n1 0 0 0\n2 9 0 0\n3 9 9 0\n{last} 0 9 0\n$EndNodes\n"
        f"$Elements\n1\n1 3 2 1 1 1 2 3 {last}\n$EndElements\n"
    )


def data(name, cause, program, content, heavy=True):
    return Case(name, cause, program, lambda: {"data": content()}, heavy)


def model(name, cause, parts, actions="gravity()", options="", before="", heavy=False):
    program = f"""concrete mix {{ strength = 30 MPa; unit_weight = 24 kN/m^3 }}
steel grade {{ yield_strength = 345 MPa }}
soil clay {{ shear_modulus = 20 MPa; shear_strength = 100 kPa; unit_weight = 16 kN/m^3 }}
let pulse = motion([0, 1, -1, 0] * 1 m/s^2, dt = 1 s)
{before}
structure it {{ {parts} }}
history life {{ {actions if "stage" in actions else f"stage {{ {actions} }}"} }}
analysis test {{ history = life; {options if "model" in options else f"model = it; {options}"} }}
"""
    return Case(name, cause, program, heavy=heavy)


TABLE, RECORD = 'let t = read_table("data")', 'let r = read_motion("data", unit = 1 gal, dt = 0.01 s)'
MESH = 'let file = read_mesh("data", unit = 1 mm)\n'
POST = "rectangle body { width = 1 m; height = 2 m; material = mix }; support(body.bottom)"
BLOCK = "block body = block(4 m, 4 m, 4 m, mix); support(body.bottom)"
RING = "ring(4 m, 250 mm, mix)"
SITE = "ground site { layer(clay, 25 m); bury(it, 10 m) }"
PULSE = "let pulse = motion([0, 1, -1, 0] * 1 m/s^2, dt = 0.01 s)\n"
LEVEL = PULSE + "ground site { layer(soil(20 MPa, 16 kN/m^3, 100 kPa), 30 m) }\n"
HALF = "fn half(x) = x / 2\n"
CELL = b"<c><v>1</v></c>"

PROGRAMS = [
    Case("file", "larger than the limit", "#" * (limits.FILE_BYTES + 1)),
    Case("brackets", "brackets are nested deeper", "let a = " + "(" * 900_000),
    Case("terms", "expression is deeper", "let a = 1" + " + 1" * 3000),
    Case("terms, a whole file", "expression is deeper", "let a = 1" + "+1" * 490_000, heavy=True),
    Case("signs", "expression is deeper", "let a = " + "-" * 3000 + "1"),
    Case("exponent", "too large", "let a = 1e999999999"),
    Case("digits", "too long", "let a = " + "9" * 900_000),
    Case("lists in lists", "nested deeper", chain("let a0 = 1", "let a$ = [a@]", 60)),
    Case("calls", "calls are nested deeper", "fn f(n) = f(n + 1)\nlet a = f(1)"),
    Case("calls and brackets", "too deeply", "fn f(n) = " + "[" * 45 + "f(n + 1)" + "]" * 45 + "\nlet a = f(1)"),
    Case("modules", "modules use", 'use "m0.rcm"', lambda: {f"m{n}.rcm": f'use "m{n + 1}.rcm"' for n in range(30)}),
    Case("list", "list is longer", "let a = [1 for i in range(1, 1000) for j in range(1, 1000)]"),
    Case("range", "list would be longer", "let a = range(1, 1e15)"),
    Case("joins", "longer than the limit", chain("let a0 = [1]", "let a$ = join(a@, a@)", 60)),
    Case("entries", "entries", chain("let a0 = 1", "let a$ = [a@, a@, a@]", 40)),
    Case("text", "text is longer", chain('let a0 = "x"', "let a$ = a@ + a@", 60)),
    Case("errors", "checking stops here", "".join(f"let a{n} = b\n" for n in range(500))),
    Case("errors, a whole file", "checking stops", "".join(f"let a{n} = b\n" for n in range(60_000)), heavy=True),
    Case("steps", "steps to evaluate", "fn f(n) = if n < 1 then 1 else f(n - 1) + f(n - 1)\nlet a = f(60)", heavy=True),
    Case("steps in sums", "steps to", "let a = range(1, 1e5)\nlet b = [sum(a * n) for n in a]", heavy=True),
    Case("steps in sorts", "steps to", "let a = range(1, 1e5)\nlet b = [first(sort(a * n)) for n in a]", heavy=True),
    Case("convolution", "limit", "let a = range(1, 5e4)\nlet b = convolve(a, a)", heavy=True),
]

STUDIES = [
    Case("rows of a grid", "more rows", "let a = range(1, 1000)\nlet g = grid({ a = a; b = a; c = a })"),
    Case("cells of a grid", "more cells", "let g = grid({ " + "; ".join(f"a{n} = [1, 2]" for n in range(16)) + " })"),
    Case("samples", "more rows", "let s = samples({ a = normal(1, 0.1) }, count = 1e9)"),
    Case(
        "cells of samples",
        "more cells",
        "let s = samples({ " + "; ".join(f"a{n} = uniform(0, 1)" for n in range(11)) + " }, count = 1e5)",
    ),
    Case("studies", "limit", HALF + "let s = [study(half, [{ x = n }]) for n in range(1, 1000)]"),
    Case("studies in studies", "nested deeper", "fn f(x) = first(study(f, [{ x = x }])).x\nlet s = f(1)"),
    Case(
        "cases",
        "cases",
        HALF + "let t = grid({ x = range(1, 1e5) })\nlet s = [study(half, t) for n in range(1, 11)]",
        heavy=True,
    ),
    Case(
        "cases in cases",
        "cases",
        HALF
        + "let t = grid({ x = range(1, 2000) })\nfn all_of(x) = sum(study(half, t).half)\nlet s = study(all_of, t)",
    ),
    Case("points of a search", "1000", HALF + 'let s = search(half, "x", 0, 1, points = 1e6)'),
]

MOTIONS = [
    Case("repeated motion", "samples", PULSE + "let a = repeat_motion(repeat_motion(pulse, 100), 100, gap = 1000 s)"),
    Case("resampled motion", "samples", PULSE + "let a = resample_motion(repeat_motion(pulse, 100, 60 s), 0.001 s)"),
    Case(
        "artificial motion",
        "limit for fitting",
        "let a = artificial_motion([0.2 s, 2 s], [1 g, 0.2 g], seed = 1, duration = 300 s, dt = 0.001 s)",
    ),
    Case(
        "spectrum",
        "oscillators",
        PULSE + "let a = response_spectrum(repeat_motion(pulse, 100, 10 s), range(1, 2000) * 0.001 s)",
    ),
    Case("sublayers", "500 sublayers", LEVEL + "let a = site_response(site, pulse, sublayer = 10 mm)"),
    Case(
        "sublayers and frequencies",
        "frequencies",
        LEVEL + "let a = site_response(site, repeat_motion(pulse, 100, 10 s), sublayer = 100 mm)",
    ),
]

MODELS = [
    model("parts", "parts", "for n in range(1, 1001) { rectangle(1 m, 1 m, mix, x = n * 1 m) }"),
    model("parts, by the 100,000", "parts", "for n in range(1, 1e5) { rectangle(1 m, 1 m, mix) }", heavy=True),
    model(
        "stages", "parts", POST, "h40; stage { }", before=chain("history h0 { stage { } }", "history h$ { h@; h@ }", 40)
    ),
    model(
        "members",
        "5,000",
        "for n in range(1, 5001) { member(point(n * 1 m, 0 m), point(n * 1 m, 3 m), cut) }",
        before="section cut { width = 1 m; depth = 1 m; concrete = mix }",
        heavy=True,
    ),
    model("analyses", "analyses", POST, before="let a = [analysis(it, life) for n in range(1, 1e5)]", heavy=True),
    model("elements", "elements, and the limit", POST, options="element_size = 0.5 mm"),
    model("element size", "0.5 mm", POST, options="element_size = 1e-9 mm"),
    model("elements of ground", "elements, and", RING, options="model = site; element_size = 0.5 mm", before=SITE),
    model(
        "elements of far ground",
        "limit",
        RING,
        options="model = site",
        before=SITE.replace("{", "{ width = 5000 m; largest_element = 100 mm;"),
    ),
    model(
        "elements of a beam",
        "elements, and",
        "beam(line(point(0 m, 0 m), point(900 m, 0 m)), profile(0.1 m, 10 cm^2, 100 cm^4), grade)",
        options="element_size = 0.5 mm",
    ),
    model("bricks", "memory", BLOCK, options="element_size = 0.5 mm"),
    model("bricks of ground", "memory", BLOCK, options="model = site; element_size = 0.5 mm", before=SITE),
    model("bricks, extruded", "memory", RING, options="extruded = true; elements_along = 500; element_size = 0.5 mm"),
    model("cycles", "cycles, and the limit", POST, "cycles(it.body.top, right, range(1, 100) * 1 mm, repeats = 10000)"),
    model(
        "cycles in stages",
        "turns",
        POST,
        "for n in range(1, 1000) { stage { cycles(it.body.top, right, 1 mm, repeats = 10000) } }",
    ),
    model(
        "paths in stages",
        "turns|steps to",
        POST,
        "for n in range(1, 1000) { stage { move(it.body.top, right, path = way) } }",
        before="let way = range(1, 1e5) * 1e-5 mm",
        heavy=True,
    ),
    model("steps in time", "steps, and the limit", POST, "shake(pulse, time_step = 0.00001 s)"),
    model("equivalent-linear steps", "steps, and the limit", POST, "equivalent_linear(pulse, time_step = 0.00002 s)"),
    model("snapshots", "snapshots, and the limit", POST, "shake(pulse, snapshots_every = 0.001 s)"),
    model("modes", "100", POST, options="modes = 1e6"),
    model("duration", "yr", POST, "stage { duration = 1e9 yr }"),
    model("stations", "intervals", POST, options="probe cuts = stations(it.body, intervals = 1e6)"),
]

FILES = [
    data("table", "32 MB", TABLE, lambda: b"1" * (MAX_BYTES + 1), heavy=False),
    data("rows", "1,000,000 rows", TABLE, lambda: "a\n" + "1\n" * (MAX_BYTES // 2 - 1)),
    data("rows in CP932", "1,000,000 rows", TABLE, lambda: ("幅\r\n" * (MAX_BYTES // 4)).encode("cp932")),
    data("columns", "1,000 columns", TABLE, lambda: "ab," * 2_900_000 + "\n"),
    data("columns in the last row", "1,000 columns", TABLE, lambda: "a,b\n" + "10,20\n" * (MAX_ROWS - 2) + "1," * 1001),
    data("cells", "3,000,000 cells", TABLE, lambda: ("1," * 999 + "1\n") * 15_000),
    data("cell", "131,072", TABLE, lambda: "a,b\n" + "10,20\n" * (MAX_ROWS - 2) + "x" * 10**6),
    data("workbook", "unpacks to more", TABLE, lambda: workbook(b" " * 100_000_001)),
    data("workbook that understates its size", "damaged", TABLE, understated),
    data("workbook of entities", "damaged", TABLE, entities, heavy=False),
    data(
        "rows of a workbook", "1,000,000 rows", TABLE, lambda: workbook((b"<row>" + CELL + b"</row>") * (MAX_ROWS + 1))
    ),
    data("cells of a workbook", "3,000,000 cells", TABLE, lambda: workbook((b"<row>" + CELL * 999 + b"</row>") * 3004)),
    data("row of a workbook", "1,000 columns", TABLE, lambda: workbook(b"<row>" + CELL * 2_000_000 + b"</row>")),
    data("far row of a workbook", "1,000,000 rows", TABLE, lambda: workbook(b'<row r="999999999">' + CELL + b"</row>")),
    data("styles of a workbook", "styles", TABLE, lambda: workbook(b"", b"<xf/>" * 2_000_000)),
    data("record", "1,000,000 samples", RECORD, lambda: "1\n" * (MAX_BYTES // 2)),
    data("record, by one", "1,000,000 samples", RECORD, lambda: "1.25\n" * (limits.MOTION_SAMPLES + 1)),
    data(
        "record in AT2",
        "1,000,000 samples",
        'let r = read_motion("data")',
        lambda: (
            "PEER\nx\nACCELERATION IN UNITS OF G\nNPTS= 12, DT= .02 SEC\n"
            + " .1E-1 .1E-1 .1E-1 .1E-1 .1E-1\n" * 999_000
        ),
    ),
    data("line of a record", "10,000 characters", RECORD, lambda: "1 " * (MAX_BYTES // 2)),
    data("count in a mesh", "promises", MESH, lambda: gmsh(nodes="900000000"), heavy=False),
    data("number in a mesh", "number", MESH, lambda: gmsh(last="400000000")),
    data(
        "elements of a mesh",
        "limit",
        MESH + "structure it { mesh_area(file.all, concrete(30 MPa)) }\n"
        "history life { stage { gravity() } }\nanalysis test { model = it; history = life }",
        lambda: strip_of_quadrilaterals(200_001),
    ),
]

CASES = [*PROGRAMS, *STUDIES, *MOTIONS, *MODELS, *FILES]
