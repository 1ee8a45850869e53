"""Local search under shared delays: one part at a time, and a supplier's parts together."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.descent import Descent
from olas_core.solver.evolution import RandomState, draw
from olas_core.solver.options import TINY, Options, add_risks, cost_of, nearest_genes
from olas_core.stopping import StoppingRule

_PARTS_PER_CALL = 200
_SETTLING_SWEEPS = 3
_ANY = -1


class SharedDescent(Descent):
    def __init__(self, options: Options, live: Indices, stop: StoppingRule) -> None:
        super().__init__(options, live, stop)
        self._all = np.arange(len(options.holding), dtype=np.int32)
        by_supplier = options.supplier[:-1]
        order = np.argsort(by_supplier, kind="stable").astype(np.int32)
        groups = np.split(order, np.flatnonzero(np.diff(by_supplier[order])) + 1)
        self._offers = [own for own in groups if len(set(options.component[own])) > 1]
        """Those of each supplier that could deliver several parts."""

    def regroup(self, genes: Indices) -> Indices:
        """Try each supplier with all the parts it offers, and with none, for as long as it pays."""
        genes = self.descend(genes)
        cost, gained = cost_of(self.options, genes), True
        while gained and not self._stop():
            before = cost
            for offers in self._offers:
                for move in (self._gathered, self._scattered):
                    if not self._stop():
                        cost = self._keep_better(genes, cost, move(genes, offers))
            genes = self.descend(genes)
            cost = cost_of(self.options, genes)
            gained = cost < before - 1e-4 * abs(before)
        return genes

    def kicked(self, genes: Indices, random: RandomState) -> Indices:
        """The plan with one supplier, drawn at random, given all that it offers or nothing."""
        offers = self._offers[draw(random, len(self._offers))]
        return (self._gathered if draw(random, 2) else self._scattered)(genes, offers)

    def _sweep(self, genes: Indices, prices: Floats, limits: Floats) -> bool:
        return self._sweep_over(self._all, genes, prices, limits, _ANY)

    def _sweep_over(
        self, parts: Indices, genes: Indices, prices: Floats, limits: Floats, banned: int
    ) -> bool:
        changed = False
        for start in range(0, len(parts), _PARTS_PER_CALL):
            if start and self._stop():
                break
            some = parts[start : start + _PARTS_PER_CALL]
            changed |= _sweep(self.options, some, genes, prices, limits, banned)
        return changed

    def _settle(self, genes: Indices, parts: Indices) -> Indices:
        for _ in range(_SETTLING_SWEEPS):
            if not self._sweep_over(parts, genes, self._free, self.options.risk_limit, _ANY):
                break
        return genes

    def _move_together(self, genes: Indices) -> bool:
        """Only a supplier's riskiest part counts when they share a delay, so none gains alone."""
        options = self.options
        moved = super()._move_together(genes)
        cost = before = cost_of(options, genes)
        for offers in self._offers:
            for periods in (1, -1):
                gain = math.inf
                while (
                    gain > 0 and not self._stop() and len(parts := self._bought(genes, offers)) > 1
                ):
                    shifted, own = genes.copy(), options.offer[genes[parts]]
                    planned = genes[parts] - options.origin[own] + periods
                    shifted[parts] = nearest_genes(options, own, planned)
                    self._sweep_over(parts, shifted, self._free, options.risk_limit, _ANY)
                    gain = cost - (cost := self._keep_better(genes, cost, shifted))
        return moved or cost < before

    def _bought(self, genes: Indices, offers: Indices) -> Indices:
        """The parts that the plan buys under these offers."""
        parts = self.options.component[offers]
        return np.compress(self.options.offer[genes[parts]] == offers, parts)

    def _gathered(self, genes: Indices, offers: Indices) -> Indices:
        """Each part comes at the risk of the supplier's riskiest, where it adds least."""
        options, moved = self.options, genes.copy()
        parts, kept = options.component[offers], self._bought(genes, offers)
        level = options.risk[genes[kept if len(kept) else parts]].max()
        _gather(options, offers, level, moved)
        return self._settle(moved, np.unique(parts))

    def _scattered(self, genes: Indices, offers: Indices) -> Indices:
        parts, moved = self._bought(genes, offers), genes.copy()
        supplier = int(self.options.supplier[offers[0]])
        self._sweep_over(parts, moved, self._free, self._free + math.inf, supplier)
        return self._settle(moved, parts)

    def _keep_better(self, genes: Indices, cost: float, other: Indices) -> float:
        other_cost = cost_of(self.options, other)
        if not other_cost < cost - 1e-10 * abs(other_cost):
            return cost
        genes[:] = other
        return other_cost


@kernel
def _gather(options: Options, offers: Indices, level: float, genes: Indices) -> None:
    """Give each part the cheapest of these offers' options that is no riskier than ``level``."""
    for offer in offers:
        at, part = options.last[offer], options.component[offer]
        while at > options.first[offer] and options.risk[at - 1] <= level:
            at -= 1
        is_there = options.supplier[options.offer[genes[part]]] == options.supplier[offer]
        if not is_there or options.cost[at] < options.cost[genes[part]]:
            genes[part] = at


@kernel
def _others(
    options: Options, genes: Indices, product: int, part: int, supplier: int, rows: Floats
) -> None:
    """Π F and min F by k, over the product's other parts from this supplier."""
    within, apart, together = options.within, rows[0], rows[1]
    apart.fill(1.0)
    together.fill(1.0)
    for index in range(options.lists[product], options.lists[product + 1]):
        other = options.parts[index]
        at = np.uint64(genes[other])
        if other != part and options.supplier[options.offer[at]] == supplier:
            for step in range(np.uint64(options.reach[at])):
                apart[step] = max(TINY, apart[step] * within[at + step])
                together[step] = min(together[step], within[at + step])


@kernel
def _add_part(options: Options, at: int, sign: float, rows: Floats, risks: Floats) -> None:
    """Add to a product's S what this option adds to its supplier's others, or take it out."""
    shared = options.shared
    for k in range(options.reach[at]):
        own = options.within[at + k]
        without = (1 - shared) * rows[0, k] + shared * rows[1, k]
        with_it = (1 - shared) * rows[0, k] * own + shared * min(rows[1, k], own)
        risks[k] = max(0.0, risks[k] + sign * math.log(without / with_it))


@kernel
def _sweep(
    options: Options, parts: Indices, genes: Indices, prices: Floats, limits: Floats, banned: int
) -> bool:
    """Each of these parts takes its best option; True if any changed.

    A part leaves the ``banned`` supplier if it can. ``prices`` and ``limits`` are on S_0.
    """
    horizon, shared, within = options.horizon, options.shared, options.within
    risks, rows = np.empty((len(prices), horizon)), np.empty((3, horizon))
    add_risks(options, genes, risks)
    changed = False
    for part in parts:
        old, users = genes[part], options.users[options.uses[part] : options.uses[part + 1]]
        allowed = np.empty(len(users))
        for use, user in enumerate(users):
            allowed[use] = max(limits[user], risks[user, 0] * (1 + 1e-12))
            _others(options, genes, user, part, options.supplier[options.offer[old]], rows)
            _add_part(options, old, -1.0, rows, risks[user])
        best, least, kept = old, math.inf, math.inf
        for offer in range(options.offers[part], options.offers[part + 1]):
            if options.supplier[offer] == banned:
                continue
            first = options.first[offer]
            values = options.cost[first : options.last[offer] + 1].copy()
            for use, user in enumerate(users):
                _others(options, genes, user, part, options.supplier[offer], rows)
                weight = rows[2]
                for k in range(max(1, options.reach[first])):
                    alone = (1 - shared) * rows[0, k] + shared * rows[1, k]
                    weight[k] = options.delay_cost[user] * math.exp(-risks[user, k]) / alone
                for index in range(len(values)):
                    at, lost = np.uint64(first + index), 0.0
                    for step in range(np.uint64(options.reach[at])):
                        own = within[at + step]
                        gap = (1 - shared) * rows[0, step] * (1 - own)
                        lost += weight[step] * (gap + shared * max(0.0, rows[1, step] - own))
                    values[index] += lost
                    if options.has_target:
                        without = (1 - shared) * rows[0, 0] + shared * rows[1, 0]
                        with_it = (1 - shared) * rows[0, 0] * within[at]
                        added = math.log(without / (with_it + shared * min(rows[1, 0], within[at])))
                        is_over = risks[user, 0] + added > allowed[use] and first + index != old
                        values[index] += math.inf if is_over else prices[user] * added
            for index in range(len(values)):
                kept = values[index] if first + index == old else kept
                if values[index] < least:
                    best, least = first + index, values[index]
        if least < kept - 1e-10 * (abs(least) + abs(options.cost[old])):
            genes[part], changed = best, True
        for user in users:
            _others(options, genes, user, part, options.supplier[options.offer[genes[part]]], rows)
            _add_part(options, genes[part], 1.0, rows, risks[user])
    return changed
