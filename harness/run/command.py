"""What every `run` command does with its result: prints it, and writes the report folder."""

import functools
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from ..descriptor import ProgramSubject, Subject
from ..errors import InputError
from ..options import FILE, corrected_option, date_option, json_option, option
from ..results import Envelope, to_json
from ..writing.files import is_one_of, write_atomically
from ..writing.terminal import console, notice


@dataclass(frozen=True)
class ReportFolder:
    """`inputs` are the other files that the command names, which the report must not replace."""

    path: Path
    force: bool
    green_bars: bool
    inputs: list[Path]


def report_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the three options. The command receives them as `folder: ReportFolder | None`."""

    @option(
        "--out DIR",
        "Also write the printout, result and plots, with an index.html.",
        type=click.Path(readable=False),
    )
    @click.option("--force", is_flag=True, help="Let --out replace files that are in its way.")
    @click.option("--green-bars", is_flag=True, help="Put the printout of --out on green-bar paper.")
    @functools.wraps(command)
    def with_folder(*args: Any, out: str | None, force: bool, green_bars: bool, **kwargs: Any) -> None:
        folder = None
        if out is not None:
            folder = ReportFolder(named_folder(out), force, green_bars, list(_named_files(kwargs)))
        elif force or green_bars:
            raise click.UsageError(f"{'--force' if force else '--green-bars'} goes with --out DIR.")
        command(*args, folder=folder, **kwargs)

    return with_folder


def named_folder(name: str) -> Path:
    if not name:  # An unset shell variable must not mean the current folder.
        raise click.UsageError("--out needs the name of a folder.")
    if os.path.lexists(name) and not os.path.isdir(name):  # noqa: PTH112 (Path.is_dir may raise)
        raise InputError(f"{name}: --out needs a folder, and this is not one")
    return Path(name)


def _named_files(value: Any) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict):
        yield from _named_files(list(value.values()))
        if isinstance(value.get("grid"), str):  # It is a built-in grid's number, or a file.
            yield Path(value["grid"])
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _named_files(item)


def delivers(subject: Subject) -> Callable[[Callable[..., Envelope]], Callable[..., None]]:
    """Make a command of a function that returns a method's result."""

    def decorate(compute: Callable[..., Envelope]) -> Callable[..., None]:
        @json_option
        @date_option
        @report_options
        @functools.wraps(compute)
        def command(*, as_json: bool, date: datetime, folder: ReportFolder | None, **own: Any) -> None:
            result, written = compute(**own), []
            if folder:
                from .report_folder import write_method_report

                written = write_method_report(folder, subject, result, date)
            _hand_over(
                result.get("notices", []), to_json(result) if as_json else _shown(subject, result), written
            )

        return command

    return decorate


def runs(subject: ProgramSubject) -> Callable[[Callable[[], None]], Callable[..., None]]:
    """Make the command that runs a program on FILE. The function gives it only its name and its help."""

    def decorate(described: Callable[[], None]) -> Callable[..., None]:
        @click.argument("file", type=FILE)
        @click.option("--engine", type=click.Choice(["port", "fortran"]), default="port", show_default=True)
        @click.option(
            "--arithmetic", type=click.Choice(["ieee", "period"]), default="ieee", show_default=True,
            help="period: a model of the 1973 machine's.",
        )  # fmt: skip
        @corrected_option
        @date_option
        @click.option("--asa", is_flag=True, help="Keep the carriage control in column 1.")
        @click.option(
            "--digits", is_flag=True, help="Dim the digits that are noise; without colour, print ?."
        )
        @click.option("--summary", is_flag=True, help="Print the main results and warnings instead.")
        @option("--save-deck FILE", "Write the deck that was run.", type=FILE)
        @json_option
        @report_options
        @functools.wraps(described)
        def command(
            *, file: Path, engine: str, arithmetic: str, corrected: tuple[str, ...], date: datetime,
            asa: bool, digits: bool, summary: bool, save_deck: Path | None, as_json: bool,
            folder: ReportFolder | None, updown: int = 21, **own: Any,
        ) -> None:  # fmt: skip
            from ..engines.run import ProgramRun
            from ..engines.settings import Settings, errata_numbers
            from .loading import load_input

            if as_json and summary:
                raise InputError("give --json or --summary, not both; the JSON has the summary's warnings")
            if (as_json or summary) and (asa or digits):
                other = "--json" if as_json else "--summary"
                raise InputError(f"--asa and --digits shape the printout, and {other} prints none")
            settings = Settings(date, errata_numbers(subject.name, corrected), updown)
            run = ProgramRun(
                load_input(subject, file, settings, own), settings, engine, arithmetic, film=bool(folder)
            )
            # A deck's plain printout is spared the tests, which take longer to load than it takes to run.
            wanted = as_json or summary or folder or getattr(run.deck, "table", None)
            result = subject.result.result_of(run) if wanted else None
            notices = result["notices"] if result else subject.result.notices_of(run)
            if result and not (as_json or summary):
                # Only the printout shows the figures that these change.
                notices = [
                    *notices,
                    *(e["message"] for e in result.get("errata", ()) if not e["calibration"]),
                ]
            if result and (as_json or summary):
                text = to_json(result) if as_json else _shown(subject, result)
            elif digits:
                from .noisy_digits import with_noise_marked

                terminal = console()
                text = with_noise_marked(
                    run, asa, terminal.color_system is not None and not terminal.no_color
                )
            else:
                text = run.printout(asa)
            if save_deck:
                if is_one_of(save_deck, _named_files([file, own])):
                    raise InputError(f"--save-deck: {save_deck} is an input of this run; choose another name")
                write_atomically(save_deck, run.deck.text())
            written = []
            if folder and result:
                from .report_folder import write_program_report

                written = write_program_report(folder, subject, run, result)
            _hand_over(notices, text, written)

        return command

    return decorate


def _shown(subject: Subject, result: Envelope) -> str:
    terminal = console()
    with terminal.capture() as captured:
        terminal.print(subject.view.view(result))
    return captured.get()


def _hand_over(notices: list[str], text: str, written: list[str]) -> None:
    for said in notices:
        notice(said)
    click.echo(text, nl=False, color=True)
    for said in written:
        notice(said)
