"""The experiments of the paper's sections 5 and 6, one synthetic instance at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from olas_core.genetic_settings import GeneticSettings
from olas_core.instances import paper_like
from olas_core.problem import Problem
from olas_core.solving import solve
from olas_core.strategies import decomposition_bound, risk_avoiding, risk_taking


@dataclass(frozen=True)
class Search:
    """One run of the genetic algorithm."""

    costs: tuple[float, ...]
    """The best total of the starting population, then after each generation."""
    seconds: float

    @property
    def best(self) -> float:
        return self.costs[-1]

    @property
    def found_in(self) -> int:
        """The generation that first reached the final cost, to within rounding."""
        return next(at for at, cost in enumerate(self.costs) if cost <= self.best * (1 + 1e-9))


@dataclass(frozen=True)
class Trial:
    """The totals that one instance gives under each method."""

    count: int
    group: str
    searches: Mapping[str, Search]
    """By variant."""
    optimum: float
    proof_seconds: float
    lower_bound: float
    risk_taking: float
    """Also the paper's upper bound."""
    risk_avoiding: float


def run_trial(
    count: int, seed: int, group: str, variants: Iterable[str], generations: int = 1000
) -> Trial:
    problem = paper_like(count, seed, group)
    proof = solve(problem, method="exact")
    return Trial(
        count=count,
        group=group,
        searches={variant: _search(problem, variant, generations, seed) for variant in variants},
        optimum=proof.cost.total,
        proof_seconds=proof.seconds,
        lower_bound=decomposition_bound(problem),
        risk_taking=risk_taking(problem).cost.total,
        risk_avoiding=risk_avoiding(problem).cost.total,
    )


def _search(problem: Problem, variant: str, generations: int, seed: int) -> Search:
    settings = GeneticSettings(variant=variant, generations=generations)
    result = solve(problem, method="ga", genetic=settings, seed=seed)
    return Search(tuple(point.best_cost for point in result.history), result.seconds)
