import pytest

from optimizer.inputs.once import reading_once


@pytest.fixture(scope="module")
def catalogs_once():
    """For tests that load many scenarios over the same catalogs."""
    with reading_once():
        yield
