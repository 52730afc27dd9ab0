"""The sheet's size, its standard scales, and lengths as a site reads them."""

import math
from dataclasses import dataclass
from fractions import Fraction

from optimizer.messages import Units
from optimizer.messages.numbers import trimmed
from optimizer.reports.render import Drawing

PIXEL = 0.25
"""In mm on paper."""
INCH = 25.4
_SI_SCALES = (1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 125, 150, 200, 250, 300, 400, 500)
_US_SCALES = (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 240, 384, 480)


@dataclass(frozen=True)
class Paper:
    """A3, or 11 × 17 in for a job in US units."""

    units: Units

    @property
    def name(self) -> str:
        return "11 × 17 in" if self.units.us else "A3"

    @property
    def size(self) -> tuple[float, float]:
        """In mm."""
        return (17 * INCH, 11 * INCH) if self.units.us else (420.0, 297.0)

    @property
    def room(self) -> tuple[float, float]:
        """The pixels within the frame, above the title block."""
        width, height = self.size
        return (width - 28) / PIXEL, (height - 48) / PIXEL

    def scale_for(self, across: float, down: float, room: tuple[float, float]) -> float:
        """The mm for a pixel at the largest standard scale at which these sizes fit so many pixels."""
        least = max(across / room[0], down / room[1]) / PIXEL
        ratios = _US_SCALES if self.units.us else _SI_SCALES
        return PIXEL * next((ratio for ratio in ratios if ratio >= least), 100 * math.ceil(least / 100))

    def scale_of(self, view: Drawing) -> str:
        if not (ratio := round(view.scale / PIXEL)):
            return "not to scale"
        words = f"{_inches(Fraction(12, ratio))} = 1'-0\"" if self.units.us else f"1:{ratio}"
        return words + " along the member, enlarged across it" * bool(view.to_scale)

    def length(self, millimetres: float) -> str:
        """In whole mm, unless it ends in a half; or in feet and inches, with inches alone under a foot."""
        if not self.units.us:
            return trimmed(millimetres, int(abs(millimetres % 1 - 0.5) < 0.01))
        sixteenths = round(16 * millimetres / INCH)
        return _inches(Fraction(sixteenths, 16)) if sixteenths < 16 * 12 else self.units.position(millimetres)

    def fine(self, millimetres: float) -> str:
        """A least size, such as a groove's: up to the next half mm or sixteenth of an inch."""
        if not self.units.us:
            return f"{math.ceil(2 * millimetres - 1e-6) / 2:g}"
        return _inches(Fraction(math.ceil(16 * millimetres / INCH - 1e-6), 16))

    def product_size(self, millimetres: float) -> str:
        """As a data sheet gives it. A roll of 610 mm is sold as 24 in."""
        if self.units.us and millimetres > 100 and abs(math.remainder(millimetres, INCH)) < 0.5:
            millimetres -= math.remainder(millimetres, INCH)
        return (
            f'{trimmed(millimetres / INCH, 4 if millimetres < 1 else 3)}"'
            if self.units.us
            else trimmed(millimetres, 3)
        )

    def in_text(self, figure: str) -> str:
        """One of these lengths within a sentence, where mm are named."""
        return figure if self.units.us else f"{figure} mm"

    def either(self, si: str, us: str) -> str:
        """A limit that is a round figure in each system."""
        return us if self.units.us else si

    def quantity(self, value: float, unit: str) -> str:
        return f"{self.units.number(value, unit)} {self.units.name(unit)}"


def _inches(size: Fraction) -> str:
    return (" ".join(str(figure) for figure in divmod(size, 1) if figure) or "0") + '"'
