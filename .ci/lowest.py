"""Prints each dependency pinned to its lower bound, for `pip install -r`. Fails if one has no lower bound."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))[
    "project"
]
for dependency in project["dependencies"]:
    if not (bound := re.match(r"([\w.\[\]-]+)>=([\d.]+)", dependency)):
        sys.exit(f"{dependency} has no lower bound")
    print(f"{bound[1]}=={bound[2]}")
