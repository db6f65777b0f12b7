"""The report in a real browser."""

import os
import re
import shutil
import subprocess

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on PATH")
_QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


def browse(content, folder, *flags):
    page = folder / "report.html"
    page.write_bytes(content)
    # Chromium will not start as root inside its sandbox.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    common = ["--headless", *_QUIET.split(), "--disable-sync", f"--user-data-dir={folder / 'profile'}", *as_root]
    command = [CHROMIUM, *common, *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, check=True, timeout=300).stdout


def test_the_browser_reads_users_text_as_text(read, report, tmp_path):
    built = browse(report, tmp_path, "--dump-dom")
    assert "<title>Calculation report: 梁.rcm</title>" in built.decode()
    assert read(built).sections == read(report).sections
    assert not {"script", "img"} & {tag for tag, _ in read(built).elements}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from poppler, on PATH")
def test_it_prints_on_a4_with_the_verdicts_first_and_nothing_past_the_margins(report, tmp_path):
    browse(report, tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={tmp_path / 'report.pdf'}")
    words = subprocess.run(["pdftotext", "-bbox", tmp_path / "report.pdf", "-"], capture_output=True, check=True)
    text = words.stdout.decode()
    pages = text.split("<page ")[1:]
    assert all(re.match(r'width="59[45]\.\d+" height="84[12]\.', page) for page in pages)
    assert all(f">{word}<" in pages[0] for word in ("Verdicts", "Incomplete:", "FAIL", "PASS"))
    # A page that is too wide is shrunk to fit, so the size of its text shows an overflow as well as its margin does.
    top, bottom = re.search(r'yMin="([\d.]+)" xMax="[\d.]+" yMax="([\d.]+)">Calculation<', text).groups()
    assert float(bottom) - float(top) > 0.95 * 1.7 * 9.5
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', text))) < 595 - 15 / 25.4 * 72
    fonts = shutil.which("fc-list") and subprocess.run(["fc-list", ":lang=ja"], capture_output=True, check=True).stdout
    if fonts:
        assert ">荷重<" in text, "the Japanese in a figure was not printed as text"
