"""A clause's working in the units of the report.

A clause whose constants have units of their own, like the 0.41 of a debonding strain, stays in N, mm and MPa.
That is found from the dimensions of its terms, so that no clause has to declare it.
"""

import ast
import math
import re
from dataclasses import dataclass, replace
from functools import cache

from optimizer.messages import Units
from optimizer.model.results.findings import Line, Step

METRIC_ONLY = "The constants of this clause hold only in N, mm and MPa."

Dimension = tuple[float, float]
"""The powers of force and of length."""
_NONE: Dimension = (0, 0)
_DIMENSIONS: dict[str, Dimension] = {
    "": _NONE, "°": _NONE, "mm": (0, 1), "mm²": (0, 2), "mm³": (0, 3), "mm⁴": (0, 4), "1/mm": (0, -1),
    "N": (1, 0), "N/mm": (1, -1), "MPa": (1, -2), "N·mm": (1, 1),
}  # fmt: skip
_ROUND_OFF = {"": 1e-12, "MPa": 1e-6, "N": 1e-4, "N·mm": 1e-2}
"""What is smaller is a zero, such as a force times cos 90°."""
_AS_CHECKED = {"N": ("kN", 1e3), "N·mm": ("kNm", 1e6), "kip·in": ("kip·ft", 12.0)}


@dataclass(frozen=True)
class Worked:
    """A step's arguments and lines in the units that it is shown in: the reader's, unless it is `metric_only`."""

    given: tuple[Line, ...]
    lines: tuple[Line, ...]
    metric_only: bool

    def known_at(self, index: int) -> dict[str, float]:
        """The value of each symbol as that line is worked."""
        return {line.symbol: line.value for line in (*self.given, *self.lines[:index])}


class _MismatchError(Exception):
    """Terms of unlike dimensions meet."""


def conventions(units: Units) -> str:
    system = "kip, in and ksi, unless a clause says otherwise" if units.us else "N, mm and MPa"
    signs = "Tension and sagging are positive, and depths run from the top face."
    return f"Each check at its worst station. In {system}. {signs}"


def worked(step: Step, units: Units) -> Worked:
    step = replace(step, given=tuple(map(_cleaned, step.given)), lines=tuple(map(_cleaned, step.lines)))
    if (metric_only := holds_only_in_metric(step)) or not units.us:
        return Worked(step.given, step.lines, metric_only)
    given, lines = (
        tuple(
            replace(line, value=line.value * units.factor(line.unit), unit=units.name(line.unit))
            for line in group
        )
        for group in (step.given, step.lines)
    )
    shown = Worked(given, lines, False)
    filled = (replace(line, numbers=_filled(line.formula, shown.known_at(k))) for k, line in enumerate(lines))
    return replace(shown, lines=tuple(filled))


def restated(line: Line, units: Units) -> list[tuple[float, str]]:
    """The same figure in the reader's units if it is not yet, and in the unit that the checks are stated in."""
    found, value, unit = [], line.value, line.unit
    if units.name(unit) != unit:
        value, unit = value * units.factor(unit), units.name(unit)
        found.append((value, unit))
    if line.formula and unit in _AS_CHECKED:
        larger, size = _AS_CHECKED[unit]
        found.append((value / size, larger))
    return found if math.isfinite(value) else []


def is_trivial(line: Line) -> bool:
    """Whether the formula would read the same with its numbers put in, or as its own result."""
    tree = parsed(line.formula)
    return isinstance(tree, ast.Name) or not any(isinstance(node, ast.Name) for node in ast.walk(tree))


def holds_only_in_metric(step: Step) -> bool:
    known = {line.symbol: _DIMENSIONS[line.unit] for line in step.given}
    try:
        for line in (line for line in step.lines if line.formula):
            _alike(_dimension(parsed(line.formula), known), _DIMENSIONS[line.unit])
            known[line.symbol] = _DIMENSIONS[line.unit]
    except _MismatchError:
        return True
    return False


@cache
def parsed(formula: str) -> ast.expr:
    source = re.sub(r"\bif\(", "where(", formula).replace("×", "*").replace("^", "**")
    return ast.parse(source, mode="eval").body


def _cleaned(line: Line) -> Line:
    return replace(line, value=0.0) if abs(line.value) < _ROUND_OFF.get(line.unit, 0.0) else line


def _filled(formula: str, known: dict[str, float]) -> str:
    def figure(found: re.Match[str]) -> str:
        value = known.get(found[0])
        return found[0] if value is None else f"({value:.6g})" if value < 0 else f"{value:.6g}"

    return re.sub(r"(?<![\w.])[^\W\d]\w*(?![\w(])", figure, formula)


def _alike(*dimensions: Dimension | None) -> Dimension | None:
    stated = [dimension for dimension in dimensions if dimension is not None]
    if any(math.dist(stated[0], other) > 1e-9 for other in stated):
        raise _MismatchError
    return stated[0] if stated else None


def _dimension(node: ast.expr, known: dict[str, Dimension]) -> Dimension | None:
    """None for a zero, which goes with any dimension."""

    def of(inner: ast.expr) -> Dimension | None:
        return _dimension(inner, known)

    def raised(base: ast.expr, power: float) -> Dimension | None:
        return (found := of(base)) and (found[0] * power, found[1] * power)

    match node:
        case ast.Constant(0) | ast.Name("nan"):
            return None
        case ast.Constant() | ast.Name("π"):
            return _NONE
        case ast.Name(name):
            return known[name]
        case ast.UnaryOp(_, inner):
            return of(inner)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return _alike(of(left), of(right))
        case ast.BinOp(left, ast.Mult() | ast.Div() as operation, right):
            first, second = of(left), raised(right, -1 if isinstance(operation, ast.Div) else 1)
            return first and second and (first[0] + second[0], first[1] + second[1])
        case ast.BinOp(base, ast.Pow(), power) if (constant := _constant(power)) is not None:
            return raised(base, constant)
        case ast.Call(ast.Name("sqrt"), [inner]):
            return raised(inner, 0.5)
        case ast.Call(ast.Name("min" | "max" | "abs"), arguments):
            return _alike(*map(of, arguments))
        case ast.Call(ast.Name("where"), [condition, *choices]):
            of(condition)
            return _alike(*map(of, choices))
        case ast.Compare(left, _, others):
            _alike(of(left), *map(of, others))
            return _NONE
        case ast.Call(_, arguments):
            return _alike(_NONE, *map(of, arguments))
        case ast.BinOp(left, _, right):
            return _alike(_NONE, of(left), of(right))
    raise _MismatchError


def _constant(node: ast.expr) -> float | None:
    match node:
        case ast.Constant(int() | float() as value):
            return value
        case ast.UnaryOp(ast.USub(), ast.Constant(int() | float() as value)):
            return -value
        case ast.BinOp(
            ast.Constant(int() | float() as above), ast.Div(), ast.Constant(int() | float() as below)
        ):
            return above / below
    return None
