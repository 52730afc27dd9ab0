"""Where the shipped catalogs and scenarios are."""

from pathlib import Path


def shipped_folder() -> Path:
    """The folder that holds `catalogs/` and `scenarios/`: inside a wheel, else the checkout."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "_shipped"
    return bundled if bundled.is_dir() else package.parent
