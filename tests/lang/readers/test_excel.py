"""Workbooks with what Excel writes and openpyxl does not: shared strings, stored results, built-in formats."""

import zipfile
from datetime import datetime

import pytest

from rcm.lang.readers import ReadError
from rcm.lang.readers.table import read_table
from rcm.lang.units import parse_unit

OFFICE = "http://schemas.openxmlformats.org"
MAIN = f'xmlns="{OFFICE}/spreadsheetml/2006/main"'
RELATION = f"{OFFICE}/officeDocument/2006/relationships"
FORMATS = {
    176: "[$-411]ggge&quot;年&quot;m&quot;月&quot;d&quot;日&quot;;@",
    177: "0.000&quot; m&quot;",
    178: r"0\ \m\m",
}
STYLES = [0, 14, 31, 57, 58, *FORMATS]
MARCH_15 = 45366


def tag(name, content, attributes=""):
    return f"<{name} {attributes}>{''.join(content)}</{name}>"


def save(path, sheets, merged=(), from_1904=False):
    """A cell is text, a number, or a tuple of a number with its format's id or with its formula."""
    strings = []

    def cell(name, value):
        if isinstance(value, str):
            strings.append(f'<si><t>{value}</t><rPh sb="0" eb="1"><t>ヨミ</t></rPh><phoneticPr fontId="0"/></si>')
            return f'<c r="{name}" t="s"><v>{len(strings) - 1}</v></c>'
        value, extra = value if isinstance(value, tuple) else (value, 0)
        if isinstance(extra, str):
            return f'<c r="{name}" t="{"str" if value == "" else "n"}"><f>{extra}</f><v>{value}</v></c>'
        return f'<c r="{name}" s="{STYLES.index(extra)}">{"" if value is None else f"<v>{value}</v>"}</c>'

    def row_of(line, values):
        cells = (cell(f"{letter}{line}", value) for letter, value in zip("ABCD", values, strict=False))
        return tag("row", cells, f'r="{line}"')

    parts = {}
    merges = tag("mergeCells", (f'<mergeCell ref="{each}"/>' for each in merged))
    for number, rows in enumerate(sheets.values(), 1):
        data = tag("sheetData", (row_of(line, row) for line, row in enumerate(rows, 1)))
        parts[f"worksheets/sheet{number}"] = tag("worksheet", [data, merges], MAIN)
    parts["sharedStrings"] = f"<sst {MAIN}>{''.join(strings)}</sst>"
    formats = "".join(f'<numFmt numFmtId="{id}" formatCode="{code}"/>' for id, code in FORMATS.items())
    styles = "".join(f'<xf numFmtId="{id}"/>' for id in STYLES)
    parts["styles"] = f"<styleSheet {MAIN}><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"
    kinds = {name: name.partition("s/")[0] for name in parts}
    links = [
        f'<Relationship Id="r{at}" Type="{RELATION}/{kinds[name]}" Target="{name}.xml"/>'
        for at, name in enumerate(parts)
    ]
    tabs = (f'<sheet name="{name}" sheetId="{at + 1}" r:id="r{at}"/>' for at, name in enumerate(sheets))
    book = [f'<workbookPr date1904="{from_1904:d}"/>', tag("sheets", tabs)]
    parts["workbook"] = tag("workbook", book, f'{MAIN} xmlns:r="{RELATION}"')
    kinds["workbook"] = "sheet.main"
    lead = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    types = [f'<Override PartName="/xl/{name}.xml" ContentType="{lead}.{kind}+xml"/>' for name, kind in kinds.items()]
    with zipfile.ZipFile(path, "w") as archive:
        package = f"{OFFICE}/package/2006"
        archive.writestr("[Content_Types].xml", tag("Types", types, f'xmlns="{package}/content-types"'))
        archive.writestr("xl/_rels/workbook.xml.rels", tag("Relationships", links, f'xmlns="{package}/relationships"'))
        for name, xml in parts.items():
            archive.writestr(f"xl/{name}.xml", xml)


@pytest.fixture
def read(tmp_path):
    def read(sheets, units=None, **options):
        save(tmp_path / "book.xlsx", sheets if isinstance(sheets, dict) else {"Sheet1": sheets}, **options)
        return {column.name: column.values for column in read_table(tmp_path / "book.xlsx", units).columns}

    return read


@pytest.mark.parametrize("style", [0, 14, 31, 57, 58, 176])
@pytest.mark.parametrize("from_1904", [False, True])
def test_a_date_in_any_format(read, style, from_1904):
    heading = "read" if style else "date"
    table = read([["id", heading], ["環1", (MARCH_15 - 1462 * from_1904, style)]], from_1904=from_1904)
    assert table == {"id": ("環1",), heading: (datetime(2024, 3, 15),)}


def test_formulas_give_their_results_and_an_empty_one_is_missing(read):
    rows = [["id", "d [mm]"], [7, (3712.5, "3700+12.5")], [8, ("", "T(0)")], [("", "T(0)"), ("", "T(0)")]]
    assert read(rows) == {"id": ("7", "8"), "d": (3.7125, None)}


def test_a_unit_that_the_format_shows_outranks_the_programs(read):
    table = read([["id", "span"], ["A", (3.712, 177)], ["B", (3700, 178)], ["C", 3690]], {"span": parse_unit("mm")})
    assert table["span"] == (3.712, 3.7, 3.69)


def test_merged_titles_headings_and_labels(read):
    rows = [
        ["3号線 内空測定", None, None, None],
        ["id", "date", "diameter", None],
        [None, None, "wide [mm]", "high [mm]"],
        [101, (MARCH_15, 14), 3712, 3688],
        [None, (MARCH_15 + 1, 14), 3713, 3687],
        [102, None, 3714, None],
    ]
    assert read(rows, merged=["A1:D1", "A2:A3", "B2:B3", "C2:D2", "A4:A5", "B5:B6", "D5:D6"]) == {
        "id": ("101", "101", "102"),
        "date": (datetime(2024, 3, 15), datetime(2024, 3, 16), datetime(2024, 3, 16)),
        "wide": (3.712, 3.713, 3.714),
        "high": (3.688, 3.687, None),
    }


def test_a_heading_merged_over_the_row_of_units(read):
    rows = [["id", "wide", "high"], [None, "(mm)", "(mm)"], ["A", 3712, 3688]]
    assert read(rows, merged=["A1:A2"]) == {"id": ("A",), "wide": (3.712,), "high": (3.688,)}


def test_the_sheet_is_the_only_one_with_the_columns_that_the_program_names(read):
    units = {"span": parse_unit("mm")}
    sheets = {"表紙": [["Line", 3]], "2024": [["id", "Span (m)"], ["A", 4]]}
    assert read(sheets, units)["span"] == (4,)
    with pytest.raises(ReadError, match='several sheets: "2024", "2023"'):
        read({**sheets, "2023": [["id", "span"], ["A", 5]]}, units)
