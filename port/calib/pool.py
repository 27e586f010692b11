from ..runtime.arithmetic import real
from ..runtime.arrays import do, integers, vector
from .common import Common
from .guards import nfix
from .start import newop
from .stat import stat


def means(com: Common, n: int, opct: int) -> None:
    b, pting = com.b, integers(25)
    svxsq, svysq, svxvy = vector(25), vector(25), vector(25)
    com.out.topic("pointing", "cases", com.ncase, "pointing")
    # The statistics of the case.  [CALIB 364-375]
    tvxsq = tvysq = tvxvy = tvxm2 = tvym2 = real(0)
    npts, tvxsq, tvysq, tvxvy, tvxm2, tvym2 = stat(
        com, n, real(5000), svxsq, svysq, svxvy, pting, tvxsq, tvysq, tvxvy, 0, opct,
        com.opratr[opct], com.nocomp, com.gridno, com.date, 1, 1, 1, 1, tvxm2, tvym2,
    )  # fmt: skip
    com.optvxms += tvxm2
    com.optvyms += tvym2
    com.optvxs += tvxsq
    com.optvys += tvysq
    com.optvxy += tvxvy
    # File each mean under its point number. From here on a mean of
    # (0, 0) stands for a missing point (CALIB-E6).  [CALIB 376-401]
    kol = 2 * com.ncase + 1
    for i in do(1, npts):
        j = com.point[i]
        com.qpt[j] = j
        com.qpx[j] = com.xmeas[i]
        com.qpy[j] = com.ymeas[i]
        b[j][kol] = com.xmeas[i] + com.trans
        b[j][kol + 1] = com.ymeas[i] + com.trans
        if com.mend[6] and b[j][kol] == 0 and b[j][kol + 1] == 0:
            b[j][kol] = real("1e-15")
        com.opvxsq[j] += svxsq[i]
        com.opvysq[j] += svysq[i]
        com.opvxvy[j] += svxvy[i]
        com.opting[j] += pting[i]
        com.opsets[j] += 1
    for i in do(1, 25):
        com.xmeas[i] = com.qpx[i]
        com.ymeas[i] = com.qpy[i]
        com.point[i] = com.qpt[i]
    com.casect += 1
    com.opnct += n


def poolop(com: Common, lop: int) -> None:
    com.out.topic("pooled pointing", "operators", com.totops + 1)
    # The statistics, and their whole numbers for the punch.  [CALIB 406-423]
    for i in do(1, 25):
        com.nsets[i] = com.opsets[i]
    stat(
        com, com.opnct, real(5000), com.opvxsq, com.opvysq, com.opvxvy, com.opting,
        com.optvxs, com.optvys, com.optvxy, 1, 0, com.opratr[lop], com.nocomp, com.gridno,
        com.date, com.casect, 1, 1, 1, com.optvxms, com.optvyms,
    )  # fmt: skip
    com.totops += 1
    com.tally[com.totops][1] = com.casect
    com.tally[com.totops][2] = nfix(com.sxm * real("1e9"))
    com.tally[com.totops][3] = nfix(com.sym * real("1e9"))
    com.tally[com.totops][4] = nfix(com.pxy * 10)
    com.tally[com.totops][5] = com.opnct
    com.tally[com.totops][6] = com.opratr[lop]
    # Carry the sums forward.  [CALIB 424-435]
    for i in do(1, 25):
        com.cvxsq[i] += com.opvxsq[i]
        com.cvysq[i] += com.opvysq[i]
        com.cvxvy[i] += com.opvxvy[i]
        com.cpting[i] += com.opting[i]
        com.csets[i] += com.opsets[i]
    com.tnct += com.opnct
    com.ctvxsq += com.optvxs
    com.ctvysq += com.optvys
    com.ctvxvy += com.optvxy
    com.ctvxmsq += com.optvxms
    com.ctvymsq += com.optvyms
    newop(com)


def poolall(com: Common) -> None:
    com.out.topic("pooled pointing", "pointing")
    # It leaves SXM and SYM for the summary.  [CALIB 469-474]
    for i in do(1, 25):
        com.nsets[i] = com.csets[i]
    stat(
        com, com.tnct, real(5000), com.cvxsq, com.cvysq, com.cvxvy, com.cpting, com.ctvxsq,
        com.ctvysq, com.ctvxvy, 2, 0, 0, com.nocomp, com.gridno, com.date, com.ncase, com.totops,
        1, 1, com.ctvxmsq, com.ctvymsq,
    )  # fmt: skip
