from ..runtime.arithmetic import idiv
from ..runtime.arrays import Vector, do
from ..runtime.format import Format
from .common import Common
from .contrb import contrb
from .cumul import cumul
from .prfit import prfit

F1 = Format(
    "('run ',I1,', section ',I1,', ',A1,' calculation ',I3,"
    "': the fit is perfect and the variance zero; ICV/RV is printed as 0 (CUDS-I5)')",
    "_run _",
)
F2 = Format(
    "('run ',I1,', section ',I1,', ',A1,' calculation ',I3,"
    "': an end point is still a maverick, but too few points are left to delete it (CUDS-I4)')",
    "_run _",
)


def sectns(com: Common, v: Vector, ib: int, irun: int) -> None:
    icrv, letter = com.icrv, "XR"[ib - 1]
    # The first blank section ends the list.  [CUDS 210-222] [CUDS 409-440] [CUDS 627-650]
    com.nk = 0
    for j in do(1, 5):
        if com.ns[j] < 1:
            return
        com.nk = j
        numb = 0
        nuz = 1
        # Each sample starts from the whole section, and ends on its last step
        # inside it (CUDS-I3).  [CUDS 298-304] [CUDS 518-521]
        while True:
            num, key, joff = sample(com, com.lf, nuz, ib)
            if num == 0:
                break
            jj = com.ns[j] + joff
            nn = jj + idiv(com.ms[j] - jj, num) * num
            # The latest calculation is the one that the averages will see (CUDS-E9).
            # [CUDS 307-324] [CUDS 527-544]
            while True:
                a, b, rv, bv, abc, av, jcnt = cumul(com, v, jj, nn, num)
                com.bvx[irun][j][ib] = b
                com.zulu[irun][j][ib] = rv
                com.ldf[irun][j][ib] = jcnt
                numb += 1
                if rv == 0:
                    com.out.notice(F1, com.kilo, j, letter, numb)
                place = "runs", com.kilo, f"{letter.lower()}_sections", j, "calculations", numb
                com.out.topic("line", *place)
                prfit(com, v, ib, numb, key, jj, nn, num, a, b, rv, bv, abc, av, jcnt)
                com.out.topic("contributions", *place)
                contrb(com, v, ib, jj, nn, num, b, rv)
                # A maverick at either end goes, the worse one first, while three
                # points and some change in V are left (CUDS-I4).  [CUDS 388-404] [CUDS 608-622]
                jk = jj + num
                if icrv[jk] >= com.s2 or icrv[nn] >= com.s2:
                    j1, j2 = jj, nn
                    if icrv[jk] > icrv[nn]:
                        j1 = jj + num
                    else:
                        j2 = nn - num
                    if j2 - j1 >= 2 * num and v[j2] != v[j1]:
                        jj, nn = j1, j2
                        continue
                    com.out.notice(F2, com.kilo, j, letter, numb)
                break
            nuz += 1
        # The averages get the section's ends as punched, deleted or not (CUDS-E3).
        # [CUDS 405-408] [CUDS 623-626]
        if not com.mend[3]:
            jj = com.ns[j]
            nn = com.ms[j]
        com.x1[irun][j][ib] = v[jj]
        com.xn[irun][j][ib] = v[nn]
        com.y1[irun][j][ib] = com.y[jj]
        com.yn[irun][j][ib] = com.y[nn]


def sample(com: Common, lf: int, nuz: int, ib: int) -> tuple[int, int, int]:
    # Code 0 runs through codes 1 to 4.  [CUDS 223-297] [CUDS 441-517]
    num = lf
    key = nuz
    if lf == 0:
        num = 1
        while key > num and num < 4:
            key -= num
            num += 1
    if key > num:
        num = 0
    joff = key - 1
    # Under code 2, R's first sample starts two points late (CUDS-E2).  [CUDS 485-488]
    if ib == 2 and lf == 2 and nuz == 1 and not com.mend[2]:
        joff = 2
    return num, key, joff
