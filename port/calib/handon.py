from ..runtime.arithmetic import real
from ..runtime.arrays import do, vector
from ..runtime.format import Format
from .common import Common
from .pages import eject

F1 = Format("(1X,1P,5E15.8,4X,I1)")
F2 = Format(
    "('the first number of ANALYTC card ',I1,' is negative, but on paper it loses its minus sign ',"
    "'unless corrected; the punched card is right (CALIB-E23)')"
)
F3 = Format(
    "('the fourth number of ANALYTC card 1 is the constant SAG, whose third digit and exponent ',"
    "'are uncertain in the scan; check it before you use the card (CALIB-R3)')"
)
F137 = Format("(1P,5E15.8,4X,I1)")
F149 = Format(
    "(//17X,'HEADER CARDS FOR SATELLITE TRIANGULATION PROGRAMS'//"
    "10X,I2,4X,'+1.0000000E-11 +5.0000000E-06',34X,'1')"
)
F151 = Format("(5(1X,1PE14.7),4X,I1)")
F152 = Format("(//10X,'HEADER CARDS FOR PROGRAM ANALYTC'/)")


def handon(com: Common) -> None:
    out, a = com.out, com.a
    out.topic("header cards", "_header_cards")
    # For satellite triangulation. The constants are those programs' own
    # (CALIB-R3).  [CALIB 1070-1095] [CALIB 1151-1151]
    eject(com)
    v = vector(30)
    for i in do(1, 9):
        j = i
        if i > 5:
            j = i + 10
        v[j] = a[i][10]
        v[i + 19] = a[i][11]
    v[7] = v[8] = real(1)
    v[10] = com.sx
    v[11] = com.sy
    v[12] = real(".24166097e-4")
    v[13] = com.alpha
    v[14] = real(".1e+11")
    v[29] = real(".1e-7")
    v[30] = real(".3e-4")
    for write in (out.print, out.punch):
        write(F149, com.nocomp)
        for k in do(1, 6):
            write(F151, *v[5 * k - 4 : 5 * k + 1], k + 1)
    # For ANALYTC, from a stereocomparator only. The notice is ours.
    # [CALIB 1096-1104]
    if com.nocomp < 10:
        return
    v = vector(30)
    v[1] = com.sx
    v[2] = com.sy
    v[3] = com.alpha
    if com.nocomp == 10:
        v[4] = real(".30454545e+4")
        out.notice(F3)
    for i in do(1, 9):
        v[i + 5] = a[i][10]
        v[i + 15] = a[i][11]
    # The printer takes a minus sign in column 1 for carriage control
    # (CALIB-E23). The notice is ours.  [CALIB 1097-1107] [CALIB 1147-1147]
    out.print(F152)
    for k in do(1, 5):
        if com.mend[23]:
            out.print(F1, *v[5 * k - 4 : 5 * k + 1], k)
        else:
            out.print(F137, *v[5 * k - 4 : 5 * k + 1], k)
            if v[5 * k - 4] < 0:
                out.notice(F2, k)
    out.punch(F152)
    for k in do(1, 5):
        out.punch(F137, *v[5 * k - 4 : 5 * k + 1], k)
