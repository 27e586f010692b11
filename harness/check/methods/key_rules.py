"""Collect the rule for comparing each key of a method's result from the marks on the result's type."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from types import NoneType
from typing import Annotated, Any, Literal, TypeAlias, get_args, get_origin, get_type_hints, is_typeddict

from ...protocols.expected import RUN_METADATA_KEYS
from ...protocols.result_keys import IGNORED, OPTIONAL, Kind, Stage, StagePrefix
from ...results import Json, Row
from ...trees import TreePath, leaves

ANY_NAME = "*"  # Stands for every key of a plain dict, such as one that is keyed by the user's labels.


@dataclass(frozen=True)
class KeyRule:
    """How the values of one key are compared."""

    stage: str
    kind: Kind
    optional: bool  # Whether an answer may leave the key out even under --complete.


# The rules in the shape of the result, without its lists. An ignored key has None.
RuleTree: TypeAlias = "KeyRule | dict[str, RuleTree] | None"


class ResultRules:
    """The rules for all the keys of one type of result. Raises TypeError if a key lacks a stage or a kind."""

    def __init__(self, result_type: type) -> None:
        self._tree: dict[str, RuleTree] = {}
        for name, annotation in get_type_hints(result_type, include_extras=True).items():
            if name in RUN_METADATA_KEYS:
                self._tree[name] = None
            else:
                self._tree[name] = _rules_of_type(annotation, name, _Marks())
        self.ignored_names = frozenset(_ignored_names(self._tree))

    def rule_at(self, path: TreePath) -> KeyRule:
        """Return the rule for the value at a path. A null object gets the rule of its first key."""
        rules: RuleTree = self._tree
        for step in path:
            if isinstance(step, str):
                rules = _member_rules(rules, step)
        return next(rule for rule in leaves(rules) if isinstance(rule, KeyRule))

    def compared_part(self, result: Row) -> Json:
        """Return a copy of a result without the keys that are never compared."""
        part: Json = _without_ignored(result, self._tree)
        return part


@cache
def rules_of(result_type: type) -> ResultRules:
    """Return the rules for a type of result, which are collected only once."""
    return ResultRules(result_type)


@dataclass(frozen=True)
class _Marks:
    """The marks that were found on the way from the result's type to a type inside it."""

    stage: Stage | None = None
    stage_prefix: str = ""
    kind: Kind | None = None
    optional: bool = False

    def with_mark(self, mark: object) -> "_Marks":
        """Return a copy that includes one further mark. The outermost stage is the one that counts."""
        if isinstance(mark, Stage):
            return replace(self, stage=self.stage or mark)
        if isinstance(mark, StagePrefix):
            return replace(self, stage_prefix=self.stage_prefix + mark.text)
        if isinstance(mark, Kind):
            return replace(self, kind=mark)
        if mark is OPTIONAL:
            return replace(self, optional=True)
        raise TypeError(f"{mark!r} is not a mark for a result's key")


def _rules_of_type(annotation: Any, key: str, marks: _Marks) -> RuleTree:
    """Return the rules for a type that stands at `key`, given the marks of the types that enclose it."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        inner_type, *own_marks = arguments
        if IGNORED in own_marks:
            return None
        for mark in own_marks:
            marks = marks.with_mark(mark)
        return _rules_of_type(inner_type, key, marks)
    if is_typeddict(annotation):
        member_marks = replace(marks, kind=None)  # Each member must state its own kind.
        members = get_type_hints(annotation, include_extras=True)
        return {
            name: _rules_of_type(member, f"{key}.{name}", member_marks) for name, member in members.items()
        }
    if origin is dict:
        _, value_type = arguments
        return {ANY_NAME: _rules_of_type(value_type, f"{key}.{ANY_NAME}", marks)}
    if arguments and origin is not Literal:
        # A list, a union or NotRequired has the rules of the type inside it.
        inner_type = next(argument for argument in arguments if argument is not NoneType)
        return _rules_of_type(inner_type, key, marks)
    if marks.stage is None or marks.kind is None:
        raise TypeError(f"the result's key {key} needs a stage and a kind beside its type")
    return KeyRule(marks.stage_prefix + marks.stage.name, marks.kind, marks.optional)


def _member_rules(rules: RuleTree, name: str) -> RuleTree:
    """Return the rules for one member of an object. Raise KeyError if the object's type does not list it."""
    if isinstance(rules, dict):
        if name in rules:
            return rules[name]
        if ANY_NAME in rules:
            return rules[ANY_NAME]
    raise KeyError(f"the result has a key {name} that its type does not list")


def _without_ignored(node: Any, rules: RuleTree) -> Any:
    """Return a copy of a part of a result without the members that `rules` ignore, at any depth."""
    if isinstance(node, dict):
        kept = {}
        for name, member in node.items():
            member_rules = _member_rules(rules, name)
            if member_rules is not None:
                kept[name] = _without_ignored(member, member_rules)
        return kept
    if isinstance(node, list | tuple):
        return [_without_ignored(item, rules) for item in node]
    return node


def _ignored_names(rules: RuleTree) -> Iterator[str]:
    """Yield the name of each ignored member, at any depth."""
    if isinstance(rules, dict):
        for name, member_rules in rules.items():
            if member_rules is None:
                yield name
            else:
                yield from _ignored_names(member_rules)
