"""From a result to its report folder."""

import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from rich.console import Console, RenderableType

from ..descriptor import ProgramSubject, Subject
from ..engines.program import Deck
from ..engines.run import ProgramRun
from ..results import Envelope, Json, ProgramResult, Row, to_json
from ..writing.columns import Columns, view_parts
from ..writing.plots import house_style
from ..writing.printout import as_text
from ..writing.report import CARDS_FILE, INDEX_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE, Picture, RunReport
from ..writing.report.folder import publish
from ..writing.report.index import index_page
from ..writing.report.pdf import printout_pdf
from ..writing.report.sheets import split_into_sheets
from .command import ReportFolder


def write_program_report(
    folder: ReportFolder, subject: ProgramSubject, run: ProgramRun, found: ProgramResult
) -> list[str]:
    result = _without_folders(found, folder.inputs)
    summary = _summary(subject.view.view(result))
    title, plots = _title(subject, result), pictures(subject, result, run.deck)
    report = RunReport(
        title, run.settings.date, result, run.written.printer, summary, run.written.punch, plots
    )
    if drawings := run.drawings():
        report = replace(
            report, microfilm=subject.microfilm.microfilm(drawings), film_note=subject.microfilm.NOTE
        )
    return _write(folder, report)


def write_method_report(folder: ReportFolder, subject: Subject, found: Envelope, date: datetime) -> list[str]:
    """These methods had no program, so their printout is the terminal's view at a printer's width."""
    result = _without_folders(found, folder.inputs)
    view = subject.view.view(result)
    shown = _plain_text(view, 132).split("\n")[:-1]
    printer = [f" {line}".rstrip() for line in (f"Run on {date.isoformat(' ', 'minutes')}", "", *shown)]
    return _write(
        folder,
        RunReport(
            _title(subject, result), date, result, printer, _summary(view), plots=pictures(subject, result)
        ),
    )


def _summary(view: RenderableType) -> list[Columns | str]:
    """Without its heading, which is the page's title."""
    return list(view_parts(view))[1:]


def pictures(subject: Subject, result: Row, deck: Deck | None = None) -> list[Picture]:
    with house_style():
        return [plot.picture() for plot in subject.plots.plots(result, deck)]


def _write(folder: ReportFolder, report: RunReport) -> list[str]:
    """Returns the notices to give. The command and its main input tell a rerun from another report."""
    files = files_of(report, folder.green_bars)
    about = " ".join([report.result["kind"], *_main_input(report.result)])
    notices = publish(folder.path, files, about, folder.inputs, folder.force)
    return [*notices, f"the report has {len(files)} files; open {folder.path / INDEX_FILE}"]


def files_of(report: RunReport, green_bars: bool) -> dict[str, bytes]:
    pages = split_into_sheets(report.printer)
    files: dict[str, str | bytes] = {
        INDEX_FILE: index_page(report, pages, green_bars),
        TEXT_FILE: as_text(report.printer),
        PDF_FILE: printout_pdf(pages, report.title, report.date, green_bars),
        RESULT_FILE: to_json(report.result),
    }
    if report.cards:
        files[CARDS_FILE] = "".join(f"{card}\n" for card in report.cards)
    for picture in (*report.plots, *report.microfilm):
        files |= {f"{picture.name}.svg": picture.svg, f"{picture.name}.png": picture.png}
    # A file's name may hold bytes that are not text.
    return {
        name: content.encode(errors="backslashreplace") if isinstance(content, str) else content
        for name, content in files.items()
    }


def _main_input(result: Row) -> list[str]:
    return [one["name"] for one in result.get("inputs", ())[:1]]


def _title(subject: Subject, result: Row) -> str:
    return ": ".join([subject.titles[result["kind"]], *_main_input(result)])


def _without_folders(result: Row, inputs: Sequence[Path]) -> Json:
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
    if "warnings" in result:
        result["warnings"] = [one | {"message": shorten(one["message"])} for one in result["warnings"]]
    return result


def _plain_text(view: RenderableType, width: int) -> str:
    file = io.StringIO()
    Console(
        file=file, width=width, height=60, color_system=None, force_terminal=False, force_jupyter=False,
        legacy_windows=False, markup=False, emoji=False, highlight=False,
    ).print(view)  # fmt: skip
    return file.getvalue()
