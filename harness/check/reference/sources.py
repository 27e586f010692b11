"""Find the user's FORTRAN files, what they include, and the order in which their modules must be compiled."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from ...errors import InputError
from ...reading.text import read_bytes

FIXED_FORM_ENDINGS = (".f", ".for", ".ftn", ".f77", ".fpp")
FREE_FORM_ENDINGS = (".f90", ".f95", ".f03", ".f08")

_STATEMENT = r"(?im)(?:^|;)[ \t]*"
_INCLUDE = re.compile(r"""(?im)^[ \t]*#?[ \t]*include[ \t]*['"]([^'"\n]+)['"]""")
_MODULE = re.compile(_STATEMENT + r"module[ \t]+(\w+)[ \t]*(?:$|;| {20})")
_USE = re.compile(_STATEMENT + r"use\b(?:[ \t]*,[ \t]*non_intrinsic)?[\s&:]*(\w+)")
_SUBMODULE = re.compile(
    _STATEMENT + r"submodule[ \t]*\([ \t]*(\w+)(?:[ \t]*:[ \t]*(\w+))?[ \t]*\)[ \t]*(\w+)"
)
_DIRECTIVE = re.compile(r"(?m)^#[ \t]*(?:if|define|include)")
_QUOTED = re.compile(r"""'([^'\n]+)'|"([^"\n]+)\"""")


@dataclass(frozen=True)
class SourceFile:
    """A file that is compiled."""

    path: Path
    text: str  # With the text of the files that it includes at its end.

    @property
    def is_free_form(self) -> bool:
        """Return whether the file's ending is that of free form. Any other ending means fixed form."""
        return self.path.suffix.lower() in FREE_FORM_ENDINGS

    @property
    def has_directives(self) -> bool:
        """Return whether the file has lines for the C preprocessor."""
        return _DIRECTIVE.search(self.text) is not None

    @property
    def code(self) -> str:
        """Return the text without its comments. A ! in a character constant cuts its line short too."""
        comment = r"!.*" if self.is_free_form else r"(?m)!.*|^[Cc*].*"
        return re.sub(comment, "", self.text)

    def modules(self) -> set[str]:
        """Return the modules that the file defines, and its submodules as `module:submodule`."""
        submodules = [f"{module}:{name}" for module, _, name in _SUBMODULE.findall(self.code)]
        return {name.lower() for name in (*_MODULE.findall(self.code), *submodules)}

    def used_modules(self) -> set[str]:
        """Return the modules and submodules that must be compiled before the file."""
        names = _USE.findall(self.code)
        for module, parent, _ in _SUBMODULE.findall(self.code):
            names.append(f"{module}:{parent}" if parent else module)
        return {name.lower() for name in names}


@dataclass(frozen=True)
class FortranSources:
    """All that the compiler reads."""

    files: Sequence[SourceFile]
    named: Sequence[Path]  # Those that the user named, and that were not just found in a folder.
    folders: Sequence[Path]  # In which INCLUDE files are looked for.
    included: dict[str, Path]  # The file for each name in an INCLUDE line, if it was found.

    def quoted_texts(self) -> set[str]:
        """Return every character constant. The names of the files that the program opens are among them."""
        return {
            (single or double).strip() for file in self.files for single, double in _QUOTED.findall(file.text)
        }

    def batches(self) -> list[list[SourceFile]]:
        """Return the files in batches, each of which uses only the modules of earlier batches."""
        definer: dict[str, SourceFile] = {}
        for file in self.files:
            for module in file.modules():
                first = definer.setdefault(module, file)
                if first is not file:
                    raise InputError(
                        f"{shown_path(first.path)} and {shown_path(file.path)} both define the module "
                        f"{module.upper()}; name the files of one program, each with --fortran"
                    )
        sorter = TopologicalSorter[SourceFile]()
        for file in self.files:
            sorter.add(file, *({definer[name] for name in file.used_modules() if name in definer} - {file}))
        try:
            sorter.prepare()
        except CycleError as error:
            names = ", ".join(shown_path(file.path) for file in error.args[1][1:])
            raise InputError(
                f"no order of compiling suits these files, which use each other's modules: {names}"
            ) from None
        batches = []
        while sorter.is_active():
            batches.append(sorted(sorter.get_ready(), key=lambda file: file.path))
            sorter.done(*batches[-1])
        return batches


def find_sources(paths: Sequence[Path]) -> FortranSources:
    """Return the files that are named, and the FORTRAN files in and below the folders that are named.

    A file that another one includes is not compiled by itself, whatever its ending.
    """
    found: list[Path] = []
    folders: list[Path] = []
    for path in paths:
        if not path.is_dir():
            read_bytes(path)  # Refuse a missing file by the name that the user gave.
            found.append(path.resolve())
            folders.append(path.resolve().parent)
            continue
        below = list(_folders_under(path.resolve()))
        in_folder = [file for folder in below for file in sorted(folder.iterdir()) if _is_source(file)]
        if not in_folder:
            endings = ", ".join(FIXED_FORM_ENDINGS + FREE_FORM_ENDINGS)
            raise InputError(f"{path}: this folder has no FORTRAN file, with one of the endings {endings}")
        found += [file.resolve() for file in in_folder]
        folders += below
    folders = list(dict.fromkeys(folders))
    included: dict[str, Path] = {}
    texts = {path: _text_with_includes(path, folders, included, ()) for path in dict.fromkeys(found)}
    compiled = [SourceFile(path, text) for path, text in texts.items() if path not in included.values()]
    named = [path.resolve() for path in paths if not path.is_dir()]
    return FortranSources(compiled, named, folders, included)


def shown_path(path: Path) -> str:
    """Return a path as messages give it: from the current folder if it lies in there, and else in full."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def _folders_under(top: Path) -> Iterator[Path]:
    """Yield a folder and those below it, except hidden ones."""
    for folder, subfolders, _ in os.walk(top):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        yield Path(folder)


def _is_source(path: Path) -> bool:
    """Return whether a folder's entry is a FORTRAN file that is not hidden."""
    has_ending = path.suffix.lower() in FIXED_FORM_ENDINGS + FREE_FORM_ENDINGS
    return has_ending and path.is_file() and not path.name.startswith(".")


def _text_with_includes(
    path: Path, folders: Sequence[Path], included: dict[str, Path], ancestors: Sequence[Path]
) -> str:
    """Return a file's text followed by that of the files which it includes, and add those to `included`.

    Included files are sought beside the file, and then in `folders`. `ancestors` are the files that led to
    this one, and are not read again.
    """
    text = os.fsdecode(read_bytes(path)).removeprefix("\ufeff").replace("\r", "")
    texts = [text]
    for name in _INCLUDE.findall(text):
        file = _find_include(name, [path.parent, *folders])
        if file and file not in (*ancestors, path):
            included[name] = file
            texts.append(_text_with_includes(file, folders, included, (*ancestors, path)))
    return "\n".join(texts)


def _find_include(name: str, folders: Sequence[Path]) -> Path | None:
    """Return the file that an INCLUDE line names. Failing that, return one whose name has other capitals."""
    for folder in folders:
        if (folder / name).is_file():
            return (folder / name).resolve()
    for folder in folders:
        for file in sorted(folder.iterdir()):
            if file.name.lower() == name.lower() and file.is_file():
                return file.resolve()
    return None
