import gc
from pathlib import Path

import pytest


def pytest_collection_finish():
    """Otherwise the collector walks through every module and test, again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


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
