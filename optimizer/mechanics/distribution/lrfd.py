"""AASHTO LRFD's distribution factors for T-beams and I-girders (4.6.2.2), and its strips for slabs (4.6.2.3).

The formulas hold only in feet and inches, so lengths are converted as they come in.
"""

from dataclasses import dataclass
from itertools import product
from math import floor, radians, sqrt, tan

from optimizer.messages import Quantity, say
from optimizer.model.deck import Layout, Shares
from optimizer.model.loads import GirderName

INCH, FOOT = 25.4, 304.8
_PRESENCE = (1.2, 1.0, 0.85, 0.65)
_WIDEST_SPACING = 16.0
_LEAST_KERB = -1.0
_GREATEST_SKEW = 60.0
_ROUND_OFF = 1e-6


def design_lanes(roadway: float) -> int:
    """LRFD has two lanes from 20 ft. An existing bridge has them from 18 ft (recalled from the MBE, 6A.2.3.2)."""
    feet = roadway / FOOT + _ROUND_OFF
    return 2 if 18 <= feet < 24 else max(floor(feet / 12), 1)


def _presence(lanes: int) -> float:
    return _PRESENCE[min(lanes, len(_PRESENCE)) - 1]


@dataclass(frozen=True)
class Girders:
    """Girders under a `slab` of this thickness, over one `span`. `stiffness` is K_g, in mm⁴.

    A pair of factors is for one loaded lane and for several, before any skew.
    """

    layout: Layout
    span: float
    slab: float
    stiffness: float

    def shares(self) -> dict[GirderName, Shares]:
        self._require_ranges()
        rigid = self.rigid() if self.layout.diaphragms is not False else 0.0
        loaded = 2 if design_lanes(self.layout.roadway) > 1 else 1
        moment, shear = self.skew_factors()
        return {
            "interior": Shares(
                moment * max(self.interior("moment")[:loaded]), shear * max(self.interior("shear")[:loaded])
            ),
            "exterior": Shares(
                moment * max(*self.exterior("moment")[:loaded], rigid),
                shear * max(*self.exterior("shear")[:loaded], rigid),
            ),
        }

    def interior(self, effect: str) -> tuple[float, float]:
        return self._or_lever(self._formulas(effect), "interior", effect)

    def exterior(self, effect: str) -> tuple[float, float]:
        d_e = max(self._d_e, _LEAST_KERB)
        factor = 0.77 + d_e / 9.1 if effect == "moment" else 0.6 + d_e / 10
        formulas = self.lever("exterior")[0], factor * self._formulas(effect)[1]
        return self._or_lever(formulas, "exterior", effect)

    def lever(self, girder: GirderName) -> tuple[float, float]:
        """With the slab hinged over the interior girders. Wheels are 6 ft apart, and 4 ft from the next truck's."""
        S, count, roadway = self._S, self.layout.girders, self.layout.roadway / FOOT
        places = [self._d_e] if girder == "exterior" else [self._d_e + k * S for k in range(1, count - 1)]

        def reaction(wheel: float, place: float) -> float:
            away = wheel - place
            return max(1 - (away if girder == "exterior" else abs(away)) / S, 0.0) / 2

        found = []
        for lanes in range(1, design_lanes(self.layout.roadway) + 1):
            offsets = [10 * truck + side for truck in range(lanes) for side in (0, 6)]
            # The worst position has a wheel over the girder, or as near to a kerb as it may be.
            last = max(roadway - 2 - offsets[-1], 2.0)
            worst = max(
                sum(reaction(min(max(place - over, 2.0), last) + offset, place) for offset in offsets)
                for place, over in product(places, [*offsets, roadway, -roadway])
            )
            found.append(_presence(lanes) * worst)
        return found[0], max(found[1:], default=0.0)

    def rigid(self) -> float:
        """The exterior girder's least share where diaphragms make the deck turn as one."""
        count, lanes = self.layout.girders, design_lanes(self.layout.roadway)
        x = [(k - (count - 1) / 2) * self._S for k in range(count)]
        lane = min(self.layout.roadway / FOOT / lanes, 12.0)
        trucks = [x[-1] + self._d_e - 5 - k * lane for k in range(lanes)]
        turning = x[-1] / sum(place**2 for place in x)
        return max(_presence(n) * (n / count + turning * sum(trucks[:n])) for n in range(1, lanes + 1))

    def skew_factors(self) -> tuple[float, float]:
        """On moment and on shear. That for the obtuse corner is taken for every girder and station."""
        slope, K = tan(radians(self.layout.skew)), self._K
        relief = 0.25 * K**0.25 * sqrt(self._S * FOOT / self.span) * slope**1.5
        return 1 - relief * (self.layout.skew >= 30 - _ROUND_OFF), 1 + 0.2 * K**-0.3 * slope

    @property
    def _S(self) -> float:
        return self.layout.spacing / FOOT

    @property
    def _d_e(self) -> float:
        return self.layout.kerb / FOOT

    @property
    def _K(self) -> float:
        return self.stiffness / (self.span * self.slab**3)

    def _formulas(self, effect: str) -> tuple[float, float]:
        S, L, K = self._S, self.span / FOOT, self._K
        if effect == "shear":
            return 0.36 + S / 25, 0.2 + S / 12 - (S / 35) ** 2
        return (
            0.06 + (S / 14) ** 0.4 * (S / L) ** 0.3 * K**0.1,
            0.075 + (S / 9.5) ** 0.6 * (S / L) ** 0.2 * K**0.1,
        )

    def _or_lever(
        self, formulas: tuple[float, float], girder: GirderName, effect: str
    ) -> tuple[float, float]:
        wide = self._S > _WIDEST_SPACING + _ROUND_OFF
        if self.layout.girders > 3 and not wide:
            return formulas
        lever = self.lever(girder)
        if wide or effect == "shear":
            return lever
        return min(formulas[0], lever[0]), min(formulas[1], lever[1])

    def _require_ranges(self) -> None:
        layout = self.layout
        if layout.girders < 3 or (layout.girders == 3 and layout.skew):
            raise ValueError(say("deck-too-few-girders"))
        # Beyond the widest spacing the lever rule holds, but the factors for skew do not.
        widest = _WIDEST_SPACING * FOOT if layout.skew else None
        ranges = (
            ("spacing", layout.spacing, 3.5 * FOOT, widest, "m", 1e3),
            ("slab", self.slab, 4.5 * INCH, 12 * INCH, "mm", 1.0),
            ("span", self.span, 20 * FOOT, 240 * FOOT, "m", 1e3),
            ("stiffness", self.stiffness, 1e4 * INCH**4, 7e6 * INCH**4, "mm⁴", 1.0),
            ("kerb", layout.kerb, None, 5.5 * FOOT, "m", 1e3),
            ("skew", layout.skew, None, _GREATEST_SKEW, "°", 1.0),
        )
        for name, value, least, most, unit, size in ranges:
            low = least is not None and value < least * (1 - _ROUND_OFF)
            if limit := least if low else most if most and value > most * (1 + _ROUND_OFF) else None:
                raise ValueError(
                    say(
                        "deck-out-of-range",
                        what=say(f"deck-figure-{name}"),
                        value=Quantity(value / size, unit),
                        side="below" if low else "above",
                        limit=Quantity(limit / size, unit),
                    )
                )


def strip_widths(layout: Layout, span: float) -> tuple[float, float]:
    """The width of slab that carries one lane, with one lane loaded and with several."""
    L, W = min(span / FOOT, 60.0), layout.width / FOOT
    several = min(84 + 1.44 * sqrt(L * min(W, 60.0)), 12 * W / design_lanes(layout.roadway))
    return (10 + 5 * sqrt(L * min(W, 30.0))) * INCH, several * INCH


def slab_shares(layout: Layout, span: float, strip: float) -> Shares:
    """Of an interior strip of this width. Skew lessens the moment alone, by a factor that runs to nothing."""
    if layout.skew > _GREATEST_SKEW + _ROUND_OFF:
        raise ValueError(say("deck-slab-too-skew", most=_GREATEST_SKEW))
    one, several = strip_widths(layout, span)
    share = strip / (min(one, several) if design_lanes(layout.roadway) > 1 else one)
    return Shares(share * min(1.05 - 0.25 * tan(radians(layout.skew)), 1.0), share)
