"""How late each product can be in an optimal plan, from the fact that ordering earlier cannot pay.

Ordering a set of parts one period earlier costs their Σh. It saves H_p whenever one of them is more
than k late while the product's other parts are not. docs/methods.md derives both rules below.
"""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, kernel
from olas_core.solver.options import Options, no_risks

_ROOM = 1.02
"""Floors are set for this much more holding cost, so that the iteration can stop short."""
_ROUNDS = 100
_HOPELESS = 1e-12


def most_risks(options: Options) -> Floats:
    """No optimal plan has a larger S_pk, whichever offers are ruled out."""
    high = no_risks(options)
    _fill_most_risks(options, high)
    high[:, 0] = np.minimum(high[:, 0], options.risk_limit)
    return np.minimum.accumulate(high, axis=1)


@kernel
def _fill_most_risks(options: Options, high: Floats) -> None:
    assured = np.ones(len(options.holding))
    chances = least_chances(options, assured)
    for k in range(options.horizon - 1, -1, -1):
        if k < options.forced_delay and chances.sum() > 0:
            for offer in range(len(options.last)):
                at, component = options.last[offer], options.component[offer]
                if k < options.reach[at]:
                    assured[component] = min(assured[component], options.within[at + k])
            chances = least_chances(options, assured)
        for product in range(len(high)):
            chance = chances[product]
            high[product, k] = 1e-9 - math.log(chance) if chance > 0 else math.inf


@kernel
def least_chances(options: Options, assured: Floats) -> Floats:
    """Each product's least chance, in an optimal plan, to be at most k periods late.

    ``assured`` is each part's least chance of that when it is ordered as early as allowed.
    """
    floors, chances = _floors(options, assured), np.empty(len(options.delay_cost))
    for product in range(len(chances)):
        # The first pair moves all parts; the second spares those whose floor says more.
        all_kept = some_kept = 1.0
        all_cost = some_cost = 0.0
        for index in range(options.lists[product], options.lists[product + 1]):
            part = options.parts[index]
            cost = options.holding[part] / options.delay_cost[product]
            all_kept *= assured[part]
            all_cost += cost
            if floors[part] > assured[part] * (1 - cost):
                some_kept *= floors[part]
            else:
                some_kept *= assured[part]
                some_cost += cost
        chances[product] = max(0.0, max(all_kept - all_cost, some_kept - some_cost) - _HOPELESS)
    return chances


@kernel
def _floors(options: Options, assured: Floats) -> Floats:
    """Least chances τ_i for the parts: (1/τ_i − 1) Σ_p H_p Π_{j in p} τ_j ≥ h_i, over its users.

    All 0 under shared delays, where a late part may never be the only one.
    """
    floors, chances = np.zeros(len(assured)), np.ones(len(options.delay_cost))
    for _ in range(0 if options.shared > 0 else _ROUNDS):
        for part in range(len(floors)):
            weight = 0.0
            for use in range(options.uses[part], options.uses[part + 1]):
                weight += options.delay_cost[options.users[use]] * chances[options.users[use]]
            floor = weight / (weight + _ROOM * options.holding[part]) if weight > 0 else 0.0
            floors[part] = min(assured[part], floor)
        holds = True
        for product in range(len(chances)):
            chance = 1.0
            for index in range(options.lists[product], options.lists[product + 1]):
                chance = chance * floors[options.parts[index]] if chance > _HOPELESS else 0.0
            holds &= chance * _ROOM >= chances[product]
            chances[product] = chance
        if holds:
            return floors
    return np.zeros(len(assured))
