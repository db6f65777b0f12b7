"""Abaqus's input files. Sets of elements and of nodes give the names.

meshio passes over cards that move nodes, keeps only the last *NODE, and misreads sets that are nested or repeated. So
the cards are first checked, and rewritten in the one form that it reads truly.
"""

import re
from collections.abc import Iterator
from io import StringIO
from math import isfinite
from typing import NamedTuple

import numpy as np
from meshio.abaqus._abaqus import read_buffer

from ..errors import ReadError, quoted
from .raw import Raw, check_elements, parsing

_NOT_READ = {"INCLUDE", "SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY"}
_FLATTEN = "write one flat file of one part, with every node and element in it"
_TYPES = {r"C3D8[RIH]*": ("C3D8", 8), r"CP[SE]4[RIH]*|S4R?": ("CPS4", 4), r"T[23]D2|B[23]1": ("T3D2", 2)}


class _Card(NamedTuple):
    """`lines` have their numbers in the file, and their entries."""

    row: int
    keyword: str
    options: dict[str, str]
    lines: list[tuple[int, list[str]]]


def _cards(text: str) -> Iterator[_Card]:
    card, heading = _Card(0, "", {}, []), ""
    for row, line in enumerate(text.split("\n"), 1):
        if not line or line.startswith("**"):
            continue
        if line.startswith("*") or (heading.endswith(",") and not line[0].isdigit()):
            if line.startswith("*"):
                yield card
                heading = ""
            keyword, *rest = (heading := heading + line)[1:].split(",")
            pairs = (each.partition("=") for each in rest)
            card = _Card(row, keyword.strip().upper(), {k.strip().upper(): v.strip(' "') for k, _, v in pairs}, [])
        else:
            heading = ""
            card.lines.append((row, [entry.strip(' \t"') for entry in line.rstrip(", \t").split(",")]))
    yield card


def _number(entry: str, row: int) -> int:
    if not (entry.isdecimal() and len(entry) < 10):
        raise ReadError(f"{quoted(entry)} is not the number of a node or an element", row=row)
    return int(entry)


def _coordinate(entry: str, row: int) -> float:
    try:
        if isfinite(value := float(entry.upper().replace("D", "E") or 0)):
            return value
    except ValueError:
        pass
    raise ReadError(f"{quoted(entry)} is not a coordinate", row=row)


class _Deck:
    def __init__(self) -> None:
        self.nodes: dict[int, list[float]] = {}
        self.elements: dict[int, tuple[str, list[int]]] = {}
        self.sets: dict[tuple[str, str], list[int]] = {}
        """By keyword, and by name in capitals."""
        self.spellings: dict[str, str] = {}

    def _set(self, card: _Card, keyword: str) -> list[int]:
        if not (name := card.options.get(keyword)):
            return []
        self.spellings.setdefault(name.upper(), name)
        return self.sets.setdefault((keyword, name.upper()), [])

    def add_nodes(self, card: _Card) -> None:
        members = self._set(card, "NSET")
        for row, (first, *rest) in card.lines:
            if (number := _number(first, row)) in self.nodes:
                raise ReadError(f"node {number} is given twice", fix=_FLATTEN, row=row)
            if len(rest) not in (2, 3):
                raise ReadError("a node needs its number and two or three coordinates, between commas", row=row)
            self.nodes[number] = [_coordinate(entry, row) for entry in [*rest, "0"][:3]]
            members.append(number)

    def add_elements(self, card: _Card) -> None:
        given, members = card.options.get("TYPE", "").upper(), self._set(card, "ELSET")
        if not (known := [each for pattern, each in _TYPES.items() if re.fullmatch(pattern, given)]):
            fix = "mesh it with C3D8 or, in the plane, CPS4 or CPE4"
            raise ReadError(f"elements of type {quoted(given)} cannot be used", fix=fix, row=card.row)
        (kind, count), waiting = known[0], list[int]()
        for row, entries in card.lines:
            waiting += [_number(entry, row) for entry in entries]
            if len(waiting) <= count and row != card.lines[-1][0]:
                continue
            (number, *nodes), waiting = waiting, []
            if len(nodes) != count:
                raise ReadError(f"element {number} needs {count} nodes, and has {len(nodes)}", row=row)
            if number in self.elements:
                raise ReadError(f"element {number} is given twice", fix=_FLATTEN, row=row)
            for node in (node for node in nodes if node not in self.nodes):
                raise ReadError(f"element {number} uses node {node}, which is not given before it", row=row)
            self.elements[number] = kind, nodes
            members.append(number)

    def add_set(self, card: _Card) -> None:
        members, known = self._set(card, card.keyword), self.nodes if card.keyword == "NSET" else self.elements
        for row, entries in card.lines:
            if "GENERATE" in card.options:
                first, last, step = (_number(entry, row) for entry in [*entries, "1", "1"][:3])
                members += [it for it in known if first <= it <= last and (it - first) % (step or 1) == 0]
                continue
            for entry in filter(None, entries):
                listed = self.sets.get((card.keyword, entry.upper())) or [_number(entry, row)]
                if listed[0] not in known:
                    raise ReadError(f"the set lists {entry}, which is not given before it", row=row)
                members += listed
        members[:] = dict.fromkeys(members)

    def text(self) -> str:
        lines = ["*NODE", *(",".join(map(repr, [number, *at])) for number, at in self.nodes.items())]
        for kind in sorted({kind for kind, _ in self.elements.values()}):
            lines.append(f"*ELEMENT,TYPE={kind}")
            lines += [
                ",".join(map(str, [number, *nodes])) for number, (own, nodes) in self.elements.items() if own == kind
            ]
        for index, ((keyword, _), members) in enumerate(self.sets.items()):
            lines += [f"*{keyword},{keyword}={index}", ",".join(map(str, members))] if members else []
        return "\n".join(lines) + "\n"


def read_abaqus(text: str) -> Raw:
    listed = re.findall(r"\n\*\s*element\s*,[^\n]*([^*]*)", text, re.IGNORECASE)
    # An element's line ends with a comma if it goes on in the next.
    check_elements(sum(len(re.findall(r"[^,\n]\n", lines)) for lines in listed))
    deck, seen = _Deck(), set[str]()
    adders = {"NODE": deck.add_nodes, "ELEMENT": deck.add_elements, "NSET": deck.add_set, "ELSET": deck.add_set}
    for card in _cards(text):
        if card.keyword in _NOT_READ:
            raise ReadError(f"*{card.keyword} is not read", fix=_FLATTEN, row=card.row)
        if card.keyword in seen & {"PART", "INSTANCE"} or (card.keyword == "INSTANCE" and card.lines):
            raise ReadError("an assembly of several parts, or of a moved one, is not read", fix=_FLATTEN, row=card.row)
        seen.add(card.keyword)
        if adder := adders.get(card.keyword):
            for option in card.options.keys() & {"INPUT", "SYSTEM", "ELSET" if card.keyword == "NSET" else "INPUT"}:
                raise ReadError(f"{option} is not read on a *{card.keyword} card", fix=_FLATTEN, row=card.row)
            adder(card)
    with parsing("Abaqus"):
        mesh = read_buffer(StringIO(deck.text()))
    raw = Raw(mesh.points, [(it.type, it.data) for it in mesh.cells], {})
    for index, (keyword, name) in enumerate(deck.sets):
        group = raw.groups.setdefault(deck.spellings[name], [])
        if keyword == "NSET" and str(index) in mesh.point_sets:
            group.append(("vertex", np.asarray(mesh.point_sets[str(index)])[:, None]))
        for (kind, cells), rows in zip(raw.cells, mesh.cell_sets.get(str(index), ()), strict=False):
            group += [(kind, cells[rows])] if len(rows) else []
    return raw
