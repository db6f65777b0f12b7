"""The counts and node numbers of a Gmsh text file, which meshio takes on trust.

It drops the elements past a count that is too low, takes node 0 for the last one, and makes an array as long as the
highest number. A file that is too damaged to be checked raises whatever error comes first.
"""

from collections import Counter
from collections.abc import Iterable

from ..errors import ReadError
from .raw import check_elements

HIGHEST_NODE = 20_000_000
_CORNERS = {b"15": 1, b"1": 2, b"3": 4, b"5": 8}
"""By Gmsh's type of element."""
_AGAIN = "export it again"


def check_numbering(content: bytes) -> None:
    version, binary = content.split(maxsplit=3)[1:3]
    if binary != b"0":
        return
    elements, nodes = (
        content.partition(b"$%s\n" % name)[2].partition(b"\n$End" + name)[0].split(b"\n")
        for name in (b"Elements", b"Nodes")
    )
    if version.startswith(b"2"):
        _check_count("elements", int(elements[0]), len(elements) - 1)
        _check_count("nodes", int(nodes[0]), len(nodes) - 1)
        rows = map(bytes.split, elements[1:])
        _check_nodes((line.split()[0] for line in nodes[1:]), ((row[1], row[3 + int(row[2]) :]) for row in rows))
    elif version in (b"4", b"4.1"):
        listed = [(kind, line) for kind, lines in _blocks("elements", elements, 1) for line in lines]
        numbers = (line for _, lines in _blocks("nodes", nodes, 2) for line in lines)
        _check_nodes(numbers, ((kind, line.split()[1:]) for kind, line in listed))
    else:
        raise ReadError("this version of Gmsh's format is not read", fix="export it as version 4.1 or 2.2")


def _check_count(what: str, promised: int, found: int) -> None:
    if what == "elements":
        check_elements(found)
    if promised != found:
        if max(abs(promised), abs(found)) > 10**12:
            raise ReadError(f"this Gmsh mesh is damaged: no mesh has such a count of {what}", fix=_AGAIN)
        raise ReadError(f"this Gmsh mesh is damaged: it promises {promised:,} {what}, and has {found:,}", fix=_AGAIN)


def _blocks(what: str, lines: list[bytes], lines_each: int) -> list[tuple[bytes, list[bytes]]]:
    """The type in each block's heading, and the first line of each of its entries."""
    count, total = map(int, lines[0].split()[:2])
    _check_count(what, total, (len(lines) - 1 - count) // lines_each)
    blocks, at = [], 1
    while at < len(lines):
        _, _, kind, size = lines[at].split()
        if not 0 <= int(size) <= total:
            raise ValueError
        blocks.append((kind, lines[at + 1 : at + 1 + int(size)]))
        at += 1 + lines_each * int(size)
    if (len(blocks), at) != (count, len(lines)):
        raise ValueError
    return blocks


def _check_nodes(numbers: Iterable[bytes], elements: Iterable[tuple[bytes, list[bytes]]]) -> None:
    given = Counter(map(int, numbers))
    for number, times in given.items():
        if not 0 < number <= HIGHEST_NODE:
            cause = f"a node has the number {number}, and they must be from 1 to {HIGHEST_NODE:,}"
            raise ReadError(cause, fix="renumber the nodes")
        if times > 1:
            raise ReadError(f"node {number} is given twice", fix=_AGAIN)
    for kind, corners in elements:
        if len(corners) != _CORNERS.get(kind, len(corners)):
            raise ReadError(f"an element needs {_CORNERS[kind]} nodes, and has {len(corners)}", fix=_AGAIN)
        for number in (number for number in map(int, corners) if number not in given):
            raise ReadError(f"an element uses node {number}, which the file does not give", fix=_AGAIN)
