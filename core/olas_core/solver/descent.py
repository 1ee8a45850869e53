"""Local search: each component in turn takes its best option, given the others."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options, add_risks, cost_of, nearest_genes
from olas_core.stopping import StoppingRule


def descend(options: Options, live: Indices, genes: Indices, stop: StoppingRule) -> Indices:
    """A plan that costs no more, and that meets the on-time target if this one does."""
    genes = genes.copy()
    while not stop():
        while _sweep(options, live, genes, 0.0, options.risk_limit):
            if stop():
                return genes
        # When backlog is cheap all parts gain by moving together, though none gains alone.
        if not (_shift(options, genes, -1) or _shift(options, genes, 1)):
            break
    return genes


def reach_target(options: Options, live: Indices, safe: Indices, stop: StoppingRule) -> Indices:
    """A good plan that meets the on-time target, from one (``safe``) that does.

    A plain descent would hand all the allowed risk to the first components. So risk is given a
    price, found by bisection, at which all take their share.
    """
    best, genes = safe, safe.copy()
    cheap, dear = 1e-4 * options.delay_cost, 1e6 * options.delay_cost
    while dear > 1.01 * cheap and not stop():
        price = math.sqrt(cheap * dear)
        for _ in range(5):
            if stop() or not _sweep(options, live, genes, price, math.inf):
                break
        cost = cost_of(options, genes)
        cheap, dear = (price, dear) if cost == math.inf else (cheap, price)
        if cost < cost_of(options, best):
            best = genes.copy()
    return descend(options, live, best, stop)


def _shift(options: Options, genes: Indices, periods: int) -> bool:
    """Move all planned lead times by ``periods`` for as long as it pays."""
    offers = options.offer[genes]
    cost, moved = cost_of(options, genes), False
    while True:
        shifted = nearest_genes(options, offers, genes - options.origin[offers] + periods)
        shifted_cost = cost_of(options, shifted)
        if not shifted_cost < cost - 1e-10 * abs(cost):
            return moved
        genes[:], cost, moved = shifted, shifted_cost, True


@kernel
def _sweep(
    options: Options, live: Indices, genes: Indices, risk_price: float, risk_limit: float
) -> bool:
    """One pass over the components; True if any changed."""
    cost, risk, within, reach = options.cost, options.risk, options.within, options.reach
    risks, weight = np.empty(options.horizon), np.empty(options.horizon)
    add_risks(options, genes, risks)
    _weigh(risks, options.delay_cost, weight, options.horizon)
    changed, cursor = False, 0
    for component in range(len(genes)):
        old = best = genes[component]
        # weight[k] becomes H times the chance that all other parts are at most k late.
        least = cost[old] + risk_price * risk[old]
        for k in range(reach[old]):
            weight[k] /= within[old + k]
            least += weight[k] * (1 - within[old + k])
        least -= 1e-11 * (abs(cost[old]) + abs(least))
        allowance = max(risk[old], risk_limit - risks[0] + risk[old])
        end = options.last[options.offers[component + 1] - 1]
        while cursor < len(live) and live[cursor] <= end:
            at = live[cursor]
            cursor += 1
            value = cost[at] + risk_price * risk[at]
            if risk[at] > allowance or value + weight[0] * options.lateness[at] >= least:
                continue
            start = np.uint64(at)
            for step in range(np.uint64(reach[at])):
                value += weight[step] * (1 - within[start + step])
                if value >= least:
                    break
            if value < least:
                best, least = at, value
        if best == old:
            for k in range(reach[old]):
                weight[k] *= within[old + k]
            continue
        genes[component], changed = best, True
        for k in range(reach[old]):
            risks[k] -= risk[old + k]
        for k in range(reach[best]):
            risks[k] += risk[best + k]
        _weigh(risks, options.delay_cost, weight, max(reach[old], reach[best]))
    return changed


@kernel
def _weigh(risks: Floats, delay_cost: float, weight: Floats, periods: int) -> None:
    for k in range(periods):
        # Subnormal numbers are slow, and count for nothing here.
        weight[k] = delay_cost * math.exp(-risks[k]) if risks[k] < 300 else 0.0
