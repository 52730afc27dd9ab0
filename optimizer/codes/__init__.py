"""The design codes. Nothing outside this package asks which one is in use."""

from optimizer.codes.aci.code import Aci
from optimizer.codes.eurocode.variants import AnnexJ, Cnr, Fib90
from optimizer.codes.lulea.code import Lulea
from optimizer.codes.mean import Mean
from optimizer.codes.nbr.code import Nbr
from optimizer.codes.protocol import Code

CODES: dict[str, type[Code]] = {code.name: code for code in (Aci, Fib90, Cnr, AnnexJ, Lulea, Nbr, Mean)}
