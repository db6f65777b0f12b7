"""The counts and node numbers of a Gmsh file, which meshio takes on trust.

It drops the elements past a count that is too low, takes node 0 for the last one, and makes an array as long as the
highest number. A file that is too damaged to be checked raises whatever error comes first.
"""

import struct
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from meshio._common import num_nodes_per_cell
from meshio.gmsh import gmsh_to_meshio_type

from ..errors import ReadError
from .raw import check_elements

HIGHEST_NODE = 20_000_000
_CORNERS = {b"15": 1, b"1": 2, b"3": 4, b"5": 8}
"""By Gmsh's type of element."""
_AGAIN = "export it again"


def check_numbering(content: bytes) -> None:
    version, binary, size = content.split(maxsplit=4)[1:4]
    if not (version.startswith(b"2") or version in (b"4", b"4.1")):
        raise ReadError("this version of Gmsh's format is not read", fix="export it as version 4.1 or 2.2")
    nodes, elements = (
        content.partition(b"$%s\n" % name)[2].partition(b"\n$End" + name)[0] for name in (b"Nodes", b"Elements")
    )
    if binary == b"0":
        _check_text(version, nodes.split(b"\n"), elements.split(b"\n"))
    elif version.startswith(b"2"):
        _check_binary_2(nodes, elements)
    else:
        _check_binary_4(nodes, elements, {b"4": "I", b"8": "Q"}[size])


def _check_text(version: bytes, nodes: list[bytes], elements: list[bytes]) -> None:
    if version.startswith(b"2"):
        _check_count("elements", int(elements[0]), len(elements) - 1)
        _check_count("nodes", int(nodes[0]), len(nodes) - 1)
        rows = map(bytes.split, elements[1:])
        _check_nodes((line.split()[0] for line in nodes[1:]), ((row[1], row[3 + int(row[2]) :]) for row in rows))
    else:
        listed = [(kind, line) for kind, lines in _blocks("elements", elements, 1) for line in lines]
        numbers = (line for _, lines in _blocks("nodes", nodes, 2) for line in lines)
        _check_nodes(numbers, ((kind, line.split()[1:]) for kind, line in listed))


class _Packed:
    """Binary numbers, taken in turn. Asking for more than there are raises an error before anything is made."""

    def __init__(self, content: bytes) -> None:
        self._content, self._at = content, 0

    def __bool__(self) -> bool:
        return self._at < len(self._content)

    def take(self, count: int, code: str) -> tuple[int, ...]:
        layout = struct.Struct(f"={count}{code}")
        self._at += layout.size
        return layout.unpack_from(self._content, self._at - layout.size)

    def elements(self, kind: int, count: int, labels: int, code: str) -> Iterable[int]:
        """The nodes of a block of elements, each of which starts with so many `labels`."""
        width = labels + num_nodes_per_cell[gmsh_to_meshio_type[kind]]
        numbers = self.take(count * width, code)
        return chain(*(numbers[corner::width] for corner in range(labels, width)))


def _check_binary_2(nodes: bytes, elements: bytes) -> None:
    promised, _, rows = nodes.partition(b"\n")
    numbers = [number for (number,) in struct.iter_unpack("=i24x", rows)]
    _check_count("nodes", int(promised), len(numbers))
    promised, _, rows = elements.partition(b"\n")
    packed, found, used = _Packed(rows), 0, list[int]()
    while packed:
        kind, count, tags = packed.take(3, "I")
        check_elements(found := found + count)
        used += packed.elements(kind, count, 1 + tags, "i")
    _check_count("elements", int(promised), found)
    _check_nodes(numbers, [(b"", used)])


def _check_binary_4(nodes: bytes, elements: bytes, size: str) -> None:
    numbers, used = list[int](), list[int]()
    for what, packed in (("nodes", _Packed(nodes)), ("elements", _Packed(elements))):
        blocks, promised, _, _ = packed.take(4, size)
        found = 0
        while packed:
            (_, _, kind), (count,) = packed.take(3, "i"), packed.take(1, size)
            blocks, found = blocks - 1, found + count
            if what == "nodes":
                numbers += packed.take(count, size)
                packed.take(24 * count, "x")
            else:
                check_elements(found)
                used += packed.elements(kind, count, 1, size)
        _check_count(what, promised, found)
        if blocks:
            raise ValueError
    _check_nodes(numbers, [(b"", used)])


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


def _check_nodes(numbers: Iterable[bytes | int], elements: Iterable[tuple[bytes, Sequence[bytes | int]]]) -> None:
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
