"""Each peer's best ways to do a row. A way is made in the process that is to time it."""

import os
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import ctx, fmpz, fmpz_poly, fmpz_series, nmod_poly

from qdec_algebra import QDecreasing

from .problems import PRIME, Job, Script, closed_form, formula_at_root_2, total, written_out

#: A recurrence loop in gp or in Python, or Newton's iteration on FLINT's products.
BY_HAND = "By hand"
Way = Callable[[], Job | Script]
Ways = list[tuple[str, Way]]


class _Truncated:
    """Operators for polynomials that have only a truncated product and an inverse."""

    def __init__(self, poly: Any, product: Callable[[Any, Any], Any], inverse: Callable[[Any], Any]) -> None:
        self.poly, self.product, self.inverse = poly, product, inverse

    def _like(self, poly: Any) -> "_Truncated":
        return _Truncated(poly, self.product, self.inverse)

    def __add__(self, other: Any) -> "_Truncated":
        return self._like(self.poly + getattr(other, "poly", other))

    __radd__ = __add__

    def __sub__(self, other: "_Truncated") -> "_Truncated":
        return self._like(self.poly - other.poly)

    def __rsub__(self, other: int) -> "_Truncated":
        return self._like(other - self.poly)

    def __mul__(self, other: "_Truncated") -> "_Truncated":
        return self._like(self.product(self.poly, other.poly))

    def __pow__(self, exponent: int) -> "_Truncated":
        return self._like(self.poly**exponent)

    def __rtruediv__(self, _: int) -> "_Truncated":
        return self._like(self.inverse(self.poly))

    def __truediv__(self, other: "_Truncated") -> "_Truncated":
        return self * (1 / other)


def _flint(n: int) -> tuple[Any, Any]:
    ctx.cap, ctx.threads = n, os.cpu_count() or 1
    return lambda terms: fmpz_series(terms, prec=n), lambda series: series.coeffs()


def _flint_newton(n: int) -> tuple[Any, Any]:
    ctx.threads = os.cpu_count() or 1

    def inverse(poly: fmpz_poly, length: int = n) -> fmpz_poly:
        if length == 1:
            return fmpz_poly([1])
        head = inverse(poly, half := (length + 1) // 2)
        return head - head.mul_low(poly.mul_low(head, length).right_shift(half), length - half).left_shift(
            half
        )

    return lambda terms: _Truncated(
        fmpz_poly(terms[:n]), lambda a, b: a.mul_low(b, n), inverse
    ), lambda f: f.poly.coeffs()


def _flint_modular(n: int) -> tuple[Any, Any]:
    operations = (lambda a, b: a.mul_low(b, n)), lambda a: a.inverse_series_trunc(n)
    return lambda terms: _Truncated(nmod_poly(terms[:n], PRIME), *operations), lambda f: map(
        int, f.poly.coeffs()
    )


def sage_ring() -> Any:
    from passagemath_symbolics import ZZ

    return ZZ["x"]


def _sage(n: int) -> tuple[Any, Any]:
    ring, operations = sage_ring(), ((lambda a, b: a._mul_trunc_(b, n)), lambda a: a.inverse_series_trunc(n))
    return lambda terms: _Truncated(ring(list(map(int, terms[:n]))), *operations), lambda f: f.poly.list()


def _sympy(n: int) -> tuple[Any, Any]:
    from sympy import ZZ, ring
    from sympy.polys.ring_series import rs_mul, rs_series_inversion

    polynomials, x = ring("x", ZZ)
    operations = (lambda a, b: rs_mul(a, b, x, n)), lambda a: rs_series_inversion(a, x, n)
    return lambda terms: _Truncated(
        polynomials.from_list(list(map(int, terms[:n][::-1]))), *operations
    ), lambda f: f.poly.values()


def series(name: str, q: str, n: int, modular: bool = False) -> Ways:
    """Divide the closed form, or run its recurrence; at sqrt(2), evaluate the formula."""

    def problem() -> tuple[dict[str, list[int]], list[str]]:
        if q == "sqrt(2)":
            return formula_at_root_2(name, n)
        return dict(zip("PQ", closed_form(name, q))), ["P/Q"]

    def in_python(system: Callable[[int], tuple[Any, Any]]) -> Job:
        (given, steps), (make, terms) = problem(), system(n)
        names = {key: make(value) for key, value in (given | {"x": [0, 1]}).items()}
        code = "\n".join([*steps[:-1], f"r={steps[-1]}"]).replace("^", "**")
        return Job(lambda: exec(code, names), lambda _: total(terms(names["r"])))

    def in_pari() -> Script:
        (given, steps), unit = problem(), f"*Mod(1,{PRIME})" * modular
        setup = ";".join(
            f"{key}=Polrev({value}){unit}" + f"+O(x^{n})" * (key != "P") for key, value in given.items()
        )
        return Script(
            setup, ";".join([*steps[:-1], f"r={steps[-1]}+O(x^{n})"]), "subst(truncate(lift(r)),x,1)"
        )

    def pari_loop() -> Script:
        above, order, rule = written_out(*closed_form(name, q))
        start, end = order + len(above), order + n
        loops = f"for(n={order + 1},{start},a[n]=p[n-{order}]+{rule});for(n={start + 1},{end},a[n]={rule})"
        return Script(f"p={above}", f"a=vector({end});{loops};r=a", "vecsum(r)")

    def flint_loop() -> Job:
        above, order, rule = written_out(*closed_form(name, q))
        start, names = order + len(above), dict[str, Any](fmpz=fmpz, p=above)
        code = f"""def run():
            a = [fmpz(0)] * {order + n}
            for n in range({order}, {start}): a[n] = p[n - {order}] + {rule}
            for n in range({start}, {order + n}): a[n] = {rule}
            return a"""
        exec(code, names)
        return Job(names["run"], total)

    if modular:
        return [("PARI/GP", in_pari), ("python-flint", lambda: in_python(_flint_modular))]
    ways: Ways = [("PARI/GP", in_pari), ("python-flint", lambda: in_python(_flint))]
    ways += [("Sage", lambda: in_python(_sage)), ("SymPy", lambda: in_python(_sympy))]
    if q == "sqrt(2)":
        return [*ways, (BY_HAND, lambda: in_python(_flint_newton))]
    return [*ways, (BY_HAND, pari_loop), (BY_HAND, flint_loop)]


def term(name: str, q: str, n: int) -> Ways:
    """Take x^n modulo the reversed denominator; at q = 1, also call the peer's own Fibonacci function."""

    def first_terms() -> tuple[list[int], list[int]]:
        above, below = closed_form(name, q)
        ctx.cap = len(below)
        return list(map(int, (fmpz_series(above) / fmpz_series(below)).coeffs()[1:])), below[::-1]

    def in_pari() -> Script:
        a, modulus = first_terms()
        return Script(f"a={a};Q=Polrev({modulus})", f"r=Vecrev(lift(Mod(x,Q)^{n - 1}),#a)*a~", "r")

    def by_squaring(ring: Any) -> Job:
        a, modulus = first_terms()

        def work() -> Any:
            power, divisor, x = ring([1]), ring(modulus), ring([0, 1])
            for bit in format(n - 1, "b"):
                power = (power * power * x if bit == "1" else power * power) % divisor
            return sum(power[k] * c for k, c in enumerate(a))

        return Job(work, int)

    def in_sympy() -> Job:
        from sympy.discrete.recurrences import linrec

        a, modulus = first_terms()
        return Job(lambda: linrec([-c for c in modulus[-2::-1]], a, n - 1), int)

    ways: Ways = [("PARI/GP", in_pari), ("python-flint", lambda: by_squaring(fmpz_poly))]
    ways += [("Sage", lambda: by_squaring(sage_ring())), ("SymPy", in_sympy)]
    if (name, q) == ("words", "1"):
        ways += [("PARI/GP", lambda: Script("0", f"r=fibonacci({n + 2})", "r"))]
        ways += [("python-flint", lambda: Job(lambda: fmpz.fib_ui(n + 2), int))]  # type: ignore[arg-type]
    return ways


def root_product(q: str) -> Ways:
    """Only the product of Pi(rho^k x) over the roots of unity, which is one factor of our numerator."""
    c, d = Fraction(q).as_integer_ratio()
    setup = f"P=1-y^{c + d}-sum(i=0,{c - 1},y^(1+i+i*{d}\\{c}))"
    return [("PARI/GP", lambda: Script(setup, f"r=polresultant(P,y^{c}-x,y)", "abs(subst(r,x,2))"))]


def phi(digits: int) -> Ways:
    """Run Newton's method on the truncated sum, doubling the precision."""
    series = f"sum(b=0,{digits * 23 // 10},x^(1+b+sqrtint(b^2\\2)))"
    setup = f"default(realprecision,{digits + 30});f=Polrev(Vecrev({series}))-1;g=f'"
    step = f"r=precision(r,min({digits + 30},6*2^k));r-=subst(f,x,r)/subst(g,x,r)"
    steps = f"for(k=1,{(digits // 5).bit_length() + 1},{step})"
    return [("PARI/GP", lambda: Script(setup, f"r=0.551758;{steps}", f"round(10^{digits - 1}/r)"))]


def bfile(name: str, q: str, n: int, file: str) -> Ways:
    """Run the recurrence, or at sqrt(2) divide the series, and write a line for each term."""

    def in_pari() -> Script:
        if q == "sqrt(2)":
            given, (formula,) = formula_at_root_2(name, n)
            setup, terms, first = f"S=Polrev({given['S']})+O(x^{n})", f"a=Vec({formula})", 1
        else:
            above, order, rule = written_out(*closed_form(name, q))
            setup, first = f"p=Vec({above},{n})", order + 1
            terms = f"a=vector({order + n});for(n={order + 1},{order + n},a[n]=p[n-{order}]+{rule})"
        lines = f'for(k=0,{n - 1},filewrite(o,Str(k," ",a[k+{first}])))'
        return Script(
            setup, f'{terms};o=fileopen("{file}","w");{lines};fileclose(o)', f'extern("stat -c %s {file}")'
        )

    return [("PARI/GP", in_pari)]


def all_roots(denominator: Callable[[], list[int]], digits: int) -> Ways:
    """Find every root, and take the least modulus."""
    checksum = f"round(10^{digits - 1}/vecmin(abs(r)))"
    return [("PARI/GP", lambda: Script(f"Q=Polrev({denominator()})", "r=polroots(Q)", checksum))]


def poset(q: str, n: int, question: Callable[[Any], Any]) -> Ways:
    """Build Sage's poset from its covers, and ask it."""

    def in_sage() -> Job:
        lattice = QDecreasing(q).lattice(n)
        QDecreasing(q).lattice(1).to_sage()  # this imports what a poset needs
        covers = {word: lattice.upper_covers(word) for word in lattice}
        from sage.combinat.posets.posets import Poset

        # Without a new key, Sage would hand back the last poset, with all that it knows.
        return Job(lambda: question(Poset(covers, cover_relations=True, key=object())), int)

    return [("Sage", in_sage)]
