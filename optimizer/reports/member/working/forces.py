"""The forces of each load case at the stations that govern, from which a reader can follow the demands."""

from collections.abc import Sequence

import numpy as np

from optimizer.messages import Units
from optimizer.messages.numbers import trimmed
from optimizer.model.arrays import Array
from optimizer.model.results.findings import CheckResult, Findings
from optimizer.model.results.girders import each_girder
from optimizer.reports.render import Block, Column, Heading, Statement, Table

_CASES = {"permanent": "permanent", "variable": "variable", "traffic": "traffic", "uls": "factored"}


def printed(findings: Findings, checks: Sequence[CheckResult], units: Units) -> list[Block]:
    """One row for each station, with the numbers of the checks that govern there."""
    girders = each_girder(findings)
    return [block for girder, each in girders for block in _of(each, girder, checks, units)]


def _of(findings: Findings, girder: str | None, checks: Sequence[CheckResult], units: Units) -> list[Block]:
    cases = {
        title: case
        for name, title in _CASES.items()
        if np.any([(case := findings.envelopes[name]).M_max, case.M_min, case.V_max, case.V_min])
    }
    stations: dict[float, list[str]] = {}
    for number, check in enumerate(checks, 1):
        if check.girder == girder and check.kind != "detailing" and np.isfinite(check.x):
            stations.setdefault(round(check.x, 3), []).append(str(number))
    if not (cases and stations):
        return []
    forces = [
        Column(f"{f}, {case}", 0, "0", unit)
        for f, unit in (("Moment", "kNm"), ("Shear", "kN"))
        for case in cases
    ]
    table = Table([Column("At", 0, "0", "m", as_drawn=True), Column("Checks"), *forces])
    for x, numbers in sorted(stations.items()):
        moments = [
            _bounds(x, findings.x, c.M_min, c.M_max, units.factor("kNm") / 1e6) for c in cases.values()
        ]
        shears = [_bounds(x, findings.x, c.V_min, c.V_max, units.factor("kN") / 1e3) for c in cases.values()]
        table.add(units.position(x), ", ".join(numbers), *moments, *shears)
    note = (
        "Two figures are the bounds of an envelope, or the two sides of a step. A check may read its demand a little "
        "way off, as its clause says."
    )
    heading = "Forces at the stations checked" + f", {girder} girder" * bool(girder)
    return [Heading(heading, 3), table, Statement(note, "note")]


def _bounds(x: float, stations: Array, least: Array, most: Array, scale: float) -> str:
    here = np.abs(stations - x) < 0.01
    values = np.array(
        [bound[here] if here.any() else np.interp(x, stations, bound) for bound in (least, most)]
    )
    return "\n".join(dict.fromkeys(trimmed(value * scale) for value in (values.max(), values.min())))
