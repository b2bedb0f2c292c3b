"""The five counts from the definitions alone. Nothing here comes from the package."""

import re


def words(n, allowed):
    """The words of length n, as integers, whose factors 0^a 1^b all pass allowed(a, b)."""
    texts = (format(w, f"0{n}b") for w in range(2**n))
    return [int(w, 2) for w in texts if all(allowed(len(a), len(b)) for a, b in re.findall("(0+)(1+)", w))]


def counts(n, allowed):
    elements = words(n, allowed)
    below = {w: {v for v in elements if v & w == v and v != w} for w in elements}
    lower = {w: below[w].difference(*(below[v] for v in below[w])) for w in elements}
    return {
        "words": len(elements),
        "coverings": sum(map(len, lower.values())),
        "intervals": sum(len(under) + 1 for under in below.values()),
        "join_irreducibles": sum(len(covers) == 1 for covers in lower.values()),
        "meet_irreducibles": sum(sum(v in lower[w] for w in elements) == 1 for v in elements),
    }
