"""Each route to residues, against exact terms."""

import random

import pytest
from flint import fmpz_poly

from qdec_algebra.arithmetic.polynomials import modular
from qdec_algebra.kernels.circuits.linear_circuits import Circuit
from qdec_algebra.kernels.circuits.separators import Separators
from qdec_algebra.kernels.far.single_terms import ONE_RESIDUE, single_residue
from qdec_algebra.kernels.modular import residue_polynomials, residues
from qdec_algebra.kernels.pending_terms import CircuitTerms
from qdec_algebra.kernels.quotient_terms import FIRST_RESIDUES, quotient_terms

MODULI = [2, 12, 2**30 - 35, 2**32 - 1, 2**32, 2**61 - 1, 2**63 - 1, 2**63, 2**64 - 1, 3**130]


def problem(order, modulus, length):
    """Coefficients near the modulus make every sum carry."""
    generator = random.Random(order)
    pick = [1, 1, 2, modulus // 3, 0]
    numerator = fmpz_poly([-generator.choice(pick) for _ in range(generator.choice([1, order + 1, 400]))]) - 1
    denominator = fmpz_poly([1, *(generator.choice(pick) for _ in range(order))])
    terms = []
    for n in range(length):
        earlier = sum(denominator[k] * terms[n - k] for k in range(1, min(n, order) + 1))
        terms.append(int(numerator[n] - earlier) % modulus)
    return numerator, denominator, terms


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("order", [0, 1, 3, 17, 42, 130])
@pytest.mark.parametrize("vectors", ["compiled", "baseline"])
def test_many_terms(modulus, order, vectors, monkeypatch):
    monkeypatch.setenv("QDEC_KERNEL", vectors)
    monkeypatch.setattr(residues, "_LONGEST_BATCH", 250)
    monkeypatch.setattr(residues, "_LONGEST_KEPT_BATCH", 400)
    monkeypatch.setattr(residues, "_TERMS_PER_ORDER", 2)
    numerator, denominator, terms = problem(order, modulus, 900)
    ring = modular(modulus)
    routes = [residues.SegmentedResidues(ring(numerator), ring(denominator), 900)]
    if residue_polynomials.takes(modulus, order):
        routes.append(residues.KernelResidues(numerator, denominator, 900, modulus))
    for found in routes:
        assert list(found.kept()) == list(found.numbers()) == terms


@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("order", [0, 1, 2, 17])
@pytest.mark.parametrize("route", [route.name for route in ONE_RESIDUE.rows])
def test_one_term(modulus, order, route, each_kernel):
    numerator, denominator, terms = problem(order, modulus, 1800)
    for n in (0, 1, 2, 15, 399, 1024, 1799):
        with ONE_RESIDUE.tried(route):
            assert single_residue(numerator, denominator, n, modulus) == terms[n]
            assert single_residue(numerator.inflate(6), denominator.inflate(6), 6 * n, modulus) == terms[n]


@pytest.mark.parametrize("modulus", [10**9, 2**61 - 1, 2**64 - 1, 2**64])
def test_long_series_against_flints_polynomials(modulus, each_kernel):
    ring, flints = residues.ring_of_series(modulus, 9000), modular(modulus)
    a, b = [n**5 for n in range(3000)], [1, *(-(n**7) for n in range(1500))]
    for length in (1200, 4000, 9000):
        product = flints(list(residues.product(ring(a), ring(b), length).coeffs()))
        quotient = flints(list(residues.quotient(ring(a), ring(b), length).coeffs()))
        assert product == flints(a).mul_low(flints(b), length)
        assert quotient.mul_low(flints(b), length) == flints(a).truncate(length)


@pytest.mark.parametrize("modulus", [7, 10**9 + 7, 2**63 - 1, 2**64 - 59])
@pytest.mark.parametrize("route", [route.name for route in FIRST_RESIDUES.rows])
def test_each_route_writes_text(modulus, route, each_kernel):
    numerator, denominator, terms = problem(17, modulus, 1800)
    with FIRST_RESIDUES.tried(route):
        pieces = quotient_terms(numerator, denominator, 1800, modulus).text(Separators("\n", " ", first=700))
        assert b"".join(pieces).decode() == "\n".join(f"{n} {terms[n]}" for n in range(700, 1800))


@pytest.mark.parametrize("modulus", [2, 97, 2**63 - 1])
def test_a_circuit_reduces_its_source(modulus, each_kernel):
    source = [-(2**63), -modulus, -1, 0, modulus - 1, modulus, 2**63 - 1]
    circuit = Circuit()
    for given in (source, [*source, -(2**99)]):
        terms = CircuitTerms(circuit, circuit.source.times(-1, 0), len(given), modulus, given)
        assert list(terms.numbers()) == [-term % modulus for term in given]
