"""The state that the search and the proof share: best plan, bound, clock and history."""

from __future__ import annotations

import math
import time
from typing import Literal

from olas_core.compiling import Indices
from olas_core.result import Observer, Progress
from olas_core.solver.options import cost_of
from olas_core.solver.packing import Packed
from olas_core.stopping import StoppingRule

RELATIVE_GAP = 1e-9
"""A plan is proved once no other can be cheaper by this share of its avoidable cost."""


class Run:
    """Costs are avoidable costs here, and totals in what the observer sees."""

    def __init__(
        self,
        packed: Packed,
        started: float,
        stop: StoppingRule,
        observer: Observer | None,
    ) -> None:
        options = packed.options
        self.packed, self.options = packed, options
        self.best: Indices
        self.best_cost = math.inf
        self.bound = 0.0
        self.generations = self.nodes = 0
        self.history: list[Progress] = []
        self.was_stopped = False
        self._unavoidable, self._started = packed.unavoidable, started
        self._stop, self._observer = stop, observer
        # Option costs and delay costs of this size cancel, which limits the digits of their sum.
        self._rounding = 1e-13 * float(options.holding.sum()) * options.horizon

    def stopped(self) -> bool:
        """The stopping rule; once it has said yes it is not asked again."""
        self.was_stopped = self.was_stopped or bool(self._stop())
        return self.was_stopped

    def consider(self, genes: Indices) -> bool:
        """Keep the plan if it is the best so far."""
        cost = cost_of(self.options, genes)
        if cost >= self.best_cost:
            return False
        self.best, self.best_cost = genes.copy(), cost
        return True

    @property
    def cutoff(self) -> float:
        """Only a plan cheaper than this counts as cheaper than the best."""
        return self.best_cost - RELATIVE_GAP * abs(self.best_cost) - self._rounding

    @property
    def proved(self) -> bool:
        return self.bound >= self.cutoff

    @property
    def lower_bound(self) -> float:
        """On the total, with a margin for rounding."""
        bound = min(self.bound, self.cutoff) - self._rounding
        return (self._unavoidable + max(0.0, bound)) * (1 - 1e-13)

    def report(
        self, phase: Literal["search", "proof"], step: int, best: float, mean: float | None = None
    ) -> None:
        point = Progress(
            phase=phase,
            step=step,
            seconds=time.perf_counter() - self._started,
            best_cost=self._unavoidable + best,
            mean_cost=None if mean is None else self._unavoidable + mean,
            lower_bound=self.lower_bound,
        )
        self.history.append(point)
        if self._observer is not None:
            self._observer(point)
