from ..runtime.arithmetic import real
from ..runtime.arrays import do
from .common import Common
from .utility import clear, clearv


def start(com: Common) -> None:
    # The tables and the sums for the whole calibration.  [CALIB 2-19] [CALIB 153-182]
    clear(com.b, 25, 52, 1, 25, 1, 52)
    for i in do(1, 25):
        com.cvxsq[i] = com.cvysq[i] = com.cvxvy[i] = real(0)
        com.cpting[i] = com.csets[i] = 0
        com.qpx[i] = com.qpy[i] = real(0)
        com.qpt[i] = 0
    com.ctvxsq = com.ctvysq = com.ctvxvy = com.ctvxmsq = com.ctvymsq = real(0)
    com.sxm = com.sym = com.pxy = real(0)
    com.tnct = com.totops = com.ncase = com.mo = com.yr = 0
    com.lcascol = 3
    newop(com)


def newop(com: Common) -> None:
    # By point, and over all points.  [CALIB 436-448]
    clearv(com.opvxsq, 25, 1, 25)
    clearv(com.opvysq, 25, 1, 25)
    clearv(com.opvxvy, 25, 1, 25)
    for i in do(1, 25):
        com.opting[i] = com.opsets[i] = 0
    com.optvxs = com.optvys = com.optvxy = com.optvxms = com.optvyms = real(0)
    com.opnct = com.casect = 0
