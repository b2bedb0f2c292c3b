"""Random formulas for a(n), from the whole grammar."""

from hypothesis import strategies as st


def _filled(templates, *parts):
    return st.builds(lambda template, *texts: template.format(*texts), st.sampled_from(templates), *parts)


def formulas(n="n", counters="kj"):
    """Return a strategy for texts in the letter n. Some have no rational function, and some no value."""
    small = st.integers(-3, 3)
    index = st.builds(lambda a, b: f"{a}*{n} + ({b})", st.integers(0, 2), small)
    indices = index | _filled(["floor(({})/2)", "(({}) mod 3)"], index)
    number = st.sampled_from(["0", "1", "2", "(-1)", "(-3)", "(2/3)", "[1/2]^2", "0.25", "3!"])
    atoms = st.one_of(
        number,
        st.just(n),
        _filled(["{}^({})"], st.sampled_from(["0", "2", "(-1)", "(-2)", "(1/2)", "[3/2]"]), indices),
        _filled(
            [
                "Fibonacci({})",
                "Lucas({})",
                "([x^({})] (1+x)/(1-x-2x^3))",
                "[1, -2, 1/2][({}) mod 3]",
                "[({})/3]",
                "abs({})",
                "lcm({}, 4)",
            ],
            indices,
        ),
        _filled(
            [
                "cos(({})*Pi/2)",
                "sqrt(3)*sin(({})*Pi/3)",
                "(i^({0}) + (-i)^({0}))",
                "((1+sqrt(2))^({0}) + (1-sqrt(2))^({0}))",
                "(-1)^(({})^2)",
            ],
            index,
        ),
        _filled([f"binomial({n} + ({{}}), {n} + ({{}}))"], small, small),
        st.just(f"(Sum_{{r: r^3 - r - 1 = 0}} (r + {n}) * r^{n})"),
    )

    def extended(inner):
        unary = [
            "-({})",
            "(-({}))^2",
            "floor(({})/3)",
            "ceiling(({})/2)",
            "round(({})/5)",
            "(({}) mod 4)",
            "binomial({}, 2)",
            "gcd(6, {})",
            "1/(1/({}))",
            f"({{}})/2^{n}",
            "(Sum_{{m=1..2}} m*({}))",
            "(Product_{{m=0..1}} (m + {}))",
        ]
        binary = ["{} + {}", "{} - ({})", "({})*({})", "({})(-({}))"]
        return _filled(unary, inner) | _filled(binary, inner, inner)

    if counters:
        k = counters[0]
        summands = formulas(k, counters[1:])
        sums = [
            f"(Sum_{{{{{k}={{}}..{n}}}}} ({{}}))",
            f"(Sum_{{{{{k}={{}}..2*{n}+1}}}} {n}*({{}}))",
            f"(Sum_{{{{{{}}*{n} < {k} <= 2*{n}}}}} ({{}}))",
            f"(Sum_{{{{{k}={{}}..{n}}}}} binomial({n}, {k})*({{}}))",
            f"(Sum_{{{{{k}={{}}..{n}-1}}}} ({{}})*Fibonacci({n}-{k}))",
        ]
        atoms |= _filled(sums, st.integers(0, 2), summands)
    return st.recursive(atoms, extended, max_leaves=3 if counters else 1)
