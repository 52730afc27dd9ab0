"""Finds the cheapest safe way to strengthen a concrete member with FRP.

The names in `__all__` are the whole public API. They load on first use, so that importing costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from optimizer._version import __version__
from optimizer.model.errors import InputError

if TYPE_CHECKING:
    from optimizer.api.batch import batch
    from optimizer.api.comparison import compare
    from optimizer.api.drawings import drawings
    from optimizer.api.member import Result, assess, check, init, run
    from optimizer.api.options import options
    from optimizer.api.procurement import catalog, price, request
    from optimizer.api.tender import bids
    from optimizer.api.validation import validate

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "assess",
    "batch",
    "bids",
    "catalog",
    "check",
    "compare",
    "drawings",
    "init",
    "options",
    "price",
    "request",
    "run",
    "validate",
]
_MODULES = {
    **dict.fromkeys(("Result", "assess", "check", "init", "run"), "member"),
    **dict.fromkeys(("catalog", "price", "request"), "procurement"),
    "bids": "tender",
    "drawings": "drawings",
    **{"batch": "batch", "compare": "comparison", "options": "options", "validate": "validation"},
}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return getattr(import_module(f"optimizer.api.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'optimizer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
