"""`check --routine`: check a rewrite of one routine, on the calls that real runs make of that routine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import Any, NamedTuple

from ...engines.fields import describe_path
from ...engines.recording import RecordedCall, record_calls
from ...engines.settings import Settings
from ...engines.sources import routines
from ...errors import InputError
from ...protocols.expected import ExpectedAnswer, ExpectedValue, key_of
from ...results import Json, envelope, to_json
from ...trees import TreePath, leaves_with_paths
from ..comparing.answers import AnswerComparer, parse_answer
from ..comparing.outcomes import AnswerComparison, InputResult, details_of
from ..model import CheckInput, Plan, Source
from .decks import ProgramInput, ProgramTarget
from .expected_call import ARGUMENTS, COMMON, RESULTS, ExpectedCall

# Some routines are called thousands of times for one deck. So the first 40 calls are checked, and then calls
# that are 15% further apart each time.
SAMPLED_CALLS = frozenset({*range(1, 41), *(round(40 * 1.15**step) for step in range(60))})
UNITS = {"all": "as in the FORTRAN; results as in `run --json`"}
# The keys that `fanfold trace` also gives for a call.
UNCOMPARED_KEYS = {f"calls[].{name}" for name in ("printer", "punch", "notices", "drawing_count")}


class CallCounts(NamedTuple):
    """The `details` of a comparison: how many calls were compared, out of all that the deck makes."""

    compared: int
    made: int


@dataclass
class RoutineTarget(ProgramTarget):
    """One routine of a program. Each input is the list of calls that one of the program's decks makes."""

    routine: str = ""

    def __post_init__(self) -> None:
        """Make the routine the only stage of the check. Raise InputError if there is no such routine."""
        super().__post_init__()
        known_routines = routines(self.name)
        name = self.routine.lower()
        if name not in known_routines:
            similar = get_close_matches(name, known_routines, n=3)
            hint = f" did you mean {' or '.join(similar).upper()}?" if similar else ""
            raise InputError(
                f"--routine: {self.name.upper()} has no routine {self.routine!r};{hint} "
                "`fanfold explain` lists them all"
            )
        self.routine = self.routine.upper()
        self.stages = {self.routine: known_routines[name].purpose.rstrip(".")}
        self.against = f"{self.routine} of {self.against}"

    def words(self) -> list[str]:
        """Return the arguments of `fanfold check` that name the program and the routine."""
        return [*super().words(), "--routine", self.routine]

    def json_keys(self) -> Json:
        """Return the program's keys for the JSON, and the routine's name."""
        return super().json_keys() | {"routine": self.routine}

    def describe_inputs(self, plan: Plan) -> str:
        """Return "", since the decks that never call the routine are left out of the check."""
        return ""

    def notes(self, plan: Plan, results: Sequence[InputResult]) -> list[str]:
        """Return a line that says how many of the routine's calls were compared."""
        counts = details_of(results, CallCounts)
        compared = sum(count.compared for count in counts)
        made = sum(count.made for count in counts)
        return [f"Calls compared: {compared:,} of the {made:,} that the program makes on these decks."]

    def make_input(self, plan: Plan, source: Source) -> CheckInput:
        """Return the calls that the deck of a source makes of the routine, as an input of the check."""
        return CallsInput(self, self.deck(plan, source))


class CallSample(NamedTuple):
    """The calls that were recorded for one deck, and the number of all the calls that it makes."""

    calls: list[RecordedCall]
    made: int


class CallsInput(ProgramInput):
    """A sample of the calls that one deck makes of a routine."""

    target: RoutineTarget

    @cached_property
    def sample(self) -> CallSample:
        """Run the deck on the port, and return the calls that it recorded."""
        routine = routines(self.target.name)[self.target.routine.lower()]
        settings = Settings(corrected=self.target.corrected)
        calls, call_counts = record_calls(self.deck, settings, [routine], SAMPLED_CALLS)
        return CallSample(calls, call_counts[routine.name])

    @cached_property
    def expected_calls(self) -> list[ExpectedCall]:
        """Make each recorded call again on the reference, and return what is expected of each."""
        return [ExpectedCall(call, self.target.reference) for call in self.sample.calls]

    @property
    def is_applicable(self) -> bool:
        """Return whether the deck calls the routine at all."""
        return bool(self.sample.calls)

    def parsed(self) -> Json:
        """Return the JSON document that lists the calls, each with all that it reads."""
        return envelope("calls", UNITS) | {
            "program": self.target.name,
            "routine": self.target.routine,
            "corrected": self.target.corrected_errata(),
            "calls": [_call_json(call) for call in self.sample.calls],
        }

    def standard_input(self) -> bytes:
        """Return the calls as JSON text. The rewrite of a routine has no use for the deck."""
        return to_json(self.parsed()).encode()

    def extra_files(self) -> Mapping[str, bytes]:
        """Return the calls as a JSON file to go beside the deck."""
        return {".json": self.standard_input()}

    def expected(self, answered_calls: Sequence[Any] = ()) -> ExpectedAnswer:
        """Return the expected answer for all calls.

        A variable that a call leaves alone is included only if that call's item of `answered_calls` has it.
        """
        calls = []
        for index, call in enumerate(self.expected_calls):
            calls.append(call.tree(answered_calls[index] if index < len(answered_calls) else None))
        return ExpectedAnswer(
            {"calls": calls},
            ignored={"number", "caller", "program", "routine"},
            conditional_keys=dict.fromkeys(self._conditional_keys(calls), self.target.routine),
            uncompared=UNCOMPARED_KEYS,
            naming=self._describe_path,
        )

    def _conditional_keys(self, calls: Sequence[Json]) -> set[str]:
        """Return the keys that some calls write and others must not, given the expected trees of the calls.

        They are the keys of all that these calls write. This deck may never show one of the program's own
        conditional keys, so the last name of each is included too, apart from the ubiquitous x and y.
        """
        program_keys = self.target.subject.expected.CONDITIONAL_KEYS
        keys = {key.rpartition(".")[2] for key in program_keys} - {"x", "y"}
        root = ("calls", 0, RESULTS)
        for call in calls:
            for path, _ in leaves_with_paths(call.get(RESULTS, {}), root):
                keys.update(key_of(path[:length]) for length in range(len(root), len(path) + 1))
        return keys

    def _describe_path(self, path: TreePath) -> str:
        """Return a path of the answer in words, such as `call 17, COMMON B(3,2)`. Indices count from 1."""
        match path:
            case (_, int(position), *inside_call):
                call = f"call {self.sample.calls[position - 1].number}"
            case _:
                return describe_path(path)
        if len(inside_call) < 2 or inside_call[0] == RESULTS:
            return describe_path((call, *inside_call))
        part, name, *subscripts = inside_call
        variable = str(name).upper()
        if subscripts:
            variable += f"({','.join(map(str, subscripts))})"
        return f"{call}, COMMON {variable}" if part == COMMON else f"{call}, {variable}"

    def judge(self, output: bytes) -> AnswerComparison:
        """Compare the rewrite's JSON for the calls with what the reference returned for each."""
        answer = parse_answer(output)
        answered_calls = answer.get("calls")
        expected = self.expected(answered_calls if isinstance(answered_calls, list) else ())
        # A call may have no expected value at all, and a difference still needs a stage.
        fallback = ExpectedValue(None, self.target.routine)
        comparison = AnswerComparer(expected, fallback).compare(answer)
        comparison.details = CallCounts(len(self.sample.calls), self.sample.made)
        return comparison

    def check_port(self) -> AnswerComparison:
        """Refuse to check one routine of our port, since `fanfold trace` does that."""
        raise InputError("--routine needs --command or --export; `fanfold trace` compares our two engines")


def _call_json(call: RecordedCall) -> Json:
    """Return a recorded call as the rewrite gets it: its arguments, and the COMMON and cards it reads."""
    return {
        "number": call.number,
        "caller": call.caller.upper() or None,
        ARGUMENTS: call.arguments,
        COMMON: call.common_inputs(),
        "cards": call.cards,
    }
