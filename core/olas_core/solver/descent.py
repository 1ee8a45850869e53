"""Local search: each component in turn takes its best option, given the others."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import (
    Options,
    add_option,
    add_risks,
    cost_and_risks,
    cost_of,
    nearest_genes,
    no_risks,
)
from olas_core.stopping import StoppingRule

_OFTEN_LATE = 0.25
"""Past this S_0, a product's parts hide each other's lateness, and must also move together."""
_LOG_PRICES = (math.log(1e-4), math.log(1e6))
"""The range of the price of risk, in units of H."""
_PRICE_ROUNDS = 60


class Descent:
    def __init__(self, options: Options, live: Indices, stop: StoppingRule) -> None:
        self.options, self.live, self._stop = options, live, stop
        self._free = np.zeros(len(options.delay_cost))

    def descend(self, genes: Indices) -> Indices:
        """A plan that costs no more, and that meets the on-time targets if this one does."""
        genes = genes.copy()
        while not self._stop():
            while self._sweep(genes, self._free, self.options.risk_limit):
                if self._stop():
                    return genes
            if not self._move_together(genes):
                break
        return genes

    def reach_target(self, safe: Indices) -> Indices:
        """A good plan that meets the on-time targets, from one (``safe``) that does.

        A plain descent would hand all the allowed risk to the first components. So each product's
        risk is given a price at which all take their share. It moves in steps that halve at each
        turn, since one product's price shifts the others'.
        """
        options, genes, risks = self.options, safe.copy(), no_risks(self.options)
        best, best_cost = safe, cost_of(options, safe)
        unlimited = np.full_like(self._free, math.inf)
        levels, steps = self._free + sum(_LOG_PRICES) / 2, self._free + 4
        scale, was_missed = options.delay_cost * (options.risk_limit < math.inf), None
        for _ in range(_PRICE_ROUNDS):
            for _ in range(5):
                if self._stop() or not self._sweep(genes, scale * np.exp(levels), unlimited):
                    break
            if (cost := cost_and_risks(options, genes, risks)) < best_cost:
                best, best_cost = genes.copy(), cost
            missed = risks[:, 0] > options.risk_limit
            if was_missed is not None:
                steps[missed != was_missed] /= 2
            fine = (steps < 0.01) | (levels == _LOG_PRICES[0])
            if self._stop() or (fine.all() and not missed.any()):
                break
            # Prices that have settled only rise, so that all targets come to be met at once.
            levels += np.where(missed, np.maximum(steps, 0.02), np.where(fine, 0, -steps))
            levels, was_missed = levels.clip(*_LOG_PRICES), missed
        return self.descend(best)

    def _sweep(self, genes: Indices, prices: Floats, limits: Floats) -> bool:
        return _sweep(self.options, self.live, genes, prices, limits)

    def _move_together(self, genes: Indices) -> bool:
        """When backlog is cheap all parts gain by moving together, though none gains alone."""
        options, risks = self.options, no_risks(self.options)
        cost = before = cost_and_risks(options, genes, risks)
        groups: list[Indices | slice] = [slice(None)]
        if len(risks) > 1:
            late = np.flatnonzero(risks[:, 0] > _OFTEN_LATE)
            groups += [options.parts[options.lists[one] : options.lists[one + 1]] for one in late]
        for parts in groups:
            for periods in (-1, 1):
                cost = self._shift(genes, cost, parts, periods)
        return cost < before

    def _shift(self, genes: Indices, cost: float, parts: Indices | slice, periods: int) -> float:
        """Move these parts' planned lead times for as long as it pays; returns the new cost."""
        options, shifted = self.options, genes.copy()
        offers = options.offer[genes[parts]]
        while not self._stop():
            planned = genes[parts] - options.origin[offers] + periods
            shifted[parts] = nearest_genes(options, offers, planned)
            shifted_cost = cost_of(options, shifted)
            if not shifted_cost < cost - 1e-10 * abs(cost):
                break
            genes[:], cost = shifted, shifted_cost
        return cost


@kernel
def _sweep(options: Options, live: Indices, genes: Indices, prices: Floats, limits: Floats) -> bool:
    """One pass over the components; True if any changed. ``prices`` and ``limits`` are on S_0."""
    cost, risk, within, reach = options.cost, options.risk, options.within, options.reach
    shape = (len(prices), options.horizon)
    risks, weights, weight = np.empty(shape), np.empty(shape), np.empty(options.horizon)
    add_risks(options, genes, risks)
    for product in range(len(prices)):
        _weigh(risks[product], options.delay_cost[product], weights[product], options.horizon)
    changed, end = False, 0
    for component in range(len(genes)):
        old = best = genes[component]
        begin, span, price, allowance = end, reach[old], 0.0, math.inf
        while end < len(live) and live[end] <= options.last[options.offers[component + 1] - 1]:
            span = max(span, reach[live[end]])
            end += 1
        # weight[k] becomes Σ_p H_p times the chance that p's other parts are at most k late.
        for k in range(span + 1):
            weight[k] = 0.0
        for use in range(options.uses[component], options.uses[component + 1]):
            user = np.uint64(options.users[use])
            price += prices[user]
            allowance = min(allowance, risk[old] + max(0.0, limits[user] - risks[user, 0]))
            for step in range(np.uint64(span)):
                weight[step] += weights[user, step]
        least = cost[old] + price * risk[old]
        for k in range(reach[old]):
            weight[k] /= within[old + k]
            least += weight[k] * (1 - within[old + k])
        least -= 1e-11 * (abs(cost[old]) + abs(least))
        for at in live[begin:end]:
            value = cost[at] + price * risk[at]
            if risk[at] > allowance or value + weight[0] * options.lateness[at] >= least:
                continue
            start = np.uint64(at)
            for step in range(np.uint64(reach[at])):
                value += weight[step] * (1 - within[start + step])
                if value >= least:
                    break
            if value < least:
                best, least = at, value
        if best != old:
            genes[component], changed = best, True
            add_option(options, component, old, -1.0, risks)
            add_option(options, component, best, 1.0, risks)
            periods = np.int64(max(reach[old], reach[best]))
            for use in range(options.uses[component], options.uses[component + 1]):
                product = options.users[use]
                _weigh(risks[product], options.delay_cost[product], weights[product], periods)
    return changed


@kernel
def _weigh(risks: Floats, delay_cost: float, weight: Floats, periods: int | np.int64) -> None:
    for k in range(periods):
        # Subnormal numbers are slow, and count for nothing here.
        weight[k] = delay_cost * math.exp(-risks[k]) if risks[k] < 300 else 0.0
