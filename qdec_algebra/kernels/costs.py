"""What each route costs, in nanoseconds. The route of least cost is taken.

The figures are fitted to ``python -m validation.grid`` on one machine. They choose a route, never a result.
Where two routes have a plain crossover, one costs 0 on its own side of that, and else is never taken.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

#: So few residues cost less than it would to look for the sparse route.
FEW_RESIDUES = 2000
#: Terms that are only passed on may take this much memory for the sake of speed.
STREAM_BYTES = 1 << 25
#: A denominator of so few terms may be run in blocks.
FEW_TERMS = 8
#: A sparse denominator, over which powers of x are reduced in blocks, has at most this many terms.
MOST_SPARSE_TERMS = 12
#: Each of its lags is long: the order is at most this many times as much.
LAGS_PER_ORDER = 5
#: Over fractions, a first lag of this length is long.
LONG_LAG = 8
#: Without the transform, FLINT's products overtake the kernel's plain loops at about this length.
LONGEST_PLAIN_PRODUCT = 200
#: Its half-GCD overtakes the kernel's plain steps at this many terms.
LONGEST_PLAIN_FIT = 4000
#: With more digits in a denominator, a product or a new expansion checks a guess faster than the kernel.
MOST_DIGITS = 1200
# From this order on, FLINT divides by Newton's method.
_LONGEST_RECURRENCE = 90
# A call that holds every term, and shows no progress, may take this long.
_LONGEST_CALL = 3e8
# To feed a residue to a circuit.
_FEEDING = 50


def last_resort(job: object) -> float:
    """The cost of a route that is taken where no other is preferred."""
    return 1e30


def preferred(condition: object) -> float:
    """The cost of a route that wins just where a condition holds."""
    return 0 if condition else math.inf


def in_one_call(cost: float, are_kept: bool) -> float:
    """A route that holds every term, and shows no progress, is taken only for short work."""
    return cost if cost <= (_LONGEST_CALL if are_kept else _LONGEST_CALL / 100) else math.inf


class Division(NamedTuple):
    """The sizes of a job: ``length`` terms, over a denominator of that ``order`` with ``weight`` terms.

    ``bits`` is the size of an average term, and ``height`` that of the largest coefficient.
    """

    length: int
    order: int
    weight: int
    bits: float
    height: int


def product(length: int, bits: float) -> float:
    """Two polynomials of that length, whose coefficients have that many bits together."""
    words = length * (bits + math.log2(length + 1)) / 64
    return 500 + words * min(3 + 2.2 * words**0.46, 10 * math.log2(words + 2))


def compiled_circuit(job: Division) -> float:
    """Exact terms in limbs. It needs small coefficients."""
    return _circuit_setup(job) + job.length * (job.weight + 3) * (15 + job.bits / 230)


def _circuit_setup(job: Division) -> float:
    return 300_000 + 4000 * job.weight + 600 * job.order


def iterators(job: Division) -> float:
    """A circuit on FLINT's integers."""
    step = 280 + job.bits / 64 * (1.2 + job.height / 60)
    return _circuit_setup(job) + job.length * (job.weight + 1) * step


def flint_series(job: Division) -> float:
    """FLINT's own division: the recurrence for a short denominator, and else Newton's method."""
    limbs = job.bits / 64
    if job.order < _LONGEST_RECURRENCE or job.length < 32:
        return job.length * (60 + 4 * limbs + 2 * job.order + job.weight * (14 + 0.8 * limbs))
    return 200 * job.length + 0.9 * product(job.length, 3 * job.bits)


def long_lags(job: Division, shortest: int) -> float:
    """Blocks as long as the shortest lag. Small terms stay in a word, and others are each allocated."""
    for_each_term = 12 + min(job.bits, 100) * 1.5 + job.bits / 10
    return job.length * (job.weight - 1) * (1700 / shortest + for_each_term) + job.order**2 / shortest


def is_short(length: int, order: int, height: int, numerator_height: int) -> bool:
    """Whether FLINT's recurrence, even at the fastest growth, takes about as long as setting up a circuit."""
    bits = numerator_height + length * height // 2
    return order < _LONGEST_RECURRENCE and length * (order + 4) * (14 + bits // 80) < 2_000_000


def are_factors_worth_finding(length: int, order: int, height: int, additions: Callable[[], int]) -> bool:
    """Whether to look for repeated factors of a denominator, which would save some ``additions`` a term."""
    if order * length < 200_000 or order > 5000 or height > 100:
        return False
    return additions() >= 16 and additions() * length >= 200_000


def fractions_by_flint(length: int, height: int, has_a_short_lag: bool) -> float:
    """Where the first lag is long, the true denominators grow far more slowly than the powers of the lead."""
    return preferred(length * length * height < 1 << 27 and not has_a_short_lag)


def exact_segments(job: Division) -> float:
    """FLINT's products, on a few times ``order`` terms at once."""
    size = min(2 * job.order + 2, job.length)
    return (
        400_000
        + 700 * job.length
        + 0.8 * job.length / size * product(size, 1.3 * job.bits + 2 * job.bits * size / job.length)
    )


def many_primes(job: Division) -> float:
    """The kernel's division modulo each prime, and the remaindering, on two cores."""
    primes = job.bits / 15 + 8
    for_each_residue = min(7 + job.order / 10, 12) + primes / 55 + job.height / 700 * job.order / job.length
    return 600_000 + 2000 * job.order + 12_000 * primes + job.length * primes * for_each_residue


def residues_by_circuit(job: Division, is_compiled: bool, is_text: bool) -> float:
    """A sparse recurrence on residues. For text, the other routes must feed their terms to a circuit."""
    step = 4 if is_compiled else 130
    cost = _circuit_setup(job) + job.length * (job.weight + 2) * step
    return max(cost - job.length * _FEEDING, 1) if is_text and is_compiled else cost


def residues_in_the_kernel(job: Division) -> float:
    """The kernel's division: a dot product for each term, or transforms."""
    if job.length <= FEW_RESIDUES:
        return 0
    by_dot_products = 3 + 0.08 * job.order if job.bits < 32 else 9 + 0.5 * job.order
    by_transforms = (42 if job.bits <= 32 else 70) * max(1, (job.order.bit_length() - 11) / 3)
    return 100 * job.order + job.length * min(by_dot_products, by_transforms)


def residues_by_segments(job: Division) -> float:
    """FLINT's products. They never beat the kernel's."""
    size = max(job.order, 8)
    cost = (job.length / size * 1.3 + 3) * product(size, 2 * job.bits) * (1 if job.bits < 64 else 2)
    return max(cost, residues_in_the_kernel(job) + 1)


# One term


def term_by_all_the_terms(n: int, order: int, weight: Callable[[], int]) -> float:
    """A few blocks of terms reach a near index, if the denominator is long and sparse."""
    return preferred(order >= 200 and n < 4 * order and weight() <= FEW_TERMS)


def term_by_powers(n: int, order: int, height: int, has_only_long_lags: Callable[[], bool]) -> float:
    """Halving carries the product of the large roots, and a power only the largest of them."""
    return preferred(n * height >= 200_000 and n >= 4 * order and has_only_long_lags())


def residue_by_powers(n: int, length: int, order: int, modulus: int, weight: Callable[[], int]) -> float:
    """Halving makes fewer products than FLINT's ``pow_mod``, and pays for each step in Python.

    The numerator has that ``length``, and ``weight`` counts the terms of the denominator.
    """
    if n <= 4 * (order + length):
        return math.inf
    if modulus % 2 == 0:  # halving then has no quick way to split a polynomial
        return preferred(order < 2000)
    # FLINT reduces quickly by a polynomial of few terms.
    return preferred(order < 200 or order < 1000 and (modulus >> 64 > 0 or weight() <= 8))


# A run of terms from a far index. The unit is one term in a row.

#: One term alone costs about this much.
SINGLE_TERM = 2000
# A power of x costs as much as this many single residues.
_POWER_IN_RESIDUES = 3
# For each unit of the order, it costs this much.
_POWER = 100


class FarRun(NamedTuple):
    """The sizes of a job: ``length`` terms from ``start`` on, over a denominator of that ``order``."""

    start: int
    length: int
    order: int
    is_modular: bool
    is_past_the_numerator: bool


def single_term(n: int, order: float) -> int:
    """The term n alone. The order may be infinite."""
    return SINGLE_TERM + int(min(n, order * _POWER / _POWER_IN_RESIDUES))


def run_one_by_one(job: FarRun) -> float:
    """An exact shift has ``order`` coefficients of the size of a term, so it is worth more single terms."""
    if job.is_modular:
        are_few = job.length <= _POWER_IN_RESIDUES
    else:
        are_few = job.length == 1 or job.length * job.order.bit_length() <= job.order
    return preferred((are_few or not job.is_past_the_numerator) and job.start > SINGLE_TERM * job.length)


def run_by_a_shift(job: FarRun) -> float:
    """One power of x, and then the terms in a row."""
    if job.is_modular:
        return preferred(job.start > SINGLE_TERM + _POWER * job.order)
    return preferred(job.start > SINGLE_TERM * min(job.length, job.order))


# Rows in two variables


def rows_in_the_kernel(terms: int, lags: int, are_kept: bool) -> float:
    """The kernel pays for each term of the denominator, and FLINT for each power of x in it.

    With a few terms, the kernel gains only the conversion of the rows that are kept.
    """
    return preferred(terms <= 60 * lags and (are_kept or terms > 4))


def rows_in_python(terms: int, are_kept: bool) -> float:
    """So few sums of Python's integers cost less than the conversion of FLINT's."""
    return preferred(are_kept and terms <= 10)


class RowSizes(NamedTuple):
    """The sizes of the row n, which has that ``degree`` in y, and takes ``memory`` bytes.

    The denominator has ``terms`` terms of up to ``height`` bits, in ``lags`` powers of x. Its degree is
    ``order`` in x, and ``width`` in y.
    """

    n: int
    degree: int
    memory: int
    terms: int
    height: int
    lags: int
    order: int
    width: int


def row_by_all_the_rows(job: RowSizes) -> float:
    """Each row adds an earlier one for each term. Halving's estimate is rough, so it has to win twofold."""
    if job.n >= 12 * job.lags * job.order:
        return math.inf
    for_each_term = 230 + 1.2 * job.degree + job.memory * (1 + job.height // 30 * 9) / 500
    cost = job.n * (1650 + 36 * job.degree + job.terms * for_each_term)
    return preferred(cost < 2 * _row_by_halving(job))


def _row_by_halving(job: RowSizes) -> float:
    """Each step makes a product for each pair of lags, so a sparse denominator soon fills up."""
    cost = 0.0
    lags = job.lags
    for step in range(job.n.bit_length()):
        lags = min(lags, job.order + 1, (job.n >> step) + 1)
        degree = min(job.degree, job.width << step)
        bits = (0.63 + 0.23 * job.height) * 2**step
        cost += 1.4 * lags**2 * product(1 + 4 * degree // 5, bits)
        lags = 1 + max(lags, lags * (lags + 1) // 4)
    return cost


# The counts of the family


def count_by_its_function(length: int, degree: int, suits_a_circuit: bool) -> float:
    """The generating function is worth making if it is far shorter than the series."""
    return preferred(suits_a_circuit and degree < length // 2)


def are_phases_few(phases: int, length: int, is_modular: bool, is_compiled: bool) -> bool:
    """Whether the circuit of the intervals beats products. Each phase has its own equations to set up."""
    most = 30 if is_modular else 100 if is_compiled else 3
    return phases <= most and 20 * phases <= length


def are_states_few(states: int, period: int, is_modular: bool, is_compiled: bool) -> bool:
    """Whether the circuit of the meet-irreducibles beats products, and the recurrence of a short period."""
    most = 150 if is_modular else 1000 if is_compiled else 100
    return states <= most and period > 7


def is_one_recurrence_cheaper(weight: int, cones: int, is_compiled: bool) -> bool:
    """The kernel pays more for each stored series than for each addition."""
    return weight <= (4 if is_compiled else 2) * cones


class CountSizes(NamedTuple):
    """The sizes of a job: the terms of a count up to ``n``, whose function has that ``degree``.

    The slope c/d has the ``period`` c + d and that many ``cones``.
    The formula takes ``effort`` times the work of the words.
    """

    n: int
    degree: int
    period: int
    cones: int
    effort: int
    bits: float
    is_modular: bool
    has_a_circuit: bool
    has_a_dense_denominator: bool
    #: The bits of the longest coefficient of the formula, over n. It is 0 where they stay short.
    coefficient_bits: float


def _making_the_function(job: CountSizes) -> float:
    return 700_000 + 250_000 * job.cones + job.degree * (16_000 if job.has_a_dense_denominator else 4000)


def _evaluating_the_series(job: CountSizes) -> float:
    return 1000 * job.n * min(job.effort, 10)


def _as_a_circuit(job: CountSizes) -> Division:
    for_each_cone = 2 if job.period <= 100 else 3  # a short period has one sparse recurrence
    additions = (for_each_cone * job.cones + 2) * (job.effort if job.has_a_circuit else 2)
    return Division(job.n, 0, additions, job.bits, 1)


def are_residues_faster_by_circuit(job: CountSizes) -> bool:
    """Its rival is the kernel's division, whose cost hardly grows with the degree of the function."""
    division = residues_in_the_kernel(Division(job.n, job.degree, job.degree, job.bits, 1))
    circuit = residues_by_circuit(_as_a_circuit(job), is_compiled=True, is_text=False)
    making = _making_the_function(job)
    # A stream should start soon, however long it is.
    return job.degree >= job.n // 2 or making > 3 * _LONGEST_CALL or circuit <= making + division


def count_term_by_its_function(job: CountSizes) -> float:
    """Making the function, and halving. The estimate is rough, so a long function must win by half."""
    if job.is_modular:
        return _making_the_function(job) if job.degree < job.n // 4 else math.inf
    halving = job.n * math.sqrt(job.degree) * (40 if job.has_a_dense_denominator else 10)
    return (_making_the_function(job) + halving) * (1 if job.degree < job.n // 4 else 2)


def count_term_by_all_the_terms(job: CountSizes, is_compiled: bool, has_primes: bool) -> float:
    """The cheaper of its own circuit and its formula over series."""
    division = _as_a_circuit(job)
    if job.is_modular:
        circuit = residues_by_circuit(division, is_compiled, is_text=False)
        return circuit if job.has_a_circuit else math.inf
    # A run slows down once the terms of one period no longer fit the cache.
    delay = 1 if job.period * job.bits < 1 << 25 else 1.5
    circuit = 40_000 * division.weight + delay * (compiled_circuit if is_compiled else iterators)(division)
    if job.has_a_dense_denominator:
        circuit *= 1 if is_compiled else 2  # iterators are seldom worth it against a function
        products = _evaluating_the_series(job) + job.n**2 * (3 if has_primes else 8)
        return min(circuit, products) if job.has_a_circuit else products
    if job.has_a_circuit:
        return circuit
    making = _making_the_function(job) if job.degree < job.n // 2 else _evaluating_the_series(job)
    return making + circuit


def count_term_by_halving(job: CountSizes) -> float:
    """It takes about linear time, unless the coefficients are long."""
    return 1_200_000 + _evaluating_the_series(job) + job.n * (250 + 9 * job.n * job.coefficient_bits)


# The check of a guess. The last of ``count`` terms has that many ``bits``.


def check_term_by_term(bits: int, weight: int) -> float:
    """So few products cost less than converting a term that is longer than a word."""
    return preferred(bits > 62 and weight <= 3)


def check_by_one_product(count: int, bits: int, order: int, weight: int, are_flints: bool) -> float:
    """FLINT multiplies short terms fast, and its own integers by a short polynomial term by term.

    The cost of the kernel grows with the weight of the denominator, and FLINT's does not.
    """
    are_short = bits <= 100 + 3 * min(weight, MOST_DIGITS)
    return 0 if count <= 100 or are_short or order < 6 and are_flints else 3


def check_in_the_kernel(job: object) -> float:
    """For long terms, it comes first."""
    return 1


def check_by_many_primes(order: int) -> float:
    """A new expansion comes next, where a long denominator has too many digits for the kernel."""
    return 2 if order >= 200 else math.inf
