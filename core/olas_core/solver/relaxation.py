"""The lower bound of a box.

f(S) = 1 − exp(−S) is concave, so on low ≤ S ≤ high its chord lies below it. With chords in place of
f the components decouple, and one pass over the options gives a bound and a plan to try.
"""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.box import OPEN, Box, Scratch
from olas_core.solver.options import RISK_CAP, Options, add_option, cost_of_delays, excess_risk

_PRICING_ROUNDS = 4
"""Passes over the products' on-time targets, since the price of one moves those of the others."""


@kernel
def relax(options: Options, live: Indices, box: Box, scratch: Scratch) -> float:
    """The least cost under the chords. Leaves each option's excess over its component's best."""
    values, starts, slopes = scratch.values, scratch.starts, np.empty(box.low.shape)
    bound = 0.0
    for product in range(len(slopes)):
        delay_cost = options.delay_cost[product]
        for k in range(options.horizon):
            low, width = box.low[product, k], box.high[product, k] - box.low[product, k]
            slope = 0.0
            if width > 0 and low < RISK_CAP:
                slope = -delay_cost * math.exp(-low) * math.expm1(-width) / width
            slopes[product, k] = slope
            bound += slope * (box.settled[product, k] - low)
    bound += cost_of_delays(options, box.low)
    _value(options, live, slopes, scratch)
    for component in range(len(box.genes)):
        scratch.relaxed[component] = scratch.risky[component] = box.genes[component]
    if options.has_target:
        bound += _price_targets(options, live, box, scratch)
    for component in range(len(box.genes)):
        if box.genes[component] != OPEN:
            bound += options.cost[box.genes[component]]
            continue
        best = starts[component]
        for index in range(starts[component], starts[component + 1]):
            if values[index] < values[best]:
                best = index
        if scratch.relaxed[component] == OPEN:
            scratch.relaxed[component] = scratch.risky[component] = live[best]
        least = values[best]
        for index in range(starts[component], starts[component + 1]):
            values[index] -= least
        bound += least
    return float(bound)


@kernel
def cost_relaxed_plan(options: Options, box: Box, scratch: Scratch) -> float:
    """Infinite if it misses an on-time target. Sets ``scratch.risks``."""
    cost, risks = 0.0, scratch.risks
    for product in range(len(risks)):
        for k in range(options.horizon):
            risks[product, k] = box.settled[product, k]
    for component in range(len(box.genes)):
        cost += options.cost[scratch.relaxed[component]]
        if box.genes[component] == OPEN:
            add_option(options, component, scratch.relaxed[component], 1.0, risks)
    return math.inf if excess_risk(options, risks) > 0 else cost + cost_of_delays(options, risks)


@kernel
def _value(options: Options, live: Indices, slopes: Floats, scratch: Scratch) -> None:
    risk, reach, starts, slope = options.risk, options.reach, scratch.starts, slopes[0].copy()
    for component in range(len(options.holding)):
        span = 0
        for index in range(starts[component], starts[component + 1]):
            span = max(span, reach[live[index]])
        for k in range(span):
            slope[k] = 0.0
        for use in range(options.uses[component], options.uses[component + 1] if span else 0):
            user = np.uint64(options.users[use])
            for step in range(np.uint64(span)):
                slope[step] += slopes[user, step]
        flat = 0
        while flat < span and slope[flat] == 0:
            flat += 1
        for index in range(starts[component], starts[component + 1]):
            at = np.uint64(live[index])
            value = options.cost[at]
            for step in range(np.uint64(flat), np.uint64(reach[at])):
                value += slope[step] * risk[at + step]
            scratch.values[index] = value


@kernel
def _price_targets(options: Options, live: Indices, box: Box, scratch: Scratch) -> float:
    """Add to the values a price on each product's S_0, and return what the bound owes for it.

    Any prices from 0 up give a true bound. Each product in turn takes its best.
    """
    products, relaxed, risky = len(options.delay_cost), scratch.relaxed, scratch.risky
    prices, sides = np.zeros(products), np.empty((3, len(relaxed)), np.int32)
    rounds, owed = _PRICING_ROUNDS if products > 1 else 1, 0.0
    for turn in range(rounds * products):
        product = turn % products
        if options.risk_limit[product] == math.inf:
            continue
        parts = options.parts[options.lists[product] : options.lists[product + 1]]
        room = box.high[product, 0] * (1 + 1e-12) - box.settled[product, 0]
        _charge(options.risk, live, parts, -prices[product], scratch)
        prices[product] = _best_price(options.risk, live, parts, room, scratch, sides)
        _charge(options.risk, live, parts, prices[product], scratch)
        if turn < (rounds - 1) * products:
            continue
        owed -= prices[product] * room
        for part in parts:  # A part that one target tips keeps its two sides.
            if box.genes[part] == OPEN and relaxed[part] == risky[part]:
                relaxed[part], risky[part] = sides[0, part], sides[1, part]
    return owed


@kernel
def _charge(risk: Floats, live: Indices, parts: Indices, price: float, scratch: Scratch) -> None:
    for part in parts:
        for index in range(scratch.starts[part], scratch.starts[part + 1]):
            scratch.values[index] += price * risk[live[index]]


@kernel
def _best_price(
    risk: Floats, live: Indices, parts: Indices, room: float, scratch: Scratch, sides: Indices
) -> float:
    """The multiplier on these parts' risk ≤ ``room`` that gives the highest bound.

    The first two rows of ``sides`` become the best plans at that price within the room and past
    it. Each step tries the price at which the best plans known on the two sides tie.
    """
    safe, risky, trial = sides[0], sides[1], sides[2]
    risky_value, risky_risk = _pick(risk, live, parts, (1.0, 0.0), scratch, risky)
    if risky_risk <= room:
        for part in parts:
            safe[part] = risky[part]
        return 0.0
    safe_value, safe_risk = _pick(risk, live, parts, (0.0, 1.0), scratch, safe)
    price = 0.0
    for _ in range(50):
        if risky_risk - safe_risk <= 1e-10 * risky_risk:
            break
        price = max(0.0, (safe_value - risky_value) / (risky_risk - safe_risk))
        value, total = _pick(risk, live, parts, (1.0, price), scratch, trial)
        tie = safe_value + price * safe_risk
        if value + price * total >= tie - 1e-13 * abs(tie):
            break
        if total <= room:
            safe_value, safe_risk, side = value, total, safe
        else:
            risky_value, risky_risk, side = value, total, risky
        for part in parts:
            side[part] = trial[part]
    return price


@kernel
def _pick(
    risk: Floats,
    live: Indices,
    parts: Indices,
    weights: tuple[float, float],
    scratch: Scratch,
    genes: Indices,
) -> tuple[float, float]:
    """Fill ``genes`` to minimise the weighted value and risk; return the sums of both."""
    values, starts = scratch.values, scratch.starts
    total_value = total_risk = 0.0
    for part in parts:
        best, least = -1, math.inf
        for index in range(starts[part], starts[part + 1]):
            score = weights[0] * values[index] + weights[1] * risk[live[index]]
            if score < least:
                best, least = index, score
        if best >= 0:
            genes[part] = live[best]
            total_value += values[best]
            total_risk += risk[live[best]]
    return total_value, total_risk


@kernel
def widest_miss(options: Options, box: Box, risks: Floats) -> tuple[int, int, float, float]:
    """Where to split: the product, k, and the point at which f is farthest above its chord there.

    Last comes the sum of all chords' errors at ``risks``. k is −1 if no chord misses.
    """
    worst, period, point, widest, total = -1, -1, 0.0, 0.0, 0.0
    for product in range(len(risks)):
        for k in range(options.horizon):
            low, high = box.low[product, k], box.high[product, k]
            if not low < risks[product, k] < high:
                continue
            inside, scale = risks[product, k] - low, options.delay_cost[product] * math.exp(-low)
            slope = -math.expm1(low - high) / (high - low)
            miss = scale * (-math.expm1(-inside) - slope * inside)
            total += miss
            peak = -math.log(slope)
            height = scale * (1 - slope - slope * peak)
            if miss > 0 and height > widest and low < low + peak < high:
                worst, period, point, widest = product, k, low + peak, height
    return worst, period, point, total
