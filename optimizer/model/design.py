"""Parts of a strengthening, one at a time or as columns of candidates."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

import numpy as np

from optimizer.model.anchoring import FibreAnchors
from optimizer.model.arrays import Array, Num
from optimizer.model.loads import GirderName
from optimizer.model.market.anchors import AnchorSystem, Hold
from optimizer.model.market.product import Product, ProductColumns
from optimizer.model.member import KeepOut

Role = Literal["flexure", "shear", "anchorage", "confinement"]
ROLES: tuple[Role, ...] = get_args(Role)
Face = Literal["soffit", "top", "sides", "u-wrap", "full-wrap"]
Anchorage = Literal["bond", "u-wrap", "fibre", "mechanical"]
Tensioning = Literal["frame", "member"]

TENSION_FACES: tuple[Face, ...] = ("soffit", "top")
SHEAR_FACES: tuple[Face, ...] = ("sides", "u-wrap", "full-wrap")
SURFACES: dict[Face, tuple[str, ...]] = {
    "soffit": ("soffit",),
    "top": ("top",),
    "sides": ("sides",),
    "u-wrap": ("sides", "soffit"),
    "full-wrap": ("sides", "soffit", "top"),
}
"""The surfaces of the member that FRP on each face covers."""


def closes(keep_out: KeepOut, face: Face, clear_middle: float = 0.0) -> bool:
    """Whether it is in the way of FRP on this face that leaves so much free about the middle."""
    passed = keep_out.width is not None and keep_out.width <= clear_middle + 1e-3
    return keep_out.surface in SURFACES[face] and not passed


ANCHORAGES: tuple[Anchorage, ...] = get_args(Anchorage)
ENDS_OF: dict[Hold, tuple[Anchorage, ...]] = {
    "bond": ("bond", "u-wrap"),
    "ramp": ("bond", "u-wrap"),
    "wrap": ("u-wrap",),
    "bolts": ("mechanical",),
}
"""How a prestressed part may end, by the way that its force is held."""


@dataclass(frozen=True)
class Part:
    """One product on one face over one stretch.

    In flexure, `count` strips lie side by side, `gap` apart. `start` and `end` are those of the lowest ply,
    and each further ply stops `stagger` earlier at both ends. `anchorage` holds the start's and the end's.

    In shear and as a clamp, `count` strips follow each other along the member, with `gap` measured square to
    the fibres. `model.strips` says where they lie in the stretch. Sloping strips serve shear of one `sign`: +1
    if they rise to the left, and with 0 that of the greatest shear in the stretch.

    Flexural strips on the sides are counted over both. `prestrain` is in the strip before release, and `system`
    passes its force to the concrete at both ends; the share `loss` of it goes with time. A `propped` part
    is bonded while props relieve the member.
    """

    role: Role
    product: Product
    face: Face
    start: float
    end: float
    width: float
    count: int = 1
    layers: int = 1
    gap: float = 0.0
    angle: float = 0.0
    anchorage: tuple[Anchorage, Anchorage] = ("bond", "bond")
    stagger: float = 0.0
    depth: float | None = None
    sign: int = 0
    prestrain: float = 0.0
    tensioning: Tensioning = "frame"
    system: AnchorSystem | None = None
    loss: float = 0.0
    propped: bool = False
    middle_gap: float = 0.0
    """Where flexural strips lie in pairs beside a keep-out: the clear width between their two halves."""
    girder: GirderName | None = field(default=None, kw_only=True)
    """In a deck, the kind of girder that gets it. With none, each does."""
    corner_radius: float = 0.0
    """To which a column's corners are rounded under its jacket."""
    anchors: FibreAnchors | None = None
    """As sized for the ends whose anchorage is "fibre"."""
    anchor_resistance: float | None = None
    """The tested design resistance of one of its mechanical or prestress anchors, where the user has one."""

    @property
    def tension_face(self) -> Face:
        """Flexural strips on the sides serve the soffit."""
        return "soffit" if self.role == "flexure" and self.face == "sides" else self.face

    @property
    def plies(self) -> int:
        """How many layers it puts on the surface. NSM lies beneath it."""
        return 0 if self.product.technique == "nsm" else self.layers

    @property
    def jack_force(self) -> float:
        """For each strip."""
        return self.prestrain * self.product.modulus * self.product.area

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def layout(self) -> "Layouts":
        sizes = np.array([self.count, self.layers, self.width, self.gap, self.angle], dtype=float)
        count, layers, width, gap, angle = sizes.reshape(5, 1, 1)
        anchored = self.role == "shear" and self.anchorage[0] != "bond"
        return Layouts(
            *(self.product, self.tension_face, count, layers, width, gap, angle, anchored, self.depth),
            on_sides=self.count if self.face != self.tension_face else 0,
            prestrain=np.full((1, 1), self.prestrain) if self.system else 0.0,
            tensioning=self.tensioning,
            system=self.system,
            loss=self.loss,
            propped=self.propped,
            middle_gap=self.middle_gap,
            fibre_anchors=self.anchors.across if anchored and self.anchors else 0,
        )

    @property
    def spacing(self) -> float:
        """Centres along the member of the strips of a shear part."""
        return float(self.layout.spacing.item())


@dataclass(frozen=True, eq=False)
class Layouts:
    """Parts without their ends: one product on one face, in many sizes.

    The arrays have shape (layouts, 1), so that they broadcast against stations. Of the `count` flexural strips,
    `on_sides` lie on the web and not on the face itself. Layouts are prestressed if they have a `system`.

    The search stacks the layouts of several products. The figures of `product` are then such arrays too, so a check
    may branch on a product's technique and fibre, but never on a figure.
    """

    product: Product
    face: Face
    count: Array
    layers: Array
    width: Array
    gap: Array
    angle: Array
    anchored: bool = False
    depth: float | None = None
    on_sides: int = 0
    prestrain: Num = 0.0
    tensioning: Tensioning = "frame"
    system: AnchorSystem | None = None
    loss: float = 0.0
    propped: bool = False
    middle_gap: float = 0.0
    bond_force: Callable[[Array], Num] | None = None
    """Of NSM whose ends are known: the force that bond anchors at each position, beyond any prestress."""
    clamping: Num = 0.0
    """Of shear wraps: the share of their strength that goes to clamping the end of flexural FRP."""
    fibre_anchors: Num = 0
    """Of `anchored` wraps: the fibre anchors at each free end of a strip. With none, the anchor is mechanical."""

    def __len__(self) -> int:
        return len(self.width)

    def take(self, rows: Array | list[int]) -> "Layouts":
        # The search does this so often that it pays to go round `replace`.
        taken = object.__new__(Layouts)
        fields = vars(taken)
        fields.update(vars(self))
        for name in _COLUMNS:
            if isinstance(fields[name], (np.ndarray, ProductColumns)):
                fields[name] = fields[name][rows]
        return taken

    @property
    def faces(self) -> tuple[Face, ...]:
        """Those that flexural strips lie on."""
        if not self.on_sides:
            return (self.face,)
        return (self.face, "sides") if (self.count > self.on_sides).any() else ("sides",)

    @property
    def anchor_length(self) -> float:
        """What the anchorage of the prestress takes up at each end."""
        return self.system.length if self.system else 0.0

    @property
    def is_bolted(self) -> bool:
        return self.system is not None and self.system.hold == "bolts"

    @property
    def lasting_force(self) -> Array:
        """The prestress of all strips after its long-term loss, before the concrete shortens."""
        return self.prestrain * (1 - self.loss) * self.product.modulus * self.area

    @property
    def is_nsm(self) -> bool:
        return self.product.technique == "nsm"

    @property
    def thickness(self) -> Array:
        """Of all layers together."""
        return self.layers * self.product.thickness

    @property
    def area(self) -> Array:
        """Cross-section of all strips and layers of a flexural layout."""
        if self.is_nsm:
            return self.count * self.product.area
        return self.count * self.width * self.thickness

    @property
    def footprint(self) -> Array:
        """The width that one strip takes up on the surface."""
        return np.full_like(self.width, self.product.thickness) if self.is_nsm else self.width

    @property
    def clear_middle(self) -> Array:
        """The width that flexural strips leave free about the middle of their face."""
        return np.where((self.count - self.on_sides) % 2 == 0, self.middle_gap or self.gap, 0.0)

    @property
    def spread(self) -> Array:
        """Across the face, from the outer edge of the first flexural strip to that of the last."""
        count = self.count - self.on_sides
        return count * self.footprint + (count - 2) * self.gap + (self.middle_gap or self.gap)

    @property
    def spacing(self) -> Array:
        """Centres along the member of a shear layout."""
        return (self.footprint + self.gap) / np.sin(np.radians(self.angle))


_COLUMNS = [name for name, kind in Layouts.__annotations__.items() if kind in (Product, Array, Num)]
"""The fields of layouts that may have a row for each."""


def in_order(parts: Iterable[Part]) -> tuple[Part, ...]:
    """As results list them."""
    return tuple(
        sorted(parts, key=lambda p: (p.girder == "exterior", ROLES.index(p.role), p.face == "top", p.start))
    )


def on_girder(parts: Iterable[Part], girder: GirderName | None) -> tuple[Part, ...]:
    """The parts of one kind of girder, as those of a single member."""
    return tuple(replace(part, girder=None) for part in parts if part.girder in (None, girder))


def strips_over(length: Array | float, spacing: Array | float) -> Array:
    """How many strips cover a stretch. A remainder of 2 mm comes from sizes that were rounded for a drawing."""
    return np.maximum(np.ceil((np.asarray(length) - 2.0) / spacing), 1.0)
