from ..runtime.format import Format
from .common import Common
from .compar import compar
from .convrt import convrt, prrun
from .rdrun import rdrun, tables
from .sectns import sectns

F1 = Format("('run ',I1,' is passed over: its suspect value is not below its maverick value')", "_run")
F98 = Format("(//////////T32,'SUSPECT TEST VALUE IS GREATER THAN OR EQUAL TO MAVERICK TEST VALUE')")


def cuds(com: Common) -> None:
    # The probability points, then run after run.  [CUDS 101-179]
    tables(com)
    nkr = 0
    while rdrun(com) == 0:
        com.out.topic("conversion", "runs", com.kilo)
        # A run whose test values are out of order gets one line.  [CUDS 173-183] [CUDS 782-785]
        if com.s1 >= com.s2:
            prrun(com)
            com.out.print(F98)
            com.out.notice(F1, com.kilo)
        # Otherwise its sections are fitted against X, and then against R.  [CUDS 177-650]
        else:
            convrt(com)
            sectns(com, com.x, 1, com.kilo)
            if com.factor != 0:
                sectns(com, com.r, 2, com.mike)
        if com.factor != 0:
            nkr = com.nk
    # R is compared only if the last run had it (CUDS-E8).
    # [CUDS 651-655] [CUDS 712-716] [CUDS 773-777] [CUDS 838-838]
    if com.kilo <= 1 or com.ltd == 1:
        return
    compar(com, 1, com.kilo)
    com.nk = nkr
    if com.mike > 1 and (com.factor != 0 or com.mend[8]):
        compar(com, 2, com.mike)
