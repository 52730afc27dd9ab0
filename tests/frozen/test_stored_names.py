"""Stored files name keys, choices and shipped data. A name that a release knew is known to all later ones."""

from pathlib import Path
from typing import get_args

import pytest

from optimizer.codes import CODES
from optimizer.inputs.market.anchorages import read_anchorages
from optimizer.inputs.market.catalog import load_products
from optimizer.inputs.market.rates import default_rates
from optimizer.inputs.schema.reference import scenario_keys
from optimizer.inputs.shipped import shipped_folder
from optimizer.model.market.costs import Rates, Site


def known_names():
    tables = [("key", table) for table in scenario_keys().tables() if table.path != "rules"]
    for owner, table in [*tables, *((code, scenario_keys(code).keys["rules"]) for code in CODES)]:
        for key in table.keys.values():
            yield f"{owner} {key.path}"
            yield from (f"{owner} {key.path} = {choice}" for choice in key.choices)
    yield from (f"product {own.manufacturer}: {own.name}" for own in load_products([], ["all"], None))
    yield from (f"rate {name}" for site in get_args(Site) for name in default_rates(site))
    yield from (f"anchorage {system.name}" for system in read_anchorages(None, Rates()))
    for pattern in ("catalogs/**/*.csv", "scenarios/*.toml"):
        yield from (
            f"file {path.relative_to(shipped_folder()).as_posix()}" for path in shipped_folder().glob(pattern)
        )


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_no_name_is_lost(release):
    stored = (Path(__file__).parent / release / "names.txt").read_text("utf-8").splitlines()
    assert "key section.height" in stored
    assert set(stored) - set(known_names()) == set()
