"""Show `trace` in the terminal. A real is given with every digit that tells it from its neighbours."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from rich.text import Text

from ..engines.running import same_bits
from ..writing.plurals import counted
from .lines import heading, paragraph
from .schema import CallInputs, CallOutputs, Scalar, TracedCall, TraceResult, Value, VariableGroup

SHOWN_COUNT = 2  # Without --full, this many of an array's changed elements are shown, and of the cards.
INDENT = " " * 4
NAME_WIDTH = 19
VALUE_WIDTH = 25
NAME_PREFIXES: dict[VariableGroup, str] = {"arguments": "", "common": "/"}

Subscripts = tuple[int, ...]


class _OutputElement(NamedTuple):
    """A scalar or one element of an array, with its value on the port and, if that ran, on the FORTRAN."""

    subscripts: Subscripts
    values: list[Scalar]

    @property
    def engines_agree(self) -> bool:
        """Return whether the value has the same bits on every engine."""
        return same_bits(self.values[0], self.values[-1])


def trace_view(result: TraceResult, units_note: str, width: int, full: bool) -> Iterator[Text]:
    """Yield the lines that show each traced call and the verdict. With `full`, nothing is abbreviated."""
    call_count = counted(result["call_count"], "call", commas=False)
    title = f"{result['routine']} on {result['inputs'][0]['name']}: {call_count}"
    yield from paragraph(title, width, style="bold")
    if not result["calls"]:
        return
    yield from paragraph(f"{units_note}/NAME is in COMMON; 3*0 is three zeros.", width)
    for call in result["calls"]:
        origin = f", from {call['caller']}" if call["caller"] else ""
        yield from heading(f"Call {call['number']}{origin}", width)
        yield from _input_lines(call["in"], width, full)
        yield from _output_lines(call, full)
        yield from _written_lines(call["port"], width, full)
        if call["differences"]:
            yield from paragraph("; ".join(call["differences"]), width, "  DIFFERENT: ", "bold red")
    yield from heading(_verdict(result), width)


def array_elements(value: Value) -> dict[Subscripts, Scalar]:
    """Return an array's elements by their subscripts, in FORTRAN's order. A scalar has empty subscripts.

    >>> array_elements([[1, 2], [3, 4]])
    {(1, 1): 1, (2, 1): 3, (1, 2): 2, (2, 2): 4}
    """
    if not isinstance(value, list):
        return {(): value}
    elements = {}
    for first_subscript, row in enumerate(value, 1):
        for other_subscripts, element in array_elements(row).items():
            elements[(first_subscript, *other_subscripts)] = element
    column_order = sorted(elements, key=lambda subscripts: subscripts[::-1])
    return {subscripts: elements[subscripts] for subscripts in column_order}


def _verdict(result: TraceResult) -> str:
    """Return the sentence that says which calls were compared, and whether the engines agree in them."""
    calls = result["calls"]
    first, last = calls[0]["number"], calls[-1]["number"]
    traced = f"call {first}" if first == last else f"calls {first} to {last}"
    if result["engines_agree"] is None:
        return f"The port alone made {traced} of {result['call_count']}; nothing was compared."
    if result["engines_agree"]:
        return f"The engines agree in every bit in {traced} of {result['call_count']}."
    differing = [call for call in calls if call["differences"]]
    return f"The engines DIFFER in {counted(len(differing), 'call', commas=False)} of the {len(calls)} shown."


def _input_lines(inputs: CallInputs, width: int, full: bool) -> Iterator[Text]:
    """Yield the lines that show the variables that a call started with, and the cards that it read."""
    if any(inputs.values()):
        yield Text("  in", "cyan")
    for group, prefix in NAME_PREFIXES.items():
        for name, value in inputs[group].items():
            yield from _input_variable_lines(prefix + name, value, width, full)
    cards = inputs["cards"]
    if cards:
        shown = cards if full else cards[:SHOWN_COUNT]
        label = counted(len(cards), "card", commas=False)
        if len(shown) < len(cards):
            label += ", from"
        yield Text(INDENT + label)
        yield from map(Text, shown)


def _input_variable_lines(name: str, value: Value, width: int, full: bool) -> Iterator[Text]:
    """Yield a variable's name and bounds, followed by its values. Without `full`, stop after one line."""
    elements = array_elements(value)
    upper_bounds = max(elements)
    label = _with_subscripts(name, [f"1:{bound}" for bound in upper_bounds])
    lines = textwrap.wrap(
        _format_values(list(elements.values())),
        width - len(INDENT) - NAME_WIDTH,
        max_lines=None if full else 1,
        placeholder=" ...",
        break_on_hyphens=False,
    )
    for line in lines:
        yield Text(f"{INDENT}{label:{NAME_WIDTH}}{line}")
        label = ""


def _output_lines(call: TracedCall, full: bool) -> Iterator[Text]:
    """Yield a table of what a call changed, with a column for each engine."""
    if any(call["port"][group] for group in NAME_PREFIXES):
        fortran_heading = "FORTRAN" if call["fortran"] else ""
        yield Text(f"{_section_label('out')}{'port':{VALUE_WIDTH}}{fortran_heading}", "cyan")
    for group, prefix in NAME_PREFIXES.items():
        for name in call["port"][group]:
            elements = _changed_elements(call, group, name)
            # A line that says "and 1 more" would be no shorter than the element itself.
            shows_all = full or len(elements) <= SHOWN_COUNT + 1
            for element in elements if shows_all else elements[:SHOWN_COUNT]:
                yield from _element_lines(prefix + name, element)
            if not shows_all:
                yield Text(f"      and {len(elements) - SHOWN_COUNT} more of {name.upper()}", "dim")


def _changed_elements(call: TracedCall, group: VariableGroup, name: str) -> list[_OutputElement]:
    """Return the elements of an output that an engine changed, with those that the engines differ in first.

    A scalar is returned even if it kept its value.
    """
    inputs = call["in"][group]
    before = array_elements(inputs[name]) if name in inputs else {}
    after = [array_elements(outputs[group][name]) for outputs in (call["port"], call["fortran"]) if outputs]
    changed = []
    for subscripts in after[0]:
        values = [elements[subscripts] for elements in after]
        is_scalar = not subscripts
        if is_scalar or any(not same_bits(before.get(subscripts), value) for value in values):
            changed.append(_OutputElement(subscripts, values))
    return sorted(changed, key=lambda element: element.engines_agree)


def _element_lines(name: str, element: _OutputElement) -> Iterator[Text]:
    """Yield the row of one output, in red if the engines differ. A long value takes several lines."""
    label = _with_subscripts(name, element.subscripts)
    remark, style = ("", "") if element.engines_agree else ("differs", "bold red")
    wrapped_values = [textwrap.wrap(_format_value(value), VALUE_WIDTH - 1) for value in element.values]
    for cells in zip_longest(*wrapped_values, fillvalue=""):
        values = "".join(cell.ljust(VALUE_WIDTH) for cell in cells)
        yield Text(f"{INDENT}{label:{NAME_WIDTH}}{values}{remark}", style)
        label = ""


def _written_lines(outputs: CallOutputs, width: int, full: bool) -> Iterator[Text]:
    """Yield a count of what a call printed, punched and drew. With `full`, yield the lines themselves too."""
    counts = {
        "printed line": len(outputs["printer"]),
        "punched card": len(outputs["punch"]),
        "drawing operation": outputs["drawing_count"],
        "notice": len(outputs["notices"]),
    }
    summary = ", ".join(counted(count, noun, commas=False) for noun, count in counts.items() if count)
    if outputs["printer"] and not full:
        summary += " (see --full)"
    if summary:
        yield from paragraph(summary, width, _section_label("wrote"))
    if full:
        yield from map(Text, (*outputs["printer"], *outputs["punch"], *outputs["notices"]))


def _section_label(word: str) -> str:
    """Return the label of a part of a call, padded to the column where the values begin."""
    return f"  {word}".ljust(len(INDENT) + NAME_WIDTH)


def _format_value(value: Scalar) -> str:
    """Return a number with all its digits, or a text in quotes without its trailing blanks."""
    return repr(value.rstrip() if isinstance(value, str) else value)


def _format_values(values: list[Scalar]) -> str:
    """Return the values in one line. Three or more alike are written as in a DATA statement: 25*0.0."""
    words = []
    for text, run in groupby(map(_format_value, values)):
        repeats = list(run)
        words += [f"{len(repeats)}*{text}"] if len(repeats) >= 3 else repeats
    return " ".join(words)


def _with_subscripts(name: str, subscripts: Sequence[int | str]) -> str:
    """Return a variable as FORTRAN writes it, such as A(1,2), or just A if there are no subscripts."""
    if not subscripts:
        return name.upper()
    return f"{name.upper()}({','.join(map(str, subscripts))})"
