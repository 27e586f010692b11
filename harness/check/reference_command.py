"""Any two programs over a user's own inputs: the new one is held to the old, as `diff` compares."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..diff.model import Comparison
from ..diff.settings import DiffSettings
from ..errors import InputError
from ..reading.printouts import Decoded, decode_printout
from ..reading.text import read_bytes
from ..results import Json
from .comparing.outcomes import AnswerComparison, AnswerDifference, InputResult, NoAnswer
from .model import CheckInput, Plan, Source, Target
from .running.rewrite import ask
from .running.saving import command_text
from .running.single_input import MOST_DIFFERENCES

STAGE = "output"
_LOOSER = {
    "within_tolerance": "within a tolerance",
    "fewer_digits": "printed with fewer digits, whose rest went unchecked",
    "illegible": "with a ? in the reference",
}
_PASSED_OVER = ("run_dates", "page_numbers", "header_lines", "ignored_lines", "skipped_lines", "words")


@dataclass
class ReferenceTarget(Target):
    """`flags` spell the `terms`. `own` are files that this check names, which are no inputs."""

    command: Sequence[str]
    terms: DiffSettings
    flags: Sequence[str] = ()
    own: Sequence[Path] = ()

    name, noun, pieces = "reference", "input", "lines"
    reference, against = "command", "the reference"

    def __post_init__(self) -> None:
        self.stages = {STAGE: "all that the two programs print"}
        self.hidden = 0

    def words(self) -> list[str]:
        return ["--reference", command_text(self.command), *self.flags]

    def json_keys(self) -> Json:
        return {"reference_command": list(self.command)}

    def sources(self, plan: Plan) -> Sequence[Source]:
        for word in (*self.command, *(plan.command or ())):
            if "{json}" in word or word == "{options}":
                raise InputError(f"{word}: with --reference an input is not parsed; use {{deck}}")
        self.hidden, found = 0, []
        left_out = {os.path.realpath(path) for path in (*self.own, plan.save_in) if path}
        for named in plan.files:
            if not (files := list(self._files(named, left_out, []))):
                raise InputError(f"{named}: this folder holds no input")
            found += files
        for file in found:
            if file.exists() and not file.is_file():
                raise InputError(f"{file}: an input must be a plain file, since it is read more than once")
            read_bytes(file)
        return list(dict.fromkeys(found))

    def _files(self, path: Path, left_out: set[str], above: Sequence[str]) -> Iterator[Path]:
        if not path.is_dir():
            yield path
            return
        if (real := os.path.realpath(path)) in above:
            raise InputError(f"{path}: a link leads back into a folder that holds it")
        for inner in sorted(path.iterdir()):
            if inner.name.startswith("."):
                self.hidden += 1
            elif os.path.realpath(inner) not in left_out:
                yield from self._files(inner, left_out, [*above, real])

    def make_input(self, plan: Plan, source: Source) -> CheckInput:
        assert isinstance(source, Path)
        return OwnInput(self, source, plan.timeout)

    def notes(self, trials: Sequence[InputResult]) -> list[str]:
        judged = [trial.comparison for trial in trials if "printed" in trial.comparison.extra]
        totals = Counter[str]()
        for finding in judged:
            totals.update({name: int(n) for name, n in finding.extra.items() if not isinstance(n, str)})
        lines = [f"Compared with: {command_text(self.flags)}."] * bool(self.flags)
        if looser := [f"{totals[name]:,} {said}" for name, said in _LOOSER.items() if totals[name]]:
            lines.append(f"Numbers that are not equal to the printed digits: {'; '.join(looser)}.")
        totals["hidden_files"] = self.hidden
        names = (*_PASSED_OVER, "hidden_files")
        if passed := [f"{name.replace('_', ' ')} {totals[name]:,}" for name in names if totals[name]]:
            lines.append(f"Passed over: {', '.join(passed)}.")
        if wordy := sum(not finding.due for finding in judged):
            lines.append(f"Inputs for which the reference printed no number: {wordy:,}.")
        if len(judged) > 1 and len({finding.extra["printed"] for finding in judged}) == 1:
            lines.append("Note: the reference printed the same for every input. Does it read them?")
        idle = [str(finding.extra["idle"]).splitlines() for finding in judged]
        return lines + [f"Note: {rule}." for rule in (idle or [[]])[0] if all(rule in own for own in idle)]


class OwnInput(CheckInput):
    """It is never made smaller: what the old program takes, or makes of a part, is not ours to know."""

    def __init__(self, target: ReferenceTarget, path: Path, timeout: float) -> None:
        self.target, self.timeout, self.bytes = target, timeout, read_bytes(path)
        # A saved failure's command has the ending .sh, and must not replace its input.
        self.name, self.suffix = str(path), ".sh.txt" if path.suffix == ".sh" else path.suffix

    def data(self) -> bytes:
        return self.bytes

    def judge(self, output: bytes) -> AnswerComparison:
        answer = ask(self.target.command, self, self.timeout)
        if answer.failure:
            raise NoAnswer("nothing to check", f"the reference {answer.failure}: {answer.message}")
        expected, actual = _printed(answer.output, "the reference"), _printed(output, "the rewrite")
        comparison = self.target.terms.compare(expected, actual)
        if comparison.empty:
            raise NoAnswer("nothing to check", comparison.empty_reason)
        finding = _finding(comparison)
        finding.extra["printed"] = hashlib.sha256(answer.output).hexdigest()
        return finding


def _printed(output: bytes, who: str) -> Decoded:
    try:
        if output.strip() and (printout := decode_printout(output, f"the output of {who}")).text.strip():
            return printout
    except InputError as error:
        raise NoAnswer("nothing to check", str(error)) from None
    raise NoAnswer("nothing to check", f"{who} printed nothing")


def _finding(comparison: Comparison) -> AnswerComparison:
    counts = comparison.counts
    finding = AnswerComparison(compared=counts.compared - counts.illegible, due=counts.compared)
    finding.stages = {STAGE} if finding.compared else set()
    finding.notices = [text for text in comparison.notices if text not in comparison.unused_rule_notices]
    finding.extra = {name: getattr(counts, name) for name in _LOOSER}
    finding.extra |= {name: getattr(comparison.passed_over, name) for name in _PASSED_OVER}
    finding.extra["idle"] = "\n".join(comparison.unused_rule_notices)
    for found in comparison.differences[:MOST_DIFFERENCES]:
        what = ", ".join(filter(None, [found.meaning or found.kind.replace("_", " "), found.note]))
        place = f"line {found.expected.line} of the reference, {found.actual.line} of the rewrite: {what}"
        finding.differences.append(
            AnswerDifference(STAGE, place, found.expected.text, found.actual.text, found.ulps)
        )
    return finding
