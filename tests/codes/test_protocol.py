"""The design codes stay behind their protocol."""

import ast
import re
from pathlib import Path

import optimizer
from optimizer.codes import CODES


def test_no_code_is_named_outside_the_codes_package():
    """Checks, search and reports work through the protocol, so that a new code changes none of them.

    "mean" is no design code: it is also a kind of value on a data sheet, and the model for laboratory tests.
    """
    package = Path(optimizer.__file__).parent
    folders = {code.__module__.split(".")[2] for name, code in CODES.items() if name != "mean"}
    packages = tuple(f"optimizer.codes.{folder}" for folder in folders)
    names = set(CODES) - {"mean"}
    found = []
    for path in (path for path in package.rglob("*.py") if package / "codes" not in path.parents):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Compare):
                sides = [ast.unparse(side) for side in (node.left, *node.comparators)]
                of_code = any(re.search(r"\bcode(\.name|\.title)?$", side) for side in sides)
                if of_code and any("'" in side for side in sides):
                    found.append(f"{path.name}:{node.lineno}")
            elif (isinstance(node, ast.Constant) and node.value in names) or (
                isinstance(node, ast.ImportFrom) and (node.module or "").startswith(packages)
            ):
                found.append(f"{path.name}:{node.lineno}")
    assert not found
