"""Dimensions and marks that keep clear of each other. All figures are in pixels."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise

from optimizer.reports.render import Drawing, Point
from optimizer.reports.render.drawing import Dimension, Label, text_width

_CLEAR = 6.0


@dataclass
class Rows:
    """Rows of level dimensions, `pitch` apart beyond `level`: below it, or with a negative pitch above it."""

    drawing: Drawing
    level: float
    pitch: float = 34.0
    _taken: list[tuple[int, float, float]] = field(default_factory=list)

    @property
    def last(self) -> float:
        """The level of the outermost row."""
        return self.level + self.pitch * max((row for row, _, _ in self._taken), default=0)

    def chain(
        self, points: Sequence[float], texts: Sequence[str], foot: float, looks: Sequence[str] = ()
    ) -> None:
        """Dimensions end to end, in the first row that has room. Their witness lines start at the level `foot`."""
        labels = _labels(points, texts)
        left = min(points[0], *(label.box[0] for label in labels)) - _CLEAR
        right = max(points[-1], *(label.box[2] for label in labels)) + _CLEAR
        row = next(
            n for n in count(1) if not any(r == n and left < b and a < right for r, a, b in self._taken)
        )
        self._taken.append((row, left, right))
        level = self.level + self.pitch * row
        for (start, end), label, look in zip(
            pairwise(points), labels, looks or [""] * len(labels), strict=True
        ):
            placed = label._replace(at=(label.at[0], level + label.at[1]))
            self.drawing.shapes.append(Dimension(look or "thin", (start, foot), (end, foot), level, placed))


def _labels(points: Sequence[float], texts: Sequence[str]) -> list[Label]:
    """Above its line where there is room; else beyond the end of the chain, or below the line."""
    steps = list(pairwise(points))
    labels = [Label(text, (sum(step) / 2, -4.0), "middle") for text, step in zip(texts, steps, strict=True)]
    tight = [
        k for k, (start, end) in enumerate(steps) if text_width(texts[k]) + 4 > end - start and len(steps) > 1
    ]
    above, free = [label.box for k, label in enumerate(labels) if k not in tight], -float("inf")
    for k in sorted(tight, key=lambda k: k in (0, len(steps) - 1)):
        left, _, right, _ = labels[k].box
        half, at = (right - left) / 2, labels[k].at
        if k == 0:
            at = min([points[0], *(box[0] for box in above)]) - half - _CLEAR, -4.0
        elif k == len(steps) - 1:
            at = max([points[-1], *(box[2] for box in above)]) + half + _CLEAR, -4.0
        elif any(left - _CLEAR < box[2] and box[0] < right + _CLEAR for box in above):
            at = max(at[0], free + half), 13.0
            free = at[0] + half + _CLEAR
        else:
            above.append(labels[k].box)
        labels[k] = labels[k]._replace(at=at)
    return labels


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Centres as near to those wanted as leaves things of these sizes apart. Each gives way to those before it."""
    placed, free = [0.0] * len(wanted), -float("inf")
    for k in sorted(range(len(wanted)), key=wanted.__getitem__):
        placed[k] = max(wanted[k], free + sizes[k] / 2)
        free = placed[k] + sizes[k] / 2
    return placed


def heights(
    drawing: Drawing, levels: Sequence[float], texts: Sequence[str], foot: float, line: float
) -> None:
    """A chain of upright dimensions at `line`, with the figures on the side away from `foot`."""
    side, anchor = (1, "start") if line > foot else (-1, "end")
    middles = spread([(top + bottom) / 2 for top, bottom in pairwise(levels)], [14.0] * len(texts))
    for (top, bottom), text, middle in zip(pairwise(levels), texts, middles, strict=True):
        label = Label(text, (line + side * _CLEAR, middle + 4), anchor)
        drawing.shapes.append(Dimension("thin", (foot, top), (foot, bottom), line, label, upright=True))


def tags_above(drawing: Drawing, tags: Sequence[tuple[str, Point]], level: float) -> None:
    """Words in one row, each with a leader down to its point."""
    centres = spread([x + 10 for _, (x, _) in tags], [1.15 * text_width(text) + 14 for text, _ in tags])
    for (text, point), x in zip(tags, centres, strict=True):
        drawing.text(x, level, text, look="mark")
        _leader(drawing, (x, level + 3), point)


def tags_beside(drawing: Drawing, tags: Sequence[tuple[str, Point]], left: float) -> None:
    """Words in one column, each with a leader back to its point."""
    for (text, point), y in zip(
        tags, spread([y - 12 for _, (_, y) in tags], [16.0] * len(tags)), strict=True
    ):
        drawing.text(left, y + 4, text, "start")
        _leader(drawing, (left - 3, y), point)


def _leader(drawing: Drawing, start: Point, end: Point) -> None:
    drawing.line("leader", start, end)
    drawing.dot("anchor leader", *end, 1.2)
