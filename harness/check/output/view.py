"""Show the progress and the result of a check on the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.text import Text

from ...writing.digits import differing_digits, highlight_marks
from ...writing.terminal import printable
from ..model import CheckResult
from ..running.campaign import ProgressCallback, main_failure
from .summary import conclusions

MAX_SHOWN_DIFFERENCES = 5


@contextmanager
def progress_bar(label: str) -> Iterator[ProgressCallback]:
    """Show a progress bar on standard error if that is a terminal, and give the callback that advances it."""
    console = Console(stderr=True)
    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=console,
        transient=True,
        auto_refresh=False,  # That would start a thread, and the workers are forked.
        disable=not console.is_terminal,
    )
    with bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def worst_difference_lines(check: CheckResult) -> Iterator[Text]:
    """Yield lines with the worst differences of the main failure at its earliest stage, if it has any.

    If the failing input was shrunk and saved, the differences are those of the saved input.
    """
    saved = check.saved
    failure = saved.result if saved else main_failure(check.plan, check.inputs)
    if failure is None or failure.stage is None:
        return
    input_name = failure.name
    if saved and saved.size < saved.original_size:
        input_name += " (cut down)"
    if failure.comparison.marked_lines:
        yield Text(printable(f"In {input_name}, with the reference as the expected side:"), "bold")
        yield from (Text.assemble(*line) for line in failure.comparison.marked_lines)
        yield Text()
        return
    yield Text(printable(f"The worst differences at stage {failure.stage}, in {input_name}:"), "bold")
    at_stage = [
        difference for difference in failure.comparison.differences if difference.stage == failure.stage
    ]
    for difference in at_stage[:MAX_SHOWN_DIFFERENCES]:
        expected_marks, actual_marks = differing_digits(difference.expected, difference.actual)
        yield Text(printable(f"  {difference.meaning}"))
        yield Text.assemble("    expected ", highlight_marks(difference.expected, expected_marks))
        yield Text.assemble("    actual   ", highlight_marks(difference.actual, actual_marks))
    yield Text()


def show(check: CheckResult, console: Console) -> None:
    """Print the result of a check. No line is wrapped, so that each can be copied or searched for."""
    *details, verdict = map(printable, conclusions(check))
    verdict_style = "bold green" if check.passed else "bold red"
    for line in (*worst_difference_lines(check), *map(Text, details), Text(verdict, verdict_style)):
        console.print(line, soft_wrap=True)
