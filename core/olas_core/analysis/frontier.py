"""Cost against service: the cheapest plan for each of a ladder of on-time targets."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from olas_core.analysis.resolving import Resolver, Solved
from olas_core.cost import Evaluation, best_on_time_probability
from olas_core.problem import Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch

_USUAL_TARGETS = (0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999)
_EVEN_STEPS = 8


@dataclass(frozen=True)
class FrontierPoint:
    target: float | None
    """None for the cheapest plan of all."""
    solved: Solved


@dataclass(frozen=True)
class Frontier:
    points: tuple[FrontierPoint, ...]
    """The cheapest plan of all, then by rising target."""
    best_reachable: float
    complete: bool


def service_frontier(
    problem: Problem,
    watch: Watch = UNWATCHED,
    *,
    highest: float = 1.0,
) -> Frontier:
    """Targets up to ``highest``, and the problem's own if it binds and can be met."""
    reachable = best_on_time_probability(problem)
    resolver = Resolver(watch, 2 + _EVEN_STEPS + len(_USUAL_TARGETS))
    solved = resolver.first(problem.with_target(None))
    free, own = least_on_time(solved.cost), problem.on_time_target or 0.0
    wanted = {*_ladder(free, min(reachable, highest)), own}
    targets = sorted(target for target in wanted if free + 1e-12 < target <= reachable)
    resolver.steps = 1 + len(targets)
    points = [FrontierPoint(None, solved)]
    with suppress(Cancelled):
        for target in targets:
            solved = resolver.best(problem.with_target(target), solved.plan)
            points.append(FrontierPoint(target, solved))
    return Frontier(_monotone(points), reachable, len(points) > len(targets))


def least_on_time(cost: Evaluation) -> float:
    """A target holds for every product, so it is the least punctual one that counts."""
    return min(each.on_time_probability for each in cost.by_assembly)


def _ladder(free: float, top: float) -> list[float]:
    """Round targets between what the cheapest plan reaches anyway and ``top``, and that too."""
    span = top - free
    digits = 2 if span > 0.04 else 3 if span > 0.004 else 4
    even = (round(free + span * step / _EVEN_STEPS, digits) for step in range(1, _EVEN_STEPS))
    apart = (each for each in (*even, *_USUAL_TARGETS) if each - free > span / (2 * _EVEN_STEPS))
    return [target for target in (*apart, top) if target <= top]


def _monotone(points: list[FrontierPoint]) -> tuple[FrontierPoint, ...]:
    """Where a proof fell short, a higher target's plan may be cheaper, and serves as well."""
    for index in reversed(range(len(points) - 1)):
        own, higher = points[index].solved, points[index + 1].solved
        if not own.proved and higher.total < own.total:
            better = replace(own, plan=higher.plan, cost=higher.cost)
            points[index] = replace(points[index], solved=better)
    return tuple(points)
