import shutil
from pathlib import Path

import pytest

import optimizer
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.scenario import load
from optimizer.model.input_hash import input_hash

CATALOGS = Path(__file__).parents[2] / "catalogs"
BEAM = {
    "code": "aci-440.2r-17",
    "member": {"spans": ["6 m"]},
    "section": {"shape": "rectangle", "width": "300 mm", "height": "600 mm"},
    "concrete": {"strength": "30 MPa"},
    "bars": [{"area": "942 mm2", "depth": "550 mm", "yield_strength": "500 MPa"}],
    "demands": {"file": "forces.csv"},
    "catalog": {"files": ["products.csv"]},
}
FORCES = "case,x [m],M [kNm],V [kN]\n" + "".join(
    f"{case},{x},{10 * x * (6 - x)},{60 - 20 * x}\n" for case in ("permanent", "variable") for x in range(7)
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "forces.csv").write_text(FORCES, "utf-8")
    shutil.copy(CATALOGS / "drizoro.csv", "products.csv")
    return tmp_path


def test_the_hash_follows_the_figures_in_the_scenario_and_its_files(folder):
    found = [input_hash(load(BEAM)), input_hash(load(BEAM | {"concrete": {"strength": "30.01 MPa"}}))]
    (folder / "forces.csv").write_text(FORCES.replace("90", "90.1"), "utf-8")
    found.append(input_hash(load(BEAM)))
    shutil.copy(CATALOGS / "fosroc.csv", "products.csv")
    found.append(input_hash(load(BEAM)))

    assert len(set(found)) == 4


def test_the_hash_does_not_follow_headings_or_the_way_of_writing(folder):
    shutil.copy("forces.csv", "copy.csv")
    same = {"name": "B2", "project": "Hall", "author": "N", "member": {"spans": ["6000 mm"]}}

    assert input_hash(load(BEAM | same | {"demands": {"file": "copy.csv"}})) == input_hash(load(BEAM))


def test_the_hash_follows_the_units_since_they_choose_the_constants(folder):
    assert input_hash(load(BEAM | {"units": "us"})) != input_hash(load(BEAM))


def test_a_workbook_has_the_hash_of_its_toml_and_a_quote_changes_it(folder):
    scenario = load("office-slab")

    assert input_hash(load(optimizer.init("form", example="office-slab", excel=True))) == input_hash(scenario)
    assert input_hash(with_quotes(scenario, [CATALOGS / "quotes/made-up-alder.csv"])) != input_hash(scenario)
