"""The real command on a pseudo-terminal, read through a terminal emulator."""

import re

UP, TAB, CTRL_C = "\x1b[A", "\t", "\x03"


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~\r"


def test_typing_completing_and_pasting(screen, write):
    write("id\n" + "".join(f"R{number}\n" for number in range(100)), "点検.csv")
    shown = screen()
    assert shown.answer("concrete mix {\r    strength = 27 MPa\r}\r") == [
        "rcm> concrete mix {",
        "...>   strength = 27 MPa",
        "...> }",
    ]
    keyword, name, number = (shown.cells.buffer[row][column].fg for row, column in [(0, 5), (0, 14), (1, 18)])
    assert len({keyword, name, number}) == 3

    for typed, completed in [
        ("mix.tens", "mix.tensile_strength"),
        ("soil s { shear_m", "soil s { shear_modulus ="),
        ("sort([1], desc", "sort([1], descending ="),
        ("1 micro", "1 microstrain"),
        ("1 m -> inc", "1 m -> inch"),
        (":rel", ":reload"),
        (":help allowable_el", ":help allowable_ellipticity"),
        ('read_table("点', 'read_table("点検.csv'),
        (":load 点", ":load 点検.csv"),
    ]:
        shown.press("\x0c" + typed + TAB, until=f"rcm> {completed}")
        shown.press(CTRL_C, until="Cancelled. Earlier definitions are kept.\nrcm>")

    program = "output 幅 = 2 * half\r\n\r\nlet half = if true\r\n\tthen 1.5 m\r\n\telse 0 m\r\n幅 -> cm\r\n"
    assert shown.answer(pasted(program))[-3:] == ["Outputs", "  幅 = 3 m", "300 cm"]
    assert "was not run" in shown.answer(pasted("1 m + 1 s\r:drop mix"))[-1]
    assert shown.answer("mix.strength\r")[-1] == "27 MPa"
    assert "never closed" in "".join(shown.answer("max(1,\r\r\r\r"))
    shown.press('read_table("点検.csv")\r', until="... and 40 more rows, which `:table` shows\nrcm>")
    assert re.search("[⠁-⣿]", "".join(shown.answer("plot { x = [0, 1] * 1 m; y = [0, 2] * 1 kN }\r")))
    assert shown.leave() == 0


def test_history_lasts_and_a_folder_that_cannot_be_written_does_no_harm(screen, write):
    first = screen()
    first.answer("max(1 m,\r2 m)\r")
    first.leave()
    assert screen().answer(UP + "\r") == ["rcm> max(1 m,", "...>   2 m)", "2 m"]

    shown = screen(RCM_DATA_DIR=str(write("", "a_file") / "data"), LC_ALL="C")
    assert "history is not kept" in "".join(shown.lines)
    assert shown.answer("3 m\r") == shown.answer(UP + "\r") == ["rcm> 3 m", "3 m"]
    assert "".join(shown.answer("plot { x = [0, 1]; y = [0, 2] }\r")).isascii()


def test_ctrl_c_while_solving_undoes_the_change(screen, post):
    more = """param repeats = 1
history shaking { stage push { cycles(post.shaft.top, down, amplitudes = [1 mm], repeats = repeats) } }
analysis shaken { model = post; history = shaking; element_size = 0.25 m }
assess short(peak(shaken.shortening))"""
    shown = screen(post(more=more))
    shown.press("\x0c:set repeats = 10000\r", until="push, step")
    shown.press(CTRL_C, until="The change was not made.\nrcm>")
    assert shown.answer("repeats\r")[-1] == "1"
    assert "  PASS  short: short enough" in shown.answer(":show\r")
    assert shown.leave() == 0


def test_a_dumb_terminal_gets_plain_lines(terminal):
    child = terminal("repl", TERM="dumb")
    for line, reply in [("max(1 m,", "...> "), ("2 m) * 7", "14 m")]:
        child.sendline(line)
        child.expect_exact(reply)
        assert "\x1b" not in child.before
    child.sendline(":quit")
    child.read()
    assert child.wait() == 0
