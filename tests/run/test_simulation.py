"""`make simulation` runs every scene, and can fail."""

import sys
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))

from tools.simulation.__main__ import SCENES
from tools.simulation.commands import EXPERIMENTS, count_alarms
from tools.simulation.model import Fault, Scene, Trial, smallest_caught, variance_ratios


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.name)
def test_a_scene_is_quiet_when_clean_and_catches_its_faults(scene):
    def warnings(fault):
        random = np.random.RandomState(0)
        return scene.trial(lambda *shape: random.normal(size=shape), fault).warnings

    assert warnings(Fault()) == []
    assert all(kind in warnings(Fault(fault, 40)) for fault, kind in scene.faults.items())


def test_the_figures_of_a_scene_whose_answers_are_known():
    def trial(draw, fault):
        error = draw(1)[0]
        return Trial({"understated": (0.8, error**2)}, ["far"] * bool(error + fault.size > 3))

    scene = Scene("one error", trial, {"shift": "far"})
    assert variance_ratios(scene, 500) == {"understated": pytest.approx(0.8)}
    assert smallest_caught(scene, "shift", 2000) == pytest.approx(3 + 1.2816, rel=0.07)


def test_a_plates_stated_variances_are_the_real_ones():
    ratios = variance_ratios(next(scene for scene in SCENES if "plate" in scene.name), 200)
    # Stated as the mean of an estimate that is quadratic in errors of exactly unit covariance.
    assert list(ratios.values()) == pytest.approx([1] * 5, abs=1e-3)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_clean_data_pass_through_the_commands_quietly(name):
    tally = count_alarms(EXPERIMENTS[name], 1)
    assert (tally.refused, tally.warned, tally.noticed) == (0, 0, 0)


@pytest.mark.parametrize(
    ("new_values", "refused", "warned"),
    [("level\n200\n", 0, 1), ("level (mm)\n9999\n", 1, 1), ("level (mm)\nnone\n1\n,x\n", 1, 1)],
)
def test_what_only_apply_shows_is_counted(new_values, refused, warned):
    def experiment(random):
        arguments = EXPERIMENTS["cuds, 2 runs of 8"](random)
        Path("new.csv").write_text(new_values)
        return arguments

    tally = count_alarms(experiment, 1)
    assert (tally.refused, tally.warned) == (refused, warned)
