"""The families of one product's flexural layouts. Those of a family share a place, an anchorage and props."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product as every

import numpy as np

from optimizer.codes.common.prestress.strips import PrestressedStrips, unsuitable
from optimizer.codes.protocol.checks import passes
from optimizer.codes.protocol.strengthening import TOKEN_PRESTRESS
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.model.conditions import accepts_anchors
from optimizer.model.design import Anchorage, Face, Layouts, Part
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.product import Product


def passive(analysis: BeamAnalysis, product: Product, face: Face) -> Iterator[Layouts]:
    for propped in _propping(analysis):
        for frp in _places(analysis, product, face):
            if not 0 < frp.on_sides < frp.count.max():
                yield replace(frp, propped=propped)


def systems(analysis: BeamAnalysis, product: Product) -> list[AnchorSystem]:
    """The anchorages with which the search may prestress this product."""
    return [system for system in space.anchor_systems(analysis) if not unsuitable(product, system)]


def prestressed(analysis: BeamAnalysis, product: Product, face: Face) -> Iterator[Layouts]:
    """One layer, at each level that the product and the anchorage allow."""
    code, options = analysis.code, analysis.scenario.space
    levels = [level for level in options.prestress if level > 1.01 * TOKEN_PRESTRESS]
    strains = np.round(np.array(levels) * code.prestress_basis(product) / product.modulus, 6)
    anywhere = analysis.sections[face].take(np.array([len(analysis.stations.x) // 2]))
    for place, system in every(list(_places(analysis, product, face)), systems(analysis, product)):
        sizes = np.flatnonzero(place.layers[:, 0] == 1)
        frp = replace(
            place.take(np.repeat(sizes, len(strains))),
            prestrain=np.tile(strains, len(sizes))[:, None],
            system=system,
            loss=code.number("prestress_loss"),
        )
        allowed = np.ones(len(frp), dtype=bool)
        for outcome in PrestressedStrips(analysis.service_code).limits(anywhere, frp):
            allowed &= np.broadcast_to(passes(outcome.utilisation), (len(frp), 1))[:, 0]
        for propped, tensioning in every(_propping(analysis), options.tensioning) if allowed.any() else ():
            yield replace(frp.take(np.flatnonzero(allowed)), tensioning=tensioning, propped=propped)


def is_conditional(analysis: BeamAnalysis, frp: Layouts, anchorage: Anchorage) -> bool:
    """Whether these layouts, with ends held in this way, need a specialist whom the scenario has not accepted."""
    ends, width = (anchorage, anchorage), frp.product.width
    part = Part("flexure", frp.product, frp.face, 0.0, 0.0, width, anchorage=ends, system=frp.system)
    return not accepts_anchors(analysis.scenario.space, part)


def _propping(analysis: BeamAnalysis) -> tuple[bool, ...]:
    scenario = analysis.scenario
    offered = scenario.bonding.propped_share is not None and scenario.rates.knows("propping")
    return (False, True) if offered else (False,)


def _places(analysis: BeamAnalysis, product: Product, face: Face) -> Iterator[Layouts]:
    """The layouts on the face, those in pairs round a keep-out, one strip on each side of the web, and both."""
    faces, most = analysis.scenario.space.faces, analysis.scenario.space.max_count or np.inf
    on_face = space.flexural(analysis, product, face)
    if face in faces:
        yield on_face
        yield from space.in_pairs(analysis, product, face)
    if (
        face == "soffit"
        and "sides" in faces
        and most >= 2
        and not analysis.excluded(product, "flexure", "sides")
    ):
        one = on_face.take(np.flatnonzero(on_face.count[:, 0] == 1))
        yield replace(one, count=one.count + 1, on_sides=2)
        if face in faces:
            yield replace(on_face, count=on_face.count + 2, on_sides=2)
