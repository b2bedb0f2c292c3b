"""The compiled kernel and the iterators against one another, and against the equations read literally."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from qdec_algebra import LimitError, QDecreasing, RationalGF
from qdec_algebra.algebra.infinite import lazy_terms
from qdec_algebra.kernels import compiled
from qdec_algebra.kernels.circuits import iterators
from qdec_algebra.kernels.circuits.compiled_runs import BINARY, DECIMAL, LIMBS, RESIDUES, Run, headroom
from qdec_algebra.kernels.circuits.linear_circuits import Circuit, Signal, SparsePolynomial, x
from qdec_algebra.kernels.circuits.separators import Separators
from qdec_algebra.kernels.packed_terms import PackedTerms, unpacked
from qdec_algebra.kernels.pending_terms import CircuitTerms

needs_kernel = pytest.mark.skipif(not compiled.IS_BUILT, reason="the kernel is not built")
EDGES = [headroom(base) + k for limbs in LIMBS.values() for base in limbs.values() for k in (-1, 0)]
coefficients = st.integers(-3, 3) | st.sampled_from([sign * edge for edge in EDGES for sign in (1, -1)])
# Next to a power of a base, every limb carries or borrows.
boundaries = st.builds(
    lambda sign, base, power, nudge: sign * base**power + nudge,
    st.sampled_from([1, -1]),
    st.sampled_from([2**8, 2**40, 2**48, 2**56]),
    st.integers(0, 40),
    st.integers(-2, 1),
)
words = st.integers(-(2**63), 2**63 - 1) | st.sampled_from(
    [2**63 - 1, -(2**63), 10**16, -(10**16), 10**16 // 2, 0]
)
moduli = st.sampled_from([2, 3, 12, 2**32, 2**61 - 1, 2**62, 2**63 - 25, 2**63 - 1, 2**63, 2**63 + 1, 10**30])


@st.composite
def definitions(draw):
    """Up to five series. Each reads any series with a delay, and an earlier one without."""
    count = draw(st.integers(1, 5))
    rows = []
    for own in range(2, count + 2):
        delayed = st.tuples(st.integers(0, count + 1), st.integers(1, 4) | st.integers(1, 70))
        at_once = st.tuples(st.integers(0, own - 1), st.just(0))
        rows.append(draw(st.dictionaries(delayed | at_once, coefficients.filter(bool), max_size=4)))
    return rows


def built(rows):
    circuit = Circuit()
    unknowns = [circuit.unknown() for _ in rows]
    for unknown, row in zip(unknowns, rows):
        circuit.define(unknown, Signal(row))
    return circuit, unknowns[-1]


def literally(rows, source, length):
    series = [[1] + [0] * length, source + [0] * length, *([] for _ in rows)]
    for n in range(length):
        for own, row in enumerate(rows, 2):
            series[own].append(
                sum(c * series[read][n - delay] for (read, delay), c in row.items() if delay <= n)
            )
    return series[-1]


def terms(rows, source, length, modulus=None):
    return CircuitTerms(*built(rows), length, modulus, source)


@pytest.fixture(params=["compiled", "baseline", "python"], scope="module")
def back_end(request):
    if request.param != "python" and not compiled.IS_BUILT:
        pytest.skip("the kernel is not built")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QDEC_KERNEL", request.param)
        yield


@settings(max_examples=150)
@given(definitions(), st.lists(boundaries | words, max_size=8), st.integers(1, 150))
def test_exact_terms(back_end, rows, source, length):
    expected = literally(rows, source, length)
    assert list(terms(rows, source, length).kept()) == expected == list(terms(rows, source, length).numbers())


@settings(max_examples=150)
@given(definitions(), st.lists(words, max_size=8), st.integers(1, 150), st.integers(0, 3))
def test_text(back_end, rows, source, length, first):
    lines = [f"{n} {term}" for n, term in enumerate(literally(rows, source, length))][first:]
    assert b"".join(terms(rows, source, length).text(Separators("\n", " ", first))).decode() == "\n".join(
        lines
    )


@settings(max_examples=150)
@given(definitions(), st.lists(boundaries | words, max_size=8), st.integers(1, 150), moduli)
@example([{(1, 0): -1, (2, 1): 1, (2, 2): 2**62 + 1}], [-1, 0, -1], 40, 2**63 - 1)
def test_residues(back_end, rows, source, length, modulus):
    expected = [term % modulus for term in literally(rows, source, length)]
    assert list(terms(rows, source, length, modulus).kept()) == expected
    assert b"".join(terms(rows, source, length, modulus).text(Separators(","))).decode() == ",".join(
        map(str, expected)
    )


@pytest.mark.parametrize("base", [2, 10, 2**7, 100, 2**20, 10**6])
@pytest.mark.parametrize("sign", [1, -1])
def test_carries_that_run_the_whole_length(back_end, base, sign):
    rows = [{(0, 0): 1, (2, 1): base}, {(0, 0): 1, (3, 1): 1}, {(2, 0): sign, (3, 0): -sign}]
    expected = [sign * (base**n - 1) for n in range(700)]
    assert list(terms(rows, [], 700).kept()) == expected
    assert b"".join(terms(rows, [], 700).text(Separators(","))).decode() == ",".join(map(str, expected))


@needs_kernel
@pytest.mark.parametrize(
    ("system", "width"), [(system, width) for system in LIMBS for width in LIMBS[system]]
)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_edge_of_the_headroom(system, width, sign):
    """At the edge the kernel is right. One past it, the kernel itself refuses."""
    edge = headroom(LIMBS[system][width])

    def run(weight):
        rows = [{(0, 0): 1, (2, 1): sign * (weight - 1)}]
        circuit, output = built(rows)
        return Run(circuit.program(output, 300), [], system, width), literally(rows, [], 300)

    machine, expected = run(edge)
    if system == DECIMAL:
        assert b"".join(machine.text(Separators(","))).decode() == ",".join(map(str, expected))
    else:
        assert list(PackedTerms(machine.batches(kept=True), are_words=False)) == expected
    with pytest.raises(ValueError, match="overflow"):
        run(edge + 1)


@needs_kernel
def test_the_kernel_refuses_a_modulus_past_a_word():
    circuit = Circuit()
    with pytest.raises(ValueError, match="modulus"):
        Run(circuit.program(circuit.one, 3), [], RESIDUES, 2**63)


@needs_kernel
def test_long_runs_cross_pieces_and_feeds():
    """Rings are widened, buffers are changed and the source is fed in several batches."""
    source = [(-3) ** (n % 900) for n in range(6000)]
    circuit = Circuit()
    output = circuit.over(circuit.over(circuit.source, 1 - (x + x**2)), 1 - SparsePolynomial({1000: -1}))
    program = circuit.program(output, 9000, len(source))
    expected = list(iterators.run(program, source))
    kept = PackedTerms(Run(program, source, BINARY, 56).batches(kept=True), are_words=False)
    assert list(kept) == expected and kept[-1] == expected[-1] and kept[8000:8003] == expected[8000:8003]
    assert list(unpacked(Run(program, source, BINARY, 56).batches(kept=False), False)) == expected


@needs_kernel
def test_text_may_start_in_any_piece():
    words = QDecreasing(1).words
    for first in (1, 777, 3999):
        text = b"".join(lazy_terms(words, 4000, None).text(Separators("\n", " ", first))).decode()
        assert text.split("\n") == [f"{n} {term}" for n, term in enumerate(words[first:4000], first)]


@needs_kernel
def test_windows_that_do_not_fit_are_refused(back_end, monkeypatch):
    monkeypatch.setenv("QDEC_MEMORY_LIMIT", "20M")
    with pytest.raises(LimitError, match="QDEC_MEMORY_LIMIT"):
        max(RationalGF("1/(1-2x-x^20000)").terms(60000))


@pytest.mark.slow
def test_many_series_do_not_recurse(back_end):
    rows = [{(0, 0): 1}, *({(k, 0): 1} for k in range(2, 30000))]
    assert list(terms(rows, [], 3).kept()) == [1, 0, 0]


def test_a_loop_needs_a_delay():
    with pytest.raises(ValueError, match="loop"):
        terms([{(0, 0): 1, (2, 0): 2}], [], 3)
