"""What one recorded call of a routine is expected to return, change and write, and with what tolerances."""

import math
from collections.abc import Iterator
from typing import Any

from ....port.runtime.devices import Field
from ....port.runtime.jitter import jittered
from ...engines.agreement import disagreement_error, is_within_noise
from ...engines.fields import field_tree, fields_by_key, is_real, last_place, shown_value, with_reals
from ...engines.noise import values_by_key
from ...engines.recording import RecordedCall
from ...engines.reruns import MARGIN, Reruns
from ...engines.routines import RoutineRun
from ...engines.running import EngineRun, same_bits
from ...errors import InputError
from ...protocols.expected import ExpectedValue, Node, Value
from ...results import Json
from ...trees import TreePath, at, leaves_with_paths, map_leaves, map_leaves_with_paths

# The three parts of the answer for a call. The results are what the call printed or punched.
ARGUMENTS = "arguments"
COMMON = "common"
RESULTS = "results"
# The precision of the reruns, which is the CDC's. Doubles are 32 times finer, which allows for another order
# of the arithmetic.
RERUN_BITS = 48


class CallOutcome:
    """The output arguments, the COMMON and the written values that one run of a call leaves behind."""

    def __init__(self, run: RoutineRun[EngineRun], fields: list[Field]) -> None:
        self.parts: Json = {ARGUMENTS: run.outputs, COMMON: run.common, RESULTS: values_by_key(fields)}

    def get(self, path: TreePath, /) -> Value:
        """Return the value at a path such as `("common", "b", 2)`, or None if there is none."""
        try:
            value = at(self.parts, path)
        except KeyError:
            return None
        return value if isinstance(value, int | str) else float(value)

    def differing_paths(self, other: "CallOutcome") -> Iterator[TreePath]:
        """Yield the path of each value that both outcomes have, and in which they differ."""
        for part, variables in self.parts.items():
            for name, variable in variables.items():
                if variable == other.parts[part].get(name, variable):
                    continue
                for path, value in leaves_with_paths(variable, (part, name)):
                    if not same_bits(_stripped(value), _stripped(other.get(path))):
                        yield path


class ExpectedCall:
    """One recorded call, made again by itself on `engine`, and with random rounding when noise is needed."""

    def __init__(self, call: RecordedCall, engine: str) -> None:
        """Repeat a recorded call of a routine on `engine`, and keep its outcome as the expected one."""
        self.call = call
        self.stage = call.routine.name.upper()
        on_port = call.replay_on_port()
        self.fields = on_port.written.fields
        self.outcome = CallOutcome(on_port, self.fields)
        # The reruns are the port's, so noise is measured from the port's outcome, whichever the engine is.
        self.reruns = Reruns(self.outcome, self._rerun, lost_is_zero=False)
        if engine == "fortran":
            self._use_fortran()

    def _use_fortran(self) -> None:
        """Replace the port's outcome by the FORTRAN's. Raise InputError if they differ by more than noise."""
        on_fortran = self.call.replay_on_fortran()
        reals = on_fortran.written.reals()
        port_count = sum(map(is_real, self.fields))
        if len(reals) != port_count:
            raise self._disagreement_error(f"numbers written: {len(reals)} against {port_count}")
        # Only the port knows what each field means, so its fields are given the FORTRAN's values.
        self.fields = with_reals(self.fields, reals)
        on_port = self.outcome
        self.outcome = CallOutcome(on_fortran, self.fields)
        for path in self.outcome.differing_paths(on_port):
            is_alias = path[0] == COMMON and path[1] in self.call.aliases
            value = self.outcome.get(path)
            if not is_alias and not is_within_noise(value, self.reruns, path):
                raise self._disagreement_error(f"in its {path[0]}: {value!r} against {on_port.get(path)!r}")

    def _disagreement_error(self, difference: str) -> InputError:
        """Return the error for a difference between the two engines in this call."""
        subject = f"call {self.call.number} of {self.stage}"
        return disagreement_error(self.call.routine.program, subject, difference)

    def _rerun(self, index: int) -> CallOutcome:
        """Make the call on the port with random rounding. To save time, it gets only the COMMON it uses."""
        used_common = {name: value for name, value in self.call.common.items() if name in self.call.used}
        run = self.call.replay_on_port(jittered(RERUN_BITS, index), used_common)
        return CallOutcome(run, run.written.fields)

    def tree(self, answer: Any) -> dict[str, Node]:
        """Return the expected tree for the call, given the rewrite's `answer` for it, or None.

        The tree has the output arguments, every variable that the call changed, and all that it wrote. It
        has a variable that the call left alone only if the answer does, so that a wrong change is caught.
        For a call that changes only B, and an answer that has B and C in its `common`:

            {"common": {"b": B after the call, "c": C as it was before}}
        """
        tree: dict[str, Node] = {}
        for part, inputs in ((ARGUMENTS, self.call.arguments), (COMMON, self.call.common)):
            answered = answer.get(part) if isinstance(answer, dict) else None
            variables = self._variables(part, inputs, answered if isinstance(answered, dict) else {})
            if variables or answered is not None:
                tree[part] = variables
        results = self._results()
        if results:
            tree[RESULTS] = results
        return tree

    def _variables(self, part: str, inputs: Json, answered: Json) -> dict[str, Node]:
        """Return the expected trees of the arguments or of the COMMON variables, as `part` says.

        `inputs` has their values before the call, and `answered` has those that the rewrite gives.
        """
        variables = {}
        for name, after in (inputs | self.outcome.parts[part]).items():
            # An array that is both an argument and in COMMON counts as the argument.
            if part == COMMON and (name in self.call.aliases or name not in inputs):
                continue
            if part == ARGUMENTS and name in self.call.routine.outputs:
                variables[name] = self._computed((part, name), after, before=None)
            elif not same_bits(inputs[name], after):
                variables[name] = self._computed((part, name), after, before=inputs[name])
            elif name in answered:
                variables[name] = map_leaves(self._unchanged, after)
        return variables

    def _computed(self, variable_path: TreePath, after: Any, before: Any) -> Node:
        """Return the expected tree of a scalar or an array that the call set.

        `before` and `after` are its values before and after the call. An element that did not change is
        marked as an echo of the input. An output argument has no input to echo, so its `before` is None.
        """

        def expected_element(indices: TreePath, element: Value) -> ExpectedValue:
            """Return the expected value of the element at `indices`, which are empty for a scalar."""
            return ExpectedValue(
                _stripped(element),
                self.stage,
                _last_rounding(element),
                echo=before is not None and same_bits(at(before, indices), element),
                reruns=self.reruns,
                rerun_key=(*variable_path, *indices),
            )

        tree: Node = map_leaves_with_paths(expected_element, after)
        return tree

    def _unchanged(self, value: Value) -> ExpectedValue:
        """Return the expected value for an element of a variable that the call left alone."""
        return ExpectedValue(_stripped(value), self.stage, _last_rounding(value), echo=True, optional=True)

    def _results(self) -> Json:
        """Return the expected tree of what the call wrote, each real with half a unit of its last place."""
        key_by_id = {id(field): key for key, field in fields_by_key(self.fields).items()}

        def expected_result(field: Field) -> ExpectedValue:
            """Return the expected value of one written field."""
            tolerance = last_place(field) / 2 if is_real(field) else 0.0
            rerun_key = (RESULTS, key_by_id[id(field)])
            return ExpectedValue(
                shown_value(field), self.stage, tolerance, reruns=self.reruns, rerun_key=rerun_key
            )

        tree: Json = map_leaves(expected_result, field_tree(self.fields))
        return tree


def _stripped(value: Value) -> Value:
    """Return a text without its padding, and any other value as it is."""
    return value.strip() if isinstance(value, str) else value


def _last_rounding(value: Value) -> float:
    """Return the tolerance for a float's own last rounding, which applies even if every rerun is exact."""
    if isinstance(value, float) and math.isfinite(value):
        return MARGIN * abs(value) * 2.0**-RERUN_BITS
    return 0.0
