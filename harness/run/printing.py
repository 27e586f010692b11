"""Print the output of a `run` command: its result on standard output, and its notices on standard error."""

from collections.abc import Collection, Iterable

import click

from ..descriptor import Subject
from ..results import Envelope, to_json
from ..writing.terminal import console, notice, print_notices


def format_result(subject: Subject, result: Envelope, as_json: bool) -> str:
    """Return a result as JSON, or else as the subject's view of it, in the terminal's width and colours."""
    if as_json:
        return to_json(result)
    terminal = console()
    with terminal.capture() as captured:
        terminal.print(subject.view.view(result))
    return captured.get()


def print_output(
    notices: Iterable[str], warnings: Collection[str], text: str, folder_notices: Iterable[str]
) -> None:
    """Print the run's notices, then its `text`, and last the notices from writing the report folder.

    Those of the `notices` that are among the `warnings` are printed as warnings.
    """
    print_notices(notices, warnings)
    click.echo(text, nl=False, color=True)
    for message in folder_notices:
        notice(message)
