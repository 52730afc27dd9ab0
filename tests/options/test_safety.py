"""No option is called safe beyond what was checked, and no cost is left out in silence."""

import batches
import pytest
from beams import changed, uniform
from bridges import NEW, bridge, described

import optimizer
from optimizer.inputs.scenario import load
from optimizer.reports.options import answer, tables, terminal
from optimizer.studies.options import study

DEAD = uniform("permanent", 12)
POSTING = "Post a load limit"


def studied(keys):
    findings = study.run(load(changed(keys, search={"techniques": "nsm"})), jobs=1, with_curve=False)
    return findings, {option.measure.name: option.measure for option in findings.options}


def traffic(**keys):
    return {"kind": "traffic", "share": 1} | keys


def forces(**kN_per_m):
    """A force table of uniform loads on the 6 m span."""
    rows = [
        [case, x, w * x * (6 - x) / 2, w * (3 - x)]
        for case, w in kN_per_m.items()
        for x in (0, 1.5, 3, 4.5, 6)
    ]
    return {"loads": None, "demands": {"table": [["case", "x [m]", "M [kNm]", "V [kN]"], *rows]}}


@pytest.mark.parametrize(
    "changes",
    [
        {"fire": {"hot_strength": "50 %"}},
        {"fire": {"hot_strength": "50 %", "protection": True}},
        {"loads": [DEAD, traffic(axles=["60 kN"])], "limits": {"steel_range": "110 MPa"}},
        {"loads": [DEAD, uniform("variable", 5), traffic(axles=["100 kN"], lane="5 kN/m")]},
        {"loads": [DEAD, traffic(name="a", axles=["70 kN"]), traffic(name="b", axles=["140 kN"])]},
        forces(permanent=12, variable=30),
        {"target_rating": 1.5},
    ],
)
def test_a_posting_passes_a_fresh_assessment_and_one_more_per_cent_fails(changes):
    keys = bridge(**changes)
    posted = studied(keys)[1][POSTING].posted
    assert optimizer.assess(changed(keys, target_rating=posted)).works
    assert not optimizer.assess(changed(keys, target_rating=posted + 0.01)).works


def test_a_posting_keeps_what_given_factored_forces_hold_beyond_the_codes():
    """70 kN/m is given and 48.91 is carried, so 21.09 of 1.6 × 30 must go."""
    assert studied(bridge(**forces(permanent=12, variable=30, uls=70)))[1][POSTING].posted == 0.56


def test_a_posting_gives_the_weight_of_each_train_and_the_lane_load():
    """HL-93 is a tandem of 2 × 110 kN or a truck of 320 kN, beside 9.3 kN/m. The tandem must not weigh as the truck."""
    keys = bridge(loads=[DEAD, traffic(vehicle="hl-93", share=0.4)])
    posting, (vehicle,) = studied(keys)[1][POSTING], load(keys).vehicles
    tandem, truck = sorted(int(posting.posted * sum(train.axles) / 1e3) for train in vehicle.trains)
    assert f"{tandem} kN on 2 axles, {truck} kN on 3 axles" in described(posting)
    assert f"lane load cut to {int(100 * posting.posted * vehicle.lane_load) / 100:g} kN/m" in described(
        posting
    )


@pytest.mark.parametrize(
    "loads",
    [
        [
            traffic(name="short", axles=["100 kN"]),
            traffic(name="long", axles=["60 kN"] * 6, spacings=["4 m"] * 5),
        ],
        [traffic(axles=["60 kN"] * 6, spacings=["4 m"] * 5)],
        [uniform("variable", 100)],
    ],
)
def test_no_limit_is_posted_where_a_van_would_overload_the_bridge(loads):
    """48.91 - 1.2 × 33 kN/m is left: an axle of under 18 kN, or 5.8 % of 100 kN/m."""
    _, found = studied(bridge(loads=[uniform("permanent", 33), *loads]))
    assert (found[POSTING].safe, found["Close the bridge"].safe) == (False, True)


def test_a_target_below_one_is_never_plainly_safe():
    findings, _ = studied(bridge(target_rating=0.8))
    assert [cell.value for cell in tables.Costs(findings).options().rows[0][:2]] == [
        "Do nothing",
        "at 80 % load",
    ]
    assert "passes every check under 80 % of the load" in str(answer.lines(findings)[1])
    assert "its detours, are left out" in str(findings.warnings[0])


def test_mean_values_cannot_call_a_bridge_safe():
    with pytest.raises(optimizer.InputError, match="'mean' is no design code"):
        optimizer.options(bridge(code="mean"))


def test_the_users_strengthening_is_told_what_its_rating_does_not_cover():
    _, found = studied(bridge(20, fire={"hot_strength": "50 %"}))
    assert found["Do nothing"].rating > 1
    assert described(found["Plates"]).endswith("fails: 'Flexure in a fire, with no FRP'.")


def test_a_replacement_with_frp_bars_names_what_it_is_not_held_to():
    options = {"replacement": [NEW, NEW | {"frp_bars": True}]}
    keys = bridge(10, catalog={"files": None, "shipped": "owens-corning"}, search={"include": None})
    _, found = studied(changed(keys, options=options, fire={"hot_strength": "80 %"}))
    said = described(found["Replace, with FRP bars"])
    assert said.endswith("NOT checked: shear, the bars' anchorage, the scenario's fire.")


def test_each_cost_that_is_left_out_has_its_own_warning():
    rust = {"bars": 1, "start": "2 m", "end": "4 m", "loss": "5 %"}
    findings, _ = studied(bridge(options=None, corrosion=[rust]))
    for key in ("traffic", "signs", "replacement", "bridge_upkeep", "member.quantity", "repair"):
        assert sum(key in str(omission) for omission in findings.omissions) == 1, key
    findings, found = studied(bridge(member={"quantity": 4}))
    assert findings.omissions == ()
    assert "turning away 20 % of the lorries and no cars" in str(found[POSTING].warnings[-1])


def test_the_screen_names_the_code_and_its_overrides(capsys):
    terminal.show(studied(bridge(10, rules={"ply_stagger": "200 mm"}))[0])
    shown = capsys.readouterr().out
    assert "ACI 440.2R-17" in shown
    assert "Override:" in shown


def test_a_programme_warns_in_front_of_low_targets_and_of_costs_left_out(tmp_path):
    path = batches.table(tmp_path, "name,target_rating", "Low,0.3", "Lower,0.3")
    warnings = batches.run(path, budget=0).to_dict()["warnings"]
    assert warnings[0].startswith("2 bridges: The target rating is below 1")
    assert any("options.bridge_upkeep" in warning for warning in warnings)
