"""The columns of the four kinds of test table, and the values that each can hold."""

from dataclasses import dataclass

from optimizer.inputs import units
from optimizer.inputs.files.columns import is_given
from optimizer.inputs.files.tables import Row
from optimizer.model.laboratory import Kind


@dataclass(frozen=True)
class Number:
    """Bounds are in `unit`. They are wide: they stop what is impossible, and a wrong unit."""

    quantity: str
    unit: str
    low: float
    high: float


def _length(low: float, high: float) -> Number:
    return Number("length", "mm", low, high)


_SIZE, _DISTANCE = _length(10, 10_000), _length(0, 10_000)
_AREA, _ANY_AREA = Number("area", "mm2", 0.1, 1e6), Number("area", "mm2", 0, 1e6)
_YIELD, _STEEL = Number("stress", "MPa", 100, 2500), Number("stress", "GPa", 50, 600)
_MODULUS, _STRENGTH = Number("stress", "GPa", 1, 1000), Number("stress", "MPa", 10, 10_000)
_FORCE = Number("force", "kN", 0.01, 1e5)

NUMBERS = {
    **dict.fromkeys(("b", "bw", "bc", "h", "d", "flange width", "frp bottom"), _SIZE),
    **dict.fromkeys(("flange thickness", "d comp", "frp top", "frp end to support"), _DISTANCE),
    **dict.fromkeys(("span", "shear span"), _length(50, 100_000)),
    **dict.fromkeys(("bf", "wf", "sf", "bond length"), _length(1, 10_000)),
    **dict.fromkeys(("as", "af"), _AREA),
    **dict.fromkeys(("as comp", "a comp"), _ANY_AREA),
    **dict.fromkeys(("fy", "fy comp", "stirrup fy"), _YIELD),
    **dict.fromkeys(("es", "es comp"), _STEEL),
    **dict.fromkeys(("ef", "e comp"), _MODULUS),
    **dict.fromkeys(("ffu", "f comp"), _STRENGTH),
    **dict.fromkeys(("vu test", "pu test"), _FORCE),
    "fc": Number("stress", "MPa", 2, 200),
    "tf total": _length(0.005, 50),
    **dict.fromkeys(("strip thickness", "strip width"), _length(0.5, 60)),
    **dict.fromkeys(("d frp", "edge distance"), _SIZE),
    "adhesive ft": Number("stress", "MPa", 5, 80),
    "prestrain": Number("ratio", "%", 0, 2),
    "stirrup dia": _length(1, 60),
    "stirrup spacing": _SIZE,
    "stirrup ratio": Number("ratio", "%", 0, 10),
    "fibre angle": Number("angle", "deg", 5, 90),
    "mu test": Number("moment", "kNm", 0.01, 1e6),
    "vf test": Number("force", "kN", -1e5, 1e5),
}


@dataclass(frozen=True)
class Format:
    """`result` is the test column. `unused` numbers are neither read nor taken for misspellings."""

    result: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    unused: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.required, self.result, *self.optional, *self.unused, "series")


FORMATS: dict[Kind, Format] = {
    "flexure": Format(
        "mu test",
        ("b", "h", "shear span", "d", "as", "fy", "fc", "tf total", "bf", "ef", "ffu"),
        (
            "span", "flange width", "flange thickness", "frp end to support", "d comp", "as comp", "fy comp",
            "es", "es comp", "af", "fibre", "frp form", "anchored", "failure mode",
        ),
        ("vu test",),
    ),
    "shear": Format(
        "vu test",
        ("bw", "h", "d", "shear span", "fc", "scheme", "tf total", "wf", "sf", "ef", "ffu"),
        (
            "as", "stirrup ratio", "stirrup dia", "stirrup spacing", "stirrup fy", "frp top", "frp bottom",
            "fibre angle", "fibre", "vf test",
        ),
        ("stirrup type",),
    ),
    "bond": Format("pu test", ("bc", "fc", "ef", "tf total", "bf", "bond length"), ("ffu", "fibre", "frp form")),
    "frp-bars": Format(
        "mu test",
        ("b", "d", "af", "ef", "ffu", "fc"),
        ("d comp", "a comp", "e comp", "f comp", "bar type", "failure mode"),
        ("comp type",),
    ),
}  # fmt: skip

_STRIP = ("strip thickness", "strip width", "ef", "ffu")

NSM_FORMATS: dict[Kind, Format] = {
    "flexure": Format(
        "mu test",
        ("b", "h", "shear span", "d", "as", "fy", "fc", *_STRIP),
        (
            "span", "flange width", "flange thickness", "frp end to support", "d comp", "as comp", "fy comp",
            "es", "es comp", "af", "d frp", "prestrain", "fibre", "failure mode",
        ),
    ),
    "bond": Format(
        "pu test",
        ("bc", "fc", "bond length", *_STRIP),
        ("edge distance", "adhesive ft", "fibre"),
        ("af", "groove width", "groove depth"),
    ),
}  # fmt: skip
"""For tables that size an NSM strip, in place of `tf total` and `bf`."""

Values = dict[str, float]

_CAPITALISED = ("as", "af", "a", "es", "ef", "e", "mu", "vu", "vf", "pu")


def heading(column: str) -> str:
    """The column as docs/validation.md spells it."""
    name = (column.capitalize() if column.split()[0] in _CAPITALISED else column).replace(" ", "_")
    return f"{name}_{NUMBERS[column].unit.replace('%', 'pct')}" if column in NUMBERS else name


def numbers(row: Row, form: Format) -> Values | None:
    """The row's numbers in N and mm, without the blank ones; None after a fault."""
    values, sound = {}, True
    for column in (*form.required, form.result, *form.optional):
        if column not in NUMBERS:
            continue
        number, needed = NUMBERS[column], column not in form.optional
        if not is_given(row, column):
            if needed and column in row.table.headings:
                row.fault(column, "is empty; give its value, or take the row out")
            sound &= not needed
        elif (value := row.quantity(column, number.quantity)) is None:
            sound = False
        elif number.low <= (shown := value / units.factor(number.unit, number.quantity)) <= number.high:
            values[column] = value
        elif value != 0 or needed:  # in an optional column, 0 is a common way to write "none"
            bounds = f"{number.low:g} and {number.high:g} {number.unit}"
            row.fault(column, f"{shown:g} {number.unit} is not possible; it must lie between {bounds}")
            sound = False
    return values if sound else None
