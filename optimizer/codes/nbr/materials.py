"""Design values of the concrete, the bars and the tendons."""

from dataclasses import dataclass, replace
from math import log, sqrt
from typing import NamedTuple

from optimizer.codes.common.eurocode_2.concrete import parabola_shape
from optimizer.codes.nbr import clauses
from optimizer.mechanics import laws
from optimizer.mechanics.laws import ConcreteLaw
from optimizer.model.arrays import Num
from optimizer.model.market.product import Fibre, Product
from optimizer.model.member import Concrete

AGGREGATES = {"basalt": 1.2, "granite": 1.0, "limestone": 0.9, "sandstone": 0.7}
"""The factor α_E on the concrete's modulus."""


class BarRules(NamedTuple):
    """`creep` is the share of the strength that may be sustained; the others are C_E."""

    creep: float
    sheltered: float
    exposed: float


class TendonRules(NamedTuple):
    """Shares of the strength; and the relaxation in per cent after an hour, and for each tenfold time."""

    design: float
    jacking: float
    first_hour: float
    per_decade: float

    def relaxation(self, days: float) -> Num:
        return clauses.relaxation(a=self.first_hour, b=self.per_decade, t=days)


BARS: dict[Fibre, BarRules] = {
    "aramid": BarRules(0.30, 0.9, 0.8),
    "carbon": BarRules(0.55, 1.0, 0.9),
    "glass": BarRules(0.20, 0.8, 0.7),
    "basalt": BarRules(0.20, 0.8, 0.7),
}
TENDONS: dict[Fibre, TendonRules] = {
    "aramid": TendonRules(0.70, 0.50, 3.38, 2.88),
    "carbon": TendonRules(0.85, 0.65, 0.231, 0.345),
}


def guaranteed_strength(product: Product) -> float:
    """FRP is linear, so a stated rupture strain may cap it."""
    return product.guaranteed_share * min(product.strength, product.modulus * product.rupture_strain)


@dataclass(frozen=True)
class Materials:
    """With `exposed` None, the environment takes nothing off the bars' strength."""

    concrete: Concrete
    gamma_c: float = 1.4
    gamma_f: float = 1.25
    alpha_E: float = 1.0
    exposed: bool | None = None

    @property
    def f_ck(self) -> float:
        return self.concrete.strength

    @property
    def f_ctm(self) -> float:
        usual = 0.3 * self.f_ck ** (2 / 3) if self.f_ck <= 50 else 2.12 * log(1 + 0.11 * self.f_ck)
        return self.concrete.tensile_strength or usual

    @property
    def f_ctk(self) -> float:
        return 0.7 * self.f_ctm

    @property
    def E_ci(self) -> float:
        if self.concrete.modulus:
            return self.concrete.modulus / self._secant_share
        tangent = 5600 * sqrt(self.f_ck) if self.f_ck <= 50 else 21_500 * (self.f_ck / 10 + 1.25) ** (1 / 3)
        return self.alpha_E * tangent

    @property
    def E_cs(self) -> float:
        return self._secant_share * self.E_ci

    @property
    def block(self) -> ConcreteLaw:
        excess = max(self.f_ck - 50, 0.0)
        return laws.block((1 - excess / 200) * self._f_0, 0.8 - excess / 400, parabola_shape(self.f_ck)[1])

    @property
    def initial_slope(self) -> float:
        """Of the parabola."""
        peak, _, exponent = parabola_shape(self.f_ck)
        return exponent * self._f_0 / peak

    def parabola(self, creep: float = 0.0, *, tension: bool = False) -> ConcreteLaw:
        """Creep stretches it along the strains."""
        peak, crushing, exponent = parabola_shape(self.f_ck)
        return laws.parabola_rectangle(
            self._f_0, (1 + creep) * peak, (1 + creep) * crushing, exponent, tension
        )

    def younger(self, share: float) -> "Materials":
        """With this share of the strength. A stated tensile strength and modulus follow it as the code's do."""
        concrete = self.concrete
        tensile = concrete.tensile_strength and concrete.tensile_strength * share ** (2 / 3)
        modulus = concrete.modulus and concrete.modulus * sqrt(share)
        return replace(self, concrete=Concrete(share * concrete.strength, tensile, modulus))

    def f_fu(self, product: Product) -> float:
        """What the environment leaves of a bar's strength."""
        rules = BARS[product.fibre]
        C_E = 1.0 if self.exposed is None else rules.exposed if self.exposed else rules.sheltered
        return C_E * guaranteed_strength(product)

    def f_fud(self, product: Product) -> float:
        return self.f_fu(product) / self.gamma_f

    @property
    def _f_0(self) -> float:
        return 0.85 * self.f_ck / self.gamma_c

    @property
    def _secant_share(self) -> float:
        return min(1.0, 0.8 + self.f_ck / 400)
