from ..runtime.arithmetic import Real, real
from ..runtime.arrays import do
from ..runtime.format import Format, built
from ..runtime.hooks import Replaceable
from .common import Common

F99 = Format("('1',T38,A40,T88,I2,'/',I2,'/',I2//T47,A45)", "title month day year _")
F100 = Format("('0',T59,'DATA CONVERSION'//T27,'R-VALUE',T61,'X-VALUE',T95,'Y-VALUE')")


def convrt(com: Common) -> None:
    x, y, r = com.x, com.y, com.r
    # The format is made for the decimals on the title card.  [CUDS 177-186] [CUDS 202-211] [CUDS 788-789]
    ft = built(f"('0',T2,I3,T23,F10.{com.ir},T57,F10.{com.ix},T91,F10.{com.iy})", "point r x y")
    prrun(com)
    com.out.print(F100)
    if com.sv == 0:
        com.sv = real(1)
    d = real(0)
    # All later work uses the values as rounded for print.  [CUDS 180-216]
    for j in do(1, com.npts):
        x[j] = com.xi[j] * (com.dm[j] / com.dt[j])
        r[j] = real(0)
        if com.factor != 0:
            r[j] = x[j] / com.factor
        d += com.yi[j]
        y[j] = (com.sv * d) / com.dt[j]
        x[j] = roundd(com, x[j], com.ix)
        r[j] = roundd(com, r[j], com.ir)
        y[j] = roundd(com, y[j], com.iy)
        if j % 26 == 0:
            prrun(com)
        com.out.print(ft, j, r[j], x[j], y[j], at=("points", j))


@Replaceable
def roundd(com: Common, v: Real, nd: int) -> Real:
    # Adding a half and cutting is right for positive values only (CUDS-E7).  [CUDS 191-203]
    half = real(".5")
    if com.mend[7] and v < 0:
        half = -half
    power: int = 10**nd
    l = int(v * power + half)
    return l / real(power)


def prrun(com: Common) -> None:
    # That of the measurements, and that of the computer run.  [CUDS 178-185] [CUDS 786-787]
    com.out.print(F99, com.title, com.m, com.md, com.my, com.stamp)
