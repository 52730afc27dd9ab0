import csv
import random

import pytest

from optimizer.inputs.market.catalog import load_products, read_catalog
from optimizer.model.errors import InputError
from optimizer.model.market.product import Price

PLATE = {
    "manufacturer": "Acme",
    "product": "Plate 50",
    "kind": "laminate",
    "fibre": "carbon",
    "width [mm]": "50",
    "thickness [mm]": "1.2",
    "modulus [GPa]": "165",
    "strength [MPa]": "2800",
    "rupture strain [%]": "1.7",
    "price [EUR/m]": "21",
}
SHEET = {"kind": "sheet", "width [mm]": "300", "thickness [mm]": "0.167"}
BAR = {"kind": "nsm", "width [mm]": None, "thickness [mm]": None, "diameter [mm]": "10"}
NO_PRICE = {"price [EUR/m]": None}


@pytest.fixture
def catalog(tmp_path):
    """Writes one row for each set of changes to PLATE. None removes a column."""

    def catalog(*changes, name="catalog.csv"):
        rows = [
            {key: text for key, text in (PLATE | change).items() if text is not None} for change in changes
        ]
        with (tmp_path / name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
        return tmp_path / name

    return catalog


@pytest.fixture
def price_list(tmp_path):
    def price_list(text, name="prices.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return price_list


def test_a_users_row_is_guaranteed_confirmed_and_really_priced(catalog):
    (product,) = read_catalog(catalog({"article number": "7", "weight [g/m]": "96", "product code": "X"}))
    assert (product.width, product.thickness, product.area) == (50, 1.2, 60)
    assert (product.modulus, product.strength, product.rupture_strain) == (165_000, 2800, 0.017)
    assert (product.guaranteed_share, product.confirmed, product.prestressable) == (1, True, False)
    assert product.price == Price(21, "EUR", assumed=False)


def test_marks_are_kept(catalog):
    marks = {"Value_Type": "Mean", "confirmed": "no", "assumed": "yes", "prestressable": "TRUE"}
    (product,) = read_catalog(catalog(marks))
    assert (product.guaranteed_share, product.confirmed, product.prestressable) == (0.85, False, True)
    assert product.price.assumed


@pytest.mark.parametrize(("unit", "text"), [("GPa", "165"), ("MPa", "165000"), ("ksi", "23931")])
def test_the_modulus_is_read_in_the_unit_stated(catalog, unit, text):
    (product,) = read_catalog(catalog({"modulus [GPa]": None, f"modulus [{unit}]": text}))
    assert product.modulus == pytest.approx(165_000, abs=3.5)  # half a ksi


@pytest.mark.parametrize(
    ("stated", "used", "note"),
    [
        ("", 2800 / 165_000, "No rupture"),
        ("1.78", 0.0178, ""),
        ("1.79", 2800 / 165_000, "The stated"),
        ("1.4", 0.014, ""),
    ],
)
def test_the_rupture_strain_is_held_to_strength_over_modulus(catalog, stated, used, note):
    (product,) = read_catalog(catalog({"rupture strain [%]": stated}))
    assert product.rupture_strain == pytest.approx(used)
    assert product.note[:10] == note


@pytest.mark.parametrize(("stated", "area"), [("", 78.54), ("71.26", 71.26)])
def test_round_bars(catalog, stated, area):
    (bar,) = read_catalog(catalog(BAR | {"area [mm2]": stated}))
    assert (bar.is_round, bar.width, bar.thickness) == (True, 10, 10)
    assert bar.area == pytest.approx(area, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "per_metre", "currency"),
    [
        ({"price [EUR/m2]": "60"}, 18, "EUR"),
        ({"price_SEK_per_m": "1 200"}, 1200, "SEK"),
        ({"price per m² (€)": "60"}, 18, "EUR"),
        ({"price [USD/ft]": "$3.048"}, 10, "USD"),
        ({"price [$/ft2]": "9.290304", "currency": "CAD"}, 30, "CAD"),
        ({"price": "60,00 €", "unit": "m2", "thickness [mm]": "0,167"}, 18, "EUR"),
        ({"price": "12 GBP/m"}, 12, "GBP"),
    ],
)
def test_prices_become_per_metre_of_the_full_width(catalog, changes, per_metre, currency):
    (product,) = read_catalog(catalog(SHEET | NO_PRICE | changes))
    assert (product.price.per_metre, product.price.currency) == (pytest.approx(per_metre), currency)


@pytest.mark.parametrize("text", ["", "-", "n/a", "On request"])
def test_no_price_is_unpriced_and_never_free(catalog, text):
    assert read_catalog(catalog({"price [EUR/m]": text}))[0].price is None


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"modulus [GPa]": None, "modulus [MPa]": "165"}, "165 MPa is not plausible.*mean 165 GPa"),
        ({"modulus [GPa]": "165000"}, "mean 165 GPa"),
        ({"strength [MPa]": "2.8"}, "mean 2800 MPa"),
        ({"rupture strain [%]": None, "rupture strain": "1.7"}, "mean 1.7 %"),
        ({"rupture strain [%]": "0.017"}, "mean 1.7 %"),
        ({"thickness [mm]": "1200"}, "mean 1.2 mm"),
        ({"thickness [mm]": "12"}, "mean 1.2 mm"),
        ({"width [mm]": "0.05"}, "mean 50 mm"),
        ({"width [mm]": "-50"}, "not plausible"),
        (SHEET | {"thickness [mm]": "12"}, "not plausible for kind 'sheet'"),
        (SHEET | {"thickness [mm]": "1.3", "basis": "dry fibre"}, "a sheet's dry fibre"),
        ({"fibre": "glass"}, "not plausible for glass"),
        ({"strength [MPa]": "280"}, "contradicts strength/modulus"),
        ({"strength [MPa]": "280", "rupture strain [%]": ""}, "no plausible rupture strain"),
        ({"area [mm2]": "70"}, "contradicts 50 x 1.2 mm"),
        (BAR | {"area [mm2]": "314"}, "contradicts a diameter"),
        (BAR | {"width [mm]": "20"}, "beside a diameter"),
        ({"diameter [mm]": "10"}, "has no diameter"),
        ({"kind": "nsm", "width [mm]": "3", "thickness [mm]": "15"}, "exceeds the width"),
        ({"thickness [mm]": ""}, "has no value"),
        ({"thickness [mm]": None}, "is missing"),
        ({"fibre": None}, "is missing"),
        ({"manufacturer": ""}, "is blank"),
        ({"kind": "strip"}, "laminate, nsm, rebar, sheet"),
        ({"value type": "meen"}, "characteristic, guaranteed, mean"),
        ({"valeu type": "mean"}, "did you mean 'value type'"),
        ({"statistic": "mean"}, "name it 'value type'"),
        ({"type": "mean"}, "name it 'value type'"),
        ({"rupture strain [%]": None, "failure strain [%]": "1.2"}, "'rupture strain'"),
        (NO_PRICE | {"cost [EUR/m]": "21"}, "name it 'price'"),
        ({"price [EUR/m]": "0"}, "is no price"),
        ({"price [EUR/m]": "-3"}, "is no price"),
        ({"price [EUR/m]": "$21"}, "different currencies"),
        ({"unit": "m2"}, "both per m and per m2"),
        (NO_PRICE | {"price": "21"}, "currency is missing"),
        (NO_PRICE | {"price [EUR]": "21"}, "what the price is for"),
        (NO_PRICE | {"price [EUR/l]": "21"}, "per 'l' cannot be used"),
        (BAR | NO_PRICE | {"price [EUR/m2]": "21"}, "sold by length"),
        (SHEET | {"width [mm]": ""}, "has no width"),
    ],
)
def test_faults_name_the_cause(catalog, changes, message):
    with pytest.raises(InputError, match=f"catalog.csv.*column.*{message}"):
        read_catalog(catalog(changes))


def test_duplicates_in_one_file_and_across_files(catalog):
    assert len(read_catalog(catalog({}, {"manufacturer": "Other"}))) == 2
    with pytest.raises(InputError, match=r"row 3.*already in row 2"):
        read_catalog(catalog({}, {"product": "plate  50"}))
    with pytest.raises(InputError, match=r"b\.csv.*also in .*a\.csv"):
        load_products([catalog({}, name="a.csv"), catalog({}, name="b.csv")], [], None)


def test_subheadings_are_skipped_but_a_file_needs_products(catalog):
    caption = dict.fromkeys(PLATE, "") | {"manufacturer": "Laminates"}
    assert len(read_catalog(catalog(caption, {}))) == 1
    with pytest.raises(InputError, match="has no products"):
        read_catalog(catalog(caption))


def test_faults_of_all_files_come_at_once(catalog):
    with pytest.raises(InputError) as caught:
        load_products([catalog({"kind": "x", "modulus [GPa]": "y"})], ["sikka"], ["indicativ"])
    assert len(caught.value.faults) == 4
    assert "did you mean 'sika'" in str(caught.value)
    assert "did you mean 'indicative'" in str(caught.value)


def test_indicative_prices_apply_only_by_default_or_by_name(catalog):
    files = [catalog({})]
    own, shipped = load_products(files, ["drizoro"], None)
    assert (own.price.per_metre, shipped.price.assumed) == (21, True)
    assert [product.price for product in load_products(files, ["drizoro"], [])] == [own.price, None]
    assert load_products(files, ["drizoro"], ["indicative"]) == [own, shipped]


def test_later_lists_override_earlier_ones(catalog, price_list):
    first = price_list(
        "product,price [EUR/m]\nPlate 50,30\nComposite 1408,40\nCarboDur S512,9\n", "first.csv"
    )
    second = price_list("product;price [EUR/m];date\nplate 50;31,5;2025\nPlate 80;;\n", "second.csv")
    products = load_products(
        [catalog({}, {"product": "Plate 80"})], ["drizoro"], ["indicative", first, second]
    )
    assert [product.price for product in products] == [
        Price(31.5, "EUR", date="2025"),
        None,
        Price(40, "EUR"),
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Acme,Plate 5O,30", "did you mean 'Plate 50'"),
        ("Sika,Plate 50,30", "no catalog has 'Plate 50' of Sika"),
        ("", "has no prices"),
        (",Plate 50,30", "Acme and Other each have"),
        ("Acme,Plate 50,30\nAcme,Plate 50,31", "already priced in row 2"),
    ],
)
def test_faults_of_a_price_list(catalog, price_list, rows, message):
    prices = price_list(f"manufacturer,product,price [EUR/m]\n{rows}\n")
    with pytest.raises(InputError, match=f"prices.csv.*{message}"):
        load_products([catalog({}, {"manufacturer": "Other"})], [], [prices])


def test_a_damaged_catalog_gives_usable_products_or_an_input_error(catalog):
    path = catalog({}, SHEET | {"product": "Sheet"}, BAR | {"product": "Bar"})
    clean, generator, outcomes = path.read_bytes(), random.Random(1), set()
    for _ in range(300):
        content = bytearray(clean)
        for _ in range(generator.randint(1, 3)):
            place = generator.randrange(len(content))
            content[place : place + generator.randint(0, 3)] = generator.choices(
                b'0019,.;"\n -e[]_/%\xff', k=1
            )
        path.write_bytes(content)
        try:
            products = read_catalog(path)
        except InputError:
            outcomes.add("refused")
            continue
        outcomes.add("read")
        for product in products:
            assert 0 < product.rupture_strain <= 1.05 * product.strength / product.modulus
            assert product.price is None or product.price.per_metre > 0
    assert outcomes == {"read", "refused"}
