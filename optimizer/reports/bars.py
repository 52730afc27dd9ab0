"""The bars of a new member in words and in section."""

from collections.abc import Sequence

from markupsafe import Markup

from optimizer.model.bars import layer_pitch
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.reports.figures import counted, significant, stretch, trimmed
from optimizer.reports.svg import Canvas
from optimizer.reports.units import Units


def depths(part: Part) -> list[float]:
    """Of each layer from the top face, where the member has its usual height."""
    assert part.depth is not None
    inward = 1 if part.face == "top" else -1
    return [part.depth + inward * k * layer_pitch(part.product) for k in range(part.layers)]


def describe(part: Part, product: str) -> str:
    noun = "tendon" if part.prestrain else "bar"
    pieces = counted(part.count * part.layers, noun)
    words = [f"{'Top' if part.face == 'top' else 'Bottom'}: {pieces} of {product}"]
    words.append(f"diameter {trimmed(part.width, 2)} mm")
    if part.layers > 1:
        words.append(f"in {part.layers} layers of {part.count} each")
    if part.count > 1:
        words.append(f"{trimmed(part.gap)} mm apart in the clear")
    outer = f"centred {trimmed(depths(part)[0])} mm below the top face"
    pitch = f"{trimmed(layer_pitch(part.product))} mm centres"
    words.append(f"the outer layer {outer} and the others at {pitch}" if part.layers > 1 else outer)
    words.append(stretch(part.start, part.end))
    if part.prestrain:
        force = part.prestrain * part.product.modulus * part.product.area
        words.append(f"straight, each jacked to {significant(force / 1e3)} kN before casting")
    return ", ".join(words)


def section(member: Member, parts: Sequence[Part], units: Units) -> Markup:
    """At the usual height, with every bar."""
    shape = member.section
    corners = [(float(depth), width) for depth, width in shape.corners(shape.height)]
    widest = max(width for _, width in corners)
    scale, canvas, top = min(260 / widest, 200 / shape.height), Canvas(), 24.0

    def left(width: float) -> float:
        return 160 - scale * (widest if shape.one_sided else width) / 2

    lefts = [(left(width), top + scale * depth) for depth, width in corners]
    rights = [(left(width) + scale * width, top + scale * depth) for depth, width in corners]
    canvas.shape("concrete", *lefts, *rights[::-1])
    for part in (part for part in parts if part.product.technique == "rebar"):
        face, centres = member.face_width(part.face), part.width + part.gap
        first = left(face) + scale * (face - (part.count - 1) * centres) / 2
        for depth in depths(part):
            for k in range(part.count):
                canvas.dot(
                    "anchor rebar",
                    first + scale * k * centres,
                    top + scale * depth,
                    max(scale * part.width / 2, 1.5),
                )
    (x, bottom), soffit = lefts[-1], corners[-1][1]
    canvas.text(x + scale * soffit / 2, bottom + 16, units.size(soffit))
    canvas.text(
        x + scale * soffit + 8, bottom - 0.3 * scale * shape.height, f"h {units.size(shape.height)}", "start"
    )
    if shape.flange_width:
        canvas.text(160, top - 8, f"{units.size(shape.flange_width)} × {units.size(shape.flange_thickness)}")
    return canvas.markup(340, bottom + 24, "Section")
