from ..runtime.arithmetic import real
from ..runtime.arrays import do
from ..runtime.format import Format
from .common import Common
from .grids import grids
from .pages import eject
from .utility import flipm

ANSWER = (" NO", "YES")
F100 = Format("(3X,'COMPARATOR CALIBRATION - FINAL VERSION - SEP 1971'///)")
F104 = Format("(40X,'COORDINATES OF GRID NO.',I4,' - VALUES ADOPTED ',I2,'/',I2,'/19',I2)", "grid.number _")
F110 = Format("(5I1,I2,A1,1X,20I3,2X,A8,I1)")
F118 = Format("(41X,'SPECIAL MASTER GRID NO. ',I4/46X,'COORDINATES USED')", "grid.number")
F120 = Format("(43X,'POINT',10X,'X',28X,'Y')")
F121 = Format("(44X,I2,7X,6PF10.2,19X,6PF10.2)", "point x y")
F122 = Format("(2X,I5,I1,I2,1X,2F10.8,48X,I1)")
F126 = Format("(///51X,'DATE OF COMPUTER RUN IS',A10)")
F139 = Format(
    "(////42X,'*** ALL VALUES EXCEPT PARAMETERS ARE IN MICRONS ***'////57X,'HEADER CARD SETUP'//"
    "56X,'LEFT HANDED DATA',6X,A3/51X,'INPUT DATA IS IN SORT',6X,A3/47X,'LEAST COUNT OF ONE MICRON',6X,A3/"
    "55X,'COMPARATOR NUMBER',6X,I3,A1///"
    "22X,'CASE NUMBER  01  02  03  04  05  06  07  08  09  10  11  12  13  14  15  16  17  18  19  20'/"
    "18X,'OPERATOR NUMBER',20A4//56X,'MEASUREMENT DATE',4X,A8//)",
    "_left _sorted _micron comparator _right " + "_operator " * 20 + "measured",
)


def header(com: Common) -> None:
    out, b = com.out, com.b
    out.topic("header")
    # The title comes first, so the last page has it alone.  [CALIB 20-20] [CALIB 54-66]
    eject(com)
    eject(com)
    out.print(F100)
    card = com.reader.card()
    com.left, com.groupd, com.mic, com.old, com.nl, com.nocomp, com.rt, *rest = F110.read(card)
    *com.opratr[1:], com.date, com.master = rest
    if com.nocomp == 0:
        return
    com.iright = 1 if com.rt == "R" else 0
    # A grid on cards is numbered in the columns of cases 19 and 20.
    # [CALIB 67-68] [CALIB 106-115] [CALIB 126-129]
    if com.master == 3:
        com.gridno = com.opratr[20] + com.opratr[19] * 1000
        out.print(F118, com.gridno)
        com.siggd = real(0)
        itest = 0
        while itest == 0:
            _, _, ipt, x, y, itest = com.reader.read(F122)
            b[ipt][1] = x
            b[ipt][2] = y
    else:
        grids(com)
        out.print(F104, com.gridno, com.mo, com.da, com.yr)
    # Left-handed measurements need a left-handed grid.  [CALIB 116-134]
    if com.left != 0:
        flipm(b)
    out.print(F120)
    for i in do(1, 25):
        out.print(F121, i, b[i][1], b[i][2], at=("grid", "points", i))
    # The options. The CDC read a blank field as minus zero.  [CALIB 135-152]
    ops = ["-0" if card[3 * i + 6 : 3 * i + 9] == "   " else str(com.opratr[i]) for i in do(1, 20)]
    out.print(
        F139, ANSWER[com.left], ANSWER[com.groupd], ANSWER[1 - com.mic], com.nocomp, com.rt, *ops, com.date
    )
    out.print(F126, com.dcr)
    eject(com)
