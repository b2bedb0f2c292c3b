"""Draw a sequence or a triangle, and state true facts about it in any order and wording."""

import random
from functools import cache

import pytest
import sympy

from qdec_algebra import BivariateGF, InputError, RationalGF, rsolve

SEEDS = [*range(40), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(40, 400))]
LENGTH = 24
RESTS = {
    "0": lambda n: 0,
    "3": lambda n: 3,
    "n": lambda n: n,
    "2^n": lambda n: 2**n,
    "|n-4|": lambda n: abs(n - 4),
}
n = sympy.Symbol("n")


def with_a_lower_end(r, equation, letter, low):
    wordings = [
        f"{equation} for {letter} >= {low}",
        f"{equation} if {letter} > {low - 1}",
        f"for every {letter} >= {low}, {equation}",
        f"{equation} ({low} <= {letter})",
        f"{equation} for {letter} = {low}, {low + 1}, ...",
    ]
    return r.choice(wordings)


class Facts:
    """Some facts on a sequence: the texts, and the same as linear equations in its first terms."""

    def __init__(self, seed):
        r = self.random = random.Random(seed)
        order = r.randint(1, 3)
        lags = [r.randint(-2, 2) for _ in range(order - 1)] + [r.choice([-2, -1, 1, 3])]
        rest = r.choice(list(RESTS))
        self.terms = [r.randint(-5, 5) for _ in range(order)]
        for m in range(order, LENGTH):
            self.terms.append(sum(c * self.terms[m - j] for j, c in enumerate(lags, 1)) + RESTS[rest](m))
        self.texts, self.equations, self.indices = [], [], set()
        self.state_rule(lags, rest, order + r.randint(0, 2), r.randint(0, 2))
        if r.random() < 0.3:
            self.state_rule(lags, rest, order + r.randint(0, 4), r.randint(0, 2))
        for index in r.sample(range(12), r.randint(0, order + 2)):
            self.texts.append(
                r.choice([f"a({index}) = {{}}", f"{{}} = a({index})"]).format(self.terms[index])
            )
            self.equations.append({index: 1})
        self.indices = {index for equation in self.equations for index in equation}

    def state_rule(self, lags, rest, start, shift):
        earlier = " + ".join(f"({c})*a(n+({shift - j}))" for j, c in enumerate(lags, 1))
        equation = f"a(n+{shift}) = {earlier} + {rest.replace('n', f'(n+{shift})')}"
        self.texts.append(with_a_lower_end(self.random, equation, "n", start - shift))
        self.equations += [{m: 1} | {m - j: -c for j, c in enumerate(lags, 1)} for m in range(start, LENGTH)]

    def text(self, *more):
        texts = [*self.texts, *more]
        return "; ".join(self.random.sample(texts, len(texts)))

    def is_obeyed_by(self, terms, tolerance=0):
        sums = (sum(c * (terms[m] - self.terms[m]) for m, c in row.items()) for row in self.equations)
        return all(abs(total) <= tolerance for total in sums)

    def free_directions(self):
        """Return a basis of what may be added to the terms, from the first that a fact names."""
        indices = range(min(self.indices), LENGTH)
        rows = [[equation.get(m, 0) for m in indices] for equation in self.equations]
        return [
            dict(zip(indices, vector))
            for vector in sympy.Matrix(rows).to_DM().to_field().nullspace().to_Matrix().tolist()
        ]


@pytest.mark.parametrize("seed", SEEDS)
def test_true_facts_on_a_sequence(seed):
    facts = Facts(seed)
    free = facts.free_directions()
    try:
        terms = RationalGF(facts.text())[:LENGTH]
    except InputError as refusal:
        assert "missing" in str(refusal) and free
    else:
        assert facts.is_obeyed_by(terms)

    solution = rsolve(facts.text())
    constants = sorted(solution.free_symbols - {n}, key=str)
    assert len(constants) == len(free)
    if not solution.has(sympy.CRootOf):
        particular = solution.subs({constant: k + 2 for k, constant in enumerate(constants)})
        assert facts.is_obeyed_by(
            [particular.evalf(50, subs={n: m}, chop=1e-40) for m in range(LENGTH)], 1e-20
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_spoiled_fact_on_a_sequence(seed):
    facts = Facts(seed)
    for index in range(min(facts.indices), 6):  # these fix it, where the rule does not
        facts.texts.append(f"a({index}) = {facts.terms[index]}")
    index = facts.random.randrange(min(facts.indices), LENGTH)
    facts.texts += [f"a({m}) = {facts.terms[m]}" for m in (6, 7)]
    spoiled = facts.text(f"a({index}) = {facts.terms[index] + 1}")
    for entry in (RationalGF, rsolve):
        with pytest.raises(InputError, match="contradictory"):
            entry(spoiled)


def triangle_facts(seed):
    """Return the entries of a triangle, some texts that fix them, and a point well inside."""
    r = random.Random(seed)
    top = r.randint(0, 2)
    first = r.randint(0, top)
    lags = {lag: r.choice([1, 1, 2, -1]) for lag in r.sample([(1, 0), (1, 1), (2, 1), (2, 0), (2, 2)], 2)}
    rest, left = r.choice(["0", "3", "n"]), r.choice(["3", "n + 1", "2^n"])
    value = {
        "0": lambda m: 0,
        "3": lambda m: 3,
        "n": lambda m: m,
        "n + 1": lambda m: m + 1,
        "2^n": lambda m: 2**m,
    }
    slack = top - first

    @cache
    def entry(m, k):
        if m < top or not first <= k <= m - slack:
            return 0
        if k == first:
            return value[left](m)
        if k == m - slack:
            return 7
        return sum(c * entry(m - i, k - j) for (i, j), c in lags.items()) + value[rest](m)

    rule = "T(n,k) = " + " + ".join(f"({c})*T(n-{i},k-{j})" for (i, j), c in lags.items()) + f" + {rest}"
    ranges = [
        f"{first} < k < n - {slack}",
        f"k = {first + 1}..n-{slack + 1}",
        f"k > {first} and n > k + {slack}",
    ]
    texts = [
        f"{rule} for {r.choice(ranges)}",
        with_a_lower_end(r, f"T(n,{first}) = {left}", "n", top),
        with_a_lower_end(r, f"T(n,n-{slack}) = 7", "n", top + 1),
    ]
    points = [(m, k) for m in range(top, 9) for k in range(first, m - slack + 1)]
    texts += [f"T({m},{k}) = {entry(m, k)}" for m, k in r.sample(points, r.randint(0, 3))]
    r.shuffle(texts)
    return (
        entry,
        texts,
        r.choice([point for point in points if point[1] - first > 1 and point[0] - point[1] > slack + 1]),
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_true_facts_on_a_triangle_and_a_spoiled_one(seed):
    entry, texts, (m, k) = triangle_facts(seed)
    for row, found in enumerate(BivariateGF("; ".join(texts)).triangle(16)):
        assert found + [0] * (17 - len(found)) == [entry(row, column) for column in range(17)]
    with pytest.raises(InputError, match="do not agree"):
        BivariateGF("; ".join([*texts, f"T({m},{k}) = {entry(m, k) + 1}"]))
