"""Write a report, or another set of files, into a folder, without harming anything else that is there.

A manifest in the folder holds the hash of each file that was written. We replace or remove only a file that
still has that hash. The index is removed first and written last, so a folder that has one is complete.
"""

import hashlib
import json
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ....port.wording import short_list
from ...errors import InputError
from ...results import FORMAT
from ..files import is_one_of, stopping_cleanly, write_atomically
from . import CARDS_FILE, INDEX_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE

MANIFEST = ".fanfold-report.json"
_REPORT_FILE = re.compile(
    "|".join(map(re.escape, (INDEX_FILE, TEXT_FILE, PDF_FILE, CARDS_FILE, RESULT_FILE)))
    + r"|(plots|microfilm)/[a-z0-9-]+\.(svg|png)"  # Of a report.
    + r"|[a-z0-9]+/[a-z0-9-]+\.html|examples/[a-z0-9-]+\.(csv|deck)"  # Of the course.
    + r"|run/(worker\.js|python\.zip)|pyodide/[a-z_-]+(\.[a-z]+)+"  # Of its page that runs a deck.
)


@dataclass(frozen=True)
class FolderKind:
    """A kind of folder that fanfold writes: what messages call it, and how its files are named."""

    noun: str
    option: str  # The option that asks for such a folder.
    index: str
    manifest: str
    file_names: re.Pattern[str]  # Matches every name that one of its files could have.

    @property
    def manifest_kind(self) -> str:
        """Return the value of `kind` in the manifest of such a folder."""
        return f"{self.noun}-folder"


REPORT = FolderKind("report", "--out", INDEX_FILE, MANIFEST, _REPORT_FILE)


@dataclass
class _Manifest:
    """The record of a report in its folder: what the report is about, and the hashes of each of its files.

    A file has two hashes, the old and the new, while one report is replacing another. `subject` is None if
    the folder has no valid manifest.
    """

    subject: str | None = None
    files: dict[str, list[str]] = field(default_factory=dict)

    def write(self, folder: Path, kind: FolderKind) -> None:
        """Write this manifest into `folder`."""
        content = {"format": FORMAT, "kind": kind.manifest_kind, "subject": self.subject, "files": self.files}
        write_atomically(folder / kind.manifest, json.dumps(content, indent=1, sort_keys=True) + "\n")

    def owns(self, folder: Path, name: str) -> bool:
        """Return whether the file `name` in `folder` was written by us and has not changed since."""
        return _digest_of(folder, name) in self.files.get(name, ())


def publish(
    folder: Path,
    files: Mapping[str, bytes],
    subject: str,
    inputs: Sequence[Path],
    force: bool,
    kind: FolderKind = REPORT,
) -> list[str]:
    """Write `files` into `folder`, remove what is left of an earlier report, and return any notices.

    Raise `InputError` before writing anything if one of the run's `inputs` would be overwritten. Unless
    `force` is set, do so too for a file that is not ours, or for a report about another `subject`.
    """
    digests = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    try:
        earlier = _read_manifest(folder, kind)
        _refuse_obstacles(folder, [*files, kind.manifest], inputs, kind)
        if not force:
            _refuse_losses(folder, digests, subject, earlier, kind)
        stale = [name for name in earlier.files if name not in files and os.path.lexists(folder / name)]
        kept = [name for name in stale if not earlier.owns(folder, name) or is_one_of(folder / name, inputs)]

        with stopping_cleanly():
            _unlink_special(folder / kind.manifest)
            _interim_manifest(earlier, subject, digests).write(folder, kind)
            removed = [name for name in stale if name not in kept]
            _replace_files(folder, removed, files, kind.index)
            _Manifest(subject, {name: [digest] for name, digest in digests.items()}).write(folder, kind)
    except OSError as error:
        place = error.filename or folder
        raise InputError(f"{place}: cannot write the {kind.noun}: {error.strerror}") from None
    if kept:
        return [f"{folder}: left in place, but not part of this {kind.noun}: {short_list(kept)}"]
    return []


def _replace_files(
    folder: Path, old_names: Sequence[str], files: Mapping[str, bytes], index_name: str
) -> None:
    """Remove the files `old_names` from `folder`, and write `files` into it.

    The file `index_name` is removed first and written last, so a folder that has it is complete.
    """
    (folder / index_name).unlink(missing_ok=True)
    _remove_files(folder, [name for name in old_names if name != index_name])
    for name in sorted(files, key=lambda name: name == index_name):
        _unlink_special(folder / name)
        write_atomically(folder / name, files[name])


def _read_manifest(folder: Path, kind: FolderKind) -> _Manifest:
    """Return the folder's manifest, or an empty one if it is missing or invalid.

    Names that no report could have are dropped, so that an edited manifest cannot make us delete other files.
    """
    path = folder / kind.manifest
    if not path.is_file() or path.is_symlink():
        return _Manifest()
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return _Manifest()
    match content:
        case {"kind": found, "subject": str(subject), "files": dict(files)} if found == kind.manifest_kind:
            valid_files = {
                name: digests
                for name, digests in files.items()
                if kind.file_names.fullmatch(name) and isinstance(digests, list)
            }
            return _Manifest(subject, valid_files)
    return _Manifest()


def _interim_manifest(earlier: _Manifest, subject: str, digests: Mapping[str, str]) -> _Manifest:
    """Return a manifest with both the old and the new hashes, so that a rerun can follow an interruption."""
    files = dict(earlier.files)
    for name, digest in digests.items():
        files[name] = [*earlier.files.get(name, ()), digest]
    return _Manifest(subject, files)


def _digest_of(folder: Path, name: str) -> str:
    """Return the SHA-256 of a file in `folder`, or "" if it is no regular file or lies behind a link."""
    path = folder / name
    in_linked_subfolder = path.parent != folder and path.parent.is_symlink()
    if path.is_symlink() or not path.is_file() or in_linked_subfolder:
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _subfolders(folder: Path, names: Sequence[str]) -> list[Path]:
    """Return the subfolders of `folder` that the file `names` lie in."""
    subfolder_names = {name.split("/")[0] for name in names if "/" in name}
    return [folder / name for name in sorted(subfolder_names)]


def _refuse_obstacles(folder: Path, names: Sequence[str], inputs: Sequence[Path], kind: FolderKind) -> None:
    """Raise `InputError` if the files `names` are blocked by something that even --force may not replace."""
    for path in _subfolders(folder, names):
        if path.is_symlink() or (path.exists() and not path.is_dir()):
            raise InputError(f"{path}: the {kind.noun} needs a plain folder of this name; move it away")
    for name in names:
        path = folder / name
        if is_one_of(path, inputs):
            raise InputError(
                f"{path}: {kind.option} would overwrite a file that this run uses; name another folder"
            )
        if path.is_dir() and not path.is_symlink():
            raise InputError(f"{path}: the {kind.noun} needs this name for a file; move the folder away")


def _refuse_losses(
    folder: Path, digests: Mapping[str, str], subject: str, earlier: _Manifest, kind: FolderKind
) -> None:
    """Raise `InputError` if writing would replace a report on another subject, or a file that is not ours.

    `digests` has the hash of each new file by its name.
    """
    advice = "name another folder, or add --force"
    is_other_subject = earlier.subject is not None and earlier.subject != subject
    if is_other_subject and any(earlier.owns(folder, name) for name in earlier.files):
        raise InputError(
            f"{folder}: it holds the {kind.noun} of `{earlier.subject}`; {advice} to replace that"
        )
    foreign_files = []
    for name, new_digest in digests.items():
        replaceable_digests = (new_digest, *earlier.files.get(name, ()))
        if os.path.lexists(folder / name) and _digest_of(folder, name) not in replaceable_digests:
            foreign_files.append(name)
    if earlier.subject is None and os.path.lexists(folder / kind.manifest):
        foreign_files.append(kind.manifest)
    if foreign_files:
        raise InputError(
            f"{folder}: {kind.option} would overwrite {short_list(foreign_files)}, which fanfold did not "
            f"write or which changed since; {advice}"
        )


def _unlink_special(path: Path) -> None:
    """Remove `path` if it is a link, a pipe or a device, so that we never write through one."""
    if path.is_symlink() or not path.is_file():
        path.unlink(missing_ok=True)


def _remove_files(folder: Path, names: Sequence[str]) -> None:
    """Remove the files `names` from `folder`, and any subfolder that this leaves empty."""
    for name in names:
        (folder / name).unlink()
    for path in _subfolders(folder, names):
        with suppress(OSError):  # It is not empty.
            path.rmdir()
