"""A bill names the maker's own resins, with the consumption of their data sheets."""

import pytest
from beams import beam, flexure, shear

import optimizer
from optimizer.inputs.scenario import load


def resins(part, **costs):
    """Net and ordered kg, by description."""
    keys = beam(design=[part]) | {"catalog": {"shipped": ["sika", "mapei", "horse"]}, "costs": costs}
    lines = optimizer.check(keys).to_dict()["designs"][0]["bill"]["lines"]
    by_mass = (line for line in lines if line["unit"] == "kg")
    return {line["description"]: (pytest.approx(line["net"]), line["ordered"]) for line in by_mass}


def test_a_laminate_takes_its_makers_adhesive_by_length_and_no_primer():
    """Sika gives 0.44 kg/m for 80 mm, in packs of 6 kg."""
    found = resins(flexure("CarboDur S812", 500, 5500, count=2))
    assert found == {"Adhesive for Sika: Sikadur-30": (10 * 0.44, 6)}


def test_a_fabric_takes_its_makers_primer_and_saturant_for_each_ply():
    """Four wraps of 0.2 × 1.5 m in two plies. Mapei gives 0.3 and 1.3 kg/m², in packs of 2 and 5 kg."""
    found = resins(shear("MapeWrap C UNI-AX 600", 0, 1200, width=200, gap=100, layers=2))
    assert found == {
        "Primer for Mapei: MapeWrap Primer 1": (1.2 * 0.3, 2),
        "Saturant for Mapei: MapeWrap 31": (2.4 * 1.3, 5),
    }


def test_unknown_resins_are_labelled_generic():
    found = resins(flexure("HM-1.2T (50 mm)", 500, 5500))
    assert found == {
        "Primer for Horse (generic)": (0.25 * 0.3, 5),
        "Adhesive for Horse (generic)": (0.25 * 6, 5),
    }


def test_the_users_own_consumption_goes_before_the_makers():
    found = resins(flexure("CarboDur S812", 500, 5500), rates={"adhesive_use": "10 kg/m2"})
    assert found == {"Adhesive for Sika: Sikadur-30": (4, 6)}


def test_every_shipped_resin_serves_a_shipped_product():
    scenario = load({key: value for key, value in beam().items() if key != "catalog"})
    rates = scenario.rates
    used = {rates.resin_of(product, resin.role) for product in scenario.products for resin in rates.resins}
    assert set(rates.resins) <= used
