import json
from dataclasses import replace

import numpy as np
import pytest

from optimizer.reports.member import frames
from optimizer.reports.member.results_json import record as document
from optimizer.reports.procurement import catalog

TABLES = ("designs", "parts", "checks", "assessment", "by_product", "by_supplier", "rejected", "envelopes")


def test_every_result_is_strict_json_with_the_fixed_keys(any_findings):
    content = document(any_findings)

    assert json.loads(json.dumps(content, allow_nan=False)) == content
    assert content["format"] == 1
    assert set(content) >= {
        *("status", "currency", "envelopes", "assessment", "search", "designs"),
        *("by_product", "by_supplier", "rejected", "not_checked", "warnings"),
    }


def test_a_design_has_its_costs_and_its_governing_check(build):
    best = document(build().strengthened())["designs"][0]

    assert best["cost"] == pytest.approx({"total": 2136.6, "material": 808, "labour": 928.6, "other": 400})
    assert (best["rank"], best["governing"]) == (1, "flexure")
    assert [part["cost"] for part in best["parts"]] == pytest.approx([1800, 297, 39.6])
    assert best["parts"][1]["spacing_mm"] == pytest.approx(200)


def test_a_part_can_be_read_back_exactly(build):
    made = build()
    rods = replace(made.rods, start=152.4000001, stagger=150.25, depth=741.3)

    [part] = document(made.checked(rods))["designs"][0]["parts"]

    assert (part["start_mm"], part["stagger_mm"], part["depth_mm"]) == (152.4000001, 150.25, 741.3)
    assert (part["anchorage"], part["anchorage_start"], part["anchorage_end"]) == ("u-wrap", "bond", "u-wrap")


def test_a_products_best_costs_all_its_parts(build):
    plates, _, wraps = document(build().strengthened())["by_product"]

    assert (plates["cost"], plates["frp_force_kN"]) == pytest.approx((1839.6, 182))
    assert (wraps["frp_shear_kN"], wraps["cost_per_m"]) == pytest.approx((124, 148.5))


def test_no_price_and_no_capacity_are_null(build):
    [design] = document(build(replace(build.plate, price=None)).checked(capacity=0))["designs"]

    assert design["cost"]["total"] is design["parts"][0]["cost"] is design["checks"][0]["utilisation"] is None
    assert design["passed"] is design["checks"][0]["passed"] is False


def test_the_nearest_attempt_is_not_among_the_designs(build):
    made = build()
    content = document(made.infeasible(made.plates))

    assert content["designs"] == []
    assert content["obstacle"]["nearest"]["passed"] is False


def test_axial_force_is_given_only_where_there_is_one(build):
    findings = build().assessed()
    forces, ones = findings.envelopes["uls"], np.ones_like(findings.x)
    pushed = replace(forces, N_max=2e3 * ones, N_min=-5e3 * ones)

    content = document(replace(findings, envelopes={"uls": pushed, "traffic": forces}))

    assert set(content["envelopes"]["uls"]["N_kN"]) == {-5}
    assert "N_kN" not in content["envelopes"]["traffic"]
    assert max(content["envelopes"]["uls"]["M_max_kNm"]) == pytest.approx(600)
    assert content["search"] is None


def test_frames_keep_their_columns_and_types_when_empty(build, any_findings):
    full = build().strengthened()

    for name in TABLES:
        assert getattr(frames, name)(any_findings).dtypes.equals(getattr(frames, name)(full).dtypes), name


def test_frames_hold_every_key_of_the_document(build):
    findings = build().strengthened()
    content = document(findings)
    part = content["designs"][0]["parts"][0]

    assert set(frames.parts(findings)) == {"rank", *part, *part["quantities"]} - {"quantities"}
    assert set(frames.by_product(findings)) == set(content["by_product"][0]) - {"parts"}
    assert list(frames.checks(findings)["rank"]) == [1, 1, 2, 2]
    assert frames.designs(findings)["total"][0] == pytest.approx(2136.6)


def test_the_catalog_gives_none_for_what_does_not_apply(build):
    products = [replace(build.plate, price=None), build.rod]
    plate, rod = catalog.records(products)

    assert (plate["width_mm"], plate["diameter_mm"], plate["price_per_m"]) == (100, None, None)
    assert (rod["width_mm"], rod["diameter_mm"], rod["price_per_m"]) == (None, 8, 20)
    assert list(frames.catalog([])) == list(plate)
    assert frames.catalog(products)["price_per_m"].isna().tolist() == [True, False]
