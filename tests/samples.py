"""One value of every public type."""

import sympy

from qdec_algebra import BivariateGF, CertifiedReal, Hasse, QDecreasing, RationalGF, Report, Table, phi, prove


def in_json():
    x, f = sympy.Symbol("x"), RationalGF([1, 10**30], [2, -3, -1])
    return {
        "gf": f,
        "series": f.series(5),
        "recurrence": f.recurrence(),
        "count": QDecreasing("3/2+").intervals,
        "count at a root": QDecreasing(sympy.CRootOf(x**3 - x - 1, 0) * sympy.log(3)).words,
        "real": phi("sqrt(2)", 40),
        "algebraic real": phi(2, 30),
        "exact real": CertifiedReal.from_exact("1+sqrt(2)", 20),
        "law": QDecreasing("pi/4").coverings.asymptotics(20),
        "periodic law": RationalGF("x(1+3x)/(1-9x^3)").asymptotics(),
        "oscillating law": RationalGF("1/(1-x+2x^2)").asymptotics(),
        "expansion": QDecreasing("sqrt(2)").coverings.expansion(),
        "frequency": QDecreasing("e").bit_frequency(),
        "two variables": BivariateGF("(1+y)/((2-x)(1-x-10^30 x^2 y))"),
        "rule for rows": BivariateGF("(1+x^3)/(1-y-x+x^2*y)").recurrence(),
        "distribution": QDecreasing("sqrt(2)").distribution("lower-covers"),
        "limit law": BivariateGF("(1-x^50)/(1-x-x^2*y)").limit_law(),
        "limit law of words": QDecreasing("e").distribution("factors").limit_law(),
    }


def everything():
    lattice = QDecreasing(1).lattice(5)
    return in_json() | {
        "integer": RationalGF("1/(1-3x)")[100],
        "fraction": RationalGF("1/(2-x)")[100],
        "polynomial": phi(2).minpoly(),
        "row in y": BivariateGF("1/(2-x-x*y)").row_polynomial(3),
        "family": QDecreasing("e"),
        "lattice": lattice,
        "letters": QDecreasing("5/2").letter_system(),
        "closed form": RationalGF("1/(1-x-x^3)").closed_form(),
        "rounded form": RationalGF("1/(1-x-x^3)").rounded_form(),
        "proof": prove(
            "10^9 * 2^n + floor(n/2) (-3)^n/7 >= Sum_{k=0..n} binomial(k, 2) a(k)", a="1/(1-x-x^2)"
        ),
        "table": Table("words", "1, pi, -1"),
        "diagram": Hasse(lattice, "irreducibles"),
        "report": Report("2+", 5),
    }
