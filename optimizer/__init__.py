"""Finds the cheapest safe way to strengthen a concrete member with FRP.

The names in `__all__` are the whole public API. They load on first use, so that importing costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from optimizer._version import __version__
from optimizer.model.errors import InputError

if TYPE_CHECKING:
    from optimizer._api import Result, assess, catalog, check, init, price, request, run
    from optimizer._batch import batch
    from optimizer._comparison import compare
    from optimizer._options import options
    from optimizer._validation import validate

__all__ = [
    "InputError",
    "Result",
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
_MODULES = {"batch": "_batch", "compare": "_comparison", "options": "_options", "validate": "_validation"}


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module(f"optimizer.{_MODULES.get(name, '_api')}"), name)
    raise AttributeError(f"module 'optimizer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
