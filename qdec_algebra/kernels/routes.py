"""A job that can be done in several ways has a table of routes. The cheapest that applies is taken."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Generic, NamedTuple, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


class Route(NamedTuple, Generic[Job, Result]):
    """One way to do a job. It gives the right result wherever it ``applies``, whatever its ``cost``."""

    name: str
    run: Callable[[Job], Result]
    #: From :mod:`.costs`. A route that costs 0 is taken without a look at the later ones.
    cost: Callable[[Job], float]
    applies: Callable[[Job], bool] = lambda job: True


class _Trial(NamedTuple):
    """What happened in one table during :meth:`Routes.tried`."""

    routes: "Routes[Any, Any]"
    forced: str | None
    #: The name of each route that was taken, in the order of the choices.
    taken: list[str]


_TRIAL: ContextVar[_Trial | None] = ContextVar("trial", default=None)


class Routes(Generic[Job, Result]):
    """The routes for one job. The last applies to every job."""

    def __init__(self, *rows: Route[Job, Result]) -> None:
        self.rows = rows

    def run(self, job: Job) -> Result:
        """Do a job."""
        trial = _TRIAL.get()
        if trial is None or trial.routes is not self:
            return self._cheapest(job).run(job)
        forced = (route for route in self.rows if route.name == trial.forced and route.applies(job))
        route = next(forced, None) or self._cheapest(job)
        trial.taken.append(route.name)
        return route.run(job)

    def _cheapest(self, job: Job) -> Route[Job, Result]:
        costs = []
        for route in self.rows:
            cost = route.cost(job)
            if cost == 0 and route.applies(job):
                return route
            if 0 < cost < math.inf:
                costs.append((cost, route))
        # To learn whether a route applies may itself take work, so the cheapest is asked first.
        ranked = (route for _, route in sorted(costs, key=lambda pair: pair[0]))
        return next((route for route in ranked if route.applies(job)), self.rows[-1])

    @contextmanager
    def tried(self, forced: str | None = None) -> Iterator[list[str]]:
        """Note the routes that a block takes. The tests and the grid force one, wherever it applies."""
        trial = _Trial(self, forced, [])
        token = _TRIAL.set(trial)
        try:
            yield trial.taken
        finally:
            _TRIAL.reset(token)
