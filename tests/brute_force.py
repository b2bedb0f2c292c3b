"""The counts from the definitions alone. Nothing here comes from the package."""

import re


def words(n, allowed):
    """The words of length n, as integers, whose factors 0^a 1^b all pass allowed(a, b)."""
    texts = (format(w, f"0{n}b") for w in range(2**n))
    return [int(w, 2) for w in texts if all(allowed(len(a), len(b)) for a, b in re.findall("(0+)(1+)", w))]


def counts(n, allowed):
    elements = words(n, allowed)
    under = {w: set(words) - {w} for w, words in below(elements).items()}
    lower = {w: under[w].difference(*(under[v] for v in under[w])) for w in elements}
    return {
        "words": len(elements),
        "coverings": sum(map(len, lower.values())),
        "intervals": multichains(elements, 2),
        "join_irreducibles": sum(len(covers) == 1 for covers in lower.values()),
        "meet_irreducibles": sum(sum(v in lower[w] for w in elements) == 1 for v in elements),
    }


def below(elements):
    return {w: [v for v in elements if v & w == v] for w in elements}


def multichains(elements, k):
    ending, under = dict.fromkeys(elements, 1), below(elements)
    for _ in range(k - 1):
        ending = {w: sum(ending[v] for v in under[w]) for w in elements}
    return sum(ending.values())


def linear_intervals(elements):
    intervals = ([u for u in under if u & v == v] for under in below(elements).values() for v in under)
    return sum(all(a & b == a for a, b in zip(interval, interval[1:])) for interval in intervals)


def moebius(elements, v):
    """mu(v, w) for each w, from its recurrence."""
    values = {}
    for w, under in below(elements).items():
        values[w] = 1 if w == v else -sum(values[u] for u in under if u != w)
    return values


def maximal_chains(elements):
    chains = {}
    for w, under in below(elements).items():
        covered = [v for v in under if v != w and not any(u & v == v for u in under if u not in (v, w))]
        chains[w] = sum(chains[v] for v in covered) if covered else 1
    return chains[elements[-1]]
