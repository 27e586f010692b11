"""A check on the terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.text import Text

from ..writing.digits import differing_digits, marked
from ..writing.terminal import printable
from .campaign import most_telling
from .model import CheckResult, Trial
from .report import conclusions

SHOWN = 5


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[Trial], None]]:
    """On standard error, and only if that is a terminal. It has no thread, since the workers are forked."""
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, auto_refresh=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Checking", total=total)
        yield lambda _: bar.update(task, advance=1, refresh=True)


def show(result: CheckResult, console: Console) -> None:
    failure = result.saved.trial if result.saved else most_telling(result.plan.program, result.trials)
    if failure and (differences := [d for d in failure.finding.differences if d.stage == failure.stage]):
        where = (
            f"{failure.name}, shrunk"
            if result.saved and result.saved.cards < result.saved.original_cards
            else failure.name
        )
        console.print(Text(printable(f"The worst differences at stage {failure.stage}, in {where}:"), "bold"))
        for found in differences[:SHOWN]:
            ours, theirs = differing_digits(found.expected, found.actual)
            console.print(Text(printable(f"  {found.meaning}")))
            console.print(Text.assemble("    expected ", marked(found.expected, ours)))
            console.print(Text.assemble("    actual   ", marked(found.actual, theirs)))
        console.print()
    *lines, last = conclusions(result)
    for line in lines:
        # A command or an option is not wrapped, so that it can be copied.
        console.print(Text(printable(line)), soft_wrap=line.startswith("  "))
    console.print(Text(printable(last), "bold green" if result.passed else "bold red"))
