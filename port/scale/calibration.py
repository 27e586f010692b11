"""Calibrates a linear scale by the method of Hansen and Pérard (Thwaite and Leslie, 1962)."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, chain

import numpy as np
from numpy.typing import ArrayLike

from ..diagnostics.copies import COPY_ADVICE, cannot_repeat_by_chance, find_copies
from ..diagnostics.findings import (
    FALSE_ALARM_RATE,
    Blunder,
    Finding,
    FitResiduals,
    find_blunders,
    noisiest_group,
    rounding_sd,
    variance_without,
)
from ..diagnostics.kinds import WarningKind
from ..display import DisplayedAsText, summary_text
from ..errors import DesignError
from ..layout import Floats
from ..wording import short_list
from .equations import Equations, Solution, format_position
from .series import Series, make_series
from .wrong_divisions import DivisionMisfit, MainDivisions, division_misfit

SAME_POSITION = 0.51e-4  # A position given to four decimals finds its graduation.
# Calibrations differ in care, and a scale may be long or short, but not by these factors: a unit does that.
_NOISY_RATIO = 10
_IMPLAUSIBLE_END_RATIO = 20


@dataclass(frozen=True, eq=False)
class ScaleFit:
    """One simple or cross calibration. Those that were solved together share `variance` and `df`."""

    divisions: tuple[int, int] | None  # None for the simple calibration.
    size: int  # n or m
    variance: float  # s^2 of one comparison; NaN if `df` is 0.
    df: int
    separations: dict[int, float]  # By j - i.
    residuals: Floats  # In the order of the comparisons.


@dataclass(frozen=True)
class ScaleInterval:
    """The length from `start` to `end` is `nominal` main divisions plus `deviation`."""

    start: float
    end: float
    nominal: float
    deviation: float
    sd: float


@dataclass(frozen=True, eq=False)
class ScaleCalibration(DisplayedAsText):
    """Every graduation in order, both ends included. Positions are in main divisions."""

    positions: Floats
    deviations: Floats
    covariance: Floats
    fits: tuple[ScaleFit, ...]  # The simple calibration, then the cross calibrations as given.
    notices: tuple[str, ...]
    # The assumptions that fail. Their rows count through the comparisons of all fits in turn.
    findings: tuple[Finding, ...] = ()

    @property
    def sd(self) -> Floats:
        """The standard deviation of each graduation's deviation."""
        return np.sqrt(np.maximum(self.covariance.diagonal(), 0.0))

    def interval(self, start: float, end: float) -> ScaleInterval:
        """Return the length between two graduations, with section II's variance of a difference."""
        p, q = self._index(start), self._index(end)
        variance = self.covariance[p, p] + self.covariance[q, q] - 2 * self.covariance[p, q]
        return ScaleInterval(
            float(self.positions[p]),
            float(self.positions[q]),
            float(self.positions[q] - self.positions[p]),
            float(self.deviations[q] - self.deviations[p]),
            float(np.sqrt(np.maximum(variance, 0.0))),
        )

    def _index(self, position: float) -> int:
        """Return the index of the graduation at a position, and raise DesignError if none is there."""
        distance = abs(self.positions - float(position))
        nearest = np.argsort(distance, kind="stable")[:2]
        if not distance[nearest[0]] <= SAME_POSITION:
            near = " and ".join(map(format_position, self.positions[np.sort(nearest)]))
            raise DesignError(f"no graduation is calibrated at {float(position):g}; the nearest are {near}")
        return int(nearest[0])

    def _displayed_text(self) -> str:
        """Return the main results and the warnings, for IPython and notebooks."""
        lines = [
            f"Linear scale with {len(self.positions)} graduations (.positions).",
            f"Deviations: {short_list([f'{value:.6g}' for value in self.deviations])} (.deviations).",
            f"Their standard deviations: {short_list([f'{value:.3g}' for value in self.sd])} (.sd).",
        ]
        return summary_text(lines, self.findings, self.notices)


def calibrate_scale(
    comparisons: ArrayLike,
    end: float,
    *,
    end_variance: float = 0.0,
    start: float = 0.0,
    start_variance: float = 0.0,
    ends_covariance: float = 0.0,
    cross: Iterable[tuple[int, int, ArrayLike]] = (),
) -> ScaleCalibration:
    """Calibrate a scale from rows of (i, j, b) and the deviations of its first and last graduations.

    Each of `cross` is (K, L, rows): a cross calibration of the main divisions that start at graduations
    K and L, with i along K and j along L. Raises `DesignError` if the comparisons cannot be solved.
    """
    series = [make_series(comparisons), *(make_series(rows, (a, b)) for a, b, rows in cross)]
    return solve_scale(series, (start, end), (start_variance, end_variance), ends_covariance)


def solve_scale(
    series: Sequence[Series], ends: tuple[float, float], variances: tuple[float, float], covariance: float
) -> ScaleCalibration:
    """Do the work of `calibrate_scale` for checked series, of which the first is the simple calibration."""
    simple, *crosses = series
    _check_ends(ends, variances, covariance)
    _check_divisions(crosses, simple.size)
    positions = [Fraction(0), Fraction(simple.size)]
    deviations = np.array(ends, dtype=float)
    matrix = np.array([[variances[0], covariance], [covariance, variances[1]]], dtype=float)
    fits: dict[Series, ScaleFit] = {}
    notices: list[str] = []
    findings: list[Finding] = []
    unexplained: list[Finding] = []  # Misfits that no other divisions explain. A wrong unit may.
    groups = [[simple], *_linked(crosses)]
    first_row = dict(zip(series, accumulate((len(member.b) for member in series), initial=0), strict=False))
    for group in groups:
        names = " and ".join(member.name for member in group)
        try:
            with np.errstate(over="raise"):
                equations = Equations(group)
                known = [positions.index(position) for position in equations.known]
                solution = equations.solve(deviations[known])
                matrix = _extend(matrix, known, solution, equations.separations)
        except FloatingPointError as error:
            raise DesignError(f"{names}: the values are too large to square; use a larger unit") from error
        except MemoryError as error:
            raise DesignError(
                f"{names}: there is not enough memory for the covariance of so many graduations"
            ) from error
        positions += equations.unknown
        deviations = np.concatenate([deviations, solution.estimates[equations.separations :]])
        fits.update(zip(group, _fits(equations, solution), strict=True))
        notices += _notices(group, names, solution.df)
        fit = equations.residuals(solution)
        limit = FALSE_ALARM_RATE / len(groups)
        blunders = find_blunders(fit, rounding_sd(equations.b), limit)
        if simple in group:
            order = sorted(range(len(positions)), key=positions.__getitem__)
            main = MainDivisions(deviations[order], matrix[np.ix_(order, order)], solution.variance)
        elif worst := _worst_division_misfit(equations, fit, main, limit):
            member, misfit = worst
            finding = Finding(WarningKind.MISFIT, misfit.message, (first_row[member],))
            # A blunder can mimic wrong divisions. The explanation that leaves less scatter wins.
            if misfit.variance < variance_without(fit, blunders):
                if misfit.has_better_pair:
                    findings.append(finding)
                else:
                    unexplained.append(finding)
                continue
        findings += _blunder_findings(equations, blunders, first_row)
    findings = findings or list(
        _noisy_calibration([(group[0], fits[group[0]]) for group in groups], first_row)
    )
    findings = findings or unexplained
    findings += _copied_cross(crosses, first_row)
    findings += _end_findings(simple, ends, variances)
    order = sorted(range(len(positions)), key=positions.__getitem__)
    matrix = matrix[np.ix_(order, order)]
    return ScaleCalibration(
        np.array(positions, dtype=float)[order],
        deviations[order],
        matrix / 2 + matrix.T / 2,
        tuple(fits[member] for member in series),
        (*notices, *(finding.message for finding in findings)),
        tuple(findings),
    )


def _extend(covariance: Floats, known: list[int], solution: Solution, separations: int) -> Floats:
    """Add the new graduations to the covariance matrix.

    They are x + G X, where x comes from their own comparisons and is independent of the known graduations X.
    That one rule gives every case in section IV's list, and section III's with an uncertain first
    graduation too (SCALE-E1, SCALE-E2).
    """
    gain = solution.gain[separations:]
    shared = gain @ covariance[known]
    among_new = solution.variance * solution.inverse[separations:, separations:] + shared[:, known] @ gain.T
    return np.block([[covariance, shared.T], [shared, among_new]])


def _linked(crosses: Sequence[Series]) -> list[list[Series]]:
    """Return the cross calibrations in groups. Those that share a main division are solved together."""
    groups: list[list[Series]] = []
    for cross in crosses:
        divisions = set(cross.divisions or ())
        joined = [group for group in groups if any(divisions & set(other.divisions or ()) for other in group)]
        groups = [group for group in groups if group not in joined]
        groups.append([*chain.from_iterable(joined), cross])
    return groups


def _fits(equations: Equations, solution: Solution) -> Iterator[ScaleFit]:
    """Yield each series' part of a joint solution."""
    row = column = 0
    for series, spans in zip(equations.series, equations.spans, strict=True):
        values = solution.estimates[column : column + len(spans)]
        separations = dict(zip(spans.tolist(), values.tolist(), strict=True))
        residuals = solution.residuals[row : row + len(series.b)]
        yield ScaleFit(series.divisions, series.size, solution.variance, solution.df, separations, residuals)
        row, column = row + len(series.b), column + len(spans)


def _notices(group: Sequence[Series], names: str, df: int) -> Iterator[str]:
    """Yield notices about a group of series that was solved with `df` degrees of freedom."""
    for series in group:
        if gap := series.missing():
            yield f"{series.name}: solved without the comparisons (i/j) {gap}"
        _, first, counts = np.unique(series.j - series.i, return_index=True, return_counts=True)
        if alone := [f"{series.i[row]}/{series.j[row]}" for row in first[counts == 1]]:
            yield (
                f"{series.name}: a comparison that is alone at its separation says nothing about the scale: "
                + short_list(alone)
            )
    if len(group) > 1:
        yield f"{names} share a main division, and are solved together with one variance"
    if not df:
        yield (
            f"{names}: there are no degrees of freedom to estimate the variance, "
            "so the standard deviations that depend on it are unknown"
        )


def _worst_division_misfit(
    equations: Equations, fit: FitResiduals, main: MainDivisions, limit: float
) -> tuple[Series, DivisionMisfit] | None:
    """Return the cross calibration in `equations` that disagrees most with the main divisions, if any."""
    misfits = []
    floor = rounding_sd(equations.b)
    for cross in equations.series:
        assert cross.divisions
        at_end = np.concatenate([(other.j == other.size) & (other is cross) for other in equations.series])
        if misfit := division_misfit(
            cross.divisions, at_end, fit, main, floor, limit / len(equations.series)
        ):
            misfits.append((cross, misfit))
    return min(misfits, key=lambda pair: pair[1].variance, default=None)


def _copied_cross(crosses: Sequence[Series], first_row: dict[Series, int]) -> Iterator[Finding]:
    """Yield a finding for each cross calibration that repeats another, unless all its readings are alike."""
    if len(crosses) < 2:
        return
    rows = np.vstack([np.column_stack([cross.i, cross.j, cross.b]) for cross in crosses])
    group = np.repeat(np.arange(len(crosses)), [len(cross.b) for cross in crosses])
    for copy in find_copies(rows, group):
        cross = crosses[copy.group]
        if cannot_repeat_by_chance(float(cross.b.std()), rounding_sd(cross.b), len(cross.b) - 1):
            message = f"these are exactly the comparisons of {crosses[copy.original].name}; {COPY_ADVICE}"
            yield Finding(WarningKind.COPIED, message, (first_row[cross],))


def _blunder_findings(
    equations: Equations, blunders: list[Blunder], first_row: dict[Series, int]
) -> Iterator[Finding]:
    """Yield a finding for each blunder among the comparisons. `first_row` says where each series starts."""
    if not blunders:
        return
    places = [(series, row) for series in equations.series for row in range(len(series.b))]
    for blunder in blunders:
        candidates = [places[index] for index in blunder.candidates]
        series, _ = candidates[0]
        rows = [row for other, row in candidates if other is series]
        names = " or ".join(f"{series.i[row]}/{series.j[row]}" for row in rows)
        message = (
            f"comparison {names} is {abs(blunder.size):.4g} from what the others give; "
            "it was kept, but may be a blunder"
        )
        yield Finding(WarningKind.BLUNDER, message, tuple(first_row[series] + row for row in rows))


def _noisy_calibration(
    fits: list[tuple[Series, ScaleFit]], first_row: dict[Series, int]
) -> Iterator[Finding]:
    """Yield a finding if one calibration scatters so much more than the others that its unit is in doubt."""
    df = np.array([fit.df for _, fit in fits], dtype=float)
    squares = np.nan_to_num([fit.variance for _, fit in fits]) * df
    all_scatter = squares.min() > 1e-20 * squares.max()  # Exact data have no scatter to compare.
    if len(fits) < 2 or not all_scatter:
        return
    noisy = noisiest_group(squares, df, 0, _NOISY_RATIO)
    if noisy:
        series, _ = fits[noisy.group]
        message = (
            f"these comparisons scatter {noisy.ratio:.3g} times as much as the other calibrations'; "
            "check that all have one unit"
        )
        if series.divisions:
            message += ", and that these are of the divisions {}:{}".format(*series.divisions)
        yield Finding(WarningKind.IMPLAUSIBLE, message, (first_row[series],))


def _end_findings(
    simple: Series, ends: tuple[float, float], variances: tuple[float, float]
) -> Iterator[Finding]:
    """Yield a finding for a value of the ends that is far larger than the comparisons would suggest."""
    largest = float(abs(simple.b).max())
    sizes = {
        "the last graduation less the first": abs(ends[1] - ends[0]),
        "the standard deviation of an end": math.sqrt(max(variances)),
    }
    for what, size in sizes.items():
        if size > _IMPLAUSIBLE_END_RATIO * simple.size * largest > 0:
            fault = f"{what} is {size:.4g}, though no comparison is larger than {largest:.4g}"
            yield Finding(WarningKind.IMPLAUSIBLE, f"{fault}; check that it is in the unit of b")


def _check_ends(ends: tuple[float, float], variances: tuple[float, float], covariance: float) -> None:
    """Raise DesignError if the ends' deviations, variances or covariance are impossible."""
    if not all(map(math.isfinite, (*ends, *variances, covariance))) or min(variances) < 0:
        raise DesignError("the first and last graduations need finite values, and variances of at least 0")
    limit = math.sqrt(variances[0]) * math.sqrt(variances[1])
    if abs(covariance) > limit and not math.isclose(abs(covariance), limit):
        raise DesignError(
            f"the covariance of the first and last graduations, {covariance:g}, is impossible: "
            f"their variances allow at most {limit:g} either way"
        )


def _check_divisions(crosses: Sequence[Series], n: int) -> None:
    """Raise DesignError unless each cross calibration is of two of the scale's `n` main divisions."""
    for cross in crosses:
        divisions = cross.divisions or ()
        for division in divisions:
            if division not in range(n):
                raise DesignError(
                    f"{cross.name}: no main division starts at graduation {division}; "
                    f"the {n} divisions of this scale start at 0 to {n - 1}"
                )
        if len(set(divisions)) < 2:
            raise DesignError(f"{cross.name}: a cross calibration needs two different main divisions")
