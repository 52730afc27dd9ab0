"""How the codes differ in what they report as the FRP's share of the shear."""

from optimizer.codes.aci.code import Aci
from optimizer.codes.protocol.code import Code


def is_nominal(code: Code) -> bool:
    """ACI applies its factors after the sum of the shares. The other codes' shares are design values."""
    return isinstance(code, Aci) and code.materials.factored
