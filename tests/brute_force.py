"""The plainest search: list every design, price it by hand, and ask the checker in order of cost."""

from itertools import combinations, pairwise, product
from math import ceil

from beams import clamp, flexure, shear

from optimizer.inputs.faults import Faults
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.design import read_parts
from optimizer.inputs.schema.scenario import PartKeys
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis

INSTALLED = 2.12
STAGGER = 150


class BruteForce:
    """For a rectangular beam on knife edges. A candidate is a cost and its parts."""

    def __init__(self, keys):
        self.scenario = load(keys)
        self.job, self.member, self.space = (
            BeamAnalysis(self.scenario),
            self.scenario.member,
            self.scenario.space,
        )
        self.products = {item.name: item for item in self.scenario.products}
        self.ends = [float(x) for x in range(0, int(self.member.length) + 1, int(self.space.length_step))]
        self.anchor = float(keys["costs"].get("anchor", "300 EUR").split()[0])
        self.anchorages = self.space.anchorages
        self.layers = range(1, self.space.max_layers + 1)

    def cheapest(self, candidates):
        for cost, parts in sorted(candidates, key=lambda candidate: candidate[0]):
            built = read_parts(
                [PartKeys.model_validate(part) for part in parts], self.scenario, Faults("test")
            )
            if all(check.passed for check in checker.check(self.job, built).results()):
                return cost, parts
        return None, None

    def rate(self, name, width):
        item = self.products[name]
        return INSTALLED * item.price.per_metre / 1000 * width / item.width

    def strip(self, name, start, end, count, width, layers, **more):
        cost = self.rate(name, width) * count * layers * (end - start - STAGGER * (layers - 1))
        return cost, [flexure(name, start, end, count=count, width=width, layers=layers, **more)]

    def girth(self):
        return 2 * self.member.section.height + self.member.section.width

    def holds(self, x, inward, count, clamps, beneath):
        """Each way to hold one end: its name, cost and parts. `clamps` are products with a count and a width."""
        for kind in self.anchorages:
            if kind != "u-wrap":
                yield kind, count * self.anchor * (kind == "mechanical"), []
                continue
            for (name, n, width), layers in product(clamps, self.layers[:-beneath]):
                start, end = sorted((x, x + inward * n * width))
                cost = self.rate(name, width) * n * layers * self.girth()
                yield kind, cost, [clamp(name, start, end, width=width, layers=layers)]

    def strips(self, name, sizes, clamps=(), covering=None):
        """`sizes` are counts with widths. `covering` is a position that the part must pass."""
        covering = covering or self.member.length / 2
        for (count, width), layers, (start, end) in product(sizes, self.layers, combinations(self.ends, 2)):
            if start < covering < end:
                for left, right in product(
                    self.holds(start, 1, count, clamps, layers), self.holds(end, -1, count, clamps, layers)
                ):
                    cost, parts = self.strip(
                        name, start, end, count, width, layers, anchorage=[left[0], right[0]]
                    )
                    yield cost + left[1] + right[1], parts + left[2] + right[2]

    def stepped_strips(self, name, sizes, covering=None):
        """The same, and each with further plies over every shorter stretch."""
        covering = covering or self.member.length / 2
        for cost, (base,) in self.strips(name, sizes, covering=covering):
            yield cost, [base]
            first, last, width = (float(base[key].split()[0]) for key in ("start", "end", "width"))
            for start, end in combinations([x for x in self.ends if first < x < last], 2):
                for layers in self.layers[: -base["layers"]] if start < covering < end else ():
                    more, plies = self.strip(name, start, end, base["count"], width, layers)
                    yield cost + more, [base, *plies]

    def wraps(self, name, sizes, until):
        """Upright U-wraps in zones from the left end. `sizes` are widths with gaps."""

        def zone(start, end, width, gap, layers):
            strips = ceil((end - start) / (width + gap) - 1e-9) if gap else (end - start) / width
            cost = self.rate(name, width) * layers * strips * self.girth()
            return cost, shear(name, start, end, width=width, gap=gap, layers=layers)

        layouts = [(*size, layers) for size in sizes for layers in self.layers]
        for zones in range(1, self.space.zones + 1):
            for ends in combinations([x for x in self.ends if 0 < x <= until], zones):
                for chosen in product(layouts, repeat=zones):
                    found = [
                        zone(*span, *layout)
                        for span, layout in zip(pairwise((0, *ends)), chosen, strict=True)
                    ]
                    yield sum(cost for cost, _ in found), [part for _, part in found]
