import re

import pytest

from rcm.lang import Session, show
from rcm.lang.evaluation.scope import Scope
from rcm.lang.functions import BUILTINS
from rcm.lang.help import page, source_text, topics
from rcm.lang.help.examples import PATH
from rcm.lang.kinds import KINDS
from rcm.lang.reference import library_page


def test_the_examples_check_and_give_what_they_say():
    text, session = PATH.read_text(encoding="utf-8"), Session()
    session.feed(re.sub(r"(?m)^.*  #= .*$", "", text))
    for expression, expected in re.findall(r"(?m)^(.*)  #= (.*)$", text):
        assert show(session.feed(expression).value) == expected


def test_every_topic_has_a_page_and_whatever_is_built_in_an_example():
    pages = {name: page(name, Scope()) for name in topics(Scope())}
    assert [name for name, text in pages.items() if not text] == []
    assert [name for name in (*KINDS, *BUILTINS, "param", "with") if "Example:\n" not in pages[name]] == []


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("concrete", "from 2 MPa to 250 MPa"),
        ("corrosion", "Source: Aoki"),
        ("tunnel.safety_factor", "Source: Aoki (2023), eq. 2-6"),
        ("allowable_ellipticity", "Example: `allowable_ellipticity(0.02).grade == fail`"),
        ("std.rebar", "D13"),
        ("kgf/cm^2", "98066.5 Pa"),
        ("ton", "`tf`"),
    ],
)
def test_pages(name, expected):
    assert expected in page(name, Scope())


def test_help_on_the_users_own_names(tmp_path):
    (tmp_path / "lib.rcm").write_text("## A third of it.\nfn third(x) = x / 3\n")
    session = Session()
    session.feed(f'use "{tmp_path / "lib.rcm"}"\n## Half of it.\nfn half(x) = x / 2')
    scope = session.state.scope
    assert page("half", scope, session.definitions("half")) == "fn half(x)\n  Half of it."
    assert source_text("lib.third", scope).endswith("## A third of it.\nfn third(x) = x / 3")
    assert page("nothing", scope) is None


def test_private_names_of_the_library_are_not_offered():
    assert "_ring" not in page("std.segments", Scope()) and not re.search(r"\b_[a-z]", library_page())
    assert [name for name in topics(Scope()) if name.rpartition(".")[2].startswith("_")] == []
    assert [page(name, Scope()) for name in ("_ring", "segments._ring", "std._spans")] == [None] * 3
