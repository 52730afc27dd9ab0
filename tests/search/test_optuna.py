"""The search by Optuna, its stored study and its trade-offs; the choice of method; the limits."""

import json
from io import BytesIO
from itertools import permutations

import openpyxl
import pytest
from beams import ACI, beam, changed, only, stirrups
from typer.testing import CliRunner

import optimizer
from optimizer.cli.commands import app
from optimizer.inputs.scenario import load, shipped_scenarios
from optimizer.members.beam.search.trials import Solver
from optimizer.reports.member import page, workbook
from optimizer.search import size
from optimizer.studies import method, trade_offs

STEPS = {"length_step": "300 mm", "width_step": "150 mm", "max_layers": 2, "gaps": ["100 mm"]}
WEAK = beam(
    ACI,
    12,
    25,
    name="<b>weak",
    stirrups=[stirrups(30, 250)],
    search=STEPS | {"angles": ["90 deg"], "techniques": ["laminate", "sheet"]},
) | {"costs": {"site": "bridge"}}
SMALL = changed(WEAK, catalog=only("Plate 80", "Fabric"), stirrups=[stirrups(226, 150)])


def tried(keys=SMALL, trials=6, **options):
    return optimizer.run(keys, search="optuna", trials=trials, top=2, jobs=1, **options).to_dict()


def answer(content):
    return content["designs"], content["front"]


@pytest.fixture(scope="module")
def result():
    return optimizer.run(WEAK, search="optuna", trials=40, top=3, jobs=1)


def test_it_finds_the_proven_optimum_and_claims_no_proof(result):
    proven, content = optimizer.run(WEAK, top=1).to_dict(), result.to_dict()
    assert content["designs"][0]["cost"] == proven["designs"][0]["cost"]
    assert (content["search"]["method"], content["search"]["proven_cheapest"]) == ("optuna", False)
    assert "a cheaper one may exist" in str(result)
    assert (proven["search"]["method"], proven["front"]) == ("exact", [])
    assert "exact search was chosen" in proven["search"]["reason"]


def test_no_point_of_the_front_beats_another(result):
    content = result.to_dict()
    aims = [(p["cost"]["total"], -p["reserve"], p["carbon_kg"], p["closure_days"]) for p in content["front"]]
    assert aims[0][0] == pytest.approx(content["designs"][0]["cost"]["total"])
    assert min(aim[1] for aim in aims) <= -0.1
    assert not any(all(a <= b for a, b in zip(*pair, strict=True)) for pair in permutations(aims, 2))


def test_every_point_passes_afresh_with_the_reserve_that_it_states(result, tmp_path):
    front, path = result.to_dict()["front"], tmp_path / "results.json"
    path.write_text(json.dumps({"format": 1, "designs": front}), "utf-8")
    for rank, point in enumerate(front, 1):
        (design,) = optimizer.check(WEAK, design=path, rank=rank).to_dict()["designs"]
        counted = (c for c in design["checks"] if c["kind"] != "detailing" and c["where"] != "bare member")
        assert design["passed"]
        assert design["cost"]["total"] == pytest.approx(point["cost"]["total"])
        assert -1e-6 <= 1 - max(check["utilisation"] for check in counted) - point["reserve"] < 0.01


def test_the_front_is_drawn_in_the_workbook_and_the_report(result):
    front = result.to_dict()["front"]
    sheet = openpyxl.load_workbook(BytesIO(workbook.render(result._findings)))["Trade-offs"]
    rows = [row for row in sheet.iter_rows(values_only=True) if isinstance(row[0], int)]
    assert [row[1] for row in rows] == pytest.approx([point["cost"]["total"] for point in front])
    html = page.render(result._findings).decode()
    assert len(sheet._charts) == html.count('aria-label="Cost against') >= 2


def test_a_product_that_was_not_ranked_is_not_said_to_fail(monkeypatch):
    monkeypatch.setattr(trade_offs, "_LEAST_SHORTLIST", 1)
    content = tried(changed(SMALL, catalog=WEAK["catalog"]), trials=12)
    reasons = {item["product"]: item["reason"] for item in content["rejected"]}
    assert "unpriced" in reasons["Unpriced plate"]
    assert any("may well pass" in reason for reason in reasons.values())
    assert not any("search.exclude" in reason for reason in reasons.values())
    assert content["by_supplier"] == []


def test_an_interrupted_study_resumes_to_the_same_result(tmp_path, monkeypatch):
    score, solved, stop = Solver.score, [], 2

    def counting(self, proposal):
        if len(solved) == stop:
            raise KeyboardInterrupt
        solved.append(proposal)
        return score(self, proposal)

    undisturbed = tried(trials=10, seed=7)
    monkeypatch.setattr(Solver, "score", counting)
    with pytest.raises(KeyboardInterrupt):
        tried(trials=10, seed=7, study=tmp_path)
    stop = None

    assert answer(tried(trials=10, seed=7, study=tmp_path)) == answer(undisturbed)
    assert len(solved) == len(set(solved)) > 2


def test_only_the_same_inputs_reuse_a_study(tmp_path):
    def reused(keys):
        return " 0 were stored" not in tried(keys, trials=1, study=tmp_path)["search"]["space"][0]

    assert not reused(SMALL)
    assert reused(changed(SMALL, name="renamed"))
    assert not reused(changed(SMALL, concrete={"strength": "31 MPa"}))


def test_the_command_keeps_its_study_beside_the_results(tmp_path):
    options = ["--search", "optuna", "--trials", "2", "--seed", "3", "--top", "1", "--out", str(tmp_path)]

    assert CliRunner().invoke(app, ["run", "odensberg-2011", *options]).exit_code == 0

    assert json.loads((tmp_path / "study.json").read_text("utf-8"))["format"] == 1
    assert "2 trials with seed 3" in (tmp_path / "report.html").read_text("utf-8")


def test_stored_figures_are_never_reported(tmp_path):
    honest, path = tried(study=tmp_path), tmp_path / "study.json"
    stored = json.loads(path.read_text("utf-8"))
    stored["trials"] = [trial | {"cost": 1.0, "reserve": 0.9, "violation": 0} for trial in stored["trials"]]
    path.write_text(json.dumps(stored), "utf-8")
    for point in tried(study=tmp_path)["front"]:
        assert point["cost"]["total"] >= honest["designs"][0]["cost"]["total"] - 0.01
        assert point["reserve"] < 0.5


@pytest.mark.parametrize(
    ("text", "cause"), [('{"format": 2}', "newer"), ("{", "not a study"), ("[]", "not a study")]
)
def test_a_study_that_cannot_be_read_is_refused_and_kept(tmp_path, text, cause):
    (path := tmp_path / "study.json").write_text(text, "utf-8")
    with pytest.raises(optimizer.InputError, match=cause):
        tried(study=tmp_path)
    assert path.read_text("utf-8") == text


@pytest.mark.parametrize("options", [{"trials": 0}, {"trials": 10**6}, {"trials": 2.5}, {"seed": -1}])
def test_bad_trials_and_seeds_are_refused(options):
    with pytest.raises(optimizer.InputError, match=next(iter(options))):
        tried(**options)


def test_a_member_with_no_need_or_no_cure():
    adequate = tried(beam())
    assert adequate["status"] == "adequate"
    assert "nothing to choose" in adequate["search"]["reason"]
    hopeless = tried(changed(SMALL, loads=beam(permanent=5, variable=50)["loads"], catalog=only("Plate 50")))
    assert (hopeless["status"], hopeless["front"]) == ("infeasible", [])
    assert not hopeless["obstacle"]["nearest"]["passed"]


@pytest.mark.parametrize("name", shipped_scenarios())
def test_auto_takes_the_exact_search_for_a_shipped_scenario(name):
    assert method.choose(load(name), "auto", trials=1)[0] == "auto"


def test_auto_takes_optuna_only_for_a_large_space_with_more_products_than_trials(monkeypatch):
    monkeypatch.setattr(method, "LARGE", 100)
    assert method.choose(load(WEAK), "auto", trials=8)[0] == "auto"
    search = optimizer.run(WEAK, trials=2, top=1).to_dict()["search"]
    assert search["method"] == "optuna"
    assert "more products (8) than trials (2)" in search["reason"]


def test_too_many_candidates_are_refused_before_any_search(monkeypatch):
    monkeypatch.setattr(method.member, "run", None)
    fine = {"width_step": "10 mm", "max_layers": 10, "gaps": [f"{10 * k} mm" for k in range(50)]}
    keys = changed(WEAK, catalog=None, search=fine)
    with pytest.raises(optimizer.InputError, match=r"limit is 20,000; take a larger width_step"):
        optimizer.run(keys)
    monkeypatch.setattr(size, "MOST", 100)
    with pytest.raises(optimizer.InputError, match="narrow the products"):
        optimizer.run(WEAK)
