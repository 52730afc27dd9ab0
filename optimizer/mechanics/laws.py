"""What a section is made of, as plain data: concrete laws, layers and trapezoids.

N, mm and MPa; tension positive; depth from the top face.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from optimizer.model.arrays import Num

# Quadratic pieces that stand in for a parabola of another exponent. Ten keep stresses within 0.02 %.
_CURVE_PIECES = 10
# The edge of a stress block is a ramp this narrow, as a share of the crushing strain, so that it has a slope.
_BLOCK_RAMP = 1e-6


class Piece(NamedTuple):
    """Between two strains, stress = constant + linear * strain + quadratic * strain**2."""

    lowest: float
    highest: float
    constant: float
    linear: float = 0.0
    quadratic: float = 0.0


@dataclass(frozen=True)
class ConcreteLaw:
    """Stress against strain, zero outside its pieces. The two strains here are positive in compression."""

    name: str
    pieces: tuple[Piece, ...]
    crushing_strain: float = inf
    softening_strain: float = inf  # past it the stress falls


@dataclass(frozen=True)
class Layer:
    """Bars, a tendon or FRP, lumped at one depth. The concrete that it displaces is a void in the outline.

    Its strain is the section's at that depth plus `locked_strain`, and `strain_limit` bounds that sum.
    `bends` holds (tensile strain, modulus beyond it) in rising order; `yield_stress` caps them too.
    A layer with zero area is ignored, and so is its limit.
    """

    area: Num
    depth: Num
    modulus: Num
    yield_stress: Num = inf
    compression: Num | bool = True
    locked_strain: Num = 0.0
    strain_limit: Num = inf
    bends: tuple[tuple[Num, Num], ...] = ()

    @property
    def yield_strain(self) -> Num:
        return self.bends[0][0] if self.bends else self.yield_stress / self.modulus


@dataclass(frozen=True)
class Trapezoid:
    """Concrete between two depths. Zero thickness is allowed, and one negative width at both depths makes a void."""

    top: Num
    bottom: Num
    top_width: Num
    bottom_width: Num


@lru_cache(maxsize=64)
def linear(modulus: float, tension: bool = False) -> ConcreteLaw:
    """Elastic concrete that never crushes: cracked, or with `tension` uncracked."""
    _require_positive(modulus=modulus)
    name = "linear, uncracked" if tension else "linear, cracked"
    return ConcreteLaw(name, (Piece(-inf, inf if tension else 0.0, 0.0, modulus),))


@lru_cache(maxsize=64)
def parabola_rectangle(
    strength: float, peak_strain: float, crushing_strain: float, exponent: float = 2.0, tension: bool = False
) -> ConcreteLaw:
    """f (1 - (1 - strain / peak) ** exponent), then constant. `tension` continues the initial slope."""
    _require_positive(
        strength=strength, peak_strain=peak_strain, crushing_strain=crushing_strain, exponent=exponent
    )
    if exponent < 1:
        raise ValueError(f"exponent must be at least 1, not {exponent}")
    count = 1 if exponent in (1, 2) else _CURVE_PIECES
    # Pieces crowd towards the peak, where the curve bends sharply, and towards zero, where stress is small.
    knots = [index**2 * (3 * count - 2 * index) / count**3 for index in range(count + 1)]
    pieces = [Piece(-inf, -peak_strain, -strength)]
    pieces += [_power_piece(strength, peak_strain, exponent, *ends) for ends in pairwise(knots)]
    if tension:
        pieces.append(Piece(0.0, inf, 0.0, exponent * strength / peak_strain))
    return ConcreteLaw("parabola-rectangle", tuple(pieces), crushing_strain)


@lru_cache(maxsize=64)
def parabola(strength: float, peak_strain: float, crushing_strain: float) -> ConcreteLaw:
    """f (2 n - n**2) with n = strain / peak: it descends past the peak, and stays at zero past n = 2."""
    _require_positive(strength=strength, peak_strain=peak_strain, crushing_strain=crushing_strain)
    piece = Piece(-2 * peak_strain, 0.0, 0.0, 2 * strength / peak_strain, strength / peak_strain**2)
    return ConcreteLaw("parabola", (piece,), crushing_strain, peak_strain)


@lru_cache(maxsize=64)
def block(stress: float, depth_factor: float, crushing_strain: float) -> ConcreteLaw:
    """Uniform stress over `depth_factor` of the compression zone. Only meaningful at crushing."""
    _require_positive(stress=stress, depth_factor=depth_factor, crushing_strain=crushing_strain)
    if depth_factor > 1:
        raise ValueError(f"depth_factor must be at most 1, not {depth_factor}")
    ramp = _BLOCK_RAMP * crushing_strain
    start = min(ramp / 2 - (1 - depth_factor) * crushing_strain, 0.0)
    pieces = (
        Piece(-inf, start - ramp, -stress),
        Piece(start - ramp, start, -stress * start / ramp, stress / ramp),
    )
    return ConcreteLaw("rectangular block", pieces, crushing_strain)


def _power_piece(strength: float, peak_strain: float, exponent: float, start: float, end: float) -> Piece:
    """The quadratic with the curve's end values and its mean, for u = 1 + strain / peak in [start, end]."""
    span = end - start
    first, last = start**exponent, end**exponent
    mean = (end * last - start * first) / ((exponent + 1) * span)
    # u**exponent is close to a + b u + c u**2.
    c = 6 * ((first + last) / 2 - mean) / span**2
    b = (last - first) / span - c * (start + end)
    at_zero_strain = last + (1 - end) * (b + c * (1 + end))
    return Piece(
        (start - 1) * peak_strain,
        (end - 1) * peak_strain,
        strength * (at_zero_strain - 1),
        strength * (b + 2 * c) / peak_strain,
        strength * c / peak_strain**2,
    )


def _require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < inf:
            raise ValueError(f"{name} must be a positive number, not {value}")
