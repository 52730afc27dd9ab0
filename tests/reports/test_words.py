import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optimizer.messages.numbers import significant
from optimizer.model.market.product import Price
from optimizer.reports import figures
from optimizer.reports.design import parts
from optimizer.reports.member import answer


def describe(part):
    return str(parts.describe(part))


def said(findings):
    return "\n".join(answer.as_text(findings))


def test_the_best_design_is_given_with_its_cost_and_ratings(build):
    text = said(build().strengthened())

    assert "Cost: 2,137 EUR, the cheapest within the space searched." in text
    assert "rating factor is 0.83, and 1.08 with the FRP" in text
    assert "assumed" not in text
    assert "One check rests on recalled rules" in text


def test_assumed_prices_and_rates_are_named(build):
    plate = replace(build.plate, price=Price(50, "EUR", assumed=True))

    text = said(build(plate).strengthened())

    assert "cheapest at assumed prices" in text
    # The plates and their labour: 1,400 of 2,136.6.
    assert "66 % of the total rests on assumed rates, among them the price of Plate 100" in text


def test_an_assumed_rate_counts_only_where_the_design_uses_it(build):
    made = build(assumed=("shear_labour",))

    assert "cheapest at assumed prices" in said(made.strengthened())
    assert "assumed" not in said(made.checked())


def test_an_unproven_search_says_that_a_cheaper_design_may_exist(build):
    findings = build().strengthened()
    unproven = replace(findings, search=replace(findings.search, proven_cheapest=False))

    assert "a cheaper one may exist" in said(unproven)


def test_an_adequate_member_costs_nothing(build):
    assert "no strengthening is needed, at zero cost" in said(build().adequate())


def test_an_obstacle_names_the_check_the_attempt_and_the_share(build):
    made = build()
    text = said(made.infeasible(made.plates))

    assert "What blocks it: flexure (600 against 580 kNm" in text
    assert "fails and is not a solution. It has these parts:\n– Flexure: 2 laminates" in text
    assert "87 % of the traffic" in text
    assert "Cost" not in text
    assert "The bare member could carry 87 %" in said(made.infeasible())


@pytest.mark.parametrize("status", ["infeasible", "strengthened"])
def test_a_failing_design_fails_whatever_the_status_says(build, status):
    findings = replace(build().checked(capacity=598.5), status=status)

    assert not answer.succeeded(findings)
    assert "FAILS" in answer.as_text(findings)[0]
    assert "1.003 fails" in said(findings)
    assert "passes" not in said(findings)


def test_what_has_no_price_is_named(build):
    text = said(build(replace(build.plate, price=None), anchor=None).checked())

    assert "Cost: unpriced." in text
    assert "Mechanical anchor, installed; Plate 100" in text
    assert "leaves 4 mechanical anchors out" in said(build(anchors_excluded=True).checked())


def test_parts_read_as_drawing_notes(build):
    made = build()

    assert describe(replace(made.plates, layers=2, stagger=150)) == (
        "Flexure: 2 laminates of Plate 100 (Alder), 100 × 1.2 mm, in 2 layers, 20 mm apart, on the soffit "
        "from 1 to 8 m, each further layer 150 mm shorter at each end, both ends mechanically anchored"
    )
    assert "at 200 mm centres, fibres at 90°, from 0 to 2 m" in describe(made.wraps)
    assert "left end held by bond alone, right end clamped" in describe(made.rods)
    assert "confirm against the source" in describe(made.rods)


def test_a_failing_utilisation_always_reads_above_one(build):
    for excess in (1e-6, 1e-4, 0.003, 0.0099, 0.01, 0.5):
        number, word = figures.utilisation(build.check("flexure", 1 + excess, 1)).split()

        assert float(number) >= 1 + excess
        assert word == "fails"


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(0, 100))
def test_a_rating_is_never_rounded_up(factor):
    assert factor - 0.01 <= float(figures.rating(factor)) <= factor + 1e-9


def test_figures_that_are_not_numbers():
    assert significant(math.nan) == "no solution"
    assert figures.rating(math.inf) == "over 100"
    assert significant(0.00461234) == "0.004612"
    assert significant(200_000.0) == "200000"


def test_prestress_is_given_as_the_jack_needs_it(build):
    part = replace(build().plates, prestrain=0.005, propped=True)

    text = describe(part)

    # 165 GPa × 120 mm² × 0.005, and 0.005 × 7 m.
    assert "prestrained to 0.5 % against a separate frame (99 kN in each strip, elongation 35 mm)" in text
    assert "propped" in text


def test_sloping_strips_say_which_way_they_rise(build):
    assert "45° rising to the right" in describe(replace(build().wraps, angle=45, sign=-1))
