"""Numbers that remember how they follow from the rates.

A bill is worked out once, with these. The workbook prints them as formulas, and the tornado chart works them
out again at other rates, so neither repeats the cost model.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from optimizer.model.market.costs import Amount, Rate

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: sum(terms),
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "<=": operator.le,
    "max": np.maximum,
    "min": np.minimum,
    "ceil": lambda x: np.ceil(np.round(x, 9)),
    "if": np.where,
}
_ON_NUMBERS: dict[str, Callable[..., Any]] = {
    **_OPERATIONS,
    "/": operator.truediv,
    "max": lambda a, b: a if a >= b or math.isnan(a) else b,
    "min": lambda a, b: a if a <= b or math.isnan(a) else b,
    "ceil": lambda x: math.ceil(round(x, 9)) if math.isfinite(x) else x,
}
"""The same, but quicker on single numbers."""


class RateFormula:
    """An operation on other formulas and plain numbers, or a rate itself."""

    __slots__ = ("arguments", "operation", "rate", "value")
    __array_ufunc__ = None  # so that a numpy number on the left leaves the operation to us

    def __init__(self, value: float, operation: str = "", arguments: tuple = (), rate: Rate | None = None):
        self.value, self.operation, self.arguments, self.rate = float(value), operation, arguments, rate

    def __float__(self) -> float:
        return self.value

    def __add__(self, other: Amount) -> Amount:
        return self if _is(other, 0) else _apply("+", self, other)

    def __radd__(self, other: Amount) -> Amount:
        return self if _is(other, 0) else _apply("+", other, self)

    def __sub__(self, other: Amount) -> Amount:
        return self if _is(other, 0) else _apply("-", self, other)

    def __rsub__(self, other: Amount) -> Amount:
        return _apply("-", other, self)

    def __mul__(self, other: Amount) -> Amount:
        return self if _is(other, 1) else 0.0 if _is(other, 0) else _apply("*", self, other)

    def __rmul__(self, other: Amount) -> Amount:
        return self if _is(other, 1) else 0.0 if _is(other, 0) else _apply("*", other, self)

    def __truediv__(self, other: Amount) -> Amount:
        return self if _is(other, 1) else _apply("/", self, other)

    def __rtruediv__(self, other: Amount) -> Amount:
        return _apply("/", other, self)


def added(amounts: Iterable[Amount]) -> Amount:
    """The sum as one operation, however many terms it has."""
    terms, constant = [], 0.0
    for amount in amounts:
        if isinstance(amount, RateFormula):
            terms.append(amount)
        else:
            constant += amount
    if not terms:
        return constant
    return (terms[0] if len(terms) == 1 else _apply("+", *terms)) + constant


def greater(a: Amount, b: Amount) -> Amount:
    return _apply("max", a, b)


def lesser(a: Amount, b: Amount) -> Amount:
    return _apply("min", a, b)


def whole(count: Amount) -> Amount:
    """Rounded up, but not for round-off."""
    return _apply("ceil", count)


def if_at_most(a: Amount, b: Amount, then: Amount, otherwise: Amount) -> Amount:
    return _apply("if", _apply("<=", a, b), then, otherwise)


def rates_in(amounts: Iterable[Amount]) -> dict[str, Rate]:
    """The rates that these amounts follow from, by name."""
    found, seen, stack = {}, set(), list(amounts)
    while stack:
        if isinstance(node := stack.pop(), RateFormula) and id(node) not in seen:
            seen.add(id(node))
            stack += node.arguments
            if node.rate:
                found[node.rate.name] = node.rate
    return found


def at(amount: Amount, values: Mapping[str, Amount]) -> Amount:
    """The amount with other values, or columns of values, for the rates of these names."""
    return _at(amount, values, {})


def at_each(amount: Amount, values: Mapping[str, Amount]) -> dict[str, Amount]:
    """For each of these rates that the amount follows from: the amount with other values for that rate alone."""
    known: dict[int, dict[str, Amount]] = {}

    def moved(node: Amount) -> dict[str, Amount]:
        if not isinstance(node, RateFormula):
            return {}
        if node.rate:
            return {node.rate.name: values[node.rate.name]} if node.rate.name in values else {}
        if id(node) not in known:
            terms, found = [moved(term) for term in node.arguments], dict[str, Amount]()
            plain = list(map(float, node.arguments))
            if node.operation == "+":
                for changes, old in zip(terms, plain, strict=True):
                    for name, new in changes.items():
                        found[name] = new + (found.get(name, node.value) - old)
            else:
                for name in {name for changes in terms for name in changes}:
                    given = [changes.get(name, old) for changes, old in zip(terms, plain, strict=True)]
                    found[name] = _OPERATIONS[node.operation](*given)
            known[id(node)] = found
        return known[id(node)]

    return moved(amount)


def _at(node: Amount, values: Mapping[str, Amount], known: dict[int, Amount]) -> Amount:
    if not isinstance(node, RateFormula):
        return node
    if id(node) not in known:
        if node.rate:
            known[id(node)] = values.get(node.rate.name, node.value)
        else:
            known[id(node)] = _OPERATIONS[node.operation](
                *[_at(term, values, known) for term in node.arguments]
            )
    return known[id(node)]


def _is(amount: Amount, number: float) -> bool:
    return not isinstance(amount, RateFormula) and amount == number


def _apply(operation: str, *arguments: Amount) -> Amount:
    if RateFormula not in map(type, arguments):
        return _OPERATIONS[operation](*arguments)
    return RateFormula(_ON_NUMBERS[operation](*map(float, arguments)), operation, arguments)
