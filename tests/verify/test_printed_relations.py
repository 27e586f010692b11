"""Relations between printed figures that confirm how we read a method, but have no derived bound."""

import numpy as np
import pytest

from fanfold.golden.cases import ROOT, load_case
from fanfold.harness.calib.golden import printed_parameters
from fanfold.harness.calib.last_case import uncorrected

FIGURE29, FIGURE30 = (load_case(ROOT / "nos57" / name) for name in ("figure29", "figure30"))


def figure29_column(name):
    printed = FIGURE29.printed()
    return np.array([float(printed[str(point), name]) for point in range(1, 26)])


def share_explained(terms, residuals):
    """Return the share of the residuals' squares that a least-squares fit of the terms removes."""
    design = np.column_stack(terms)
    fitted = design @ np.linalg.lstsq(design, residuals, rcond=None)[0]
    return (fitted @ fitted) / (residuals @ residuals)


@pytest.mark.parametrize("column", ["vx", "vy"])
def test_figure_29_is_what_the_nine_terms_of_equation_59_leave(column):
    """Nine terms take about a third of the squares of 25 random values, and none of their own residuals."""
    x, y = figure29_column("x") * 1e-6, figure29_column("y") * 1e-6
    up_to_cubes = [np.ones(25), x, y, x**2, y**2, x**3, y**3]
    residuals = figure29_column(column)
    assert share_explained([*up_to_cubes, x**4, y**4], residuals) < 0.01
    assert share_explained([*up_to_cubes, x * y, x**2 * y**2], residuals) > 0.1


def errors_before_calibration(parameters):
    """Return the errors of x and y in a free fit of four cases, on a comparator with these parameters.

    Each case has the systematic errors and Figure 29's mean residuals. Its scatter about those is what the
    error after all adjustments, with 91 degrees of freedom, has beyond them. A free fit leaves 94.
    """
    true = figure29_column("x") + 1j * figure29_column("y")
    mean_residuals = figure29_column("vx") + 1j * figure29_column("vy")
    readings = np.array(
        [complex(*uncorrected((at.real, at.imag), parameters)) for at in true - mean_residuals]
    )
    true -= true.mean()
    readings -= readings.mean()
    residuals = true * np.exp(1j * np.angle(np.vdot(true, readings))) - readings
    errors = []
    for axis, part in (("x", np.real), ("y", np.imag)):
        after = float(FIGURE30.printed()[f"after_nonlinear_{axis}", "value"])
        scatter = 91 * after**2 - 4 * np.sum(part(mean_residuals) ** 2)
        errors.append(np.sqrt((4 * np.sum(part(residuals) ** 2) + scatter) / 94))
    return errors


def test_figure_30s_corrections_account_for_its_error_before_calibration():
    """The cases lay up to 2 mm apart, which moves these errors by up to 0.01 um."""
    printed = pytest.approx([float(FIGURE30.printed()[f"before_{axis}", "value"]) for axis in "xy"], abs=0.01)
    alpha, *others = printed_parameters(FIGURE30).values
    assert errors_before_calibration([alpha, *others]) == printed
    assert errors_before_calibration([0, *others]) != printed


def test_the_provisional_grid_of_nos_53_is_the_mean_with_the_weights_of_equation_5():
    """Cases that are scaled to their own mean have factors that average 1, with that mean's weights."""
    table2 = load_case(ROOT / "nos53" / "table2").printed()
    factors_ppm = [(float(table2[f"case {case}", "PSK factor"]) - 1) * 1e6 for case in range(1, 13)]
    cases = [
        row for row in load_case(ROOT / "nos53" / "table1").rows("cases.csv") if row["series"] == "PSK 1320"
    ]
    weights = [1 / (float(row["m_x"]) ** 2 + float(row["m_y"]) ** 2) for row in cases]
    # Cutting the coordinates to 0.01 um, as the report does (NOS53-R3), is worth 0.06 ppm.
    assert abs(np.average(factors_ppm, weights=weights)) < 0.1
    assert np.average(factors_ppm) > 0.5
