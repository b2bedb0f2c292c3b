"""The table of functions: how each is typed, printed and named in SymPy. Sage's come by way of SymPy.

The closure operations and the witness each have their own code for a row, so that one can check the other.
"""

from typing import NamedTuple


class Function(NamedTuple):
    """One function. Where a printed name is missing, its ``name`` serves."""

    name: str
    #: Its other spellings in a text.
    spellings: str = ""
    arity: int = 1
    text: str | None = None
    #: A command of LaTeX, or else the signs that enclose its argument.
    latex: str | tuple[str, str] | None = None
    #: It is None if SymPy has no function that stays unevaluated at a symbol.
    sympy: str | None = None


def _by_name(*rows: Function) -> dict[str, Function]:
    return {row.name: row for row in rows}


#: The functions that may stand in a real number. The two roots are read as powers.
ANALYTIC_FUNCTIONS = _by_name(
    Function("sqrt", "√ Sqrt", sympy="sqrt"),
    Function("cbrt", "∛", sympy="cbrt"),
    Function("exp", sympy="exp"),
    Function("log", "ln", sympy="log"),
    Function("sin", "Sin", latex=r"\sin", sympy="sin"),
    Function("cos", "Cos", latex=r"\cos", sympy="cos"),
    Function("tan", sympy="tan"),
    Function("asin", "arcsin", sympy="asin"),
    Function("acos", "arccos", text="arccos", latex=r"\arccos", sympy="acos"),
    Function("atan", "arctan", sympy="atan"),
    Function("sinh", sympy="sinh"),
    Function("cosh", sympy="cosh"),
    Function("tanh", sympy="tanh"),
    Function("gamma", sympy="gamma"),
)
#: The further functions that a formula for a(n) may hold.
INTEGER_FUNCTIONS = _by_name(
    Function("floor", "Floor", latex=(r"\lfloor ", r"\rfloor "), sympy="floor"),
    Function("ceiling", "ceil Ceiling Ceil", latex=(r"\lceil ", r"\rceil "), sympy="ceiling"),
    Function("round", "Round"),
    Function("abs", "Abs", latex=(r"\lvert ", r"\rvert "), sympy="Abs"),
    Function("mod", "Mod pmod modulo", arity=2, sympy="Mod"),
    Function("gcd", "GCD", arity=2),
    Function("lcm", "LCM", arity=2),
    Function("binomial", "Binomial", arity=2, sympy="binomial"),
    Function("fibonacci", "Fibonacci", text="Fibonacci", sympy="fibonacci"),
    Function("lucas", "Lucas LucasL", text="Lucas", sympy="lucas"),
    Function("pell", "Pell", text="Pell"),
    Function("jacobsthal", "Jacobsthal", text="Jacobsthal"),
    Function("chebyshevt", "ChebyshevT", arity=2, text="ChebyshevT", sympy="chebyshevt"),
    Function("chebyshevu", "ChebyshevU", arity=2, text="ChebyshevU", sympy="chebyshevu"),
)
ALL_FUNCTIONS = ANALYTIC_FUNCTIONS | INTEGER_FUNCTIONS
#: What a refusal advises for a name that has no one meaning.
TRIBONACCI_REMEDY = (
    "several offsets of that sequence are in use, so define it by its rule and its first terms"
)
