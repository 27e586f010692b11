"""Mutants of a right answer: each key of the result left out in one place, and then everywhere."""

from collections.abc import Iterator
from typing import Any

from fanfold.harness.check.comparing.answers import compare_json
from fanfold.harness.check.model import Plan
from fanfold.harness.check.programs.decks import ProgramTarget
from fanfold.harness.protocols.expected import ExpectedAnswer, ExpectedValue
from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.trees import leaves

Holder = tuple[
    ExpectedAnswer, dict[str, Any], dict[str, Any]
]  # A deck's tree, its answer, and an object in that.


def fates(program: str) -> dict[str, bool]:
    """Whether each is caught, on the golden decks and the boundaries."""
    target = ProgramTarget(PROGRAMS[program])
    plan = Plan(target, ["a rewrite"], decks=0)
    holders: dict[str, list[Holder]] = {}
    demanded = set()
    for source in target.sources(plan):
        expected = target.make_input(plan, source).expected()
        expected = ExpectedAnswer(expected.tree, conditional_keys=expected.conditional_keys)
        answer = _values(expected.tree)
        for key, node, holder in _keys(expected.tree, answer, ""):
            holders.setdefault(key, []).append((expected, answer, holder))
            if not all(leaf.optional for leaf in leaves(node)):
                demanded.add(key)
    found = {}
    for key, places in holders.items():
        if len(places) > 1:
            found[f"{program}: {key} is dropped once"] = _caught(key, places[:1], {key}, complete=False)
        if key in demanded:
            in_one_deck = [place for place in places if place[0] is places[0][0]]
            found[f"{program}: {key} is never given"] = _caught(key, in_one_deck, set(), complete=True)
    return found


def _caught(key: str, places: list[Holder], given: set[str], complete: bool) -> bool:
    name = key.rpartition(".")[2]
    dropped = [holder.pop(name) for _, _, holder in places]
    comparison = compare_json(*places[0][:2]).require_keys(given, complete)
    for (_, _, holder), value in zip(places, dropped, strict=True):
        holder[name] = value
    return any(difference.meaning.endswith(name) for difference in comparison.differences)


def _values(node: Any) -> Any:
    if isinstance(node, ExpectedValue):
        return node.value
    return [*map(_values, node)] if isinstance(node, list) else {k: _values(item) for k, item in node.items()}


def _keys(node: Any, answer: Any, key: str) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    if isinstance(node, list):
        for item, other in zip(node, answer, strict=True):
            yield from _keys(item, other, f"{key}[]")
    elif isinstance(node, dict):
        for name, item in node.items():
            yield (own := f"{key}.{name}".lstrip(".")), item, answer
            yield from _keys(item, answer[name], own)
