"""One cross-section, turned so that its tension face is at the bottom: elastic strains and the design moment."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf, sqrt

from second_checker.data import ACI, SOFFIT, STEEL_MODULUS, TENDON_MODULUS


@dataclass(frozen=True)
class Frp:
    """FRP at one depth. Its strain is the section's plus `locked`, and it fails at the strain `limit`."""

    area: float
    depth: float
    modulus: float
    locked: float
    limit: float


@dataclass(frozen=True)
class Failure:
    moment: float  # the design strength
    frp_strains: tuple
    sound: bool = True  # whether the mode that was assumed is the one that comes first


def root(function, low, high, steps=40):
    """Where a function turns from negative to positive."""
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return (low + high) / 2


class Section:
    def __init__(self, member, face=SOFFIT, x=None):
        self.member, self.face, self.aci = member, face, member.code == ACI
        self.height, self.fc = member.height, member.concrete
        flange_width, flange = member.flange
        blocks = [(0.0, flange, flange_width), (flange, self.height, member.width)]
        self.blocks = [(*sorted((self.turned(a), self.turned(b))), width) for a, b, width in blocks if b > a]
        self.bars = [(bars.area, self.turned(bars.depth), bars.strength) for bars in member.bars]
        self.modulus = 4700 * sqrt(self.fc) if self.aci else 22_000 * ((self.fc + 8) / 10) ** 0.3
        self.tensile = 0.62 * sqrt(self.fc) if self.aci else 0.3 * self.fc ** (2 / 3)
        self.area, self.centroid, self.inertia = self._properties([])
        self.tendon, self.prestress, self.tendon_locked, self.developed = member.tendon, 0.0, 0.0, 1.0
        if self.tendon:
            self._stress_tendon(inf if x is None else min(x, member.length - x) + member.support / 2)
        pulled = [(area, depth) for area, depth, _ in self.bars if depth > self.height / 2]
        if self.tendon and self.tendon_depth > self.height / 2:
            pulled.append((self.tendon.area, self.tendon_depth))
        self.steel = sum(area for area, _ in pulled)
        self.d = sum(area * depth for area, depth in pulled) / self.steel if pulled else 0.8 * self.height

    def turned(self, depth):
        return depth if self.face == SOFFIT else self.height - depth

    def _stress_tendon(self, from_end):
        """The prestress builds up over the transfer length, and the strength over three times as much.

        Both start where the member ends, at the outer edge of its bearing.
        """
        tendon = self.tendon
        share = min(1.0, from_end / tendon.transfer) if tendon.transfer else 1.0
        self.developed = min(1.0, from_end / (3 * tendon.transfer)) if tendon.transfer else 1.0
        self.tendon_depth = self.turned(tendon.depth)
        self.prestress = share * tendon.prestress * tendon.area
        squeeze = self.squeeze(self.tendon_depth) / self.modulus
        self.tendon_locked = share * tendon.prestress / TENDON_MODULUS + squeeze

    def _properties(self, extra):
        pieces = [(w * (b - a), (a + b) / 2, w * (b - a) ** 3 / 12) for a, b, w in self.blocks]
        pieces += [(area, depth, 0.0) for area, depth in extra]
        area = sum(a for a, _, _ in pieces)
        centroid = sum(a * y for a, y, _ in pieces) / area
        return area, centroid, sum(own + a * (y - centroid) ** 2 for a, y, own in pieces)

    def squeeze(self, depth):
        """The compression that the tendon puts into the gross section."""
        if not self.prestress:
            return 0.0
        lever = self.tendon_depth - self.centroid
        return self.prestress * (1 / self.area + lever * (depth - self.centroid) / self.inertia)

    def cracking_moment(self):
        return (self.tensile + self.squeeze(self.height)) * self.inertia / (self.height - self.centroid)

    def uncracked_strain(self, moment, depth, jacks=()):
        """In the transformed section. `jacks` are forces that press on the member, each with its depth."""
        ratio = STEEL_MODULUS / self.modulus - 1
        area, centroid, inertia = self._properties([(ratio * a, y) for a, y, _ in self.bars])
        stress = moment * (depth - centroid) / inertia - self.squeeze(depth)
        for force, at in jacks:
            stress -= force * (1 / area + (at - centroid) * (depth - centroid) / inertia)
        return stress / self.modulus

    def cracked_strain(self, moment, depth, frp=(), jacks=()):
        """With elastic materials and no tension in the concrete, by Newton's method on the plane of strain."""
        layers = [(STEEL_MODULUS * area, y, 0.0) for area, y, _ in self.bars]
        layers += [(f.modulus * f.area, f.depth, f.locked) for f in frp]
        if self.tendon:
            layers.append((TENDON_MODULUS * self.tendon.area, self.tendon_depth, self.tendon_locked))
        pulls = [(stiffness * locked, y) for stiffness, y, locked in layers] + list(jacks)
        force, moment = -sum(p for p, _ in pulls), moment - sum(p * y for p, y in pulls)
        upper, lower = 0.0, self.height
        for _ in range(25):
            sums = [sum(stiffness * y**n for stiffness, y, _ in layers) for n in range(3)]
            for a, b, width in self.blocks:
                a, b = max(a, upper), min(b, lower)
                for n in range(3) if b > a else ():
                    sums[n] += self.modulus * width * (b ** (n + 1) - a ** (n + 1)) / (n + 1)
            determinant = sums[0] * sums[2] - sums[1] ** 2
            top = (force * sums[2] - moment * sums[1]) / determinant
            curvature = (moment * sums[0] - force * sums[1]) / determinant
            if not curvature:
                break
            axis = -top / curvature
            zone = (0.0, axis) if curvature > 0 else (axis, self.height)
            if abs(zone[0] - upper) + abs(zone[1] - lower) < 1e-3:
                break
            upper, lower = zone
        return top + curvature * depth

    def _concrete_stress(self, strain):
        if self.aci:
            ratio = strain / (1.7 * self.fc / self.modulus)
            return max(0.0, self.fc * (2 * ratio - ratio**2))
        return self.fc / 1.5 * (1 - (1 - min(strain / 0.002, 1.0)) ** 2)

    def _tendon_stress(self, strain):
        tendon = self.tendon
        if self.aci:  # grade 1860
            stress = 196_500 * strain if strain <= 0.0086 else 1860 - 0.276 / (strain - 0.007)
        else:
            proof, strength = tendon.proof / 1.15, tendon.strength / 1.15
            first = proof / TENDON_MODULUS
            hardened = proof + (strength - proof) * (strain - first) / (0.035 - first)
            stress = TENDON_MODULUS * strain if strain <= first else hardened
        if self.developed == 1:
            return stress
        beyond = max(0.0, (3 * self.developed - 1) / 2)
        return min(stress, self.prestress / tendon.area + beyond * (tendon.strength - tendon.prestress))

    def _forces(self, axis, frp, block):
        """At the first limit of strain with this neutral axis: the curvature, the concrete and the layers."""
        curvature = (0.003 if self.aci else 0.0035) / axis
        limits = [] if block else [(f.limit - f.locked, f.depth) for f in frp]
        if self.tendon and not block:
            limits.append(((0.035 if self.aci else 0.9 * 0.035) - self.tendon_locked, self.tendon_depth))
        for strain, depth in limits:
            if depth > axis:
                curvature = min(curvature, max(strain, 1e-9) / (depth - axis))
        reach = axis * min(0.85, max(0.65, 0.85 - 0.05 * (self.fc - 28) / 7)) if block else axis

        def stress(y):
            return 0.85 * self.fc if block else self._concrete_stress(curvature * (axis - y))

        push = first_moment = 0.0
        for a, b, width in self.blocks:
            b = min(b, reach)
            kink = min(max(axis - 0.002 / curvature, a), b)
            for low, high in pairwise((a, kink, b)) if b > a else ():
                for weight, y in ((1, low), (4, (low + high) / 2), (1, high)):  # Simpson's rule is exact here
                    piece = weight * (high - low) / 6 * width * stress(y)
                    push, first_moment = push + piece, first_moment + piece * y
        layers = []
        for area, y, strength in self.bars:
            strength /= 1.0 if self.aci else 1.15
            steel = max(-strength, min(strength, STEEL_MODULUS * curvature * (y - axis)))
            layers.append((area * (steel + (stress(y) if y < reach else 0.0)), y, 1.0))
        if self.tendon:
            strain = self.tendon_locked + curvature * (self.tendon_depth - axis)
            layers.append((self.tendon.area * self._tendon_stress(strain), self.tendon_depth, 1.0))
        for f in frp:
            strain = min(f.limit, max(0.0, f.locked + curvature * (f.depth - axis)))
            layers.append((f.area * f.modulus * strain, f.depth, 0.85 if self.aci else 1.0))
        return curvature, push, first_moment, layers

    def _phi(self, axis, curvature):
        if not self.aci:
            return 1.0
        if self.tendon:
            share = (self.tendon_locked + curvature * (self.tendon_depth - axis) - 0.010) / 0.003
        else:
            _, depth, strength = max(self.bars, key=lambda bars: bars[1])
            yielding = strength / STEEL_MODULUS
            share = (curvature * (depth - axis) - yielding) / (0.005 - yielding)
        return 0.65 + 0.25 * min(1.0, max(0.0, share))

    def _solve(self, frp, block):
        def surplus(axis):
            _, push, _, layers = self._forces(axis, frp, block)
            return push - sum(force for force, _, _ in layers)

        axis = root(surplus, 1e-3, self.height, 24)
        curvature, push, first_moment, layers = self._forces(axis, frp, block)
        moment = sum(psi * force * (y - first_moment / push) for force, y, psi in layers)
        strains = [f.locked + curvature * (f.depth - axis) for f in frp]
        holds = all(strain <= f.limit for strain, f in zip(strains, frp, strict=True))
        return Failure(
            self._phi(axis, curvature) * moment,
            tuple(min(strain, f.limit) for strain, f in zip(strains, frp, strict=True)),
            holds if block else curvature * axis < 0.003 - 1e-9,
        )

    def failure(self, frp=()):
        """ACI takes the parabola where the FRP fails, the block where the concrete does, and in doubt the lower."""
        if not self.aci:
            return self._solve(frp, block=False)
        if not frp:
            return self._solve(frp, block=True)
        both = [self._solve(frp, block) for block in (False, True)]
        return min([one for one in both if one.sound] or both, key=lambda one: one.moment)
