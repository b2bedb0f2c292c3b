"""What a program may rely on, and how to record it.

Run this file with a release on the path to record that release: ``python interface.py > NAME.json``.
A recording is never written again.
"""

import contextlib
import inspect
import io
import json
import shlex

import qdec_algebra
from qdec_algebra import limits
from qdec_algebra.cli.grammar import parser
from qdec_algebra.cli.main import main

PRELUDE = """
from fractions import Fraction
from qdec_algebra import *
f = RationalGF("x/(1-x-x^2)")
g = RationalGF([1, 2], [2, -3, 0, 1])
Q = QDecreasing
L = Q("3/2").lattice(6)
B = BivariateGF
b = B("1/(1-x-x^2*y)")
D = Q("3/2").distribution("lower-covers")
answer = lambda proof: (bool(proof), proof.counterexample, proof.start)
"""
CALLS = """
[getattr(Q("3/2"), name)[:12] for name in ("words", "coverings", "intervals", "meet_irreducibles")]
[getattr(Q("pi"), name)[:12] for name in ("prime_factors", "top_coverings", "prime_coverings")]
Q("sqrt(2)").prime_intervals[:12], Q(0).join_irreducibles[5]
Q("2+").intervals.gf(), Q(2, strict=False), Q(1.5).words, L
Q("e").coverings.series(8, mod=7), list(Q("e").words.terms(5)), Q(1).words[30:20:-3]
Q("5/2").words.coefficient(10**30, mod=10**9)
Q("5/2").meet_irreducibles.asymptotics(20), Q("pi").coverings.asymptotics()
Q("3/2").prime_intervals.asymptotics(6)
phi("sqrt(2)", 40), phi(0), phi(2).minpoly().coeffs(), phi(1).digits, float(phi(1))
phi(1) < 2, phi(1) >= Fraction(8, 5), phi(1) == 1, bool(phi(1)), type(phi(1) + 1).__name__
phi(2).to_sympy(), phi(1, 30).latex(), CertifiedReal.from_exact("pi/1000000", 8)
f + g, f * g, 1 - f, f / 3, g**-2, -f, f(f)
f.numer().coeffs(), g.denom().coeffs(), g.numerator(), g.denominator(), g[:4]
f.derivative(), f.multisection(3, 1), f.hadamard(g), f.section_transform("3/2")
g.partial_fractions(), floor_gf(3, 5, 2)
tuple(g.recurrence()), str(g.recurrence()), g.recurrence().latex("u")
f.closed_form().expression, g.closed_form().expression, f.closed_form("k").start
RationalGF.guess([1, 3, 6, 10, 15, 21, 28]), RationalGF.from_recurrence([2, 1], [0, 1])
g.text(), g.text(factored=False), g.text("pari"), g.latex(), g.latex("t", factored=False)
RationalGF("1/((1-x)(1-x^2)(1-x^5))").latex(), Q(1).intervals.latex(), Q("e").words.latex()
f.to_sympy(), f.series(5).to_sympy("t"), f.series(5).poly().coeffs(), g.series(3).latex()
RationalGF("n^2"), RationalGF("A(x) = 1/(1-x)"), RationalGF("G.f.: t/(1-t)^2."), RationalGF("2^3", "1-x")
Series([1, Fraction(1, 2), 0]), len(f.series(4)), f.series(4) == [0, 1, 1, 2], f.series(9)[::2]
RationalGF("1/(1-x+2x^2)").asymptotics(8), RationalGF("1/(1+2x)^2").asymptotics().constants
RationalGF("1/((1-2x)(1-x+4x^2)(1+3x+4x^2))").asymptotics(8).waves
g.asymptotics().latex(), g.asymptotics().power, g.asymptotics().period, round(f.asymptotics().estimate(30))
list(L), L.cardinality(), L.rank("001100"), L.unrank(9), L.random_element(seed=3)
L.join("001000", "000100"), L.meet("001100", "000110"), L.leq("000000", "111111"), L.factors("100110")
L.upper_covers("000100"), L.lower_covers("111100"), list(L.interval("000100", "111100"))
list(L.join_irreducibles()), sorted(L.meet_irreducibles()), len(list(L.cover_relations())), L.latex()
Table("words", "1, 3/2+, -1", 5).csv(), Table("intervals", "1:2", digits=6).json()
[tuple(row) for row in Table("coverings", [1, "pi"], digits=5).rows], Table("words", 1, 2).columns
to_json(g), to_json(g.series(3)), to_json(g.recurrence()), to_json(Q("sqrt(2)").words)
Hasse(Q(1).lattice(2)).render("dot")
RationalGF("a(n) = floor(n^2/4) + Fibonacci(2n+1)"), RationalGF("u(n) = 2u(n-1) + 3n^2, u(0) = 1")
RationalGF("LinearRecurrence[{2, 1}, {0, 1}, 30]"), RationalGF("1/Product_{k=1..3} (1-x^k)")
RationalGF("288n - 1"), RationalGF("1/[1-x-{x^2}]"), RationalGF("A000045 G.f.: x/(1-x-x^2).")
RationalGF.from_matrix([[1, 1], [1, 0]], 0, 1), RationalGF.avoiding(["111", "010"])
RationalGF.avoiding(["aa"], {"a": "x", "b": "x^2"}), f.shift(3), f.shift(-2), f.partial_sums()
f.period(10), f.evaluate("1/10"), f.evaluate("1/pi", 6), g.text(compact=True), g.latex(lhs="G", compact=True)
f.closed_form()(30), str(g.closed_form()), g.closed_form().latex(), f.closed_form().to_sympy()
g.recurrence().signature(), g.recurrence().mathematica(9), g.recurrence().mathematica()
f.series(6) + 1, f.series(6) * g.series(5), 1 / g.series(4), -g.series(3), g.series(4) ** -2, f.series(4) / 3
[tuple(term) for term in Q("sqrt(2)").coverings.expansion(1, 8).terms], f.expansion().error_growth
g.expansion(2, 6).latex(), f.expansion().error_constant, f.expansion().start, f.expansion().estimate(30)
Q("3/2").multichains(3)[:8], Q("pi").linear_intervals[:8], Q("e").ones[:8], Q(2).bit_frequency(20)
Q(1.5).q, Q("pi").q, Q("2+").strict, Q(2).to_avoiding("0011"), Q(2).from_avoiding("1101")
Q("5/2").letter_system().letters, Q("5/2").letter_system().forbidden, Q(1).words.recurrence()
L.moebius_function("000000", "000110"), L.maximal_chain_count(), list(L.gray_code())
L.zeta_polynomial(), L.weight_polynomial(), L.zeta_polynomial()(3), phi(2).minpoly()
phi(1) + 1, 1 / phi(1, 50), phi(2) ** 2, -phi(1), str(phi(1, 40) * 3), phi(1).mpf, round(phi(1), 3)
phi(1).refined(30), f"{phi(1):.20f}", phi(1).log(), phi(1).exp(), phi(2).minpoly_latex(), int(phi(1))
CertifiedReal.evaluate(lambda a, b: a / b, phi(2), phi(1), digits=20), hash(f[10]), type(f[10]).__name__
b, b[9, 3], b.row(6), b.column(2), b.triangle(5), b.subs(2), b.mean(9), b.variance(9), b.numer(), b.denom()
b + f, 1 - b, b * b, b / 2, b**-1, b.text(), b.latex(), b.to_sympy(), b == B("A(z,t) = 1/(1-z-t z^2)")
b.recurrence(), b.recurrence().latex(), b.limit_law(8), b.limit_law(8).latex(), b.limit_law().is_normal
B("p(n) = y p(n-1) + p(n-2), p(0) = 0, p(1) = 1"), B("1/(1-z-t)", variables="z t"), B([[1], [0, 2]], "1-x")
B.guess([[1], [1, 1], [1, 3, 1], [1, 5, 5, 1]]), B.occurrences(["11", "010"]), to_json(b)
B.from_matrix([[1, "y"], [1, 0]], 0, 0), B.solve("A = 1 + x A + x B, B = x y A")
D, D.triangle(7), D[9, 2], D.row(8), D.mean(20), D.variance(20), D.gf(), D.limit_law(8), to_json(D)
Q("pi").distribution("ones").triangle(6), Q("sqrt(2)").distribution("factors").limit_law(8).variance_rate
RationalGF.solve("A = 1 + x A + x B, B = x A"), RationalGF.solve(["S_1 = 1 + z S_2", "S_2 = z S_1 + z"])
RationalGF.solve("p(n) = p(n-1) + 2q(n-1) + n, q(n) = p(n-1) + q(n-1), p(0) = 1, q(0) = 0")
RationalGF.from_regex("(0|10)*1?"), RationalGF.from_regex("[^a]*a.{2}", "abc"), RationalGF.from_regex("0+1*")
RationalGF("a(n) = n/2 if n is even, otherwise 3n + 1"), RationalGF("a(2n) = 2^n, a(2n+1) = 3n")
RationalGF("a(n) = Sum_{k=0..n} k^2*3^(n-k)"), RationalGF("a(n) = [x^n] 1/(1-x)^3"), RationalGF("a(n)=[n/2]")
RationalGF("a(n) = cos(n*Pi/2) + (7^n mod 23)"), RationalGF("a(n) = round(n^2/12) + [1, 0, 2][n mod 3]")
RationalGF("1/((1-x)(1-x^2)(1-x^5))").rounded_form(), f.rounded_form(), f.rounded_form()(40)
RationalGF("1/((1+x^2)(1-x+2x^2))").closed_form().text(real=True), g.closed_form().text(True)
answer(prove("2^n > n^2")), answer(prove("(-2)^n < n")), answer(prove("n^2 >= 3n for n >= 3"))
answer(prove("P(2n+1) = P(n)^2 + P(n+1)^2", P="x/(1-2x-x^2)")), answer(prove("Sum_{k=0..n} k = n(n+1)/2"))
answer(prove("2 coverings(n) <= n words(n)", q="sqrt(2)")), prove("Fibonacci(n) >= n^2")
Q(1).words + 1, Q(1).words.hadamard(f), Q(1).words.shift(2), Q(1).words.period(10), Q(1).words("1/3")
Q(1).words == f.shift(2), len({Q(1).words, f.shift(2)}), Q(2).words.text(), Q(1).words.evaluate("1/2")
Table("words, coverings", "1, 3/2", 4).csv(), Table("phi", "1:2", digits=6).csv()
rsolve("a(n) = a(n-1) + 2 a(n-2) + 2n"), rsolve("y(n+1) - 3y(n) - c", "y(n)", {0: 1})
rsolve("a(n) = 4a(n-1) - 4a(n-2)", initial=[1, 4]), rsolve("a(n) = 2a(n-1) + 1, a(1) = c")
B("T(n,k) = T(n-1,k-1) + T(n-1,k), T(0,0) = 1"), B("Riordan array (1/(1-x), x/(1-x)^2)")
B("T(n,k) = T(n-1,k-1) + T(n-1,k) for 0 < k < n, T(n,0) = 1, T(n,n) = 2^n"), b.row_polynomial(6)
B("Square array T(n,k) = T(n-1,k) + T(n,k-1) + T(n-1,k-1), T(0,k) = T(n,0) = 1")
RationalGF("a(n) = Sum_{k=0..n} binomial(n-k, k)"), RationalGF("a(n) = gcd(n, 6) + abs(n - 3)")
list(f.terms(4, mod=103, start=10**18)), RationalGF.guess([53, 84, 34, 15, 49, 64, 10, 74], mod=103)
RationalGF.from_regex("(0+10)^*(ε+1)", syntax="textbook"), RationalGF.avoiding(["ab"], "a, b, c")
answer(prove("7^n = 1 (mod 6)")), answer(prove("5 | Fibonacci(5n)")), answer(prove("n^2 + n is odd"))
answer(prove("For all n >= 1, n < 2^n < 3^n")), answer(prove("|F(n+1)/F(n) - 8/5| < 1/50 for n > 1", F=f))
prove("P(n+1) >= 2 P(n)", P="x/(1-2x-x^2)").text("claim"), prove("n^2 >= n").latex(part="claim")
Q("3/2").forbidden_factors(), Q("sqrt(2)").forbidden_factors(20), Q("3/2").to_avoiding("11111")
list(Q(1).lattice(4).gray_code(1)), list(Q("3/2").lattice(4).gray_code(2))
""".strip().splitlines()
LINES = """
series intervals --q 3/2 -n 10
series words --q sqrt(2) -n 5 --format bfile
series coverings --q 1 -n 4 --format csv --mod 3
series 1/(2-x) -n 3 --format json
series words --q 1 -n 4 --format sage
series words --q 1 -n 4 --format pari
series words --q 1 -n 4 --format maple
series words --q 1 -n 4 --format mathematica
series words --q 1 -n 4 --format latex --variable z
series -x/(1+x) -n 0
term words --q 5/2 -n 10^100 --mod 1000000007
term meet_irreducibles --q pi -n 50 --format json
term 1/(3-x) -n 4 --format bfile
gf meet-irreducibles --q 5/2
gf words --q 2 --format latex --expanded
gf prime-factors --q 3/2 --format csv
gf words --q 1 --multisection 2,1 --hadamard 1/(1-2x) --derivative --format json
gf 1/(1-x) --compose 2x --section-transform 2
gf words --q pi
asymptotics coverings --q pi/4 --digits 30
asymptotics 1/(1-x^2) --format csv
asymptotics words --q 2 --minpoly
asymptotics intervals --q 1 --format json
phi --q 3/2+ --digits 30 --format csv
phi --q e --format json
phi --q -1
recurrence words --q 2
recurrence 1/(1-x)^2 --format json
closed-form x/(1-x-x^2) --format json
partial-fractions 1/((1-x)(1-2x)) --format json
table words --q 1:2:1/2 sqrt(2) --digits 8 --format csv
table words --q 1 1/0 -n 3 --format json
report --q 1 -n 4 --digits 5 --format json
series --avoiding aa,bb --alphabet abc -n 6
series x/(1-x-x^2) --shift 3 --partial-sums -n 5 --offset 2 --format bfile
gf --matrix 1,1;1,0 --start 0 --end 1 --compact --format latex --lhs F(x)
term words -q 1 -n 10^12 --approximate --digits 8
term words -q 1 -n 10^12 --approximate --format json
asymptotics coverings -q sqrt(2) --expansion --digits 6 --format json
asymptotics words -q 1 --expansion 2 --digits 6 --format latex
period x/(1-x-x^2) --mod 10 --format json
bit-frequency 2 --digits 9
guess 1,2,5,12,29,70,169,408 --offset 1
recurrence words -q 3/2 --format signature
recurrence words -q 3/2 --format mathematica
closed-form 1/(1-x-x^3)
list 3/2 -n 4 --order gray
list 1 -n 4 --only irreducibles
hasse 1 -n 2 --format dot
table multichains(3) -q 1 3/2+ -n 4
series --regex (0|10)*1? -n 6
series --regex a.b* --alphabet abc -n 6 --format csv
gf --system "A = 1 + x A + x B, B = x A" --unknown B
solve "a(n) = a(n-1) + b(n-1), b(n) = a(n-1), a(0) = 1, b(0) = 0" --format json
solve "A = 1 + x A + x B, B = x A" --format latex
closed-form 1/((1-x)(1+x^2)) --real --name u
closed-form 1/((1-x)(1-x^2)) --rounded --format json
triangle lower-covers --q 3/2 -n 7
triangle 1/(1-z-z*t) --variables "z t" -n 4 --format bfile
triangle 1/(1-x-x^2*y) -n 6 --format flat
triangle --occurrences 11,010 -n 5 --format csv
triangle ones 1 -n 3 --format json
limit-law 1/(1-x-y*x^2) --digits 8 --format csv
limit-law factors sqrt(2) --digits 8 --format json
letters 5/2
table words coverings -q 1 3/2 -n 4 --format csv
closed-form "a(n) = a(n-1) + a(n-2)"
closed-form "u(n) = 3u(n-1) + c, u(0) = 1" --format json
triangle "T(n,k) = T(n-1,k-1) + T(n-2,k), T(0,0) = 1" -n 5 --format flat --shape triangular
gf lower-covers --q 1
guess 53,84,34,15,49,64,10,74 --mod 103
series --regex (0+10)* --syntax textbook -n 5 --limit AUTOMATON_STATES=100
series x/(1-x-x^2) -n 3 --offset 10^18 --mod 1000
prove "P(n+1) >= 2 P(n)" P=x/(1-2x-x^2) --part claim
bijection 11111 00011 --q 3/2
bijection 11010 --q 3/2 --inverse
forbidden-factors sqrt(2) --max-length 20
list 1 -n 4 --distance 1
""".strip().splitlines()


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def names():
    """Each public name, with its parameters if it is a function."""
    found = {}
    for name in qdec_algebra.__all__:
        value = getattr(qdec_algebra, name)
        found[name] = parameters(value)
        for member in dir(value) if inspect.isclass(value) else ():
            if not member.startswith("_") and not hasattr(Exception, member):
                found[f"{name}.{member}"] = parameters(getattr(value, member))
    for name, value in vars(limits).items():
        if name[0] != "_" and (name.isupper() or getattr(value, "__module__", "") == limits.__name__):
            found[f"limits.{name}"] = parameters(value)
    return found


def commands():
    return next(action for action in parser()._actions if action.dest == "command").choices


def flags():
    """Each flag of each command, with its choices."""
    return {
        f"{name} {flag}": list(action.choices or ())
        for name, command in commands().items()
        for action in command._actions
        for flag in action.option_strings
    }


def called(text):
    scope = {}
    exec(PRELUDE, scope)
    return repr(eval(text, scope))


def without_enclosures(fields):
    """An enclosure is one proof of many. The digits that it proves are pinned."""
    return {key: len(value) if key.startswith("enclosure") else value for key, value in fields.items()}


def typed(line):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        code = main(shlex.split(line))
    if line.endswith("json"):
        return [code, json.loads(out.getvalue(), object_hook=without_enclosures)]
    return [code, out.getvalue()]


def classes():
    """The module of each class that a pickle may name."""
    inner = "BitFrequency ExpansionSource Expression Integer Node ProvedConstant Ratio Row Slope Wave"
    inner += " RoundedForm RowRecurrence"
    found = [getattr(qdec_algebra, name) for name in [*qdec_algebra.__all__, *inner.split()]]
    return {value.__name__: value.__module__ for value in found if callable(value)}


if __name__ == "__main__":
    recording = {
        "names": names(),
        "modules": classes(),
        "flags": flags(),
        "calls": {text: called(text) for text in CALLS},
        "lines": {line: typed(line) for line in LINES},
    }
    print(json.dumps(recording, indent=1))
