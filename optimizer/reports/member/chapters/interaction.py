"""The interaction diagram before and after, with the load points."""

from collections.abc import Iterator

import numpy as np

from optimizer.model.results.findings import Findings
from optimizer.model.results.interaction import Interaction, LoadPoint
from optimizer.reports.member import answer
from optimizer.reports.records import Record, number
from optimizer.reports.render import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Group,
    Heading,
    Series,
    Statement,
    Table,
)

_MOST_ROWS = 8
_NOTE = (
    "The curves are design strengths. Each dot is a factored combination, at the moment that is checked; a line leads "
    "to it from the moment as given. Its strength lies where the ray from the origin through the dot meets the curve."
)


def printed(findings: Findings) -> Iterator[Block]:
    if (diagram := findings.interaction) is None:
        return
    name = "with the jacket" if answer.design_to_build(findings) else "nearest attempt"
    yield Group([Heading("Axial force and bending"), _chart(diagram, name), Statement(_NOTE, "note")])
    yield _table(diagram.loads[:_MOST_ROWS])
    if left := len(diagram.loads[_MOST_ROWS:]):
        yield Statement(f"And {left} more, which are less used. All are in results.json.", "note")


def _chart(diagram: Interaction, name: str) -> Chart:
    curves = ("as it stands", diagram.before, "before"), (name, diagram.after, "after")
    series = [
        Series(title, np.array(points)[:, 0] / 1e6, np.array(points)[:, 1] / 1e3, look)
        for title, points, look in curves
        if points
    ]
    force, given, checked = np.array(
        [(p.force / 1e3, p.moment / 1e6, p.checked_moment / 1e6) for p in diagram.loads]
    ).T
    # The moments of a column that buckles have no bound, and would flatten the curves.
    reach = 1.5 * max(abs(given).max(), *(abs(np.asarray(line.x)).max() for line in series))
    checked = checked.clip(-reach, reach)
    if not np.allclose(given, checked):
        breaks = np.c_[force, force, np.full(len(force), np.nan)].ravel()
        series.append(Series("added moment", np.c_[given, checked, checked].ravel(), breaks, "accent"))
    series.append(Series("factored loads", checked, force, "demand", "dots", {0: "1"}))
    return Chart("Interaction diagram", Axis("Moment", "kNm"), Axis("Compression", "kN"), series, tall=True)


def _table(loads: tuple[LoadPoint, ...]) -> Table:
    moments = (Column(title, number="#,##0.0", unit="kNm") for title in ("Moment", "Checked moment"))
    force, strength = (Column(title, number="#,##0", unit="kN") for title in ("Compression", "Strength"))
    table = Table([Column("Combination"), force, *moments, strength])
    for row, load in enumerate(loads, 1):
        carried = Cell(load.strength / 1e3, "bad" * (load.strength < load.force))
        table.add(
            f"{row}. {load.name}", load.force / 1e3, load.moment / 1e6, load.checked_moment / 1e6, carried
        )
    return table


def record(diagram: Interaction) -> Record:
    curves = {
        name: {"M_kNm": [number(M, 1e6) for M, _ in points], "P_kN": [number(P, 1e3) for _, P in points]}
        for name, points in (("before", diagram.before), ("after", diagram.after))
    }
    loads = [
        {
            "combination": load.name,
            "P_kN": number(load.force, 1e3),
            "M_kNm": number(load.moment, 1e6),
            "checked_M_kNm": number(load.checked_moment, 1e6),
            "strength_kN": number(load.strength, 1e3),
        }
        for load in diagram.loads
    ]
    return {**curves, "loads": loads}
