"""One of the user's inputs: run the old program on it, and compare the rewrite's output by `diff`."""

import contextlib
import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...diff.model import Comparison, FieldComparison
from ...diff.outcomes import verdict_of
from ...diff.output.quoting import quoted_values
from ...diff.output.summary import tolerance_advice
from ...diff.output.view import StyledLine, difference_lines
from ...diff.settings import DiffSettings
from ...errors import InputError
from ...reading.printouts import Decoded, decode_printout
from ...verdict.model import combine
from ...verdict.outcomes import Reason
from ...writing.terminal import printable
from ..comparing.outcomes import AnswerComparison, AnswerDifference, InputResult, NoAnswer, lacking_digits
from ..generating import shorter_lists
from ..model import ShrinkableInput
from ..running.single_input import MAX_DIFFERENCES
from .building import ROUNDING_VARIABLE
from .details import OutputDetails
from .precision import Excused, TwoBuilds, UnusableBuild
from .program import OldProgram, OldRun

STAGE = "output"  # The only one, since we know nothing of the programs.
SHOWN_DIFFERENCES = 5


@dataclass(kw_only=True)
class UserFileInput(ShrinkableInput):
    """A file for both of the user's programs. With `may_shrink`, lines may be removed after a failure."""

    name: str
    content: bytes
    suffix: str
    program: OldProgram
    settings: DiffSettings
    timeout: float
    may_shrink: bool
    counts_for_coverage: bool = True

    def data(self) -> bytes:
        """Return the content of the user's file."""
        return self.content

    def accepts_exit(self, status: int, standard_error: bytes) -> bool:
        """Return whether the FORTRAN ends with the same status, by a STOP statement with a number."""
        if self.program.compiler is None:
            return False
        try:
            return status == self._reference_run.status
        except NoAnswer:
            return False

    def judge(self, output: bytes) -> AnswerComparison:
        """Run the old program on the file, and compare the new program's `output` with what it prints."""
        expected = self._reference_printout()
        actual = _decode_output(output, "the rewrite")
        diff = self.settings.compare(expected, actual)
        if diff.empty:
            raise NoAnswer("nothing to check", diff.empty_reason)
        try:
            excused = self._excuse_rounding_errors(diff, expected, actual)
        except UnusableBuild as reason:
            return self._answer_comparison(Excused(diff), precise_unused=str(reason))
        return self._answer_comparison(excused, precise_unused="")

    def smaller(self) -> Iterator["UserFileInput"]:
        """Yield the file without each half of its lines, without each quarter, and so on to single lines."""
        if not self.may_shrink:
            return
        lines = self.content.splitlines(keepends=True)
        for fewer_lines in shorter_lists(lines, most_pieces=len(lines)):
            yield replace(self, content=b"".join(fewer_lines), counts_for_coverage=False)

    def fails_alike(self, result: InputResult, original: InputResult) -> bool:
        """Return whether the reference succeeds on this input, and its `result` is like the `original` one.

        After a crash, the rewrite's last words must be the same. After a difference, there must be one of the
        kind of the worst, and under its label or heading if it has one.

        This input is a shortened copy of one that failed with the `original` result. The reference is the old
        program.
        """
        if original.verdict == "crashed":
            with contextlib.suppress(NoAnswer):
                self._reference_printout()
                return _crash_signature(result) == _crash_signature(original)
            return False
        now, before = result.comparison.details, original.comparison.details
        if not (isinstance(now, OutputDetails) and isinstance(before, OutputDetails)):
            return False
        # Without the precise build, mere rounding would be a difference.
        if now.status != before.status or (now.precise_unused and not before.precise_unused):
            return False
        if not before.kinds:
            return not now.kinds  # Only --complete failed it.
        worst_kind, worst_meaning = before.kinds[0]
        meanings = {meaning for kind, meaning in now.kinds if kind == worst_kind}
        if not worst_meaning:
            return bool(meanings)
        return worst_meaning in meanings or "" in meanings  # A table that is cut short may lose its headings.

    @cached_property
    def _reference_run(self) -> OldRun:
        """Return the run of the ordinary build on this input. Raise NoAnswer if it crashes or hangs."""
        try:
            return self.program.run(
                self.program.ordinary, self, self.timeout, measure=self.counts_for_coverage
            )
        except NoAnswer as failure:
            raise NoAnswer(
                "nothing to check", f"the reference {failure.verdict}: {failure.message}"
            ) from None

    def _reference_printout(self) -> Decoded:
        """Return what the ordinary build prints. Raise NoAnswer if it fails or prints nothing."""
        run = self._reference_run
        if run.written_files and not run.output.strip():
            raise NoAnswer(
                "nothing to check",
                f"the reference printed nothing, but wrote {', '.join(run.written_files)}; only standard "
                "output is compared, so give --reference a script that prints the file",
            )
        return _decode_output(run.output, "the reference")

    def _excuse_rounding_errors(self, diff: Comparison, expected: Decoded, actual: Decoded) -> Excused:
        """Return the comparison `diff` without the differences that the old program's own rounding explains.

        `expected` is what the old program printed, and `actual` what the rewrite printed. The old program's
        rounding error is measured by running its precise build, which has wider reals. If there is none,
        nothing is excused.

        Raise UnusableBuild if the two builds may differ for another reason. That is so if the old program
        prints something else when run again, or if making it round up or down does not move the numbers in
        question.
        """
        if self.program.precise is None:
            return Excused(diff)
        builds = TwoBuilds(expected, self._further_run(self.program.precise, "its run"), self.settings)
        excused = builds.excuse(diff, actual)
        if excused.outcomes:
            builds.require_repeatable(self._further_run(self.program.ordinary, "a second ordinary run"))
            if self.program.directed:
                builds.require_rounding_as_cause(self._runs_with_directed_rounding())
        return excused

    def _runs_with_directed_rounding(self) -> Iterator[Decoded]:
        """Yield what the ordinary build prints when it always rounds down, and when it always rounds up."""
        for direction in ("down", "up"):
            # A run that fails is no evidence. Rounded up, the usual search for epsilon never ends.
            with contextlib.suppress(UnusableBuild):
                variables = {ROUNDING_VARIABLE: direction}
                yield self._further_run(self.program.directed or (), "its run", variables)

    def _further_run(
        self, command: Sequence[str], name: str, variables: Mapping[str, str] | None = None
    ) -> Decoded:
        """Run a build of the old program on this input, and return what it prints.

        `variables` are added to its environment. Raise UnusableBuild, calling the run `name`, if it fails or
        if its exit status is not that of the old program's first run.
        """
        try:
            run = self.program.run(command, self, self.timeout, variables=variables)
            printout = _decode_output(run.output, "it")
        except NoAnswer as failure:
            raise UnusableBuild(f"{name} failed: {failure.message.splitlines()[0]}") from None
        if run.status != self._reference_run.status:
            raise UnusableBuild(
                f"{name} exited with status {run.status}, and not {self._reference_run.status}"
            )
        return printout

    def _answer_comparison(self, excused: Excused, precise_unused: str) -> AnswerComparison:
        """Return the record that a check keeps of one input: its differences, outcomes and details.

        `excused` is the comparison of the two outputs, with the differences due to rounding set apart by a
        more precise build of the old program. `precise_unused` says why that build was not used, or is "". A
        number is unverified if the two builds share no digit in it. `missing_if_complete` has what fails only
        under --complete.
        """
        diff = excused.remainder
        verdict = combine([verdict_of(diff)], *excused.outcomes)
        differences = diff.differences[:MAX_DIFFERENCES]
        run = self._reference_run
        unverified_lines: dict[str, int] = {}
        for number in excused.unverified:
            unverified_lines.setdefault(number.meaning, number.expected.line)
        details = OutputDetails(
            has_numbers=verdict.total > 0,
            unused_rule_notices=diff.unused_rule_notices,
            reference_digest=hashlib.sha256(run.output).hexdigest(),
            status=run.status,
            written_files=run.written_files,
            reached=run.reached,
            needed=diff.needed,
            kinds=[(difference.kind, difference.meaning) for difference in differences],
            unverified_lines=unverified_lines,
            precise_unused=precise_unused,
            widest_gap=excused.widest_gap,
        )
        comparison = AnswerComparison(
            differences=[_answer_difference(difference, diff) for difference in differences],
            outcomes=list(verdict.outcomes),
            stages={STAGE} if verdict.total > verdict.skipped else set(),
            # A rule that one input does not use is worth a note only if no other input uses it.
            notices=[notice for notice in diff.notices if notice not in diff.unused_rule_notices],
            marked_lines=_marked_lines(excused) if differences else [],
            details=details,
        )
        if verdict.count(Reason.FEWER_DIGITS):
            short = (field for field in diff.fields() if field.outcome == "fewer_digits")
            first_short = excused.examples.get(Reason.FEWER_DIGITS) or next(short)
            comparison.missing_if_complete[STAGE] = lacking_digits(_answer_difference(first_short, diff))
        if Reason.UNVERIFIED in excused.examples:
            unverified = _answer_difference(excused.examples[Reason.UNVERIFIED], diff)
            meaning = f"{unverified.meaning}, which is unverified, though --complete demands every number"
            comparison.missing_if_complete["unverified"] = replace(unverified, meaning=meaning)
        return comparison


def _marked_lines(excused: Excused) -> list[StyledLine]:
    """Return what `diff` shows of the differences: their lines, their count, and the tolerance needed."""
    diff = excused.remainder
    sentences = [diff.verdict.headline, *tolerance_advice(diff)]
    if excused.precise_at_worst:
        sentences.append(f"For the first number above, the precise build prints {excused.precise_at_worst}.")
    marked = difference_lines(diff, SHOWN_DIFFERENCES, way_to_see_all="--json lists more of them")
    return [*marked, *([(printable(sentence), "")] for sentence in sentences)]


def _crash_signature(result: InputResult) -> tuple[str, str]:
    """Return how a crashed rewrite ended, and its last line of standard error without any digits."""
    lines = result.message.splitlines()
    return lines[0], "".join(character for character in lines[-1] if not character.isdigit())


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


def _answer_difference(difference: FieldComparison, diff: Comparison) -> AnswerDifference:
    """Convert a difference that `diff` found to a difference of the check, which names both lines."""
    expected = difference.expected
    actual = difference.actual
    description = difference.meaning or difference.kind.replace("_", " ")
    if difference.note:
        description += f", {difference.note}"
    place = f"line {expected.line} of the reference, {actual.line} of the rewrite: {description}"
    in_lines = quoted_values(difference, diff)
    return AnswerDifference(
        STAGE, place, expected.text, actual.text, difference.ulps, outcome=None, in_lines=in_lines
    )
