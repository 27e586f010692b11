"""Finds the cases in a user's archive, each a deck with its printout, and the files that are left over."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..verdict.model import Verdict
from ..verdict.outcomes import Outcome, Reason
from ..verdict.wording import MAX_DETAILS


class _Endings(NamedTuple):
    """The endings of one kind of file, in small letters. They also match in capitals.

    Where a case has several such files, a `preferred` ending in small letters wins, and then one in capitals.
    """

    noun: str
    preferred: tuple[str, ...]
    others: tuple[str, ...] = ()

    def match(self, file: Path) -> bool:
        """Return whether the file has one of the endings."""
        return file.suffix.lower() in (*self.preferred, *self.others)

    def choose(self, files: Sequence[Path]) -> Path | None:
        """Return the one of a case's files that is of this kind, or None. Raise InputError for several."""
        matching = [file for file in files if self.match(file)]
        best = (
            [file for file in matching if file.suffix in self.preferred]
            or [file for file in matching if file.suffix.lower() in self.preferred]
            or matching
        )
        if len(best) > 1:
            others = " and ".join(file.name for file in best[1:])
            raise InputError(f"{best[0]}: a case has one {self.noun}, but there is also {others}")
        return best[0] if best else None


DECKS = _Endings("deck", (".deck",), (".dck", ".cards", ".crd", ".dat", ".in", ".inp"))
PRINTOUTS = _Endings(
    "printout",
    (".printout", ".txt", ".out", ".lst"),
    (".lis", ".list", ".listing", ".output", ".prn", ".prt"),
)
SETTINGS_FILES = _Endings("file of settings", (".toml",))


class CaseFiles(NamedTuple):
    """The files of one of a user's cases."""

    deck: Path
    printout: Path
    settings: Path | None

    @property
    def is_guess(self) -> bool:
        """Return whether the files may be unrelated to the programs, as `notes.dat` and `notes.txt` may."""
        return self.deck.suffix.lower() not in DECKS.preferred and self.settings is None


class RejectedFiles(NamedTuple):
    """Files whose names suggest a case, with the reason why they cannot be used as one."""

    files: Sequence[Path]
    reason: str


@dataclass(frozen=True)
class Archive:
    """A folder of a user's, with the files of each case by its name, and the files that are in no case."""

    folder: Path
    cases: dict[str, CaseFiles]
    other_files: Sequence[Path]
    ambiguous: Sequence[RejectedFiles]  # Files of one name that could be paired in several ways.

    def verdict_on_other_files(self, used: Collection[Path], rejected: Sequence[RejectedFiles]) -> Verdict:
        """Return a verdict that names each file that is in no case, except the `used` ones, such as rules.

        A deck or a printout among them leaves a gap in a pass. So do the `rejected` files, which were paired
        but turned out to be no case.
        """
        used_files = set(map(os.path.realpath, used))  # Path.resolve raises on a loop of links.
        outcomes = [
            Outcome(_reason_left_over(file), detail=str(file.relative_to(self.folder)))
            for file in self.other_files
            if os.path.realpath(file) not in used_files
        ]
        notices = []
        if len(outcomes) > MAX_DETAILS:  # The disclosures may then leave out some of the names.
            notices.append(
                f"these files do not belong to any case: {', '.join(outcome.detail for outcome in outcomes)}"
            )
        for files, reason in (*self.ambiguous, *rejected):
            names = [str(file.relative_to(self.folder)) for file in files]
            outcomes += [Outcome(Reason.REJECTED_FILE, detail=name) for name in names]
            notices.append(f"{' and '.join(names)} were not compared ({reason})")
        return Verdict(outcomes, notices=notices)


def read_archive(folder: Path) -> Archive:
    """Return the cases in a folder or below it. Raise InputError if there is none."""
    if not folder.is_dir():
        raise InputError(f"{folder}: --cases needs a folder")
    # A link to a folder is not followed, so it is listed like a file.
    files = [file for file in sorted(folder.rglob("*")) if file.is_symlink() or not file.is_dir()]
    cases = {}
    ambiguous = []
    for namesakes in _groups_by_name(files):
        try:
            if case := _case_among(namesakes):
                cases[str(case.deck.relative_to(folder).with_suffix(""))] = case
        except InputError as error:
            if any(file.suffix in DECKS.preferred for file in namesakes):
                raise
            ambiguous.append(RejectedFiles(namesakes, str(error)))
    if not cases and ambiguous:
        raise InputError(ambiguous[0].reason)
    if not cases:
        raise InputError(f"{folder}: there is no case; a case is NAME.deck with NAME.printout beside it")
    placed = {file for case in cases.values() for file in case}
    placed.update(file for group in ambiguous for file in group.files)
    other_files = [file for file in files if file not in placed and not _is_hidden(file.relative_to(folder))]
    return Archive(folder, cases, other_files, ambiguous)


def _groups_by_name(files: Sequence[Path]) -> Iterator[list[Path]]:
    """Yield each group of files that differ only in their ending and in capitals.

    If the names of two decks differ only in capitals, each file goes with the deck that is spelled like it.
    """
    groups = defaultdict(list)
    for file in files:
        groups[file.parent, file.stem.casefold()].append(file)
    for group in groups.values():
        deck_names = dict.fromkeys(file.stem for file in group if DECKS.match(file))
        if len(deck_names) > 1:
            yield from ([file for file in group if file.stem == name] for name in deck_names)
        else:
            yield group


def _case_among(namesakes: Sequence[Path]) -> CaseFiles | None:
    """Return the case that files of one name make up, or None if they lack a deck or a printout.

    Raise InputError for a NAME.deck without a printout, and for files that fit equally well.
    """
    decks = [file for file in namesakes if DECKS.match(file)]
    if not any(map(PRINTOUTS.match, namesakes)):
        for deck in decks:
            if deck.suffix in DECKS.preferred:
                endings = ", ".join((*PRINTOUTS.preferred, *PRINTOUTS.others))
                raise InputError(f"{deck}: it needs one printout of the same name, ending in {endings}")
        return None
    deck_file = DECKS.choose(decks)
    if deck_file is None:
        return None
    spelled_alike = [file for file in namesakes if file.stem == deck_file.stem]
    printout = PRINTOUTS.choose(spelled_alike) or PRINTOUTS.choose(namesakes)
    assert printout
    return CaseFiles(deck_file, printout, SETTINGS_FILES.choose(namesakes))


def _is_hidden(relative_path: Path) -> bool:
    """Return whether a file is one that a system or a tool keeps out of sight, and is no printout or deck."""
    has_dot = any(part.startswith(".") for part in relative_path.parts)
    return has_dot and _reason_left_over(relative_path) is Reason.UNUSED_FILE


def _reason_left_over(file: Path) -> Reason:
    """Return why a file that is in no case was not compared."""
    if file.stem.lower() == "readme":
        return Reason.UNUSED_FILE
    if PRINTOUTS.match(file):
        return Reason.PRINTOUT_WITHOUT_DECK
    if DECKS.match(file):
        return Reason.DECK_WITHOUT_PRINTOUT
    return Reason.UNUSED_FILE
