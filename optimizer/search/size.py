"""How many candidates a scenario asks for, by arithmetic alone, so that too many are refused at once."""

from math import ceil

from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.market.product import Product
from optimizer.model.scenario import Scenario

MOST = 50_000_000
MOST_IN_A_TABLE = 20_000
"""The most layouts of one product in one scheme. It is low because they are compared in pairs."""
_FOOTPRINT = 10.0
"""The least room, in mm, that a strip takes up with its gap."""


def candidates(scenario: Scenario) -> int:
    """A generous estimate of the layouts in the space. Raises InputError beyond the limits."""
    space, total = scenario.space, 0
    schemes = 3 * len(space.angles) * len(space.shear_anchorages)
    props = 1 if scenario.bonding.propped_share is None else 2
    stressings = len(space.prestress) * len(space.tensioning) * len(scenario.anchor_systems)
    for product in scenario.products:
        if product.technique not in space.techniques or space.leaves_out(product):
            continue
        flexural, shear = _sizes(product, scenario)
        layers = 1 if product.technique == "nsm" else space.max_layers
        if (table := max(flexural, shear) * layers) > MOST_IN_A_TABLE:
            raise InputError(
                say(
                    "too-many-candidates-of-product",
                    product=product.name,
                    count=table,
                    limit=MOST_IN_A_TABLE,
                    source=scenario.source,
                )
            )
        total += props * flexural * (layers + stressings * product.prestressable)
        total += schemes * shear * layers
    if total > MOST:
        raise InputError(say("too-many-candidates-in-all", count=total, limit=MOST, source=scenario.source))
    return total


def _sizes(product: Product, scenario: Scenario) -> tuple[int, int]:
    """How many layouts of one layer there are: on the widest face in flexure, and in one scheme of shear."""
    space, member = scenario.space, scenario.member
    face = max(member.face_width("soffit"), member.face_width("top"))
    if product.technique == "nsm":
        return min(ceil(face / _FOOTPRINT), space.max_count or MOST), len(space.nsm_pitches)
    abreast = min(ceil(face / max(product.width, _FOOTPRINT)), space.max_count or MOST)
    widths = (
        ceil(product.width / space.width_step) if product.technique == "sheet" and space.cut_sheets else 1
    )
    return abreast * max(widths, 1), max(widths, 1) * len(space.gaps)
