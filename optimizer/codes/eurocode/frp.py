"""What the three European codes each say about FRP. Everything else they share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from optimizer.codes.common.bonded_frp import covered_share, width_factor
from optimizer.codes.common.eurocode_2 import concrete
from optimizer.codes.common.eurocode_2.materials import Materials
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode import bond
from optimizer.codes.protocol.checks import Note, NoteIf
from optimizer.messages import say
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts
from optimizer.model.market.product import Product

LONG_TERM = 0.85 * 0.7
"""k_tc · k_tt of the 2023 edition, for bond."""


@dataclass(frozen=True)
class FrpRules(ABC):
    """`radius` is that of the corners under a wrap."""

    materials: Materials
    radius: float
    may_end_among_cracks: ClassVar[bool] = False
    """Whether FRP may end in cracked concrete, behind its whole bond length or a mechanical anchor."""

    @abstractmethod
    def design_strength(self, product: Product) -> Num: ...

    @abstractmethod
    def stress_limit(self, frp: Layouts) -> tuple[Num, Note]:
        """The stress at which bonded FRP debonds in the span, and a remark on it."""

    @abstractmethod
    def anchorage(self, frp: Layouts) -> tuple[Num, Num]:
        """The stress that a long bond anchors at an end, and the length that it takes."""

    @abstractmethod
    def wrap_resistance(self, sections: ControlSections, frp: Layouts, cot: float) -> Num: ...

    def cracking_stress(self, sections: ControlSections) -> Num:
        """The stress at which the last crack forms."""
        return self.materials.f_ctm

    def strain_limit(self, frp: Layouts) -> tuple[Num, Note]:
        strength = self.design_strength(frp.product)
        if frp.is_nsm:
            return 0.8 * strength / frp.product.modulus, ""
        stress, remark = self.stress_limit(frp)
        return np.minimum(strength, stress) / frp.product.modulus, NoteIf(stress < strength, remark)

    def characteristic(self, product: Product, eta: float, gamma_f: float) -> Num:
        # A data sheet's strength may belong to another test than its strain: the lesser of the two counts.
        f_fk = np.minimum(product.strength, 1.05 * product.modulus * product.rupture_strain)
        return bond.design_strength(
            eta=self.materials.factor(eta), k_g=product.guaranteed_share, f_fk=f_fk, gamma_f=gamma_f
        )

    def covered_share(self, frp: Layouts) -> Num:
        """A strip on the side lies at an edge, with no concrete to spare beside it."""
        share = covered_share(self.materials.member, frp)
        return np.ones_like(share) if frp.on_sides else share

    def _joint(self, frp: Layouts) -> dict[str, Num]:
        """The arguments that all clauses for bond share."""
        return {"E_f": frp.product.modulus, "t_f": frp.thickness, "f_cm": self.materials.f_cm}

    def _wraps(self, sections: ControlSections, frp: Layouts, cot: float, z: Num, f_b: Num, l_e: Num) -> Num:
        """The shear rule that Annex J and fib 90 share."""
        f_fwd = bond.closed_wrap_stress(r=self.radius, f_fd=self.design_strength(frp.product))
        if frp.face == "u-wrap":
            f_fwd = bond.open_wrap_stress(
                f_closed=f_fwd,
                f_b=f_b,
                l_e=l_e,
                h_f=_crossed(sections),
                s_f=frp.spacing,
                gap=frp.gap,
                alpha=frp.angle,
                cot=cot,
            )
        return bond.wrap_shear(
            n=frp.layers,
            t_1=frp.product.thickness,
            b_f=frp.width,
            s_f=frp.spacing,
            z=z,
            f_fwd=f_fwd,
            alpha=frp.angle,
            cot=cot,
        )


@dataclass(frozen=True)
class AnnexJRules(FrpRules):
    gamma_strip: float
    gamma_sheet: float
    gamma_BA: float

    def design_strength(self, product: Product) -> Num:
        return self.characteristic(
            product, 0.7, self.gamma_sheet if product.technique == "sheet" else self.gamma_strip
        )

    def stress_limit(self, frp: Layouts) -> tuple[Num, Note]:
        """The annex limits only the gradient of the stress, so fib 90's limit caps the stress itself."""
        cap = _fib_bond(self, frp, 1.0)[2]
        remark = say("note-annex-j-cap")
        most = 0.010 * frp.product.modulus
        return np.minimum(cap, most), NoteIf(cap < most, remark)

    def anchorage(self, frp: Layouts) -> tuple[Num, Num]:
        return bond.annex_bond(f_surf=self.materials.f_surface, gamma_BA=self.gamma_BA, **self._joint(frp))

    def cracking_stress(self, sections: ControlSections) -> Num:
        return np.maximum(1.6 - sections.h / 1000, 1.0) * self.materials.f_ctm

    def wrap_resistance(self, sections: ControlSections, frp: Layouts, cot: float) -> Num:
        z = 0.9 * _wrapped_depth(sections)
        return self._wraps(sections, frp, cot, z, *self.anchorage(frp))


@dataclass(frozen=True)
class FibRules(FrpRules):
    """`environment` is the share of its strength that each fibre keeps."""

    environment: dict[str, float]
    gamma_f: float
    gamma_fb: float

    def design_strength(self, product: Product) -> Num:
        return self.characteristic(product, self.environment.get(product.fibre, 1.0), self.gamma_f)

    def stress_limit(self, frp: Layouts) -> tuple[Num, Note]:
        return _fib_bond(self, frp, self.gamma_fb)[2], ""

    def anchorage(self, frp: Layouts) -> tuple[Num, Num]:
        return _fib_bond(self, frp, self.gamma_fb)[:2]

    def wrap_resistance(self, sections: ControlSections, frp: Layouts, cot: float) -> Num:
        f_b, l_e = bond.fib_wrap_bond(
            k=0.44, s_0=0.23, f_ctm=self.materials.f_surface, gamma_fb=self.gamma_fb, **self._joint(frp)
        )
        return self._wraps(sections, frp, cot, _crossed(sections), f_b, l_e)


@dataclass(frozen=True)
class CnrRules(FrpRules):
    """`environment` is η_a by fibre; `k_q` is 1.25 under distributed load alone."""

    environment: dict[str, float]
    gamma_f: float
    gamma_fd: float
    confidence: float
    k_q: float
    may_end_among_cracks = True

    def design_strength(self, product: Product) -> Num:
        return self.characteristic(product, self.environment[product.fibre], self.gamma_f)

    def stress_limit(self, frp: Layouts) -> tuple[Num, Note]:
        k_q = self.k_q if frp.face == "soffit" else 1.0  # a reaction is a point load
        return bond.cnr_intermediate(k_q=k_q, **self._bond_values(frp, self.covered_share(frp))), ""

    def anchorage(self, frp: Layouts) -> tuple[Num, Num]:
        return self._end_bond(frp, self.covered_share(frp))

    def wrap_resistance(self, sections: ControlSections, frp: Layouts, cot: float) -> Num:
        pitch = frp.width + frp.gap
        f_fdd, l_ed = self._end_bond(frp, frp.width / pitch)
        return bond.cnr_wrap_shear(
            closed=frp.face == "full-wrap",
            f_fdd=f_fdd,
            f_fd=self.design_strength(frp.product),
            l_ed=l_ed,
            r=self.radius,
            b_w=sections.b_w,
            h_w=sections.h - sections.h_f,
            d=_wrapped_depth(sections),
            t_f=frp.thickness,
            b_f=frp.width,
            p_f=pitch,
            beta=frp.angle,
            gamma_Rd=self.materials.factor(1.2),
            cot=cot,
        )

    def _end_bond(self, frp: Layouts, covered: Num) -> tuple[Num, Num]:
        k_G = 0.037 if frp.product.technique == "sheet" else 0.023
        return bond.cnr_bond(k_G=k_G, **self._bond_values(frp, covered))

    def _bond_values(self, frp: Layouts, covered: Num) -> dict[str, Num]:
        k_b, f_ctm = width_factor(r=np.maximum(covered, 0.25)), self.materials.f_surface
        return self._joint(frp) | {
            "k_b": k_b,
            "f_ctm": f_ctm,
            "FC": self.confidence,
            "gamma_fd": self.gamma_fd,
        }


def _fib_bond(rules: FrpRules, frp: Layouts, gamma_fb: float) -> tuple[Num, Num, Num]:
    """The rule knows only f_cm. A weak surface counts as the concrete that would have its pull-off strength."""
    materials = rules.materials
    f_ck = min(materials.f_ck, max(materials.f_cm - 8, materials.f_cm / 2))  # the one that goes with f_cm
    sound = concrete.tensile_strength(
        replace(materials.member.concrete, strength=f_ck, tensile_strength=None)
    )
    return bond.fib_bond(
        k_b=width_factor(r=rules.covered_share(frp)),
        E_f=frp.product.modulus,
        t_f=frp.thickness,
        f_cm=materials.f_cm * min(materials.f_surface / sound, 1.0) ** 1.5,
        gamma_fb=gamma_fb,
    )


def _wrapped_depth(sections: ControlSections) -> Num:
    """d, for the rules that presume a wrap over most of it: less in proportion where a flange leaves under 0.7 d."""
    return np.minimum(sections.d, _crossed(sections) / 0.7)


def _crossed(sections: ControlSections) -> Num:
    """The bonded height that a crack crosses."""
    d = sections.d
    return np.maximum(d - np.maximum(sections.h_f, 0.1 * d), 1e-3)
