"""How much of the steel can be relied on at each station: ends, bends, corrosion and cuts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.codes.control_sections import Shares
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.model.arrays import Array
from optimizer.model.geometry import harp_points, within
from optimizer.model.member import BarGroup, Bend, Damage

LONGEST_CRACK = 2.5 * 0.9
"""Along the member, in depths: that of the flattest struts. A cut stirrup is missed over all of it."""


class _Ramp(NamedTuple):
    """A bar counts for nothing at `start`, and fully at `full`."""

    start: float
    full: float

    def share(self, x: Array) -> Array:
        return np.clip((x - self.start) / (self.full - self.start), 0.0, 1.0)


@dataclass(frozen=True)
class Steel:
    code: Code

    def _development(self, bar: BarGroup) -> tuple[float, float]:
        assert isinstance(self.code, StrengtheningCode), "only a member that is strengthened has steel bars"
        return self.code.bar_development(bar)

    def kinks(self) -> Iterator[float]:
        """Positions at which a share changes its slope."""
        for group, bar in enumerate(self.code.member.bars):
            yield from self._transfer(bar)[0]
            ramps = [ramp for damage in self._damage("bars", group) for ramp in self._around(bar, damage)]
            yield from (x for ramp in (*self._ends(bar), *ramps) for x in ramp)

    def steps(self) -> Iterator[float]:
        """Positions at which a share jumps."""
        member = self.code.member
        for bar in member.bars:
            yield from harp_points(member, bar)
            if bar.tendon and (drape := bar.tendon.drape):
                # Above mid-height it no longer counts as steel in tension.
                x = drape.harp * (member.section.height / 2 - drape.end_depth) / (bar.depth - drape.end_depth)
                yield from (x, member.length - x) if 0 < x < drape.harp else ()
        for bend in member.bends:
            yield from (self._last_in_flexure(bend), *bend.crossed)
        for damage in member.damage:
            if damage.steel == "stirrups":
                yield from self._missed(damage)[:2]

    def shares(self, x: Array, side: Array) -> Shares:
        member = self.code.member
        stirrups = np.ones((len(member.stirrups), len(x)))
        for damage in member.damage:
            if damage.steel == "stirrups":
                start, end, loss = self._missed(damage)
                stirrups[damage.group] -= loss * within(x, side, start, end)
        groups = range(len(member.bars))
        developed = np.reshape([self._developed(group, x, side) for group in groups], (-1, len(x)))
        stressed = developed.copy()
        for group, bar in enumerate(member.bars):
            if bar.tendon and bar.tendon.transfer_length:
                positions, shares = self._transfer(bar)
                from_end = np.minimum(x - positions[0], positions[-1] - x)
                stressed[group] = np.clip(from_end / bar.tendon.transfer_length, 0.0, 1.0)
                developed[group] = np.interp(from_end, positions[:3] - positions[0], shares)
        return Shares(
            bars=developed,
            stressed=stressed,
            sound=np.reshape([self._sound(group, x) for group in groups], (-1, len(x))),
            stirrups=np.maximum(stirrups, 0.0),
            bends=np.reshape([self._crossing(bend, x, side) for bend in member.bends], (-1, len(x))),
        )

    def _damage(self, steel: str, group: int) -> list[Damage]:
        return [d for d in self.code.member.damage if (d.steel, d.group) == (steel, group)]

    def _transfer(self, bar: BarGroup) -> tuple[Array, Array]:
        """From each end of the member, where a tendon starts, has its prestress and is developed; and its shares."""
        if not (bar.tendon and bar.tendon.transfer_length and bar.development_length):
            return np.zeros(0), np.zeros(0)
        left, right = self.code.member.beyond_ends(bar.tendon)
        lengths = np.array([0.0, bar.tendon.transfer_length, bar.development_length])
        positions = np.concatenate([lengths - left, self.code.member.length + right - lengths[::-1]])
        return positions, np.array([0.0, bar.tendon.stress / bar.tendon.strength, 1.0])

    def _ramp(self, bar: BarGroup, end: float, inward: int, in_tension: bool = True) -> _Ramp:
        idle, developed = (0.0, 0.0) if bar.tendon else self._development(bar)
        start = idle if in_tension else 0.0
        return _Ramp(
            end + inward * start, end + inward * max(bar.development_length or developed, 1.1 * start)
        )

    def _ends(self, bar: BarGroup) -> Iterator[_Ramp]:
        """The ramps at the straight ends of a group of bars. A bend anchors its bar, and so has none."""
        member = self.code.member
        for end, bend, inward in ((bar.start, bar.start_bend, 1), (bar.end, bar.end_bend, -1)):
            if end is not None and bend is None:
                # A bar that runs into an outer support is not cut off in a zone of tension.
                line, width = member.supports[0 if inward > 0 else -1]
                at_support = line in (0.0, member.length) and abs(end - line) <= width / 2 + 1.0
                yield self._ramp(bar, end, inward, not at_support)

    def _last_in_flexure(self, bend: Bend) -> float:
        """The last position at which a bent bar counts in flexure.

        Where a code has bars run on past the point of need, that length is measured from where the bar passes
        mid-height.
        """
        idle, _ = self._development(self.code.member.bars[bend.group])
        return bend.foot + bend.sign * max(idle - abs(bend.top - bend.foot) / 2, 0.0)

    def _around(self, bar: BarGroup, damage: Damage) -> tuple[_Ramp, _Ramp]:
        """What is lost comes back by bond, as from a bar's end. A stated length may rest on a hook."""
        bar = bar.straight if damage.cut and not bar.tendon else bar
        return self._ramp(bar, damage.start, -1), self._ramp(bar, damage.end, 1)

    def _developed(self, group: int, x: Array, side: Array) -> Array:
        member = self.code.member
        share = np.ones_like(x)
        for ramp in self._ends(member.bars[group]):
            share = np.minimum(share, ramp.share(x))
        for bend in member.bends:
            if bend.group == group:
                share = share * ~within(x, side, *sorted((self._last_in_flexure(bend), -bend.sign * np.inf)))
        return np.where(share < 1e-9, 0.0, share)

    def _sound(self, group: int, x: Array) -> Array:
        """The share that damage leaves. Each cut takes other bars, and the worst corrosion acts on the rest."""
        lost = np.zeros((2, len(x)))
        for damage in self._damage("bars", group):
            before, after = self._around(self.code.member.bars[group], damage)
            here = damage.loss * (1 - before.share(x) - after.share(x))
            lost[int(damage.cut)] = lost[1] + here if damage.cut else np.maximum(lost[0], here)
        left = np.prod(np.maximum(1 - lost, 0.0), axis=0)
        return np.where(left < 1e-9, 0.0, left)

    def _crossing(self, bend: Bend, x: Array, side: Array) -> Array:
        """A sloping bar is as strong as its weakest place."""
        weakest = self._sound(bend.group, np.linspace(bend.foot, bend.top, 41)).min()
        return weakest * within(x, side, *bend.crossed)

    def _missed(self, damage: Damage) -> tuple[float, float, float]:
        """The stretch over which damaged stirrups count for less, and the share lost there.

        A cut takes one of the few stirrups that cross a 45° crack.
        """
        if not damage.cut:
            return damage.start, damage.end, damage.loss
        member = self.code.member
        depth = max(max(bar.depth, member.section.height - bar.depth) for bar in member.bars)
        crossed = max(np.floor(0.9 * depth / member.stirrups[damage.group].spacing), 1.0)
        reach = LONGEST_CRACK * depth / 2
        return damage.start - reach, damage.end + reach, damage.loss / crossed
