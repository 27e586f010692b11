"""No false alarms: other arithmetic, roundings that fall half way, and fewer digits."""

import json
import shlex
import shutil
from dataclasses import replace

import pytest
from program_runs import EXAMPLES, deck_file
from whole_rewrites import FortyDigits, checked, differences, lines_of, rewrite, rounded, run_of

from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.check.model import BoundaryIndex, Plan
from fanfold.harness.check.programs.decks import ProgramTarget
from fanfold.harness.check.running.single_input import check_input
from fanfold.harness.cuds.checking.generate import CHI_SQUARE, F_POINTS
from fanfold.harness.cuds.checking.roundings import half_way_values
from fanfold.harness.cuds.deck.cards import Reading, TankRun, punch_cuds
from fanfold.harness.engines.reruns import RERUNS
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.trees import leaves
from fanfold.port.runtime.jitter import jittered

DECKS = {"cuds": "three-runs.deck", "calib": "figure6.deck"}


def other_order(seed=0):
    """Each inexact result goes up or down at random, which any order of summing stays within."""
    return jittered(53, 1000 + seed)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("program", PROGRAMS)
def test_other_arithmetic_passes_on_twenty_seeds(program, seed):
    target = ProgramTarget(PROGRAMS[program], cases=1)
    function = rewrite(
        FortyDigits if seed % 2 else other_order(seed), form="printout" if seed % 4 > 1 else "json"
    )
    plan = Plan(target, function=function, seed=seed, complete=True)
    result = check_input(plan, target.make_input(plan, seed))
    assert (result.verdict, result.comparison.differences) == ("passed", [])
    assert result.comparison.verdict().compared == result.comparison.verdict().total > 0


@pytest.mark.parametrize("number_type", [FortyDigits, other_order()], ids=["exact", "other order"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_the_boundary_decks_stay_on_their_boundaries_in_any_arithmetic(program, number_type):
    result = checked(program, rewrite(number_type), decks=0, complete=True)
    assert (result.passed, differences(result)) == (True, [])
    assert sum(each.name.startswith("boundary-") for each in result.inputs) >= 3


@pytest.mark.parametrize("program", PROGRAMS)
def test_no_rerun_of_a_boundary_deck_takes_another_branch(program):
    """If one did, either branch would pass as noise."""
    target = ProgramTarget(PROGRAMS[program])
    plan = Plan(target, function=print, decks=0)
    boundaries = [source for source in target.sources(plan) if isinstance(source, BoundaryIndex)]
    assert len(boundaries) >= 3
    for source in boundaries:
        tree = target.make_input(plan, source).expected().tree
        discrete = [leaf for leaf in leaves(tree) if not isinstance(leaf.value, float)]
        moved = [leaf.field.path for leaf in discrete if list(leaf.alternatives()) != [leaf.value] * RERUNS]
        assert moved == []


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node")
def test_the_javascript_example_is_complete(cli):
    command = f"node {shlex.quote(str(EXAMPLES / 'cuds.js'))} {{deck}}"
    result = json.loads(
        cli("check", "cuds", "--command", command, "--complete", "--decks", 12, "--json").stdout
    )
    assert result["passed"]
    assert (result["compared"], result["stages_compared"]) == (result["due"], result["stages"])
    assert (result["unchecked"], result["unknown"]) == ([], [])


@pytest.fixture
def halves(tmp_path):
    """Every second volume ends in 5 at the second decimal, and is rounded to one."""
    readings = [Reading(k, round(100.05 + k * k % 7 * 0.3, 2), round(1.37 * k, 2)) for k in range(1, 25)]
    run = TankRun("HALVES", readings, [(1, 24)], 2.3, 3.5, y_decimals=1)
    assert len(list(half_way_values(run))) == 12
    return [deck_file(tmp_path, punch_cuds(CHI_SQUARE, F_POINTS, [run, replace(run, x_decimals=1)]))]


def only_slopes(answer):
    runs = [{"x_sections": [{"calculations": [{"beta": line["beta"]}]}]} for line in lines_of(answer)]
    answer.clear()
    answer["runs"] = runs


@pytest.mark.parametrize(
    "options", [{}, {"form": "printout"}, {"spoil": only_slopes}], ids=["json", "printout", "slopes"]
)
@pytest.mark.parametrize("number_type", [FortyDigits, other_order()], ids=["exact", "other order"])
def test_a_rounding_that_falls_half_way_may_go_either_way(halves, number_type, options):
    deck = ProgramTarget(PROGRAMS["cuds"]).deck(Plan(None, files=halves), halves[0])
    assert run_of(deck, number_type).printout()[200:] != run_of(deck).printout()[200:]
    result = checked("cuds", rewrite(number_type, **options), files=halves)
    assert (result.passed, differences(result)) == (True, [])


def test_an_ambiguous_rounding_widens_no_bound_after_it(halves):
    def spoil(answer):
        lines_of(answer)[0]["residual_variance"] += 0.0002

    (first, *_) = differences(checked("cuds", rewrite(FortyDigits, spoil=spoil), files=halves))
    assert first.meaning == "run 1, x_section 1, calculation 1, residual_variance"


def test_only_the_two_neighbours_of_an_ambiguous_rounding_pass(halves):
    def spoil(answer):
        answer["runs"][0]["points"][0]["y"] = 100.5  # It is 100.35.

    (first, *_) = differences(checked("cuds", rewrite(spoil=spoil), files=halves))
    assert first.meaning == "run 1, point 1, y"


def test_generated_decks_have_no_ambiguous_rounding():
    runs = [run for index in range(20) for run in synthetic_deck(PROGRAMS["cuds"], 4, index).runs]
    assert any(run.y_decimals < 2 and not run.standard_value for run in runs)
    assert not any(next(half_way_values(run), None) for run in runs)


@pytest.mark.parametrize(("program", "digits"), [("cuds", 13), ("calib", 10)])
def test_json_with_fewer_digits_passes_while_it_has_the_printed_ones(program, digits):
    function = rewrite()
    result = checked(
        program, lambda parsed: rounded(function(parsed), digits), files=[EXAMPLES / DECKS[program]]
    )
    assert (result.passed, differences(result)) == (True, [])
