"""AASHTO's Strength I combination for bridges."""

from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule

RULES = {"traffic_factor": Rule(1.75, "load factor on traffic (AASHTO Strength I)", low=1.0, high=2.5)}


def combinations(code: Code) -> Combinations:
    live = code.number("traffic_factor")
    return {"uls": [Combination(1.25, 1.5, live, live, live, (0.9, 0.65))]}
