"""Each piece in words, its setting-out, and the tables of anchors, stressing and keep-outs."""

from collections.abc import Iterator

from optimizer.costing.quantities import LAP
from optimizer.messages.numbers import trimmed
from optimizer.model.clamping import holders
from optimizer.model.design import Part
from optimizer.reports.design.parts import layer_depths
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.contents import Schedule
from optimizer.reports.drawings.pieces import Piece
from optimizer.reports.figures import counted
from optimizer.reports.member.drawings import positions

_FACES = {"soffit": "the soffit", "top": "the top face", "sides": "each side of the web"}


def described(job: Job, piece: Piece) -> str:
    """What it is and where it goes, with the sum that gives its number of pieces."""
    part, paper, grooved = piece.part, job.paper, piece.part.product.technique == "nsm"
    if job.is_new:
        return f"Straight {'top' if part.face == 'top' else 'bottom'} bars, layer {piece.ply + 1} from the face"
    if part.role == "flexure":
        ply = f", ply {piece.ply + 1} from the concrete" * (part.layers > 1 or piece.ply > 0)
        return f"{'In grooves in' if grooved else 'On'} {_FACES[part.face]}, fibres along the member{ply}"
    noun = {"u-wrap": "U-wrap", "full-wrap": "full wrap"}.get(part.face, "groove" if grooved else "strip")
    words = counted(part.count, noun) + " × 2 sides" * (part.face == "sides")
    words += f" × {part.layers} plies" * (part.layers > 1)
    words += ", clamping an end" * (part.role == "anchorage")
    if part.face == "full-wrap":
        return f"{words}, each ply closed by a lap of {paper.fine(LAP)} on top"
    return f"{words}, from the soffit up to the {'flange' if job.member.section.flange_thickness else 'top'}"


def setting_out_table(job: Job) -> Schedule:
    member, paper, rows = job.member, job.paper, []
    for piece in job.pieces:
        part = piece.part
        if part.role != "flexure" and any(row[0] == job.mark_of(part) for row in rows):
            continue
        ends = (piece.start, piece.end)
        rows.append(
            [
                piece.mark if part.role == "flexure" else job.mark_of(part),
                *(setting_out.in_words(member, x, paper) for x in ends),
                " to ".join(map(paper.units.length, ends)),
                _across(job, piece) if part.role == "flexure" else _along(job, part),
                _ends(job, piece),
            ]
        )
    note = "Left and right are as in the elevation. The fourth column is the calculation's own measure, from "
    note += "the free left end." if member.ends[0] == "free" else "the centre line of support A."
    return Schedule("Setting-out", ["Mark", "Starts", "Ends", "From the left end", "Layout", "Ends held by"], rows, note)


def _across(job: Job, piece: Piece) -> str:
    part, length = piece.part, job.paper.length
    if part.face == "sides":
        return f"Lower edge {length(positions.above_soffit(job.member, part) - part.width / 2)} above the soffit"
    width = positions.footprint(part)
    words = "One, on the centre line" if part.count == 1 else f"{part.count}, symmetric about the centre line"
    if part.count > 1 + bool(part.middle_gap):
        words += f", at {length(width + part.gap)} centres" if part.gap else ", edge to edge"
    if part.middle_gap:
        words += f", the middle two at {length(width + part.middle_gap)} centres"
    if job.is_new:
        words += f"; centres {length(layer_depths(part)[piece.ply])} below the top"
    return words


def _along(job: Job, part: Part) -> str:
    length, strips = job.paper.length, positions.strips(part)
    (left, right), last = strips[0], strips[-1]
    if part.product.technique == "nsm":
        words = f"First groove's centre {setting_out.in_words(job.member, (left + right) / 2, job.paper)}"
    else:
        words = f"First strip's left edge {setting_out.in_words(job.member, left, job.paper)}"
    if part.count > 1:
        words += f", then at {length(part.spacing)} centres" if part.gap else ", then edge to edge"
    if part.product.technique == "sheet" and (kept := (last[1] - last[0]) * _sine(part)) < part.width - 1:
        words += f"; trim the last to {length(kept)} wide"
    if not (lean := positions.lean(job.member, part)):
        return f"{words}; upright"
    return f"{words}, at mid-height of the web; {trimmed(part.angle)}° to the axis, rising to the {'left' if lean > 0 else 'right'}"


def _sine(part: Part) -> float:
    return (positions.footprint(part) + part.gap) / part.spacing


def _ends(job: Job, piece: Piece) -> str:
    part = piece.part
    if part.role != "flexure":
        return "Lap" if part.face == "full-wrap" else "Anchors" if "mechanical" in part.anchorage else "Bond"
    if (piece.start, piece.end) != (part.start, part.end):
        return "Bond"
    words = []
    for anchorage, inward in zip(part.anchorage, (1, -1), strict=True):
        reach = min(job.member.section.height, part.length / 2)
        wraps = ", ".join(job.mark_of(holder.wrap) for holder in holders(part, inward, job.parts, reach))
        held = f"Wrap {wraps}" if anchorage == "u-wrap" and wraps else "Bond"
        words.append("Anchor" if anchorage == "mechanical" else held)
    return words[0] if words[0] == words[1] else f"Left: {words[0]}. Right: {words[1]}"


def special_work(job: Job) -> Iterator[Schedule]:
    yield _anchors(job)
    yield _stressing(job)
    yield _keep_outs(job)


def _anchors(job: Job) -> Schedule:
    rows = []
    for name, priced in zip(job.marked, job.findings.designs[0].parts, strict=True):
        if count := int(priced.quantities.anchors):
            where = "At the ends named in the setting-out" if priced.part.role == "flexure" else "At each free end of each strip"
            rows.append([name, "Mechanical, by a specialist", str(count), where])
    return Schedule("Anchors", ["For", "Kind", "On one member", "Where"], rows)


def _stressing(job: Job) -> Schedule:
    paper, rows = job.paper, []
    for name, part in job.marked.items():
        if not part.prestrain:
            continue
        force = part.product.modulus * part.layout.area.item() / (part.count * part.layers) * part.prestrain
        held, room = "Casting bed", "Beyond the member"
        if system := part.system:
            held = f"{system.name}, {paper.length(system.length)} long at each end" + " (assumed)" * system.assumed
        if jack := positions.jack(job.member, part):
            room = f"{paper.length(jack[1] - jack[0])} beyond the {'left' if jack[0] < part.start else 'right'} end"
        against = "The member" if part.tensioning == "member" else "A separate frame"
        stretch = f"{paper.units.size(part.prestrain * part.length)} over {paper.length(part.length)}"
        stretch = stretch.replace(" over", '" over') if paper.units.us else stretch
        strain = f"{trimmed(100 * part.prestrain, 3)} %"
        rows.append([name, paper.quantity(force / 1e3, "kN"), strain, stretch, against, held, room])
    headers = ["Mark", "Force in each", "Strain", "Elongation", "Jack against", "Anchorage", "Room for the jack"]
    return Schedule("Stressing", headers, rows, "Figures are before release. Record the force and the elongation of each.")


def _keep_outs(job: Job) -> Schedule:
    rows = [
        [
            f"K{number}",
            keep_out.name,
            _FACES[keep_out.surface].capitalize(),
            *(setting_out.in_words(job.member, x, job.paper) for x in (keep_out.start, keep_out.end)),
            "All" if keep_out.width is None else f"{job.paper.length(keep_out.width)} about the centre line",
        ]
        for number, keep_out in enumerate(job.member.keep_outs, 1)
    ]
    return Schedule("Keep free of FRP", ["Mark", "What", "Face", "Starts", "Ends", "Width"], rows)
