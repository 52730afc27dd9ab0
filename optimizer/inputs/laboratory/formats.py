"""The columns of the four kinds of test table, and the values that each can hold."""

from dataclasses import dataclass

from optimizer.inputs.files.tables import Row
from optimizer.inputs.ranges import Range
from optimizer.messages import say
from optimizer.model.laboratory import Kind


def _length(low: float, high: float) -> Range:
    return Range("length", low, high, "mm")


# The bounds are wide: they stop only what is impossible, and a wrong unit.
_SIZE, _DISTANCE = _length(10, 10_000), _length(0, 10_000)
_AREA, _ANY_AREA = Range("area", 0.1, 1e6, "mm2"), Range("area", 0, 1e6, "mm2")
_YIELD, _STEEL = Range("stress", 100, 2500, "MPa"), Range("stress", 50, 600, "GPa")
_MODULUS, _STRENGTH = Range("stress", 1, 1000, "GPa"), Range("stress", 10, 10_000, "MPa")
_FORCE = Range("force", 0.01, 1e5, "kN")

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
    "fc": Range("stress", 2, 200, "MPa"),
    "tf total": _length(0.005, 50),
    **dict.fromkeys(("strip thickness", "strip width"), _length(0.5, 60)),
    **dict.fromkeys(("d frp", "edge distance"), _SIZE),
    "adhesive ft": Range("stress", 5, 80, "MPa"),
    "prestrain": Range("ratio", 0, 2, "%"),
    "stirrup dia": _length(1, 60),
    "stirrup spacing": _SIZE,
    "stirrup ratio": Range("ratio", 0, 10, "%"),
    "fibre angle": Range("angle", 5, 90, "deg"),
    "mu test": Range("moment", 0.01, 1e6, "kNm"),
    "vf test": Range("force", -1e5, 1e5, "kN"),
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


_BEAM = (
    "span", "flange width", "flange thickness", "frp end to support", "d comp", "as comp", "fy comp", "es",
    "es comp", "af",
)  # fmt: skip
FORMATS: dict[Kind, Format] = {
    "flexure": Format(
        "mu test",
        ("b", "h", "shear span", "d", "as", "fy", "fc", "tf total", "bf", "ef", "ffu"),
        (*_BEAM, "fibre", "frp form", "anchored", "failure mode"),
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
        (*_BEAM, "d frp", "prestrain", "fibre", "failure mode"),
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


def read_numbers(row: Row, form: Format) -> Values | None:
    """The row's numbers in N and mm, without the blank ones; None after a fault."""
    values, sound = {}, True
    for column in (*form.required, form.result, *form.optional):
        if column not in NUMBERS:
            continue
        number, needed = NUMBERS[column], column not in form.optional
        if not row.is_given(column):
            if needed and column in row.table.headings:
                row.fault(column, say("specimen-cell-empty"))
            sound &= not needed
        elif (value := row.quantity(column, number.quantity)) is None:
            sound = False
        elif number.holds(shown := value / number.size):
            values[column] = value
        elif value != 0 or needed:  # in an optional column, 0 is a common way to write "none"
            row.fault(column, say("specimen-value-impossible", value=number.shown(shown), **number.bounds))
            sound = False
    return values if sound else None
