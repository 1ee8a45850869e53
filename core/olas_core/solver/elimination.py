"""Dropping the options that no optimal plan in a box can hold."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options

if TYPE_CHECKING:
    from olas_core.solver.box import Scratch


@kernel
def eliminate(
    options: Options, live: Indices, low: Floats, high: Floats, gap: float, scratch: Scratch
) -> int:
    """Move the options worth keeping to the front of ``live``, and return their number.

    An option goes if its excess under the chords closes the gap, if it cannot fit the box, or if
    a rival is cheaper whatever the other components choose. The rivals are its two neighbours in
    lead time and the relaxed plan's option. Swapping j for r changes the cost by exactly

        cost_r − cost_j + H Σ_k P_k (F_j,k − F_r,k),

    where P_k, the chance that all other parts are at most k late, is bounded by the box.
    """
    cost, within, reach, offer = options.cost, options.within, options.reach, options.offer
    horizon, starts, delay_cost = options.horizon, scratch.starts, options.delay_cost
    box_top, box_bottom = _chances(low, 1e-130), _chances(high, 0.0)
    all_top, all_bottom = _chances(scratch.least, 1e-130), _chances(scratch.most, 0.0)
    top, bottom, rival_within = np.empty(horizon), np.empty(horizon), np.empty(horizon)
    needed = math.exp(-options.risk_limit) * (1 + 1e-9)
    count = 0
    for component in range(len(options.holding)):
        begin, end = starts[component], starts[component + 1]
        if end - begin == 1:
            live[count] = live[begin]
            count += 1
            continue
        span = _own_extremes(options, live[begin:end], top, bottom)
        rival = scratch.relaxed[component]
        for k in range(span):
            top[k], bottom[k] = all_top[k] / top[k], all_bottom[k] / bottom[k]
            rival_within[k] = within[rival + k] if k < reach[rival] else 1.0

        for index in range(begin, end):
            if scratch.values[index] >= gap:
                continue
            at = live[index]
            has_earlier, has_later = at < options.last[offer[at]], at > options.first[offer[at]]
            previous = within[at - 1] if has_later else within[at]
            # The most that each swap can add to the expected delay.
            by_earlier = by_later = by_rival = 0.0
            fits, start, earlier_chance = True, np.uint64(at), 0.0
            for step in range(np.uint64(reach[at] + 1)):
                own = within[start + step]
                most = min(top[step], box_top[step] / own)
                least = max(bottom[step], box_bottom[step] / own)
                fits &= least <= most * (1 + 1e-9)
                by_earlier += earlier_chance * (previous - own)
                by_later += most * (own - previous)
                difference = own - rival_within[step]
                by_rival += difference * (most if difference > 0 else least)
                previous, earlier_chance = own, least
            for k in range(reach[at] + 1, reach[rival]):
                by_rival += min(top[k], box_top[k]) * (1 - rival_within[k])

            least_chance = max(bottom[0], box_bottom[0] / within[at])
            margin = 1e-12 * abs(cost[at]) + 1e-14 * delay_cost * span
            beaten = has_earlier and cost[at + 1] + delay_cost * by_earlier < cost[at] - margin
            # A riskier rival counts only if the swap cannot break the on-time target.
            if has_later and least_chance * within[at - 1] >= needed:
                beaten |= cost[at - 1] + delay_cost * by_later < cost[at] - margin
            if options.risk[rival] <= options.risk[at] or least_chance * within[rival] >= needed:
                beaten |= cost[rival] + delay_cost * by_rival < cost[at] - margin
            if fits and not beaten:
                live[count] = at
                count += 1
    return count


@kernel
def _chances(risks: Floats, tiny: float) -> Floats:
    """exp(−risk), with ``tiny`` in place of numbers so small that they would be slow."""
    chances = np.empty(len(risks))
    for k in range(len(risks)):
        chances[k] = math.exp(-risks[k]) if risks[k] < 300 else tiny
    return chances


@kernel
def _own_extremes(options: Options, own: Indices, top: Floats, bottom: Floats) -> int:
    """The highest and lowest F_k among one component's options; returns how many k are set."""
    within, reach, offer = options.within, options.reach, options.offer
    span = 1
    for at in own:
        span = max(span, reach[at] + 1)
    for k in range(span):
        top[k], bottom[k] = 0.0, 1.0
    for index in range(len(own)):
        at = own[index]
        if index == 0 or offer[own[index - 1]] != offer[at]:
            for step in range(np.uint64(reach[at])):
                bottom[step] = min(bottom[step], within[np.uint64(at) + step])
        if index == len(own) - 1 or offer[own[index + 1]] != offer[at]:
            for step in range(np.uint64(reach[at])):
                top[step] = max(top[step], within[np.uint64(at) + step])
            for k in range(reach[at], span):
                top[k] = 1.0
    return span
