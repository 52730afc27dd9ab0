"""ACI: strength in shear."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes import along, nsm_shear
from optimizer.codes.aci import clauses
from optimizer.codes.aci.clauses import AASHTO
from optimizer.codes.aci.materials import Materials
from optimizer.codes.protocol import Limit, Outcome
from optimizer.codes.sites import Sites
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

SHEAR = Limit("shear", "Shear strength", "ACI 440.2R-17, 11.3; ACI 318-19, 22.5", "kN")
BARE = Limit("bare-shear", "Shear with the FRP lost", "ACI 440.2R-17, 9.2", "kN")
AASHTO_BARE = Limit(
    "aashto-bare-shear", "Shear of the bare member under unfactored loads", AASHTO, "kN", recalled=True
)
SPACING = Limit("shear-spacing", "Spacing of shear strips", "ACI 440.2R-17, 11.4.2", "mm", "detailing")


@dataclass(frozen=True, eq=False)
class Shear:
    materials: Materials
    from_d: bool

    def bare_parts(self, sites: Sites, situation: str = "uls") -> tuple[Num, Num]:
        """V_c and V_s."""
        f_c, section = self.materials.f_c, sites.section
        most = 420.0 if self.materials.factored else np.inf
        V_s: Num = 0.0
        r_v: Num = 0.0
        for zone, area in sites.stirrups():
            # A crack can pass between stirrups that lie further apart than it is long.
            crossed = zone.spacing <= section.d * (1 + 1 / np.tan(np.radians(zone.angle)))
            shear, share = clauses.stirrup_shear(
                A_v=area * crossed,
                s=zone.spacing,
                f_yt=min(zone.yield_strength, most),
                alpha=zone.angle,
                d=section.d,
                b_w=sites.b_w,
                f_c=f_c,
            )
            V_s, r_v = V_s + shear, r_v + share
        for bars, angle, area in sites.bends():
            f_y = min(bars.yield_strength, most)
            V_s = V_s + clauses.bent_bar_shear(
                A_v=area, f_y=f_y, alpha=angle, d=section.d, b_w=sites.b_w, f_c=f_c
            )
        tension = np.maximum(sites.forces(situation).N, 0.0)
        V_c = clauses.concrete_shear(
            f_c=f_c, b_w=sites.b_w, d=section.d, A_s=section.A_s, r_v=r_v, N_t=tension, A_g=section.A
        )
        if sites.member.is_prestressed:
            forces = sites.forces(situation)
            raised = clauses.prestressed_shear(
                f_c=f_c, b_w=sites.b_w, d=section.d, V_u=forces.V, M_u=forces.M
            )
            V_c = np.where(_well_prestressed(sites) & (tension == 0), raised, V_c)
        return V_c, V_s

    def strength(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        demand = sites.along(along.design_shear, "uls", self.from_d)
        V_c, V_s = sites.kept(self.bare_parts)
        if frp is None:
            yield Outcome(SHEAR, demand, self._capacity(sites, V_c, V_s))
            return
        V_f = nsm_shear.resistance(sites, frp) if frp.is_nsm else self._bonded(sites, frp)
        if (frp.angle < 90).any():
            # Inclined fibres serve one sign of shear only.
            reverses = sites.forces("uls").V_reversed > self._capacity(sites, V_c, V_s)
            V_f = np.where(reverses & (frp.angle < 90), 0.0, V_f)
        psi_f = 0.95 if frp.face == "full-wrap" else 0.85
        yield Outcome(SHEAR, demand, self._capacity(sites, V_c, V_s, V_f, psi_f), frp_force=V_f)
        widest = clauses.strip_spacing(
            V_s=V_s, V_f=V_f, f_c=self.materials.f_c, b_w=sites.b_w, d=sites.section.d
        )
        yield Outcome(SPACING, frp.spacing, widest, frp.gap > 0)

    def without_frp(self, sites: Sites) -> Iterator[Outcome]:
        demand = sites.along(along.design_shear, "bare", self.from_d)
        yield Outcome(BARE, demand, self._capacity(sites, *self.bare_parts(sites, "bare")))

    def aashto(self, sites: Sites, frp: Layouts | None) -> Iterator[Outcome]:
        demand = sites.along(along.design_shear, "service", self.from_d)
        yield Outcome(AASHTO_BARE, demand, self._capacity(sites, *self.bare_parts(sites, "service")))

    def _bonded(self, sites: Sites, frp: Layouts) -> Num:
        _, eps_fu = self.materials.rupture(frp.product)
        return clauses.frp_shear(
            kappa_v=bond_reduction(sites, frp, self.materials.f_c, eps_fu),
            eps_fu=eps_fu,
            E_f=frp.product.modulus,
            t_f=frp.thickness,
            w_f=frp.width,
            s_f=frp.spacing,
            alpha=frp.angle,
            d_fv=_bonded_depth(sites),
        )

    def _capacity(self, sites: Sites, V_c: Num, V_s: Num, V_f: Num = 0.0, psi_f: float = 1.0) -> Num:
        factor = self.materials.factor
        return clauses.shear_strength(
            V_c=V_c,
            V_s=V_s,
            V_f=V_f,
            psi_f=factor(psi_f),
            phi=factor(0.75) * self.materials.condition,
            f_c=self.materials.f_c,
            b_w=sites.b_w,
            d=sites.section.d,
        )


def bond_reduction(sites: Sites, frp: Layouts, f_c: float, eps_fu: Num) -> Num:
    if frp.face == "full-wrap":
        return 0.75
    # Under hogging a U-wrap is open towards the cracks, so it counts as two side strips.
    return clauses.bond_reduction(
        f_c=f_c,
        E_f=frp.product.modulus,
        t_f=frp.thickness,
        d_fv=_bonded_depth(sites),
        free_ends=1 if frp.face == "u-wrap" and sites.face == "soffit" else 2,
        eps_fu=eps_fu,
    )


def _well_prestressed(sites: Sites) -> Array:
    """Whether the prestress, fully transferred, is 0.4 of the strength of the steel in tension."""
    section, force, strength, transferred = sites.section, 0.0, 0.0, np.ones(len(sites.x), dtype=bool)
    for bar, area, counts in zip(sites.member.bars, section.stressed_area, section.in_tension, strict=True):
        strength = strength + counts * area * (bar.tendon.strength if bar.tendon else bar.yield_strength)
        if bar.tendon:
            force = force + counts * area * bar.tendon.stress
            transferred &= area > 0.999 * bar.area
    return transferred & (np.minimum(force, section.P) > 0.4 * strength)


def _bonded_depth(sites: Sites) -> Num:
    return np.maximum(sites.section.d - sites.h_f, 1e-3)
