"""Give each run of the user's FORTRAN copies of the files that it may open, and see which files it writes.

Old programs write to fixed names. In the user's own folder, runs on several cores would overwrite each
other's files, and the user's archived results too.
"""

import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ...errors import InputError

_WORD = re.compile(r"[^\s'\",=\0]+")


class DataFiles:
    """The files in the user's `folders` that a program may open. Of two with one name, the first is taken.

    They are the files named by a character constant in the source or by a word of the input, and those that
    gfortran connects to a unit by itself, such as fort.10.
    """

    def __init__(self, folders: Sequence[Path], constants: Iterable[str]) -> None:
        self._entries = {origin: {entry.name for entry in origin.iterdir()} for origin in folders}
        unit_files = [file.name for origin in folders for file in origin.glob("fort.[0-9]*")]
        self._named_in_source = list(self._find([*constants, *unit_files]))

    def copy_into(self, folder: Path, input_data: bytes) -> None:
        """Make a folder, and copy into it the files that the program may open when it reads this input."""
        named_in_input = list(self._find(_WORD.findall(os.fsdecode(input_data))))
        folder.mkdir()
        for origin, name in (*self._named_in_source, *named_in_input):
            source, copy = origin / name, folder / name
            try:
                if source.is_dir():
                    copy.mkdir(parents=True, exist_ok=True)  # The program may write its files there.
                elif source.is_file() and not copy.exists():
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(source, copy)
                    os.utime(copy, (0, 0))  # So that a write shows, however coarse the clock is.
            except OSError as error:
                raise InputError(f"{source}: it cannot be copied for the FORTRAN: {error.strerror}") from None

    def _find(self, texts: Iterable[str]) -> Iterator[tuple[Path, Path]]:
        """Yield one of the user's folders and a path in it for each text that may name a file there.

        A text such as `tables/` stands for all the files in that folder, since the program may add a name.

        The texts are character constants of the source, or words of an input. Paths with ".." are never
        followed.
        """
        distinct = sorted(set(texts))
        for origin, entries in self._entries.items():
            for text in distinct:
                first_part = text.removeprefix("./").partition("/")[0]
                if first_part not in entries or ".." in Path(text).parts:
                    continue
                parent = text.rpartition("/")[0]
                if os.path.isfile(origin / text):  # noqa: PTH113 (Path.is_file refuses a long name)
                    yield origin, Path(text)
                elif parent not in ("", ".") and os.path.isdir(origin / parent):  # noqa: PTH112
                    yield origin, Path(parent)
                    yield from ((origin, file.relative_to(origin)) for file in (origin / parent).iterdir())


def modification_times(folder: Path) -> dict[Path, int]:
    """Return when each file under a folder was last written."""
    return {file: file.stat().st_mtime_ns for file in folder.rglob("*") if file.is_file()}


def written_since(before: Mapping[Path, int], folder: Path) -> list[str]:
    """Return the names of the files under a folder that are new or changed since `modification_times`."""
    now = modification_times(folder)
    return sorted(str(file.relative_to(folder)) for file in now if now[file] != before.get(file))
