from ..runtime.arithmetic import Real, div, real
from ..runtime.arrays import Matrix, do


def invsym(a: Matrix, nra: int, nca: int, nr: int, nc: int) -> tuple[Real, Real]:
    # Gauss-Jordan in the upper triangle, without interchanges.  [INVSYM 2-43]
    d = real(1)
    s = real(0)
    for i in do(1, nr):
        x = a[i][i]
        d = d * x
        if not x > 0:
            s = real(1)
            return d, s
        a[i][i] = real(1)
        for j in do(i, nc):
            a[i][j] = a[i][j] / x
        for k in do(1, nr):
            if k == i:
                continue
            if k < i:
                x = a[k][i]
            else:
                x = div(a[i][k], a[i][i])
            for j in do(k, nc):
                if j > i:
                    a[k][j] = a[k][j] - x * a[i][j]
                elif j == i:
                    a[k][j] = -x * a[i][i]
                else:
                    a[k][j] = a[k][j] + x * a[j][i] * a[i][i]
    # Mirror it into the lower triangle.  [INVSYM 44-48]
    for i in do(2, nr):
        for j in do(i, nr):
            a[j][i - 1] = a[i - 1][j]
    return d, s
