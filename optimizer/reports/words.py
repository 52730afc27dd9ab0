from typing import Any

from optimizer.reports import title_block
from optimizer.reports.design import checks, parts
from optimizer.reports.design.checks import is_recalled as is_recalled
from optimizer.reports.design.parts import offer_name as offer_name
from optimizer.reports.design.parts import product_name as product_name
from optimizer.reports.design.parts import products_of as products_of
from optimizer.reports.member.answer import as_text
from optimizer.reports.member.answer import succeeded as succeeded

EXCEEDS = "It EXCEEDS"
answer = as_text


def _as_text(function: Any) -> Any:
    return lambda *arguments: str(function(*arguments))


describe, outcome, exceeded, override = map(
    _as_text, (parts.describe, checks.outcome, checks.exceeded, title_block.override)
)


def described(priced: Any) -> list[str]:
    return list(map(str, parts.described(priced)))
