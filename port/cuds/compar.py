from ..runtime.arithmetic import Real, div, log, real
from ..runtime.arrays import do
from ..runtime.format import Format
from .common import Common

F1 = Format(
    "('section ',I1,' is not compared or averaged for ',A1,"
    "': a run lacks it, or has no positive variance in it (CUDS-I6)')"
)
F106 = Format("('1',T50,'BARTLETTS TEST USING ''',A1,''' VALUES'//T43,A45/)")
F107 = Format(
    "('0',T35,'** SECTION ',I1,' **',4X,'CORRECTED CHI SQUARE PROBABILITY ',A30//"
    "T11,'F-TEST BETWEEN TO WITHIN SLOPES = ',F10.4,5X,'CORRECTED CHI SQUARE = ',F10.4,"
    "5X,'DEGREES OF FREEDOM = ',I4/)",
    "section probability f_ratio chi_square df",
)
F110 = Format(
    "('0',T16,'** BETWEEN SLOPES VARIANCE GREATER THAN WITHIN SLOPES VARIANCE WITH ',"
    "'PROBABILITY LESS THAN P = 0.10 **')"
)
_REST = (
    "'Y1-BAR ',F10.4,T40,'ALPHA AVERAGE ',F10.4,T66,'RANDOM VARIANCE AVERAGE',F9.4,"
    "T100,'A-B COVARIANCE AVERAGE ',F10.4/)"
)
F111 = Format("('0',T2,'X1-BAR ',F10.4,2X," + _REST, "first_x first_y alpha residual_variance covariance")
F113 = Format("('0',T2,'R1-BAR ',F10.4," + _REST, "first_x first_y alpha residual_variance covariance")
F114 = Format(
    "(T2,A1,'N-BAR ',F10.4,T21,'YN-BAR ',F10.4,T41,'BETA AVERAGE ',F10.4,"
    "T66,'BETA VARIANCE AVERAGE ',F10.4,T100,'ALPHA VARIANCE AVERAGE ',F10.4//)",
    "_ last_x last_y beta beta_variance alpha_variance",
)


def compar(com: Common, ib: int, nruns: int) -> None:
    letter = "XR"[ib - 1]
    # The last run says how many sections there are. The logarithms need
    # a positive variance from every run (CUDS-I6).
    # [CUDS 655-657] [CUDS 717-718] [CUDS 808-810] [CUDS 830-832]
    com.out.print(F106, letter, com.stamp)
    for j in do(1, max(com.nk, 1)):
        if all(com.ldf[i][j][ib] > 0 and com.zulu[i][j][ib] > 0 for i in do(1, nruns)):
            bartlt(com, ib, j, nruns)
        else:
            com.out.notice(F1, j, letter)


def bartlt(com: Common, ib: int, j: int, nruns: int) -> None:
    out, ldf, zulu, bvx, letter = com.out, com.ldf, com.zulu, com.bvx, "XR"[ib - 1]
    out.topic("tests", f"{letter.lower()}_tests", j)
    # Sums over the runs.  [CUDS 658-682] [CUDS 719-746]
    iph = 0
    va = tbird = jbird = bv = bv2 = x1b = xnb = y1b = ynb = real(0)
    for i in do(1, nruns):
        va += ldf[i][j][ib] * zulu[i][j][ib]
        iph += ldf[i][j][ib]
        tbird += ldf[i][j][ib] * log(zulu[i][j][ib])
        jbird += real(1) / ldf[i][j][ib]
        bv = bvx[i][j][ib] * bvx[i][j][ib] + bv
        bv2 += bvx[i][j][ib]
        x1b += com.x1[i][j][ib]
        xnb += com.xn[i][j][ib]
        y1b += com.y1[i][j][ib]
        ynb += com.yn[i][j][ib]
    # The average line and its variances.  [CUDS 672-691] [CUDS 733-755]
    va /= iph
    x1b /= nruns
    xnb /= nruns
    y1b /= nruns
    ynb /= nruns
    span = xnb - x1b
    alp = div(xnb * y1b - x1b * ynb, span)
    bet = div(ynb - y1b, span)
    bva = div(va, span * nruns)
    abca = div(-va * x1b, span * nruns)
    ava = div(va * x1b * xnb, span * nruns)
    # F sets the scatter of single slopes against the variance of their
    # mean, and so is NRUNS times too large (CUDS-E5).  [CUDS 692-695] [CUDS 753-759]
    nf = nruns
    if com.mend[5]:
        nf = 1
    fr = ((nruns * bv - bv2 * bv2) / (nruns * (nruns - 1))) * ((span * nf) / va)
    corr = 1 + (real(1) / (3 * (nruns - 1))) * (jbird - real(1) / iph)
    ccs = (iph * log(va) - tbird) / corr
    # R's line lacks two blanks that X's has (CUDS-E11).
    # [CUDS 706-711] [CUDS 767-775] [CUDS 825-829] [CUDS 833-837]
    if judge(com, j, nruns, fr, ccs, iph) == 0:
        return
    out.topic("averages", f"{letter.lower()}_tests", j, "average")
    if ib == 1:
        out.print(F111, x1b, y1b, alp, va, abca)
    if ib == 2:
        out.print(F113, x1b, y1b, alp, va, abca)
    out.print(F114, letter, xnb, ynb, bet, bva, ava)


def judge(com: Common, j: int, nruns: int, fr: Real, ccs: Real, iph: int) -> int:
    # One F point serves whatever the pooled degrees of freedom (CUDS-E10).
    # [CUDS 696-705] [CUDS 757-769] [CUDS 811-824]
    odds = "LESS THAN OR EQUAL TO P = 0.10"
    if ccs < com.prob[nruns - 1][1]:
        odds = "GREATER THAN P = 0.10"
    if ccs >= com.prob[nruns - 1][2]:
        odds = "LESS THAN OR EQUAL TO P = 0.05"
    com.out.print(F107, j, odds.ljust(30), fr, ccs, iph)
    iagree = 0
    if fr <= com.trob[nruns - 1][2]:
        iagree = 1
    if iagree == 0:
        com.out.print(F110)
    return iagree
