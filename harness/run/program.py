"""Carry out the `run` command of a program: read its input, run it, and print and write what was asked."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import fields
from datetime import datetime
from pathlib import Path
from typing import Any

from ..descriptor import ProgramSubject
from ..engines.run import ProgramRun
from ..engines.settings import Settings, errata_numbers
from ..errors import InputError
from ..results import ProgramResult, warning_messages
from ..writing.files import is_one_of, write_atomically
from ..writing.terminal import console
from .folder_options import ReportFolder, files_named_by
from .loading import load_input
from .noisy_digits import with_noise_marked
from .printing import format_result, print_output


def run_program(
    subject: ProgramSubject,
    *,
    file: Path,
    engine: str,
    arithmetic: str,
    corrected: tuple[str, ...],
    date: datetime,
    asa: bool,
    digits: bool,
    summary: bool,
    save_deck: Path | None,
    as_json: bool,
    folder: ReportFolder | None,
    **subject_options: Any,
) -> None:
    """Run a program on the deck or table in `file`, and print its printout, its summary or its JSON.

    The arguments are the command's options. `subject_options` are those that only this program has.
    """
    _refuse_conflicting_formats(as_json, summary, shapes_printout=asa or digits)
    if folder and sys.stdout.isatty() and not (as_json or asa or digits):
        summary = True  # The printout is in the folder, and may be thousands of lines long.
    extra_settings, table_options = _split_subject_options(subject_options)
    settings = Settings(date, errata_numbers(subject.name, corrected), **extra_settings)
    deck = load_input(subject, file, settings, table_options)
    run = ProgramRun(deck, settings, engine, arithmetic, film=folder is not None)

    result = None
    if as_json or summary:
        result = subject.result.result_of(run)
        notices = result["notices"]
        if summary:  # A deck's result has the notices about its printout and its cards too.
            printout_notices, card_notices = subject.result.output_notices(run)
            notices = [notice for notice in notices if notice not in {*printout_notices, *card_notices}]
        text = format_result(subject, result, as_json)
    elif folder or getattr(deck, "table", None):
        result = subject.result.result_of(run)
        notices = [*_printout_notices(result), *subject.result.output_notices(run).printout]
        text = _printout(run, asa, digits)
    else:  # A deck's plain printout skips the statistical tests, which are slow to load.
        notices = subject.result.notices_of(run)
        text = _printout(run, asa, digits)

    if save_deck or folder:
        printout_notices, card_notices = subject.result.output_notices(run)
        notices = [*notices, *printout_notices, *card_notices]
        if result:
            result["notices"] = list(dict.fromkeys([*result["notices"], *printout_notices, *card_notices]))
    if save_deck:
        _save_deck(run, save_deck, input_files=[file, *files_named_by(table_options)])
    folder_notices = []
    if folder and result:
        from .report_folder import write_program_report  # It loads matplotlib.

        folder_notices = write_program_report(folder, subject, run, result)
    print_output(dict.fromkeys(notices), warning_messages(result or {}), text, folder_notices)


def _refuse_conflicting_formats(as_json: bool, summary: bool, shapes_printout: bool) -> None:
    """Raise `InputError` if the options ask for more than one of the JSON, the summary and the printout."""
    if as_json and summary:
        raise InputError("give --json or --summary, not both; the JSON has the summary's warnings")
    if (as_json or summary) and shapes_printout:
        flag = "--json" if as_json else "--summary"
        raise InputError(f"--asa and --digits apply to the printout, but {flag} prints no printout")


def _split_subject_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the options that are fields of `Settings`, and the others, which describe a table."""
    setting_names = {field.name for field in fields(Settings)}
    settings = {name: value for name, value in options.items() if name in setting_names}
    table_options = {name: value for name, value in options.items() if name not in setting_names}
    return settings, table_options


def _printout_notices(result: ProgramResult) -> list[str]:
    """Return the result's notices, and the effects of errata on figures that only the printout shows."""
    effects = [effect["message"] for effect in result.get("errata", ()) if not effect["calibration"]]
    return [*result["notices"], *effects]


def _printout(run: ProgramRun, asa: bool, mark_noise: bool) -> str:
    """Return the printout. `asa` keeps the carriage control, and `mark_noise` marks meaningless digits."""
    if not mark_noise:
        return run.printout(asa)
    terminal = console()
    has_colour = terminal.color_system is not None and not terminal.no_color
    return with_noise_marked(run, asa, dim=has_colour)


def _save_deck(run: ProgramRun, path: Path, input_files: Iterable[Path]) -> None:
    """Write the deck of a run to `path`, or raise `InputError` if that is one of its input files."""
    if is_one_of(path, input_files):
        raise InputError(f"--save-deck: {path} is an input of this run; choose another name")
    write_atomically(path, run.deck.text())
