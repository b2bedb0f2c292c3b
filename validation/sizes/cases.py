"""The calls and commands to try. N stands for the huge size."""

PRELUDE = """
from qdec_algebra import *
Q, R = QDecreasing, RationalGF
f, g = R("1/(1-x)^2"), R("x/(1-x-x^2)")
W, I, L = Q(1).words, Q("pi").intervals, Q(1).lattice(N)
small = Q(1).lattice(3)
B = BivariateGF
P, E, D = B("1/(1-x-x*y)"), B("1/(1-x-y)"), Q("e").distribution("factors")
"""

_SEQUENCE = {
    "coefficient": "@[N]; @.coefficient(N, 7); @.coefficient(3, N); @[:N]; @[N : N + 2]; @[0:N:N]; @[N::-N]",
    "series": "@.series(N); @.series(N, 7); @.series(3, N)",
    "terms": "@.terms(N); @.terms(N, 7); @.terms(3, N); list(@.terms(N)); list(@.terms(N, 7))",
    "asymptotics": "@.asymptotics(N)",
    "expansion": "@.expansion(N); @.expansion(1, N)",
    "latex": "@.latex(width=N)",
}


_TRIANGLE = {
    "row": "@.row(N); @[N, 2]; @[2, N]; @[N, N]",
    "row_polynomial": "@.row_polynomial(N)",
    "triangle": "@.triangle(N)",
    "mean": "@.mean(N)",
    "variance": "@.variance(N)",
    "limit_law": "@.limit_law(N)",
    "latex": "@.latex(width=N)",
}


def _on(owner: str, subjects: list[str], methods: dict[str, str] = _SEQUENCE) -> dict[str, str]:
    return {
        f"{owner}.{method}": "; ".join(calls.replace("@", subject) for subject in subjects)
        for method, calls in methods.items()
    }


#: For each public name that takes a size, or that works on something with one, its calls.
CALLS = {
    **_on("RationalGF", ["f", "g", "R('1/(3-x)')"]),
    **_on("Count", ["W", "I", "Q('e').coverings", "Q(0).ones", "Q('pi').prime_factors"]),
    "RationalGF": "R(f'x^{N}'); R(f'(1+x)^{N}'); R(f'a(n) = n^{N}'); R(f'a(n) = a(n-{N}), a(0) = 1'); "
    "R(f'a({N}) = 1, a(n) = a(n-1)'); R(f'a(n) = floor(n/{N})'); R(f'Sum_{{k=1..{N}}} x'); "
    "R(f'a(n) = 3^n mod {N + 7}'); R(f'a(n) = 2^(n/{N})'); R(f'a(n) = cos(n Pi/{N})'); "
    "R(f'a(n) = Sum_{{k=0..n+{N}}} k'); R(f'a(n) = [x^(n+{N})] 1/(1-2x)'); "
    "R(f'a(n) = (1+sqrt(2))^({N}n)'); R(f'a({N}n) = 1'); "
    "R(f'a(n) = 1 if n mod {N} = 0, otherwise 0'); R(f'a(n) = 2a(n-1) for n > 0, a({N}) = 1'); "
    "R(f'a(n) = Fibonacci({N}n)'); R(f'a(n) = binomial(n, {N})'); g**N; g**-N; R('x')**N; g(f'x^{N}')",
    "RationalGF.avoiding": "R.avoiding([[0]], range(N)); R.avoiding(['a'], {'a': 'x', 'b': f'x^{N}'})",
    "RationalGF.derivative": "g.derivative(N); R('1+x').derivative(N)",
    "RationalGF.evaluate": "g.evaluate(N); g.evaluate('pi', N)",
    "RationalGF.from_matrix": "R.from_matrix([[N]]); R.from_matrix([[1]], N); R.from_matrix([range(N)])",
    "RationalGF.from_recurrence": "R.from_recurrence([N], [N]); R.from_recurrence([1], range(N))",
    "RationalGF.from_regex": "R.from_regex(f'a{{{N}}}'); R.from_regex(f'(a*){{1,{N}}}'); "
    "R.from_regex('a', range(N))",
    "RationalGF.solve": "R.solve(f'A = 1 + x^{N} A'); R.solve(f'a(n) = a(n-{N}), a(0) = 1'); "
    "R.solve(f'a(n) = a(n-1) for n > {N}, a(0) = 1'); R.solve(f'a(n) = a(n-1), a({N}) = 1')",
    "RationalGF.guess": "R.guess([1] * 9, N); R.guess(range(N)); R.guess(g.terms(N))",
    "RationalGF.multisection": "f.multisection(N); g.multisection(N); g.multisection(2, N)",
    "RationalGF.period": "g.period(N); g.period(2 ** min(N, 10**6))",
    "RationalGF.section_transform": "g.section_transform(N); g.section_transform(f'1/{N}')",
    "RationalGF.shift": "f.shift(N); g.shift(N); g.shift(-N)",
    **_on("BivariateGF", ["P", "E", "B('1/(3-x*y)')"], _TRIANGLE),
    **_on("Distribution", ["D", "Q(1).distribution('ones')", "Q('e').distribution('ones')"], _TRIANGLE),
    "BivariateGF": "B(f'y^{N}'); B(f'(1+x*y)^{N}'); B(f'2^{N}'); P**N; B(2)**N; B(-1)**N; B([range(N)]); "
    "B(f'p(n) = y p(n-{N}), p(0) = 1')",
    "BivariateGF.column": "P.column(N); E.column(N)",
    "BivariateGF.subs": "P.subs(N); P.subs(f'x^{N}')",
    "BivariateGF.guess": "B.guess([[1]] * 5, N); B.guess(range(N))",
    "BivariateGF.occurrences": "B.occurrences([[0]], range(N))",
    "BivariateGF.from_matrix": "B.from_matrix([[N]]); B.from_matrix([[1]], N); B.from_matrix([range(N)])",
    "BivariateGF.solve": "B.solve(f'A = 1 + x y^{N} A')",
    "Distribution": "Distribution('factors', N).triangle(9); Distribution('ones', f'1/{N}').variance(9)",
    "Distribution.gf": "Q(N).distribution('ones').gf()",
    "LimitLaw.latex": "P.limit_law().latex(width=N)",
    "plot_distribution": "plot_distribution(P, N); plot_distribution(D, N)",
    "prove": "prove(f'n^2 > {N} n'); prove(f'2^n > n^{N}'); prove(f'2^n > {N} n for n >= {N}'); "
    "prove(f'a({N} n) > 0', a=g); prove(f'a(n + {N}) > 0', a=g); prove(f'words({N} n) > n', 'e'); "
    "prove(f'words(n + {N}) > n', 'e'); prove('words(n) > n', N); prove(f'n mod {N} < 5'); "
    "prove(f'words(n)^{N} > 0', 'e'); prove(f'(1 + 1/{N})^n > n'); prove(f'words(n) < n for n > {N}', 'e'); "
    "prove(f'|n - {N}| > 0'); prove(f'gcd(n, {N}) > 0'); prove(f'1/(n - {N}) < 1'); "
    "prove(f'n > 0 for n mod {N} = 1'); prove(f'Sum_{{k=0..n}} binomial({N} n, {N} k) > 0'); "
    "prove(f'Sum_{{k=0..n}} binomial(n + {N}, k) > 0'); prove(f'Sum_{{k=n..{N} n}} 2^k > 0')",
    "rsolve": "rsolve(f'a(n) = a(n-{N})'); rsolve('a(n) = a(n-1) + a(n-2)', None, {N: 1}); "
    "rsolve('a(n) = 2a(n-1) + c', None, {-N: 1}); rsolve(f'a(n) = 2a(n-1) for n >= {N}')",
    "Proof.latex": "prove('n > 0').latex(width=N)",
    "floor_gf": "floor_gf(N, 3, N); floor_gf(1, N)",
    "Series": "Series(range(N)); Series([1, 1]) ** N; Series([2, 1]) ** -N; g.series(9) * N",
    "Series.latex": "g.series(9).latex(width=N)",
    "Series.index": "g.series(9).index(1, 0, N)",
    "RationalGF.recurrence": "g.recurrence(N)",
    "Count.recurrence": "Q(1).words.recurrence(N)",
    "Recurrence.shortest": "g.recurrence().shortest([1, N, 3], N); g.recurrence().shortest(range(N))",
    "Recurrence.latex": "g.recurrence().latex(width=N)",
    "Recurrence.mathematica": "g.recurrence().mathematica(N)",
    "ClosedForm": "f.closed_form()(N); g.closed_form()(N); ClosedForm(f.closed_form().expression, N)(N)",
    "ClosedForm.latex": "g.closed_form().latex(width=N)",
    "Asymptotics.estimate": "g.asymptotics().estimate(N); I.asymptotics().estimate(N)",
    "Asymptotics.latex": "g.asymptotics().latex(width=N)",
    "Expansion.enclose": "g.expansion().enclose(N)",
    "Expansion.estimate": "g.expansion().estimate(N)",
    "Expansion.latex": "g.expansion().latex(width=N)",
    "phi": "phi(N); phi(f'1/{N}'); phi(1, N)",
    "CertifiedReal": "round(phi(1), N); round(phi(1), -N); phi(1) ** N; phi(1) < N; "
    "format(phi(1), f'.{N}f'); format(phi(1), f'.{N}e')",
    "CertifiedReal.evaluate": "CertifiedReal.evaluate(abs, 'pi', digits=N)",
    "CertifiedReal.exp": "CertifiedReal.from_exact(N).exp()",
    "CertifiedReal.from_exact": "CertifiedReal.from_exact('pi', N); CertifiedReal.from_exact('1/3', N)",
    "CertifiedReal.latex": "phi(1).latex(width=N)",
    "CertifiedReal.log": "phi(1).log(N)",
    "CertifiedReal.minpoly": "phi(N).minpoly()",
    "CertifiedReal.minpoly_latex": "phi(1).minpoly_latex(width=N)",
    "CertifiedReal.refined": "phi(1).refined(N); phi(0).refined(N)",
    "QDecreasing": "Q(N).words[:9]; Q(N).meet_irreducibles[:9]; Q(f'1/{N}').linear_intervals[:9]; "
    "Q(N).words.expansion(); Q(f'1/{N}').words.expansion(); Q(N).meet_irreducibles.asymptotics()",
    "QDecreasing.bit_frequency": "Q(1).bit_frequency(N); Q(N).bit_frequency()",
    "QDecreasing.from_avoiding": "Q(N).from_avoiding('11')",
    "QDecreasing.forbidden_factors": "Q(N).forbidden_factors(); Q('e').forbidden_factors(N)",
    "QDecreasing.to_avoiding": "Q(N).to_avoiding('11')",
    "QDecreasing.lattice": "Q(1).lattice(N); list(L); '0' in L; iter(L)",
    "QDecreasing.letter_system": "Q(N).letter_system(); Q(f'2+1/{N}').letter_system()",
    "QDecreasing.multichains": "Q(1).multichains(N)",
    "Count": "Count('words', N)[9]",
    **{
        f"Count.{name}": f"W.{name}(N)"
        for name in ("derivative", "evaluate", "multisection", "period", "section_transform", "shift")
    },
    "Count.gf": "Q(N).words.gf(); Q(f'1/{N}').intervals.gf()",
    "Lattice": "Lattice(1, N)",
    "Lattice.gray_code": "L.gray_code(); list(L.gray_code()); next(L.gray_code(2)); L.gray_code(1); "
    "small.gray_code(N); Q(2).lattice(N).gray_code(1)",
    "Lattice.cardinality": "L.cardinality(); Q(0).lattice(N).cardinality()",
    **{
        f"Lattice.{method}": f"L.{method}(); list(L.{method}())"
        for method in ("cover_relations", "join_irreducibles", "meet_irreducibles")
    },
    **{
        f"Lattice.{method}": f"L.{method}(); Q(N).lattice(3).{method}()"
        for method in (
            "bottom",
            "latex",
            "plot",
            "top",
            "maximal_chain_count",
            "random_element",
            "weight_polynomial",
            "zeta_polynomial",
        )
    },
    "Lattice.to_sage": "L.to_sage()",
    "Lattice.unrank": "L.unrank(0); small.unrank(N)",
    "LetterSystem.latex": "Q(2).letter_system().latex(width=N)",
    "Hasse": "Hasse(L); Hasse(Q(0).lattice(N))",
    "Table": "Table('words', 1, N); Table('words', f'1:{N}'); Table('words', 1, digits=N); "
    "Table('words', range(N))",
    "Report": "Report(N); Report(1, N); Report(1, 3, N)",
    "plot_phi": "plot_phi(0, 1, N); plot_phi(0, N, 3)",
    "plot_constants": "plot_constants('words', 1, 2, N)",
    "plot_bit_frequency": "plot_bit_frequency(1, 2, N)",
    "plot_terms": "plot_terms(W, N); plot_terms(f, N)",
    "from_json": "from_json(to_json(phi(1)).replace('\"digits\": 15', f'\"digits\": {N}'))",
}

#: The public names with no size of their own: their work follows what is already in memory.
WITHOUT_A_SIZE = {
    "": "__version__ Asymptotics Expansion ExpansionTerm InputError LetterSystem LimitError LimitLaw "
    "NotRationalError Proof QdecError Recurrence UndecidedError show_progress to_json use_sage",
    "Asymptotics": "constant period",
    "BivariateGF": "denom numer recurrence text to_sage to_sympy",
    "Proof": "counterexample start text",
    "LimitLaw": "is_normal",
    "CertifiedReal": "ball digits mpf n to_sage to_sympy",
    "ClosedForm": "count expression index start text to_sage to_sympy",
    "Count": "closed_form hadamard partial_fractions partial_sums rounded_form text to_sage to_sympy",
    "ExpansionTerm": "amplitude angle count growth index phase power",
    "Hasse": "render save",
    "Lattice": "factors interval join leq lower_covers meet moebius_function neighbours rank upper_covers",
    "LetterSystem": "meet_irreducibles",
    "QDecreasing": "distribution latex q strict",
    "RationalGF": "closed_form denom denominator hadamard numer numerator partial_fractions partial_sums "
    "rounded_form text to_sage to_sympy",
    "Recurrence": "coefficients count index initial modulus signature start",
    "Report": "json latex save text",
    "Series": "count poly to_sage to_sympy",
    "Table": "csv json latex text",
}

#: For each command, what follows its name.
COMMANDS = {
    "series": "words -q 1 -n N; coverings -q e -n N; intervals -q pi -n N --mod 7; 1/(1-2x) -n N -o out; "
    "words -q 1 --offset N; words -q 1 --mod N; words -q N; words -q 1 -n N --format latex; "
    "words -q 1 --shift N; words -q 1 --multisection N,1; words -q 1 --section-transform N",
    "term": "words -q 1 -n N; words -q pi -n N --mod 7; words -q pi -n N --approximate; "
    "words -q 1 -n 9 --approximate --digits N",
    "period": "words -q 1 --mod N; words -q N --mod 7",
    "list": "1 -n N; 1 -n N -o out; 1 -n N --order gray; 1 -n N --only irreducibles; "
    "1 -n N --distance 1; pi -n N --distance 2",
    "bijection": "0001 -q N; 0001 -q 1/N --inverse",
    "forbidden-factors": "N; 1+1/N; pi --max-length N",
    "gf": "words -q N; x^N; --matrix N,1 --start N",
    "guess": "1,1,1,1,1,1 --offset N; 1,1,1,1,1,1 --column N",
    "solve": "A=1+x^N*A",
    "recurrence": "words -q N; words -q 1 --offset N --format signature",
    "closed-form": "words -q N",
    "partial-fractions": "words -q N",
    "letters": "N",
    "prove": "n^2>N*n",
    "triangle": "ones 1 -n N; factors pi -n N; ones N; x^N*y",
    "limit-law": "ones 1 --digits N; factors pi --digits N",
    "asymptotics": "words -q 1 --digits N; words -q pi --expansion N; words -q N --minpoly",
    "phi": "N; 1 --digits N",
    "bit-frequency": "N; 1 --digits N",
    "report": "N; 1 -n N; 1 --digits N",
    "table": "words -q 1:N; words -q 1 -n N; words -q 1 --digits N; words -q 1 --jobs N",
    "hasse": "1 -n N",
    "plot": "phi --points N -o out.png; words -q 1 -n N -o out.png; phi -q 0:N --points 3 -o out.png; "
    "ones -q 1 --row N -o out.png",
}
