"""The forces of each load case at the stations that govern, from which a reader can follow the demands."""

from collections.abc import Sequence

import numpy as np

from optimizer.model.arrays import Array
from optimizer.model.results import CheckResult, Findings
from optimizer.reports.figures import trimmed
from optimizer.reports.units import Units

_CASES = {"permanent": "permanent", "variable": "variable", "traffic": "traffic", "uls": "factored"}


def forces_at(
    findings: Findings, checks: Sequence[CheckResult], units: Units
) -> tuple[list[str], list[list[str]]]:
    """The cases that have a load, and for each station its position, its checks' numbers, moments and shears."""
    cases = {
        title: case
        for name, title in _CASES.items()
        if np.any([(case := findings.envelopes[name]).M_max, case.M_min, case.V_max, case.V_min])
    }
    stations: dict[float, list[str]] = {}
    for number, check in enumerate(checks, 1):
        if cases and check.kind != "detailing" and np.isfinite(check.x):
            stations.setdefault(round(check.x, 3), []).append(str(number))
    rows = []
    for x, numbers in sorted(stations.items()):
        moments = [
            _bounds(x, findings.x, c.M_min, c.M_max, units.factor("kNm") / 1e6) for c in cases.values()
        ]
        shears = [_bounds(x, findings.x, c.V_min, c.V_max, units.factor("kN") / 1e3) for c in cases.values()]
        rows.append([units.position(x), ", ".join(numbers), *moments, *shears])
    return list(cases), rows


def _bounds(x: float, stations: Array, least: Array, most: Array, scale: float) -> str:
    here = np.abs(stations - x) < 0.01
    values = np.array(
        [bound[here] if here.any() else np.interp(x, stations, bound) for bound in (least, most)]
    )
    return "\n".join(dict.fromkeys(trimmed(value * scale) for value in (values.max(), values.min())))
