"""Clauses that are written once, run on arrays, and can print their own working.

A clause is a function of straight-line assignments. While a recorder is on, each call is worked again line by
line from its source, which gives the formula, the numbers and the result of every assignment.
"""

import ast
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, wraps
from types import CodeType
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np

from optimizer.model.arrays import Num
from optimizer.model.results.findings import Line, Step

Mm: TypeAlias = Num
Mm2: TypeAlias = Num
Mm3: TypeAlias = Num
Mm4: TypeAlias = Num
PerMm: TypeAlias = Num
MPa: TypeAlias = Num
Newton: TypeAlias = Num
NPerMm: TypeAlias = Num
Nmm: TypeAlias = Num
Degrees: TypeAlias = Num
Ratio: TypeAlias = Num

_UNITS = {
    "Mm": "mm", "Mm2": "mm²", "Mm3": "mm³", "Mm4": "mm⁴", "PerMm": "1/mm", "MPa": "MPa", "Newton": "N",
    "NPerMm": "N/mm", "Nmm": "N·mm", "Degrees": "°", "Ratio": "",
}  # fmt: skip
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "Gamma": "Γ", "delta": "δ", "Delta": "Δ", "eps": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "kappa": "κ", "lam": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "rho": "ρ",
    "sigma": "σ", "tau": "τ", "phi": "φ", "Phi": "Φ", "psi": "ψ", "omega": "ω",
}  # fmt: skip
_FUNCTIONS = {"minimum": "min", "maximum": "max", "where": "if", "radians": "rad", "pi": "π"}

P = ParamSpec("P")
R = TypeVar("R")

CLAUSES: dict[Callable[..., Any], str] = {}
"""Every clause of the codes that have been imported, with its source."""

_steps: ContextVar[list[Step] | None] = ContextVar("steps", default=None)


def clause(source: str, *, recalled: bool = False) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark a clause. `recalled` says that its rule was not read in a source."""

    def mark(function: Callable[P, R]) -> Callable[P, R]:
        @wraps(function)
        def call(*args: P.args, **kwargs: P.kwargs) -> R:
            if is_recording():
                title, _, rest = (function.__doc__ or "").partition("\n")
                lines, given = _work(function, kwargs), _given(function, kwargs)
                remark = re.sub(r"\w+_\w+", lambda name: _symbol(name[0]), " ".join(rest.split()))
                record(Step(title.rstrip("."), source, lines, recalled, given, remark))
            return function(*args, **kwargs)

        CLAUSES[call] = source
        return call

    return mark


@contextmanager
def recording(on: bool = True) -> Iterator[list[Step]]:
    """Collect the working of the clauses that run inside, each of which must then get single values."""
    steps: list[Step] = []
    token = _steps.set(steps if on else None)
    try:
        yield steps
    finally:
        _steps.reset(token)


def is_recording() -> bool:
    return _steps.get() is not None


def record(step: Step) -> None:
    steps = _steps.get()
    if steps is not None and step not in steps:
        steps.append(step)


def scalar(value: Num) -> float:
    return float(np.asarray(value, dtype=float).item())


def figure_line(name: str, value: Num, unit: str = "") -> Line:
    """A line of the working that has no formula."""
    return Line(name, "", "", scalar(value), unit)


@dataclass(frozen=True)
class _Assignment:
    name: str
    unit: str
    expression: str
    code: CodeType


def _definition(function: Callable[..., Any]) -> ast.FunctionDef:
    definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    assert isinstance(definition, ast.FunctionDef)
    return definition


@cache
def _assignments(function: Callable[..., Any]) -> tuple[_Assignment, ...]:
    found = []
    definition = _definition(function)
    for statement in definition.body[bool(ast.get_docstring(definition)) : -1]:
        match statement:
            case ast.AnnAssign(ast.Name(name), ast.Name(unit), ast.expr() as value):
                code = compile(ast.Expression(value), function.__name__, "eval")
                found.append(_Assignment(name, _UNITS[unit], ast.unparse(value), code))
            case _:
                raise TypeError(f"{function.__name__} has a line that is not an assignment with its unit")
    return tuple(found)


@cache
def _argument_units(function: Callable[..., Any]) -> dict[str, str]:
    """From the source, as every unit's alias is the same object."""
    arguments = _definition(function).args.kwonlyargs
    return {a.arg: _UNITS.get(ast.unparse(a.annotation), "") for a in arguments if a.annotation}


def _given(function: Callable[..., Any], arguments: Mapping[str, Any]) -> tuple[Line, ...]:
    units = _argument_units(function).items()
    return tuple(figure_line(_symbol(name), arguments[name], unit) for name, unit in units)


def _work(function: Callable[..., Any], arguments: Mapping[str, Any]) -> tuple[Line, ...]:
    values = {name: np.float64(scalar(value)) for name, value in arguments.items()}
    lines = []
    for line in _assignments(function):
        result = np.float64(eval(line.code, {"np": np}, values))  # the clause's own source, never input
        formula = _render(line.expression, _symbol)
        numbers = _render(line.expression, lambda name: _figure(values[name]))
        lines.append(Line(_symbol(line.name), formula, numbers, float(result), line.unit))
        values[line.name] = result
    return tuple(lines)


def _render(expression: str, show: Callable[[str], str]) -> str:
    def word(found: re.Match[str]) -> str:
        return _FUNCTIONS.get(found[2], found[2]) if found[1] else show(found[2])

    text = re.sub(r"(?<![\w.])(np\.)?([A-Za-z_]\w*)", word, expression)
    return text.replace(" ** ", "^").replace(" * ", " × ")


def _symbol(name: str) -> str:
    stem, bar, index = name.partition("_")
    return _GREEK.get(stem, stem) + bar + index


def _figure(value: float) -> str:
    text = f"{value:.6g}".replace("e+0", "e").replace("e+", "e")
    return f"({text})" if value < 0 else text
