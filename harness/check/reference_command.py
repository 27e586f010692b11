"""`check --reference`: compare any new program with the user's old one, on the user's inputs, by `diff`."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..diff.model import Comparison, FieldComparison
from ..diff.outcomes import verdict_of
from ..diff.settings import DiffSettings
from ..errors import InputError
from ..reading.printouts import Decoded, decode_printout
from ..reading.text import read_bytes
from ..results import Json
from ..verdict.outcomes import Outcome, Reason
from .comparing.outcomes import (
    AnswerComparison,
    AnswerDifference,
    InputResult,
    NoAnswer,
    details_of,
    lacking_digits,
)
from .model import CheckInput, Plan, Source, Target
from .running.rewrite import command_text, run_command
from .running.single_input import MAX_DIFFERENCES

STAGE = "output"  # The only one, since we know nothing of the programs.


@dataclass(frozen=True)
class OutputDetails:
    """What the report's notes need to know about the comparison of the two programs on one input."""

    has_numbers: bool
    unused_rule_notices: Sequence[str]
    reference_digest: str  # A hash of what the old program printed.


@dataclass
class ReferenceTarget(Target):
    """The user's old program, which is run by `command`."""

    command: Sequence[str]
    settings: DiffSettings
    flags: Sequence[str] = ()  # The `settings` as words of the command line.
    non_inputs: Sequence[Path] = ()  # The check's rules and reports, which may lie among the inputs.

    name = "reference"
    reference = "command"
    against = "the reference"
    noun = "input"
    pieces = "lines"

    def __post_init__(self) -> None:
        self.stages = {STAGE: "all that the two programs print"}
        self.hidden_files = 0  # How many `sources` left out.

    def words(self) -> list[str]:
        """Return the arguments of `fanfold check` that name the old program and the settings of `diff`."""
        return ["--reference", command_text(self.command), *self.flags]

    def json_keys(self) -> Json:
        """Return the old program's command, as a key for the JSON."""
        return {"reference_command": list(self.command)}

    def sources(self, plan: Plan) -> Sequence[Source]:
        """Return the user's files and the files in the user's folders, each once. Count the hidden ones."""
        for word in (*self.command, *(plan.command or ())):
            if "{json}" in word or word == "{options}":
                raise InputError(f"{word}: with --reference an input is not parsed; use {{deck}}")
        excluded = {os.path.realpath(path) for path in (*self.non_inputs, plan.save_in) if path}
        self.hidden_files = 0
        files = []
        for path in plan.files:
            files_in_path = list(self._files_under(path, excluded, ancestors=[]))
            if not files_in_path:
                raise InputError(f"{path}: this folder holds no input")
            files += files_in_path
        for file in files:
            if file.exists() and not file.is_file():
                raise InputError(f"{file}: an input must be a plain file, since it is read more than once")
            read_bytes(file)  # Refuse an unreadable file before anything is run.
        return list(dict.fromkeys(files))

    def _files_under(self, path: Path, excluded: set[str], ancestors: Sequence[str]) -> Iterator[Path]:
        """Yield a file itself, or every file under a folder that is neither hidden nor excluded.

        `excluded` and `ancestors`, the folders on the way to `path`, have their links resolved.
        """
        if not path.is_dir():
            yield path
            return
        real_path = os.path.realpath(path)
        if real_path in ancestors:
            raise InputError(f"{path}: a link leads back into a folder that holds it")
        for entry in sorted(path.iterdir()):
            if entry.name.startswith("."):
                self.hidden_files += 1
            elif os.path.realpath(entry) not in excluded:
                yield from self._files_under(entry, excluded, [*ancestors, real_path])

    def make_input(self, plan: Plan, source: Source) -> CheckInput:
        """Read one of the user's files."""
        assert isinstance(source, Path)
        return UserFileInput(self, source, plan.timeout)

    def further_outcomes(self) -> list[Outcome]:
        """Return the outcome for the hidden files in the user's folders, which are not run."""
        return [Outcome(Reason.HIDDEN_FILE, self.hidden_files)]

    def notes(self, plan: Plan, results: Sequence[InputResult]) -> list[str]:
        """Return lines on the settings, on numbers that needed a tolerance, and on a wrong set-up."""
        lines = []
        if self.flags:
            lines.append(f"Compared with: {command_text(self.flags)}.")
        inexact = sum(result.comparison.verdict().count(Reason.WITHIN_TOLERANCE) for result in results)
        if inexact:
            lines.append(f"Numbers that agree only within a tolerance: {inexact:,}.")
        return lines + _setup_notes(details_of(results, OutputDetails))


def _setup_notes(details: Sequence[OutputDetails]) -> list[str]:
    """Return a line for each sign that the old program or the rules do not do what the user meant."""
    lines = []
    without_numbers = [each for each in details if not each.has_numbers]
    if without_numbers:
        lines.append(f"Inputs for which the reference printed no number: {len(without_numbers):,}.")
    if len(details) > 1 and len({each.reference_digest for each in details}) == 1:
        lines.append("Note: the reference printed the same for every input. Does it read them?")
    if details:
        for notice in details[0].unused_rule_notices:
            if all(notice in each.unused_rule_notices for each in details):
                lines.append(f"Note: {notice}.")
    return lines


class UserFileInput(CheckInput):
    """A file for both of the user's programs. It is never shrunk, since we do not know its format."""

    def __init__(self, target: ReferenceTarget, path: Path, timeout: float) -> None:
        self.target = target
        self.timeout = timeout
        self.content = read_bytes(path)
        self.name = str(path)
        # A saved failure's command has the ending .sh, and must not replace its input.
        self.suffix = ".sh.txt" if path.suffix == ".sh" else path.suffix

    def data(self) -> bytes:
        """Return the content of the user's file."""
        return self.content

    def judge(self, output: bytes) -> AnswerComparison:
        """Run the old program on the file, and compare the new program's `output` with what it prints."""
        try:
            reference_output = run_command(self.target.command, self, self.timeout).output
        except NoAnswer as failure:
            raise NoAnswer(
                "nothing to check", f"the reference {failure.verdict}: {failure.message}"
            ) from None
        expected = _decode_output(reference_output, "the reference")
        actual = _decode_output(output, "the rewrite")
        diff = self.target.settings.compare(expected, actual)
        if diff.empty:
            raise NoAnswer("nothing to check", diff.empty_reason)
        return _answer_comparison(diff, reference_output)


def _decode_output(output: bytes, program: str) -> Decoded:
    """Return a program's output as text. Raise NoAnswer, naming `program`, if it is blank or is not text."""
    if output.strip():
        try:
            printout = decode_printout(output, f"the output of {program}")
        except InputError as error:
            raise NoAnswer("nothing to check", str(error)) from None
        if printout.text.strip():
            return printout
    raise NoAnswer("nothing to check", f"{program} printed nothing")


def _answer_comparison(diff: Comparison, reference_output: bytes) -> AnswerComparison:
    """Convert the result of `diff` for the two programs' outputs to the check's record of a comparison."""
    verdict = verdict_of(diff)
    digest = hashlib.sha256(reference_output).hexdigest()
    comparison = AnswerComparison(
        differences=[_answer_difference(difference) for difference in diff.differences[:MAX_DIFFERENCES]],
        outcomes=list(verdict.outcomes),
        stages={STAGE} if verdict.total > verdict.skipped else set(),
        # A rule that one input does not use is worth a note only if no other input uses it.
        notices=[notice for notice in diff.notices if notice not in diff.unused_rule_notices],
        details=OutputDetails(verdict.total > 0, diff.unused_rule_notices, digest),
    )
    if verdict.count(Reason.FEWER_DIGITS):
        first_short = next(field for field in diff.fields() if field.outcome == "fewer_digits")
        comparison.missing_if_complete[STAGE] = lacking_digits(_answer_difference(first_short))
    return comparison


def _answer_difference(difference: FieldComparison) -> AnswerDifference:
    """Convert a difference that `diff` found to a difference of the check, which names both lines."""
    expected = difference.expected
    actual = difference.actual
    description = difference.meaning or difference.kind.replace("_", " ")
    if difference.note:
        description += f", {difference.note}"
    place = f"line {expected.line} of the reference, {actual.line} of the rewrite: {description}"
    return AnswerDifference(STAGE, place, expected.text, actual.text, difference.ulps, outcome=None)
