"""Every key of a method's result states its stage and its kind beside its type."""

from typing import Annotated, TypedDict

import pytest

from fanfold.harness.check.methods.key_rules import KeyRule, ResultRules
from fanfold.harness.check.methods.target import MethodTarget
from fanfold.harness.check.model import Plan
from fanfold.harness.protocols.result_keys import IGNORED, LENGTH, OPTIONAL, VARIANCE, Stage, StagePrefix
from fanfold.harness.subjects import METHODS
from fanfold.harness.trees import leaves_with_paths


class Spread(TypedDict):
    sd: Annotated[float, LENGTH, Stage("inner")]


class Example(TypedDict):
    rows: list[Spread]
    pooled: Annotated[Spread | None, Stage("outer"), OPTIONAL]
    master: Annotated[Spread, StagePrefix("master's ")]
    by_name: Annotated[dict[str, float], VARIANCE, Stage("outer")]
    history: Annotated[list[float], IGNORED]


@pytest.mark.parametrize("name", METHODS)
def test_every_key_is_listed_and_only_our_own_estimates_are_optional(name):
    target = MethodTarget(METHODS[name], name)
    rules = ResultRules(target.method.result_type)
    for path, _ in leaves_with_paths(rules.compared_part(target.make_input(Plan(target), 2).result)):
        rule = rules.rule_at(path)
        assert rule.stage in target.stages
        assert rule.optional == any(str(step).endswith("_unbiased") for step in path), path


@pytest.mark.parametrize("annotation", [float, Annotated[float, LENGTH], Annotated[float, Stage("inner")]])
def test_a_key_without_a_stage_or_a_kind_is_refused(annotation):
    with pytest.raises(TypeError, match="key sd_new needs a stage and a kind"):
        ResultRules(TypedDict("Incomplete", {"sd_new": annotation}))


def test_a_key_that_the_type_lacks_is_not_matched_by_its_prefix():
    with pytest.raises(KeyError, match="sd_unbiased"):
        ResultRules(Example).compared_part({"rows": [{"sd": 1.0, "sd_unbiased": 1.0}]})


def test_marks_apply_to_everything_inside():
    rules = ResultRules(Example)
    assert rules.rule_at(("rows", 3, "sd")) == KeyRule("inner", LENGTH, False)
    assert rules.rule_at(("pooled", "sd")) == rules.rule_at(("pooled",)) == KeyRule("outer", LENGTH, True)
    assert rules.rule_at(("master", "sd")).stage == "master's inner"
    assert rules.compared_part({"by_name": {"kind": 1.0}, "history": [1.0]}) == {"by_name": {"kind": 1.0}}
