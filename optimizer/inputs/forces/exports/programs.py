"""Each analysis program's columns and signs.

A new program is a `Program` in `PROGRAMS`, and its name in `schema/demands.py`. If it writes its cases or
envelopes in a new way, `Element._enter` reads them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from optimizer.messages import Message, say

EFFECTS = {"moment": "moment", "shear": "force", "axial": "force", "torsion": "moment", "sideways": "moment"}
"""With the quantity of each. "sideways" is the moment about the vertical axis."""


@dataclass(frozen=True, eq=False)
class Program:
    """`turned` are the effects whose sign is not ours: sagging, tension and a rising moment positive.

    `columns` has the names that each column goes by. `recalled` is what was not confirmed against a source.
    """

    title: str
    columns: Mapping[str, tuple[str, ...]]
    required: tuple[str, ...]
    turned: tuple[str, ...]
    recalled: Message

    @cached_property
    def spellings(self) -> dict[str, str]:
        return {name: column for column, names in self.columns.items() for name in names}

    def names(self, columns: Sequence[str]) -> str:
        return ", ".join(self.columns[column][0] for column in columns).replace(
            "key", "bar/point/case, in that order"
        )


def _effects(*names: str) -> dict[str, tuple[str, ...]]:
    return {effect: (name,) for effect, name in zip(EFFECTS, names, strict=True)}


_CSI = {
    **_effects("m3", "v2", "p", "t", "m2"),
    "case": ("output case", "outputcase", "load case/combo"),
    "type": ("case type", "casetype"),
    "step": ("step type", "steptype"),
    "step number": ("step number", "stepnum"),
    "x": ("station",),
    "side": ("location",),
}
_CSI_RECALLED = say("export-recalled-csi")

ETABS = Program(
    "ETABS",
    {**_CSI, "story": ("story",), "member": ("beam", "column"), "unique": ("unique name", "uniquename")},
    required=("case", "x"),
    turned=("shear",),
    recalled=_CSI_RECALLED,
)
SAP2000 = Program(
    "SAP2000",
    {**_CSI, "member": ("frame",)},
    required=("member", "case", "x"),
    turned=("shear",),
    recalled=_CSI_RECALLED,
)
RFEM = Program(
    "RFEM",
    {
        **_effects("my", "vz", "n", "mt", "mz"),
        "member": ("member",),
        "node": ("node",),
        "x": ("x",),
        "extreme": ("extreme",),
    },
    required=("member", "node", "x"),
    turned=(),
    recalled=say("export-recalled-rfem"),
)
ROBOT = Program(
    "Robot",
    {**_effects("my", "fz", "fx", "mx", "mz"), "key": ("key",)},
    required=("key",),
    turned=("axial",),
    recalled=say("export-recalled-robot"),
)
MIDAS = Program(
    "MIDAS",
    {
        **_effects("moment y", "shear z", "axial", "torsion", "moment z"),
        "member": ("elem",),
        "case": ("load",),
        "part": ("part",),
        "component": ("component",),
    },
    required=("member", "case", "part"),
    turned=("shear",),
    recalled=say("export-recalled-midas"),
)
PROGRAMS = {program.title.lower(): program for program in (SAP2000, ETABS, RFEM, ROBOT, MIDAS)}
TITLES = [program.title for program in PROGRAMS.values()]
