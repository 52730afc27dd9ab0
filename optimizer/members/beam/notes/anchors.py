"""What a result with anchors rests on, and the strips of a given design that do not come out whole."""

from collections.abc import Iterator, Sequence

from optimizer.members.beam import placing, specialist
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, say
from optimizer.model import strips
from optimizer.model.conditions import needs_specialist
from optimizer.model.design import Part


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    if any(part.anchors for part in parts):
        yield say("fibre-anchors-from-studies")
    for part in (part for part in parts if part.face == "sides"):
        if part.system and (below := _below(analysis, part)) < part.system.beside:
            yield say(
                "side-plates-off-centre", product=part.product.name, below=below, beside=part.system.beside
            )
    for part in (part for part in parts if part.role == "shear"):
        if part.anchors and (stiffness := analysis.code.anchored_wrap_stiffness):
            yield say("fibre-anchors-beyond-aci", stiffness=stiffness)
        if part.anchors and _hogs(analysis, part):
            yield say("fibre-anchors-under-hogging", start=part.start, end=part.end)
        if part.face == "u-wrap" and not part.layout.anchored and _hogs(analysis, part):
            yield say("open-wraps-under-hogging", start=part.start, end=part.end)
        for anchor in specialist.anchors(analysis, part, parts)[:1] if needs_specialist(part) else ():
            yield say("wrap-anchors-not-sized", product=part.product.name, force=anchor.force)
        if part.gap and placing.can_be_trimmed(part) and (overrun := strips.overrun(part)):
            yield say(
                "last-strip-trimmed",
                start=part.start,
                end=part.end,
                product=part.product.name,
                count=part.count,
                needed=part.length + overrun,
            )


def _below(analysis: BeamAnalysis, part: Part) -> float:
    """The concrete between a strip on the side and the soffit."""
    height = analysis.sections["soffit"].h
    depth = analysis.code.detailing.side_depth(part.layout, height, analysis.member)
    return float((height - depth).min()) - part.width / 2


def _hogs(analysis: BeamAnalysis, part: Part) -> bool:
    top = analysis.sections["top"]
    return bool((top.forces("uls").M[(part.start < top.x) & (top.x < part.end)] > 0).any())


def assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    for part in parts:
        for anchor in specialist.anchors(analysis, part, parts):
            yield say(
                "specialist-anchor",
                count=anchor.count,
                product=part.product.name,
                start=anchor.start,
                end=anchor.end,
                force=anchor.force,
                service=anchor.service_force,
                length=anchor.length,
                width=anchor.width,
                embedment=anchor.embedment or None,
                room=anchor.jack_room or None,
            )
