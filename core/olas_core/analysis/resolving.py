"""Solving many variations of a problem under one stopping rule and one progress count."""

from __future__ import annotations

from dataclasses import dataclass

from olas_core.cost import Evaluation, unreachable_targets
from olas_core.problem import Plan, Problem
from olas_core.solving import solve
from olas_core.watch import Cancelled, Watch

_NODE_EFFORT, _LEAST_NODES = 100_000, 100
"""Under an on-time target the last cent of a proof can take a hundred times as long as the rest."""


@dataclass(frozen=True)
class Outcome:
    """The cost of the best plan found for one variation."""

    cost: Evaluation
    lower_bound: float
    """Equal to the total once proved."""
    proved: bool

    @property
    def total(self) -> float:
        return self.cost.total

    @property
    def doubt(self) -> float:
        """How much cheaper the best plan could be."""
        return self.cost.total - self.lower_bound


@dataclass(frozen=True)
class Solved(Outcome):
    plan: Plan

    def without_plan(self) -> Outcome:
        """For analyses that keep one outcome per offer, where plans would need n² memory."""
        return Outcome(self.cost, self.lower_bound, self.proved)


def rounding(total: float) -> float:
    """The solver's own tolerance: totals that differ by no more are the same."""
    return 1e-9 * abs(total)


def is_cheaper(total: float, than: float) -> bool:
    return total < than - rounding(than)


def affordable(problem: Problem, effort: int, least: int) -> int:
    """How often to do what takes time in proportion to the number of components."""
    return max(least, effort // len(problem.components))


def can_meet_target(problem: Problem) -> bool:
    return not unreachable_targets(problem)


def node_limit(problem: Problem) -> int | None:
    """For one of many solves. None where the proof is sure to close."""
    open_ended = problem.has_target or problem.shared_delays or len(problem.assemblies) > 1
    return affordable(problem, _NODE_EFFORT, _LEAST_NODES) if open_ended else None


class Resolver:
    """Counts each solve as a step. ``steps`` may be revised as the analysis learns more."""

    def __init__(self, watch: Watch, steps: int = 1) -> None:
        self.steps = steps
        self.done = 0
        self._watch = watch

    def first(self, problem: Problem, start: Plan | None = None) -> Solved:
        """The solve that an analysis cannot do without. If stopped, it is left unproved."""
        return self._solve(problem, start)[0]

    def best(self, problem: Problem, start: Plan | None = None) -> Solved:
        """Raises Cancelled, so that a solve cut short never enters an answer."""
        if self._watch.stop():
            raise Cancelled
        solved, stopped = self._solve(problem, start)
        if stopped:
            raise Cancelled
        return solved

    def best_if_any(self, problem: Problem | None, start: Plan | None = None) -> Solved | None:
        """None if there is no such problem, or no plan of it meets the on-time target."""
        if problem is None or not can_meet_target(problem):
            self._count()
            return None
        return self.best(problem, start)

    def _solve(self, problem: Problem, start: Plan | None) -> tuple[Solved, bool]:
        nodes = node_limit(problem)
        result = solve(
            problem, method="exact", start=start, node_limit=nodes, stop=self._watch.stop
        )
        self._count()
        bound = result.cost.total if result.optimal else result.lower_bound
        return Solved(result.cost, bound, result.optimal, result.plan), result.ending == "stopped"

    def _count(self) -> None:
        self.done += 1
        self._watch.step(self.done, max(self.done, self.steps))
