"""What FORTRAN gave for free: FORMAT, devices, arrays that start at 1, and the machine's arithmetic."""

from .cdc6600 import Cdc6600
from .ibm360 import Ibm360

__all__ = ["Cdc6600", "Ibm360"]
