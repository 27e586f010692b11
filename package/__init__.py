"""Five calibration reports from 1962 to 1974, rerun and compared with their printed numbers.

The two programs, CALIB for comparators and CUDS for tanks:
    run_calib, run_cuds    Run a card deck or a table, and return the result as a dictionary.
    apply_result           Correct coordinates, or turn a tank's readings into volumes, by such a result.
    printout               Return the pages that a program prints.
    noise_bound            Say how far rounding alone can move one number of a result.
    call_routine           Call one routine of a program by itself.

The other methods, which return NumPy arrays:
    calibrate_scale, inverse_table    A linear scale.
    calibrate_plate                   A two-dimensional reference plate.
    calibrate_comparator, correct     A two-axis comparator, on any grid.
    transfer_grid, combine_sets       A new grid from a master grid, and the mean of several sets.

Comparisons, which return a Verdict:
    diff_printouts    Compare two FORTRAN printouts number by number.
    verify            Compare our results with the reports, or with your archived printouts.
pytest also gets the fixtures fanfold_check and fanfold_diff.

A bad file or option raises InputError, and measurements that cannot be solved raise DesignError.
help(fanfold.run_cuds) and the like list each function's options and show a call. Those calls use the files in
the folder `examples`, which is in the source and in the installed package.

>>> import fanfold
>>> tank = fanfold.run_cuds("examples/tank.csv", sections="0:58,62:200", corrected=True)
>>> fanfold.apply_result(tank, [32.4])["rows"][0]["section"]
1
"""

import lazy_loader

from .harness import __version__ as __version__

# The public names are in __init__.pyi. Each loads when first used, so that the command starts quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


class _Docstring(str):
    """The package's docstring, which gives pytest a mark that `help` does not show.

    pytest warns whenever fanfold was imported before pytest loaded our fixtures, unless the docstring of the
    package contains this mark.
    """

    def __contains__(self, text: str) -> bool:  # type: ignore[override]
        return text == "PYTEST_DONT_REWRITE" or super().__contains__(text)


__doc__ = _Docstring(__doc__ or "")
