"""Prestressed designs that pass in their usual state and fail in another."""

import pytest
from beams import ACI, ANNEX_J, FIB, bars, beam, catalog, failed, flexure, verdicts

import optimizer

PLATE = catalog("laminate", 80, 1.2, 165_000, 2800, 0.017, prestressable="yes")
STIFF_PLATE = catalog("laminate", 80, 1.2, 210_000, 2800, 0.0133, prestressable="yes")


def clamped(prestrain, **more):
    return [flexure("P", 1000, 5000, count=2, prestrain=prestrain, anchor_system="clamp", **more)]


def test_the_bare_member_must_carry_the_load_at_bonding():
    """36 kN/m give 162 kNm; by hand, 600 mm² at 500 MPa carry 159 with no factor at all."""
    keys = beam(
        FIB, 12, 14, bars=[bars(600, 550)], catalog=PLATE, design=clamped("0.4 %", tensioning="member")
    )

    assert "bare-flexure" not in failed(verdicts(keys))
    assert "bare-flexure" in failed(verdicts(keys | {"bonding": {"load": "36 kN/m"}}))


def test_ductility_takes_no_credit_for_prestress_that_is_yet_to_be_lost():
    keys = beam(ANNEX_J, 6, 8, bars=[bars(600, 540)], catalog=STIFF_PLATE, design=clamped("0.55 %"))
    early, late = (
        verdicts(keys | {"rules": {"prestress_loss": loss}})["ductility"] for loss in ("0 %", "10 %")
    )

    assert late["capacity"] == early["capacity"]
    assert not late["passed"]


def test_a_strip_on_one_face_may_not_undo_the_decompression_of_the_other():
    """By hand, 158 kN on the top face stretch the soffit by 2 P/A = 1.8 MPa, where 0.8 MPa of compression was left."""
    tendon = {
        "area": "700 mm2",
        "depth": "420 mm",
        "strength": "1860 MPa",
        "proof_stress": "1600 MPa",
        "effective_prestress": "1000 MPa",
    }
    keys = beam(
        FIB,
        20,
        12,
        tendons=[tendon],
        bars=[bars(300, 50)],
        limits={"cracking": "decompression"},
        catalog=PLATE,
    )

    assert failed(verdicts(keys)) == set()
    # The plates of two strips also lack room on this face.
    assert failed(verdicts(keys | {"design": clamped("0.5 %", face="top")})) == {
        "opposite-face",
        "fit-plates",
    }


def test_aci_holds_the_opposite_face_at_release_well_below_its_modulus_of_rupture():
    check = verdicts(beam(ACI, 0.5, 14, catalog=PLATE, design=clamped("0.6 %")))["opposite-face"]

    assert (check["capacity"], check["passed"]) == (pytest.approx(0.25 * 30**0.5), False)


def test_the_result_says_what_props_and_an_uncracked_member_rest_on():
    bonding, parts = {"propped_load": "20 %"}, clamped("0.4 %")
    keys = beam(
        FIB,
        bonding=bonding,
        limits={"cracking": "uncracked"},
        catalog=PLATE,
        design=[parts[0] | {"propped": True}],
    )
    found = optimizer.check(keys).to_dict()

    assert "props" in [item["id"] for item in found["not_checked"]]
    assert any("No variable load has cracked" in line for line in found["assumptions"])
    assert any("ask for 2.6" in line for line in found["warnings"])
