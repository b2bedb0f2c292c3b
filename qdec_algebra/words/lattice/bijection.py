"""The bijection, at an integer q, with the words that avoid 1^(q+1).

It is that of Baril, Kirgizov and Vajnovszki, *Gray codes for Fibonacci q-decreasing words*, arXiv:2010.09505:

    f(1^k) = 1^k,   f(1^k 0 v) = f(v) 0 1^k for k < q,   f(1^q 0 v) = g(f(v)),
    g(v 0 1^k) = v 0 0 1^(k+q),   g(1^n) = 1^(n+q+1).

Both directions see a word as the runs of ones between its zeros, so each step changes only the last runs.
"""


def _runs(word: str) -> list[int]:
    return [len(run) for run in word.split("0")]


def _word(runs: list[int]) -> str:
    return "0".join("1" * run for run in runs)


def from_avoiding(word: str, q: int) -> str:
    """Return f(word), for a word without q + 1 ones in a row."""
    *earlier, last = _runs(word)
    runs = [last]
    for run in reversed(earlier):
        if run < q:
            runs.append(run)
        elif len(runs) == 1:
            runs[0] += q + 1
        else:
            runs[-1:] = [0, runs[-1] + q]
    return _word(runs)


def to_avoiding(word: str, q: int) -> str:
    """Return the word that f takes to a q-decreasing one."""
    runs = _runs(word)
    found = []
    while len(runs) > 1:
        last = runs.pop()
        found.append(min(last, q))
        if last >= q:  # then two zeros or more stand before it, so the run before is empty
            runs[-1] = last - q
    full, rest = divmod(runs[0], q + 1)
    return _word([*found, *[q] * full, rest])
