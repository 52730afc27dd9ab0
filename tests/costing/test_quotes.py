"""Quotes as suppliers send them."""

import pytest
from beams import beam, flexure

import optimizer
from optimizer.costing import bill, suppliers
from optimizer.inputs.market.quotes import with_quotes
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
        ("Fabric,9.290304,EUR,sq. ft.", 30, None),
        ("Fabric,600,EUR,roll of 50 m", 12, 50),
        ("Fabric,600,EUR,Roll (30 m2)", 6, 100),
        ("Plate 80,180,EUR,6 m piece", 30, 6),
        ("Plate 80,3000,EUR,100 m", 30, 100),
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
        map(str, suppliers.missing_prices(scenario.rates.quotes[0], found, scenario.rates.quotes[0].products))
    ) == ["primer (the rates table stands in)"]


def billed(scenario):
    """Two strips of 5 m: 11 m of laminate, 5.52 kg of adhesive and 0.276 kg of primer."""
    lines = bill.of_design(suppliers.sourced(scenario.design, scenario), scenario)[1].lines
    return {line.key.split()[0]: (pytest.approx(float(line.amount)), line.assumed) for line in lines}


STRIPS = [flexure("Plate 80", 500, 5500, count=2)]


def test_a_supplier_gains_nothing_by_leaving_a_price_out(quoted):
    silent = f"{HEADER}Silent,Plate 80,30,EUR,m\n"
    others = f"""{HEADER}Open,Plate 50,20,EUR,m
,Adhesive,60,USD,kg
,Primer,10,EUR,kg
,Freight,300,USD,
Third,Plate 50,20,EUR,m
,Freight,200,EUR,
"""

    lines = billed(quoted(silent, others, design=STRIPS, exchange={"USD": "0.5 EUR"}))

    # 200 EUR is dearer than 300 USD, 60 USD than the table's 16 EUR, and the table's 36 than 10.
    assert (lines["freight"], lines["adhesive"]) == ((200, True), (10 * 30, True))
    assert lines["primer"][0] == 5 * 36


@pytest.mark.parametrize(
    ("row", "freight"), [("Freight,included", 0), ("Freight included,", 0), ("Freight not included,", 200)]
)
def test_freight_is_free_only_where_the_quote_says_so(quoted, row, freight):
    text = f"{HEADER}Acme,Plate 80,30,EUR,m\n,{row},,\nOther,Plate 50,20,EUR,m\n,Freight,200,EUR,\n"

    assert billed(quoted(text, design=STRIPS))["freight"][0] == freight


def test_a_later_quote_changes_the_price_that_stands_in(quoted, tmp_path):
    first = quoted(
        f"{HEADER}Silent,Plate 80,30,EUR,m\nOpen,Plate 50,20,EUR,m\n,Freight,200,EUR,\n", design=STRIPS
    )
    (later := tmp_path / "later.csv").write_text(f"{HEADER}Silent,Freight,50,EUR,\n", "utf-8")

    assert billed(with_quotes(first, [later]))["freight"] == (50, False)


def test_charges_and_a_resins_least_order_reach_the_bill(quoted):
    text = """supplier,product,quantity,price [EUR],unit,amount,from quantity
Acme,Plate 80,,30,m,,
,Adhesive,,12,kg,,100
,Freight,,180,sum,0,
,Packaging,2,40,each,80,
,Customs duty,,150,,,
"""

    lines = billed(quoted(text, design=STRIPS))

    assert [lines[key][0] for key in ("adhesive", "freight", "charges")] == [1200, 180, 230]


@pytest.mark.parametrize(
    "row",
    [
        "Discount on adhesive,10,,%",
        "Discount for orders over 50000,10,,%",
        "Cash discount,2,,%",
        "Freight,2.50 EUR/kg,,",
        "Freight,at cost,,",
        "Minimum order,50 m,,",
        "Energy surcharge,8,,%",
        "Adhesive remover,9,EUR,kg",
        "Adhesive part B,9,EUR,kg",
        "Other strip with packaging,9,EUR,each",
    ],
)
def test_a_row_that_only_resembles_a_term_is_listed_and_not_used(quoted, row):
    [quote] = quoted(f"{HEADER}Acme,Plate 50,20,EUR,m\n,{row}\n").rates.quotes

    assert not quote.terms
    assert "not used" in quote.lines[1].remark


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("quantity,unit,price [EUR],price unit", "2,50 m roll,50,m2"),
        ("quantity,unit,unit price [EUR],price [EUR]", "10,m2,50,500"),
        ("quantity,unit,rate [EUR],price [EUR]", "10,m2,50,500"),
        ("price per m2 [EUR],price [EUR]", "50,500"),
        ("price per unit [EUR],unit", "50,m2"),
        ("price [EUR],per,unit", "50,1,m2"),
    ],
)
def test_the_unit_price_and_its_unit_go_before_those_of_the_row(quoted, header, row):
    [quote] = quoted(f"supplier,product,{header}\nAcme,Fabric,{row}\n").rates.quotes

    assert quote.products[0].price.per_metre == pytest.approx(15)


def test_each_quantity_break_has_its_own_discount(quoted):
    text = "supplier,product,price [EUR/m],discount [%],from\nAcme,Plate 80,30,10,\n,Plate 80,25,,100\n"

    price = quoted(text).rates.quotes[0].products[0].price

    assert (price.per_metre, *price.breaks[0]) == pytest.approx((27, 100, 25))


def test_notes_and_other_sizes_are_accounted_for(quoted):
    text = """supplier,product,width [mm],price [EUR/m],exclusions
Acme,,,,
,Plate 80,80,30,
,Discount 5 %,,,
,Plate 50,50,20,
,Fabric,150,7,
,,,,unloading
All prices plus 8 % from May,,,,
"""

    [quote] = quoted(text).rates.quotes

    assert (quote.supplier, quote.exclusions) == ("Acme", ("unloading",))
    assert [product.name for product in quote.products] == ["Plate 80", "Plate 50"]
    remarks = {line.row: line.remark for line in quote.lines if line.remark}
    assert remarks.keys() == {5, 6, 8}
    assert "below the discount" in remarks[5]
    assert "another width" in remarks[6]


def test_a_dollar_sign_is_not_guessed_in_a_job_in_other_dollars(quoted):
    exchange = {"USD": "1.4 CAD", "EUR": "1.5 CAD"}
    with pytest.raises(optimizer.InputError, match=r"row 2.*may be CAD or USD"):
        quoted(f"{HEADER}Acme,Plate 50,$20,,m\n", currency="CAD", exchange=exchange)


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
        ("Acme,Plate 80,30,EUR,100", "row 3.*cannot be used"),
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
