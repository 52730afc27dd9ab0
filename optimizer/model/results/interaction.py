"""The strength of a section under axial force and bending, for the reports. N and N·mm; compression positive."""

from dataclasses import dataclass

from optimizer.model.results.stages import Points


@dataclass(frozen=True)
class LoadPoint:
    """One factored combination. `moment` is as given; the other two are those at which the curves are entered."""

    name: str
    force: float
    moment: float
    bare_moment: float
    jacket_moment: float | None


@dataclass(frozen=True)
class Interaction:
    """Each curve has (moment, force), from negative moments over the top to positive ones.

    `after` is empty where there is no jacket, or it earns nothing.
    """

    before: Points
    after: Points
    loads: tuple[LoadPoint, ...]
