"""Pricing a drawing, with no member and no loads."""

import json
import subprocess
import sys

import openpyxl
import pytest
from beams import PRODUCTS

import optimizer
from optimizer import price

MARKET = {"catalog": {"files": [str(PRODUCTS)]}}
HEADER = "mark,product,face,count,layers,length [m],width [mm],members,anchors\n"


@pytest.fixture
def priced(tmp_path):
    def priced(rows, header=HEADER, **more):
        (path := tmp_path / "drawing.csv").write_text(header + rows, "utf-8")
        return price(path, **{"scenario": MARKET, **more})

    return priced


def test_a_schedule_costs_what_the_same_design_does(priced, tmp_path):
    found = priced("F1,Plate 80,soffit,2,,5,,3,4\n")

    assert found.total == pytest.approx(11338.195)  # worked by hand in test_bills.py
    book, stored = found.save(tmp_path / "out")
    assert json.loads(stored.read_text("utf-8")) == found.to_dict()
    assert openpyxl.load_workbook(book, data_only=True)["Summary"]["A4"].value == pytest.approx(11338.195)


def test_substitutes_are_as_stiff_and_as_strong(priced):
    found = priced("F1,Plate 80,soffit,2,,5,,,\nS1,Heavy fabric,u-wrap,10,1,1.5,150,,\n").to_dict()[
        "substitutes"
    ]

    sizes = {
        item["parts"][0]["product"]: (item["parts"][0]["count"], item["parts"][0]["layers"]) for item in found
    }
    # 160 mm of width takes four strips of 50 or two of 100; 0.33 mm of carbon, two plies of 0.165.
    assert sizes == {"Plate 50": (4, 1), "Plate 100": (2, 1), "Fabric": (10, 2)}
    assert all(min(item["stiffness_ratio"], item["force_ratio"]) >= 1 - 1e-9 for item in found)
    assert {item["status"] for item in found} == {"needs the engineer's approval"}


def test_a_substitute_neither_debonds_nor_ruptures_sooner(priced, tmp_path):
    (catalog := tmp_path / "own.csv").write_text(
        "manufacturer,product,kind,fibre,width [mm],thickness [mm],modulus [GPa],strength [MPa],"
        "rupture strain [%],price [EUR/m]\n"
        "Own,Drawn,laminate,carbon,50,1.2,165,2800,1.7,20\n"
        "Own,Thick,laminate,carbon,50,2.4,165,2800,1.7,20\n"
        "Own,Brittle,laminate,carbon,50,1.2,165,2800,1.55,20\n",
        "utf-8",
    )

    found = priced("F1,Drawn,soffit,4,,5,,,\n", scenario={"catalog": {"files": [str(catalog)]}}).to_dict()

    # Two thick strips have the E·A, but anchor 2 √2 where four thin ones anchor 4. And 4 × 1.7/1.55 = 4.4.
    counts = {item["parts"][0]["product"]: item["parts"][0]["count"] for item in found["substitutes"]}
    assert counts == {"Thick": 3, "Brittle": 5}


def test_no_column_of_a_drawing_is_dropped_in_silence(priced):
    with pytest.raises(optimizer.InputError, match=r"No\. of plies.*did you mean 'layers'"):
        priced("Fabric,5,3\n", "product,length [m],No. of plies\n")

    warnings = priced("Plate 80,5,yes,u-wrap\n", "product,length [m],propped,anchorage\n").to_dict()[
        "warnings"
    ]

    assert any("add nothing: propped." in warning for warning in warnings)
    assert any("U-wraps at the strips' ends are NOT priced" in warning for warning in warnings)


def test_an_unpriced_product_is_never_free(priced):
    found = priced("F1,Unpriced plate,soffit,1,,5,,,\n")

    assert found.total is None
    assert "Unpriced plate" in found.to_dict()["answer"][1]
    assert all(item["total"] > 0 for item in found.to_dict()["substitutes"])


def test_the_cheapest_quote_counts_its_freight(priced, tmp_path):
    (quote := tmp_path / "quote.csv").write_text(
        "supplier,product,price [EUR/m]\nFar,Plate 80,20\n,Freight,500\nNear,Plate 80,30\n,Freight,0\n",
        "utf-8",
    )

    suppliers = [
        priced(f"F1,Plate 80,,2,,5,,{n},\n", quotes=quote).to_dict()["parts"][0]["supplier"] for n in (4, 5)
    ]

    assert suppliers == ["Near", "Far"]


def test_prestress_brings_anchorages_and_a_jack(priced):
    found = priced("Plate 80,1,6,clamp\n", "product,start [m],end [m],anchor system\n").to_dict()

    amounts = {line["description"]: line["amount"] for line in found["bill"]["lines"]}
    assert (amounts["Prestress anchorages, clamp"], amounts["Jack and pump"]) == (1500, 2000)
    assert amounts["Labour"] == pytest.approx((5 * 0.55 + 8) * 45)


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        (HEADER, "F1,Plate 8,soffit,2,,5,,,", "did you mean 'Plate 80'"),
        (HEADER, "F1,Plate 80,soffit,2,,,,,", "give the length"),
        (HEADER, "F1,Plate 80,soffit,2,,5000,,,", "check its unit"),
        (HEADER, "F1,Plate 80,soffit,2.5,,5,,,", "whole number"),
        (HEADER, "F1,Plate 80,soffit,2,,5,60,,", "only sheets are cut"),
        (HEADER, "S1,Fabric,u-wrap,,,1.5,150,,", "give the number of pieces"),
        (HEADER, "S1,Fabric,u-wrap,4,,1.5,400,,", "within that of the roll"),
        (
            "product,face,length [m],start [m],end [m],spacing [mm]\n",
            "Fabric,u-wrap,1,3,1,300",
            "beyond start",
        ),
        ("product,start [m],end [m]\n", "Plate 80,0,6400", "check its unit"),
        ("product,length [m],prestrain\n", "Plate 80,5,0.4 %", "anchor system"),
        ("product,length [m],anchorage\n", "Plate 80,5,mechanical", "'anchors'"),
    ],
)
def test_a_bad_row_is_named(priced, header, row, message):
    with pytest.raises(optimizer.InputError, match=f"drawing.csv, row 2.*{message}"):
        priced(row + "\n", header)


def test_the_command_refuses_a_bad_quote_and_writes_nothing(tmp_path):
    (tmp_path / "drawing.csv").write_text("product,length [m]\nCarboDur S812,5\n", "utf-8")
    (tmp_path / "quote.csv").write_text("supplier,product,price [EUR/m]\nAcme,CarboDur S812,-4\n", "utf-8")
    arguments = [
        "price",
        tmp_path / "drawing.csv",
        "--quote",
        tmp_path / "quote.csv",
        "--out",
        tmp_path / "out",
    ]

    done = subprocess.run(
        [sys.executable, "-m", "optimizer", *arguments], capture_output=True, text=True, check=False
    )

    assert done.returncode == 2
    assert "quote.csv, row 2" in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("wraps", "rolls", "kits", "days", "sets", "stated"),
    [(14, 1, (3, 4), 2, 1, 1205), (150, 9, (26, 35), 19, 3, 909)],
)
def test_the_girder_that_the_manual_sets_beside_the_indiana_bids(
    priced, wraps, rolls, kits, days, sets, stated
):
    rows, header = f"MapeWrap C UNI-AX 300,u-wrap,{wraps},2.5\n", "product,face,count,length [m]\n"

    found = priced(rows, header, scenario={"costs": {"site": "bridge"}}).total

    # Each wrap is 1 m², and a roll 20 m². Mapei gives 0.3 kg/m² of primer in 2 kg, and 1.0 of saturant in 5 kg.
    goods = rolls * 20 * 59.64 + 2 * 36 * kits[0] + 5 * 22 * kits[1]
    direct = goods + wraps * (1.125 * 25 + 3 * 45) + days * 3200 + sets * 300
    assert found == pytest.approx((direct + max(0.05 * direct, 2500)) * 1.265)
    assert round(found / wraps) == stated
