"""ACI 440.2R-17 and ACI 318-19 against worked examples, other programs and hand calculations."""

from math import pi, sqrt

import pytest
from beams import (
    assessed,
    axial,
    bars,
    beam,
    catalog,
    changed,
    checked,
    clamp,
    failed,
    flexure,
    point,
    shear,
    stirrups,
    uniform,
    verdicts,
    worked,
)
from references import CASES, INCH, KIP, KIP_FT, KSI, assert_meets

from optimizer.codes.common import nsm_shear
from optimizer.codes.common.aci_440 import clauses
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis


def us_beam(given, dead, live, **changes):
    return beam(
        member={"spans": [f"{given['span_ft']} ft"]},
        section={"width": f"{given['width_in']} in", "height": f"{given['height_in']} in"},
        concrete={"strength": f"{given['fc_psi']} psi"}
        | ({"modulus": f"{given['Ec_ksi']} ksi"} if "Ec_ksi" in given else {}),
        bars=[
            {
                "area": f"{given['steel_area_in2']} in2",
                "depth": f"{given['steel_depth_in']} in",
                "yield_strength": f"{given['fy_ksi']} ksi",
                "modulus": f"{given['Es_ksi']} ksi",
            }
        ],
        loads=[
            {"kind": "permanent", "uniform": f"{dead} kip/ft"},
            {"kind": "variable", "uniform": f"{live} kip/ft"},
        ],
        **changes,
    )


def us_product(given, kind, width=None, thickness=None, **columns):
    sizes = [size and f"{size} in" for size in (width, thickness)]
    strengths = f"{given['Ef_ksi']} ksi", f"{given['ffu_star_ksi']} ksi", given["rupture_strain_star"]
    return catalog(kind, *sizes, *strengths, **columns)


def frp_stress_at_midspan(keys):
    """The examples look there alone. It can be higher where the member was still uncracked at bonding."""
    scenario = load(keys)
    job = BeamAnalysis(scenario)
    middle = job.stations.last[[job.stations.index_of(scenario.member.length / 2)]]
    outcomes = job.code.flexure.service(job.sections["soffit"].take(middle), scenario.design[0].layout)
    return next(outcome.demand.item() for outcome in outcomes if outcome.limit.id == "frp-stress")


def flexural_figures(keys, given):
    """Those that the guide's examples print, from the checks and their working."""
    found, kNm = checked(keys), 1e6 / KIP_FT
    strength, steel = found["flexure"], found["steel-stress"]
    failure = next(step for step in strength["working"] if step["title"].startswith("Section at failure"))
    state = {line["symbol"]: line["value"] for line in failure["lines"]}
    c, block = state["depth of the neutral axis"], 2 * state["concrete: depth of the force"]
    eps_fd = worked(strength, "ε_fd")[0]
    return {
        "Mu_kipft": strength["demand"] * kNm,
        "limit_moment_kipft": found["bare-flexure"]["demand"] * kNm,
        "existing_phiMn_kipft": found["bare-flexure"]["capacity"] * kNm,
        "initial_strain": worked(strength, "ε_bi")[0],
        "debonding_strain": eps_fd,
        "neutral_axis_in": c / INCH,
        "steel_strain": state["bars 1: strain"],
        "alpha1": -state["concrete: force"]
        / (given["fc_psi"] * KSI / 1000 * block * given["width_in"] * INCH),
        "beta1": block / c,
        "Mns_kipft": worked(strength, "M_ns")[0] / KIP_FT,
        "Mnf_kipft": worked(strength, "M_nf")[0] / KIP_FT,
        "phi": worked(strength, "φ")[0],
        "phiMn_kipft": strength["capacity"] * kNm,
        "phiMn_kNm": strength["capacity"],
        "service_k": worked(steel, "depth of the neutral axis")[-1] / INCH / given["steel_depth_in"],
        "service_steel_stress_ksi": steel["demand"] / KSI,
        "service_frp_stress_ksi": frp_stress_at_midspan(keys) / KSI,
        "development_length_in": sum(worked(found["end-length"], "l_df")) / INCH,
        "mode": "debonding" if state["FRP: strain"] == pytest.approx(eps_fd) else "crushing",
    }


@pytest.mark.parametrize("name", ["aci-16.3", "aci-16.4", "aci-sst"])
def test_worked_examples_in_flexure(name):
    given, expected = CASES[name]["inputs"], CASES[name]["expected"]
    if name == "aci-16.4":
        area = {"diameter [in]": given["bar_diameter_in"], "area [in2]": given["bar_area_in2"]}
        product, sizes = us_product(given, "nsm", **area), {"count": 3, "depth": "23.7 in"}
    else:
        product = us_product(given, "sheet", given["frp_width_in"], given["layer_thickness_in"])
        sizes = {"layers": given["layers"]}
    dead, live, exposure = (2.75, 1.6, "exterior") if name == "aci-sst" else (1, 130 / 72, "interior")
    part = flexure("P", 0, f"{given['span_ft']} ft", **sizes)

    keys = {"exposure": exposure, "catalog": product, "design": [part]}

    found = flexural_figures(us_beam(given, dead, live, **keys), given)
    if "initial_strain" in given:
        # The example rounds this strain before it goes on: shift load from live to dead until ours is the same.
        more = dead * (given["initial_strain"] / found["initial_strain"] - 1)
        again = flexural_figures(us_beam(given, dead + more, live - more, **keys), given)
        found |= {key: value for key, value in again.items() if key.startswith("service")}

    assert_meets(name, {key: found[key] for key in expected})


def test_worked_example_of_u_wraps():
    """The example states V_c and V_s, so the clauses are called directly."""
    given = CASES["aci-16.6"]["inputs"]
    f_c, d_fv, eps_fu = 3 * KSI, 16 * INCH, 0.95 * given["rupture_strain_star"]
    sheet = {"E_f": given["Ef_ksi"] * KSI, "t_f": given["layer_thickness_in"] * INCH}
    keys = beam(
        section={"shape": "tee", "height": "24 in", "flange_width": "40 in", "flange_thickness": "6 in"},
        concrete={"strength": "3000 psi"},
        bars=[bars(2000, 22 * INCH)],
        catalog=us_product(given, "sheet", 10, given["layer_thickness_in"]),
        design=[shear("P", 0, 6000, spacing="12 in")],
    )
    found = checked(keys)
    V_f = worked(found["shear"], "V_f")[0]
    kappa_v = clauses.bond_reduction(f_c=f_c, d_fv=d_fv, free_ends=1, eps_fu=eps_fu, **sheet)
    V_R = clauses.shear_strength(
        V_c=44.2 * KIP, V_s=19.6 * KIP, V_f=V_f, psi_f=0.85, phi=0.75, f_c=f_c, b_w=12 * INCH, d=22 * INCH
    )

    assert_meets(
        "aci-16.6",
        {
            "bond_length_in": worked(found["shear"], "L_e")[0] / INCH,
            "k1": worked(found["shear"], "k_1")[0],
            "k2": worked(found["shear"], "k_2")[0],
            "kappa_v": kappa_v,
            "effective_strain": worked(found["shear"], "ε_fe")[0],
            "Vf_kip": V_f / KIP,
            "Vf_kN": V_f / 1e3,
            "phiVn_kip": V_R / KIP,
            "phiVn_kN": V_R / 1e3,
        },
    )
    assert "shear-spacing" in failed(found), "12 in. meets the 2008 edition only"


def test_a_slab_without_stirrups_has_the_size_effect():
    keys = beam(
        section={"shape": "slab", "width": "1 m", "height": "400 mm"}, bars=[bars(2199.1, 350)], stirrups=None
    )
    found = assessed(keys)["shear"]
    assert_meets(
        "aci318-shear-slab", {"Vc_kN": worked(found, "V_c")[0] / 1e3, "existing_phiVn_kN": found["capacity"]}
    )


def test_side_strips():
    keys = beam(
        exposure="exterior",
        concrete={"strength": "28 MPa"},
        bars=[bars(942.5, 540, 420)],
        stirrups=[stirrups(157.1, 250)],
        design=[shear("Heavy fabric", 0, 6000, face="sides", width=100, spacing=250)],
    )
    found = checked(keys)
    V_c, V_s, V_f = (worked(found["shear"], symbol)[0] / 1e3 for symbol in ("V_c", "V_s", "V_f"))
    assert_meets(
        "aci-shear-sides",
        {
            "Vc_kN": V_c,
            "Vs_kN": V_s,
            "existing_phiVn_kN": found["bare-shear"]["capacity"],
            "effective_strain": worked(found["shear"], "ε_fe")[0],
            "Vf_kN": V_f,
            "psi_f": (found["shear"]["capacity"] / 0.75 - V_c - V_s) / V_f,
            "phiVn_kN": found["shear"]["capacity"],
        },
    )


def test_nsm_strips_in_shear():
    keys = beam(
        section={"height": "450 mm", "cover": "25 mm"},
        bars=[bars(942, 400)],
        design=[shear("Strip", 0, 6000, spacing=90)],
    )
    found = checked(keys)["shear"]
    symbols = {"bars_crossed": "n", "length_at_strain_limit_mm": "l_max", "total_length_mm": "L_tot"}
    figures = {key: worked(found, symbol)[0] for key, symbol in symbols.items()}
    assert_meets("nsm-shear", figures | {"Vf_kN": worked(found, "V_f")[0] / 1e3})


@pytest.mark.parametrize(
    ("alpha", "sin", "cos"), [(90, 1, 0), (45, sqrt(0.5), sqrt(0.5)), (60, sqrt(0.75), 0.5)]
)
def test_the_closed_sum_of_nsm_bars_equals_the_sum_bar_by_bar(alpha, sin, cos):
    for height in (40, 130, 310, 450, 905):
        for s in (47, 103, 217, 620):
            for area, u in ((14, 22.8), (79, 10 * pi)):
                l_net, l_max = (height - 50) / sin, 0.004 * 170e3 * area / (u * 6.9)
                cuts = [i * s / (cos + sin) for i in range(1, int((height - 50) * (1 + cos / sin) / s) + 1)]
                by_hand = 2 * u * 6.9 * sin * sum(max(0, min(l_max, x, l_net - x)) for x in cuts)
                found = nsm_shear.bars_in_shear(
                    h_b=height, c=25, s=s, alpha=alpha, E_f=170e3, A_bar=area, u=u, tau_b=6.9
                )
                assert found == pytest.approx(by_hand, abs=1e-6)


V_C = 0.17 * sqrt(30) * 300 * 550 / 1e3
V_S = 100 * 420 * 550 / 200 / 1e3


@pytest.mark.parametrize(
    ("changes", "nominal"),
    [
        ({}, V_C + V_S),
        ({"stirrups": [stirrups(100, 200, 550)]}, V_C + V_S),  # f_yt is held to 420 MPa
        ({"stirrups": [stirrups(100, 200, angle="45 deg")]}, V_C + V_S * sqrt(2)),
        ({"stirrups": [stirrups(400, 80)]}, V_C * (1 + 0.66 / 0.17)),
        ({"bars": [bars(4455, 550)]}, V_C * 0.66 * 0.3 / 0.17 + V_S),  # ρ_w = 0.027
        (
            {"stirrups": [stirrups(40, 200)]},
            V_C / 0.17 * 0.66 * 0.79057 * 0.17873 + 0.4 * V_S,
        ),  # under A_v,min
        ({"stirrups": [stirrups(400, 600)]}, V_C / 0.17 * 0.66 * 0.79057 * 0.17873),  # a crack passes between
        ({"loads": [uniform("permanent", 10), axial(100)]}, V_C + V_S - 140 / 6 * 550 / 600),
    ],
)
def test_shear_of_the_bare_member(changes, nominal):
    assert verdicts(beam(**changes))["shear"]["capacity"] == pytest.approx(0.75 * nominal, rel=1e-4)


def test_a_full_wrap_reaches_four_per_mille_up_to_the_limit_on_all_shear_reinforcement():
    def capacity(layers):
        part = shear("Fabric", 0, 6000, face="full-wrap", gap=0, layers=layers)
        return verdicts(beam(design=[part]))["shear"]["capacity"]

    V_f = 2 * 0.165 * 230e3 * 0.004 * 550 / 1e3
    assert capacity(1) == pytest.approx(0.75 * (V_C + V_S + 0.95 * V_f))
    assert capacity(4) == pytest.approx(0.75 * (V_C + V_S + 0.95 * (V_C * 0.66 / 0.17 - V_S)))


def test_strips_lie_twice_as_close_under_heavy_shear():
    def limit(layers):
        part = shear("Heavy fabric", 0, 6000, face="full-wrap", width=100, gap=50, layers=layers)
        return verdicts(beam(design=[part]))["shear-spacing"]["capacity"]

    part = shear("Fabric", 0, 6000, width=100, gap=50)
    assert verdicts(beam(design=[part]))["shear-spacing"]["capacity"] == 550 / 2
    assert limit(1) == 550 / 4


@pytest.mark.parametrize(
    ("changes", "demand"),
    [
        ({}, 33.6 * (3 - 0.55)),
        ({"member": {"support_widths": "400 mm"}}, 33.6 * (3 - 0.75)),
        ({"rules": {"shear_at_d": "off"}}, 33.6 * 3),
        ({"loads": [uniform("permanent", 10), point("permanent", 60, 500)]}, 1.4 * (30 + 55)),
        ({"loads": [uniform("permanent", 10), point("permanent", 60, 600)]}, 1.4 * (30 + 54 - 5.5)),
        ({"loads": [uniform("permanent", 100, start=0, end=400)]}, 1.4 * 40 * 5.8 / 6),
    ],
)
def test_shear_is_taken_at_d_only_where_no_load_stands_between(changes, demand):
    assert verdicts(beam(**changes))["shear"]["demand"] == pytest.approx(demand)


@pytest.mark.parametrize(
    ("dead", "live", "rules", "factored", "bare"),
    [
        (12, 12, {}, 2.8 * 12, 1.85 * 12),
        (20, 1, {}, 1.4 * 20, 22.75),
        (12, 12, {"sustained_live_load": "on"}, 2.8 * 12, 2.1 * 12),
    ],
)
def test_combinations(dead, live, rules, factored, bare):
    found = verdicts(beam(permanent=dead, variable=live, rules=rules))
    assert found["flexure"]["demand"] == pytest.approx(factored * 4.5)
    assert found["bare-flexure"]["demand"] == pytest.approx(bare * 4.5)
    assert found["bare-shear"]["demand"] == pytest.approx(bare * 2.45)


@pytest.mark.parametrize(
    ("exposure", "product", "limit"),
    [
        ("interior", "Fabric", 0.55 * 0.95 * 3450),
        ("exterior", "Fabric", 0.55 * 0.85 * 3450),
        ("interior", "Glass", 0.2 * 0.75 * 1460),
        ("exterior", "Glass", 0.2 * 0.65 * 1460),
        ("aggressive", "Glass", 0.2 * 0.5 * 1460),
    ],
)
def test_creep_rupture_limits(exposure, product, limit):
    found = verdicts(beam(exposure=exposure, design=[flexure(product, 0, 6000)]))
    assert found["frp-stress"]["capacity"] == pytest.approx(limit)
    assert (found["steel-stress"]["capacity"], found["concrete-stress"]["capacity"]) == (400, 18)


def test_live_load_deflection_with_the_effective_inertia():
    E_c, I_g = 4700 * sqrt(30), 300 * 600**3 / 12
    nA, M_cr = 200e3 / E_c * 942, 0.62 * sqrt(30) * I_g / 300
    x = (sqrt(nA**2 + 2 * 300 * nA * 550) - nA) / 300
    I_cr = 300 * x**3 / 3 + nA * (550 - x) ** 2

    def sag(w):
        I_e = I_cr / (1 - (2 * M_cr / (3 * w * 4.5e6)) ** 2 * (1 - I_cr / I_g))
        return 5 * w * 6000**4 / (384 * E_c * I_e)

    found = verdicts(beam())["deflection"]
    assert (found["demand"], found["capacity"]) == pytest.approx((sag(24) - sag(12), 6000 / 360), rel=1e-3)


def test_bonded_frp_runs_its_development_length_past_the_last_crack():
    """M_cr = 61.13 kNm is reached 0.684 m from the support under 33.6 kN/m; l_df is 190 mm for one ply."""
    crack = 3000 - sqrt(3000**2 - 2 * 0.62 * sqrt(30) * 18e6 / 33.6)
    for layers, needed in ((1, 190.13), (2, 190.13 * sqrt(2) + 150)):
        for spare in (5, -5):
            start = crack - needed - spare
            found = verdicts(beam(design=[flexure("Plate 80", start, 6000, layers=layers)]))["end-length"]
            assert (found["demand"], found["capacity"]) == pytest.approx((needed, needed + spare), abs=0.5)
            assert found["passed"] == (spare > 0)


def test_frp_over_a_pier_runs_past_the_point_of_inflection():
    """Two 6 m spans under uniform load change sign 1.5 m from the pier; d/2 is 275 mm."""
    keys = beam(
        member={"spans": ["6 m", "6 m"]},
        bars=[bars(942, 550), bars(942, 50)],
        loads=[uniform("permanent", 20)],
    )
    for reach in (1770, 1780):
        found = verdicts(changed(keys, design=[flexure("Plate 80", 6000 - reach, 6000 + reach, face="top")]))
        assert found["end-inflection"]["capacity"] == pytest.approx(reach - 1500, abs=1)
        assert found["end-inflection"]["passed"] == (reach > 1775)


class TestClamps:
    """At 0.1 m the shear is 153 kN, against 0.67 V_c = 103 kN."""

    plate = flexure("Plate 80", 100, 5900, anchorage="u-wrap")
    right = clamp("Heavy fabric", 5600, 5900)

    def check(self, *parts):
        return verdicts(beam(variable=24, design=list(parts)))

    def test_bond_alone_fails_under_high_shear(self):
        found = self.check(self.plate | {"anchorage": "bond"})
        assert failed(found) == {"end-shear"}
        assert (found["end-shear"]["demand"], found["end-shear"]["capacity"]) == pytest.approx(
            (52.8 * 2.9, 0.67 * V_C)
        )

    def test_the_wrap_must_hold_the_force_of_the_plate(self):
        L_e = 23300 / (230e3 * 0.33) ** 0.58
        strain = (30 / 27) ** (2 / 3) * (550 - L_e) / 550 * L_e / 11900
        found = self.check(self.plate, clamp("Heavy fabric", 100, 400), self.right)
        assert not failed(found)
        assert found["end-clamp"]["demand"] == pytest.approx(96 * 165 * 0.41 * sqrt(30 / 198e3))
        assert found["end-clamp"]["capacity"] == pytest.approx(2 * 0.33 * 300 * 230 * strain)

    @pytest.mark.parametrize(
        "left",
        [
            None,
            clamp("Heavy fabric", 100, 200, width=100),
            clamp("Heavy fabric", 100, 200),  # a wide strip that its stretch trims
            clamp("Heavy fabric", 0, 200, width=200),  # half of it misses the plate
            clamp("Heavy fabric", 400, 700),
            clamp("Heavy fabric", 100, 3100, width=50, gap=450),  # most of it lies far from the end
            shear("Heavy fabric", 100, 700, face="sides", gap=0),
        ],
    )
    def test_a_wrap_that_is_missing_small_or_elsewhere_does_not_hold(self, left):
        assert "end-clamp" in failed(self.check(self.plate, self.right, *filter(None, [left])))
