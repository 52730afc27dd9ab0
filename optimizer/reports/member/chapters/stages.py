"""The governing section from bonding to failure: its curves, its states, and how it fails."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from optimizer.messages import Text, Units, say
from optimizer.messages.numbers import trimmed
from optimizer.messages.units import SIZES
from optimizer.model.member import Member
from optimizer.model.results.stages import History, Points, Stage, Stages
from optimizer.reports.records import Record, number
from optimizer.reports.render import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Entry,
    Group,
    Heading,
    Series,
    Statement,
    Table,
)

_NAMES = {
    "unloaded": "With no load",
    "bonding": "At bonding",
    "release": "Just after release",
    "losses": "After losses",
    "cracking": "Cracking",
    "opening": "Old cracks open",
    "yield": "First yield",
    "failure": "Failure",
}
_MODES = {
    "crushing": "the concrete crushes",
    "steel rupture": "a tendon reaches its strain limit",
    "FRP rupture": "the FRP ruptures",
    "debonding": "the FRP reaches its usable strain",
}
_JSON_UNITS = {"moment": ("kNm", 1e6), "curvature": ("per_mm", 1.0), "deflection": ("mm", 1.0)}


def printed(stages: Stages, member: Member, units: Units) -> Iterator[Block]:
    before, after = stages.before, stages.after
    place = say("stages-section", x=stages.x, sense="hogging" if stages.face == "top" else "sagging")
    yield Group([Heading("From bonding to failure"), Statement(place), Group(curves(stages), "row")])
    yield Group([_states(stages, units)])
    first, second = _failure(before), _failure(after)
    rows = ((name, first.get(name), second.get(name)) for name in first | second)
    yield Group([Table([Column(""), Column("As it stands"), Column("With the FRP")], rows)])
    yield Statement(stages.laws, "note")
    has_span = any(stage.deflection is not None for stage in before.stages + after.stages)
    yield Statement(say("stages-left-out", has_span=has_span, continuous=not member.is_determinate), "note")


def curves(stages: Stages) -> list[Chart]:
    before, after = stages.before, stages.after
    charts = [_chart(say("stages-curvature", x=stages.x), "1/km", "kNm", before.line, after.line)]
    if before.span and after.span:
        title = "Equivalent uniform load against deflection at midspan"
        charts.append(_chart(title, "mm", "kN/m", before.span.line, after.span.line))
    return charts


def record(stages: Stages) -> Record:
    return {
        "x_mm": stages.x,
        "face": stages.face,
        "factored_moment_kNm": stages.demand / 1e6,
        "laws": str(stages.laws),
        "before": _history(stages.before),
        "after": _history(stages.after),
    }


def _chart(title: Text, across: str, up: str, before: Points, after: Points) -> Chart:
    series = []
    for name, look, line in (("as it stands", "before", before), ("with the FRP", "after", after)):
        x, y = np.transpose(line)
        series.append(Series(name, x / SIZES[across], y / SIZES[up], look, "line and dots"))
    return Chart(title, Axis(unit=across), Axis(unit=up), series, half=True)


def _states(stages: Stages, units: Units) -> Table:
    """A column for bars, tendons or deflection is there only if some stage has such a figure."""
    top, soffit = ("face", "opposite") if stages.face == "top" else ("opposite", "face")
    every = {
        "moment": Column("Moment", 0, "0.0", "kNm"),
        "curvature": Column("Curvature", 0, "0.00", "1/km"),
        top: Column("Top", 0, "0.0", "MPa"),
        soffit: Column("Soffit", 0, "0.0", "MPa"),
        "bars": Column("Bars", 0, "0", "MPa"),
        "tendons": Column("Tendons", 0, "0", "MPa"),
        "frp": Column("FRP", 0, "0", "MPa"),
        "deflection": Column("Deflection", 0, "0.0", "mm"),
    }
    states = stages.before.stages + stages.after.stages
    columns = {
        f: c for f, c in every.items() if f == "face" or any(getattr(s, f) is not None for s in states)
    }

    def entry(stage: Stage, field: str) -> Entry:
        if (value := getattr(stage, field)) is None:
            return "cracked" if field == "face" else None
        column = columns[field]
        # Concrete stresses are small in ksi, so they keep two decimals there.
        return Cell(value / SIZES[column.unit], number="0.00" * (units.us and field in (top, soffit)))

    table = Table([Column("Stage"), *columns.values()])
    for heading, history in (("As it stands", stages.before), ("With the FRP", stages.after)):
        table.insert(Heading(heading))
        for stage in history.stages:
            table.add(_NAMES[stage.name], *(entry(stage, field) for field in columns))
    return table


def _failure(history: History) -> dict[str, Text]:
    def ratio(value: float | None) -> str:
        return "no steel yields first" if value is None else trimmed(value)

    found: dict[str, Text] = {
        "How the section fails": _MODES[history.mode],
        "Curvature at failure / at yield": ratio(history.ductility),
    }
    if span := history.span:
        at_limit = (
            "not on the curve" if span.at_limit is None else say("stages-load", load=span.at_limit, x=None)
        )
        found["The span fails under"] = say("stages-load", load=span.line[-1][1], x=span.weakest)
        found["Deflection at failure / at yield"] = ratio(span.ductility)
        found["Load at a sag of span/250"] = at_limit
        found["Energy up to failure"] = say("stages-energy", energy=span.energy)
    return found


def _history(history: History) -> Record:
    def state(stage: Stage) -> Record:
        figures = asdict(stage)
        found = {"name": figures.pop("name")}
        for key, value in figures.items():
            unit, size = _JSON_UNITS.get(key, ("MPa", 1.0))
            found[f"{key}_{unit}"] = number(value, size)
        return found

    span = history.span and {
        "deflection_mm": [deflection for deflection, _ in history.span.line],
        "load_kN_per_m": [load for _, load in history.span.line],
        "fails_at_mm": history.span.weakest,
        "load_at_span_over_250_kN_per_m": history.span.at_limit,
        "ductility": history.span.ductility,
        "energy_kNm": history.span.energy / 1e6,
    }
    states = list(map(state, history.stages))
    return {"states": states, "mode": history.mode, "ductility": history.ductility, "span": span}
