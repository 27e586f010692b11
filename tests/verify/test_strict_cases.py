"""Test `verify --cases --strict`, which allows nothing for rounding noise and skips no date."""

from pathlib import Path

import pytest

DECK = Path(__file__).parents[2] / "examples" / "figure6.deck"
DATE = r"\d\d/\d\d/\d\d"


@pytest.mark.parametrize(
    ("run_options", "verify_options", "status"),
    [
        (["--asa"], ["--mask", DATE], 0),
        ([], ["--mask", DATE], 0),
        (["--asa"], [], 1),
        (["--asa", "--arithmetic", "period"], ["--mask", DATE], 1),
    ],
)
def test_only_the_same_printout_passes(cli, tmp_path, run_options, verify_options, status):
    (tmp_path / "old.deck").write_bytes(DECK.read_bytes())
    (tmp_path / "old.printout").write_text(
        cli("run", "calib", DECK, "--date", "1973-03-16", *run_options).stdout
    )
    done = cli("verify", "--cases", tmp_path, "--strict", *verify_options)
    assert done.exit_code == status, done.output[-3000:]


def test_strict_is_refused_without_cases(cli):
    assert "are for --cases" in cli("verify", "--strict").stderr
