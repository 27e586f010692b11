"""Judge a rewrite's answer for a whole deck, as JSON or as a printout, against one run of the program."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ...descriptor import ProgramSubject
from ...engines.fields import shown_value
from ...engines.reference import ReferenceRun
from ...engines.reruns import RERUNS
from ...engines.roundings import NO_AMBIGUOUS_ROUNDINGS
from ...engines.run import ProgramRun
from ...protocols.expected import ExpectedAnswer
from ...protocols.expected_run import ExpectedRun, mark_optional
from ...results import LABEL_KEY, Json
from ...trees import TreePath
from ..comparing.answers import HUGE, AnswerComparer, answer_text, parse_answer
from ..comparing.outcomes import AnswerComparison, AnswerDifference
from .expected_answer import expected_answer
from .printout import PRINTOUT_KEY, excess_output, judge_printout, printed_reals, unrelated_output
from .punched import PUNCH_KEY, expected_cards, split_cards

# A jump that one rerun in three makes is missed by 7 reruns once in 17 times, and by these once in 85,000.
MORE_RERUNS = 4 * RERUNS


class DeckAnswer:
    """A rewrite's answer for one deck. `json` is None for a printout, and `cards` is None without {punch}."""

    def __init__(self, output: bytes, punch: bytes | None = None) -> None:
        self.text = answer_text(output)
        self.json: Json | None = parse_answer(output) if self.text.lstrip().startswith("{") else None
        self.cards = None if punch is None else punch.decode("ascii", "replace").splitlines()


def judge_answer(subject: ProgramSubject, reference: ReferenceRun, answer: DeckAnswer) -> AnswerComparison:
    """Compare a rewrite's answer for a deck with the reference run.

    If the only differences are in results that rounding moves by a full step, the usual reruns may have
    missed that step. The answer is then compared again, with more reruns.
    """
    if answer.json is None:
        difference = excess_output(reference, answer.text) or unrelated_output(reference, answer.text)
        if difference:
            return AnswerComparison(differences=[difference])
    reference = _follow_roundings(subject, reference, answer)
    comparison = _compare(subject, reference, answer)
    if not reference.noise_from and _only_discrete(comparison.differences, subject.expected.DISCRETE_KEYS):
        reference.noise.reruns.count = MORE_RERUNS
        comparison = _compare(subject, reference, answer)
    comparison.differences = _blame_feedback(comparison.differences, subject.expected.FEEDBACK)
    return comparison


def _follow_roundings(subject: ProgramSubject, reference: ReferenceRun, answer: DeckAnswer) -> ReferenceRun:
    """Return a reference run that takes each ambiguous rounding the way that the rewrite took it.

    Say that a level of 2.675 is rounded to two decimals. In binary it is not exactly half way, so we may get
    2.67 where a right rewrite gets 2.68. Every line fitted through that level would then differ. So if the
    answer shows 2.68, the deck is run again with that level forced to 2.68. An answer that shows 2.70 is
    followed to the nearer neighbour too, and then fails at the level itself.
    """
    run = reference.run
    roundings = subject.expected.ambiguous_roundings(run.deck, run.settings.corrected)
    if roundings is NO_AMBIGUOUS_ROUNDINGS:
        return reference
    if not roundings.neighbours:
        return ReferenceRun(run, reference.noise_from, roundings)

    shown = _shown_numbers(reference, answer, roundings.neighbours.keys())
    chosen = {}
    for path, (lower, upper) in roundings.neighbours.items():
        value = shown.get(path, math.nan)
        if math.isfinite(value):
            chosen[path] = lower if abs(lower - value) <= abs(upper - value) else upper

    our_values = {field.path: shown_value(field) for field in run.fields if field.path in chosen}
    if any(value != our_values[path] for path, value in chosen.items()):
        run = ProgramRun(run.deck, run.settings)  # On the port, since only that can be forced.
    return ReferenceRun(run, reference.noise_from, replace(roundings, chosen=chosen))


def _shown_numbers(
    reference: ReferenceRun, answer: DeckAnswer, paths: Collection[TreePath]
) -> dict[TreePath, float]:
    """Return the numbers that an answer has at `paths`. One that it does not show is absent or NaN."""
    if answer.json is not None:
        return {path: _number_at(answer.json, path) for path in paths}
    reals = printed_reals(reference, answer.text)
    return {real.field.path: real.value for real in reals if real.field.path in paths}


def _number_at(answer: Json, path: TreePath) -> float:
    """Return the number at a field's path in an answer of any shape, or NaN if there is none."""
    node: Any = answer
    for step in path:
        if isinstance(step, str) and isinstance(node, dict):
            node = node.get(step)
        elif isinstance(step, int) and isinstance(node, list):
            node = _row_numbered(node, step)
        else:
            return math.nan
    if isinstance(node, int | float) and abs(node) < HUGE:
        return float(node)
    return math.nan


def _row_numbered(rows: list[Any], number: int) -> Any:
    """Return the row whose point is `number`, or else the row at that position from 1, or else None."""
    for row in rows:
        if isinstance(row, dict) and row.get(LABEL_KEY) == number:
            return row
    return rows[number - 1] if number <= len(rows) else None


def _compare(subject: ProgramSubject, reference: ReferenceRun, answer: DeckAnswer) -> AnswerComparison:
    """Compare an answer's JSON or printout, then its punched cards, and then the derived quantities."""
    run = ExpectedRun(reference)
    expected = expected_answer(subject, run)
    # A printout is compared by `judge_printout`, which leaves only the cards for the two trees.
    expected_tree = {} if answer.json is None else dict(expected.tree)
    actual_tree = dict(answer.json or {})
    if answer.cards is not None:
        actual_tree[PUNCH_KEY] = answer.cards
    _add_card_trees(run, expected_tree, actual_tree)

    with_cards = replace(expected, tree=expected_tree, naming=partial(_describe_path, expected))
    comparer = AnswerComparer(with_cards, fallback=run.tree)
    if answer.json is None:
        judge_printout(run, answer.text, comparer)
    else:
        # JSON is wrong if the rewrite gives a printout for other decks, just as a missing key would be.
        first_stage = next(iter(subject.program.stages))
        comparer.comparison.missing[PRINTOUT_KEY] = AnswerDifference(
            first_stage, "its output", "a printout, which the rewrite gives for other decks", "JSON"
        )
    return comparer.compare(actual_tree)


def _add_card_trees(run: ExpectedRun, expected_tree: Json, actual_tree: Json) -> None:
    """Put the punched cards into both trees, cut into fields, or into neither if neither side has any."""
    cards = expected_cards(run)
    if not cards and not actual_tree.get(PUNCH_KEY):
        actual_tree.pop(PUNCH_KEY, None)
        return
    expected_tree[PUNCH_KEY] = mark_optional(cards)
    if PUNCH_KEY in actual_tree:
        actual_tree[PUNCH_KEY] = split_cards(run, actual_tree[PUNCH_KEY])


def _describe_path(expected: ExpectedAnswer, path: TreePath) -> str:
    """Return a path in words, in which the items of `punch` are called punched cards."""
    if _is_on_card(path):
        path = ("punched cards", *path[1:])
    return expected.naming(path)


def _is_on_card(path: TreePath) -> bool:
    """Return whether a path leads into the punched cards."""
    return path[:1] == (PUNCH_KEY,)


def _only_discrete(differences: list[AnswerDifference], discrete_keys: Collection[str]) -> bool:
    """Return whether there are differences, and each is in one of `discrete_keys` or on a punched card."""
    if not differences:
        return False
    paths = [difference.path for difference in differences if not _is_on_card(difference.path)]
    return all(_result_name(path) in discrete_keys for path in paths)


def _result_name(path: TreePath) -> str | None:
    """Return the last name of a path, or None if it ends in an index or is empty.

    Underscores mark a field that repeats a result, and are no part of its name.
    """
    steps = [step for step in path if step != "_"]
    if steps and isinstance(steps[-1], str):
        return steps[-1].lstrip("_")
    return None


def _blame_feedback(
    differences: list[AnswerDifference], feedback: Mapping[str, str]
) -> list[AnswerDifference]:
    """Return the differences, with those of a repeated stage moved to the later stage that caused them.

    `feedback` maps each stage that may be repeated to the later stage that decides on that. Say that a line
    is fitted again whenever the next stage rejects a point. If that stage goes wrong first, the second fit
    differs too, though the fitting is right. The `differences` are in the order of the run.
    """
    for repeated_stage, deciding_stage in feedback.items():
        stages = (difference.stage for difference in differences)
        first_to_differ = next((stage for stage in stages if stage in (repeated_stage, deciding_stage)), None)
        if first_to_differ == deciding_stage:
            differences = [
                replace(difference, stage=deciding_stage)
                if difference.stage == repeated_stage
                else difference
                for difference in differences
            ]
    return differences
