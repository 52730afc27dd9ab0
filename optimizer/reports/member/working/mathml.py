"""A clause's lines as MathML, which browsers typeset and print with no script."""

import ast
import math
import re
from collections.abc import Iterable, Mapping

from markupsafe import Markup, escape

from optimizer.messages.numbers import significant
from optimizer.reports.member.working.clause_units import parsed

DIGITS = 5
_SUM, _PRODUCT, _FRACTION, _ATOM = range(4)
"""How tightly a term holds together: one that is looser than its place asks for gets brackets."""
_RELATIONS = {ast.Gt: "&gt;", ast.GtE: "≥", ast.Lt: "&lt;", ast.LtE: "≤"}
_FENCES = {"abs": "||", "floor": "⌊⌋"}
_FUNCTIONS = {"log": "ln", "log10": "lg"}
_SYMBOL = re.compile(r"(?<![\w.])([^\W\d_]{1,2})_([^\W_]{1,7})\b")


def formula(text: str, known: Mapping[str, float] | None = None) -> Markup:
    """With symbols, or with the `known` values in their place. A page may break it between its outer terms."""
    return Markup("<wbr>".join(_math(piece) for piece in _Setter(known).pieces(parsed(text))))


def symbol(name: str) -> Markup:
    """A name in words stays text."""
    return (
        Markup(_math(_symbol(name)))
        if name.isidentifier() and (len(name) < 3 or "_" in name)
        else prose(name)
    )


def number(value: float) -> Markup:
    mantissa, power = _split(value)
    return Markup(f"{mantissa} × 10<sup>{power}</sup>" if power else mantissa)


def prose(text: str) -> Markup:
    """With the indices of its symbols lowered."""
    return Markup(_SYMBOL.sub(r"<i>\1</i><sub>\2</sub>", str(escape(text))))


class _Setter:
    def __init__(self, known: Mapping[str, float] | None) -> None:
        self._known = known

    def pieces(self, node: ast.expr, least: int = _SUM) -> list[str]:
        """The terms of a sum, or the factors of a product, each after its sign."""
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as operation, right) if least <= _SUM:
                sign = "+" if isinstance(operation, ast.Add) else "−"
                first, *rest = self.pieces(right, _PRODUCT)
                return [*self.pieces(left), _operator(sign) + first, *rest]
            case ast.BinOp(left, ast.Mult(), right) if least <= _PRODUCT:
                sign = "·" if self._known is None else "×"
                first, *rest = self.pieces(right, _PRODUCT)
                return [*self.pieces(left, _PRODUCT), _operator(sign) + first, *rest]
            case ast.BinOp(_, ast.Add() | ast.Sub() | ast.Mult(), _):
                return [_fenced(self._whole(node))]
        markup, holds = self._term(node)
        return [markup if holds >= least else _fenced(markup)]

    def _whole(self, node: ast.expr, least: int = _SUM) -> str:
        return _row(self.pieces(node, least))

    def _term(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(int() | float() as value):
                return _number(value, 12)
            case ast.Name("nan"):
                return "<mtext>no solution</mtext>", _ATOM
            case ast.Name(name) if self._known is not None and name in self._known:
                return _number(self._known[name])
            case ast.Name(name):
                return _symbol(name), _ATOM
            case ast.UnaryOp(ast.USub(), inner):
                return _row(["<mo>−</mo>", self._whole(inner, _PRODUCT)]), _SUM
            case ast.BinOp(above, ast.Div(), below):
                return f"<mfrac>{self._whole(above)}{self._whole(below)}</mfrac>", _FRACTION
            case ast.BinOp(
                base, ast.Pow(), ast.BinOp(ast.Constant(int(above)), ast.Div(), ast.Constant(int(below)))
            ):
                return f"<msup>{self._whole(base, _ATOM)}<mn>{above}/{below}</mn></msup>", _FRACTION
            case ast.BinOp(base, ast.Pow(), power):
                return f"<msup>{self._whole(base, _ATOM)}{self._whole(power)}</msup>", _FRACTION
            case ast.Compare(left, [relation], [right]):
                return _row(
                    [self._whole(left), _operator(_RELATIONS[type(relation)]), self._whole(right)]
                ), _SUM
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, arguments)
        raise TypeError(f"{ast.unparse(node)} cannot be typeset")

    def _call(self, name: str, arguments: list[ast.expr]) -> tuple[str, int]:
        match name, arguments:
            case "sqrt", [inner]:
                return f"<msqrt>{self._whole(inner)}</msqrt>", _FRACTION
            case "abs" | "floor", [inner]:
                return _fenced(self._whole(inner), _FENCES[name]), _ATOM
            case "min" | "max", _:
                choices = [self._whole(choice) for choice in _choices(name, arguments)]
                return _row([f"<mi>{name}</mi>", _cases([choice] for choice in choices)]), _FRACTION
            case "where", [condition, then, otherwise]:
                first = [self._whole(then), f"<mtext>if&#160;</mtext>{self._whole(condition)}"]
                return _cases([first, [self._whole(otherwise), "<mtext>otherwise</mtext>"]]), _ATOM
            case "rad", [angle]:
                plain = self._known is None and not isinstance(angle, ast.Constant)
                return (
                    self._whole(angle) if plain else _row([self._whole(angle, _ATOM), "<mn>°</mn>"])
                ), _PRODUCT
        inside = "<mo>,</mo>".join(map(self._whole, arguments))
        return _row([f"<mi>{_FUNCTIONS.get(name, name)}</mi>", _fenced(inside)]), _FRACTION


def _choices(name: str, arguments: list[ast.expr]) -> Iterable[ast.expr]:
    """min(min(a, b), c) is the least of three."""
    for argument in arguments:
        match argument:
            case ast.Call(ast.Name(inner), nested) if inner == name:
                yield from _choices(name, nested)
            case _:
                yield argument


def _math(content: str) -> str:
    return f"<math displaystyle=true>{content}</math>"


def _row(items: list[str]) -> str:
    return f"<mrow>{''.join(items)}</mrow>"


def _operator(sign: str) -> str:
    return f"<mo form=infix>{sign}</mo>"


def _fenced(content: str, fences: str = "()") -> str:
    return _row([f"<mo>{fences[0]}</mo>", content, f"<mo>{fences[1]}</mo>"])


def _cases(rows: Iterable[list[str]]) -> str:
    table = "".join(f"<mtr>{''.join(f'<mtd>{cell}</mtd>' for cell in row)}</mtr>" for row in rows)
    return _fenced(f"<mtable displaystyle=true>{table}</mtable>", "{}")


def _symbol(name: str) -> str:
    stem, _, index = name.partition("_")
    if index == "star":
        return f"<msup><mi>{stem}</mi><mo>∗</mo></msup>"
    if not index or len(stem) > 2:
        return f"<mi>{name.replace('_', '&#160;')}</mi>"
    return f"<msub><mi>{stem}</mi><mtext>{index}</mtext></msub>"


def _split(value: float, digits: int = DIGITS) -> tuple[str, str]:
    """The figure and its power of ten, a multiple of three, or none where the figure is short without it."""
    power = 0
    if value and math.isfinite(value) and not 1e-4 <= abs(value) < 1e6:
        power = 3 * math.floor(math.log10(abs(value)) / 3)
    mantissa = significant(value / 10.0**power, digits)
    return mantissa.replace("-", "−"), str(power or "").replace("-", "−")


def _number(value: float, digits: int = DIGITS) -> tuple[str, int]:
    mantissa, power = _split(value, digits)
    markup = f"<mn>{mantissa}</mn>"
    if power:
        markup = _row([markup, "<mo lspace=0 rspace=0>·</mo>", f"<msup><mn>10</mn><mn>{power}</mn></msup>"])
    return markup, _SUM if value < 0 else _PRODUCT if power else _ATOM
