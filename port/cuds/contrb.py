from ..runtime.arithmetic import Real, real
from ..runtime.arrays import Vector, do
from ..runtime.format import Format, built
from .common import Common

F102 = Format(
    "(A1,T48,'INDIVIDUAL',T70,'NUMERATOR',T109,'FLAGGED'/T11,A1,'-VALUE',T29,'Y-VALUE',"
    "T47,'CONTRIBUTION',T73,'SIGN',T90,'ICV/RV',T107,'VARIABLES',T120,'FACTOR')"
)
F103 = Format("('1',T47,A45/)")


def contrb(com: Common, v: Vector, ib: int, jj: int, nn: int, num: int, b: Real, rv: Real) -> None:
    out, y, icv, icrv, letter = com.out, com.y, com.icv, com.icrv, "XR"[ib - 1]
    # The format, and the headings.  [CUDS 348-352] [CUDS 376-384] [CUDS 568-570] [CUDS 596-602]
    nv = com.ix
    if ib == 2:
        nv = com.ir
    fs = built(
        f"('0',T2,I4,T8,F9.{nv},T26,F9.{com.iy},T45,F12.{2 * max(nv, com.iy)},"
        "T71,A8,T89,F6.3,T108,A8,T121,F4.2)",
        "point x y contribution sign ratio flag factor",
    )
    out.print(F102, "0", letter)
    lines = 0
    # The sign looks one point back, whatever the increment (CUDS-E1).  [CUDS 351-358] [CUDS 571-576]
    for i in do(jj + num, nn, num):
        k = i - 1
        if com.mend[1]:
            k = i - num
        if v[i] - v[k] == 0:
            continue
        sign = ""
        if b * (v[i] - v[k]) - (y[i] - y[k]) < 0:
            sign = "NEGATIVE"
        icrv[i] = real(0)
        if rv != 0:
            icrv[i] = icv[i] / rv
        # The first page takes 14 lines, and the others 26.  [CUDS 357-389] [CUDS 577-607] [CUDS 794-807]
        lines += 1
        if lines % 26 == 15:
            out.print(F103, com.stamp)
            out.print(F102, " ", letter)
        if icrv[i] >= com.s2:
            out.print(fs, i, v[i], y[i], icv[i], sign, icrv[i], "MAVERICK", com.s2, at=("points", i))
        elif icrv[i] >= com.s1:
            out.print(fs, i, v[i], y[i], icv[i], sign, icrv[i], "SUSPECT", com.s1, at=("points", i))
        else:
            out.print(fs, i, v[i], y[i], icv[i], sign, icrv[i], "", at=("points", i))
