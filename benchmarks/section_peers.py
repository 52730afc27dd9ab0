"""One job, and three other programs set up to do it: the failure moment of a strengthened T-beam.

Each peer maps an FRP area to a moment in N mm, and builds its section anew for every area, as a search would.
"""

import ctypes
import importlib.util
import math
from collections.abc import Callable
from pathlib import Path

FLANGE_WIDTH, FLANGE_THICKNESS, WEB_WIDTH, HEIGHT = 1200.0, 200.0, 400.0, 1000.0
STRENGTH, PEAK_STRAIN, CRUSHING_STRAIN = 30 / 1.5, 0.002, 0.0035
BAR_AREA, BAR_DEPTH, STEEL_MODULUS, YIELD_STRESS = 6 * math.pi * 25**2 / 4, 930.0, 200e3, 500 / 1.15
FRP_MODULUS, FRP_LIMIT = 165e3, 0.008
LEAST_AREA, GREATEST_AREA = 100.0, 1000.0

Peer = Callable[[float], float]


def scipy_loop() -> Peer:
    """What one would write by hand: closed-form stress blocks, and brentq on the neutral axis."""
    from scipy.optimize import brentq

    overhang = FLANGE_WIDTH - WEB_WIDTH

    def stress_block(depth: float, curvature: float) -> tuple[float, float]:
        """Force of a compression zone of unit width, and its moment about the neutral axis."""
        if depth <= 0:
            return 0.0, 0.0
        n = curvature * depth / PEAK_STRAIN
        if n < 1:
            return STRENGTH * depth * n * (1 - n / 3), STRENGTH * depth * depth * n * (2 / 3 - n / 4)
        return STRENGTH * depth * (1 - 1 / (3 * n)), STRENGTH * depth * depth * (0.5 - 1 / (12 * n * n))

    def balance(axis: float, area: float) -> tuple[float, float]:
        curvature = min(CRUSHING_STRAIN / axis, FRP_LIMIT / (HEIGHT - axis))
        full, full_moment = stress_block(axis, curvature)
        void, void_moment = stress_block(axis - FLANGE_THICKNESS, curvature)
        bars = BAR_AREA * min(
            max(STEEL_MODULUS * curvature * (BAR_DEPTH - axis), -YIELD_STRESS), YIELD_STRESS
        )
        strip = area * FRP_MODULUS * curvature * (HEIGHT - axis)
        moment = FLANGE_WIDTH * full_moment - overhang * void_moment
        moment += bars * (BAR_DEPTH - axis) + strip * (HEIGHT - axis)
        return bars + strip - FLANGE_WIDTH * full + overhang * void, moment

    def solve(area: float) -> float:
        axis = brentq(lambda axis: balance(axis, area)[0], 1e-3, HEIGHT - 1e-3, xtol=1e-9)
        return balance(axis, area)[1]

    return solve


def structuralcodes() -> Peer:
    """With its exact integrator."""
    from shapely import box
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import ElasticMaterial, ElasticPlasticMaterial
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.sections import BeamSection

    concrete = ConcreteEC2_2004(fck=1.5 * STRENGTH, gamma_c=1.5, alpha_cc=1.0)
    steel = ElasticPlasticMaterial(E=STEEL_MODULUS, fy=YIELD_STRESS, density=7850.0, eps_su=0.0675)
    frp = ElasticMaterial(E=FRP_MODULUS, density=1600.0, ultimate_strain=FRP_LIMIT)
    flange = box(-FLANGE_WIDTH / 2, -FLANGE_THICKNESS, FLANGE_WIDTH / 2, 0)
    tee = flange.union(box(-WEB_WIDTH / 2, -HEIGHT, WEB_WIDTH / 2, -FLANGE_THICKNESS))

    def solve(area: float) -> float:
        geometry = SurfaceGeometry(tee, concrete)
        for size, depth, material in ((BAR_AREA, BAR_DEPTH, steel), (area, HEIGHT, frp)):
            geometry = add_reinforcement(geometry, (0.0, -depth), 2 * math.sqrt(size / math.pi), material)
        return -BeamSection(geometry, integrator="marin").section_calculator.calculate_bending_strength().m_y

    return solve


def opensees() -> Peer:
    """Forty concrete fibres. The element's axis lies on the strip, so it stretches as the strip does."""
    _load_bundled_blas()
    import openseespy.opensees as ops

    concrete, steel, frp = 1, 2, 3
    underside = HEIGHT - FLANGE_THICKNESS
    steps = 4  # with fewer, Newton fails for some areas

    def solve(area: float) -> float:
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for node, restraints in ((1, (1, 1, 1)), (2, (0, 1, 0))):
            ops.node(node, 0.0, 0.0)
            ops.fix(node, *restraints)
        ops.uniaxialMaterial("Concrete01", concrete, -STRENGTH, -PEAK_STRAIN, -STRENGTH, -CRUSHING_STRAIN)
        ops.uniaxialMaterial("ElasticPP", steel, STEEL_MODULUS, YIELD_STRESS / STEEL_MODULUS)
        ops.uniaxialMaterial("Elastic", frp, FRP_MODULUS)
        ops.section("Fiber", 1, "-noCentroid")
        for low, high, width in ((0.0, underside, WEB_WIDTH), (underside, HEIGHT, FLANGE_WIDTH)):
            ops.patch("rect", concrete, 20, 1, low, -width / 2, high, width / 2)
        ops.fiber(HEIGHT - BAR_DEPTH, 0.0, BAR_AREA, steel)
        ops.fiber(0.0, 0.0, area, frp)
        ops.element("zeroLengthSection", 1, 1, 2, 1)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(2, 0.0, 0.0, 1e6)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandGeneral")
        ops.test("NormUnbalance", 1.0, 50)
        ops.algorithm("Newton")
        ops.integrator("DisplacementControl", 2, 1, FRP_LIMIT / steps)
        ops.analysis("Static")
        return 1e6 * ops.getLoadFactor(1) if ops.analyze(steps) == 0 else math.nan

    return solve


def _load_bundled_blas() -> None:
    """The Linux wheel of OpenSees holds libraries that the loader does not find by itself."""
    wheel = importlib.util.find_spec("openseespylinux")
    if wheel and wheel.origin:
        for name in ("quadmath", "gfortran", "blas", "lapack"):
            for library in (Path(wheel.origin).parent / "lib").glob(f"lib{name}*"):
                ctypes.CDLL(str(library))


PEERS = {"scipy loop": scipy_loop, "OpenSees": opensees, "structuralcodes": structuralcodes}
