"""The best plan with one component tied to some of its offers, at any holding cost."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from olas_core.analysis.resolving import Outcome, Resolver, Solved, node_limit
from olas_core.analysis.variations import with_component
from olas_core.cost import evaluate
from olas_core.problem import Problem
from olas_core.solving import prepare
from olas_core.watch import Cancelled, Watch

if TYPE_CHECKING:
    from olas_core.solver.reproof import Reproved, Reprover


class Tied(NamedTuple):
    total: float
    lower_bound: float
    wait: float
    """The periods that the component spends in stock, on average."""
    outcome: Callable[[], Outcome]
    """With the costs in full, which take longer to work out than the proof."""

    @property
    def doubt(self) -> float:
        return self.total - self.lower_bound


class Tying:
    def __init__(self, problem: Problem, best: Solved, watch: Watch) -> None:
        self._problem, self._best, self._stop = problem, best, watch.stop

    def as_it_is(self, index: int) -> Tied:
        return self._of(self._problem, index, self._best)

    def tied(
        self, index: int, offers: Collection[int], holding: float | None = None
    ) -> Tied | None:
        """The offers' own exclusions are lifted. None if no such plan keeps the other rules.

        Raises ``Cancelled`` once stopped.
        """
        problem, part = self._problem, self._problem.components[index]
        is_plain = not (problem.has_target or problem.shared_delays)
        is_plain &= holding is None or len(problem.assemblies) == 1
        if is_plain and all(part.allows(part.offers[offer]) for offer in offers):
            found = self._reprover.tied(index, offers, holding)
            if self._stop():
                raise Cancelled
            return Tied(*found[:3], partial(self._outcome, found))
        kept = tuple(replace(one, excluded=at not in offers) for at, one in enumerate(part.offers))
        if not any(map(part.allows, kept)):
            return None
        rate = part.holding_cost if holding is None else holding
        problem = with_component(problem, index, replace(part, offers=kept, holding_cost=rate))
        solved = Resolver(Watch(self._stop)).best_if_any(problem, self._best.plan)
        return self._of(problem, index, solved) if solved else None

    @cached_property
    def _reprover(self) -> Reprover:
        prepare()
        from olas_core.solver.reproof import Reprover

        return Reprover(self._problem, self._best.plan, node_limit(self._problem), self._stop)

    def _outcome(self, found: Reproved) -> Outcome:
        cost = evaluate(self._problem, self._reprover.packed.decode(found.genes))
        proved = found.lower_bound == found.total
        return Outcome(cost, cost.total if proved else found.lower_bound, proved)

    @staticmethod
    def _of(problem: Problem, index: int, solved: Solved) -> Tied:
        part, (offer, planned) = problem.components[index], solved.plan[index]
        delays = (
            each.share * each.quantities[each.components.index(index)] * cost.expected_delay
            for each, cost in zip(problem.assemblies, solved.cost.by_assembly, strict=True)
            if index in each.components
        )
        early = planned - problem.effective_lead_time(part.offers[offer]).mean
        wait = early + sum(delays) / part.quantity
        return Tied(solved.total, solved.lower_bound, wait, solved.without_plan)
