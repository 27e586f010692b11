"""What to call a case, a run or a point: by the table's labels if there was a table, or else by number."""

from ..writing.results import Json


def case_name(result: Json, job: int, index: int) -> str:
    if "table" in result:
        return "case {case} of operator {operator}".format(**result["table"]["cases"][index])
    name = f"case {result['jobs'][job]['cases'][index]['free']['number']}"
    return name + f" of job {job + 1}" * (len(result["jobs"]) > 1)


def point_name(result: Json, number: int) -> str:
    points = result["table"]["points"] if "table" in result else ()
    return f"point {next((point['point'] for point in points if point['number'] == number), number)}"


def run_label(result: Json, index: int) -> str:
    return str(result["table"]["runs"][index]["run"] if "table" in result else index + 1)


def step_name(result: Json, run: int, point: int) -> str:
    return f"row {result['table']['runs'][run]['rows'][point - 1]}" if "table" in result else f"point {point}"


def tank_units(result: Json, run: int = 0) -> Json:
    """Those of x, y and r. A table's are not cut to a card's six columns."""
    units: Json = (result["table"] if "table" in result else result["runs"][run])["units"]
    return units
