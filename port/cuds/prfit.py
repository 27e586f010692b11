from ..runtime.arithmetic import Real
from ..runtime.arrays import Vector
from ..runtime.format import Format, built
from .common import Common

ABLE = ("", " 1ST", " 2ND", " 3RD", " 4TH", " 5TH")
F101 = Format(
    "('1',T56,'CUMULATIVE STATISTICS'//T47,A45//T38,A40,T88,I2,'/',I2,'/',I2//"
    "T26,'CALCULATION #',I3,',',A4,' SECTION, STARTING WITH THE',A4,' VARIABLE AND INCREMENTING BY ',I2)",
    "_ _ _ _ _ number _section _start increment",
)
SAMPLE = Format("(3I4)", "start first_point last_point")


def prfit(
    com: Common, v: Vector, ib: int, numb: int, key: int, jj: int, nn: int, num: int,
    a: Real, b: Real, rv: Real, bv: Real, abc: Real, av: Real, jcnt: int,
) -> None:  # fmt: skip
    out, y, yu, iy, letter = com.out, com.y, com.yu, com.iy, "XR"[ib - 1]
    # Statistics get twice the decimals of the finer variable (CUDS-R2).
    # [CUDS 55-110] [CUDS 325-349] [CUDS 545-567] [CUDS 790-793]
    nv, vu = com.ix, com.xu
    if ib == 2:
        nv, vu = com.ir, com.ru
    jx = 2 * max(nv, iy)
    z1 = built(
        f"('0',T27,'FIRST {letter}',T35,F10.{nv},T48,A6,T79,'FIRST Y',T87,F10.{iy},T99,A6//"
        f"T27,'LAST {letter}',T35,F10.{nv},T48,A6,T79,'LAST Y',T87,F10.{iy},T99,A6//"
        f"T27,'ALPHA',T50,F15.{jx},T68,A6)",
        "first_x _ first_y _ last_x _ last_y _ alpha _",
    )
    z2 = built(
        f"('0',T27,'BETA',T50,F15.{jx},T68,A6,T75,'/',T77,A6//T27,'RESIDUAL VARIANCE',T50,F15.{jx}//"
        f"T27,'BETA VARIANCE',T50,F15.{jx}//T27,'ALPHA-BETA COVARIANCE',T50,F15.{jx}//"
        f"T27,'ALPHA VARIANCE',T50,F15.{jx}//T27,'DEGREES OF FREEDOM',T60,I3)",
        "beta _ _ residual_variance beta_variance covariance alpha_variance df",
    )
    out.print(F101, com.stamp, com.title, com.m, com.md, com.my, numb, ABLE[com.nk], ABLE[key], num)
    out.keep(SAMPLE, key, jj, nn)
    out.print(z1, v[jj], vu, y[jj], yu, v[nn], vu, y[nn], yu, a, yu)
    out.print(z2, b, yu, vu, rv, bv, abc, av, jcnt)
