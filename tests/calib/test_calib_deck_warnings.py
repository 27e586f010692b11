"""A deck gets the same tests as the table that it was punched from."""

from random import Random

import pytest
from grid_simulation import GRID_1320
from own_measurements import json_of, sitting, write


def with_point_errors(rows, size):
    """Return the rows with each point of each case moved by `size` um along both axes, in random senses."""
    random, errors, moved = Random(0), {}, []
    for operator, case, point, x, y in rows:
        dx, dy = errors.setdefault((operator, case, point), random.choices([-size, size], k=2))
        moved.append((operator, case, point, x + dx, y + dy))
    return moved


@pytest.mark.parametrize(("error", "expected_kinds"), [(0, []), (300, ["misfit"])])
def test_a_deck_and_its_table_agree_on_a_misfit(cli, tmp_path, error, expected_kinds):
    """Errors of one size at every point leave no residual that stands out from the others."""
    rows = with_point_errors(sitting(GRID_1320, pointings=1), error)
    table, deck = write(tmp_path / "t.csv", "operator,case,point,x,y", rows), tmp_path / "t.deck"
    table_result = json_of(cli("run", "calib", table, "--grid", "1320", "--json", "--save-deck", deck))
    deck_result = json_of(cli("run", "calib", deck, "--json"))

    table_kinds = [warning["kind"] for warning in table_result["warnings"] if warning["kind"] != "erratum"]
    assert table_kinds == expected_kinds
    assert [warning["kind"] for warning in deck_result["warnings"]] == expected_kinds
    summary = cli("run", "calib", deck, "--summary")
    assert ("fit the grid only to" in summary.stderr) == ("misfit" in expected_kinds)
