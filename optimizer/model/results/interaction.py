"""The strength of a section under axial force and bending, for the reports. N and N·mm; compression positive."""

from dataclasses import dataclass

from optimizer.model.results.stages import Points


@dataclass(frozen=True)
class LoadPoint:
    """One factored combination. `moment` is as given, and `checked_moment` has what the rules add to it.

    `strength` is the force that is carried at the checked eccentricity, with the jacket if there is one.
    """

    name: str
    force: float
    moment: float
    checked_moment: float
    strength: float


@dataclass(frozen=True)
class Interaction:
    """Each curve has (moment, force), from negative moments over the top to positive ones.

    `after` is empty where there is no jacket, or it confines nothing. The most used of the `loads` comes first.
    """

    before: Points
    after: Points
    loads: tuple[LoadPoint, ...]
