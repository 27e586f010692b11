"""Arrays that start at 1: plain lists whose element 0 is never used, because plain lists are quick."""

from .arithmetic import Real, real

Vector = list[Real]
Matrix = list[Vector]


def vector(length: int) -> Vector:
    return [real(0)] * (length + 1)


def matrix(rows: int, columns: int) -> Matrix:
    return [vector(columns) for _ in range(rows + 1)]


def integers(length: int) -> list[int]:
    return [0] * (length + 1)


def column(a: Matrix, j: int) -> Vector:
    """What `A(1,J)` is as an argument that is only read."""
    return [row[j] for row in a]


def do(first: int, last: int, step: int = 1) -> range:
    """The values of a DO loop."""
    return range(first, last + 1, step)
