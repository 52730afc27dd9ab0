"""Elastic forces in a prismatic beam by the three-moment equation, with the live load span by span."""

from dataclasses import dataclass
from itertools import product

from second_checker.data import ACI, Member


@dataclass(frozen=True)
class Case:
    """One set of loads that act together, with the moments that it causes at the supports."""

    member: Member
    uniform: tuple
    points: tuple
    support_moments: tuple

    def _in_span(self, span):
        left, right = self.member.supports[span : span + 2]
        return [(force, at - left) for force, at in self.points if left < at < right]

    def forces(self, x, span=None):
        """The moment and the shear."""
        span = self.member.span_at(x) if span is None else span
        length, load = self.member.spans[span], self.uniform[span]
        s = x - self.member.supports[span]
        left, right = self.support_moments[span : span + 2]
        shear = (right - left) / length + load * (length / 2 - s)
        moment = left + (right - left) * s / length + load * s * (length - s) / 2
        for force, at in self._in_span(span) if self.points else ():
            shear += force * (length - at) / length - (force if s > at else 0)
            moment += force * (length - at) / length * s - force * max(s - at, 0)
        return moment, shear

    def reaction(self, support):
        x = self.member.supports[support]
        right = self.forces(x, support)[1] if support < len(self.member.spans) else 0.0
        left = self.forces(x, support - 1)[1] if support else 0.0
        return right - left

    def fixed_end_moment(self, span, at_left):
        length = self.member.spans[span]
        moment = self.uniform[span] * length**2 / 12
        for force, at in self._in_span(span):
            near = at if at_left else length - at
            moment += force * near * (length - near) ** 2 / length**2
        return moment


def _support_moments(member, rotations):
    """From EI times the end rotations of each span as a simple beam. The equations converge by repetition."""
    count = len(member.spans)
    moments = [0.0] * (count + 1)
    for _ in range(60):
        for i in filter(member.restrained, range(count + 1)):
            free = flexibility = 0.0
            if i:
                free += rotations[i - 1][1] + moments[i - 1] * member.spans[i - 1] / 6
                flexibility += member.spans[i - 1] / 3
            if i < count:
                free += rotations[i][0] + moments[i + 1] * member.spans[i] / 6
                flexibility += member.spans[i] / 3
            moments[i] = -free / flexibility
    return tuple(moments)


def loaded(member, dead_factor, live_factors):
    """The case with one factor on the dead load, and one on the live load of each span."""
    uniform = tuple(dead_factor * member.dead + factor * member.live for factor in live_factors)
    points = tuple((force * live_factors[member.span_at(at)], at) for force, at in member.points)
    rotations = []
    for span, length in enumerate(member.spans):
        left = right = uniform[span] * length**3 / 24
        for force, at in points:
            if member.span_at(at) == span:
                a = at - member.supports[span]
                b = length - a
                left += force * a * b * (length + b) / (6 * length)
                right += force * a * b * (length + a) / (6 * length)
        rotations.append((left, right))
    return Case(member, uniform, points, _support_moments(member, rotations))


def permanent(member, share=1.0):
    return loaded(member, share, [0.0] * len(member.spans))


def ultimate(member):
    """Every factored case: 1.2 D + 1.6 L and 1.4 D, or 1.35 G or 1.0 G with 1.5 Q."""
    count = len(member.spans)
    if member.code == ACI:
        patterns = product((0.0, 1.6), repeat=count)
        return [permanent(member, 1.4), *(loaded(member, 1.2, pattern) for pattern in patterns)]
    patterns = list(product((0.0, 1.5), repeat=count))
    return [loaded(member, factor, pattern) for factor in (1.35, 1.0) for pattern in patterns]


def secondary(member, moment, start, end):
    """What the supports add where a prestress bends the member by a constant moment from start to end."""
    rotations = []
    for left, length in zip(member.supports, member.spans, strict=False):
        a, b = (min(max(x - left, 0.0), length) for x in (start, end))
        right = moment * (b * b - a * a) / (2 * length)
        rotations.append((moment * (b - a) - right, right))
    return Case(member, (0.0,) * len(member.spans), (), _support_moments(member, rotations))
