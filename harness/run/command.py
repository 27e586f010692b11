"""Define the decorators with which a subject makes its `run` commands, for a method or for a program."""

import functools
from collections.abc import Callable
from datetime import datetime
from typing import Any

import click

from ..descriptor import ProgramSubject, Subject
from ..options import FILE, corrected_option, date_option, json_option, option
from ..results import Envelope, warning_messages
from .folder_options import ReportFolder, report_options
from .printing import format_result, print_output


def method_command(subject: Subject) -> Callable[[Callable[..., Envelope]], Callable[..., None]]:
    """Return a decorator that makes a command of a function that computes a method's result.

    The command also takes `--json`, `--date` and `--out`. It prints the result, and writes any report folder.
    """

    def decorate(compute: Callable[..., Envelope]) -> Callable[..., None]:
        @json_option
        @date_option
        @report_options
        @functools.wraps(compute)
        def command(*, as_json: bool, date: datetime, folder: ReportFolder | None, **options: Any) -> None:
            result = compute(**options)
            folder_notices = []
            if folder:
                from .report_folder import write_method_report  # It loads matplotlib.

                folder_notices = write_method_report(folder, subject, result, date)
            text = format_result(subject, result, as_json)
            print_output(result.get("notices", []), warning_messages(result), text, folder_notices)

        return command

    return decorate


def program_command(subject: ProgramSubject) -> Callable[[Callable[[], None]], Callable[..., None]]:
    """Return a decorator that makes the command that runs a subject's program on a deck or a table.

    The decorated function is never called. It gives the command its name and its help.
    """

    def decorate(placeholder: Callable[[], None]) -> Callable[..., None]:
        @click.argument("file", type=FILE)
        @click.option(
            "--engine",
            type=click.Choice(["port", "fortran"]),
            default="port",
            show_default=True,
            help="Run the Python port, or the compiled FORTRAN.",
        )
        @click.option(
            "--arithmetic",
            type=click.Choice(["ieee", "period"]),
            default="ieee",
            show_default=True,
            help="Use today's floating point (ieee), or a model of the 1973 machine's (period).",
        )
        @corrected_option
        @date_option
        @click.option("--asa", is_flag=True, help="Keep the line printer's carriage control in column 1.")
        @click.option(
            "--digits",
            is_flag=True,
            help="Dim the digits that are only rounding noise, or print them as ? if there is no colour.",
        )
        @click.option(
            "--summary", is_flag=True, help="Print the main results and warnings in place of the printout."
        )
        @option("--save-deck FILE", "Write the cards that were run to this file.", type=FILE)
        @json_option
        @report_options
        @functools.wraps(placeholder)
        def command(**options: Any) -> None:
            from .program import run_program  # It loads the engines, which `--help` does not need.

            run_program(subject, **options)

        return command

    return decorate
