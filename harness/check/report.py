"""A check's result on the terminal, as JSON and as a CI report."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.text import Text

from ...golden.entries import register
from ..results import Json, envelope
from ..writing.ci_report import CiItem, CiReport
from ..writing.digits import differing_digits, highlight_marks
from ..writing.table import DisplayCell, DisplayTable
from ..writing.terminal import printable
from .comparing.outcomes import InputResult
from .model import CheckResult, Plan
from .running.campaign import Watcher, most_telling

MOST_KEYS = 12
SHOWN = 5


def unchecked(result: CheckResult) -> list[str]:
    """What some deck had, and no answer gave."""
    findings = [trial.comparison for trial in result.inputs]
    given = set().union(*(finding.checked for finding in findings))
    left = set().union(*(finding.unchecked for finding in findings))
    left = {
        key
        for key in left
        if not any(other == key or other.startswith((f"{key}.", f"{key}[")) for other in given)
    }
    return sorted(left, key=lambda key: (key.count("."), key))


def unknown(result: CheckResult) -> list[str]:
    return sorted(set().union(*(trial.comparison.unknown for trial in result.inputs)))


def uncompared(result: CheckResult) -> list[str]:
    return sorted(set().union(*(trial.comparison.uncompared for trial in result.inputs)))


def errata(result: CheckResult) -> list[str]:
    return _in_order({name for trial in result.inputs for name in trial.errata})


def _in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: register()[name].number)


def cause(plan: Plan, trial: InputResult) -> str:
    if trial.errata:
        return f"it differs only by {', '.join(trial.errata)}"
    if trial.stage:
        return f"the earliest stage that diverges is {trial.stage} ({plan.target.stages[trial.stage]})"
    return f"{trial.verdict}: {trial.message}"


def stages_compared(result: CheckResult) -> list[str]:
    reached = set().union(*(trial.comparison.stages for trial in result.inputs))
    return [stage for stage in result.plan.target.stages if stage in reached]


def share(result: CheckResult) -> str:
    """How much of a whole answer was compared."""
    findings, stages = [trial.comparison for trial in result.inputs], len(result.plan.target.stages)
    said = f"{sum(one.compared for one in findings):,} of {sum(one.due for one in findings):,} numbers"
    return said + f", in {len(stages_compared(result))} of {stages} stages" * (stages > 1)


def conclusions(result: CheckResult) -> list[str]:
    """What was done, and last the verdict."""
    plan, trials = result.plan, result.inputs
    counts = ", ".join(
        f"{count:,} {verdict}" for verdict, count in Counter(t.verdict for t in trials).items()
    )
    stopped = f" of {result.planned:,}, then stopped for its failures" * (len(trials) < result.planned)
    target = plan.target
    lines = [
        f"{'The rewrite' if plan.has_rewrite else 'The port'} against {target.against}: "
        f"{len(trials):,} {target.noun}{'s' * (len(trials) != 1)}{stopped} ({counts}).",
        *([f"The series: {series}."] if (series := target.describe_inputs(plan)) else []),
        f"Numbers compared: {sum(trial.comparison.compared for trial in trials):,}"
        + ("." if plan.has_rewrite else ", bit for bit, with every line, card and drawing."),
        *target.notes(trials),
    ]
    if lost := sum(trial.comparison.unbounded for trial in trials):
        lines.append(f"Not compared, since rounding alone could make them anything: {lost:,}.")
    if noisy := sum(trial.comparison.within_noise for trial in trials):
        lines.append(f"Of those, right only to within their rounding noise: {noisy:,}.")
    lines += [
        f"Note: {text}." for text in dict.fromkeys(n for trial in trials for n in trial.comparison.notices)
    ]
    for heading, keys in (
        ("Left unchecked", unchecked(result)),
        ("Given, but not compared", uncompared(result)),
        ("Not keys of `run --json`", unknown(result)),
    ):
        if keys:
            lines.append(f"{heading}: {_listed(keys)}.")
    first, names, mended = most_telling(plan, trials), errata(result), target.corrected_errata()
    if first and names and not first.errata:
        lines.append(f"Other {target.noun}s differ only by errata:")
    for name in names:
        lines.append(
            f"The rewrite {'keeps' if name in mended else 'does not share'} {name}: {register()[name].title}."
        )
    if names:
        wanted = ",".join(_in_order({*mended} ^ {*names}))
        lines += ["To accept that, check with:", f"  --corrected={wanted}" if wanted else "  no --corrected"]
    if saved := result.saved:
        said = f"Saved {saved.path}, {saved.cards} {target.pieces} of {saved.original_cards}."
        lines += [f"{said} To repeat:", f"  {saved.repeat}"] if saved.repeat else [said]
    if first and not first.stage:
        lines.append(f"The first {target.noun} without an answer is {first.name}.")
    if first:
        # Each deck may show other errata.
        said = cause(plan, replace(first, errata=names) if first.errata else first)
        return [*lines, f"Failed: {said}."]
    if not any(trial.comparison.proves for trial in trials):
        return [*lines, "Passed, but no computed number was due."]
    return [*lines, f"Passed: {share(result)}."]


def _listed(keys: Iterable[str]) -> str:
    keys = list(keys)
    more = f", and {len(keys) - MOST_KEYS} more in --json" * (len(keys) > MOST_KEYS)
    return ", ".join(keys[:MOST_KEYS]) + more


def as_json(result: CheckResult) -> Json:
    plan, saved, first = result.plan, result.saved, most_telling(result.plan, result.inputs)
    return envelope("check", {"size": "the distance over what was allowed"}) | {
        "program": plan.target.name,
        "command": plan.command and list(plan.command),
        "reference": plan.target.reference,
        "seed": plan.seed,
        "corrected": plan.target.corrected_errata(),
        **plan.target.json_keys(),
        "complete": plan.complete,
        "passed": result.passed,
        "compared": sum(trial.comparison.compared for trial in result.inputs),
        "due": sum(trial.comparison.due for trial in result.inputs),
        "stages": list(plan.target.stages),
        "stages_compared": stages_compared(result),
        "stage": first and first.stage,
        "errata": errata(result),
        "planned": result.planned,
        "unchecked": unchecked(result),
        "uncompared": uncompared(result),
        "unknown": unknown(result),
        "saved": saved and {"deck": str(saved.path), "cards": saved.cards, "repeat": saved.repeat},
        "decks": [
            {
                "name": trial.name,
                "verdict": trial.verdict,
                "stage": trial.stage,
                "message": trial.message,
                "errata": trial.errata,
                "compared": trial.comparison.compared,
                "due": trial.comparison.due,
                "within_noise": trial.comparison.within_noise,
                "differences": [asdict(difference) for difference in trial.comparison.differences],
            }
            for trial in result.inputs
        ],
    }


def as_report(result: CheckResult) -> CiReport:
    plan = result.plan
    return CiReport(
        f"fanfold check {plan.target.name}",
        conclusions(result),
        [_item(plan, trial) for trial in result.inputs],
    )


def _item(plan: Plan, trial: InputResult) -> CiItem:
    if trial.verdict == "passed":
        return CiItem(
            plan.target.name,
            trial.name,
            "passed",
            f"{trial.comparison.compared:,} of {trial.comparison.due:,} numbers compared.",
        )
    rows: list[list[DisplayCell | str]] = []
    for found in trial.comparison.differences:
        ours, theirs = differing_digits(found.expected, found.actual)
        rows.append(
            [
                found.stage,
                found.meaning,
                DisplayCell(found.expected, marks=ours),
                DisplayCell(found.actual, marks=theirs),
            ]
        )
    table = DisplayTable(("stage", "meaning", "expected", "actual"), rows) if rows else None
    return CiItem(plan.target.name, trial.name, "failed", cause(plan, trial), table)


@contextmanager
def progress_bar(doing: str) -> Iterator[Watcher]:
    """On standard error, and only if that is a terminal. It has no thread, since the workers are forked."""
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, auto_refresh=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(doing, total=None)
        yield lambda done, of: bar.update(task, completed=done, total=of, refresh=True)


def worst_lines(result: CheckResult) -> Iterator[Text]:
    """The places at which the most telling input fails."""
    saved = result.saved
    failure = saved.trial if saved else most_telling(result.plan, result.inputs)
    if failure and (differences := [d for d in failure.comparison.differences if d.stage == failure.stage]):
        where = failure.name + ", shrunk" * bool(saved and saved.cards < saved.original_cards)
        yield Text(printable(f"The worst differences at stage {failure.stage}, in {where}:"), "bold")
        for found in differences[:SHOWN]:
            ours, theirs = differing_digits(found.expected, found.actual)
            yield Text(printable(f"  {found.meaning}"))
            yield Text.assemble("    expected ", highlight_marks(found.expected, ours))
            yield Text.assemble("    actual   ", highlight_marks(found.actual, theirs))
        yield Text()


def show(result: CheckResult, console: Console) -> None:
    """No line is broken, so that each can be copied or searched for."""
    *lines, last = map(printable, conclusions(result))
    for line in (
        *worst_lines(result),
        *map(Text, lines),
        Text(last, "bold green" if result.passed else "bold red"),
    ):
        console.print(line, soft_wrap=True)
