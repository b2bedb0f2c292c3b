"""This file needs no SymPy, so that it also runs under an mpmath that SymPy does not yet allow."""

import copy
import pickle

import mpmath
import pytest

from qdec_algebra import phi


@pytest.mark.parametrize("digits", [15, 60])
def test_a_result_of_arithmetic_pickles_and_copies_with_all_its_bits(digits):
    double = phi(1, digits) * -2
    for twin in (pickle.loads(pickle.dumps(double)), copy.copy(double), copy.deepcopy(double)):
        assert type(twin) is mpmath.mpf
        assert twin._mpf_ == double._mpf_
