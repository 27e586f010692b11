"""Two folders of printouts, compared by relative name."""

import json
import os
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ..errors import InputError
from ..reading.printouts import decode_printout
from ..reading.text import read_bytes, unpacked
from ..results import envelope
from ..writing.ci_report import CiItem, CiReport, Status
from ..writing.terminal import printable
from .model import Comparison
from .output.report import as_item
from .output.summary import UNITS, counted, json_text, verdict_sentence
from .output.view import Line, lines, width
from .settings import DiffSettings

Standing = Literal["agrees", "same_bytes", "differs", "only_expected", "only_actual", "empty", "unreadable"]

_WORDS: dict[Standing, str] = {
    "agrees": "agreeing",
    "same_bytes": "not text but the same bytes",
    "differs": "different",
    "only_expected": "only in the expected folder",
    "only_actual": "only in the actual folder",
    "empty": "with nothing to compare",
    "unreadable": "unreadable",
}
_STATUS: dict[Standing, Status] = {"agrees": "passed", "same_bytes": "passed", "empty": "skipped"}


@dataclass(frozen=True)
class Entry:
    """What is kept of one file. Its comparison is not, since that holds both texts."""

    standing: Standing
    item: CiItem
    shown: Sequence[Line] = ()
    json: str = "null"
    numbers: int = 0


@dataclass(frozen=True)
class Folders:
    names: tuple[str, str]
    entries: Sequence[Entry]
    notices: Sequence[str]

    def count(self, *standings: Standing) -> int:
        return sum(entry.standing in standings for entry in self.entries)

    @property
    def differs(self) -> bool:
        return self.count("differs", "only_expected", "only_actual") > 0

    @property
    def agrees(self) -> bool:
        return not self.differs and not self.count("unreadable") and self.count("agrees") > 0

    def summary(self) -> list[str]:
        tally = Counter(entry.standing for entry in self.entries)
        listed = ", ".join(
            f"{tally[standing]:,} {words}" for standing, words in _WORDS.items() if tally[standing]
        )
        outcome = "agree" if self.agrees else "differ" if self.differs else "could not be compared"
        numbers = counted(sum(entry.numbers for entry in self.entries), "number")
        return [
            f"The folders {outcome}.",
            f"Compared {numbers} in {counted(len(self.entries), 'file')}: {listed}.",
        ]

    def lines(self) -> Iterator[Line]:
        """The files that differ in full, and then a line for each file."""
        for entry in self.entries:
            if entry.shown:
                yield from ([(f"== {printable(entry.item.name)}", "bold")], *entry.shown, [])
        for item in (entry.item for entry in self.entries):
            style = {"passed": "green", "failed": "red", "skipped": "yellow"}[item.status]
            first = item.message.partition("\n")[0]
            yield [(f"{item.status:8}", style), (printable(f"{item.name}: {first}"), "")]
        outcome, tally = self.summary()
        yield from ([], [(outcome, "bold green" if self.agrees else "bold red")], [(tally, "")])

    def report(self) -> CiReport:
        return CiReport(
            f"fanfold diff {' '.join(self.names)}", self.summary(), [e.item for e in self.entries]
        )

    def json_text(self) -> Iterator[str]:
        names = {"expected": {"name": self.names[0]}, "actual": {"name": self.names[1]}}
        head = {
            **envelope("diff-folders", UNITS),
            **names,
            "agrees": self.agrees,
            "notices": list(self.notices),
        }
        yield json.dumps(head)[:-1] + ', "files": ['
        for k, entry in enumerate(self.entries):
            first = entry.item.message.partition("\n")[0]
            file = json.dumps({"name": entry.item.name, "status": entry.standing, "message": first})
            yield f'{", " * (k > 0)}{file[:-1]}, "comparison": {entry.json}}}'
        yield "]}"


def compare_folders(
    expected: Path, actual: Path, terms: DiffSettings, limit: int, with_json: bool, own: Collection[Path] = ()
) -> Folders:
    """`own` are the files of this command, such as its rules, which may lie in either folder."""
    left_out = {os.path.realpath(path) for path in own}
    sides = [_by_name(dict(_walk(folder, "", left_out, ()))) for folder in (expected, actual)]
    if not any(sides):
        raise InputError(f"{expected} and {actual}: nothing to compare, since neither has a file")
    entries, notices = [], []
    idle: list[str] | None = None
    for name in sorted({*sides[0], *sides[1]}):
        found = _compare(name, sides[0].get(name), sides[1].get(name), terms)
        if isinstance(found, Entry):
            entries.append(found)
            continue
        # A rule need only match in some file.
        idle = [text for text in found.unused_rule_notices if idle is None or text in idle]
        found = replace(
            found, notices=[text for text in found.notices if text not in found.unused_rule_notices]
        )
        notices += [f"{name}: {text}" for text in found.notices]
        text = "".join(json_text(found, str(sides[0][name]), str(sides[1][name]))) if with_json else "null"
        entries.append(_entry(name, found, limit, text))
    return Folders((str(expected), str(actual)), entries, [*notices, *(idle or ())])


def _entry(name: str, comparison: Comparison, limit: int, text: str) -> Entry:
    if comparison.empty:
        return replace(_plain(name, "empty", verdict_sentence(comparison)), json=text)
    shown = [] if comparison.agrees else list(lines(comparison, limit, width()))
    standing: Standing = "agrees" if comparison.agrees else "differs"
    return Entry(standing, as_item(comparison, "diff", name), shown, text, comparison.counts.compared)


def _plain(name: str, standing: Standing, message: str = "") -> Entry:
    return Entry(
        standing,
        CiItem("diff", name, _STATUS.get(standing, "failed"), message or f"{_WORDS[standing].capitalize()}."),
    )


def _compare(
    name: str, expected: Path | None, actual: Path | None, terms: DiffSettings
) -> Entry | Comparison:
    if expected is None or actual is None:
        return _plain(name, "only_expected" if expected else "only_actual")
    contents = []
    try:
        for path in (expected, actual):
            if path.exists() and not path.is_file():
                raise InputError(f"{path}: not an ordinary file")
            contents.append(unpacked(read_bytes(path), str(path)))
        texts = decode_printout(contents[0], str(expected)), decode_printout(contents[1], str(actual))
    except InputError as error:
        same = len(contents) == 2 and contents[0] == contents[1]
        return _plain(name, "same_bytes") if same else _plain(name, "unreadable", str(error))
    return terms.compare(*texts)


def _walk(
    folder: Path, prefix: str, left_out: Collection[str], above: Sequence[str]
) -> Iterator[tuple[str, Path]]:
    if (real := os.path.realpath(folder)) in above:
        raise InputError(f"{folder}: a link leads back into a folder that holds it")
    for path in folder.iterdir():
        if path.is_dir():
            yield from _walk(path, f"{prefix}{path.name}/", left_out, [*above, real])
        elif os.path.realpath(path) not in left_out:
            yield prefix + path.name, path


def _by_name(files: dict[str, Path]) -> dict[str, Path]:
    """NAME.gz goes with NAME, unless its own folder has both."""
    return {
        name if name.removesuffix(".gz") in files else name.removesuffix(".gz"): path
        for name, path in files.items()
    }
