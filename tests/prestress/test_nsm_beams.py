"""Costa (2014): beams with one prestressed strip in a groove, under two point loads, with mean strengths."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from optimizer.codes.clause import recording
from optimizer.codes.common.prestress import nsm_transfer
from optimizer.codes.common.prestress.nsm_transfer import Adhesive
from optimizer.mechanics import laws
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.mechanics.response import response
from optimizer.mechanics.section_history import BareSection, Strip, elastic_in_service, history_of

CASES = json.loads(Path(__file__).with_name("nsm-beams.json").read_text("utf-8"))["cases"]
BEAMS = [name.removesuffix("-analytical") for name in CASES if name.endswith("-analytical")]
STRENGTHENED = [beam for beam in BEAMS if "ref" not in beam]
MODES = {"crushing": "concrete_crushing", "FRP rupture": "frp_rupture"}
BASE = {"E_c": 30e3, "E_f": 150e3, "E_a": 9e3, "A_s": 157.0, "w_g": 6.0}


def named(part):
    return [name for name in CASES if part in name]


def solve(given):
    """The stations, and the life at each. The cases at release give no strengths, as they need none."""
    span, end = given["span_mm"], given.get("support_to_frp_end_mm", 50)
    x = np.sort([*np.linspace(0, span, span // 10 + 1), end, span - end])
    station = np.arange(len(x))
    bonded = (station > np.searchsorted(x, end)) & (station <= np.searchsorted(x, span - end))
    law = laws.parabola_rectangle(given.get("fc_MPa", 30.0), 0.00175, 0.0035, exponent=1)
    steel = [
        Layer(
            given[f"As_{side}_mm2"], given[f"d_{side}_steel_mm"], given["Es_MPa"], given.get("fy_MPa", np.inf)
        )
        for side in ("tension", "top")
    ]
    outline = [Trapezoid(0.0, given["h_mm"], given["b_mm"], given["b_mm"])]
    bare = BareSection(outline, elastic_in_service(given["Ec_MPa"], given["fct_MPa"], law), steel)
    if not given["Af_mm2"]:
        return x, history_of(bare)
    E_f = given["Ef_MPa"]
    rupture = given.get("ffu_MPa", np.inf) / E_f
    strip = Strip(
        given["Af_mm2"] * bonded, given["d_frp_mm"], E_f, rupture, prestrain=given["prestrain_strain"]
    )
    return x, history_of(bare, [strip])


def at_release(given):
    x, found = solve(given)
    middle, prestrain = len(x) // 2, given["prestrain_strain"]
    strain = found.released.layer_strain(2)[middle]
    return x, found, {"midspan_frp_strain": strain, "elastic_loss_strain": prestrain - strain}


@cache
def predicted(name, coupons=False):
    """P is the sum of the two loads. Deflections count from the cambered shape."""
    given = CASES[name if name in CASES else f"{name}-analytical"]["inputs"]
    given = given | (CASES[f"{name}-test"]["coupon_inputs"] if coupons else {})
    x, found = solve(given)
    span = given["span_mm"]
    curve = response(x, np.minimum(np.minimum(x, span - x), given["shear_span_mm"]) / 2, found)
    loads = {"crack": curve.cracking_load, "yield": curve.yield_load, "ultimate": curve.load[-1]}
    return {
        **{f"P_{stage}_N": load for stage, load in loads.items()},
        **{f"defl_{stage}_mm": curve.travel(load) for stage, load in loads.items()},
        "P_at_span_over_250_N": curve.load_at(span / 250),
        "P_after_span_over_250_N": curve.load_at(curve.deflection[0] + span / 250),
        "failure_mode": MODES[np.broadcast_to(found.mode, x.shape)[curve.weakest]],
        "camber_mm": -curve.deflection[0],
        "deflection_ductility": curve.ductility,
        "energy_Nmm": curve.energy,
    }


def as_tested(beam, coupons=False):
    """The tests measured L/250 from the cambered shape."""
    found = predicted(beam, coupons)
    return found | {"P_at_span_over_250_N": found["P_after_span_over_250_N"]}


def assert_near(found, expected, percent):
    for key, value in expected.items():
        share = percent(key) if callable(percent) else percent
        assert found[key] == (value if isinstance(value, str) else pytest.approx(value, rel=share / 100)), key


def assert_published(found, case):
    """Only the figures that have a tolerance are targets."""
    tolerances = case["tolerance_pct"]
    assert_near(found, {key: case["published"][key] for key in tolerances}, tolerances.get)


@pytest.mark.parametrize("beam", STRENGTHENED)
def test_strengthened_beams_meet_the_closed_forms(beam):
    case = CASES[f"{beam}-analytical"]

    assert_near(predicted(beam), case["recomputed"], 0.5)
    assert_near(as_tested(beam, coupons=True), CASES[f"{beam}-test"]["recomputed_with_coupon_inputs"], 0.5)
    assert_near(predicted(beam), {k: case["detail"][k] for k in ("deflection_ductility", "energy_Nmm")}, 0.5)


@pytest.mark.parametrize("name", named("ref-analytical") + named("derived"))
def test_one_concrete_law_stays_near_the_closed_forms_that_switch_law(name):
    assert_near(predicted(name), CASES[name]["recomputed"], lambda key: 2.5 if key[0] == "P" else 5)


@pytest.mark.parametrize("beam", BEAMS)
def test_beams_meet_their_tests(beam):
    case = CASES[f"{beam}-test"]

    assert_published(as_tested(beam), case)
    if beam in STRENGTHENED:
        assert predicted(beam)["failure_mode"] == case["published"]["failure_mode"]


@pytest.mark.parametrize(
    ("coupons", "key", "lowest", "highest"),
    [
        (False, "P_crack_N", 0.57, 0.99),
        (False, "P_yield_N", 0.92, 1.03),
        (False, "P_ultimate_N", 0.95, 1.01),
        (False, "defl_ultimate_mm", 0.82, 1.16),
        (True, "P_crack_N", 0.71, 1.07),
        (True, "P_yield_N", 0.83, 0.93),
        (True, "P_ultimate_N", 0.82, 0.92),
        (True, "defl_ultimate_mm", 0.66, 0.89),
    ],
)
def test_predicted_over_tested_has_the_range_of_the_closed_forms(coupons, key, lowest, highest):
    ratios = [
        predicted(beam, coupons)[key] / CASES[f"{beam}-test"]["published"][key] for beam in STRENGTHENED
    ]

    assert len(ratios) == 13
    assert (min(ratios), max(ratios)) == pytest.approx((lowest, highest), abs=0.03)


@pytest.mark.parametrize("beam", [beam for beam in STRENGTHENED if not beam.endswith("_0")])
def test_release_gives_the_elastic_loss_and_cracks_the_top_at_the_limiting_prestrain(beam):
    given, detail = (CASES[f"{beam}-analytical"][key] for key in ("inputs", "detail"))
    x, limiting = solve(
        given | {"prestrain_strain": detail["prestrain_limit_top_cracking_strain"], "ffu_MPa": 9e3}
    )

    assert at_release(given)[2]["elastic_loss_strain"] == pytest.approx(
        detail["elastic_loss_strain"], rel=0.005
    )
    assert predicted(beam)["camber_mm"] == pytest.approx(detail["camber_mm"], rel=0.005)
    assert limiting.released.top_strain[len(x) // 2] * given["Ec_MPa"] == pytest.approx(
        given["fct_MPa"], rel=0.005
    )


@pytest.mark.parametrize("name", named("-release-"))
def test_strain_along_the_strip_after_release(name):
    case = CASES[name]
    given = case["inputs"]
    x, states, found = at_release(given)
    found["camber_mm"] = -response(x, x * (x[-1] - x), states).deflection[0]
    E_f, strains = (
        given["Ef_MPa"],
        {"eps_p": given["prestrain_strain"], "Delta_eps": found["elastic_loss_strain"]},
    )
    for age in ("release", "1day", "32days"):
        eta, m = nsm_transfer.profile_shape(
            E_c=given["Ec_MPa"],
            E_f=E_f,
            E_a=given[f"Ea_{age}_MPa"],
            A_s=given["As_tension_mm2"],
            w_g=given["groove_width_mm"],
        )
        found[f"transfer_length_99pct_{age}_mm"] = nsm_transfer.transfer_length(E_f=E_f, eta=eta, m=m)
        for gauge, z in (("25mm", 25), ("second_gauge", given.get("second_gauge_from_frp_end_mm", 0))):
            found[f"strain_{gauge}_{age}"] = nsm_transfer.strain_along(z=z, E_f=E_f, eta=eta, m=m, **strains)

    assert_published(found, case)
    assert_near(found, case.get("recomputed", {}), 0.5)


@pytest.mark.parametrize("name", named("profile-regression"))
def test_shape_of_the_strain_profile(name):
    given = CASES[name]["inputs"]
    keys = {
        "E_c": "Ec_MPa",
        "E_f": "Ef_MPa",
        "E_a": "Ea_MPa",
        "A_s": "As_tension_mm2",
        "w_g": "groove_width_mm",
    }
    eta, m = nsm_transfer.profile_shape(**{symbol: given[key] for symbol, key in keys.items()})

    assert_near({"eta_MPa_mm": eta, "n": m}, CASES[name]["recomputed"], 0.5)


@pytest.mark.parametrize("name", named("creep-modulus"))
def test_creep_modulus_of_the_adhesive(name):
    expected = CASES[name]["recomputed"]
    hours = np.array([float(key.split("_")[2][:-1]) for key in expected])
    keys = ("EM_MPa", "etaM_MPa_h", "EK_MPa", "t_star_h", "n")
    adhesive = (
        Adhesive() if name.endswith("average") else Adhesive(*(CASES[name]["inputs"][key] for key in keys))
    )

    assert adhesive.modulus(hours) == pytest.approx(list(expected.values()), rel=0.005)


def test_creep_length_is_at_least_what_was_measured_and_grows_with_age():
    """By hand, for 170 GPa after 50 years: E_a = 32.7 MPa, η = 20250 GPa mm, m = -0.014, so 537 mm."""
    E_a = Adhesive().modulus(np.array([1000.0, 50 * 8766.0]))

    assert nsm_transfer.creep_length(**BASE | {"E_f": 170e3, "E_a": E_a}) == pytest.approx([200, 537], abs=1)


def test_a_negative_scale_inside_the_fitted_ranges_is_refused():
    """By hand, Eq. 45 gives η = -292 GPa mm here."""
    corner = BASE | {"E_c": 39e3, "E_f": 50e3, "E_a": 17e3, "w_g": 4.5}
    with recording() as steps:
        length = nsm_transfer.creep_length(**corner)

    assert np.isnan(length)
    assert steps[0].lines[1].value == pytest.approx(-292, abs=1)


def test_the_strip_never_gains_strain_or_turns_slack_along_its_end():
    random = np.random.default_rng(5)
    inputs = {name: value * random.uniform(0.2, 3.0, 2000) for name, value in BASE.items()}
    eta, m = nsm_transfer.profile_shape(**inputs)
    z, loss = random.uniform(-10, 500, 2000), random.uniform(-0.001, 0.006, 2000)
    strain = nsm_transfer.strain_along(z=z, eps_p=0.004, Delta_eps=loss, E_f=inputs["E_f"], eta=eta, m=m)

    assert 0 < np.isnan(eta).sum() < 1000
    assert not (eta <= 0).any()
    assert not ((strain < 0) | (strain > 0.004)).any()


def test_inputs_outside_the_fitted_ranges_are_named():
    inside = BASE | {"eps_p": 0.004, "b": 150.0, "h": 300.0, "thickness": 1.4, "width": 20.0}
    outside = inside | {"E_c": 40.2e3, "eps_p": 0.008, "h": 600.0, "width": 15.0, "count": 2, "hours": 8766.0}

    assert nsm_transfer.outside_fit(**inside) == []
    assert list(map(str, nsm_transfer.outside_fit(**outside))) == [
        "the concrete's modulus is 40.2 GPa (fitted: 27 to 39 GPa)",
        "the prestrain is 0.8 % (fitted: 0.133 to 0.667 %)",
        "the member's height is 600 mm (fitted: 100 to 500 mm)",
        "there are 2 strips (fitted: one)",
        "the strip is 1.4 × 15 mm (fitted: 1.4 × 20 mm)",
        "the adhesive has crept for 8766 h (tested: up to 1000 h)",
    ]
