"""A bridge's ratings in an owner's words: vehicles by name, factors, tons and postings."""

import math
from collections.abc import Sequence
from dataclasses import replace

from optimizer.messages import Text, Units, say, worded
from optimizer.messages.numbers import rounded_down
from optimizer.messages.units import TONS
from optimizer.model.results.findings import Rating
from optimizer.model.results.girders import must_close
from optimizer.reports import figures
from optimizer.reports.render import Cell, Entry


def name(rating: Rating) -> str:
    """A vehicle of the scenario's own keeps its name."""
    if rating.level is None:
        return rating.load
    return rating.load.upper().replace("TYPE-", "Type ") + f" {rating.level}" * (rating.level != "legal")


def in_tons(weight: float, units: Units, decimals: int = 1) -> float:
    return rounded_down(weight / TONS["us" if units.us else "si"] + 1e-9, decimals)


def factor_cell(factor: float | None) -> Entry:
    if factor is None or not math.isfinite(factor):
        return None if factor is None else figures.rating(factor)
    return Cell(rounded_down(factor, 2), "bad" * bool(factor < 1))


def signs(ratings: Sequence[Rating]) -> list[Text]:
    """Each truck that is held to a weight."""
    limited = (rating for rating in ratings if rating.posting is not None)
    return [
        say("rating-sign", truck=name(r), weight=r.posting or None, barred=not r.posting) for r in limited
    ]


def summary(ratings: Sequence[Rating], units: Units) -> str:
    """Of the governing girder's ratings. A sign shows whole tons."""
    design = ", ".join(
        f"{r.level} {figures.rating(r.factor)}" for r in ratings if r.level not in ("legal", None)
    )
    ton = TONS["us" if units.us else "si"]
    whole = [replace(r, posting=r.posting // ton * ton) for r in ratings if r.posting is not None]
    posted = "POST " + ", ".join(worded(sign, units) for sign in signs(whole)) if whole else "no posting"
    if must_close(r for r in ratings if r.is_postable):
        posted = "CLOSE the bridge, as it is too weak to be posted for any legal truck"
    short = [r for r in ratings if r.level in ("legal", None) and not r.is_postable and r.factor < 1]
    return "; ".join([design, posted, *(f"{name(r)} only {figures.rating(r.factor)}" for r in short)]) + "."
