"""What `run calib` and `run cuds` share: the engine, and the forms in which a run is handed over."""

import functools
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from ..writing.terminal import console, notice
from .folder import ReportFolder, report_options
from .options import FILE, corrected_option, date_option, json_option

if TYPE_CHECKING:
    from ..engines.deck import Deck
    from ..engines.run import ProgramRun


def runs(program: str) -> Callable[[Callable[..., "Deck"]], Callable[..., None]]:
    """Make a command of a function that takes `file`, `corrected` and its own options, and returns a deck."""

    def decorate(load: Callable[..., "Deck"]) -> Callable[..., None]:
        @click.option("--engine", type=click.Choice(["port", "fortran"]), default="port", show_default=True)
        @click.option(
            "--arithmetic",
            type=click.Choice(["ieee", "period"]),
            default="ieee",
            show_default=True,
            help="period: a model of the 1973 machine's.",
        )
        @corrected_option
        @date_option
        @click.option("--asa", is_flag=True, help="Keep the carriage control in column 1.")
        @click.option(
            "--digits", is_flag=True, help="Dim the digits that are noise; without colour, print ?."
        )
        @click.option("--summary", is_flag=True, help="Print the main results and warnings instead.")
        @click.option("--save-deck", type=FILE, metavar="FILE", help="Write the deck that was run.")
        @json_option
        @report_options
        @functools.wraps(load)
        def command(
            *, engine: str, arithmetic: str, corrected: tuple[str, ...], date: datetime,
            asa: bool, digits: bool, summary: bool, save_deck: Path | None, as_json: bool,
            folder: ReportFolder | None, updown: int = 21, **own: Any,
        ) -> None:  # fmt: skip
            from ..engines.run import ProgramRun
            from ..engines.settings import Settings, errata_numbers
            from .result import notices_of

            if as_json and summary:
                raise InputError("give --json or --summary, not both; the JSON has the summary's warnings")
            if (as_json or summary) and (asa or digits):
                other = "--json" if as_json else "--summary"
                raise InputError(f"--asa and --digits shape the printout, and {other} prints none")
            settings = Settings(date, errata_numbers(program, corrected), updown)
            run = ProgramRun(load(corrected=settings.corrected, **own), settings, engine, arithmetic)
            text = _summary(run) if summary else _result(run, asa, digits, as_json)
            if save_deck:
                _save_deck(run.deck, save_deck, own)
            written = []
            if folder:
                from .report import program_report

                written = folder.write(program_report(run, folder.inputs))
            for said in notices_of(run):
                notice(said)
            click.echo(text, nl=False, color=True)
            for said in written:
                notice(said)

        return command

    return decorate


def _save_deck(deck: "Deck", path: Path, own: dict[str, Any]) -> None:
    from ..writing.files import is_one_of, write_atomically

    if is_one_of(path, filter(None, (own["file"], own.get("grid")))):
        raise InputError(f"--save-deck: {path} is an input of this run; choose another name")
    write_atomically(path, deck.text())


def _summary(run: "ProgramRun") -> str:
    from .result import full_result
    from .summary import summary_view

    view, terminal = summary_view(full_result(run)), console()
    with terminal.capture() as captured:
        terminal.print(view)
    return captured.get()


def _result(run: "ProgramRun", asa: bool, digits: bool, as_json: bool) -> str:
    if as_json:
        from ..writing.results import to_json
        from .result import full_result

        return to_json(full_result(run))
    if digits:
        from .noisy_digits import with_noise_marked

        terminal = console()
        return with_noise_marked(run, asa, dim=terminal.color_system is not None and not terminal.no_color)
    return run.printout(asa)
