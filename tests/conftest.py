from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def acceptance():
    """The folder of the acceptance scenarios. Their suppliers, products and prices are made up."""
    return Path(__file__).resolve().parent / "acceptance" / "inputs"


@pytest.fixture(scope="session")
def shared():
    """The folder of laboratory data and original inputs, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "acceptance").is_dir():
        pytest.skip("needs the folder of laboratory data and original inputs")
    return folder
