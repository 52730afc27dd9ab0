"""The settings of a code that a scenario's [rules] table may change."""

from dataclasses import dataclass

from optimizer.model.scenario import RuleValue


@dataclass(frozen=True)
class Rule:
    """Something that a scenario's [rules] may change: a choice of words, or a quantity between bounds."""

    default: RuleValue
    meaning: str
    choices: tuple[str, ...] = ()
    quantity: str = "ratio"
    low: float = 0.0
    high: float = 10.0


def switch(meaning: str, default: str = "on") -> Rule:
    return Rule(default, meaning, ("on", "off"))


def least_strength(default: float) -> Rule:
    return Rule(default, "of concrete that FRP may be bonded to", quantity="stress", low=8.0, high=50.0)


SHEAR_AT_D = switch("take the shear at d from a support that compresses the member's end")
DEFLECTION_RULE = switch("check the deflection")


def partial_factor(default: RuleValue, meaning: str) -> Rule:
    return Rule(default, meaning, low=1.0, high=3.0)
