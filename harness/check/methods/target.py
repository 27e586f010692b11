"""Tables for a method that has no listing, held to our NumPy."""

import csv
import io
import shlex
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from random import Random

from ....golden.cases import ROOT, load_case
from ....port.errors import DesignError
from ...descriptor import Subject
from ...errors import InputError
from ...protocols.expected import ExpectedAnswer
from ...protocols.method import Method, Rows
from ...reading.text import decode, read_bytes
from ...results import Json, envelope
from ..comparing.outcomes import AnswerComparison, InputResult
from ..generating import MAX_DRAWS, shorter_lists
from ..model import Plan, ShrinkableInput, Source, Target
from .run_options import run_method
from .tolerances import Held, held

OPTIONS = ".options"  # The ending of the file beside a table that holds its options.
STEM = "{name}"  # In that file: the table's path without its ending.


@dataclass
class MethodTarget(Target):
    subject: Subject
    name: str

    noun, pieces = "table", "rows"
    reference, against = "numpy", "our NumPy"

    def __post_init__(self) -> None:
        self.stages = self.method.stages
        self.imposed: Json = {}  # Every table's options, if the rewrite cannot be told a table's own.

    @property
    def method(self) -> Method:
        return self.subject.method.METHODS[self.name]

    def words(self) -> list[str]:
        return [self.name]

    def sources(self, plan: Plan) -> Sequence[Source]:
        """The user's tables alone; or else the report's, and then the generated ones by their index."""
        if plan.files:
            for file in plan.files:
                self.make_input(plan, file)
            return plan.files
        if not _is_told(plan):
            if self.method.fixed is None:
                raise InputError(
                    f"--command: {self.name} needs more than one table; add {{options}} or {{json}}"
                )
            self.imposed = self.method.defaults | self.method.fixed
        examples: dict[str, Source] = {}
        for name in self.method.examples:
            # Without their own options, two examples may be the same.
            folder = ROOT / name
            examples.setdefault(repr(self.make_input(plan, folder).given), folder)
        return [*examples.values(), *range(plan.decks)]

    def make_input(self, plan: Plan, source: Source) -> "TableProblem":
        if isinstance(source, int):
            return self._drawn(plan, source)
        assert isinstance(source, Path)
        if plan.files:
            return OwnTable(self, source, plan.options, _is_told(plan))
        case = load_case(source)
        given = self.method.examples[f"{case.report}/{source.name}"](case)
        return TableProblem(self, case.name, given | self.imposed)

    def _drawn(self, plan: Plan, index: int) -> "TableProblem":
        random = Random(f"{self.name} {plan.seed} {index}")
        for _ in range(MAX_DRAWS):
            given = self.method.draw(random, index, bool(self.imposed)) | self.imposed
            if (problem := TableProblem(self, f"synthetic-{plan.seed}-{index}", given)).is_usual():
                return problem
        raise RuntimeError(f"the generator made no valid table in {MAX_DRAWS} attempts")

    def notes(self, trials: Sequence[InputResult]) -> list[str]:
        lines = []
        if self.imposed:
            words = shlex.join(self.method.options(self.imposed, lambda name, rows: name))
            lines.append(
                "Note: the command has neither {options} nor {json}, so every table was made for "
                f"{f'`{words}` alone' if words else 'no options'}, and other options went unchecked."
            )
        widest: dict[str, float] = {}
        for trial in trials:
            for saying, tolerance in trial.comparison.extra.items():
                widest[saying] = max(widest.get(saying, 0.0), float(tolerance))
        if widest:
            stated = (saying.replace("#", f"{tolerance:.2g}", 1) for saying, tolerance in widest.items())
            lines.append(f"Tolerances, at their widest: {'; '.join(stated)}.")
        return lines


def _is_told(plan: Plan) -> bool:
    return plan.command is None or any(word == "{options}" or "{json}" in word for word in plan.command)


class TableProblem(ShrinkableInput):
    """An input that we write out ourselves, as plain CSV."""

    suffix = ".csv"

    def __init__(self, target: MethodTarget, name: str, given: Json) -> None:
        self.target, self.name, self.given = target, name, given

    def data(self) -> bytes:
        return _csv(self.given["rows"])

    def parsed(self) -> Json:
        given = dict(self.given)
        return envelope(f"{self.target.name}-input", {"length": given.pop("unit")}) | given

    @cached_property
    def spelled(self) -> tuple[list[str], dict[str, bytes]]:
        """The options, and the further tables that they name."""
        files = {}

        def file(name: str, rows: Rows) -> str:
            files[f".{name}.csv"] = _csv(rows)
            return f"{STEM}.{name}.csv"

        return self.target.method.options(self.given, file), files

    def extra_files(self) -> Mapping[str, bytes]:
        words, files = self.spelled
        return files | ({OPTIONS: f"{shlex.join(words)}\n".encode()} if words else {})

    def options(self, path: Path) -> list[str]:
        return _beside(path, self.spelled[0])

    @property
    def size(self) -> int:
        return len(self.given["rows"]) + sum(data.count(b"\n") - 1 for data in self.spelled[1].values())

    @cached_property
    def result(self) -> Json:
        with tempfile.TemporaryDirectory(prefix="fanfold-") as folder:
            path = Path(folder, f"input{self.suffix}")
            for ending, data in {self.suffix: self.data(), **self.spelled[1]}.items():
                path.with_suffix(ending).write_bytes(data)
            return run_method(self.target.subject, self.target.name, path, self.options(path))[0]

    def is_usual(self) -> bool:
        with suppress(InputError, DesignError):
            return self.target.method.usual(self.result)
        return False

    def like(self, given: Json) -> "TableProblem":
        return TableProblem(self.target, self.name, given)

    @cached_property
    def held(self) -> Held:
        return held(self.target.method, self.given, self.result, lambda given: self.like(given).result)

    def expected(self) -> ExpectedAnswer:
        return self.held.expected

    def judge(self, output: bytes) -> AnswerComparison:
        finding = super().judge(output)
        for key, words in self.target.method.headlines.items():
            if key in self.held.widest and self.held.parts.get(key, {key}) <= finding.checked:
                tolerance, unit = self.held.widest[key]
                finding.extra[f"{words} # {unit}".rstrip()] = tolerance
        return finding

    def check_port(self) -> AnswerComparison:
        raise InputError(f"{self.target.name} has one engine, so there is nothing to check without --command")

    def smaller(self) -> Iterator[ShrinkableInput]:
        for change in _changes(self.target.method, self.given):
            if (candidate := self.like(self.given | change)).is_usual():
                yield candidate


class OwnTable(TableProblem):
    """A user's file and options, which the rewrite gets as they are."""

    def __init__(self, target: MethodTarget, path: Path, words: Sequence[str], told: bool) -> None:
        self.told = told
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise InputError(f"{path}: a table must be a plain file, since it is read more than once")
        self.words, self.suffix, self.bytes = (
            list(words) or _saved_options(path),
            path.suffix,
            read_bytes(path),
        )
        self.result, options = run_method(target.subject, target.name, path, self.words)
        super().__init__(target, str(path), target.method.read(options, self.result))

    def data(self) -> bytes:
        return self.bytes

    def extra_files(self) -> Mapping[str, bytes]:
        return {OPTIONS: f"{shlex.join(self.words)}\n".encode(errors="surrogateescape")} if self.words else {}

    def options(self, path: Path) -> list[str]:
        return self.words

    @cached_property
    def held(self) -> Held:
        return self.like(self.given).held

    def smaller(self) -> Iterator[ShrinkableInput]:
        """A part is written in our units, with options of its own, which the rewrite must be told."""
        return super().smaller() if self.told else iter(())


def _saved_options(table: Path) -> list[str]:
    if not table.name or not (file := table.with_suffix(OPTIONS)).is_file():
        return []
    try:
        return _beside(table, shlex.split(decode(read_bytes(file), str(file))))
    except ValueError as error:
        raise InputError(f"{file}: {str(error).lower()}") from None


def _beside(table: Path, words: Sequence[str]) -> list[str]:
    return [word.replace(STEM, str(table.with_suffix(""))) for word in words]


def _changes(method: Method, given: Json) -> Iterator[Json]:
    """An option left out, or a table without the rows of some labels."""
    yield from ({name: value} for name, value in method.defaults.items() if given[name] != value)
    for column in method.groups:
        for name, rows in given.items():
            if isinstance(rows, list) and rows and isinstance(rows[0], dict) and column in rows[0]:
                for kept in map(set, shorter_lists(list(dict.fromkeys(row[column] for row in rows)))):
                    yield {name: [row for row in rows if row[column] in kept]}


def _csv(rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([rows[0].keys(), *(row.values() for row in rows)])
    return text.getvalue().encode()
