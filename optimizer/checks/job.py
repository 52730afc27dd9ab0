"""A scenario made ready for checking: its code, stations, sections and forces."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from optimizer.checks.stations import Stations, lay_out
from optimizer.codes import CODES, fit
from optimizer.codes.combinations import UNFACTORED, Forces, combine
from optimizer.codes.protocol import End, Outcome
from optimizer.codes.sites import Sites, sections
from optimizer.mechanics.actions import Action, Loading
from optimizer.model.arrays import Array
from optimizer.model.design import TENSION_FACES, Face, Layouts, Role
from optimizer.model.member import BarGroup
from optimizer.model.product import Product
from optimizer.model.results import Envelope
from optimizer.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Probe:
    """One check function, bound to its layouts, and the stations to run it on."""

    run: Callable[[Sites], Iterable[Outcome]]
    sites: Sites

    def outcomes(self) -> list[Outcome]:
        with np.errstate(all="ignore"):
            return list(self.run(self.sites))


@dataclass(frozen=True, eq=False)
class Span:
    """A span for deflection: `weights` (points × cells) turn each cell's curvature into deflections at `x`."""

    face: Face
    length: float
    x: Array
    cells: Array
    weights: Array


class Job:
    """`ends` are positions that need a station besides the usual ones: those of a design to be checked."""

    def __init__(self, scenario: Scenario, ends: Iterable[float] = ()) -> None:
        self.scenario = scenario
        self.member = scenario.member
        self.code = CODES[scenario.code](scenario)
        self.checks = self.code.checks()
        self._combinations = {**UNFACTORED, **self.code.combinations()}
        self._loading = Loading(scenario, self.code.near_support)
        self.rated_loads: tuple[str | None, ...] = tuple(v.name for v in scenario.vehicles) or (None,)
        self.scales = dict.fromkeys(self.rated_loads, scenario.target_rating)

        stations = lay_out(scenario, self._bar_kinks())
        actions = self._actions(stations.x, stations.side)
        peaks = _peaks(stations, combine(actions, self._combinations, self.scales)["uls"].envelope())
        self.stations = stations.with_positions([*peaks, *ends])
        self._all_actions = self._extended(actions, stations)

        x, side = self.stations.x, self.stations.side
        bar_share = np.array([self._developed(bar, x) for bar in self.member.bars])
        stirrup_share = np.ones((len(self.member.stirrups), len(x)))
        self._sections = {
            face: sections(self.member, face, x, side, bar_share, stirrup_share) for face in TENSION_FACES
        }
        self._load()

    def scaled(self, scales: Mapping[str | None, float]) -> "Job":
        """The same job with the vehicles, or the variable load, multiplied by other factors."""
        other = copy(self)
        other.scales = dict(scales)
        other._load()
        return other

    def combined_by_code(self) -> Forces:
        """The factored forces that the code gives, setting aside any that the scenario gives directly."""
        return combine([a for a in self._all_actions if a.kind != "uls"], self._combinations, {})["uls"]

    def _load(self) -> None:
        self.forces = combine(self._all_actions, self._combinations, self.scales)
        x, side = self.stations.x, self.stations.side
        views = {"soffit": self.forces, "top": {name: f.upside_down() for name, f in self.forces.items()}}
        self.sites = {
            face: Sites(
                self.member,
                face,
                x,
                side,
                self._sections[face],
                views[face],
                np.arange(len(x)),
                partial(self._traffic_steps, face),
            )
            for face in TENSION_FACES
        }
        axial = any(case.any() for case in self.forces["uls"].axial_cases)
        stretched = {face: views[face]["uls"].M > 0 for face in self.code.tension_faces()}
        self.faces = tuple(
            face for face, mask in stretched.items() if axial or mask.any() or face == "soffit"
        )
        # Shear is checked with each face that can be in tension; a station with no moment follows its neighbours.
        unbent = ~np.any(list(stretched.values()), axis=0)
        beside = {face: np.convolve(mask, np.ones(3), "same") > 0 for face, mask in stretched.items()}
        self._in_shear = {face: stretched[face] | (unbent & beside[face]) for face in stretched}
        self._in_shear["soffit"] |= ~np.any(list(self._in_shear.values()), axis=0)

    def _traffic_steps(self, face: Face, distance: Array) -> list[Array]:
        steps = self._loading.moment_steps(self.stations.x, self.stations.side, distance, face == "top")
        turn = -1 if face == "top" else 1
        pairs = zip(self.scenario.vehicles, steps, strict=True)
        return [turn * self.scales.get(vehicle.name, 1.0) * moments for vehicle, moments in pairs]

    @property
    def roles(self) -> list[tuple[Role, Face]]:
        """Flexure on each face that can be in tension, then shear."""
        flexure: list[tuple[Role, Face]] = [("flexure", face) for face in self.faces]
        return [*flexure, ("shear", "sides")]

    def cells(self, role: Role) -> Array:
        """The cells in which a role is checked. There is no shear check over a support."""
        everywhere = np.arange(len(self.stations.middles))
        return everywhere if role == "flexure" else everywhere[self.stations.clear_of_supports]

    def views(self, role: Role, face: Face, stations: Array) -> list[Sites]:
        """The stations as a role's checks see them. Shear takes no notice of `face`."""
        if role == "flexure":
            return [self.sites[face].take(stations)]
        chosen = {tension: stations[mask[stations]] for tension, mask in self._in_shear.items()}
        return [self.sites[tension].take(some) for tension, some in chosen.items() if len(some)]

    def section_probes(self, role: Role, face: Face, frp: Layouts | None, stations: Array) -> Iterator[Probe]:
        for sites in self.views(role, face, stations):
            for check in self.checks.section.get(role, ()):
                yield Probe(partial(_on, check, (frp,)), sites)
            if frp is not None:
                yield Probe(partial(fit.fit, self.code.detailing, frp=frp, role=role), sites)

    def advice_probes(self, role: Role, face: Face, frp: Layouts | None, stations: Array) -> Iterator[Probe]:
        for sites in self.views(role, face, stations):
            yield from (
                Probe(partial(_on, check, (frp,)), sites) for check in self.checks.advice.get(role, ())
            )

    def end_probes(self, frp: Layouts, end: End, positions: Array) -> Iterator[Probe]:
        sites = self.sites[frp.face].take(self.stations.inside(positions, end.inward))
        return (Probe(partial(_on, check, (frp, end)), sites) for check in self.checks.end)

    def bare_probes(self) -> Iterator[Probe]:
        """The checks that hold whatever FRP is added."""
        for role, checks in self.checks.bare.items():
            stations = self.stations.bounding(self.cells(role))
            for face in self.faces if role == "flexure" else self.faces[:1]:
                yield from (
                    Probe(check, sites) for sites in self.views(role, face, stations) for check in checks
                )

    def excluded(self, product: Product, role: Role, face: Face, anchored: bool = False) -> str | None:
        """Why this use of a product earns nothing, whatever its size; None where it may."""
        return fit.unbuildable(self.member, product, role, face) or self.code.uncovered(
            product, role, face, anchored
        )

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """Weights by virtual work: a unit load on the span as a simple beam, or on a cantilever's tip."""
        x, nodes, found = self.stations.middles, self.member.nodes, []
        for index, (left, right) in enumerate(pairwise(nodes)):
            free_left = index == 0 and self.member.ends[0] == "free"
            face: Face = "soffit"
            if free_left or (right == nodes[-1] and self.member.ends[1] == "free"):
                tip, root, behind = (left, right, index + 2) if free_left else (right, left, index - 1)
                face, points = "top", np.array([tip])
                corners = {tip: 0.0, root: right - left} | (
                    {nodes[behind]: 0.0} if 0 <= behind < len(nodes) else {}
                )
                at, size = np.array(sorted(corners.items())).T
                moment = np.interp(x, at, size, left=0.0, right=0.0)[None]
            else:
                points = left + (right - left) * np.linspace(0.3, 0.7, 9)
                peaks = (points - left) * (right - points) / (right - left)
                moment = np.array(
                    [np.interp(x, (left, p, right), (0, m, 0)) for p, m in zip(points, peaks, strict=True)]
                )
            cells = np.flatnonzero(moment[0] > 0)
            found.append(Span(face, right - left, points, cells, (moment * self.stations.widths)[:, cells]))
        return tuple(found)

    def _actions(self, x: Array, side: Array) -> list[Action]:
        actions = self._loading.actions(x, side)
        return actions + self.code.further_actions(actions)

    def _extended(self, actions: list[Action], known: Stations) -> list[Action]:
        """The actions at all stations, from those at the `known` ones."""
        old = np.isin(self.stations.x, known.x)
        if old.all():
            return actions
        order = np.argsort(np.concatenate([np.flatnonzero(old), np.flatnonzero(~old)]))
        more = self._actions(self.stations.x[~old], self.stations.side[~old])
        return [
            replace(
                a,
                upper=np.hstack([a.upper, b.upper])[:, order],
                lower=np.hstack([a.lower, b.lower])[:, order],
            )
            for a, b in zip(actions, more, strict=True)
        ]

    def _build_up(self, bar: BarGroup) -> Iterator[tuple[float, float]]:
        """For each physical end: where the bar starts to count, and where it counts fully."""
        idle, developed = self.code.bar_development(bar)
        for end, inward in ((bar.start, 1), (bar.end, -1)):
            if end is not None:
                # A bar that runs into an outer support is not cut off in a zone of tension.
                line, width = self.member.supports[0 if inward > 0 else -1]
                at_support = line in (0.0, self.member.length) and abs(end - line) <= width / 2 + 1.0
                start = 0.0 if at_support else idle
                full = max(bar.development_length or developed, 1.1 * start)
                yield end + inward * start, end + inward * full

    def _bar_kinks(self) -> list[float]:
        return [x for bar in self.member.bars for start, full in self._build_up(bar) for x in (start, full)]

    def _developed(self, bar: BarGroup, x: Array) -> Array:
        share = np.ones_like(x)
        for start, full in self._build_up(bar):
            share = np.minimum(share, np.clip((x - start) / (full - start), 0.0, 1.0))
        return np.where(share < 1e-9, 0.0, share)


def _on(
    check: Callable[..., Iterable[Outcome]], arguments: Sequence[object], sites: Sites
) -> Iterable[Outcome]:
    return check(sites, *arguments)


def _peaks(stations: Stations, envelope: Envelope) -> Iterator[float]:
    """Where the moment peaks between stations, from a parabola through the three nearest."""
    x = stations.x
    for moment in (envelope.M_max, -envelope.M_min):
        before, here, after = moment[:-2], moment[1:-1], moment[2:]
        apart = (x[1:-1] > x[:-2]) & (x[2:] > x[1:-1])
        for k in np.flatnonzero(apart & (here > 0) & (here >= before) & (here >= after)) + 1:
            rise, fall = np.diff(moment[k - 1 : k + 2]) / np.diff(x[k - 1 : k + 2])
            if rise > fall:
                peak = (x[k - 1] + x[k]) / 2 + (x[k + 1] - x[k - 1]) / 2 * rise / (rise - fall)
                if abs(peak - x[k]) > 1.0:
                    yield round(float(peak), 3)
