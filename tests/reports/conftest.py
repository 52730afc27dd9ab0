"""Findings built by hand, so that the reports are tested apart from the engineering."""

import math
from dataclasses import replace

import numpy as np
import pytest

from optimizer.codes.protocol.detailing import tight_groove
from optimizer.costing import bill
from optimizer.inputs.market.rates import default_rates
from optimizer.messages import Quantity, say
from optimizer.model.design import Part
from optimizer.model.loads import Load
from optimizer.model.market.costs import Rate, Rates
from optimizer.model.market.product import Price, Product
from optimizer.model.member import BarGroup, Concrete, Haunch, Member, Section, Stirrups
from optimizer.model.results.findings import (
    Assessment,
    Basis,
    CheckResult,
    Design,
    Envelope,
    Findings,
    Line,
    NotChecked,
    Obstacle,
    ProductBest,
    Profile,
    Rating,
    Rejection,
    SearchSummary,
    Step,
    SupplierBest,
)
from optimizer.model.scenario import Override, Scenario
from optimizer.model.traffic import AxleTrain, Vehicle

PLATE = Product(
    "Alder", "Plate 100", "laminate", "carbon", 100, 1.2, 120, 165e3, 2800, 0.017, price=Price(50, "EUR")
)
FABRIC = Product(
    "Birch", "Fabric 300", "sheet", "carbon", 300, 0.17, 51, 230e3, 3500, 0.015, price=Price(12, "EUR")
)
ROD = Product(
    "Birch",
    "Rod 8",
    "nsm",
    "carbon",
    8,
    8,
    50,
    150e3,
    2400,
    0.016,
    is_round=True,
    confirmed=False,
    price=Price(20, "EUR", assumed=True),
)
X = np.linspace(0, 9000, 37)
ARCH = 4 * X / 9000 * (1 - X / 9000)


def check(name, demand, capacity, **more):
    used = demand / capacity if capacity else math.inf
    given = (Line("φ", "", "", 0.9, ""), Line("M_n", "", "", 700e6, "N·mm"))
    lines = (Line("M_R", "φ × M_n", "0.9 × 7e8", 630e6, "N·mm"),)
    solve = Step("At failure", "Section solve", (Line("c", "", "", 131.2, "mm"),))
    working = (solve, Step("Design strength", "Code, 1.2", lines, given=given))
    fields = {"unit": "kNm", "utilisation": used, "passed": used <= 1, "working": working, **more}
    return CheckResult(name, name.capitalize(), "Code, 1.1", "strength", 4500.0, demand, capacity, **fields)


def profile(capacity):
    return Profile("flexure", "soffit", "kNm", X, 600 * ARCH, np.where(abs(X - 4500) < 3000, capacity, 550.0))


def share_rates(
    labour=1.0, shear_labour=2.0, sheet_extra=0.1, anchor=100.0, currency="EUR", assumed=(), **more
):
    table = {
        **default_rates("building"),
        "labour": Rate("labour", "Labour, flexure and clamps", labour, "%"),
        "shear_labour": Rate("shear_labour", "Labour, shear", shear_labour, "%"),
        "sheet_extra": Rate("sheet_extra", "Extra for wet lay-up", sheet_extra, "%"),
        "anchor": Rate(
            "anchor", "Mechanical anchor, installed", math.nan if anchor is None else anchor, "each", currency
        ),
    }
    table |= {name: replace(table[name], assumed=True) for name in assumed}
    return Rates(currency, "share", table, groove=tight_groove, **more)


class Builder:
    """Rank 1 costs 2,136.6 EUR by hand:

    plates  2 × 7 m × 50 = 700, labour 700, 4 anchors × 100                     1,800
    wraps   10 × 1.5 m × 150/300 × 12 = 90, labour 90 × (3 × 1.1 − 1) = 207       297
    clamp   1.5 m × 12 = 18, labour 18 × (2 × 1.1 − 1) = 21.6                      39.6
    """

    plate, fabric, rod = PLATE, FABRIC, ROD
    check = staticmethod(check)

    def __init__(self, plate=PLATE, name="Hall girder", **rates):
        section = Section("tee", 300, 750, 1500, 150, 35)
        member = Member(
            (9000.0,), section, Concrete(30), (BarGroup(1963, 690, 460),), (Stirrups(100, 225, 280, 0, 9000),)
        )
        self.scenario = Scenario(
            name,
            "some-code",
            member,
            loads=(Load("permanent", 21, 0, 9000), Load("variable", point=1e5, at=2000)),
            vehicles=(Vehicle("Lorry", (AxleTrain((1e5, 1e5), (1200,)),)),),
            overrides=(Override("gamma_f", "partial factor of the FRP", "1.4", "1.2"),),
            products=(plate, FABRIC, ROD),
            rates=share_rates(**rates),
        )
        ends = ("mechanical", "mechanical")
        self.plates = Part("flexure", plate, "soffit", 1000, 8000, 100, count=2, gap=20, anchorage=ends)
        self.wraps = Part("shear", FABRIC, "u-wrap", 0, 2000, 150, count=10, gap=50, angle=90)
        self.clamp = Part("anchorage", FABRIC, "u-wrap", 7700, 8000, 300, angle=90)
        self.rods = Part("flexure", ROD, "soffit", 0, 9000, 8, count=6, gap=40, anchorage=("bond", "u-wrap"))

    def design(self, *parts, checks=None):
        checks = checks or (check("flexure", 600, 630), check("shear", 200, 250, unit="kN", recalled=True))
        return Design(
            *bill.of_design(parts, self.scenario),
            checks,
            (Rating("Lorry", 1.087, "flexure", 4500),),
            (profile(630),),
        )

    def assessed(self, capacity=550):
        forces = Envelope(600e6 * ARCH, 0 * X, 2e5 - X * 44, 1e5 - X * 44, 0 * X, 0 * X)
        checks = (check("flexure", 600, capacity),)
        rating, basis = Rating("Lorry", 0.8399, "flexure", 4500), Basis("design", 86_280, 0, 0.8399)
        return Findings(
            "assess",
            "adequate" if checks[0].passed else "deficient",
            self.scenario,
            "Some code (2020)",
            "Checked against tests only.",
            X,
            dict.fromkeys(("uls", "permanent", "variable", "traffic"), forces),
            Assessment(checks, (rating,), (profile(550),), None, 0.0, (basis,)),
            (NotChecked("fire", "needs a fire design"),),
            ("Scan the cover first.",),
            assumptions=("The permanent load acts at bonding.",),
        )

    def _searched(self, bare, **fields):
        summary = SearchSummary(
            "exact", 5000, 120, 2, 0, True, 0.4, (say("quantity", of=Quantity(100, "mm")),)
        )
        return replace(bare, command="run", search=summary, **fields)

    def _best(self, parts, *figures):
        priced, own = bill.of_design(parts, self.scenario)
        return ProductBest(priced[0], priced, own, *figures)

    def strengthened(self):
        first, second = self.design(self.plates, self.wraps, self.clamp), self.design(self.rods, self.wraps)
        return self._searched(
            self.assessed(),
            status="strengthened",
            designs=(first, second),
            by_product=(
                self._best((self.plates, self.clamp), 182e3, 39.6e6),
                self._best((self.rods,), 300e3, 45e6),
                self._best((self.wraps,), 124e3, 58_650, bill.per_metre(self.wraps, self.scenario)),
            ),
            by_supplier=(SupplierBest("Birch", second),),
            rejected=(Rejection(self.plates.product, "shear", "cannot bend round a corner"),),
        )

    def adequate(self):
        bare = self.assessed(capacity=700)
        return self._searched(bare, designs=(self.design(checks=bare.assessment.checks),))

    def infeasible(self, *parts):
        nearest = self.design(*parts, checks=(check("flexure", 600, 580), check("shear", math.nan, 0)))
        return self._searched(
            self.assessed(), status="infeasible", obstacle=Obstacle(nearest.checks[0], nearest, 0.879)
        )

    def checked(self, *parts, capacity=630):
        design = self.design(*(parts or (self.plates,)), checks=(check("flexure", 600, capacity),))
        status = "strengthened" if design.passed else "infeasible"
        return replace(self.assessed(), command="check", status=status, designs=(design,))

    def bridge(self):
        """Continuous, with a fixed end, a haunch, a cantilever, and a part of every kind."""
        member = replace(
            self.scenario.member,
            spans=(9000.0, 12000.0, 3000.0),
            ends=("fixed", "free"),
            haunches=(Haunch(7000, 9000, 750, 1200), Haunch(9000, 11000, 1200, 750)),
            support_widths=(0, 600, 0, 0),
            bars=(
                BarGroup(1963, 690, 460, follows_soffit=True),
                BarGroup(1963, 60, 460, start=6000, end=24000),
            ),
        )
        self.scenario = replace(self.scenario, member=member)
        return self.checked(
            replace(self.plates, start=10000, end=19000, layers=3, stagger=600),
            replace(self.rods, face="top", start=7000, end=11000),
            replace(
                self.wraps,
                start=6500,
                end=8700,
                face="sides",
                angle=45,
                count=8,
                anchorage=("mechanical",) * 2,
            ),
            replace(self.wraps, start=19000, end=21000, face="full-wrap"),
        )


@pytest.fixture
def build():
    return Builder


@pytest.fixture(
    params=["strengthened", "adequate", "infeasible", "nearest", "failing", "unpriced", "deficient", "bridge"]
)
def any_findings(request):
    made = Builder()
    return {
        "strengthened": made.strengthened,
        "adequate": made.adequate,
        "infeasible": made.infeasible,
        "nearest": lambda: made.infeasible(made.plates),
        "failing": lambda: made.checked(capacity=0),
        "unpriced": Builder(replace(PLATE, price=None)).checked,
        "deficient": made.assessed,
        "bridge": made.bridge,
    }[request.param]()
