import pytest

from rcm.lang.readers import ReadError
from rcm.lang.readers.text import decode, read_bytes, read_text

TEXT = "リング,内径 [mm]\n漏水①,3712\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    "words",
    [*"ﾄﾝﾈﾙ ｾｸﾞﾒﾝﾄ ｼﾞｮｲﾝﾄ ﾎﾞｯｸｽ ｼﾐｭﾚｰｼｮﾝ ﾌｰﾁﾝｸﾞ ﾌｧｲﾙ ｳｪﾌﾞ ﾃﾞｨｰﾌﾟ ｸﾗｽ".split(), "幅,ｰｰ", "内径の測定,ﾞﾞ"],  # noqa: SIM905
)
def test_half_width_katakana_is_cp932(words):
    assert decode(f"{words},1\n".encode("cp932")) == f"{words},1\n"


@pytest.mark.parametrize(
    "second_line",
    ["Düzce".encode("cp1252"), "Ärger".encode("cp1252"), "隧道衬砌".encode("gbk"), "漏水あり".encode() + b"\xe9a"],
)
def test_other_code_pages_are_refused_not_garbled(second_line):
    with pytest.raises(ReadError, match="encoding") as raised:
        decode(b"id\n" + second_line)
    assert raised.value.row == 2


@pytest.mark.parametrize("words", ["北京", "高度", "含水量", "高度,強度"])
def test_gbk_that_would_decode_as_cp932_is_refused(words):
    assert words.encode("gbk").decode("cp932")
    with pytest.raises(ReadError, match="encoding"):
        decode(f"{words},1\n".encode("gbk"))


def test_binary_is_refused():
    with pytest.raises(ReadError, match="binary"):
        decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))


@pytest.mark.parametrize("name", ["with a space.txt", "点検 結果.txt"])
def test_names_with_spaces_and_in_japanese_load(tmp_path, name):
    (tmp_path / name).write_text("a")
    assert read_text(tmp_path / name) == "a"


def test_a_missing_file_names_the_nearest(tmp_path):
    (tmp_path / "survey.csv").touch()
    with pytest.raises(ReadError, match=r"survy\.csv: there is no such file") as raised:
        read_text(tmp_path / "survy.csv")
    assert raised.value.fix == 'did you mean "survey.csv"?'


def test_a_name_without_its_ending_names_the_file(tmp_path):
    (tmp_path / "box.rcm").touch()
    (tmp_path / "box.out").mkdir()
    with pytest.raises(ReadError) as raised:
        read_text(tmp_path / "box")
    assert raised.value.fix == 'did you mean "box.rcm"?'


@pytest.mark.parametrize(("name", "cause"), [("", "name is empty"), (".", "a folder"), ("a\0b", "file name")])
def test_what_is_not_a_file_name(name, cause):
    with pytest.raises(ReadError, match=cause):
        read_text(name)


def test_the_size_limit(tmp_path):
    path = tmp_path / "large"
    path.write_bytes(b"x" * 11)
    assert len(read_bytes(path, limit=11)) == 11
    with pytest.raises(ReadError, match="larger than the limit"):
        read_bytes(path, limit=10)
