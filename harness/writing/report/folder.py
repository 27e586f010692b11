"""Putting a report's files into a folder, without harm to what else is there.

The manifest holds the hash of each file that was written. Only a file that still has that hash is ours to
replace or remove. The index goes first and comes back last, so a folder that has one is complete.
"""

import hashlib
import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ....port.wording import short_list
from ...errors import InputError
from ...results import FORMAT
from ..files import is_one_of, stopping_cleanly, write_atomically
from . import CARDS_FILE, INDEX_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE

MANIFEST = ".fanfold-report.json"
_OTHERS = re.compile(
    r"(plots|microfilm)/[a-z0-9-]+\.(svg|png)"  # Of a report.
    r"|[a-z0-9]+/[a-z0-9-]+\.html|examples/[a-z0-9-]+\.(csv|deck)"  # Of the course.
)


@dataclass
class _Manifest:
    """`files` has two hashes for a name while one report is replacing another."""

    subject: str | None = None
    files: dict[str, list[str]] = field(default_factory=dict)

    def write(self, folder: Path) -> None:
        content = {"format": FORMAT, "kind": "report-folder", **vars(self)}
        write_atomically(folder / MANIFEST, json.dumps(content, indent=1, sort_keys=True) + "\n")

    def owns(self, folder: Path, name: str) -> bool:
        return _digest_of(folder, name) in self.files.get(name, ())


def publish(
    folder: Path, files: Mapping[str, bytes], subject: str, inputs: Sequence[Path], force: bool
) -> list[str]:
    """Write `files`, or refuse before any is written. `subject` tells a rerun from another report.

    Returns notices.
    """
    try:
        earlier = _earlier(folder)
        digests = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
        _refuse_obstacles(folder, [*files, MANIFEST], inputs)
        if not force:
            _refuse_losses(folder, digests, subject, earlier)
        stale = [name for name in earlier.files if name not in files and os.path.lexists(folder / name)]
        kept = [name for name in stale if not earlier.owns(folder, name) or is_one_of(folder / name, inputs)]

        with stopping_cleanly():
            both = earlier.files | {n: [*earlier.files.get(n, ()), new] for n, new in digests.items()}
            _unlink_special(folder / MANIFEST)
            _Manifest(subject, both).write(folder)
            (folder / INDEX_FILE).unlink(missing_ok=True)
            _remove(folder, [name for name in stale if name not in kept])
            for name in sorted(files, key=INDEX_FILE.__eq__):
                _unlink_special(folder / name)
                write_atomically(folder / name, files[name])
            _Manifest(subject, {name: [digest] for name, digest in digests.items()}).write(folder)
    except OSError as error:
        raise InputError(f"{error.filename or folder}: cannot write the report: {error.strerror}") from None
    return [f"{folder}: left in place, but not part of this report: {short_list(kept)}"] if kept else []


def _earlier(folder: Path) -> _Manifest:
    """Empty if there is none, or it is not ours. It can name no file that a report would not have."""
    path = folder / MANIFEST
    with suppress(ValueError, RecursionError):
        match json.loads(path.read_bytes()) if path.is_file() and not path.is_symlink() else None:
            case {"kind": "report-folder", "subject": str(subject), "files": dict(files)}:
                names = (
                    n
                    for n in files
                    if n in (INDEX_FILE, TEXT_FILE, PDF_FILE, CARDS_FILE, RESULT_FILE) or _OTHERS.fullmatch(n)
                )
                return _Manifest(subject, {n: files[n] for n in names if isinstance(files[n], list)})
    return _Manifest()


def _digest_of(folder: Path, name: str) -> str:
    """Empty unless it is a plain file that is reached without a link."""
    path = folder / name
    if path.is_symlink() or not path.is_file() or (path.parent != folder and path.parent.is_symlink()):
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _subfolders(folder: Path, names: Sequence[str]) -> Iterator[Path]:
    return (folder / name for name in sorted({name.split("/")[0] for name in names if "/" in name}))


def _refuse_obstacles(folder: Path, names: Sequence[str], inputs: Sequence[Path]) -> None:
    """What --force does not move."""
    for path in _subfolders(folder, names):
        if path.is_symlink() or (path.exists() and not path.is_dir()):
            raise InputError(f"{path}: the report needs a plain folder of this name; move it away")
    for path in (folder / name for name in names):
        if is_one_of(path, inputs):
            raise InputError(f"{path}: --out would overwrite a file that this run uses; name another folder")
        if path.is_dir() and not path.is_symlink():
            raise InputError(f"{path}: the report needs this name for a file; move the folder away")


def _refuse_losses(folder: Path, digests: Mapping[str, str], subject: str, earlier: _Manifest) -> None:
    advice = "name another folder, or add --force"
    if earlier.subject not in (None, subject) and any(earlier.owns(folder, name) for name in earlier.files):
        raise InputError(f"{folder}: it holds the report of `{earlier.subject}`; {advice} to replace that")
    others = [
        name
        for name, digest in digests.items()
        if os.path.lexists(folder / name)
        and _digest_of(folder, name) not in (digest, *earlier.files.get(name, ()))
    ]
    if earlier.subject is None and os.path.lexists(folder / MANIFEST):
        others.append(MANIFEST)
    if others:
        raise InputError(
            f"{folder}: --out would overwrite {short_list(others)}, which fanfold did not write or which changed "
            f"since; {advice}"
        )


def _unlink_special(path: Path) -> None:
    """A link or a pipe is replaced, and never written through."""
    if path.is_symlink() or not path.is_file():
        path.unlink(missing_ok=True)


def _remove(folder: Path, names: Sequence[str]) -> None:
    for name in names:
        (folder / name).unlink()
    for path in _subfolders(folder, names):
        with suppress(OSError):  # It is not empty.
            path.rmdir()
