"""`frpopt validate`: its figures, files and exit status."""

import csv
import json

import pytest
from laboratory_tables import BOND, FLEXURE, write

from optimizer import validate
from optimizer.cli import main

RUPTURING = BOND | {"ffu_MPa": 300}
"""Predicted to carry 300 · 50 · 1.2 = 18 kN."""


@pytest.fixture
def frpopt(monkeypatch, capsys, tmp_path):
    def run(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr("sys.argv", ["frpopt", "validate", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


def read(path, **dialect):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, **dialect))


def test_the_rows_come_back_in_order_with_their_figures(tmp_path, frpopt):
    """Ratios of 1.5, 0.5 and 1.3 have a mean of 1.1 and a standard deviation of √0.28."""
    rows = [
        RUPTURING | {"Pu_test_kN": load, "series": series, "name": name}
        for load, series, name in ((27, "A", "0512"), (9, "A", "=1+1"), (23.4, "B", "Luleå"))
    ]
    status, out, _ = frpopt(write(tmp_path, *rows))
    folder = tmp_path / "results" / "tests-best"
    assert status == 0
    assert "a mean of 1.100 and a COV of 0.481; 33.3 % failed below" in out

    table = read(folder / "predictions.csv")
    assert list(table[0])[: len(rows[0]) + 2] == [*rows[0], "predicted", "predicted_mode"]
    assert [(row["name"], row["predicted"]) for row in table] == [
        ("0512", "18"),
        ("'=1+1", "18"),
        ("Luleå", "18"),
    ]
    found = json.loads((folder / "validation.json").read_text(encoding="utf-8"))
    assert (found["format"], found["unit"], found["count"]) == (1, "kN", 3)
    assert (found["mean"], found["cov"], found["median"]) == pytest.approx((1.1, 0.28**0.5 / 1.1, 1.3))
    assert {name: own["mean"] for name, own in found["by_series"].items()} == pytest.approx(
        {"A": 1, "B": 1.3}
    )
    assert (folder / "validation.png").read_bytes().startswith(b"\x89PNG")
    page = (folder / "validation.html").read_text(encoding="utf-8")
    assert page.count("<circle") == 3 * 3, "each test is a dot against its prediction, its rank and its size"


def test_modes_are_counted_and_doubtful_rows_stay_in(tmp_path):
    """The beam debonds by the best estimate, and carries 48.6 kNm bare."""
    rows = FLEXURE, FLEXURE | {"failure_mode": "PE", "Mu_test_kNm": 40}, FLEXURE | {"failure_mode": ""}
    found = validate(write(tmp_path, *rows)).to_dict()
    assert (found["count"], found["without_doubtful"]["count"], found["mode_hit_rate"]) == (3, 2, 0.5)
    assert found["modes"] == {"IC": {"IC": 1}, "PE": {"IC": 1}}
    assert list(found["by_size"]) == ["height 200 to 300 mm"]


def test_decimal_commas_are_kept_and_a_second_run_replaces_its_columns(tmp_path):
    row = RUPTURING | {"tf_total_mm": "1,25"}
    first = validate(write(tmp_path, row, delimiter=";")).save(tmp_path / "one")[0]
    second = validate(first).save(tmp_path / "two")[0]
    assert read(first, delimiter=";")[0]["predicted"] == "18,75"
    assert second.read_bytes() == first.read_bytes()


def test_bad_input_ends_with_2_and_loses_nothing(tmp_path, frpopt):
    good = write(tmp_path, BOND).rename(tmp_path / "predictions.csv")
    before = good.read_bytes()
    for arguments, message in (
        ([write(tmp_path, BOND | {"fc_MPa": -1})], "row 2, column 'fc_MPa'"),
        ([good, "--model", "fib90"], "fib-90"),
        (["absent.csv"], "absent.csv"),
        ([good, "--out", "."], "would replace this table"),
        ([good, "--out", good], "--out"),
    ):
        status, _, error = frpopt(*arguments)
        assert (status, message in error, "Traceback" in error) == (2, True, False), error
    assert good.read_bytes() == before
    assert not (tmp_path / "results").exists()
