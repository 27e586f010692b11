"""Slips planted in `examples/cuds.js`, which has a card reader of its own. The default series fails each."""

import shutil
from pathlib import Path

import pytest

from fanfold.harness.check.model import Plan
from fanfold.harness.check.programs.decks import DeckInput
from fanfold.harness.check.running.campaign import run_check
from fanfold.harness.check.targets import choose_target
from fanfold.harness.subjects import METHODS, PROGRAMS

EXAMPLE = Path(__file__).parents[2] / "examples" / "cuds.js"
pytestmark = pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")

# The text of the example, and the slip that replaces it.
SLIPS = {
    "each amount over its own density": (
        ("total += added;", "total += added / dt;"),
        ("(standardValue * total) / dt", "standardValue * total"),
    ),
    "a punched point ignored": (('(mantissa.includes(".") ? 0 : decimals)', "decimals"),),
    "a falling step skipped": (("to.x === from.x", "to.x <= from.x"),),
    "the reading's first column lost": (("card.real(9, 14, 2)", "card.real(10, 14, 2)"),),
    "no hundreds in a sequence number": (("point: card.integer(51, 53)", "point: card.integer(52, 53)"),),
    "old ratios cleared": (("const passedOver =", "memory.ratio.fill(0); const passedOver ="),),
    "old contributions cleared": (("const passedOver =", "memory.contribution.fill(0); const passedOver ="),),
    "no perfect fit": (("perfect ? 0 : total / df", "total / df"),),
    "a small variance taken for none": (("(1e-13 * size)", "(1e-6 * size)"),),
    "a built-in table of chi square": (
        ("chiSquare >= points.ten", "chiSquare >= [2.71, 4.61, 6.25, 7.78, 9.24, 10.64, 12.02][count - 2]"),
    ),
    "only 1 asks for the average": (("subset.integer(72, 72) !== 0", "subset.integer(72, 72) === 1"),),
    "thresholds in double precision": (("Math.fround(this", "(this"),),
    "blanks dropped": (('.replaceAll(" ", "0")', '.replaceAll(" ", "")'),),
    "no D in an exponent": (("[ED]", "E"),),
    "sections sorted": (("readings.length),", "readings.length).sort((a, b) => a.first - b.first),"),),
    "a negative factor ignored": (("run.factor ? [", "run.factor > 0 ? ["),),
}


@pytest.mark.parametrize("edits", SLIPS.values(), ids=SLIPS)
def test_the_default_series_fails_a_slip(edits, tmp_path, monkeypatch):
    source = EXAMPLE.read_text(encoding="utf-8")
    for old, new in edits:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    (tmp_path / "slipped.js").write_text(source, encoding="utf-8")
    monkeypatch.setattr(DeckInput, "explaining_errata", lambda *_: [])  # To save time.
    target = choose_target(PROGRAMS, METHODS, "cuds", False)
    command = ["node", str(tmp_path / "slipped.js"), "{deck}"]
    result = run_check(Plan(target, command, complete=True, max_failures=1))
    *passing, failing = result.inputs
    assert failing.verdict in ("differs", "crashed"), failing
    assert passing, "the slip must be too subtle to show on the first golden deck"
    assert "Error" not in failing.message, "the slip must not break the JavaScript"
