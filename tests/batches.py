"""A base scenario and tables of changes to it, on disk. The products and prices are made up."""

import json
import os
import shutil
from pathlib import Path

from beams import PRODUCTS

import optimizer

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(optimizer.__file__).parent.parent)}
BASE = """
name = "Beam"
code = "aci-440.2r-17"
exposure = "interior"
member = { spans = ["6 m"], add_self_weight = false }
section = { shape = "rectangle", width = "300 mm", height = "600 mm", cover = "30 mm" }
concrete = { strength = "30 MPa" }
bars = [{ area = "942 mm2", diameter = "20 mm", depth = "550 mm", yield_strength = "500 MPa" }]
stirrups = { area = "57 mm2", spacing = "275 mm", yield_strength = "240 MPa" }
loads = [{ kind = "permanent", uniform = "12 kN/m" }, { kind = "variable", uniform = "25 kN/m" }]
catalog = { files = ["products.csv"] }
search.practice = "free"
search.length_step = "250 mm"
search.width_step = "150 mm"
search.gaps = ["0 mm", "100 mm"]
search.angles = "90 deg"
search.max_layers = 3
"""
SHARE = 'costs = { labour = "112 %" }\n'


def table(folder, *lines, costs=SHARE):
    """Writes beam.toml, its catalog, and a table with these lines."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(PRODUCTS, folder / "products.csv")
    (folder / "beam.toml").write_text(BASE + costs, encoding="utf-8")
    (folder / "floor.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / "floor.csv"


def floor(folder, count, **options):
    """Unlike members that all need FRP."""
    rows = (f"B{k},{23 + 4 * k / count:.2f},{6 - k % 2 / 4}" for k in range(count))
    return table(folder, "name,loads.2.uniform [kN/m],member.spans.1 [m]", *rows, **options)


def run(path, out="out", **options):
    return optimizer.batch(path, base=path.parent / "beam.toml", out=path.parent / out, **options)


def summary(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))
