"""What `check` and `run` answer where prestress is in play."""

import tomllib

import pytest
from beams import ACI, ANNEX_J, FIB, bars, beam, by_id, catalog, changed, failed, flexure, uniform, verdicts

import optimizer
from optimizer.inputs.scenario import load
from optimizer.inputs.shipped import shipped_folder
from optimizer.mechanics import laws
from optimizer.mechanics.section_history import BareSection, Strip, elastic_in_service, history_of
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.load_history import stages

STRIP = catalog("nsm", 20, 1.4, 170_000, 2700, 0.016, prestressable="yes")
PLATE = catalog("laminate", 50, 1.2, 165_000, 2800, 0.017, prestressable="yes")
STUDY_PLATE = "StoFRP Plate S 100 (2016 study)"


def shipped(name, **changes):
    """With the studies' own products, so that the search is short."""
    keys = tomllib.loads((shipped_folder() / "scenarios" / f"{name}.toml").read_text("utf-8"))
    return changed(keys, catalog={"shipped": ["studies"]}, **changes)


def small_beam(products=STRIP, load=5, **part):
    """150 × 300 mm over 4 m, to stay uncracked. Its figures were worked out apart from this program, to 1 %."""
    return beam(
        "mean",
        rules={"debonding": "off"},
        member={"spans": ["4 m"]},
        section={"width": "150 mm", "height": "300 mm"},
        concrete={"strength": "45 MPa", "tensile_strength": "3.2 MPa", "modulus": "35 GPa"},
        bars=[bars(157.08, 265, 540, 10)],
        loads=[uniform("variable", load)],
        limits={"cracking": "uncracked"},
        catalog=products,
        design=[flexure("P", 50, 3950, **part)] if part else None,
    )


def test_a_strip_keeps_the_beam_uncracked_only_by_its_prestress_and_ruptures_at_failure():
    keys = small_beam(depth=290, prestrain="0.5 %")
    stressed, slack = verdicts(keys), verdicts(small_beam(depth=290))
    scenario = load(keys)
    after = stages(BeamAnalysis(scenario, checker.ends_of(scenario.design)), scenario.design).after
    failure = after.stages[-1]

    assert (stressed["cracking"]["demand"], stressed["cracking"]["passed"]) == (pytest.approx(10), True)
    assert stressed["cracking"]["capacity"] == pytest.approx(12.1, rel=0.01)
    assert (slack["cracking"]["capacity"], slack["cracking"]["passed"]) == (
        pytest.approx(7.6, rel=0.01),
        False,
    )
    assert (after.mode, failure.moment / 1e6) == ("FRP rupture", pytest.approx(42.1, rel=0.01))
    assert stressed["flexure"]["capacity"] == pytest.approx(42.1, rel=0.01)


@pytest.mark.parametrize(("exponent", "peak", "strain"), [(1, 0.00175, 0.00194), (2, 0.002, 0.00169)])
def test_its_concrete_is_then_far_from_crushing(exponent, peak, strain):
    """By hand under 160.4 kN: x = 44.0 mm with the bilinear law of Costa (2014), 39.1 with the parabola of `mean`."""
    concrete = elastic_in_service(35e3, 3.2, laws.parabola_rectangle(45.0, peak, 0.0035, exponent))
    bare = BareSection(
        [laws.Trapezoid(0.0, 300.0, 150.0, 150.0)], concrete, [laws.Layer(157.08, 265.0, 200e3, 540.0)]
    )
    failure = history_of(bare, [Strip(28.0, 290.0, 170e3, 2700 / 170e3, prestrain=0.005)]).failure

    assert (-failure.top_strain, failure.moment / 1e6) == pytest.approx((strain, 42.1), rel=0.01)


def test_one_lightly_prestressed_laminate_does_what_no_passive_design_can():
    plate = verdicts(small_beam(PLATE, load=5.7, prestrain="0.2 %", anchor_system="bolted plate"))
    keys = small_beam(load=4.5) | {"catalog": beam()["catalog"], "search": {"prestress": ["0 %"]}}
    passive = optimizer.run(keys).to_dict()

    assert plate["cracking"]["capacity"] == pytest.approx(11.6, rel=0.01)
    assert (passive["status"], passive["obstacle"]["check"]["id"]) == ("infeasible", "cracking")


@pytest.mark.parametrize("code", [ACI, FIB, ANNEX_J, "mean"])
@pytest.mark.parametrize("products", [STRIP, PLATE], ids=["nsm", "laminate"])
@pytest.mark.parametrize("zero", [{"prestrain": "0 %", "tensioning": "member"}, {"prestress": "0 kN"}])
def test_no_prestress_gives_exactly_the_passive_result(code, products, zero):
    def result(**part):
        return verdicts(beam(code, catalog=products, design=[flexure("P", 200, 5800, count=2, **part)]))

    assert result(**zero) == result()


@pytest.fixture(scope="module", params=["double-tee", "office-slab"])
def winner(request):
    return request.param, optimizer.run(shipped(request.param))


def test_the_shipped_members_need_prestress_and_the_report_says_why(winner, tmp_path):
    name, result = winner
    found = result.to_dict()
    (part,) = found["designs"][0]["parts"]
    (reason,) = [line for line in found["answer"] if "without prestress" in line]
    result.save(tmp_path)

    assert part["prestrain"] > 0
    assert not failed(by_id(found["designs"][0]["checks"]))
    assert reason.startswith("No design without prestress passes")
    assert {"double-tee": "(cracking,", "office-slab": "(deflection,"}[name] in reason
    assert reason[:20] in (tmp_path / "report.html").read_text("utf-8")


def double_tee(end, at_bonding, system="clamp", **changes):
    strips = flexure(STUDY_PLATE, end, 14400 - end, face="sides", count=2, prestrain="0.4814 %")
    keys = shipped("double-tee", bonding={"load": f"{at_bonding} kN/m"})
    return verdicts(keys | changes | {"design": [strips | {"anchor_system": system}]})


def test_the_design_of_the_thesis_fails_at_its_strip_ends():
    """Dyresjö & Eskilsson (2016) check midspan alone. 2 m from a support, the soffit passes 0.45 f_ck."""
    found = double_tee(2000, 3.07)

    assert failed(found) == {"opposite-face", "prestress-compression"}
    assert found["prestress-compression"]["x_mm"] in (2000, 12400)
    assert found["opposite-face"]["demand"] > 1
    assert min(found["opposite-face"]["x_mm"], 14400 - found["opposite-face"]["x_mm"]) <= 2300
    # Its plates hold 120 kN, which is the prestress and little more, so the code's rules for ends hold too.
    assert failed(double_tee(2000, 3.07, "bolted plate")) - failed(found) == {"end-anchorage", "end-shear"}


def test_the_same_strips_pass_with_more_load_at_bonding_and_their_ends_further_in():
    """At 3.3 m, where strips that end at 3 m first count, 7 kN/m give 128 kNm; the bare web cracks at 124."""
    stays_on = [{"kind": "permanent", "uniform": "3.85 kN/m"}, {"kind": "variable", "uniform": "3.15 kN/m"}]
    assert failed(double_tee(2650, 3.85, loads=stays_on)) == set()
    # The new roof is lighter than the load at bonding, and leaves the soffit above 0.45 f_ck.
    assert failed(double_tee(2650, 3.85)) == {"prestress-compression"}
    assert "cracking" in failed(double_tee(3000, 3.85))


def test_a_member_short_of_strength_alone_gets_a_passive_design():
    products = catalog("laminate", 80, 1.2, 165_000, 2800, 0.017, prestressable="yes")
    found = optimizer.run(
        beam(ACI, 10, 25, catalog=products, search={"prestress": ["20 %", "40 %"]})
    ).to_dict()

    assert failed(by_id(found["assessment"]["checks"])) == {"flexure"}
    assert [part["prestrain"] for part in found["designs"][0]["parts"]] == [0]
    assert any("20, 40 %" in line for line in found["search"]["space"])


@pytest.mark.parametrize(
    ("code", "products", "system", "name", "within", "beyond"),
    [
        (ACI, PLATE, "clamp", "prestress-level", "64 %", "66 %"),
        (FIB, PLATE, "clamp", "prestress-level", "49 %", "51 %"),
        (ACI, PLATE, "bond", "anchor-level", "4 %", "6 %"),
        (ACI, PLATE, "u-wrap", "anchor-level", "14 %", "16 %"),
        (ACI, PLATE, "bolted plate", "anchor-prestress", "119 kN", "121 kN"),
        (ACI, PLATE, "gradient", "anchor-prestress", "119 kN", "121 kN"),
        (ACI, PLATE, "stepwise", "anchor-prestress", "109 kN", "111 kN"),
        (ACI, PLATE, "clamp", "anchor-prestress", "219 kN", "221 kN"),
        (ACI, STRIP, "groove", "anchor-prestress", "37 kN", "39 kN"),
        (ACI, STRIP, "groove", "prestress-tested", "31.5 kN", "32 kN"),
    ],
)
def test_prestress_above_a_limit_fails_a_named_check(code, products, system, name, within, beyond):
    def check(prestress):
        part = flexure("P", 1000, 5000, prestress=prestress, anchor_system=system)
        return verdicts(beam(code, catalog=products, design=[part]))[name]

    assert (check(within)["passed"], check(beyond)["passed"]) == (True, False)


def test_a_product_that_may_not_be_prestressed_earns_nothing_by_it():
    products = catalog("laminate", 50, 1.2, 165_000, 2800, 0.017, prestressable="no")
    part = flexure("P", 1000, 5000, prestrain="0.3 %", anchor_system="clamp")

    assert "covered" in failed(verdicts(beam(catalog=products, design=[part])))


def test_the_transfer_length_warns_outside_its_fitted_range():
    found = optimizer.check(
        beam(catalog=STRIP, design=[flexure("P", 100, 5900, prestrain="0.3 %")])
    ).to_dict()

    assert any("height is 600 mm (fitted: 100 to 500 mm)" in warning for warning in found["warnings"])


def test_the_transfer_length_is_refused_where_its_formula_gives_none():
    """By hand, Eq. 45 of Costa (2014) gives η = -258 GPa mm for these moduli in a 4.2 mm groove."""
    keys = beam(
        concrete={"strength": "60 MPa", "modulus": "39 GPa"},
        rules={"creep_first_modulus": "30 GPa", "creep_delayed_modulus": "30 GPa", "creep_viscosity": 1e10},
        catalog=catalog("nsm", 20, 1.4, 50_000, 1000, 0.02, prestressable="yes", fibre="aramid"),
        design=[flexure("P", 100, 5900, prestrain="0.3 %")],
    )
    check = verdicts(keys)["transfer-length"]

    assert not check["passed"]
    assert "gives no length" in check["note"]


def test_the_loss_is_positive_where_the_regression_of_the_source_turns_it_negative():
    """300 × 500 mm at 0.133 %. By hand, Eq. 49 with EA = 4.536e9 N and EI = 9.54e13 N mm² gives 4.566e-6."""
    keys = beam(
        "mean",
        section={"height": "500 mm"},
        concrete={"modulus": "30 GPa"},
        bars=[bars(157, 465)],
        loads=[uniform("variable", 2)],
        catalog=catalog("nsm", 20, 1.4, 150_000, 2000, 0.0133, prestressable="yes"),
        design=[flexure("P", 100, 5900, depth=490, prestrain="0.1333 %")],
    )
    scenario = load(keys)
    release = stages(BeamAnalysis(scenario, checker.ends_of(scenario.design)), scenario.design).after.stages[
        1
    ]

    assert 0.001333 - release.frp / 150e3 == pytest.approx(4.566e-6, rel=0.001)
