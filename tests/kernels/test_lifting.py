import random

import pytest
from flint import fmpz_poly

from qdec_algebra.arithmetic.linear_systems import solve_linear
from qdec_algebra.kernels.fitting import lifting


def system(size, seed, lead):
    generator = random.Random(seed)
    rows = [[fmpz_poly([lead * (i == j)]) for j in range(size)] for i in range(size)]
    for i, row in enumerate(rows):
        for j in generator.sample(range(size), 3):
            row[j] += fmpz_poly([int(j == i + 1), generator.randint(-3, 3), generator.randint(0, 1)])
        row.append(fmpz_poly([generator.randint(0, 2), generator.randint(0, 1)]))
    return [dict(enumerate(row)) for row in rows]


@pytest.mark.parametrize(("seed", "lead"), [(1, 1), (2, 1), (3, 2), (4, -3)])
def test_the_series_give_what_elimination_does(seed, lead):
    rows = system(30, seed, lead)
    (numerators, denominator), (expected, determinant) = lifting.solve_by_series(rows), solve_linear(rows)
    assert denominator and [p * determinant for p in numerators] == [p * denominator for p in expected]


def test_a_fit_that_does_not_solve_the_system_is_dropped(monkeypatch):
    monkeypatch.setattr(lifting, "guess", lambda terms, spare: (None, fmpz_poly([1, -2])))
    assert lifting.solve_by_series(system(30, 1, 1)) is None


def test_constant_terms_that_are_singular_are_left_to_elimination():
    assert lifting.solve_by_series(system(30, 1, 0)) is None
