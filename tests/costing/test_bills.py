"""Bills worked out by hand from the default rates, line by line."""

import random
from dataclasses import replace

import pytest
from beams import beam, catalog, flexure, shear

import optimizer
from optimizer.costing import bill, quantities
from optimizer.inputs.scenario import load

ITEMISED = {"labour": None}


def billed(keys):
    scenario = load(keys)
    return bill.of_design(scenario.design, scenario)[1]


def lines(found):
    """Net, ordered and amount of each line that costs something."""
    return {
        line.description: tuple(float(x) for x in (line.net, line.ordered, line.amount))
        for line in found.lines
        if float(line.amount)
    }


def with_sums(direct):
    cost = sum(amount for *_, amount in direct.values())
    mobilisation = max(0.05 * cost, 2500)
    net = cost + mobilisation
    sums = {
        "Mobilisation": (1, 1, mobilisation),
        "Overhead and profit": (net, net, 0.15 * net),
        "Contingency": (1.15 * net, 1.15 * net, 0.115 * net),
    }
    return {name: pytest.approx(figures) for name, figures in (direct | sums).items()}


def laminates(members=3, **costs):
    part = flexure("Plate 80", 500, 5500, count=2, anchorage="mechanical")
    return beam(member={"quantity": members}, costs=ITEMISED | costs, design=[part])


def test_laminates_in_a_building():
    found = billed(laminates())

    # 3 members × 2 strips × 5 m, 80 mm wide: 30 m and 2.4 m².
    assert lines(found) == with_sums(
        {
            "Plate 80 (North)": (30, 33, 33 * 31),
            "Primer for North (generic)": (0.72, 5, 5 * 36),
            "Adhesive for North (generic)": (14.4, 20, 20 * 16),
            "Grinding": (3.9, 3.9, 3.9 * 25),
            "Labour": (16.5, 16.5, 16.5 * 45),
            "Bolted anchor plates, installed": (12, 12, 3600),
            "Access from below": (16.5 / 24, 1, 200),
            "Pull-off tests": (2.4 / 50, 1, 300),
        }
    )
    assert (found.net_cost, found.cost.total) == pytest.approx((8963, 11338.195))
    assert (found.days, found.closure_days) == (1, 0)
    assert found.carbon == pytest.approx(33 * 96e-3 * 1.6 * 30 + 15.12 * 1.15 * 5.7)
    assert [(cut.length, cut.width, cut.pieces) for cut in found.cuts] == [(5000, 80, 6)]
    # All but the laminate and the adhesive rests on an assumption.
    assert found.assumed_share == pytest.approx(1 - (1023 + 320) / 11338.195)


def test_anchored_wraps_on_a_bridge():
    part = shear("Fabric", 0, 2000, width=100, spacing=200, layers=2, anchorage="mechanical")
    found = billed(beam(member={"quantity": 8}, costs=ITEMISED | {"site": "bridge"}, design=[part]))

    # 80 wraps of 1.5 m in two plies, each ply 12 m². The 300 mm roll is slit in three: 54 × 1.5 m × 1.15 = 93 m.
    assert lines(found) == with_sums(
        {
            "Fabric (North)": (80, 100, 100 * 13),
            "Primer for North (generic)": (3.6, 5, 5 * 36),
            "Saturant for North (generic)": (24, 30, 30 * 22),
            "Grinding": (18, 18, 18 * 25),
            "Labour": (55.2, 55.2, 55.2 * 45),
            "Anchors of shear wraps, installed": (160, 160, 160 * 60),
            "Access from below": (2.3, 3, 6000),
            "Closure for work from below": (2.3, 3, 3600),
            "Pull-off tests": (12 / 50, 1, 300),
        }
    )
    assert (found.days, found.closure_days) == (3, 3)


def test_prestressed_nsm():
    part = flexure("P", 500, 5500, count=2, prestrain="0.4 %")
    strip = catalog("nsm", 15, 2, 165_000, 2800, 0.017, prestressable="yes")
    found = billed(beam(member={"quantity": 4}, catalog=strip, costs=ITEMISED, design=[part]))

    # 8 strips of 5 m. ACI's groove of 6 × 22.5 mm leaves 105 mm²: 4.2 litres. 16 h to set and 64 h to stress.
    assert lines(found) == with_sums(
        {
            "P (M)": (40, 44, 440),
            "Adhesive for M (generic)": (4.2 * 1.7 * 1.2, 10, 160),
            "Cutting grooves": (40, 40, 800),
            "Labour": (80, 80, 3600),
            "Prestress anchorages, groove": (16, 16, 16 * 750),
            "Jack and pump": (1, 1, 2000),
            "Access from below": (80 / 24, 4, 800),
            "Pull-off tests": (40 * 0.052 / 50, 1, 300),
        }
    )


def test_the_top_face_has_its_own_shifts_and_surfacing():
    parts = [flexure("Plate 50", 0, 4000), flexure("Plate 50", 0, 4000, face="top")]

    found = billed(beam(costs=ITEMISED | {"site": "bridge"}, design=parts))

    assert lines(found)["Lifting and relaying the surfacing"] == pytest.approx((0.4, 0.4, 48))
    assert lines(found)["Access from below"][2] == 2000
    assert found.closure_days == 2


@pytest.mark.parametrize("costs", [ITEMISED, {"labour": "112 %"}])
def test_props_and_fire_protection_are_paid_in_both_models(costs):
    scenario = replace(load(laminates(**costs)), protected=True)

    found = lines(bill.of_design([replace(scenario.design[0], propped=True)], scenario)[1])

    assert found["Fire protection"] == pytest.approx((2.4, 2.4, 240))
    assert found["Propping while the FRP is bonded"] == pytest.approx((15, 15, 15 * 150))


def test_a_job_shares_its_kits_shifts_and_mobilisation():
    one = load(laminates(1))
    works = quantities.works(one.design, one)

    assert bill.amount(works * 3, one.rates) == pytest.approx(11338.195)
    # The second member adds 11 m of laminate, a kit of adhesive (11.04 kg against 5.52), 1.3 m², 5.5 h, 4 anchors.
    assert bill.marginal(works, works, one.rates) == pytest.approx((341 + 80 + 32.5 + 247.5 + 1200) * 1.265)
    marginal = replace(one.rates, marginal=True)
    assert bill.amount(works * 7, marginal) == pytest.approx(7 * bill.amount(works, marginal))


@pytest.mark.parametrize(("members", "ordered", "rate"), [(1, 20, 30), (3, 33, 30), (4, 50, 25), (5, 55, 25)])
def test_an_order_rises_to_the_minimum_and_to_a_break_that_pays(tmp_path, members, ordered, rate):
    prices = tmp_path / "prices.csv"
    prices.write_text("product,price [EUR/m],from quantity\nPlate 80,30,20\nPlate 80,25,50\n", "utf-8")
    keys = laminates(members)
    keys["catalog"] |= {"prices": [str(prices)]}

    assert lines(billed(keys))["Plate 80 (North)"][1:] == pytest.approx((ordered, ordered * rate))


def test_laminates_are_not_spliced_from_the_ends_of_coils(tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("product,price [EUR],unit\nPlate 80,270,9 m piece\n", "utf-8")
    keys = laminates()
    keys["catalog"] |= {"prices": [str(prices)]}

    assert lines(billed(keys))["Plate 80 (North)"] == pytest.approx((30, 54, 6 * 270))


def test_no_cost_falls_as_a_part_grows():
    chance, scenario = random.Random(6), load(laminates(whole_rolls="all", rates={"fabric_roll": "7 m"}))
    for _ in range(100):
        product = chance.choice([p for p in scenario.products if p.price])
        part = replace(scenario.design[0], product=product, width=product.width, end=chance.uniform(1e3, 6e3))
        grown = chance.choice([replace(part, end=part.end + chance.uniform(0, 900)), replace(part, count=3)])
        less, more = (bill.amount(quantities.works([p], scenario), scenario.rates) for p in (part, grown))
        assert more >= less


def test_own_rates_in_other_units_and_currencies(tmp_path):
    table = tmp_path / "rates.csv"
    table.write_text("rate,value,unit\nwage,99,EUR/h\naccess_below,350,EUR/day\n", "utf-8")
    rates = {"wage": "60 USD/h", "grinding": "9.290304 EUR/ft2", "laminate_waste": "0 %"}

    found = lines(billed(laminates(rates=rates, rates_file=str(table), exchange={"USD": "0.9 EUR"})))

    amounts = [found[name][2] for name in ("Labour", "Grinding", "Plate 80 (North)", "Access from below")]
    assert amounts == pytest.approx([16.5 * 54, 390, 930, 350])


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ({"rates": {"wages": "40 EUR/h"}}, "costs.rates.wages.*did you mean 'wage'"),
        ({"rates": {"wage": 40}}, "unit is missing.*45 EUR/h"),
        ({"rates": {"wage": "40 EUR/day"}}, "does not fit"),
        ({"rates": {"wage": "-40 EUR/h"}}, "too low"),
        ({"rates": {"crew": 0}}, "too low"),
        ({"rates": {"overhead": 15}}, "15 %"),
        ({"rates": {"wage": "40 GBP/h"}}, "no exchange rate from GBP to EUR.*wage"),
        ({"rates": {"anchor": "40 GBP"}}, "no exchange rate from GBP to EUR.*anchor"),
        ({"currency": "SEK"}, "products.csv, row 2: there is no exchange rate from EUR to SEK"),
        ({"exchange": {"USD": "0 EUR"}}, "above zero"),
        ({"sheet_extra": "30 %"}, "add labour"),
    ],
)
def test_bad_rates_are_refused(costs, message):
    with pytest.raises(optimizer.InputError, match=message):
        load(laminates(**costs))
