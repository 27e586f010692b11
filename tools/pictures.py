"""Make the README's pictures from real runs: `python -m tools.pictures [FOLDER]`."""

import io
import re
import sys
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import TerminalTheme
from rich.text import Text

from fanfold.harness.calib.result import result_of
from fanfold.harness.engines.run import ProgramRun
from fanfold.harness.engines.settings import NO_FORTRAN, Settings
from fanfold.harness.plate.plots import covariance_matrices
from fanfold.harness.run.loading import load_deck
from fanfold.harness.subjects import PROGRAMS, SUBJECTS
from fanfold.harness.verify import view
from fanfold.harness.verify.judge import built_in, judge_case
from fanfold.harness.writing.files import write_atomically
from fanfold.harness.writing.plots import Plot, house_style, numbers
from fanfold.harness.writing.plots.maps import ellipse_figure
from fanfold.legacy_fortran import loader

ROOT = Path(__file__).resolve().parent.parent
THEME = TerminalTheme(
    (13, 17, 23),
    (230, 237, 243),
    [
        *((72, 79, 88), (255, 143, 135), (86, 211, 100), (227, 179, 65)),
        *((121, 192, 255), (210, 168, 255), (86, 212, 221), (230, 237, 243)),
    ],
)


def verify_svg() -> str:
    cases = [judge_case(SUBJECTS, case) for case in built_in(SUBJECTS, ())]
    if not all(case.passed for case in cases):
        raise SystemExit("`fanfold verify` fails, so it gets no picture")
    console = Console(
        file=io.StringIO(), record=True, width=80, height=60, legacy_windows=False, markup=False, emoji=False,
        highlight=False,
    )  # fmt: skip
    console.print(Text("$ fanfold verify", "bold"), view.summary(cases), view.closing(cases))
    return offline(console.export_svg(title="", theme=THEME, unique_id="verify"))


def offline(svg: str) -> str:
    """rich's template fetches its font. Every line has a set length, so any monospace font will do."""
    svg = re.sub(r"@font-face\s*\{.*?\}|<!--.*?-->", "", svg, flags=re.DOTALL)
    svg = svg.replace("Fira Code, monospace", "Menlo, Consolas, 'DejaVu Sans Mono', monospace")
    return "".join(f"{line.strip()}\n" for line in svg.split("\n") if line.strip())


def ellipses_png() -> bytes:
    """The measurements that NOS 57 prints in its Figure 6, and so the ellipses of its Figure 9."""
    run = ProgramRun(
        load_deck(PROGRAMS["calib"], ROOT / "examples" / "figure6.deck", frozenset()), Settings()
    )
    points = result_of(run)["jobs"][0]["cases"][0]["pointing"]["points"]
    sd_x, sd_y, percent = numbers(points, "sd_x", "sd_y", "correlation").T
    with house_style():
        figure = ellipse_figure(
            numbers(points, "x", "y"),
            covariance_matrices(sd_x, sd_y, percent / 100),
            [row["point"] for row in points],
        )
        title = "95% ellipses of one pointing: the cards of NOS 57, Figure 6"
        return Plot("ellipses", title, "", figure).picture().png


def main(folder: Path = ROOT / "docs" / "images") -> None:
    if not loader.available():
        raise SystemExit(f"the picture of `verify` shows both engines, but {NO_FORTRAN}")
    write_atomically(folder / "verify.svg", verify_svg())
    write_atomically(folder / "ellipses.png", ellipses_png())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))
