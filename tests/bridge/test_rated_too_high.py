"""Bridges that a plain reading of their keys would rate too high. Each expected value is worked out by hand."""

import pytest
from beams import changed
from decks import FOOT, INCH, KIP, KIP_FT, tee_bridge
from i_girders import DRAPED, STRAIGHT, analysis_of, at, type_iv

import optimizer
from optimizer import members
from optimizer.inputs.scenario import load
from optimizer.messages import Units
from optimizer.model.results.findings import Rating
from optimizer.reports.design.ratings import summary
from optimizer.studies.options import study

WEIGHED = {"member": {"add_self_weight": True}, "concrete": {"unit_weight": "150 pcf"}, "loads": []}
TWO_GIRDERS = {"girders": 2, "spacing": "12 ft", "rated": "both", "exterior": {"moment": 0.8, "shear": 0.9}}


@pytest.mark.parametrize(("kerb", "shear"), [("-1 in", 0.36 + 6 / 25), ("0 in", 0.7 - (6 / 35) ** 2)])
def test_a_roadway_has_two_lanes_from_18_ft(kerb, shear):
    keys = tee_bridge(deck={"spacing": "6 ft", "kerb": kerb}, section={"flange_width": "72 in"})
    assert load(keys).deck.shares["interior"].shear == pytest.approx(shear)


@pytest.mark.parametrize(
    ("girder", "deck", "slab_inches"),
    [
        ("interior", {}, 108),
        ("exterior", {}, 108),
        ("exterior", {"kerb": "5.5 ft"}, 54 + 66),
        ("exterior", {"kerb": "3 ft", "exterior": {"flange_width": "60 in"}}, 54 + 36),
        ("exterior", {"kerb": "1 ft", "exterior": {"flange_width": "80 in"}}, 80),
    ],
)
def test_a_girder_carries_all_of_its_slab_whatever_flange_counts(girder, deck, slab_inches):
    deck = {"spacing": "9 ft", "rated": girder} | deck
    keys = tee_bridge(deck=deck, section={"flange_width": "60 in"}, **WEIGHED)
    weight = 0.150 * (6 * slab_inches + 15 * 24) / 144
    moment = members.prepare(load(keys)).girders[girder].analysis.forces["permanent"].M.max()
    assert moment / KIP_FT == pytest.approx(weight * 26**2 / 8, rel=1e-4)


def test_the_rest_of_a_wet_slab_rests_on_the_i_girder_alone_and_is_stated():
    keys = type_iv(section={"flange_width": "72 in"}, **WEIGHED)
    weight = 0.150 * (789 + 20 + 102 * 8.5) / 144
    assert pytest.approx(weight * 80**2 / 8, rel=1e-4) == at(analysis_of(keys), 40).properties.M_1 / KIP_FT
    stated = members.prepare(load(keys)).notes(()).assumptions
    (added,) = (text for text in stated if getattr(text, "id", "") == "deck-slab-weight-added")
    assert added.value("weight") == pytest.approx(0.150 * 30 * 8.5 / 144 * KIP / FOOT, rel=1e-4)


def test_two_girders_lack_redundancy_without_a_rating_too():
    def strength(keys):
        return next(c.capacity for c in members.prepare(load(keys)).bare_checks() if c.id == "flexure")

    keys = tee_bridge(deck=TWO_GIRDERS, rating=None, loads=[{"kind": "traffic", "vehicle": "hl-93"}])
    keys = changed(keys, deck={"exterior": {"flange_width": "78 in"}})
    force = 6.89 * 33
    by_hand = 0.85 * 0.9 * force * (26.61 - force / (0.85 * 3 * 78) / 2)
    assert strength(keys) * 1e6 == pytest.approx(by_hand * KIP * INCH, rel=1e-4)


def test_a_low_prestress_does_not_earn_the_shear_strength_of_a_usual_one():
    """At 20 ft all 32 strands are developed and lie below mid-height."""

    def locked_force(prestress):
        analysis = analysis_of(
            type_iv(tendons=[group | {"effective_prestress": prestress} for group in (STRAIGHT, DRAPED)])
        )
        return (
            at(analysis, 20).over_member(analysis.code.shear.concrete._at_critical_sections, "uls")[3] / KIP
        )

    assert locked_force("160 ksi") == pytest.approx(4.896 * 189)
    assert locked_force("70 ksi") == pytest.approx(4.896 * 98)


def test_a_slab_with_a_skew_that_would_all_but_cancel_its_moment_is_refused():
    """At 75°, 1.05 − 0.25 tan θ is 0.12."""
    keys = tee_bridge(
        section={"shape": "slab", "width": "12 in", "height": "18 in"}
        | {"flange_width": None, "flange_thickness": None},
        deck=dict.fromkeys(("girders", "spacing", "kerb", "diaphragms"))
        | {"width": "34 ft", "roadway": "30 ft", "skew": "60 deg"},
        bars=[{"area": "1 in2", "depth": "16 in", "yield_strength": "40 ksi"}],
        stirrups=None,
    )
    shares = load(keys).deck.shares["interior"]
    assert shares.moment / shares.shear == pytest.approx(1.05 - 0.25 * 3**0.5)
    with pytest.raises(optimizer.InputError, match=r"skew of more than 60.*\[deck.interior\]"):
        load(changed(keys, deck={"skew": "75 deg"}))


def test_a_given_share_below_an_even_one_is_questioned():
    def warnings(moment):
        keys = tee_bridge(deck={"interior": {"moment": moment, "shear": 0.7}})
        return " ".join(map(str, load(keys).warnings))

    assert "less than the 0.25 of one lane" in warnings(0.07)
    assert "of one lane" not in warnings(0.25)


def test_shares_for_a_girder_that_the_deck_lacks_are_refused():
    with pytest.raises(optimizer.InputError, match=r"deck.interior: this deck has no interior girder"):
        load(tee_bridge(deck=TWO_GIRDERS | {"interior": {"moment": 1.2, "shear": 1.2}}))


@pytest.mark.parametrize(("tons", "closed"), [(0.0, True), (2.9, True), (3.1, False)])
def test_a_bridge_that_cannot_be_posted_for_three_tons_is_to_be_closed(tons, closed):
    factor = 0.3 + 0.7 * tons / 25
    truck = Rating(
        "type-3",
        factor,
        "flexure",
        0.0,
        level="legal",
        weight=50 * KIP,
        posting=2 * tons * KIP,
        is_postable=True,
    )
    words = summary([truck], Units(us=True))
    assert ("CLOSE" in words, "POST" in words) == (closed, not closed)


def test_no_option_lifts_a_posting_under_a_part_of_the_legal_trucks():
    """SU7 rates 0.905, so under 0.9 of its weight doing nothing would be said to need no posting."""
    keys = tee_bridge(target_rating=0.9, rating={"target": "operating"})
    with pytest.raises(optimizer.InputError, match="legal trucks in full"):
        study.run(load(keys), jobs=1, with_curve=False)


def test_an_option_that_passes_says_when_an_emergency_vehicle_does_not():
    """EV3 gives 343.4 kip-ft, and φM_n is 511.2. So it rates (511.2 − 140.7)/(1.3 × 1.33 × 0.703 × 343.4)."""
    bars = [{"area": "7.96 in2", "depth": "26.61 in", "yield_strength": "33 ksi"}]
    found = study.run(load(tee_bridge(bars=bars)), jobs=1, with_curve=False)
    (nothing,) = (option.measure for option in found.options)
    assert nothing.safe
    assert str(nothing.description) == "Passes every check. EV3 still rates only 0.88."
