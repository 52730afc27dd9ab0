"""What `drawings` says it has drawn, or why it has drawn nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.messages import Text, Units, say
from optimizer.model.results.findings import Findings
from optimizer.model.results.girders import each_girder
from optimizer.reports import drawings
from optimizer.reports.design.checks import named_outcome
from optimizer.reports.drawings.contents import Contents
from optimizer.reports.drawings.pieces import Piece, mark, parts_of, pieces
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.records import Record, number
from optimizer.reports.render import terminal


def can_be_built(findings: Findings) -> bool:
    return any(design.parts and design.passed for design in findings.designs[:1])


def files(findings: Findings) -> dict[str, bytes]:
    """None of a design that fails: a drawing reads as something to build."""
    if not can_be_built(findings):
        return {}
    kind, units = kind_of(findings.scenario), Units.named(findings.scenario.units)
    members = (each for _, each in _members(findings))
    return drawings.files(
        [_tied_to_report(sheets, each, findings) for each in members for sheets in kind.sheets(each, units)]
    )


def _tied_to_report(sheets: Contents, member: Findings, whole: Findings) -> Contents:
    """The report has one hash for a deck, and numbers the parts of all its girders in one run."""
    numbers = {id(part): number for number, part in enumerate(parts_of(whole), 1)}
    renumbered = [
        f"{mark(part, index)} is part {numbers[id(part)]}"
        for index, part in enumerate(parts_of(member))
        if numbers[id(part)] != index + 1
    ]
    first, *rest = sheets.schedules
    note = first.note + f" In the report's list, {', '.join(renumbered)}." * bool(renumbered)
    return replace(sheets, schedules=[replace(first, note=note), *rest], whole=whole.scenario)


def _members(findings: Findings) -> Iterator[tuple[str | None, Findings]]:
    """Of a deck, each kind of girder that gets FRP has sheets of its own."""
    for girder, each in each_girder(findings):
        if can_be_built(each):
            noun = "girders" if each.scenario.quantity > 1 else "girder"
            name = each.scenario.name + (f", {girder} {noun}" if girder else "")
            yield girder, replace(each, scenario=replace(each.scenario, name=name))


def lines(findings: Findings) -> list[Text]:
    if can_be_built(findings):
        return [_made(girder, pieces(each)) for girder, each in _members(findings)]
    if not findings.designs:
        return [say("drawings-no-design")]
    if findings.works:
        return [say("drawings-no-frp")]
    return [say("drawings-design-fails", check=named_outcome(findings.designs[0].governing))]


def _made(girder: str | None, drawn: Sequence[Piece]) -> Text:
    made = say(
        "drawings-made",
        pieces=sum(piece.cut.pieces for piece in drawn),
        marks=[piece.mark for piece in drawn],
    )
    return say("deck-of-girder", girder=girder, text=made) if girder else made


def show(findings: Findings) -> None:
    terminal.show_lines(*lines(findings), units=Units.named(findings.scenario.units))


def record(findings: Findings) -> Record:
    listed = [
        {
            "mark": piece.mark,
            "girder": girder,
            "product": piece.cut.product.name,
            "width_mm": number(piece.cut.width),
            "length_mm": number(piece.length),
            "pieces": piece.cut.pieces,
        }
        for girder, each in (_members(findings) if can_be_built(findings) else ())
        for piece in pieces(each)
    ]
    return {"status": findings.status, "pieces": listed}
