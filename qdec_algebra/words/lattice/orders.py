"""The words of a lattice, and some of its parts, one after another."""

from collections.abc import Iterator

from .rule import FactorRule


def lexicographic(rule: FactorRule) -> Iterator[str]:
    """Yield all the words. The next one raises the last 0 that may become a 1, and clears all after it."""
    max_ones = rule.max_ones
    n = rule.n
    word = "0" * n
    while True:
        yield word
        place = word.rfind("0")
        while place > 0:
            ones_start = word.rfind("0", 0, place) + 1
            zeros_start = word.rfind("1", 0, ones_start) + 1
            if place - ones_start < max_ones(ones_start - zeros_start):
                break
            # Inside a run of zeros that is too short, only the first place is left to try.
            place = zeros_start if ones_start == place else ones_start - 1
        if place < 0:
            return
        word = word[:place] + "1" + "0" * (n - place - 1)


def gray(rule: FactorRule) -> Iterator[str]:
    """Yield all the words in the order of the reflected binary code.

    After a start with an even number of ones, 0 comes before 1, and after an odd one 1 before 0. So the
    next word flips the last letter that may flip and leaves an even number of ones up to it. That makes the
    number odd, so a 1 follows as soon as the rule allows, and then only zeros.
    """
    max_ones = rule.max_ones
    n = rule.n
    gap = rule.zeros(1)

    def slack(word: str, end: int) -> int:
        """Return how many more ones may follow the first ``end`` letters."""
        ones_start = word.rfind("0", 0, end) + 1
        zeros_start = word.rfind("1", 0, ones_start) + 1
        return max_ones(ones_start - zeros_start) - (end - ones_start)

    word = "0" * n
    while True:
        yield word
        place = n - 1
        is_odd = word.count("1") % 2 == 1
        while place >= 0:
            if word[place] == "1":
                if not is_odd:
                    break
                is_odd = False
                place -= 1
                continue
            run_start = word.rfind("1", 0, place) + 1
            if not is_odd and place - run_start >= gap:
                break
            if not is_odd and slack(word, run_start):
                place = run_start
                break
            place = run_start - 1
        else:
            return
        if word[place] == "1":
            start = word[:place] + "0"
            wait = max(gap - (place - word.rfind("1", 0, place)), 0)
        else:
            start = word[:place] + "1"
            wait = 0 if slack(start, place + 1) else gap
        if place + 1 + wait < n:
            start += "0" * wait + "1"
        word = start.ljust(n, "0")


def join_irreducibles(rule: FactorRule) -> Iterator[str]:
    """Yield, in order, for each letter the least word with a 1 there."""
    n = rule.n
    for place in reversed(range(rule.zeros(1), n)):
        yield "0" * place + "1" + "0" * (n - place - 1)
    for ones in range(1, min(rule.zeros(1), n) + 1):
        yield "1" * ones + "0" * (n - ones)


def meet_irreducibles(rule: FactorRule) -> Iterator[str]:
    """Yield the words with one upper cover.

    Each length has one admissible factor, and every allowed sequence of them gives a word: no branch is
    wasted.
    """
    n = rule.n
    factors = []
    a, b = rule.zeros(1), 1
    while a + b <= n:
        factors.append((a, b))
        if b < rule.max_ones(a):
            b += 1
        else:
            a += 1

    def extensions(tail: str, slack: int) -> Iterator[tuple[str, int]]:
        for a, b in factors:
            if len(tail) + a + b > n:
                return
            first_zero_may_rise = slack and a > rule.zeros(b)
            whole_run_may_rise = a == 1 and slack > b
            if not (first_zero_may_rise or whole_run_may_rise):
                yield tail + "0" * a + "1" * b, rule.max_ones(a) - b

    stack: list[Iterator[tuple[str, int]]] = [iter([("", 0)])]
    while stack:
        step = next(stack[-1], None)
        if step is None:
            stack.pop()
            continue
        tail, slack = step
        fewest_zeros = 0 if tail else 1
        most_zeros = 0 if slack else min(rule.zeros(1), n - len(tail))
        for zeros in range(fewest_zeros, most_zeros + 1):
            yield (tail + "0" * zeros).rjust(n, "1")
        stack.append(extensions(tail, slack))


def between(rule: FactorRule, low: str, high: str) -> Iterator[str]:
    """Yield, in order, the words from ``low`` up to ``high`` >= low, by Ganter's next-closure method."""
    word = low
    while True:
        yield word
        for place in reversed(range(rule.n)):
            if word[place] < high[place]:
                closed = rule.closure(word[:place] + "1" + low[place + 1 :])
                if closed[:place] == word[:place]:
                    word = closed
                    break
        else:
            return


def follow(rule: FactorRule, totals: list[int], word: str | None, position: int) -> tuple[str, int]:
    """Follow ``word``, or else the word at ``position``; return it with its position, in O(n) additions.

    ``totals[k + 1]`` is the number of words of length k, and ``totals[0]`` is 0.
    """
    letters = []
    passed = 0
    endings = totals[-1]
    zeros = 0
    ones_left = rule.n
    for left in range(rule.n, 0, -1):
        # After a 1 come the words of length left - 1 with fewer than ``room`` leading ones.
        with_one = totals[left] - totals[left - min(ones_left, left)]
        with_zero = endings - with_one
        takes_one = position - passed >= with_zero if word is None else word[-left] == "1"
        if takes_one:
            letters.append("1")
            passed += with_zero
            endings = with_one
            zeros = 0
            ones_left -= 1
        else:
            letters.append("0")
            endings = with_zero
            zeros += 1
            ones_left = rule.max_ones(zeros)
    return "".join(letters), passed
