from ..runtime.arithmetic import real, single
from ..runtime.arrays import do
from ..runtime.format import Format
from .common import Common

F94 = Format("(18F4.2)")
F95 = Format("(A40,F7.5,3I2,3A6,3I1,F6.5)")
F96 = Format("(10I3,T73,2F4.2,T71,2I1)")
F97 = Format("(F8.2,F6.2,2F10.6,T51,I3,T80,I1)")


def tables(com: Common) -> None:
    # Chi square, then F, for 1 to 9 degrees of freedom. Nothing is left
    # undefined (CUDS-I1).  [CUDS 101-130] [CUDS 778-778]
    for table in (com.prob, com.trob):
        for k, point in enumerate(com.reader.read(F94)):
            table[k % 9 + 1][k // 9 + 1] = single(point)
    com.ltd = com.mike = com.kilo = 0
    for i in do(1, 250):
        com.icv[i] = com.icrv[i] = real(0)
    for i in do(1, 9):
        for j in do(1, 5):
            com.ldf[i][j][1] = com.ldf[i][j][2] = 0


def rdrun(com: Common) -> int:
    # The title card, and the subset and decision card (CUDS-R1). One run
    # that does not ask for averages stops them for all.  [CUDS 129-160] [CUDS 779-780]
    if com.reader.empty:
        return 1
    com.title, com.sv, com.m, com.md, com.my, *rest = com.reader.read(F95)
    com.xu, com.yu, com.ru, com.ix, com.iy, com.ir, com.factor = rest
    com.kilo += 1
    if com.factor != 0:
        com.mike += 1
    *ends, s1, s2, com.lf, isum = com.reader.read(F96)
    com.ns[1:], com.ms[1:], com.s1, com.s2 = ends[0::2], ends[1::2], single(s1), single(s2)
    if isum == 0:
        com.ltd = 1
    # Data cards find their places by number. The closing card is read
    # even after the 250th (CUDS-I2).  [CUDS 159-179] [CUDS 781-781]
    com.npts = com.nk = 0
    while True:
        ya, xb, da, db, n, lc = com.reader.read(F97)
        if lc == 1:
            return 0
        com.yi[n] = ya
        com.xi[n] = xb
        com.dt[n] = da
        com.dm[n] = db
        com.npts += 1
