"""Quotes as suppliers send them."""

import pytest
from beams import beam, flexure

import optimizer
from optimizer.costing import bill, suppliers
from optimizer.inputs.quotes import with_quotes
from optimizer.inputs.scenario import load

HEADER = "supplier,product,price,currency,unit\n"


@pytest.fixture
def quoted(tmp_path):
    def quoted(*texts, design=(), **costs):
        paths = [tmp_path / f"quote{k or ''}.csv" for k in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        return with_quotes(load(beam(costs={"labour": None, **costs}, design=list(design))), paths)

    return quoted


@pytest.mark.parametrize(
    ("row", "per_metre", "pack"),
    [
        ("Plate 80,30,EUR,m", 30, None),
        ("north  PLATE 80,30,EUR,lm", 30, None),
        ("Fabric,50,EUR,m²", 15, None),
        ("Fabric,600,EUR,roll of 50 m", 12, 50),
        ("Fabric,600,EUR,Roll (30 m2)", 6, 100),
        ("Plate 80,180,EUR,6 m piece", 30, 6),
        ("Plate 80,200,EUR,kg", 200 * 96e-3 * 1.6, None),
        ("Plate 80,€9.144,,EUR/ft", 30, None),
    ],
)
def test_each_row_has_its_own_unit(quoted, row, per_metre, pack):
    [quote] = quoted(f"{HEADER}Acme,{row}\n").rates.quotes

    [product] = quote.products
    assert (product.price.per_metre, product.price.pack) == pytest.approx((per_metre, pack))
    assert product.price.assumed == row.endswith("kg")


def test_resins_discount_minimum_and_freight_reach_the_bill(quoted):
    text = """Offer 114
supplier;item;qty;unit;unit price [USD];amount [USD]
Acme;Plate 80;100;m;30,00;3000
;Epoxy adhesive;10;6 kg kit;120;1200
;Discount;;;;-420
;Delivery;1;sum;200;200
;Minimum order;;;1000;
Total;;;;;3980
"""
    scenario = quoted(text, design=[flexure("Plate 80", 500, 5500, count=2)], exchange={"USD": "0.5 EUR"})

    _, found = bill.of_design(suppliers.sourced(scenario.design, scenario), scenario)

    # 11 m at 15; 5.52 kg in one kit at 60; 10 % off; 202.50 raised to 500; freight.
    assert [float(line.amount) for line in found.lines if line.supplier] == pytest.approx(
        [165, 60, -22.5, 297.5, 100]
    )
    assert list(
        suppliers.missing_prices(scenario.rates.quotes[0], found, scenario.rates.quotes[0].products)
    ) == ["primer (the rates table stands in)"]


def test_slips_of_arithmetic_are_pointed_out(quoted):
    text = "supplier,product,quantity,price [EUR/m],amount\nAcme,Plate 80,10,30,330\n,Total,,,400\n"

    remarks = [line.remark for line in quoted(text).rates.quotes[0].lines]

    assert "quantity × price is 300.00" in remarks[0]
    assert "add up to 330.00" in remarks[1]


def test_a_near_match_is_suggested_and_only_an_alias_makes_it_one(quoted, tmp_path):
    text = f"{HEADER}Acme,Plate 50,20,EUR,m\nAcme,Plate-80 HS,30,EUR,m\nAcme,Adhesive trowel,9,EUR,each\n"
    (aliases := tmp_path / "aliases.csv").write_text("alias,product\nplate-80 hs,Plate 80\n", "utf-8")

    [without], [named] = quoted(text).rates.quotes, quoted(text, aliases=str(aliases)).rates.quotes

    assert [product.name for product in without.products] == ["Plate 50"]
    assert "if it is 'Plate 80'" in without.lines[1].remark
    assert not without.terms
    assert "is not used" in without.lines[2].remark
    assert [product.name for product in named.products] == ["Plate 50", "Plate 80"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Acme,Plate 80,-30,EUR,m", "row 3.*is no price"),
        ("Acme,Plate 80,0,EUR,m", "row 3.*is no price"),
        ("Acme,Primer,-3,EUR,kg", "row 3.*is no price"),
        ("Acme,Primer,0,EUR,kg", "row 3.*is no price"),
        ("Acme,Whatever,-3,EUR,m", "row 3.*is no price"),
        ("Acme,Freight,-3,EUR,", "row 3.*is no price"),
        ("Acme,plate 50,21,EUR,m", "row 3.*already priced in row 2"),
        ("Acme,Primer,3,EUR,kg\nAcme,Epoxy primer,4,EUR,kg", "row 4.*already in quote.csv, row 3"),
        ("Acme,Plate 80,30,USD,m", "row 3.*no exchange rate from USD to EUR"),
        ("Acme,Freight,30,GBP,", "row 3.*no exchange rate from GBP to EUR"),
        ("Acme,Plate 80,30,EUR,", "row 3.*give its unit"),
        ("Acme,Fabric,600,EUR,roll", "row 3.*how much one roll holds"),
        ("Acme,Discount,100,,%", "row 3.*leaves no price"),
    ],
)
def test_a_bad_row_is_named(quoted, rows, message):
    with pytest.raises(optimizer.InputError, match=f"quote.csv, {message}"):
        quoted(f"{HEADER}Acme,Plate 50,20,EUR,m\n{rows}\n")


def test_one_suppliers_files_are_one_quote(quoted):
    first = f"{HEADER}Acme,Plate 50,20,EUR,m\n"

    [quote] = quoted(first, f"{HEADER}ACME,Plate 80,30,EUR,m\n").rates.quotes

    assert [product.supplier for product in quote.products] == ["Acme", "Acme"]
    with pytest.raises(optimizer.InputError, match=r"quote1.csv, row 2.*already priced in.*quote.csv, row 2"):
        quoted(first, first.replace("20", "21"))
    with pytest.raises(optimizer.InputError, match="prices no product"):
        quoted(f"{HEADER}Acme,Something else,20,EUR,m\n")


def test_an_assumed_price_cannot_beat_a_quoted_one(tmp_path):
    (quote := tmp_path / "quote.csv").write_text(
        f"{HEADER}Acme,Plate 80,900,EUR,m\nAcme,Plate 50,,EUR,m\n", "utf-8"
    )

    def ranked(**costs):
        keys = beam(
            variable=24, costs={"labour": None, **costs}, search={"length_step": "500 mm", "max_layers": 1}
        )
        return optimizer.run(keys, quotes=quote, jobs=1).to_dict()

    strict, loose = ranked(), ranked(rank_unquoted=True)

    assert {part["product"] for design in strict["designs"] for part in design["parts"]} == {"Plate 80"}
    assert "no quote has it" in next(
        item["reason"] for item in strict["rejected"] if item["product"] == "Plate 50"
    )
    assert loose["designs"][0]["parts"][0]["product"] != "Plate 80"
