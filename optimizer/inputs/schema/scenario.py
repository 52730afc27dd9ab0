"""The keys of a scenario file. Values come out in N, mm and MPa; what depends on another key is checked later."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from optimizer.inputs.schema import value_types as v
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.column import ColumnKeys, CornerRadius, EndMoments
from optimizer.inputs.schema.costs import CatalogKeys, CostKeys
from optimizer.inputs.schema.deck import DeckKeys, RatingKeys, WhichGirder
from optimizer.inputs.schema.demands import DemandKeys
from optimizer.inputs.schema.options import OptionKeys
from optimizer.inputs.schema.value_types import Keyword, OneOrMore
from optimizer.model.design import Anchorage, Face, Role, Tensioning
from optimizer.model.market.product import Technique
from optimizer.model.member import EndCondition, Exposure, Shape
from optimizer.model.precast import GirderType
from optimizer.model.scenario import Practice

FORMAT = 1
Rises = Annotated[Literal["left", "right"], Keyword]
SIGNS = {"left": 1, "right": -1, None: 0}
"""The sign of the shear that steel or fibres serve, by the way that they rise."""
_SOME = Field(min_length=1)


def _left_to_reader() -> Any:
    """For a length that only some kinds of member need. Where it is left out it is 0, and their readers ask for it.

    Each key needs a field of its own, as older releases of pydantic add the key's validators to it.
    """
    return Field(default_factory=float)


class MemberKeys(Keys):
    spans: Annotated[list[v.SpanLength], OneOrMore, Field(min_length=1, max_length=40)]
    ends: Annotated[list[Annotated[EndCondition, Keyword]], Field(min_length=2, max_length=2)] = [
        "pinned",
        "pinned",
    ]
    support_widths: Annotated[list[v.Clearance], OneOrMore] = []
    monolithic: StrictBool = False
    add_self_weight: StrictBool = True
    end_distance: Annotated[float, v.between("length", 20, 1000, "mm")] | None = None
    quantity: Annotated[int, Field(strict=True, ge=1, le=100_000)] = 1


class CornerKeys(Keys):
    depth: v.Clearance
    width: v.Size


class SectionKeys(Keys):
    shape: Annotated[Shape, Keyword]
    width: v.Size | None = None
    height: v.Size = _left_to_reader()
    diameter: v.Size | None = None
    corner_radius: CornerRadius | None = None
    flange_width: v.Size | None = None
    flange_thickness: v.Size | None = None
    web_top_width: v.Size | None = None
    type: Annotated[GirderType, BeforeValidator(lambda name: str(name).strip().upper())] | None = None
    haunch: Annotated[float, v.between("length", 0, 300, "mm")] | None = None
    profile: Annotated[list[CornerKeys], Field(min_length=2, max_length=20)] | None = None
    cover: v.Cover | None = None
    cover_to_bars: v.Cover | None = None


class HaunchKeys(Keys):
    start: v.Position
    end: v.Position
    start_height: v.Size | None = None
    end_height: v.Size | None = None


class ConcreteKeys(Keys):
    strength: Annotated[float, v.between("stress", 5, 90, "MPa")] | None = None
    cube_strength: v.CubeStrength | None = None
    cores: Annotated[list[v.CubeStrength], Field(min_length=3, max_length=200)] | None = None
    core_slenderness: Annotated[float, v.between("ratio", 1, 2)] | None = None
    tensile_strength: v.TensileStrength | None = None
    pull_off_strength: v.TensileStrength | None = None
    modulus: Annotated[float, v.between("stress", 8, 60, "GPa")] | None = None
    deck_strength: Annotated[float, v.between("stress", 10, 90, "MPa")] | None = None
    deck_modulus: Annotated[float, v.between("stress", 8, 60, "GPa")] | None = None
    shrinkage: Annotated[float, v.between("ratio", 0, 0.15, "%")] | None = None
    unit_weight: Annotated[float, v.between("unit weight", 20, 40, "kN/m3")] = 25e-6


class BarKeys(Keys):
    depth: v.Depth
    yield_strength: v.YieldStrength
    count: v.Count | None = None
    spacing: v.Size | None = None
    diameter: v.Diameter | None = None
    size: str | None = None
    area: v.BarArea | None = None
    modulus: v.SteelModulus = 200_000.0
    start: v.Position | None = None
    end: v.Position | None = None
    development_length: v.Size | None = None
    follows_soffit: StrictBool = False
    plain: StrictBool = False
    perimeter: StrictBool = False
    start_bend: v.Angle | None = None
    end_bend: v.Angle | None = None


class StirrupKeys(Keys):
    spacing: v.Size
    yield_strength: v.YieldStrength
    legs: v.Count | None = None
    diameter: v.Diameter | None = None
    size: str | None = None
    area: v.BarArea | None = None
    angle: v.Angle = 90.0
    rises: Rises | None = None
    start: v.Position | None = None
    end: v.Position | None = None


class DrapeKeys(Keys):
    harp: Annotated[float, v.between("length", 0.5, 75, "m")]
    depth: v.Depth | None = None
    above_soffit: v.Depth | None = None


class TendonKeys(Keys):
    area: v.BarArea
    depth: v.Depth | None = None
    above_soffit: v.Depth | None = None
    count: v.Count | None = None
    strength: v.TendonStress
    proof_stress: v.TendonStress
    modulus: v.SteelModulus = 195_000.0
    rupture_strain: Annotated[float, v.between("ratio", 1.5, 7, "%")] = 0.035
    effective_prestress: v.TendonStress | None = None
    initial_prestress: v.TendonStress | None = None
    relaxation: Annotated[float, v.between("ratio", 0, 25, "%")] | None = None
    diameter: v.Diameter | None = None
    transfer_length: v.Size | None = None
    development_length: v.Size | None = None
    drape: DrapeKeys | None = None


class BondingKeys(Keys):
    load: v.LoadAtBonding = ("share", 1.0)
    propped_load: v.LoadAtBonding | None = None


class CorrosionKeys(Keys):
    loss: v.Portion
    bars: v.Count | None = None
    tendons: v.Count | None = None
    stirrups: v.Count | None = None
    start: v.Position | None = None
    end: v.Position | None = None


class CutKeys(Keys):
    at: v.Position
    count: v.Count = 1
    bars: v.Count | None = None
    stirrups: v.Count | None = None
    tendons: v.Count | None = None
    length: v.Size | None = None
    girder: WhichGirder | None = None


class KeepOutKeys(Keys):
    face: Annotated[list[Annotated[Literal["soffit", "top", "sides", "all"], Keyword]], OneOrMore, _SOME]
    start: v.Position | None = None
    end: v.Position | None = None
    width: v.Clearance | None = None
    name: str | None = None


class FireKeys(Keys):
    hot_strength: v.Portion
    protection: StrictBool = False


class LoadKeys(Keys):
    kind: Annotated[Literal["permanent", "pavement", "variable", "traffic"], Keyword]
    name: str | None = None
    uniform: Annotated[float, v.between("line load", -5000, 5000, "kN/m", least=0.1)] | None = None
    pressure: Annotated[float, v.between("area load", -500, 500, "kN/m2", least=0.05)] | None = None
    breadth: v.Size | None = None
    start: v.Position | None = None
    end: v.Position | None = None
    point: v.Force | None = None
    at: v.Position | None = None
    axial: v.Force | None = None
    moment: EndMoments | None = None
    shear: v.Force | None = None
    vehicle: Annotated[str, Keyword] | None = None
    axles: Annotated[list[v.AxleLoad], OneOrMore, Field(max_length=100)] | None = None
    spacings: Annotated[list[v.AxleSpacing], OneOrMore] | None = None
    lane: Annotated[float, v.between("line load", 0, 500, "kN/m", least=0.1)] | None = None
    axle_load: v.AxleLoad | None = None
    bogie_load: v.AxleLoad | None = None
    share: Annotated[float, v.between("ratio", 0.01, 10)] | None = None
    dynamic: Annotated[float, v.between("ratio", 0, 100, "%", least=2)] | None = None
    before_deck: StrictBool = False
    girder: WhichGirder | None = None


class LimitKeys(Keys):
    cracking: v.Cracking | None = None
    ductility: Annotated[float, v.between("ratio", 1, 10)] | None = None
    deflection: v.SpanRatio | None = None
    steel_range: v.StressRange | None = None
    frp_range: v.StressRange | None = None


class SearchKeys(Keys):
    practice: Annotated[Practice, Keyword] | None = None
    techniques: Annotated[list[Annotated[Technique, Keyword]], OneOrMore, _SOME] | None = None
    faces: Annotated[list[Annotated[Face, Keyword]], OneOrMore, _SOME] | None = None
    anchorages: Annotated[list[Annotated[Anchorage, Keyword]], OneOrMore, _SOME] | None = None
    shear_anchorages: (
        Annotated[list[Annotated[Literal["bond", "fibre", "mechanical"], Keyword]], OneOrMore, _SOME] | None
    ) = None
    length_step: v.Step | None = None
    width_step: v.Step | None = None
    gaps: Annotated[list[v.Clearance], OneOrMore, Field(min_length=1, max_length=50)] | None = None
    angles: Annotated[list[v.Angle], OneOrMore, Field(min_length=1, max_length=10)] | None = None
    cut_sheets: StrictBool | None = None
    max_layers: Annotated[int, Field(strict=True, ge=1, le=10)] | None = None
    max_count: v.Count | None = None
    zones: Annotated[int, Field(strict=True, ge=1, le=10)] | None = None
    prestress: Annotated[list[v.Level], OneOrMore, Field(max_length=30)] | None = None
    tensioning: Annotated[list[Annotated[Tensioning, Keyword]], OneOrMore, _SOME] | None = None
    max_utilisation: Annotated[float, v.between("ratio", 0.5, 1)] | None = None
    include: Annotated[list[str], OneOrMore] | None = None
    exclude: Annotated[list[str], OneOrMore] | None = None


class PartKeys(Keys):
    role: Annotated[Role, Keyword]
    product: str
    start: v.Position = _left_to_reader()
    end: v.Position = _left_to_reader()
    manufacturer: str | None = None
    face: Annotated[Face, Keyword] | None = None
    count: v.Count | None = None
    layers: Annotated[int, Field(strict=True, ge=1, le=30)] = 1
    width: Annotated[float, v.between("length", 1, 5000, "mm")] | None = None
    gap: v.Clearance | None = None
    middle_gap: v.Clearance | None = None
    spacing: v.Size | None = None
    angle: v.Angle | None = None
    rises: Rises | None = None
    depth: v.Depth | None = None
    anchorage: Annotated[
        list[Annotated[Anchorage, Keyword]], OneOrMore, Field(min_length=1, max_length=2)
    ] = ["bond"]
    prestrain: Annotated[float, v.between("ratio", 0, 1.5, "%")] | None = None
    prestress: v.Prestress | None = None
    tensioning: Annotated[Tensioning, Keyword] = "frame"
    anchor_system: str | None = None
    anchor_resistance: Annotated[float, v.between("force", 1, 5000, "kN")] | None = None
    propped: StrictBool = False
    girder: WhichGirder | None = None
    corner_radius: CornerRadius | None = None


class ScenarioKeys(Keys):
    format: Annotated[int, Field(strict=True, ge=1)] = 1  # what a file that does not say has, for ever
    name: str | None = None
    project: str | None = None
    author: str | None = None
    units: Annotated[Literal["si", "us"], Keyword] = "si"
    code: Annotated[str, Keyword]
    exposure: Annotated[Exposure, Keyword] | None = None
    target_rating: v.Factor = 1.0
    best_estimate: StrictBool = False
    member: MemberKeys = Field(default_factory=lambda: MemberKeys.model_construct(spans=[]))
    column: ColumnKeys | None = None
    section: SectionKeys
    haunches: Annotated[list[HaunchKeys], OneOrMore] = []
    concrete: ConcreteKeys
    bars: Annotated[list[BarKeys], OneOrMore, Field(max_length=200)] = []
    tendons: Annotated[list[TendonKeys], OneOrMore, Field(max_length=50)] = []
    stirrups: Annotated[list[StirrupKeys], OneOrMore] = []
    corrosion: Annotated[list[CorrosionKeys], OneOrMore] = []
    cuts: Annotated[list[CutKeys], OneOrMore] = []
    keep_out: Annotated[list[KeepOutKeys], OneOrMore] = []
    fire: FireKeys | None = None
    deck: DeckKeys | None = None
    rating: RatingKeys | None = None
    loads: Annotated[list[LoadKeys], OneOrMore] = []
    bonding: BondingKeys = Field(default_factory=BondingKeys)
    demands: DemandKeys | None = None
    rules: dict[str, Any] = {}
    limits: LimitKeys = Field(default_factory=LimitKeys)
    catalog: CatalogKeys = Field(default_factory=CatalogKeys)
    search: SearchKeys = Field(default_factory=SearchKeys)
    costs: CostKeys = Field(default_factory=CostKeys)
    options: OptionKeys = Field(default_factory=OptionKeys)
    design: Annotated[list[PartKeys], OneOrMore] = []
