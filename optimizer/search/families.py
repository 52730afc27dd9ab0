"""The ways in which one product may serve in flexure: its place, its prestress and anchorage, and props."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product as every

import numpy as np

from optimizer.checks.job import Job
from optimizer.codes.prestress.strips import Strips, unsuitable
from optimizer.codes.protocol import TOKEN_PRESTRESS, passes
from optimizer.model.anchors import AnchorSystem
from optimizer.model.design import Face, Layouts
from optimizer.model.product import Product
from optimizer.search import space


def passive(job: Job, product: Product, face: Face) -> Iterator[Layouts]:
    for propped in _propping(job):
        for frp in _places(job, product, face):
            if not 0 < frp.on_sides < frp.count.max():
                yield replace(frp, propped=propped)


def systems(job: Job, product: Product) -> list[AnchorSystem]:
    """Those with which the search may prestress this product."""
    return [system for system in space.anchor_systems(job) if not unsuitable(product, system)]


def prestressed(job: Job, product: Product, face: Face) -> Iterator[Layouts]:
    """One layer, at each level that the product and the anchorage allow."""
    code, options = job.code, job.scenario.space
    levels = [level for level in options.prestress if level > 1.01 * TOKEN_PRESTRESS]
    strains = np.round(np.array(levels) * code.prestress_basis(product) / product.modulus, 6)
    anywhere = job.sites[face].take(np.array([len(job.stations.x) // 2]))
    for place, system in every(list(_places(job, product, face)), systems(job, product)):
        sizes = np.flatnonzero(place.layers[:, 0] == 1)
        frp = replace(
            place.take(np.repeat(sizes, len(strains))),
            prestrain=np.tile(strains, len(sizes))[:, None],
            system=system,
            loss=code.number("prestress_loss"),
        )
        allowed = np.ones(len(frp), dtype=bool)
        for outcome in Strips(code).limits(anywhere, frp):
            allowed &= np.broadcast_to(passes(outcome.utilisation), (len(frp), 1))[:, 0]
        for propped, tensioning in every(_propping(job), options.tensioning) if allowed.any() else ():
            yield replace(frp.take(np.flatnonzero(allowed)), tensioning=tensioning, propped=propped)


def _propping(job: Job) -> tuple[bool, ...]:
    offered = job.scenario.bonding.propped_share is not None and job.scenario.rates.knows("propping")
    return (False, True) if offered else (False,)


def _places(job: Job, product: Product, face: Face) -> Iterator[Layouts]:
    """On the face, in pairs beside a keep-out, then one strip on each side, then both."""
    faces, most = job.scenario.space.faces, job.scenario.space.max_count or np.inf
    own = space.flexural(job, product, face)
    if face in faces:
        yield own
        yield from space.in_pairs(job, product, face)
    if face == "soffit" and "sides" in faces and most >= 2 and not job.excluded(product, "flexure", "sides"):
        one = own.take(np.flatnonzero(own.count[:, 0] == 1))
        yield replace(one, count=one.count + 1, on_sides=2)
        if face in faces:
            yield replace(own, count=own.count + 2, on_sides=2)
