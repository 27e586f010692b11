"""Make the README's pictures from real runs: `python -m tools.pictures [FOLDER]`."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from fanfold.harness.calib.result import result_of
from fanfold.harness.engines.run import ProgramRun
from fanfold.harness.engines.running import why_no_fortran
from fanfold.harness.engines.settings import Settings
from fanfold.harness.plate.plots import covariance_matrices
from fanfold.harness.run.loading import load_deck
from fanfold.harness.subjects import PROGRAMS, SUBJECTS
from fanfold.harness.verdict.page import verdict_page
from fanfold.harness.verify.judge import judge_case
from fanfold.harness.verify.report import as_report
from fanfold.harness.verify.selecting import select_golden_cases
from fanfold.harness.writing.files import write_atomically
from fanfold.harness.writing.plots import Plot, house_style, number_array
from fanfold.harness.writing.plots.maps import ellipse_figure

ROOT = Path(__file__).resolve().parent.parent
CASE = "nos57-figure25"
WINDOW = "1340,470"
# The picture is the figure alone, with one number's note open.
CLOSE_UP = """<style>body { margin: 0; overflow: hidden; }
.bar, main > :not(.with-facing), h2, .item > :not(h3, .pages) { display: none; }
.item, h3 { margin-top: .7rem; }</style>"""
SHOWN = "24 x"


def verify_png() -> bytes:
    case = judge_case(SUBJECTS, *select_golden_cases(SUBJECTS, [CASE]))
    if not case.passed:
        raise SystemExit("`fanfold verify` fails, so it gets no picture")
    if not (browser := shutil.which("chromium")):
        raise SystemExit("the picture of `verify --html` needs chromium")
    page = verdict_page(as_report([case], case.verdict), case.verdict).replace(
        "</head>", f"{CLOSE_UP}</head>"
    )
    page = page.replace(f'data-note="{SHOWN}:', f'id="shown" data-note="{SHOWN}:', 1).replace(
        ":focus", "#shown"
    )
    with tempfile.TemporaryDirectory() as name:
        source, picture = Path(name, "verify.html"), Path(name, "verify.png")
        source.write_text(page, encoding="utf-8")
        options = [
            "--headless",
            f"--user-data-dir={name}",
            f"--window-size={WINDOW}",
            f"--screenshot={picture}",
        ]
        if os.geteuid() == 0:
            options.append("--no-sandbox")  # Chromium will not start as root without it.
        subprocess.run([browser, *options, source.as_uri()], check=True, capture_output=True)
        return picture.read_bytes()


def ellipses_png() -> bytes:
    """The measurements that NOS 57 prints in its Figure 6, and so the ellipses of its Figure 9."""
    run = ProgramRun(
        load_deck(PROGRAMS["calib"], ROOT / "examples" / "figure6.deck", frozenset()), Settings()
    )
    points = result_of(run)["jobs"][0]["cases"][0]["pointing"]["points"]
    sd_x, sd_y, percent = number_array(points, "sd_x", "sd_y", "correlation").T
    with house_style():
        figure = ellipse_figure(
            number_array(points, "x", "y"),
            covariance_matrices(sd_x, sd_y, percent / 100),
            [row["point"] for row in points],
        )
        title = "95% ellipses of one pointing: the cards of NOS 57, Figure 6"
        return Plot("ellipses", title, "", figure).picture().png


def main(folder: Path = ROOT / "docs" / "images") -> None:
    if reason := why_no_fortran():
        raise SystemExit(f"the picture of `verify` shows both engines, but {reason}")
    write_atomically(folder / "verify.png", verify_png())
    write_atomically(folder / "ellipses.png", ellipses_png())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))
