"""What equilibrium says of a reading: wrong signs, units, lengths and directions all break it.

Each case is a list of lines, one for each element, placed along the member. Envelopes are judged apart.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from optimizer.inputs.faults import Faults
from optimizer.inputs.forces.coverage import sign_warning
from optimizer.inputs.forces.curves import curve_of
from optimizer.inputs.forces.exports.envelopes import MISFIT, MOMENT, SHEAR, X, imbalance
from optimizer.inputs.forces.exports.files import listed
from optimizer.model.arrays import Array
from optimizer.model.member import Member

Cases = Mapping[str, Sequence[Array]]

ROUNDING = 0.002
"""Of the greatest moment of all: an imbalance below this proves nothing."""


def mirrored(line: Array) -> Array:
    """The rows from the other end, where the moment's slope, and so the shear, has the other sign."""
    line = line[::-1].copy()
    line[:, SHEAR] *= -1
    return line


def _peak(lines: Sequence[Array]) -> float:
    return max(float(abs(line[:, MOMENT]).max()) for line in lines)


def check_slopes(cases: Cases, names: Sequence[str], member: Member, faults: Faults) -> str:
    """Refuse a shear that is not the slope of its moment, and return what the check showed."""
    noise = ROUNDING * max(map(_peak, cases.values()), default=0.0)

    def misfits(sign: float) -> tuple[list[str], list[str]]:
        table = np.array([[imbalance([line], sign) for line in lines] for lines in cases.values()])
        by_case, by_element = (
            both[:, 0] > MISFIT * both[:, 1] + noise for both in (table.sum(1), table.sum(0))
        )
        return np.array(list(cases))[by_case].tolist(), np.array(names)[by_element].tolist()

    as_read, turned = (misfits(1), misfits(-1)) if noise else (([], []), ([], []))
    if not any(as_read + turned):
        return "The cases did not allow the shear to be checked against the slope of the moment."
    if not any(as_read):
        return "The shear agrees with the slope of the moment."
    if not any(turned):
        first, lines = next(iter(cases.items()))
        x, moment = np.concatenate(lines)[:, :SHEAR].T
        likely = "moment" if sign_warning(curve_of(x, moment, moment), member) else "shear"
        faults.add(
            "demands",
            f"the shear runs against the slope of the moment in {listed(cases)}, so one of the two has another "
            f"sign than expected. If '{first}' acts downward it is the {likely}; compare with the program's "
            f'diagrams, and add "{likely}" to demands.flip, or take it out',
        )
    else:
        faults.add(
            "demands",
            f"the shear is not the slope of the moment in {listed(as_read[0] or cases)} of "
            f"{listed(as_read[1] or names)}; check the elements' lengths and the units, "
            "and export an envelope with both its Max and Min rows",
        )
    return ""


def check_joints(
    cases: Cases, names: Sequence[str], at_support: Sequence[bool], settled: Sequence[bool], faults: Faults
) -> None:
    """The moment carries on from one element to the next, unless a column or a cross beam takes some."""
    if len(names) < 2 or not cases or not (peak := max(map(_peak, cases.values()))):
        return
    ends = np.array([[line[[0, -1], MOMENT] for line in lines] for lines in cases.values()]) / peak

    def jumps(ends: Array) -> Array:
        return abs(ends[:, 1:, 0] - ends[:, :-1, 1]).max(axis=0)

    for index in [index for index, known in enumerate(settled) if not known]:
        other, beside = ends.copy(), slice(max(index - 1, 0), index + 1)
        other[:, index] = ends[:, index, ::-1]
        if jumps(ends)[beside].sum() > 4 * jumps(other)[beside].sum() + 0.01:
            faults.add(
                f"demands.elements.{index + 1}",
                f"the moments of '{names[index]}' meet its neighbours' only if it runs the other way; "
                "check its axis in the model, and give reversed = true or false",
            )
    faults.raise_any()
    for index, jump in enumerate(jumps(ends)):
        left, right = ends[:, index, 1], ends[:, index + 1, 0]
        turns_over = ((abs(left + right) < 0.1 * abs(left - right)) & (abs(left - right) > 0.1)).any()
        found = f"moment jumps by {jump * peak / 1e6:.4g} kNm between {listed(names[index : index + 2])}"
        if turns_over or (jump > 0.25 and not at_support[index]):
            faults.add(
                "demands.elements",
                f"the {found}; check their order and directions, and that their local axes point the same way up",
            )
        elif jump > 0.02 and not at_support[index]:
            faults.warnings.append(f"The {found}, where there is no support. Check their order.")


def with_peaks(case: str, lines: Sequence[Array], faults: Faults) -> list[Array]:
    """Where the shear passes zero between two stations, the moment peaks there. A spread load is assumed."""
    whole, found = _peak(lines) or np.inf, []
    for line in lines:
        x, moment, shear = line[:, : SHEAR + 1].T
        for at in np.flatnonzero((shear[:-1] > 0) & (shear[1:] < 0) & (np.diff(x) > 0))[::-1]:
            share = shear[at] / (shear[at] - shear[at + 1])
            row = line[at] + share * (line[at + 1] - line[at])
            row[MOMENT] = max(moment[k] + shear[k] * (row[X] - x[k]) / 2 for k in (at, at + 1))
            if (missed := (row[MOMENT] - moment[at : at + 2].max()) / whole) > 0.01:
                line = np.insert(line, at + 1, row, axis=0)
                faults.warnings.append(
                    f"The moment of case '{case}' peaks between two stations near {row[X] / 1e3:.2f} m, about "
                    f"{100 * missed:.0f} % above them. That peak is counted as under a spread load, and is higher "
                    "under a point load. Export more stations."
                )
        found.append(line)
    return found
