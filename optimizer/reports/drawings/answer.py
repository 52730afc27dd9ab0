"""What `drawings` says it has drawn, or why it has drawn nothing."""

from optimizer.messages import Text, Units, say
from optimizer.model.results.findings import Findings
from optimizer.reports import drawings
from optimizer.reports.design.checks import named_outcome
from optimizer.reports.drawings.pieces import pieces
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.records import Record, number
from optimizer.reports.render import terminal


def can_be_built(findings: Findings) -> bool:
    return any(design.parts and design.passed for design in findings.designs[:1])


def files(findings: Findings) -> dict[str, bytes]:
    """None of a design that fails: a drawing reads as something to build."""
    if not can_be_built(findings):
        return {}
    return drawings.files(kind_of(findings.scenario).sheets(findings, Units.named(findings.scenario.units)))


def lines(findings: Findings) -> list[Text]:
    if can_be_built(findings):
        drawn = pieces(findings)
        count = sum(piece.cut.pieces for piece in drawn)
        return [say("drawings-made", pieces=count, marks=[piece.mark for piece in drawn])]
    if not findings.designs:
        return [say("drawings-no-design")]
    if findings.works:
        return [say("drawings-no-frp")]
    return [say("drawings-design-fails", check=named_outcome(findings.designs[0].governing))]


def show(findings: Findings) -> None:
    terminal.show_lines(*lines(findings), units=Units.named(findings.scenario.units))


def record(findings: Findings) -> Record:
    listed = [
        {
            "mark": piece.mark,
            "product": piece.cut.product.name,
            "width_mm": number(piece.cut.width),
            "length_mm": number(piece.length),
            "pieces": piece.cut.pieces,
        }
        for piece in (pieces(findings) if can_be_built(findings) else ())
    ]
    return {"status": findings.status, "pieces": listed}
