"""Plays a plan out period by period, with stock and orders. It shares nothing with the formula."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from olas_core.compiling import Floats
from olas_core.problem import Plan, Problem
from olas_core.watch import UNWATCHED, Watch, watched

_BATCHES = 20

_Periods = NDArray[np.int64]


@dataclass(frozen=True)
class Simulation:
    """One entry per finished product."""

    costs: tuple[float, ...]
    """Totals. With pooled orders, of the period in which the product is due."""
    delays: tuple[int, ...]
    standard_error: float
    """Of the mean cost, from independent batches."""

    @property
    def mean_cost(self) -> float:
        return math.fsum(self.costs) / len(self.costs)

    @property
    def mean_delay(self) -> float:
        return sum(self.delays) / len(self.delays)

    @property
    def on_time_share(self) -> float:
        return self.delays.count(0) / len(self.delays)


def simulate(
    problem: Problem,
    plan: Plan,
    *,
    products: int = 20_000,
    seed: int = 0,
    watch: Watch = UNWATCHED,
) -> Simulation:
    """Build about this many products. Where there are several kinds, each is drawn by volume."""
    if products < 1:
        raise ValueError("a simulation needs at least one product")
    rng, assemblies = np.random.default_rng(seed), problem.assemblies
    plants = [_Plant(problem.alone(each), each.own(plan), rng) for each in assemblies]
    shares, size = [each.share for each in assemblies], math.ceil(products / _BATCHES)
    batches = []
    for _ in watched(range(_BATCHES), "Simulating orders, stock and assembly", watch, 1):
        counts = rng.multinomial(size, shares).tolist() if problem.products else [size]
        batches += [plant.run(count) for plant, count in zip(plants, counts, strict=True) if count]
    costs = np.concatenate([cost for cost, _ in batches]).reshape(_BATCHES, size)
    return Simulation(
        tuple(costs.ravel().tolist()),
        tuple(np.concatenate([delays for _, delays in batches]).tolist()),
        float(costs.mean(axis=1).std(ddof=1)) / math.sqrt(_BATCHES),
    )


class _Plant:
    """In each period parts arrive, products are built, and then stock and backlog are charged."""

    def __init__(self, problem: Problem, plan: Plan, rng: np.random.Generator) -> None:
        self._rng, self._pooled = rng, problem.orders == "pooled"
        self._shared_delays, self._suppliers = problem.shared_delays, list[str]()
        self._backlog_cost = problem.backlog_cost
        self._rates = np.array([part.quantity * part.holding_cost for part in problem.components])
        self._planned = [choice.planned_lead_time for choice in plan]
        self._lead_times = []
        self._longest = 0
        self._purchase = 0.0
        for part, choice in zip(problem.components, plan, strict=True):
            offer = part.offers[choice.offer]
            self._purchase += part.purchase_cost(offer)
            self._suppliers.append(offer.supplier)
            self._longest = max(self._longest, offer.lead_time.longest)
            periods, chances = zip(*offer.lead_time.items(), strict=True)
            self._lead_times.append((np.array(periods), np.cumsum(chances)[:-1]))

    def run(self, products: int) -> tuple[Floats, _Periods]:
        """Each product's total cost, and its delay."""
        costs, delays = (self._run_pooled if self._pooled else self._run_dedicated)(products)
        return self._purchase + costs, delays

    def _quantiles(self, products: int) -> Iterator[Floats]:
        """For each part in turn. A supplier's parts share theirs in some of the products."""
        common: dict[str, tuple[NDArray[np.bool_], Floats]] = {}
        for supplier in self._suppliers:
            own = self._rng.random(products)
            if supplier and self._shared_delays:
                if supplier not in common:
                    together = self._rng.random(products) < self._shared_delays
                    common[supplier] = together, self._rng.random(products)
                own = np.where(*common[supplier], own)
            yield own

    def _arrivals(self, part: int, due: _Periods, quantiles: Floats) -> _Periods:
        """Release one order for each of these due periods."""
        periods, thresholds = self._lead_times[part]
        taken: _Periods = periods[np.searchsorted(thresholds, quantiles, "right")]
        return due - self._planned[part] + taken

    def _run_dedicated(self, products: int) -> tuple[Floats, _Periods]:
        """Products side by side, all due in one period, each waiting for its own orders."""
        due, each = max(self._planned), np.arange(products)
        receipts = np.zeros((due + self._longest + 1, products), np.int32)
        received_rate = np.zeros(receipts.shape)
        for part, quantiles in enumerate(self._quantiles(products)):
            arrivals = self._arrivals(part, np.full(products, due), quantiles)
            receipts[arrivals, each] += 1
            received_rate[arrivals, each] += self._rates[part]

        costs, delays = np.zeros(products), np.zeros(products, np.int64)
        in_stock, stock_rate = np.zeros(products, np.int32), np.zeros(products)
        for period in range(len(receipts)):
            in_stock += receipts[period]
            stock_rate += received_rate[period]
            if period < due:
                costs += stock_rate
            elif (waiting := in_stock < len(self._rates)).any():
                costs += waiting * (stock_rate + self._backlog_cost)
                delays += waiting
            else:
                break
        return costs, delays

    def _run_pooled(self, products: int) -> tuple[Floats, _Periods]:
        """One product falls due every period, and takes whichever parts are in stock."""
        # The first products fill the pipeline, and later ones keep it full until all are built.
        first_due = max(self._planned)
        first_counted = first_due + self._longest
        end = first_counted + products + self._longest
        receipts = np.zeros((end, len(self._rates)), np.int16)
        for part, planned in enumerate(self._planned):
            due = np.arange(first_due, end + planned)
            arrivals = self._arrivals(part, due, self._rng.random(len(due)))
            receipts[:, part] = np.bincount(arrivals, minlength=end)[:end]

        costs, built_by = np.zeros(end), np.zeros(end, np.int64)
        stock, backlog, built = np.zeros(len(self._rates)), 0, 0
        for period in range(end):
            stock += receipts[period]
            backlog += period >= first_due
            building = min(backlog, int(stock.min()))
            stock -= building
            backlog -= building
            built += building
            costs[period] = stock @ self._rates + backlog * self._backlog_cost
            built_by[period] = built

        due = np.arange(first_counted, first_counted + products)
        return costs[due], np.searchsorted(built_by, due - first_due + 1) - due
