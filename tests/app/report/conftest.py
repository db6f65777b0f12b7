"""One small program that has everything a report shows, in Japanese and with text that looks like markup."""

from html.parser import HTMLParser

import pytest

from rcm.report import as_html
from rcm.running import run_program

PROGRAM = r"""# </ol><script>document.title = "ran"</script>
use std.rebar (D13, SD345)
param stretch = 0.1 mm
param remark = "<img src=x> & </td>"
structure 梁 {
  breadth = 100 mm
  rectangle body { width = 400 mm; height = 200 mm; material = concrete(30 MPa) }
  bars 主筋 { size = D13; steel = SD345; count = 2; cover = 93.65 mm; along = body.bottom }
  support root { at = body.left }
  probe 伸び = displacement(body.right, right)
  probe force = reaction(root, left)
}
corrosion 錆 { bars = 梁.主筋; within = window(left = 200 mm); mass_loss = 10 %; expansion = 1 }
history pull { stage 腐食 { corrode(錆) }; stage 引張 { move(梁.body.right, right, by = stretch) } }
history crush { stage { load(梁.body.right, left, 10 MN) } }
analysis 常時 { model = 梁; history = pull; element_size = 200 mm }
analysis crushed { model = 梁; history = crush; element_size = 200 mm }
fn allowed(span: Length) -> Length {
  source "示方書 <i>3</i>"
  valid span <= 1 m
  span / 1000
}
rule 照査(stretch: Length, span: Length = 400 mm) {
  let ratio = abs(stretch) / allowed(span)
  grade ratio { < 1 pass "問題なし"; else fail "<b>不可</b>" }
}
output shortening = last(crushed.伸び)
assess 照査(last(常時.伸び))
assess 照査(shortening)
assess 照査(1 mm, 2 m)
assess 照査(1 mm)
plot {
  x = 常時.伸び; y = [常時.force, 2 * 常時.force]
  title = "荷重 $x^2$ </svg>"; labels = ["_first $5 or $6", "\frac{ <b>"]
}
"""


class Page(HTMLParser):
    """The elements of a page, and the text of each section and of each figure."""

    def __init__(self, content):
        super().__init__()
        self.elements, self.labels, self._texts = [], [], {}
        self._section = self._tag = None
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._tag, self._section = tag, dict(attributes)["id"] if tag == "section" else self._section
        if tag in ("td", "th", "span"):
            self.handle_data(" ")

    def handle_data(self, data):
        self._texts.setdefault(self._section, []).append(data)
        if self._tag == "text" and data.strip():
            self.labels.append(data)

    @property
    def sections(self):
        return {name: " ".join("".join(parts).split()) for name, parts in self._texts.items() if name}


@pytest.fixture(scope="session")
def read():
    return Page


@pytest.fixture(scope="session")
def everything(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "梁.rcm").write_text(PROGRAM, encoding="utf-8")
    return run_program(folder / "梁.rcm", {"stretch": "0.2mm"}, out=folder / "out", workers=1)


@pytest.fixture(scope="session")
def report(everything):
    return as_html(everything)
