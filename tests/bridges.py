"""A small made-up bridge, and its present values worked out a year at a time, apart from the program."""

import shutil
import subprocess

import openpyxl
import pytest
from beams import beam, changed

from optimizer.reports.options.answer import description

TRAFFIC = {
    **{"cars_a_day": 1000, "lorries_a_day": 50, "turned_away": "20 %"},
    **{"delay_minutes": 3, "detour_minutes": 12, "detour_km": 8},
}
NEW = {"cost": "400000 EUR", "life_years": 80, "closure_days": 100}
PLATES = {"name": "Plates", "cost": "30000 EUR", "rating": 1.2, "life_years": 20, "closure_days": 10}
OUTLOOK = {
    **{"remaining_life_years": 45, "bridge_upkeep": "2000 EUR", "signs": "1500 EUR"},
    **{"traffic": TRAFFIC, "replacement": [NEW], "other": [PLATES]},
}
COARSE = {"length_step": "500 mm", "max_layers": 2, "prestress": "0 %", "include": ["North"]}

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


def bridge(variable=25, **changes):
    """The usual beam, short in flexure, priced as bridge work."""
    keys = beam(variable=variable, costs={"labour": None, "site": "bridge"}, search=COARSE, options=OUTLOOK)
    return changed(keys, **changes)


def by_name(content):
    return {option["name"]: option for option in content["options"]}


def present_values(outlook, kind, rate, cost=0.0, life=None, closure=0.0, upkeep=0.01):
    """The owner's and the users'. Keeps the age of what stands, and walks through the years."""

    def euros(text):
        return float(text.split()[0])

    traffic, (new,), period = outlook["traffic"], outlook["replacement"], outlook.get("period_years", 50)
    cars, lorries, hours = traffic["cars_a_day"], traffic["lorries_a_day"], traffic["detour_minutes"] / 60
    lorry_trip = hours * 45 + traffic["detour_km"] * 1.0
    closed = cars * (hours * 15 + traffic["detour_km"] * 0.25) + lorries * lorry_trip
    slowed = (cars * 15 + lorries * 45) * traffic["delay_minutes"] / 60
    detours = {"posting": euros(traffic["turned_away"]) / 100 * lorries * lorry_trip, "closure": closed}

    bridge_left, is_new = 0 if kind == "replacement" else outlook["remaining_life_years"], False
    works_left = works_span = 0
    owner, users = cost if kind in detours else 0.0, 0.0
    for year in range(period):
        now, then = (1 + rate) ** -year, (1 + rate) ** -(year + 1)
        if bridge_left == 0:
            bridge_left, is_new, works_left = new["life_years"], True, 0
            owner += now * euros(new["cost"])
            users += now * new["closure_days"] * closed
        if life and not is_new and works_left == 0:
            works_left = works_span = min(life, bridge_left)
            owner += now * cost
            users += now * closure * slowed
        if is_new:
            owner += then * 0.01 * euros(new["cost"])
        else:
            owner += then * (euros(outlook["bridge_upkeep"]) + (upkeep * cost if life else 0.0))
            users += then * 365 * detours.get(kind, 0.0)
        bridge_left, works_left = bridge_left - 1, max(works_left - 1, 0)
    residual = min(bridge_left / new["life_years"], 1) * euros(new["cost"])
    residual += cost * works_left / works_span if works_left else 0.0
    return owner - residual * (1 + rate) ** -period, users


def recalculated(path, **changes):
    """For each keyword, the workbook as LibreOffice works it out with these rates, by their titles."""
    folder = path.parent / "recalculated"
    folder.mkdir()
    for name, rates in changes.items():
        book = openpyxl.load_workbook(path)  # which drops the stored values
        cells = {row[0].value: row[1] for row in book["Rates"].iter_rows(min_row=4)}
        for title, value in rates.items():
            cells[title].value = value
        book.save(folder / f"{name}.xlsx")
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", folder / "out", *folder.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=240)
    return [openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in changes]


def assert_stored_values_hold(path, book):
    """Returns the number of formulas."""
    stored = openpyxl.load_workbook(path, data_only=True)
    live = [
        c
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.iter_rows()
        for c in row
        if c.data_type == "f"
    ]
    for cell in live:
        expected, found = (own[cell.parent.title][cell.coordinate].value for own in (stored, book))
        assert found == (
            expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-9, abs=1e-6)
        ), cell
    return len(live)


def described(measure):
    return str(description(measure))
