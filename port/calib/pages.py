from ..runtime.arithmetic import Real, sqrt
from ..runtime.arrays import column
from ..runtime.format import Format
from .avgres import avgres
from .common import Common
from .vsprint import vsprint

F101 = Format("(52X,'GRID AND CASE NUMBER',I7)", "number")
F108 = Format("(//10X,'STANDARD ERROR OF A SINGLE OBSERVATION OF UNIT WEIGHT =',6PF8.4)", "sigma")
F115 = Format("('1')")
F127 = Format(
    "(//50X,'COMPARATOR NUMBER',I3,' CALIBRATION'/57X,'OPERATOR NUMBER',I3/52X,'DATE OF MEASUREMENT ',A8)"
)
F129 = Format(
    "(///25X,'ADJUSTED COMPARATOR CALIBRATION PARAMETERS FROM THE SIMULTANEOUS SOLUTION OF',I2,' CASES')"
)
F134 = Format("(88X,'GRID CALIBRATION CORRECTIONS')")
F135 = Format(
    "(////70X,'NOTE - GRID CALIBRATION CORRECTIONS ARE VALID ONLY IF ALL'/"
    "77X,'AVERAGE RESIDUALS ARE COMPUTED FROM A MULTIPLE OF'/77X,'FOUR EXACTLY 90 DEGREE ROTATION CASES.')"
)
F161 = Format("(3X,'FREE ADJUSTMENT - '/6X,'1 ROTATION (THETA), 2 TRANSLATIONS (TX,TY)'//)")


def eject(com: Common) -> None:
    # Carriage control 1.  [CALIB 1123-1123]
    com.out.print(F115)


def prcase(com: Common, kase: int) -> None:
    # As it was punched.  [CALIB 1110-1110]
    com.out.print(F101, kase)


def prwho(com: Common, numop: int) -> None:
    # From the header card.  [CALIB 1130-1131]
    com.out.print(F127, com.nocomp, numop, com.date)


def prall(com: Common) -> None:
    # With their number.  [CALIB 1132-1133]
    com.out.print(F129, com.ncase)


def prsigo(com: Common, sigo: Real) -> None:
    # In micrometres.  [CALIB 1115-1116]
    com.out.print(F108, sigo)


def prfree(com: Common, mcase: int, uk: Real) -> None:
    # The same lines follow each of the three free fits.
    # [CALIB 519-527] [CALIB 846-851] [CALIB 962-966] [CALIB 1154-1155]
    icol = 2 * mcase + 1
    com.out.print(F161)
    vsprint(com, column(com.b, icol), column(com.b, icol + 1), com.n, com.icase[mcase], uk)
    prsigo(com, sqrt((com.sumvx2 + com.sumvy2) / (2 * (com.n - uk))))


def prmean(com: Common, k: int, ical: int, tsvxm2: Real, tsvym2: Real) -> None:
    # The same lines surround each of the four calls.  [CALIB 691-701] [CALIB 988-997] [CALIB 1141-1144]
    com.out.print(F134)
    com.cal[ical] = avgres(com, k, com.b, com.ncase, tsvxm2, tsvym2, com.lcascol)
    com.out.print(F135)
