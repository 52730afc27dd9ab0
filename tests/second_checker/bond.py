"""What bond and the fibres allow: strains in the span, forces at the ends, and the shear that FRP carries."""

from math import floor, pi, sqrt, tanh

from second_checker.data import ACI

ENVIRONMENT = {
    "interior": {"carbon": 0.95, "glass": 0.75},
    "exterior": {"carbon": 0.85, "glass": 0.65},
}
GROOVE_BOND = 6.9  # MPa, by ACI


def aci_rupture(member, product):
    return ENVIRONMENT[member.exposure][product.fibre] * product.rupture


def rupture_limit(member, product):
    """The greatest whole strain of flexural FRP."""
    if member.code == ACI:
        return 0.9 * aci_rupture(member, product)
    return product.strength / 1.25 / product.modulus


def debonding_limit(member, product, thickness, cover):
    """The greatest strain in the span. `cover` is the share of the face's width that the FRP covers."""
    if product.kind == "nsm":
        return (
            0.7 * aci_rupture(member, product) if member.code == ACI else 0.8 * rupture_limit(member, product)
        )
    if member.code == ACI:
        return 0.41 * sqrt(member.concrete / (product.modulus * thickness))
    return 1.8 * fib_end_stress(member, product, thickness, cover) / product.modulus


def _width_factor(cover):
    return max(1.0, sqrt((2 - cover) / (1 + cover)))


def bond_length(member, product, thickness, cover):
    """ACI's l_df, or fib's l_e."""
    stiffness = product.modulus * thickness
    if member.code == ACI:
        return sqrt(stiffness / sqrt(member.concrete))
    return 1.5 * pi / _width_factor(cover) * sqrt(stiffness / (8 * (member.concrete + 8) ** (2 / 3)))


def fib_end_stress(member, product, thickness, cover, length=None):
    u = 1.0 if length is None else min(1.0, max(0.0, length) / bond_length(member, product, thickness, cover))
    energy = 2 * product.modulus * (member.concrete + 8) ** (2 / 3) / thickness
    return 0.17 / 1.5 * _width_factor(cover) * u * (2 - u) * sqrt(energy)


def groove_force(member, product, width, edge, length):
    """What one NSM strip anchors over this length, at this distance from the edge."""
    length = max(0.0, length)
    if member.code == ACI:
        return GROOVE_BOND * 2 * (width + product.thickness) * length
    tension, compression, edge = 30.0, 90.0, min(edge, 150.0)  # the adhesive's assumed strengths
    adhesive = 0.6 * sqrt(
        (2 * tension - 2 * sqrt(tension**2 + compression * tension) + compression) * tension
    )
    long_term = min(1.0, (40 / member.concrete) ** (1 / 3)) * 0.85 * 0.7
    stress = min(0.5 * adhesive, sqrt(long_term) * 4.5 * sqrt(member.concrete + 8)) / 1.5
    reach = (
        length * (0.4 - 0.0015 * length) if length <= 115 else 26.2 + 0.065 * tanh(edge / 70) * (length - 115)
    )
    return 0.95 * width * stress * edge**0.25 * reach


def aci_wrap_strain(member, part, depth, free_ends):
    """κ_v ε_fu of a leg of this depth."""
    length = 23_300 / (part.product.modulus * part.product.thickness * part.layers) ** 0.58
    factors = (member.concrete / 27) ** (2 / 3) * max(0.0, 1 - free_ends * length / depth)
    return min(factors * length / 11_900, 0.75 * aci_rupture(member, part.product))


def aci_wrap_shear(member, part, depth, free_ends):
    """V_f of upright strips. A full wrap has no free ends, a U-wrap one in each leg, and side strips two."""
    closed = 0.75 * aci_rupture(member, part.product)
    strain = min(0.004, aci_wrap_strain(member, part, depth, free_ends) if free_ends else closed)
    area = 2 * part.product.thickness * part.layers * part.width
    return area * part.product.modulus * strain * depth / part.spacing


def groove_shear(part, bar_length, cover):
    """V_f of upright NSM strips in both sides, by Parretti and Nanni."""
    perimeter, net = 2 * (part.width + part.product.thickness), bar_length - 2 * cover
    longest = 0.004 * part.product.modulus * part.width * part.product.thickness / (perimeter * GROOVE_BOND)
    crossings = (i * part.spacing for i in range(1, floor(net / part.spacing) + 1))
    return 2 * perimeter * GROOVE_BOND * sum(max(0.0, min(longest, at, net - at)) for at in crossings)


def fib_wrap_shear(member, part, height, closed):
    """V_Rd,f of upright sheets with struts at 45° and corners of 20 mm."""
    product = part.product
    thickness = product.thickness * (part.layers if part.layers <= 3 else part.layers**0.85)
    stress = 0.8 * 0.5 * 0.4 * (2 - 0.4) * product.strength / 1.25
    if not closed:
        tau = 0.44 * sqrt((member.concrete + 8) * 0.3 * member.concrete ** (2 / 3))
        length = pi / 2 * sqrt(product.modulus * thickness * 0.23 / tau)
        share = _crossing_share(height, length, part.spacing if part.spacing > part.width + 1e-6 else 0.0)
        stress = min(stress, share * sqrt(product.modulus * 0.23 * tau / thickness) / 1.5)
    return 2 * thickness * part.width / part.spacing * height * stress


def _crossing_share(height, length, pitch):
    """The mean share of the bond stress in the strips that a crack crosses. A sheet with no gaps has no pitch."""
    if not pitch:
        return 1 - length / (3 * height) if height >= length else 2 * height / (3 * length)
    n, m = floor(height / pitch), floor(length / pitch)
    if n == 0:
        return 0.0
    if height < length:
        return 2 * n * pitch / (3 * length)
    return 1.0 if pitch >= length else 1 - (1 - 2 * m * pitch / (3 * length)) * m / n
