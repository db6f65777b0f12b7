import csv
from pathlib import Path

import pytest

PROGRAMS = Path(__file__).resolve().parents[2] / "programs"


def test_the_wall_reaches_15_mm_with_its_measured_peak(rcm):
    done = rcm("run", PROGRAMS / "benchmarks" / "wall.rcm", "--json")
    outputs = {name: output["value"] for name, output in done.json["outputs"].items()}
    assert done.returncode == 0
    assert outputs["reached"] == pytest.approx(0.015)
    assert outputs["peak_load"] == pytest.approx(493e3, rel=0.10)  # Miyagawa, specimen XM


@pytest.mark.slow
def test_the_rings_are_predicted_from_their_description_alone(rcm, tmp_path):
    with (PROGRAMS / "validation" / "rings.csv").open() as file:
        heading, *rows = csv.reader(file)
    described = [index for index, name in enumerate(heading) if not name.startswith("measured_")]
    (tmp_path / "blind.csv").write_text("\n".join(",".join(row[i] for i in described) for row in [heading, *rows]))

    done = rcm("run", PROGRAMS / "validation" / "rings.rcm", "--json", "--set", "specimens=blind.csv")

    assert done.returncode == 0
    columns = {name: column["values"] for name, column in done.json["outputs"]["predicted"]["columns"].items()}
    for index, row in enumerate(rows):
        ring = {name: values[index] for name, values in columns.items()}
        assert ring["peak_load"] == pytest.approx(1e3 * float(row[heading.index("measured_peak_load [kN]")]), rel=0.15)
        assert ring["vertical_closure"] == pytest.approx(ring["horizontal_opening"], rel=0.25)
        assert ring["reached"] >= 3 * ring["peak_displacement"]
        # The other two peak too late, which docs/validation.md records.
        if ring["id"] == "light":
            assert 0.015 <= ring["peak_ellipticity"] <= 0.03
