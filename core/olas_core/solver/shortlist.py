"""The options that can be part of an optimal plan, by tests that take constant time each."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options


def shortlist(options: Options, high: Floats) -> Indices:
    """Positions in rising order, which keeps each component's together. S is at most ``high``."""
    live = np.empty(len(options.cost), np.int32)
    return live[: _list(options, high, live)].copy()


@kernel
def _list(options: Options, high: Floats, live: Indices) -> int:
    cost, risk, lateness, reach = options.cost, options.risk, options.lateness, options.reach
    forced, count = min(options.forced_delay, options.horizon - 1), 0
    # Under shared delays, a part may be late only when another is later still.
    counted = 0.0 if options.shared > 0 else 1.0
    for component in range(len(options.holding)):
        delay_cost = first_weight = later_weight = 0.0
        first_most = later_most = math.inf
        for use in range(options.uses[component], options.uses[component + 1]):
            product = options.users[use]
            own = options.delay_cost[product]
            delay_cost += own
            first_weight += counted * own * math.exp(-high[product, 0])
            later_weight += counted * own * math.exp(-high[product, forced])
            first_most = min(first_most, high[product, 0])
            later_most = min(later_most, high[product, forced])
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
                if risk[beyond] > later_most or risk[at] > first_most:
                    continue
                early = lateness[at] - lateness[beyond]
                least = cost[at] + first_weight * early + later_weight * lateness[beyond]
                comparable = options.shared == 0 or options.offer[rival] == offer
                safer = risk[rival] <= (risk[at] if comparable else 0.0)
                if least > most and (safer or not options.has_target):
                    continue
                live[count] = at
                count += 1
    return count
