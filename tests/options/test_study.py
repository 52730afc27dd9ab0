"""Which options are safe, which is recommended, and what each step of capacity costs."""

import json
import subprocess
import sys

import openpyxl
import pytest
from batches import BASE, ENVIRONMENT, table
from beams import beam, changed, stirrups, uniform
from bridges import COARSE, NEW, PLATES, bridge, by_name

import optimizer
from optimizer.inputs.scenario import load
from optimizer.studies.options import study as studies

# ACI by hand: the beam carries 8 φM_n / L² = 48.91 kN/m, factored.
CAPACITY = 8 * 0.9 * 942 * 500 * (550 - 942 * 500 / (0.85 * 30 * 300) / 2) / 6000**2
FIRE = {"hot_strength": "80 %"}


def measures(keys):
    """Without the curve, which takes most of the time."""
    findings = studies.run(load(keys), jobs=1, with_curve=False)
    return findings.recommended, {option.measure.name: option.measure for option in findings.options}


def lorry(kN):
    return {"kind": "traffic", "name": "lorry", "axles": [f"{kN} kN"], "share": 1}


@pytest.fixture(scope="module")
def content():
    return optimizer.options(bridge()).to_dict()


def test_doing_nothing_is_cheapest_but_unsafe_and_not_recommended(content):
    nothing = by_name(content)["Do nothing"]
    assert nothing["rating_factor"] == pytest.approx((CAPACITY - 1.2 * 12) / 1.6 / 25, abs=1e-3)
    assert nothing["present_value"] == min(
        o["present_value"] for o in content["options"] if o["present_value"]
    )
    assert not nothing["safe"]
    assert [option["kind"] for option in content["options"] if option["recommended"]] == ["frp"]


def test_a_posting_is_the_last_whole_per_cent_that_passes(content):
    assert by_name(content)["Post a load limit"]["posted_factor"] == 0.86
    assert optimizer.assess(bridge(target_rating=0.86)).works
    assert not optimizer.assess(bridge(target_rating=0.87)).works


def test_a_posting_heeds_a_service_check_that_the_rating_leaves_out():
    keys = bridge(20, limits={"deflection": "L/1000"}, search={"techniques": "nsm"})
    posting = measures(keys)[1]["Post a load limit"]
    assert posting.posted < 1 < posting.rating
    assert optimizer.assess(changed(keys, target_rating=posting.posted)).works
    assert not optimizer.assess(changed(keys, target_rating=posting.posted + 0.01)).works


def test_a_bridge_too_weak_for_a_van_is_closed_not_posted():
    """It has 1.6 P L/4 = (48.91 - 1.2 × 35) L²/8 left, so P = 13 kN."""
    _, found = measures(bridge(loads=[uniform("permanent", 33), lorry(200)]))
    assert not found["Post a load limit"].safe
    assert found["Close the bridge"].safe


def test_a_bridge_that_fails_under_its_own_weight_can_only_be_replaced():
    best, found = measures(bridge(loads=[uniform("permanent", 46), lorry(200)], options={"other": []}))
    assert [name for name, measure in found.items() if measure.safe] == ["Replace"] == [best.measure.name]
    assert "no FRP can cure" in found["FRP laminates"].description


def test_a_sound_bridge_is_left_alone():
    best, found = measures(bridge(10))
    assert best.measure.name == "Do nothing"
    assert list(found) == ["Do nothing", "Plates", "Replace"]


@pytest.mark.parametrize(("rating", "is_safe"), [(0.999, False), (1.0, True)])
def test_the_users_option_is_recommended_only_if_its_rating_meets_the_target(rating, is_safe):
    best, found = measures(
        bridge(options={"other": [PLATES | {"cost": "10 EUR", "closure_days": 0, "rating": rating}]})
    )
    assert found["Plates"].safe == is_safe == (best.measure.name == "Plates")
    assert found["Plates"].designer == "user"


def test_each_technique_is_what_a_run_with_its_products_gives(content):
    found = [option for option in content["options"] if option["kind"] == "frp" and option["safe"]]
    assert len(found) >= 2
    for option in found:
        (technique,) = {part["technique"] for part in option["parts"] if part["role"] == "flexure"}
        run = optimizer.run(bridge(search={"techniques": technique}), top=1).to_dict()["designs"][0]
        assert option["first_cost"] == pytest.approx(run["cost"]["total"])
        assert option["rating_factor"] >= 1


def test_a_prestressed_design_is_shown_though_dearer_and_passes_afresh(tmp_path):
    keys = bridge(
        catalog={"files": None, "shipped": "s-and-p"}, search={"include": None, "prestress": "30 %"}
    )
    content = optimizer.options(changed(keys, fire=FIRE)).to_dict()
    stressed = by_name(content)["Prestressed FRP"]
    assert all(part["prestrain"] for part in stressed["parts"] if part["role"] == "flexure")
    assert stressed["safe"]
    assert not stressed["recommended"]
    path = tmp_path / "results.json"
    path.write_text(json.dumps({"format": 1, "designs": [{"rank": 1, "parts": stressed["parts"]}]}), "utf-8")
    assert optimizer.check(keys, design=path).works


def test_where_only_shear_falls_short_the_technique_is_that_of_the_shear_frp():
    _, found = measures(bridge(50, member={"spans": ["4 m"]}, stirrups=[stirrups(57, 275, 240)]))
    parts = [priced.part for priced in found["FRP fabric"].design.parts]
    assert {(part.role, part.product.technique) for part in parts} == {("shear", "sheet")}


def test_frp_bars_add_their_bill_to_the_users_figure():
    catalog = {"files": None, "shipped": "owens-corning"}
    replacements = [NEW, NEW | {"frp_bars": True}]
    _, found = measures(
        bridge(10, catalog=catalog, search={"include": None}, options={"replacement": replacements})
    )
    new = found["Replace, with FRP bars"]
    assert (new.safe, new.designer, new.design.passed) == (True, "both", True)
    assert float(new.cost) == pytest.approx(400_000 + new.design.cost.total)
    _, found = measures(bridge(10, options={"replacement": replacements}))
    assert not found["Replace, with FRP bars"].safe
    assert "no priced bar" in found["Replace, with FRP bars"].description


def test_excluded_bars_are_not_used_in_a_replacement():
    keys = bridge(
        10, catalog={"shipped": "owens-corning"}, options={"replacement": [NEW, NEW | {"frp_bars": True}]}
    )
    for search, is_safe in (({}, True), ({"exclude": "Owens Corning"}, False)):
        assert measures(changed(keys, search=search))[1]["Replace, with FRP bars"].safe == is_safe


def test_each_design_has_the_warnings_of_its_own_run(content):
    for name, technique in (("FRP laminates", "laminate"), ("FRP in grooves (NSM)", "nsm")):
        run = optimizer.run(bridge(search={"techniques": technique}), top=1)
        assert by_name(content)[name]["warnings"] == run.warnings


def test_each_step_and_the_ceiling_are_what_a_run_gives(content):
    curve = content["capacity"]
    assert curve["without_frp"] == 0.86
    assert curve["steps"][-1]["target_rating"] == curve["ceiling"] > 1
    for step in curve["steps"][::-3]:
        run = optimizer.run(bridge(target_rating=step["target_rating"]), top=1).to_dict()
        assert step["first_cost"] == pytest.approx(run["designs"][0]["cost"]["total"])
    for beyond in (0.01, 0.1):
        assert optimizer.run(bridge(target_rating=curve["ceiling"] + beyond), top=1).status == "infeasible"
    assert not curve["ceiling_check"]["passed"]


def test_a_ceiling_that_the_bare_member_sets_by_hand():
    """In a fire, 80 % of the bare capacity carries the unfactored loads."""
    curve = optimizer.options(bridge(fire=FIRE)).to_dict()["capacity"]
    assert curve["ceiling"] == int(100 * (0.8 * CAPACITY - 12) / 25) / 100
    assert curve["ceiling_check"]["id"] == "fire-flexure"


def test_a_member_that_carries_nothing_bare_has_no_free_step():
    """48.91 kN/m is less than 1.4 × 36, and more than the 1.1 × 36 + 0.75 × 5 that FRP needs of it."""
    result = optimizer.options(
        bridge(loads=[uniform("permanent", 36), uniform("variable", 5)], search={"max_layers": 3})
    )
    content = result.to_dict()
    assert content["capacity"]["without_frp"] is None
    assert not by_name(content)["Close the bridge"]["safe"]
    assert "Until the works are done, it is not safe for any traffic." in content["answer"]


def test_what_is_not_given_is_unpriced_and_never_free(tmp_path):
    result = optimizer.options(beam(variable=25, search=COARSE, fire=FIRE))
    content = result.to_dict()
    posting = by_name(content)["Post a load limit"]
    assert (posting["safe"], posting["present_value"], posting["recommended"]) == (True, None, False)
    assert (
        sum("[options.traffic]" in text or "[[options.replacement]]" in text for text in content["warnings"])
        == 2
    )
    assert "unpriced" in result.save(tmp_path)[2].read_text(encoding="utf-8")


def test_the_files_mark_what_is_unsafe_assumed_or_the_users_and_keep_text_as_text(tmp_path):
    name = "=1+1 <script>"
    result = optimizer.options(bridge(fire=FIRE, units="us", options={"other": [PLATES | {"name": name}]}))
    book, record, page = result.save(tmp_path)
    assert [path.name for path in (book, record, page)] == ["options.xlsx", "options.json", "report.html"]
    cells = {row[0].value: row for row in openpyxl.load_workbook(book)["Options"].iter_rows() if row[1].value}
    assert cells[f"{name} (user's figure)"][0].data_type == "s"
    assert [cell.value for cell in cells["Do nothing"]][1::8] == ["UNSAFE", None]
    text = page.read_text(encoding="utf-8")
    assert "<script>" not in text
    assert "kip·ft" in text
    assert "kNm" not in text
    assert "Assumed: set options.discount_rate" in text
    assert json.loads(record.read_text(encoding="utf-8")) == result.to_dict()
    assert list(result.options.query("recommended")["name"]) == [result.recommended]


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (
            {"discount_rate": "350 %"},
            r"options.discount_rate: '350 %' is not between 0 and 20 %. Did you mean 3.5 %\?",
        ),
        ({"discount_rate": 3.5}, "Did you mean 3.5 %"),
        ({"discount_rate": "-1 %"}, "not between 0 and 20 %"),
        ({"other": [changed(PLATES, life_years=None)]}, "options.other.1.life_years: is missing"),
        ({"other": [changed(PLATES, cost=None)]}, "options.other.1.cost: is missing"),
        ({"other": [changed(PLATES, rating=None)]}, "options.other.1.rating: is missing"),
        ({"other": [PLATES | {"life_years": 0}]}, "life_years: should be greater than or equal to 1"),
        ({"other": [PLATES | {"cost": "0 EUR"}]}, "cannot be a cost"),
        ({"other": [PLATES | {"cost": "-5 EUR"}]}, "cannot be a cost"),
        ({"other": [PLATES | {"cost": 30000}]}, "not an amount with a currency"),
        ({"other": [PLATES | {"cost": "300 EUR/m"}]}, "wrong unit"),
        ({"other": [PLATES | {"cost": "300 SEK"}]}, "no exchange rate from SEK to EUR"),
        ({"other": [PLATES, PLATES]}, "options.other.2.name: is empty or taken"),
        ({"other": [PLATES | {"name": "do nothing"}]}, "options.other.1.name: is empty or taken"),
        ({"replacement": [changed(NEW, life_years=None)]}, "options.replacement.1.life_years: is missing"),
        ({"replacement": [NEW | {"rating": 0.9}]}, "below the target_rating"),
        ({"replacement": []}, "must be replaced within the period"),
        ({"remaining_life_years": None}, "remaining_life_years: is missing"),
        ({"traffic": {"car_time": "15 EUR"}}, '"300 EUR/h"'),
    ],
)
def test_bad_options_are_refused_with_their_cause(options, fault):
    with pytest.raises(optimizer.InputError, match=fault):
        optimizer.options(bridge(options=options))


def test_a_new_member_has_no_options():
    with pytest.raises(optimizer.InputError, match="existing member"):
        optimizer.options("frp-bar-beam")


def test_the_shipped_bridge_offers_every_kind_of_option():
    best, found = measures("bridge-options")
    assert [name for name, measure in found.items() if not measure.safe] == ["Do nothing", "FRP laminates"]
    assert {"FRP laminates", "FRP fabric", "Prestressed FRP", "Replace, with FRP bars"} <= found.keys()
    assert best.measure.name == "FRP in grooves (NSM)"  # as docs/options.md says


def test_the_command_where_nothing_is_safe_and_after_a_slip(tmp_path):
    def frpopt(scenario):
        (tmp_path / "beam.toml").write_text(scenario, encoding="utf-8")
        command = [sys.executable, "-m", "optimizer", "options", "beam.toml"]
        return subprocess.run(
            command, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True, errors="replace"
        )

    table(tmp_path)
    done = frpopt(BASE.replace("12 kN/m", "46 kN/m"))
    assert done.returncode == 1, done.stderr
    assert "No option is both safe and priced." in done.stdout
    path = tmp_path / "results" / "Beam" / "options.json"
    before = path.read_bytes()
    assert not any(option["safe"] or option["recommended"] for option in json.loads(before)["options"])

    slip = frpopt(BASE + 'options.discount_rate = "350 %"')
    assert (slip.returncode, path.read_bytes()) == (2, before)
    assert "beam.toml: options.discount_rate: '350 %' is not between" in slip.stderr
