"""The figures in a member's notes and in its search's space are values, and so reach a US reader in US units."""

import re

from beams import beam, flexure, keep_out, only

from optimizer import members
from optimizer.inputs.scenario import load
from optimizer.messages import US, worded

METRIC = re.compile(r"\d (mm|m|kN|kNm|MPa|GPa)\b")


def test_the_notes_of_a_design():
    design = [flexure("Plate 50", 300, 5700, anchorage="mechanical")]
    scenario = load(beam(member={"add_self_weight": True}, design=design))
    member = members.prepare(scenario, scenario.design)
    notes = member.notes(scenario.design)
    said = {text.id: text.text(US) for text in (*notes.warnings, *notes.assumptions) if hasattr(text, "id")}

    assert re.search(r"each anchored end holds [\d.]+ kip\.", said["anchors-not-sized"])
    assert said["self-weight-added"].endswith(" lb/ft³.")


def test_the_space_and_a_rejection():
    closed = [keep_out("soffit", start=1524, end=4572)]
    keys = beam(variable=32, catalog=only("Plate 50"), keep_out=closed, search={"length_step": "254 mm"})
    found = members.prepare(load(keys)).search()
    space = " ".join(worded(line, US) for line in found.space())
    reasons = [worded(item.reason, US) for item in found.rejected() if item.role == "flexure"]

    assert "Ends in steps of 10 in" in space
    assert not METRIC.search(space)
    assert """the keep-out from 5'-0" to 15'-0" closes the soffit""" in reasons[0]
