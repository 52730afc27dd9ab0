"""Predictions of made-up tests, against hand calculations and a section solver written for the purpose."""

import numpy as np
import pytest
from laboratory_tables import BARS, BOND, FLEXURE, KINDS, SHEAR, predicted, without, write
from scipy.optimize import brentq

from optimizer import InputError, validate
from optimizer.codes.best_estimate import clauses
from optimizer.inputs.laboratory import read_tests
from optimizer.studies.validation.specimens import MODELS, predict


def by_strips(row):
    """Moment in kNm and mode, from the published formulas and 2000 strips of concrete."""
    b, h, d, f_c = row["b_mm"], row["h_mm"], row["d_mm"], row["fc_MPa"]
    E_f, r = 1e3 * row["Ef_GPa"], row["bf_mm"] / b
    K = E_f * row["tf_total_mm"]
    length = row["shear_span_mm"] - row.get("frp_end_to_support_mm", 0)
    tau = 1.5 * np.sqrt((2.25 - r) / (1.25 + r)) * 0.395 * (f_c / 0.8) ** 0.55
    lu = 0.114 * (4.41 - 3.41 * 0.228 * np.sqrt(K) / length) * tau / np.sqrt(K)
    debonding, rupture = (lu + 0.23 * f_c**0.2 / K**0.35) / 2, row["ffu_MPa"] / E_f
    d_f = h + row["tf_total_mm"] / 2

    def failure(stiffness, limit):
        def forces(x):
            curvature = min(0.0035 / x, limit / (d_f - x))
            y = (np.arange(2000) + 0.5) / 2000 * x
            eta = np.minimum(curvature * (x - y) / 0.002, 1)
            steel = row["As_mm2"] * min(200e3 * curvature * (d - x), row["fy_MPa"])
            force = np.append(
                -f_c * eta * (2 - eta) * b * x / 2000, [steel, stiffness * curvature * (d_f - x)]
            )
            return force.sum(), force @ np.append(y, [d, d_f]) / 1e6, curvature * x > 0.00349999

        return forces(brentq(lambda x: forces(x)[0], 1, d))[1:]

    moment, crushes = failure(K * row["bf_mm"], min(debonding, rupture))
    return max(moment, failure(0, 1)[0]), "CC" if crushes else "IC" if debonding < rupture else "FR"


def test_flexure_matches_a_strip_model_on_random_beams(tmp_path):
    draw = np.random.default_rng(3).uniform
    rows = [
        FLEXURE
        | {"As_mm2": draw(150, 1300), "fc_MPa": draw(20, 60), "tf_total_mm": draw(0.1, 1.5)}
        | {"bf_mm": draw(40, 200), "ffu_MPa": draw(600, 2000), "frp_end_to_support_mm": draw(0, 300)}
        for _ in range(25)
    ]
    moments, modes = zip(*map(by_strips, rows), strict=True)
    found = predicted(tmp_path, *rows)
    assert set(modes) == {"CC", "IC", "FR"}
    assert list(found.predicted) == pytest.approx(moments, rel=0.003)  # where in its thickness the FRP acts
    assert tuple(found.predicted_mode) == modes


def test_frp_that_lets_go_early_leaves_the_bare_beam(tmp_path):
    """A_s f_y (d − 0.416 x) with x = 200 000/(0.8095 · 30 · 200) = 41.2 mm."""
    found = predicted(tmp_path, FLEXURE | {"ffu_MPa": 100, "bf_mm": 20})
    assert found.predicted.item() == pytest.approx(48.57, abs=0.01)


@pytest.mark.parametrize(
    ("row", "value", "mode"),
    [
        # V_c = 0.2 · 90^(1/3) · 1.3512 · 1.2167 · 60 000 = 88.41 kN, and at 45° V_s = 24 kN.
        # Rupture: 2 · 1500 · 0.2/3 · 270 = 54 kN, so 88.41 + 1.35 (24 + 54).
        (SHEAR, 193.71, "FR"),
        # L_e = 91.6 mm, λ = 1.473, D = 0.753, σ_db = 1198 MPa: 88.41 + 24 + 32.49.
        (SHEAR | {"scheme": "side"}, 144.90, "DB"),
        # λ = 2.946, D = 0.877: 88.41 + 1.35 (24 + 37.81).
        (SHEAR | {"scheme": "U"}, 171.86, "DB"),
        # The web crushes: 0.27 · 0.88 · 30 · 60 000.
        (SHEAR | {"tf_total_mm": 2}, 427.68, "FR"),
        # G_f = 0.233 · 30^0.236 = 0.520 N/mm: 62 · √(2 · 0.520 · 198 000).
        (BOND, 28.13, "DB"),
        (BOND | {"ffu_MPa": 300}, 18.0, "FR"),
        # 0.7778 · 30 · 200 x = 800 · 150 (250 − x)/x gives x = 68.35 mm, and the arm is d − 0.4048 x.
        (BARS, 70.91, "CC"),
    ],
)
def test_the_best_estimate_matches_hand_calculations(tmp_path, row, value, mode):
    found = predicted(tmp_path, row).iloc[0]
    assert (found.predicted, found.predicted_mode) == (pytest.approx(value, abs=0.02), mode)


def test_few_bars_rupture(tmp_path):
    """The force is 90 kN, and the arm lies between 0.95 d and d."""
    found = predicted(tmp_path, BARS | {"Af_mm2": 100}).iloc[0]
    assert found.predicted_mode == "FR"
    assert 0.95 * 22.5 < found.predicted < 22.5


def test_an_nsm_strip_pulls_out_at_seracinos_strain():
    strain = clauses.nsm_debonding_strain(f_c=35.0, E_f=165e3, A_f=28.0, b_f=20.0, t_f=1.4)
    assert strain == pytest.approx(0.0136, abs=5e-5)


@pytest.mark.parametrize(
    ("code", "stress", "gamma"),
    [("fib-90", 227, 1.5), ("cnr-dt-200-r1", 230, 1.2), ("en1992-2023", 163, 1.5)],
)
def test_a_code_anchors_its_design_stress_and_more_without_factors(tmp_path, code, stress, gamma):
    """A 100 × 1.2 mm laminate on 300 mm of C30, worked by hand from each code's end rule."""
    row = BOND | {"bc_mm": 300, "bf_mm": 100, "Ef_GPa": 170, "fc_MPa": 38}
    design, mean = (
        predicted(tmp_path, row, model=code + suffix).predicted.item() for suffix in ("", "-mean")
    )
    assert design / 0.120 == pytest.approx(stress, abs=0.5)
    assert mean == pytest.approx(gamma * design)


def test_acis_share_of_shear_carries_its_factors_only_in_design(tmp_path):
    """V_f = 2 · 0.2/3 · 230 000 · 0.004 · 300 = 36.8 kN, against a measured 60."""
    path = write(tmp_path, SHEAR)
    for model, share in (("aci-440.2r-17", 0.75 * 0.95 * 36.8), ("aci-440.2r-17-mean", 36.8)):
        assert validate(path, model=model).to_dict()["frp_share"]["mean"] == pytest.approx(60 / share)


def test_acis_limit_on_an_unclamped_end_is_shown_apart(tmp_path):
    """0.67 · 0.17 √30 · 200 · 260 = 32.44 kN over a shear span of 1 m. An anchored end has no such limit."""
    loose, held = (
        validate(write(tmp_path, FLEXURE | {"anchored": word}), model="aci-440.2r-17").to_dict()
        for word in ("no", "yes")
    )
    assert loose["with_end_check"]["mean"] == pytest.approx(80 / 32.44, rel=1e-4)
    assert held["with_end_check"]["mean"] == held["mean"] == loose["mean"]


@pytest.mark.parametrize("kind", KINDS)
def test_no_prediction_reads_the_result(tmp_path, kind):
    row = KINDS[kind]
    other = {name: 3 * value if "_test_" in name else value for name, value in row.items()}
    found = predicted(tmp_path, without(row, "failure_mode"), other | {"failure_mode": "PE", "series": "Z"})
    assert found.predicted.nunique() == found.predicted_mode.nunique() == 1


@pytest.mark.parametrize("code", [name for name in MODELS if f"{name}-mean" in MODELS])
def test_every_code_predicts_less_with_its_factors_or_says_why_not(tmp_path, code):
    rows = (
        *KINDS.values(),
        SHEAR | {"scheme": "U"},
        FLEXURE | {"fibre": "basalt"},
        BOND | {"fibre": "basalt"},
    )
    for row in rows:
        specimen = read_tests(write(tmp_path, row)).rows[0].specimen
        design, mean = (predict(specimen, MODELS[code + suffix]) for suffix in ("", "-mean"))
        if design.value and mean.value:
            assert design.value < mean.value
        assert all(found.value or found.note for found in (design, mean))


def test_a_row_that_a_code_does_not_cover_is_counted_with_its_reason(tmp_path):
    found = validate(write(tmp_path, SHEAR, SHEAR | {"scheme": "side"}), model="fib-90").to_dict()
    assert (found["rows"], found["count"]) == (2, 1)
    assert ["side strips" in entry["reason"] for entry in found["not_predicted"]] == [True]
    with pytest.raises(InputError, match=r"predicts none of these tests .*side strips"):
        validate(write(tmp_path, SHEAR | {"scheme": "side"}), model="fib-90")


def test_a_code_with_no_limit_on_the_shear_at_an_end_shows_none(tmp_path):
    assert "with_end_check" not in validate(write(tmp_path, FLEXURE), model="lulea-2011").to_dict()
