"""The record of what was run, which every page shows and the JSON of every verdict holds."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from .. import __version__
from ..clock import current_date
from ..results import Compiler, Json

Setting = str | int | float | bool | list[str] | None


@dataclass(frozen=True)
class HashedFile:
    """A file that a run depended on. `role` says what it was to the run, such as "expected" or "rules".

    `sha256` is None if the file could not be read a second time, as a pipe cannot. `text` is the content
    of a file of settings or rules, and is empty for any other file.
    """

    role: str
    name: str
    sha256: str | None
    text: str = ""


@dataclass(frozen=True)
class Provenance:
    """What was run, when, and on which inputs.

    `command` is the command line, and is empty for a call from Python. `programs` has the programs that a
    check ran, under the keys "checked" and "reference". `compiler` is the one with which fanfold built any
    FORTRAN that took part. `settings` has the value of each option, whether it was given or is the default.
    """

    command: str = ""
    programs: Mapping[str, str] = field(default_factory=dict)
    compiler: Compiler | None = None
    settings: Mapping[str, Setting] = field(default_factory=dict)
    inputs: Sequence[HashedFile] = ()
    date: datetime = field(default_factory=current_date)
    version: str = __version__

    def settings_in_force(self) -> list[str]:
        """Return texts such as "ulps = 2" and "complete", without the settings that are off or empty."""
        texts = []
        for name, value in self.settings.items():
            if value is True:
                texts.append(name)
            elif isinstance(value, list):
                texts += [f"{name} = {item}" for item in value]
            elif value is not None and value is not False and value != "":
                texts.append(f"{name} = {value}")
        return texts

    def as_json(self) -> Json:
        """Return the value of the key `provenance` in the JSON of a verdict."""
        return {
            "date": self.date.isoformat(timespec="seconds"),
            "command": self.command,
            "version": self.version,
            "programs": dict(self.programs),
            "compiler": self.compiler,
            "settings": dict(self.settings),
            "inputs": [_file_json(file) for file in self.inputs],
        }


def hashed_bytes(role: str, name: str, data: bytes) -> HashedFile:
    """Return the record of an input that has been read already."""
    import hashlib  # Most runs hash nothing, and should start quickly.

    return HashedFile(role, name, hashlib.sha256(data).hexdigest())


def hashed_file(role: str, path: Path, name: str = "") -> HashedFile:
    """Return the record of the file at `path`. It is listed under `name`, or else under its path."""
    import hashlib

    name = name or str(path)
    try:
        if not path.is_file():  # Reading a pipe would take its content away from the run.
            return HashedFile(role, name, None)
        with path.open("rb") as file:
            return HashedFile(role, name, hashlib.file_digest(file, "sha256").hexdigest())
    except OSError:
        return HashedFile(role, name, None)


def quoted_file(role: str, path: Path) -> HashedFile:
    """Return the record of a file of settings or rules, with its text."""
    record = hashed_file(role, path)
    if record.sha256 is None:
        return record
    return HashedFile(role, record.name, record.sha256, path.read_text("utf-8-sig", "backslashreplace"))


def command_files(role: str, words: Sequence[str]) -> list[HashedFile]:
    """Return the records of a command's executable and of the files that it names, such as a script."""
    import shutil

    if not words:
        return []
    executable = shutil.which(words[0]) or words[0]
    return [hashed_file(role, Path(executable)), *files_among(role, words[1:])]


def files_among(role: str, words: Sequence[str]) -> list[HashedFile]:
    """Return the record of each file that one of the `words` names, either whole or after an equals sign."""
    names = dict.fromkeys(name for word in words for name in (word, word.rpartition("=")[2]))
    files = filter(os.path.isfile, names)  # Path.is_file would raise an error for a very long word.
    return [hashed_file(role, Path(name)) for name in files]


def _file_json(file: HashedFile) -> Json:
    """Return the JSON object of an input. Only a file of settings or rules has the key `text`."""
    document = {"role": file.role, "name": file.name, "sha256": file.sha256}
    if file.text:
        document["text"] = file.text
    return document
