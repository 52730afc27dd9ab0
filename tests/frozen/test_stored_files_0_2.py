"""What users stored with release 0.2 opens whole. The expected values are those written in the files."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import optimizer
from optimizer import InputError
from optimizer.inputs import batch
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.market.tender_file import read_tender
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.stored_design import with_stored_design
from optimizer.studies import trial_store
from optimizer.studies.batch import workers

STORED = Path(__file__).parent / "0.2"
INCH, FOOT = 25.4, 304.8
PART = "role face girder start end width count layers middle_gap corner_radius anchor_resistance"
DESIGNS = {
    "beam": [
        ("Plate 80", "mechanical", "flexure", "soffit", None, 250, 5750, 80, 2, 1, 100, 0, 180e3),
        ("Fabric", "fibre", "shear", "u-wrap", None, 600, 1600, 150, 4, 1, 0, 0, None),
    ],
    "column": [("Fabric", "bond", "confinement", "full-wrap", None, 0, 3000, 300, 10, 5, 0, 30, None)],
    "deck": [
        ("Plate 80", "mechanical", "flexure", "soffit", "interior", FOOT, 31.5 * FOOT, 80, 3, 1, 0, 0, None),
        (
            "Plate 80",
            "mechanical",
            "flexure",
            "soffit",
            "exterior",
            2 * FOOT,
            30.5 * FOOT,
            80,
            2,
            1,
            0,
            0,
            None,
        ),
    ],
}
BILL = [
    ("101", "sum", 1, 2760),
    ("102", "day", 2, 230),
    ("201", "set", 1, 345),
    ("301", "m²", 2, 1840),
    ("302", "m", 5, 92),
    ("401", "m²", 10.1, 23),
    ("501", "m²", 3.3, 400),
    ("502", "m", 44, 92),
    ("601", "each", 16, 322),
    ("602", "each", 32, 0),
    ("801", "sum", 1, 1000),
]
"""Each item of tender.xlsx, with its unit, quantity and rate. The bidder wrote "included" for item 602."""


@pytest.fixture(scope="module")
def beam():
    return load(STORED / "beam.toml")


@pytest.fixture
def office(tmp_path, monkeypatch):
    """A copy to work in, under a later release."""
    for module in (workers, trial_store):
        monkeypatch.setattr(module, "__version__", "later")
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "office"))


def fields(item, names):
    return tuple(getattr(item, name) for name in names.split())


def test_a_beam_with_its_practice_an_obstacle_and_further_items(beam):
    assert beam.member.monolithic
    assert [fields(own, "name surface start end width") for own in beam.member.keep_outs] == [
        ("Hanger", "soffit", 2900, 3100, 60)
    ]
    assert fields(beam.space, "practice shear_anchorages") == ("standard", ("bond", "fibre"))
    repair, *priced = beam.rates.extras
    assert (repair.quantity, repair.rate) == (2, beam.rates.rate("repair"))
    assert [(own.key or own.rate.title, own.quantity, own.rate.value) for own in priced] == [
        ("injection", 5, 80),
        ("Cover survey", 1, 900),
    ]


def test_a_scenario_workbook(beam):
    assert replace(load(STORED / "beam.xlsx"), name=beam.name, source=beam.source) == beam


def test_a_column():
    scenario = load(STORED / "column.toml")
    column = scenario.member
    assert fields(scenario, "kind quantity unit_weight") == ("column", 6, 0)
    names = "length braced effective_length sideways_length spiral corner_radius"
    assert fields(column, names) == (3000, True, 2500, 2700, False, 30)
    assert fields(column.section, "width height cover") == (400, 450, 35)
    (places,) = column.places
    assert (len(places), min(depth for _, depth in places), max(x for x, _ in places)) == (8, 56, 200 - 56)
    assert [fields(own, "kind axial top bottom") for own in scenario.loads] == [
        ("permanent", -1300e3, 25e6, -15e6),
        ("variable", -750e3, 30e6, -20e6),
    ]
    assert fields(scenario.loads[1], "name shear") == ("archive", 20e3)


def test_a_rated_deck_in_feet_and_inches():
    bridge = load(STORED / "deck.toml")
    deck = bridge.deck
    assert fields(bridge, "code units rules") == ("aashto-lrfr", "us", {"system_factor": 0.95})
    assert bridge.member.spans == pytest.approx((32.5 * FOOT,))
    layout = fields(deck.layout, "girders spacing kerb skew diaphragms")
    assert layout == pytest.approx((5, 6.5 * FOOT, FOOT, 10, True))
    assert fields(deck.shares["interior"], "moment shear") == (0.62, 0.7)
    assert [(own.name, own.count, len(own.loads)) for own in deck.girders] == [
        ("interior", 3, 0),
        ("exterior", 2, 1),
    ]
    assert [own.member.section.flange_width / INCH for own in deck.girders] == pytest.approx([78, 69])
    assert fields(bridge.rating, "target condition adtt overlay_measured") == ("legal", "fair", 400, True)
    assert (bridge.rates.currency, bridge.rates.exchange["EUR"].value) == ("USD", 1.25)


def test_a_struck_i_girder():
    bridge = load(STORED / "i-girder.toml")
    section, (straight, draped) = bridge.member.section, bridge.member.bars
    assert fields(section.precast, "type top slab_strength") == ("III", 200 + 25, 28)
    assert [(own.area, own.diameter, section.height - own.depth) for own in (straight, draped)] == [
        pytest.approx((990, 12.7, 50)),
        pytest.approx((396, 12.7, 150)),
    ]
    assert fields(straight.tendon, "strength stress end_distance drape") == (1860, 1100, 250, None)
    assert fields(draped.tendon.drape, "harp end_depth") == pytest.approx((7000, section.height - 950))
    interior, exterior = bridge.deck.girders
    assert (interior.member.damage, exterior.count, bridge.rating.as_before) == ((), 1, True)
    assert [fields(cut, "group start end loss cut") for cut in exterior.member.damage] == [
        (0, 7500, 8500, 2 / 10, True)
    ]
    assert [fields(own, "point at before_deck") for own in bridge.loads] == [(7e3, 9000, True)]


@pytest.mark.parametrize("source", ["scenario", "results"])
@pytest.mark.parametrize("name", DESIGNS)
def test_a_design(name, source):
    scenario = load(STORED / f"{name}.toml")
    if source == "results":
        scenario = with_stored_design(replace(scenario, design=()), STORED / f"{name}-results.json", 1)
    assert [(p.product.name, *set(p.anchorage), *fields(p, PART)) for p in scenario.design] == [
        pytest.approx(part) for part in DESIGNS[name]
    ]


@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.usefixtures("office")
def test_check_takes_the_design_of_stored_results(name):
    def parts(results):
        names = "product girder count layers anchorage anchor_resistance_kN start_mm end_mm gap_mm"
        return [tuple(map(part.get, names.split())) for part in results["designs"][0]["parts"]]

    bare = {key: value for key, value in parse(Path(f"{name}.toml")).items() if key != "design"}
    stored = Path(f"{name}-results.json")
    checked = optimizer.check(bare, design=stored).to_dict()
    assert parts(checked) == [pytest.approx(part) for part in parts(json.loads(stored.read_bytes()))]


def test_a_catalog_of_anchorages_with_their_room_and_slip(beam):
    assert [fields(own, "name hold force_limit room beside slip price") for own in beam.anchor_systems] == [
        ("steel shoe", "bolts", 150e3, 400, 35, 1.5, 900)
    ]


def test_a_quote_with_the_names_that_were_confirmed_and_refused_beside_it(beam):
    (quote,) = with_quotes(beam, [STORED / "quote.csv"]).rates.quotes
    assert quote.supplier == "Elm GmbH"
    assert {own.name: own.price.per_metre for own in quote.products} == {"Plate 80": 28.5, "Fabric": 12}
    assert {name: rate.value for name, rate in quote.terms.items()} == {"adhesive": 90 / 6, "adhesive_kit": 6}
    assert not any(line.remark for line in quote.lines)


def test_an_estimate():
    tender = read_tender(STORED / "estimate.json")
    names = "name reference currency overhead mobilisation"
    assert fields(tender, names) == ("beam", "FRP-30EDF838", "EUR", 0.15, 0.05)
    assert [fields(item, "number unit quantity") for item in tender.items] == [row[:3] for row in BILL]
    assert tender.estimate == pytest.approx(22231.248)
    assert tender.items[0].rate_name == "least_mobilisation"
    assert fields(tender.items[7], "hours wages") == pytest.approx((24.2, 1089))


def test_a_returned_tender_finds_its_estimate():
    found = optimizer.bids([STORED / "tender.xlsx"]).to_dict()
    (bid,), total = found["bids"], sum(quantity * rate for *_, quantity, rate in BILL)
    assert (found["reference"], found["estimate"]) == ("FRP-30EDF838", pytest.approx(22231.248))
    assert (bid["bidder"], bid["stated"], bid["evaluated"]) == pytest.approx(("Oak Ltd", total, total))
    assert [(own["number"], own["rate"]) for own in bid["rates"]] == [(row[0], row[3]) for row in BILL]
    assert {own["number"]: own["basis"] for own in bid["rates"] if own["basis"] != "bid"} == {
        "602": "included"
    }


@pytest.mark.usefixtures("office")
def test_the_rates_that_were_kept_from_a_bid():
    rates = load(parse(Path("beam.toml")) | {"costs": {"rates_file": "rates.csv"}}).rates
    kept = {name: rate for name, rate in rates.table.items() if rate.basis.startswith("Bid of Oak Ltd")}
    assert {name: (rate.value, rate.full_unit) for name, rate in kept.items()} == {
        "least_mobilisation": (2400, "EUR"),
        "mobilisation": (0.05, "%"),
        "access_below": (200, "EUR/day"),
        "tests": (300, "EUR/set"),
        "repair": (1600, "EUR/m2"),
        "injection": (80, "EUR/m"),
        "grinding": (20, "EUR/m2"),
        "anchor": (280, "EUR/each"),
        "fibre_anchor": (0, "EUR/each"),
        "wage": (59.0262, "EUR/h"),
        "overhead": (0.15, "%"),
    }
    assert not any(rate.assumed for rate in kept.values())


def test_a_batch_of_columns_with_a_range_and_a_column_of_the_users_own():
    cases = [read() for read in batch.members(STORED / "batch.csv", None, (), ["Grid"])]
    assert [
        (own.name, own.scenario.member.length, own.scenario.member.concrete.strength) for own in cases
    ] == [
        ("C1", pytest.approx(9.5 * FOOT), 25),
        ("C2 (25 MPa)", 3000, 25),
        ("C2 (30 MPa)", 3000, 30),
    ]


@pytest.mark.usefixtures("office")
def test_a_batch_resumes_after_an_upgrade_and_trusts_no_old_figure():
    def keys():
        with closing(sqlite3.connect("batch-state.sqlite")) as database:
            return set(database.execute("SELECT key FROM results"))

    old = keys()
    resumed = optimizer.batch("batch.csv", out=".", resume=True, carry=["Grid"], jobs=1).to_dict()
    assert [row["carried"] for row in resumed["rows"]] == [{"Grid": "A/3"}, {"Grid": "B/3"}, {"Grid": "B/3"}]
    assert resumed == optimizer.batch("batch.csv", out="fresh", carry=["Grid"], jobs=1).to_dict()
    assert len(old) >= 3
    assert not old & keys()


@pytest.mark.usefixtures("office")
def test_a_study_resumes_after_an_upgrade_and_trusts_no_old_figure():
    old = json.loads(Path("study.json").read_bytes())
    assert [trial["cost"] for trial in old["trials"]] == [14232.19, 14232.19]
    resumed, fresh = (
        optimizer.run("beam.toml", search="optuna", trials=3, top=1, study=folder).to_dict()
        for folder in (".", "fresh")
    )
    assert resumed["front"] == fresh["front"] != []
    assert json.loads(Path("study.json").read_bytes())["inputs"] != old["inputs"]
    assert Path("study.json").read_bytes() == Path("fresh/study.json").read_bytes()


@pytest.mark.usefixtures("office")
def test_a_newer_estimate_is_refused_by_name():
    Path("estimate.json").write_text('{"format": 99}', "utf-8")
    with pytest.raises(InputError, match=r"estimate\.json: has format 99, which a newer frp-optimizer wrote"):
        optimizer.bids(["tender.xlsx"], estimate="estimate.json")


def test_work_that_a_bid_included_is_not_kept_as_free(tmp_path):
    optimizer.bids([STORED / "tender.xlsx"], rates="lowest").save(tmp_path)
    kept = (tmp_path / "rates.csv").read_text("utf-8-sig")
    assert "least_mobilisation" in kept
    assert "fibre_anchor" not in kept
