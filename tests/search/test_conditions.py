"""A design with a condition wins only if nothing else passes, or the scenario asks for it."""

import batches
import pytest
from beams import beam, catalog_of, changed, stirrups
from bridges import NEW, bridge, by_name

import optimizer

HEADER = (
    "manufacturer,product,kind,fibre,width [mm],thickness [mm],modulus [GPa],strength [MPa],rupture strain [%],"
    "price [EUR/m],confirmed"
)
PRODUCTS = {
    "Plate": "North,Plate,laminate,carbon,80,1.2,165,2805,1.7,31,yes",
    "Fabric": "North,Fabric,sheet,carbon,300,0.165,230,3450,1.5,30,yes",
    "Bargain plate": "North,Bargain plate,laminate,carbon,80,1.2,165,2805,1.7,20,no",
    "Other fabric": "South,Other fabric,sheet,carbon,300,0.165,230,3450,1.5,25,yes",
}
SEARCH = {"practice": "standard", "length_step": "500 mm", "max_layers": 3, "techniques": "laminate"}


def clamped(*names, **search):
    """A plate whose ends need clamps or anchors, and anchors are cheap."""
    catalog = catalog_of([HEADER, *(PRODUCTS[name] for name in names or PRODUCTS)])
    keys = beam(variable=27, stirrups=[stirrups(226, 150)], catalog=catalog, costs={"anchor": "1 EUR"})
    return changed(keys, search=SEARCH | search)


def run(keys):
    return optimizer.run(keys, jobs=1).to_dict()


def ids(design):
    return [condition["id"] for condition in design["conditions"]]


def total(design):
    return design["cost"]["total"]


@pytest.fixture(scope="module")
def result():
    return optimizer.run(clamped(), jobs=1)


def test_the_designs_have_no_condition_and_each_alternative_has_one(result):
    content = result.to_dict()
    assert [ids(design) for design in content["designs"]] == [[]]
    alternatives = content["alternatives"]
    assert sorted(map(ids, alternatives)) == [
        ["mixed-makers"],
        ["specialist-anchor"],
        ["unconfirmed-product"],
    ]
    assert list(map(total, alternatives)) == sorted(map(total, alternatives))
    for design in alternatives:
        assert design["passed"]
        assert design["saving"] == pytest.approx(total(content["designs"][0]) - total(design))
        assert design["saving"] > 0
    assert list(result.alternatives["conditions"]) == [ids(design)[0] for design in alternatives]
    assert list(result.designs["conditions"]) == [""]


@pytest.mark.parametrize(
    ("key", "condition"),
    [
        ({"anchorages": ["bond", "u-wrap", "mechanical"]}, "specialist-anchor"),
        ({"include": ["North", "South", "Bargain plate"]}, "unconfirmed-product"),
    ],
)
def test_a_key_accepts_a_condition_and_the_alternative_then_wins(result, key, condition):
    (alternative,) = (d for d in result.to_dict()["alternatives"] if ids(d) == [condition])
    content = run(clamped(**key))
    assert ids(content["designs"][0]) == [condition]
    assert total(content["designs"][0]) == pytest.approx(total(alternative))


def test_naming_a_maker_accepts_none_of_its_unconfirmed_products():
    assert ids(run(clamped(include="North"))["designs"][0]) == []


def test_the_free_search_ranks_all_together(result):
    content = run(clamped(practice="free"))
    assert {"specialist-anchor", "unconfirmed-product"} <= set(ids(content["designs"][0]))
    assert content["alternatives"] == []
    assert total(content["designs"][0]) < min(map(total, result.to_dict()["alternatives"]))


def test_a_conditional_design_wins_where_no_other_passes():
    content = run(clamped("Plate", "Other fabric"))
    assert (content["status"], ids(content["designs"][0])) == ("strengthened", ["specialist-anchor"])
    assert "CONDITIONAL" in content["answer"][0]
    assert ids(run(clamped("Plate", "Other fabric", anchorages="u-wrap"))["designs"][0]) == ["mixed-makers"]


def test_suppliers_are_compared_on_the_winners_terms(result):
    content = result.to_dict()
    assert [(entry["supplier"], entry["conditions"]) for entry in content["by_supplier"]] == [("North", [])]
    assert total(content["by_supplier"][0]) == pytest.approx(total(content["designs"][0]))


def test_optuna_keeps_to_the_same_terms(result):
    content = optimizer.run(clamped(), search="optuna", trials=12, jobs=1).to_dict()
    assert total(content["designs"][0]) == pytest.approx(total(result.to_dict()["designs"][0]))
    assert content["front"]
    assert not any(point["conditions"] for point in content["front"])


def test_a_batch_marks_its_conditional_rows_and_lists_alternatives(tmp_path):
    path = batches.table(tmp_path, "name,search.exclude", "Clean,", "Anchored,Fabric")
    (tmp_path / "products.csv").write_text("\n".join([HEADER, *PRODUCTS.values()]), encoding="utf-8")
    base = batches.BASE.replace('"free"', '"standard"').replace('"57 mm2"', '"400 mm2"')
    base += 'search.techniques = "laminate"\ncosts = { labour = "112 %", anchor = "1 EUR" }'
    (tmp_path / "beam.toml").write_text(base.replace('"25 kN/m"', '"27 kN/m"'), encoding="utf-8")
    content = batches.run(path, jobs=1).to_dict()
    first, second = content["rows"]
    assert (ids(first), ids(first["by_types"]), ids(second)) == (
        [],
        [],
        ["specialist-anchor", "unconfirmed-product"],
    )
    assert len(first["alternatives"]) == 3
    assert all(design["cost"] < first["cost"] for design in first["alternatives"])
    assert "CONDITIONAL: Anchored." in content["answer"][0]


def test_an_option_study_sets_a_conditional_technique_aside():
    catalog = catalog_of([HEADER, PRODUCTS["Bargain plate"], PRODUCTS["Fabric"].replace(",30,", ",300,")])
    keys = bridge(
        catalog=catalog,
        options={"other": [], "replacement": [NEW | {"cost": "4000000 EUR"}]},
        search={"practice": "standard"},
    )
    options = by_name(optimizer.options(keys).to_dict())
    laminates, fabric = options["FRP laminates"], options["FRP fabric"]
    assert "unconfirmed-product" in ids(laminates)
    assert laminates["present_value"] < fabric["present_value"]
    assert (laminates["recommended"], fabric["recommended"], ids(fabric)) == (False, True, [])
