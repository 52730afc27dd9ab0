"""The plain table of forces, inline and in a file."""

import numpy as np
import pytest
from force_tables import TWO_SPANS, at, continuous, read, save, scenario, simple

import optimizer
from optimizer import InputError
from optimizer.inputs.forces.curves import bounds_at, curve_of, merge

pytestmark = pytest.mark.usefixtures("catalogs_once")

HEADER = ["case", "x [m]", "M [kNm]", "V [kN]"]
LOADS = {"permanent": 21, "variable": 22}
STATIONS = np.linspace(0, 9, 19).tolist()


def table(loads=LOADS, stations=STATIONS):
    return [HEADER, *([case, x, *simple(w, x)] for case, w in loads.items() for x in stations)]


def two_spans(*middle):
    """`middle` are the rows near the middle support, each a position and a side."""
    places = [(x / 2, 1) for x in range(16)] + list(middle) + [(x / 2, 1) for x in range(17, 33)]
    return [HEADER, *([case, x, *continuous(w, x, side)] for case, w in LOADS.items() for x, side in places)]


def refusal(demands, **member):
    with pytest.raises(InputError) as caught:
        read(demands, **member)
    return str(caught.value)


def test_the_code_factors_the_table_and_adds_no_self_weight():
    found = optimizer.assess(scenario({"table": table()}, add_self_weight=True)).to_dict()["envelopes"]
    assert max(found["permanent"]["M_max_kNm"]) == pytest.approx(21 * 81 / 8, abs=0.01)
    assert max(found["uls"]["M_max_kNm"]) == pytest.approx(60.4 * 81 / 8, abs=0.01)  # 1.2 D + 1.6 L
    assert max(found["uls"]["V_max_kN"]) == pytest.approx(60.4 * 4.5, abs=0.01)


def test_factored_forces_stand_as_given():
    result = optimizer.assess(scenario({"table": table(LOADS | {"ULS": 50})}))
    assert max(result.to_dict()["envelopes"]["uls"]["M_max_kNm"]) == pytest.approx(50 * 81 / 8, abs=0.01)
    assert any("below the code's own combination" in warning for warning in result.warnings)


def test_a_file_reads_like_the_inline_table(tmp_path):
    inline = read({"table": table()})
    cells = [[str(cell).replace(".", ",") for cell in row] + ["checked"] for row in table()[:0:-1]]
    cells[3][0] = "VARIABLE"
    head = [
        ["Girder G1"],
        ["Load case", "Position", "Moment", "Shear", "Note", "Remarks"],
        ["", "m", "kNm", "kN"],
    ]

    found = read({"file": save(tmp_path / "forces.csv", [*head, *cells, ["From the 1968 file"]], ";")})

    assert (found.demands.permanent, found.demands.variable) == (
        inline.demands.permanent,
        inline.demands.variable,
    )
    assert at(found.demands.permanent.moment, 4.5, 1e6) == [(212.62, 212.62)]
    assert found.warnings == inline.warnings == ()


@pytest.mark.parametrize("way", [1, -1])
def test_a_repeated_position_is_a_step(way):
    header, *body = two_spans((8, -1), (8, 1))
    shear = read({"table": [header, *body[::way]]}, **TWO_SPANS).demands.permanent.shear
    assert at(shear, 8, 1e3) == [(-105, -105), (105, 105)]


def test_the_shear_is_needed_on_both_sides_of_a_support():
    faces = {"table": two_spans((7.8, 1), (8.2, 1))}
    assert at(read(faces, **TWO_SPANS, support_widths="400 mm").demands.permanent.shear, 8.2, 1e3) == [
        (100.8, 100.8)
    ]
    assert "no moment at the support at 8 m" in refusal(faces, **TWO_SPANS)
    for middle in ([(8, 1)], [(8, 1), (8.1, 1)]):
        message = refusal({"table": two_spans(*middle)}, **TWO_SPANS, support_widths="400 mm")
        assert "shear on both sides of the support at 8 m" in message


def envelope():
    header = ["case", "x [m]", "M_max [kNm]", "M_min [kNm]", "V [kN]", "N [kN]", "T [kNm]"]
    return [
        header,
        *([case, x, M, -M / 10 if case == "variable" else "", V, -50, 3] for case, x, M, V in table()[1:]),
    ]


def test_envelopes_axial_force_torsion_and_flipped_signs():
    found = read({"table": envelope(), "flip": "axial"})
    assert at(found.demands.variable.moment, 3, 1e6) == [(198, -19.8)]
    assert at(found.demands.permanent.axial, 3, 1e3) == [(50, 50)]
    assert str(found.warnings[0]).startswith("Torsion of up to 3 kNm")


@pytest.mark.parametrize(("value", "words"), [("", "give both bounds"), (500, "greater than the maximum")])
def test_half_an_envelope_is_refused(value, words):
    cells = envelope()
    cells[-3][3] = value
    assert words in refusal({"table": cells})


def changed(change, case="variable"):
    return [
        [*row[:2], *change(*row[2:])] if case in (row[0], None) and row != HEADER else row for row in table()
    ]


@pytest.mark.parametrize(
    ("demands", "words"),
    [
        ({}, "either"),
        ({"table": table(), "file": "a.csv"}, "either table or file"),
        ({"file": "absent.csv"}, "no such file"),
        (
            {"table": table({"uls": 60})},
            "It has 'uls'; name the unfactored permanent one. Factored forces alone",
        ),
        ({"table": table(), "uls": "ULS1"}, "no case 'ULS1'. It has 'permanent', 'variable'"),
        ({"table": table(), "permanent": []}, "at least 1 item"),
        ({"table": table(), "member": "B1"}, "not a plain table"),
        ({"table": table(stations=STATIONS[1:])}, "from 0.5 to 9 m, but must cover 0 to 9 m"),
        ({"table": table(stations=[0, 4.5, 9])}, "over a quarter of a span apart"),
        ({"table": table(stations=[*STATIONS, 10])}, "runs from 0 to 9 m"),
        ({"table": [row[:3] for row in table()]}, "has no shear"),
        ({"table": [[*HEADER[:3], "V"], *table()[1:]]}, "unit is missing"),
        ({"table": [[*HEADER, "Mz [kNm]"], *table()[1:]]}, "'Mz [kNm]': is not a known column"),
        ({"table": [*table(), ["", 1, 2, 3]]}, "row 40, column 'case': is empty"),
        ({"table": table() + table({"variable": 5})[1:]}, "more than one row at every position"),
        ({"table": [*table(), ["variable", 3, 50, 5]]}, "rows are out of order"),
        ({"table": changed(lambda M, V: (M, -V))}, "the shears would cancel"),
        ({"table": changed(lambda M, V: (M, abs(V)))}, "'variable' has one sign throughout"),
    ],
)
def test_refusals(demands, words):
    assert words in refusal(demands)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (table({"permanent": -21, "variable": -22}), "hogs in every span"),
        (table(stations=[0, 2.25, 4.5, 6.75, 9]), "fewer than ten steps"),
        (table(LOADS | {"snow": 3}), "not used: 'snow'"),
        (changed(lambda M, V: (M, -V), None), "is not positive where the moment rises"),
        (changed(lambda M, V: (M / 1000, V)), "far from equilibrium"),
    ],
)
def test_warnings(cells, words):
    assert [words in str(warning) for warning in read({"table": cells}).warnings] == [True]


@pytest.mark.parametrize(("w", "count"), [(10, 0), (-10, 1)])
def test_a_cantilever_should_hog(w, count):
    cells = [HEADER, *([case, x, -w * (9 - x) ** 2 / 2, w * (9 - x)] for case in LOADS for x in STATIONS)]
    warnings = read({"table": cells}, ends=["fixed", "free"]).warnings
    assert ["upward in span 1" in str(warning) for warning in warnings] == [True] * count


@pytest.mark.parametrize("seed", range(10))
def test_merged_curves_never_lie_inside_their_cases(seed):
    random = np.random.default_rng(seed)
    curves = []
    for _ in range(3):
        inner = random.choice(np.arange(1.0, 20.0), 6, replace=False)
        x = np.sort([0.0, 20.0, *inner, *inner[:2]])
        curves.append(curve_of(x, *np.sort(random.normal(size=(2, len(x))), axis=0)[::-1]))
    x = random.uniform(0, 20, 200)
    upper, lower = (
        np.array([np.interp(x, c.x, getattr(c, bound)) for c in curves]) for bound in ("upper", "lower")
    )

    assert bounds_at(merge(curves, "sum"), x, "left") == pytest.approx(np.array([upper.sum(0), lower.sum(0)]))
    for how, most, least in (
        ("worst", upper.max(0), lower.min(0)),
        ("adverse", upper.clip(min=0).sum(0), lower.clip(max=0).sum(0)),
    ):
        found = bounds_at(merge(curves, how), x, "left")
        assert (found[0] >= most - 1e-12).all()
        assert (found[1] <= least + 1e-12).all()
