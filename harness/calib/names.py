"""What to call a case: by a table's own labels, or by a deck's numbers."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # A deck's plain printout starts sooner without the types of results.
    from .schema import CalibResult, PointingTable


def table_case_name(table: "PointingTable", case_index: int) -> str:
    """Return a case's name in the labels of the user's table, such as "case B of operator Ann"."""
    return "case {case} of operator {operator}".format(**table["cases"][case_index])


def case_name(result: "CalibResult", job_index: int, case_index: int) -> str:
    """Return a case's name for a message: by the table's labels, or else by the number on its cards."""
    if "table" in result:
        return table_case_name(result["table"], case_index)
    number = result["jobs"][job_index]["cases"][case_index]["free"]["number"]
    if len(result["jobs"]) > 1:
        return f"case {number} of job {job_index + 1}"
    return f"case {number}"
