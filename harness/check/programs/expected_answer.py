"""Make the expected answer for one deck from the reference run and the subject's additions."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from types import ModuleType
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict

from ...descriptor import ProgramSubject
from ...protocols.expected import ExpectedAnswer
from ...protocols.expected_run import ExpectedRun


def expected_answer(subject: ProgramSubject, run: ExpectedRun) -> ExpectedAnswer:
    """Let the subject complete the tree of a run, and return that with the subject's derived quantities."""
    derived = list(subject.expected.complete_expected(run))
    return ExpectedAnswer(
        run.tree,
        derived,
        conditional_keys=subject.expected.CONDITIONAL_KEYS,
        uncompared=_result_keys(subject.result.result_of, subject.schema),
    )


@cache
def _result_keys(make_result: Callable[..., object], schema: ModuleType) -> frozenset[str]:
    """Return every key of `run --json`, from the return type of the function that makes the result.

    That type is looked up in `schema`, since the function's own module may import it only for type checking.
    """
    result_type = get_type_hints(make_result, vars(schema))["return"]
    return frozenset(_keys_of_type(result_type, ""))


def _keys_of_type(annotation: Any, key: str) -> Iterator[str]:
    """Yield the keys of all TypedDict members inside a type, when a value of that type stands at `key`."""
    if is_typeddict(annotation):
        for name, member_type in get_type_hints(annotation).items():
            member_key = f"{key}.{name}" if key else name
            yield member_key
            yield from _keys_of_type(member_type, member_key)
    else:
        inner_key = f"{key}[]" if get_origin(annotation) in (list, Sequence) else key
        for inner_type in get_args(annotation):
            yield from _keys_of_type(inner_type, inner_key)
