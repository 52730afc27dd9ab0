"""The member under one set of forces, as the checks of each role see it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.checks.stations import Stations
from optimizer.codes.combinations import Forces
from optimizer.codes.control_sections import ControlSections, SectionProperties
from optimizer.mechanics.actions import V
from optimizer.model.arrays import Array
from optimizer.model.design import Face, Role


class LoadedMember:
    """`sections` has the whole member with each face in tension; `faces` are those that ever are."""

    def __init__(
        self,
        stations: Stations,
        properties: Mapping[Face, SectionProperties],
        forces: Mapping[str, Forces],
        checked: Sequence[Face],
        traffic_steps: Callable[[Face, Array], list[Array]],
    ) -> None:
        member, x, side = stations.member, stations.x, stations.side
        uls = forces["uls"]
        turned = {"soffit": forces, "top": {name: f.upside_down() for name, f in forces.items()}}
        governing = np.where(uls.upper[V] >= -uls.lower[V], 1, -1)
        permanent = forces["permanent"].upper[V] + forces["permanent"].lower[V]
        designed_for = np.where(permanent == 0, governing, np.sign(permanent))

        def loaded(face: Face, acting: Mapping[str, Forces], sign: Array) -> ControlSections:
            section = properties[face]
            serving = [(zone.angle == 90) | ((zone.sign or designed_for) == sign) for zone in member.stirrups]
            stirrups = section.stirrup_area * np.reshape(serving, (-1, len(x)))
            bends = section.bend_area * np.reshape([b.sign == sign for b in member.bends], (-1, len(x)))
            section = replace(section, stirrup_area=stirrups, bend_area=bends)
            return ControlSections(
                member, face, x, side, section, acting, np.arange(len(x)), partial(traffic_steps, face)
            )

        self.sections = {face: loaded(face, turned[face], governing) for face in properties}
        axial = any(case.any() for case in uls.axial_cases)
        stretched = {face: turned[face]["uls"].M > 0 for face in checked}
        self.faces = tuple(
            face for face, mask in stretched.items() if axial or mask.any() or face == "soffit"
        )

        # Shear is checked with each face that can be in tension; a station with no moment follows its neighbours.
        unbent = ~np.any(list(stretched.values()), axis=0)
        in_shear = {
            face: mask | (unbent & (np.convolve(mask, np.ones(3), "same") > 0))
            for face, mask in stretched.items()
        }
        in_shear["soffit"] |= ~np.any(list(in_shear.values()), axis=0)
        self._shear = [(self.sections[face], mask) for face, mask in in_shear.items()]

        # Sloping steel serves one sign of shear, so where there is some, the other sign gets a check of its own.
        soffit = properties["soffit"]
        sloping = soffit.bend_area.any(axis=0)
        for zone, area in zip(member.stirrups, soffit.stirrup_area, strict=True):
            sloping |= (zone.angle < 90) & (area > 0)
        reverses = np.any([f.V_of_sign(-governing).V > 0 for f in forces.values()], axis=0) & sloping
        for face, mask in in_shear.items() if reverses.any() else ():
            other = {name: f.V_of_sign(-governing) for name, f in turned[face].items()}
            reversed_shear = replace(loaded(face, other, -governing), shear_sign=-governing)
            self._shear.append((reversed_shear, mask & reverses))

    def of(self, role: Role, face: Face, stations: Array) -> list[ControlSections]:
        """The control sections at these stations for the checks of a role. Shear takes no notice of `face`."""
        if role == "flexure":
            return [self.sections[face].take(stations)]
        return [
            sections.take(some) for sections, mask in self._shear if len(some := stations[mask[stations]])
        ]
