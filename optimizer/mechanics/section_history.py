"""The history of a section under a growing sagging moment: bonding, release, cracking, yield and failure.

Laws and factors are data, and every state comes from the kernel. Numbers may be arrays, such as one value for
each station of a member. A state that is never reached has `converged` False and holds NaN.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from math import inf

import numpy as np

from optimizer.mechanics import laws
from optimizer.mechanics.laws import ConcreteLaw, Layer, Trapezoid
from optimizer.mechanics.section import StrainState, at_failure, at_moment, gross
from optimizer.model.arrays import Array, Num

_JACKED = 1.0  # a strain that keeps a layer at its capped stress, whatever the section does


@dataclass(frozen=True)
class Concrete:
    """The laws before the soffit reaches `cracking_strain`, after it in service, and at yield and failure."""

    uncracked: ConcreteLaw
    cracked: ConcreteLaw
    ultimate: ConcreteLaw
    cracking_strain: float


def elastic_in_service(
    modulus: float, tensile_strength: float, ultimate: ConcreteLaw, creep: float = 0.0
) -> Concrete:
    """With a creep coefficient, the effective modulus under lasting load."""
    modulus /= 1 + creep
    uncracked, cracked = laws.linear(modulus, tension=True), laws.linear(modulus)
    return Concrete(uncracked, cracked, ultimate, tensile_strength / modulus)


def stress_in(law: ConcreteLaw, strain: float) -> float:
    for piece in law.pieces:
        if piece.lowest <= strain <= piece.highest:
            return piece.constant + piece.linear * strain + piece.quadratic * strain**2
    return 0.0


@dataclass(frozen=True, eq=False)
class Strip:
    """FRP at one depth. `prestrain` is in the strip under the jack, and `loss` is the share lost in time.

    It ruptures at a total strain of `rupture_strain`, and debonds once `debonding_strain` has been added to the
    prestrain. A jack that bears `against_member` shortens the member as it pulls, so release loses nothing.
    `stiffness_factor` divides the modulus at failure.
    """

    area: Num
    depth: Num
    modulus: float
    rupture_strain: Num = inf
    debonding_strain: Num = inf
    prestrain: Num = 0.0
    against_member: bool = False
    loss: Num = 0.0
    stiffness_factor: float = 1.0

    def bonded(self, concrete: StrainState) -> Layer:
        """The layer that it becomes when the glue sets on concrete in this state."""
        locked = self.prestrain - concrete.strain_at(self.depth)
        limit = np.minimum(self.rupture_strain, self.prestrain + self.debonding_strain)
        return Layer(self.area, self.depth, self.modulus, inf, False, locked, limit)

    def jacked(self) -> Layer:
        return Layer(self.area, self.depth, self.modulus, self.modulus * self.prestrain, False, _JACKED)


@dataclass(frozen=True, eq=False)
class BareSection:
    """A section without FRP. The locked strain of its `steel` holds what is left of prestress after shrinkage.

    Where earlier loads have `cracked` it, the cracks open again as soon as the soffit is stretched.
    The top face is taken as uncracked throughout, so its stress is there to be checked.
    """

    outline: Sequence[Trapezoid]
    concrete: Concrete
    steel: Sequence[Layer]
    cracked: Array | bool = False
    axial: Num = 0.0
    net_outline: Sequence[Trapezoid] = ()
    """Once it is cracked: the outline less the concrete that bars in compression displace, if any do."""

    def under(self, moment: Num, frp: Sequence[Layer] = ()) -> StrainState:
        """The state in service: cracked if this moment opens the soffit, else uncracked."""
        layers, concrete = [*self.steel, *frp], self.concrete
        uncracked = at_moment(self.outline, concrete.uncracked, layers, moment=moment, axial=self.axial)
        stays_uncracked = uncracked.strain_at(self.height) <= self.opening_strain
        if stays_uncracked.all():
            return uncracked
        opened = at_moment(
            self.net_outline or self.outline, concrete.cracked, layers, moment=moment, axial=self.axial
        )
        return _either(stays_uncracked, uncracked, opened)

    def after(self, state: StrainState) -> "BareSection":
        """The section once it has been in this state."""
        return replace(self, cracked=self.cracked | (state.strain_at(self.height) > self.opening_strain))

    @property
    def height(self) -> Array:
        return gross(self.outline).height

    @property
    def opening_strain(self) -> Array:
        return np.where(self.cracked, 0.0, self.concrete.cracking_strain)


@dataclass(frozen=True, eq=False)
class SectionHistory:
    """Each state's layers are the steel and then the strips.

    `before` and `released` are under the moment at bonding, as is `settled`, which follows the strips' losses
    in time. `unloaded` and the later states follow those losses too. Where the section is `cracked` already,
    `cracking` is where its cracks open. `yielding` is that of the first steel to yield.
    """

    unloaded: StrainState
    before: StrainState
    released: StrainState
    settled: StrainState
    cracking: StrainState
    yielding: StrainState
    failure: StrainState
    cracked: Array
    mode: Array
    """Of failure: "crushing", "steel rupture", "FRP rupture" or "debonding"; empty with no equilibrium."""

    @property
    def ductility(self) -> Array:
        """Curvature at failure over that at yield; NaN where no steel yields."""
        return self.failure.curvature / self.yielding.curvature

    def corners(self) -> tuple[Array, Array]:
        """Moments and curvatures, a row for each state, between which the moment–curvature line is straight."""
        states = (self.unloaded, self.settled, self.cracking, self.yielding, self.failure)
        both = np.array(np.broadcast_arrays(*(v for s in states for v in (s.moment, s.curvature))))
        return both[::2], both[1::2]


def history_of(bare: BareSection, strips: Sequence[Strip] = (), moment: Num = 0.0) -> SectionHistory:
    """`moment` acts while the strips are bonded. If it cracks the section, the section stays cracked."""
    before = bare.under(moment)
    bare = bare.after(before)
    before_losses = _bond(bare, strips, before, moment)
    frp = [
        replace(layer, locked_strain=layer.locked_strain - strip.loss * strip.prestrain)
        for strip, layer in zip(strips, before_losses, strict=True)
    ]
    at_design_stiffness = [
        replace(layer, modulus=layer.modulus / strip.stiffness_factor)
        for strip, layer in zip(strips, frp, strict=True)
    ]
    failure = at_failure(
        bare.net_outline or bare.outline,
        bare.concrete.ultimate,
        [*bare.steel, *at_design_stiffness],
        axial=bare.axial,
    )
    cracking = _cracking(bare, frp)
    return SectionHistory(
        unloaded=bare.under(0.0, frp),
        before=before,
        released=bare.under(moment, before_losses),
        settled=bare.under(moment, frp),
        cracking=cracking,
        yielding=_yielding(bare, frp, cracking, failure),
        failure=failure,
        cracked=np.asarray(bare.cracked),
        mode=_mode(failure, len(bare.steel), strips),
    )


def _bond(bare: BareSection, strips: Sequence[Strip], before: StrainState, moment: Num) -> list[Layer]:
    """Strips that are jacked against the member keep their force while the others are released."""
    layers = [strip.jacked() if strip.against_member else strip.bonded(before) for strip in strips]
    if not any(strip.against_member for strip in strips):
        return layers
    held = bare.under(moment, layers)
    pairs = zip(strips, layers, strict=True)
    return [strip.bonded(held) if strip.against_member else layer for strip, layer in pairs]


def _cracking(bare: BareSection, frp: Sequence[Layer]) -> StrainState:
    """The state at cracking. A layer with no stiffness lies at the soffit, and its strain limit ends the solve."""
    layers = (*bare.steel, *frp)
    gauge = Layer(1.0, bare.height, 0.0, strain_limit=bare.opening_strain)
    state = at_failure(bare.outline, bare.concrete.uncracked, [*layers, gauge], axial=bare.axial)
    return _only(state.governing == len(layers), replace(state, layers=layers))


def _yielding(
    bare: BareSection, frp: Sequence[Layer], cracking: StrainState, failure: StrainState
) -> StrainState:
    """The state at first yield. There is none where the steel yields as soon as the section cracks."""
    steel = [replace(layer, strain_limit=_yield_strain(layer)) for layer in bare.steel]
    state = at_failure(
        bare.net_outline or bare.outline, bare.concrete.ultimate, [*steel, *frp], axial=bare.axial
    )
    by_steel = (state.governing >= 0) & (state.governing < len(steel))
    between = ~(state.moment < cracking.moment) & (state.curvature <= failure.curvature)
    return _only(by_steel & between, state)


def _yield_strain(layer: Layer) -> Num:
    """Where the layer first leaves its elastic line, or ruptures."""
    return np.minimum(np.minimum(layer.yield_stress / layer.modulus, layer.yield_strain), layer.strain_limit)


def _mode(failure: StrainState, steel: int, strips: Sequence[Strip]) -> Array:
    mode = np.where(failure.governing < 0, "crushing", "steel rupture")
    for index, strip in enumerate(strips, steel):
        debonds = strip.prestrain + strip.debonding_strain < strip.rupture_strain
        mode = np.where(failure.governing == index, np.where(debonds, "debonding", "FRP rupture"), mode)
    return np.where(failure.converged, mode, "")


def _either(condition: Array, state: StrainState, other: StrainState) -> StrainState:
    names = (field.name for field in fields(StrainState) if field.name != "layers")
    chosen = {name: np.where(condition, getattr(state, name), getattr(other, name)) for name in names}
    return StrainState(**chosen, layers=state.layers)


def _only(condition: Array, state: StrainState) -> StrainState:
    nan = np.array(np.nan)
    return _either(condition, state, StrainState(nan, nan, nan, nan, nan, np.array(-2), np.array(False), ()))
