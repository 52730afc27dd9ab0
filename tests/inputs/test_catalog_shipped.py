import codecs

import pytest

from optimizer.inputs.market.catalog import load_products, shipped_catalog_names, shipped_price_list_names
from optimizer.inputs.shipped import shipped_folder

FOLDER = shipped_folder() / "catalogs"


@pytest.fixture(scope="module")
def products():
    return {product.name: product for product in load_products([], ["all"], None)}


def test_every_product_has_a_name_of_its_own_and_a_source(products):
    assert len(products) == 183
    assert all(product.source for product in products.values())


def test_the_order_does_not_depend_on_how_catalogs_are_named(products):
    names = [*reversed(shipped_catalog_names()), "Sika"]
    assert load_products([], names, None) == list(products.values())


def test_excel_on_windows_recognises_the_encoding():
    assert {path.read_bytes()[:3] for path in FOLDER.rglob("*.csv")} == {codecs.BOM_UTF8}


@pytest.mark.parametrize(("name", "count"), [("indicative", 165), ("sto-2011", 20)])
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
        ("CarboDur M614", 84 * (0.63 + 0.37 * 5 / 45)),
        ("CarboDur BC16", 201 * 0.47),
        ("Carbotec Lamina LM 80 x 1.4", 112 * (0.47 + 0.16 * 5 / 35)),
        ("SikaWrap-600 C WV", 60 * 0.332 / 0.167 * 0.5),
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
    assert products["SikaWrap-430 G"].guaranteed_share == 0.85


@pytest.mark.parametrize("width", [300, 600])
@pytest.mark.parametrize(("fabric", "rated"), [("SikaWrap-230 C", 413), ("SikaWrap-300 C", 534)])
def test_a_fabric_is_as_strong_as_its_cured_ply_and_not_as_its_bare_fibre(products, fabric, rated, width):
    """In kN/m, from the data sheets of 2023. The bare fibres would give 563 and 647."""
    own = products[f"{fabric} ({width} mm)"]
    assert own.guaranteed_share * own.strength * own.thickness == pytest.approx(rated, abs=0.5)
    assert (own.modulus, own.rupture_strain) == (220_000, pytest.approx(3200 / 220_000))


@pytest.mark.parametrize(
    ("name", "area", "modulus", "strength", "strain"),
    [
        ("CarboDur S912", 108, 165, 2900, 2900 / 165e3),
        ("CarboDur M1214", 168, 205, 3200, 3200 / 205e3),
        ("CarboDur S NSM 1.525", 37.5, 165, 2900, 2900 / 165e3),
        ("CarboDur BC10", 79, 148, 2900, 0.017),
        ("SikaWrap-600 C WV", 166, 215, 3600, 0.016),
        ("Carbotec Lamina LM 120 x 1.4", 168, 170, 2595, 2595 / 170e3),
    ],
)
def test_a_data_sheets_lower_figures_are_taken_and_not_its_means(
    products, name, area, modulus, strength, strain
):
    own = products[name]
    found = (own.area, own.modulus / 1e3, own.strength, own.rupture_strain, own.guaranteed_share)
    assert found == pytest.approx((area, modulus, strength, strain, 1))
    assert own.confirmed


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
