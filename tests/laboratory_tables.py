"""Made-up laboratory tests, one of each kind, and a way to write them as a table."""

import csv

from optimizer import validate

FLEXURE = {
    "series": "A", "b_mm": 200, "h_mm": 300, "span_mm": 3000, "shear_span_mm": 1000, "d_mm": 260, "As_mm2": 400,
    "fy_MPa": 500, "fc_MPa": 30, "tf_total_mm": 1.2, "bf_mm": 100, "Ef_GPa": 165, "ffu_MPa": 2800,
    "fibre": "carbon", "Mu_test_kNm": 80, "failure_mode": "IC",
}  # fmt: skip
SHEAR = {
    "bw_mm": 200, "h_mm": 350, "d_mm": 300, "shear_span_mm": 900, "fc_MPa": 30, "stirrup_ratio_pct": 0.1,
    "stirrup_spacing_mm": 200, "stirrup_fy_MPa": 400, "scheme": "wrap", "tf_total_mm": 0.2, "wf_mm": 50,
    "sf_mm": 150, "Ef_GPa": 230, "ffu_MPa": 3000, "Vu_test_kN": 190, "Vf_test_kN": 60,
}  # fmt: skip
BOND = {
    "bc_mm": 150, "fc_MPa": 30, "Ef_GPa": 165, "tf_total_mm": 1.2, "bf_mm": 50, "bond_length_mm": 400,
    "Pu_test_kN": 30,
}  # fmt: skip
BARS = {
    "b_mm": 200,
    "d_mm": 250,
    "Af_mm2": 800,
    "Ef_GPa": 50,
    "ffu_MPa": 900,
    "fc_MPa": 30,
    "Mu_test_kNm": 70,
}
KINDS = {"flexure": FLEXURE, "shear": SHEAR, "bond": BOND, "frp-bars": BARS}


def without(row, *columns):
    return {name: value for name, value in row.items() if name not in columns}


def write(folder, *rows, **dialect):
    path = folder / "tests.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({name: None for row in rows for name in row}), **dialect)
        writer.writeheader()
        writer.writerows(rows)
    return path


def predicted(folder, *rows, model="best"):
    return validate(write(folder, *rows), model=model).predictions
