"""Two recalled examples of ACI 440.2R-17, and cases that a separate script calculated."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from piers import INPUTS, checks, column, force, prepared

import optimizer
from optimizer.codes.clause import recording
from optimizer.codes.eurocode import confinement

CASES = json.loads((Path(__file__).parent / "cases.json").read_text("utf-8"))
ACI, CNR = ([case for case in CASES if case["id"].startswith("cnr") == wanted] for wanted in (False, True))


def section_of(given):
    if "diameter_mm" in given:
        return {"shape": "circle", "diameter": f"{given['diameter_mm']} mm"}
    sizes = {"width": "width_mm", "height": "depth_mm", "corner_radius": "corner_radius_mm"}
    return {"shape": "rectangle", **{key: f"{given[name]} mm" for key, name in sizes.items()}}


def with_fabric(keys, **figures):
    member = prepared(keys)
    member.scenario = replace(member.scenario, products=(replace(member.scenario.products[0], **figures),))
    return member


def aci_member(given):
    """With no dead load given, the factored forces are those of a live load with a factor of 1."""
    steel, moment = f"{given['fy_MPa']} MPa", given.get("Mu_kNm", 0)
    rules = {"second_order": "effective_length_mm" in given, "live_factor": 1.0}
    loads = [force("variable", given.get("Pu_kN", 100), moment, -moment, shear="1 kN")]
    if "dead_kN" in given:
        loads, rules["live_factor"] = (
            [force("permanent", given["dead_kN"]), force("variable", given["live_kN"])],
            1.6,
        )
    ties = {
        "area": f"{given.get('tie_area_mm2', 258)} mm2",
        "spacing": f"{given.get('tie_spacing_mm', 150)} mm",
    }
    height = f"{given.get('effective_length_mm', 3000)} mm"
    keys = column(
        exposure=given["exposure"],
        column={"height": height, "transverse": given["transverse"], "add_self_weight": False},
        section=section_of(given),
        concrete={"strength": f"{given['fc_MPa']} MPa"},
        bars=[
            {"depth": f"{depth} mm", "area": f"{area} mm2", "yield_strength": steel}
            for depth, area in given["bars_depth_mm_area_mm2"]
        ],
        stirrups=[ties | {"yield_strength": steel}],
        loads=loads,
        rules=rules,
    )
    fabric = {"thickness": "layer_thickness_mm", "modulus": "Ef_MPa", "rupture_strain": "rupture_strain_star"}
    return with_fabric(keys, **{name: given[key] for name, key in fabric.items()})


def worked(work):
    """The values of every symbol that the clauses print, in order."""
    with recording() as steps:
        work()
    values = {}
    for line in (line for step in steps for line in step.lines):
        values.setdefault(line.symbol, []).append(line.value)
    return values


def aci_figures(given):
    member = aci_member(given)
    layers = given.get("layers") or next(n for n in range(1, 9) if checks(member, n)["axial"].passed)
    analysis, found = member.analysis, checks(member, layers)
    rules, way = analysis.rules, analysis.bendings("uls")[0]
    section, product = way.section, member.scenario.products[0]
    jacket = analysis.column.jacket(product, layers, analysis.column.greatest_radius)
    A, BC = rules.concrete(section, jacket), rules.concrete(section, jacket, 0.004)
    allowed = getattr(rules.no_gain(section, jacket), "id", "") != "jacket-shape-not-covered"
    confined, at_A = rules.confined(section, jacket), worked(lambda: rules.concrete(section, jacket))
    points = worked(lambda: rules.confined(section, jacket))
    shear = worked(lambda: rules.shear(section, analysis.ties[1], jacket))
    balanced = float(analysis.bare(section).at(confined.reach))
    figures = {
        "layers": layers,
        "phiPn_with_one_layer_less_kN": checks(member, layers - 1)["axial"].capacity,
        "bare_phiPn_max_kN": rules.greatest_force(section, None) / 1e3,
        "shape_allowed": allowed,
        **dict(zip(("kappa_a", "kappa_b"), rules.shape_factors(section, jacket), strict=False)),
        "A_frp_strain": at_A["ε_fe"][0],
        "A_fl_MPa": A.f_l,
        "A_credited": A.credited,
        "A_strain_before_cap": at_A.get("ε_u", [None])[0],
        "A_fcc_MPa": A.f_cc if allowed else given["fc_MPa"],
        "A_phiPn_kN": rules.greatest_force(section, jacket) / 1e3,
        **dict(zip(("BC_fl_MPa", "BC_credited", "BC_fcc_MPa", "BC_strain"), BC, strict=False)),
        **{f"{name}_phiPn_kN": value / 1e3 for name, value in zip("BC", points["P_R"][-2:], strict=True)},
        **{f"{name}_phiMn_kNm": value / 1e6 for name, value in zip("BC", points["M_R"][-2:], strict=True)},
        "C0_phiPn_kN": balanced / 1e3,
        "C0_phiMn_kNm": balanced * confined.reach / 1e6,
        "e2_mm": float(np.max(analysis.eccentricity(way, confined) - way.moment / way.force)),
        "slenderness": worked(lambda: rules.stability(way.take(0)))["λ"][0],
        "bare_phiPn_kN": checks(member)["axial"].capacity,
        "phiPn_kN": found["axial"].capacity,
        "utilisation": found["axial"].utilisation,
        "bare_limit_utilisation": found["bare-axial"].utilisation,
        **{
            f"service_{name}_MPa": found[key].demand
            for name in ("concrete", "steel")
            if (key := f"service-{name}") in found
        },
    }
    names = {"Vc_kN": "V_c", "Vs_kN": "V_s", "Vf_before_limit_kN": "V_f", "Vs_plus_Vf_limit_kN": "V_cap"}
    figures |= {key: shear[symbol][-1] / 1e3 for key, symbol in names.items()}
    return figures | {"phiVn_kN": found["shear"].capacity if "shear" in found else None}


def assert_met(case, figures, wanted="expected"):
    for key, value in case[wanted].items():
        share = case.get("tolerance_pct_by_key", {}).get(key, case["tolerance_pct"]) / 100
        assert figures[key] == (value if isinstance(value, int) else pytest.approx(value, rel=share)), key


@pytest.mark.parametrize("case", ACI, ids=lambda case: case["id"])
def test_aci_cases(case):
    figures = aci_figures(case["inputs"])

    for wanted in case.keys() & {"expected", "recomputed"}:
        assert_met(case, figures, wanted)


@pytest.mark.parametrize("case", CNR, ids=lambda case: case["id"])
def test_cnr_clauses(case):
    given = case["inputs"]
    b = h = given.get("diameter_mm") or given["width_mm"]
    is_round = "diameter_mm" in given
    k_e = 1.0 if is_round else confinement.shape_efficiency(b=b, h=h, r_c=given["corner_radius_mm"])
    f_leff, rho_f, k_V = confinement.effective_pressure(
        k_H=k_e,
        b=b,
        h=h,
        t_f=given["layers"] * given["layer_thickness_mm"],
        w_f=given.get("strip_width_mm", 1),
        p_f=given.get("strip_spacing_mm", 1),
        E_f=given["Ef_MPa"],
        f_fd=given["eta_a"] * given["ffk_MPa"] / given["gamma_f"],
    )
    f_ccd = confinement.confined_strength(f_cd=given["fcd_MPa"], f_leff=f_leff)
    area, F_yd = b * h * (np.pi / 4 if is_round else 1), given["steel_area_mm2"] * given["fyd_MPa"]
    N_Rd = confinement.concentric_resistance(A_c=area, f_ccd=f_ccd, gamma_Rd=1.1, F_yd=F_yd)

    found = k_e, k_V, rho_f, f_leff, f_leff / given["fcd_MPa"], f_ccd, N_Rd / 1e3
    assert_met(case, dict(zip(case["expected"], found, strict=True)))


@pytest.mark.parametrize("case", CNR[:2], ids=lambda case: case["id"])
def test_a_cnr_scenario_has_the_concentric_resistance_and_is_held_below_it(case):
    bars = {"count": 8, "diameter": "20 mm", "depth": "50 mm", "yield_strength": "500 MPa", "perimeter": True}
    member = prepared(
        column(
            code="cnr-dt-200-r1",
            rules={"second_order": "off"},
            section=section_of(case["inputs"]),
            bars=[bars],
        )
    )
    analysis = member.analysis
    jacket = analysis.column.jacket(member.scenario.products[0], 3, analysis.column.greatest_radius)

    greatest = analysis.rules.greatest_force(analysis.bendings("uls")[0].section, jacket) / 1e3

    assert greatest == pytest.approx(case["expected"]["N_Rd_kN"], rel=0.005)
    # The least eccentricity, 20 mm, takes a tenth or so.
    assert 0.8 * greatest < checks(member, 3)["axial"].capacity < 0.92 * greatest


def test_the_square_column_of_example_16_8_gets_six_layers():
    result = optimizer.run(INPUTS / "column.toml")
    after, before = (frame.set_index("id").capacity["axial"] for frame in (result.checks, result.assessment))

    assert (result.status, list(result.parts.layers)) == ("strengthened", [6])
    assert (after, before) == pytest.approx((11_220, 9_282), abs=5)  # the figures have four digits
