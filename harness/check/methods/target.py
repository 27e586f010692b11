"""The target of a method's check: it chooses the tables on which a rewrite is compared with our NumPy."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

from ....golden.cases import ROOT, load_case
from ...descriptor import Subject
from ...errors import InputError
from ...protocols.method import Method
from ...results import Json
from ..comparing.outcomes import InputResult, details_of
from ..generating import MAX_DRAWS
from ..model import Plan, Source, Target
from ..table_variations import with_columns_reversed
from .inputs import AppliedTolerances, TableInput, UserTableInput

COLUMN_ORDER_CYCLE = 9  # One generated table in so many has its columns in another order.


@dataclass
class MethodTarget(Target):
    """The method called `name`, which belongs to `subject`."""

    subject: Subject
    name: str

    noun = "table"
    pieces = "rows"
    reference = "numpy"
    against = "our NumPy"

    def __post_init__(self) -> None:
        self.stages = {stage.name: description for stage, description in self.method.stages.items()}

    @property
    def method(self) -> Method[Any]:
        """Return the subject's description of the method."""
        return self.subject.method.METHODS[self.name]

    def words(self) -> list[str]:
        """Return the arguments of `fanfold check` that name this method."""
        return [self.name]

    def sources(self, plan: Plan) -> Sequence[Source]:
        """Return the user's tables, or else the report's examples and then the generated tables' indices."""
        if plan.files:
            for file in plan.files:
                self.make_input(plan, file)  # Refuse a bad table before the rewrite is run on any.
            return plan.files
        if not _takes_options(plan) and self.method.fixed_options is None:
            raise InputError(f"--command: {self.name} needs more than one table; add {{options}} or {{json}}")
        # With fixed options in place of their own, two examples may be the same. Only the first is kept.
        folders_by_input: dict[str, Source] = {}
        for name in self.method.examples:
            folder = ROOT / name
            folders_by_input.setdefault(repr(self.make_input(plan, folder).given), folder)
        return [*folders_by_input.values(), *range(plan.decks)]

    def make_input(self, plan: Plan, source: Source) -> TableInput:
        """Return the input for a generated table's index, a user's file, or the folder of an example."""
        if isinstance(source, int):
            return self._generate(plan, source)
        assert isinstance(source, Path)
        if plan.files:
            return UserTableInput(self.subject, self.name, source, plan.options, _takes_options(plan))
        case = load_case(source)
        read_example = self.method.examples[f"{case.report}/{source.name}"]
        return TableInput(self.subject, self.name, case.name, read_example(case) | self._fixed_options(plan))

    def notes(self, plan: Plan, results: Sequence[InputResult]) -> list[str]:
        """Return lines for the report on the options that went unchecked, and on the widest tolerances."""
        lines = []
        fixed_options = self._fixed_options(plan)
        if fixed_options:
            words = shlex.join(self.method.to_arguments(fixed_options, lambda name, rows: name))
            made_for = f"`{words}` alone" if words else "no options"
            lines.append(
                "Notice: the command has neither {options} nor {json}, so every table was made for "
                f"{made_for}, and no other options were checked."
            )
        tolerances = _describe_widest_tolerances(results)
        if tolerances:
            lines.append(f"The widest tolerances used: {'; '.join(tolerances)}.")
        return lines

    def _generate(self, plan: Plan, index: int) -> TableInput:
        """Return the generated input of this index. A draw that cannot judge a rewrite is drawn again."""
        random = Random(f"{self.name} {plan.seed} {index}")
        fixed_options = self._fixed_options(plan)
        for _ in range(MAX_DRAWS):
            given = self.method.generate(random, index, bool(fixed_options)) | fixed_options
            if index % COLUMN_ORDER_CYCLE == COLUMN_ORDER_CYCLE - 1:
                given["rows"] = with_columns_reversed(given["rows"])
            table = TableInput(self.subject, self.name, f"synthetic-{plan.seed}-{index}", given)
            if table.is_comparable():
                return table
        raise RuntimeError(f"the generator made no valid table in {MAX_DRAWS} attempts")

    def _fixed_options(self, plan: Plan) -> Json:
        """Return the options that all our tables share if the rewrite takes none, or else an empty dict."""
        if plan.files or _takes_options(plan) or self.method.fixed_options is None:
            return {}
        return self.method.defaults | self.method.fixed_options


def _takes_options(plan: Plan) -> bool:
    """Return whether the rewrite learns each table's options: as a function, or by {options} or {json}."""
    if plan.command is None:
        return True
    return any(word == "{options}" or "{json}" in word for word in plan.command)


def _describe_widest_tolerances(results: Sequence[InputResult]) -> list[str]:
    """Return the widest tolerance of each main result over all inputs, such as "a coordinate 0.0049 um"."""
    widest: dict[tuple[str, str], float] = {}
    for applied in details_of(results, AppliedTolerances):
        for description, tolerance, unit in applied.headlines:
            widest[description, unit] = max(widest.get((description, unit), 0.0), tolerance)
    return [
        f"{description} {tolerance:.2g} {unit}".rstrip() for (description, unit), tolerance in widest.items()
    ]
