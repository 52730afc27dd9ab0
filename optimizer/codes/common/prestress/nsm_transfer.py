"""How a prestressed strip in a groove passes its force to the concrete, as the adhesive cures and creeps.

N, mm, MPa and hours. The regressions work in GPa inside. Where they give nonsense the result is NaN.
"""

from dataclasses import dataclass
from math import isclose

import numpy as np

from optimizer.codes.clause import Mm, Mm2, MPa, NPerMm, Ratio, clause
from optimizer.messages import Quantity, Text, say
from optimizer.messages.units import SIZES
from optimizer.model.arrays import Num

SOURCE = "Costa (2014)"
TESTED_HOURS = 1000.0
"""The creep tests ended here. The model's viscous term never levels off, so later ages are extrapolation."""
LEAST_CREEP_LENGTH = 200.0
"""The longest transfer length that was measured; the regression gives less than the gauges did."""
LEAST_CURING_HOURS = 72.0
"""Before release, at 20 °C. The adhesive's supplier asks for 7 days, and nothing below 16 °C was tried."""
HIGHEST_TESTED_PRESTRAIN = 0.00667

# The name, unit and range of each variable of the regressions (Table 72).
_FITTED = {
    "E_c": ("the concrete's modulus", "GPa", 27e3, 39e3),
    "E_f": ("the strip's modulus", "GPa", 50e3, 250e3),
    "E_a": ("the adhesive's modulus", "GPa", 1e3, 17e3),
    "eps_p": ("the prestrain", "%", 0.00133, HIGHEST_TESTED_PRESTRAIN),
    "A_s": ("the area of tension steel", "mm²", 157.0, 982.0),
    "w_g": ("the groove's width", "mm", 4.5, 10.5),
    "b": ("the member's width", "mm", 100.0, 300.0),
    "h": ("the member's height", "mm", 100.0, 500.0),
}
_FITTED_STRIP = (1.4, 20.0)


@dataclass(frozen=True)
class Adhesive:
    """A modified Burgers model: Maxwell's spring and dashpot (MPa·h), Kelvin's spring and delay (h), and a shape.

    The defaults are the means of three batches of one epoxy (Table 28).
    """

    E_M: float = 9040.0
    eta_M: float = 14.491e6
    E_K: float = 4290.0
    t_s: float = 20.9
    n: float = 0.5

    def modulus(self, hours: Num = TESTED_HOURS) -> MPa:
        """At an age counted from release."""
        return creep_modulus(t=hours, E_M=self.E_M, eta_M=self.eta_M, E_K=self.E_K, t_s=self.t_s, n=self.n)


@clause(f"{SOURCE}, Eq. 30")
def creep_modulus(*, t: Num, E_M: MPa, eta_M: Num, E_K: MPa, t_s: Num, n: Ratio) -> MPa:
    """Modulus of the adhesive after t hours under load."""
    E_a: MPa = 1 / (1 / E_M + t / eta_M + (1 - np.exp(-((t / t_s) ** (1 - n)))) / E_K)
    return E_a


@clause(f"{SOURCE}, Eq. 45")
def profile_shape(*, E_c: MPa, E_f: MPa, E_a: MPa, A_s: Mm2, w_g: Mm) -> tuple[NPerMm, Ratio]:
    """Scale and shape of the strain along the strip's end.

    The effects are simply added, so that the scale can turn negative even inside the fitted ranges.
    """
    k_E: Ratio = -9.3362 * E_c / 1000 + 0.83 * (E_f / 1000) ** 1.5 + 3553.4 / np.sqrt(E_a / 1000)
    k: Ratio = k_E + 0.2544 * np.sqrt(A_s) + 364.21 * np.sqrt(w_g) - 1858.6
    m_E: Ratio = (-182.10 * E_c / 1000 + 6475.9 * np.sqrt(E_a / 1000)) / 100000
    m: Ratio = m_E + (4.3474 * np.sqrt(A_s) + 692.61 * w_g - 1361.0) / 100000
    eta: NPerMm = np.where(np.minimum(k, 1 - m) > 0, 1000 * k, np.nan)
    return eta, m


@clause(f"{SOURCE}, Eq. 41")
def strain_along(*, z: Mm, eps_p: Ratio, Delta_eps: Ratio, E_f: MPa, eta: NPerMm, m: Ratio) -> Ratio:
    """Strain in the strip at z from its end.

    Delta_eps is the section's elastic loss. The source's regression for it is not used, as it can be negative.
    """
    eps_0: Ratio = eps_p - np.minimum(np.maximum(Delta_eps, 0), eps_p)
    eps_z: Ratio = eps_0 * (1 - np.exp(-((E_f * np.maximum(z, 0) / eta) ** (1 - m))))
    return eps_z


@clause(f"From {SOURCE}, Eq. 41")
def transfer_length(*, E_f: MPa, eta: NPerMm, m: Ratio) -> Mm:
    """Length over which the strip takes up 99 % of its prestress."""
    l_t: Mm = eta / E_f * np.log(100) ** (1 / (1 - m))
    return l_t


def creep_length(*, E_c: MPa, E_f: MPa, E_a: MPa, A_s: Mm2, w_g: Mm) -> Mm:
    """The length at each end that builds up the prestress. The length that anchors further force comes on top."""
    eta, m = profile_shape(E_c=E_c, E_f=E_f, E_a=E_a, A_s=A_s, w_g=w_g)
    return np.maximum(transfer_length(E_f=E_f, eta=eta, m=m), LEAST_CREEP_LENGTH)


def outside_fit(
    *, thickness: float, width: float, count: int = 1, hours: float = TESTED_HOURS, **values: float
) -> list[Text]:
    """What lies outside the runs and tests behind the transfer length, as phrases. Empty where nothing does.

    `values` are any of E_c, E_f, E_a, eps_p, A_s, w_g, b and h. `thickness` and `width` are one strip's.
    """
    found: list[Text] = []
    for name, given in values.items():
        words, unit, lowest, highest = _FITTED[name]
        if not lowest <= given <= highest:
            value, low, high = (Quantity(figure / SIZES[unit], unit) for figure in (given, lowest, highest))
            found.append(say("transfer-fit-value", name=words, value=value, low=low, high=high))
    if count != 1:
        found.append(say("transfer-fit-count", count=count))
    if not all(map(isclose, sorted((thickness, width)), _FITTED_STRIP)):
        found.append(say("transfer-fit-strip", size=(thickness, width), fitted=_FITTED_STRIP))
    if hours > TESTED_HOURS:
        found.append(say("transfer-fit-age", hours=hours, tested=TESTED_HOURS))
    return found
