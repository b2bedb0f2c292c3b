"""Break a formula, bound, kernel, reader or printer, in a copy of the project; a test must fail."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

_PROJECT = Path(__file__).resolve().parents[1]
_FOLDERS = (
    "reals",
    "arithmetic",
    "kernels",
    "notation",
    "definitions",
    "algebra",
    "bivariate",
    "proofs",
    "words",
    "asymptotics",
)
#: The tests that are run first, for the modules whose names begin so. Any other has those of its folder.
_NEAREST_TESTS = {
    "arithmetic/majorants": "kernels/test_many_primes.py",
    "definitions/arrays/": "bivariate/test_arrays.py",
    "definitions/formulas/binomial_sums": "definitions/test_binomial_sums.py",
    "definitions/formulas/operations": "algebra/test_operations.py",
    "definitions/solution_checks": "definitions/test_witness.py",
    "definitions/witness": "definitions/test_witness.py",
    "kernels/c/guess_check": "kernels/test_guess_check.py",
    "kernels/c/modular/euclid": "kernels/test_fits.py",
    "kernels/c/modular/many_primes": "kernels/test_many_primes.py",
    "kernels/c/modular/": "kernels/test_residue_polynomials.py",
    "kernels/c/python_integers": "kernels/test_python_integers.py",
    "kernels/circuits/cones": "words/test_routes.py",
    "kernels/far/single_terms": "kernels/test_single_terms.py",
    "kernels/fitting/": "kernels/test_fits.py",
    "kernels/modular/many_primes": "kernels/test_many_primes.py",
    "algebra/rounding": "algebra/test_rounding.py",
    "bivariate/quasi_powers": "bivariate/test_limit_laws.py",
    "words/constants/continuation": "asymptotics",
    "words/counts/distribution": "words/test_distributions.py",
    "words/counts/statistics": "words/test_distributions.py",
    "words/rings/ball_ring": "words/test_enclosures.py",
    "words/rings/bound_ring": "asymptotics",
}
#: For each module, the text to find and what to put in its place.
MUTANTS = {
    "notation/reading/texts/ranges": [
        ('{"positive": 1, "nonnegative": 0}', '{"positive": 0, "nonnegative": 0}'),
        ('relation.replace("<", ">")', '">="'),
        ("_signed_number(later) != value + 1", "False"),
    ],
    "notation/reading/texts/scopes": [("later if reaches_far else later[:1]", "later[:1]")],
    "notation/writing/precedence": [
        ("DIVISOR = Level.POWER", "DIVISOR = Level.PRODUCT"),
        ("BASE = Level.ATOM", "BASE = Level.SIGNED"),
        ("NEGATED = Level.ROOT_SUM", "NEGATED = Level.SUM"),
    ],
    "definitions/recurrences/open_terms": [
        ("fmpq(0)) + factor * value", "fmpq(0)) - factor * value"),
        ("free[place] = column.choice", "free[place] = unit"),
    ],
    "definitions/arrays/edges": [("max([0, *overhangs])", "0"), ("return max(min(starts), 0)", "return 0")],
    "definitions/witness": [
        ("return -_floor(-x)", "return _floor(x)"),
        ("return -1 if value.real < 0 else 1", "return None"),
    ],
    "definitions/solution_checks": [("if is_refuted and all(", "if False and all(")],
    "proofs/estimates": [
        ("amplitude = _around_zero(amplitude)", "amplitude = arb(0)"),
        ("if expansion.error_constant:", "if False:"),
        ("* self.rates.ball(rate) ** shift", ""),
        ("poly(arb_poly([shift, step]))", "poly(arb_poly([0, step]))"),
        ("sizes = least * low**j, most * high**j", "sizes = least * low**j, least * low**j"),
        ("[_shortfall(sign * c) for c in leading[:-1]]", "[_shortfall(-sign * c) for c in leading[:-1]]"),
        ("if excess > 0:", "if False:"),
        ("return rounded_down(low, _DIGITS)", "return rounded_up(low, _DIGITS)"),
        ("exact > sum(", "exact > 0 * sum("),
    ],
    "proofs/signs": [("range(int(low) - 1, int(high) + 2)", "range(int(low) + 1, int(high))")],
    "proofs/classes": [("abs(waves[0]) > abs(steady)", "abs(waves[0]) < abs(steady)")],
    "algebra/rounding": [
        ("if span >= 1:", "if span > 1:"),
        ("for j, c, root in terms) < room", "for j, c, root in terms) < 4 * room"),
    ],
    "bivariate/quasi_powers": [
        ("2 * mixed * slope", "mixed * slope"),
        ("(_by_s(factor), -multiplicity)", "(_by_s(factor), -1)"),
        ("if law.period != 1:", "if law.period is None:"),
    ],
    "words/counts/statistics": [("total * TaylorPolynomial(one_minus_D(r)) + term", "total + term")],
    "words/counts/distribution": [("rate - 2 * rate * offset", "rate - rate * offset")],
    "words/counts/formulas": [
        ("1 / (1 - r.x) ** 2, (one_minus_D,)", "1 / (1 - r.x), (one_minus_D,)"),
        ("A(r) * one_minus_D(r) + B(r)", "A(r) + B(r)"),
        ("r.x / (1 - r.x) + r.x * A(r)", "r.x / (1 - r.x) + A(r)"),
        ("(shorter - 1) / (1 - x)", "shorter / (1 - x)"),
        ("x - x * D(r) + x**2", "x - D(r) + x**2"),
    ],
    "words/counts/blocks": [
        ("S_over_x - x**z", "S_over_x - x ** (z + 1)"),
        ("Z * (1 + w * K)", "Z"),
        ("if 2 * small < m:", "if 2 * small <= m:"),
        (
            "r.positive(denominator - numerator * r.x ** (m - small + 1))",
            "denominator - numerator * r.x ** (m - small + 1)",
        ),
    ],
    "words/slope": [
        ("is_odd == self.strict", "is_odd != self.strict"),
        ("v.length + w.length > length", "v.length + w.length >= length"),
    ],
    "words/counts/circuits": [
        ("x ** (z + 1) * partial_sums(circuit, Z)", "x ** (z + 2) * partial_sums(circuit, Z)"),
        ("signal, cones[1:])", "signal, cones[1:2])"),
        ("(r + delay) % line.c", "r"),
    ],
    "words/lattice/invariants": [
        ("sums[-1] - sums[-2]", "sums[-1]"),
        ("2 * in_a_factor[-1]", "in_a_factor[-1]"),
    ],
    "words/rings/ball_ring": [
        ("value += arb(0, tail.abs_upper())", "pass"),
        ("(decay * shift).exp() / gap**2", "(decay * shift).exp()"),
        ("tail * 2 * (s + t) / gap", "tail"),
        ("bound * ratio**count / (1 - ratio)", "bound * ratio**count"),
        ("head.value + arb(0, tail.abs_upper())", "head.value"),
        ("tail * (step + 2) * (count + 1)", "tail"),
        ("slope.zeros(probe) - 1, probe)", "slope.zeros(probe) - 1, probe) + 1"),
        ("shift + s * u + t * v", "shift + s * u"),
    ],
    "arithmetic/newton": [
        (" and ball.contains_interior(image)", ""),
        ("_, derivative = f.with_derivative(ball)", "_, derivative = f.with_derivative(ball.mid())"),
    ],
    "words/constants/growth_rates": [("** formula.order /", "/")],
    "words/rings/bound_ring": [
        (
            "self.value - other.value, self.norm + other.norm",
            "self.value - other.value, self.norm - other.norm",
        ),
        ("self.value + other.value, self.norm + other.norm", "self.value + other.value, self.norm"),
        ("self.norm * other.norm", "self.norm"),
        ("self.norm / other.value", "self.norm"),
        ("y**cone.shift / (1 - y) ** 2", "y**cone.shift / (1 - y)"),
        ("bound * ratio / (1 - ratio)", "ratio"),
    ],
    "words/constants/continuation": [("(scale * ratio**length).abs_upper()", "arb(0)")],
    "asymptotics/analytic": [
        ("(sizes(radius) * radius**length).abs_upper()", "arb(0)"),
        ("[abs(c) for c in self.poly.right_shift", "[c for c in self.poly.right_shift"),
        ("tail / gap**k", "tail"),
        ("poly(point) + error", "poly(point)"),
        ("value + acb(error, error)", "value"),
    ],
    "asymptotics/certificate": [
        ("self.tail + abs(factor) * other.tail", "self.tail + other.tail"),
        ("sums[0] + acb(error, error)", "sums[0]"),
        ("self.tail / (1 - abs(point))", "self.tail"),
        ("error = series.tail / abs(unit)", "error = arb(0)"),
        ("error += exact.rad() + 1", "pass"),
        ("_norm(residual) + rest.error * _norm(inverse)", "_norm(residual) + arb(0)"),
        ("(_norm(residual) +", "(_height(residual) +"),
        (" + fixed_numerator.error * _height(inverse)", ""),
        (" / (1 - defect))", ")"),
        ("if not abs(point) < 1:", "if False:"),
    ],
    "asymptotics/poles": [("        _prove_same_modulus(near[0], pole)", "        pass")],
    "definitions/formulas/binomial_sums": [
        ("quotients.degree() * e if b == 0 else 0", "0"),
        ("room.shape.period, degree)", "room.shape.period, 0)"),
        ("[low, closure.constant(fmpq(self._f.valid_from))]", "[low]"),
    ],
    "definitions/arrays/array_series": [
        ("+ p * poly.degree())", "+ poly.degree())"),
        ("if j < 0 or ", "if "),
    ],
    "proofs/rewriting": [("signs[divisor] < 0", "False"), ("common[divisor] += 1", "pass")],
    "kernels/circuits/cones": [
        ("shift + u - s, t)", "shift + 1, t)"),
        ("numerator.times(1, -late)", "numerator"),
    ],
    "kernels/circuits/compiled_runs": [("weight <= headroom(base)", "True")],
    "kernels/division": [("multiply(step, done, max(left, 0))", "multiply(step, done, max(left - 1, 0))")],
    "kernels/c/modular/transforms.c": [
        ("PRODUCTS_AT_ONCE = 8 }", "PRODUCTS_AT_ONCE = 80 }"),
        ("low = below(*x, p.twice),", "low = *x,"),
        ("*x = below(plus(*x, *y), p.twice);", "*x = plus(*x, *y);"),
        ("x = below(below(x, p.twice), p.once);", "x = below(x, p.once);"),
        ("return symbol == value - 1;", "return true;"),
    ],
    "kernels/c/modular/spectra.c": [
        ("enum { SPARE_BITS = 2 }", "enum { SPARE_BITS = -1 }"),
        ("<= 4 * (uint64_t)prime->value", "<= 5 * (uint64_t)prime->value"),
        ("ring->modulus.value <= UINT64_C(1) << 63", "true"),
        ("r->scaled[i] >>= 32;", "r->scaled[i] = r->scaled[i] >> 35 << 3;"),
    ],
    "kernels/c/modular/words.h": [
        ("m->value <= UINT64_C(1) << 63 && i + 4", "i + 4"),
        ("(length > m->products_in_a_word)", "(length > m->products_in_a_word + 1)"),
        ("length <= m->products_in_two_words", "length <= 2 * m->products_in_two_words"),
        ("high || middle >= m->value", "high"),
    ],
    "kernels/c/modular/words.c": [
        ("m.value > INT64_MAX", "false"),
        ("value <= UINT64_C(1) << 62", "value <= UINT64_C(1) << 63"),
        ("value <= UINT64_C(1) << 31", "true"),
    ],
    "kernels/c/modular/lanes.h": [
        ("halves_below(_mm256_add_epi64(sum, products), m->bound)", "_mm256_add_epi64(sum, products)")
    ],
    "kernels/c/modular/far_terms.c": [
        ("(from.p.length + 1) / 2 * 3 / 2 + 1", "0"),
        ("mirrored[order + 1] = 0;", ""),
        (" && order < m.products_in_two_words", ""),
    ],
    "kernels/c/modular/euclid.c": [
        ("2 * budget + 1", "2 * budget - 1"),
        ("length - 1 <= e.best_jump", "length - 2 <= e.best_jump"),
    ],
    "kernels/c/modular/many_primes.c": [("DEEPEST_TILE = 1024", "DEEPEST_TILE = 8192")],
    "kernels/c/python_integers.c": [
        ("8 * left / DIGIT_BITS + 1", "(8 * left + DIGIT_BITS - 1) / DIGIT_BITS"),
        ("length = length_of(s->entry) + 1;", "length = length_of(s->entry);"),
    ],
    "kernels/c/guess_check.c": [("if (term->is_negative)", "if (false)")],
    "kernels/long_lags": [("min(size, count - done)", "size"), ("left_shift(lag % size)", "left_shift(0)")],
    "kernels/modular/many_primes": [("_SPARE_BITS = 2", "_SPARE_BITS = 0")],
    "kernels/fitting/guessing": [
        ("if fit.is_beaten or", "if"),
        ("% fit.prime != 0", "% fit.prime >= 0"),
    ],
    "arithmetic/majorants": [
        ("        rate = _least_rate(weights, rate)\n", ""),
        ("(rate)) <= 1", "(rate)) <= 2"),
    ],
    "kernels/circuits/iterators": [
        ("fmpz(sign * size)", "fmpz(size)"),
        ("islice(terms, total.delay - delay)", "islice(terms, total.delay)"),
    ],
    "kernels/far/powers": [
        ("order - 1 + int(digit)", "order - 1"),
    ],
    "kernels/far/single_terms": [
        ("product(q_odd, q_odd, length - 1)", "product(q_odd, q_odd, max(length - 2, 0))"),
        ("2 * uv + p * vv", "2 * uv + vv"),
        ("norm *= q", "norm = q"),
    ],
    "arithmetic/polynomials": [
        ("poly.truncate(size).right_shift(known)", "poly.truncate(size - 1).right_shift(known)"),
        ("length + b.degree() - 1", "length + b.degree()"),
    ],
    "arithmetic/roots/power_sums": [
        ("degree + c * _norm_bits(poly, 2)", "c * _norm_bits(poly, 2) // 2"),
        ("m * n + n * _norm_bits(a, 2) + m * _norm_bits(b, 2)", "m * n + n * _norm_bits(a, 2)"),
        ("inflate(stride // shared), shared)", "inflate(stride // shared), 1)"),
    ],
    "arithmetic/quotients": [
        (" and _divides(lifted, b)", ""),
        ("lifted * a.content().gcd(b.content())", "lifted"),
        (" and a.leading_coefficient() % _PRIME", ""),
    ],
    "definitions/formulas/operations": [
        ("squarefree_part(powers).degree() < squarefree_part(denominator).degree()", "False"),
        ("while new_numerator(1) == 0 == new_denominator(1):", "while False:"),
        ("new_numerator.content().gcd(new_denominator.content())", "1"),
    ],
    "reals/rounding": [
        (" and nearest_digits(value, digits).proved", ""),
        ("scaled.mid().floor()", "(scaled - fmpq(1, 2)).mid().floor()"),
        ("exact.p - exact.p % 2 if", "exact.p if"),
        ("exponent + 1, proved)", "exponent + 1, True)"),
    ],
    "reals/separation_bounds": [("(math.prod(degrees.values()) - 1) * upper + lower", "lower")],
}


def path_of(module: str) -> Path:
    """Return the file of a module within the project. That of a Python module is named without its suffix."""
    return Path("qdec_algebra", module if "." in module else f"{module}.py")


@contextmanager
def _copy_of_the_project() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        for part in ("qdec_algebra", "tests", "validation"):
            shutil.copytree(
                _PROJECT / part, Path(scratch, part), ignore=shutil.ignore_patterns("__pycache__")
            )
        for part in ("pyproject.toml", "setup.py", "README.md"):
            shutil.copy(_PROJECT / part, scratch)
        yield Path(scratch)


def _tested(
    copy: Path, tests: Sequence[str], marks: str, patience: float | None = None
) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "pytest", "-xq", "-m", marks, *(f"tests/{name}" for name in tests)]
    return subprocess.run(command, cwd=copy, capture_output=True, text=True, timeout=patience)


def _outcome(copy: Path, module: str, patience: float) -> str:
    """Run the nearest tests, then all the quick ones, and then the slow ones, until one fails."""
    nearest = (tests for start, tests in _NEAREST_TESTS.items() if module.startswith(start))
    stages = ([next(nearest, module.split("/")[0])], ""), (_FOLDERS, "not slow"), (_FOLDERS, "slow")
    for tests, marks in stages:
        try:
            run = _tested(copy, tests, marks, patience)
        except subprocess.TimeoutExpired:
            return "caught by a hang"
        if run.returncode == pytest.ExitCode.TESTS_FAILED:
            failure = re.search(r"(?m)^(?:FAILED|ERROR) tests/([\w/.:]+)", run.stdout)
            return f"caught by {failure[1] if failure else 'a hang'}"
        if run.returncode:
            return "BROKE THE TEST RUN"
    return "SURVIVED"


def _survives(module: str, old: str, new: str, patience: float) -> bool:
    with _copy_of_the_project() as copy:
        file = copy / path_of(module)
        if (source := file.read_text(encoding="utf-8")).count(old) != 1:
            raise SystemExit(
                f"{module} does not hold {old!r} just once; bring the list of mutants up to date"
            )
        file.write_text(source.replace(old, new), encoding="utf-8")
        if file.suffix != ".py":
            build = [sys.executable, "setup.py", "build_ext", "--inplace", "--force"]
            subprocess.run(build, cwd=copy, capture_output=True, check=True)
        outcome = _outcome(copy, module, patience)
    print(f"{module}: {old.strip()}  ->  {new.strip()}\n    {outcome}", flush=True)
    return not outcome.startswith("caught")


def _seconds_with_nothing_broken() -> float:
    """The tests run in a copy here too. One that failed in any copy would seem to catch every mutant."""
    start = time.monotonic()
    with _copy_of_the_project() as copy:
        run = _tested(copy, _FOLDERS, "")
    if run.returncode:
        sys.exit(f"{run.stdout}\nthe tests fail with nothing broken; mend them first")
    return time.monotonic() - start


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.mutation", description=__doc__)
    parser.add_argument("only", nargs="*", help="modules to break, such as words/slope (default all)")
    modules = parser.parse_args().only or MUTANTS
    # A run that is merely slow must not count as a hang.
    patience = 5 * _seconds_with_nothing_broken()
    with ThreadPoolExecutor(2) as pool:
        runs = [
            pool.submit(_survives, name, old, new, patience) for name in modules for old, new in MUTANTS[name]
        ]
        survivors = [run.result() for run in runs]
    print(f"{sum(survivors)} of {len(survivors)} mutants survive")
    sys.exit(any(survivors))
