"""Where the shipped catalogs and scenarios are."""

from functools import cache
from pathlib import Path

from optimizer.inputs.files.cells import is_stray_file


@cache
def shipped_folder() -> Path:
    """The folder that holds `catalogs/` and `scenarios/`: inside a wheel, else the checkout."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "_shipped"
    return bundled if bundled.is_dir() else package.parent


def shipped_files(pattern: str) -> dict[str, Path]:
    """Those that match a pattern such as "scenarios/*.toml", by their names, in order."""
    return {path.stem: path for path in sorted(shipped_folder().glob(pattern)) if not is_stray_file(path)}
