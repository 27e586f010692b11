"""Whole runs in period arithmetic: no ordinary float takes part, and the noise bounds mean what they say."""

import ast
import re
import sys
from pathlib import Path

import pytest
from covering_decks import covering
from program_runs import DATE, EXAMPLES, example, run_cards, switches

import fanfold
from fanfold import port
from fanfold.harness.engines.fields import fields_by_key, is_real, last_place, shown_value
from fanfold.harness.engines.running import run_port
from fanfold.harness.engines.settings import Settings
from fanfold.harness.subjects import PROGRAMS
from fanfold.port.cuds import cumul
from fanfold.port.runtime.jitter import jittered
from fanfold.port.runtime.period import PeriodNumber

EACH_PROGRAM = pytest.mark.parametrize("program", PROGRAMS)
PORT = Path(port.__file__).parent
E_FIELD = re.compile(r"[ -][\d?]\.[\d?]+E[+-]\d\d")


@pytest.fixture
def guarded_run(monkeypatch):
    """Runs a deck with every door between floats and period numbers shut.

    A float can come in as an operand or through `real`, and a number can go out through `float`. Only
    the number types themselves may use the last, for the library functions.
    """
    to_float = {kind: kind.__float__ for kind in (subject.program.period for subject in PROGRAMS.values())}

    def operand(kind, value):
        assert not isinstance(value, float), f"the float {value} slipped in"
        return kind(value)

    def way_out(number):
        caller = Path(sys._getframe(1).f_code.co_filename).name
        assert caller in ("period.py", "ibm360.py"), f"a number slipped out, in {caller}"
        return to_float[type(number)](number)

    def run(program, cards, settings):
        kind = PROGRAMS[program].program.period
        with monkeypatch.context() as patch:
            patch.setattr(PeriodNumber, "coerce", classmethod(operand))
            patch.setattr(kind, "__float__", way_out)
            return run_port(
                program,
                cards,
                PROGRAMS[program].program.main_calls(settings),
                lambda value: operand(kind, value),
            )

    return run


def leaves(value):
    return [leaf for item in value for leaf in leaves(item)] if isinstance(value, list) else [value]


@EACH_PROGRAM
def test_no_float_takes_part_in_a_period_run(program, guarded_run):
    for index, deck in enumerate(covering(program)):
        corrected = switches(program) if index % 2 else frozenset()
        run = guarded_run(program, deck.cards, Settings(DATE, corrected, (21, 2, 1)[index % 3]))
        computed = [field.value for field in run.fields if is_real(field)]
        computed += [x for d in run.com.film.drawings if d.name in ("LINESG", "POINTG") for x in d.values]
        assert set(map(type, computed)) == {PROGRAMS[program].program.period}, deck.name
        assert float not in set(map(type, leaves(list(vars(run.com).values())))), deck.name


@pytest.mark.parametrize(
    ("name", "slip"),
    [
        ("real", float),
        ("div", lambda a, b: float(a) / float(b)),
        ("div", lambda a, b, real=cumul.real: a / b * real(1.0)),
    ],
)
def test_the_guards_catch_a_planted_float(name, slip, guarded_run, monkeypatch):
    cards = run_cards("cuds", example("figure9.deck")).deck.cards
    monkeypatch.setattr(cumul, name, slip)
    with pytest.raises(AssertionError, match="slipped"):
        guarded_run("cuds", cards, Settings(DATE))


@EACH_PROGRAM
def test_no_line_holds_a_float_even_where_no_deck_goes(program):
    """But for the places of labels on the microfilm, and the grids' copy for other commands."""
    files = sorted((PORT / program).glob("*.py"))
    assert len(files) > 8
    for file in files:
        waiting = [ast.parse(file.read_text())]
        while waiting:
            node = waiting.pop()
            if getattr(node, "name", None) == "built_in_grid":
                continue
            if isinstance(node, ast.Call) and re.fullmatch(r"(com\.)?film\.\w+", ast.unparse(node.func)):
                continue
            assert not isinstance(getattr(node, "value", None), float), f"{file.name}:{node.lineno}"
            names = {getattr(node, key, None) for key in ("id", "name", "module")}
            assert not names & {"float", "math", "numpy"}, f"{file.name}:{node.lineno}"
            waiting += ast.iter_child_nodes(node)


@pytest.mark.parametrize(("program", "name"), [("calib", "figure6.deck"), ("cuds", "figure10.deck")])
def test_the_bounds_hold_for_fresh_reruns(program, name):
    """A sample exceeds its bound about once in 900, or once in 128 if it has but one rounding.

    Fields share their errors, so only Markov's inequality applies: at most 1 run in 10 has ten times that.
    """
    run = run_cards(program, example(name))
    fields = {key: field for key, field in fields_by_key(run.fields).items() if is_real(field)}
    bounds = {key: run.noise.bound(field) for key, field in fields.items()}
    stable = [key for key, field in fields.items() if not run.noise.noisy_digits(field)]
    moved = beyond = 0
    for seed in (101, 102, 103):
        kind = jittered(PROGRAMS[program].program.bits, seed)
        fresh = fields_by_key(
            run_port(
                program, run.deck.cards, PROGRAMS[program].program.main_calls(run.settings), kind, film=False
            ).fields
        )
        shifts = {key: abs(shown_value(fresh[key]) - shown_value(field)) for key, field in fields.items()}
        moved += sum(shift > 0 for shift in shifts.values())
        beyond += sum(shifts[key] > bounds[key] for key in fields)
        assert [key for key in stable if shifts[key] > last_place(fields[key])] == []
    assert beyond < 10 / 128 * moved


def test_period_arithmetic_moves_only_the_marked_places(cli):
    deck = "run", "calib", EXAMPLES / "four-cases.deck", "--date", "1972-12-29"
    ieee, period, marked = (
        cli(*deck, *more).stdout for more in ((), ("--arithmetic", "period"), ["--digits"])
    )
    assert "?" not in ieee
    assert re.sub(r"\d", "?", marked) == re.sub(r"\d", "?", ieee)
    assert all(mark in ("?", digit) for mark, digit in zip(marked, ieee, strict=True))

    moved = 0
    for ours, theirs, marks in zip(*(E_FIELD.findall(text) for text in (ieee, period, marked)), strict=True):
        assert all(mark in ("?", digit) for mark, digit in zip(marks, theirs, strict=True))
        moved += ours != theirs
    assert moved
    # Rounding decides whether a result is exactly zero, and so how its zero is spelled.
    assert (
        len({re.sub(r"[-0](?=\.0+\b)", " ", E_FIELD.sub("", text)) for text in (ieee, period, marked)}) == 1
    )

    summary = marked.rpartition("CALIBRATION SUMMARY")[2]
    variances, _, rest = summary.partition("LINEAR PARAMETERS")
    assert "?" not in variances
    assert "SCALER X =  9.9999551E-01" in rest
    coefficients = re.findall(r"\d\.([\d?]{8})E", rest.partition("COEFFICIENTS FOR X")[2])[:18]
    assert all(re.fullmatch(r"\d+\?*", digits) for digits in coefficients)
    assert sum("?" in digits for digits in coefficients) > 9


def test_a_well_conditioned_printout_has_no_marks(cli):
    deck = "run", "cuds", EXAMPLES / "figure9.deck", "--date", "1973-03-16"
    assert cli(*deck, "--digits").stdout == cli(*deck, "--arithmetic", "period").stdout == cli(*deck).stdout


def test_the_fortran_has_no_period_arithmetic(cli):
    result = cli("run", "cuds", EXAMPLES / "figure9.deck", "--engine", "fortran", "--arithmetic", "period")
    assert result.exit_code == 2
    assert "only the port" in result.stderr


def test_a_result_has_a_noise_bound_in_its_own_unit():
    deck, job = EXAMPLES / "figure6.deck", ["jobs", 0]
    coefficient = fanfold.noise_bound("calib", deck, [*job, "nonlinear", "polynomial_x", 0])
    ieee, period = (
        fanfold.run_calib(deck, arithmetic=kind)["jobs"][0]["nonlinear"]["polynomial_x"][0]
        for kind in ("ieee", "period")
    )
    assert 0 < abs(ieee - period) < coefficient < abs(ieee)
    assert fanfold.noise_bound("calib", deck, [*job, "comparator"]) == 0
    with pytest.raises(KeyError):
        fanfold.noise_bound("calib", deck, [*job, "linear"])
