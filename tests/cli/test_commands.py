"""The command line as a user meets it: exit status, messages and files."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from beams import LULEA, bars, beam, changed, corrosion, cut, flexure, keep_out, only, stirrups, uniform

import optimizer
from optimizer import cli

FILES = {"results.xlsx", "results.json", "report.html"}
WEAK = beam(variable=24, catalog=only("Plate 80", "Fabric"), search={"length_step": "300 mm"}, name="beam")


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def written(keys, path="beam.toml"):
    Path(path).write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()), "utf-8")
    return str(path)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.fixture
def frpopt(tmp_path, monkeypatch, capsys):
    """The command's entry point, in an empty folder. It gives the exit status and both streams."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["frpopt", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, *capsys.readouterr()

    return call


def test_a_run_then_bad_input_in_processes_of_their_own(tmp_path):
    """On a console that has no Greek letters, from a folder with a space in its name."""

    def call(keys):
        command = [
            sys.executable,
            "-m",
            "optimizer",
            "run",
            written(keys, tmp_path / "my beam.toml"),
            "--top",
            "2",
        ]
        own = {"PYTHONPATH": str(Path(optimizer.__file__).parents[1]), "PYTHONIOENCODING": "cp1252"}
        return subprocess.run(
            command, cwd=tmp_path, env=os.environ | own, capture_output=True, encoding="cp1252"
        )

    good = call(WEAK)
    before = contents(tmp_path / "results" / "beam")
    bad = call(changed(WEAK, section={"height": 600}))

    assert (good.returncode, good.stderr, set(before)) == (0, "", FILES)
    assert len(json.loads(before["results.json"])["designs"]) == 2
    assert (bad.returncode, bad.stdout) == (2, "")
    assert "my beam.toml: section.height" in bad.stderr
    assert "Traceback" not in bad.stderr
    assert contents(tmp_path / "results" / "beam") == before


@pytest.mark.parametrize(
    ("command", "keys", "exit_status", "status"),
    [
        ("run", beam(), 0, "adequate"),
        ("run", beam(permanent=60), 1, "infeasible"),
        ("assess", beam(), 0, "adequate"),
        ("assess", WEAK, 1, "deficient"),
        (
            "check",
            WEAK | {"design": [flexure("Plate 100", 0, 6000)], "catalog": only("Plate 100")},
            1,
            "infeasible",
        ),
        ("check", beam(design=[flexure("Plate 80", 0, 6000)]), 0, "strengthened"),
    ],
)
def test_the_exit_status_says_whether_the_member_works(frpopt, command, keys, exit_status, status):
    found, out, err = frpopt(command, written(keys), "--out", "here")

    assert (found, err, set(contents("here"))) == (exit_status, "", FILES)
    assert json.loads(Path("here/results.json").read_text("utf-8"))["status"] == status
    assert all(name in out for name in FILES)


def test_checking_a_ranked_design_leaves_the_ranking_whole(frpopt):
    frpopt("run", written(WEAK), "--top", 2, "--jobs", 1)
    ranking = Path("results/beam/results.json")
    before = ranking.read_bytes()

    assert frpopt("check", "beam.toml", "--design", ranking, "--rank", 2)[0] == 0
    status, _, err = frpopt("check", "beam.toml", "--design", ranking, "--rank", 3)

    assert (status, ranking.read_bytes()) == (2, before)
    assert "no design of rank 3" in err


def test_init_writes_a_scenario_that_loads_and_never_replaces_one(frpopt):
    assert frpopt("init", "my floor")[0] == 0
    before = Path("my floor.toml").read_bytes()

    assert frpopt("assess", "my floor.toml")[0] == 1
    assert frpopt("init", "my floor", "--example", "cored-beam")[0] == 2
    assert Path("my floor.toml").read_bytes() == before


def test_the_catalog_as_json(frpopt):
    status, out, _ = frpopt("catalog", only("Plate 80", "Fabric")["files"][0], "--json")
    assert (status, sorted(row["product"] for row in json.loads(out))) == (0, ["Fabric", "Plate 80"])


def traffic(**keys):
    return {"loads": [uniform("permanent", 5), {"kind": "traffic", **keys}]}


BAD = {
    "no unit": ({"section": {"height": 600}}, "section.height", "mm"),
    "wrong unit": ({"concrete": {"strength": "30 mm"}}, "concrete.strength", "MPa"),
    "misspelt key": ({"section": {"heigth": "600 mm", "height": None}}, "section.heigth", "height"),
    "missing table": ({"concrete": None}, "concrete", "missing"),
    "unknown code": ({"code": "fib90"}, "code", "fib-90"),
    "unknown rule": ({"rules": {"live_facter": 1.5}}, "rules.live_facter", "live_factor"),
    "newer format": ({"format": 99}, "format 99", "upgrade"),
    "bars outside": ({"bars": [bars(942, 650)]}, "bars.1.depth", "below the soffit"),
    "no catalog": ({"catalog": {"files": ["nowhere.csv"]}}, "nowhere.csv", ""),
    "unknown product": ({"design": [flexure("Plate 8O", 0, 6000)]}, "design.1", "Plate 80"),
    "no axles": (traffic(axles=[]), "loads.2", "axle"),
    "spacings": (traffic(axles=["50 kN"] * 3, spacings=["2 m"]), "loads.2", "spacing"),
    "unknown vehicle": (traffic(vehicle="hl93x"), "loads.2", "hl-93"),
    "mechanism": ({"member": {"ends": ["pinned", "free"]}}, "member.ends", "mechanism"),
    "openings": ({"openings": [{"at": "2 m"}]}, "openings", "web openings are not covered"),
    "two-way": ({"section": {"shape": "two-way slab"}}, "section.shape", "two-way action is not covered"),
    "unbonded": ({"tendons": [{"bonded": False}]}, "tendons.1.bonded", "unbonded tendons are not covered"),
    "deep beam": ({"member": {"spans": ["2.3 m"]}}, "member.spans.1", "deep beams are not covered"),
    "two strengths": ({"concrete": {"cube_strength": "37 MPa"}}, "concrete.strength", "one of"),
    "wild cores": (
        {"concrete": {"strength": None, "cores": ["10 MPa", "30 MPa", "50 MPa"], "core_slenderness": 2}},
        "concrete.cores",
        "more cores",
    ),
    "metric bar number": ({"bars": [bars(942, 550) | {"size": "#25"}]}, "bars.1.size", "#18"),
    "bend with no foot": ({"bars": [bars(942, 550, start_bend="45 deg")]}, "bars.1.start_bend", "start"),
    "stirrups twice": (
        {"stirrups": [stirrups(100, 200), stirrups(100, 100, end=900)]},
        "stirrups.2",
        "overlaps",
    ),
    "flat stirrups": ({"stirrups": [stirrups(100, 200, angle="35 deg")]}, "stirrups.1.angle", "45 deg"),
    "no such group": ({"cuts": [cut(2000, bars=2)]}, "cuts.1", "the member has 1"),
    "too many cut": ({"cuts": [cut(2000, bars=1, count=4)]}, "cuts.1", "has 3"),
    "cut beyond the end": ({"cuts": [cut(7000, bars=1)]}, "cuts.1.at", "6"),
    "rust on nothing": ({"corrosion": [corrosion(20)]}, "corrosion.1", "bars or stirrups"),
    "keep-out face": ({"keep_out": [keep_out("bottom")]}, "keep_out.1.face", "soffit"),
    "unknown exclusion": ({"search": {"exclude": ["Nort"]}}, "search.exclude", "north"),
    "no fire rule": ({"code": LULEA, "fire": {"hot_strength": "80 %"}}, "fire", "another code"),
    "range with no traffic": ({"limits": {"steel_range": "100 MPa"}}, "limits.steel_range", "traffic"),
}


@pytest.mark.parametrize(("changes", "key", "remedy"), BAD.values(), ids=BAD)
def test_bad_input_names_the_key_and_leaves_earlier_results(frpopt, changes, key, remedy):
    Path("here").mkdir()
    for name in FILES:
        Path("here", name).write_bytes(b"earlier")

    status, out, err = frpopt("run", written(changed(WEAK, **changes)), "--out", "here")

    assert (status, out) == (2, "")
    assert any(key in line and remedy in line for line in err.splitlines()), err
    assert "beam.toml" in err or key.endswith(".csv")
    assert "Traceback" not in err
    assert contents("here") == dict.fromkeys(FILES, b"earlier")


def test_all_faults_are_named_at_once(frpopt):
    keys = changed(WEAK, section={"height": 600, "widht": "1 m"}, concrete={"strength": "30"})
    err = frpopt("run", written(keys))[2]
    assert all(key in err for key in ("section.height", "section.widht", "concrete.strength"))


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"height = 600 mm", "not valid TOML"), (b"", "missing"), (b"PK\x03\x04\x00\xff\xfe\x00", "beam.toml")],
)
def test_a_file_that_is_no_scenario(frpopt, content, words):
    Path("beam.toml").write_bytes(content)
    status, _, err = frpopt("run", "beam.toml")
    assert (status, words in err, "Traceback" in err) == (2, True, False)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "old-gider"], "old-girder"),
        (["run", "."], "no such file"),
        (["run", "beam.toml", "--top", "0"], "--top"),
        (["run", "beam.toml", "--search", "fast"], "exhaustive"),
        (["assess", "beam.toml", "--out", "beam.toml"], "beam.toml"),
        (["check", "beam.toml"], "[[design]]"),
        (["check", "beam.toml", "--rank", "2"], "results.json"),
        (["check", "beam.toml", "--design", "beam.toml"], "not a results.json"),
        (["check", "beam.toml", "--design", "nowhere.json"], "nowhere.json"),
        (["catalog", "nowhere.csv"], "nowhere.csv"),
        (["init", "new", "--example", "cored"], "cored-beam"),
    ],
)
def test_bad_arguments(frpopt, arguments, words):
    written(WEAK)
    status, _, err = frpopt(*arguments)
    assert (status, words in err, "Traceback" in err) == (2, True, False), err
    assert os.listdir() == ["beam.toml"]


def test_a_fault_of_ours_is_not_blamed_on_the_input(frpopt, monkeypatch):
    monkeypatch.setattr(optimizer.Result, "save", lambda *_: 1 / 0)
    status, _, err = frpopt("assess", written(WEAK))
    assert (status, "not in your input" in err) == (3, True)
