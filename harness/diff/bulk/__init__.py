"""Judge thousands of rows at a time with NumPy. What is unusual, or near a bound, is left to `RowJudge`."""

from .walk import BulkJudge

__all__ = ["BulkJudge"]
