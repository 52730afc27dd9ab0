"""Each piece in words, its setting-out, and what is kept free of FRP."""

from optimizer.messages.numbers import trimmed
from optimizer.model.clamping import holders
from optimizer.model.design import Part
from optimizer.model.strips import lean, strip_edges
from optimizer.reports.design.parts import layer_depths
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.contents import Schedule
from optimizer.reports.drawings.pieces import Piece
from optimizer.reports.figures import counted
from optimizer.reports.member.drawings import positions

_ANCHORS = {"mechanical": "Specialist's anchors", "fibre": "Fibre anchors"}
_FACES = {"soffit": "the soffit", "top": "the top face", "sides": "each side of the web"}


def strips_in_words(part: Part) -> str:
    """How many a shear part or a clamp has."""
    noun = {"u-wrap": "U-wrap", "full-wrap": "full wrap"}.get(part.face, "strip" if part.plies else "groove")
    return counted(part.count, noun) + " × 2 sides" * (part.face == "sides")


def described(job: Job, piece: Piece) -> str:
    """What it is and where it goes, with the sum that gives its number of pieces."""
    part, paper, grooved = piece.part, job.paper, piece.part.product.technique == "nsm"
    if job.is_new:
        return (
            f"Straight {'top' if part.face == 'top' else 'bottom'} bars, layer {piece.ply + 1} from the face"
        )
    if part.role == "flexure":
        ply = f", ply {piece.ply + 1} from the concrete" * (part.layers > 1 or piece.ply > 0)
        return f"{'In grooves in' if grooved else 'On'} {_FACES[part.face]}, fibres along the member{ply}"
    words = strips_in_words(part)
    words += " × 2 halves" * bool(piece.cut.lap) + f" × {part.layers} plies" * (part.layers > 1)
    words += ", as a clamp" * (part.role == "anchorage")
    if job.member.section.precast:
        height = paper.length(job.member.section.height - job.member.section.web_top)
        words += f", following the outline up to the top of the web, {height} above the soffit"
    elif part.face != "full-wrap":
        under = job.member.section.flange_thickness
        words += ", from the soffit up to " + (
            f"the flange, {paper.length(under)} below the top" if under else "the top"
        )
    if piece.cut.lap:
        faces = "the soffit" + " and of the top" * (part.face == "full-wrap")
        return f"{words}. The halves keep their slope, and lap {paper.length(job.member.lap)} at the middle of {faces}"
    return words + f", each ply closed by a lap of {paper.length(job.member.lap)} on top" * (
        part.face == "full-wrap"
    )


def setting_out_table(job: Job) -> Schedule:
    member, paper = job.member, job.paper
    rows: list[list[str]] = []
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
    return Schedule(
        "Setting-out", ["Mark", "Starts", "Ends", "From the left end", "Layout", "Ends held by"], rows, note
    )


def _across(job: Job, piece: Piece) -> str:
    part, length = piece.part, job.paper.length
    if part.face == "sides":
        return (
            f"Lower edge {length(positions.above_soffit(job.member, part) - part.width / 2)} above the soffit"
        )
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
    length, strips = job.paper.length, strip_edges(part)
    (left, right), last = strips[0], strips[-1]
    if part.product.technique == "nsm":
        words = f"First groove's centre {setting_out.in_words(job.member, (left + right) / 2, job.paper)}"
    else:
        words = f"First strip's left edge {setting_out.in_words(job.member, left, job.paper)}"
    if part.count > 1:
        words += f", then at {length(part.spacing)} centres" if part.gap else ", then edge to edge"
    if part.product.technique == "sheet" and (kept := (last[1] - last[0]) * _sine(part)) < part.width - 1:
        words += f"; trim the last to {length(kept)} wide"
    if not (slope := lean(part, job.member)):
        return f"{words}; upright"
    slant = f"{trimmed(part.angle)}° to the axis, rising to the {'left' if slope > 0 else 'right'}"
    return f"{words}, at mid-height of the web; {slant}"


def _sine(part: Part) -> float:
    return (positions.footprint(part) + part.gap) / part.spacing


def _ends(job: Job, piece: Piece) -> str:
    part = piece.part
    if part.role != "flexure":
        corners = "; specialist's anchors in the corners" * bool(positions.held_corners(job.member, part))
        return "Lap" if part.face == "full-wrap" else _ANCHORS.get(part.anchorage[0], "Bond") + corners
    if (piece.start, piece.end) != (part.start, part.end):
        return "Bond"
    words = []
    for anchorage, inward in zip(part.anchorage, (1, -1), strict=True):
        reach = min(job.member.section.height, part.length / 2)
        wraps = ", ".join(job.mark_of(holder.wrap) for holder in holders(part, inward, job.parts, reach))
        held = f"Wrap {wraps}" if anchorage == "u-wrap" and wraps else "Bond"
        words.append(_ANCHORS.get(anchorage, held))
    return words[0] if words[0] == words[1] else f"Left: {words[0]}. Right: {words[1]}"


def keep_outs(job: Job) -> Schedule:
    rows = [
        [
            f"K{number}",
            keep_out.name or "Not named",
            _FACES[keep_out.surface].capitalize(),
            *(setting_out.in_words(job.member, x, job.paper) for x in (keep_out.start, keep_out.end)),
            "All" if keep_out.width is None else f"{job.paper.length(keep_out.width)} about the centre line",
        ]
        for number, keep_out in enumerate(job.member.keep_outs, 1)
    ]
    return Schedule("Keep free of FRP", ["Mark", "What", "Face", "Starts", "Ends", "Width"], rows)
