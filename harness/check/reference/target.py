"""The target of a check whose reference is the user's old program, and whose inputs are the user's files."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...diff.settings import DiffSettings
from ...errors import InputError
from ...reading.text import read_bytes
from ...results import Json
from ...verdict.outcomes import Outcome, Reason
from ...writing.ci_report import SourceListing
from ...writing.provenance import command_files, hashed_file
from ..comparing.outcomes import InputResult, details_of
from ..model import CheckInput, Plan, ReferenceRecord, Source, Target
from ..running.rewrite import command_text
from . import notes
from .coverage import Coverage, union
from .details import OutputDetails
from .inputs import STAGE, UserFileInput
from .program import OldProgram
from .sources import shown_path


@dataclass
class ReferenceTarget(Target):
    """The user's old program, and how a rewrite is compared with it."""

    program: OldProgram
    settings: DiffSettings
    program_words: Sequence[str]  # The options that name the program, as words of the command line.
    flags: Sequence[str] = ()  # The `settings` as words of the command line.
    non_inputs: Sequence[Path] = ()  # The check's rules and reports, which may lie among the inputs.
    fail_under: float | None = None  # The percentage of the lines that must run.
    may_shrink: bool = False

    name = "reference"
    against = "the reference"
    noun = "input"
    pieces = "lines"
    max_shrink_runs = 2000  # The user has asked for it, and we cannot remove whole records at a time.

    def __post_init__(self) -> None:
        """Set what the check reports about the old program, which is its reference."""
        self.reference = "source" if self.program.compiler else "command"
        self.notices = self.program.notices
        self.stages = {STAGE: "all that the two programs print"}
        self.hidden_files = 0  # How many `sources` left out.

    def words(self) -> list[str]:
        """Return the arguments of `fanfold check` that name the old program and the settings of `diff`."""
        return [*self.program_words, *self.flags]

    def describe_reference(self) -> ReferenceRecord:
        """Return the old program's source files and their compiler, or else its command and its files."""
        program = self.program
        if program.compiler:
            files = [hashed_file("reference source", path, shown_path(path)) for path in program.source_files]
            return ReferenceRecord("built by fanfold from the reference sources", program.compiler, files)
        files = command_files("reference program", program.ordinary)
        files += command_files("precise program", program.precise or ())
        return ReferenceRecord(command_text(program.ordinary), files=files)

    def json_keys(self) -> Json:
        """Return the old program's command, or else its source files, as keys for the JSON."""
        if self.program.compiler:
            return {"reference_command": None, "fortran": list(map(shown_path, self.program.source_files))}
        return {"reference_command": list(self.program.ordinary)}

    def result_keys(self, results: Sequence[InputResult]) -> Json:
        """Return the coverage, and the inputs for which the precise build was not used, for the JSON."""
        coverage = self._coverage(results)
        unused = [{"name": name, "reason": reason} for name, reason in notes.unused_precise_build(results)]
        return {
            "coverage": notes.coverage_json(coverage, self.fail_under) if coverage else None,
            "precise": {"not_used_for": unused} if self.program.precise else None,
        }

    def sources(self, plan: Plan) -> Sequence[Source]:
        """Return the user's files and the files in the user's folders, each once. Count the hidden ones."""
        for word in (*self.program.ordinary, *(self.program.precise or ()), *(plan.command or ())):
            if "{json}" in word or word == "{options}":
                raise InputError(f"{word}: fanfold cannot parse the inputs of your own program; use {{deck}}")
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
        # A saved failure's command has the ending .sh, and must not replace its input.
        suffix = ".sh.txt" if source.suffix == ".sh" else source.suffix
        return UserFileInput(
            name=str(source),
            content=read_bytes(source),
            suffix=suffix,
            program=self.program,
            settings=self.settings,
            timeout=plan.timeout,
            may_shrink=self.may_shrink,
        )

    def further_outcomes(self, results: Sequence[InputResult]) -> list[Outcome]:
        """Return the outcomes for hidden inputs, files that the old program wrote, and its coverage."""
        written = {name for output in details_of(results, OutputDetails) for name in output.written_files}
        outcomes = [Outcome(Reason.HIDDEN_FILE, self.hidden_files)]
        outcomes += [Outcome(Reason.WRITTEN_FILE, detail=name) for name in sorted(written)]
        coverage = self._coverage(results)
        if coverage:
            outcomes.append(Outcome(Reason.LINE_NOT_RUN, coverage.line_count - coverage.reached_count))
            if self.fail_under is not None and coverage.is_under(self.fail_under):
                shortfall = (
                    f"the coverage of {coverage.percent_text} is less than --fail-under={self.fail_under:g}"
                )
                outcomes.append(Outcome(Reason.UNMET_REQUIREMENT, detail=shortfall))
        return outcomes

    def notes(self, plan: Plan, results: Sequence[InputResult]) -> list[str]:
        """Return lines on the settings, the kinds of agreement, the coverage, and signs of a wrong set-up."""
        lines = [f"Compared with: {command_text(self.flags)}."] if self.flags else []
        lines += notes.number_notes(results)
        lines += notes.unverified_notes(results)
        lines += notes.precise_notes(results)
        lines += notes.setup_notes(details_of(results, OutputDetails))
        coverage = self._coverage(results)
        return lines + notes.coverage_notes(coverage) if coverage else lines

    def listings(self, results: Sequence[InputResult]) -> list[SourceListing]:
        """Return the old program's source files, with the lines that never ran marked."""
        coverage = self._coverage(results)
        return notes.coverage_listings(coverage) if coverage else []

    def _coverage(self, results: Sequence[InputResult]) -> Coverage | None:
        """Return the coverage by the inputs whose outputs were compared, or None if none was measured."""
        reached = [output.reached for output in details_of(results, OutputDetails) if output.reached]
        if self.program.meter is None or not reached:
            return None
        return Coverage(self.program.meter.program, union(reached))
