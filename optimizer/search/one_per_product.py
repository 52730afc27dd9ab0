"""What the searches share in which a design is of one product, and each product has one best design."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from optimizer.model.market.product import Product
from optimizer.model.results.findings import ProductBest
from optimizer.search.candidates import Solution


class OnePerProduct(ABC):
    """Part of `Candidates`. `ranked` holds each product's best design, cheapest first."""

    def __init__(self, tried: Iterable[Product], ranked: Sequence[Solution]) -> None:
        self._suppliers = {product.supplier for product in tried}
        self._ranked = list(ranked)

    @abstractmethod
    def _best_of(self, solution: Solution) -> ProductBest: ...

    def rank(self, top: int, supplier: str | None = None) -> list[Solution]:
        return [best for best in self._ranked if supplier in (None, best.parts[0].product.supplier)][:top]

    def proves(self, winner: Solution) -> bool:
        return True

    def suppliers(self) -> list[str]:
        return sorted(self._suppliers)

    def by_product(self) -> list[ProductBest]:
        return [self._best_of(solution) for solution in self._ranked]

    def why_prestress(self, winner: Solution) -> str:
        return ""
