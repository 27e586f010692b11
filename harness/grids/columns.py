"""Name the columns of the tables of two-axis measurements."""

from ..reading.header import Quantity

XY = (Quantity("x", "length"), Quantity("y", "length"))
POINTS = ("point", *XY)
PLACEMENT = ("operator", "case")  # Either may be left out where there is only one.
