"""The soffit or the top face, seen square on."""

from dataclasses import dataclass

from optimizer.model.member import Member, Surface
from optimizer.reports.render import Drawing, Point
from optimizer.reports.render.drawing import LEFT


@dataclass(frozen=True)
class Plan:
    """From positions, and distances from the face's middle, to pixels. It lines up with an elevation."""

    member: Member
    face: Surface
    across: float
    down: float

    @property
    def width(self) -> float:
        return self.member.face_width(self.face)

    def at(self, x: float, y: float) -> Point:
        return LEFT + x * self.across, y * self.down

    def rectangle(self, start: float, end: float, middle: float, width: float) -> list[Point]:
        near, far = middle - width / 2, middle + width / 2
        return [self.at(start, near), self.at(end, near), self.at(end, far), self.at(start, far)]

    def concrete(self, drawing: Drawing) -> None:
        """With the supports, the keep-outs, and on the soffit the edges of haunches."""
        member, width = self.member, self.width
        drawing.polygon("concrete", *self.rectangle(0, member.length, 0, width))
        for x, bearing in member.supports:
            look = "jack" if self.face == "top" else "support"
            drawing.polygon(look, *self.rectangle(x - bearing / 2, x + bearing / 2, 0, width))
        for keep_out in (k for k in member.keep_outs if k.surface == self.face):
            closed = width if keep_out.width is None else keep_out.width
            drawing.polygon("support", *self.rectangle(keep_out.start, keep_out.end, 0, closed))
        corners = {
            x for haunch in member.haunches for x in (haunch.start, haunch.end) if self.face == "soffit"
        }
        drawing.lines("thin", ([self.at(x, -width / 2), self.at(x, width / 2)] for x in sorted(corners)))
