"""One node of the proof: the plans whose S lies in a box, made of the options still *live*."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options, add_option, no_risks

OPEN = -1


class Box(NamedTuple):
    low: Floats
    high: Floats
    genes: Indices
    """Each component's last option, or OPEN while it has a choice. Only open ones have live
    options, so a node's work follows what is still undecided."""
    settled: Floats
    """S of the options in ``genes``."""

    @classmethod
    def below(cls, options: Options, high: Floats) -> Box:
        genes = np.full(len(options.holding), OPEN, np.int32)
        return cls(no_risks(options), high.copy(), genes, no_risks(options))

    def copied(self) -> Box:
        return Box(self.low.copy(), self.high.copy(), self.genes.copy(), self.settled.copy())


class Scratch(NamedTuple):
    """Arrays that a proof reuses at every node."""

    starts: Indices
    """Component i has the live options from ``starts[i]`` up to ``starts[i + 1]``."""
    values: Floats
    """Per live option, its cost under the chords."""
    least: Floats
    """The least S that the options allow."""
    most: Floats
    relaxed: Indices
    """The best plan under the chords, on the safe side of the on-time targets."""
    risky: Indices
    """As good at the prices put on risk, but past a target. Equal to ``relaxed`` without one."""
    risks: Floats
    """S of ``relaxed``."""

    @classmethod
    def for_options(cls, options: Options, live_count: int) -> Scratch:
        count = len(options.holding)
        least, most, risks = (no_risks(options) for _ in range(3))
        starts, relaxed, risky = (np.empty(size, np.int32) for size in (count + 1, count, count))
        return cls(starts, np.empty(live_count), least, most, relaxed, risky, risks)


@kernel
def settle(options: Options, live: Indices, box: Box, starts: Indices) -> int:
    """Settle the components with one option left, and move the others' to the front of ``live``.

    Returns their number, or −1 if a component has none.
    """
    count = end = 0
    for component in range(len(box.genes)):
        starts[component], begin = count, end
        if box.genes[component] != OPEN:
            continue
        while end < len(live) and live[end] <= options.last[options.offers[component + 1] - 1]:
            live[count] = live[end]
            count, end = count + 1, end + 1
        if end == begin:
            return -1
        if end == begin + 1:
            count -= 1
            box.genes[component] = live[count]
            add_option(options, component, live[count], 1.0, box.settled)
    starts[len(box.genes)] = count
    return count


@kernel
def tighten(options: Options, live: Indices, box: Box, scratch: Scratch) -> bool:
    """Fit the box to what the options can add up to. False if nothing is left."""
    least, most, low, high, horizon = (
        scratch.least,
        scratch.most,
        box.low,
        box.high,
        options.horizon,
    )
    own_least, own_most, starts = np.empty(horizon), np.empty(horizon), scratch.starts
    for product in range(len(low)):
        for k in range(horizon):
            least[product, k] = most[product, k] = box.settled[product, k]
    for component in range(len(box.genes)):
        if box.genes[component] != OPEN:
            continue
        own = live[starts[component] : starts[component + 1]]
        span = np.uint64(own_extremes(options, options.risk, own, own_least, own_most))
        for use in range(options.uses[component], options.uses[component + 1]):
            user = np.uint64(options.users[use])
            for step in range(span):
                least[user, step] += own_least[step]
                most[user, step] += own_most[step]

    for product in range(len(low)):
        ceiling, floor = np.inf, 0.0
        for k in range(horizon):  # S_k falls as k grows.
            ceiling = high[product, k] = min(ceiling, high[product, k], most[product, k])
        for k in range(horizon - 1, -1, -1):
            floor = low[product, k] = max(floor, low[product, k], least[product, k])
            if floor > high[product, k] * (1 + 1e-10):
                return False
            high[product, k] = max(high[product, k], floor)
    return True


@kernel
def own_extremes(options: Options, table: Floats, own: Indices, least: Floats, most: Floats) -> int:
    """The extremes of ``risk`` or ``within`` at each k, among one component's options.

    Returns how many k are set. At the last of those, no option is late.
    """
    reach, offer, span = options.reach, options.offer, 0
    for index in range(len(own)):
        at = own[index]
        # Risk falls as the planned lead time grows: only an offer's two ends matter.
        if 0 < index < len(own) - 1 and offer[own[index - 1]] == offer[own[index + 1]]:
            continue
        start, punctual = np.uint64(at), table[at + reach[at]]
        for k in range(span, reach[at] + 1):
            least[k] = most[k] = punctual if index else table[at + k]
        span = max(span, reach[at] + 1)
        for step in range(np.uint64(reach[at])):
            least[step] = min(least[step], table[start + step])
            most[step] = max(most[step], table[start + step])
        for step in range(np.uint64(reach[at]), np.uint64(span)):
            least[step] = min(least[step], punctual)
            most[step] = max(most[step], punctual)
    return span
