"""Finds the cheapest safe way to strengthen a concrete member with FRP.

The names in `__all__` are the whole public API. They load on first use, so that importing costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from optimizer._version import __version__
from optimizer.model.errors import InputError

if TYPE_CHECKING:
    from optimizer._api import PricedSchedule, Result, assess, catalog, check, init, price, request, run
    from optimizer._batch import Batch, batch
    from optimizer._comparison import Comparison, compare
    from optimizer._options import options
    from optimizer._validation import Validation, validate

__all__ = [
    "Batch",
    "Comparison",
    "InputError",
    "PricedSchedule",
    "Result",
    "Validation",
    "__version__",
    "assess",
    "batch",
    "catalog",
    "check",
    "compare",
    "init",
    "options",
    "price",
    "request",
    "run",
    "validate",
]
_MODULES = {
    "_batch": ("Batch", "batch"),
    "_comparison": ("Comparison", "compare"),
    "_options": ("options",),
    "_validation": ("Validation", "validate"),
}


def __getattr__(name: str) -> Any:
    if name in __all__:
        module = next((module for module, names in _MODULES.items() if name in names), "_api")
        return getattr(import_module(f"optimizer.{module}"), name)
    raise AttributeError(f"module 'optimizer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
