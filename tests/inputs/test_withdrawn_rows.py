"""Hidden and struck rows of catalogs and price lists."""

import sys
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from optimizer.cli import main
from optimizer.inputs.market.catalog import read_catalog
from optimizer.inputs.scenario import load
from optimizer.model.errors import InputError

HALL = Path(__file__).parents[1] / "procurement" / "inputs" / "received" / "hall.toml"
HEADER = (
    "manufacturer,product,kind,fibre,width [mm],thickness [mm],modulus [GPa],strength [MPa],price [EUR/m]"
)
CATALOG = [
    HEADER.split(","),
    *(["A", f"P{k}", "laminate", "carbon", 80, 1.2, 165, 2800, 40] for k in range(1, 5)),
]


def workbook(path, rows, hidden=(), struck=()):
    book = openpyxl.Workbook()
    for line, row in enumerate(rows, start=1):
        book.active.append(row)
        book.active.row_dimensions[line].hidden = line in hidden
        for cell in book.active[line]:
            cell.font = Font(strike=line in struck)
    book.save(path)
    return path


def test_they_are_left_out_with_a_warning(tmp_path):
    workbook(tmp_path / "own.xlsx", CATALOG, hidden=[3], struck=[4])
    prices = [["product", "price [EUR/m]"], ["P1", 20], ["P1", 35], ["P2", 30], ["P4", 10]]
    workbook(tmp_path / "list.xlsx", prices, hidden=[5], struck=[2])
    shipped, own = 'shipped = ["sika","mapei","s-and-p"]', 'files = ["own.xlsx"], prices = ["list.xlsx"]'
    (tmp_path / "hall.toml").write_text(HALL.read_text("utf-8").replace(shipped, own), "utf-8")

    for scenario in (load(tmp_path / "hall.toml"), load(tmp_path / "hall.toml")):
        assert {product.name: product.price.per_metre for product in scenario.products} == {
            "P1": 35,
            "P4": 40,
        }
        assert [str(text).split(". ")[0] for text in scenario.warnings if "left out" in str(text)] == [
            "own.xlsx: 1 hidden row is left out: P2 (row 3)",
            "own.xlsx: 1 struck row is left out: P3 (row 4).",
            "list.xlsx: 1 struck row is left out: P1 (row 2).",
            "list.xlsx: 1 hidden row is left out: P4 (row 5)",
        ]


def test_the_listing_of_a_catalog_names_them(tmp_path, monkeypatch, capsys):
    path = workbook(tmp_path / "own.xlsx", CATALOG, hidden=[2, 3])
    monkeypatch.setattr(sys, "argv", ["frpopt", "catalog", str(path), "--json"])
    with pytest.raises(SystemExit, match="0"):
        main()
    printed = capsys.readouterr()
    assert "P1" not in printed.out
    assert "2 hidden rows are left out: P1 (row 2), P2 (row 3)" in printed.err


def test_a_catalog_with_no_other_row_is_refused_for_that(tmp_path):
    with pytest.raises(InputError, match="only hidden or struck rows"):
        read_catalog(workbook(tmp_path / "own.xlsx", CATALOG[:2], hidden=[2]))
