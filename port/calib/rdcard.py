from ..runtime.arithmetic import Real, real
from ..runtime.format import Format
from .common import Common
from .micron import micron

F122 = Format("(2X,I5,I1,I2,1X,2F10.8)")
F123 = Format("(1X,I2,I1,I2,1X,I3,9X,F6.6,4X,F6.6)")
F124 = Format("(1X,I4,I2,I1,I2,29X,F6.6,4X,F6.6)")
F143 = Format("(2X,I5,I1,I2,1X,2F10.8,29X,F9.6)")
F146 = Format("(2X,I5,I1,I2,21X,2F10.8)")


def layout(irole: int, nocomp: int, mic: int, iright: int) -> int:
    # The three roles do not always choose alike (CALIB-E19).
    # [CALIB 194-195] [CALIB 215-221] [CALIB 253-263] [CALIB 294-299]
    if irole == 1 and iright == 1:
        lay = 2
    elif nocomp in (12, 13):
        lay = nocomp - 8
    elif nocomp == 15:
        lay = 6
    elif irole != 3 and nocomp == 11 and mic != 0:
        lay = 3
    elif irole == 3 and nocomp <= 9:
        lay = 1
    elif iright == 1:
        lay = 2
    elif irole == 3 and mic != 0:
        lay = 3
    else:
        lay = 1
    return lay


def rdcard(com: Common, irole: int) -> tuple[int, int, int, Real, Real]:
    # Mended, every card has the layout of the usual one, and comparator
    # 14 has the special format (CALIB-E19).  [CALIB 194-195] [CALIB 256-256] [CALIB 294-294]
    jrole = irole
    make = com.nocomp
    if com.mend[19]:
        jrole = 2
        if com.nocomp == 14 and com.iright == 0:
            make = 15
    lay = layout(jrole, make, com.mic, com.iright)
    # One branch for each make of comparator (CALIB-R2).
    # [CALIB 196-245] [CALIB 260-285] [CALIB 295-323] [CALIB 1127-1129] [CALIB 1150-1150]
    centre = real(1)
    if lay == 1:
        kase, leg, ipt, x, y = com.reader.read(F122)
        if com.nocomp <= 9:
            centre = real(".125")
    elif lay == 2:
        kase, leg, ipt, x, y = com.reader.read(F146)
    elif lay == 3:
        kase, leg, ipt, x, y = micron(com)
        centre = real("1.5")
    elif lay == 6:
        if irole == 1:
            card = com.reader.card()
            kase, leg, ipt, x, y, centre = F143.read(card)
            if com.nocomp == 14 and card[60:69].strip() == "":
                centre = real(1)
        else:
            kase, leg, ipt, x, y = com.reader.read(F143, 5)
    else:
        if lay == 4:
            kase, leg, ipt, icalpt, x, y = com.reader.read(F123)
        else:
            icalpt, kase, leg, ipt, x, y = com.reader.read(F124)
        kase = kase + icalpt * 100
        centre = real(".3")
    if irole == 1:
        com.trans = centre
    return kase, leg, ipt, x, y
