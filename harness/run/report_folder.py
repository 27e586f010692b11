"""Write the folder of `run --out`: a run's printout, result and plots, with an index page."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import pairwise
from pathlib import Path

from rich.console import RenderableType

from ..descriptor import ProgramSubject, Subject
from ..engines.program import Deck
from ..engines.run import ProgramRun
from ..results import Envelope, Json, ProgramResult, Row, to_json
from ..writing.columns import Columns, plain_lines, view_parts
from ..writing.invocation import typed_words
from ..writing.plots import house_style
from ..writing.printout import as_text
from ..writing.provenance import HashedFile, Provenance, Setting
from ..writing.report import CARDS_FILE, INDEX_FILE, PDF_FILE, RESULT_FILE, TEXT_FILE, Picture, RunReport
from ..writing.report.folder import publish
from ..writing.report.index import index_page
from ..writing.report.pdf import printout_pdf
from ..writing.report.sheets import split_into_sheets
from .folder_options import ReportFolder

PRINTER_WIDTH = 132


def write_program_report(
    folder: ReportFolder, subject: ProgramSubject, run: ProgramRun, result: ProgramResult
) -> list[str]:
    """Write the report folder of a program's run, and return the notices to give about it."""
    saved_result = _with_bare_file_names(result, folder.inputs)
    report = RunReport(
        title=_title(subject, saved_result),
        provenance=_provenance(folder, saved_result, run.settings.date),
        result=saved_result,
        printer=run.written.printer,
        summary=_summary_parts(subject.view.view(saved_result)),
        cards=run.written.punch,
        plots=pictures(subject, saved_result, run.deck),
    )
    drawings = run.drawings()
    if drawings:
        film = subject.microfilm
        report = replace(report, microfilm=film.microfilm(drawings), film_note=film.NOTE)
    return _publish_report(folder, report)


def write_method_report(
    folder: ReportFolder, subject: Subject, result: Envelope, date: datetime
) -> list[str]:
    """Write the report folder of a method's result, and return the notices to give about it.

    A method has no program of its own, so its printout is the terminal's view at a line printer's width.
    """
    saved_result = _with_bare_file_names(result, folder.inputs)
    view = subject.view.view(saved_result)
    lines = [f"Run on {date.isoformat(' ', 'minutes')}", "", *plain_lines(view, PRINTER_WIDTH)]
    report = RunReport(
        title=_title(subject, saved_result),
        provenance=_provenance(folder, saved_result, date),
        result=saved_result,
        printer=[f" {line}".rstrip() for line in lines],  # The blank is the carriage control.
        summary=_summary_parts(view),
        plots=pictures(subject, saved_result),
    )
    return _publish_report(folder, report)


def pictures(subject: Subject, result: Row, deck: Deck | None = None) -> list[Picture]:
    """Return the subject's plots of a result, each rendered as SVG and PNG."""
    with house_style():
        return [plot.picture() for plot in subject.plots.plots(result, deck)]


def _provenance(folder: ReportFolder, result: Row, date: datetime) -> Provenance:
    """Return the record of the run. Like the rest of the report, it does not say where any file was."""
    words = [_without_folders(word, folder.inputs) for word in _without_destination(typed_words())]
    settings: dict[str, Setting] = {}
    if "engine" in result:
        settings["engine"] = result["engine"]
        settings["arithmetic"] = result["arithmetic"]
        settings["corrected"] = result["corrected"] or "none"
    inputs = [HashedFile("input", file["name"], file["sha256"]) for file in result.get("inputs", ())]
    return Provenance(
        shlex.join(words), compiler=result.get("compiler"), settings=settings, inputs=inputs, date=date
    )


def _without_destination(words: Sequence[str]) -> list[str]:
    """Return the words of a command without `--out DIR` and `--force`, which do not change the report."""
    return [
        word
        for previous, word in pairwise(["", *words])
        if previous != "--out" and word.partition("=")[0] not in ("--out", "--force")
    ]


def _summary_parts(view: RenderableType) -> list[Columns | str]:
    """Return the tables and paragraphs of a view, without its heading, since the page has a title."""
    _heading, *parts = view_parts(view)
    return parts


def _publish_report(folder: ReportFolder, report: RunReport) -> list[str]:
    """Write a report's files into the folder, and return the notices to give about it."""
    files = _report_files(report, folder.green_bars)
    # The kind of result and its main input tell a rerun of this report from a different report.
    identity = " ".join([report.result["kind"], *_main_input_names(report.result)])
    notices = publish(folder.path, files, identity, folder.inputs, folder.force)
    return [*notices, f"the report folder has {len(files)} files; open {folder.path / INDEX_FILE}"]


def _report_files(report: RunReport, green_bars: bool) -> dict[str, bytes]:
    """Return the contents of a report's files by name. `green_bars` puts the printout on striped paper."""
    pages = split_into_sheets(report.printer)
    files: dict[str, str | bytes] = {
        INDEX_FILE: index_page(report, pages, green_bars),
        TEXT_FILE: as_text(report.printer),
        PDF_FILE: printout_pdf(pages, report.title, report.provenance.date, green_bars),
        RESULT_FILE: to_json(report.result),
    }
    if report.cards:
        files[CARDS_FILE] = "".join(f"{card}\n" for card in report.cards)
    for picture in (*report.plots, *report.microfilm):
        files[f"{picture.name}.svg"] = picture.svg
        files[f"{picture.name}.png"] = picture.png
    # The texts quote the input's name, which may have bytes that are not valid in UTF-8.
    return {
        name: content.encode(errors="backslashreplace") if isinstance(content, str) else content
        for name, content in files.items()
    }


def _main_input_names(result: Row) -> list[str]:
    """Return a list of the name of a result's first input file, or an empty list if it has no inputs."""
    inputs = result.get("inputs")
    return [inputs[0]["name"]] if inputs else []


def _title(subject: Subject, result: Row) -> str:
    """Return a report's title: that of its kind of result, followed by the name of its main input."""
    return ": ".join([subject.titles[result["kind"]], *_main_input_names(result)])


def _with_bare_file_names(result: Row, input_paths: Sequence[Path]) -> Json:
    """Return a copy of a result in which each input's path is cut to its file name, in messages too.

    A report then does not depend on the folders that its inputs were in.
    """
    shorten = partial(_without_folders, input_paths=input_paths)
    copy = dict(result)
    if "inputs" in copy:
        copy["inputs"] = [file | {"name": shorten(file["name"])} for file in copy["inputs"]]
    if "notices" in copy:
        copy["notices"] = [shorten(notice) for notice in copy["notices"]]
    if "warnings" in copy:
        copy["warnings"] = [
            warning | {"message": shorten(warning["message"])} for warning in copy["warnings"]
        ]
    return copy


def _without_folders(text: str, input_paths: Sequence[Path]) -> str:
    """Return `text` with each of the paths cut to its file name."""
    longest_first = sorted(input_paths, key=lambda path: len(str(path)), reverse=True)
    for path in longest_first:  # One path may be a part of another.
        text = text.replace(str(path), path.name)
    return text
