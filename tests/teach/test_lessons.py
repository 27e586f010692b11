"""Every number in bold in an answer is worked out again here, and not by the lesson's own sums."""

import json
import math
import re
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest

import fanfold
from fanfold.harness.teach.site.lessons import lessons

ROOT = Path(__file__).parents[2]
FOLDER, EXAMPLES = ROOT / "docs" / "lessons", ROOT / "examples"
SECOND = math.radians(1 / 3600)
EXERCISE = re.compile(r"^\*\*\d\.\*\* .+?<summary>Answer</summary>(.+?)</details>", re.MULTILINE | re.DOTALL)


def comparators(run):
    job = run("calib", "figure6.deck")["jobs"][0]
    summary, fit = job["summary"], job["cases"][0]["linear"]
    assert summary["grid_error"] == 0
    figure30_scale, figure30_alpha = -4.78, 10.21
    return [summary["random_error"]], [
        abs(fit["scale_x_ppm"] - figure30_scale) / fit["sd_scale_x_ppm"],
        abs(fit["alpha"] - figure30_alpha * SECOND) / fit["sd_alpha"],
    ]


def tanks(run):
    printed, mended = (
        next(
            each
            for each in run("cuds", "figure9.deck", *options)["runs"][0]["x_sections"][0]["calculations"]
            if (each["first_point"], each["increment"]) == (2, 4)
        )
        for options in ((), ("--corrected", "CUDS-E4"))
    )
    steps = {step["point"]: step["contribution"] for step in printed["points"]}
    assert steps[34] < printed["residual_variance"]
    return [steps[30], 100 * steps[30] / sum(steps.values())], [
        mended[key] for key in ("df", "residual_variance", "beta_variance")
    ]


def linear_scales(_):
    rows = np.loadtxt(EXAMPLES / "scale.csv", delimiter=",", skiprows=1, dtype=int).tolist()

    def sd(noise, end_variance):
        """Readings scaled by `noise` have their residuals scaled by it."""
        scaled = [(i, j, b * noise) for i, j, b in rows]
        return fanfold.calibrate_scale(scaled, end=221, end_variance=end_variance).sd

    exact = sd(1, 0)
    assert exact[1] == pytest.approx(exact[3])
    return [exact[2], exact[1]], [sd(0, 117)[2] ** 2, exact[2] ** 2, sd(1, 117 / 4)[2], sd(0.5, 117)[2]]


def coordinate_transfer(run):
    sets = {each["set"]: each for each in run("combine", "combine.csv")["sets"]}
    # Four errors that are exactly uncorrelated: each set's own, and one that the transfers share.
    raw = np.random.default_rng(53).normal(size=(5000, 4))
    mann, psk, own, shared = np.linalg.qr(raw - raw.mean(axis=0))[0].T * math.sqrt(len(raw))

    def third_variance(common):
        errors = {"a": mann + common * shared, "b": psk + common * shared, "c": own}
        given = {name: {k: (1e3 * k + e, e) for k, e in enumerate(each)} for name, each in errors.items()}
        return fanfold.combine_sets(given).accuracy.set_variances[2]

    left = sets["trilateration"]["variance"] - (third_variance(0.3) - third_variance(0))
    return [sets["PSK"]["variance"], math.sqrt(sets["PSK"]["variance"]), 100 * sets["PSK"]["weight"]], [
        left,
        math.sqrt(left),
    ]


def reference_plates(run):
    long, short = (run("plate", "plate-synthetic.csv", "--origin", p, "--axis", p + 1) for p in (1, 3))
    assert (short["sigma"], short["alpha"]) == pytest.approx((long["sigma"], long["alpha"]))

    def read(turns):
        """A square on a machine that is 2 seconds out, by the report's model."""
        corners = np.array([0, 1, 1j, 1 + 1j]) * 1j**turns
        return corners.real + corners.imag * (math.tan(2 * SECOND) + 1j / math.cos(2 * SECOND))

    angles = [np.angle(read(turns)[2] / read(turns)[1]) / SECOND for turns in range(3)]
    opposite = np.concatenate([read(turns) for turns in (0, 2, 0, 2)])
    with pytest.raises(fanfold.DesignError, match="alpha"):
        fanfold.calibrate_plate(np.repeat(range(4), 4), np.tile(range(4), 4), opposite.real, opposite.imag)
    return [
        short["sigma"],
        short["alpha"] / SECOND,
        *(each["points"][5]["sd_y"] for each in (long, short)),
    ], [
        angles[1] - angles[0],
        angles[2] - angles[0],
    ]


@pytest.mark.parametrize("name", [lesson.name for lesson in lessons()])
def test_both_answers_are_right(cli, name):
    def run(command, file, *options):
        return json.loads(cli("run", command, EXAMPLES / file, *options, "--json").stdout)

    answers = EXERCISE.findall((FOLDER / f"{name}.md").read_text(encoding="utf-8"))
    assert len(answers) == 2
    for answer, values in zip(answers, globals()[name.replace("-", "_")](run), strict=True):
        for shown, value in zip(map(Decimal, re.findall(r"\*\*(.+?)\*\*", answer)), values, strict=True):
            assert Decimal(value).quantize(shown) == shown


def test_the_list_has_every_lesson_and_each_shows_its_picture():
    names = {lesson.name for lesson in lessons()}
    assert names == {file.stem for file in FOLDER.glob("*.md")} - {"README"}
    for name in names:
        assert re.search(
            rf"!\[.{{40,}}\]\({name}\.svg\)", (FOLDER / f"{name}.md").read_text(encoding="utf-8")
        )


def test_the_pictures_say_what_the_tool_draws(tmp_path, monkeypatch):
    """Their words, since another matplotlib may move a line or choose other ticks."""

    def words(file):
        texts = (each.text for each in fromstring(file.read_bytes()).iterfind(".//{*}text"))
        return [text for text in texts if re.search("[a-z]", text or "")]

    monkeypatch.syspath_prepend(ROOT)
    from tools.lesson_pictures import main

    main(tmp_path)
    for lesson in lessons():
        assert words(tmp_path / f"{lesson.name}.svg") == words(FOLDER / f"{lesson.name}.svg") != []


@pytest.mark.parametrize(("name", "program"), [("tanks", "cuds"), ("comparators", "calib")])
def test_an_experiment_gives_the_numbers_that_it_promises(cli, tmp_path, name, program):
    lesson = (FOLDER / f"{name}.md").read_text(encoding="utf-8")
    experiment = " ".join(lesson.partition("## An experiment")[2].partition("\n## ")[0].split())
    example, card = re.search(r"example=([\w.-]+)&card=(\d+)", experiment).groups()
    cards = (EXAMPLES / example).read_text().splitlines(keepends=True)
    cards[int(card) - 1] = cards[int(card) - 1].replace(
        *re.search(r"`(\d+)` to `(\d+)`", experiment).groups()
    )
    (tmp_path / example).write_text("".join(cards))
    before, after = (
        set(cli("run", program, folder / example).stdout.split()) for folder in (EXAMPLES, tmp_path)
    )
    changes = re.findall(r"from 0?([\d.]+\d) to 0?([\d.]+\d)", experiment)
    assert changes
    for old, new in changes:
        assert old in before
        assert new in after
        assert old not in after or new not in before
