import os
import stat

import pytest

from rcm.editor.fmt import format_paths

TYPED = "# 覆工の厚さ\nlet 厚さ=250mm\n\n\noutput 厚さ"
TIDY = "# 覆工の厚さ\nlet 厚さ = 250 mm\n\noutput 厚さ\n"
posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions and links")


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "覆工 1.rcm").write_bytes(TYPED.encode())
    return path


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [("utf-8", ""), ("cp932", ""), ("utf-16-le", "")]
    + [(name, "\ufeff") for name in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le")],
)
def test_encoding_mark_and_line_ends_are_kept(path, encoding, mark, line_end):
    path.write_bytes((mark + TYPED.replace("\n", line_end)).encode(encoding))
    assert format_paths([str(path)]) == 0
    assert path.read_bytes() == (mark + TIDY.replace("\n", line_end)).encode(encoding)


def test_a_file_that_could_not_be_read_back_is_left(path, capsys):
    path.write_bytes(content := "let\u3000a = 1 # ｱ\n".encode("cp932"))
    assert format_paths([str(path)]) == 2
    assert path.read_bytes() == content
    assert "save the file as UTF-8" in capsys.readouterr().err


@posix
def test_permissions_and_links_are_kept(path):
    path.chmod(0o640)
    (link := path.with_name("link.rcm")).symlink_to(path)
    assert format_paths([str(link)]) == 0
    assert link.is_symlink()
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (TIDY.encode(), 0o640)


def test_a_read_only_file_is_left(path, capsys):
    path.chmod(0o444)
    assert format_paths([str(path)]) == 2
    assert "read-only" in capsys.readouterr().err
    assert path.read_bytes() == TYPED.encode()


def test_a_failed_write_loses_nothing(path, monkeypatch, capsys):
    def full(handle):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert format_paths([str(path)]) == 2
    assert "No space left" in capsys.readouterr().err
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], TYPED.encode())


def test_a_tidy_file_is_not_touched(path, capsys):
    path.write_bytes(TIDY.encode())
    os.utime(path, (1e9, 1e9))
    assert format_paths([str(path)]) == format_paths([str(path)], check=True) == 0
    assert (path.stat().st_mtime, capsys.readouterr().out) == (1e9, "")


def test_a_folder_with_a_faulty_file(rcm, path):
    others = {"a.rcm": b"let a=1\nlet b=(", "notes.txt": b"let a=1", ".venv/b.rcm": b"let a=1"}
    (path.parent / ".venv").mkdir()
    for name, content in others.items():
        (path.parent / name).write_bytes(content)
    done = rcm("fmt", ".", "absent.rcm")
    assert (done.returncode, done.stdout.strip()) == (2, "覆工 1.rcm: formatted")
    assert "a.rcm:2:7: error: this `(` is never closed" in done.stderr
    assert "absent.rcm: error: there is no such file" in done.stderr
    assert path.read_bytes() == TIDY.encode()
    assert {name: (path.parent / name).read_bytes() for name in others} == others


def test_check_changes_nothing(rcm, path):
    done = rcm("fmt", "--check", path.name)
    assert (done.returncode, done.stdout.strip()) == (1, "覆工 1.rcm: not formatted")
    assert path.read_bytes() == TYPED.encode()


def test_standard_input(rcm):
    done = rcm("fmt", "-", stdin=TYPED.replace("\n", "\r\n").encode("cp932"), encoding="cp932")
    assert (done.returncode, done.stdout) == (0, TIDY.replace("\n", "\r\n"))
    done = rcm("fmt", "-", stdin="let a =")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("<stdin>:1:7: error")
