"""After an exception anywhere, an iterator goes on at the right item, or raises."""

import sys
from itertools import islice

import pytest

from qdec_algebra import LimitError, QdecError, QDecreasing, RationalGF
from qdec_algebra.words.lattice.invariants import least_interval_size

LATTICE = QDecreasing("3/2").lattice(7)
ITERATORS = {
    "terms": lambda: RationalGF("1/(1-2x)").terms(1500),
    "fractions": lambda: RationalGF("1/(3-x)").terms(200),
    "residues": lambda: QDecreasing("pi").words.terms(300, 1009),
    "dense": lambda: QDecreasing("pi").intervals.terms(100),
    "series": lambda: iter(RationalGF("1/(1-2x)").series(200)),
    "words": lambda: iter(LATTICE),
    "gray": LATTICE.gray_code,
    "covers": LATTICE.cover_relations,
    "joins": LATTICE.join_irreducibles,
    "meets": LATTICE.meet_irreducibles,
    "interval": lambda: LATTICE.interval("0000001", "1111111"),
}


def read_until_interrupted(iterator, events):
    """Return what was read, and whether the interrupt came."""

    def interrupt(frame, *_):
        nonlocal events
        if "qdec_algebra" not in frame.f_code.co_filename:
            return None
        events -= 1
        if events == -1:
            raise KeyboardInterrupt
        return interrupt

    read = []
    tracer = sys.gettrace()
    try:
        sys.settrace(interrupt)
        for item in iterator:
            read.append(item)  # noqa: PERF402
    except KeyboardInterrupt:
        return read, True
    finally:
        sys.settrace(tracer)
    return read, False


@pytest.mark.parametrize("name", ITERATORS)
def test_nothing_is_skipped_after_an_interrupt(name, each_kernel):
    expected = list(ITERATORS[name]())
    interrupts = 0
    for events in [*range(25), *(int(1.3**k) for k in range(13, 38))]:
        iterator = ITERATORS[name]()
        read, is_interrupted = read_until_interrupted(iterator, events)
        interrupts += is_interrupted
        try:
            read += list(iterator)
        except QdecError:
            assert read == expected[: len(read)]
            with pytest.raises(QdecError, match="lost its place"):
                next(iterator)
        else:
            assert read == expected
    assert interrupts > 20


def test_a_list_that_cannot_fit_is_refused_and_the_stream_goes_on():
    lattice = QDecreasing(1).lattice(5000)
    for iterator in (
        lattice.gray_code(),
        iter(lattice),
        lattice.cover_relations(),
        lattice.meet_irreducibles(),
        lattice.interval("0" * 5000, "1" * 5000),
        RationalGF("1/(1-2x)").terms(10**8),
    ):
        with pytest.raises(LimitError, match="memory"):
            list(iterator)
        assert len(list(islice(iterator, 3))) == 3


@pytest.mark.parametrize("q", ["0", "1", "2/3+", "pi"])
def test_the_size_of_a_short_interval_is_exact(q):
    lattice = QDecreasing(q).lattice(6)
    for v in lattice:
        for w in lattice.interval(v, "111111"):
            assert least_interval_size(lattice._rule, v, w) == len(list(lattice.interval(v, w)))
