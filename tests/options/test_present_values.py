"""Present values against hand calculations, a walk through the years, and LibreOffice."""

import random

import pytest
from beams import changed
from bridges import (
    NEW,
    OUTLOOK,
    assert_stored_values_hold,
    bridge,
    by_name,
    needs_libreoffice,
    present_values,
    recalculated,
)

import optimizer
from optimizer.costing import life_cycle
from optimizer.costing.items import Market
from optimizer.inputs.scenario import load
from optimizer.model.results.options import Measure


@pytest.fixture(scope="module")
def study():
    return optimizer.options(bridge())


def expected(option, rate, outlook=OUTLOOK, cost=None):
    life, upkeep = {"frp": (40, 0.01), "other": (20, 0.02)}.get(option["kind"], (None, 0.0))
    cost = option["first_cost"] if cost is None else cost
    return present_values(outlook, option["kind"], rate, cost, life, option["closure_days"], upkeep)


def test_a_new_bridge_by_hand(study):
    """Tables of 3.5 % over 50 years: 1 a year is worth 23.4556, and 1 at the end 0.17905."""
    new = by_name(study.to_dict())["Replace"]
    assert new["owner_present_value"] == pytest.approx(
        400e3 + 4000 * 23.4556 - 30 / 80 * 400e3 * 0.17905, abs=1
    )
    assert new["users_present_value"] == pytest.approx(100 * (1000 * (3 + 2) + 50 * (9 + 8)))


def test_every_option_agrees_with_the_walk_through_the_years(study):
    content = study.to_dict()
    priced = [option for option in content["options"] if option["first_cost"] is not None]
    assert {option["kind"] for option in priced} == {"nothing", "posting", "frp", "other", "replacement"}
    for option in priced:
        found = option["owner_present_value"], option["users_present_value"]
        assert found == pytest.approx(expected(option, 0.035), rel=1e-10)
    for entry, rate in zip(content["by_discount_rate"], (0.02, 0.035, 0.06), strict=True):
        totals = {option["name"]: sum(expected(option, rate)) for option in priced}
        assert [value for value in entry["present_values"] if value] == pytest.approx(list(totals.values()))
        assert entry["recommended"] == min((o["name"] for o in priced if o["safe"]), key=totals.get)


@pytest.mark.parametrize("seed", range(60))
def test_any_lives_agree_with_the_walk_through_the_years(seed):
    """Round numbers often make a life end just with another, or with the period."""
    chance = random.Random(seed)
    period, remaining, life, new_life = (
        chance.choice((1, 10, 20, 30, 40, 50, 60, 7, 33, 120)) for _ in range(4)
    )
    new = NEW | {"life_years": new_life}
    outlook = OUTLOOK | {"period_years": period, "remaining_life_years": remaining, "replacement": [new]}
    scenario, rate = load(bridge(options=outlook)), chance.choice((0.0, 0.02, 0.11))
    measures = [
        Measure("", "nothing", True, "", cost=0.0),
        Measure("", "posting", True, "", cost=1500.0),
        Measure("", "closure", True, "", cost=1500.0),
        Measure("", "frp", True, "", cost=25e3, life=life, upkeep=0.01, closure_days=4.0),
        Measure("", "replacement", True, "", None, 400e3, new_life, 0.01, 100.0, full_closure=True),
    ]
    for option in life_cycle.options(measures, scenario.outlook, Market(scenario.rates)):
        own = option.measure
        walked = present_values(outlook, own.kind, rate, own.cost, own.life, own.closure_days)
        found = option.present_value(rate, "owner"), option.present_value(rate, "users")
        assert found == pytest.approx(walked, rel=1e-10, abs=1e-6), own.kind


def test_a_price_in_another_currency_is_converted():
    keys = bridge(
        10, costs={"exchange": {"USD": "0.5 EUR"}}, options={"replacement": [NEW | {"cost": "USD 900 000"}]}
    )
    assert by_name(optimizer.options(keys).to_dict())["Replace"]["first_cost"] == 450_000


def summary(book):
    rows = list(book["Options"].iter_rows(values_only=True))
    table = {row[0].split(" (user")[0]: row for row in rows[4:] if row[9] is not None}
    return rows[2][1], table


@needs_libreoffice
def test_libreoffice_gives_the_stored_values_and_then_those_of_other_figures(study, tmp_path):
    path, options = study.save(tmp_path)[0], by_name(study.to_dict())
    figures = {"Discount rate": 0.06, "Traffic: lorries": 80, "Replace: cost": 500_000, "Contingency": 0.65}
    same, other, level, free, empty = recalculated(
        path,
        same={},
        other=figures,
        level={"Discount rate": 0},
        free={"Traffic: lorries that a load limit turns away": 0},
        empty={"Plates: cost": None},
    )
    assert assert_stored_values_hold(path, same) > 200

    outlook = changed(OUTLOOK, traffic={"lorries_a_day": 80}, replacement=[NEW | {"cost": "500000 EUR"}])
    for book, rate, keys, dearer in ((other, 0.06, outlook, 1.65 / 1.1), (level, 0.0, OUTLOOK, 1.0)):
        _, table = summary(book)
        assert table.keys() == {name for name, option in options.items() if option["safe"]}
        for name, row in table.items():
            option = options[name]
            cost = option["first_cost"] * (dearer if option["kind"] == "frp" else 1)
            owner, users = expected(option, rate, keys, cost)
            assert row[7:10] == pytest.approx((owner, users, owner + users), rel=1e-9)

    assert summary(same)[0] == study.recommended != "Post a load limit"
    assert summary(free)[0] == "Post a load limit"  # and not the unsafe "Do nothing", which costs less still
    assert summary(empty)[0] == summary(empty)[1]["Plates"][9] == "unpriced"
