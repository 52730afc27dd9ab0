"""A catalog is parsed once, and again whenever one of its files changes."""

import os

import pytest

from optimizer.inputs.market import catalog
from optimizer.model.errors import InputError

HEADER = "manufacturer,product,kind,fibre,width [mm],thickness [mm],modulus [GPa],strength [MPa]\n"


def test_unchanged_catalogs_are_not_parsed_again(monkeypatch):
    first = catalog.load_products([], ["sika"], None)
    monkeypatch.setattr(catalog, "read_catalog", lambda *_: pytest.fail("parsed again"))
    count = len(first)
    first.clear()
    assert len(catalog.load_products([], ["sika"], None)) == count > 0


def test_a_change_that_keeps_size_and_date_is_seen_and_so_is_a_lost_file(tmp_path):
    path, prices = tmp_path / "mine.csv", tmp_path / "prices.csv"

    def read(modulus, price):
        path.write_text(f"{HEADER}Acme,P1,laminate,carbon,50,1.2,{modulus},2800\n")
        prices.write_text(f"product,price [EUR/m]\nP1,{price}\n")
        for file in (path, prices):
            os.utime(file, (1e9, 1e9))
        (product,) = catalog.load_products([path], [], [prices])
        return product.modulus, product.price

    modulus, price = read(165, 20)
    assert read(165, 30)[1] != price
    assert (modulus, read(170, 30)[0]) == (165e3, 170e3)
    path.unlink()
    with pytest.raises(InputError, match="no such file"):
        catalog.load_products([path], [], [prices])
