"""What programs and scripts were offered. Names may be added here, and never taken away."""

import inspect
import sys
from importlib import import_module

import pytest

import optimizer
from optimizer import cli

FUNCTIONS = {
    "run": "scenario quotes top jobs search trials seed study",
    "check": "scenario quotes design rank",
    "assess": "scenario",
    "drawings": "scenario quotes design rank",
    "compare": "scenario quotes",
    "options": "scenario quotes",
    "batch": "source base out quotes jobs resume reports scheduler budget carry encoding years",
    "price": "schedule scenario quotes",
    "request": "scenario folder installed base quotes",
    "bids": "files estimate rates",
    "validate": "file model",
    "catalog": "file",
    "init": "name example excel",
}
RETURNED = {
    "run": "status works warnings designs parts checks assessment by_product by_supplier rejected envelopes "
    "alternatives to_dict save",
    "compare": "codes to_dict save",
    "options": "recommended options to_dict save",
    "batch": "rows files to_dict",
    "price": "total to_dict save",
    "drawings": "works to_dict save",
    "bids": "lowest totals to_dict save",
    "validate": "predictions to_dict save",
}
FLAGS = {
    "run": "--out --quote --top --jobs --search --trials --seed",
    "check": "--out --quote --design --rank",
    "assess": "--out",
    "drawings": "--out --quote --design --rank",
    "compare": "--out --quote",
    "options": "--out --quote",
    "batch": "--base --out --quote --jobs --resume --reports --scheduler --budget --carry --encoding --years",
    "price": "--out --quote --scenario",
    "request": "--out --installed --base --quote",
    "bids": "--out --estimate --rates",
    "validate": "--out --model",
    "catalog": "--json",
    "init": "--example --excel",
}


def test_the_package_offers_these_names_and_no_other():
    assert set(optimizer.__all__) == {*FUNCTIONS, "InputError", "Result", "__version__"}
    assert issubclass(optimizer.InputError, ValueError)
    assert optimizer.InputError("a", "b").faults == ("a", "b")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_takes_its_arguments(name):
    found, (first, *others) = inspect.signature(getattr(optimizer, name)).parameters, FUNCTIONS[name].split()
    assert (next(iter(found)), set(found)) == (first, {first, *others})
    assert all(found[other].kind == inspect.Parameter.KEYWORD_ONLY for other in others)


@pytest.mark.parametrize("name", RETURNED)
def test_each_result_has_its_attributes(name):
    function = getattr(optimizer, name)
    kind = function.__annotations__["return"]
    kind = getattr(import_module(function.__module__), kind) if isinstance(kind, str) else kind
    assert {own for own in dir(kind) if not own.startswith("_")} == set(RETURNED[name].split())


@pytest.mark.parametrize("command", FLAGS)
def test_each_command_has_its_flags(command, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["frpopt", command, "--help"])
    with pytest.raises(SystemExit):
        cli.main()
    lines = (line.split() for line in capsys.readouterr().out.splitlines() if line.startswith("  --"))
    assert {words[0] for words in lines} == {"--help", *FLAGS[command].split()}
