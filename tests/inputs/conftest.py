import pytest

from optimizer.inputs.cache import caching_reads


@pytest.fixture(scope="module")
def catalogs_once():
    """For tests that load many scenarios over the same catalogs."""
    with caching_reads():
        yield
