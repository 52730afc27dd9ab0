"""What a scenario's [rules] may change about prestressed FRP."""

from optimizer.codes.common.prestress.nsm_transfer import LEAST_CURING_HOURS, Adhesive
from optimizer.codes.protocol.rules import Rule
from optimizer.codes.protocol.strengthening import ServiceCode

_CREEP = Adhesive()


def prestress_rules(most: float, loss: float = 0.1) -> dict[str, Rule]:
    def modulus(default: float, meaning: str) -> Rule:
        return Rule(default, meaning, quantity="stress", low=500.0, high=30_000.0)

    return {
        "max_prestress": Rule(most, "greatest prestress, as a share of the guaranteed strength", high=0.65),
        "prestress_loss": Rule(
            loss, "share of the FRP's prestress that is lost with time (assumed)", high=0.5
        ),
        "opposite_face": Rule(
            "uncracked", "what the other face must stay at release", ("uncracked", "decompression")
        ),
        "curing_hours": Rule(LEAST_CURING_HOURS, "from bonding prestressed NSM to its release", high=1000.0),
        "glue_modulus": modulus(2000.0, "of the glue under a prestressed laminate"),
        "glue_thickness": Rule(2.0, "under a prestressed laminate", quantity="length", low=0.5, high=10.0),
        "creep_first_modulus": modulus(_CREEP.E_M, "of the adhesive in a groove, at release"),
        "creep_delayed_modulus": modulus(_CREEP.E_K, "of that adhesive's delayed strain"),
        "creep_delay_hours": Rule(_CREEP.t_s, "to 63 % of that delayed strain", low=1.0, high=1000.0),
        "creep_viscosity": Rule(_CREEP.eta_M, "of that adhesive, in MPa·h", low=1e5, high=1e10),
        "creep_shape": Rule(_CREEP.n, "exponent n of that adhesive's creep", high=0.9),
    }


def adhesive(code: ServiceCode) -> Adhesive:
    names = ("first_modulus", "viscosity", "delayed_modulus", "delay_hours", "shape")
    return Adhesive(*(code.number(f"creep_{name}") for name in names))
