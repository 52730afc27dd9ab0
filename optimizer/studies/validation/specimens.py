"""Loads a laboratory specimen until the checker says that it fails."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from optimizer.codes import CODES
from optimizer.codes.best_estimate.clauses import nsm_debonding_strain
from optimizer.codes.best_estimate.code import Mean
from optimizer.codes.best_estimate.flexure import with_frp_bars
from optimizer.codes.clause import scalar
from optimizer.codes.protocol.checks import End, Outcome
from optimizer.codes.protocol.new_member import NewMemberCode
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.mechanics.laws import Layer
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import say
from optimizer.model.arrays import Num
from optimizer.model.design import Layouts, Role
from optimizer.model.laboratory import BarBeam, Beam, Joint, Prediction, Specimen
from optimizer.model.loads import Load
from optimizer.model.member import Concrete, Member, Section
from optimizer.model.scenario import RuleValue, Scenario

_PRECISION = 1e-6
_NUDGE = 0.999


@dataclass(frozen=True)
class Model:
    """A code, with or without its resistance factors. Load factors never enter."""

    code: str
    factored: bool
    title: str

    def scenario(self, member: Member, loads: tuple[Load, ...] = (), **wanted: float) -> Scenario:
        """Of the `wanted` rules, those that the code has are set."""
        known = CODES[self.code].rules
        rules: dict[str, RuleValue] = {name: value for name, value in wanted.items() if name in known}
        if not self.factored:
            rules |= {name: 1.0 for name in known if name.startswith("gamma_") or name == "k_tc"}
        return Scenario(
            name="test", code=self.code, member=member, loads=loads, rules=rules, factored=self.factored
        )


BEST = Model(Mean.name, False, "Best estimate, not for design")
MODELS = {"best": BEST, Mean.name: BEST} | {
    name + suffix: Model(name, factored, f"{code.title}: {kind}")
    for name, code in CODES.items()
    for suffix, factored, kind in (
        ("", True, "design values"),
        ("-mean", False, "mean strengths, no factors"),
    )
    if code is not Mean and not code.rates_bridges
}


def predict(specimen: Specimen, model: Model) -> Prediction:
    if isinstance(specimen, BarBeam):
        return _bar_beam(specimen, model)
    # With its factors taken out, a code covers no more than it does in design.
    code, frp = CODES[model.code](replace(model, factored=True).scenario(specimen.member)), specimen.frp
    if reason := code.uncovered(frp.product, _role(specimen), frp.face, False):
        return Prediction(None, note=str(reason))
    if frp.system and code.service is None:
        return Prediction(None, note="the code does not cover prestressed FRP")
    return _beam(specimen, model) if isinstance(specimen, Beam) else _joint(specimen, model)


def bare_moment(beam: Beam) -> float:
    """The best estimate of the beam without its FRP."""
    return scalar(_outcomes(_analysis(beam, BEST), beam, None)[0].capacity)


def _joint(joint: Joint, model: Model) -> Prediction:
    measured = {"adhesive_tensile_strength": joint.adhesive_strength} if joint.adhesive_strength else {}
    code, frp = CODES[model.code](model.scenario(joint.member, (), **measured)), joint.frp
    assert isinstance(code, StrengtheningCode)
    if (force := _pull_out(code, joint) if frp.is_nsm else code.anchored_force(frp, joint.length)) is None:
        return Prediction(None, note=say("unpredicted-bond-length"))
    rupture = frp.product.strength * frp.product.area
    return Prediction(min(scalar(force), rupture), "DB" if scalar(force) < rupture else "FR")


def _pull_out(code: StrengtheningCode, joint: Joint) -> Num:
    """The best estimate knows only a long bond. A code with only a development length gains force evenly."""
    frp, strip = joint.frp, joint.frp.product
    if isinstance(code, Mean):
        f_c, E_f, A_f = joint.member.concrete.strength, strip.modulus, strip.area
        return (
            E_f * A_f * nsm_debonding_strain(f_c=f_c, E_f=E_f, A_f=A_f, b_f=strip.width, t_f=strip.thickness)
        )
    if np.isfinite(force := code.nsm_anchored_force(frp, joint.length, "bond")).all():
        return force
    developed = code.clamp_demand(frp)  # the strip's whole force
    return developed * np.minimum(joint.length / code.development_length(frp), 1.0)


def _bar_beam(beam: BarBeam, model: Model) -> Prediction:
    if model is not BEST:
        depth = beam.bars.depth
        member = Member(
            (depth,), Section("rectangle", beam.width, depth), Concrete(beam.concrete_strength), ()
        )
        if not issubclass(code := CODES[model.code], NewMemberCode):
            return Prediction(None, note=say("unpredicted-frp-bars"))
        moment, ruptures = code(model.scenario(member)).section_strength(beam.bars)
        return Prediction(moment, "FR" if ruptures else "CC")
    bars, upper = beam.bars, beam.compression_bars
    layers = [Layer(bars.area, bars.depth, bars.modulus, strain_limit=bars.yield_strength / bars.modulus)]
    if upper:
        layers.append(Layer(upper.area, upper.depth, upper.modulus, upper.yield_strength))
    state = with_frp_bars(beam.width, beam.concrete_strength, layers)
    return Prediction(scalar(state.moment), "FR" if state.governing == 0 else "CC")


def _role(specimen: Beam | Joint) -> Role:
    return "flexure" if specimen.frp.face == "soffit" else "shear"


def _analysis(beam: Beam, model: Model) -> BeamAnalysis:
    """Under a load far below failure."""
    member, a = beam.member, beam.shear_span
    force = 1e-3 * member.concrete.strength * member.section.width * member.section.height**2 / a
    loads = tuple(Load(kind="variable", point=force, at=at) for at in (a, member.length - a))
    return BeamAnalysis(model.scenario(member, loads, end_distance=beam.end_distance), [beam.end_distance])


def _outcomes(
    analysis: BeamAnalysis, beam: Beam, frp: Layouts | None, whole_span: bool = False
) -> list[Outcome]:
    """The strength checks just outside the left load, or all along the left shear span."""
    stations = np.arange(analysis.stations.first[analysis.stations.index_of(beam.shear_span)] + 1)
    checks = analysis.section_checks(
        _role(beam), beam.frp.face, frp, stations if whole_span else stations[-1:]
    )
    return [outcome for check in checks for outcome in check.outcomes() if outcome.limit.kind == "strength"]


def _beam(beam: Beam, model: Model) -> Prediction:
    first, frp, role = _analysis(beam, model), beam.frp, _role(beam)

    @cache
    def loaded(scale: float) -> tuple[BeamAnalysis, Outcome]:
        analysis = first if scale == 1 else first.scaled({None: scale})
        return analysis, max(
            _outcomes(analysis, beam, frp, whole_span=True), key=lambda o: o.utilisation.max()
        )

    def used(scale: float) -> float:
        return float(loaded(scale)[1].utilisation.max())

    if used(1.0) > 1:
        return Prediction(None, note=say("unpredicted-section", check=loaded(1.0)[1].limit.id))
    analysis, governing = loaded(_failure_scale(used))
    forces, force = analysis.forces["uls"], _frp_force(analysis, beam, frp)
    mode = "IC" if governing.limit.id == "crack-bond" else _mode(analysis, beam, force)
    if role == "shear":
        return Prediction(float(forces.V[0]), mode, frp_share=_shear_share(analysis, beam, force))
    moment = float(forces.M.max())
    at_end = None if model is BEST or frp.is_nsm else _with_end_check(analysis, beam, moment)
    return Prediction(moment, mode, with_end_check=at_end)


def _failure_scale(used: Callable[[float], float]) -> float:
    """Most checks are linear in the load, so that the first step lands on the answer."""
    low, high = 1.0, 1 / used(1.0)
    if abs(used(high) - 1) < _PRECISION:
        return high
    from scipy.optimize import brentq

    while used(high) < 1:
        low, high = high, 2 * high
    return float(brentq(lambda scale: min(used(scale), 10.0) - 1, low, high, rtol=_PRECISION))


def _frp_force(analysis: BeamAnalysis, beam: Beam, frp: Layouts) -> float:
    return next(scalar(o.frp_force) for o in _outcomes(analysis, beam, frp) if o.frp_force is not None)


def _shear_share(analysis: BeamAnalysis, beam: Beam, force: float) -> float:
    """Where the code's figure lacks its factors, the design share is what the whole resistance gains."""
    if not analysis.code.nominal_shear_share:
        return force
    strengthened, bare = (scalar(_outcomes(analysis, beam, frp)[0].capacity) for frp in (beam.frp, None))
    return strengthened - bare


def _mode(analysis: BeamAnalysis, beam: Beam, force: float) -> str:
    """What limits the FRP, found by asking the checker, so that no code has to say.

    Rupture governs if a weaker FRP would carry less, and debonding if weaker bond would: that of a thicker FRP
    of the same area.
    """
    frp, product = beam.frp, beam.frp.product
    weaker = replace(
        product, strength=_NUDGE * product.strength, rupture_strain=_NUDGE * product.rupture_strain
    )
    thicker = replace(
        frp,
        product=replace(product, thickness=product.thickness / _NUDGE),
        width=_NUDGE * frp.width,
        gap=frp.gap + (1 - _NUDGE) * frp.width,
    )
    if frp.is_nsm:  # a stouter strip of the same area
        stouter = replace(thicker.product, width=_NUDGE * product.width)
        thicker = replace(frp, product=stouter)
    flexure = _role(beam) == "flexure"
    for mode, other in (("FR", replace(frp, product=weaker)), ("IC" if flexure else "DB", thicker)):
        if abs(_frp_force(analysis, beam, other) - force) > 1e-7 * force:
            return mode
    return "CC" if flexure else "limit"


def _with_end_check(analysis: BeamAnalysis, beam: Beam, moment: float) -> float | None:
    """What the code's limit on the shear at an unclamped end leaves of the moment; None if it has no such limit."""
    checks = analysis.end_checks(
        beam.frp, End(1, "bond"), np.array([analysis.stations.index_of(beam.end_distance)])
    )
    used = [scalar(o.utilisation) for check in checks for o in check.outcomes() if o.limit.id == "end-shear"]
    if not used:
        return None
    return moment if beam.anchored else moment / max(1.0, *used)
