"""The values that EN 1990 and EN 1992-1-1 leave to each country.

A national annex is one more row of `ANNEXES`, which holds only the values that differ from the recommended ones.
From the second row on, a scenario chooses by rules.national_annex. What its own [rules] state still comes first.
The coefficients inside the formulas for shear and crack width are the recommended ones under every annex.
"""

from optimizer.codes.protocol.rules import Rule
from optimizer.model.scenario import RuleValue

RECOMMENDED: dict[str, RuleValue] = {
    "combination": "6.10",
    "gamma_g": 1.35,
    "gamma_q": 1.5,
    "gamma_traffic": 1.35,
    "xi": 0.85,
    "psi_0": 0.7,
    "psi_1": 0.5,
    "psi_2": 0.3,
    "psi_axles": 0.75,  # ψ0 and ψ1 of traffic (EN 1990, A2), whose ψ2 is zero
    "psi_lane": 0.4,
    "gamma_c": 1.5,
    "gamma_s": 1.15,
    "gamma_c_accidental": 1.2,
    "gamma_s_accidental": 1.0,
    "alpha_cc_buildings": 1.0,
    "alpha_cc_bridges": 0.85,
    "k_tc": 0.85,  # in place of α_cc, in the 2023 edition
    "max_cot_theta": 2.5,
    "k_concrete": 0.6,  # k1, k2, k3 and k5 of 7.2: the shares of their strength that materials take in service
    "k_creep": 0.45,
    "k_steel": 0.8,
    "k_tendon": 0.75,
    "w_max_interior": 0.4,  # mm
    "w_max_exposed": 0.3,
    "w_max_prestressed": 0.2,
    "steel_range": 70.0,  # MPa
    "steel_range_welded": 35.0,
}
ANNEXES: dict[str, dict[str, RuleValue]] = {"recommended": {}}


def rules() -> dict[str, Rule]:
    """The rule that chooses an annex, where there is a choice."""
    choice = Rule("recommended", "whose nationally determined values are taken", tuple(ANNEXES))
    return {"national_annex": choice} if len(ANNEXES) > 1 else {}
