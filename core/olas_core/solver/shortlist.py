"""The options that can be part of an optimal plan, by tests that take constant time each."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Indices, kernel
from olas_core.solver.options import Options


def settled_risk(options: Options) -> float:
    """ln(H/b): in an optimal plan no S_k is larger, from the forced delay on (see ``pack``)."""
    return math.log(options.delay_cost / options.backlog) + 1e-9


def shortlist(options: Options) -> Indices:
    """Positions in rising order, which keeps each component's together."""
    live = np.empty(len(options.cost), np.int32)
    return live[: _list(options, settled_risk(options), live)].copy()


@kernel
def _list(options: Options, settled: float, live: Indices) -> int:
    cost, risk, lateness, reach = options.cost, options.risk, options.lateness, options.reach
    delay_cost, forced = options.delay_cost, options.forced_delay
    least_weight = delay_cost * math.exp(-settled)
    count = 0
    for component in range(len(options.holding)):
        offers = range(options.offers[component], options.offers[component + 1])
        # An option adds at most cost + H·lateness to a plan: when no other part is ever late.
        rival, most = 0, math.inf
        for offer in offers:
            for at in range(options.first[offer], options.last[offer] + 1):
                if cost[at] + delay_cost * lateness[at] < most:
                    rival, most = at, cost[at] + delay_cost * lateness[at]
        most += 1e-12 * (abs(cost[rival]) + delay_cost * lateness[rival])
        for offer in offers:
            for at in range(options.first[offer], options.last[offer] + 1):
                beyond = at + min(forced, reach[at])
                if risk[beyond] > settled or risk[at] > options.risk_limit:
                    continue
                keeps_target = options.risk_limit == math.inf or risk[rival] <= risk[at]
                if keeps_target and cost[at] + least_weight * lateness[beyond] > most:
                    continue
                live[count] = at
                count += 1
    return count
