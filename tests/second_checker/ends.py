"""The ends of flexural FRP: length, anchorage, peeling and clamps."""

from dataclasses import replace

from second_checker import bond, flexure, shear
from second_checker.data import ACI, SOFFIT
from second_checker.finding import Finding
from second_checker.section import Section, root


class End:
    """One end of a part. Distances run from it into the part."""

    def __init__(self, member, moments, parts, part, side):
        self.member, self.moments, self.parts, self.part = member, moments, parts, part
        self.x, self.inward = ((part.start, 1), (part.end, -1))[side]
        self.held, self.face = part.held[side], flexure.pulled_face(member, part)
        self.section = Section(member, self.face, self.x)
        self.length, self.nsm = part.end - part.start, part.product.kind == "nsm"
        self.thickness, self.cover = part.layers * part.product.thickness, flexure.cover(member, part)
        # Before the outermost ply's bond begins.
        self.lead = (part.layers - 1) * part.stagger + flexure.anchor_length(part)

    def at(self, distance):
        return self.x + self.inward * distance

    def finding(self, check, demand, capacity):
        return Finding(check, self.x, self.face, demand, capacity)

    def first(self, excess):
        """The distance at which `excess` of the position first turns positive, or None."""
        for step in range(int(self.length / 50) + 1):
            if excess(self.at(50 * step)) > 0:
                return root(lambda s: excess(self.at(s)), 50 * step - 50, 50 * step, 16) if step else 0.0
        return None

    def first_crack(self):
        def excess(x):
            section = Section(self.member, self.face, x) if self.member.tendon else self.section
            return self.moments.envelope(self.face, x) - section.cracking_moment()

        return self.first(excess)

    def strain_under_load(self, x):
        """The part's strain under the shifted design moment, in the worse state at bonding."""
        section, options = flexure.layouts(self.member, [(self.part, self.part.layers)], self.face, x)
        moment = self.moments.design(self.face, x)

        def strain(frp):
            return root(lambda e: section.failure([replace(frp, limit=e)]).moment - moment, 0.0, 0.016, 15)

        return max(strain(frp) for (frp,) in options)

    def force_at_failure(self):
        """Of the part, at its most loaded section."""
        peaks = [x for x, _ in self.moments.peaks[self.face] if self.part.start <= x <= self.part.end]
        x = max([self.at(self.length / 2), *peaks], key=lambda x: self.moments.envelope(self.face, x))
        section, options = flexure.layouts(self.member, [(self.part, self.part.layers)], self.face, x)
        strain = max(section.failure(frp).frp_strains[0] for frp in options)
        return flexure.area(self.part, self.part.layers) * self.part.product.modulus * strain

    def aci_lengths(self):
        member, part = self.member, self.part
        if (crack := self.first_crack()) is not None:
            needed = 50.0 if self.nsm else bond.bond_length(member, part.product, self.thickness, self.cover)
            yield self.finding("end-length", self.lead + needed, crack)
        span = member.span_at(self.x)
        beyond = span + (self.inward < 0)  # the support that the end points to
        if self.face != SOFFIT or member.restrained(beyond):
            inflection = self.first(lambda x: self.moments.envelope(self.face, x))
            if inflection is not None:
                stagger = (part.layers - 1) * part.stagger
                yield self.finding("end-inflection", stagger + max(self.section.d / 2, 150.0), inflection)

    def fib_anchorage(self):
        member, part = self.member, self.part
        if self.nsm:
            bare = self.section.failure().moment

            def excess(x):
                own = Section(member, self.face, x).failure().moment if member.tendon else bare
                return self.moments.design(self.face, x) - own

            if (needed := self.first(excess)) is not None:
                force = flexure.area(part, 1) * part.product.modulus * self.strain_under_load(self.at(needed))
                yield self.finding("end-force", force, flexure.groove_force(member, part, needed - self.lead))
        elif (crack := self.first_crack()) is not None:
            # Bolts or a ramp take the prestress itself, and leave the rest to bond.
            taken = part.system and part.system.hold in ("bolts", "ramp")
            prestrain = part.prestrain * (1 - flexure.PRESTRESS_LOSS) if taken else 0.0
            stress = part.product.modulus * (self.strain_under_load(self.at(crack)) - prestrain)
            holds = bond.fib_end_stress(member, part.product, self.thickness, self.cover, crack - self.lead)
            yield self.finding("end-anchorage", stress, holds)

    def peeling(self):
        member, section = self.member, self.section
        demand = max(abs(case.forces(self.x)[1]) for case in self.moments.cases)
        if member.code == ACI and member.tendon:
            case = max(self.moments.cases, key=lambda case: abs(case.forces(self.x)[1]))
            capacity = 0.67 * shear.aci_prestressed_concrete(section, case, self.x)
        elif member.code == ACI:
            capacity = 0.67 * shear.aci_concrete(section)
        else:
            steel = 100 * section.steel / (member.width * section.d)
            distance = max(1.0, min(abs(self.x - support) for support in member.supports))
            factor = 0.11 + 2.2 * steel**0.15 / distance**0.36
            capacity = factor * (steel * member.concrete) ** (1 / 3) * member.width * section.d
        return self.finding("end-shear", demand, capacity)

    def clamp(self):
        """The finding, and the stretch and share of the shear wraps that clamping takes."""
        low, high = sorted((self.x, self.at(min(self.member.height, self.length / 2))))
        holds = {"anchorage": 0.0, "shear": 0.0}
        for wrap in self.parts:
            closed = wrap.face == "full-wrap"
            if wrap.role == "flexure" or not (closed or (wrap.face == "u-wrap" and self.face == SOFFIT)):
                continue
            width = max(0.0, min(high, wrap.end) - max(low, wrap.start)) * wrap.width / wrap.spacing
            strain = bond.aci_wrap_strain(
                self.member, wrap, shear.leg_depth(self.section), 0 if closed else 1
            )
            holds[wrap.role] += (
                2 * wrap.layers * wrap.product.thickness * width * wrap.product.modulus * strain
            )
        force = self.force_at_failure()
        share = max(0.0, force - holds["anchorage"]) / holds["shear"] if holds["shear"] else 0.0
        return self.finding("end-clamp", force, sum(holds.values())), (low, high, share)


def check(member, moments, parts):
    """The findings at every end, and what clamping takes from the shear wraps."""
    findings, clamping = [], []
    for part in parts:
        if part.role != "flexure" or flexure.fully_anchored(member, part):
            continue
        for side in (0, 1):
            end = End(member, moments, parts, part, side)
            findings += end.aci_lengths() if member.code == ACI else end.fib_anchorage()
            if end.held == "u-wrap":
                finding, taken = end.clamp()
                findings.append(finding)
                clamping.append(taken)
            elif end.held != "mechanical" or part.prestrain:
                findings.append(end.peeling())
    return findings, clamping
