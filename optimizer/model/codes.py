"""One member under several design codes."""

from dataclasses import dataclass

from optimizer.model.design import Part
from optimizer.model.results import Findings


@dataclass(frozen=True)
class UnderCode:
    """`findings` is None where the code cannot judge the member, and `notes` then says why.

    `frp_stress` is that of the comparison's sample at failure, and `sample_passes` the verdict on its whole design.
    """

    code: str
    title: str
    trust: str
    notes: tuple[str, ...]
    findings: Findings | None = None
    frp_stress: float | None = None
    sample_passes: bool | None = None


@dataclass(frozen=True)
class CodeComparison:
    """`sample` is one design that every code checks: the scenario's, or else the cheapest under its own code."""

    name: str
    currency: str
    sample: tuple[Part, ...]
    codes: tuple[UnderCode, ...]
