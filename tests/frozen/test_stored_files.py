"""What users stored with release 0.1 opens whole. The expected values are those written in the files."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import optimizer
from optimizer import InputError
from optimizer.inputs import batch
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.stored_design import with_stored_design
from optimizer.inputs.schema.scenario import FORMAT
from optimizer.studies import trial_store
from optimizer.studies.batch import workers

STORED = Path(__file__).parent / "0.1"


@pytest.fixture(scope="module")
def girder():
    return load(STORED / "girder.toml")


@pytest.fixture(scope="module")
def beam():
    return load(STORED / "beam.toml")


@pytest.fixture
def office(tmp_path, monkeypatch):
    """A copy to work in, under a later release."""
    for module in (workers, trial_store):
        monkeypatch.setattr(module, "__version__", "later")
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "office"))


def fields(item, names):
    return tuple(getattr(item, name) for name in names.split())


def test_a_scenario(girder):
    member = girder.member
    assert fields(girder, "name code quantity rules") == ("Träger 1", "fib-90", 2, {"creep": 2.5})
    assert fields(member, "spans support_widths exposure") == ((6000,), (200, 200), "interior")
    sizes = fields(member.section, "shape width height flange_width flange_thickness cover")
    assert (*sizes, member.concrete.strength) == ("tee", 300, 600, 900, 120, 30, 30)
    assert [fields(bars, "area diameter depth yield_strength") for bars in member.bars] == [
        (942, 20, 550, 500)
    ]
    assert fields(member.stirrups[0], "area spacing") == (pytest.approx(100.53, abs=0.005), 200)
    assert [fields(rust, "start end loss") for rust in member.damage] == [(2000, 4000, 0.1)]
    assert [fields(own, "kind uniform point at") for own in girder.loads] == [
        ("permanent", 12, 0, 0),
        ("variable", 0, 80e3, 3000),
    ]
    assert (girder.bonding.share, girder.limits.deflection, girder.space.length_step) == (0.8, 300, 500)


def test_a_scenario_in_us_units_with_traffic_a_shipped_catalog_and_options():
    bridge = load(STORED / "bridge.toml")
    assert fields(bridge, "project author units target_rating") == ("Mill Road", "Design office", "us", 1.1)
    assert bridge.member.spans == pytest.approx((9144, 9144))
    assert [bars.area for bars in bridge.member.bars] == pytest.approx([6 * 25.4**2] * 2)
    assert [fields(vehicle, "name share") for vehicle in bridge.vehicles] == [("hl-93", 0.5), ("Crane", 1)]
    assert fields(bridge.vehicles[1].trains[0], "axles spacings") == ((100e3, 120e3), (1500,))
    assert {product.manufacturer for product in bridge.products} == {"Sika"}
    outlook, road = bridge.outlook, bridge.outlook.road
    assert (outlook.discount_rate.value, outlook.period, outlook.remaining_life) == (0.04, 60, 30)
    traffic = road.cars.a_day, road.lorries.a_day, road.delay, road.detour_time, road.detour_length
    assert [rate.value for rate in traffic] == [1200, 60, 2, 8, 6]
    assert [(own.cost.value, own.closure_days.value, own.life, own.rating) for own in outlook.proposals] == [
        (700_000, 120, 80, 1.1),
        (95_000, 20, 30, 1.2),
    ]


def test_a_scenario_workbook(girder):
    assert replace(load(STORED / "girder.xlsx"), name=girder.name, source=girder.source) == girder


@pytest.mark.parametrize("source", ["scenario", "results.json"])
def test_a_design_with_prestress_clamps_and_inclined_wraps(girder, source):
    if source == "results.json":
        girder = with_stored_design(replace(girder, design=()), STORED / source, 1)
    strips, *_, wraps = girder.design
    assert [
        (p.product.name, *fields(p, "role face start end width count layers")) for p in girder.design
    ] == [
        ("Plate 80", "flexure", "soffit", 250, 5750, 80, 2, 1),
        ("Fabric", "anchorage", "u-wrap", 250, 550, 300, 1, 2),
        ("Fabric", "anchorage", "u-wrap", 5450, 5750, 300, 1, 2),
        ("Fabric", "shear", "u-wrap", 1000, 2200, 150, 4, 1),
    ]
    assert fields(strips, "gap prestrain tensioning anchorage") == (40, 0.002, "member", ("u-wrap", "u-wrap"))
    assert strips.system.name == "wrapped end"
    assert fields(wraps, "spacing angle sign") == (pytest.approx(300), 45, 1)


def test_a_catalog(beam):
    names = "name technique fibre width thickness area modulus strength rupture_strain"
    assert [fields(product, names) for product in beam.products] == [
        ("Plate 80", "laminate", "carbon", 80, 1.2, 96, 165e3, 2805, 0.017),
        ("Fabric", "sheet", "carbon", 300, 0.165, 49.5, 230e3, 3450, 0.015),
        ("Rod 12", "rebar", "glass", 12, 12, 113, 50e3, 1000, 0.02),
    ]
    names = "manufacturer basis value_type roll_length prestressable confirmed source note"
    assert [fields(product, names) for product in beam.products] == [
        ("Example", "cured composite", "guaranteed", 100e3, True, True, "Made up", "Peel ply on one side"),
        ("Example", "dry fibre", "characteristic", 50e3, False, False, "Made up", ""),
        ("Example", "cured composite", "mean", None, False, True, "Made up", ""),
    ]


def test_a_price_list_over_a_catalogs_own_prices(beam):
    assert [
        fields(p.price, "per_metre currency pack minimum breaks assumed date") for p in beam.products
    ] == [
        (30, "EUR", None, 10, ((200, 27),), False, "2026"),
        (600 / 50, "EUR", 50, 0, (), True, "2025"),
        (3, "EUR", None, 0, (), False, ""),
    ]


def test_a_rates_table(girder):
    names = "value full_unit assumed date basis"
    assert [fields(girder.rates.rate(name), names) for name in ("adhesive", "wage")] == [
        (18, "EUR/kg", False, "2026", "Made up"),
        (52, "EUR/h", True, "2026", "Made up"),
    ]


def test_a_catalog_of_anchorages(girder):
    names = "name hold techniques force_limit share_limit length room price assumed"
    assert [fields(system, names) for system in girder.anchor_systems] == [
        ("wrapped end", "wrap", ("laminate",), float("inf"), 0.15, 300, 0, 400, True),
        ("steel shoe", "bolts", ("laminate",), 150e3, 0.5, 250, 0, 900, False),
    ]


@pytest.mark.parametrize(
    ("file", "head", "plate", "fabric", "terms"),
    [
        (
            "quote.csv",
            ("Elm", "2 weeks", ("unloading",)),
            28.5,
            40,
            {"adhesive": 90 / 6, "adhesive_kit": 6, "discount": 0.05, "freight": 120},
        ),
        ("request.xlsx", ("Oak", "3 weeks", ()), 29, 42, {"freight": 150}),
    ],
)
def test_a_quote_with_aliases_and_a_filled_in_request(beam, file, head, plate, fabric, terms):
    (quote,) = with_quotes(beam, [STORED / file]).rates.quotes
    assert fields(quote, "supplier lead_time exclusions") == head
    prices = {product.name: product.price.per_metre for product in quote.products}
    assert prices == pytest.approx({"Plate 80": plate, "Fabric": 0.3 * fabric})
    assert {name: rate.value for name, rate in quote.terms.items()} == terms
    assert all(line.meaning and not line.remark for line in quote.lines)


def test_a_schedule():
    bill = optimizer.price(STORED / "schedule.csv", scenario=STORED / "girder.toml").to_dict()
    names = "mark product role face count layers width_mm length_mm members anchors anchor_system"
    assert [tuple(map(part.get, names.split())) for part in bill["parts"]] == [
        ("F1", "Plate 80", "flexure", "soffit", 2, 1, 80, 5500, 4, 0, "steel shoe"),
        ("S1", "Fabric", "shear", "u-wrap", 5, 2, 150, 1300, 4, 10, None),
    ]


def test_a_force_table(beam):
    """Those of 12 and 24 kN/m over 6 m."""
    for table, w in ((beam.demands.permanent, 12), (beam.demands.variable, 24)):
        assert table.moment.x == table.shear.x == tuple(range(0, 6001, 500))
        assert table.moment.upper == pytest.approx([w * x * (6000 - x) / 2 for x in table.moment.x])
        assert table.shear.upper == pytest.approx([w * (3000 - x) for x in table.shear.x])


def test_a_table_of_laboratory_tests():
    (row,) = optimizer.validate(STORED / "laboratory.csv").predictions.to_dict("records")
    # More than the bare beam's 400 × 500 × 240 = 48 kNm, and less than with the strip at its strength.
    assert 48 < row["predicted"] < 48 + 120 * 2800 * 300 / 1e6
    assert (row["series"], row["test"], row["test_mode"]) == ("Made up", 80, "IC")


def test_a_batch_table():
    members = [read().scenario for read in batch.members(STORED / "batch.csv", None, ())]
    assert [
        (own.name, own.quantity, *fields(own.member.section, "height cover"), own.member.concrete.strength)
        for own in members
    ] == [("B1", 4, 600, 30, 30), ("B2 (30 MPa)", 1, 620, None, 30), ("B2 (40 MPa)", 1, 620, None, 40)]
    assert members[1].space.gaps == (0, 50)


@pytest.mark.usefixtures("office")
def test_a_batch_resumes_after_an_upgrade_and_trusts_no_old_figure():
    def keys():
        with closing(sqlite3.connect("batch-state.sqlite")) as database:
            return set(database.execute("SELECT key FROM results"))

    old = keys()
    resumed = optimizer.batch("batch.csv", out=".", resume=True, jobs=1).to_dict()
    assert [row["status"] for row in resumed["rows"]] == ["strengthened"] * 3
    assert resumed == optimizer.batch("batch.csv", out="fresh", jobs=1).to_dict()
    assert len(old) >= 3
    assert not old & keys()


@pytest.mark.usefixtures("office")
def test_a_study_resumes_after_an_upgrade_and_trusts_no_old_figure():
    old = json.loads(Path("study.json").read_text("utf-8"))
    assert [trial["cost"] for trial in old["trials"]] == [680.64, 759.26, 761.28]
    resumed, fresh = (
        optimizer.run("beam.toml", search="optuna", trials=4, top=1, study=folder).to_dict()
        for folder in (".", "fresh")
    )
    assert resumed["front"] == fresh["front"] != []
    assert resumed["search"]["space"] == fresh["search"]["space"]
    assert Path("study.json").read_bytes() == Path("fresh/study.json").read_bytes()


def newer(name):
    """Of the old layout, only the place of the number is kept."""
    if name.endswith(".xlsx"):
        book = openpyxl.Workbook()
        for row in (["key", "value", "new column"], ["format", 99, "new"]):
            book.active.append(row)
        book.save(name)
    elif name.endswith(".sqlite"):
        with closing(sqlite3.connect(name)) as database:
            database.executescript("DROP TABLE results; PRAGMA user_version = 99")
    else:
        Path(name).write_text("format = 99\nnew = 1" if name.endswith(".toml") else '{"format": 99}', "utf-8")


READERS = {
    "assess": ("girder.toml", lambda: optimizer.assess("girder.toml")),
    "assess a workbook": ("girder.xlsx", lambda: optimizer.assess("girder.xlsx")),
    "price": ("girder.toml", lambda: optimizer.price("schedule.csv", scenario="girder.toml")),
    "init": ("girder.toml", lambda: optimizer.init("copy", example="girder.toml")),
    "a batch's base": ("girder.toml", lambda: optimizer.batch("batch.csv", base="girder.toml")),
    "check": ("results.json", lambda: optimizer.check("girder.toml", design="results.json")),
    "resume": ("batch-state.sqlite", lambda: optimizer.batch("batch.csv", out=".", resume=True)),
    "optuna": ("study.json", lambda: optimizer.run("beam.toml", search="optuna", trials=1, study=".")),
}


@pytest.mark.usefixtures("office")
@pytest.mark.parametrize("reader", READERS)
def test_a_newer_format_is_refused_by_name_and_left_as_it_is(reader):
    name, read = READERS[reader]
    newer(name)
    content = Path(name).read_bytes()
    with pytest.raises(
        InputError, match=f"{name}: has format 99, which a newer frp-optimizer wrote; upgrade"
    ):
        read()
    assert Path(name).read_bytes() == content


@pytest.mark.parametrize("example", ["beam.toml", "girder.toml"])
@pytest.mark.parametrize("name", ["new.toml", "new.xlsx"])
@pytest.mark.usefixtures("office")
def test_a_new_scenario_carries_its_format(example, name):
    assert parse(optimizer.init(name, example=example))["format"] == FORMAT
