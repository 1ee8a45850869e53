"""The range of backlog cost over which the chosen offers stay best.

A plan's cost is a straight line in the backlog cost b, with its expected delay as the slope. The
optimum is the lower envelope of those lines. The chosen offers can be best at two values of b and
not between them, so bisection would mislead. The search instead walks the envelope outwards from
today's b, corner by corner: it solves where two known lines cross, which either finds a lower line
or shows the crossing to be a corner. Hundreds of parts make thousands of corners that only move a
lead time, so a stretch is skipped once other offers could gain next to nothing anywhere along it.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from olas_core.analysis.backlog_cost import with_backlog_cost
from olas_core.analysis.resolving import Resolver, Solved, is_cheaper
from olas_core.analysis.variations import changed_offers, with_offers_of
from olas_core.problem import Plan, Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch

SEARCH_FACTOR = 1000
"""The search ends at the backlog cost times this, and divided by it."""

_NEGLIGIBLE = 1e-4
"""Of the holding and backlog cost."""
_SAMPLE_FACTORS = (0.1, 0.2, 1 / 3, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10)


@dataclass(frozen=True)
class Limit:
    """One end of the range."""

    backlog_cost: float
    beyond: Plan | None
    """The plan that takes over. None if the search ended first, so the range may be wider."""


@dataclass(frozen=True)
class WrongGuess:
    """Totals per product if the backlog cost is really this."""

    backlog_cost: float
    best: Solved
    retimed: Solved
    """The chosen offers at their best lead times."""
    unchanged: float
    """The chosen plan as it is."""


@dataclass(frozen=True)
class Sensitivity:
    best: Solved
    low: Limit
    high: Limit
    guesses: tuple[WrongGuess, ...]
    exact: bool
    complete: bool


@dataclass(frozen=True)
class _Line:
    """A plan that is best at ``backlog_cost``."""

    backlog_cost: float
    solved: Solved
    keeps_offers: bool

    @property
    def slope(self) -> float:
        return self.solved.cost.backlog / self.backlog_cost

    def at(self, backlog_cost: float) -> float:
        return self.solved.total + (backlog_cost - self.backlog_cost) * self.slope


def backlog_sensitivity(
    problem: Problem,
    watch: Watch = UNWATCHED,
    *,
    start: Plan | None = None,
) -> Sensitivity:
    # How many corners lie ahead is unknown, so the count of steps is a guess.
    resolver = Resolver(watch, 2 * len(_SAMPLE_FACTORS) + 100)
    best = resolver.first(problem, start)
    search = _Search(problem, best, resolver)
    guesses, complete = [], False
    with suppress(Cancelled):
        for factor in _SAMPLE_FACTORS:
            guesses.append(search.wrong_guess(problem.backlog_cost * factor))
        search.walk(upwards=True)
        search.walk(upwards=False)
        complete = True
    low, high = search.limits
    return Sensitivity(best, low, high, tuple(guesses), search.exact, complete)


class _Search:
    def __init__(self, problem: Problem, best: Solved, resolver: Resolver) -> None:
        self._problem = problem
        self._kept = with_offers_of(problem, best.plan)
        self._origin = _Line(problem.backlog_cost, best, True)
        self._resolver = resolver
        self.exact = best.proved
        self.limits = [Limit(problem.backlog_cost, None)] * 2
        """Low and high. They are true at every moment of the search."""

    def wrong_guess(self, backlog_cost: float) -> WrongGuess:
        retimed = self._solve(self._kept, backlog_cost, self._origin.solved.plan)
        best = self._solve(self._problem, backlog_cost, retimed.plan)
        if not is_cheaper(best.total, retimed.total):
            best = replace(best, plan=retimed.plan, cost=retimed.cost)
        return WrongGuess(backlog_cost, best, retimed, self._origin.at(backlog_cost))

    def walk(self, *, upwards: bool) -> None:
        """Widen one limit until other offers take over, or the search ends."""
        near = self._origin
        end = near.backlog_cost * (SEARCH_FACTOR if upwards else 1 / SEARCH_FACTOR)
        components = self._problem.components
        if all(sum(map(each.allows, each.offers)) == 1 for each in components):
            self.limits[upwards] = Limit(end, None)
            return
        ahead: list[_Line] = []
        while near.backlog_cost != end:
            if not ahead:
                # Small strides: a very low backlog cost is slow to prove, and seldom needed.
                here = near.backlog_cost
                ahead.append(
                    self._line(min(here * 2, end) if upwards else max(here / 2, end), near)
                )
            far = ahead[-1]
            crossing = _crossing(near, far)
            if _may_hide_a_plan(near, far, crossing):
                between = self._line(crossing, near)
                if is_cheaper(between.solved.total, near.at(crossing)):
                    ahead.append(between)
                    continue
            if not far.keeps_offers:
                self.limits[upwards] = Limit(crossing, far.solved.plan)
                return
            near = ahead.pop()
            self.limits[upwards] = Limit(near.backlog_cost, None)

    def _line(self, backlog_cost: float, near: _Line) -> _Line:
        """The best plan there; in a tie, the one that keeps the chosen offers."""
        solved = self._solve(self._problem, backlog_cost, near.solved.plan)
        if changed_offers(near.solved.plan, solved.plan):
            kept = self._solve(self._kept, backlog_cost, near.solved.plan)
            if is_cheaper(solved.total, kept.total):
                return _Line(backlog_cost, solved, False)
            solved = kept
        return _Line(backlog_cost, solved, True)

    def _solve(self, problem: Problem, backlog_cost: float, start: Plan) -> Solved:
        self._resolver.steps = max(self._resolver.steps, self._resolver.done + 20)
        solved = self._resolver.best(with_backlog_cost(problem, backlog_cost), start)
        self.exact &= solved.proved
        return solved


def _may_hide_a_plan(near: _Line, far: _Line, crossing: float) -> bool:
    """The optimum is concave in b, so no plan lies below the chord between two optima."""
    if crossing in (near.backlog_cost, far.backlog_cost):
        return False
    share = (crossing - near.backlog_cost) / (far.backlog_cost - near.backlog_cost)
    chord = near.solved.total + share * (far.solved.total - near.solved.total)
    negligible = _NEGLIGIBLE * (near.solved.cost.holding + near.solved.cost.backlog)
    return not far.keeps_offers or near.at(crossing) - chord > negligible


def _crossing(near: _Line, far: _Line) -> float:
    """Where two lines meet, kept between the backlog costs at which they are best."""
    if near.slope == far.slope:
        return near.backlog_cost
    lead = far.at(near.backlog_cost) - near.solved.total
    crossing = near.backlog_cost + lead / (near.slope - far.slope)
    low, high = sorted((near.backlog_cost, far.backlog_cost))
    return min(max(crossing, low), high)
