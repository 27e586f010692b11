"""Compare two folders of printouts, pairing the files by their names within the folders."""

import os
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from ..errors import InputError
from ..reading.printouts import decode_printout
from ..reading.text import read_bytes, unpacked
from ..results import envelope
from ..verdict.documents import verdict_json
from ..verdict.model import Verdict, combine
from ..verdict.outcomes import Outcome, Reason
from ..writing.ci_report import CiItem, CiReport, Status
from ..writing.plurals import counted
from ..writing.terminal import printable
from .model import Comparison, Sides
from .output.report import as_item
from .output.summary import UNITS, json_text, unclosed_json
from .output.view import StyledLine, output_width, styled_lines
from .settings import DiffSettings

FileStatus = Literal["agrees", "same_bytes", "differs", "only_expected", "only_actual", "empty", "unreadable"]

_STATUS_WORDS: dict[FileStatus, str] = {
    "agrees": "agreeing",
    "same_bytes": "not text but the same bytes",
    "differs": "different",
    "only_expected": "only in the expected folder",
    "only_actual": "only in the actual folder",
    "empty": "with nothing to compare",
    "unreadable": "unreadable",
}
# For a file in which no field was compared.
_REASON_OF_STATUS: dict[FileStatus, Reason] = {
    "same_bytes": Reason.BINARY_FILE,
    "only_expected": Reason.UNPAIRED_FILE,
    "only_actual": Reason.UNPAIRED_FILE,
    "empty": Reason.EMPTY_FILE,
    "unreadable": Reason.UNREADABLE_FILE,
}
# Every other status of a file is "failed" in a CI report.
_CI_STATUS: dict[FileStatus, Status] = {"agrees": "passed", "same_bytes": "passed", "empty": "skipped"}
_COLOURS: dict[Status, str] = {"passed": "green", "failed": "red", "skipped": "yellow"}


@dataclass(frozen=True)
class FileResult:
    """The result for one file name, ready for output. The comparison itself is too large to keep."""

    status: FileStatus
    item: CiItem
    verdict: Verdict
    difference_lines: Sequence[StyledLine] = ()
    comparison_json: str = "null"

    @property
    def headline(self) -> str:
        """Return the first line of the message about this file."""
        return self.item.message.partition("\n")[0]


@dataclass(frozen=True)
class FolderComparison:
    """The results for all the files of two folders."""

    names: Sides[str]
    files: Sequence[FileResult]
    notices: Sequence[str]
    paths: Sides[Collection[Path]]  # Of all the files that were compared, or that had no partner.

    def count(self, *statuses: FileStatus) -> int:
        """Return how many files have one of the statuses."""
        return sum(file.status in statuses for file in self.files)

    @property
    def differs(self) -> bool:
        """Return whether some file differs, or is in only one folder."""
        return self.count("differs", "only_expected", "only_actual") > 0

    @cached_property
    def verdict(self) -> Verdict:
        """Return the verdict on all the files together."""
        return replace(combine(file.verdict for file in self.files), notices=self.notices)

    @property
    def agrees(self) -> bool:
        """Return whether the verdict is a pass."""
        return self.verdict.passed

    def summary(self) -> list[str]:
        """Return the verdict in a sentence, the count of the files with each status, and the disclosures."""
        tally = Counter(file.status for file in self.files)
        listed = ", ".join(
            f"{tally[status]:,} {words}" for status, words in _STATUS_WORDS.items() if tally[status]
        )
        numbers = counted(self.verdict.total, "number")
        return [
            self.verdict.headline,
            f"Compared {numbers} in {counted(len(self.files), 'file')}: {listed}.",
            *self.verdict.disclosures,
        ]

    def styled_lines(self) -> Iterator[StyledLine]:
        """Yield the terminal's lines: the differences of each file, a line for every file, and a summary."""
        for file in self.files:
            if file.difference_lines:
                yield [(f"== {printable(file.item.name)}", "bold")]
                yield from file.difference_lines
                yield []
        for file in self.files:
            description = printable(f"{file.item.name}: {file.headline}")
            yield [(f"{file.item.status:8}", _COLOURS[file.item.status]), (description, "")]
        verdict, *details = self.summary()
        yield []
        yield [(verdict, "bold green" if self.agrees else "bold red")]
        for sentence in details:
            yield [(printable(sentence), "")]

    def report(self) -> CiReport:
        """Return the report for JUnit and HTML, with one item for each file."""
        title = f"fanfold diff {self.names.expected} {self.names.actual}"
        return CiReport(title, self.summary(), [file.item for file in self.files])

    def json_text(self, verdict: Verdict) -> Iterator[str]:
        """Yield the JSON document in pieces. Each file's comparison is spliced in as ready JSON text.

        `verdict` is that of the folders, with any record of what was run.
        """
        head = {
            **envelope("diff-folders", UNITS),
            "expected": {"name": self.names.expected},
            "actual": {"name": self.names.actual},
            "agrees": self.agrees,
            **verdict_json(verdict),
            "notices": list(self.notices),
        }
        yield unclosed_json(head) + ', "files": ['
        separator = ""
        for file in self.files:
            start = unclosed_json({"name": file.item.name, "status": file.status, "message": file.headline})
            yield f'{separator}{start}, "comparison": {file.comparison_json}}}'
            separator = ", "
        yield "]}"


def compare_folders(
    expected: Path,
    actual: Path,
    settings: DiffSettings,
    limit: int,
    with_json: bool,
    excluded: Collection[Path] = (),
) -> FolderComparison:
    """Compare the files of two folders and their subfolders by name, and return the result for each name.

    `limit` is the most differences of each kind to show for a file, and `with_json` keeps each comparison as
    JSON. `excluded` are the command's own files, such as its rules, which may lie in either folder.
    """
    excluded_paths = {os.path.realpath(path) for path in excluded}
    expected_files = _files_by_name(expected, excluded_paths)
    actual_files = _files_by_name(actual, excluded_paths)
    if not expected_files and not actual_files:
        raise InputError(f"{expected} and {actual}: nothing to compare, since neither has a file")
    results, notices = [], []
    # A rule need only match in some file, so these are the notices that every comparison has given.
    unused_everywhere: list[str] | None = None
    for name in sorted({*expected_files, *actual_files}):
        comparison = _compare_files(name, expected_files.get(name), actual_files.get(name), settings)
        if isinstance(comparison, FileResult):
            results.append(comparison)
            continue
        unused_here = comparison.unused_rule_notices
        unused_everywhere = [
            text for text in unused_here if unused_everywhere is None or text in unused_everywhere
        ]
        comparison = replace(
            comparison, notices=[text for text in comparison.notices if text not in unused_here]
        )
        notices += [f"{name}: {text}" for text in comparison.notices]
        result = _result_of_comparison(name, comparison, limit)
        if with_json:
            pieces = json_text(
                comparison, comparison.verdict, str(expected_files[name]), str(actual_files[name])
            )
            result = replace(result, comparison_json="".join(pieces))
        results.append(result)
    notices += unused_everywhere or []
    paths = Sides[Collection[Path]](expected_files.values(), actual_files.values())
    return FolderComparison(Sides(str(expected), str(actual)), results, notices, paths)


def _result_of_comparison(name: str, comparison: Comparison, limit: int) -> FileResult:
    """Return the result for a compared file, with at most `limit` differences of each kind to show."""
    if comparison.empty:
        return _result_of_status(name, "empty", comparison.verdict.headline)
    item = as_item(comparison, "diff", name)
    verdict = comparison.verdict
    if verdict.passed:
        return FileResult("agrees", item, verdict)
    return FileResult("differs", item, verdict, list(styled_lines(comparison, limit, output_width())))


def _result_of_status(name: str, status: FileStatus, message: str = "") -> FileResult:
    """Return the result for a file in which no field was compared. The default message states the status."""
    message = message or f"{_STATUS_WORDS[status].capitalize()}."
    verdict = Verdict([Outcome(_REASON_OF_STATUS[status], detail=name)])
    return FileResult(status, CiItem("diff", name, _CI_STATUS.get(status, "failed"), message), verdict)


def _compare_files(
    name: str, expected: Path | None, actual: Path | None, settings: DiffSettings
) -> FileResult | Comparison:
    """Return the comparison of two files, or a final result if one is absent or cannot be read as text."""
    if expected is None or actual is None:
        return _result_of_status(name, "only_expected" if expected else "only_actual")
    try:
        contents = Sides(_read_file(expected), _read_file(actual))
    except InputError as error:
        return _result_of_status(name, "unreadable", str(error))
    try:
        expected_text = decode_printout(contents.expected, str(expected))
        actual_text = decode_printout(contents.actual, str(actual))
    except InputError as error:
        if contents.expected == contents.actual:
            return _result_of_status(name, "same_bytes")
        return _result_of_status(name, "unreadable", str(error))
    return settings.compare(expected_text, actual_text)


def _read_file(path: Path) -> bytes:
    """Return a file's bytes, decompressed. A pipe or a device is refused, since it might never end."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: not an ordinary file")
    return unpacked(read_bytes(path), str(path))


def _files_by_name(folder: Path, excluded: Collection[str]) -> dict[str, Path]:
    """Return the files under a folder by relative name. NAME.gz is listed as NAME, unless both exist."""
    files = dict(_walk(folder, excluded))
    by_name = {}
    for name, path in files.items():
        plain_name = name.removesuffix(".gz")
        by_name[name if plain_name in files else plain_name] = path
    return by_name


def _walk(
    folder: Path, excluded: Collection[str], prefix: str = "", ancestors: Sequence[str] = ()
) -> Iterator[tuple[str, Path]]:
    """Yield the relative name and path of each file under a folder, unless its real path is `excluded`.

    `prefix` is the folder's own relative name. `ancestors` are the real paths of the folders above it, by
    which a loop of links is detected.
    """
    real_path = os.path.realpath(folder)
    if real_path in ancestors:
        raise InputError(f"{folder}: a link leads back into a folder that holds it")
    for path in folder.iterdir():
        if path.is_dir():
            yield from _walk(path, excluded, f"{prefix}{path.name}/", [*ancestors, real_path])
        elif os.path.realpath(path) not in excluded:
            yield prefix + path.name, path
