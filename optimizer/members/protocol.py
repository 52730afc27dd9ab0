"""What a kind of member supplies. Assessing, ranking, pricing, batches and reports ask for nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from typing import ClassVar, NamedTuple

from optimizer.checks.verdicts import Verdicts
from optimizer.codes.protocol.code import Code
from optimizer.messages import Text
from optimizer.model.anchoring import SpecialistAnchor
from optimizer.model.arrays import Array
from optimizer.model.conditions import Condition, ConditionId, conditions_of, of_corners, unaccepted
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.model.results.findings import Assessment, CheckResult, Envelope, NotChecked, Rating
from optimizer.model.results.further_figures import FurtherFigures
from optimizer.model.results.interaction import Interaction
from optimizer.model.results.stages import Stages
from optimizer.model.scenario import Scenario
from optimizer.search.candidates import Candidates, Need
from optimizer.search.ranking import Ranking, needs
from optimizer.search.terms import Terms


class Notes(NamedTuple):
    """What a result rests on. `advice` holds the checks that warn and never reject."""

    warnings: tuple[Text, ...]
    assumptions: tuple[Text, ...]
    advice: tuple[CheckResult, ...] = ()
    further_figures: tuple[FurtherFigures, ...] = ()


class PreparedMember(ABC):
    """One scenario with its control sections and forces worked out. Each kind of member is a subclass."""

    stands_bare: ClassVar[bool] = True
    """Whether it carries load without the parts of a design, and so can be assessed."""
    has_trials: ClassVar[bool] = False
    """Whether Optuna can search it."""

    scenario: Scenario
    code: Code
    x: Array
    """The positions of the control sections."""

    @abstractmethod
    def __init__(self, scenario: Scenario, parts: Sequence[Part] = ()) -> None:
        """`parts` are those of a design to be checked, which may need control sections of their own."""

    @abstractmethod
    def envelopes(self) -> Mapping[str, Envelope]:
        """The factored forces, and those of the permanent load, the variable load and the traffic."""

    @abstractmethod
    def assess(self) -> Assessment:
        """Check and rate the member as it stands, with no parts."""

    @abstractmethod
    def check(self, parts: Sequence[Part]) -> Verdicts:
        """The only judge of whether a design is feasible."""

    @abstractmethod
    def ratings(self, parts: Sequence[Part]) -> tuple[Rating, ...]: ...

    @abstractmethod
    def load_share(self, parts: Sequence[Part]) -> float:
        """The share of the traffic or variable load under which every check passes."""

    @abstractmethod
    def search(self, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False) -> Candidates:
        """`every_product` changes no result. It says that each one's best will be asked for, so no bound can help."""

    @abstractmethod
    def notes(self, parts: Sequence[Part]) -> Notes:
        """The warnings and assumptions that go with the best design, which has these parts."""

    @abstractmethod
    def not_checked(self, parts: Sequence[Part]) -> tuple[NotChecked, ...]:
        """What no check covers. `parts` are those of every design that is shown."""

    @property
    def trust(self) -> str:
        """How far the code's rules for this kind of member were checked against their source."""
        return self.code.trust

    def ranking(
        self, top: int = 1, *, exhaustive: bool = False, jobs: int = 1, every_product: bool = False
    ) -> Ranking:
        """The `top` designs. Where standard practice has none, they are those of the free search.

        Where neither has any, it is the search whose nearest attempt is the less overloaded, to a hundredth.
        """
        space = self.scenario.space
        ranking = Ranking(
            self.search(exhaustive=exhaustive, jobs=jobs, every_product=every_product), space, top
        )
        if ranking.designs or not space.is_standard or self.incurable():
            return ranking
        free = replace(self.scenario, space=replace(space, practice="free"))
        freed = type(self)(free).ranking(top, exhaustive=exhaustive, jobs=jobs, every_product=every_product)

        def overload(tried: Ranking) -> float:
            return round(max(check.utilisation for check in self.check(tried.found.nearest()).results()), 2)

        return freed if freed.designs else min(ranking, freed, key=overload)

    def offers(self, products: Set[Product], terms: Terms) -> Iterator[Need]:
        """Of these products at least, each searched in full."""
        return needs(self.search(every_product=True), terms)

    def bare_checks(self) -> tuple[CheckResult, ...]:
        """The checks of `assess`, without its ratings and working."""
        return self.check(()).results()

    def incurable(self, *, working: bool = False) -> tuple[CheckResult, ...]:
        """The failed checks that no design can cure."""
        return ()

    def departures(self, parts: Sequence[Part]) -> tuple[Text, ...]:
        """The ways in which the layout of these parts departs from standard practice."""
        return ()

    def conditions(self, parts: Sequence[Part]) -> tuple[Condition, ...]:
        return *of_corners(self.scenario.member, parts), *conditions_of(parts, self.departures(parts))

    def unaccepted(self, parts: Sequence[Part]) -> set[ConditionId]:
        """The conditions of these parts that the scenario has not accepted."""
        space = self.scenario.space
        layout: set[ConditionId] = {"non-standard"} if space.is_standard and self.departures(parts) else set()
        return layout.union(unaccepted(space, parts))

    def specialist_anchors(self, part: Part, parts: Sequence[Part]) -> tuple[SpecialistAnchor, ...]:
        """The anchors of one part of a design that the program does not design."""
        return ()

    def attempt_warnings(self, parts: Sequence[Part]) -> tuple[Text, ...]:
        """What must be said of the nearest attempt, where no design passes."""
        return ()

    def beyond_space(self, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
        """The limits of the search that these parts exceed, as failed checks. A given design need not keep to them."""
        return ()

    def load_history(self, parts: Sequence[Part]) -> Stages | None:
        """The stages of the design's weakest section, for the report."""
        return None

    def interaction(self, parts: Sequence[Part]) -> Interaction | None:
        """The strength under axial force and bending, before and after, for the report."""
        return None
