"""What a column's result rests on, and what it leaves out."""

from collections.abc import Iterator, Sequence

from optimizer.checks import notes
from optimizer.members.column.analysis import ColumnAnalysis
from optimizer.messages import Text, say
from optimizer.model.design import Part
from optimizer.model.results.findings import NotChecked


def warnings(analysis: ColumnAnalysis, parts: Sequence[Part]) -> Iterator[Text]:
    column, cover = analysis.column, analysis.column.section.cover
    yield say("column-rules-untested")
    yield from analysis.scenario.warnings
    yield from analysis.rules.warnings(analysis.bendings("uls")[0])
    if not column.braced:
        yield say("column-sways", length=column.effective_length)
    if not column.stirrups:
        yield say("column-has-no-ties")
    for jacket in parts:
        if column.damage:
            yield say("column-corrosion-hidden")
        if cover and jacket.corner_radius > cover + 1.0:
            yield say("column-radius-beyond-cover", radius=jacket.corner_radius, cover=cover)
    yield from notes.product_warnings(parts)


def assumptions(analysis: ColumnAnalysis, parts: Sequence[Part]) -> Iterator[Text]:
    column = analysis.column
    yield from notes.combinations_used(analysis.scenario, analysis.combinations)
    yield say("column-combinations", given=bool(analysis.scenario.demands))
    if analysis.rules.second_order:
        yield say(
            "column-lengths",
            length=column.effective_length,
            sideways=column.sideways_length,
            braced=column.braced,
        )
    yield from analysis.rules.assumptions()
    if len(analysis.bendings("uls")) > 2 and any(len({d for _, d in group}) == 1 for group in column.places):
        yield say("column-bars-spread")
    if column.damage:
        yield say("column-worst-corrosion")
    if parts:
        yield say("column-jacket-laid", lap=column.lap)
    yield from notes.common_assumptions(analysis.scenario, parts)


def not_checked(analysis: ColumnAnalysis, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
    scenario = analysis.scenario
    subjects = ["earthquake", "impact", "lap-splices", "footings", "torsion", "sideways-shear", "aashto-frp"]
    subjects += ["fire"] * (scenario.fire is None) + ["fire-protection"] * scenario.protected
    subjects += ["substrate"] * bool(parts)
    return (*analysis.code.switched_off("second_order"), *notes.unchecked(*subjects))
