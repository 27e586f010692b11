from ..runtime.arrays import do
from .common import Common


def group(com: Common, npt: int) -> None:
    point, xmeas, ymeas = com.point, com.xmeas, com.ymeas
    # A later pointing changes places with the one that follows its
    # fellows, so the points do not stay in card order.  [GROUP 2-29]
    i = 1
    while i < npt:
        for j in do(i + 1, npt):
            if point[i] != point[j]:
                continue
            i += 1
            point[i], point[j] = point[j], point[i]
            xmeas[i], xmeas[j] = xmeas[j], xmeas[i]
            ymeas[i], ymeas[j] = ymeas[j], ymeas[i]
        i += 1
