"""A struck I-girder from its scenario to its drawings, and what is refused."""

import tomllib
from math import hypot, pi, sin
from pathlib import Path

import pytest
from beams import PRODUCTS, assert_pass_afresh, beam, changed
from decks import FOOT, INCH, rows
from i_girders import DRAPED, LOADS, STRAIGHT, struck, type_iv

import optimizer
from optimizer import members
from optimizer.costing import quantities
from optimizer.inputs.scenario import load
from optimizer.members.beam import specialist
from optimizer.model.errors import InputError

BRIDGE = tomllib.loads((Path(__file__).parents[2] / "scenarios" / "struck-girder.toml").read_text("utf-8"))
SHIPPED = changed(BRIDGE, deck={"rated": "exterior"})
PLAIN = changed(SHIPPED, rating={"as_before": None}, deck={"exterior": {"repaired": None}})
WRAP = {"role": "shear", "product": "Tyfo SCH-41", "start": "0.375 ft", "end": "12.375 ft", "width": "12 in"}
WRAP |= {"gap": "0 in"}
SHEET = {"role": "flexure", "product": "Tyfo SCH-41", "start": "5 ft", "end": "55 ft", "width": "20 in"}


@pytest.fixture(scope="module")
def repaired():
    return optimizer.run("struck-girder", top=2, jobs=1)


def inventory(ratings, girder="exterior"):
    return rows(ratings, girder)["inventory"]["factor"]


def test_the_struck_girder_gets_back_the_rating_that_it_had(repaired):
    content = repaired.to_dict()
    before = members.prepare(load(changed(PLAIN, cuts=None))).ratings(())[0].factor
    best = content["designs"][0]
    assert content["status"] == "strengthened"
    assert (
        inventory(content["assessment"]["ratings"]) + 0.1
        < before - 0.01
        <= inventory(best["ratings"])
        <= before + 1e-3
    )
    (sheet,) = (part for part in best["parts"] if part["role"] == "flexure")
    assert sheet["face"] == "soffit"
    assert sheet["start_mm"] < 24 * FOOT < 28 * FOOT < sheet["end_mm"]
    assert any("Service III is met" in text for text in content["assumptions"])
    assert "lost-strands" in {item["id"] for item in content["not_checked"]}
    assert_pass_afresh(BRIDGE, content["designs"][:1])


def test_only_the_struck_girder_is_damaged_and_billed():
    scenario = load(BRIDGE)
    assert [(g.name, g.count, len(g.member.damage)) for g in scenario.deck.girders] == [
        ("interior", 3, 0),
        ("exterior", 1, 1),
    ]
    assert {check.girder for check in members.prepare(scenario).bare_checks() if not check.passed} == {
        "exterior"
    }


def test_a_rating_that_was_low_before_the_damage_is_warned_of():
    content = optimizer.assess(
        changed(SHIPPED, rating={"condition": "poor"}, stirrups={"spacing": "18 in"})
    ).to_dict()
    assert any("Before the damage the girder rated only 0." in warning for warning in content["warnings"])


def test_service_iii_warns_and_rejects_nothing():
    content = optimizer.assess(type_iv(cuts=struck(4), rating={"target": "legal"})).to_dict()
    assert content["status"] == "adequate"
    assert any("Service III is not met" in warning for warning in content["warnings"])


def test_a_wrap_follows_the_outline_and_is_anchored_in_each_corner():
    """A Type III has 19 in of web, a slope of 7.5 by 7.5 in, a flange 7 in deep and a soffit of 22 in."""
    scenario = load(changed(SHIPPED, design=[WRAP]))
    (part,) = scenario.design
    net = quantities.of_part(part, scenario.member)
    assert net.longest_piece / INCH == pytest.approx(2 * (19 + hypot(7.5, 7.5) + 7) + 22)
    assert (part.count, net.anchors) == (12, 24)
    (anchor,) = specialist.at_corners(scenario.member, part)
    leg = 12 * INCH * part.product.thickness * part.product.strength
    assert (anchor.count, anchor.force) == (24, pytest.approx(2 * leg * sin(pi / 8)))


def test_a_wrap_counts_from_the_top_of_the_web_and_on_a_condition():
    result = optimizer.check(
        changed(
            PLAIN,
            stirrups={"spacing": "24 in"},
            tendons=SHIPPED["tendons"][:2],
            design=[WRAP | {"end": "59.625 ft"}],
        )
    )
    (design,) = result.to_dict()["designs"]
    (shear,) = (check for check in design["checks"] if check["id"] == "shear")
    lines = {line["symbol"]: line["value"] for step in shear["working"] for line in step["lines"]}
    sheet = load(changed(SHIPPED, design=[WRAP])).design[0].product
    d_fv = lines["V_f"] / (2 * sheet.thickness * sheet.modulus * lines["ε_fe"])
    assert d_fv / INCH == pytest.approx(54 - (8 * 2 + 6 * 4) / 14 - (8 + 1 + 11.5))
    assert any("re-entrant corners" in condition["text"] for condition in design["conditions"])


def test_the_sheets_show_the_corner_anchors(tmp_path):
    optimizer.drawings(changed(PLAIN, design=[WRAP])).save(tmp_path)
    page = (tmp_path / "drawing.html").read_text("utf-8")
    assert all(
        words in page for words in ("anchor along the corner", "following the outline", "Strands are cut")
    )


@pytest.mark.parametrize(
    "part", [WRAP | {"face": "sides"}, WRAP | {"face": "full-wrap"}, SHEET | {"face": "top"}]
)
def test_frp_elsewhere_on_the_girder_earns_nothing(part):
    scenario = load(changed(PLAIN, design=[part]))
    checks = members.prepare(scenario, scenario.design).check(scenario.design).results()
    assert any("an I-girder takes" in str(check.note) for check in checks if not check.passed)


def tendons(**changes):
    return {"tendons": [STRAIGHT, changed(DRAPED, **changes)]}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (tendons(above_soffit="0.2 in"), "tendons.2: lies outside the girder"),
        (tendons(above_soffit=None, depth="64 in"), "tendons.2: lies below the soffit"),
        (tendons(drape={"above_soffit": "55 in"}), "tendons.2: lies outside the girder, at 55 in"),
        (tendons(drape={"above_soffit": "4 in"}), "must lie higher at the supports"),
        (tendons(drape={"harp": "48 ft"}), "beyond the middle"),
        (tendons(depth="50 in"), "either depth or above_soffit"),
        (tendons(diameter=None), "needs its diameter"),
        (tendons(count=2), "cannot be 2 strands"),
        ({"cuts": struck(25)}, "cuts 25 strands, but tendons.1 has 24"),
        ({"cuts": struck(2), "tendons": [changed(STRAIGHT, count=None)]}, "needs the count"),
        ({"deck": {"spacing": "2 ft"}}, "deck.spacing"),
        ({"code": "aci-440.2r-17"}, "aci-440.2r-17 has no rules for an I-girder"),
        ({"code": "fib-90"}, "fib-90 has no rules for an I-girder"),
        ({"member": {"spans": ["80 ft", "80 ft"]}}, "one simply supported span"),
        ({"member": {"support_widths": None}}, "member.support_widths"),
        ({"member": {"end_distance": "2 in"}}, "member.end_distance"),
        ({"section": {"height": "54 in"}}, "girder, haunch and slab together"),
        ({"section": {"type": None}}, "its AASHTO type or its own profile"),
        ({"concrete": {"deck_strength": None}}, "concrete.deck_strength"),
        ({"concrete": {"deck_modulus": None}}, "give both or neither"),
        ({"loads": LOADS[1:]}, "before_deck = true"),
        ({"loads": [*LOADS, {"kind": "permanent", "uniform": "-1 kip/ft"}]}, "only downward loads"),
        ({"best_estimate": True}, "has no model"),
        ({"search": {"prestress": "30 %"}}, "prestressed FRP is not covered"),
        ({"rating": {"as_before": True}}, "needs [[cuts]] or [[corrosion]]"),
        ({"cuts": struck(2), "deck": {"interior": {"repaired": 1}}}, "needs rating.as_before"),
    ],
)
def test_what_cannot_be_or_is_not_covered_is_refused(changes, cause):
    with pytest.raises(InputError) as refusal:
        load(type_iv(**changes))
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (beam(tendons=[changed(DRAPED, drape={"harp": "2 m"})]), "no rules for draped tendons"),
        (beam(concrete={"deck_strength": "30 MPa"}), 'belongs to shape = "i-girder"'),
        (changed(SHIPPED, design=[WRAP | {"angle": "45 deg"}]), "a sloping wrap cannot follow"),
        (changed(SHIPPED, design=[SHEET | {"anchorage": "fibre"}]), "among its strands"),
    ],
)
def test_keys_that_do_not_suit_the_member_are_refused(keys, cause):
    with pytest.raises(InputError) as refusal:
        load(keys)
    assert cause in str(refusal.value)


def test_the_corner_anchors_need_a_price(tmp_path):
    (products := tmp_path / "products.csv").write_text(
        PRODUCTS.read_text("utf-8").replace("EUR", "NOK"), "utf-8"
    )
    keys = type_iv(catalog={"files": [str(products)]})
    with pytest.raises(InputError, match="every wrap on an I-girder has anchors"):
        load(keys)
    assert load(changed(keys, costs={"anchor": "unpriced"})).rates.anchors_excluded


def test_an_option_study_takes_no_target_as_before():
    with pytest.raises(InputError, match=r"take out rating\.as_before"):
        optimizer.options(SHIPPED)
