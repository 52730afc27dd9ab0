"""The design moment on each face: the envelope, eased over supports, and under Eurocode 2 shifted by a_l."""

from second_checker import beam, shear
from second_checker.data import ACI, SOFFIT, TOP
from second_checker.section import Section

SIGN = {SOFFIT: 1, TOP: -1}


class Moments:
    def __init__(self, member, parts=()):
        self.member, self.cases = member, beam.ultimate(member)
        self.secondary = [
            beam.secondary(member, -SIGN[part.face] * _prestress_moment(member, part), part.start, part.end)
            for part in parts
            if part.prestrain and part.face in SIGN
        ]
        self.shifts = {(face, i): self._shift(face, i) for face in SIGN for i in range(len(member.spans))}
        self.peaks = {face: self._peaks(face) for face in SIGN}

    def envelope(self, face, x):
        """The greatest factored moment that pulls this face. A secondary moment counts only if it is adverse."""
        adverse = max(0.0, sum(SIGN[face] * case.forces(x)[0] for case in self.secondary))
        return max(SIGN[face] * case.forces(x)[0] for case in self.cases) + adverse

    def eased(self, face, x):
        member, half = self.member, self.member.support / 2
        i, centre = min(enumerate(member.supports), key=lambda support: abs(support[1] - x))
        if face == SOFFIT or abs(x - centre) > half + 1e-6 or not member.restrained(i):
            return self.envelope(face, x)
        if member.monolithic:
            span = member.span_at(x)
            moment = self.envelope(face, centre + half if span == i else centre - half)
            if member.code == ACI:
                return moment
            return max(moment, *(0.65 * case.fixed_end_moment(span, span == i) for case in self.cases))
        if member.code == ACI:
            return self.envelope(face, x)
        relief = self.envelope(face, centre) - max(-case.forces(centre)[0] for case in self.cases)
        rounded = max(-case.forces(centre)[0] - case.reaction(i) * member.support / 8 for case in self.cases)
        return min(self.envelope(face, x), rounded + relief)

    def _shift(self, face, span):
        """d without stirrups; else z cot θ/2, with the steepest struts that carry the span's checked shear."""
        member, section = self.member, Section(self.member, face)
        if member.code == ACI:
            return 0.0
        if member.slab or not member.stirrups:
            return section.d
        places = [shear.checked_at(member, x, span, section.d) for x in shear.faces(member, span)]
        demand = max(abs(case.forces(x, span)[1]) for case in self.cases for x in places)
        return 0.9 * section.d * min(2.5, max(1.0, demand / shear.eurocode_stirrups(section))) / 2

    def _peaks(self, face):
        """Where the moment may be greatest, with its value."""
        member, half = self.member, self.member.support / 2
        places = [at for _, at in member.points]
        for span, length in enumerate(member.spans):
            left = member.supports[span]
            inside = [left + length * i / 100 for i in range(101)]
            places += [left, left + half, left + length - half, left + length]
            places.append(max(inside, key=lambda x: self.envelope(face, x)))
        return [(x, self.eased(face, x)) for x in places]

    def design(self, face, x):
        shift = self.shifts[face, self.member.span_at(x)]
        low, high = max(0.0, x - shift), min(self.member.length, x + shift)
        between = [moment for at, moment in self.peaks[face] if low <= at <= high]
        return max([self.eased(face, low), self.eased(face, high), *between])


def _prestress_moment(member, part):
    section = Section(member, part.face)
    force = part.count * part.width * part.product.thickness * part.product.modulus * part.prestrain
    return force * (member.height - section.centroid)
