"""The control sections of a member, as a check sees them: arrays with one entry for each station.

For hogging the member is turned upside down, so that a check always finds the face in tension at the bottom.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from optimizer.codes.clause import is_recording, recording
from optimizer.codes.combinations import Forces
from optimizer.mechanics import two_stages
from optimizer.mechanics.laws import Trapezoid
from optimizer.mechanics.section import Gross, gross
from optimizer.mechanics.shape import displaced, outline
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face
from optimizer.model.geometry import TOLERANCE, depth_at, height_at, within
from optimizer.model.member import BarGroup, Member, Stirrups

Found = TypeVar("Found")
_MOST_SUBSETS = 256


@dataclass(frozen=True, eq=False)
class Shares:
    """The part of the area that counts at each station, with a row for each bar group, zone or bend.

    `bars` is what is developed, and `sound` what damage leaves of that. `stressed` is what acts in service:
    a tendon has its prestress well before it is developed.
    """

    bars: Array
    stressed: Array
    sound: Array
    stirrups: Array
    bends: Array


@dataclass(frozen=True, eq=False)
class SectionProperties:
    """The cross-section at each station. Depths run from the face in compression.

    `bar_area` and `bar_depth` have a row for each bar group, and `stirrup_area` for each zone. Areas are what
    can be relied on at the station. `d`, `A_s`, `F_y` (the yield force) and `eps_y` are those of the bars on
    the side in tension, which `in_tension` picks out. `A`, `I` and `W` are gross, `W` for that side.
    `d_s` is the centre of those bars; `d` is the same, but never deeper than before any damage.

    `locked` is each group's strain where the concrete beside it has none. `P` is the tendons' force, and `M_p`
    the moment with which they relieve the gross section. `V_p` is the shear that draped ones carry, with its sign.

    A precast girder carries `M_1` alone. Its slab is transformed, and lacks that stage's stress: `f_slab` at its
    top, and in all `N_slab` and `M_slab` (see `mechanics.two_stages`). The stages add `f_1` to the stress of the
    gross section's face. Any other member has zeros there.
    """

    h: Array
    slope: Array
    bar_area: Array
    bar_depth: Array
    in_tension: Array
    stirrup_area: Array
    bend_area: Array
    d: Array
    d_s: Array
    A_s: Array
    F_y: Array
    EA_s: Array
    eps_y: Array
    A: Array
    I: Array  # noqa: E741
    W: Array
    stressed_area: Array
    locked: Array
    P: Array
    M_p: Array
    V_p: Array
    M_1: Array
    f_1: Array
    f_slab: Array
    N_slab: Array
    M_slab: Array

    @property
    def centroid(self) -> Array:
        return self.h - self.I / self.W

    def face_stress(self, M: Num, N: Num) -> Array:
        """In the bare gross section, at the face in tension."""
        return (M - self.M_p) / self.W + (N - self.P) / self.A + self.f_1

    def take(self, stations: Array) -> "SectionProperties":
        return SectionProperties(*[column[..., stations] for column in vars(self).values()])


def section_properties(
    member: Member, face: Face, x: Array, side: Array, shares: Shares, E_c: float, M_1: Array
) -> SectionProperties:
    def column(values: Sequence[float | bool]) -> Array:
        return np.array(values).reshape(-1, 1)

    h, nominal = height_at(member, x, side), member.section.height
    groups = member.bars
    intact = column([bar.area for bar in groups]) * shares.bars
    area = intact * shares.sound
    depth = column([bar.depth for bar in groups])
    depth = depth + column([bar.follows_soffit for bar in groups]) * (h - nominal)
    lower_half = [bar.depth >= nominal / 2 for bar in groups]
    upper_half = [bar.depth <= nominal / 2 for bar in groups]
    in_tension = np.broadcast_to(column(upper_half if face == "top" else lower_half) > 0, area.shape)
    V_p = np.zeros(len(x))
    for group, bar in enumerate(groups):
        if bar.tendon and bar.tendon.drape:
            depth[group], beside = depth_at(member, bar, x), depth_at(member, bar, x + side * 1e4 * TOLERANCE)
            in_tension = in_tension.copy()
            in_tension[group] = (beside < nominal / 2) == (face == "top")
            slope = np.round((beside - depth[group]) / (side * 1e4 * TOLERANCE), 8)
            force = bar.tendon.stress * bar.area * shares.stressed[group] * shares.sound[group]
            V_p = V_p + force * np.sin(np.arctan(slope))
    below_top, depth = depth, h - depth if face == "top" else depth

    f_y, E_s = column([bar.yield_strength for bar in groups]), column([bar.modulus for bar in groups])
    force = area * f_y * in_tension
    F_y = force.sum(axis=0)
    # Where no tension bar is developed, the shallowest one still gives a depth for shear and detailing.
    fallback = np.where(in_tension, depth, np.inf).min(axis=0) if in_tension.any() else 0.8 * h

    def centre(weights: Array) -> Array:
        total = weights.sum(axis=0)
        return np.where(total > 0, (weights * depth).sum(axis=0) / np.maximum(total, 1e-30), fallback)

    whole = gross(outline(member.section, h, upside_down=face == "top", transformed=True))
    stressed = column([bar.area for bar in groups]) * shares.stressed * shares.sound
    f_1 = f_slab = N_slab = M_slab = np.zeros(len(x))
    if member.section.precast:
        girder, turn = two_stages.girder_alone(member.section), -1 if face == "top" else 1
        locked, P, M_g = _prestress(member, stressed, below_top - girder.centroid, girder, E_c)
        steel = stressed * E_s / E_c * (below_top > member.section.precast.top)
        N_c, M_c = two_stages.on_concrete(girder, M_1, steel, below_top - girder.centroid)
        f_slab, N_slab, M_slab = two_stages.unstressed_slab(member.section, P - N_c, M_c - M_g)
        _, N_gross, M_gross = two_stages.unstressed_slab(member.section, P, M_1 - M_g)
        f_1 = N_gross / whole.area + turn * M_gross * (h - whole.centroid) / whole.inertia
        M_p = M_g + P * (girder.centroid - two_stages.composite(member.section).centroid)
        M_p, M_slab = turn * M_p, turn * M_slab
    else:
        locked, P, M_p = _prestress(member, stressed, depth - whole.centroid, whole, E_c)
    zones = [zone.area * within(x, side, zone.start, zone.end) for zone in member.stirrups]
    return SectionProperties(
        h=h,
        slope=(height_at(member, x + side * 1e-2, side) - h) / (side * 1e-2),
        bar_area=area,
        bar_depth=depth,
        in_tension=in_tension,
        stirrup_area=np.reshape(zones, (-1, len(x))) * shares.stirrups,
        bend_area=column([groups[bend.group].area for bend in member.bends]) * shares.bends,
        d=np.minimum(centre(force), centre(intact * f_y * in_tension)),
        d_s=centre(force),
        A_s=(area * in_tension).sum(axis=0),
        F_y=F_y,
        EA_s=(area * E_s * in_tension).sum(axis=0),
        eps_y=np.where(force > 0, column([bar.yield_strain for bar in groups]), 0.0).max(axis=0, initial=0.0),
        A=np.asarray(whole.area),
        I=np.asarray(whole.inertia),
        W=whole.inertia / (h - whole.centroid),
        stressed_area=stressed,
        locked=locked,
        P=P,
        M_p=M_p,
        V_p=V_p,
        M_1=M_1,
        f_1=f_1,
        f_slab=f_slab,
        N_slab=N_slab,
        M_slab=M_slab,
    )


def _prestress(
    member: Member, area: Array, arm: Array, whole: Gross, E_c: float
) -> tuple[Array, Array, Array]:
    """Each group's locked-in strain, and the force and moment that these leave in the concrete."""
    if not member.is_prestressed:
        return np.zeros_like(area), np.zeros(area.shape[1]), np.zeros(area.shape[1])
    tendons = [bar.tendon for bar in member.bars]
    stress = np.array([[tendon.stress if tendon else 0.0] for tendon in tendons])
    modulus = np.array([[bar.modulus] for bar in member.bars])
    flexibility = (1 / whole.area + arm[:, None] * arm / whole.inertia) / E_c
    if all(tendon.effective for tendon in tendons if tendon):
        force = stress * area
        locked = (stress > 0) * (stress / modulus + (flexibility * force).sum(axis=1))
    else:
        locked = stress / modulus - member.concrete.shrinkage + np.zeros_like(area)
        stiffness = np.eye(len(area))[..., None] + (modulus * area)[:, None] * flexibility
        force = np.linalg.solve(stiffness.transpose(2, 0, 1), (modulus * area * locked).T[..., None])[
            ..., 0
        ].T
    return locked, force.sum(axis=0), (force * arm).sum(axis=0)


@dataclass(frozen=True, eq=False)
class ControlSections:
    """Some or all of the member's stations, with `face` in tension under a positive moment."""

    member: Member
    face: Face
    x: Array
    side: Array
    properties: SectionProperties
    _forces: Mapping[str, Forces]
    index: Array
    traffic_steps: Callable[[Array], list[Array]]
    """For each vehicle, unfactored: the moments that occur together at every station of the member, and a
    distance before and after it, in its three worst positions. Each has the shape (positions, 3, stations)."""
    uncracked_to: float = 0.0
    """The stress up to which the section is taken as uncracked while FRP is bonded."""
    shear_sign: Array | None = None
    """Where the forces hold the shear of one sign alone: that sign, at every station of the member."""
    _whole: "ControlSections | None" = None
    _member_cache: dict[Hashable, Any] = field(default_factory=dict)
    _subsets: dict[Hashable, "ControlSections"] = field(default_factory=dict, init=False)
    _cache: dict[Hashable, Any] = field(default_factory=dict, init=False)

    @property
    def whole(self) -> "ControlSections":
        return self._whole or self

    def take(self, stations: Array) -> "ControlSections":
        """These stations, by their index in the whole member."""
        whole, key = self.whole, (stations.shape, stations.tobytes())
        if (found := whole._subsets.get(key)) is None:
            section = whole.properties.take(stations)
            found = replace(
                whole,
                x=whole.x[stations],
                side=whole.side[stations],
                properties=section,
                index=stations,
                _whole=whole,
            )
            # Every product is screened at the same few sets of stations.
            if stations.ndim == 1 and len(whole._subsets) < _MOST_SUBSETS:
                whole._subsets[key] = found
        return found

    def under(self, forces: Mapping[str, Forces]) -> "ControlSections":
        """These stations, with other forces of the whole member in some situations. Sagging is positive in them."""
        if self.face == "top":
            forces = {name: each.upside_down() for name, each in forces.items()}
        if self.shear_sign is not None:
            forces = {name: each.V_of_sign(self.shear_sign) for name, each in forces.items()}
        whole = replace(self.whole, _forces={**self._forces, **forces}, _member_cache={})
        return replace(self, _forces=whole._forces, _whole=whole, _member_cache=whole._member_cache)

    def nearest(self, x: Array) -> "ControlSections":
        """The stations nearest to `x`, which may have a row for each layout."""
        known = self.whole.x
        after = np.clip(np.searchsorted(known, x), 1, len(known) - 1)
        return self.take(np.where(x - known[after - 1] < known[after] - x, after - 1, after))

    def forces(self, situation: str) -> Forces:
        if situation not in self._cache:
            self._cache[situation] = self._forces[situation].take(self.index)
        return self._cache[situation]

    def cached(self, function: Callable[..., Found], *arguments: Hashable) -> Found:
        """`function(self, *arguments)`, which no FRP may change. It is computed again only to be recorded."""
        if is_recording() or (function, *arguments) not in self._cache:
            self._cache[function, *arguments] = function(self, *arguments)
        return self._cache[function, *arguments]

    def face_stress(self, situation: str) -> Array:
        """The greatest stress that a situation puts on the bare gross section's face."""
        forces = self.forces(situation)
        return self.properties.face_stress(forces.M, forces.N)

    def over_member(self, function: Callable[..., Array], *arguments: Hashable) -> Array:
        """`function` of all the member's stations, such as a shifted curve, read at these and never recorded."""
        key = (function, *arguments)
        if key not in self._member_cache:
            with recording(False):
                self._member_cache[key] = function(self.whole, *arguments)
        return self._member_cache[key][..., self.index]

    def over_member_recorded(self, function: Callable[..., Array], *arguments: Hashable) -> Array:
        """As `over_member`, for a function that needs no other station, and so can show its working at one."""
        return function(self, *arguments) if is_recording() else self.over_member(function, *arguments)

    @property
    def d(self) -> Array:
        return self.properties.d

    @property
    def h(self) -> Array:
        return self.properties.h

    @property
    def b_w(self) -> float:
        return self.member.section.width

    @property
    def h_f(self) -> float:
        return self.member.section.web_top

    @property
    def face_width(self) -> float:
        return self.member.face_width(self.face)

    @cached_property
    def outline(self) -> tuple[Trapezoid, ...]:
        return outline(
            self.member.section, self.properties.h, upside_down=self.face == "top", transformed=True
        )

    @cached_property
    def net_outline(self) -> tuple[Trapezoid, ...]:
        """For a cracked section: the concrete, less what the bars on the side in compression displace."""
        voids = (
            displaced(area, depth, bar.diameter or 20.0, self.b_w)
            for (bar, area, depth), in_tension in zip(self.bars(), self.properties.in_tension, strict=True)
            if not (in_tension.any() or (bar.tendon and bar.tendon.drape))
        )
        return *self.outline, *voids

    @cached_property
    def span(self) -> Array:
        """The index of the span that each station lies in."""
        inner = np.array(self.member.nodes[1:-1])
        return np.searchsorted(inner, self.x + self.side * 1e-5)

    @property
    def span_length(self) -> Array:
        return np.array(self.member.spans)[self.span]

    def layer_name(self, index: int) -> str:
        """In a section solve, the FRP follows the groups of bars."""
        return self.member.name_of(index) if index < len(self.member.bars) else "FRP"

    def bars(self) -> Iterator[tuple[BarGroup, Array, Array]]:
        """Each group with its area and depth."""
        return zip(self.member.bars, self.properties.bar_area, self.properties.bar_depth, strict=True)

    def stirrups(self) -> Iterator[tuple[Stirrups, Array]]:
        """Each zone that reaches one of these stations, with its area, which is zero at the others."""
        zones = zip(self.member.stirrups, self.properties.stirrup_area, strict=True)
        return ((zone, area) for zone, area in zones if area.any())

    def bends(self) -> Iterator[tuple[BarGroup, float, Array]]:
        """Each group of bent-up bars that reaches one of these stations, with its angle and area."""
        for bend, area in zip(self.member.bends, self.properties.bend_area, strict=True):
            if area.any():
                yield self.member.bars[bend.group], bend.angle, area
