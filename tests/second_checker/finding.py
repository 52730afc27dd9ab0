"""The result of one check at one place."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Finding:
    check: str  # the id of the like check in results.json
    x: float
    face: str
    demand: float
    capacity: float

    @property
    def utilisation(self):
        if self.demand <= 0:
            return 0.0
        return self.demand / self.capacity if self.capacity > 0 else inf
