from ..runtime.arithmetic import Real, div, sqrt
from ..runtime.arrays import Matrix, Vector, column, do
from ..runtime.format import Format
from .common import Common
from .utility import raddg

F105 = Format("(1X,1P,9E15.8)", "#")
F106 = Format("(//10X,'NON-LINEAR CORRECTION COEFFICIENTS FOR Y'/)")
F107 = Format("(//10X,'VARIANCE-COVARIANCE MATRIX OF ADJUSTED COEFFICIENTS (SAME FOR BOTH X AND Y)'/)")
F111 = Format(
    "('+',46X,I4,I3,F8.4,58X,1PE15.8)", "_sd_alpha_degrees _sd_alpha_minutes _sd_alpha_seconds var_alpha"
)
F116 = Format("(10X,'NON-LINEAR CORRECTION COEFFICIENTS FOR X'/)")
F117 = Format("(7X,'A',14X,'B',14X,'C',14X,'D',14X,'E',14X,'F',14X,'G',14X,'H',14X,'J')")
F130 = Format(
    "(93X,'VARIANCE-COVARIANCE MATRIX'/"
    "27X,'PARAMETER VALUE          SIGMA',27X,'SCALER X',12X,'SCALER Y',13X,'ALPHA'/"
    "18X,'SCALER X = ',1PE14.7,4X,E15.8,13X,3(5X,E15.8)/18X,'SCALER Y = ',E14.7,4X,E15.8,33X,2(5X,E15.8)/"
    "3X,'NON-ORTHOG. ANGLE ALPHA = ',I4,I3,0PF7.3)",
    "scale_x sd_scale_x var_scale_x cov_scale_x_scale_y cov_scale_x_alpha "
    "scale_y sd_scale_y var_scale_y cov_scale_y_alpha alpha_degrees alpha_minutes alpha_seconds",
)
F131 = Format(
    "(8X,'SCALER RATIO SX/SY = ',1PE14.7//27X,'SCALERS IN MICRONS/METER'/"
    "18X,'SCALER X = ',6PF11.4,6X,F8.4/18X,'SCALER Y = ',F11.4,6X,F8.4/21X,'SX/SY = ',F11.4)",
    "ratio scale_x_ppm sd_scale_x_ppm scale_y_ppm sd_scale_y_ppm ratio_ppm",
)
RADIANS = Format("(F12.8,F12.9)", "alpha sd_alpha")


def prlin(com: Common, sx: Real, sy: Real, alpha: Real, q: Vector, ideg: int, mins: int, sec: Real) -> None:
    # The error of the angle is overprinted on its line.
    # [CALIB 546-555] [CALIB 793-801] [CALIB 1117-1117] [CALIB 1134-1138]
    sigsx = sqrt(q[1])
    sigsy = sqrt(q[2])
    sigal = sqrt(q[3])
    com.out.keep(RADIANS, alpha, sigal)
    com.out.print(F130, sx, sigsx, q[1], q[4], q[5], sy, sigsy, q[2], q[6], ideg, mins, sec)
    com.out.print(F111, *raddg(sigal), q[3])


def prppm(com: Common, sx: Real, sy: Real, q: Vector) -> None:
    # As departures from one.  [CALIB 562-567] [CALIB 802-809] [CALIB 1118-1120] [CALIB 1139-1140]
    sxsy = div(sx, sy)
    com.out.print(F131, sxsy, sx - 1, sqrt(q[1]), sy - 1, sqrt(q[2]), sxsy - 1)


def prpoly(com: Common, a: Matrix) -> None:
    # They stand in the last two columns of A.
    # [CALIB 661-667] [CALIB 913-916] [CALIB 1111-1112] [CALIB 1124-1124]
    com.out.print(F116)
    prnames(com)
    com.out.print(F105, *column(a, 10)[1:], at=("polynomial_x",))
    com.out.print(F106)
    prnames(com)
    com.out.print(F105, *column(a, 11)[1:], at=("polynomial_y",))


def prcov(com: Common, a: Matrix, sig02: Real) -> None:
    # The lower triangle of the inverse, times the variance.
    # [CALIB 653-672] [CALIB 906-921] [CALIB 1113-1114]
    com.out.print(F107)
    prnames(com)
    for i in do(1, 9):
        com.out.print(F105, *(sig02 * a[i][j] for j in do(1, i)), at=("polynomial_covariance", i))


def prnames(com: Common) -> None:
    # There is no I.  [CALIB 1125-1126]
    com.out.print(F117)
