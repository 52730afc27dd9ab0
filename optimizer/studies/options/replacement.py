"""A new member with FRP bars in place of an old one."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.codes import CODES
from optimizer.codes.protocol.new_member import NewMemberCode
from optimizer.model.market.product import Product
from optimizer.model.member import Concrete
from optimizer.model.results.findings import Findings
from optimizer.model.scenario import Bonding, Limits, Scenario, SearchSpace
from optimizer.studies import member


def cheapest_new_member(scenario: Scenario, products: Sequence[Product] = (), *, top: int = 1) -> Findings:
    """The cheapest FRP bars for this scenario's geometry, concrete strength, loads and target rating.

    The bars come from `products`, or else from the scenario's catalogs. The design, if `works`, is
    `designs[0]`. Its cost is that of the bars alone, and its shear is listed as not checked, because the stirrups
    are still to be designed. A scenario that already describes a new member is searched as it is.
    """
    bars = tuple(product for product in products or scenario.products if product.technique == "rebar")
    old = scenario.member
    if scenario.kind == "frp-bar-beam":
        return member.run(replace(scenario, products=bars), top=top)
    new = replace(
        old, concrete=Concrete(old.concrete.strength), bars=(), stirrups=(), damage=(), keep_outs=()
    )
    return member.run(
        replace(
            scenario,
            code=next(name for name, code in CODES.items() if issubclass(code, NewMemberCode)),
            kind="frp-bar-beam",
            member=new,
            rules={"shear": "off"},
            overrides=(),
            limits=Limits(deflection=scenario.limits.deflection),
            fire=None,
            protected=False,
            bonding=Bonding(),
            best_estimate=False,
            products=bars,
            space=SearchSpace(max_utilisation=scenario.space.max_utilisation),
            design=(),
        ),
        top=top,
    )
