"""The keys of a scenario's [catalog] and [costs]."""

from typing import Annotated

from pydantic import StrictBool

from optimizer.inputs.schema import value_types as v
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.value_types import Keyword, OneOrMore
from optimizer.model.market.costs import Site, WholeRolls


class CatalogKeys(Keys):
    files: Annotated[list[str], OneOrMore] = []
    shipped: Annotated[list[str], OneOrMore] | None = None
    prices: Annotated[list[str], OneOrMore] | None = None
    anchorages: str | None = None


class CostKeys(Keys):
    currency: str | None = None
    exchange: dict[str, object] = {}
    site: Annotated[Site, Keyword] | None = None
    whole_rolls: Annotated[WholeRolls, Keyword] = "sheets"
    rates: dict[str, object] = {}
    rates_file: str | None = None
    items: dict[str, object] = {}
    quotes: Annotated[list[str], OneOrMore] = []
    aliases: str | None = None
    rank_unquoted: StrictBool = False
    labour: v.Share | None = None
    shear_labour: v.Share | None = None
    sheet_extra: v.Share | None = None
    anchor: str | None = None
