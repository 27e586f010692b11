"""Show the rows that `apply` gives as a table, for a notebook. The command prints them as CSV."""

from rich.console import Group, RenderableType

from ..results import Row
from ..writing.columns import Columns, plain_text

MOST_ROWS = 20


def view(result: Row) -> RenderableType:
    """Return the first rows of the result of `apply`, and a line that gives their units."""
    rows = result["rows"]
    title = result["kind"].capitalize()
    if len(rows) > MOST_ROWS:
        title += f": the first {MOST_ROWS} of {len(rows):,} rows"
    keys = [key for key in rows[0] if key != "other"]
    table = Columns(title, {key: [_format_cell(row[key]) for row in rows[:MOST_ROWS]] for key in keys})
    units = [f"{quantity} in {unit}" for quantity, unit in result["units"].items() if unit]
    if not units:
        return table
    return Group(table, plain_text(f"Units: {', '.join(units)}."))


def _format_cell(value: object) -> str:
    """Return a value for the table: a float to nine significant digits, and None as an empty cell."""
    if value is None:
        return ""
    return f"{value:.9g}" if isinstance(value, float) else str(value)
