"""Quotes in the layouts and languages that suppliers use. Suppliers and prices are made up."""

import random
import shutil
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
import xlsxwriter

import optimizer
from optimizer.cli import main
from optimizer.costing import suppliers
from optimizer.inputs.market.offers import words
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.options import read_budget
from optimizer.model.market.costs import Rate

INPUTS = Path(__file__).with_name("inputs")
GIRDER = Path(__file__).parents[1] / "acceptance" / "inputs" / "girder.toml"
HEADER = "Description;Qty;Unit;Unit price [EUR];Amount\n"


@cache
def tender():
    scenario = load(INPUTS / "tender.toml")
    more = {c: Rate(f"exchange {c}", c, worth, c, "EUR") for c, worth in (("SEK", 0.09), ("USD", 0.9))}
    return replace(scenario, rates=replace(scenario.rates, exchange={**scenario.rates.exchange, **more}))


def figures(quote):
    """Prices for a metre with the pack, and the terms that the quote itself states."""
    products = {p.name: (round(p.price.per_metre, 4), p.price.currency, p.price.pack) for p in quote.products}
    return products, {name: round(rate.value, 4) for name, rate in quote.terms.items() if quote.states(name)}


@pytest.fixture
def read(tmp_path):
    def read(text, name="quote.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        [quote] = with_quotes(tender(), [tmp_path / name]).rates.quotes
        return quote

    return read


def workbook(path, rows, hidden_column=None):
    """A cell may be a pair of its value and its format."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                value, look = cell if isinstance(cell, tuple) else (cell, {})
                sheet.write(line, column, value, book.add_format(look))
        if hidden_column is not None:
            sheet.set_column(hidden_column, hidden_column, options={"hidden": True})
    return path


def test_three_quotes_need_only_one_match_confirmed(tmp_path, monkeypatch, capsys):
    shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True)
    (tmp_path / "parts.csv").write_text("product,length [m],face\nCarbonStrip N20,6,soffit\n", "utf-8")
    files = [tmp_path / f"quote-{name}.xlsx" for name in ("letterhead", "german", "or-equal")]
    monkeypatch.chdir(tmp_path)
    flags = [f"--quote={file}" for file in files]
    monkeypatch.setattr(sys, "argv", ["frpopt", "price", "parts.csv", "--scenario", "tender.toml", *flags])

    with pytest.raises(SystemExit, match="0"):
        main()

    [written] = tmp_path.glob("*.aliases.csv")
    assert f"1 match to confirm in {written}" in capsys.readouterr().out
    assert not with_quotes(tender(), files).rates.quotes[1].products
    written.write_text(written.read_text("utf-8-sig").strip() + "yes\n", "utf-8")
    quotes = with_quotes(tender(), files).rates.quotes
    assert {quote.supplier: figures(quote) for quote in quotes} == {
        "Nordbau Supplies Ltd": (
            {"CarboDur S NSM 2.025": (21, "EUR", None), "CarboDur S1014": (49, "EUR", 100)},
            {"adhesive": 14, "adhesive_kit": 6, "discount": 0.08, "freight": 350},
        ),
        "Verbundtechnik GmbH": (
            {"C-Laminate SM slot-applied 15/2.5": (15.2, "EUR", None)},
            {"adhesive": 14, "adhesive_kit": 15, "freight": 480},
        ),
        "Albion Composites": (
            {"CarbonStrip N20": (13.2, "GBP", 25)},
            {"adhesive": 11, "adhesive_kit": 5, "freight": 0},
        ),
    }
    bill = optimizer.price("parts.csv", scenario="tender.toml", quotes=files).to_dict()["bill"]
    assert [line["amount"] for line in bill["lines"] if line["description"].startswith("Freight")] == [0]


LANGUAGES = {
    "Lamellenwerk GmbH & Co. KG": """Lamellenwerk GmbH & Co. KG, Hafenstr. 3, 20457 Hamburg
Angebot Nr. 114 vom 03.02.2026
Pos.;Art.-Nr.;Artikelbezeichnung;Menge;ME;EP netto €;GP netto €
1.1;4711;Sika CarboDur S 812 CFK-Lamelle 80 x 1,2 mm, Rolle à 100 m;2;Rolle;4.100,00;8.200,00
1.2;4712;Epoxidkleber (A+B), Gebinde 6 kg;10;Stk.;90,00;900,00
;;Zwischensumme;;;;9.100,00
;;abzgl. 5 % Objektrabatt;;;;-455,00
;;zzgl. 19 % MwSt.;;;;1.642,55
Preise zzgl. MwSt., Lieferung frei Baustelle;;;;;;
""",
    "Renforts du Rhône SAS": """DEVIS N° 2026-14
Renforts du Rhône SAS
Réf.;Désignation;Qté;U;P.U. HT;Montant HT;TVA
A1;Lamelle carbone CarboDur S812 (rouleau de 100 ml);2;rlx;4 100,00 €;8 200,00 €;20 %
A2;Colle époxy, kit de 6 kg;10;u;90,00 €;900,00 €;20 %
;Remise commerciale 5 %;;;;-455,00 €;
;Frais de port;1;forfait;Offert;;
;;;;Total HT;8 645,00 €;
""",
    "Rinforzi Emiliani S.r.l.": """Fornitore: Rinforzi Emiliani S.r.l.
Spett.le Impresa Rossi S.p.A.
Codice;Descrizione;U.M.;Q.tà;Prezzo unitario (€);Importo (€)
10;Lamina CarboDur S812, rotolo da m 100;cad.;2;4100;8200
20;Adesivo epossidico, conf. da 6 kg;cad;10;90;900
;Sconto 5%;;;;-455
;Trasporto;a corpo;1;compreso;
Prezzi IVA esclusa;;;;;
""",
    "Refuerzos Ibéricos, S.L.": """Refuerzos Ibéricos, S.L.
Presupuesto 88. Precios en euros, IVA no incluido
Concepto;Cantidad;Ud.;Precio;Importe
Laminado CarboDur S812 en rollo de 100 m;200;ml;41;8200
Adhesivo epoxi, juego de 6 kg;10;ud;90;900
Descuento comercial;;%;5;-455
Portes pagados;;;;
""",
    "Reforços do Douro, Lda.": """Proposta 12/2026 - Reforços do Douro, Lda.
Artigo;Designação;Quant.;Un.;Preço unitário s/ IVA (EUR);Total
1;Laminado CarboDur S812;2;rolo de 100 m;4100;8200
2;Cola epóxi, embalagem de 6 kg;60;kg;15;900
3;Desconto;;;;-455
4;Transporte;1;vg;incluído;
""",
    "Kolfiber i Norr AB": """Offert 4471
Från:;Kolfiber i Norr AB
Benämning;Antal;Enhet;À-pris;Belopp
;;;EUR;EUR
Kolfiberlaminat CarboDur S812, 100 m/rulle;2;st;4100:-;8200:-
Epoxilim, sats om 6 kg;10;st;90;900
Projektrabatt 5 %;;;;-455
Frakt;;;ingår;
""",
    "Gulf Composites": """Gulf Composites
Item;Product;Unit;Unit;Extended
No.;name;;price;price
1;CarboDur S812 plate;100 m roll;€4100;
2;Adhesive;kit (6 kg);€90;
;Less 5 % trade discount;;;
;Carriage: free of charge;;;
;Thank you for your enquiry;;;
""",
}


@pytest.mark.parametrize("supplier", LANGUAGES)
def test_one_offer_reads_alike_in_every_language(read, supplier):
    quote = read(LANGUAGES[supplier])

    assert quote.supplier == supplier
    assert figures(quote) == (
        {"CarboDur S812": (41, "EUR", 100)},
        {"adhesive": 15, "adhesive_kit": 6, "discount": 0.05, "freight": 0},
    )
    assert [line for line in quote.lines if line.remark] == []


@pytest.mark.parametrize(
    ("header", "row", "price"),
    [
        ("Product;List price;Disc. %;Net price;Qty;Unit;Total €", "50;18;41;10;m;410", (41, "EUR", None)),
        ("Product;Qty;Unit;Price €;Rabatt;Total", "10;m;50;18;410", (41, "EUR", None)),
        ("Product;Qty;Unit;Net price €;Discount %;Total", "10;m;41;18;410", (41, "EUR", None)),
        ("Product;Price incl. VAT €/m;Price excl. VAT €/m", "49,2;41", (41, "EUR", None)),
        ("Produkt;Preis pro lfm in EUR", "41", (41, "EUR", None)),
        ("Product;Qty;Price EUR", "10 m;41", (41, "EUR", None)),
        ("Artikel;Einh.;Preis/Einh. EUR", "m;41", (41, "EUR", None)),
        ("Produkt;Pris kr/m", "450", (450, "SEK", None)),
        ("Product;Size;Unit;Rate $", "250 ft coil;ea;3429", (45, "USD", pytest.approx(76.2))),
        ("Product;Pack;Qty;Price €", "100 m roll;2;4100", (41, "EUR", 100)),
    ],
)
def test_the_price_is_the_net_one_for_its_own_unit(read, header, row, price):
    assert figures(read(f"{header}\nCarboDur S812;{row}\n"))[0] == {"CarboDur S812": price}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Désignation;U;Prix unitaire TTC €\nCarboDur S812;ml;49", "include VAT"),
        (f"Alle Preise inkl. 19 % MwSt.\n{HEADER}CarboDur S812;1;m;49;49", "include VAT"),
        ("Product;Price €/m;Notes\nCarboDur S812;49;price includes VAT", "include VAT"),
        (f"All prices in GBP\n{HEADER}CarboDur S812;1;m;41;41", "contradicts the EUR"),
        ("Benämning;Enhet;Pris\nCarboDur S812;m;450", "names no currency"),
        ("Product;Unit;Price EUR;Price USD\nCarboDur S812;m;41;45", "Price USD.*Price EUR"),
        ("Product;Unit;Price kEUR\nCarboDur S812;m;0,041", "no header of .* is known to mean this"),
        ("Nazwa;Cena\nCarboDur S812;41", "header of a table of prices"),
        (f"{HEADER}CarboDur S812, 100 m coil;2;coil;41;8200", "have different units"),
        (f"{HEADER}CarboDur S812, 100 m coil;200;;41;8200", "for one m or for the pack"),
        (f"{HEADER}CarboDur S812, 50 m + 25 m;1;pack;4100;4100", "how much one pack holds"),
        (
            "Product;Qty;Unit;Price €\nCarboDur S812;10;m;410\nCarboDur S512;10;m;270\nTotal;;;680",
            "holds amounts",
        ),
        (f"{HEADER}CarboDur S812;1;m;41.5;41.5\nFreight;1;sum;1.250;", "only 1250 is credible"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(optimizer.InputError, match=cause):
        read(text + "\n")


@pytest.mark.parametrize(
    ("row", "close"),
    [
        ("CarboDur S812 HM;1;m;60;60", "CarboDur S812"),
        ("CarboDur M812;1;m;60;60", "CarboDur"),
        ("CarboDur S812 100 x 1.4;1;m;60;60", "CarboDur"),
        ("CarboDur S812 or equal;1;m;30;30", "CarboDur S812"),
        ("CarboDur S812 incl. adhesive;1;m;60;60", "CarboDur S812"),
        ("SikaWrap-600 C, 300 mm;1;m2;60;60", "SikaWrap"),
        ("CarbonBond 5 epoxy, 5 kg;1;pc;60;60", "adhesive"),
        ("FibreX 80, gleichwertig zu CarboDur S812;1;m;30;30", ""),
        ("Cutting CarboDur S812 to length;1;sum;60;60", "CarboDur S812"),
        ("Lieferung frei Werk;;;;", ""),
        ("Free delivery on orders over 5000 EUR;;;;", ""),
        ("Delivery (orders over 5000 EUR);;;free;", ""),
        ("Express delivery (optional);1;sum;90;90", ""),
        ("Transport non compris;;;;", ""),
        ("2 % Skonto bei Zahlung in 14 Tagen;;;;", ""),
        ("Discount 10 %;;;;-5", ""),
        ("Energiezuschlag;1;;3 %;8,10", ""),
    ],
)
def test_a_doubtful_row_is_pointed_out_and_never_used(read, row, close):
    quote = read(f"{HEADER}CarboDur S512;10;m;27;270\n{row}\n")

    assert figures(quote) == ({"CarboDur S512": (27, "EUR", None)}, {})
    assert "not used" in (remark := quote.lines[1].remark)
    assert f"if it is '{close}" in remark if close else "if it is '" not in remark


def test_a_discount_for_the_rows_above_it_is_taken_off_those_alone(read):
    text = (
        f"{HEADER}CarboDur S512;10;m;30;300\nDiscount 10 %;;;;-30\nCarboDur S812;10;m;41;410\nTotal;;;;680\n"
    )

    assert figures(read(text)) == (
        {"CarboDur S512": (27, "EUR", None), "CarboDur S812": (41, "EUR", None)},
        {},
    )


def test_the_supplier_is_the_one_given_or_the_letterheads_or_the_files(read, tmp_path):
    table = f"{HEADER}CarboDur S812;1;m;41;41\n"

    assert (
        read(f"Quotation 7\nTo:\nOwner Works Ltd\n{table}", "Elm Composites.csv").supplier == "Elm Composites"
    )
    given = with_quotes(tender(), [Path(f"Oak A/S={tmp_path / 'Elm Composites.csv'}")])
    assert [quote.supplier for quote in given.rates.quotes] == ["Oak A/S"]


def test_a_point_that_only_thousands_make_credible_is_refused(tmp_path):
    with pytest.raises(optimizer.InputError, match=r"row 2.*'1.250' would be read as 1.25, but only 1250"):
        with_quotes(load(GIRDER), [INPUTS / "quote-dot.csv"])

    (path := tmp_path / "quote.csv").write_text(
        "supplier,product,price\nX,B Glass 900,1.250 EUR/ft\n", "utf-8"
    )
    assert with_quotes(load(GIRDER), [path]).rates.quotes[0].products[0].price.per_metre == pytest.approx(
        4.101, 1e-4
    )


def test_a_catalog_refuses_such_a_point_too(tmp_path):
    head = "manufacturer,product,kind,fibre,width [mm],thickness [mm],modulus [GPa],strength [MPa],price [EUR],unit"
    (path := tmp_path / "catalog.csv").write_text(
        f"{head}\nA,P,laminate,carbon,80,1.2,165,2800,3.200,100 m roll\n"
    )

    with pytest.raises(optimizer.InputError, match="only 3200 is credible"):
        optimizer.catalog(path)


def test_both_sheets_of_a_catalog_are_read():
    assert list(optimizer.catalog(INPUTS / "catalog-two-sheets.xlsx")["product"]) == ["P1", "P2"]


def test_a_cell_shown_in_pounds_contradicts_its_header():
    with pytest.raises(optimizer.InputError, match=r"row 2.*(EUR.*£|£.*EUR)"):
        with_quotes(load(GIRDER), [INPUTS / "quote-pounds.xlsx"])


def test_a_hidden_discount_is_left_out_with_a_remark():
    [quote] = with_quotes(load(GIRDER), [INPUTS / "quote-hidden-row.xlsx"]).rates.quotes

    assert figures(quote) == ({"A Plate 80": (40, "EUR", None)}, {})
    assert [(line.row, line.remark) for line in quote.lines if line.remark] == [
        (3, "is hidden, and is left out")
    ]


def test_what_a_workbook_shows_is_what_counts(tmp_path):
    pounds, struck = {"num_format": "[$£-809]#,##0.00"}, {"font_strikeout": True}
    rows = [
        ["Product", "Unit", "Unit cost", "Price", "Qty", "Total"],
        ["CarboDur S812", "m", 20, (39, struck), 10],
        ["CarboDur S812", "m", 20, (35, pounds), 10, "=D3*E3"],
    ]

    [quote] = with_quotes(tender(), [workbook(tmp_path / "Elm.xlsx", rows, hidden_column=2)]).rates.quotes

    assert figures(quote)[0] == {"CarboDur S812": (35, "GBP", None)}
    assert [line.row for line in quote.lines if "struck out" in line.remark] == [2]


@pytest.mark.parametrize(
    ("given", "read_as"),
    [("120k", (120e3, "")), ("1,2M", (1.2e6, "")), ("1.5 Mio. EUR", (1.5e6, "EUR")), ("5 MXN", (5, "MXN"))],
)
def test_a_budget_in_thousands_or_millions(given, read_as):
    assert read_budget(given) == read_as


@pytest.mark.parametrize("given", ["120.000", "120,000", "1.200k"])
def test_a_budget_with_two_readings_is_refused(given):
    with pytest.raises(optimizer.InputError, match=r"--budget.*may"):
        read_budget(given)


def test_a_price_far_from_the_catalogs_and_its_rivals_is_pointed_out(tmp_path):
    rows = (f"{name},A Plate 80,{price}\n" for name, price in (("X", 3.2), ("Y", 30), ("Z", 36)))
    (path := tmp_path / "quote.csv").write_text("supplier,product,price [EUR/m]\n" + "".join(rows), "utf-8")

    assert list(map(str, suppliers.far_off(with_quotes(load(GIRDER), [path]).rates, []))) == [
        "Check the price of A Plate 80 from X: 3.2 EUR/m, where the catalog has 32 EUR/m; its rivals ask 33 EUR/m."
    ]


def test_no_mix_of_languages_and_columns_changes_a_price(read):
    chance = random.Random(20)

    def any_of(group):
        return chance.choice([phrase for phrase in words._phrases(group) if "*" not in phrase])

    for _ in range(60):
        price, length = chance.randint(20, 90), chance.choice((25, 50, 100))
        columns = {
            "product": f"Sika® CarboDur® S812, {any_of('unit.roll')} {length} {chance.choice(('m', 'lfm', 'ml'))}",
            "quantity": "3",
            "unit": any_of("unit.roll"),
            "unit price": f"{price * length},00 €",
            "amount": f"{3 * price * length}",
        }
        order = chance.sample(list(columns), len(columns))
        text = ";".join(any_of(f"column.{c}") for c in order) + "\n" + ";".join(columns[c] for c in order)

        assert figures(read(text))[0] == {"CarboDur S812": (price, "EUR", length)}, text
