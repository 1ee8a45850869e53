"""Dropping the options that no optimal plan in a box can hold."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices, inlined_kernel, kernel
from olas_core.solver.box import OPEN, Box, Scratch, own_extremes, settle, tighten
from olas_core.solver.options import Options
from olas_core.solver.relaxation import cost_relaxed_plan, relax

_WORK_PER_CALL = 100_000
"""Options looked at before control returns to the stopping rule."""
_NEGLIGIBLE = 1e-17
"""A chance that cannot change a sum beyond the margin for rounding."""


class _Others(NamedTuple):
    """By k, bounds on W_k = Σ_p H_p P_pk, where P_pk is the chance that product p's other parts
    are at most k late."""

    top: Floats
    bottom: Floats
    box_top: Floats
    """Over the component's own F, this too is at least W."""
    box_bottom: Floats
    most_own: Floats
    """The highest own F that fits the box."""
    least_own: Floats


@kernel
def shrink(
    options: Options, live: Indices, box: Box, cutoff: float, scratch: Scratch
) -> tuple[float, int, float, bool]:
    """Drop options and tighten the box, in place, while it pays.

    Returns a lower bound on the box's plans that cost less than ``cutoff`` and could be optimal,
    how many options are left, the cost of ``scratch.relaxed``, and whether to call again.
    """
    count, work, bound = len(live), 0, -math.inf
    while True:
        count = settle(options, live[:count], box, scratch.starts)
        if count < 0 or not tighten(options, live, box, scratch):
            return math.inf, 0, math.inf, False
        relaxation = relax(options, live, box, scratch)
        bound = max(bound, relaxation)
        if bound >= cutoff:
            return bound, 0, math.inf, False
        cost = cost_relaxed_plan(options, box, scratch)
        before = count
        count = _eliminate(options, live, box, cutoff - relaxation, scratch)
        work += before
        again = count < 0.9 * before
        if not again or cost < cutoff or work > _WORK_PER_CALL:
            return bound, count, cost, again


@kernel
def _eliminate(options: Options, live: Indices, box: Box, gap: float, scratch: Scratch) -> int:
    """Move the options worth keeping to the front of ``live``, and return their number.

    An option goes if its excess under the chords closes the gap, if it cannot fit the box, or if
    a rival is cheaper whatever the other components choose. The rivals are its two neighbours in
    lead time and the relaxed plan's option. Swapping j for r changes the cost by exactly

        cost_r − cost_j + Σ_k W_k (F_j,k − F_r,k).
    """
    cost, within, reach, offer = options.cost, options.within, options.reach, options.offer
    chances, rows = _chances(box, scratch), np.empty((9, options.horizon))
    others = _Others(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5])
    own_bottom, own_top, rival_within = rows[6], rows[7], rows[8]
    count = 0
    for component in range(len(box.genes)):
        if box.genes[component] != OPEN:
            continue
        begin, end = scratch.starts[component], scratch.starts[component + 1]
        span = own_extremes(options, within, live[begin:end], own_bottom, own_top)
        delay_cost = _bound_others(options, component, chances, own_bottom[:span], own_top, others)
        rival, hidden = scratch.relaxed[component], 0
        for k in range(span):
            rival_within[k] = within[rival + k] if k < reach[rival] else 1.0
        while hidden < span and others.top[hidden] < _NEGLIGIBLE * delay_cost:
            hidden += 1

        for index in range(begin, end):
            if scratch.values[index] >= gap:
                continue
            at = live[index]
            has_earlier, has_later = at < options.last[offer[at]], at > options.first[offer[at]]
            start, since = np.uint64(at), min(hidden, reach[at])
            previous = within[at + since - 1] if has_later else within[at + since]
            # The most that each swap can add to the cost of delays.
            by_earlier = by_later = by_rival = earlier_weight = 0.0
            fits = True
            for step in range(np.uint64(since), np.uint64(reach[at] + 1)):
                own = within[start + step]
                inverse = 1 / own
                most = min(others.top[step], others.box_top[step] * inverse)
                least = max(others.bottom[step], others.box_bottom[step] * inverse)
                fits &= (others.least_own[step] <= own) & (own <= others.most_own[step])
                by_earlier += earlier_weight * (previous - own)
                by_later += most * (own - previous)
                difference = own - rival_within[step]
                by_rival += max(difference * most, difference * least)
                previous, earlier_weight = own, least
            for k in range(reach[at] + 1, reach[rival]):
                by_rival += min(others.top[k], others.box_top[k]) * (1 - rival_within[k])

            # A riskier rival counts only if the swap cannot break an on-time target.
            needed = _needed(options, component, chances, own_bottom[0], within[at])
            limit = cost[at] - 1e-12 * abs(cost[at]) - 1e-14 * delay_cost * span
            beaten = has_earlier and cost[at + 1] + by_earlier < limit
            if has_later and within[at - 1] >= needed:
                beaten |= cost[at - 1] + by_later < limit
            if options.risk[rival] <= options.risk[at] or within[rival] >= needed:
                beaten |= cost[rival] + by_rival < limit
            if fits and not beaten:
                live[count] = at
                count += 1
    return count


@kernel
def _chances(box: Box, scratch: Scratch) -> Floats:
    """exp(−S), shape (4, products, horizon): the options' top and bottom, then the box's."""
    products, horizon = box.low.shape
    chances = np.empty((4, products, horizon))
    for side, risks in enumerate((scratch.least, scratch.most, box.low, box.high)):
        tiny = 0.0 if side % 2 else 1e-130  # Smaller numbers would be slow.
        for product in range(products):
            for k in range(horizon):
                risk = risks[product, k]
                if side and risk == scratch.least[product, k] and risk < 300:
                    chances[side, product, k] = chances[0, product, k]
                else:
                    chances[side, product, k] = math.exp(-risk) if risk < 300 else tiny
    return chances


@kernel
def _bound_others(
    options: Options,
    component: int,
    chances: Floats,
    own_bottom: Floats,
    own_top: Floats,
    others: _Others,
) -> float:
    """Fill ``others`` for one component, and return the Σ H_p of its products."""
    top, bottom, box_top, box_bottom, most_own, least_own = others
    span, total = np.uint64(len(own_bottom)), 0.0
    for k in range(span):
        top[k] = bottom[k] = box_top[k] = box_bottom[k] = least_own[k] = 0.0
        most_own[k] = math.inf
    for use in range(options.uses[component], options.uses[component + 1]):
        user = np.uint64(options.users[use])
        delay_cost = options.delay_cost[user]
        total += delay_cost
        for k in range(span):
            top[k] += delay_cost * chances[0, user, k]
            bottom[k] += delay_cost * chances[1, user, k]
        for k in range(span):
            box_top[k] += delay_cost * chances[2, user, k]
            box_bottom[k] += delay_cost * chances[3, user, k]
        for k in range(span):
            least_own[k] = max(least_own[k], chances[3, user, k] / chances[0, user, k])
        for k in range(span):
            most_own[k] = min(most_own[k], chances[2, user, k] / chances[1, user, k])
    for k in range(span):
        top[k] /= own_top[k]
        bottom[k] /= own_bottom[k]
    for k in range(span):
        least_own[k] *= own_top[k] * (1 - 1e-9)
        most_own[k] *= own_bottom[k] * (1 + 1e-9)
    return total


@inlined_kernel
def _needed(
    options: Options, component: int, chances: Floats, own_bottom: float, own: float
) -> float:
    """The least F that can replace ``own`` without breaking any on-time target."""
    needed = 0.0
    if options.has_target:
        for use in range(options.uses[component], options.uses[component + 1]):
            user = options.users[use]
            if options.risk_limit[user] < math.inf:
                others = max(chances[1, user, 0] / own_bottom, chances[3, user, 0] / own)
                needed = max(needed, math.exp(-options.risk_limit[user]) * (1 + 1e-9) / others)
    return needed
