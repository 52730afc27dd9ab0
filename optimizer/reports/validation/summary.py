"""The statistics of test/predicted on screen, and with their charts as validation.html and validation.png."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from optimizer.messages import say
from optimizer.model.laboratory import ValidationFindings
from optimizer.reports.render import (
    Axis,
    Block,
    Chart,
    Column,
    Document,
    Gap,
    Group,
    Heading,
    Series,
    Statement,
    Table,
    page,
    picture,
    terminal,
)

TESTS = {
    "flexure": "beams strengthened in flexure",
    "shear": "beams strengthened in shear",
    "bond": "lap-shear tests",
    "frp-bars": "beams with FRP bars",
}
_SUBSETS = {
    "without_doubtful": "without those below the bare beam",
    "with_end_check": "with the check of unclamped ends",
    "frp_share": "the FRP's share alone",
}
_MOST_GROUPS = 6
"""With more modes or schemes than this, their tests share one chart."""


def lines(findings: ValidationFindings) -> list[str]:
    overall, total = findings.overall, len(findings.records.rows)
    count = f"{total}" if overall.count == total else f"{overall.count} of {total}"
    scatter = "" if overall.cov is None else f" and a COV of {overall.cov:.3f}"
    return [
        f"{count} {TESTS[findings.records.kind]}: test/predicted has a mean of {overall.mean:.3f}{scatter}; "
        f"{100 * overall.over_predicted:.1f} % failed below the prediction."
    ]


def show(findings: ValidationFindings) -> None:
    terminal.show(Document("", list(_summary(findings))))


def render(findings: ValidationFindings) -> bytes:
    note = Statement("The tests in the shaded part of a chart failed below the prediction.", "note")
    blocks = [*_summary(findings), Group(list(_charts(findings)), "row"), note]
    return page.render(Document(Path(findings.records.source).name, blocks))


def as_picture(findings: ValidationFindings) -> bytes:
    title = f"{Path(findings.records.source).name}. {findings.title}\n{lines(findings)[0]}"
    return picture.render(title, list(_charts(findings)))


def _summary(findings: ValidationFindings) -> Iterator[Block]:
    groups = {"all": findings.overall} | {_SUBSETS[key]: value for key, value in findings.subsets.items()}
    for name in ("mode", "scheme", "size"):
        groups |= {f"{name}: {label}": value for label, value in findings.splits.get(name, {}).items()}
    has_modes = findings.overall.mode_hit_rate is not None
    ratios = [Column(header, number="0.000") for header in ("Mean", "COV", "Median", "Least")]
    shares = [Column(header, number="0.0%") for header in ("Below", *["Mode right"] * has_modes)]
    table = Table([Column("Tests"), Column("Count", number="0"), *ratios, *shares])
    for label, s in groups.items():
        table.add(
            label, s.count, s.mean, s.cov, s.median, s.least, s.over_predicted, *[s.mode_hit_rate] * has_modes
        )
    yield from (Heading(findings.title, 1), Statement(lines(findings)[0]), Gap(), table, Gap())
    for reason, count in findings.not_predicted.items():
        yield Statement(
            say("validation-not-predicted", count=count, reason=reason), "caution", "Not predicted"
        )
    yield from (Statement(note, label="Assumed") for note in findings.records.notes)


def _charts(findings: ValidationFindings) -> Iterator[Chart]:
    records = findings.records
    rows = [(row, ratio) for row, ratio in zip(records.rows, findings.ratios, strict=True) if ratio]
    tests, ratios, sizes = np.array(
        [(row.measured / records.scale, ratio, row.size[1]) for row, ratio in rows]
    ).T
    most = 1.05 * max(tests.max(), (tests / ratios).max())
    unsafe = Series("", [0, most, most], [0, most, 0], "lacking", "area")
    axes = (Axis(name, records.unit, limits=(0, most)) for name in ("Predicted", "Test"))
    yield Chart(
        "Test against prediction",
        next(axes),
        next(axes),
        [unsafe, Series("", tests / ratios, tests, style="dots")],
        half=True,
    )

    def of_ratios(title: str, across: str, unit: str, end: float, dots: Series) -> Chart:
        below = Series("", [0, end, end, 0], [0, 0, 1, 1], "lacking", "area")
        up = Axis("Test/predicted", limits=(0, max(1.05 * ratios.max(), 1.5)))
        return Chart(title, Axis(across, unit, limits=(0, end)), up, [below, dots], half=True)

    shares = 100 * (np.arange(len(ratios)) + 0.5) / len(ratios)
    yield of_ratios(
        "Distribution", "Tests below this ratio", "%", 100, Series("", shares, np.sort(ratios), style="dots")
    )
    groups = np.array([row.mode or row.labels.get("scheme", "") for row, _ in rows])
    groups = groups if len(set(groups)) <= _MOST_GROUPS else np.full(len(rows), "")
    for name in sorted(set(groups)):
        dots = Series("", sizes[groups == name], ratios[groups == name], style="dots")
        yield of_ratios(
            f"By size{': ' * bool(name)}{name}", rows[0][0].size[0], "mm", 1.05 * sizes.max(), dots
        )
