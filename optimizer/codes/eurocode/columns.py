"""Short columns by Eurocode 2, with the jackets of CNR-DT 200."""

from collections.abc import Iterator
from math import pi, sqrt
from typing import ClassVar

import numpy as np

from optimizer.codes.common.eurocode_2 import clauses, concrete
from optimizer.codes.common.eurocode_2.materials import Materials
from optimizer.codes.eurocode import bond, confinement
from optimizer.codes.eurocode.code import Eurocode
from optimizer.codes.eurocode.shear import best_slope
from optimizer.codes.protocol.checks import ROUND_OFF, Limit, Outcome
from optimizer.codes.protocol.column import ColumnRules, Confined, ServiceLimits
from optimizer.codes.protocol.column_cases import Bending
from optimizer.mechanics import laws
from optimizer.mechanics.interaction import ColumnSection, Diagram
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.member import Stirrups

SHORT = Limit("slenderness", "Compression under which the column is short", "EN 1992-1-1:2004, 5.8.3.1", "kN")
LEAST_PRESSURE = 0.05
"""As a share of f_cd. A jacket must exceed it."""
LONGEST_SIDE = 900.0
GAMMA_RD = 1.1
_AXES = np.r_[
    np.geomspace(1e3, 3, 12),
    np.geomspace(2.8, 1, 30),
    np.linspace(0.99, 0.1, 66),
    np.geomspace(0.09, 1e-3, 20),
]
"""Depths of the neutral axis, as shares of the section's."""


class CnrColumns(ColumnRules):
    sources: ClassVar[dict[str, str]] = {
        "axial": f"EN 1992-1-1:2004, 6.1; {confinement.SOURCE}",
        "shear": f"EN 1992-1-1:2004, 6.2; {bond.CNR}, 4.3",
        "bare": "EN 1990, accidental combination",
        "corner": confinement.SOURCE,
    }
    trust = (
        "This is the 2013 edition. Confinement was read in a public program, not in the text, and its limits are "
        "recalled: confirm against the source. Its use with bending is our own rule."
    )
    checks_slender, has_least_eccentricity = False, True
    heeded = (
        "second_order national_annex combination gamma_g gamma_q xi psi_0 psi_1 psi_2 gamma_c gamma_s alpha_cc "
        "max_cot_theta frp_cot_theta gamma_f gamma_fd confidence"
    )

    def __init__(self, code: Eurocode) -> None:
        super().__init__(code)
        self._code, self.materials = code, code.materials

    @property
    def least_radius(self) -> float:
        return 20.0

    @property
    def service(self) -> ServiceLimits:
        return ServiceLimits(
            self._code.number("k_concrete"), self._code.number("k_steel"), "EN 1992-1-1:2004, 7.2"
        )

    def eccentricity(self, bending: Bending) -> Array:
        e_i = bending.length / 400 * self.second_order
        return np.asarray(
            confinement.design_eccentricity(
                M_Ed=bending.moment, N_Ed=bending.force, e_i=e_i, h=bending.section.depth, e_least=20.0
            )
        )

    def stability(self, bending: Bending) -> Outcome:
        section = bending.section
        most = confinement.short_column_force(
            l_0=bending.length,
            i=sqrt(section.inertia / section.area),
            A_c=section.area,
            f_cd=self.materials.f_cd,
            F_yd=_yield_force(section, self.materials),
            r_m=np.where(self.column.braced, bending.end_ratio, 1.0),
        )
        return Outcome(SHORT, bending.force, most)

    def bare(self, section: ColumnSection, *, accidental: bool = False) -> Diagram:
        materials = self._materials(accidental)
        greatest = confinement.concentric_resistance(
            A_c=section.area, f_ccd=materials.f_cd, gamma_Rd=1.0, F_yd=_yield_force(section, materials)
        )
        return _diagram(section, materials, materials.f_cd, float(greatest))

    def greatest_force(self, section: ColumnSection, jacket: Part | None) -> float:
        f_ccd, gamma_Rd = self.materials.f_cd, 1.0
        if jacket and not self.no_gain(section, jacket):
            f_ccd, gamma_Rd = self._strength(section, jacket), GAMMA_RD
        F_yd = _yield_force(section, self.materials)
        return float(
            confinement.concentric_resistance(A_c=section.area, f_ccd=f_ccd, gamma_Rd=gamma_Rd, F_yd=F_yd)
        )

    def no_gain(self, section: ColumnSection, jacket: Part) -> Text:
        b, h = sorted((section.width, section.depth))
        if not section.is_round and max(h / (2 * b), h / LONGEST_SIDE) > 1 + ROUND_OFF:
            return say("jacket-shape-not-covered", longest=LONGEST_SIDE)
        ratio = self._pressure(section, jacket) / self.materials.f_cd
        return "" if ratio > LEAST_PRESSURE else say("jacket-too-light", ratio=ratio, least=LEAST_PRESSURE)

    def confined(self, section: ColumnSection, jacket: Part) -> Confined:
        """The code's parabola-rectangle with the confined strength, up to an eccentricity of a fifth of the size."""
        strength, greatest = self._strength(section, jacket) / GAMMA_RD, self.greatest_force(section, jacket)
        size = 2 * section.width * section.depth / (section.width + section.depth)
        eps_yd = section.farthest.yield_strength / self.materials.gamma_s / section.farthest.modulus
        return Confined(_diagram(section, self.materials, strength, greatest), 0.2 * size, 0.01 + eps_yd)

    def shear(
        self, section: ColumnSection, ties: Stirrups | None, jacket: Part | None, *, accidental: bool = False
    ) -> float:
        materials, rules, web = self._materials(accidental), self._code.shear, _web(section)
        struts = {"nu": materials.nu, "f_cd": materials.f_cd, **web}
        A_s = sum(bar.area for bar in section.bars if bar.depth > 2 * section.depth / 3)
        bare = concrete.shear_without_stirrups(
            f_ck=materials.f_ck,
            f_cd=materials.f_cd,
            gamma_c=materials.gamma_c,
            A_s=A_s,
            N=0.0,
            A_c=section.area,
            **web,
        )
        V_1 = 0.0
        if ties and ties.spacing <= web["d"]:
            A_sw, f_ywd = (
                ties.area * (pi / 4 if section.is_round else 1.0),
                ties.yield_strength / materials.gamma_s,
            )
            V_1 = float(
                clauses.stirrup_terms(A_sw=A_sw, s=ties.spacing, f_ywd=f_ywd, alpha=90.0, d=web["d"])[0]
            )
            cot = best_slope(
                V_1, 0.0, 0.9 * web["b_w"] * web["d"] * materials.nu * materials.f_cd, rules.cot_max
            )
            bare = np.maximum(bare, clauses.best_truss(V_1=V_1, V_0=0.0, cot=cot, **struts))
        if jacket is None:
            return float(bare)
        V_Rdf, strut = (
            self._jacket_shear(section, jacket),
            concrete.strut_resistance(cot=rules.cot_frp, **struts),
        )
        return float(
            clauses.strengthened_truss(
                V_1=V_1, V_0=0.0, cot=rules.cot_frp, V_Rdf=V_Rdf, V_Rdmax=strut, V_bare=bare
            )[0]
        )

    def _jacket_shear(self, section: ColumnSection, jacket: Part) -> float:
        code, product, web = self._code, jacket.product, _web(section)
        shared = {
            "d": web["d"],
            "t_f": jacket.layers * product.thickness,
            "f_fd": code.frp.design_strength(product),
            "cot": code.shear.cot_frp,
            "gamma_Rd": 1.2,
        }
        if section.is_round:
            return float(confinement.round_jacket_shear(E_f=product.modulus, **shared))
        f_fdd, l_ed = bond.cnr_bond(
            k_G=0.037,
            k_b=1.0,
            E_f=product.modulus,
            t_f=shared["t_f"],
            f_cm=self.materials.f_cm,
            f_ctm=self.materials.f_surface,
            FC=code.number("confidence"),
            gamma_fd=code.number("gamma_fd"),
        )
        hoops = {
            "closed": 1.0,
            "b_f": jacket.width,
            "p_f": jacket.width,
            "beta": 90.0,
            "r": jacket.corner_radius,
        }
        return float(
            bond.cnr_wrap_shear(f_fdd=f_fdd, l_ed=l_ed, b_w=web["b_w"], h_w=section.depth, **hoops, **shared)
        )

    def assumptions(self) -> Iterator[Text]:
        yield say("cnr-column-rules", least=20.0, psi_1=self._code.number("psi_1"))

    def _materials(self, accidental: bool) -> Materials:
        return self._code.shear.accidental if accidental else self.materials

    def _pressure(self, section: ColumnSection, jacket: Part) -> float:
        b, h = sorted((section.width, section.depth))
        f_leff, _, _ = confinement.effective_pressure(
            k_H=1.0 if section.is_round else confinement.shape_efficiency(b=b, h=h, r_c=jacket.corner_radius),
            b=b,
            h=h,
            t_f=jacket.layers * jacket.product.thickness,
            w_f=jacket.width,
            p_f=jacket.width,
            E_f=jacket.product.modulus,
            f_fd=self._code.frp.design_strength(jacket.product),
        )
        return float(f_leff)

    def _strength(self, section: ColumnSection, jacket: Part) -> float:
        return float(
            confinement.confined_strength(f_cd=self.materials.f_cd, f_leff=self._pressure(section, jacket))
        )


def _diagram(section: ColumnSection, materials: Materials, strength: float, greatest: float) -> Diagram:
    """Where the whole section is compressed, the planes turn about the depth that has the peak strain."""
    peak, crushing, exponent = concrete.parabola_shape(materials.f_ck)
    axes, pivot = section.depth * _AXES, section.depth * (1 - peak / crushing)
    face_strain = np.where(_AXES > 1, peak / (1 - pivot / np.maximum(axes, section.depth)), crushing)
    law = laws.parabola_rectangle(strength, peak, crushing, exponent)
    return Diagram.through(
        *section.forces(law, section.layers(materials.gamma_s), face_strain, axes), greatest
    )


def _yield_force(section: ColumnSection, materials: Materials) -> float:
    return sum(bar.area * bar.yield_strength for bar in section.bars) / materials.gamma_s


def _web(section: ColumnSection) -> dict[str, float]:
    """A round section counts as a square of 0.8 times its diameter."""
    if section.is_round:
        return {"b_w": 0.8 * section.width, "d": 0.8 * section.depth}
    return {"b_w": section.width, "d": section.farthest.depth}
