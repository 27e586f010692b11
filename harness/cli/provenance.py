"""Build the record of what `verify`, `check` or `diff` ran, for the page and the JSON."""

import shlex
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..results import Compiler
from ..writing.invocation import option_values, typed_words
from ..writing.provenance import HashedFile, Provenance, command_files, files_among, hashed_file, quoted_file

if TYPE_CHECKING:
    from ..check.model import Plan

# The parameters that say how and where to report, and do not change the verdict.
_OUTPUT_PARAMETERS = {"as_json", "junit", "html", "quiet", "limit", "save_in"}
_GENERATOR_PARAMETERS = {"decks", "seed"}


def record_run(
    inputs: Iterable[HashedFile],
    compiler: Compiler | None = None,
    programs: Mapping[str, str] | None = None,
    leave_out: Collection[str | None] = (),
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


def record_check(plan: "Plan", diff_parameters: Collection[str | None]) -> Provenance:
    """Return the record of a check. `diff_parameters` apply only to a check against the user's program."""
    from ..check.running.rewrite import command_text

    target = plan.target
    reference = target.describe_reference()
    checked = (
        command_text(plan.command) if plan.command else f"fanfold's Python port of {target.name.upper()}"
    )
    inputs = [*command_files("checked program", plan.command or ()), *reference.files]
    leave_out: set[str | None] = {"command", "reference", "files"}  # The record has them elsewhere.
    if click.get_current_context().params["program"]:
        leave_out.update(diff_parameters)
    if plan.files:
        leave_out |= _GENERATOR_PARAMETERS
        inputs += [
            hashed_file("input", source) for source in target.sources(plan) if isinstance(source, Path)
        ]
        inputs += files_among("input", plan.options)
    return record_run(
        inputs, reference.compiler, {"checked": checked, "reference": reference.name}, leave_out
    )
