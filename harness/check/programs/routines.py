"""One routine at a time: the calls that real runs make of it, and what the FORTRAN gives back for each."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property, partial
from typing import Any

from ....port.runtime.devices import Field
from ....port.runtime.jitter import jittered
from ...engines.fields import (
    describe_path,
    field_tree,
    fields_by_key,
    is_real,
    last_place,
    shown_value,
    with_reals,
)
from ...engines.noise import MARGIN, RERUNS
from ...engines.recording import RecordedCall, record_calls
from ...engines.routines import RoutineRun
from ...engines.running import EngineRun, same_bits
from ...engines.settings import Settings
from ...engines.sources import routines
from ...errors import InputError
from ...results import Json, envelope, to_json
from ..comparing.answers import Walk, parse_answer
from ..comparing.expected import ExpectedAnswer, ExpectedValue, Node, Place, Value
from ..comparing.outcomes import AnswerComparison, InputResult
from ..model import CheckInput, Plan, Source
from .decks import DeckInput, ProgramTarget

# Of each deck: the first 40 calls, and then fewer and fewer. Some routines are called thousands of times.
NUMBERS = frozenset({*range(1, 41), *(round(40 * 1.15**k) for k in range(60))})
BITS = 48  # The CDC's. Doubles are 32 times finer, which leaves room for another order of the arithmetic.
PARTS = ARGUMENTS, COMMON, RESULTS = "arguments", "common", "results"
UNITS = {"all": "as in the FORTRAN; results as in `run --json`"}
# What `trace` has besides.
UNCOMPARED = {f"calls[].{name}" for name in ("printer", "punch", "notices", "drawing_count")}


@dataclass
class RoutineTarget(ProgramTarget):
    routine: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        known = routines(self.name)
        if self.routine.lower() not in known:
            near = get_close_matches(self.routine.lower(), known, 3)
            hint = f" did you mean {' or '.join(near).upper()}?" if near else ""
            raise InputError(
                f"--routine: {self.name.upper()} has no routine {self.routine!r};{hint} "
                "`fanfold explain` lists them all"
            )
        self.routine = self.routine.upper()
        self.stages = {self.routine: known[self.routine.lower()].purpose.rstrip(".")}
        self.against = f"{self.routine} of {self.against}"

    def words(self) -> list[str]:
        return [*super().words(), "--routine", self.routine]

    def json_keys(self) -> Json:
        return super().json_keys() | {"routine": self.routine}

    def describe_inputs(self, plan: Plan) -> str:
        return ""

    def notes(self, trials: Sequence[InputResult]) -> list[str]:
        asked, made = (
            sum(int(done.comparison.extra.get(key, 0)) for done in trials) for key in ("asked", "made")
        )
        return [f"Calls compared: {asked:,} of the {made:,} that these decks make."]

    def make_input(self, plan: Plan, source: Source) -> CheckInput:
        return CallsInput(self, self.deck(plan, source))


class CallsInput(DeckInput):
    target: RoutineTarget

    @cached_property
    def recording(self) -> tuple[list[RecordedCall], int]:
        routine = routines(self.target.name)[self.target.routine.lower()]
        calls, counts = record_calls(self.deck, Settings(corrected=self.target.corrected), [routine], NUMBERS)
        return calls, counts[routine.name]

    @cached_property
    def replays(self) -> list["Replay"]:
        return [Replay(call, self.target.reference) for call in self.recording[0]]

    @property
    def idle(self) -> bool:
        return not self.recording[0]

    def parsed(self) -> Json:
        calls = [
            {
                "number": call.number,
                "caller": call.caller.upper() or None,
                ARGUMENTS: call.arguments,
                COMMON: call.common_inputs(),
                "cards": call.cards,
            }
            for call in self.recording[0]
        ]
        target = self.target
        about = {"program": target.name, "routine": target.routine, "corrected": target.corrected_errata()}
        return envelope("calls", UNITS) | about | {"calls": calls}

    def standard_input(self) -> bytes:
        return to_json(self.parsed()).encode()

    def extra_files(self) -> Mapping[str, bytes]:
        return {".json": self.standard_input()}

    def with_punch(self, cards: bytes) -> CheckInput:
        return CheckInput.with_punch(self, cards)

    def expected(self, given: Sequence[Any] = ()) -> ExpectedAnswer:
        calls = [
            replay.tree(given[at] if at < len(given) else None) for at, replay in enumerate(self.replays)
        ]
        written = {key for call in calls for key in _keys(call.get(RESULTS, {}), f"calls[].{RESULTS}")}
        return ExpectedAnswer(
            {"calls": calls},
            ignored={"number", "caller", "program", "routine"},
            conditional_keys=dict.fromkeys(written | self._written_by_some(), self.target.routine),
            uncompared=UNCOMPARED,
            naming=self._named,
        )

    def _written_by_some(self) -> set[str]:
        """The last names of the keys that only some runs have: this deck may show none of them."""
        return {key.rpartition(".")[2] for key in self.target.subject.expected.CONDITIONAL_KEYS} - {"x", "y"}

    def _named(self, place: Place) -> str:
        """`call 17, COMMON B(3,2)`."""
        if len(place) < 2 or not isinstance(place[1], int):
            return describe_path(place)
        call = f"call {self.recording[0][place[1] - 1].number}"
        if len(place) < 4 or place[2] == RESULTS:
            return describe_path((call, *place[2:]))
        subscripts = f"({','.join(map(str, place[4:]))})" * (len(place) > 4)
        return f"{call}, {'COMMON ' * (place[2] == COMMON)}{str(place[3]).upper()}{subscripts}"

    def judge(self, output: bytes) -> AnswerComparison:
        answer = parse_answer(output)
        given = answer.get("calls")
        expected = self.expected(given if isinstance(given, list) else ())
        finding = Walk(expected, ExpectedValue(None, self.target.routine)).through(answer)
        return replace(finding, extra={"asked": len(self.recording[0]), "made": self.recording[1]})

    def errata(self, output: bytes, owe: Callable[[AnswerComparison], AnswerComparison]) -> list[str]:
        return []

    def check_port(self) -> AnswerComparison:
        raise InputError("--routine needs --command or --export; `fanfold trace` compares our two engines")


def _keys(node: Node, key: str) -> Iterator[str]:
    if isinstance(node, Mapping) and node:
        yield key
        for name, item in node.items():
            yield from _keys(item, f"{key}.{name}")
    elif isinstance(node, list):
        yield key
        for item in node:
            yield from _keys(item, f"{key}[]")
    elif isinstance(node, ExpectedValue):
        yield key


class Replay:
    """One recorded call, made again by itself: on the reference, and on demand with random rounding."""

    def __init__(self, call: RecordedCall, engine: str) -> None:
        self.call, self.stage = call, call.routine.name.upper()
        self._reruns: list[Json] = []
        on_port = call.replay_on_port()
        replay: RoutineRun[EngineRun] = on_port
        fields = on_port.written.fields
        if engine == "fortran":
            replay = call.replay_on_fortran()
            fields = with_reals(fields, replay.written.reals())
        self.after = {ARGUMENTS: replay.outputs, COMMON: replay.common}
        self.keys = {id(field): key for key, field in fields_by_key(fields).items()}
        self.results = field_tree(fields)

    def others(self, place: Place | tuple[str, Any]) -> Iterator[Value]:
        """The value at this place in each rerun. Only what the call reads is converted, which saves time."""
        for index in range(RERUNS):
            if index == len(self._reruns):
                used = {name: value for name, value in self.call.common.items() if name in self.call.used}
                rerun = self.call.replay_on_port(jittered(BITS, index), used)
                shown = {
                    key: shown_value(field) for key, field in fields_by_key(rerun.written.fields).items()
                }
                self._reruns.append({ARGUMENTS: rerun.outputs, COMMON: rerun.common, RESULTS: shown})
            node: Any = self._reruns[index]
            try:
                for part in place:
                    node = node[part]
            except KeyError:
                continue
            yield node if isinstance(node, int | str) else float(node)

    def tree(self, given: Any) -> dict[str, Node]:
        """What the call changed or wrote; and, of what it left alone, as much as the rewrite speaks of."""
        call, tree = self.call, dict[str, Node]()
        for part, before in ((ARGUMENTS, call.arguments), (COMMON, call.common)):
            theirs = given.get(part) if isinstance(given, dict) else None
            spoken = theirs if isinstance(theirs, dict) else {}
            found = {}
            # An array that is both an argument and in COMMON counts as the argument.
            for name, after in (before | self.after[part]).items():
                if part == ARGUMENTS and name in call.routine.outputs:
                    found[name] = self._dued(after, None, (part, name), False)
                elif part == COMMON and (name in call.aliases or name not in before):
                    continue
                elif (changed := not same_bits(before[name], after)) or name in spoken:
                    found[name] = self._dued(after, before[name], (part, name), not changed)
            if found or theirs is not None:
                tree[part] = found
        if self.results:
            tree[RESULTS] = self._written(self.results)
        return tree

    def _dued(self, after: Any, before: Any, place: Place, unchanged: bool) -> Node:
        if isinstance(after, list):
            return [
                self._dued(item, before and before[k], (*place, k), unchanged) for k, item in enumerate(after)
            ]
        value = after.strip() if isinstance(after, str) else after
        if unchanged:
            return ExpectedValue(value, self.stage, _last_bits(value), echo=True, optional=True)
        due = CallDue(value, self.stage, _last_bits(value), echo=same_bits(before, after))
        due.reruns = partial(self.others, place)
        return due

    def _written(self, node: Any) -> Node:
        if isinstance(node, list):
            return [self._written(item) for item in node]
        if not isinstance(node, Field):
            return {name: self._written(item) for name, item in node.items()}
        due = CallDue(shown_value(node), self.stage, last_place(node) / 2 if is_real(node) else 0.0)
        due.reruns = partial(self.others, (RESULTS, self.keys[id(node)]))
        return due


def _last_bits(value: Value) -> float:
    """What the result's own last rounding may cost, even where every rerun happens to be exact."""
    return MARGIN * abs(value) * 2.0**-BITS if isinstance(value, float) and math.isfinite(value) else 0.0


class CallDue(ExpectedValue):
    __slots__ = ("reruns",)
    reruns: Callable[[], Iterator[Value]]

    def others(self) -> Iterator[Value]:
        return self.reruns()

    def noise(self, enough: float = math.inf) -> float:
        bound, ours = 0.0, self.value if isinstance(self.value, float) and math.isfinite(self.value) else 0.0
        for other in self.reruns():
            if isinstance(other, float) and math.isfinite(other):
                bound = max(bound, MARGIN * abs(other - ours))
            if bound >= enough:
                break
        return bound
