"""The second checker itself, against published examples, other programs and hand calculations."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest

from second_checker import beam, bond, checker, flexure, shear
from second_checker.data import ACI, FIB, SOFFIT, TOP, Bars, Member, Part, Product, Stirrups, Tendon
from second_checker.moments import Moments
from second_checker.section import Frp, Section

INCH, KSI, KIP_FT = 25.4, 6.894757, 1.355818e6
GUIDE_SHEET = Product("sheet", "carbon", 0.04 * INCH, 5360 * KSI, 90 * KSI, 0.015)
LAMINATE = Product("laminate", "carbon", 1.2, 170_000, 2800, 0.0165)
FABRIC = Product("sheet", "carbon", 0.33, 230_000, 3450, 0.015)
STRIP = Product("nsm", "carbon", 1.4, 170_000, 2700, 0.016)
EUROPEAN = Member(FIB, (6000,), 300, 600, 30, (Bars(1473, 550, 500),), Stirrups(100.5, 200, 500))


def near(value, share=0.01):
    return pytest.approx(value, rel=share)


def guide_beam():
    """Example 16.3 of ACI 440.2R-17."""
    span, bars = 288 * INCH, Bars(3 * INCH**2, 21.5 * INCH, 60 * KSI)
    dead, live = (8 * moment * KIP_FT / span**2 for moment in (72, 130))
    made = Member(ACI, (span,), 12 * INCH, 24 * INCH, 5 * KSI, (bars,), dead=dead, live=live)
    return made, Part("flexure", GUIDE_SHEET, SOFFIT, 0, span, 12 * INCH, layers=2)


def test_it_imports_nothing_from_the_product():
    for file in Path(__file__).parent.glob("*.py"):
        if not file.name.startswith("test_"):
            imports = [
                n for n in ast.walk(ast.parse(file.read_text())) if isinstance(n, ast.Import | ast.ImportFrom)
            ]
            assert not [line for line in map(ast.unparse, imports) if "optimizer" in line], file.name


def test_two_spans_under_patterns():
    made = Member(ACI, (6000, 6000), 300, 600, 30, dead=10, live=20)
    cases = beam.ultimate(made)
    assert min(case.forces(6000)[0] for case in cases) == near(-44 * 6000**2 / 8, 1e-9)
    # With one span loaded, the end reaction is 3/8 of 12 and 7/16 of 32, times the span.
    assert max(case.reaction(0) for case in cases) == near((4.5 + 14) * 6000, 1e-9)


def test_fixed_ends_under_a_point_load():
    made = Member(ACI, (6000,), 300, 600, 30, fixed=True, points=((9e3, 2000),))
    assert beam.loaded(made, 0, [1]).support_moments == near((-8e6, -4e6), 1e-9)  # P a b²/L² and P a² b/L²


def test_secondary_moment_of_a_prestress_along_two_spans():
    assert beam.secondary(replace(EUROPEAN, spans=(6000, 6000)), -1.0, 0, 12000).forces(6000)[0] == near(1.5)


def test_hogging_at_a_face_and_over_a_bearing():
    made = replace(EUROPEAN, bars=(*EUROPEAN.bars, Bars(1473, 50, 500)), support=400, dead=20)
    framed = Moments(replace(made, fixed=True, monolithic=True))
    assert framed.design(TOP, 0) == near(27 * (6000**2 / 12 - 200 * 5800 / 2), 1e-6)
    borne = Moments(replace(made, spans=(6000, 6000)))
    assert borne.design(TOP, 6000) == near(27 * (6000**2 / 8 - 1.25 * 6000 * 400 / 8), 1e-6)


def test_the_guides_beam_with_a_sheet():
    made, sheet = guide_beam()
    assert Moments(made).design(SOFFIT, made.length / 2) == near(294.4 * KIP_FT)
    assert Section(made).cracked_strain(72 * KIP_FT, made.height) == near(0.00061)
    assert flexure.strength(made, [], SOFFIT, made.length / 2) == near(266 * KIP_FT)
    assert flexure.strength(made, [sheet], SOFFIT, made.length / 2) == near(327 * KIP_FT)


def test_the_guides_pretensioned_tee():
    """Example 16.5."""
    span, strands = 348 * INCH, Tendon(0.765 * INCH**2, 22.5 * INCH, 165 * KSI)
    made = Member(ACI, (span,), 24 * INCH, 25 * INCH, 4 * KSI, tendon=strands, flange=(87 * INCH, 4 * INCH))
    made = replace(made, dead=8 * 147 * KIP_FT / span**2)
    sheet = Part("flexure", GUIDE_SHEET, SOFFIT, 0, span, 24 * INCH)
    assert flexure.strength(made, [sheet], SOFFIT, span / 2) == near(423 * KIP_FT)


def test_eurocode_section_and_shear_as_structuralcodes_gives_them():
    section = Section(EUROPEAN)
    assert section.failure().moment == near(317.1e6)
    assert section.failure([Frp(120, 600, 170_000, 0.0, 0.004)]).moment == near(350.7e6)
    assert shear.eurocode_concrete(section) == near(94.96e3)
    assert shear.eurocode_bare(section) == near(270.4e3)
    assert shear.eurocode_strut(section, 2.5) == near(540.7e3)


def test_side_strips_as_mento_and_frppy_give_them():
    made = Member(ACI, (6000,), 300, 600, 28, (Bars(942.5, 540, 420),), Stirrups(157.1, 250, 420), dead=10)
    strips = Part("shear", FABRIC, "sides", 0, 6000, 100, spacing=250)
    found = checker.worst(checker.check(replace(made, exposure="exterior"), [strips]))["shear"]
    assert (found.demand, found.capacity) == near((14 * (3000 - 540), 270.2e3))


def test_bond_by_hand():
    assert bond.bond_length(EUROPEAN, LAMINATE, 1.2, 1 / 3) == near(200.2)
    assert bond.fib_end_stress(EUROPEAN, LAMINATE, 1.2, 1 / 3) == near(226.8)
    assert bond.debonding_limit(EUROPEAN, LAMINATE, 1.2, 1 / 3) == near(408.2 / 170_000)
    assert bond.groove_force(EUROPEAN, STRIP, 20, 100, 115) == near(0.95 * 20 * 6 * 100**0.25 * 26.2)
    assert bond.groove_force(replace(EUROPEAN, code=ACI), STRIP, 20, 100, 115) == near(6.9 * 42.8 * 115)
    assert bond.groove_shear(Part("shear", STRIP, "sides", 0, 1, 10, spacing=90), 450, 25) == near(69.71e3)


def failing(made, parts):
    return {
        name for name, found in checker.worst(checker.check(made, parts)).items() if found.utilisation > 1
    }


def test_it_fails_a_sheet_that_stops_among_cracks():
    made, sheet = guide_beam()
    made = replace(made, stirrups=Stirrups(142, 200, 420))
    anchored = replace(sheet, held=("mechanical", "mechanical"))
    assert failing(made, []) == {"flexure"}
    assert failing(made, [sheet]) == {"end-shear"}
    assert failing(made, [anchored]) == set()
    assert failing(made, [replace(anchored, start=1000)]) == {"end-length"}


def test_it_fails_an_nsm_strip_that_is_too_short_to_anchor():
    made = replace(EUROPEAN, dead=20, live=31)  # 331 kNm against the bare 317
    strips = Part("flexure", STRIP, SOFFIT, 0, 6000, 20, count=2, gap=100, held=("mechanical", "mechanical"))
    assert "flexure" not in failing(made, [strips])
    assert "flexure" in failing(made, [replace(strips, start=2700)])


def test_a_wrap_that_clamps_counts_only_its_rest_in_shear():
    made, sheet = guide_beam()
    wrap = Part("shear", FABRIC, "u-wrap", 0, made.length, 300, spacing=300)
    clamped = checker.check(made, [replace(sheet, held=("u-wrap", "u-wrap")), wrap])
    share = checker.worst(clamped)["end-clamp"].utilisation
    bare, whole, rest = (
        next(found.capacity for found in findings if found.check == "shear" and 0 < found.x < made.height)
        for findings in (checker.check(made, []), checker.check(made, [wrap]), clamped)
    )
    # 619 mm² at 36,956 MPa and 0.008785, against two legs 610 mm long at 230,000 MPa and κ_v ε_fu = 0.003186.
    assert share == near(201.0 / 294.9)
    assert rest - bare == near((1 - share) * (whole - bare))
