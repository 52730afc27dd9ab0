"""A catalog may have its products on several sheets."""

import openpyxl
import pytest

from optimizer.inputs.market.catalog import read_catalog
from optimizer.model.errors import InputError

HEADER = [
    "manufacturer",
    "product",
    "kind",
    "fibre",
    "width [mm]",
    "thickness [mm]",
    "modulus [GPa]",
    "strength [MPa]",
]
SIZES = ["laminate", "carbon", 80, 1.2, 165, 2800]


def catalog(folder, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Product", "Contact"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "catalog.xlsx")
    return read_catalog(folder / "catalog.xlsx")


def test_a_sheet_with_fewer_columns_is_read_too(tmp_path):
    priced = [[*HEADER, "price [EUR/m]"], ["A", "P1", *SIZES, 30]]
    found = catalog(tmp_path, A=priced, B=[HEADER, ["B", "P2", *SIZES]])
    assert [(product.name, bool(product.price)) for product in found] == [("P1", True), ("P2", False)]


@pytest.mark.parametrize(
    ("second", "words"),
    [([HEADER, ["A", "P1", *SIZES]], "is on an earlier sheet"), ([HEADER[1:], ["P2", *SIZES]], "is missing")],
)
def test_a_faulty_sheet_is_named_and_never_dropped(second, words, tmp_path):
    with pytest.raises(InputError, match=f"sheet 'B'.*{words}"):
        catalog(tmp_path, A=[HEADER, ["A", "P1", *SIZES]], B=second)
