"""Whole rewrites for `check`, as functions: the port in other arithmetic, or with a slip planted in it."""

import inspect
import math
import struct
from contextlib import contextmanager, nullcontext
from decimal import Context, Decimal
from types import CodeType

from fanfold.harness.calib.deck import cards as calib
from fanfold.harness.check.model import Plan
from fanfold.harness.check.running.campaign import run_check
from fanfold.harness.check.targets import choose_target
from fanfold.harness.cuds.deck import cards as cuds
from fanfold.harness.engines.fields import tree_values
from fanfold.harness.engines.run import ProgramRun
from fanfold.harness.engines.running import port_routine, run_port
from fanfold.harness.engines.settings import Settings
from fanfold.harness.results import finite
from fanfold.harness.subjects import METHODS, PROGRAMS
from fanfold.port.runtime.period import PeriodNumber

DIGITS = Context(prec=40, traps=[])


class FortyDigits(PeriodNumber):
    """Decimal, so that the numbers on the cards, and their sums, are exact."""

    __slots__ = ()
    _add, _multiply, _divide = map(staticmethod, (DIGITS.add, DIGITS.multiply, DIGITS.divide))
    _of_ratio = staticmethod(DIGITS.divide)
    _of_float = staticmethod(Decimal)

    def __neg__(self):
        return self._wrap(DIGITS.minus(self._raw))

    def __sub__(self, other):
        return self._wrap(DIGITS.subtract(self._raw, self._raw_of(other)))

    def __lt__(self, other):
        return not self._raw.is_nan() and super().__lt__(other)

    def __gt__(self, other):
        return not self._raw.is_nan() and super().__gt__(other)

    def __ge__(self, other):
        return not self._raw.is_nan() and super().__ge__(other)

    def as_integer_ratio(self):
        return self._raw.as_integer_ratio()

    def sqrt(self):
        return self._wrap(DIGITS.sqrt(self._raw))

    def log(self):
        return self._wrap(DIGITS.ln(self._raw))

    def single(self):
        return type(self)(struct.unpack("f", struct.pack("f", float(self)))[0])


def deck_of(parsed):
    if parsed["kind"] == "cuds-input":
        runs = [
            cuds.TankRun(**run | {"readings": [cuds.Reading(**at) for at in run["readings"]]})
            for run in parsed["runs"]
        ]
        return PROGRAMS["cuds"].deck_checks.check_deck(
            cuds.punch_cuds(parsed["chi_square"], parsed["f"], runs), ""
        )
    jobs = []
    for job in parsed["jobs"]:
        cases = [
            calib.Case(**case | {"pointings": [calib.Pointing(**at) for at in case["pointings"]]})
            for case in job["cases"]
        ]
        grid = [calib.GridPoint(**at) for at in job["grid_points"]]
        jobs.append(calib.Job(**job | {"cases": cases, "grid_points": grid}))
    return PROGRAMS["calib"].deck_checks.check_deck(calib.punch_calib(jobs), "")


@contextmanager
def slipped(program, routine, old, new):
    function = port_routine(program, routine)
    source, sound = inspect.getsource(function), function.__code__
    assert old in source, f"{routine} no longer has {old!r}"
    compiled = compile(source.replace(old, new), routine, "exec")
    # From Python 3.14 on, the function's annotations have a code object too.
    codes = {code.co_name: code for code in compiled.co_consts if isinstance(code, CodeType)}
    function.__code__ = codes[sound.co_name]
    try:
        yield
    finally:
        function.__code__ = sound


def run_of(deck, number_type=float, corrected=()):
    run = ProgramRun(deck, Settings(corrected=frozenset(corrected)))
    name = deck.program.name
    with (
        PROGRAMS[name].expected.ambiguous_roundings(deck, frozenset()).applied()
    ):  # So that equal levels stay equal.
        run.port = run_port(name, deck.cards, deck.program.main_calls(run.settings), number_type, film=False)
    return run


def rewrite(number_type=float, slip=None, form="json", spoil=None, corrected=()):
    """`form` is json, which has the punched cards too, or printout, or asa. `spoil` edits the answer."""

    def function(parsed):
        deck = deck_of(parsed)
        with slipped(deck.program.name, *slip) if slip else nullcontext():
            run = run_of(deck, number_type, corrected)
            if form != "json":
                text = run.printout(asa=form == "asa")
                return spoil(text) if spoil else text
            answer = finite(tree_values(run.tree)) | ({"punch": run.port.punch} if run.port.punch else {})
            if "x_tests" in answer:
                _add_mended(answer, tree_values(run_of(deck, number_type, {*corrected, 5}).tree))
        if spoil:
            spoil(answer)
        return answer

    return function


def _add_mended(answer, mended):
    for key in ("x_tests", "r_tests"):
        for test, again in zip(answer.get(key, ()), mended.get(key, ()), strict=True):
            if "average" not in test and "average" in again:
                test["mended_average"] = again["average"]


def checked(program, function, routine=None, corrected=False, **plan):
    target = choose_target(PROGRAMS, METHODS, program, corrected, routine=routine)
    return run_check(Plan(target, function=function, **plan))


def differences(result):
    return [difference for each in result.inputs for difference in each.comparison.differences]


def lines_of(answer):
    """Every calculation of a CUDS result."""
    sections = (s for run in answer["runs"] for key in ("x_sections", "r_sections") for s in run.get(key, ()))
    return [line for section in sections for line in section["calculations"]]


def rounded(node, digits):
    if isinstance(node, dict):
        return {key: rounded(item, digits) for key, item in node.items()}
    if isinstance(node, list):
        return [rounded(item, digits) for item in node]
    return float(f"{node:.{digits}g}") if isinstance(node, float) and math.isfinite(node) else node
