"""A routine of the port can be replaced for a while, without changing its module."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from fanfold.port.cuds.common import Common
from fanfold.port.cuds.convrt import roundd


def always_seven(com, value, decimals):
    return 7.0


def test_a_substitute_serves_only_inside_its_context_and_its_thread():
    with roundd.replaced_by(always_seven), ThreadPoolExecutor(1) as other_thread:
        assert roundd(Common(), 1.26, 1) == 7.0
        assert other_thread.submit(roundd, Common(), 1.26, 1).result() == 1.3
    assert roundd(Common(), 1.26, 1) == 1.3


def test_the_routine_is_restored_after_an_error():
    with pytest.raises(ZeroDivisionError), roundd.replaced_by(lambda com, value, decimals: value / 0):
        roundd(Common(), 1.26, 1)
    assert roundd(Common(), 1.26, 1) == 1.3
