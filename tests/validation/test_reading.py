"""Tables of tests: which kind they are, what they may leave out, and what is refused."""

import pytest
from laboratory_tables import BARS, BOND, FLEXURE, KINDS, SHEAR, predicted, without, write

from optimizer import InputError
from optimizer.inputs.laboratory import read_tests

OPTIONAL = ("series", "span_mm", "fibre", "failure_mode", "stirrup_spacing_mm", "Vf_test_kN")


@pytest.mark.parametrize("kind", KINDS)
def test_the_kind_follows_from_the_columns_that_are_needed(tmp_path, kind):
    assert read_tests(write(tmp_path, without(KINDS[kind], *OPTIONAL))).kind == kind


@pytest.mark.parametrize("kind", KINDS)
def test_each_missing_column_is_named(tmp_path, kind):
    for column in without(KINDS[kind], *OPTIONAL):
        with pytest.raises(InputError, match=f"tests.csv.*column '{column}'"):
            read_tests(write(tmp_path, without(KINDS[kind], column)))


@pytest.mark.parametrize(
    ("row", "column", "value", "cause"),
    [
        (FLEXURE, "d_mm", 320, "exceeds the 300 mm of 'h_mm'"),
        (FLEXURE, "fc_MPa", -30, "between 2 and 200 MPa"),
        (FLEXURE, "fc_MPa", "", "is empty"),
        (FLEXURE, "fy_MPa", "high", "high"),
        (FLEXURE, "Ef_GPa", 165000, "not possible"),
        (FLEXURE, "bf_mm", 400, "exceeds the 200 mm"),
        (FLEXURE, "As_mm2", 40000, "a quarter of the section"),
        (FLEXURE, "shear_span_mm", 4000, "exceeds the 3000 mm"),
        (FLEXURE, "ffu_MPa", 28, "rupture strain"),
        (FLEXURE, "Mu_test_kNm", 0, "not possible"),
        (SHEAR, "scheme", "spiral", "not known"),
        (SHEAR, "scheme", "", "is empty"),
        (SHEAR, "wf_mm", 300, "exceeds the 150 mm"),
        (SHEAR, "stirrup_fy_MPa", "", "stirrups need"),
        (SHEAR, "stirrup_ratio_pct", "", "stirrups with no diameter"),
        (BOND, "tf_total_mm", 0, "not possible"),
        (BOND, "bf_mm", 500, "exceeds the 150 mm"),
        (BARS, "Af_mm2", "nan", "nan"),
    ],
)
def test_an_impossible_row_is_named_with_its_column(tmp_path, row, column, value, cause):
    with pytest.raises(InputError, match=f"tests.csv, row 3, column '{column}': .*{cause}"):
        read_tests(write(tmp_path, row, row | {column: value}))


def test_all_faults_come_at_once(tmp_path):
    with pytest.raises(InputError, match=r"(?s)row 2, column 'fc_MPa'.*row 3, column 'bf_mm'"):
        read_tests(write(tmp_path, BOND | {"fc_MPa": 0}, BOND | {"bf_mm": "wide"}))


def test_a_table_with_no_rows_is_refused(tmp_path):
    (tmp_path / "empty.csv").write_text(",".join(BOND) + "\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"empty\.csv"):
        read_tests(tmp_path / "empty.csv")


def test_a_misspelt_column_does_not_give_way_to_its_default(tmp_path):
    with pytest.raises(InputError, match="did you mean 'fibre angle'"):
        read_tests(write(tmp_path, SHEAR | {"fibre_angel_deg": 45}))


def test_the_prediction_comes_in_the_unit_of_the_test_column(tmp_path):
    us = without(BOND, "Pu_test_kN", "bf_mm") | {"Pu_test [kip]": 30 / 4.448222, "bf [in]": 50 / 25.4}
    si, other = (predicted(tmp_path, row).iloc[0] for row in (BOND, us))
    assert other.predicted == pytest.approx(si.predicted / 4.448222)
    assert other.test_over_predicted == pytest.approx(si.test_over_predicted)


def test_what_is_assumed_is_said(tmp_path):
    rows = FLEXURE | {"As_comp_mm2": 100}, FLEXURE | {"fibre": "PBO"}
    notes = " ".join(read_tests(write(tmp_path, *rows)).notes)
    assert "lie h − d from the top (1 of 2 rows)" in notes
    assert "'pbo' counts as glass (1 of 2 rows)" in notes
    assert "runs to the support (2 of 2 rows)" in notes
    assert "3 % of bw × d" in " ".join(read_tests(write(tmp_path, SHEAR)).notes)
