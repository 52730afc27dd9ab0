"""A member's cross-section as the kernel sees it."""

from optimizer.mechanics.laws import Trapezoid
from optimizer.model.arrays import Num
from optimizer.model.member import Section


def outline(section: Section, height: Num, *, upside_down: bool = False) -> tuple[Trapezoid, ...]:
    web, flange, h_f = section.width, section.flange_width, section.flange_thickness
    if section.shape != "tee":
        return (Trapezoid(0.0, height, web, web),)
    if upside_down:
        return Trapezoid(0.0, height - h_f, web, web), Trapezoid(height - h_f, height, flange, flange)
    return Trapezoid(0.0, h_f, flange, flange), Trapezoid(h_f, height, web, web)
