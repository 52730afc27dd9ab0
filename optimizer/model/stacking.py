"""The layouts of several products as one `Layouts`, in which each row carries its product's figures."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.model.arrays import Array
from optimizer.model.design import Layouts
from optimizer.model.market.product import ProductColumns


def family_of(frp: Layouts) -> Hashable:
    """All that a check may branch on. Layouts that agree in it can be stacked."""
    product = frp.product
    shared = [
        np.ndarray if isinstance(value, np.ndarray) else value
        for name, value in vars(frp).items()
        if name != "product"
    ]
    kind = product.technique, product.fibre, product.is_round, product.width > 0
    return *kind, *shared, frp.faces, frp.angle[:1].tobytes()


def stack(several: Sequence[Layouts]) -> tuple[Layouts, Array]:
    """The distinct rows of layouts of one family, and the place among them of each row that was given.

    Makers often sell the same section of the same material, which is then checked once.
    """
    first = several[0]
    names = [name for name, value in vars(first).items() if isinstance(value, np.ndarray)]
    sizes = [np.concatenate([getattr(frp, name) for frp in several]) for name in names]
    figures = [[getattr(frp.product, name) for name in ProductColumns.FIGURES] for frp in several]
    table = np.hstack([*sizes, np.repeat(figures, [len(frp) for frp in several], axis=0)])
    whole_rows = table.view(f"V{table.itemsize * table.shape[1]}")[:, 0]
    _, distinct, rows = np.unique(whole_rows, return_index=True, return_inverse=True)
    columns = np.ascontiguousarray(table[distinct].T)[:, :, None]
    changes: dict[str, Any] = dict(zip(names, columns, strict=False))
    changes["product"] = ProductColumns(first.product, columns[len(names) :])
    return replace(first, **changes), rows
