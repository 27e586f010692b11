"""--ignore, --rules and --numbers-only, on the command line and in the test helpers."""

import json

import pytest

from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.rules import load_rules
from fanfold.harness.errors import InputError
from fanfold.harness.testing.approvals import printout_options
from fanfold.harness.testing.plugin import fanfold_diff  # noqa: F401

RUN = """\
1SOLVER {banner}
0BEGIN TIMING
 ASSEMBLY {time}
 END TIMING
0RESIDUAL = {residual}   MAX RESIDUAL = {most}
0          STRESS      STRAIN
   NODE     (MPA)        (PPM)
      1  {stress}      {strain}
      2    14.500      2.2500
 CPU TIME {time} SEC.   \n"""
VALUES = {
    "banner": "V1",
    "time": "1.25",
    "residual": "1.00",
    "most": "2.00",
    "stress": "  12.500",
    "strain": "1.2500",
}


def run(**changes):
    """Return the sample printout, with some of its values changed."""
    return RUN.format(**VALUES | changes)


@pytest.fixture
def rules(tmp_path):
    """Return a function that writes a rules file and loads it."""

    def load(text):
        (tmp_path / "rules.toml").write_text(text)
        return load_rules(tmp_path / "rules.toml")

    return load


def test_ignored_and_skipped_lines_are_counted(cli, tmp_path, rules):
    rules("ignore = ['^CPU TIME .* SEC\\.$']\n[[skip]]\nfrom = 'BEGIN TIMING'\nto = 'END TIMING'")
    for name, text in (("a", run()), ("b", "Loaded modules: none\n" + run(banner="V2", time="9.5"))):
        (tmp_path / name).write_text(text)
    arguments = (
        "diff",
        tmp_path / "a",
        tmp_path / "b",
        "--rules",
        tmp_path / "rules.toml",
        "--ignore",
        "SOLVER",
    )
    assert cli(*arguments).exit_code == 1
    done = cli(*arguments, "--ignore", "^Loaded", "--ignore", "NOWHERE", "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["lines"]) == (0, 5)
    assert (result["passed_over"]["ignored_lines"], result["passed_over"]["skipped_lines"]) == (5, 6)
    assert done.stderr == "notice: the pattern to ignore 'NOWHERE' matches nothing\n"
    assert cli(*arguments, "--ignore", ".").exit_code == 2


def test_a_line_that_matches_on_one_side_only_leaves_the_other_missing():
    [lost] = compare("A 1.5\nB 2.5", "A 1.5\nB TIMED OUT", rules=load_rules(ignore="TIME")).differences
    assert (lost.kind, lost.expected.line) == ("missing_line", 2)


def test_a_range_that_never_ends_skips_nothing(rules):
    comparison = compare(
        run(), run(stress="  99.999"), rules=rules("skip = [{from = 'BEGIN', to = 'FINIS'}]")
    )
    assert not comparison.agrees
    assert "from line 2 of the expected printout never ends" in comparison.notices[0]
    assert compare(run(), run(stress="  99.999"), rules=rules("skip = [{from = 'STRESS'}]")).agrees
    assert compare(run(), run(banner="V2"), rules=rules("skip = [{to = 'BEGIN'}]")).agrees


CHANGED = {"residual": "1.01", "most": "2.01", "stress": "  12.501", "strain": "1.2501"}


@pytest.mark.parametrize(
    ("where", "loosened"),
    [
        ("label = 'RESIDUAL'", {"residual"}),
        ("label = 'MAX  RESIDUAL ='", {"most"}),
        ("label = '*RESIDUAL'", {"residual", "most"}),
        ("column = 'STRESS'", {"stress"}),
        ("column = 'STRAIN (PPM)'", {"strain"}),
        ("column = 2", {"most", "stress"}),
        ("column = 2\nfrom = 'NODE'", {"stress"}),
        ("from = 'NODE'\nto = 'CPU'", {"stress", "strain"}),
        ("line = '^RESIDUAL'", {"residual", "most"}),
        ("", set(CHANGED)),
        ("label = 'RESID'", set()),
        ("column = 'SHEAR'", set()),
        ("column = 9", set()),
    ],
)
def test_a_tolerance_applies_where_its_rule_says_and_nowhere_else(rules, where, loosened):
    given = rules(f"[[tolerance]]\nulps = 1\n{where}")
    assert {
        key for key in CHANGED if compare(run(), run(**{key: CHANGED[key]}), rules=given).agrees
    } == loosened
    assert [text.rpartition(", ")[2] for text in compare(run(), run(), rules=given).notices] == (
        [] if loosened else ["tolerance 1 matches nothing"]
    )


def test_the_last_rule_counts_and_may_be_stricter(rules):
    given = rules("tolerance = [{column = 'STR*', rel = 0.1}, {column = 'STRAIN', abs = 0}]")
    found = compare(run(), run(**CHANGED), Tolerance(ulps=1), rules=given).differences
    assert [difference.actual.text for difference in found] == ["1.2501"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ignore = 'CPU'", "ignore must be a list"),
        ("ignore = ['(']", "ignore 1: '\\(' is not a regular expression"),
        ("ignore = ['']", "not empty"),
        ('ignore = ["\\d"]', "line 1.*single quotes"),
        ("ignor = []", "'ignor' is not a setting"),
        ("[skip]\nfrom = 'A'", r"write \[\[skip\]\]"),
        ("[[skip]]", "skip 1: give from, to or both"),
        ("[[skip]]\nfrom = 'A'\nignore = ['B']", "belongs above the first table"),
        ("skip = ['A']", "must be a table"),
        ("[[tolerance]]\nlabel = 'A'", "give ulps, abs or rel"),
        ("[[tolerance]]\nabs = -1", "not negative"),
        ("[[tolerance]]\nabs = nan", "finite"),
        ("[[tolerance]]\nrel = '1e-3'", "finite number"),
        ("[[tolerance]]\nrel = 1\ncolumn = 0", "whole number from 1"),
        ("format = 2", "reads format 1"),
    ],
)
def test_a_bad_rules_file_is_refused_with_its_place(rules, text, cause):
    with pytest.raises(InputError, match=rf"rules\.toml.*{cause}"):
        rules(text)


def test_numbers_only():
    only = load_rules(numbers_only=True)
    expected = "*** RESULTS ***\nMEAN VALUE = 1.5, SD = 0.25\n  N    X\n  1  2.5\nALL DONE\n"
    actual = "mean: 1.5 sd: 0.25\n1, 2.5\n"
    comparison = compare(expected, actual, rules=only)
    assert (comparison.agrees, comparison.counts.equal, comparison.passed_over.words) == (True, 4, 16)
    for wrong in ("2.6", "-2.5", "- 2.5", "2.5-", "NaN", "*****", "2.5 *****", "", "2.5 7", "????"):
        assert not compare(expected, actual.replace("2.5\n", wrong + "\n"), rules=only).agrees, wrong
    assert compare("ONE WORD", "ANOTHER", rules=only).empty


def test_the_fixture_and_approvaltests_take_the_same_rules(fanfold_diff, rules, tmp_path):  # noqa: F811
    rules("tolerance = [{label = 'RESIDUAL', ulps = 1}]")
    options = {"rules": tmp_path / "rules.toml", "ignore": ["SOLVER"]}
    fanfold_diff(run(), run(banner="V2", residual="1.01"), **options)
    with pytest.raises(pytest.fail.Exception, match=r"MAX RESIDUAL: 2\.00 against 2\.01"):
        fanfold_diff(run(), run(most="2.01"), **options)
    with pytest.warns(UserWarning, match="matches nothing"):
        fanfold_diff(run(), run(), ignore="NOWHERE")
    paths = [tmp_path / "received", tmp_path / "approved"]
    paths[1].write_text(run())
    for changes, passes in (({"banner": "V2", "residual": "1.01"}, True), ({"most": "2.01"}, False)):
        paths[0].write_text(run(**changes))
        assert printout_options(**options).comparator.compare(*map(str, paths)) == passes
