"""The member's shape along its length."""

import numpy as np

from optimizer.model.arrays import Array, Num
from optimizer.model.member import BarGroup, Member

TOLERANCE = 1e-6
"""Positions closer than this, in mm, are the same."""


def within(x: Num, side: Num, start: float, end: float) -> Array:
    """Whether the section just to the given side of `x` (-1 left, +1 right) lies in a stretch."""
    beside = np.asarray(x) + np.asarray(side) * 10 * TOLERANCE
    return (beside > start) & (beside < end)


def height_at(member: Member, x: Num, side: Num = 1.0) -> Array:
    height = np.full(np.shape(x), member.section.height)
    if not member.haunches:
        return height
    inward = np.where(np.asarray(x) >= member.length - TOLERANCE, -1.0, side)
    for haunch in member.haunches:
        sloped = np.interp(x, (haunch.start, haunch.end), (haunch.start_height, haunch.end_height))
        height = np.where(within(x, inward, haunch.start, haunch.end), sloped, height)
    return height


def depth_at(member: Member, bar: BarGroup, x: Num) -> Array:
    """Of a group of bars or tendons, below the top face."""
    if bar.tendon and (drape := bar.tendon.drape):
        return np.interp(np.minimum(x, member.length - x), (0.0, drape.harp), (drape.end_depth, bar.depth))
    return bar.depth + bar.follows_soffit * (height_at(member, x) - member.section.height)


def harp_points(member: Member, bar: BarGroup) -> tuple[float, ...]:
    drape = bar.tendon.drape if bar.tendon else None
    return (drape.harp, member.length - drape.harp) if drape else ()


def greatest_height(member: Member, start: Num, end: Num) -> Array:
    """The greatest height within each stretch."""
    height = np.maximum(height_at(member, start, 1.0), height_at(member, end, -1.0))
    for haunch in member.haunches:
        for corner in (haunch.start, haunch.end):
            peak = max(height_at(member, corner, -1.0), height_at(member, corner, 1.0))
            height = np.where((start < corner) & (corner < end), np.maximum(height, peak), height)
    return height


def is_multiple(size: float, step: float) -> bool:
    """To within the twentieth of a millimetre that a typed size may be off."""
    return abs(size - step * round(size / step)) <= 0.051


def overlap(first: tuple[float, float], second: tuple[float, float]) -> bool:
    """Whether two stretches have more than an end in common."""
    return min(first[1], second[1]) - max(first[0], second[0]) > 1e-3
