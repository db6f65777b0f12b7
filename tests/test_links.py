"""Every link of the manual leads somewhere, and so does every mention of a page in the source."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)$", prose(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_programs(page):
    broken = [path for path in re.findall(r"programs/[\w/]+\.\w+", prose(page)) if not (ROOT / path).is_file()]
    for path, anchor in re.findall(r"\]\((?!https:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / path if path else page
        if not target.is_file() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in prose(PAGES[0])] == []


def test_the_source_names_only_pages_that_exist():
    folders = ("app", "lang", "solver", "stdlib", "programs", "validation", "tests")
    files = [file for folder in folders for end in ("py", "rcm") for file in (ROOT / folder).rglob(f"*.{end}")]
    named = {name for file in files for name in re.findall(rb"docs/[\w.-]+\.md", file.read_bytes())}
    assert [name for name in named if not (ROOT / name.decode()).is_file()] == []
