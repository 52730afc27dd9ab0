"""What acts on the member: loads, or forces that another program found."""

from dataclasses import dataclass
from typing import Literal

LoadKind = Literal["permanent", "pavement", "variable"]
GirderName = Literal["interior", "exterior"]


@dataclass(frozen=True)
class Load:
    """An unfactored load, positive downward. `axial` acts along the whole member, positive in tension."""

    kind: LoadKind
    uniform: float = 0.0
    start: float = 0.0
    end: float = 0.0
    point: float = 0.0
    at: float = 0.0
    axial: float = 0.0
    girder: GirderName | None = None
    """In a deck, the one kind of girder that carries it. Otherwise each does."""
    before_deck: bool = False
    """Whether an I-girder carries it alone, as it does the wet slab."""


@dataclass(frozen=True)
class Curve:
    """The bounds of one effect along the member, linear between points. A repeated position is a step."""

    x: tuple[float, ...]
    upper: tuple[float, ...]
    lower: tuple[float, ...]


@dataclass(frozen=True)
class ForceTable:
    """One load case. `shear_reduction` is the share of the shear left once loads near a support are cut."""

    moment: Curve | None = None
    shear: Curve | None = None
    axial: Curve | None = None
    shear_reduction: Curve | None = None


@dataclass(frozen=True)
class OutOfPlane:
    """A factored torsion or sideways moment, which no check covers, beside the most that may be neglected."""

    effect: str
    moment: float
    negligible: float


@dataclass(frozen=True)
class Demands:
    """Forces given directly. Without `uls`, the code factors the other two.

    `origin` says in words which file, member and cases were read.
    """

    permanent: ForceTable
    variable: ForceTable
    uls: ForceTable | None = None
    origin: str = ""
    out_of_plane: tuple[OutOfPlane, ...] = ()
