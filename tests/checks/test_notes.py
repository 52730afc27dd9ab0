"""What a result says that it rests on."""

from beams import ACI, FIB, beam, flexure

import optimizer


def test_a_design_that_leans_on_mechanical_anchors_warns():
    def warns(anchorage):
        result = optimizer.check(beam(design=[flexure("Plate 80", 100, 5900, anchorage=anchorage)]))
        return any("no code sizes them" in warning for warning in result.warnings)

    assert (warns("mechanical"), warns("bond")) == (True, False)


def test_the_load_combinations_are_stated_with_their_overrides():
    def stated(code, **rules):
        return optimizer.assess(beam(code, rules=rules)).to_dict()["assumptions"][0]

    assert "1.2 × permanent + 1.6 × variable, or 1.4 × permanent" in stated(ACI)
    assert "1.35 × permanent + 1.7 × variable" in stated(FIB, gamma_q=1.7)
