"""Going through the plans of a few parts, depth first, and passing over those that cannot win."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options, add_risks, excess_risk, expected_delay

MOST_PARTS = 12


@kernel
def enumerate_plans(options: Options, best: Indices, cutoff: float, most_nodes: int) -> int:
    """Leaves in ``best`` the cheapest plan below ``cutoff``, if it finds one.

    Returns the nodes used, which are fewer than ``most_nodes`` if it has seen all plans.
    """
    count, risks = len(best), np.empty((len(options.delay_cost), options.horizon))
    punctual = np.empty(count, np.int32)
    for part in range(count):
        at = options.last[options.offers[part]]
        punctual[part] = at + options.reach[at]
    genes, tried = punctual.copy(), np.full(count, -1, np.int64)
    part = nodes = 0
    while part >= 0 and nodes < most_nodes:
        tried[part] = _next_option(options, part, tried[part])
        if tried[part] < 0:
            genes[part] = punctual[part]
            part -= 1
            continue
        genes[part], nodes = tried[part], nodes + 1
        bound = _bound(options, genes, part + 1, risks)
        if bound >= cutoff:
            continue
        if part + 1 < count:
            part += 1
        else:
            cutoff = bound
            for each in range(count):
                best[each] = genes[each]
    return nodes


@kernel
def _next_option(options: Options, part: int, at: int) -> int:
    """The part's first after −1, and −1 after its last."""
    if at >= 0 and at < options.last[options.offer[at]]:
        return at + 1
    offer = options.offers[part] if at < 0 else options.offer[at] + 1
    return int(options.first[offer]) if offer < options.offers[part + 1] else -1


@kernel
def _bound(options: Options, genes: Indices, chosen: int, risks: Floats) -> float:
    """On all plans that start with the first ``chosen`` genes. The others stand for parts on time.

    A further part can only add delay, and it is itself held for at least as long as it is late.
    """
    add_risks(options, genes, risks)
    if excess_risk(options, risks) > 0:
        return math.inf
    bound = longest = 0.0
    for product in range(len(risks)):
        delay = expected_delay(risks[product])
        bound, longest = bound + options.delay_cost[product] * delay, max(longest, delay)
    for part in range(len(genes)):
        least = options.cost[genes[part]] if part < chosen else math.inf
        for offer in range(options.offers[part], options.offers[part + 1] if part >= chosen else 0):
            for at in range(options.first[offer], options.last[offer] + 1):
                further = max(0.0, options.lateness[at] - longest)
                least = min(least, options.cost[at] + options.holding[part] * further)
        bound += least
    return bound
