"""The tables that every kind of member has: its pieces, and its products."""

from collections.abc import Callable, Sequence

from optimizer.model.market.costs import Rates, Resin
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Findings
from optimizer.reports.design.parts import product_name
from optimizer.reports.drawings.contents import Schedule
from optimizer.reports.drawings.paper import Paper
from optimizer.reports.drawings.pieces import Piece, parts_of

_KINDS = {"laminate": "laminate", "sheet": "sheet, laid wet", "nsm": "for grooves (NSM)", "rebar": "bar"}
_RESINS: dict[str, tuple[Resin, ...]] = {
    "laminate": ("adhesive",),
    "nsm": ("adhesive",),
    "sheet": ("primer", "saturant"),
}


def of_pieces(
    findings: Findings, pieces: Sequence[Piece], paper: Paper, described: Callable[[Piece], str]
) -> Schedule:
    """Like pieces add up to the workbook's cutting list."""
    members, turns = findings.scenario.quantity, sorted({piece.turn for piece in pieces})
    rows = [
        [
            piece.mark,
            str(turns.index(piece.turn) + 1),
            product_name(piece.cut.product),
            "Ø " * piece.cut.product.is_round + paper.product_size(piece.cut.width),
            paper.length(piece.length),
            str(piece.cut.pieces),
            *[str(members * piece.cut.pieces)] * (members > 1),
            described(piece),
        ]
        for piece in pieces
    ]
    counts = ["Pieces on one member", f"Pieces on all {members}"] if members > 1 else ["Pieces"]
    note = "Lengths are net, with no waste. Each piece is in one length."
    if any(0 < piece.part.angle < 90 and piece.part.plies for piece in pieces):
        note += " The ends of a sloping piece are cut at its angle, and its length is that of each edge."
    if any(piece.part.role != "flexure" for piece in pieces) and findings.scenario.member.haunches:
        note += " Strips across the web are cut for the deepest section of their zone, and trimmed on site."
    headers = ["Mark", "Laying order", "Product", "Width", "Cut length", *counts, "What and where"]
    return Schedule("Schedule of pieces", headers, rows, note)


def of_products(findings: Findings, paper: Paper) -> Schedule:
    rows = [
        [
            product_name(product),
            f"{product.fibre.capitalize()} {_KINDS[product.technique]}",
            _size(product, paper),
            paper.quantity(product.modulus / 1e3, "GPa"),
            paper.quantity(product.strength, "MPa")
            + f", {product.value_type}" * (product.value_type != "unstated"),
            _resins(product, findings.scenario.rates),
        ]
        for product in dict.fromkeys(part.product for part in parts_of(findings))
    ]
    note = "The design rests on these figures. Any other product needs a new calculation."
    return Schedule("Materials", ["Product", "Kind", "Section", "Modulus", "Strength", "Resins"], rows, note)


def _size(product: Product, paper: Paper) -> str:
    if product.is_round:
        return f"Ø {paper.product_size(product.width)}"
    thickness = paper.product_size(product.thickness)
    if product.technique != "sheet":
        return f"{paper.product_size(product.width)} × {thickness}"
    return f"{thickness} a ply" + f", {product.basis}" * (product.basis != "unstated")


def _resins(product: Product, rates: Rates) -> str:
    words = []
    for role in _RESINS.get(product.technique, ()):
        if (resin := rates.resin_of(product, role)) is None:
            words.append(f"{role.capitalize()}: as the maker prescribes")
        else:
            name = resin.name + " (unconfirmed)" * (not resin.confirmed)
            words.append(f"{role.capitalize()}: {name}" if resin.name else f"No {role}")
    return ". ".join(words) or "None"
