"""The frames against what CALIB prints, and against calls with impossible values."""

import io
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from fanfold.harness.calib.microfilm import frames, microfilm
from fanfold.harness.engines.run import ProgramRun
from fanfold.harness.engines.settings import Settings
from fanfold.harness.run.loading import load_deck
from fanfold.harness.subjects import PROGRAMS
from fanfold.port.runtime.film import Drawing


@pytest.fixture(scope="module")
def run():
    deck = load_deck(PROGRAMS["calib"], Path(__file__).parents[2] / "examples" / "figure6.deck", frozenset())
    return ProgramRun(deck, Settings())


def test_an_ellipse_read_against_the_scale_bar_gives_the_printed_deviations(run):
    *_, ellipse, bar = map(np.array, list(frames(run.drawings()))[1].lines)
    combined = PROGRAMS["calib"].result.result_of(run)["jobs"][0]["cases"][0]["pointing"]["combined"]
    micron = np.ptp(bar[:, 0])
    # ELIPS's window is 1.2% narrower in shape than its place on the frame.
    stretch = (0.9 / 0.34) / (1.203 / 0.46)
    half = np.ptp(ellipse, axis=0) / 2 / micron / (1, stretch)
    # Its widest chord spans 1/21 of the major axis's half, so an angle of acos(20/21).
    assert half == pytest.approx(
        (combined["sd_x"], combined["sd_y"]), rel=1 - math.cos(math.acos(20 / 21) / 2)
    )


def test_each_frame_is_named_by_its_heading(run):
    titles = [picture.title for picture in microfilm(run.drawings())]
    assert len(titles) == sum(drawing.name == "PAGEG" for drawing in run.drawings())
    assert titles[1] == "Frame 2: case no 2, pointing precision statistics, pooled"
    assert titles[-1] == "Frame 8: plot of non linear corrections"


def test_the_png_has_ink_wherever_the_svg_has_a_line(run):
    last = microfilm(run.drawings())[-1]
    path = ElementTree.fromstring(last.svg).findall("{*}path")[-1].get("d")
    x, y = np.array([pair.split(",") for pair in path.replace("M", " ").split()], float).astype(int).T
    pixels = np.asarray(Image.open(io.BytesIO(last.png)))
    assert len(x) > 50 and pixels.mean() > 245
    assert all(pixels[j - 1 : j + 2, i - 1 : i + 2].min() < 128 for i, j in zip(x, y, strict=True))


def test_a_value_that_is_no_number_breaks_the_line_and_a_wild_one_leaves_the_frame(run):
    head = run.drawings()[: [drawing.name for drawing in run.drawings()].index("GRIDG") + 1]
    calls = [
        *head,
        Drawing("LINESG", "", (0, 0.1, math.nan, 0.1, 1e300, 0, 0, 0, 0.1, 0.1)),
        Drawing("POINTG", "", (math.inf, 1e300, 0, 0)),
        Drawing("NUMBRG", "", (math.nan, 0, 4, 1)),
        Drawing("PAGEG", "", ()),
    ]
    (frame,) = frames(calls)
    assert [len(line) for line in frame.lines] == [5, 2, 2]
    (picture,) = microfilm(calls)
    assert "nan" not in picture.svg and "inf" not in picture.svg
