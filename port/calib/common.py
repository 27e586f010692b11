"""The COMMON blocks of the FORTRAN's include files, under the same names."""

from collections.abc import Collection, Sequence

from ..runtime.arithmetic import real
from ..runtime.arrays import integers, matrix, vector
from ..runtime.machine import Machine


class Common(Machine):
    def __init__(self, cards: Sequence[str] = (), corrected: Collection[int] = ()) -> None:
        super().__init__(cards, corrected, cdc=True)
        zero = real(0)

        # points.inc
        self.xmeas, self.ymeas, self.point = vector(300), vector(300), integers(301)
        self.axa, self.axb, self.axang = vector(25), vector(25), vector(25)
        self.sxm = self.sym = self.pxy = self.trans = zero
        self.b = matrix(25, 52)
        self.nsets = integers(25)

        # affine.inc
        self.vx, self.vy, self.vxm, self.vym = vector(25), vector(25), vector(25), vector(25)
        self.theta = self.vth = self.sigmag = zero
        self.sumvx2 = self.sumvy2 = self.sumvxm2 = self.sumvym2 = zero
        self.n = self.iright = 0

        # job.inc
        self.left = self.groupd = self.mic = self.old = self.nl = self.nocomp = self.master = 0
        self.gridno = self.mo = self.da = self.yr = self.ncase = self.totops = self.lcascol = self.nsum = 0
        self.updown = 21  # No case is that late, so no plate is turned over.
        self.dcr, self.date, self.rt = " " * 10, " " * 8, " "
        self.opratr, self.icase, self.kro, self.cal = integers(20), integers(20), integers(20), integers(10)
        self.tally = [integers(6) for _ in range(6)]
        self.a, self.xilin, self.qx = matrix(9, 11), matrix(11, 20), vector(6)
        self.sx = self.sy = self.alpha = self.siggd = self.rmsx = self.rmsy = self.rmsdf = self.dftot = zero
        self.sumllx = self.sumlly = self.siglx = self.sigly = self.sigox = self.sigoy = zero
        self.tsvxm2l = self.tsvym2l = self.tsvxm2n = self.tsvym2n = zero

        # pools.inc
        self.opvxsq, self.opvysq, self.opvxvy = vector(25), vector(25), vector(25)
        self.cvxsq, self.cvysq, self.cvxvy = vector(25), vector(25), vector(25)
        self.qpx, self.qpy, self.qpt = vector(25), vector(25), integers(25)
        self.optvxs = self.optvys = self.optvxy = self.optvxms = self.optvyms = zero
        self.ctvxsq = self.ctvysq = self.ctvxvy = self.ctvxmsq = self.ctvymsq = zero
        self.opting, self.cpting = integers(25), integers(25)
        self.opsets, self.csets = integers(25), integers(25)
        self.opnct = self.tnct = self.casect = 0
