"""Tables of NSM strips: made-up rows with values by hand, and the two tables of docs/validation.md."""

import pytest
from laboratory_tables import BOND, FLEXURE, predicted, without, write

from optimizer import validate
from optimizer.inputs.laboratory import read_tests
from optimizer.model.errors import InputError

STRIP = {"strip_thickness_mm": 2, "strip_width_mm": 15, "ffu_MPa": 2000}
PULL_OUT = without(BOND, "tf_total_mm", "bf_mm") | STRIP | {"bond_length_mm": 100}
BEAM = without(FLEXURE, "tf_total_mm", "bf_mm") | STRIP | {"Af_mm2": 60, "d_frp_mm": 288}


def test_strips_are_read_with_their_number_depth_and_prestrain(tmp_path):
    records = read_tests(write(tmp_path, BEAM | {"prestrain_pct": 0.4}))
    frp = records.rows[0].specimen.frp
    assert (records.kind, frp.is_nsm, frp.count.item(), frp.area.item(), frp.depth) == (
        "flexure",
        True,
        2,
        60,
        288,
    )
    assert frp.prestrain == pytest.approx(0.004)


@pytest.mark.parametrize(
    ("changes", "words"), [({"Af_mm2": 45}, "no whole number of strips"), ({"prestrain_pct": 1.5}, "rupture")]
)
def test_strips_that_cannot_be_are_refused(changes, words, tmp_path):
    with pytest.raises(InputError, match=words):
        read_tests(write(tmp_path, BEAM | changes))


def test_acis_bond_is_a_stress_on_the_strips_perimeter(tmp_path):
    """Up to 0.7 of the strip's strength."""
    found = predicted(tmp_path, PULL_OUT, PULL_OUT | {"bond_length_mm": 400}, model="aci-440.2r-17-mean")
    assert list(found.predicted) == pytest.approx([6.9 * 2 * (15 + 2) * 0.1, 0.7 * 60], rel=1e-3)


def test_the_best_estimate_of_a_long_bond_is_seracinos(tmp_path):
    found = predicted(tmp_path, PULL_OUT | {"bond_length_mm": 900, "ffu_MPa": 3500})
    assert found.predicted.item() == pytest.approx(
        0.85 * 4**0.25 * 30**0.33 * (36 * 165e3 * 30) ** 0.5 / 1e3, rel=1e-3
    )


def test_a_weaker_adhesive_anchors_less(tmp_path):
    rows = (PULL_OUT | {"adhesive_ft_MPa": strength} for strength in (8, 30))
    weak, strong = predicted(tmp_path, *rows, model="en1992-2023").predicted
    assert weak < strong


def test_a_code_without_prestress_says_so(tmp_path):
    rows = (BEAM | {"prestrain_pct": strain, "fc_MPa": 60, "As_mm2": 200} for strain in (0, 0.4))
    found = predicted(tmp_path, *rows, model="lulea-2011")
    assert list(found.predicted.isna()) == [False, True]
    assert found.prediction_note.iloc[1] == "the code does not cover prestressed FRP"


@pytest.mark.parametrize(
    ("table", "model", "count", "mean", "cov"),
    [
        ("bond_nsm", "en1992-2023-mean", 12, 3.29, 0.11),
        ("bond_nsm", "aci-440.2r-17-mean", 12, 1.19, 0.09),
        ("bond_nsm", "best", 12, 0.76, 0.18),
        ("flexure_nsm", "best", 13, 1.16, 0.04),
    ],
)
def test_the_figures_agree_with_a_separate_calculation(shared, table, model, count, mean, cov):
    found = validate(shared / "data" / f"{table}.csv", model=model).to_dict()
    assert (found["count"], found["over_predicted"]) == (count, 1 if mean < 1 else 0)
    assert (found["mean"], found["cov"]) == pytest.approx((mean, cov), abs=0.02)
