"""Whole rewrites of the scale, the plate and combine. They share no code with ours.

The scale is one linear map of all its readings, the plate is solved densely in the report's own parameters,
and combine solves equation 22 as it stands.
"""

import re
from fractions import Fraction

import numpy as np


def natural(labels):
    return sorted(set(labels), key=lambda label: re.sub(r"\d+", lambda n: n[0].zfill(9), str(label)))


def scale(given):
    n = max(row["j"] for row in given["rows"])
    series = [{"divisions": None, "rows": given["rows"]}, *given["cross"]]
    groups = [[0]]
    for k, one in enumerate(series[1:], 1):
        linked = [g for g in groups[1:] if any({*series[i]["divisions"]} & {*one["divisions"]} for i in g)]
        groups = [g for g in groups if g not in linked] + [[*(i for g in linked for i in g), k]]
    # Every estimate is a row of weights on the two ends and all the readings.
    sources = np.array([given["start"], given["end"], *(row["b"] for one in series for row in one["rows"])])
    spread = np.zeros((len(sources), len(sources)))
    shared = given["ends_covariance"]
    spread[:2, :2] = [[given["start_variance"], shared], [shared, given["end_variance"]]]
    unit = np.eye(len(sources))
    weights = {Fraction(0): unit[0], Fraction(n): unit[1]}
    first = np.cumsum([2, *(len(one["rows"]) for one in series)])
    calibrations = {}
    for group in groups:
        equations, at = [], []
        for k in group:
            size = max(max(row["i"], row["j"]) for row in series[k]["rows"])
            calibrations[k] = {"divisions": series[k]["divisions"], "size": size}
            (left, right), parts = series[k]["divisions"] or (0, 0), size if k else 1
            for count, row in enumerate(series[k]["rows"]):
                i, j = left + Fraction(row["i"], parts), right + Fraction(row["j"], parts)
                equations.append({j: 1, i: -1, (k, row["j"] - row["i"]): -1})
                at.append(first[k] + count)
        unknowns = list(dict.fromkeys(name for one in equations for name in one if name not in weights))
        design = np.array([[one.get(name, 0) for name in unknowns] for one in equations], float)
        known = [
            sum((s * weights[p] for p, s in one.items() if p in weights), 0 * sources) for one in equations
        ]
        solved = np.linalg.pinv(design) @ (unit[at] - known)
        residuals = dict(zip(at, (unit[at] - known - design @ solved) @ sources, strict=True))
        df = len(equations) - len(unknowns)
        variance = sum(v * v for v in residuals.values()) / df
        spread[at, at] = variance
        weights |= dict(zip(unknowns, solved, strict=True))
        for k in group:
            rows = series[k]["rows"]
            spans = sorted({row["j"] - row["i"] for row in rows})
            calibrations[k] |= {
                "variance": variance,
                "df": df,
                "separations": [{"span": s, "deviation": weights[k, s] @ sources} for s in spans],
                "residuals": [
                    {"i": row["i"], "j": row["j"], "residual": residuals[first[k] + count]}
                    for count, row in enumerate(rows)
                ],
            }
    places = sorted(name for name in weights if isinstance(name, Fraction))
    matrix = np.array([weights[place] for place in places])

    def estimate(row):
        return {"deviation": row @ sources, "sd": np.sqrt(row @ spread @ row)}

    def interval(start, end):
        p, q = (min(places, key=lambda place, to=to: abs(place - to)) for to in (start, end))
        return {"start": p, "end": q, "nominal": q - p} | estimate(weights[q] - weights[p])

    return {
        "graduations": [{"position": place} | estimate(weights[place]) for place in places],
        "covariance": matrix @ spread @ matrix.T,
        "intervals": [interval(*ends) for ends in given["intervals"]],
        "calibrations": [calibrations[k] for k in sorted(calibrations)],
    }


def plate(given):
    rows = given["rows"]
    positions, points = (natural(row[name] for row in rows) for name in ("position", "point"))
    j = np.array([positions.index(row["position"]) for row in rows])
    i = np.array([points.index(row["point"]) for row in rows])
    read = np.array([complex(row["x"], row["y"]) for row in rows])
    m, n, p, q = len(positions), len(points), points.index(given["origin"]), points.index(given["axis"])

    def model(beta):
        alpha, (xp, yp, psi), (x, y) = (
            beta[0],
            beta[1 : 3 * m + 1].reshape(3, m),
            beta[3 * m + 1 :].reshape(2, n),
        )
        b, c = x[i] * np.cos(psi[j]) - y[i] * np.sin(psi[j]), x[i] * np.sin(psi[j]) + y[i] * np.cos(psi[j])
        return np.concatenate([b + xp[j] + (c + yp[j]) * np.tan(alpha), (c + yp[j]) / np.cos(alpha)])

    def onto(source, target):
        turn = np.exp(1j * np.angle(np.vdot(source - source.mean(), target - target.mean())))
        return turn, target.mean() - turn * source.mean()

    plan = np.full(n, np.nan, complex)
    plan[i[j == 0]] = read[j == 0]
    for k in range(1, m):
        both = (j == k) & ~np.isnan(plan[i])
        turn, shift = onto(read[both], plan[i[both]])
        plan[i[j == k]] = turn * read[j == k] + shift
    plan = (plan - plan[p]) * np.exp(-1j * np.angle(plan[q] - plan[p]))
    turns, shifts = np.array([onto(plan[i[j == k]], read[j == k]) for k in range(m)]).T
    beta = np.concatenate([[0], shifts.real, shifts.imag, np.angle(turns), plan.real, plan.imag])
    held = 3 * m + 1 + np.array([p, n + p, n + q])
    beta[held] = 0
    free, observed = np.delete(np.arange(len(beta)), held), np.concatenate([read.real, read.imag])
    for _ in range(4):
        design = np.column_stack(
            [model(beta + 1e-30j * step).imag * 1e30 for step in np.eye(len(beta))[free]]
        )
        cofactors = np.zeros((len(beta), len(beta)))
        cofactors[np.ix_(free, free)] = np.linalg.inv(design.T @ design)
        beta = beta + cofactors[:, free] @ design.T @ (observed - model(beta))
    left = observed - model(beta)
    df = len(left) - len(free)
    sigma = np.sqrt(left @ left / df)
    sd = sigma * np.sqrt(cofactors.diagonal())

    def point(k):
        x, y = 3 * m + 1 + k, 3 * m + 1 + n + k
        correlation = sigma**2 * cofactors[x, y] / (sd[x] * sd[y]) if sd[y] else 0
        found = {"point": points[k], "x": beta[x], "y": beta[y], "sd_x": sd[x], "sd_y": sd[y]}
        return found | {"limit_x": 3 * sd[x], "limit_y": 3 * sd[y], "correlation": correlation}

    def position(k):
        at = {"origin_x": 1 + k, "origin_y": 1 + m + k, "psi": 1 + 2 * m + k}
        values = {name: beta[place] for name, place in at.items()}
        return {"position": positions[k]} | values | {f"sd_{name}": sd[place] for name, place in at.items()}

    return {
        "origin": given["origin"],
        "axis": given["axis"],
        "alpha": beta[0],
        "sd_alpha": sd[0],
        "sigma": sigma,
        "df": df,
        "omitted": m * n - len(rows),
        "points": [point(k) for k in range(n)],
        "positions": [position(k) for k in range(m)],
        "residuals": {name: [row[name] for row in rows] for name in ("position", "point")}
        | {"x": left[: len(rows)], "y": left[len(rows) :]},
    }


def mean_of(points, xy, weights):
    """`xy` is by determination and point, with NaN where one lacks the point."""
    w = weights[:, None] * ~np.isnan(xy)
    count = (~np.isnan(xy)).sum(axis=0)
    w = w * count / w.sum(axis=0)
    mean = np.nansum(w * xy, axis=0) / count
    unit = np.array(
        [np.nansum(w * part(xy - mean) ** 2, axis=0) / (count - 1) for part in (np.real, np.imag)]
    )

    def spreads(unit, of_mean):
        return {
            f"{name}_{axis}": np.sqrt(variance)
            for name, (x, y) in (("sd_unit", unit), ("sd", of_mean))
            for axis, variance in (("x", x), ("y", y), ("point", (x + y) / 2))
        }

    listed = [
        {"point": point, "x": at.real, "y": at.imag} | spreads(own, own / q)
        for point, at, own, q in zip(points, mean, unit.T, count, strict=True)
    ]
    pooled = spreads(*(np.average(v, axis=1, weights=count - 1) for v in (unit, unit / count)))
    return mean, {"points": listed, "pooled": pooled}


def combine(given):
    rows = given["rows"]
    sets, points = list(dict.fromkeys(row["set"] for row in rows)), natural(row["point"] for row in rows)
    cells = {(row["set"], row["point"]): complex(row["x"], row["y"]) for row in rows}
    xy = np.array([[cells[name, point] for point in points] for name in sets])
    k, equal = len(sets), np.full(len(sets), 1 / len(sets))
    master = np.array([given["master_variances"].get(str(name), 0) for name in sets])
    share = np.array([given["weights"].get(str(name), 1) for name in sets], float)
    share /= share.sum()
    differences = (abs(xy - share @ xy) ** 2).sum(axis=1) / (2 * (len(points) - 1))
    if k == 2:
        variances, assumed = [None, None], share @ differences / share + master
    else:
        variances = assumed = np.linalg.solve((np.eye(k) - share) ** 2, differences) + master
    weighting, weights = "prior" if given["weights"] else "equal", share
    if weighting == "equal" and k > 2 and min(assumed) > 0:
        weighting, weights = "estimated", 1 / assumed / sum(1 / assumed)
    return mean_of(points, xy, weights)[1] | {
        "set_variances": dict(zip(map(str, sets), variances, strict=True)),
        "weighting": weighting,
        "variance": weights**2 @ assumed,
        "grand_mean": mean_of(points, xy, equal)[1] | {"variance": equal**2 @ assumed},
        "sets": [
            {"set": name, "difference_variance": differences[s], "master_variance": master[s]}
            | {"variance": variances[s], "weight": weights[s]}
            | {
                "points": [
                    {"point": p, "x": at.real, "y": at.imag} for p, at in zip(points, xy[s], strict=True)
                ]
            }
            for s, name in enumerate(sets)
        ],
    }
