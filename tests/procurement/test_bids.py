"""From a design to an award. Contractors and their rates are made up."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from beams import beam, flexure

import optimizer

ITEMS = [
    ("101", "Mobilisation", "sum", 1, 3000),
    ("401", "Grinding", "m²", 20, 600),
    ("501", "Laminate P, 80 × 1.2 mm", "m", 100, 9000),
    ("601", "Anchors", "each", 8, 2400),
]
HEAD = "Item;Description;Unit;Quantity;Rate [EUR];Amount [EUR];Remarks\n"
ASH = f"""Bidder;Ash Ltd
{HEAD}101;Mobilisation;sum;1;3200;3200;
401;Grinding;m²;20;28;560;
501;Laminate P, 80 × 1.2 mm;m;100;95;8500;
601;Anchors;each;8;310;2480;
;Total;;;;14740;
"""
BEECH = """Buche Bau GmbH
Pos.;Bezeichnung;Einheit;Menge;EP €;GP €
101;Baustelleneinrichtung;psch;1;2.800,00;2.800,00
401;Schleifen;qm;20;inkl.;
501;Lamelle P;lfm;90;99,00;8.910,00
601;Anker;Stk;8;bauseits;
;Gerüst;psch;1;900,00;900,00
;Nachlass 2 %;;;;-252,20
;Summe netto;;;;12.357,80
;19 % MwSt.;;;;2.347,98
;Summe brutto;;;;14.705,78
"""
CEDAR = f"""Bidder;Cedar Inc
{HEAD}101;Mobilisation;sum;1;;8000;
401;Grinding;m²;20;30;600;
501;Laminate P, 80 × 1.2 mm;m;100;40;4000;
601;Anchors;each;8;330;2640;
;2 % discount if paid in 10 days;;;;;
;Total;;;;15240;
"""


@pytest.fixture
def levelled(tmp_path):
    def levelled(*texts, with_estimate=True, **more):
        names = "number", "description", "unit", "quantity", "estimate"
        record = {
            "format": 1,
            "name": "Hall",
            "reference": "FRP-0000000A",
            "currency": "EUR",
            "overhead": 0.15,
        }
        record |= {"mobilisation": 0.05, "exchange": {"GBP": 1.2}}
        record["items"] = [dict(zip(names, item, strict=True)) for item in ITEMS]
        if with_estimate:
            (tmp_path / "estimate.json").write_text(json.dumps(record), "utf-8")
        files = [tmp_path / f"bid{k}.csv" for k in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text, "utf-8")
        return optimizer.bids(files, **more)

    return levelled


BY_HAND = [
    # 8,000 + 600 + 4,000 + 2,640. The cash discount is not taken.
    ["Cedar Inc", 15240, 15240, 0, 15240],
    # The laminate is 100 × 95 = 9,500, not 8,500.
    ["Ash Ltd", 14740, 15740, 0, 15740],
    # (2,800 + 100 × 99 + 900) × 0.98, and 8 anchors at Cedar's 330.
    ["Buche Bau GmbH", 12357.8, 13328, 2640, 15968],
]


def test_three_bids_agree_with_a_levelling_by_hand(levelled):
    found = levelled(ASH, BEECH, CEDAR)

    assert found.totals.drop(columns="file").to_numpy().tolist() == BY_HAND
    record = found.to_dict()
    flagged = [[rate["number"] for rate in bid["rates"] if rate["unbalanced"]] for bid in record["bids"]]
    # Cedar's 8,000 against a median of 3,000, and its 40 against 95.
    assert flagged == [["101", "501"], [], []]
    assert (record["estimate"], found.lowest) == (15000, "Cedar Inc")
    assert "Before levelling, Buche Bau GmbH seemed lowest." in record["answer"]


def test_bids_are_levelled_among_themselves_where_there_is_no_estimate(levelled):
    found = levelled(ASH, BEECH, CEDAR, with_estimate=False)

    assert found.totals.drop(columns="file").to_numpy().tolist() == BY_HAND
    assert "No estimate was found" in found.to_dict()["warnings"][0]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_workbook_recalculates_to_the_same_totals(levelled, tmp_path):
    levelled(ASH, BEECH, CEDAR).save(tmp_path)
    openpyxl.load_workbook(tmp_path / "bids.xlsx").save(
        tmp_path / "bare.xlsx"
    )  # This drops the stored values.
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "again", "bare.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    rows = openpyxl.load_workbook(tmp_path / "again" / "bare.xlsx", data_only=True)["Summary"].values
    assert [list(row[:5]) for row in rows if row[0] in [bid[0] for bid in BY_HAND]] == BY_HAND


@pytest.mark.parametrize(
    ("old", "new", "evaluated"),
    [
        ("m;100;95;8500", "ft;328,1;30,48;10000", 16240),
        ("m;100;95;8500", "sum;1;9500;9500", 15740),
        ("m;100;95;8500", "m;100;;9500", 15740),
        ("601;Anchors;each;8;310;2480;\n", "", 15660),
        ("310;2480", "not included;", 15660),
        ("310;2480", "incl. in 501;", 13260),
        ("601;Anchors;", "4;Ancrages;", 15740),
        ("[EUR]", "[GBP]", 18888),
        (";Total", ";", 15740),
        (";Total", ";Discount;;;;-740;\n;Total", 15000),
        (";Total", ";Night work (optional);day;2;500;1000;\n;Total", 15740),
    ],
)
def test_each_way_to_answer_an_item(levelled, old, new, evaluated):
    assert list(levelled(ASH.replace(old, new)).totals["evaluated"]) == [pytest.approx(evaluated)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("3200;3200", "3.200;3.200", "row 3.*may"),
        ("m;100;95", "kg;15;95", "is per kg, but item 501 is per m"),
        ("310;2480", "see letter;", "is no rate"),
        ("[EUR]", "[CHF]", "add exchange.CHF"),
        ("Rate [EUR]", "Rate incl. VAT [EUR]", "include VAT"),
        ("601;Anchors;each;8", ";Bolted plates;each;10", "may be item 601"),
        (";Total", "401;Grinding;m²;20;5;100;\n;Total", "already in row 4"),
        (";Total", ";Site overhead;%;;8;;\n;Total", "no amount that can be read"),
        (";Total", ";;;;;900;\n;Total", "no description"),
        ("Bidder", "Tender reference: FRP-0000000B\nBidder", "answers the tender FRP-0000000B"),
    ],
)
def test_a_bid_that_could_be_misread_is_refused_with_its_cause(levelled, tmp_path, old, new, cause):
    with pytest.raises(optimizer.InputError, match=cause):
        levelled(ASH.replace(old, new), estimate=tmp_path)


def test_leaving_an_item_out_never_lowers_a_bid_that_was_no_dearer_on_it(levelled):
    chance = random.Random(5)
    for _ in range(15):
        rates = [[round(item[4] / item[3] * chance.uniform(0.7, 1.3)) for item in ITEMS] for _ in range(3)]
        gap = chance.randrange(4)
        rates.sort(key=lambda own, gap=gap: own[gap])
        whole = sum(item[3] * rate for item, rate in zip(ITEMS, rates[0], strict=True))
        rates[0][gap] = ""
        rows = [
            [";".join(map(str, [*item[:4], rate])) for item, rate in zip(ITEMS, own, strict=True)]
            for own in rates
        ]

        totals = levelled(*(HEAD + "\n".join(own) for own in rows)).totals

        assert totals.set_index("bidder")["evaluated"]["bid0"] >= whole


def job(**costs):
    """Two strips of 5 m on each of four beams."""
    keys = beam(costs={"labour": None, **costs}, design=[flexure("Plate 80", 200, 5800, count=2)])
    keys["member"]["quantity"] = 4
    return keys


def filled(tender, path, bidder, rate_of):
    book = openpyxl.load_workbook(tender)
    for row in book["Bill"].iter_rows():
        if row[0].value == "Bidder":
            row[1].value = bidder
        elif str(row[0].value).isdigit():
            row[4].value = rate_of(row[0].value)
    book.save(path)
    return path


def test_a_tender_is_filled_in_levelled_and_its_rates_price_the_job_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = job(items={"repair": "2 m2", "Move the pipe": "3 at 200 EUR", "design": "4000 EUR"})

    tender = optimizer.request(keys, installed=True)

    estimate = json.loads(tender.with_name("estimate.json").read_text("utf-8"))
    items = {item["number"]: item for item in estimate["items"]}
    # 4 × 2 × 5.6 m of laminate, on concrete that is ground 130 mm wide.
    measured = {item["description"].split()[0]: (item["quantity"], item["unit"]) for item in items.values()}
    assert (measured["Laminate"], measured["Grinding"]) == ((44.8, "m"), (5.9, "m²"))
    assert (measured["Concrete"], measured["Move"]) == ((2, "m²"), (3, "each"))
    total = optimizer.check(keys).to_dict()["designs"][0]["cost"]["total"]
    assert estimate["total"] == pytest.approx((total - 4000) / 1.1)
    figures = {cell for sheet in openpyxl.load_workbook(tender) for row in sheet.values for cell in row}
    assert {cell for cell in figures if isinstance(cell, int | float)} == {4} | {
        i["quantity"] for i in items.values()
    }

    ours = {number: item["estimate"] / item["quantity"] for number, item in items.items()}
    dear = filled(tender, tmp_path / "a.xlsx", "Ash", lambda n: ours[n] * (1 if n == "801" else 1.2))
    dearer = filled(tender, tmp_path / "Beech.xlsx", None, lambda n: 1.5 * ours[n])
    found = optimizer.bids([dearer, dear], rates="lowest")
    assert list(found.totals["bidder"]) == ["Ash", "Beech"]
    assert [bid["remarks"] for bid in found.to_dict()["bids"]] == [[], []]

    keys["costs"]["rates_file"] = str(found.save(tmp_path / "award")[-1])
    again = optimizer.check(keys).to_dict()["designs"][0]["cost"]["total"]
    # The tender rounds the ground area up by 0.076 m², which is worth 3 EUR.
    assert (again - 4000) / 1.1 == pytest.approx(found.totals["evaluated"][0], abs=4)


def test_plies_are_measured_apart_and_in_the_jobs_units(tmp_path):
    keys = job() | {"units": "us", "design": [flexure("Fabric", 200, 5800, layers=3, width="300 mm")]}

    tender = optimizer.request(keys, installed=True, folder=tmp_path)

    items = json.loads(tender.with_name("estimate.json").read_text("utf-8"))["items"]
    first, further = (item for item in items if item["description"].startswith("Fabric"))
    # 4 × 5.6 m × 0.3 m = 72.33 ft².
    assert (first["quantity"], first["unit"]) == (72.4, "ft²")
    assert 1.8 < further["quantity"] / first["quantity"] <= 2
    assert further["estimate"] / further["quantity"] < first["estimate"] / first["quantity"]


def test_further_items_reach_the_bill_and_the_rest_is_listed_as_left_out():
    items = {"repair": "2 m2", "injection": "10 ft at 30 EUR/ft", "Permit": "500 EUR", "design": "8 %"}
    plain, whole = (optimizer.check(job(**costs)).to_dict()["designs"][0] for costs in ({}, {"items": items}))

    # 2 × 1,800 + 300 + 500, with 15 % and 10 % on top. Mobilisation stays at its floor.
    assert whole["cost"]["total"] == pytest.approx((plain["cost"]["total"] + 4400 * 1.15 * 1.1) * 1.08)
    assert plain["bill"]["left_out"] == [
        "concrete repair",
        "crack injection",
        "coating",
        "design fees",
        "VAT",
    ]
    assert whole["bill"]["left_out"] == ["coating", "VAT"]


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("repair", "4 m", "must be an area"),
        ("repiar", "4 m2", "needs its rate.*repair"),
        ("Permit", "1.500 EUR", "may"),
        ("Permit", "500 CHF", "no exchange rate"),
        ("Pipe", "3 m at 20 EUR/m2", "does not fit"),
        ("design", "some", "no quantity or sum"),
    ],
)
def test_a_bad_item_is_named(name, value, cause):
    with pytest.raises(optimizer.InputError, match=f"costs.items.{name}.*{cause}"):
        optimizer.check(job(items={name: value}))


def test_a_batch_is_one_tender_whose_quantities_add_up_and_whose_sums_count_once(tmp_path):
    base = re.search(
        r"```toml\n(.*?)```", (Path(__file__).parents[2] / "docs/procurement.md").read_text("utf-8"), re.S
    )
    (tmp_path / "base.toml").write_text(base[1] + 'Permit = "500 EUR"\n', "utf-8")
    (table := tmp_path / "hall.csv").write_text("name,costs.items.repair\nA,1 m2\nB,2.5 m2\n", "utf-8")
    optimizer.batch(table, base=tmp_path / "base.toml", out=tmp_path, jobs=1)

    tender = optimizer.request(table, base=tmp_path / "base.toml", installed=True, folder=tmp_path)

    book = openpyxl.load_workbook(tender)
    quantities = {row[1]: row[3] for row in book["Bill"].values}
    assert (quantities["Concrete repair"], quantities["Permit"]) == (3.5, 1)
    assert [row[:2] for row in book["Members"].values][-2:] == [("A", 12), ("B", 12)]
