"""What to call a case: by a table's own labels, or by a deck's numbers."""

from .schema import CalibResult, PointingTable


def table_case(table: PointingTable, index: int) -> str:
    return "case {case} of operator {operator}".format(**table["cases"][index])


def case_name(result: CalibResult, job: int, index: int) -> str:
    if "table" in result:
        return table_case(result["table"], index)
    name = f"case {result['jobs'][job]['cases'][index]['free']['number']}"
    return name + f" of job {job + 1}" * (len(result["jobs"]) > 1)
