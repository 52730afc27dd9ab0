"""What any part must meet to be made of its product, and how a check names a part."""

import numpy as np

from optimizer.codes.protocol.checks import Limit
from optimizer.messages import Message, say
from optimizer.model.market.product import Product

COVERED = Limit("covered", "The code covers this use of the product", "Scope of the code", "", "detailing")
COIL = Limit("fit-coil", "The piece fits one coil", "Data sheet", "mm", "detailing")


def longest_piece(product: Product) -> float:
    """A sheet may be lapped; laminates and bars are never spliced."""
    return np.inf if product.technique == "sheet" else product.roll_length or np.inf


def named(product: Product, face: str) -> Message:
    return say("checked-part", product=product.name, face=face)
