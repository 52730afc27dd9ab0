"""Columns by ACI 318-19, with the jackets of ACI 440.2R-17."""

from collections.abc import Iterator
from functools import lru_cache
from math import pi
from typing import ClassVar, NamedTuple

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.common.aci_318 import clauses, column_clauses
from optimizer.codes.common.aci_318.editions import INCH, SI
from optimizer.codes.common.aci_318.materials import CRUSHING
from optimizer.codes.common.aci_440 import confinement
from optimizer.codes.common.aci_440.base_code import Aci440Code
from optimizer.codes.common.aci_440.clauses import shear_strength
from optimizer.codes.protocol.checks import ROUND_OFF, Limit, Outcome
from optimizer.codes.protocol.column import ColumnRules, Confined, ServiceLimits, record_point
from optimizer.codes.protocol.column_cases import Bending, section_of
from optimizer.mechanics import laws
from optimizer.mechanics.interaction import ColumnSection, Diagram
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.member import DEFAULT_EDGE, Stirrups

SLENDERNESS = Limit(
    "slenderness", "Second-order moments within 1.4 times the first", "ACI 318-19, 6.2.5.3", "kN"
)
LEAST_PRESSURE = 0.08
"""As a share of f'c. A lighter jacket confines nothing."""
STRONGEST = 70.0
"""The concrete strength, in MPa, from which the guide's model is untested (recalled)."""
_WITH_BENDING = 0.004
_PAST_C = np.geomspace(1.0, 0.3, 31)
"""Depths of the neutral axis, as shares of that at point C."""


class Concrete(NamedTuple):
    """Under a jacket. It is `credited` where the pressure f_l reaches the least."""

    f_l: float
    credited: bool
    f_cc: float
    eps_ccu: float
    E_2: float


class AciColumns(ColumnRules):
    sources: ClassVar[dict[str, str]] = {
        "axial": "ACI 318-19, 22.4; ACI 440.2R-17, 12.1 and 12.2",
        "shear": "ACI 318-19, 22.5; ACI 440.2R-17, 11.4",
        "bare": "ACI 440.2R-17, 9.2",
        "corner": "ACI 440.2R-17, 12.1.2",
    }
    trust = (
        "The rules for columns were read in public programs and in the guide's appendix D, not in its chapter 12. "
        "Its two examples are met, but their figures and the limits in service are recalled: "
        "confirm against the source."
    )

    heeded = "second_order dead_factor live_factor sustained_live_load condition_factor"

    def __init__(self, code: Aci440Code) -> None:
        super().__init__(code)
        self.materials, self.edition = code.materials, code.materials.edition
        self._k, self._phi = (0.85, 0.75) if self._is_spiral() else (0.80, 0.65)
        self._block = lru_cache(maxsize=None)(self._by_block)

    @property
    def least_radius(self) -> float:
        return 13.0 if self.edition is SI else INCH / 2

    @property
    def service(self) -> ServiceLimits:
        return ServiceLimits(0.65, 0.60, "ACI 440.2R-17, 12.1.3")

    def eccentricity(self, bending: Bending) -> Array:
        first_order = bending.moment / bending.force
        if not (self.second_order and (slender := self._is_slender(bending)).any()):
            return first_order
        P_c, C_m = self._critical(bending)
        e_0 = 15.0 if self.edition is SI else 0.6 * INCH
        magnified = column_clauses.magnified_eccentricity(
            M_2=bending.moment, P_u=bending.force, P_c=P_c, C_m=C_m, e_0=e_0, h=bending.section.depth
        )
        return np.where(slender, magnified, first_order)

    def stability(self, bending: Bending) -> Outcome:
        slender, (P_c, C_m) = self._is_slender(bending), self._critical(bending)
        return Outcome(SLENDERNESS, bending.force, column_clauses.stable_force(P_c=P_c, C_m=C_m), slender)

    def bare(self, section: ColumnSection, *, accidental: bool = False) -> Diagram:
        return Diagram.through(*self._block(section)[:2], self.greatest_force(section, None))

    def greatest_force(self, section: ColumnSection, jacket: Part | None) -> float:
        confines = jacket and not self._beyond_scope()
        return float(
            clauses.axial_strength(
                f_c=self.concrete(section, jacket).f_cc if jacket and confines else self.materials.f_c,
                A_g=section.area,
                A_st=section.steel_area,
                F_y=sum(
                    bar.area * min(bar.yield_strength, self.edition.column_yield) for bar in section.bars
                ),
                F_p=0.0,
                k=self._k,
                phi=self._phi * self.materials.condition,
            )
        )

    def no_gain(self, section: ColumnSection, jacket: Part) -> Text:
        if reason := self._beyond_scope():
            return reason
        if (concrete := self.concrete(section, jacket)).credited:
            return ""
        return say("jacket-too-light", ratio=concrete.f_l / self.materials.f_c, least=LEAST_PRESSURE)

    def concrete(self, section: ColumnSection, jacket: Part, most_strain: float = 1.0) -> Concrete:
        """At a strain in the jacket of no more than `most_strain`."""
        f_c, product = self.materials.f_c, jacket.product
        kappa_a, kappa_b, D = self.shape_factors(section, jacket)
        f_l, eps_fe = confinement.confining_pressure(
            eps_fu=self.materials.rupture(product)[1],
            eps_max=most_strain,
            E_f=product.modulus,
            t_f=jacket.layers * product.thickness,
            D=D,
        )
        if f_l < LEAST_PRESSURE * f_c:
            return Concrete(float(f_l), False, f_c, CRUSHING, 0.0)
        found = confinement.confined_concrete(
            f_c=f_c, f_l=f_l, eps_fe=eps_fe, kappa_a=kappa_a, kappa_b=kappa_b
        )
        return Concrete(float(f_l), True, *map(float, found))

    def shape_factors(self, section: ColumnSection, jacket: Part) -> tuple[float, ...]:
        """κ_a, κ_b and the diameter that counts."""
        if section.is_round:
            return 1.0, 1.0, section.width
        b, h = sorted((section.width, section.depth))
        rho_g = section.steel_area / section.area
        return tuple(map(float, confinement.shape_factors(b=b, h=h, r_c=jacket.corner_radius, rho_g=rho_g)))

    def confined(self, section: ColumnSection, jacket: Part) -> Confined:
        """Straight lines through the guide's points A, B and C, and past C the strain planes themselves."""
        bare_forces, bare_moments, B, C0 = self._block(section)
        record_point("A", P_A := self.greatest_force(section, jacket), 0.0)
        concrete = self.concrete(section, jacket, _WITH_BENDING)
        strains = concrete.eps_ccu + self._yield_strain(section)
        if concrete.credited:
            law = confinement.confined_law(
                self.materials.f_c, self.materials.E_c, concrete.E_2, concrete.eps_ccu
            )
            axes = section.farthest.depth * np.append(1.0, _PAST_C * concrete.eps_ccu / strains)
            planes = section.forces(
                law, section.layers(most=self.edition.column_yield), concrete.eps_ccu, axes
            )
            forces, moments = (self._phi * self.materials.condition * values for values in planes)
        else:
            forces, moments = bare_forces[[B, C0]], bare_moments[[B, C0]]
        for row, name in enumerate("BC"):
            record_point(name, forces[row], moments[row])
        # The line from A to B may rise before it is cut off.
        diagram = Diagram.through(np.append(max(P_A, forces[0]), forces), np.append(0.0, moments), P_A)
        return Confined(diagram, float(bare_moments[C0] / max(bare_forces[C0], 1.0)), strains)

    def shear(
        self, section: ColumnSection, ties: Stirrups | None, jacket: Part | None, *, accidental: bool = False
    ) -> float:
        web, form = self._web(section), self.edition.form
        V_s, r_v = 0.0, 0.0
        # A crack can pass between ties that lie further apart than it is long.
        if ties and ties.spacing <= web["d"]:
            f_yt = min(ties.yield_strength, self.edition.stirrup_yield)
            found = form(clauses.stirrup_shear)(A_v=ties.area, s=ties.spacing, f_yt=f_yt, alpha=90.0, **web)
            V_s, r_v = map(float, found)
            if ties.spacing > min(web["d"] / 4, self.edition.foot):
                V_s = float(form(clauses.open_stirrup_shear)(V_open=V_s, **web))
        A_s = sum(bar.area for bar in section.bars if bar.depth > 2 * section.depth / 3)
        V_c = form(clauses.concrete_shear)(A_s=A_s, r_v=r_v, N_t=0.0, A_g=section.area, **web)
        V_f, phi = self._jacket_shear(section, jacket) if jacket else 0.0, 0.75 * self.materials.condition
        return float(form(shear_strength)(V_c=V_c, V_s=V_s, V_f=V_f, psi_f=0.95, phi=phi, **web))

    def _jacket_shear(self, section: ColumnSection, jacket: Part) -> float:
        return float(
            confinement.jacket_shear(
                m=pi / 2 if section.is_round else 2.0,
                t_f=jacket.layers * jacket.product.thickness,
                E_f=jacket.product.modulus,
                eps_fu=self.materials.rupture(jacket.product)[1],
                d=self._web(section)["d"],
            )
        )

    def warnings(self, bending: Bending) -> Iterator[Text]:
        ties, most = self.column.stirrups, 2 * self.edition.foot
        widest = min(self._web(bending.section)["d"] / 2, most)
        if bending.cases.shear.any() and any(zone.spacing > widest for zone in ties):
            yield say("aci-ties-far-apart", most=most)
        clear = self.edition.foot / 4
        if not self._is_spiral():
            yield from [say("aci-spiral-as-ties", most=self.edition.foot / 2)] * self.column.spiral
        elif self._spiral_share() < 1 or any(zone.spacing - (zone.diameter or 0.0) > clear for zone in ties):
            yield say("aci-spiral-open", most=clear, share=self._spiral_share())

    def assumptions(self) -> Iterator[Text]:
        if self.edition is not SI:
            yield say("aci-inch-pound")

    def _is_spiral(self) -> bool:
        """Whether it earns a spiral's factors. Our bounds are twice the code's pitch and half its steel."""
        zones = self.column.stirrups
        whole = sum(zone.end - zone.start for zone in zones) >= self.column.length - len(zones)
        close = all(zone.spacing <= self.edition.foot / 2 * (1 + ROUND_OFF) for zone in zones)
        return self.column.spiral and whole and close and self._spiral_share() >= 0.5

    def _spiral_share(self) -> float:
        """The steel of the spiral's weakest stretch, over the least of ACI 318-19, 25.7.3.3."""
        column, section = self.column, section_of(self.column, 1)
        core = max(min(section.width, section.depth) - 2 * (column.section.cover or DEFAULT_EDGE), 1.0)
        least = 0.45 * (section.area / (pi / 4 * core**2) - 1) * self.materials.f_c
        shares = []
        for group, zone in enumerate(column.stirrups):
            loss = max(
                (d.loss for d in column.damage if (d.steel, d.group) == ("stirrups", group)), default=0.0
            )
            shares.append(2 * (1 - loss) * zone.area / (core * zone.spacing) * zone.yield_strength / least)
        return min(shares)

    def _beyond_scope(self) -> Text:
        """Why no jacket confines this column; empty where one may."""
        b, h = sorted((self.column.section.width, self.column.section.height))
        longest = 3 * self.edition.foot
        if not self.column.is_round and max(h / (2 * b), h / longest) > 1 + ROUND_OFF:
            return say("jacket-shape-not-covered", longest=longest)
        return say("jacket-concrete-too-strong", most=STRONGEST) if self.materials.f_c >= STRONGEST else ""

    def _by_block(self, section: ColumnSection) -> tuple[Array, Array, int, int]:
        """Design forces and moments of the bare section, and which of them are point B and the balanced point."""
        f_c, d, eps_y = self.materials.f_c, section.farthest.depth, self._yield_strain(section)
        balanced, ductile = (d * CRUSHING / (CRUSHING + strain) for strain in (eps_y, eps_y + 0.003))
        shares = np.r_[np.geomspace(1e-3, 0.1, 20), np.linspace(0.1, 1.6, 160), np.geomspace(1.6, 100, 9)]
        axes = np.unique(np.r_[section.depth * shares, d, balanced, ductile])[::-1]
        with recording(False):
            law = laws.block(0.85 * f_c, float(self.edition.form(clauses.block_depth)(f_c=f_c)), CRUSHING)
            phi = column_clauses.column_factor(phi_c=self._phi, eps_t=CRUSHING * (d / axes - 1), eps_ty=eps_y)
        planes = section.forces(law, section.layers(most=self.edition.column_yield), CRUSHING, axes, net=True)
        forces, moments = (phi * self.materials.condition * values for values in planes)
        return forces, moments, int(np.argmax(axes == d)), int(np.argmax(axes == balanced))

    def _yield_strain(self, section: ColumnSection) -> float:
        return min(section.farthest.yield_strength, self.edition.column_yield) / section.farthest.modulus

    def _web(self, section: ColumnSection) -> dict[str, float]:
        d = 0.8 * section.depth if section.is_round else section.farthest.depth
        return {"f_c": self.materials.f_c, "b_w": section.width, "d": d}

    def _is_slender(self, bending: Bending) -> Array:
        section = bending.section
        lam, lam_lim = column_clauses.slenderness(
            l_e=bending.length,
            k_r=0.25 if section.is_round else 0.3,
            h=section.depth,
            r_M=bending.end_ratio,
            braced=self.column.braced,
        )
        return np.asarray(lam > lam_lim)

    def _critical(self, bending: Bending) -> tuple[Array, Array]:
        P_c, C_m = column_clauses.critical_force(
            E_c=self.materials.E_c,
            I_g=bending.section.inertia,
            l_e=bending.length,
            P_u=bending.force,
            P_sus=bending.cases.sustained,
            r_M=bending.end_ratio,
            braced=self.column.braced,
        )
        return np.asarray(P_c), np.asarray(C_m)
