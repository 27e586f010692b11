"""The enumerations of errata stay in step with golden/register."""

import pytest

from fanfold.golden.entries import register
from fanfold.harness.calib.errata import CalibErratum
from fanfold.harness.cuds.errata import CudsErratum


@pytest.mark.parametrize(("program", "enumeration"), [("calib", CalibErratum), ("cuds", CudsErratum)])
def test_each_registered_erratum_has_exactly_one_name(program, enumeration):
    registered = [
        (entry.number, entry.id)
        for entry in register().values()
        if entry.subject == program and entry.kind == "erratum"
    ]
    # `__members__` also lists a second name for the same number, which iteration would hide.
    named = [(erratum.value, erratum.id) for erratum in enumeration.__members__.values()]
    assert named == sorted(registered)
