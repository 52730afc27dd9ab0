"""The units that a reader sees. Results hold SI, and are converted as they are shown."""

import math
from dataclasses import dataclass

from optimizer.messages.numbers import feet_and_inches, significant, trimmed

SIZES = {
    "mm": 1.0, "mm²": 1.0, "mm³": 1.0, "mm⁴": 1.0, "m": 1e3, "m²": 1e6, "1/km": 1e-6, "mm²/m": 1e-3, "mm²/mm": 1.0,
    "N": 1.0, "kN": 1e3, "N·mm": 1.0, "kNm": 1e6, "N/mm": 1.0, "kN/m": 1.0, "kN/m²": 1e-3, "kN/m³": 1e-6,
    "MPa": 1.0, "GPa": 1e3, "kg": 1.0, "%": 1e-2, "‰": 1e-3, "°": 1.0, "t": 9806.65,
}  # fmt: skip
"""The size of each SI unit that a wording may name, in the program's own N, mm and MPa."""

_INCH, _FOOT, _KIP, _POUND = 25.4, 0.3048, 4448.2216152605, 0.45359237
_KSI = _KIP / _INCH**2
TONS = {"si": SIZES["t"], "us": 2 * _KIP}
"""The weight of a tonne and of a US ton, by a scenario's `units`."""
_US = {
    "t": ("tons", TONS["us"] / TONS["si"]),
    "mm": ("in", _INCH), "mm²": ("in²", _INCH**2), "mm³": ("in³", _INCH**3), "mm⁴": ("in⁴", _INCH**4),
    "m": ("ft", _FOOT), "m²": ("ft²", _FOOT**2), "m2": ("ft²", _FOOT**2),
    "N": ("kip", _KIP), "kN": ("kip", _KIP / 1e3), "kg": ("lb", _POUND),
    "N·mm": ("kip·in", _KIP * _INCH), "kNm": ("kip·ft", _KIP / 1e3 * _FOOT),
    "MPa": ("ksi", _KSI), "GPa": ("ksi", _KSI / 1e3),
    "kN/m³": ("lb/ft³", _KIP / 1e6 / _FOOT**3), "1/km": ("10⁻⁶/in", 1 / _INCH),
}  # fmt: skip
"""Each SI unit's US counterpart, and the size of that in the SI unit."""


@dataclass(frozen=True)
class Units:
    """SI or US units. Every `unit` argument is the name of an SI unit, or of a ratio such as "EUR/m"."""

    us: bool = False

    @staticmethod
    def named(name: str) -> "Units":
        """From a scenario's `units`, which is "si" or "us"."""
        return US if name == "us" else SI

    def name(self, unit: str) -> str:
        """The unit that is shown in place of this one."""
        return self._counterpart(unit)[0]

    def factor(self, unit: str) -> float:
        """What a figure in this unit is multiplied by to be shown."""
        return 1 / self._counterpart(unit)[1]

    def number(self, value: float, unit: str) -> str:
        """A figure that is given in `unit`, with four digits. Round-off is shown as 0."""
        return significant(0.0 if abs(value) < 1e-6 else value * self.factor(unit))

    def position(self, millimetres: float) -> str:
        """A bare figure in m, or feet and inches with their marks; empty where there is none."""
        if not math.isfinite(millimetres):
            return ""
        return feet_and_inches(millimetres / _INCH) if self.us else trimmed(millimetres / 1e3, 3)

    def length(self, millimetres: float) -> str:
        """A position or a length that names its unit: 8.8 m, or 28'-11"."""
        figure = self.position(millimetres)
        return f"{figure} m" if figure and not self.us else figure

    def size(self, millimetres: float, decimals: int = 1) -> str:
        """In mm with at most these `decimals`, or in inches."""
        return significant(millimetres / _INCH) if self.us else trimmed(millimetres, decimals)

    def _counterpart(self, unit: str) -> tuple[str, float]:
        if not self.us:
            return unit, 1.0
        if unit in _US or "/" not in unit:
            return _US.get(unit, (unit, 1.0))
        (above, size), (below, per) = (self._counterpart(side) for side in unit.split("/", 1))
        return f"{above}/{below}", size / per


SI, US = Units(), Units(us=True)
