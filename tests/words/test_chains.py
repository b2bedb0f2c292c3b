import pickle

import brute_force
import mpmath
import pytest
from slopes import SLOPES, elements

from qdec_algebra import (
    InputError,
    LimitError,
    QDecreasing,
    Table,
    from_json,
    to_json,
)


@pytest.mark.parametrize("q", SLOPES)
def test_counts(q, single_terms):
    family, rows = QDecreasing(q), [elements(q, n) for n in range(8)]
    expected = {
        family.multichains(k): [brute_force.multichains(row, k) for row in rows] for k in (1, 2, 3, 5)
    }
    expected[family.linear_intervals] = list(map(brute_force.linear_intervals, rows))
    expected[family.ones] = [sum(w.bit_count() for w in row) for row in rows]
    for count, terms in expected.items():
        assert count[:8] == [count[n] for n in range(8)] == terms, count
        assert list(count.series(8, mod=10)) == [term % 10 for term in terms]


@pytest.mark.parametrize("q", ["0", "1", "1/2+", "3/2", "3", "sqrt(2)", "pi"])
@pytest.mark.parametrize("name", ["multichains(3)", "linear_intervals", "ones"])
def test_each_is_a_full_count(q, name):
    count, n = eval(f"QDecreasing(q).{name}"), 2500
    terms = count[: n + 2]
    assert count[n] == terms[n] and count.coefficient(n, mod=10**9) == terms[n] % 10**9
    assert from_json(to_json(count)) == pickle.loads(pickle.dumps(count)) == eval(repr(count)) == count
    assert Table(name, q, 5).rows[0].values == tuple(terms[:5])
    law = count.asymptotics(40)
    if q not in ("sqrt(2)", "pi"):
        assert count.gf()[n] == terms[n] and repr(count.gf().asymptotics(40)) == repr(law)
    if q != "0":
        with mpmath.workdps(60):
            scaled = [terms[k] / law.growth**k for k in (n, n + 1)]
            assert abs((scaled[1] - scaled[0] if law.power else scaled[0]) / law.constant - 1) < 1e-35


def test_multichains_of_few_and_many_words():
    family = QDecreasing("3/2")
    assert (family.multichains(1), family.multichains(2)) == (family.words, family.intervals)
    assert family.multichains(0)[:3] == [1, 1, 1]
    assert family.multichains(50)[20] == family.lattice(20).zeta_polynomial()(51)
    with pytest.raises(LimitError, match="CHAIN_DEGREE"):
        family.multichains(7).gf()
    with pytest.raises(LimitError, match="CHAIN_LENGTH"):
        family.multichains(10**30)
    with pytest.raises(InputError):
        family.multichains(-1)
