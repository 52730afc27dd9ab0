"""Design values on the two Swedish assessment bases."""

from dataclasses import dataclass

from optimizer.codes.common.eurocode_2 import concrete
from optimizer.codes.common.eurocode_2.materials import Strengths
from optimizer.codes.lulea import clauses
from optimizer.model.arrays import Num
from optimizer.model.market.product import Product


@dataclass(frozen=True, eq=False)
class Materials(Strengths):
    """`gamma_n` is BBK's factor for the safety class, and 1 on the Eurocode basis."""

    bbk: bool
    gamma_n: float
    cot_theta: float

    @property
    def f_cd(self) -> float:
        return self.f_ck / self.factor(1.5 * self.gamma_n)

    @property
    def f_ctd(self) -> float:
        return 0.7 * self.f_ctm / self.factor(1.5 * self.gamma_n)

    @property
    def E_cd(self) -> float:
        return concrete.modulus(self.member.concrete) / self.factor(1.2 * self.gamma_n)

    @property
    def gamma_s(self) -> float:
        return self.factor(1.15 * self.gamma_n)

    def shift(self, d: Num) -> Num:
        """a_l, by which the tension curve moves towards the supports. Inclined stirrups are not credited."""
        if self.bbk:
            return 0.5 * d
        return (
            0.9 * d * self.cot_theta / 2
            if self.member.stirrups and self.member.section.shape != "slab"
            else d
        )

    def frp(self, product: Product, *, shear: bool = False) -> tuple[Num, Num]:
        """Design modulus and rupture strain."""
        return clauses.design_properties(
            E_fk=product.modulus,
            eps_fuk=product.rupture_strain,
            k_g=product.guaranteed_share,
            gamma_frp=self.factor(1.35 if shear else 1.3 if product.technique == "sheet" else 1.2),
        )
