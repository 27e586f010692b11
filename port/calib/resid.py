from ..runtime.arithmetic import Real, real
from ..runtime.arrays import do
from .common import Common
from .utility import clearv


def noresid(com: Common) -> None:
    # EXACT, FIDFIT2 and AVGRES each begin with this.  [EXACT 88-91] [FIDFIT2 38-40] [AVGRES 15-15]
    clearv(com.vx, 25, 1, 25)
    clearv(com.vy, 25, 1, 25)
    clearv(com.vxm, 25, 1, 25)
    clearv(com.vym, 25, 1, 25)


def squares(com: Common, tsvxm2: Real, tsvym2: Real) -> tuple[Real, Real]:
    # Every fit ends with this.  [EXACT 97-108] [FIDFIT2 45-57]
    com.sumvx2 = com.sumvy2 = com.sumvxm2 = com.sumvym2 = real(0)
    for i in do(1, 25):
        com.sumvx2 += com.vx[i] * com.vx[i]
        com.sumvy2 += com.vy[i] * com.vy[i]
        com.sumvxm2 += com.vxm[i] * com.vxm[i]
        com.sumvym2 += com.vym[i] * com.vym[i]
    return tsvxm2 + com.sumvxm2, tsvym2 + com.sumvym2
