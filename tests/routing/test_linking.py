import numpy as np
import pytest
from numba import njit

from routing.raptor.kernels.linking import HelperCompiler


def test_an_unfinished_helper_runs_within_its_kernel_and_can_still_check_bounds():
    @njit(pipeline_class=HelperCompiler, no_cpython_wrapper=True, boundscheck=True, _nrt=False)
    def helper(numbers, index):
        return numbers[index]

    kernel = njit(_nrt=False)(lambda numbers, index: helper(numbers, index) + 1)
    assert kernel(np.array([3, 5]), 1) == 6
    with pytest.raises(IndexError):
        kernel(np.array([3, 5]), 2)
