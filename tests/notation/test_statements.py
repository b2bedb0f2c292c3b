"""Every character has a place in the grammar, or the text is refused."""

import subprocess
from contextlib import suppress

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import functions

from qdec_algebra import InputError, RationalGF


def is_equal_or_refused(text, f):
    with suppress(InputError):
        return RationalGF(text) == f
    return True


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("   x\n-------\n1 - 2*x", "x/(1-2x)"),
        ("x\n-------\n1 - 2*x", "x/(1-2x)"),
        ("     2\n    x\n──────────\n         2\n1 - x - x ", "x^2/(1-x-x^2)"),
        ("   12    \n- x   + 1", "1-x^12"),
        (r"$$\frac{1}{1-x-x^2} \qquad (3)$$", "1/(1-x-x^2)"),
        (r"\begin{equation}\label{eq:f} \frac{1}{1-x} \tag{2.1}\end{equation}", "1/(1-x)"),
        ("1\n+ x\n+ x^2", "1+x+x^2"),
        ("A000079: 1/[1-2x]", "1/(1-2x)"),
        (r"{\frac12}x", "x/2"),
    ],
)
def test_read_rightly(text, formula):
    assert RationalGF(text) == RationalGF(formula)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A000045 + 1", "A000045"),
        ("a(n) = 2*A000045(n)", "A000045"),
        ("(1+x)   (3)", "number the equation"),
        ("(3) x/(1-x)", "number the equation"),
        ("2\n- x  + 1", "several lines"),
        ("  1      \n----- + 1\n1 - x    ", "several lines"),
        ("1 + x\n(1 - x)", "character 7"),
        (r"$1+x$ $x$", "character 8"),
        (r"x \quad (1+x)", "character"),
        ("[3/2]x", "floor"),
        ("(3^n-1)/5!", "a variable in an exponent.*'a.n. ='"),
        ("a(n) = n!", "n! has no"),
        ("x/(1-x) + O(x^6)", "order term"),
        ("[n/9] + [n/4]", "floor.*'a.n. ='"),
        ("{(k+1)/2}", "fractional part"),
        ("a(n) = Sum_{k=1..n} k mod 3", "two readings"),
        ("a(n) = 2 sum_{k=1}^{n} (k) % 3", "two readings"),
        ("1/(1-x) otherwise", "otherwise"),
    ],
)
def test_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        RationalGF(text)


@given(functions, st.sampled_from([sympy.sympify, sympy.factor, sympy.expand, sympy.apart]))
def test_what_sympy_prints(f, form):
    expression = form(f.to_sympy())
    assert RationalGF(str(expression)) == RationalGF(sympy.latex(expression)) == f
    for use_unicode in (True, False):
        text = sympy.pretty(expression, use_unicode=use_unicode)
        assert is_equal_or_refused(text, f) and is_equal_or_refused(text.strip(), f), text


@given(functions)
def test_what_we_print(f):
    texts = [str(f), f.text(compact=True), f.latex(width=20), f.latex(display=True, compact=True, lhs="F(x)")]
    assert [RationalGF(text) for text in texts] == [f] * 4
    formula = f.closed_form()
    texts = [str(formula), formula.text(real=True), formula.latex()]
    if r",\quad" in texts[-1]:  # a note defines some symbol, and the reader takes no notes
        with pytest.raises(InputError):
            RationalGF(texts.pop())
    for text in texts:
        assert RationalGF(text).shift(formula.start) == f.shift(formula.start)


@settings(max_examples=20)
@given(functions)
def test_what_sage_prints(f):
    sage = pytest.importorskip("passagemath_symbolics")
    for value in (f.to_sage(), sage.SR(f), sage.SR(f).expand()):
        assert RationalGF(str(value)) == RationalGF(str(sage.latex(value))) == f
        assert is_equal_or_refused(str(sage.ascii_art(value)), f)


def test_what_gp_prints(program):
    @settings(max_examples=20)
    @given(functions)
    def check(f):
        script = f"f = {f.text('pari')}; print(f); printtex(f)"
        text, tex = subprocess.check_output([program("gp"), "-qf"], input=script, text=True).split("\n", 1)
        assert RationalGF(text) == RationalGF(tex) == f

    check()


LINES = ["x/(1-x-x^2)", "G.f.: (1+x)^2", r"$$\frac{1}{1-2x}$$", "a(n) = 2^n + n", "a(0) = 1, a(n) = 3a(n-1)"]
# None of these is mathematics that goes on from the line.
NOISE = ["(3)", "(2.1)", "[7]", "{3}", "A000045", "A000045:", r"\qquad(4)", "Proof.", "see", "where", "for"]
NOISE += ["odd", "1.", "17", *"nx%#?!$&.;,:"]


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    st.sampled_from(LINES),
    st.lists(st.sampled_from(NOISE), max_size=3),
    st.sampled_from(["\n", r" \qquad ", "\n\n"]),
    st.booleans(),
)
def test_noise_never_gives_another_sequence(line, noise, gap, comes_first):
    parts = [" ".join(noise), line]
    assert is_equal_or_refused(gap.join(parts if comes_first else parts[::-1]), RationalGF(line))
