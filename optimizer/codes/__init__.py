"""The design codes. Nothing outside this package asks which one is in use."""

from optimizer.codes.aashto.code import Aashto
from optimizer.codes.aci.code import Aci
from optimizer.codes.best_estimate.code import Mean
from optimizer.codes.eurocode.variants import AnnexJ, Cnr, Fib90
from optimizer.codes.lulea.code import Lulea
from optimizer.codes.nbr.code import Nbr
from optimizer.codes.protocol.code import Code

CODES: dict[str, type[Code]] = {
    code.name: code for code in (Aci, Aashto, Fib90, Cnr, AnnexJ, Lulea, Nbr, Mean)
}
