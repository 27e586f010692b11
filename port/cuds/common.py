"""The COMMON blocks of tank.inc, under the same names."""

from collections.abc import Collection, Sequence

from ..runtime.arithmetic import real
from ..runtime.arrays import integers, matrix, vector
from ..runtime.machine import Machine


class Common(Machine):
    def __init__(self, cards: Sequence[str] = (), corrected: Collection[int] = ()) -> None:
        super().__init__(cards, corrected, cdc=False)

        self.xi, self.yi, self.dt, self.dm = (vector(250) for _ in range(4))
        self.x, self.y, self.r, self.icv, self.icrv = (vector(250) for _ in range(5))
        self.sv = self.factor = self.s1 = self.s2 = real(0)
        self.prob, self.trob = matrix(9, 2), matrix(9, 2)
        self.ns, self.ms = integers(5), integers(5)
        self.lf = self.ix = self.iy = self.ir = self.m = self.md = self.my = self.npts = 0
        self.title, self.stamp = " " * 40, " " * 45
        self.xu = self.yu = self.ru = " " * 6

        self.zulu, self.bvx, self.x1, self.xn, self.y1, self.yn = (
            [matrix(5, 2) for _ in range(10)] for _ in range(6)
        )
        self.ldf = [[integers(2) for _ in range(6)] for _ in range(10)]
        self.kilo = self.mike = self.ltd = self.nk = 0
