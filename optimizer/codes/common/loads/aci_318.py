"""The load combinations of ACI 318-19 for buildings, and those that ACI 440.2R adds for the loss of the FRP."""

from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule, switch

RULES = {
    "dead_factor": Rule(1.2, "load factor on dead load, with live load", low=1.0, high=2.0),
    "live_factor": Rule(1.6, "load factor on live load", low=1.0, high=2.5),
    "sustained_live_load": switch(
        "the bare member carries 1.0 L, not 0.75 L, as in stores and libraries", "off"
    ),
}


def combinations(code: Code) -> Combinations:
    def with_live(dead: float, live: float, relieving: float = 0.9) -> Combination:
        return Combination(dead, dead, live, live, live, (relieving, relieving))

    return {
        "uls": [with_live(code.number("dead_factor"), code.number("live_factor")), with_live(1.4, 0)],
        "bare": [with_live(1.1, 1.0 if code.is_on("sustained_live_load") else 0.75)],
        "service": [with_live(1.0, 1.0, 1.0)],
        "fire": [with_live(1.0, 1.0, 1.0)],
    }
