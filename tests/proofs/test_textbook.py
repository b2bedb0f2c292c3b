"""Statements as a textbook has them, and the other ways in which each form could be read."""

import pytest

from qdec_algebra import InputError, QDecreasing, prove


def answers(statement, **sequences):
    proof = prove(statement, **sequences)
    return proof.counterexample, proof.start


@pytest.mark.parametrize(
    ("statement", "wanted"),
    [
        ("For all n >= 5, 2^n > n^2.", (None, 5)),
        ("For all n >= 3, we have 2^n > n^2", (3, 5)),
        ("If n > 4, then 2^n > n^2", (None, 5)),
        ("2^n > n^2 for every n", (2, 5)),
        ("for each positive integer m: 2^m > m", (None, 1)),
        (r"\forall n \ge 5\quad 2^n > n^2", (None, 5)),
        (r"2^n > n^2 \quad \forall n \ge 5", (None, 5)),
        ("For odd n, n >= 3, 2^n > n^2", (3, 5)),
        ("2^n > n^c for n >= c + 1, where c = 2", (3, 5)),
        ("∀ n, 2^n > n", (None, 0)),
        ("2^n > n^2 for all integers n >= 5", (None, 5)),
        ("2^n > n^2 for n = 5, 6, ...", (None, 5)),
        ("2^n > n^2 for even n", (2, 6)),
        ("2^n > n^2 for odd n", (3, 5)),
        ("For all odd n >= 4, 2^n > n^2", (None, 5)),
        ("(-1)^n > 0 if n is even", (None, 0)),
        ("(-2)^n > n for odd n", (1, None)),
        ("8 | n^2 - 1 for n odd, n >= 2", (None, 3)),
        ("Fibonacci(n) is even if n ≡ 0 (mod 3)", (None, 0)),
        (r"Fibonacci(n) \equiv 0 \pmod 2 \text{ for } n \equiv 1 \pmod{3}", (1, None)),
        ("For even n with n >= 1, F(n-2) >= 0", (None, 2)),
    ],
)
def test_ranges(statement, wanted):
    assert answers(statement, F="x/(1-x-x^2)") == wanted


def test_the_answer_names_the_residue_class():
    assert repr(prove("2^n > n^2 for even n")) == (
        "Among the even n, 2^n > n^2 fails first at n = 2, and holds for all even n >= 6."
    )
    proof = str(prove("Fibonacci(n) is odd for n mod 3 = 2"))
    assert "holds for all n >= 2 with n ≡ 2 (mod 3)." in proof and "d(3m+5) = d(3m+2)" in proof


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("n >= 0 for all integers n", "negative integers too"),
        ("For every even integer n, n >= 0", "negative integers too"),
        ("n > 0 for all natural n", "0 or at 1"),
        ("For all n >= 5 2^n > n^2", "comma"),
        ("For all n >= 5, 2^n > n^2 for n >= 3", "one lower end"),
        ("n > 0 for even n and odd n", "one residue class"),
        ("n > 0 for even n or n > 3", "operator"),
        ("For all m, 2^n > n for n >= 1", "one index"),
        ("n > 0 for n <= 5", "lower end alone"),
        ("n > 0 for n = 5", "lower end alone"),
        ("2^n > n^2 and n > 4", "one statement at a time"),
        ("2^n > n^2; n > 4", "each part"),
        ("2^n > n^2 otherwise", "otherwise"),
        ("2^n > n, c = 2", "sets c"),
        ("For n > 4", "comma"),
        ("n > 0, n", "lower end alone"),
        ("n > 0 for some n", "not known"),
        ("Fibonacci(n) is even if and only if n ≡ 0 (mod 3)", "cannot read"),
        ("F(n-2) >= 0 for odd n", "for n >= 2"),
    ],
)
def test_ranges_that_are_unclear(statement, cause):
    with pytest.raises(InputError, match=cause):
        prove(statement, F="x/(1-x-x^2)")


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("Fibonacci(m+n) >= Fibonacci(n)", "second free letter, 'm'"),
        ("(1+x)^n >= 1 + n x", "second free letter, 'x'"),
        ("2^n > 0 for all m", "second free letter, 'n'"),
        ("F(n) >= 0", "second free letter, 'F'.*by keyword"),
        ("F_2n = F_n L_n", "'F'.*by keyword"),
    ],
)
def test_a_second_letter_is_named(statement, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        prove(statement)
    assert "BivariateGF" not in str(refusal.value)


@pytest.mark.parametrize(
    ("statement", "wanted"),
    [
        ("n < 2^n < 3^n", (0, 1)),
        ("n < 2^n <= 3^n", (None, 0)),
        ("3^n >= n^3 >= n^2 >= 2n", (1, 2)),
        ("0 <= n < 5", (5, None)),
        ("Sum_{k=0..n} 2^k = 2^(n+1) - 1 > n^2", (None, 0)),
        ("For even n, n^2 < 2^n < 3^n", (0, 6)),
    ],
)
def test_chains(statement, wanted):
    assert answers(statement) == wanted


def test_a_chain_is_restated_whole_and_proved_link_by_link():
    lines = str(prove("n < 2^n <= 3^n")).splitlines()
    assert lines[:2] == ["n < 2^n <= 3^n holds for all n >= 0.", "Take first n < 2^n."]
    assert "Take next 2^n <= 3^n." in lines


@pytest.mark.parametrize(
    "statement",
    [
        "n < 2^n > 0",
        "n != n+1 != n",
        "0 < n+1 != 0",
        "7^n ≡ 1^n ≡ 1 (mod 6)",
        "7^n = 1^n = 1 mod 6",
        "2 | 2n = n+n",
    ],
)
def test_chains_with_no_agreed_meaning(statement):
    with pytest.raises(InputError, match="one relation at a time"):
        prove(statement)


@pytest.mark.parametrize(
    ("statement", "wanted"),
    [
        ("|F(n-1) F(n+1) - F(n)^2| = 1 for n >= 1", (None, 1)),
        ("2|n - 10| <= n + 1", (0, None)),
        ("|n - 3| + |n - 8| >= 5", (None, 0)),
        ("||n - 5| - 2| > 0", (3, 8)),
        (r"\left|(-2)^n + n^2\right| \ge n", (3, 4)),
        (r"\lvert n - 4 \rvert \lvert n - 6 \rvert > 0", (4, 7)),
        ("|W(n)| <= 2^n", (None, 0)),
        ("2^n > abs(W(n))", (0, 1)),
    ],
)
def test_absolute_values(statement, wanted):
    assert answers(statement, F="x/(1-x-x^2)", W="1/(1-x+2x^2)") == wanted


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("|n - 1|n|n - 2| >= 0", "two ways"),
        ("2 | |2n|", "do not pair off"),
        ("|n - 1 >= 0", "put a number"),
        ("2 | n | n^2", "put one of"),
        ("|W(n)| >= 1", "not seen to repeat"),
    ],
)
def test_bars_that_are_unclear(statement, cause):
    with pytest.raises(InputError, match=cause):
        prove(statement, W="1/(1-x+2x^2)")


@pytest.mark.parametrize(
    ("statement", "wanted"),
    [
        ("F(n+1)/F(n) <= 2 for n >= 1", (None, 1)),
        ("3/2 <= F(n+1)/F(n) < 2 for n >= 1", (1, 3)),
        (r"\left|\frac{F_{n+1}}{F_n} - \frac{8}{5}\right| < \frac{1}{50} for n >= 1", (1, 7)),
        ("1/(n+1) - 1/(n+2) = 1/((n+1)(n+2))", (None, 0)),
        ("1/(-1-n) > -1/10", (0, 10)),
        ("1/(2n - 7) > 0", (0, 4)),
        ("(2n - 7)^-2 < 1", (3, 5)),
        ("1/(1 + 1/n) >= 9/10 for n >= 1", (1, 9)),
        ("|1/(2n - 7)| >= 1/7", (8, None)),
        ("n/F(n) < 1 for odd n", (1, 7)),
        ("(n^2 - 1)/(n - 1) = n + 1 for n >= 2", (None, 2)),
    ],
)
def test_quotients(statement, wanted):
    assert answers(statement, F="x/(1-x-x^2)") == wanted


def test_a_quotient_of_counts_at_an_irrational_q():
    counts = QDecreasing("sqrt(2)")
    failures = [n for n in range(200) if counts.coverings[n] <= 3 * counts.words[n]]
    assert prove("coverings(n)/words(n) > 3", q="sqrt(2)").start == failures[-1] + 1


def test_the_sign_of_the_denominator_is_part_of_the_proof():
    proof = str(prove("F(n+1)/F(n) <= 2 for n >= 1", F="x/(1-x-x^2)"))
    assert "F(n) > 0 holds for all n >= 1" in proof and "the same as F(n + 1) <= 2*F(n)" in proof


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("F(n+1)/F(n) <= 2", "undefined at n = 0.*for n >= 1"),
        ("(n^2 - 100)/(n - 10) = n + 10", "undefined at n = 10"),
        ("(1/(n-3))^0 = 1", "undefined at n = 3"),
        ("1/(1 + (-1)^n) > 0", "undefined at n = 1"),
        ("F(2n)/F(n) ≡ 0 (mod 1) for n >= 1", "a division"),
        ("floor(F(n+1)/F(n)) = 1 for n >= 3", "a division"),
    ],
)
def test_quotients_without_a_value(statement, cause):
    with pytest.raises(InputError, match=cause):
        prove(statement, F="x/(1-x-x^2)")
