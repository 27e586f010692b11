"""Repeated pointings: their means and their precision (NOS 57, equations 1 to 32)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from ..diagnostics.findings import (
    ENOUGH_DF,
    FALSE_ALARM_RATE,
    Finding,
    GroupedModel,
    find_blunders,
    rounding_sd,
)
from ..diagnostics.kinds import WarningKind
from ..errors import DesignError
from ..layout import (
    Floats,
    Indices,
    Label,
    checked_coordinates,
    group_means,
    group_moments,
    group_sums,
    natural_order,
    numbered,
    on_one_line,
    ratio_or_nan,
)
from ..wording import short_list

Pointing: TypeAlias = tuple[Label, Label, Label, float, float]  # Operator, case, point, x, y.
FINEST = 1e-3  # Micrometres. No scatter counts as less.
_LEEWAY = 1.5  # Some intersections are harder to point on than others, as NOS 57's Figure 7 shows.


@dataclass(frozen=True)
class PointingPrecision:
    """Sums for groups of pointings, a row to a group. A statistic is NaN where nothing was repeated."""

    count: Floats
    df: Floats
    products: Floats  # 2 by 2, about the mean of each point in each case.
    mean_squares: Floats  # x and y: each mean's sum of squares over its number of pointings.

    def pooled(self, group: Indices | None = None) -> "PointingPrecision":
        """Return the sums merged by group, or all into one (13, 25, 28).

        Each mean has already cost a degree of freedom.
        """
        group = np.zeros(len(self.df), np.intp) if group is None else group
        return PointingPrecision(
            *(group_sums(part, group) for part in (self.count, self.df, self.products, self.mean_squares))
        )

    @property
    def covariance(self) -> Floats:
        """The covariance matrix of a single pointing (2, 6, 23, 26, 31)."""
        return ratio_or_nan(self.products, self.df[:, None, None])

    @property
    def sd(self) -> Floats:
        """The standard deviations of a single pointing: x, y and the point (2, 3)."""
        return with_point(np.diagonal(self.covariance, axis1=1, axis2=2))

    @property
    def sd_mean(self) -> Floats:
        """The standard deviations of a mean of pointings: x, y and the point (4, 5, 22, 30)."""
        return with_point(ratio_or_nan(self.mean_squares, self.df[:, None]))

    @property
    def correlation(self) -> Floats:
        """The correlation of x and y in a single pointing (7, 24, 27, 32)."""
        sd = self.sd
        return np.clip(ratio_or_nan(self.covariance[:, 0, 1], sd[:, 0] * sd[:, 1]), -1, 1)


def with_point(variances: Floats) -> Floats:
    """Return the standard deviations of x, of y and of the point, whose variance is the mean of the two."""
    point = (variances[..., :1] + variances[..., 1:]) / 2
    return np.asarray(np.sqrt(np.concatenate([variances, point], axis=-1)))


class CaseNaming(NamedTuple):
    """How messages name a case."""

    name: Callable[[Label, Label], str]  # Takes the operator and the case.
    preposition: str  # Joins a point to its case, as in "point 3 of ...".
    longest: int | None = None  # In a list of cases, each name is cut to this many characters.


BY_LABELS = CaseNaming("operator {} case {}".format, "of", longest=60)


@dataclass(frozen=True)
class Observations:
    """The mean of each point in each case (1): a row each, sorted by case and then by point."""

    cases: list[tuple[Label, Label]]  # Operator and case, in order of appearance.
    points: list[Label]
    case: Indices
    point: Indices
    xy: Floats
    precision: PointingPrecision
    notices: list[str]
    findings: tuple[Finding, ...] = ()
    readings: Floats = field(default_factory=lambda: np.empty((0, 2)))  # Each pointing, as given.
    row: Indices = field(default_factory=lambda: np.empty(0, np.intp))  # The observation that it is in.
    floor: float = FINEST  # The scatter that their rounding alone gives.
    naming: CaseNaming = BY_LABELS

    @property
    def case_rows(self) -> list[slice]:
        """The rows of each case."""
        ends = np.cumsum(np.bincount(self.case)).tolist()
        return [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]

    def name_cases(self, chosen: Iterable[int]) -> str:
        """Return the names of the cases with these indices, for a message."""
        return short_list([self.naming.name(*self.cases[index]) for index in chosen], 6, self.naming.longest)

    def name_row(self, row: int) -> str:
        """Return the name of an observation, for a message."""
        case_name = self.naming.name(*self.cases[self.case[row]])
        return f"point {self.points[self.point[row]]} {self.naming.preposition} {case_name}"

    def suspects(self, row: int) -> tuple[int, ...]:
        """Return the pointings behind a wrong observation: the one that stands far apart, or else all."""
        pointings = np.flatnonzero(self.row == row)
        if len(pointings) > 2:
            distances = np.hypot(*(self.readings[pointings] - np.median(self.readings[pointings], axis=0)).T)
            if distances.max() > 10 * max(np.sort(distances)[-2], 4 * self.floor):
                return (int(pointings[distances.argmax()]),)
        return tuple(pointings.tolist())

    def first_of(self, case: int) -> tuple[int, ...]:
        """Return the first pointing of a case, as the `rows` of a finding or an error."""
        return tuple(np.flatnonzero(self.case[self.row] == case)[:1].tolist())

    def require_area(self, xy: Floats) -> None:
        """Raise DesignError if a case's points lie on a line, which shows neither hand nor squareness."""
        if (flat := np.flatnonzero(on_one_line(xy, self.case))).size:
            raise DesignError(
                f"{self.name_cases(flat.tolist())}: a case needs three points that are not on one line"
            )


def observe(pointings: Iterable[Pointing], naming: CaseNaming = BY_LABELS) -> Observations:
    """Reduce pointings, in any order, to one observation of each point in each case."""
    rows = list(pointings)
    if not rows:
        raise DesignError("there are no pointings")
    cases, case = numbered((row[0], row[1]) for row in rows)
    points = natural_order(row[2] for row in rows)
    place = {label: index for index, label in enumerate(points)}
    point = np.array([place[row[2]] for row in rows])
    xy = checked_coordinates([row[3:] for row in rows])

    keys, first, group = np.unique(case * len(points) + point, return_index=True, return_inverse=True)
    # Working from each point's first pointing makes the scatter of equal pointings exactly zero.
    offsets = xy - xy[first][group]
    mean_offset = group_means(offsets, group)
    count = np.bincount(group).astype(np.float64)
    products = group_moments(offsets, offsets, group)
    squares = np.diagonal(products, axis1=1, axis2=2)
    precision = PointingPrecision(count, count - 1, products, squares / count[:, None])
    floor = max(FINEST, rounding_sd(xy), *(rounding_sd(xy / unit) * unit for unit in (10.0, 2.54)))
    case, point = np.divmod(keys, len(points))
    observed = Observations(
        cases, points, case, point, xy[first] + mean_offset, precision, [], (), xy, group, floor, naming
    )
    findings = tuple(_stray_pointings(observed, offsets - mean_offset[group]))
    return replace(observed, notices=[finding.message for finding in findings], findings=findings)


def _stray_pointings(observed: Observations, deviations: Floats) -> Iterable[Finding]:
    """Yield a finding for each pointing that is too far from its point's mean.

    `deviations` has each pointing less that mean. Operators differ, and so do the two axes, so each
    operator's x and y are tested apart, provided that every operator has repeated enough pointings.
    """
    _, operator_of_case = numbered(name for name, _ in observed.cases)
    operator = operator_of_case[observed.case]
    df_by_operator = np.bincount(operator, observed.precision.df)
    test_apart = df_by_operator[df_by_operator > 0].min(initial=np.inf) >= ENOUGH_DF

    # From here on, arrays have an element for each coordinate of each pointing.
    pointing, axis = np.divmod(np.arange(deviations.size), 2)
    row = observed.row[pointing]
    is_repeated = observed.precision.df[row] > 0
    batch = 2 * operator[row] + axis if test_apart else np.zeros_like(axis)
    batches = np.unique(batch[is_repeated])
    suspects: dict[int, tuple[int, ...]] = {}
    for batch_number in batches:
        members = np.flatnonzero(is_repeated & (batch == batch_number))
        mean_index = np.unique(2 * row[members] + axis[members], return_inverse=True)[1]
        residuals = GroupedModel(mean_index, np.ones((len(members), 1))).residuals(
            deviations.ravel()[members]
        )
        for blunder in find_blunders(residuals, observed.floor, FALSE_ALARM_RATE / len(batches), _LEEWAY):
            candidates = tuple(sorted(pointing[members[list(blunder.candidates)]].tolist()))
            suspects[candidates[0]] = candidates
    for first, candidates in suspects.items():
        message = (
            f"a pointing on {observed.name_row(observed.row[first])} is "
            f"{np.hypot(*deviations[first]):.3f} um from that point's mean; it was kept, but may be a blunder"
        )
        yield Finding(WarningKind.BLUNDER, message, candidates)
