"""Rows judged thousands at a time with NumPy. Whatever is unusual, or near a bound, is left to `RowJudge`."""

from .walk import Bulk

__all__ = ["Bulk"]
