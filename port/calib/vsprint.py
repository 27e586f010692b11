from ..runtime.arithmetic import Real, sqrt
from ..runtime.arrays import Vector, do
from ..runtime.format import Format
from .common import Common

F100 = Format(
    "(//12X,'RESIDUALS AFTER ADJUSTMENT - IN MEASUREMENT SYSTEM',"
    "15X,'RESIDUALS AFTER ADJUSTMENT - IN MASTER GRID SYSTEM'/"
    "8X,'PT. NO.',7X,'X ADJ',8X,'Y ADJ',10X,'VX',12X,'VY',24X,'NO.',7X,'VX',13X,'VY')"
)
F101 = Format(
    "(8X,I5,I2,6P,2(2X,F11.2),2X,F10.3,4X,F10.3,22X,I2,2X,F10.3,5X,F10.3)",
    "_case point x y vx vy _point vx_grid vy_grid",
)
F102 = Format(
    "(/33X,'SUM VV =',12PF13.4,1X,F13.4,15X,'SUM VV =',F13.4,2X,F13.4/"
    "11X,'NO. OF POINTS = ',I2,5X,'SIGMA =',6PF13.4,1X,F13.4,16X,'SIGMA =',F13.4,2X,F13.4)",
    "sum_vv_x sum_vv_y sum_vv_x_grid sum_vv_y_grid point_count sigma_x sigma_y sigma_x_grid sigma_y_grid",
)


def vsprint(com: Common, x: Vector, y: Vector, npts: int, icascol: int, uk: Real) -> None:
    out = com.out
    # A missing point has a line of zeros.  [VSPRINT 2-31]
    df = npts - uk
    out.print(F100)
    for i in do(1, 25):
        out.print(
            F101, icascol, i, x[i], y[i], com.vx[i], com.vy[i], i, com.vxm[i], com.vym[i], at=("points", i)
        )
    sums = com.sumvx2, com.sumvy2, com.sumvxm2, com.sumvym2
    out.print(F102, *sums, npts, *(sqrt(total / df) for total in sums))
