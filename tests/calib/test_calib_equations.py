"""Corrected CALIB against the equations of NOS 57, a known comparator, and `run comparator`."""

import json
from dataclasses import replace

import calib_peer
import numpy as np
import pytest
from calib_jobs import ECHOES, SCENES, peer, run_job, scene, simulated, solved
from grid_simulation import ALPHA, SCALE_X, SCALE_Y, grid_table, table
from peer_trees import Shake, flat
from program_runs import switches
from scipy import linalg, optimize, stats

ALL = switches("calib")
RARE = 1e-3  # The chance that a right program fails a statistical test, for a seed taken blindly.


@pytest.mark.parametrize("name", SCENES)
def test_every_result_follows_the_equations(name):
    job, updown = scene(name)
    assert peer(name).departures(solved(job, ALL, updown), ECHOES) == {}


@pytest.mark.fortran
@pytest.mark.parametrize("name", ["incomplete", "turned over", "turned over throughout"])
def test_the_fortran_follows_them_too(name):
    job, updown = scene(name)
    assert peer(name).departures(solved(job, ALL, updown, engine="fortran"), ECHOES) == {}


def test_the_tolerances_are_narrow():
    """But for correlations of 0/0."""
    for name in SCENES:
        loose = {
            path
            for path, tolerance in peer(name).tolerance.items()
            if tolerance > 1e-5 * max(1, abs(peer(name).values[path])) and "correlation" not in path
        }
        assert not loose, name


def test_the_weighted_mean_is_the_simultaneous_adjustment():
    """The report's claim for (56) to (58). The two differ only because the model is not linear."""
    job, _ = scene("incomplete")
    cases = [calib_peer.placement(job, case, False, Shake(0)) for case in job.cases]

    def misfit(p):
        return np.concatenate(
            [
                case.grid @ linalg.inv(calib_peer.turn(theta) @ calib_peer.shear(*p[:3])).T + shift - case.xy
                for case, (theta, *shift) in zip(cases, p[3:].reshape(-1, 3), strict=True)
            ]
        ).ravel()

    start = [(calib_peer.rigid(case.grid, case.xy)[1], *case.xy.mean(axis=0)) for case in cases]
    fit = optimize.least_squares(misfit, [1, 1, 0, *np.ravel(start)], "cs", method="lm", x_scale="jac")
    variance = fit.fun @ fit.fun / (fit.fun.size - fit.x.size)
    sd = np.sqrt(variance * np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))

    found = solved(job, ALL)
    names = "scale_x", "scale_y", "alpha"
    # The cases' own solutions lie this far from the common one, and their derivatives differ by as much.
    spread = sum(max(abs(case["linear"][k] - found["linear"][k]) for case in found["cases"]) for k in names)
    for name, value, deviation in zip(names, fit.x, sd, strict=False):
        assert abs(found["linear"][name] - value) < spread**2
        assert found["linear"][f"sd_{name}"] == pytest.approx(deviation, rel=spread, abs=0)
    assert found["linear"]["sigma"] == pytest.approx(np.sqrt(variance), rel=spread, abs=0)


def assert_chi_square(total, df):
    assert stats.chi2.ppf(RARE / 2, df) < total < stats.chi2.isf(RARE / 2, df)


def test_a_known_comparator_is_found_within_the_stated_deviations():
    noise, pointing_sd, repeats, jobs = 0.4, 0.7, 2, 10
    how = {"nonlinear": False, "grid_sd": 0, "whole": False, "pointings": repeats}
    found = [
        solved(simulated(seed=seed, noise=noise, pointing_sd=pointing_sd, **how), ALL) for seed in range(jobs)
    ]
    truth = {"scale_x": SCALE_X, "scale_y": SCALE_Y, "alpha": ALPHA}
    errors = [(job["linear"][k] - truth[k]) / job["linear"][f"sd_{k}"] for job in found for k in truth]
    assert_chi_square(np.sum(np.square(errors)), len(errors))

    df = 200 - 15
    of_mean = noise**2 + pointing_sd**2 / repeats
    assert_chi_square(sum(df * job["linear"]["sigma"] ** 2 for job in found) / of_mean, df * jobs)
    df = 200 * (repeats - 1)
    pooled = sum(df * job["pointing"]["combined"]["sd_point"] ** 2 for job in found)
    assert_chi_square(pooled / pointing_sd**2, df * jobs)


def test_the_corrections_take_out_known_nonlinear_errors():
    """Readings without noise, corrected by (34) and (63), are left with the error of the parameters."""
    how = {"grid_sd": 0, "whole": False, "pointings": 1, "pointing_sd": 0}
    noise = 0.2
    found = solved(simulated(noise=noise, **how), ALL)["calibration"]
    clean = simulated(noise=0, **how)
    linear = full = 0
    for case in clean.cases:
        placed = calib_peer.placement(clean, case, False, Shake(0))
        xy = placed.xy @ calib_peer.shear(found["scale_x"], found["scale_y"], found["alpha"]).T
        linear += (calib_peer.rigid(placed.grid, xy)[0] ** 2).sum()
        xy += calib_peer.powers(xy) @ np.transpose([found["polynomial_x"], found["polynomial_y"]]) * 1e6
        full += (calib_peer.rigid(placed.grid, xy)[0] ** 2).sum()
    assert full < noise**2 * stats.chi2.isf(RARE, 18) < linear


def test_grid_corrections_point_to_where_the_lines_really_are():
    """One point is given 5 um from its place. The fits absorb some of that, but no more than half."""
    job = simulated(0, grid_sd=0, noise=0, pointing_sd=0, pointings=1, whole=False)
    points = [replace(point, x=point.x - 5) if point.point == 8 else point for point in job.grid_points]
    wrong = replace(job, grid_points=points)
    row = solved(wrong)["averages"]["final_nonlinear"]["points"][7]
    assert 2.5 < row["vx_grid"] <= 5
    assert abs(row["vy_grid"]) < abs(row["vx_grid"] - 5)


def test_pointing_ellipses_are_the_contours_of_the_covariance():
    """Each drawn point is at one standard deviation, magnified 5,000 times, about the mean."""
    run = run_job(simulated(cases=1, pointings=8, whole=False), ALL)
    rows = run.tree["jobs"][0]["cases"][0]["pointing"]["points"]
    outlines = [np.reshape(d.values, (2, -1)).T for d in run.drawings() if d.name == "LINESG"][:25]
    for row, outline in zip(rows, outlines, strict=True):
        sd_x, sd_y, x, y = (row[key].value for key in ("sd_x", "sd_y", "x", "y"))
        covariance = np.diag([sd_x**2, sd_y**2]) + row["covariance"].value * 1e-12 * (1 - np.eye(2))
        offsets = (outline - (x - calib_peer.MIDDLE, y - calib_peer.MIDDLE)) / 5000
        distances = np.einsum("ij,ij->i", offsets, np.linalg.solve(covariance, offsets.T).T)
        # The listing's quarter of pi has nine digits.
        assert distances == pytest.approx(1, abs=1e-9 * np.linalg.cond(covariance))
        assert len(np.unique(np.sign(offsets), axis=0)) >= 4


def comparator_as_calib(result, left_handed):
    """The results of `run comparator` under CALIB's keys."""
    linear = ("scale_x", "scale_y", "alpha")

    def parameters(values, covariance):
        return {k: values[k] for k in linear} | {f"var_{k}": covariance[i][i] for i, k in enumerate(linear)}

    def pointing(record):
        same = {key: value for key, value in record.items() if key != "df"}
        return same | {"covariance": record["covariance"][0][1], "correlation": 100 * record["correlation"]}

    def residuals(case, stage):
        rows = [(row["point"], *row["residuals"][stage]) for row in case["points"]]
        return {"points": [dict(zip(("point", "vx", "vy"), row, strict=True)) for row in rows]}

    x, y = (f"correction_{axis}" for axis in ("yx" if left_handed else "xy"))
    variances = result["variances"]
    return {
        "linear": parameters(result["calibration"], result["linear"]["covariance"])
        | {"sigma": result["linear"]["sigma"]},
        "nonlinear": {key: result["calibration"][key] for key in ("polynomial_x", "polynomial_y")}
        | {"sigma": result["polynomial"]["sigma"]},
        "pointing": {"combined": pointing(result["pointing"])},
        "operators": [{"combined": pointing(operator["pointing"])} for operator in result["operators"]],
        "cases": [
            {
                "free": residuals(case, "before"),
                "linear": parameters(case, case["covariance"]) | residuals(case, "case"),
                "nonlinear": {f"polynomial_{axis}": case["polynomial"][axis] for axis in "xy"},
                "final_linear": residuals(case, "linear"),
                "final_nonlinear": residuals(case, "final"),
            }
            for case in result["cases"]
        ],
        "averages": {
            "final_nonlinear": {
                "points": [
                    {"point": row["point"], "vx_grid": row[x], "vy_grid": row[y]}
                    for row in result["points"]
                ],
                "grid_error": max(result["grid"]["final"]["variance"], 0) ** 0.5,
            }
        },
        "summary": {"before": variances["total"] ** 0.5, "pointing_error": variances["pointing"] ** 0.5},
    }  # fmt: skip


@pytest.mark.parametrize(
    "name", ["grid 1320, left-handed", "grid on cards", "three operators", "incomplete", "turned over"]
)
def test_run_comparator_agrees_with_corrected_calib(name, cli, tmp_path):
    job, updown = scene(name)
    rows = [(c.operator, c.order, at.point, at.x, at.y) for c in job.cases for at in c.pointings]
    (tmp_path / "rows.csv").write_text(table(rows))
    (tmp_path / "grid.csv").write_text(grid_table({at.point: (at.x, at.y) for at in job.grid_points}))
    grid = tmp_path / "grid.csv" if job.grid_on_cards else job.grid
    result = json.loads(cli("run", "comparator", tmp_path / "rows.csv", "--grid", grid, "--json").stdout)

    calib, tolerance = flat(solved(job, ALL, updown)), peer(name).tolerance
    for path, value in flat(comparator_as_calib(result, job.left_handed)).items():
        assert abs(value - calib[path]) <= 2 * tolerance.get(path, 0), path


def test_the_punched_cards_hold_the_results_in_whole_units():
    name = "three operators"
    cards = run_job(scene(name)[0], ALL).written.punch
    wanted = peer(name).values
    summary = {path[1]: value for path, value in wanted.items() if path[0] == "summary"}
    pooled = {path[3]: value for path, value in wanted.items() if path[:3] == ("operators", 2, "combined")}
    columns = {
        (22, 25): pooled["sd_mean_x"] * 1000,
        (26, 29): pooled["sd_mean_y"] * 1000,
        (30, 33): pooled["correlation"] * 10,
        (34, 37): pooled["count"],
        (38, 42): summary["scale_x_ppm"] * 100,
        (43, 47): summary["scale_y_ppm"] * 100,
        (48, 52): summary["alpha_seconds"] * 100,
        (53, 56): summary["after_linear_x"] * 1000,
        (57, 60): summary["after_linear_y"] * 1000,
        (61, 64): summary["after_nonlinear_x"] * 1000,
        (65, 68): summary["after_nonlinear_y"] * 1000,
        (69, 72): wanted["averages", "final_linear", "grid_error"] * 1000,
        (73, 76): summary["grid_error"] * 1000,
    }
    assert cards[1][:21] == "18 3SIMULATE1320 5712"
    assert {at: int(cards[1][at[0] - 1 : at[1]]) for at in columns} == {
        at: int(v) for at, v in columns.items()
    }
    fields = cards[3][30:] + "".join(cards[4:7])
    assert [int(fields[at : at + 5]) for at in range(0, 250, 5)] == [
        round(1000 * wanted["averages", "final_nonlinear", "points", point, key])
        for key in ("vx_grid", "vy_grid")
        for point in range(1, 26)
    ]
