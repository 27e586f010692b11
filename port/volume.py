"""A volume and its uncertainty from a tank's calibration (CUDS, equations 24 to 27)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from .layout import Floats


@dataclass(frozen=True)
class SectionLine:
    """The calibration of one section, from one run or from their average."""

    alpha: float
    beta: float
    alpha_variance: float
    covariance: float
    beta_variance: float
    residual_variance: float
    df: float


@dataclass(frozen=True)
class Volumes:
    """Volumes and their errors.

    `uncertainty` is NaN where a variance is negative, as it can be if a section starts below zero.
    """

    volume: Floats
    systematic_variance: Floats
    random_variance: Floats
    uncertainty: Floats


def student_t(df: float, confidence: float) -> float:
    """Return the two-sided point of Student's t for an interval with the probability `confidence`."""
    return float(stdtrit(df, (1 + confidence) / 2))


def volumes(readings: ArrayLike, line: SectionLine, confidence: float = 0.95) -> Volumes:
    """Return the volume and its uncertainty at each reading."""
    x = np.asarray(readings, dtype=np.float64)
    systematic = line.alpha_variance + 2 * x * line.covariance + x**2 * line.beta_variance  # (25)
    random = x * line.residual_variance  # (26)
    total = np.where((systematic >= 0) & (random >= 0), systematic + random, np.nan)
    uncertainty = student_t(line.df, confidence) * np.sqrt(total)  # (27)
    return Volumes(line.alpha + line.beta * x, systematic, random, uncertainty)  # (24)
