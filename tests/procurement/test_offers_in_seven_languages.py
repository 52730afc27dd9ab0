"""Ten quotes and three bids, each with its reading by hand. Firms and prices are made up."""

import shutil
from functools import cache
from pathlib import Path

import pytest

import optimizer
from optimizer.inputs.market.offers import cells, words
from optimizer.inputs.market.offers.headers import header_of
from optimizer.inputs.market.offers.names import Names
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.scenario import load

RECEIVED = Path(__file__).with_name("inputs") / "received"
HEADER = "Description;Qty;Unit;Unit price [EUR];Amount\n"
GOODS = "CarboDur S812;100;m;40;4000\nCarboDur S512;40;m;25;1000\n"
SM, HM = "C-Laminate SM (CFK 150/2000)", "C-Laminate HM (CFK 200/2000)"

# The supplier, the currency, the prices for a metre or a kg with the terms, and the rows that get a remark.
QUOTES = {
    "english.xlsx": (
        "Pennine Composites Ltd",
        "GBP",
        {"CarboDur S812": 38.5 * 0.9, "CarboDur S1012": 48 * 0.9, "adhesive": 78 / 6, "freight": 145},
        {11, 13},
    ),
    "german.csv": (
        "Bauchemie Oberland GmbH & Co. KG",
        "EUR",
        {
            f"{SM} 80/1.4": 49.8,
            f"{SM} 100/1.4": 61.2,
            f"{HM} 80/1.4": 72.4,
            "adhesive": 217.5 / 15,
            "freight": 180,
            "charges": 35,
            "discount": 0.03,
        },
        {18},
    ),
    "french.xlsx": (
        "RENFORT MATÉRIAUX SAS",
        "EUR",
        {
            "CarboDur S512": 26.5 * 0.95,
            "SikaWrap-230 C (600 mm)": 1290 / 50 * 0.95,
            "adhesive": 14,
            "saturant": 22,
            "freight": 0,
            "charges": 12,
        },
        set(),
    ),
    "italian.csv": (
        "Edilfibre S.r.l.",
        "EUR",
        {
            "Carboplate E 170/100/1.4": 80 * 0.8 * 0.95,
            "MapeWrap C UNI-AX 300": 0.4 * 70 * 0.8 * 0.95,
            "primer": 20,
            "saturant": 19.2,
            "adhesive": 9.6,
            "freight": 120,
        },
        {16},
    ),
    "spanish.xlsx": (
        "Refuerzos Ibéricos, S.L.",
        "EUR",
        {"CarboDur S1214": 74.5, "CarboDur M914": 81, "adhesive": 13.5, "discount": 0.04, "freight": 0},
        {9, 11},
    ),
    "portuguese.csv": (
        "Lusocompósitos, Lda.",
        "EUR",
        {
            f"{SM} 50/1.4": 31.4,
            "C-Sheet 240 (300 g/m2)": 0.3 * 58.9,
            "adhesive": 14.5,
            "saturant": 21,
            "freight": 95,
        },
        set(),
    ),
    "swedish.xlsx": (
        "Nordfiber Bygg AB",
        "SEK",
        {
            "CarboDur S1014": 690 * 0.88,
            "CarboDur S612": 365 * 0.88,
            "adhesive": 160,
            "freight": 1850,
            "charges": 250,
        },
        {1, 13},
    ),
    "american.csv": (
        "Lakeshore Concrete Supply, Inc.",
        "USD",
        {
            "CarboDur S1012": 18.75 / 0.3048,
            "SikaWrap Hex 103C": 7150 / 91.44,
            "adhesive": 142 / 13 / 0.45359237,
            "freight": 425,
            "charges": 65,
        },
        set(),
    ),
    "swiss.csv": (
        "Alpin Verstärkungstechnik AG",
        "CHF",
        {"CarboDur S812": 44, "CarboDur S1512": 81.5, "adhesive": 93 / 6, "freight": 220},
        {10},
    ),
    "packs.xlsx": (
        "Delta Fibre Trading B.V.",
        "EUR",
        {
            "Carboplate E 170/50/1.4": 32.5,
            "Carboplate E 200/100/1.4": 84,
            "adhesive": 10.5,
            "discount": 0.05,
            "freight": 260,
            "minimum_order": 1500,
        },
        {10},
    ),
}


@cache
def hall():
    return load(RECEIVED / "hall.toml")


def read(path, text=None):
    if text:
        path.write_text(text, "utf-8")
    [quote] = with_quotes(hall(), [path]).rates.quotes
    terms = {name: rate.value for name, rate in quote.terms.items() if not name.endswith("_kit")}
    return quote, {product.name: product.price.per_metre for product in quote.products} | terms


@pytest.mark.parametrize("name", QUOTES)
def test_a_quote_is_read_as_by_hand(name):
    supplier, currency, expected, remarked = QUOTES[name]
    quote, found = read(RECEIVED / f"quote-{name}")
    assert found == pytest.approx(expected)
    assert (quote.supplier, {product.price.currency for product in quote.products}) == (supplier, {currency})
    assert {line.row for line in quote.lines if line.remark} == remarked


def test_three_bids_are_levelled_as_by_hand():
    record = optimizer.bids(sorted(RECEIVED.glob("bid-*")), estimate=RECEIVED).to_dict()
    found = {bid["bidder"]: (bid["stated"], bid["corrected"], bid["left_out"]) for bid in record["bids"]}
    assert found == {
        "Betonsanierung Krause GmbH": pytest.approx((15972.63, 16298.6 * 0.98, 0), abs=0.01),
        "Birchwood Repairs Ltd": pytest.approx((15900.8, 16000.8, 8.5 * 34), abs=0.01),
        "SUD RENFORCEMENT SARL": pytest.approx((16075.75, 16532.95, 0), abs=0.01),
    }


def test_every_header_of_the_word_table_keeps_its_meaning():
    phrases = {p for p in words._phrases("column") if "*" not in p and not words.holds(p, "word.tax")}
    assert {p for p in phrases if header_of(p).meaning != words.named_by(p, "column")} == set()


@pytest.mark.parametrize(
    ("rows", "share"),
    [
        ("Worth of the lot;;;;5000\nDiscount;;;;-250\n", 0.05),
        ("CarboDur S612;50;m;30;rate only\nDiscount;;;;-250\n", 0.05),
        ("CarboDur S612;50;m;30;\nDiscount;;;;-250\n", 0.05),
        ("Option: CarboDur S612;50;m;30;1500\nSubtotal;;;;5000\nDiscount;;;;-250\n", 0.05),
        ("Option: CarboDur S612;50;m;30;1500\nDiscount 5 %;;;;-250\n", 0.05),
        ("Sconto 20+5 %;;;;\n", 0.24),
        ("Discount 10 % + 10 %;;;;-950\n", 0.19),
    ],
)
def test_a_discount_is_a_share_of_what_the_supplier_added_up(rows, share, tmp_path):
    assert read(tmp_path / "q.csv", HEADER + GOODS + rows)[1]["discount"] == pytest.approx(share)


def test_a_bid_has_subtotals_of_any_name_and_chained_discounts(tmp_path):
    rows = "Item;Description;Unit;Qty;Rate [EUR];Amount\n101;Start;sum;1;3000;3000\n102;Lift;day;2;250;500\n"
    rows += ";Chapter one;;;;3500\n;Sconto 20+5 %;;;;\n"
    (tmp_path / "b.csv").write_text(rows, "utf-8")
    shutil.copy(RECEIVED / "estimate.json", tmp_path)
    [bid] = optimizer.bids([tmp_path / "b.csv"], estimate=tmp_path).to_dict()["bids"]
    assert bid["corrected"] == pytest.approx(3500 * 0.76)


@pytest.mark.parametrize(
    ("label", "kind"),
    [
        ("Verpackung und Versand", "freight"),
        ("Imballo e trasporto", "freight"),
        ("Assurance transport", "charges"),
    ],
)
def test_packing_with_delivery_is_freight(label, kind):
    assert cells.kind_of(label) == kind


@pytest.mark.parametrize(
    "name", ["SikaWrap-300 C", "CarboDur S624", "C-Laminate 80/1.4", "C-Laminate SM (CFK 200/2000) 80/1.4"]
)
def test_a_short_name_that_hides_a_variant_is_not_certain(name):
    assert not Names(hall().products).certain(name)
