"""What a solver reports while it runs and when it ends."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from olas_core.cost import Evaluation
from olas_core.problem import Plan

Ending: TypeAlias = Literal["proved", "generations", "stopped", "effort"]
"""Why a run ended: the gap closed, the genetic algorithm ran its course, the stopping rule said
so, or the proof used up its node limit."""


@dataclass(frozen=True)
class Progress:
    """One point of the convergence plot. Costs are totals per finished product."""

    phase: Literal["search", "proof"]
    step: int
    """Generations in the search, nodes in the proof; each phase counts from 0."""
    seconds: float
    best_cost: float
    mean_cost: float | None
    """Of the population; None in the proof."""
    lower_bound: float


Observer: TypeAlias = Callable[[Progress], None]
"""Called on the solver's thread with every point, possibly thousands of times a second."""


@dataclass(frozen=True)
class Result:
    """The best plan found, and how far from the optimum it can be."""

    plan: Plan
    cost: Evaluation
    lower_bound: float
    """No allowed plan has a lower total."""
    gap: float
    """Total less lower bound, as a share of the plan's avoidable cost; 0 once proved."""
    ending: Ending
    seconds: float
    """The solver's time, without compiling."""
    generations: int
    nodes: int
    history: tuple[Progress, ...]

    @property
    def optimal(self) -> bool:
        """Whether no cheaper plan exists, for the problem's distributions."""
        return self.ending == "proved"
