import pytest
from pytest import approx


def at2(direction, peak):
    return f"PEER\nMade up, 2000, X, {direction}\nIN UNITS OF G\nNPTS= 3, DT= .01 SEC\n0.0 {peak} 0.0\n"


@pytest.fixture
def folder(tmp_path):
    (place := tmp_path / "記録 [1]").mkdir()
    files = {
        "a000.AT2": at2(0, 0.1),
        "a090.at2": at2(90, 0.2),
        "a-UP.AT2": at2("UP", 0.3),
        "b.txt": "0 0\n0.02 50\n0.04 0\n",
    }
    for name, text in (
        files | dict.fromkeys(["a000.VT2", "_SearchResults.csv", ".DS_Store", "ReadMe.txt"], "x")
    ).items():
        (place / name).write_text(text)
    return place


def peaks(outputs, arguments, **settings):
    found = outputs(
        f"param all = read_motions({arguments})\noutput id = all.id\noutput pga = all.motion.pga / 1 g", **settings
    )
    return dict(zip(found["id"]["values"], found["pga"]["values"], strict=True))


def test_a_folder_gives_its_horizontal_records_and_a_unit_serves_only_where_needed(outputs, folder):
    assert peaks(outputs, '"記録 [1]", unit = 1 gal') == approx(
        {"a000.AT2": 0.1, "a090.at2": 0.2, "b.txt": 0.5 / 9.80665}
    )


def test_patterns_components_lists_and_settings(outputs, folder):
    assert list(peaks(outputs, '"記録 [1]/*.AT2"')) == ["a000.AT2", "a090.at2"]
    assert list(peaks(outputs, '"記録 [1]/a*", component = "UD"')) == ["a-UP.AT2"]
    assert list(peaks(outputs, '["記録 [1]/a090.at2", "記録 [1]/a-UP.AT2"]')) == ["a090.at2", "a-UP.AT2"]
    assert list(peaks(outputs, '"absent", component = "EW"', all=str(folder / "a*"))) == ["a090.at2"]


@pytest.mark.parametrize(
    ("path", "cause"),
    [("記録 [1]", "b.txt: the file does not state its unit"), ("記録 [1]/*.NS", "no records"),
     ("記録 [1]/*UP*", "no horizontal"), ("absent/*", "folder cannot be read"), ("absent", "absent"), ("", "empty")],
)  # fmt: skip
def test_faults_name_the_file(faults, folder, path, cause):
    assert cause in faults(f'output all = read_motions("{path}")')[0].cause
