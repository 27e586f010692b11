"""Whole rewrites of comparator and transfer, from `{json}` to the result. They share no code with ours.

Points are complex numbers. The cases are adjusted all at once by Gauss-Newton, where we take a weighted mean,
and the polynomials come from normal equations in metres, which lose the digits that ours keep.
"""

from collections import defaultdict

import numpy as np
from method_peers import mean_of, natural


def pair(z):
    return [z.real, z.imag]


def swapped(z):
    return 1j * np.conj(z)


class Pointings:
    def __init__(self, rows):
        groups = defaultdict(list)
        for row in rows:
            groups[(row["operator"], row["case"]), row["point"]].append((row["x"], row["y"]))
        self.cases = list(dict.fromkeys(case for case, _ in groups))
        self.points = natural(point for _, point in groups)
        self.xy = np.full((len(self.cases), len(self.points)), complex(np.nan, np.nan))
        self.count, self.products = np.zeros(self.xy.shape, int), np.zeros((*self.xy.shape, 2, 2))
        for (case, point), read in groups.items():
            at, mean = (self.cases.index(case), self.points.index(point)), np.mean(read, axis=0)
            self.xy[at], self.count[at], self.products[at] = (
                complex(*mean),
                len(read),
                (read - mean).T @ (read - mean),
            )
        self.seen = self.count > 0

    def pooled(self, *where):
        count, products = self.count[where], self.products[where]
        count, products = count[count > 0], products[count > 0]
        df = sum(count - 1)
        if not df:
            deviations = [f"{name}_{axis}" for name in ("sd", "sd_mean") for axis in ("x", "y", "point")]
            return {"count": sum(count), "df": 0} | dict.fromkeys([*deviations, "covariance", "correlation"])
        covariance = products.sum(axis=0) / df
        found = {"count": sum(count), "df": df, "covariance": covariance}
        for name, matrix in (("sd", covariance), ("sd_mean", np.tensordot(1 / count, products, 1) / df)):
            x, y = matrix.diagonal()
            found |= {f"{name}_x": x**0.5, f"{name}_y": y**0.5, f"{name}_point": ((x + y) / 2) ** 0.5}
        both = found["sd_x"] * found["sd_y"]
        return found | {"correlation": covariance[0, 1] / both if both else None}

    def common(self):
        operators = []
        for name in dict.fromkeys(operator for operator, _ in self.cases):
            own = [k for k, (operator, _) in enumerate(self.cases) if operator == name]
            points = [
                {"point": point, "pointing": self.pooled(own, i)}
                for i, point in enumerate(self.points)
                if self.seen[own, i].any()
            ]
            operators.append({"operator": name, "pointing": self.pooled(own), "points": points})
        return {"pointing": self.pooled(...), "operators": operators}

    def case(self, k):
        return {"operator": self.cases[k][0], "case": self.cases[k][1], "pointing": self.pooled(k)}


def helmert(source, target):
    """The turn and scale as one factor, and the source about its middle."""
    both = ~np.isnan(source * target)
    centred = source - source[both].mean()
    factor = np.vdot(centred[both], target[both]) / np.vdot(centred[both], centred[both])
    return factor, centred, target[both].mean()


def onto(source, target, scaled=False):
    factor, centred, middle = helmert(source, target)
    return centred * (factor if scaled else factor / abs(factor)) + middle


def is_mirrored(source, target):
    return bool(abs(helmert(swapped(source), target)[0]) > abs(helmert(source, target)[0]))


def adjust(grids, readings):
    """Two scales and alpha for all these cases, and a turn and a shift for each."""

    def model(p):
        fitted = []
        for grid, (theta, x0, y0) in zip(grids, p[3:].reshape(-1, 3), strict=True):
            x = grid.real * np.cos(theta) - grid.imag * np.sin(theta)
            y = (grid.real * np.sin(theta) + grid.imag * np.cos(theta)) / np.cos(p[2])
            fitted += [(x - y * np.sin(p[2])) / p[0] + x0, y / p[1] + y0]
        return np.concatenate(fitted)

    turns = [np.angle(helmert(grid, xy)[0]) for grid, xy in zip(grids, readings, strict=True)]
    p = np.array([1, 1, 0, *(value for turn in turns for value in (turn, 0, 0))], float)
    observed = np.concatenate([part for xy in readings for part in pair(xy)])
    for _ in range(3):
        design = np.column_stack([model(p + 1e-30j * step).imag * 1e30 for step in np.eye(len(p))])
        cofactors = np.linalg.inv(design.T @ design)
        p = p + cofactors @ design.T @ (observed - model(p))
    left = model(p) - observed
    df = len(left) - len(p)
    fit = {"sigma": np.sqrt(left @ left / df), "df": df, "covariance": left @ left / df * cofactors[:3, :3]}
    return dict(zip(("scale_x", "scale_y", "alpha"), p, strict=False)), fit, p[3], left


def squared(xy, linear):
    x, y = xy.real * linear["scale_x"], xy.imag * linear["scale_y"]
    return x + y * np.sin(linear["alpha"]) + 1j * y * np.cos(linear["alpha"])


def powers(xy):
    x, y = xy.real / 1e6, xy.imag / 1e6
    return np.stack([x**4, y**4, x**3, y**3, x**2, y**2, x, y, np.ones_like(x)], axis=-1)


def polynomials(xy, residuals):
    design, freedom = powers(xy), 2 * (len(xy) - 9)
    if freedom <= 0:
        return None, None
    inverse = np.linalg.inv(design.T @ design)
    coefficients = np.linalg.solve(design.T @ design, design.T @ residuals / 1e6)
    sigma = np.sqrt(sum(abs(design @ coefficients * 1e6 - residuals) ** 2) / freedom)
    return coefficients, {"sigma": sigma, "df": freedom, "covariance": (sigma / 1e6) ** 2 * inverse}


def grid_errors(on_grid):
    counts = (~np.isnan(on_grid)).sum(axis=0)
    mean, total = np.nanmean(on_grid, axis=0), counts.sum()
    names = [f"{name}{axis}" for name in ("variance", "random_variance") for axis in ("_x", "_y", "")]
    if total == len(counts):
        return mean, dict.fromkeys(names)
    per_point = (total - counts @ counts / total) / (len(counts) - 1)
    within = np.array([np.nansum(part**2) for part in pair(on_grid - mean)]) / (total - len(counts))
    between = np.array([counts @ part**2 for part in pair(mean)]) / (len(counts) - 1)
    values = [
        v for both in ((between - within) / per_point, within / per_point) for v in (*both, both.mean())
    ]
    return mean, dict(zip(names, values, strict=True))


def layout(rows, points):
    given = {row["point"]: complex(row["x"], row["y"]) for row in rows}
    return np.array([given.get(point, np.nan) for point in points])


def comparator(given):
    read = Pointings(given["rows"])
    xy, seen, grid = read.xy, read.seen, layout(given["grid"], read.points)
    hands = [is_mirrored(grid, case) for case in xy]
    grids = [swapped(grid) if hand else grid for hand in hands]

    def free(xy):
        residuals = np.array([onto(own, case) - case for own, case in zip(grids, xy, strict=True)])
        turns = [helmert(own, case)[0] for own, case in zip(grids, xy, strict=True)]
        back = [v * np.conj(turn) / abs(turn) for v, turn in zip(residuals, turns, strict=True)]
        on_grid = np.array([swapped(v) if hand else v for v, hand in zip(back, hands, strict=True)])
        return residuals, *grid_errors(on_grid)

    measured = [[values[own] for values, own in zip(side, seen, strict=True)] for side in (grids, xy)]
    linear, fit, *_ = adjust(*measured)
    square = squared(xy, linear)
    before, (after, _, linear_grid) = free(xy)[0], free(square)
    coefficients, curve = polynomials(square[seen], after[seen])
    final, errors, final_grid = free(square + powers(square) @ coefficients * 1e6 if curve else square)

    cases = []
    for k, (own_grid, own_xy) in enumerate(zip(*measured, strict=True)):
        own, own_fit, rotation, left = adjust([own_grid], [own_xy])
        left = left[: len(own_xy)] + 1j * left[len(own_xy) :]
        terms, own_curve = polynomials(squared(own_xy, own), left)
        points = [
            {"point": read.points[i], "x": xy[k, i].real, "y": xy[k, i].imag, "count": read.count[k, i]}
            | {"covariance": read.pooled([k], i)["covariance"]}
            | {"residuals": {"before": pair(before[k, i]), "case": pair(v)}
               | {"linear": pair(after[k, i]), "final": pair(final[k, i])}}
            for i, v in zip(np.flatnonzero(seen[k]), left, strict=True)
        ]  # fmt: skip
        own_curve = own_curve and {
            "x": terms.real,
            "y": terms.imag,
            "sigma": own_curve["sigma"],
            "df": own_curve["df"],
        }
        cases.append(
            read.case(k) | own | own_fit
            | {"left_handed": hands[k], "rotation": rotation, "polynomial": own_curve, "points": points}
        )  # fmt: skip

    def is_balanced(i):
        turns = [
            (case["left_handed"], case["rotation"])
            for case, has in zip(cases, seen[:, i], strict=True)
            if has
        ]
        quarters = [(hand, round((turn - turns[0][1]) / (np.pi / 2)) % 4) for hand, turn in turns]
        return all(quarters.count((hand, q)) == quarters.count((hand, 0)) for hand in hands for q in range(4))

    total = np.nansum(abs(before) ** 2) / (2 * seen.sum() - 3 * len(xy))
    sd, pointing, rest = (
        given["grid_sd"],
        (sd_mean := read.pooled(...)["sd_mean_point"]) and sd_mean**2,
        (curve or fit)["sigma"] ** 2,
    )
    extent = {axis: [part.min(), part.max()] for axis, part in zip("xy", pair(xy[seen]), strict=True)}
    return read.common() | {
        "calibration": linear
        | {
            "polynomial_x": curve and coefficients.real,
            "polynomial_y": curve and coefficients.imag,
            "range": extent,
        },
        "linear": fit,
        "polynomial": curve,
        "variances": {"total": total, "linear": total - fit["sigma"] ** 2}
        | {"nonlinear": curve and fit["sigma"] ** 2 - rest, "grid": sd and sd**2, "pointing": pointing}
        | {"random": rest - (sd or 0) ** 2 - (pointing or 0)},
        "grid": {"sd": sd, "linear": linear_grid, "final": final_grid},
        "points": [
            {"point": point, "x": grid[i].real, "y": grid[i].imag, "cases": seen[:, i].sum()}
            | {"correction_x": -errors[i].real, "correction_y": -errors[i].imag}
            | {"balanced": is_balanced(i), "pointing": read.pooled(slice(None), i)}
            for i, point in enumerate(read.points)
        ],
        "cases": cases,
    }


def transfer(given):
    master, read = comparator(given | {"rows": given["master"]}), Pointings(given["rows"])
    calibration, seen = master["calibration"], read.seen
    xy = squared(read.xy, calibration)
    if curved := master["polynomial"] and not given["linear"]:
        xy = xy + powers(xy) @ (calibration["polynomial_x"] + 1j * calibration["polynomial_y"]) * 1e6

    frame, shape = "nominal", layout(given["nominal"] or given["grid"], read.points)
    if not given["nominal"]:
        first = swapped(xy[0]) if master["cases"][0]["left_handed"] else xy[0]
        frame = "master"
        if np.isnan(shape).any() or np.nanmax(abs(onto(first, shape) - shape)) > 0.01 * abs(shape).max():
            rays = first[1:] - first[0]
            row = max(rays[abs(np.angle(rays / rays[0])) < 0.01], key=abs)
            frame, shape = "own", (first - first.mean()) * abs(row) / row
    hands = [is_mirrored(shape, case) for case in xy]
    placed = np.array(
        [onto(swapped(case) if hand else case, shape) for case, hand in zip(xy, hands, strict=True)]
    )
    for _ in range(0 if seen.all() else 30):
        placed = np.array([onto(case, onto(np.nanmean(placed, axis=0), shape)) for case in placed])

    def weights_of(variances):
        return np.ones(len(xy)) if given["unweighted"] else np.mean(variances) / np.array(variances)

    pointing_weights = weights_of([read.pooled(k)["sd_point"] ** 2 for k in range(len(xy))])
    provisional = mean_of(read.points, placed, pointing_weights)[0]
    df = 2 * (seen.sum(axis=1) - 1)
    rigid, fitted = (
        np.array([onto(case, provisional, scaled) for case in placed]) for scaled in (False, True)
    )
    unscaled, scaled = (np.nansum(abs(each - provisional) ** 2, axis=1) / df for each in (rigid, fitted))
    weights = weights_of(scaled)
    mean, found = mean_of(read.points, fitted, weights)
    for i, point in enumerate(found["points"]):
        point |= {"cases": seen[:, i].sum(), "provisional": pair(provisional[i])}
        point["nominal"] = pair(shape[i]) if given["nominal"] else None

    def precision(variances):
        sigma = np.sqrt(variances @ df / df.sum())
        return {"sigma": sigma, "sd_sigma": sigma / np.sqrt(2 * df.sum())}

    return found | read.common() | {
        "frame": frame,
        "corrections": "polynomial" if curved else "linear",
        "accuracy": np.hypot(found["pooled"]["sd_point"], given["grid_sd"] or 0),
        "precision": {"unscaled": precision(unscaled), "scaled": precision(scaled)},
        "cases": [
            read.case(k)
            | {"left_handed": hands[k], "pointing_weight": pointing_weights[k], "weight": weights[k]}
            | {"sigma_unscaled": unscaled[k] ** 0.5, "sigma": scaled[k] ** 0.5}
            | {"scale": abs(helmert(placed[k], provisional)[0])}
            | {"points": [{"point": read.points[i], "residual": pair(fitted[k, i] - mean[i])}
                          for i in np.flatnonzero(seen[k])]}
            for k in range(len(xy))
        ],
        "master": master,
    }  # fmt: skip
