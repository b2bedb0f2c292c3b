"""Break each formula, tail bound and kernel in one place, in a copy of the project, and require that a test fails."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

_PROJECT = Path(__file__).resolve().parents[1]
_TESTS = ("tests/words", "tests/algebra")
#: For each module, the text to find and what to put in its place.
MUTANTS = {
    "words/formulas": [
        ("1 / (1 - r.x) ** 2, (_one_minus_D,)", "1 / (1 - r.x), (_one_minus_D,)"),
        ("A(r) * (1 - r.D) + B(r)", "A(r) + B(r)"),
        ("s.x / (1 - s.x) + s.x * A(s)", "s.x / (1 - s.x) + A(s)"),
        ("s.x * (1 + s.value(WORDS))", "s.x * s.value(WORDS)"),
        ("/ (1 - s.x), 2)", "/ (1 - s.x), 1)"),
        ("r.x / (1 - r.x) ** 2, degree", "r.x**2 / (1 - r.x) ** 2, degree"),
        ("tight_over_x - x**z", "tight_over_x - x ** (z + 1)"),
        ("closed * (1 + w * loosest)", "closed"),
        ("if 2 * small < m:", "if 2 * small <= m:"),
        ("r.positive(below - above * r.x ** (m - small + 1))", "below - above * r.x ** (m - small + 1)"),
    ],
    "words/slope": [
        ("k % 2 != self.strict", "k % 2 == self.strict"),
        ("sum(v) + sum(w) > length", "sum(v) + sum(w) >= length"),
        ("pair[0] == pair[1]", "True"),
    ],
    "words/ball_ring": [
        ("return total + tail", "return total"),
        ("(decay * shift).exp() / gap**2", "(decay * shift).exp()"),
        ("bound * 2 * (s + t) / gap", "bound"),
        ("2 * (count + 1) ** 2 * ratio**count / (1 - ratio) ** 3", "ratio**count"),
        ("value, rate = arb(0, tail.upper()),", "value, rate = arb(0),"),
        ("tail * (step + 2)", "tail * 0"),
        ("self.slope.zeros(probe) - 1, probe) + 1", "self.slope.zeros(probe) - 1, probe) + 2"),
        ("shift + s * u + t * v", "shift + s * u"),
    ],
    "words/constants": [
        ("not ball.contains_interior(better)", "False"),
        ("critical(ball, True).rate / ball", "critical(ball.mid(), True).rate / ball.mid()"),
        ("** formula.order /", "/"),
    ],
    "words/meet_stream": [
        ("delayed(accumulate(past[2]), z + 1)", "delayed(accumulate(past[2]), z + 2)"),
        ("times_cones(past[3], cones[1:])", "times_cones(past[3], cones[1:3])"),
        ("delayed(outer, small + 1)", "delayed(outer, small)"),
    ],
    "words/routes": [("for _ in range(repeats):", "for _ in range(min(repeats, 1)):")],
    "algebra/cones": [
        ("outer[cone.s + cone.t - shared]", "outer[cone.t]"),
        ("(u - s if joins else 1)", "1"),
        ("part[start - s : start]", "part[:s]"),
    ],
    "algebra/division": [
        ("del window[:step]", "del window[: step - 1]"),
        ("multiply(step, done, max(left, 0))", "multiply(step, done, max(left - 1, 0))"),
        ("terms, differences = accumulate(terms),", "terms, differences = terms,"),
    ],
    "algebra/streams": [
        ("repeat(sign * size)", "repeat(size)"),
        ("islice(terms, total.delay - delay)", "islice(terms, total.delay)"),
    ],
    "algebra/polynomials": [
        ("_rising_product(a_low, b.right_shift(half), rest)", "_rising_product(a_low, b_low, rest)"),
        ("poly.truncate(size).right_shift(known)", "poly.truncate(size - 1).right_shift(known)"),
        ("length + b.degree() - 1", "length + b.degree()"),
    ],
    "algebra/single_terms": [
        ("product(q_odd, q_odd, length - 1)", "product(q_odd, q_odd, max(length - 2, 0))"),
        ("u + p * v, q", "u + p * v, -1"),
        ("p * q * qvv", "q * qvv"),
    ],
    "algebra/power_sums": [
        ("degree + c * _norm_bits(poly, 2)", "c * _norm_bits(poly, 2) // 2"),
        ("m * n + n * _norm_bits(a, 2) + m * _norm_bits(b, 2)", "m * n + n * _norm_bits(a, 2)"),
        ("inflate(stride // shared), shared)", "inflate(stride // shared), 1)"),
    ],
    "algebra/sections": [
        ("squarefree_part(powers).degree() < squarefree_part(denominator).degree()", "False"),
        ("while above(1) == 0 == below(1):", "while False:"),
        ("above.content().gcd(below.content())", "1"),
    ],
    "algebra/quotients": [
        (" and _divides(lifted, b)", ""),
        ("lifted * a.content().gcd(b.content())", "lifted"),
        (" and a.leading_coefficient() % _PRIME", ""),
    ],
    "algebra/rounding": [
        ("(spare > _TIE_BITS or nearest_digits(value, digits)[2])", "True"),
        ("scaled.mid().floor()", "(scaled - fmpq(1, 2)).mid().floor()"),
    ],
    "algebra/poles": [("        _prove_same_modulus(near[0], pole)", "        pass")],
    "algebra/separation": [("(math.prod(degrees.values()) - 1) * upper + lower", "lower")],
}


def _survives(module: str, old: str, new: str) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        for part in ("qdec_algebra", "tests"):
            shutil.copytree(
                _PROJECT / part, Path(scratch, part), ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(_PROJECT / "pyproject.toml", scratch)
        file = Path(scratch, "qdec_algebra", f"{module}.py")
        if (source := file.read_text(encoding="utf-8")).count(old) != 1:
            raise SystemExit(
                f"{module} does not hold {old!r} just once; bring the list of mutants up to date"
            )
        file.write_text(source.replace(old, new), encoding="utf-8")
        try:
            run = subprocess.run(
                [sys.executable, "-m", "pytest", "-xq", *_TESTS],
                cwd=scratch,
                capture_output=True,
                timeout=180,
            )
            outcome = {0: "SURVIVED", 1: "caught"}.get(run.returncode, "BROKE THE TEST RUN")
        except subprocess.TimeoutExpired:
            outcome = "caught by a hang"
    print(f"{outcome:9} {module}: {old.strip()}  ->  {new.strip()}", flush=True)
    return not outcome.startswith("caught")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.mutation", description=__doc__)
    parser.add_argument("only", nargs="*", help="modules to break, such as words/formulas (default all)")
    modules = parser.parse_args().only or MUTANTS
    if subprocess.run(
        [sys.executable, "-m", "pytest", "-xq", *_TESTS], cwd=_PROJECT, capture_output=True
    ).returncode:
        sys.exit("the tests fail with nothing broken; mend them first")
    with ThreadPoolExecutor(2) as pool:
        survivors = list(
            pool.map(
                lambda mutant: _survives(*mutant),
                [(name, *pair) for name in modules for pair in MUTANTS[name]],
            )
        )
    print(f"{sum(survivors)} of {len(survivors)} mutants survive")
    sys.exit(any(survivors))
