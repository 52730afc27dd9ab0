"""The choice within a budget against brute force, and a small stock from end to end."""

import json
import random
import subprocess
import sys
from itertools import product as every

import batches
import openpyxl
import pytest
from bridges import OUTLOOK, assert_stored_values_hold, needs_libreoffice, present_values, recalculated

import optimizer
from optimizer.inputs import batch
from optimizer.studies.options import knapsack

BASE = """
costs = { site = "bridge" }
[options]
remaining_life_years = 45
bridge_upkeep = "2000 EUR"
signs = "1500 EUR"
replacement = { cost = "400000 EUR", life_years = 80, closure_days = 100 }
[options.traffic]
cars_a_day = 1000
lorries_a_day = 50
turned_away = "20 %"
delay_minutes = 3
detour_minutes = 12
detour_km = 8
"""
HEADER = "name,loads.1.uniform [kN/m],loads.2.uniform [kN/m],options.traffic.lorries_a_day"
ROWS = ("Busy,,27,400", "Middling,,25,", "Quiet,,24,10", "Empty,,25,0", "Sound,,10,", "Failing,46,,")


def brute_force(groups, budget):
    choices = every(*([(0.0, 0.0), *items] for items in groups))
    return max(sum(b for _, b in choice) for choice in choices if sum(c for c, _ in choice) <= budget)


@pytest.mark.parametrize("seed", range(100))
def test_the_choice_equals_brute_force(seed):
    """With twins, ties, losses, bridges with no option, and budgets that a choice meets or misses by a cent."""
    chance, groups = random.Random(seed), []
    for _ in range(chance.randint(1, 6)):
        costs = [chance.choice((50e3, round(chance.uniform(1e3, 2e6)))) for _ in range(chance.randint(0, 4))]
        own = [(cost, chance.choice((1e5, 2 * cost, chance.uniform(-1e6, 5e6)))) for cost in costs]
        groups.append(chance.choice(groups) if groups and chance.random() < 0.3 else own)
    exact = sum(chance.choice([(0, 0), *items])[0] for items in groups)
    for budget in (0, exact, max(exact - 0.01, 0), chance.uniform(0, 4e6), 1e9):
        chosen, doubt = knapsack.choose(groups, budget)
        items = [groups[group][k] for group, k in enumerate(chosen) if k is not None]
        assert sum(cost for cost, _ in items) <= budget
        assert sum(benefit for _, benefit in items) == pytest.approx(brute_force(groups, budget), rel=1e-9)
        assert doubt == 0


def test_the_best_ratio_first_is_not_the_best_choice():
    assert knapsack.choose([[(60, 70)], [(50, 55)], [(50, 54)]], 100) == ([None, 0, 0], 0)


def test_a_proof_that_is_given_up_says_how_much_may_be_missed(monkeypatch):
    chance = random.Random(1)
    groups = [[(cost := chance.randint(100, 999), cost * chance.uniform(1.99, 2.01))] for _ in range(60)]
    best = [0.0] * 9001
    for ((cost, benefit),) in groups:
        best = [
            max(own, best[money - cost] + benefit) if money >= cost else own for money, own in enumerate(best)
        ]
    monkeypatch.setattr(knapsack, "MOST_NODES", 1)
    chosen, doubt = knapsack.choose(groups, 9000)
    found = sum(items[0][1] for items, k in zip(groups, chosen, strict=True) if k == 0)
    assert doubt > 0
    assert found - 1e-6 <= best[-1] <= found + doubt + 1e-6


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    return batches.table(tmp_path_factory.mktemp("stock"), HEADER, *ROWS, costs=BASE)


def programme(table, budget, **options):
    return batches.run(table, budget=budget, jobs=1, resume=True, **options).to_dict()


@pytest.mark.parametrize("budget", [0, 20_000, 45_000, 420_000, "1e7 EUR"])
def test_a_stock_gets_what_brute_force_gives(table, budget):
    content = programme(table, budget)
    groups = [[(own["first_cost"], own["benefit"]) for own in row["options"]] for row in content["rows"]]
    assert content["budget"]["benefit"] == pytest.approx(brute_force(groups, content["budget"]["amount"]))
    assert (
        sum(row["cost"] for row in content["rows"])
        == content["budget"]["spent"]
        <= content["budget"]["amount"]
    )
    assert all(own["safe"] for row in content["rows"] for own in row["options"])


def test_a_benefit_is_the_saving_on_the_posting(table):
    row = programme(table, 0)["rows"][1]
    replaced = next(own for own in row["options"] if own["name"] == "Replace")
    posted, new = (sum(present_values(OUTLOOK, kind, 0.035, 1500.0)) for kind in ("posting", "replacement"))
    assert replaced["benefit"] == pytest.approx(posted - new)


def test_an_unfunded_bridge_is_posted_and_one_that_is_unsafe_even_so_is_named(table):
    content = programme(table, 0)
    found = [(row["status"], row["option"], row["safe"]) for row in content["rows"]]
    posted = ("deficient", "Post a load limit", True)
    assert found == [
        *[posted] * 4,
        ("adequate", "Do nothing", True),
        ("deficient", "Close the bridge", False),
    ]
    assert any(line.startswith("UNSAFE") and "Failing" in line for line in content["answer"])
    rich = programme(table, 1e7)
    assert [row["status"] for row in rich["rows"]].count("strengthened") == 4
    assert rich["budget"]["next"] == []


def test_the_next_money_buys_at_least_what_is_listed(table):
    content = programme(table, 20_000)
    steps, benefit = content["budget"]["next"], content["budget"]["benefit"]
    ratios = [step["further_benefit"] / step["further_cost"] for step in steps]
    assert len(steps) >= 2
    assert ratios == sorted(ratios, reverse=True)
    for step in steps:
        benefit += step["further_benefit"]
        assert programme(table, step["budget"])["budget"]["benefit"] >= benefit * (1 - 1e-9)


def test_a_row_without_traffic_is_an_error_and_the_rest_get_their_reports(tmp_path):
    path = batches.table(
        tmp_path, "name,options.traffic,fire.hot_strength", "=Blind,-,", "Seen,,80 %", costs=BASE
    )
    result = batches.run(path, budget=1e6, reports=True)
    blind, seen = result.to_dict()["rows"]
    assert (blind["status"], blind["cost"]) == ("error", None)
    assert "row 2: options.traffic: is missing" in blind["message"]
    own = json.loads((tmp_path / "out" / seen["report"]).with_name("options.json").read_text("utf-8"))
    assert [option["first_cost"] for option in own["options"] if option["recommended"]] == [seen["cost"]]
    cells = [row[0] for row in openpyxl.load_workbook(result.files[0])["Programme"].iter_rows()]
    assert [cell.data_type for cell in cells if cell.value == "=Blind"] == ["s"]
    assert list(result.rows["status"]) == ["error", "strengthened"]


@pytest.mark.parametrize(
    ("budget", "fault"),
    [
        (-1, "is negative"),
        ("-€5", "negative"),
        ("lots", "not an amount"),
        (float("nan"), "not an amount"),
        ("5 kg", "currency"),
        ("9 SEK", "priced in EUR"),
    ],
)
def test_a_bad_budget_is_refused(table, budget, fault):
    with pytest.raises(optimizer.InputError, match=f"--budget: .*{fault}"):
        batches.run(table, out="refused", budget=budget)
    assert not (table.parent / "refused").exists()


def test_a_sweep_is_no_stock(tmp_path):
    with pytest.raises(optimizer.InputError, match="row 2 is a sweep"):
        batches.run(batches.table(tmp_path, HEADER, "A,,24 | 25,", costs=BASE), budget=1)


def test_the_command(table):
    def frpopt(budget):
        command = [sys.executable, "-m", "optimizer", "batch", table, "--base", "beam.toml", "--out", "out"]
        command += ["--resume", "--budget", budget]
        return subprocess.run(
            command,
            cwd=table.parent,
            env=batches.ENVIRONMENT,
            capture_output=True,
            text=True,
            errors="replace",
        )

    done, refused = frpopt("20 000 EUR"), frpopt("-20000")
    assert (done.returncode, refused.returncode) == (0, 2)
    assert "What the next money would buy" in done.stdout
    assert "--budget: -20000 is negative" in refused.stderr
    assert batches.summary(table.parent / "out")["budget"]["amount"] == 20_000


def test_the_shipped_stock_is_made_up_and_can_be_read():
    path = batch.locate("bridge-stock")
    assert "made up" in path.read_text(encoding="utf-8")
    assert [read().faults for read in batch.members(path, None, ())] == [()] * 8


@needs_libreoffice
def test_libreoffice_recalculates_the_summary_of_a_plain_batch(tmp_path):
    path = batches.table(tmp_path, "name,loads.2.uniform [kN/m]", "A,24", "B,26", costs="")
    result = batches.run(path, jobs=1)
    same, dearer = recalculated(result.files[0], same={}, dearer={"Contingency": 0.65})
    assert assert_stored_values_hold(result.files[0], same) > 50
    totals = [row[6] for row in dearer["Bill"].iter_rows(values_only=True) if row[0] == "Total"]
    job = result.to_dict()["job"]
    assert totals == pytest.approx([job[key]["total"] * 1.65 / 1.1 for key in ("cost", "cost_by_types")])


def test_an_inventorys_columns_are_carried_into_the_programme(tmp_path):
    path = batches.table(tmp_path, f"Route,{HEADER}", f"SR 12,{ROWS[0]}", costs=BASE)
    result = batches.run(path, budget=1e6, jobs=1, carry="Route")
    assert list(result.rows["Route"]) == ["SR 12"]
    assert result.to_dict()["rows"][0]["carried"] == {"Route": "SR 12"}
    assert list(openpyxl.load_workbook(result.files[0])["Programme"].values)[-1][-1] == "SR 12"
