"""A whole bridge under the other commands, and its owner's options."""

import random
from itertools import product

import openpyxl
import pytest
from beams import changed
from decks import european_deck, tee_bridge

import optimizer
from optimizer.costing import life_cycle
from optimizer.costing.items import Market
from optimizer.inputs.scenario import load
from optimizer.model.results.options import Measure
from optimizer.reports.options import page
from optimizer.studies.options import knapsack, study

OUTLOOK = {
    "signs": "2000 EUR",
    "traffic": {"cars_a_day": 900, "lorries_a_day": 100, "turned_away": "5 %"}
    | {"delay_minutes": 1, "detour_minutes": 10, "detour_km": 8},
}
FEW = {
    "include": ["B Fabric 600", "A Plate 50"],
    "length_step": "12 in",
    "width_step": "5 in",
    "prestress": "0 %",
}
BRIDGE = tee_bridge(
    deck={"rated": "both", "girders": 5}, rating={"condition": "fair"}, search=FEW, options=OUTLOOK
)


@pytest.fixture(scope="module")
def studied():
    """The bare girders cannot carry EV3 unfactored, so no FRP reaches the target."""
    return study.run(load(changed(BRIDGE, rating={"target": "emergency"})), jobs=1, with_curve=False)


def test_lifting_the_posting_is_an_option_of_its_own(studied):
    options = {option.measure.name: option.measure for option in studied.options}
    lifted = options["FRP to lift the posting"]
    assert studied.recommended.measure is lifted
    assert not options["Do nothing"].safe
    assert lifted.level == "legal"
    assert lifted.rating < 1 <= min(rating.factor for rating in lifted.design.ratings if rating.is_postable)
    assert {priced.part.girder for priced in lifted.design.parts} == {"interior", "exterior"}
    assert not options["FRP laminates"].safe
    assert "bare member fails" in str(options["FRP laminates"].description)


def test_the_posting_follows_from_the_legal_loads(studied):
    """SU7 weighs 38.75 tons. In fair condition it rates (0.95 × 444.1 − 140.7)/(444.1 − 140.7) × 0.9053 = 0.839."""
    posted = next(option.measure for option in studied.options if option.measure.kind == "posting")
    limits = {rating.load: rating.posting and rating.posting / 8896.443 for rating in posted.postings}
    assert limits["su7"] == pytest.approx(int(38.75 * (0.839 - 0.3) / 0.7))
    assert limits["type-3"] is None


def test_the_committees_sheet_has_the_recommendation_the_options_and_the_posting(studied):
    sheet = page.render(studied).decode().split("The study in full")[0]
    for words in (
        "Recommended: FRP to lift the posting",
        "It does not reach the target",
        "SU7 29 tons",
        "UNSAFE",
    ):
        assert words in sheet


def test_a_bridge_that_carries_the_legal_loads_is_not_posted_for_the_design_load():
    bars = [{"area": "7.6 in2", "depth": "26.61 in", "yield_strength": "33 ksi"}]
    keys = tee_bridge(bars=bars, rating={"target": "emergency"}, search=FEW, options=OUTLOOK)
    found = study.run(load(keys), jobs=1, with_curve=False)
    assert "posting" not in {option.measure.kind for option in found.options}
    assert (found.recommended.measure.kind, found.recommended.measure.level) == ("nothing", "legal")


def test_works_that_wait_bear_the_detours_until_then():
    """Five lorries a day lose 10 minutes at 45 EUR/h and 8 km at 1 EUR/km. The FRP has no upkeep."""
    scenario = load(changed(BRIDGE, options={"period_years": 12, "discount_rate": "5 %"}))
    posted, work = (
        Measure("Post", "posting", True, cost=2000.0),
        Measure("FRP", "frp", True, cost=30_000.0, life=10),
    )
    later = life_cycle.postponed(work, 2, posted, (), scenario.outlook, Market(scenario.rates))
    by_hand = 2000 + 365 * 5 * (7.5 + 8) * (1 / 1.05 + 1 / 1.05**2) + 30_000 / 1.05**2
    assert later.present_value(0.05) == pytest.approx(by_hand)


@pytest.mark.parametrize("seed", range(5))
def test_a_budget_over_years_gets_the_best_choice_that_the_money_so_far_allows(seed):
    pick = random.Random(seed)
    works = [(pick.randint(20, 90), pick.randint(50, 300)) for _ in range(4)]
    groups = [[(cost, benefit * 0.9**year, year) for year in (1, 2, 3)] for cost, benefit in works]

    def benefit(items):
        affordable = all(sum(c for c, _, year in items if year <= k) <= 60 * k for k in (1, 2, 3))
        return sum(b for _, b, _ in items) if affordable else -1

    best = max(
        benefit([item for item in choice if item]) for choice in product(*([None, *g] for g in groups))
    )
    chosen, _ = knapsack.choose(groups, 180, 3)
    assert benefit([g[k] for g, k in zip(groups, chosen, strict=True) if k is not None]) == pytest.approx(
        best
    )


@pytest.fixture(scope="module")
def result():
    return optimizer.run(BRIDGE, top=1, jobs=1)


def test_both_girders_are_designed_and_billed_as_one_job(result):
    design = result.to_dict()["designs"][0]
    parts, girders = design["parts"], {"interior": 3, "exterior": 2}
    assert {part["girder"] for part in parts} == girders.keys()
    assert len({part["manufacturer"] for part in parts}) == 1
    pieces = sum(girders[part["girder"]] * part["quantities"]["pieces"] for part in parts)
    assert sum(cut.pieces for cut in result._findings.designs[0].bill.cuts) == pieces
    assert all(rating["factor"] >= 1 for rating in design["ratings"] if rating["in_target"])
    assert "Cost of 3 interior and 2 exterior girders" in str(result)
    assert not result.to_dict()["search"]["proven_cheapest"]


def test_the_workbook_has_the_table_and_a_stored_design_is_drawn_girder_by_girder(result, tmp_path):
    result.save(tmp_path)
    sheet = openpyxl.load_workbook(tmp_path / "results.xlsx")["Rating"]
    su7 = next(row for row in sheet.iter_rows(values_only=True) if row[0] == "SU7")
    assert [cell for cell in su7 if cell is not None][2:6] == [38.75, 0.83, 32.5, 29.8]
    drawn = optimizer.drawings(BRIDGE, design=tmp_path / "results.json").to_dict()["pieces"]
    assert len({piece["mark"] for piece in drawn}) == len(drawn)
    assert {piece["girder"] for piece in drawn} == {"interior", "exterior"}


def test_a_slab_is_rated_by_the_strip_and_billed_across_its_width():
    """A foot of slab takes 12/125.1 of a lane, as in the reference's strip with no skew."""
    slab = {
        "shape": "slab",
        "width": "12 in",
        "height": "18 in",
        "flange_width": None,
        "flange_thickness": None,
    }
    deck = dict.fromkeys(("girders", "spacing", "kerb", "diaphragms")) | {
        "width": "34 ft",
        "roadway": "30 ft",
    }
    bars = [{"area": "1.1 in2", "depth": "16 in", "yield_strength": "40 ksi"}]
    scenario = load(
        tee_bridge(member={"spans": ["24 ft"]}, section=slab, deck=deck, bars=bars, stirrups=None)
    )
    strip = scenario.of_girder(scenario.deck.girders[0])
    assert strip.quantity == 34
    assert [vehicle.share for vehicle in strip.vehicles] == pytest.approx([12 / 125.1] * 7, rel=1e-3)


def test_a_european_deck_rates_each_girder_under_its_own_shares():
    found = optimizer.assess(european_deck(member={"spans": ["24 m"]}, deck={"diaphragms": True})).to_dict()
    exterior = found["distribution"]["exterior"]
    assert (exterior["moment"], exterior["uniform_moment"]) == pytest.approx((0.85, 0.7295), rel=1e-3)
    interior, edge = found["assessment"]["ratings"]
    assert (interior["girder"], edge["girder"]) == ("interior", "exterior")
    assert edge["factor"] < interior["factor"]
