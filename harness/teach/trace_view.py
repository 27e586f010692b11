"""`trace` in the terminal. Reals are given with every digit that tells them from their neighbours."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.text import Text

from ..engines.running import same_bits
from ..writing.terminal import counted
from .lines import heading, paragraph
from .schema import Given, Outcome, Place, Scalar, TracedCall, TraceResult
from .tracing import elements

SHOWN = 2  # Of an array's changed elements, and of the cards that were read.
NAME, VALUE = 19, 25
PLACES: dict[Place, str] = {"arguments": "", "common": "/"}


def trace_view(result: TraceResult, units: str, width: int, full: bool) -> Iterator[Text]:
    total, calls = result["call_count"], result["calls"]
    title = f"{result['routine']} on {result['inputs'][0]['name']}: {counted(total, 'call')}"
    yield from paragraph(title, width, style="bold")
    if not calls:
        return
    yield from paragraph(f"{units}/NAME is in COMMON; 3*0 is three zeros.", width)
    for call in calls:
        yield from heading(
            f"Call {call['number']}" + (f", from {call['caller']}" if call["caller"] else ""), width
        )
        yield from _inputs(call["in"], width, full)
        yield from _outputs(call, full)
        yield from _writing(call["port"], width, full)
        if call["differences"]:
            yield from paragraph("; ".join(call["differences"]), width, "  DIFFERENT: ", "bold red")
    first, last = calls[0]["number"], calls[-1]["number"]
    which = f"call {first}" if first == last else f"calls {first} to {last}"
    differing = sum(bool(call["differences"]) for call in calls)
    verdicts = {
        True: f"The engines agree in every bit in {which} of {total}.",
        False: f"The engines DIFFER in {counted(differing, 'call')} of the {len(calls)} shown.",
        None: f"The port alone made {which} of {total}; nothing was compared.",
    }
    yield from heading(verdicts[result["engines_agree"]], width)


def _spelled(value: Scalar) -> str:
    return repr(value.rstrip() if isinstance(value, str) else value)


def _inputs(given: Given, width: int, full: bool) -> Iterator[Text]:
    if any(given.values()):
        yield Text("  in", "cyan")
    room = width - NAME - 4
    for place, mark in PLACES.items():
        for name, value in given[place].items():
            items = elements(value)
            label = _subscripted(mark + name, [f"1:{size}" for size in max(items)])
            words = " ".join(_runs(list(items.values())))
            lines = textwrap.wrap(
                words, room, max_lines=None if full else 1, placeholder=" ...", break_on_hyphens=False
            )
            for number, line in enumerate(lines):
                yield Text(f"    {'' if number else label:{NAME}}{line}")
    cards = given["cards"]
    if cards:
        yield Text(
            f"    {counted(len(cards), 'card')}" + (", from" if len(cards) > SHOWN and not full else "")
        )
        yield from map(Text, cards if full else cards[:SHOWN])


def _runs(values: list[Scalar]) -> Iterator[str]:
    """Repeats are written as in a DATA statement: 25*0.0."""
    for text, run in groupby(map(_spelled, values)):
        count = len(list(run))
        yield from [f"{count}*{text}"] if count > 2 else [text] * count


def _subscripted(name: str, subscripts: Sequence[int | str]) -> str:
    return name.upper() + (f"({','.join(map(str, subscripts))})" if subscripts else "")


def _outputs(call: TracedCall, full: bool) -> Iterator[Text]:
    engines = [engine for engine in (call["port"], call["fortran"]) if engine]
    if any(call["port"][place] for place in PLACES):
        yield Text(f"  {'out':{NAME + 2}}{'port':{VALUE}}{'FORTRAN' * (len(engines) - 1)}", "cyan")
    for place, mark in PLACES.items():
        for name in call["port"][place]:
            given = call["in"][place]
            before = elements(given[name]) if name in given else {}
            sides = [elements(engine[place][name]) for engine in engines]
            rows = [
                (at, [side[at] for side in sides])
                for at in sides[0]
                if not at or any(not same_bits(before.get(at), side[at]) for side in sides)
            ]
            rows.sort(key=lambda row: same_bits(row[1][0], row[1][-1]))
            most = len(rows) if full or len(rows) == SHOWN + 1 else SHOWN
            for at, values in rows[:most]:
                yield from _row(_subscripted(mark + name, at), values)
            if rows[most:]:
                yield Text(f"      and {len(rows) - most} more of {name.upper()}", "dim")


def _row(label: str, values: list[Scalar]) -> Iterator[Text]:
    differs = not same_bits(values[0], values[-1])
    cells = [textwrap.wrap(_spelled(value), VALUE - 1) for value in values]
    for line in range(max(map(len, cells))):
        text = "".join(f"{''.join(cell[line : line + 1]):{VALUE}}" for cell in cells)
        yield Text(f"    {'' if line else label:{NAME}}{text}{'differs' * differs}", "bold red" * differs)


def _writing(wrote: Outcome, width: int, full: bool) -> Iterator[Text]:
    counts = {
        "printed line": len(wrote["printer"]),
        "punched card": len(wrote["punch"]),
        "drawing operation": wrote["drawing_count"],
        "notice": len(wrote["notices"]),
    }
    if any(counts.values()):
        said = ", ".join(counted(count, thing) for thing, count in counts.items() if count)
        yield from paragraph(
            said + " (see --full)" * (not full and bool(wrote["printer"])), width, f"  {'wrote':{NAME + 2}}"
        )
    if full:
        yield from map(Text, (*wrote["printer"], *wrote["punch"], *wrote["notices"]))
