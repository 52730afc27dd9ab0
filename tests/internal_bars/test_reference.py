"""The cases of Barbosa (2020), each within the tolerance that it names."""

import json
from math import log
from pathlib import Path

import pytest
from beams import mm, uniform
from new_members import cast, member
from scipy.optimize import brentq

from optimizer.checks.analysis import Analysis
from optimizer.codes.clause import scalar
from optimizer.codes.nbr import ageing, clauses, flexure, states
from optimizer.codes.nbr.ageing import Ageing
from optimizer.codes.nbr.figures import curves, further_figures, steel
from optimizer.codes.nbr.materials import TENDONS, Materials
from optimizer.codes.nbr.tendons import Strands, Tendons
from optimizer.inputs.scenario import load
from optimizer.mechanics.laws import Layer
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.members.frp_bar_beam import checker
from optimizer.model.member import Concrete, Section

GROUPS = json.loads(Path(__file__).with_name("cases.json").read_text("utf-8"))
FIBRES = {"AFRP": "aramid", "CFRP": "carbon"}


class Case(dict):
    """The inputs, by their keys."""

    def __init__(self, common, case):
        super().__init__(common | case["in"])
        self.case = case

    def assert_met(self, optional=(), **found):
        for key, target in self.case["out"].items():
            if key not in optional:
                tolerance = {"rel": self.case["pct"] / 100, "abs": self.case.get("abs", {}).get(key, 0)}
                exact = isinstance(target, str | bool)
                assert (found[key] if exact else scalar(found[key])) == (
                    target if exact else pytest.approx(target, **tolerance)
                ), key

    @property
    def materials(self):
        return Materials(Concrete(self["fck_MPa"]), self.get("gamma_c", 1.4))

    @property
    def outline(self):
        h = self["h_mm"]
        if "bf_mm" in self:
            return outline(Section("tee", self["bw_mm"], h, self["bf_mm"], self["hf_mm"]), h)
        return outline(Section("rectangle", self["b_mm"], h), h)

    @property
    def gross(self):
        """A, I and W."""
        whole = gross(self.outline)
        return whole.area, whole.inertia, whole.inertia / (whole.height - whole.centroid)

    def layer(self, area=None, depth=None):
        limit = self["CE"] * self["ffu_MPa"] / self["gamma_f"] / self["Ef_MPa"]
        depth = depth or self["d_mm"]
        return Layer(area or self["Af_mm2"], depth, self["Ef_MPa"], compression=False, strain_limit=limit)

    def failure(self, *layers):
        return figures(states.at_failure(self.outline, self.materials, layers or [self.layer()]))

    def cracked(self, area=None):
        """x_cr, and the bars' stress under the quasi-permanent moment."""
        layer, E_c = self.layer(area), self.materials.E_cs
        state = states.elastic(self.outline, E_c, [layer])
        sizes = {"d": layer.depth, "x_cr": state.x, "I_cr": state.inertia, "A_f": layer.area}
        return state.x, clauses.bar_stress(M=self["Mapc_Nmm"], N=0.0, E_f=layer.modulus, E_c=E_c, **sizes)

    def job(self, count, diameter, span, permanent, variable=0.0):
        """The study's beam as a scenario."""
        keys = member(
            member={"spans": [mm(span)]},
            section={"width": mm(self["b_mm"]), "height": mm(self["h_mm"])},
            concrete={"strength": f"{self['fck_MPa']} MPa"},
            stirrups={"diameter": "5 mm"},
            loads=[uniform("permanent", permanent), uniform("variable", variable)],
            rules={"environment": "off", "bond_coefficient": self.get("Kb", 1.4)},
            design=[cast(f"{self['fibre']} bar {diameter:g}", count, span)],
        )
        return Analysis(load(keys))


def cases(group, ending=""):
    found = [case for case in GROUPS[group]["cases"] if ending in case["id"]]
    assert found
    return pytest.mark.parametrize(
        "case", [Case(GROUPS[group]["common"], case) for case in found], ids=[case["id"] for case in found]
    )


def figures(failure):
    mode = "T" if failure.ruptures else "C"
    strains = {"eps_top": failure.top_strain, "eps_p": failure.bar_strain}
    return {"mode": mode, "x_mm": failure.x, "Mr_Nmm": failure.moment} | strains


def checked(job, working=False):
    return {check.id: check for check in checker.check(job, job.scenario.design).results(working)}


def lines(check):
    return {line.symbol: line.value for step in check.working for line in step.lines}


@cases("rect_design")
def test_the_designed_area_carries_the_design_moment(case):
    case.assert_met(**case.failure())


@cases("rect_check")
def test_strength_through_the_checker(case):
    check = checked(case.job(case["n_bars"], case["bar_mm"], 4000, 5))["flexure"]
    mode = {"the bars rupture": "T", "the concrete crushes": "C"}[str(check.note)]
    case.assert_met(mode=mode, x_mm=case.failure()["x_mm"], Mr_Nmm=check.capacity * 1e6)


@cases("multi_layer")
def test_each_layer_has_its_own_strain(case):
    case.assert_met(**case.failure(*(case.layer(own["Af_mm2"], own["d_mm"]) for own in case["layers"])))


@cases("rect_service")
def test_creep_rupture_and_cracks_through_the_checker(case):
    M_q = (case["Mfc_Nmm"] - case["Mapc_Nmm"]) / 0.1
    job = case.job(case["n_bars"], case["bar_mm"], 4000, (case["Mapc_Nmm"] - 0.3 * M_q) / 2e6, M_q / 2e6)
    checks, sections = checked(job), job.sections["soffit"]
    M_cr = flexure.cracking_moment(sections, job.code.materials.f_ctk)
    assert M_cr == pytest.approx(case["Mcr_for_cracking_Nmm"], rel=1e-3)
    assert checks["frp-stress"].capacity == pytest.approx(case["creep_limit_fraction"] * case["ffu_MPa"])
    case.assert_met(
        sustained_stress_pct_of_ffu=100 * checks["frp-stress"].demand / case["ffu_MPa"],
        cracked_under_Mfc=bool((M_cr < sections.forces("frequent").M).any()),
        w_mm=checks["crack-width"].demand if "crack-width" in checks else 0.0,
    )


@cases("rect_deflection")
def test_deflection_through_the_checker(case):
    """The case's moment is 0.6 % below pL²/8, which the cube of M_cr/M magnifies. So it is the load here."""
    count, diameter = map(int, case.case["id"].rpartition("-")[2].split("x"))
    load = 8 * case["Mapc_Nmm"] / case["span_mm"] ** 2
    job = case.job(count, diameter, case["span_mm"], load)
    check, d, bars = checked(job, working=True)["deflection"], case["d_mm"], case.layer()
    found, f_fud = lines(check), bars.strain_limit * bars.modulus
    A_b = states.balanced_force(case.outline, case.materials.block, d, bars.strain_limit) / f_fud
    case.assert_met(
        Mcr_Nmm=found["M_cr"],
        beta_d=found.get("β_d", clauses.stiffening(A_f=bars.area, A_b=A_b)),
        Ieff_mm4=found.get("I_eff", case.gross[1]),
        v_immediate_mm=found["v_0"],
        v_lt_safe_mm=check.demand,
    )


@cases("steel_comparison")
def test_steel(case):
    shape, materials, d = case.outline, case.materials, case["d_design_mm"]
    area = case["n_bars"] * 3.141593 * case["bar_mm"] ** 2 / 4
    case.assert_met(
        Mlim_Nmm=steel.strength(shape, materials, steel.greatest_area(shape, materials, d), d),
        As_mm2=steel.area_needed(shape, materials, case["Md_Nmm"], d),
        Mr_Nmm=steel.strength(shape, materials, area, case["d_check_mm"]),
    )


@cases("tee_program")
def test_flanged_sections(case):
    """The areas are solved for. Stresses and the last strength are those of the listed areas."""
    listed, least = case.case["out"], clauses.least_moment(f_ctm=case.materials.f_ctm, W=case.gross[2])
    most = case["creep_limit_fraction"] * case["CE"] * case["ffu_MPa"]
    area = brentq(lambda A: case.failure(case.layer(A))["Mr_Nmm"] - max(case["Md_Nmm"], least), 10, 2e4)
    adjusted = max(area, brentq(lambda A: case.cracked(A)[1] - most, 10, 2e4))
    x_cr, stress = case.cracked(listed["Af_mm2"])
    last = case.failure(case.layer(listed["Aadj_mm2"]))
    case.assert_met(
        Md_min_Nmm=least,
        mode=case.failure(case.layer(area))["mode"],
        Af_mm2=area,
        Af_exact_parabola_mm2=area,
        xcr_mm=x_cr,
        ffs_MPa=stress,
        Aadj_mm2=adjusted,
        mode_adj=last["mode"],
        Mr_adj_Nmm=last["Mr_Nmm"],
    )


@cases("minimum_area")
def test_least_area(case):
    least = clauses.least_area(f_ck=case["fck_MPa"], b_w=case["bw_mm"], d=case["d_mm"], f_fu=case["ffu_MPa"])
    case.assert_met(Af_min_mm2=least, minimum_area_ok=bool(case["Af_mm2"] >= least))


@cases("long_term", "rho-balanced")
def test_balanced_ratio(case):
    force = states.balanced_force(case.outline, case.materials.block, 400, case["ffu_MPa"] / case["Ef_MPa"])
    case.assert_met(rho_fb_pct=100 * force / (case["ffu_MPa"] * case["b_mm"] * 400))


@cases("long_term", "-t0")
def test_strength_when_new(case):
    found = case.failure()
    case.assert_met(Mk_Nmm=further_figures.service_moment(found["Mr_Nmm"], case["phi_aci"]), **found)


@cases("long_term", "-stress")
def test_sustained_stress(case):
    """The concrete's stress is that of another law, and is optional."""
    case.assert_met(optional=["fc_MPa"], ff_MPa=case.cracked()[1])


@cases("long_term", "I-5yr")
def test_aged_section(case):
    assert_aged(case)


@cases("long_term", "V-5yr")
def test_aged_section_that_was_designed_to_crush(case):
    assert_aged(case)


def assert_aged(case):
    shape, materials, creep, E_f = case.outline, case.materials, case["creep_coefficient"], case["Ef_eff_MPa"]
    slack, d, f_fu = (
        case["eps_sh_magnitude"] - case["eps_cth"] + case["eps_fth"],
        case["d_mm"],
        case["ffu_MPa"],
    )
    balance = ageing.aged_balance(shape, materials, d, f_fu / E_f, creep, slack)
    case.assert_met(
        rho_fb_eff_pct=100 * balance / (f_fu * case["b_mm"] * d),
        Mr_Nmm=ageing.aged_failure(shape, materials, [case.layer()], creep, E_f, slack).moment,
    )


@cases("long_term", "concrete")
def test_creep_and_shrinkage(case):
    time = Ageing(case["t_days"], case["t0_days"], case["humidity_pct"], case["k"], case["Ks"], warming=15)
    case.assert_met(creep_coefficient=time.creep(), eps_sh_magnitude=time.shrinkage())
    assert time.slack() == pytest.approx(time.shrinkage() - 0.00015 + 0.00012)


@cases("long_term", "creep-modulus")
def test_the_bars_creep_by_one_law(case):
    def modulus(years):
        rate = 1e-6 * case["beta_cc_microstrain_per_decade"] * case["Ef_MPa"] / case["ffs_MPa"]
        time = Ageing(365 * years, 28, 70, 1, 1, rate)
        return time.bar_modulus(case["Ef_MPa"], case["ffs_MPa"])

    case.assert_met(Ef_eff_5yr_MPa=modulus(5), Ef_eff_100yr_single_law_MPa=modulus(100))


@cases("prestress_sizing")
def test_force_needed(case):
    A, _, W = case.gross
    closed, uncracked = (
        clauses.force_needed(M=M, sigma=sigma, A=A, W=W, e=case["e_mm"])
        for M, sigma in ((case["Mapc_Nmm"], 0), (case["Mfc_Nmm"], 1.5 * case["fctk_MPa"]))
    )
    estimate = further_figures.jacking_estimate(max(closed, uncracked), case["assumed_total_loss_pct"] / 100)
    case.assert_met(P_crack_formation_N=uncracked, P_decompression_N=closed, P_jack_estimate_N=estimate)


@cases("prestress_losses")
def test_losses(case):
    time = Ageing(case["service_days"], case["t0_days"], case["humidity_pct"], case["k"], 1.0)
    materials, (A, I_g, _), A_p, f_pj = case.materials, case.gross, case["Ap_mm2"], case["fpj_MPa"]
    tendons = Tendons(
        materials,
        materials,
        time,
        case["anchor_slip_mm"],
        case["shrinkage_strain"],
        case["tendon_length_mm"],
        0,
    )
    if case["tendon"] == "steel":
        strands = steel.strands(A_p * f_pj)
    else:
        strands = Strands(A_p, case["Ep_MPa"], f_pj, TENDONS[FIBRES[case["tendon"]]].relaxation)
    theta = -log(1 - case["friction_loss_pct"] / 100) / 0.21
    force = tendons.losses(strands, A, I_g, case["e_mm"], case["Mg_Nmm"], theta)
    assert materials.E_ci == pytest.approx(case["Eci_MPa"], rel=1e-3)
    case.assert_met(
        P0_N=force.P_0,
        Pa_N=force.P_a,
        P1_N=force.P_1,
        Pinf_N=force.P_inf,
        creep_coefficient=time.creep(),
        relaxation_long_term_pct=100 * strands.relaxation(time.age),
        sigma_cp_MPa=clauses.stress_at_tendons(
            P_a=force.P_a, M_g=case["Mg_Nmm"], A=A, I_g=I_g, e=case["e_mm"]
        ),
    )


@cases("prestress_service")
def test_decompression(case):
    A, _, W = case.gross
    sizes = {"M": case["Mapc_Nmm"], "A": A, "W": W, "e": case["e_mm"]}
    case.assert_met(
        sigma_bottom_MPa_tension_positive=clauses.face_stress(P=case["Pinf_N"], **sizes),
        decompression_ok=bool(clauses.force_needed(sigma=0, **sizes) <= case["Pinf_N"]),
    )


@cases("prestress_uls")
def test_strength_with_tendons(case):
    A_p, E_p, d, P = case["Ap_mm2"], case["Ep_MPa"], case["d_mm"], case["Pinf_N"]
    prestrain = clauses.design_prestrain(gamma_p=case["gamma_p"], P_inf=P, A_p=A_p, E_p=E_p)
    if case["tendon"] == "steel":
        found = figures(steel.strands_at_failure(case.outline, case.materials, A_p, d, P))
    else:
        found = case.failure(
            Layer(A_p, d, E_p, locked_strain=prestrain, strain_limit=case["design_strength_MPa"] / E_p)
        )
    case.assert_met(optional=["rho_pb_pct"], eps_pre=prestrain, **found)


@cases("prestress_axial")
def test_a_tie_decompresses_at_its_prestress(case):
    A_p, E_p, f_pyd = case["Ap_mm2"], case["Ep_MPa"], case["fpyd_MPa"]
    prestress = A_p * case["jacking_fraction_of_fpyd"] * f_pyd
    concrete, A_c = Materials(Concrete(30)), case["b_mm"] * case["h_mm"]
    strains, forces = curves.force_strain(concrete, A_c, A_p * E_p, prestress, A_p * f_pyd, A_c)
    case.assert_met(
        eps_pj=clauses.design_prestrain(gamma_p=1, P_inf=prestress, A_p=A_p, E_p=E_p),
        N_decompression_N=forces[strains == 0],
    )
