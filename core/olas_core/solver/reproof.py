"""Proving a problem again and again with one component tied to some of its offers.

The problem is packed once. Which options of the other components can be optimal does not depend on
that component's offers, so they are listed once too, and each proof starts from the best plan.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices
from olas_core.problem import Plan, Problem
from olas_core.solver.box import Box
from olas_core.solver.descent import Descent
from olas_core.solver.first_box import most_risks
from olas_core.solver.options import Options, add_risks, expected_delay, no_risks
from olas_core.solver.packing import pack
from olas_core.solver.proof import BranchAndBound
from olas_core.solver.run import Run
from olas_core.solver.shortlist import shortlist
from olas_core.stopping import StoppingRule

_DEARER = 1.01


class Reproved(NamedTuple):
    total: float
    lower_bound: float
    wait: float
    """The periods that the component spends in stock, on average."""
    genes: Indices


class Reprover:
    """For problems without on-time targets or shared delays."""

    def __init__(
        self, problem: Problem, best: Plan, node_limit: int | None, stop: StoppingRule
    ) -> None:
        self.packed, self._problem, self._stop = pack(problem), problem, stop
        self._node_limit = math.inf if node_limit is None else node_limit
        self._best = self.packed.encode(best)
        self._high = most_risks(self.packed.options)
        options = self.packed.options
        # With room for a change in one part's holding cost.
        self._widest = _DEARER * options.delay_cost, self._high + 3 * math.log(_DEARER)
        self._live = shortlist(options._replace(delay_cost=self._widest[0]), self._widest[1])

    def tied(self, part: int, offers: Collection[int], holding: float | None = None) -> Reproved:
        """``offers`` are numbered as in the problem, and must all be allowed there.

        ``holding`` is another holding cost for a unit of the part; it needs a single product.
        """
        options, terms = self.packed.options, self.packed.terms
        packed_offers = range(options.offers[part], options.offers[part + 1])
        own = np.concatenate(
            [
                np.arange(options.first[offer], options.last[offer] + 1, dtype=np.int32)
                for offer in packed_offers
                if terms.number[offer] in offers
            ]
        )
        high, live, saved = self._high, self._live, options.cost[own]
        if holding is not None:
            options = self._with_holding(part, own, holding)
            high = most_risks(options)
            if not self._is_covered(options.delay_cost, high):
                live = shortlist(options, high)
        ends = (options.first[packed_offers[0]], options.last[packed_offers[-1]] + 1)
        begin, end = np.searchsorted(live, ends)
        try:
            live = np.concatenate([live[:begin], own, live[end:]])
            return self._prove(options, live, high, part, own)
        finally:
            self.packed.options.cost[own] = saved

    def _is_covered(self, delay_cost: Floats, high: Floats) -> bool:
        """Whether the shortlist's tests were no stricter than they may be for this H and box."""
        most, highest = self._widest
        room = np.log(most / delay_cost)[:, None]
        return bool((room >= 0).all() and (high + room <= highest).all())

    def _with_holding(self, part: int, own: Indices, holding: float) -> Options:
        """It changes the costs of ``own`` in place: copying all would take longer than a proof."""
        options = self.packed.options
        change = holding * self._problem.components[part].quantity - options.holding[part]
        offers = options.offer[own]
        options.cost[own] += change * (
            own - options.origin[offers] - self.packed.terms.mean[offers]
        )
        rates = options.holding.copy()
        rates[part] += change
        return options._replace(holding=rates, delay_cost=options.delay_cost + change)

    def _prove(
        self, options: Options, live: Indices, high: Floats, part: int, own: Indices
    ) -> Reproved:
        run, genes = (
            Run(self.packed._replace(options=options), 0.0, self._stop, None),
            self._best.copy(),
        )
        weight = options.delay_cost[
            options.users[options.uses[part] : options.uses[part + 1]]
        ].sum()
        genes[part] = own[np.argmin(options.cost[own] + weight * options.lateness[own])]
        run.bound = -math.inf
        run.consider(genes)
        BranchAndBound(run, Descent(options, live, run.stopped), Box.below(options, high)).prove(
            self._node_limit
        )
        total, risks = self.packed.unavoidable + run.best_cost, no_risks(options)
        add_risks(options, run.best, risks)
        offer = options.offer[run.best[part]]
        early = run.best[part] - options.origin[offer] - self.packed.terms.mean[offer]
        wait = float(early + expected_delay(risks[0]))
        return Reproved(total, total if run.proved else run.lower_bound, wait, run.best)
