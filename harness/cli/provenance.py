"""Build the record of what `verify`, `check` or `diff` ran, for the page and the JSON."""

import os
import shlex
import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..results import Compiler
from ..writing.invocation import option_values, typed_words
from ..writing.provenance import HashedFile, Provenance, hashed_file, quoted_file

if TYPE_CHECKING:
    from ..check.model import Plan

# The parameters that say how and where to report, and do not change the verdict.
_OUTPUT_PARAMETERS = {"as_json", "junit", "html", "quiet", "limit", "save_in"}
_GENERATOR_PARAMETERS = {"decks", "seed"}


def record_run(
    inputs: Iterable[HashedFile],
    compiler: Compiler | None = None,
    programs: Mapping[str, str] | None = None,
    leave_out: Collection[str] = (),
) -> Provenance:
    """Return the record of the running command, with its rules file after the other `inputs`.

    `leave_out` names the parameters that had no effect on this run, and so are no settings of it.
    """
    files = list(inputs)
    if rules_file := click.get_current_context().params.get("rules"):
        files.append(quoted_file("rules", rules_file))
    settings = option_values({*_OUTPUT_PARAMETERS, *leave_out})
    return Provenance(
        shlex.join(typed_words()), programs or {}, compiler, settings, list(dict.fromkeys(files))
    )


def record_check(plan: "Plan", diff_parameters: Collection[str]) -> Provenance:
    """Return the record of a check. `diff_parameters` are those that only --reference takes."""
    from ..check.running.rewrite import command_text
    from ..engines.build import compiler

    target = plan.target
    old_command = click.get_current_context().params["reference"]
    leave_out = {"command", "reference", "files"}  # They are recorded as programs and inputs.
    if plan.files:
        leave_out |= _GENERATOR_PARAMETERS
    if old_command is None:
        leave_out.update(diff_parameters)
    programs = {
        "checked": command_text(plan.command) if plan.command else f"fanfold's Python port of {target.name}",
        "reference": old_command or target.against,
    }
    inputs = _program_files("checked program", plan.command or ())
    inputs += _program_files("reference program", shlex.split(old_command or ""))
    if plan.files:
        inputs += [
            hashed_file("input", source) for source in target.sources(plan) if isinstance(source, Path)
        ]
        inputs += _files_among("input", plan.options)
    return record_run(inputs, compiler() if target.reference == "fortran" else None, programs, leave_out)


def _program_files(role: str, words: Sequence[str]) -> list[HashedFile]:
    """Return the records of a command's executable and of the files that it names, such as a script."""
    if not words:
        return []
    executable = shutil.which(words[0]) or words[0]
    return [hashed_file(role, Path(executable)), *_files_among(role, words[1:])]


def _files_among(role: str, words: Sequence[str]) -> list[HashedFile]:
    """Return the record of each file that one of the `words` names, either whole or after an equals sign."""
    names = dict.fromkeys(name for word in words for name in (word, word.rpartition("=")[2]))
    return [hashed_file(role, Path(name)) for name in names if os.path.isfile(name)]  # noqa: PTH113 (Path.is_file may raise)
