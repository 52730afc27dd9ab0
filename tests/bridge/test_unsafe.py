"""Bridges that must not pass, and decks that cannot be."""

import pytest
from beams import changed
from decks import INCH, KIP, european_deck, rows, tee_bridge

import optimizer
from optimizer import members
from optimizer.inputs.scenario import load

SHEET = {"role": "flexure", "product": "B Fabric 600", "width": "12 in", "start": "0 ft", "end": "26 ft"}
BOTH = {"rated": "both"}


def checked(keys, working=False):
    scenario = load(keys)
    return members.prepare(scenario, scenario.design).check(scenario.design).results(working)


def failing(keys):
    return {(check.girder, check.id) for check in checked(keys) if not check.passed}


def used(keys, name):
    return next(c.utilisation for c in members.prepare(load(keys)).bare_checks() if c.id == name)


def test_an_exterior_girder_under_a_heavy_parapet_fails_the_bridge():
    keys = tee_bridge(deck=BOTH, bars=[{"area": "8 in2", "depth": "26.61 in", "yield_strength": "33 ksi"}])
    assert not failing(keys)
    parapet = {"kind": "permanent", "uniform": "1.2 kip/ft", "girder": "exterior"}
    assert {girder for girder, _ in failing(changed(keys, loads=[*keys["loads"], parapet]))} == {"exterior"}


def test_frp_on_one_kind_of_girder_does_not_cure_the_other():
    def flexure(*design):
        return {
            c.girder: c.utilisation
            for c in checked(tee_bridge(deck=BOTH, design=design))
            if c.id == "flexure"
        }

    bare, one, both = flexure(), flexure(SHEET | {"girder": "interior"}), flexure(SHEET)
    assert one == pytest.approx({"interior": both["interior"], "exterior": bare["exterior"]})
    assert all(both[girder] < 0.99 * bare[girder] for girder in bare)


def test_no_frp_cures_a_girder_that_cannot_carry_the_trucks_unfactored():
    keys = tee_bridge(bars=[{"area": "5 in2", "depth": "26.61 in", "yield_strength": "33 ksi"}])
    assert [check.id for check in members.prepare(load(keys)).incurable()] == ["bare-flexure"]
    assert not members.prepare(load(changed(keys, rules={"bare_member": "aci"}))).incurable()


def test_the_frp_is_held_to_a_strain_of_five_per_mille():
    """One ply is far from debonding. The bars yield, and φ follows from their strain, which is under 0.005."""
    keys = tee_bridge(design=[SHEET])
    flexure = next(check for check in checked(keys, working=True) if check.id == "flexure")
    lines = {line.symbol: line.value for step in flexure.working for line in step.lines}
    product, y_c = load(keys).design[0].product, lines["concrete: depth of the force"]
    assert lines["FRP: strain"] == pytest.approx(0.005)
    phi, force = (
        0.75 + 50 * (lines["bars 1: strain"] - 0.002),
        12 * INCH * product.thickness * product.modulus * 0.005,
    )
    by_hand = phi * (6.89 * 33 * KIP * (26.61 * INCH - y_c) + 0.85 * force * (30 * INCH - y_c))
    assert phi < 0.9
    assert flexure.capacity * 1e6 == pytest.approx(by_hand, rel=1e-4)


def test_bars_that_stop_at_the_bearing_fail_the_longitudinal_check():
    bars = {"area": "8 in2", "depth": "26.61 in", "yield_strength": "33 ksi", "diameter": "1 in"}
    keys = tee_bridge(member={"support_widths": "6 in"}, bars=[bars])
    assert not failing(keys)
    assert ("interior", "longitudinal") in failing(changed(keys, bars=[bars | {"start": "0 ft"}]))


def test_a_continuous_girder_with_no_top_bars_rates_zero():
    ratings = members.prepare(load(tee_bridge(member={"spans": ["26 ft", "26 ft"]}))).ratings(())
    assert {rating.factor for rating in ratings} == {0.0}
    assert {rating.posting for rating in ratings if rating.is_postable} == {0.0}


@pytest.mark.parametrize(
    "worse",
    [
        {"rating": {"condition": "poor"}},
        {"rating": {"adtt": None}},
        {"rating": {"overlay_measured": False}},
        {"rating": {"target": "emergency"}},
        {"deck": {"spacing": "8 ft"}},
    ],
    ids=str,
)
def test_a_worse_bridge_is_used_more(worse):
    assert used(tee_bridge(**worse), "flexure") > 1.01 * used(tee_bridge(), "flexure")


def test_skew_raises_the_shear_alone():
    skewed = tee_bridge(deck={"skew": "25 deg"})
    assert used(skewed, "shear") > 1.05 * used(tee_bridge(), "shear")
    assert used(skewed, "flexure") == pytest.approx(used(tee_bridge(), "flexure"))


def test_a_vehicle_of_the_scenarios_own_is_rated_and_must_be_carried():
    crane = {"kind": "traffic", "name": "crane", "axles": ["50 kip", "50 kip"], "spacings": ["5 ft"]}
    keys = tee_bridge(bars=[{"area": "8 in2", "depth": "26.61 in", "yield_strength": "33 ksi"}])
    result = optimizer.assess(changed(keys, loads=[*keys["loads"], crane]))
    assert result.status == "deficient"
    assert rows(result.to_dict()["assessment"]["ratings"])["crane"]["factor"] < 1


SLAB = {"shape": "slab", "width": "12 in", "height": "18 in", "flange_width": None, "flange_thickness": None}
NO_GIRDERS = dict.fromkeys(("girders", "spacing", "kerb", "diaphragms"))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (tee_bridge(deck={"spacing": "14 in"}), "deck.spacing: .*than their webs are wide, 15 in"),
        (tee_bridge(deck={"spacing": "5 ft"}), "deck.spacing: flanges 78 in wide overlap"),
        (tee_bridge(deck={"kerb": "-4 ft"}), "deck.kerb: .*check its sign"),
        (tee_bridge(deck={"kerb": None}), "deck.kerb: is missing"),
        (tee_bridge(deck={"roadway": "22 ft"}), "deck.roadway: .*for the shape slab"),
        (tee_bridge(deck={"kerb": "7 ft"}), r"to the kerb, 7 ft, is above 5.5 ft.*\[deck.interior\]"),
        (tee_bridge(member={"spans": ["18 ft"]}), "a span, 18 ft, is below 20 ft.*give them in lanes"),
        (tee_bridge(deck={"girders": 3, "skew": "10 deg"}), "or three with no skew"),
        (tee_bridge(deck={"girders": 2, "spacing": "12 ft"}), "deck.rated: this deck has no interior girder"),
        (tee_bridge(deck={"interior": {"moment": 0.7}}), "deck.interior: give both shares"),
        (tee_bridge(deck=None), r"deck: is missing; a \[rating\] needs"),
        (tee_bridge(code="fib-90"), "rating: only 'aashto-lrfr' rates"),
        (tee_bridge(design=[SHEET | {"girder": "exterior"}]), "design.1: the exterior girders are not among"),
        (
            tee_bridge(
                section=SLAB,
                deck=NO_GIRDERS | {"width": "20 ft", "roadway": "24 ft"},
                bars=[{"area": "1.5 in2", "depth": "16 in", "yield_strength": "40 ksi"}],
                stirrups=None,
            ),
            "narrower than its roadway",
        ),
        (european_deck(deck={"skew": "25 deg"}), "skew of more than 20"),
        (
            european_deck(loads=[{"kind": "traffic", "vehicle": "lm1", "share": 0.5}]),
            "loads.1.share: the deck shares",
        ),
        (european_deck(loads=[{"kind": "traffic", "axles": ["100 kN"]}]), "not for this traffic"),
        (european_deck(loads=[{"kind": "permanent", "uniform": "5 kN/m"}]), "add a load of kind traffic"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_deck_that_cannot_be_or_that_no_rule_covers_is_refused_with_the_cause(keys, cause):
    with pytest.raises(optimizer.InputError, match=cause):
        load(keys)


def test_given_shares_stand_in_where_the_formulas_end():
    keys = tee_bridge(member={"spans": ["18 ft"]}, deck={"interior": {"moment": 0.8, "shear": 0.4}})
    doubled = changed(keys, deck={"interior": {"shear": 0.8}})
    assert used(doubled, "flexure") == pytest.approx(used(keys, "flexure"))
    assert used(doubled, "shear") > 1.4 * used(keys, "shear")
