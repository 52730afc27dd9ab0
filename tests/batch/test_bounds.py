"""A batch that rules products out by their bounds buys what one that searches them all does."""

import csv
from functools import wraps

import pytest
import random_members
from batches import run, table

from optimizer.studies.batch import shortlists, tasks

ROWS = (
    "name,loads.2.uniform [kN/m],member.spans.1 [m],bars.1.area [mm2],stirrups.spacing [mm]",
    "Both,26,6,942,275",
    "Flexure,33,6,942,100",
    "Shear,75,4,2000,275",
)


def catalog(path):
    """Strips at three prices each, and one sheet. So dear strips are needed to fill the shortlist of one product."""
    header, *given = csv.reader(random_members.CATALOG.read_text("utf-8").splitlines())
    rows = [
        [maker, f"{name} {grade}", *figures, float(price) * factor]
        for maker, name, *figures, price in given
        for grade, factor in (("Eco", 1.0), ("Plus", 1.4), ("Top", 2.5))
        if price and ("sheet" not in figures or (name, grade) == ("A Fabric 300", "Eco"))
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return rows


def test_the_order_is_that_of_a_search_of_every_product(tmp_path, monkeypatch):
    path, asked = table(tmp_path, *ROWS), []
    rows = catalog(tmp_path / "products.csv")
    search_in_full = shortlists.Searches.search_in_full

    def noted(searches, names):
        asked.append(names)
        search_in_full(searches, names)

    monkeypatch.setattr(shortlists.Searches, "search_in_full", noted)
    monkeypatch.setattr(tasks, "FEW_PRODUCTS", len(rows))
    full = run(path, "full", jobs=1).to_dict()
    assert not asked
    monkeypatch.setattr(tasks, "FEW_PRODUCTS", 0)
    bounded = run(path, "bounded", jobs=1).to_dict()
    assert [row["status"] for row in full["rows"]] == ["strengthened"] * 3
    assert bounded == full
    assert 0 < len(set().union(*asked)) < len(rows)


@pytest.mark.parametrize("step", ["offers", "confirm"])
def test_a_later_step_that_fails_is_named_and_tried_again(tmp_path, monkeypatch, step):
    path = table(tmp_path, *ROWS)
    catalog(tmp_path / "products.csv")
    monkeypatch.setattr(tasks, "FEW_PRODUCTS", 0)

    @wraps(getattr(tasks, step))
    def failing(*_):
        raise MemoryError

    def failures(content):
        return [warning for warning in content["warnings"] if "may be missing" in warning]

    with monkeypatch.context() as patch:
        patch.setattr(tasks, step, failing)
        content = run(path, jobs=1).to_dict()
    assert [row["status"] for row in content["rows"]] == ["strengthened"] * 3
    (warning,) = failures(content)
    assert "MemoryError" in warning
    assert not failures(run(path, jobs=1, resume=True).to_dict())
