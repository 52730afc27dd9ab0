"""The compiled section solver. Only `section.py` calls it, and importing it compiles or loads it.

Candidates are solved 64 at a time, one to a lane. Every innermost loop runs over lanes and has no
branches, only selections, so that it vectorises. A lane that has finished keeps its strain plane while
the others go on, which makes its result independent of theirs.

All compiled code stays in this file: numba's cache does not notice a change in another.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numba
import numpy as np

from optimizer.model.arrays import Array

Record: TypeAlias = Any  # one element of a structured array, with a value for each lane in every field

LANES = 64
AT_FAILURE, AT_MOMENT, AT_CURVATURE = range(3)
CONCRETE, NO_LIMIT = -1, -2
SEARCHING, FOUND, NO_ROOT = range(3)

# Input rows: the axial force, the mode's target, then the trapezoids and the layers.
AXIAL, TARGET, FIRST_TRAPEZOID = range(3)
TRAPEZOID_ROWS = 4  # top, bottom, top width, bottom width
LAYER_ROWS = 7  # area, depth, modulus, least stress, greatest stress, locked strain, strain limit

TOLERANCE = 1e-9  # force out of balance, as a share of the forces in the section
STRESS_FLOOR = 1e-10  # MPa over the gross area: the tolerance where there are no forces
LIMIT_SLACK = 1e-6  # lets a state that was solved at a limit be found again
STRAIN_STEP = 1e-3  # the first step, where the slope gives no guidance
STRAIN_CEILING = 1e3  # across the section; no root is sought beyond it
FIRST_GUESS = 0.5  # concrete strain when a layer fails, as a share of that where it softens or crushes
STRIDES = 16  # the fewest steps in which a limit is followed where it may be crossed twice
NEWTON_STEPS, MOST_STEPS = 24, 160  # between the two, every other step bisects


def _record(floats: str, integers: str = "") -> np.dtype:
    fields = [(name, "f8", (LANES,)) for name in floats.split()]
    return np.dtype(fields + [(name, "i8", (LANES,)) for name in integers.split()], align=True)


# Width at depth z is width + taper * z. Allowance is the section strain at which a layer reaches its limit.
TRAPEZOID = _record("top bottom width taper")
LAYER = _record("area depth modulus least greatest locked allowance")
SEARCH = _record("value low high", "status")
# Moments, and the tangent stiffnesses (axial, coupling, bending), are about depth zero.
SECTION = _record(
    "top bottom area centroid axial target sign strain curvature inverse_curvature middle length "
    "force moment concrete_force concrete_moment tolerance stiffness coupling bending "
    "balanced steady pivot_depth pivot_allowance deepest",
    "governing solved",
)

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_INTERNAL: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
_compiled = numba.njit(**_INTERNAL)
_inlined = numba.njit(forceinline=True, **_INTERNAL)


@_inlined
def _lesser(a: float, b: float) -> float:
    return a if a < b else b


@_inlined
def _greater(a: float, b: float) -> float:
    return a if a > b else b


@_inlined
def _clamp(value: float, low: float, high: float) -> float:
    return _lesser(_greater(value, low), high)


@_compiled
def _read_outline(s: Record, outline: Array, table: Array, count: int) -> None:
    """Bad input becomes a NaN area, and with it a tolerance that nothing meets."""
    for j in range(count):
        s.top[j], s.bottom[j], s.area[j], s.centroid[j] = np.inf, -np.inf, 0.0, 0.0
    for index in range(len(outline)):
        part, row = outline[index], FIRST_TRAPEZOID + TRAPEZOID_ROWS * index
        for j in range(count):
            top, bottom, upper, lower = table[row, j], table[row + 1, j], table[row + 2, j], table[row + 3, j]
            thickness = bottom - top
            area = thickness * (upper + lower) / 2
            taper = (lower - upper) / thickness if area > 0 else 0.0
            part.top[j], part.bottom[j], part.width[j], part.taper[j] = (
                top,
                bottom,
                upper - taper * top,
                taper,
            )
            s.top[j] = _lesser(s.top[j], top if area > 0 else np.inf)
            s.bottom[j] = _greater(s.bottom[j], bottom if area > 0 else -np.inf)
            s.area[j] += area if (thickness >= 0) & (upper * lower >= 0) else np.nan
            s.centroid[j] += area * top + thickness * thickness * (upper + 2 * lower) / 6
    for j in range(count):
        s.centroid[j] /= s.area[j]
        s.area[j] += 0.0 * s.centroid[j] if s.area[j] > 0 else np.nan


@_compiled
def _read_layer(layer: Record, table: Array, row: int, count: int) -> None:
    """Bad input becomes a NaN area, and with it forces that never balance."""
    for j in range(count):
        area, depth, modulus = table[row, j], table[row + 1, j], table[row + 2, j]
        least, greatest, locked = table[row + 3, j], table[row + 4, j], table[row + 5, j]
        allowance = table[row + 6, j] - locked
        finite = abs(area + depth + modulus + locked) < np.inf
        used = finite & (area > 0) & (modulus >= 0) & (least <= 0) & (greatest >= 0) & (allowance > -np.inf)
        layer.area[j] = area if used | (area == 0) else np.nan
        layer.depth[j] = depth if used else 0.0
        layer.modulus[j] = modulus if used else 0.0
        layer.least[j] = least if used else 0.0
        layer.greatest[j] = greatest if used else 0.0
        layer.locked[j] = locked if used else 0.0
        layer.allowance[j] = allowance if used else np.inf


@_compiled
def _integrate(s: Record, outline: Array, law: Array, layers: Array, count: int) -> None:
    """Forces and tangent stiffnesses of each lane's strain plane, exact for quadratic pieces."""
    for j in range(count):
        s.inverse_curvature[j] = 1 / (s.curvature[j] if abs(s.curvature[j]) > 1e-100 else 1e-100)
        s.force[j] = s.moment[j] = s.stiffness[j] = s.coupling[j] = s.bending[j] = 0.0
    for piece in range(len(law)):
        lowest, highest, c0, c1, c2 = (
            law[piece, 0],
            law[piece, 1],
            law[piece, 2],
            law[piece, 3],
            law[piece, 4],
        )
        for index in range(len(outline)):
            part, reached = outline[index], 0
            for j in range(count):
                strain, inverse, top, bottom = (
                    s.strain[j],
                    s.inverse_curvature[j],
                    part.top[j],
                    part.bottom[j],
                )
                a = _clamp((lowest - strain) * inverse, top, bottom)
                b = _clamp((highest - strain) * inverse, top, bottom)
                s.middle[j], s.length[j] = (a + b) * 0.5, abs(b - a)
                reached += a != b
            if not reached:
                continue  # it would add exact zeros
            for j in range(count):
                # Stress, modulus and width are expanded about the middle of the covered stretch.
                z, length, taper = s.middle[j], s.length[j], part.taper[j]
                strain, curvature = s.strain[j], s.curvature[j]
                second = length * length * (1 / 12)
                strain += curvature * z
                secant = c1 + c2 * strain
                stress, modulus = c0 + secant * strain, secant + c2 * strain
                stress_slope, half_modulus_slope = modulus * curvature, c2 * curvature
                stress_bow, modulus_slope = half_modulus_slope * curvature, 2 * half_modulus_slope
                area = length * (part.width[j] + taper * z)
                area1, area2 = length * second * taper, area * second
                area3 = 1.8 * second * area1
                force = stress * area + stress_slope * area1 + stress_bow * area2
                stiffness = modulus * area + modulus_slope * area1
                offset = modulus * area1 + modulus_slope * area2
                coupling = stiffness * z + offset
                s.force[j] += force
                s.moment[j] += force * z + stress * area1 + stress_slope * area2 + stress_bow * area3
                s.stiffness[j] += stiffness
                s.coupling[j] += coupling
                s.bending[j] += (coupling + offset) * z + modulus * area2 + modulus_slope * area3
    for j in range(count):
        s.concrete_force[j], s.concrete_moment[j] = s.force[j], s.moment[j]
        s.tolerance[j] = TOLERANCE * abs(s.force[j]) + STRESS_FLOOR * s.area[j]
    for index in range(len(layers)):
        layer = layers[index]
        for j in range(count):
            area, z, modulus = layer.area[j], layer.depth[j], layer.modulus[j]
            elastic = modulus * (s.strain[j] + s.curvature[j] * z + layer.locked[j])
            stress = _clamp(elastic, layer.least[j], layer.greatest[j])
            force, stiffness = area * stress, area * modulus if stress == elastic else 0.0
            s.force[j] += force
            s.moment[j] += force * z
            s.stiffness[j] += stiffness
            s.coupling[j] += stiffness * z
            s.bending[j] += stiffness * z * z
            s.tolerance[j] += TOLERANCE * abs(force)


@_inlined
def _advance(
    search: Record, j: int, excess: float, slope: float, tolerance: float, reach: float, step: int
) -> bool:
    """One bracketed Newton step, no longer than `reach`, on a rising function. True if the lane goes on."""
    value, low, high, status = search.value[j], search.low[j], search.high[j], search.status[j]
    low, high = value if excess < 0 else low, high if excess < 0 else value
    newton = value - _clamp(excess / _greater(slope, 1e-100), -reach, reach)
    trusted = (low < newton) & (newton < high) & ((step < NEWTON_STEPS) | (step & 1 == 0))
    following = newton if trusted else _clamp((low + high) * 0.5, value - reach, value + reach)
    hopeful = (high - low > 4e-16 * reach) & (abs(excess) > tolerance) & (step < MOST_STEPS - 1)
    outcome = FOUND if abs(excess) <= tolerance else (SEARCHING if hopeful else NO_ROOT)
    status = outcome if status == SEARCHING else status
    search.value[j] = following if status == SEARCHING else value
    search.low[j], search.high[j], search.status[j] = low, high, status
    return status == SEARCHING


@_inlined
def _compressed_face(s: Record, j: int) -> float:
    top, bottom = s.top[j], s.bottom[j]
    return top if s.sign[j] > 0 else bottom


@_compiled
def _pivot_on_layers(s: Record, layers: Array, search: Record, count: int) -> None:
    """At the search's curvature, the plane with the most tension that no layer's limit forbids."""
    for j in range(count):
        s.curvature[j], s.strain[j] = s.sign[j] * search.value[j], np.inf
    for index in range(len(layers)):
        layer = layers[index]
        for j in range(count):
            depth, strain, pivot, governing = layer.depth[j], s.strain[j], s.pivot_depth[j], s.governing[j]
            allowed = layer.allowance[j] - s.curvature[j] * depth
            s.strain[j] = _lesser(allowed, strain)
            s.pivot_depth[j] = depth if allowed < strain else pivot
            s.governing[j] = index if allowed < strain else governing


@_compiled
def _start_failure(
    s: Record, law: Array, layers: Array, search: Record, crushing: float, softening: float, count: int
) -> int:
    """Set the balanced curvature, and start the search for a layer's limit. Returns the lanes with one.

    While the deepest layer is the pivot and the concrete neither softens nor takes tension, the force
    falls steadily with curvature, and the search may move freely. Past that `steady` curvature a layer
    can exceed its limit and come back, so the search strides forward to meet the first crossing.
    """
    cracked = True
    for piece in range(len(law)):
        cracked &= law[piece, 1] <= 0
    for j in range(count):
        s.balanced[j] = s.steady[j] = search.value[j] = STRAIN_CEILING / (s.bottom[j] - s.top[j])
        s.pivot_allowance[j], s.pivot_depth[j], s.deepest[j] = np.inf, 0.0, -np.inf
    for index in range(len(layers)):
        layer = layers[index]
        for j in range(count):
            allowance, least, pivot = layer.allowance[j], s.pivot_allowance[j], s.pivot_depth[j]
            lever = s.sign[j] * (layer.depth[j] - _compressed_face(s, j))
            inverse = 1 / _greater(lever, 1e-100)
            s.balanced[j] = _lesser((allowance + crushing) * inverse, s.balanced[j])
            s.steady[j] = _lesser((allowance + softening) * inverse, s.steady[j])
            search.value[j] = _lesser((allowance + FIRST_GUESS * softening) * inverse, search.value[j])
            s.deepest[j] = _greater(lever if layer.area[j] > 0 else -np.inf, s.deepest[j])
            s.pivot_depth[j] = lever if allowance < least else pivot
            s.pivot_allowance[j] = _lesser(allowance, least)
    limited = 0
    for j in range(count):
        allowance, start, end = s.pivot_allowance[j], search.value[j], s.steady[j]
        steady = cracked & (s.pivot_depth[j] >= s.deepest[j]) & (allowance >= 0)
        search.value[j], s.steady[j] = start if steady else 0.0, end if steady else 0.0
        search.low[j], search.high[j] = 0.0, 2 * s.balanced[j]
        search.status[j] = SEARCHING if allowance < np.inf else NO_ROOT
        s.governing[j] = CONCRETE
        limited += allowance < np.inf
    return limited


@_compiled
def _fail(
    s: Record,
    outline: Array,
    law: Array,
    layers: Array,
    search: Record,
    crushing: float,
    softening: float,
    count: int,
) -> None:
    """The first limit reached as curvature grows from zero in the direction `sign`."""
    searching = _start_failure(s, law, layers, search, crushing, softening, count)
    for step in range(MOST_STEPS):
        if not searching:
            break
        _pivot_on_layers(s, layers, search, count)
        _integrate(s, outline, law, layers, count)
        searching = 0
        for j in range(count):
            excess, balanced = s.axial[j] - s.force[j], s.balanced[j]
            slope = s.sign[j] * (s.stiffness[j] * s.pivot_depth[j] - s.coupling[j])
            # Still short at the balanced curvature: close the bracket there, for the concrete goes first.
            high = search.high[j]
            search.high[j] = balanced if search.value[j] >= balanced else high
            stride = _greater(s.steady[j] - search.value[j], balanced * (1 / STRIDES))
            reach = stride if excess < 0 else balanced
            searching += _advance(search, j, excess, slope, s.tolerance[j], reach, step)
            search.value[j] = _lesser(search.value[j], balanced)

    # At crushing the unknown is the radius of curvature, in which the concrete's force is nearly linear.
    for j in range(count):
        balanced, governing = s.balanced[j], s.governing[j]
        cleared = (s.pivot_allowance[j] == np.inf) | (search.low[j] >= balanced)
        crushes = cleared & (search.status[j] != FOUND) & (balanced > 0) & (crushing < np.inf)
        full_depth = (s.bottom[j] - s.top[j]) / crushing
        s.solved[j] = (search.status[j] == FOUND) & (balanced > 0)
        s.governing[j] = CONCRETE if crushes else governing
        search.low[j], search.high[j] = 1 / balanced, 1e9 * full_depth
        search.value[j] = _greater(search.low[j], 0.05 * full_depth)
        search.status[j] = SEARCHING if crushes else NO_ROOT
        searching += crushes
    for step in range(MOST_STEPS):
        if not searching:
            break
        for j in range(count):
            strain, curvature, moved = s.strain[j], s.curvature[j], s.sign[j] / search.value[j]
            crushed = -crushing - moved * _compressed_face(s, j)
            s.curvature[j] = moved if search.status[j] == SEARCHING else curvature
            s.strain[j] = crushed if search.status[j] == SEARCHING else strain
        _integrate(s, outline, law, layers, count)
        searching = 0
        for j in range(count):
            turning = s.sign[j] * (s.coupling[j] - s.stiffness[j] * _compressed_face(s, j))
            slope, reach = turning * s.curvature[j] * s.curvature[j], 2 * search.value[j]
            searching += _advance(search, j, s.axial[j] - s.force[j], slope, s.tolerance[j], reach, step)
            s.solved[j] |= search.status[j] == FOUND


@_compiled
def _balance(
    s: Record, outline: Array, law: Array, layers: Array, search: Record, crushing: float, count: int
) -> None:
    """The top strain that carries the axial force at each searching lane's curvature, short of crushing."""
    for j in range(count):
        strain, curvature = s.strain[j], s.curvature[j]
        lean = _lesser(curvature * s.top[j], curvature * s.bottom[j])
        search.low[j] = -_lesser(crushing * (1 + LIMIT_SLACK), STRAIN_CEILING) - lean
        search.high[j] = STRAIN_CEILING - lean
        start = _clamp(strain, search.low[j], search.high[j])
        search.value[j] = s.strain[j] = start if search.status[j] == SEARCHING else strain
    for step in range(MOST_STEPS):
        _integrate(s, outline, law, layers, count)
        searching = 0
        for j in range(count):
            excess, stiffness = s.force[j] - s.axial[j], s.stiffness[j]
            # Softening concrete has a second, unstable root: turn back from it.
            softened = (stiffness < 0) & (excess > s.tolerance[j])
            excess = -excess if softened else excess
            reach = STRAIN_STEP + abs(s.strain[j]) + abs(s.curvature[j]) * (s.bottom[j] - s.top[j])
            searching += _advance(search, j, excess, stiffness, s.tolerance[j], reach, step)
            s.strain[j] = search.value[j]
        if not searching:
            break


@_inlined
def _moment(s: Record, j: int) -> float:
    return s.moment[j] - s.force[j] * s.centroid[j]


@_inlined
def _moment_tolerance(s: Record, j: int) -> float:
    return 2 * s.tolerance[j] * (s.bottom[j] - s.top[j])


@_compiled
def _bend(
    s: Record,
    outline: Array,
    law: Array,
    layers: Array,
    inner: Record,
    outer: Record,
    crushing: float,
    softening: float,
    count: int,
) -> None:
    """The plane under the target moment: an outer search on curvature, up to failure, around `_balance`.

    Starts from balance at zero curvature, whose moment tells which way to bend.
    """
    for j in range(count):
        shortfall = s.target[j] - _moment(s, j)
        s.sign[j] = 1.0 if shortfall > 0 else -1.0
        outer.status[j] = SEARCHING if (inner.status[j] == FOUND) & (abs(shortfall) < np.inf) else NO_ROOT
        outer.value[j] = s.strain[j]
    _fail(s, outline, law, layers, inner, crushing, softening, count)
    for j in range(count):
        fails, status, failure = s.solved[j] != 0, outer.status[j], abs(s.curvature[j]) * (1 + LIMIT_SLACK)
        beyond = fails & (s.sign[j] * (s.target[j] - _moment(s, j)) > _moment_tolerance(s, j))
        outer.status[j] = NO_ROOT if beyond else status
        s.strain[j], s.curvature[j] = outer.value[j], 0.0
        outer.value[j] = outer.low[j] = 0.0
        outer.high[j] = failure if fails else STRAIN_CEILING / (s.bottom[j] - s.top[j])
    for step in range(MOST_STEPS):
        for j in range(count):
            inner.status[j] = outer.status[j]
        _balance(s, outline, law, layers, inner, crushing, count)
        searching = 0
        for j in range(count):
            balanced, strain, before = inner.status[j] == FOUND, s.strain[j], s.curvature[j]
            # A curvature at which nothing balances lies past failure.
            excess = s.sign[j] * (_moment(s, j) - s.target[j]) if balanced else np.inf
            elastic_centre = s.coupling[j] / s.stiffness[j] if s.stiffness[j] > 0 else 0.0
            slope = s.bending[j] - s.coupling[j] * elastic_centre
            reach = 2 * outer.value[j] + STRAIN_STEP / (s.bottom[j] - s.top[j])
            goes_on = _advance(outer, j, excess, slope, _moment_tolerance(s, j), reach, step)
            curvature = s.sign[j] * outer.value[j]
            guess = strain - elastic_centre * (curvature - before) if balanced else 0.0
            s.strain[j], s.curvature[j] = guess if goes_on else strain, curvature
            s.solved[j] = outer.status[j] == FOUND
            searching += goes_on
        if not searching:
            break


@_compiled
def _reject_past_limits(s: Record, layers: Array, count: int) -> None:
    for index in range(len(layers)):
        layer = layers[index]
        for j in range(count):
            strain, allowance = s.strain[j] + s.curvature[j] * layer.depth[j], layer.allowance[j]
            s.solved[j] &= strain <= allowance + 10 * LIMIT_SLACK * abs(allowance)
    for j in range(count):
        s.governing[j] = NO_LIMIT


def _solve(
    mode: int,
    law: Array,
    crushing: float,
    softening: float,
    constants: Array,
    varying: Array,
    columns: Array,
    table: Array,
    sections: Array,
    outline: Array,
    layers: Array,
    searches: Array,
    numbers: Array,
    governing: Array,
    converged: Array,
) -> None:
    s, inner, outer, size = sections[0], searches[0], searches[1], len(converged)
    first_layer = FIRST_TRAPEZOID + TRAPEZOID_ROWS * len(outline)
    for row in range(len(table)):
        for j in range(LANES if size > LANES else size):
            table[row, j] = constants[row]
    for start in range(0, size, LANES):
        count = LANES if size - start > LANES else size - start
        outline_varies = start == 0
        for column in range(len(varying)):
            row = varying[column]
            outline_varies |= FIRST_TRAPEZOID <= row < first_layer
            for j in range(count):
                table[row, j] = columns[column, np.uint64(start + j)]
        if outline_varies:
            _read_outline(s, outline, table, count)
        for index in range(len(layers)):
            _read_layer(layers[index], table, first_layer + LAYER_ROWS * index, count)
        for j in range(count):
            s.axial[j], s.target[j] = table[AXIAL, j], table[TARGET, j]
            s.sign[j] = -1.0 if s.target[j] != 0 else 1.0

        if mode == AT_FAILURE:
            _fail(s, outline, law, layers, inner, crushing, softening, count)
        else:
            for j in range(count):
                curvature = s.target[j] if mode == AT_CURVATURE else 0.0
                s.curvature[j], s.strain[j] = curvature, -curvature * s.centroid[j]
                inner.status[j] = SEARCHING
            _balance(s, outline, law, layers, inner, crushing, count)
            for j in range(count):
                s.solved[j] = inner.status[j] == FOUND
            if mode == AT_MOMENT:
                _bend(s, outline, law, layers, inner, outer, crushing, softening, count)
            _reject_past_limits(s, layers, count)

        for j in range(count):
            at, force, limit = np.uint64(start + j), s.concrete_force[j], s.governing[j]
            solved = (s.solved[j] != 0) & (abs(s.target[j] + s.strain[j] + s.moment[j]) < np.inf)
            blank = 0.0 if solved else np.nan
            numbers[0, at] = s.strain[j] + blank
            numbers[1, at] = s.curvature[j] + blank
            numbers[2, at] = _moment(s, j) + blank
            numbers[3, at] = force + blank
            numbers[4, at] = (s.concrete_moment[j] / force if force != 0 else 0.0) + blank
            governing[at], converged[at] = limit if solved else NO_LIMIT, solved


def _compile() -> Callable[..., None]:
    real, whole, matrix = numba.float64, numba.int64, numba.float64[:, ::1]
    inputs = (whole, matrix, real, real, real[::1], whole[::1], matrix)
    workspace = (matrix, *(numba.from_dtype(kind)[::1] for kind in (SECTION, TRAPEZOID, LAYER, SEARCH)))
    signature = numba.void(*inputs, *workspace, matrix, whole[::1], numba.boolean[::1])
    try:
        return numba.njit(signature, cache=True, **_OPTIONS)(_solve)
    except Exception:
        # No writable folder, a full disk or a damaged cache file. A fault in the code is raised again below.
        return numba.njit(signature, **_OPTIONS)(_solve)


_solve_compiled = _compile()


def solve(
    mode: int,
    law: Array,
    crushing: float,
    softening: float,
    trapezoids: int,
    constants: Array,
    varying: Array,
    columns: Array,
) -> tuple[Array, Array, Array]:
    """Solve every column. Input row `varying[i]` is `columns[i]`, and any other row is its constant.

    Returns five rows (top strain, curvature, moment, concrete force and its depth), the governing limits
    and which columns converged. The workspace belongs to the call, so threads share nothing.
    """
    rows, size = len(constants), columns.shape[1]
    layers = (rows - FIRST_TRAPEZOID - TRAPEZOID_ROWS * trapezoids) // LAYER_ROWS
    workspace = (
        np.empty((rows, LANES)),
        np.empty(1, SECTION),
        np.empty(trapezoids, TRAPEZOID),
        np.empty(layers, LAYER),
        np.empty(2, SEARCH),
    )
    results = np.empty((5, size)), np.empty(size, np.int64), np.empty(size, np.bool_)
    _solve_compiled(
        mode, law, crushing, min(softening, crushing), constants, varying, columns, *workspace, *results
    )
    return results
