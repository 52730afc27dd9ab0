"""Two limits of AASHTO's guide for bonded FRP. They are recalled, so they warn and never reject."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.codes.common.aci_440.flexure import Flexure
from optimizer.codes.common.aci_440.shear import Shear
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks, Limit, Outcome
from optimizer.model.design import Layouts

_advised = partial(Limit, clause="AASHTO's guide for bonded FRP", recalled=True)
STRAIN = _advised("aashto-strain", "Flexure with the FRP's strain held to 0.005", unit="kNm")
BARE_FLEXURE = _advised("aashto-bare", "Flexure of the bare member under unfactored loads", unit="kNm")
BARE_SHEAR = _advised("aashto-bare-shear", "Shear of the bare member under unfactored loads", unit="kN")


def checks(flexure: Flexure, shear: Shear) -> Checks:
    def in_flexure(sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        yield from flexure.outcomes(BARE_FLEXURE, "service", sections, None)
        if frp:
            bonded = flexure.bonded(sections, frp)
            held = replace(bonded, strain_limit=np.minimum(bonded.strain_limit, 0.005))
            yield from flexure.outcomes(STRAIN, "uls", sections, held)

    def in_shear(sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        return shear.without_frp(sections, BARE_SHEAR, "service")

    return Checks({"flexure": [in_flexure], "shear": [in_shear]}, {}, ())
