"""Members with bonded tendons, and outlines of any shape."""

import numpy as np
import pytest
from beams import (
    ACI,
    FIB,
    LULEA,
    assessed,
    beam,
    capacities,
    catalog,
    checked,
    corrosion,
    flexure,
    uniform,
    verdicts,
    worked,
)
from references import INCH, KIP_FT, KSI

import optimizer
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis

STRAND = {"area": "600 mm2", "depth": "500 mm", "strength": "1860 MPa", "proof_stress": "1640 MPa"}


def prestressed(code=FIB, tendon=None, **changes):
    """The 300 × 600 mm beam with 600 kN of prestress, 200 mm below its centroid, and no bars."""
    tendons = [STRAND | {"effective_prestress": "1000 MPa"} | (tendon or {})]
    return beam(code, bars=None, tendons=tendons, **changes)


def test_aci_example_16_5():
    """ACI 440.2R-17, example 16.5: its figures within 1 %, and those of an independent solution more closely."""
    keys = beam(
        ACI,
        member={"spans": ["29 ft"]},
        section={
            "shape": "tee",
            "width": "24 in",
            "height": "25 in",
            "flange_width": "87 in",
            "flange_thickness": "4 in",
        },
        concrete={"strength": "4000 psi"},
        bars=None,
        tendons=[
            {"area": "0.765 in2", "depth": "22.5 in", "strength": "270 ksi", "proof_stress": "230 ksi"}
            | {"effective_prestress": "165 ksi", "modulus": "28500 ksi"}
        ],
        loads=[
            {"kind": kind, "uniform": f"{8 * M / 29**2} kip/ft"}
            for kind, M in (("permanent", 147), ("variable", 126))
        ],
        catalog=catalog("sheet", "24 in", "0.04 in", "5360 ksi", "90 ksi", 0.015),
        design=[flexure("P", 0, 29 * 12 * INCH)],
    )
    section = BeamAnalysis(load(keys)).sections["soffit"].properties
    found = section.A[0] / INCH**2, section.centroid[0] / INCH, section.I[0] / INCH**4
    assert found == pytest.approx((852, 9.39, 51150), rel=0.001)

    check = checked(keys)["flexure"]
    last = {
        symbol: worked(check, symbol)[-1]
        for symbol in ("ε_fd", "depth of the neutral axis", "M_np", "M_nf", "φ")
    }
    assert check["capacity"] == pytest.approx(573, rel=0.01)
    assert check["capacity"] == pytest.approx(571.5, rel=0.002)
    assert last["ε_fd"] == pytest.approx(0.0113, rel=0.025)  # the inch-pound constant is 2 % higher
    assert worked(check, "FRP: strain")[-1] == pytest.approx(last["ε_fd"])  # it debonds
    assert last["depth of the neutral axis"] / INCH == pytest.approx(1.86, rel=0.01)
    assert worked(check, "tendons 1: strain")[-1] == pytest.approx(0.016, rel=0.02)
    assert worked(check, "tendons 1: force")[-1] / (0.765 * INCH**2) / KSI == pytest.approx(265.6, rel=0.01)
    assert last["M_np"] / KIP_FT == pytest.approx(370, rel=0.01)
    assert last["M_nf"] / KIP_FT == pytest.approx(118, rel=0.025)
    assert last["φ"] == 0.9


def test_prestress_raises_the_cracking_moment_of_the_gross_section():
    """300 × 600 mm, f_ct = 3 MPa, 900 kN at 150 mm: (3 + 5 + 7.5) MPa × 18e6 mm³ = 279 kNm."""
    keys = prestressed(tendon={"area": "900 mm2", "depth": "450 mm"})
    assert BeamAnalysis(load(keys)).sections["soffit"].properties.face_stress(279e6, 0.0) == pytest.approx(
        3.0
    )


def test_the_effective_prestress_is_what_the_tendon_has_under_no_load():
    check = verdicts(prestressed(permanent=0.1, variable=0))["tendon-stress"]
    assert (check["demand"], check["capacity"]) == pytest.approx((1000, 0.75 * 1860), rel=1e-3)


def test_eurocode_credits_the_prestress_in_shear():
    """k = 1.632, ρ = 0.4 %: (0.12 × 1.632 × 12^(1/3) + 0.15 × 3.33) MPa × 300 × 500 mm² = 142.3 kN."""
    assert verdicts(prestressed(stirrups=None))["shear"]["capacity"] == pytest.approx(142.3, abs=0.05)


def test_aci_shear_of_prestressed_concrete_lies_between_its_bounds():
    """0.75 × 300 × 500 times 0.29 √30 + 0.3 × 3.33 at the support, and 0.17 √30 at midspan."""
    found = capacities(prestressed(ACI, stirrups=None), "shear", [0, 3000])
    assert found == pytest.approx([291.2, 104.8], abs=0.05)


def test_a_pretensioned_tendon_builds_up_its_force_from_the_end():
    full = capacities(prestressed(), "flexure", [700])[0]
    end, transferred, developed = capacities(
        prestressed(tendon={"transfer_length": "700 mm"}), "flexure", [0, 700, 2100]
    )
    assert developed == pytest.approx(full)
    assert not end > 0
    assert 1000 / 1860 < transferred / full < 0.62  # that share of the force, on a slightly longer arm


def test_lost_strands_weaken_the_member_there_alone():
    keys = prestressed(tendon={"development_length": "1 m"})
    damaged = keys | {"corrosion": [corrosion(50, start=2900, end=3100) | {"tendons": 1}]}
    ratio = capacities(damaged, "flexure", [1500, 3000]) / capacities(keys, "flexure", [1500, 3000])
    assert ratio[0] == pytest.approx(1.0)
    assert 0.5 < ratio[1] < 0.6


def test_a_profile_with_the_corners_of_a_tee_is_that_tee():
    tee = {"shape": "tee", "flange_width": "900 mm", "flange_thickness": "100 mm", "web_top_width": "400 mm"}
    corners = [
        {"depth": f"{d} mm", "width": f"{w} mm"} for d, w in ((0, 900), (100, 900), (100, 400), (600, 300))
    ]
    found = [
        assessed(prestressed(section=own))
        for own in (tee, {"shape": "profile", "width": None, "profile": corners})
    ]
    assert found[0].keys() == found[1].keys()
    assert np.allclose(*([check["utilisation"] for check in checks.values()] for checks in found))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (prestressed(LULEA), "no rule for tendons"),
        (prestressed(member={"spans": ["6 m", "6 m"]}), "continuous"),
        (prestressed(tendon={"effective_prestress": "1700 MPa"}), "below its proof_stress"),
        (prestressed(tendon={"initial_prestress": "1400 MPa"}), "either effective_prestress"),
        (prestressed(tendon={"depth": "650 mm"}), "below the soffit"),
        (prestressed(concrete={"shrinkage": "0.04 %"}), "initial_prestress"),
        (prestressed(bonding={"propped_load": "120 %"}), "must be below the load"),
        (prestressed(bonding={"load": "5 kN/m"}, loads=[uniform("permanent", 5, end=3000)]), "not uniform"),
        (beam(bars=None), r"\[\[bars\]\] or \[\[tendons\]\]"),
    ],
)
def test_bad_input_names_its_cause(keys, words):
    with pytest.raises(optimizer.InputError, match=words):
        optimizer.assess(keys)
