"""Whatever has happened to a file, it is read or refused with its name."""

import io
import random
import re
import zipfile
from datetime import date
from functools import partial
from math import isfinite
from pathlib import Path

import meshio
import openpyxl
import pytest

from rcm.lang.readers import ReadError
from rcm.lang.readers.mesh import read_mesh
from rcm.lang.readers.motion import read_motion
from rcm.lang.readers.table import read_table

from .test_motion import AT2, COLUMNS, JMA, KNET

MESHES = Path(__file__).parents[2] / "stdlib" / "meshes"
TABLE = (
    "Line 3\n\nid,depth [mm],loss,date,note,点検日\n"
    '001,3712.5,25%,2024-03-15T10:00+09:00,"a, b",R6.3.15\n002,"1,234",3 %,15 Mar 2024,,45366\n003,-,,13/02/2024,x,\n'
)
WORDS = [
    *("", "0", "-1", "1", "2", "99", "0.5", "1e308", "1e999", "1e-320", "nan", "inf", "999999999", "9" * 30, "9" * 400),
    *("9" * 5000, "0001", "9999", "９", "²", "٣", "x", '"', ",", "\n", "\t", "-", "*", "$", "[", "\ufeff"),
]


def damaged(content, chance):
    how, at = chance.random(), chance.randrange(len(content))
    if how < 0.15:
        return content[:at] + bytes([chance.randrange(256)]) + content[at + 1 :]
    if how < 0.2:
        return content[: at + 1]
    if how < 0.35:
        lines = content.split(b"\n")
        lines[chance.randrange(len(lines))] = chance.choice([b"", chance.choice(lines)])
        return b"\n".join(lines)
    found = chance.choice(list(re.finditer(rb"[\d.]+" if how < 0.8 else rb"\w+", content)) or [re.match(b"", content)])
    return content[: found.start()] + chance.choice(WORDS).encode() + content[found.end() :]


def workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (["id", "depth [m]", "loss", "date"], ["A", 3.712, 0.25, date(2024, 3, 15)], [None, 2, 0.1, None]):
        book.active.append(row)
    book.active["C2"].number_format = book.active["C3"].number_format = "0%"
    book.active.merge_cells("A2:A3")
    book.save(saved)
    return saved.getvalue()


def damaged_within(content, chance):
    """A sound zip file, with one of its parts damaged."""
    part, packed = chance.choice(["sheet1.xml"] * 4 + ["styles.xml", "workbook.xml"]), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(packed, "w") as book:
        for name in source.namelist():
            book.writestr(name, damaged(source.read(name), chance) if name.endswith(part) else source.read(name))
    return packed.getvalue()


def binary_mesh(folder, version):
    meshio.write(folder / "binary", meshio.read(MESHES / "strip.msh", "gmsh"), version, binary=True)
    return (folder / "binary").read_bytes()


def numbers_of_table(path):
    return [it for column in read_table(path).columns for it in column.values if isinstance(it, float)]


def numbers_of_motion(path, **options):
    motion = read_motion(path, **options)
    return [*motion.samples, motion.dt, 1 / motion.dt]


def numbers_of_mesh(path):
    return [it for node in read_mesh(path, 1e-3).nodes for it in node]


FILES = {
    "csv": (lambda _: TABLE.encode(), damaged, numbers_of_table),
    "xlsx": (lambda _: workbook(), damaged_within, numbers_of_table),
    "zip": (lambda _: workbook(), damaged, numbers_of_table),
    "at2": (lambda _: AT2.encode(), damaged, numbers_of_motion),
    "knet": (lambda _: KNET.encode(), damaged, numbers_of_motion),
    "jma": (lambda _: JMA.encode(), damaged, partial(numbers_of_motion, component="EW")),
    "columns": (lambda _: COLUMNS.encode(), damaged, numbers_of_motion),
    "gmsh 4": (lambda _: (MESHES / "bar.msh").read_bytes(), damaged, numbers_of_mesh),
    "gmsh 2": (lambda _: (MESHES / "strip.msh").read_bytes(), damaged, numbers_of_mesh),
    "gmsh, binary": (partial(binary_mesh, version="gmsh22"), damaged, numbers_of_mesh),
    "abaqus": (lambda _: (MESHES / "bar.inp").read_bytes(), damaged, numbers_of_mesh),
    "abaqus, plane": (lambda _: (MESHES / "strip.inp").read_bytes(), damaged, numbers_of_mesh),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [50, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", FILES)
def test_a_damaged_file_gives_real_numbers_or_a_read_error(tmp_path, kind, count):
    make, damage, numbers = FILES[kind]
    chance, whole, path, refused = random.Random(count), make(tmp_path), tmp_path / "file", 0
    path.write_bytes(whole)
    assert numbers(path)
    for _ in range(count):
        path.write_bytes(damage(whole, chance))
        try:
            assert all(map(isfinite, numbers(path)))
        except ReadError as error:
            assert error.path == str(path) and len(error.cause) < 500
            refused += 1
    assert refused
