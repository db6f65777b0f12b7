"""A real client, talking to the real `rcm lsp` in another process."""

import asyncio
import os
import re
import sys
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.uris import to_fs_path
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from rcm.lang import ProgramError, load
from rcm.lang.files import STDLIB

pytestmark = pytest.mark.asyncio(loop_scope="module")
ROOT = Path(__file__).resolve().parents[3]


@pytest_lsp.fixture(
    scope="module", loop_scope="module", config=ClientServerConfig(server_command=[sys.executable, "-m", "rcm", "lsp"])
)
async def client(lsp_client: LanguageClient):
    capabilities = client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()


def lines_of(text):
    return re.split("\r\n|\n", text)


def cut(text, where):
    """The text of a range on one line, counted in UTF-16."""
    line = lines_of(text)[where.start.line].encode("utf-16-le")
    return line[2 * where.start.character : 2 * where.end.character].decode("utf-16-le")


class Tab:
    """An open file, which is never saved. `|` in its text marks the cursor."""

    def __init__(self, client, path, text):
        self.client, self.uri, self.version = client, path if isinstance(path, str) else path.as_uri(), 1
        self.id = types.TextDocumentIdentifier(self.uri)
        self._hold(text)
        client.text_document_did_open(
            types.DidOpenTextDocumentParams(types.TextDocumentItem(self.uri, "rcm", 1, self.text))
        )

    def _hold(self, text):
        self.text, before = text.replace("|", ""), lines_of(text.partition("|")[0])
        self.cursor = types.Position(len(before) - 1, len(before[-1].encode("utf-16-le")) // 2)
        self.client.diagnostics.pop(self.uri, None)

    def type(self, text):
        self._hold(text)
        self.version += 1
        changed = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
        change = types.TextDocumentContentChangeWholeDocument(self.text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(changed, [change]))

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    async def faults(self):
        """The next that are published."""
        async with asyncio.timeout(120):
            while self.uri not in self.client.diagnostics:
                await asyncio.sleep(0.02)
        return list(self.client.diagnostics.pop(self.uri))

    async def hover(self):
        return await self.client.text_document_hover_async(types.HoverParams(self.id, self.cursor))

    async def definition(self):
        return await self.client.text_document_definition_async(types.DefinitionParams(self.id, self.cursor))

    async def completion(self):
        return (await self.client.text_document_completion_async(types.CompletionParams(self.id, self.cursor))).items

    async def formatting(self):
        options = types.FormattingOptions(tab_size=8, insert_spaces=False)
        return await self.client.text_document_formatting_async(types.DocumentFormattingParams(self.id, options))


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "点検 #1 100%").mkdir()
    return folder


@pytest.fixture
def tab(client, folder):
    tabs = []

    def open_tab(text, path=folder / "覆工 1.rcm"):
        tabs.append(Tab(client, path, text))
        return tabs[-1]

    yield open_tab
    for each in tabs:
        each.close()


async def test_faults_follow_the_unsaved_text(tab, folder):
    main = tab("let span = 3 m\noutput a = span + 2 kN\noutput b = spam")
    first, second = await main.faults()
    assert [cut(main.text, each.range) for each in (first, second)] == ["span + 2 kN", "spam"]
    assert second.message == "unknown name `spam`\nfix: did you mean `span`?"
    main.type("output a = 1")
    assert await main.faults() == []
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("name", ["syntax_several", "template_no_bore", "table_bad_rows", "name_japanese"])
async def test_faults_are_those_of_rcm_check(tab, name):
    path = ROOT / "tests" / "errors" / f"{name}.rcm"
    with pytest.raises(ProgramError) as caught:
        load(path)
    found = await tab(path.read_text(encoding="utf-8"), path).faults()
    assert [(each.range.start.line + 1, each.message.split("\n")[0]) for each in found] == [
        (each.location.line, each.cause) for each in caught.value.diagnostics
    ]


async def test_positions_are_in_utf16(tab):
    main = tab('\ufefflet a = "😀"; let 𠮷田 = ２５０　ｍｍ # \u2028\f\r\nlet b = "😀𠮷"; output c = 𠮷|田 + 厚さ\r\n')
    (fault,) = await main.faults()
    assert (fault.range.start.line, cut(main.text, fault.range)) == (1, "厚さ")
    hover = await main.hover()
    assert cut(main.text, hover.range) == "𠮷田"
    assert "250 mm (a length)" in hover.contents.value
    target = await main.definition()
    assert (target.uri, target.range.start.line, cut(main.text, target.range)) == (main.uri, 0, "𠮷田")
    (item,) = await main.completion()
    assert (cut(main.text, item.text_edit.range), item.text_edit.new_text) == ("𠮷", "𠮷田")


async def test_a_fault_in_a_module_shows_at_its_use_and_follows_the_module_s_unsaved_text(tab, folder):
    (folder / "outer.rcm").write_text('use "地盤.rcm"\nlet depth = 地盤.depth', encoding="utf-8")
    (inner := folder / "地盤.rcm").write_bytes("# 地盤の深さ\r\nlet depth = 深さ".encode("cp932"))
    main = tab('use std.soil\nuse "outer.rcm"\noutput a = outer.depth')
    (fault,) = await main.faults()
    assert cut(main.text, fault.range) == '"outer.rcm"'
    assert fault.message.startswith("in 地盤.rcm, line 2: unknown name `深さ`")
    there = fault.related_information[0].location
    assert (there.uri, there.range.start) == (inner.as_uri(), types.Position(1, 12))
    module = tab("let depth = 3 m", inner)
    assert await main.faults() == []
    module.close()
    assert len(await main.faults()) == 1


async def test_a_fault_that_a_call_brings_about_shows_at_the_call(tab, folder):
    (folder / "lib.rcm").write_text("fn total(a, b) = a + b")
    main = tab('use "lib.rcm"\noutput a = lib.total(1 m, 1 s)')
    assert [cut(main.text, each.range) for each in await main.faults()] == ["lib.total"]


async def test_a_fault_in_a_table_shows_at_its_name_until_it_is_mended(tab, folder, client):
    main = tab('output gap = max(read_table("点検.csv").gap)')
    (fault,) = await main.faults()
    assert cut(main.text, fault.range) == '"点検.csv"'
    (table := folder / "点検.csv").write_text("id,gap [mm]\nA,3\n")
    event = types.FileEvent(table.as_uri(), types.FileChangeType.Created)
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    assert await main.faults() == []


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
async def test_a_pipe_is_not_read(tab, folder):
    os.mkfifo(folder / "pipe.csv")
    (fault,) = await tab('let a = read_table("pipe.csv")').faults()
    assert "not an ordinary file" in fault.message


async def test_modules_by_themselves_are_sound(tab, folder):
    tabs = [tab(path.read_text(encoding="utf-8"), path) for path in STDLIB.glob("*.rcm")]
    tabs += [tab("stage at_rest { gravity() }"), tab("", "untitled:Untitled-1")]
    assert [await each.faults() for each in tabs] == [[]] * len(tabs)
    (warning,) = await tab("stage at_rest { gravity() }\noutput a = 1", folder / "program.rcm").faults()
    assert warning.severity == types.DiagnosticSeverity.Warning


TUNNEL = (ROOT / "programs" / "tunnel.rcm").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("## Clear cover.\nlet cover = 2 * 20 mm\nlet a = (cov|er", ["let cover = 2 * 20 mm", "40 mm", "Clear cover."]),
        ("use std.tunnel\nassess tunnel.allow|able_ellipticity(0)", ["limit: Ratio = 0.02", "Source: Aoki (2023)"]),
        ("concrete c { stre|ngth = 30 MPa }", ["strength: a stress", "required"]),
        ("conc|rete c { strength = 30 MPa }", ["`tensile_strength`"]),
        ("let a = 1 t|f", ["9806.65 N"]),
        ("let a = sq|rt(4)", ["sqrt("]),
        ("fn f(a: Length) {\n  let b = a * a\n  b|\n}", ["an area"]),
        ("let all = [x| for x in [1 m, 2 m]]", ["\n\na length"]),
        (TUNNEL + "let gap| = last(service.vertical_closure)", ["a length, known once solved"]),
        ('## ![a](b) <b>\nlet a| = "```"', ["````rcm", r"!\[a\](b) \<b\>"]),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "",
)
async def test_hover(tab, text, shown):
    hover = (await tab(text).hover()).contents.value
    assert [each for each in shown if each not in hover] == []


@pytest.mark.parametrize("text", ["# a| b", "let a = unk|nown", "let a =  |  1", "|"])
async def test_nothing_to_say(tab, text):
    main = tab(text)
    assert (await main.hover(), await main.definition()) == (None, None)


@pytest.mark.parametrize(
    ("text", "file", "line"),
    [
        ("let a = b|\nlet b = 1", None, "let b = 1"),
        ("let a = 1\nfn f(a) = 2 * a|", None, "fn f(a) = 2 * a"),
        ("fn f(a) {\n  let a = 2 * a|\n  a\n}", None, "fn f(a) {"),
        ("fn f(a) {\n  let a = 2 * a\n  a|\n}", None, "let a = 2 * a"),
        ("param load = 1\nfn load() = 2\nlet a = load|()", None, "fn load() = 2"),
        ("let a = [\n  x|\n  for x in [1]\n]", None, "for x in [1]"),
        ("let a = {\n  gap = 1\n}\nlet b = a.gap|", None, "gap = 1"),
        (TUNNEL + "let a = life.at_rest|", None, "stage at_rest { gravity() }"),
        (TUNNEL + "let a = lining.inner|", "tunnel.rcm", "bars inner = "),
        (TUNNEL + "let a = service.lining.ellipticity|", "tunnel.rcm", "probe ellipticity = "),
        ("use std.tunnel\nlet a = tunnel.ring(thick|ness = 1 m)", "tunnel.rcm", "thickness: Length,"),
        ("use std.rebar (D1|3)", "rebar.rcm", "bar D13 {"),
        ("use std.reb|ar", "rebar.rcm", "# Reinforcing bars"),
        ('use "地盤 2.rcm" as site\nlet a = site.dep|th', "地盤 2.rcm", "let depth = 3 m"),
        ('use "地盤| 2.rcm" as site', "地盤 2.rcm", "# The site."),
    ],
    ids=lambda value: str(value)[-30:],
)
async def test_definition(tab, folder, text, file, line):
    (folder / "地盤 2.rcm").write_text("# The site.\nlet depth = 3 m")
    main = tab(text)
    target = await main.definition()
    path = Path(to_fs_path(target.uri))
    assert path.name == (file or "覆工 1.rcm")
    lines = lines_of(path.read_text(encoding="utf-8") if file else main.text)
    assert lines[target.range.start.line].strip().startswith(line)


async def test_completion_in_an_unfinished_block(tab):
    (item, *_) = await tab("concrete mix {\n  stren|\n\noutput a = 1").completion()
    assert (item.label, item.text_edit.new_text, item.kind) == (
        "strength",
        "strength = ",
        types.CompletionItemKind.Field,
    )
    assert item.detail.startswith("a stress")


async def test_formatting(tab):
    main = tab('\ufefflet a = 1\r\nlet b=2\r\nlet c="😀"')
    (edit,) = await main.formatting()
    assert edit == types.TextEdit(
        types.Range(types.Position(1, 0), types.Position(2, 10)), 'let b = 2\r\nlet c = "😀"\r\n'
    )
    main.type("let a = 1\n")
    assert not await main.formatting()
    main.type("let a=(")
    assert not await main.formatting()


async def test_outline(tab, client):
    main = tab("param a = 1\nhistory life {\n  for i in [1] { stage rest { gravity() } }\n}\nlet broken = (")
    found = await client.text_document_document_symbol_async(types.DocumentSymbolParams(main.id))
    assert [(each.name, each.detail, [inner.name for inner in each.children]) for each in found] == [
        ("a", "param", []),
        ("life", "history", ["rest"]),
    ]
