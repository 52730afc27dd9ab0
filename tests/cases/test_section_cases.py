"""Members that were once passed or refused wrongly for what happens in a section. Products are made up."""

import numpy as np
import pytest
from beams import (
    ACI,
    FIB,
    STRENGTHENING,
    assessed,
    axial,
    bars,
    beam,
    catalog,
    changed,
    failed,
    flexure,
    stirrups,
    uniform,
    verdicts,
)

import optimizer


def column(code, permanent, variable, span="3.2 m"):
    steel = [bars(1256.6, 340, 420), bars(1256.6, 60, 420)]
    return beam(
        code,
        member={"spans": [span]},
        section={"width": "400 mm", "height": "400 mm"},
        concrete={"strength": "25 MPa"},
        bars=steel,
        loads=[axial(-permanent), axial(-variable) | {"kind": "variable"}],
    )


@pytest.mark.parametrize(("permanent", "variable", "P_u"), [(1200, 800, 2720), (1700, 0, 2380)])
def test_a_column_fails_its_axial_strength(permanent, variable, P_u):
    """0.65 × 0.8 × (0.85 × 25 × (160,000 − 2,513) + 420 × 2,513) = 2,289 kN."""
    check = assessed(column(ACI, permanent, variable))["axial"]
    assert (check["demand"], check["capacity"]) == pytest.approx((P_u, 2289), abs=0.5)
    assert not check["passed"]


@pytest.mark.parametrize("code", STRENGTHENING)
def test_beyond_a_tenth_of_its_squash_load_a_member_is_no_beam(code):
    """0.1 × 25 MPa × 400 × 400 mm = 400 kN."""
    heavy = column(code, 450, 0)
    assert assessed(heavy)["axial-scope"]["capacity"] == pytest.approx(400)
    assert optimizer.assess(heavy).status == "deficient"
    assert optimizer.run(heavy).status == "infeasible"
    assert assessed(column(code, 200, 0))["axial-scope"]["passed"]


def test_a_slender_strut_needs_a_second_order_analysis():
    """π² × 0.4 × 23,500 MPa × 400⁴/12 mm⁴ over (12 m)² is 1,374.4 kN, and 1/1.4 of the load is permanent."""
    checks = assessed(column(ACI, 100, 0, span="12 m"))
    most = (1 - 1 / 1.05) * 0.75 * 1374.4 / (1 + 1 / 1.4)
    assert checks["slenderness"]["capacity"] == pytest.approx(most, rel=1e-3)
    assert failed(checks) == {"slenderness"}


def test_a_thin_web_must_not_buckle_sideways():
    keys = changed(column(ACI, 150, 0, span="12 m"), section={"width": "150 mm", "height": "1500 mm"})
    assert "slenderness-sideways" in failed(assessed(changed(keys, bars=[bars(600, 1450), bars(600, 50)])))


def doubly_reinforced(tension, compression):
    steel = [bars(tension, 430, 420), bars(compression, 55, 420)]
    return beam(section={"height": "500 mm"}, concrete={"strength": "25 MPa"}, bars=steel)


def test_compression_bars_displace_concrete():
    assert assessed(doubly_reinforced(3700, 1200))["flexure"]["capacity"] == pytest.approx(422.5, abs=0.1)


def test_yielding_compression_bars_carry_their_stress_less_the_concretes():
    force = 600 * (420 - 0.85 * 25)
    a = (3200 * 420 - force) / (0.85 * 25 * 300)
    eps_s = 0.003 * (430 - a / 0.85) / (a / 0.85)
    phi = 0.65 + 0.25 * (eps_s - 0.0021) / 0.003
    by_hand = phi * ((3200 * 420 - force) * (430 - a / 2) + force * (430 - 55)) / 1e6
    assert assessed(doubly_reinforced(3200, 600))["flexure"]["capacity"] == pytest.approx(by_hand, rel=1e-4)


def lightly_loaded_at_bonding(width=400, area=942.5, count=2, permanent=5.5):
    return beam(
        FIB,
        permanent,
        27,
        section={"width": f"{width} mm", "height": "500 mm", "cover": "25 mm"},
        bars=[bars(area, 455)],
        stirrups=[stirrups(157, 150, 500)],
        catalog=catalog("laminate", 150, 1.2, 160_000, 2800, 0.017),
        design=[flexure("P", 50, 5950, count=count)],
    )


def debonding_moment(keys, b, A_s, A_f):
    """By fib 90, with the uncracked section's strain at bonding, from strips of the parabola."""
    w = float(keys["loads"][0]["uniform"].split()[0])
    n = 200_000 / (22_000 * 3.8**0.3)
    centre = (b * 500 * 250 + n * A_s * 455) / (b * 500 + n * A_s)
    inertia = b * 500**3 / 12 + b * 500 * (centre - 250) ** 2 + n * A_s * (455 - centre) ** 2
    eps_bi = w * 6000**2 / 8 * (500 - centre) / inertia * n / 200_000
    r = A_f / 1.2 / b
    k_b = max((2 - r) / (1 + r), 1) ** 0.5
    f_f = 1.8 * 0.17 / 1.5 * k_b * (2 * 160_000 * 38 ** (2 / 3) / 1.2) ** 0.5
    c = np.linspace(40, 250, 4000)[:, None]
    curvature, z = (f_f / 160_000 + eps_bi) / (500 - c), c * (np.arange(200) + 0.5) / 200
    force = 20 * (1 - (1 - curvature * (c - z) / 0.002) ** 2) * b * c / 200
    steel = A_s * np.minimum(200_000 * curvature * (455 - c), 500 / 1.15)[:, 0]
    k = abs(force.sum(axis=1) - steel - A_f * f_f).argmin()
    return (steel[k] * 455 + A_f * f_f * 500 - (force * z)[k].sum()) / 1e6


def test_frp_bonded_to_an_uncracked_section_debonds_sooner():
    result = optimizer.check(lightly_loaded_at_bonding())
    (strength,) = (c for c in result.to_dict()["designs"][0]["checks"] if c["id"] == "flexure")
    assert strength["capacity"] == pytest.approx(206, abs=0.5)
    assert not result.works
    assert any("the steel has not yielded" in warning for warning in result.warnings)


def test_a_nearest_attempt_whose_steel_never_yields_warns_too():
    result = optimizer.run(changed(lightly_loaded_at_bonding(), design=None))
    assert result.status == "infeasible"
    assert any("the steel has not yielded" in warning for warning in result.warnings)


def test_the_same_on_a_narrower_beam():
    keys = lightly_loaded_at_bonding(width=300, area=700, count=1, permanent=3)
    by_hand = debonding_moment(keys, 300, 700, 180)
    assert verdicts(keys)["flexure"]["capacity"] == pytest.approx(by_hand, rel=0.002)


def test_steel_that_yields_gets_no_warning():
    keys = beam(design=[flexure("Plate 50", 100, 5900)])
    assert not any("not yielded" in warning for warning in optimizer.check(keys).warnings)


@pytest.mark.parametrize("span", [9, 12.2])
@pytest.mark.parametrize("design", [None, [flexure("Plate 80", 300, 8700, count=2)]])
def test_a_stress_range_with_no_limit_is_the_one_that_a_limit_would_check(span, design):
    traffic = {"kind": "traffic", "vehicle": "hl-93", "share": 0.15}
    keys = beam(member={"spans": [f"{span} m"]}, loads=[uniform("permanent", 4), traffic], design=design)
    limited = verdicts(changed(keys, limits={"steel_range": "300 MPa", "frp_range": "900 MPa"}))
    stated = (optimizer.check if design else optimizer.assess)(keys).to_dict()["assumptions"]
    assert limited["steel-range"]["x_mm"] > 200 * span
    for check in (limited[name] for name in ("steel-range", "frp-range")[: 1 + bool(design)]):
        start = f"{check['title']}: {check['demand']:.4g} MPa at {check['x_mm'] / 1e3:.2f} m"
        assert any(line.startswith(start) for line in stated)


@pytest.mark.parametrize(("code", "count", "warns"), [(FIB, 2, True), (ACI, 2, True), (ACI, 1, False)])
def test_a_gain_above_40_per_cent_warns(code, count, warns):
    """Two wide laminates add about 100 kN or more to the steel's 150 kN. One narrow one adds 50 to its 200."""
    product, area = ("Plate 50", 400) if count == 1 else ("Plate 100", 300)
    keys = beam(code, 4, 12, bars=[bars(area, 550)], design=[flexure(product, 100, 5900, count=count)])
    assert any("Above 40 %" in warning for warning in optimizer.check(keys).warnings) == warns


def test_a_flange_counts_only_to_a_fifth_of_the_span():
    def strength(flange):
        section = {"shape": "tee", "flange_width": flange, "flange_thickness": "100 mm"}
        return assessed(beam(section=section, bars=[bars(3000, 550)]))["flexure"]["capacity"]

    a = 3000 * 500 / (0.85 * 30 * (300 + 2 * 1200))
    assert strength("5 m") == pytest.approx(0.9 * 3000 * 500 * (550 - a / 2) / 1e6, rel=1e-4)
