"""The fast routes to the terms: the equations of docs/mathematics.md, as circuits.

Each route takes a rational slope > 0, a number of terms and perhaps a modulus.
"""

from itertools import accumulate, chain, islice

from ...kernels import compiled, costs
from ...kernels.circuits.cones import Cone, times_cones
from ...kernels.circuits.linear_circuits import UNIT, Circuit, Signal, SparsePolynomial, total, x
from ...kernels.pending_terms import CircuitTerms, Terms
from ..rings.prime_factors import over_one_minus_D, partial_sums, section_coefficients
from ..slope import RationalSlope, Slope

_LONGEST_LISTED_SOURCE = 10**6


def _words(circuit: Circuit, slope: Slope) -> Signal:
    return over_one_minus_D(circuit, circuit.one, slope, sums=2)


def words(slope: Slope, length: int, modulus: int | None) -> Terms:
    """W = 1/((1 - x)^2 (1 - D))."""
    circuit = Circuit()
    return CircuitTerms(circuit, _words(circuit, slope), length, modulus)


def coverings(slope: Slope, length: int, modulus: int | None) -> Terms:
    """With R = 1/((1 - x)(1 - D)), they are R (A + R B). The source is (1 - x)B, whose terms are small."""
    # A factor with b > 1 ones has 2 + D_(b-1) lower covers, and D_n counts the numbers of ones that fit in n.
    later = islice(accumulate(slope.line.rises(), initial=1), 2, None)
    source = section_coefficients(chain([0, 1], later), slope.line, length)
    circuit = Circuit()
    A = x * partial_sums(circuit, circuit.one) + times_cones(circuit, circuit.one, list(slope.cones()))
    B = partial_sums(circuit, circuit.source)
    RB = over_one_minus_D(circuit, B, slope, sums=1)
    output = over_one_minus_D(circuit, circuit.named(A + RB), slope, sums=1)
    # Only a source that is a list can be run in decimal limbs.
    is_short = modulus is None and length <= _LONGEST_LISTED_SOURCE
    return CircuitTerms(circuit, output, length, modulus, list(source) if is_short else source)


def intervals(slope: Slope, length: int, modulus: int | None) -> Terms | None:
    """I = W/(1 - x) + P I, where P = T[x (1 + W)/(1 - x)]."""
    phases = slope.line.c
    is_quick = costs.are_phases_few(phases, length, modulus is not None, compiled.is_in_use())
    # Each phase keeps a period of terms, which must be few beside the series.
    if not is_quick or phases * slope.size > length // 2 + 5000:
        return None
    small = Circuit()
    weights = x * partial_sums(small, small.one + _words(small, slope))
    circuit = Circuit()
    found = circuit.unknown()
    moved = _times_section(circuit, found, small, weights, slope.line)
    circuit.define(found, x * found + _words(circuit, slope) + moved)
    return CircuitTerms(circuit, found, length, modulus)


def _times_section(
    circuit: Circuit, signal: Signal, small: Circuit, weights: Signal, line: RationalSlope
) -> Signal:
    """Multiply by the sum of g_b x^(b + z(b)), where g is ``weights`` in the circuit ``small``.

    For a series f of ``small`` and a phase r, let f_r be the signal times the sum of f_k
    x^(p(r + k) - p(r)). It depends on r modulo c only, and a delay of f by k is f_(r+k) delayed by
    p(r + k) - p(r). So each equation of ``small`` holds in each of the c phases, with the signal in place
    of 1.
    """
    copies = [[circuit.unknown() for _ in range(line.c)] for _ in small.definitions]
    copies[UNIT] = [signal] * line.c

    def in_phase(value: Signal, r: int) -> Signal:
        return total(
            copies[series][(r + delay) % line.c].times(
                coefficient, line.position(r + delay) - line.position(r)
            )
            for (series, delay), coefficient in value.terms.items()
        )

    for series, definition in enumerate(small.definitions):
        for r in range(line.c if definition.terms else 0):
            circuit.define(copies[series][r], in_phase(definition, r))
    return x ** line.position(0) * in_phase(weights, 0)


def meet_irreducibles(slope: Slope, length: int, modulus: int | None) -> Terms | None:
    """M = (E - 1 + Z (x + ... + x^z))/(1 - x), with the letter system run as it stands instead of solved.

    E counts the sequences of factors, and Z those that end with slack 0. A term takes O(log n + q) additions.
    """
    z = slope.zeros(1)
    m = slope.max_ones_after_a_zero()
    if not costs.are_states_few(m, slope.size, modulus is not None, compiled.is_in_use()):
        return None
    circuit = Circuit()
    E, Z = _above_one(circuit, slope, m) if m else _up_to_one(circuit, slope, z)
    closing_zeros = x * Z if z == 1 else x * partial_sums(circuit, (1 - x**z) * Z)
    return CircuitTerms(circuit, partial_sums(circuit, E - circuit.one + closing_zeros), length, modulus)


def _up_to_one(circuit: Circuit, slope: Slope, z: int) -> tuple[Signal, Signal]:
    cones = list(slope.cones(0, 1))

    def S_over_x(signal: Signal) -> Signal:
        return (1 - x) * circuit.named(times_cones(circuit, signal, cones))

    Z = circuit.unknown()
    Y = circuit.named(S_over_x(Z) - x**z * Z)
    circuit.define(Z, circuit.one + x * S_over_x(Y) - Y + x ** (z + 1) * partial_sums(circuit, Z))
    return Z + Y, Z


def _above_one(circuit: Circuit, slope: Slope, m: int) -> tuple[Signal, Signal]:
    w = x ** (m + 1)
    cones = list(slope.cones(2, m + 2))

    def gamma_and_K(signal: Signal) -> tuple[Signal, Signal]:
        """Multiply by gamma = (w - (1 - x)H)/(1 - w) and by K = xH, where H is 1 - w times the cones."""
        H = _times_H(circuit, signal, cones, w)
        return circuit.over(w * signal - (1 - x) * H, 1 - w), x * H

    E, Z = circuit.unknown(), circuit.unknown()
    gamma_E, K_E = gamma_and_K(E)
    gamma_Z, K_Z = gamma_and_K(Z)
    circuit.define(Z, circuit.one + w * (gamma_E + E - K_Z))
    circuit.define(E, _times_U(circuit, Z + gamma_E, m) - gamma_E + x * K_E + x * (w * (Z + gamma_Z)))
    return E, Z


def _times_H(circuit: Circuit, signal: Signal, cones: list[Cone], w: SparsePolynomial) -> Signal:
    if not cones:
        return total([])
    # The first cone has 1 - w in its denominator, which cancels.
    first = x ** cones[0].shift * circuit.over(signal, 1 - x ** cones[0].t)
    return circuit.named(first + (1 - w) * circuit.named(times_cones(circuit, signal, cones[1:])))


def _times_U(circuit: Circuit, signal: Signal, m: int) -> Signal:
    """Multiply by the continued fraction of the factors 01^b, 0 < b < m, from its outside inwards."""
    levels = []
    for small in range(1, m // 2 + 1):
        result = circuit.unknown()
        signal = signal + x ** (m - small + 1) * result
        if 2 * small < m:
            signal = circuit.named(signal)
        levels.append((small, result, signal))
    for small, result, fed in reversed(levels):
        circuit.define(result, signal + x ** (small + 1) * fed if 2 * small < m else signal)
        signal = result
    return signal
