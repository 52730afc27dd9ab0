"""Dyresjö & Eskilsson (2016): half a double-T with tendons, strengthened with prestressed laminates.

The thesis's laws and factors go in as data. It mirrors its design parabola in tension while uncracked.
"""

import json
from dataclasses import replace
from functools import cache
from math import inf
from pathlib import Path

import numpy as np
import pytest

from optimizer.codes.common.prestress import glue_line
from optimizer.mechanics import laws
from optimizer.mechanics.elastic import transformed
from optimizer.mechanics.laws import ConcreteLaw, Layer, Piece, Trapezoid
from optimizer.mechanics.response import deflection, response
from optimizer.mechanics.section_history import (
    BareSection,
    Concrete,
    Strip,
    elastic_in_service,
    history_of,
    stress_in,
)

STUDY = json.loads(Path(__file__).with_name("double-tee.json").read_text("utf-8"))
CASES, BASE = STUDY["cases"], STUDY["base"]
SWEEPS = [f"TT-SWEEP-{number}" for number in range(1, 10)]

L, H, END = BASE["span_mm"], BASE["h_mm"], BASE["laminate_end_to_support_mm"]
E_C, F_CT, F_CD = BASE["Ecm_MPa"], BASE["fct_cracking_MPa"], BASE["fck_MPa"] / BASE["gamma_c"]
OUTLINE = (Trapezoid(0.0, 40.0, 1198.0, 1198.0), Trapezoid(40.0, H, 162.0, 102.0))
DESIGN = laws.parabola_rectangle(F_CD, 0.002, 0.0035)
TENSION = Piece(0.0, 0.002, 0.0, F_CD / 0.001, -F_CD / 0.002**2), Piece(0.002, inf, F_CD)
THESIS = Concrete(ConcreteLaw("mirrored", DESIGN.pieces + TENSION, 0.0035), DESIGN, DESIGN, F_CT / E_C)
LINEAR = elastic_in_service(E_C, F_CT, DESIGN)

X = np.sort([*np.linspace(0, L, 145), END, L - END])
SHAPE = X * (L - X) / 2
UNDER_STRIP = (np.arange(len(X)) > np.searchsorted(X, END)) & (
    np.arange(len(X)) <= np.searchsorted(X, L - END)
)
MIDSPAN = L**2 / 8


def steel():
    shrinkage, E_p = BASE["eps_cs"], BASE["Ep_MPa"]
    f_pd, f_pud = BASE["fp01k_MPa"] / BASE["gamma_p"], BASE["fpuk_MPa"] / BASE["gamma_p"]
    bend = f_pd / E_p, (f_pud - f_pd) / (BASE["eps_puk"] - f_pd / E_p)
    prestrain = (1 - BASE["relaxation_chi"]) * BASE["sigma_p0i_MPa"] / E_p
    return [
        Layer(
            BASE["As_mm2"], BASE["ds_mm"], BASE["Es_MPa"], BASE["fyk_MPa"] / BASE["gamma_s"], True, -shrinkage
        ),
        Layer(BASE["Ap_mm2"], BASE["dp_mm"], E_p, inf, True, prestrain - shrinkage, BASE["eps_pud"], (bend,)),
    ]


def strip(given):
    E_f, factor = given["Ef_MPa"], given["gamma_fE"]
    return Strip(
        area=given["n_laminates"] * given["laminate_width_mm"] * given["laminate_thickness_mm"],
        depth=given["df_mm"],
        modulus=E_f,
        rupture_strain=given["ffuk_MPa"] / given["gamma_f"] / (E_f / factor),
        debonding_strain=given.get("eps_debond_increment", inf),
        prestrain=given["eps_f0"],
        stiffness_factor=factor,
    )


def along(frp):
    return [replace(frp, area=frp.area * UNDER_STRIP)]


def for_deflection(creep=0.0):
    """The elastic section. Its steel displaces concrete, and under lasting load the tendon's modulus relaxes."""
    bars, tendon = steel()
    if creep:
        relaxed = (1 - BASE["relaxation_chi"]) * tendon.modulus
        locked = BASE["sigma_p0i_MPa"] / tendon.modulus - BASE["eps_cs"]
        tendon = Layer(tendon.area, tendon.depth, relaxed, locked_strain=locked)
    net = []
    for layer in (bars, tendon):
        modulus = layer.modulus - E_C / (1 + creep)
        net.append(
            Layer(
                layer.area, layer.depth, modulus, locked_strain=layer.locked_strain * layer.modulus / modulus
            )
        )
    return BareSection(OUTLINE, elastic_in_service(E_C, F_CT, DESIGN, creep), net)


@cache
def creep_deflection():
    """What the past lasting load has left."""
    lasting, brief = (
        for_deflection(creep).under(BASE["q_long_term_N_per_mm"] * SHAPE)
        for creep in (BASE["creep_phi"], 0.0)
    )
    return deflection(X, lasting.curvature - brief.curvature)


def glue(given, frp):
    section = transformed(OUTLINE, E_C, steel(), net=True)
    beam = {"E_c": E_C, "I_0": section.inertia, "e": frp.depth - section.centroid}
    t_a, added = given["adhesive_thickness_mm"], given.get("q_added_after_bonding_N_per_mm", 0.0)
    G_a, omega = glue_line.shear_lag(
        E_a=given["Ea_MPa"],
        nu_a=given["nu_a"],
        t_a=t_a,
        b_f=given["n_laminates"] * given["laminate_width_mm"],
        E_f=frp.modulus,
        A_f=frp.area,
        A_0=section.area,
        **beam,
    )
    line = {"G_a": G_a, "t_a": t_a, "omega": omega}
    forces = {"M_a": added * END * (L - END) / 2, "V_a": added * (L / 2 - END)}
    return {
        "Ga_MPa": G_a,
        "omega_per_mm": omega,
        "lambda_per_mm": omega,
        "tau_prestress_MPa": glue_line.shear_from_prestress(eps_f0=frp.prestrain, L_f=L - 2 * END, **line),
        "tau_load_MPa": glue_line.shear_from_load(**forces, **line, **beam),
    }


def states(found, concrete):
    figures = {"failure.mode": found.mode.item(), "ductility_index": found.ductility}
    stages = {
        "zero_load": found.unloaded,
        "before": found.before,
        "after": found.released,
        "cracking": found.cracking,
        "yield": found.yielding,
        "failure": found.failure,
    }
    for stage, state in stages.items():
        law = concrete.ultimate if stage in ("yield", "failure") else concrete.uncracked
        own = {
            "M_Nmm": state.moment,
            "q_N_per_mm": state.moment / MIDSPAN,
            "x_mm": state.neutral_axis,
            "curvature_per_mm": state.curvature,
            "eps_top": state.top_strain,
            "sigma_top_MPa": stress_in(law, state.top_strain),
            "sigma_bottom_MPa": stress_in(law, state.strain_at(H)),
            **{
                f"sigma_{name}_MPa": state.layer_stress(k)
                for k, name in enumerate("spf"[: len(state.layers)])
            },
        }
        figures |= {f"{stage}.{name}": value for name, value in own.items()}
    return figures


def figures_of(given, concrete, strengthened=True):
    bare, q_0 = BareSection(OUTLINE, concrete, steel()), given["q_at_strengthening_N_per_mm"]
    frp = strip(given)
    plain = history_of(bare, [], q_0 * MIDSPAN)
    found = history_of(bare, [frp], q_0 * MIDSPAN) if strengthened else plain
    figures = states(found, concrete) | glue(given, frp)

    span = history_of(for_deflection(), along(frp) if strengthened else [], q_0 * SHAPE)
    # Deflections are elastic in the thesis too, so the line to cracking is read at its own cracking load.
    slope = (span.cracking.curvature - span.released.curvature) / (
        span.cracking.moment - span.released.moment
    )
    to_cracking = slope * (figures["cracking.q_N_per_mm"] - q_0) * SHAPE
    crept = creep_deflection()
    force = frp.modulus * frp.prestrain * frp.area
    return figures | {
        "before.deflection_mm": crept + deflection(X, span.before.curvature),
        "after.deflection_mm": crept + deflection(X, span.released.curvature),
        "cracking.deflection_mm": crept + deflection(X, span.released.curvature + to_cracking),
        "before.eps_concrete_at_frp": found.before.strain_at(frp.depth),
        "frp_force_total_N": force,
        "frp_force_per_laminate_N": force / given["n_laminates"],
        "cracking.M_over_unstrengthened": found.cracking.moment / plain.cracking.moment,
        "failure.M_over_unstrengthened": found.failure.moment / plain.failure.moment,
        "utilisation.SLS2_pct": 100 * given.get("q_SLS2_N_per_mm", 0) * MIDSPAN / found.cracking.moment,
        "utilisation.ULS2_pct": 100 * given.get("q_ULS2_N_per_mm", 0) * MIDSPAN / found.failure.moment,
    }


@cache
def solved(name, level=None, concrete=THESIS):
    given = BASE | CASES[name]["inputs"]
    if level is not None:
        given["eps_f0"] = given["eps_f0"][given["prestress_level"].index(level)]
    return figures_of(given, concrete, strengthened=name != "TT-PC")


def misses(name, found, tolerance=None):
    """The rows of a case that are not met. `found` gives the figures at a level."""
    words = {"tendon rupture": "steel rupture", "CFRP rupture": "FRP rupture"}
    wrong = []
    for quantity, level, value, margin in CASES[name]["rows"]:
        within = {"rel": CASES[name]["tolerance_pct"] / 100, "abs": margin}
        if tolerance and (within := tolerance(quantity, within)) is None:
            continue
        expected = (
            words.get(value, value) if isinstance(value, str | bool) else pytest.approx(value, **within)
        )
        figure = np.asarray(found(level)[quantity]).item()
        if figure != expected:
            wrong.append((quantity, level, figure, value))
    return wrong


@pytest.mark.parametrize("name", ["TT-PC", "TT-SPC-5-30", "TT-INTERFACE", "TT-DEBONDING-CAP", *SWEEPS])
def test_the_thesis_laws_give_its_figures(name):
    assert misses(name, lambda level: solved(name, level)) == []


def with_linear_concrete(quantity, within):
    """The allowances for linear concrete in place of the mirrored parabola; None where a row does not carry over."""
    stage, _, figure = quantity.partition(".")
    if quantity == "utilisation.SLS2_pct":
        return within | {"rel": 0.02}
    if stage not in ("zero_load", "before", "after", "cracking"):
        return within
    if figure.startswith(("M_", "q_")):
        return {"rel": 0.02}
    stresses = {"sigma_p_MPa": {"rel": 0.03}, "sigma_f_MPa": {"rel": 0.03}, "sigma_top_MPa": {"abs": 0.6}}
    return (stresses | {"deflection_mm": {"abs": 2.0}}).get(figure)


@pytest.mark.parametrize("name", ["TT-PC", "TT-SPC-5-30", *SWEEPS])
def test_linear_concrete_in_service_stays_near_them(name):
    assert misses(name, lambda level: solved(name, level, LINEAR), with_linear_concrete) == []


def test_the_force_that_the_thesis_reports_leaves_no_margin_against_cracking():
    force = CASES["TT-TRUE-JACK-FORCE"]["inputs"]["frp_force_per_laminate_N"]
    prestrain = {"eps_f0": force / (BASE["Ef_MPa"] * 100 * 1.4)}
    found = figures_of(BASE | prestrain, THESIS) | prestrain

    assert misses("TT-TRUE-JACK-FORCE", lambda _: found) == []
    assert found["cracking.q_N_per_mm"] < 7.0


def test_the_strip_ends_are_worse_than_midspan():
    bare, q_0 = BareSection(OUTLINE, THESIS, steel()), BASE["q_at_strengthening_N_per_mm"]
    found = states(history_of(bare, [strip(BASE)], q_0 * END * (L - END) / 2), THESIS)
    curve = response(X, SHAPE, history_of(bare, along(strip(BASE)), q_0 * SHAPE))
    found |= {
        "top_fibre_check_passes": found["after.sigma_top_MPa"] <= 0,
        "bare_section_failure.q_N_per_mm": curve.load[-1],
        "bare_section_failure.midspan_M_Nmm": curve.load[-1] * MIDSPAN,
    }

    assert misses("TT-LAMINATE-END", lambda _: found) == []
    assert X[curve.weakest] in (END, L - END)


def test_three_of_the_45_candidates_pass_at_midspan():
    limits = CASES["TT-SELECTION"]["inputs"]

    def passes(found):
        return (
            found["cracking.q_N_per_mm"] >= limits["min_cracking_q_N_per_mm"]
            and found["failure.q_N_per_mm"] >= limits["min_failure_q_N_per_mm"]
            and found["frp_force_per_laminate_N"] <= limits["max_force_per_laminate_N"]
            and found["after.sigma_top_MPa"] <= limits["max_after_sigma_top_MPa"]
            and found["cracking.deflection_mm"] <= limits["max_cracking_deflection_mm"]
            and found["ductility_index"] >= limits["min_ductility_index"]
        )

    levels = (0.1, 0.2, 0.3, 0.4, 0.5)
    passing = [
        f"case {name[-1]} at {level}" for name in SWEEPS for level in levels if passes(solved(name, level))
    ]

    assert misses("TT-SELECTION", lambda _: {"feasible_set": ", ".join(passing)}) == []


def test_peeling_of_the_worked_example():
    """By hand: (3 × 2000 × 1.4 / (170000 × 2))^¼ = 0.3965, and τ = 44.75 + 5.84."""
    found = glue_line.peeling(tau_p=44.75, tau_q=5.84, E_a=2000.0, t_a=2.0, E_f=170e3, t_f=1.4)

    assert found == pytest.approx((50.59, 20.06, 61.60), abs=0.01)
