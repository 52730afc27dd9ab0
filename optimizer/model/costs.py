"""What work and materials cost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rates:
    """The simple cost model: labour is a share of material.

    `sheet_extra` is added to the material and labour of wet lay-up. `anchor` is the installed price of one
    mechanical anchor, None where there is none; with `anchors_excluded` they are used and left out of the cost.
    """

    currency: str = "EUR"
    labour: float = 1.12
    shear_labour: float = 1.12
    sheet_extra: float = 0.0
    anchor: float | None = None
    anchors_excluded: bool = False
    assumed: tuple[str, ...] = ()
    """The names of the fields above that hold our default and not the user's figure."""
