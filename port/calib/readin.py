from ..runtime.format import Format
from .closout import closout
from .common import Common
from .group import group
from .legs import legs
from .pages import eject
from .pool import means, poolall, poolop
from .rdcard import rdcard

F138 = Format("('T')")
F140 = Format("(14X,'INPUT DATA CASE ORDER NUMBER ',I2//)", "order")
F141 = Format("(5X,I6,2X,I1,2X,I2,2X,6P,2F10.0)", "_case _leg point x y")


def readin(com: Common) -> None:
    out = com.out
    # An old deck has one more header card, which is passed over.  [CALIB 182-193] [CALIB 1148-1149]
    opct = nextop(com, 0)
    out.print(F138)
    if com.old != 0:
        com.reader.card()
    kas, leg, ipt, x, y = rdcard(com, 1)
    while True:
        kase = kas
        com.ncase += 1
        com.icase[com.ncase] = kase
        n = 0
        out.topic("cards", "cases", com.ncase)
        out.print(F140, opct)
        # A case lasts while the cards keep its number.  [CALIB 246-252] [CALIB 286-286]
        while kas == kase:
            if leg == 0:
                n += 1
                out.print(F141, kase, leg, ipt, x, y, at=("pointings", n))
                com.point[n] = ipt
                com.xmeas[n] = x
                com.ymeas[n] = y
                kas, leg, ipt, x, y = rdcard(com, 2)
            else:
                n, leg, ipt, x, y, kas = legs(com, kase, n, leg, ipt, x, y)
        # Close-out, means and precision.  [CALIB 357-367]
        closout(com, n)
        if com.groupd == 0:
            group(com, n)
        means(com, n, opct)
        # The next operator is compared with the column before, even if that
        # is blank (CALIB-E11). The last case needs no search (CALIB-I3).  [CALIB 402-405] [CALIB 449-468]
        lop = opct
        if kas == 0:
            poolop(com, lop)
            poolall(com)
            return
        opct = nextop(com, lop)
        last = opct - 1
        if com.mend[11]:
            last = lop
        if com.opratr[opct] != com.opratr[last]:
            poolop(com, lop)
        out.print(F138)
        eject(com)


def nextop(com: Common, lop: int) -> int:
    # The deck has been checked: there is one.  [CALIB 183-184] [CALIB 403-404]
    found = lop + 1
    while com.opratr[found] == 0:
        found += 1
    return found
