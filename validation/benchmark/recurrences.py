"""The rows of the benchmark for ``rsolve``. The recurrence of order d has the roots 1, ..., d."""

from collections.abc import Callable
from typing import Any

import qdec_algebra

from .peers import Ways
from .problems import US, Job

_INDEX = 40


def solved(has_initial_terms: bool, order: int) -> Ways:
    """With initial terms, n is added to the rule. SymPy's cache is emptied before each run."""

    def job(solver: Callable[[Any], Callable[..., Any]]) -> Job:
        import sympy
        from sympy.core.cache import clear_cache

        n, y = sympy.Symbol("n"), sympy.Function("y")
        poly = sympy.Poly(sympy.prod(n - root for root in range(1, order + 1)))
        equation = sum(c * y(n + shift) for (shift,), c in poly.terms()) - (n if has_initial_terms else 0)
        initial = list(range(order)) if has_initial_terms else None

        def work() -> Any:
            clear_cache()
            return solver(sympy)(equation, y(n), initial)

        def checksum(term: Any) -> int:
            return int(term.subs(n, _INDEX).subs(dict.fromkeys(term.free_symbols, 1)))

        return Job(work, checksum)

    return [
        (US, lambda: job(lambda _: qdec_algebra.rsolve)),
        ("SymPy", lambda: job(lambda sympy: sympy.rsolve)),
    ]
