"""What every code shares that takes its rules for FRP from ACI 440.2R."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace

from optimizer.codes.combinations import Forces
from optimizer.codes.common import supports
from optimizer.codes.common.aci_318.shear import ConcreteShear
from optimizer.codes.common.aci_440.ends import Clamp, Termination
from optimizer.codes.common.aci_440.flexure import Flexure
from optimizer.codes.common.aci_440.materials import CREEP_RUPTURE, FrpMaterials
from optimizer.codes.common.aci_440.shear import ANCHORED_STIFFNESS, Shear
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.strengthening import ServiceCode
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face, Layouts, Role
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup
from optimizer.model.scenario import Scenario


def _groove(product: Product) -> tuple[float, float]:
    return (1.5 if product.is_round else 3.0) * product.thickness, 1.5 * product.width


class Aci440Code(ServiceCode):
    """A code built on it gives its materials, its load combinations and its list of checks."""

    deep_beam = 4.0
    anchored_wrap_stiffness = ANCHORED_STIFFNESS
    detailing = Detailing("ACI 440.2R-17, 1.2 and 14.3; site practice", least_pull_off=1.4, groove=_groove)

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.materials = materials = self._materials()
        self.nominal_shear_share = materials.factored
        self.detailing = replace(self.detailing, least_pull_off=materials.edition.least_pull_off)
        if "ply_stagger" not in scenario.rules:
            self.stagger = self.values["ply_stagger"] = materials.edition.foot / 2
        self.flexure = Flexure(materials, self.detailing)
        self.shear = Shear(materials, self._concrete_shear())
        self.clamp = Clamp(materials)
        self.ends = Termination(materials, self.shear.concrete, self.stagger)

    @abstractmethod
    def _materials(self) -> FrpMaterials: ...

    def _concrete_shear(self) -> ConcreteShear:
        """By ACI 318, unless the code has other rules for the concrete."""
        return ConcreteShear(self.materials, self.is_on("shear_at_d"), bool(self.scenario.vehicles))

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        return supports.at_faces(forces, self.member, x, side)

    @property
    def release_tension(self) -> float:
        return self.materials.release_tension

    def axial_strength(self, sections: ControlSections) -> Array:
        return self.materials.axial_strength(sections)

    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        return self.materials.bar_development(bar)

    def clamp_demand(self, frp: Layouts) -> Num:
        return self.clamp.demand(frp, self.materials.usable_strain(frp))

    @property
    def concrete_modulus(self) -> float:
        return self.materials.E_c

    @property
    def tensile_strength(self) -> float:
        return self.materials.f_r

    def development_length(self, frp: Layouts) -> Num:
        return self.ends.development_length(frp)

    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
        if self.materials.factored and product.fibre not in CREEP_RUPTURE:
            return say("aci-uncovered-fibre", fibre=product.fibre)
        if anchored:
            return say("aci-uncovered-anchors")
        return None

    def clamp_capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        return self.clamp.capacity(sections, wrap)

    def shear_at_d_note(self) -> Iterator[Text]:
        if self.shear_from_d:
            yield (say("aci-shear-at-d"))
