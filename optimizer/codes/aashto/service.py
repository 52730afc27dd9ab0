"""Service III: the tension at the soffit of a prestressed member. It is stated, and rejects no design."""

from collections.abc import Iterator

import numpy as np

from optimizer.codes.aashto.flexure import KSI
from optimizer.codes.clause import Mm3, MPa, Nmm, Ratio, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.strengthening import ServiceTension
from optimizer.model.arrays import Num

_SOURCE = "AASHTO LRFD, 3.4.1 and 5.9.2.3.2"
SERVICE_III = Limit("service-iii", "Tension at the soffit under Service III", _SOURCE, "MPa", "service")
DESIGN_LOAD_FACTOR = 0.8
_LIMITS = {False: (0.19, 0.6), True: (0.0948, 0.3)}
"""The factor on the root of the strength and the cap, in ksi, by whether the exposure is severe."""


@clause(_SOURCE)
def allowed_tension(*, k: Ratio, f_c: MPa, f_max: MPa, u_ksi: MPa) -> MPa:
    """Tension allowed in the precompressed zone.

    u_ksi is 1 ksi.
    """
    f_t: MPa = np.minimum(k * np.sqrt(f_c * u_ksi), f_max)
    return f_t


@clause(_SOURCE)
def soffit_stress(*, f_D: MPa, gamma: Ratio, M_live: Nmm, S_bc: Mm3) -> MPa:
    """Stress at the soffit of the uncracked section.

    f_D is that from the prestress and the permanent loads, each on the section that carries it.
    """
    f_b: MPa = f_D + gamma * M_live / S_bc
    return f_b


def _allowed(sections: ControlSections) -> Num:
    k, cap = _LIMITS[sections.member.exposure == "aggressive"]
    return allowed_tension(k=k, f_c=sections.member.concrete.strength, f_max=cap * KSI, u_ksi=KSI)


def _live_moment(sections: ControlSections) -> Num:
    return sections.forces("traffic").M + sections.forces("variable").M


def tension(gamma: float, sections: ControlSections) -> Iterator[Outcome]:
    """`gamma` is the factor on the live load."""
    stress = soffit_stress(
        f_D=sections.face_stress("permanent"),
        gamma=gamma,
        M_live=_live_moment(sections),
        S_bc=sections.properties.W,
    )
    yield Outcome(SERVICE_III, stress, _allowed(sections))


def rating_factors(gamma: float, sections: ControlSections) -> Num:
    """At each station. Infinite where no live load stretches the soffit."""
    live = gamma * _live_moment(sections) / sections.properties.W
    reserve = np.maximum(_allowed(sections) - sections.face_stress("permanent"), 0.0)
    return np.divide(reserve, live, out=np.full(len(live), np.inf), where=live > 0)


SERVICE_TENSION = ServiceTension(DESIGN_LOAD_FACTOR, tension, rating_factors)
