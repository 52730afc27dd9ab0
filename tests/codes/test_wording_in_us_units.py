"""What a code says reaches a US job in US units."""

from beams import ACI, FIB, beam, stirrups

from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import US, worded


def warnings(keys):
    return " ".join(worded(warning, US) for warning in BeamAnalysis(load(keys)).code.warnings(()))


def test_the_inch_pound_limit_on_stirrups_reads_as_it_is_printed():
    assert "(d/2, 24 in)" in warnings(beam(ACI, units="us", stirrups=[stirrups(100, 400)]))


def test_an_assumed_diameter_is_converted():
    bars = [{"area": "942 mm2", "depth": "550 mm", "yield_strength": "500 MPa"}]
    assert "taken as 1.26 in thick" in warnings(beam(FIB, units="us", bars=bars))
