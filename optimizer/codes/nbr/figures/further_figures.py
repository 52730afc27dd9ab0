"""What a report adds about a new member: steel for comparison, the prestress, age, and curves."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr import ageing, clauses, deflection, flexure, states, tendons, ties
from optimizer.codes.nbr.deflection import SpanDeflection
from optimizer.codes.nbr.figures import curves, steel
from optimizer.codes.nbr.flexure import Flexure
from optimizer.codes.nbr.ties import Tie
from optimizer.codes.protocol.new_member import BarsByFace, DeflectedSpan
from optimizer.mechanics.laws import Layer
from optimizer.messages import say
from optimizer.messages.units import SIZES
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face
from optimizer.model.frp_bars import Bars
from optimizer.model.results.further_figures import Chart, FurtherFigures


def service_moment(M_r: Num, phi: Num) -> Num:
    """What the strength allows once ACI's φ is applied as well (Barbosa 2020, Eq. 4.1)."""
    return phi * M_r / 1.4


def jacking_estimate(needed: Num, loss: Num) -> Num:
    return needed / (1 - loss)


def _rows(*rows: tuple[str, Num, str]) -> tuple[tuple[str, float, str], ...]:
    return tuple((name, scalar(value) / SIZES.get(unit, 1.0), unit) for name, value, unit in rows)


def _chart(
    across: str, up: str, curve: Callable[[float], tuple[Array, Array]], area: Num, demand: Num
) -> Chart:
    """`curve` takes the area of the concrete that stiffens the bars."""
    plain, stiffened = (
        tuple(zip((x / SIZES[across]).tolist(), (y / SIZES[up]).tolist(), strict=True))
        for x, y in (curve(0.0), curve(scalar(area)))
    )
    return Chart(across, up, plain, stiffened, scalar(demand) / SIZES[up])


def _prestress(force: tendons.Prestress, times: int = 1) -> list[tuple[str, Num, str]]:
    return [
        ("At the jack", times * force.P_0, "kN"),
        ("Before release", times * force.P_a, "kN"),
        ("After release", times * force.P_1, "kN"),
        ("At the end of the service life", times * force.P_inf, "kN"),
        ("Lost in all", 1 - force.P_inf / force.P_0, "%"),
    ]


def of_tie(tie: Tie, whole: ControlSections, bars: Bars) -> Iterator[FurtherFigures]:
    sections = whole.take(np.array([0]))
    force, area = tie.prestress(sections, bars), 2 * scalar(bars.area)
    if bars.are_tendons:
        yield FurtherFigures("Prestress", "Of the whole tie.", _rows(*_prestress(force, 2)))
    curve = partial(
        curves.force_strain,
        tie.materials,
        scalar(sections.properties.A),
        area * bars.product.modulus,
        2 * scalar(force.P_inf),
        area * tendons.design_stress(tie.materials, bars),
    )
    chart = _chart("‰", "kN", curve, 2 * ties.embedding_area(sections, bars), sections.forces("uls").N)
    yield FurtherFigures(
        "Force and strain of the tie", "Design values. Tension stiffening adds no strength.", chart=chart
    )


@dataclass(frozen=True)
class Beam:
    flexure: Flexure
    deflection: SpanDeflection

    def figures(
        self, whole: Mapping[Face, ControlSections], bars_at: BarsByFace, span: DeflectedSpan
    ) -> Iterator[FurtherFigures]:
        """At the section that curves most, in bending alone."""
        materials, stressing = self.flexure.materials, self.deflection.tendons
        sections, bars = deflection.critical(whole[span.face], span), bars_at[span.face]
        if bars.are_tendons:
            layers = stressing.layers(sections, bars, stressing.in_beam(sections, bars).P_inf)
        else:
            layers = states.layers_of(sections, bars, materials.f_fud(bars.product))
        failure, x = states.at_failure(sections.outline, materials, layers), scalar(sections.x)
        if not np.isfinite(failure.moment).all():
            return
        if bars.are_tendons:
            yield from self._tendons(sections, bars, failure, x)
        else:
            yield self._steel(sections, bars, failure, x)
            yield self._aged(whole[span.face], bars, span, layers, failure, x)
        curve = partial(
            curves.moment_curvature, sections.outline, materials, layers, sections.h - bars.centre
        )
        chart = _chart("1/km", "kNm", curve, ties.embedding_area(sections, bars), sections.forces("uls").M)
        note = say("nbr-curve", x=x)
        yield FurtherFigures("Moment and curvature", note, chart=chart)

    def _steel(
        self, sections: ControlSections, bars: Bars, failure: states.Failure, x: float
    ) -> FurtherFigures:
        materials, outline, d = self.flexure.materials, sections.outline, sections.h - bars.centre
        least = clauses.least_moment(f_ctm=materials.f_ctm, W=sections.properties.W)
        M_d = scalar(np.maximum(sections.forces("uls").M, least))
        rows = _rows(
            ("Moment to design for", M_d, "kNm"),
            ("FRP: area", bars.area, "mm²"),
            ("FRP: strength", failure.moment, "kNm"),
            ("Steel: area that the moment needs", steel.area_needed(outline, materials, M_d, d), "mm²"),
            ("Steel: strength with the FRP's area", steel.strength(outline, materials, bars.area, d), "kNm"),
            (
                "Steel: greatest moment of a ductile section",
                steel.strength(outline, materials, steel.greatest_area(outline, materials, d), d),
                "kNm",
            ),
        )
        note = say("nbr-steel-bars", x=x, strength=steel.BAR_GRADE)
        return FurtherFigures("Comparison with steel", note, rows)

    def _tendons(
        self, sections: ControlSections, bars: Bars, failure: states.Failure, x: float
    ) -> Iterator[FurtherFigures]:
        materials, stressing, section = self.flexure.materials, self.deflection.tendons, sections.properties
        force, e = stressing.in_beam(sections, bars), tendons.eccentricity(sections, bars)
        M_apc, M_fc = (sections.forces(name).M for name in ("quasi-permanent", "frequent"))
        closed, uncracked = (
            np.maximum(clauses.force_needed(M=M, sigma=sigma, A=section.A, W=section.W, e=e), 0.0)
            for M, sigma in ((M_apc, 0.0), (M_fc, flexure.shape_factor(sections) * materials.f_ctk))
        )
        soffit = clauses.face_stress(M=M_apc, P=force.P_inf, A=section.A, W=section.W, e=e)
        rows = _rows(
            ("Eccentricity", e, "mm"),
            *_prestress(force),
            ("Needed against decompression", closed, "kN"),
            ("Needed against cracking", uncracked, "kN"),
            (
                "Needed at the jack, at this loss",
                jacking_estimate(np.maximum(closed, uncracked), 1 - force.P_inf / force.P_0),
                "kN",
            ),
            ("Tension at the soffit, quasi-permanent load", soffit, "MPa"),
        )
        yield FurtherFigures("Prestress", say("nbr-figures-at", x=x), rows)
        strands = steel.strands(force.P_0)
        left = stressing.in_beam(sections, bars, strands).P_inf
        theirs = steel.strands_at_failure(
            sections.outline, materials, strands.area, section.h - bars.centre, left
        )
        rows = _rows(
            ("FRP: area", bars.area, "mm²"),
            ("FRP: final prestress", force.P_inf, "kN"),
            ("FRP: strength", failure.moment, "kNm"),
            ("Steel: area", strands.area, "mm²"),
            ("Steel: final prestress", left, "kN"),
            ("Steel: strength", theirs.moment, "kNm"),
        )
        yield FurtherFigures(
            "Comparison with steel", say("nbr-steel-strands", x=x, strength=steel.STRAND_GRADE), rows
        )

    def _aged(
        self,
        whole: ControlSections,
        bars: Bars,
        span: DeflectedSpan,
        layers: list[Layer],
        failure: states.Failure,
        x: float,
    ) -> FurtherFigures:
        materials, time, product = self.flexure.materials, self.deflection.tendons.ageing, bars.product
        sections = deflection.critical(whole, span)
        outline, d, f_fud = sections.outline, sections.h - bars.centre, materials.f_fud(product)
        fresh = states.elastic(outline, materials.E_cs, layers=states.layers_of(sections, bars))
        stress = np.maximum(self.flexure.stress(sections, bars, fresh, "quasi-permanent"), 1.0)
        creep, slack, E_f = time.creep(), time.slack(), scalar(time.bar_modulus(product.modulus, stress))
        E_c, crept = materials.E_cs / (1 + creep), replace(bars, product=replace(product, modulus=E_f))
        cracked, uncracked = (
            states.elastic(outline, E_c, states.layers_of(sections, crept), cracked=state)
            for state in (True, False)
        )
        M, M_cr = (
            np.maximum(sections.forces("characteristic").M, 1.0),
            flexure.cracking_moment(sections, materials.f_ctm),
        )
        inertia = clauses.branson(M=M, M_cr=M_cr, I_g=uncracked.inertia, I_cr=cracked.inertia, beta_d=1.0)
        sag = (
            self.deflection.of_gross(whole, None, span, "quasi-permanent")
            * (1 + creep)
            * sections.properties.I
            / inertia
        )
        width = self.flexure.crack_width(sections, crept, cracked) * self.flexure.has_cracked(sections)
        aged = ageing.aged_failure(outline, materials, layers, creep, E_f, slack)
        A_b = states.balanced_force(outline, materials.block, d, f_fud / product.modulus) / f_fud
        phi = np.clip(0.3 + 0.25 * bars.area / A_b, 0.55, 0.65)
        rows = _rows(
            ("Creep coefficient of the concrete", creep, ""),
            ("Shrinkage", time.shrinkage(), "‰"),
            ("Effective modulus of the concrete", E_c, "MPa"),
            ("Effective modulus of the bars", E_f, "MPa"),
            ("Deflection", sag, "mm"),
            ("Crack width", width, "mm"),
            ("Balanced area, new", A_b, "mm²"),
            (
                "Balanced area, aged",
                ageing.aged_balance(outline, materials, d, f_fud / E_f, creep, slack) / f_fud,
                "mm²",
            ),
            ("Strength, new", failure.moment, "kNm"),
            ("Strength, aged", aged.moment, "kNm"),
            ("Service moment with ACI's φ as well, new", service_moment(failure.moment, phi), "kNm"),
        )
        doubts = {
            "the bars would rupture before the concrete crushes": (aged.governing >= 0) & ~failure.ruptures,
            "the strength falls below the demand": aged.moment
            < np.minimum(sections.forces("uls").M, failure.moment),
            "the deflection passes its limit": sag > span.length / self.deflection.ratio,
            "the cracks pass their limit": width > self.flexure.crack_limit,
        }
        title = say("nbr-aged-title", years=time.age / 365)
        found = [text for text, holds in doubts.items() if np.all(holds)]
        warning = say("nbr-aged-warning", title=title, found=found) if found else ""
        note = say("nbr-aged", x=x)
        return FurtherFigures(title, note, rows, warning=warning)
