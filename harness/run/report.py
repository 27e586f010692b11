"""From a run to its report, and from the report to its files."""

import io
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console, RenderableType

from ..calib.microfilm import microfilm
from ..writing.printout import as_text
from ..writing.report import CARDS, INDEX, PDF, RESULT, TEXT, Report
from ..writing.report.index import index_page
from ..writing.report.pdf import printout_pdf
from ..writing.report.sheets import sheets
from ..writing.results import Json, to_json
from .plots import plots_of

if TYPE_CHECKING:
    from ..engines.run import ProgramRun

TITLES = {
    "calib": "Comparator calibration by CALIB",
    "cuds": "Tank calibration by CUDS",
    "scale": "Linear scale",
    "scale-inverse": "Inverse of a scale's normal matrix",
    "plate": "Reference plate",
    "comparator": "Comparator calibration",
    "transfer": "Coordinate transfer",
    "combine": "Independent sets",
}


def program_report(run: "ProgramRun", inputs: Sequence[Path]) -> Report:
    from .result import full_result
    from .summary import summary_view

    result = _without_folders(full_result(run), inputs)
    return Report(
        _title(result),
        run.settings.date,
        result,
        run.written.printer,
        summary=_plain_text(summary_view(result), 110).strip("\n"),
        cards=run.written.punch,
        plots=plots_of(result, run.deck),
        microfilm=microfilm(run.drawings()),
    )


def method_report(
    result: Json, view: Callable[[Json], RenderableType], date: datetime, inputs: Sequence[Path]
) -> Report:
    """These methods had no program, so their printout is the terminal's view at a printer's width."""
    result = _without_folders(result, inputs)
    lines = [f"Run on {date.isoformat(' ', 'minutes')}", "", *_plain_text(view(result), 132).split("\n")[:-1]]
    printer = [f" {line}".rstrip() for line in lines]
    return Report(_title(result), date, result, printer, plots=plots_of(result))


def files_of(report: Report, green_bars: bool) -> dict[str, bytes]:
    pages = sheets(report.printer)
    files: dict[str, str | bytes] = {
        INDEX: index_page(report, pages, green_bars),
        TEXT: as_text(report.printer),
        PDF: printout_pdf(pages, report.title, report.date, green_bars),
        RESULT: to_json(report.result),
    }
    if report.cards:
        files[CARDS] = "".join(f"{card}\n" for card in report.cards)
    for picture in (*report.plots, *report.microfilm):
        files |= {f"{picture.name}.svg": picture.svg, f"{picture.name}.png": picture.png}
    # A file's name may hold bytes that are not text.
    return {
        name: content.encode(errors="backslashreplace") if isinstance(content, str) else content
        for name, content in files.items()
    }


def subject_of(report: Report) -> str:
    """The command and its main input: what a rerun has in common with the run before."""
    return " ".join([report.result["kind"], *_main_input(report.result)])


def _main_input(result: Json) -> list[str]:
    return [one["name"] for one in result.get("inputs", ())[:1]]


def _title(result: Json) -> str:
    return ": ".join([TITLES[result["kind"]], *_main_input(result)])


def _without_folders(result: Json, inputs: Sequence[Path]) -> Json:
    """Inputs go by their names alone, so that a report does not depend on where they lay."""

    def shorten(text: str) -> str:
        for path in sorted(inputs, key=lambda path: -len(str(path))):
            text = text.replace(str(path), path.name)
        return text

    result = dict(result)
    if "inputs" in result:
        result["inputs"] = [one | {"name": shorten(one["name"])} for one in result["inputs"]]
    if "notices" in result:
        result["notices"] = [shorten(text) for text in result["notices"]]
    return result


def _plain_text(view: RenderableType, width: int) -> str:
    file = io.StringIO()
    Console(
        file=file, width=width, height=60, color_system=None, force_terminal=False, force_jupyter=False,
        legacy_windows=False, markup=False, emoji=False, highlight=False,
    ).print(view)  # fmt: skip
    return file.getvalue()
