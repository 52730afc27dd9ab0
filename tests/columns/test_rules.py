"""Combinations, slenderness, corrosion and what is refused, against hand calculations."""

import numpy as np
import pytest
from piers import FABRIC, INPUTS, around, checks, column, force, prepared, rectangle

import optimizer
from optimizer.inputs.scenario import load
from optimizer.model.errors import InputError

AS_GIVEN = {"second_order": "off"}
A_G, A_ST = np.pi * 200**2, 8 * np.pi * 10**2
GREATEST = 0.52 * (0.85 * 25 * (A_G - A_ST) + 420 * A_ST) / 1e3


def test_the_least_force_is_checked_with_the_greatest_moment():
    loads = [
        force("permanent", 100),
        force("variable", 60),
        {"kind": "variable", "name": "wind", "moment": "85 kNm"},
    ]

    axial = checks(prepared(column(loads=loads, rules=AS_GIVEN)))["axial"]

    assert (axial.demand, axial.passed) == (pytest.approx(0.9 * 100), False)
    assert str(axial.where) == "under 0.9 × permanent + 1.6 × wind"


def test_the_columns_weight_is_added_at_its_foot():
    axial = checks(prepared(column(column={"height": "2 m"})))["axial"]

    assert axial.demand == pytest.approx(1.2 * (900 + 25 * A_G / 1e6 * 2) + 1.6 * 700)


def test_the_shear_is_at_least_that_which_balances_the_end_moments():
    loads = [force("permanent", 900, 30, -20, shear="5 kN"), force("variable", 100, shear="-10 kN")]

    assert checks(prepared(column(loads=loads)))["shear"].demand == pytest.approx(1.2 * 50 / 2 + 1.6 * 10)


def test_a_slender_column_has_its_moment_magnified():
    """ACI 318-19, 6.6.4, under 1.4 D: C_m = 0.6 + 0.4 × 0.5, and all of the load is sustained."""
    member = prepared(
        column(column={"height": "4 m", "add_self_weight": False}, loads=[force("permanent", 600, 40, 20)])
    )
    P_c = np.pi**2 * 0.4 * 23_500 * (np.pi * 400**4 / 64) / 2 / 4000**2 / 1e3

    point = next(point for point in member.interaction([]).loads if point.force == pytest.approx(840e3))

    assert point.checked_moment / 1e6 == pytest.approx(56 * 0.8 / (1 - 840 / (0.75 * P_c)))
    assert checks(member)["slenderness"].capacity == pytest.approx((1 - 0.8 / 1.4) * 0.75 * P_c)


def test_a_column_that_would_buckle_sideways_gets_no_design():
    keys = column(column={"height": "4.5 m"}, section=rectangle(250, 500), loads=[force("permanent", 700)])

    result = optimizer.run(keys)

    failed = result.assessment[~result.assessment.passed]
    assert result.status == "infeasible"
    assert (
        {"slenderness-sideways"} <= set(failed.id) <= {"slenderness-sideways", "axial-sideways", "bare-axial"}
    )


def test_bars_around_a_rectangle_lie_in_its_corners_and_evenly_between():
    section = (
        prepared(column(section=rectangle(400, 700), bars=[around(12, 20, 50)]))
        .analysis.bendings("uls")[0]
        .section
    )

    assert [bar.depth for bar in section.bars] == [50, 200, 350, 500, 650]
    assert [round(bar.area / (np.pi * 100)) for bar in section.bars] == [3, 2, 2, 2, 3]


def test_corrosion_takes_its_share_of_the_bars_and_the_ties():
    rust = [{"bars": 1, "loss": "25 %", "end": "0.5 m"}, {"stirrups": 1, "loss": "10 %", "start": "1 m"}]
    loads = [force("permanent", 900, shear="20 kN")]
    sound, rusty = (checks(prepared(column(loads=loads, rules=AS_GIVEN, corrosion=c))) for c in ([], rust))
    V_s = 2 * np.pi * 16 * 420 * 320 / 150 / 1e3

    assert sound["axial"].capacity == pytest.approx(GREATEST)
    assert rusty["axial"].capacity == pytest.approx(GREATEST - 0.52 * 0.25 * A_ST * (420 - 0.85 * 25) / 1e3)
    assert sound["shear"].capacity - rusty["shear"].capacity == pytest.approx(0.75 * 0.1 * V_s)


def test_a_stretch_with_no_ties_sets_the_shear_strength():
    keys = column(loads=[force("permanent", 900, shear="20 kN")])
    partly = keys | {"stirrups": [keys["stirrups"][0] | {"end": "1.2 m"}]}

    assert (
        checks(prepared(partly))["shear"].capacity
        == checks(prepared(keys | {"stirrups": []}))["shear"].capacity
    )


def test_one_jacket_serves_shear_where_the_shape_rules_out_confinement():
    loads = [force("permanent", 600), force("variable", 200, shear="130 kN")]

    result = optimizer.run(column(section=rectangle(240, 500), loads=loads, rules=AS_GIVEN))

    after, before = (frame.set_index("id") for frame in (result.checks, result.assessment))
    assert (result.status, before.passed["shear"], list(result.parts.layers)) == ("strengthened", False, [1])
    assert after.capacity["axial"] == before.capacity["axial"]
    assert "over twice the other" in after.note["axial"]


def test_no_jacket_cures_a_column_that_cannot_lose_it():
    result = optimizer.run(column(loads=[force("permanent", 1600), force("variable", 450)]))

    assert result.status == "infeasible"
    assert "bare-axial" in result.rejected.reason[0]
    # With a jacket, 1.1 D + 0.75 L may reach the bare strength.
    share = (GREATEST - 1.1 * 1600) / (0.75 * 450)
    assert result.to_dict()["obstacle"]["load_share"] == pytest.approx(share, abs=1e-3)


def test_a_fire_needs_the_hot_bare_column_or_else_insulation():
    bare, insulated = (
        optimizer.run(column(fire={"hot_strength": "70 %", "protection": p})) for p in (False, True)
    )

    assert bare.assessment.set_index("id").capacity["fire-axial"] == pytest.approx(0.7 * GREATEST)
    assert (bare.status, insulated.status) == ("infeasible", "strengthened")


def test_cnr_credits_no_confinement_beyond_a_fifth_of_the_size():
    def gain(moment):
        member = prepared(
            column(code="cnr-dt-200-r1", rules=AS_GIVEN, loads=[force("permanent", 1000, moment)])
        )
        return checks(member, 3)["axial"].capacity / checks(member)["axial"].capacity

    assert (gain(79) > 1.3, gain(81)) == (True, 1.0)


def test_cnr_adds_a_round_jackets_shear_to_that_of_the_hoops():
    """On a square of 320 mm, with struts at 45°: the jacket works at a strain of 0.005."""
    member = prepared(
        column(code="cnr-dt-200-r1", rules=AS_GIVEN, loads=[force("permanent", 900, shear="99 kN")])
    )
    V_s = np.pi / 4 * (2 * np.pi * 16) / 150 * 0.9 * 320 * 420 / 1.15
    V_f = 0.9 * 320 * 0.005 * 227_527 * np.pi / 2 * 0.33 / 1.2

    assert checks(member)["shear"].capacity == pytest.approx(2.5 * V_s / 1e3)
    assert checks(member, 1)["shear"].capacity == pytest.approx((V_s + V_f) / 1e3)


def test_a_cnr_column_is_short_up_to_the_limit_of_eurocode_2():
    """λ = 2000/100, A = 0.7 and, with no moment, C = 0.7."""
    N_c = A_G * 25 / 1.5 / 1e3
    n = (20 * 0.7 * np.sqrt(1 + 2 * A_ST * 420 / 1.15 / 1e3 / N_c) * 0.7 / 20) ** 2

    short = checks(prepared(column(code="cnr-dt-200-r1", loads=[force("permanent", 600)])))["slenderness"]

    assert short.capacity == pytest.approx(n * N_c)


def test_a_design_with_corners_beyond_the_cover_fails():
    design = {"role": "confinement", "product": FABRIC, "layers": 2, "corner_radius": "45 mm"}

    result = optimizer.check(column(section=rectangle(400, 400), design=[design]))

    assert list(result.checks[~result.checks.passed].id) == ["fit-cover"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        *(
            ({"code": code}, f"{code} has no rules for columns")
            for code in ("fib-90", "en1992-2023", "lulea-2011")
        ),
        ({"section": rectangle(200, 1200)}, "walls are not covered"),
        ({"section": {"shape": "wall"}}, "walls are not covered"),
        ({"section": {"shape": "hollow circle", "diameter": "1 m"}}, "hollow columns and piers"),
        (
            {"section": {"shape": "circle", "diameter": "1 m", "inner_diameter": "0.6 m"}},
            "hollow columns and piers",
        ),
        ({"loads": [force("permanent", 900, moment_y="20 kNm")]}, "biaxial bending is not covered"),
        ({"loads": [force("permanent", -900)]}, "net tension is not covered"),
        (
            {"loads": [force("permanent", 100), force("variable", -70)]},
            "under 0.9 × permanent + 1.6 × load 2",
        ),
        ({"code": "cnr-dt-200-r1", "column": {"height": "4 m"}}, "no rule for a slender column"),
        ({"loads": [{"kind": "traffic", "vehicle": "hl-93"}]}, "takes no vehicle"),
        ({"loads": [force("permanent", 900, uniform="5 kN/m")]}, "loads.1.uniform: a column does not take"),
        ({"member": {"spans": "3 m"}}, "either [member] or [column]"),
        ({"bars": [around(3, 20, 50)]}, "a count of at least 4"),
        ({"bars": [around(4, 20, 50) | {"perimeter": False}]}, "bars on both sides"),
        ({"design": [{"role": "confinement", "product": FABRIC, "gap": "50 mm"}]}, "continuous hoops"),
        ({"design": [{"role": "confinement", "product": FABRIC, "end": "1 m"}]}, "continuous hoops"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(changes, words):
    with pytest.raises(InputError) as refusal:
        load(column(**changes))

    assert words in str(refusal.value)


def test_a_column_described_as_a_beam_points_to_the_table_for_columns():
    result = optimizer.assess(INPUTS / "column-as-beam.toml")

    assert result.status == "deficient"
    assert any("[column]" in warning for warning in result.warnings)
    assert "[column]" in result.assessment.set_index("id").note["axial-scope"]
