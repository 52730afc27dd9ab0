"""Damaged input ends in a result or an InputError, and untidy input in the clean result. All runs are seeded.

FRPOPT_FUZZ=20 makes them twenty times as long.
"""

import csv
import io
import os
import random
import re
import zipfile
from copy import deepcopy

import pytest
from force_tables import ROLES, etabs, midas, read, rfem, robot, rows, sap2000, save, simple

from optimizer import InputError
from optimizer.inputs import batch, scenario, units
from optimizer.inputs.cache import caching_reads
from optimizer.inputs.forms.excel_writer import render
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market import quotes
from optimizer.inputs.schema.reference import scenario_keys

pytestmark = pytest.mark.usefixtures("catalogs_once")

LENGTH = int(os.environ.get("FRPOPT_FUZZ", "1"))
WORDS = [
    *("", " ", "0", "-1", "1", "2", "1e308", "1e-320", "nan", "1,200", "²", "٣", "9" * 400, "Max", "Min", "1/4", "9/5"),
    *("0 m", "1 mm", "2 m", "9 m", "1999 m", "100 %", "45 deg", "90 deg", "20 kN", "5 EUR", "L/0", "#4", "I[1]"),
    *('"', "[", "[]", "[[1]]", "{}", '{"a": 1}', "a;b", ";", ".", "..", "=A1", "a\nb", "D", "1/ 2/ D", "key"),
    "x" * 300,
]  # fmt: skip
VALUES = [
    *WORDS,
    0,
    -1,
    1,
    2,
    1000,
    10**400,
    0.5,
    float("nan"),
    float("inf"),
    True,
    [],
    [[]],
    {},
    [{}],
    "a\0b",
]


def outcome(job):
    try:
        job()
    except InputError as error:
        assert all(fault.strip() for fault in error.faults)  # noqa: PT017
        return "refused"
    return "read"


def mutate(content, chance):
    """Gives one key, present or not, an odd value, a value at the edge of its range, or none."""
    table, node = scenario_keys(), content
    while True:
        present = [name for name in node if name in table.keys]
        name = chance.choice(present if present and chance.random() < 0.6 else [*table.keys] or ["a"])
        key = table.keys.get(name)
        if not key or key.kind != "table" or chance.random() < 0.1:
            break
        inner = node.setdefault(name, {})
        inner = chance.choice(inner) if isinstance(inner, list) and inner else inner
        if not isinstance(inner, dict):
            break
        table, node = key, inner
    fitting = list(key.choices) if key else []
    if key and key.range:
        edges = (key.range.low, key.range.high)
        fitting += [f"{edge} {key.unit}" if key.kind == "quantity" else edge for edge in edges]
    node[name] = deepcopy(chance.choice(fitting if fitting and chance.random() < 0.7 else VALUES))
    if chance.random() < 0.15:
        del node[name]


@pytest.mark.parametrize("name", scenario.shipped_scenarios())
def test_scenarios_with_odd_values(name):
    chance, clean, seen, folder = (
        random.Random(name),
        parse(scenario.locate(name)),
        set(),
        scenario.locate(name).parent,
    )
    for _ in range(60 * LENGTH):
        content = deepcopy(clean)
        for _ in range(chance.randint(1, 2)):
            mutate(content, chance)
        seen.add(outcome(lambda content=content: scenario.from_content(content, "a.toml", folder)))
    assert seen == {"read", "refused"}


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 2)):
        at = chance.randrange(len(content))
        content[at : at + chance.choice([0, 1, 1, 5, 80])] = chance.choice(WORDS).encode()
    return bytes(content)


def damaged_workbook(content, chance):
    """Mostly in one cell's text or number, sometimes anywhere in a sheet or in the archive itself."""
    if chance.random() < 0.05:
        return damaged(content, chance)
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w") as target:
        filled = [name for name in source.namelist() if b"</v>" in source.read(name) or "Strings" in name]
        chosen = chance.choice(filled)
        for name in source.namelist():
            part = source.read(name)
            if name == chosen and chance.random() < 0.2:
                part = damaged(part, chance)
            elif name == chosen:
                pieces = part.split(mark := b"</t>" if "Strings" in name else b"</v>")
                at = chance.randrange(len(pieces) - 1)
                pieces[at] = pieces[at].rpartition(b">")[0] + b">" + chance.choice(WORDS).encode()
                part = mark.join(pieces)
            target.writestr(name, part)
    return stream.getvalue()


def assert_survives(path, job, count):
    chance, clean, seen = random.Random(path.name), path.read_bytes(), set()
    job()
    for tried in range(4 * count * LENGTH):
        if tried >= count * LENGTH and len(seen) == 2:
            break
        path.write_bytes((damaged_workbook if path.suffix == ".xlsx" else damaged)(clean, chance))
        seen.add(outcome(job))
    assert seen == {"read", "refused"}


@pytest.mark.parametrize(("suffix", "count"), [("toml", 100), ("xlsx", 15)])
def test_damaged_scenario_files(suffix, count, tmp_path):
    path, source = tmp_path / f"a.{suffix}", scenario.locate("floor-girder")
    path.write_bytes(render(parse(source)) if suffix == "xlsx" else source.read_bytes())
    assert_survives(path, lambda: scenario.load(path), count)


def plain(folder, forces):
    return save(folder / "plain.csv", [["case", "x [m]", "M [kNm]", "V [kN]"], *(row[1:5] for row in forces)])


@pytest.mark.parametrize("write", [plain, etabs, sap2000, rfem, robot, midas])
def test_damaged_force_tables(write, tmp_path):
    if write is plain:
        path, elements = plain(tmp_path, rows(points=11)), []
    else:
        path = write(tmp_path, rows(elements={"1": (0, 4), "2": (4, 9)}, points=5))
        elements = [{"id": "B" * (write is etabs) + name, "length": f"{int(name) + 3} m"} for name in "12"]
    if write is robot:
        path.write_bytes(path.read_text(encoding="utf-16").encode())
    assert_survives(
        path, lambda: read({"file": path, "elements": elements, **ROLES}), 20 if write is rfem else 50
    )


@pytest.mark.parametrize("seed", range(25))
def test_any_mix_of_untidy_habits_gives_the_clean_forces(seed, tmp_path):
    chance = random.Random(seed)
    point, group, separator = chance.choice(
        [(".", "", ","), (".", ",", ","), (",", ".", ";"), (",", "\xa0", "\t"), (".", "'", ";")]
    )
    unit, size = chance.choice([("kNm", 1), ("Nm", 1e-3), ("kip-ft", 1.3558179483)])

    def written(number):
        return " " * chance.randint(0, 2) + f"{number:,.4f}".translate({ord("."): point, ord(","): group})

    order = chance.sample(range(4), 4)
    header = chance.choice(["{} [{}]", "{} ({})", "{}_{}"]).format
    table = [[chance.choice(["case", "CASE "]), header("x", "m"), header("Moment", unit), header("V", "kN")]]
    for case, w in (("permanent", 210), ("Variable", 220)):
        for x in range(10):
            moment, shear = simple(w, x)
            table += [[case, written(x), written(moment / size), written(shear)]] + [
                [""] * 4
            ] * chance.randint(0, 1)
    table = [["Träger 1"], []] * chance.randint(0, 2) + [[row[k] for k in order] for row in table]
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    with (tmp_path / "a.csv").open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=separator, lineterminator=chance.choice(["\n", "\r\n"])).writerows(table)

    found = read({"file": tmp_path / "a.csv"}).demands.variable

    assert found.moment.upper == pytest.approx([1e6 * simple(220, x)[0] for x in range(10)], rel=1e-6)
    assert found.shear.upper == pytest.approx([1e3 * simple(220, x)[1] for x in range(10)])


def test_any_text_is_a_finite_value_or_a_value_error():
    chance, count = random.Random(0), 0
    for _ in range(5000 * LENGTH):
        text = "".join(chance.choices([*"0123456789" * 2, *".,-+e '()−²"], k=chance.randint(1, 7)))
        try:
            value = units.parse(f"{text} m", "length")
        except ValueError:
            continue
        count += 1
        assert abs(value) < 1e104
        # No minus is lost, but 19.- is a whole price.
        assert value <= 0 or not re.search("(?<![-−.,e])[-−]", text), text
    assert count > 500


def test_damaged_quotes(tmp_path):
    path, base = tmp_path / "quote.csv", scenario.load("floor-girder")
    path.write_bytes(quotes.locate("made-up-alder", tmp_path).read_bytes())

    def job():
        # The file changes under one name, so it must not be remembered.
        with caching_reads():
            for quote in quotes.add_quotes(base.rates, base.products, [path]).quotes:
                assert all(0 < product.price.per_metre < float("inf") for product in quote.products)

    assert_survives(path, job, 60)


def test_damaged_batch_tables(tmp_path):
    header = "name,member.spans [m],section.height [mm],bars.1.count,loads.2.uniform [kN/m],search.techniques"
    path = tmp_path / "batch.csv"
    path.write_text(f"{header}\nA,8; 7,700,4,10 | 20,sheet\nB,,,,5 to 7 step 2,-\n")

    def job():
        for member in batch.members(path, "floor-girder", [])[:10]:
            case = member()
            assert bool(case.scenario) != bool(case.faults)

    assert_survives(path, job, 60)
