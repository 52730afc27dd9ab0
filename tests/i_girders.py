"""The Type IV girder of the reference cases, as a scenario, and ways to read its sections."""

import json
from pathlib import Path

import numpy as np
from beams import PRODUCTS, changed
from decks import FOOT

from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis

CASES = json.loads((Path(__file__).parent / "girders" / "cases.json").read_text("utf-8"))
STRAND = {"diameter": "0.5 in", "strength": "270 ksi", "proof_stress": "243 ksi"}
STRAND |= {"effective_prestress": "160 ksi", "modulus": "28500 ksi"}
STRAIGHT = STRAND | {"count": 24, "area": "3.672 in2", "above_soffit": "3 in"}
DRAPED = STRAND | {"count": 8, "area": "1.224 in2", "above_soffit": "6 in"}
DRAPED |= {"drape": {"harp": "32 ft", "above_soffit": "44 in"}}
LOADS = [
    {"kind": "permanent", "uniform": "1.91 kip/ft", "before_deck": True},
    {"kind": "permanent", "uniform": "0.25 kip/ft"},
    {"kind": "pavement", "uniform": "0.203 kip/ft"},
]


def type_iv(**changes):
    """Over 80 ft. A table in `changes` adds to its own; None removes a key."""
    keys = {
        "code": "aashto-lrfr",
        "units": "us",
        "exposure": "exterior",
        "member": {"spans": ["80 ft"], "support_widths": "12 in", "end_distance": "9 in"}
        | {"add_self_weight": False},
        "deck": {"girders": 4, "spacing": "8.5 ft", "kerb": "0.75 ft", "rated": "interior"},
        "rating": {"adtt": 5000},
        "section": {"shape": "i-girder", "type": "IV", "haunch": "1 in", "cover": "1.5 in"}
        | {"flange_width": "102 in", "flange_thickness": "8.5 in"},
        "concrete": {"strength": "5 ksi", "modulus": "4070 ksi"}
        | {"deck_strength": "4 ksi", "deck_modulus": "3640 ksi"},
        "tendons": [STRAIGHT, DRAPED],
        "stirrups": {"area": "0.4 in2", "spacing": "12 in", "yield_strength": "60 ksi"},
        "loads": LOADS,
        "catalog": {"files": [str(PRODUCTS)]},
        "costs": {"labour": "112 %"},
        "search": {"length_step": "12 in"},
    }
    return changed(keys, **changes)


def struck(count, at="40 ft", **more):
    return [{"tendons": 1, "count": count, "at": at} | more]


def analysis_of(keys, girder="interior"):
    """With a station at every whole foot."""
    scenario = load(keys)
    (found,) = (each for each in scenario.deck.girders if each.name == girder)
    return BeamAnalysis(scenario.of_girder(found), FOOT * np.arange(80))


def at(analysis, feet, side=1):
    section = analysis.section_at("soffit", feet * FOOT, side)
    assert np.allclose(section.x, feet * FOOT)
    return section
