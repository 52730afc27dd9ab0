import codecs

import pytest

from optimizer.inputs.catalog import load_products, shipped_catalog_names, shipped_price_list_names
from optimizer.inputs.shipped import shipped_folder

FOLDER = shipped_folder() / "catalogs"


@pytest.fixture(scope="module")
def products():
    return {product.name: product for product in load_products([], ["all"], None)}


def test_every_product_has_a_name_of_its_own_and_a_source(products):
    assert len(products) == 173
    assert all(product.source for product in products.values())


def test_the_order_does_not_depend_on_how_catalogs_are_named(products):
    names = [*reversed(shipped_catalog_names()), "Sika"]
    assert load_products([], names, None) == list(products.values())


def test_excel_on_windows_recognises_the_encoding():
    assert {path.read_bytes()[:3] for path in FOLDER.rglob("*.csv")} == {codecs.BOM_UTF8}


@pytest.mark.parametrize(("name", "count"), [("indicative", 155), ("sto-2011", 20)])
def test_every_row_of_a_shipped_price_list_finds_its_product(name, count):
    assert name in shipped_price_list_names()
    as_a_users_list = FOLDER / "prices" / f"{name}.csv"
    prices = [product.price for product in load_products([], ["all"], [as_a_users_list]) if product.price]
    assert len(prices) == count
    assert all(price.date and price.source and price.assumed == (name == "indicative") for price in prices)


@pytest.mark.parametrize(
    ("name", "per_metre"),
    [
        ("CarboDur S512", 60 * 0.47),
        ("CarboDur M614", 84 * 0.63),
        ("StoFRP Bar M 10 C", 100 * 1.00),
        ("Carbotec Lamina 120 x 1.4", 105),
        ("Aslan 100 #4", 126.7 * 0.02),
        ("HM-30", 60 * 0.5),
        ("StoFRP Sheet M 300 C 300", 60 * 0.17 / 0.167 * 3.25 * 0.3),
        ("Tyfo SCH-41", 60 * 100 * 1.02 / (230 * 0.167) * 0.61),
        ("SikaWrap-430 G", 20 * 0.172 / 0.25 * 0.6),
    ],
)
def test_indicative_prices_follow_the_documented_rules(products, name, per_metre):
    assert products[name].price.per_metre == pytest.approx(per_metre, abs=0.005)  # listed to the cent


def test_products_without_price_evidence_stay_unpriced(products):
    prices = {product.price for product in products.values() if product.fibre in ("aramid", "basalt")}
    assert prices == {None}


def test_recalled_and_unstated_figures_stay_marked(products):
    assert not products["Carboplate E 170/50/1.4"].confirmed
    assert products["SikaWrap-300 C (300 mm)"].guaranteed_share == 0.85


def test_sto_products_are_those_of_the_study():
    """Persson & Stigsson (2011). Plate E 100 C costs 927 SEK/m with 112 % of labour."""
    sto = {product.name: product for product in load_products([], ["sto"], ["sto-2011"])}
    sheet = sto["StoFRP Sheet IMS S 300 C 300"]
    assert len(sto) == 27
    assert (sheet.modulus, sheet.strength, sheet.thickness, sheet.width) == (290_000, 5500, 0.17, 300)
    assert (sheet.rupture_strain, sheet.guaranteed_share) == (pytest.approx(0.019), 1)
    assert (sheet.price.per_metre, sheet.price.currency) == (632, "SEK")
    assert sto["StoFRP Plate E 100 C"].price.per_metre == pytest.approx(927 / 2.12, abs=0.005)
    assert sto["StoFRP Plate E 50 C"].price is None
