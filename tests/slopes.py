"""Values of q of every kind, and their words from the definition."""

from fractions import Fraction

import brute_force

SLOPES = [
    "0",
    "1/4",
    "1/2",
    "1/2+",
    "2/3",
    "1",
    "1+",
    "3/2",
    "2",
    "2+",
    "5/2",
    "7/2+",
    "100",
    "sqrt(2)",
    "pi/4",
    "e",
]


NEAR = {"sqrt(2)": "1.41421356", "pi/4": "0.78539816", "e": "2.71828182"}


def elements(q, n):
    value = Fraction(NEAR.get(q, q.rstrip("+")))
    return brute_force.words(n, lambda a, b: value * a > b or q.endswith("+") and value * a == b)


def spelled(w, n):
    return format(w + 2**n, "b")[1:]
