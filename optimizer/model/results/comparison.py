"""One member under several design codes."""

from dataclasses import dataclass

from optimizer.messages import SI, Text, Units
from optimizer.model.design import Part
from optimizer.model.results.findings import CheckResult, Design, Findings


@dataclass(frozen=True)
class UnderCode:
    """`findings` is None where the code cannot judge the member, and `notes` then says why.

    `frp_stress` is that of the comparison's sample at failure, and `sample_passes` the verdict on its whole design.
    """

    code: str
    title: Text
    trust: Text
    notes: tuple[Text, ...]
    findings: Findings | None = None
    frp_stress: float | None = None
    sample_passes: bool | None = None

    @property
    def status(self) -> str:
        return self.findings.status if self.findings else "not covered"

    @property
    def best(self) -> Design | None:
        return self.findings.designs[0] if self.findings and self.findings.designs else None

    def bare_check(self, effect: str) -> CheckResult | None:
        """Of the member as it stands, in "flexure" or "shear". Some methods check flexure as a tension force."""
        ids = (effect, "tension-force") if effect == "flexure" else (effect,)
        checks = self.findings.assessment.checks if self.findings else ()
        return next((check for check in checks if check.id in ids), None)


@dataclass(frozen=True)
class CodeComparison:
    """`sample` is the design that all codes check: the scenario's, or else the cheapest under the code it names."""

    name: str
    currency: str
    sample: tuple[Part, ...]
    codes: tuple[UnderCode, ...]
    units: Units = SI
